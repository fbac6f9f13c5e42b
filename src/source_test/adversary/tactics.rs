//! The adversary's moves. The row-by-row run and the Monte Carlo simulation both use them.

use super::knowledge::{Class, Knowledge};
use crate::Outcome;
use crate::protocol::Faulty;
use crate::source_test::protocol::{Party, Scheme};

/// How many rows of each class a check set takes. It always takes the first rows of a class.
pub(super) type Picks = Vec<u64>;

/// What the adversary reports for a test row, after it has heard the others' bits. It avoids three
/// equal bits, and if possible also a pair that differs.
pub(super) fn false_report(row: Outcome, faulty: Faulty) -> Outcome {
    let Some(liar) = Party::faulty(faulty) else {
        return row;
    };
    let [first, second] = row.s();
    let bits = if liar == Party::S {
        [!row.r0(), !row.r1(), row.r0(), row.r1()]
    } else if first == second {
        [first, second, !first, !first]
    } else {
        [first, second, row.r1(), row.r0()]
    };
    let claim = bits
        .into_iter()
        .fold(0, |index, bit| 2 * index + usize::from(bit));
    liar.reporting(Outcome::from_index(claim), row)
}

/// The classes, sorted by how likely each is to give an outcome that the adversary wants.
#[derive(Debug, Clone)]
pub(super) struct Tactics {
    scheme: Scheme,
    in_check_set: Vec<bool>,
    /// Sorted by P(R0 reads 1 and R1 reads 0): the row passes R0's check, and fails R1's.
    splitting: Vec<usize>,
    r0_reads_1: Vec<usize>,
    r1_reads_0: Vec<usize>,
}

impl Tactics {
    pub fn new(scheme: Scheme, knowledge: &Knowledge) -> Self {
        let classes = &knowledge.classes;
        Self {
            scheme,
            in_check_set: classes.iter().map(|class| class.in_check_set).collect(),
            splitting: likeliest_first(classes, |row| row.r0() && !row.r1()),
            r0_reads_1: likeliest_first(classes, |row| row.r0()),
            r1_reads_0: likeliest_first(classes, |row| !row.r1()),
        }
    }

    /// An honest sender's check set, given how many `rows` each class has.
    pub fn honest(&self, rows: &[u64]) -> Picks {
        let classes = rows.iter().zip(&self.in_check_set);
        classes
            .map(|(&rows, &in_check_set)| if in_check_set { rows } else { 0 })
            .collect()
    }

    /// What a faulty S sends R0 for the bit 0. It takes the Q + E rows that are most likely to
    /// split the receivers, so that E of them may be wrong, and then the safest rows up to T.
    pub fn for_zero(&self, rows: &[u64]) -> Picks {
        let mut picks = vec![0; rows.len()];
        let guesses = u64::from(self.scheme.q()) + u64::from(self.scheme.e());
        fill(&mut picks, guesses, &self.splitting, rows);
        fill(&mut picks, self.scheme.t().into(), &self.r0_reads_1, rows);
        picks
    }

    /// What a faulty S or R0 sends R1 for the bit 1: the T safest rows.
    pub fn for_one(&self, rows: &[u64]) -> Picks {
        let mut picks = vec![0; rows.len()];
        fill(&mut picks, self.scheme.t().into(), &self.r1_reads_0, rows);
        picks
    }
}

fn likeliest_first(classes: &[Class], event: impl Fn(Outcome) -> bool) -> Vec<usize> {
    let chance = |class: usize| classes[class].outcomes.mass(&event);
    let mut order: Vec<usize> = (0..classes.len()).collect();
    order.sort_by(|&a, &b| chance(b).total_cmp(&chance(a)));
    order
}

/// Adds rows, class after class in this `order`, until the set has `length` or none is left.
fn fill(picks: &mut [u64], length: u64, order: &[usize], rows: &[u64]) {
    let mut missing = length.saturating_sub(picks.iter().sum());
    for &class in order {
        let added = missing.min(rows[class] - picks[class]);
        picks[class] += added;
        missing -= added;
    }
}
