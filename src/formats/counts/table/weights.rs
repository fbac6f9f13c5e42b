//! Finds the columns that could hold the weights, and decides whether rows could be single shots.

use super::profile::Column;
use super::roles::{Outcomes, Roles};
use crate::formats::counts::candidate::Evidence;

#[derive(Debug, Clone, Copy)]
pub(super) struct Weights<'c> {
    /// Without a column, each row is one shot.
    pub column: Option<&'c Column>,
    pub evidence: Evidence,
}

/// The possible weights of these outcomes, with the most likely first. `has_repeats` says whether
/// an outcome occurs in more than one row.
pub(super) fn weight_options<'c>(
    roles: &Roles<'c>,
    outcomes: &Outcomes,
    has_repeats: bool,
) -> Vec<Weights<'c>> {
    let mut columns = roles.columns(|column| could_be_weights(column, roles, outcomes));
    // A constant column `shots` is the total, unless no outcome repeats and no other column fits.
    if has_repeats || columns.iter().any(|column| !column.is_total()) {
        columns.retain(|column| !column.is_total());
    }
    let has_plain = columns.iter().any(|column| column.name.says_only_weight());
    if !has_repeats && !has_plain {
        columns.extend(roles.columns(|column| is_a_last_resort(column, outcomes)));
        columns.sort_by_key(|column| column.index);
        columns.dedup_by_key(|column| column.index);
    }

    let weigh = |&column: &&'c Column| Weights {
        column: Some(column),
        evidence: evidence_for(column, &columns),
    };
    let mut options: Vec<Weights> = columns.iter().map(weigh).collect();
    if !options
        .iter()
        .any(|option| option.evidence == Evidence::Explicit)
    {
        options.extend(as_shots(roles, outcomes, has_repeats, options.is_empty()));
    }
    options
}

fn could_be_weights(column: &Column, roles: &Roles, outcomes: &Outcomes) -> bool {
    let name = &column.name;
    if !column.has_numbers() || name.says_metadata() {
        return false;
    }
    if outcomes.has(column) || roles.is_outcome_column(column) {
        return false;
    }
    let is_flag = column.has_only_bits() && outcomes.columns.len() > 1;
    let counts_the_rows = column.index == 0 && column.counts_up() && column.rows > 3;
    let is_index = name.says_row_number() || roles.may_be_index(column) || counts_the_rows;
    name.says_weight() || !(is_flag || is_index || name.says_group())
}

/// Whether it has numbers under a name like `device` or `trials`, or is named as weights and is
/// damaged.
fn is_a_last_resort(column: &Column, outcomes: &Outcomes) -> bool {
    let name = &column.name;
    let has_loose_name = name.says_group() || name.says_row_number();
    let has_varied_numbers =
        column.has_numbers() && column.constant().is_none() && !column.counts_up();
    let is_damaged = name.says_weight() && !name.says_metadata() && !column.has_numbers();
    !outcomes.has(column) && (is_damaged || (has_loose_name && has_varied_numbers))
}

/// How strongly the title marks a column as the weights, compared with the `competing` columns.
fn evidence_for(column: &Column, competing: &[&Column]) -> Evidence {
    let is_named = |column: &Column| column.name.says_weight() && !column.name.says_ideal();
    let name = &column.name;
    if name.says_ideal() {
        Evidence::Contradicted
    } else if is_named(column) || name.says_total() {
        Evidence::Explicit
    } else if competing.iter().any(|other| other.name.says_only_weight()) {
        Evidence::Outranked
    } else if name.may_say_weight() && !competing.iter().any(|other| is_named(other)) {
        Evidence::Explicit
    } else {
        Evidence::Shape
    }
}

/// The option to read each row as one shot, if that is plausible. If no outcome repeats, it is more
/// likely that the column of counts is missing.
fn as_shots<'c>(
    roles: &Roles,
    outcomes: &Outcomes,
    has_repeats: bool,
    has_no_numbers: bool,
) -> Option<Weights<'c>> {
    let numbers_shots = |column: &Column| column.name.says_row_number() && column.counts_up();
    let is_made_for_shots = outcomes.columns.len() > 1 || roles.0.iter().any(numbers_shots);
    // `0,2` and `1,13` may be outcomes with counts, or an index with shots.
    let first = &roles.0[0];
    let may_have_index =
        outcomes.evidence == Evidence::Shape && first.counts_up() && !outcomes.has(first);

    let could_be_shots = has_repeats || may_have_index || (is_made_for_shots && has_no_numbers);
    // An unexplained column of numbers may still be the weights.
    let evidence = if has_no_numbers {
        Evidence::Explicit
    } else {
        Evidence::Shape
    };
    (could_be_shots && !outcomes.columns.is_empty()).then_some(Weights {
        column: None,
        evidence,
    })
}
