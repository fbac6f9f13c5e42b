//! The move that the user puts together.

use qbyz::adversary::{Class, Move, Strategy};
use qbyz::protocol::{CheckSet, Event, Faulty, Message};

use crate::error::{Result, bail};
use crate::queries::strategies::classes_of_outcomes;
use crate::scenario::Scenario;
use crate::words::knowledge::Channel;

#[derive(Debug, Clone, Default)]
pub struct Draft {
    /// `None` until the user changes something.
    pub played: Option<Move>,
}

/// A change to the number of rows of one class in a check set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Resize {
    More(u32),
    Fewer(u32),
    FillUp,
}

/// The messages of a move, each with its channel.
pub fn messages(played: &Move) -> Vec<(Channel, &Message)> {
    match played {
        Move::Sender(to_r0, to_r1) => vec![(Channel::ToR0, to_r0), (Channel::ToR1, to_r1)],
        Move::R0(message) => vec![(Channel::CrossCall, message)],
    }
}

impl Draft {
    /// The current move. Initially it is a lie with empty proofs.
    pub fn played(&self, scenario: &Scenario) -> Move {
        // A move from a session that was edited by hand may fit neither the party nor the Event.
        let fits = |(channel, message): (Channel, &Message)| {
            let last_row = message.check_set.rows().last();
            channel.sender() == scenario.faulty && last_row.is_none_or(|&row| row < scenario.m)
        };
        if let Some(played) = &self.played
            && messages(played).into_iter().all(fits)
        {
            return played.clone();
        }
        let bare_claim = |bit: bool| Message::new(Some(bit), CheckSet::default());
        let data_bit = scenario.data_bit;
        match scenario.faulty {
            Faulty::S => Move::Sender(bare_claim(data_bit), bare_claim(!data_bit)),
            _ => Move::R0(bare_claim(!data_bit)),
        }
    }

    /// The scenario with this move as its strategy.
    pub fn put_into(&self, scenario: &Scenario) -> Scenario {
        scenario.with_strategy(Strategy::Move(self.played(scenario)))
    }

    pub fn flip_bit(&mut self, scenario: &Scenario, channel: Channel) -> Result<()> {
        self.edit(scenario, channel, |message| {
            message.bit = Some(message.bit == Some(false));
            Ok(())
        })
    }

    /// Adds the first free rows of a class, or takes its last ones out.
    pub fn resize(
        &mut self,
        scenario: &Scenario,
        event: &Event,
        channel: Channel,
        class: Class,
        resize: Resize,
    ) -> Result<()> {
        let t = scenario.thresholds()?.t();
        let classes = classes_of_outcomes(scenario);
        let is_of_class = |row: u32| classes[event.rows()[row as usize].index()] == class;
        self.edit(scenario, channel, |message| {
            let old = &message.check_set;
            message.check_set = match resize {
                Resize::Fewer(count) => without_last(old, count, is_of_class)?,
                Resize::More(count) => with_first(old, count, event.m(), is_of_class)?,
                Resize::FillUp if old.length() >= t => bail!("This proof is long enough already."),
                Resize::FillUp => with_first(old, t - old.length(), event.m(), is_of_class)?,
            };
            Ok(())
        })
    }

    /// Changes one message, or fails and leaves it as it was.
    fn edit(
        &mut self,
        scenario: &Scenario,
        channel: Channel,
        edit: impl FnOnce(&mut Message) -> Result<()>,
    ) -> Result<()> {
        let mut played = self.played(scenario);
        match &mut played {
            Move::Sender(_, second) if channel == Channel::ToR1 => edit(second)?,
            Move::Sender(first, _) | Move::R0(first) => edit(first)?,
        }
        self.played = Some(played);
        Ok(())
    }
}

/// Adds to a check set the first `count` unlisted rows below `m` that are `wanted`.
fn with_first(
    check_set: &CheckSet,
    count: u32,
    m: u32,
    wanted: impl Fn(u32) -> bool,
) -> Result<CheckSet> {
    let mut is_listed = vec![false; m as usize];
    for &row in check_set.rows() {
        is_listed[row as usize] = true;
    }
    // Every row is written and only some are kept, so as not to branch on random data.
    let mut rows = vec![0; (check_set.length() + count) as usize + 1];
    let mut length = 0;
    let mut added = 0;
    for (row, is_listed) in (0..).zip(is_listed) {
        let is_added = wanted(row) & !is_listed & (added < count);
        added += u32::from(is_added);
        rows[length] = row;
        length += usize::from(is_listed | is_added);
    }
    if added == 0 {
        bail!("You have no more states of that kind.");
    }
    rows.truncate(length);
    Ok(CheckSet::new(rows)?)
}

/// Removes from a check set the last `count` of its rows that are `unwanted`.
fn without_last(
    check_set: &CheckSet,
    count: u32,
    unwanted: impl Fn(u32) -> bool,
) -> Result<CheckSet> {
    let rows = check_set.rows();
    let places = (0..rows.len()).rev().filter(|&index| unwanted(rows[index]));
    let first_to_go = places.take(count as usize).last().unwrap_or(rows.len());
    let (untouched, rest) = rows.split_at(first_to_go);
    let kept = rest.iter().filter(|&&row| !unwanted(row));
    Ok(CheckSet::new(untouched.iter().chain(kept).copied())?)
}
