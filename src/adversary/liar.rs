//! The built-in strategies as an [`Adversary`], for runs that are simulated row by row.

use super::classes::{Class, RowCounts};
use super::guessing::MixedRows;
use super::tactics::Picks;
use crate::Result;
use crate::protocol::{Adversary, CheckSet, Decision, Message, R0View, SenderView};

/// A faulty party that sends a given number of rows from each class. It sees only its own view.
pub(super) struct Liar<'a> {
    pub mixed_rows: MixedRows,
    /// How many rows of each class to send, given how many there are.
    pub picks: &'a dyn Fn(RowCounts) -> Picks,
}

impl Adversary for Liar<'_> {
    fn invoke(&self, view: &SenderView) -> Result<[Message; 2]> {
        let bit = view.data_bit();
        let class_of = |bits: [bool; 2]| {
            if self.mixed_rows.excludes(bits, bit) {
                None
            } else {
                Some(Class::at_sender(bits, bit))
            }
        };
        let classes: Vec<Option<Class>> = view.bits().map(class_of).collect();
        let picks = (self.picks)(sizes(&classes));
        Ok([
            Message::new(Some(bit), first_rows(&classes, picks.to_r0)),
            Message::new(Some(!bit), first_rows(&classes, picks.to_r1)),
        ])
    }

    fn cross_call(&self, view: &R0View) -> Result<Message> {
        let received = view.received();
        let Some(bit) = received.bit else {
            return Ok(view.honest_message());
        };
        // The rows of a check set are sorted, so one pass finds them all.
        let mut check_set_rows = received.check_set.rows().iter().copied().peekable();
        let mut classes = Vec::with_capacity(view.thresholds().m as usize);
        for (row, own_bit) in (0..).zip(view.bits()) {
            let in_check_set = check_set_rows.next_if_eq(&row).is_some();
            classes.push(Some(Class::at_r0(in_check_set, own_bit, bit)));
        }
        let picks = (self.picks)(sizes(&classes));
        Ok(Message::new(Some(!bit), first_rows(&classes, picks.to_r1)))
    }

    fn decide(&self, honest: Decision) -> Decision {
        Some(!honest.unwrap_or(false))
    }
}

fn sizes(classes: &[Option<Class>]) -> RowCounts {
    classes.iter().flatten().copied().collect()
}

/// The check set that takes the first `wanted` rows of each class, as in the paper. A row without
/// a class is never sent.
fn first_rows(classes: &[Option<Class>], mut wanted: RowCounts) -> CheckSet {
    CheckSet::filter(classes.len() as u32, |row| match classes[row as usize] {
        Some(class) if wanted[class] > 0 => {
            wanted[class] -= 1;
            true
        }
        _ => false,
    })
}
