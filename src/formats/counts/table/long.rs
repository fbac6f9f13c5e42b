//! Tables in long format, which have a row for each outcome or each shot.

use super::cells::Table;
use super::entries::{self, Group, is_in_group};
use super::profile::{Column, profile};
use super::roles::{Outcomes, Roles};
use super::weights::weight_options;
use crate::error::quoted;
use crate::formats::counts::bit_order::{BitOrder, Order};
use crate::formats::counts::candidate::{Candidate, Evidence, MAX_CANDIDATES};
use crate::formats::counts::error::{Result, ensure};
use crate::formats::counts::file::CountsFormat;
use crate::formats::counts::outcomes::{Notation, Run};
use crate::formats::counts::tomography::{is_setting_name, note_on_setting, read_named};

/// More choices of outcome columns would need too many passes over the table.
const MAX_OUTCOME_COLUMNS: usize = 12;

/// The limit on the columns that a field name or a note lists.
const MAX_NAMED: usize = 6;

pub fn gather<'a>(table: &Table<'a>) -> Result<Vec<Candidate<'a>>> {
    let columns = profile(table)?;
    let roles = Roles(&columns);
    let choices = roles.outcomes();
    ensure!(
        (1..=MAX_OUTCOME_COLUMNS).contains(&choices.len()),
        "no column is clearly that of the outcomes";
        "keep two, and head them 'bitstring' and 'count'"
    );
    let is_untitled = columns.iter().all(|column| column.title.is_empty());
    ensure!(
        !(is_untitled && columns[0].rows == 4 && choices[0].columns.len() > MAX_NAMED),
        "its four rows seem to be qubits"; "transpose it, so that each row is a shot"
    );
    let mut candidates = Vec::new();
    for outcomes in &choices {
        let has_repeats = entries::has_repeats(table, &outcomes.columns)?;
        for weights in weight_options(&roles, outcomes, has_repeats) {
            let choice = ColumnChoice {
                table,
                roles: &roles,
                outcomes,
                weights: weights.column,
                evidence: outcomes.evidence.max(weights.evidence),
            };
            candidates.extend(choice.candidates(has_repeats)?);
            ensure!(
                candidates.len() <= MAX_CANDIDATES,
                "it can be read in over {MAX_CANDIDATES} ways"; "keep one result"
            );
        }
    }
    ensure!(
        !candidates.is_empty(),
        "it lists each outcome once, with no count"; "add a column of counts, and head it 'count'"
    );
    Ok(candidates)
}

struct ColumnChoice<'r, 'a> {
    table: &'r Table<'a>,
    roles: &'r Roles<'r>,
    outcomes: &'r Outcomes<'r>,
    /// Without a column of weights, each row is one shot.
    weights: Option<&'r Column>,
    evidence: Evidence,
}

impl<'a> ColumnChoice<'_, 'a> {
    /// One candidate for the whole table, or one for each result in it.
    fn candidates(&self, has_repeats: bool) -> Result<Vec<Candidate<'a>>> {
        let mut columns = self.roles.groups(self.outcomes);
        columns.retain(|column| has_repeats || column.name.says_group());
        if columns.is_empty() {
            return Ok(vec![self.candidate(&Group::new())]);
        }
        let groups = self.groups(&columns)?;
        let is_setting = |group: &Group| group.len() == 1 && is_setting_name(&group[0].1);
        if groups.iter().all(is_setting) {
            return Ok(vec![self.tomography(&groups)]);
        }
        let mut candidates: Vec<Candidate> =
            groups.iter().map(|group| self.candidate(group)).collect();
        // Shots can be pooled, and so can counts that list no outcome twice.
        if self.weights.is_none() || !has_repeats {
            let mut pooled = self.candidate(&Group::new());
            pooled.field += ", in all rows";
            candidates.insert(0, pooled);
        }
        Ok(candidates)
    }

    fn candidate(&self, group: &Group) -> Candidate<'a> {
        let mut field = self.field();
        for (index, cell) in group {
            field += &format!(
                ", where {} is {}",
                self.roles.0[*index].label(),
                quoted(cell)
            );
        }
        let candidate = Candidate::of_run(CountsFormat::Table, field, self.run(group))
            .with_evidence(self.evidence)
            .with_notes(self.notes_on_setting(group))
            .with_notes(self.note_on_total())
            .with_notes(self.note_on_other_columns(group));
        if group.is_empty() && self.roles.groups(self.outcomes).is_empty() {
            return candidate.with_doubt("its columns can be read in several ways");
        }
        candidate
    }

    fn tomography(&self, groups: &[Group]) -> Candidate<'a> {
        let dataset = read_named(|name| {
            let has_name = |group: &&Group| group[0].1.eq_ignore_ascii_case(name);
            groups.iter().find(has_name).map(|group| self.run(group))
        });
        let mut candidate = Candidate::of_settings(CountsFormat::Table, dataset);
        candidate.field = self.field();
        candidate.with_evidence(self.evidence)
    }

    fn field(&self) -> String {
        let outcomes = columns_in_words(&self.outcomes.columns);
        match self.weights {
            Some(weights) if self.outcomes.columns.is_empty() => {
                format!("column {} for the outcomes 0 to 15", weights.label())
            }
            Some(weights) => format!("{outcomes} with the weights in {}", weights.label()),
            None => format!("{outcomes} with a shot in each row"),
        }
    }

    /// The column with the total number of shots, unless it is used as the weights.
    fn total(&self) -> Option<&Column> {
        let weights = self.weights.map(|weights| weights.index);
        self.roles
            .stated_shots()
            .filter(|total| Some(total.index) != weights)
    }

    fn notes_on_setting(&self, group: &Group) -> Vec<String> {
        let constants = self.roles.0.iter().filter_map(Column::constant);
        let cells = constants.chain(group.iter().map(|(_, cell)| cell.as_str()));
        cells.filter_map(note_on_setting).collect()
    }

    fn note_on_total(&self) -> Option<String> {
        Some(format!(
            "column {} is the same in every row, so it is taken for the number of all shots",
            self.total()?.label()
        ))
    }

    fn note_on_other_columns(&self, group: &Group) -> Option<String> {
        let beside_outcomes = self.weights.into_iter().chain(self.total());
        let mut read: Vec<usize> = beside_outcomes.map(|column| column.index).collect();
        read.extend(group.iter().map(|(index, _)| index));
        let is_read = |column: &Column| self.outcomes.has(column) || read.contains(&column.index);
        // A column of ideal values gets a separate note in `choice`.
        let others = self.roles.0.iter().filter(|column| {
            !is_read(column) && !column.name.is_empty() && !column.name.says_ideal()
        });
        let others: Vec<&Column> = others.collect();
        (!others.is_empty()).then(|| format!("passed over {}", columns_in_words(&others)))
    }

    fn run(&self, group: &Group) -> Run<'a> {
        let mut run = entries::run(
            self.table,
            &self.outcomes.columns,
            self.weights,
            group.clone(),
        );
        run.shots = self
            .total()
            .and_then(|total| total.constant()?.trim_end_matches(".0").parse().ok());
        if self.outcomes.columns.is_empty() {
            run.notation = Some(Notation::Decimal);
            run.width = Some(4);
        }
        if let Some(numbers) = self.outcomes.qubit_numbers() {
            return run.numbered(numbers, "the header numbers the qubits");
        }
        if let Some(order) = self.table.order.or_else(|| self.roles.stated_order()) {
            return run.in_order(order);
        }
        if self.is_cirq_frame() {
            return run.in_order(Order::assumed(BitOrder::Q0Left, "as in Cirq's data frames"));
        }
        run
    }

    /// Whether it has only an index, and numbers under `m`, which is Cirq's usual key.
    fn is_cirq_frame(&self) -> bool {
        matches!(self.roles.0, [index, shots]
            if index.title.is_empty() && shots.title == "m" && !shots.has_unambiguous_key)
    }

    /// The distinct combinations of values in these columns.
    fn groups(&self, columns: &[&Column]) -> Result<Vec<Group>> {
        let mut groups: Vec<Group> = Vec::new();
        self.table.for_each_row(|cells| {
            if !groups.iter().rev().any(|group| is_in_group(cells, group)) {
                ensure!(
                    groups.len() < MAX_CANDIDATES,
                    "it has more than {MAX_CANDIDATES} results"; "keep one"
                );
                let cell = |column: &&Column| (column.index, cells[column.index].to_owned());
                groups.push(columns.iter().map(cell).collect());
            }
            Ok(())
        })?;
        Ok(groups)
    }
}

/// Like "column 'state'" or "columns 'q0', 'q1'".
fn columns_in_words(columns: &[&Column]) -> String {
    let mut labels: Vec<String> = columns.iter().map(|column| column.label()).collect();
    if labels.len() > MAX_NAMED {
        labels.splice(1..labels.len() - 1, ["...".into()]);
    }
    let noun = if columns.len() == 1 {
        "column"
    } else {
        "columns"
    };
    format!("{noun} {}", labels.join(", "))
}
