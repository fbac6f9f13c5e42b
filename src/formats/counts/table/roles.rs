//! Uses titles and cells to find the columns that could hold outcomes or distinguish results.

use super::profile::Column;
use crate::formats::counts::bit_order::Order;
use crate::formats::counts::candidate::Evidence;
use crate::formats::qubits::{numbers_in, stem_and_number};

/// One possible choice of outcome columns.
#[derive(Debug, Clone)]
pub(super) struct Outcomes<'c> {
    /// One column of whole outcomes, or one for each bit. If empty, the row number is the outcome.
    pub columns: Vec<&'c Column>,
    pub evidence: Evidence,
}

impl Outcomes<'_> {
    pub fn has(&self, column: &Column) -> bool {
        self.columns.iter().any(|own| own.index == column.index)
    }

    /// The qubit of each column, if the titles number them.
    pub fn qubit_numbers(&self) -> Option<Vec<u32>> {
        let titles: Vec<&str> = match self.columns.as_slice() {
            [only] => names_listed_in(&only.title),
            several => several.iter().map(|column| column.title.as_str()).collect(),
        };
        numbers_in(&titles).filter(|numbers| numbers.len() > 1)
    }
}

pub(super) struct Roles<'c>(pub &'c [Column]);

impl<'c> Roles<'c> {
    /// The best choices of outcome columns, with the most likely first.
    pub fn outcomes(&self) -> Vec<Outcomes<'c>> {
        let mut explicit = self.groups_of_bits();
        let is_in_group = |column: &Column| {
            explicit
                .iter()
                .flatten()
                .any(|bit| bit.index == column.index)
        };
        let whole = self.columns(|column| self.is_outcome_column(column) && !is_in_group(column));
        explicit.extend(whole.into_iter().map(|column| vec![column]));

        let (choices, evidence) = if explicit.is_empty() {
            (self.outcomes_by_shape(), Evidence::Shape)
        } else {
            (explicit, Evidence::Explicit)
        };
        let outcomes = |columns| Outcomes { columns, evidence };
        choices.into_iter().map(outcomes).collect()
    }

    /// The sets of four or more columns that have a bit each.
    fn groups_of_bits(&self) -> Vec<Vec<&'c Column>> {
        let bits = self.columns_of_bits();
        let mut by_stem: Vec<Vec<&Column>> = Vec::new();
        for &column in bits.iter().filter(|column| stem(column).is_some()) {
            match by_stem
                .iter_mut()
                .find(|group| stem(group[0]) == stem(column))
            {
                Some(group) => group.push(column),
                None => by_stem.push(vec![column]),
            }
        }
        by_stem.retain(|group| group.len() >= 4);
        if !by_stem.is_empty() {
            return by_stem;
        }
        // A column of counts may be mostly ones.
        let mut pure = bits.clone();
        pure.retain(|column| column.has_only_bits());
        let group = [pure, bits].into_iter().find(|group| group.len() >= 4);
        group.into_iter().collect()
    }

    fn columns_of_bits(&self) -> Vec<&'c Column> {
        self.columns(|column| {
            let is_other = column.name.may_say_weight()
                || column.name.says_row_number()
                || column.name.says_group();
            let is_index = self.may_be_index(column) && self.0.len() > 4;
            column.has_bits() && !is_other && !is_index
        })
    }

    fn outcomes_by_shape(&self) -> Vec<Vec<&'c Column>> {
        // Accept two or three columns of bits, so that the error can report too few qubits.
        let bits = self.columns_of_bits();
        if bits.len() > 1 && bits.iter().all(|column| column.has_only_bits()) && bits[0].rows > 2 {
            return vec![bits];
        }
        let is_free = |column: &Column| {
            let is_taken = column.name.says_weight()
                || column.name.says_metadata()
                || column.name.says_group();
            column.has_keys() && !is_taken && !column.name.says_row_number()
        };
        let mut free = self.columns(|column| is_free(column) && !self.may_be_index(column));
        if free.iter().any(|column| !column.name.may_say_weight()) {
            free.retain(|column| !column.name.may_say_weight());
        }
        if free
            .first()
            .is_some_and(|first| first.has_only_bit_strings())
        {
            free.retain(|column| column.has_only_bit_strings());
        }
        // The index may hold the outcomes, unless it is too long or other columns are more likely.
        let first = &self.0[0];
        let has_weights = self.0.iter().any(|column| column.name.may_say_weight());
        let is_only_option =
            free.is_empty() && first.name.says_row_number() && (has_weights || !first.counts_up());
        let may_be_outcomes = self.may_be_index(first) && (self.0.len() == 2 || free.is_empty());
        if first.has_keys() && first.rows <= 16 && (is_only_option || may_be_outcomes) {
            free.insert(0, first);
        }
        let mut choices: Vec<Vec<&Column>> = free.into_iter().map(|column| vec![column]).collect();
        // A single column of 16 numbers may hold the weight of each outcome.
        if self.0.len() == 1 && first.rows == 16 && first.has_numbers() {
            choices.insert(0, Vec::new());
        }
        choices
    }

    /// The column that repeats the total number of shots in every row.
    pub fn stated_shots(&self) -> Option<&'c Column> {
        self.0.iter().find(|column| column.is_total())
    }

    /// The bit order that a column repeats in every row, or that a title like `state_q0_first` has.
    pub fn stated_order(&self) -> Option<Order> {
        let mut titles = self.0.iter().map(|column| &column.title);
        let in_title =
            titles.find_map(|title| Order::stated_in(title).filter(|_| title.contains("q0")));
        if in_title.is_some() {
            return in_title;
        }
        let column = self.0.iter().find(|column| column.name.says_order())?;
        Order::stated_in(column.constant()?)
    }

    /// The columns that could distinguish results: those with a name like `job`, or else any text
    /// column with a few distinct values.
    pub fn groups(&self, outcomes: &Outcomes) -> Vec<&'c Column> {
        let varies = |column: &Column| {
            let values = column.values.as_ref().map_or(0, Vec::len);
            values > 1 && (values as u64) < column.rows && !outcomes.has(column)
        };
        let named = self.columns(|column| varies(column) && column.name.says_group());
        if !named.is_empty() {
            return named;
        }
        self.columns(|column| varies(column) && column.has_text() && !column.name.says_metadata())
    }

    /// A name like `result` is enough only if no column has unambiguous outcomes. Otherwise the
    /// column with that name holds the counts.
    pub fn is_outcome_column(&self, column: &Column) -> bool {
        let is_named =
            column.name.says_outcome() && !column.name.says_metadata() && !column.has_only_bits();
        let has_better = self.0.iter().any(|other| other.has_unambiguous_key);
        let is_explicit = column.has_unambiguous_key || (is_named && !has_better);
        column.has_keys() && is_explicit && !column.name.says_ideal()
    }

    /// Whether it looks like the index of a data frame, which is first and has no title.
    pub fn may_be_index(&self, column: &Column) -> bool {
        let has_header = self.0.iter().any(|other| !other.title.is_empty());
        let is_untitled_first = column.index == 0 && column.title.is_empty() && self.0.len() > 1;
        is_untitled_first && (has_header || column.counts_up())
    }

    pub fn columns(&self, is_wanted: impl Fn(&Column) -> bool) -> Vec<&'c Column> {
        self.0.iter().filter(|column| is_wanted(column)).collect()
    }
}

/// The qubits in a title like `q(0),q(1),q(2),q(3)`, which is Cirq's, or `state (q3q2q1q0)`.
fn names_listed_in(title: &str) -> Vec<&str> {
    let starts: Vec<usize> = title.match_indices(['q', 'Q']).map(|(at, _)| at).collect();
    let ends = starts.iter().skip(1).copied().chain([title.len()]);
    let mut names: Vec<&str> = starts
        .iter()
        .zip(ends)
        .map(|(&start, end)| &title[start..end])
        .collect();
    names.retain(|name| name.contains(|c: char| c.is_ascii_digit()));
    if names.len() < 4 {
        names.clear();
    }
    names
}

/// The text before the number in a column's title.
fn stem(column: &Column) -> Option<&str> {
    stem_and_number(&column.title).map(|(stem, _)| stem)
}
