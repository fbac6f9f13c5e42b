//! The adversary in a row-by-row run. It sees only its own views, and the states that it prepared.

use super::knowledge::{Knowledge, Observation};
use super::tactics::{Picks, Tactics, false_report};
use crate::protocol::{Adversary, CheckSet, Faulty, Message, R0View, SenderView};
use crate::source_test::protocol::{Axis, Flag, Party, TestAdversary};
use crate::{Outcome, Result};

/// The adversary during the source test. It hides as many hits as it can, and never rejects.
pub(super) struct FalseReporter(pub Faulty);

impl TestAdversary for FalseReporter {
    fn report(&self, test_rows: &[Outcome], _listener: Party) -> Vec<Outcome> {
        let report = |&row: &Outcome| false_report(row, self.0);
        test_rows.iter().map(report).collect()
    }

    fn flag(&self, _honest: Flag, _listener: Party) -> Flag {
        Flag::Accept
    }
}

/// What the adversary knows of a data row before it measures.
#[derive(Debug, Clone, Copy)]
pub(super) struct RowSetting {
    pub group: usize,
    pub axis: Axis,
}

/// The adversary in the broadcast.
pub(super) struct Liar<'a> {
    pub knowledge: &'a Knowledge,
    pub tactics: &'a Tactics,
    /// One for each row of the Event.
    pub settings: Vec<RowSetting>,
}

impl Adversary for Liar<'_> {
    fn invoke(&self, view: &SenderView) -> Result<[Message; 2]> {
        let class_of = |(row, [first, second]): (u32, [bool; 2])| {
            let own_bits = 0b1000 * usize::from(first) + 0b0100 * usize::from(second);
            self.class_of(row, own_bits, false)
        };
        let classes: Vec<_> = (0..).zip(view.bits()).map(class_of).collect();
        Ok([
            Message::new(Some(false), self.check_set(&classes, Tactics::for_zero)),
            Message::new(Some(true), self.check_set(&classes, Tactics::for_one)),
        ])
    }

    fn cross_call(&self, view: &R0View) -> Result<Message> {
        let class_of = |(row, bit): (u32, bool)| {
            let own_bits = Party::R0.mask() * usize::from(bit);
            self.class_of(row, own_bits, view.received().check_set.contains(row))
        };
        let classes: Vec<_> = (0..).zip(view.bits()).map(class_of).collect();
        let forgery = self.check_set(&classes, Tactics::for_one);
        Ok(Message::new(Some(true), forgery))
    }
}

impl Liar<'_> {
    fn class_of(&self, row: u32, own_bits: usize, in_check_set: bool) -> Option<usize> {
        let RowSetting { group, axis } = self.settings[row as usize];
        self.knowledge.class_of(Observation {
            group,
            axis,
            own_bits,
            in_check_set,
        })
    }

    fn check_set(
        &self,
        classes: &[Option<usize>],
        tactic: fn(&Tactics, &[u64]) -> Picks,
    ) -> CheckSet {
        let mut rows = vec![0; self.knowledge.classes.len()];
        for &class in classes.iter().flatten() {
            rows[class] += 1;
        }
        let mut wanted = tactic(self.tactics, &rows);
        CheckSet::filter(classes.len() as u32, |row| match classes[row as usize] {
            Some(class) if wanted[class] > 0 => {
                wanted[class] -= 1;
                true
            }
            _ => false,
        })
    }
}
