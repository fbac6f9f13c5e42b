//! The move that the user puts together.

use qbyz::adversary::{Class, Move, Strategy};
use qbyz::protocol::{CheckSet, Event, Faulty, Message};

use crate::fault::{Result, bail};
use crate::queries::strategies::class_of_row;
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

/// The messages of a move, each with the way that it goes.
pub fn messages(played: &Move) -> Vec<(Channel, &Message)> {
    match played {
        Move::Sender(to_r0, to_r1) => vec![(Channel::ToR0, to_r0), (Channel::ToR1, to_r1)],
        Move::R0(message) => vec![(Channel::CrossCall, message)],
    }
}

impl Draft {
    /// The move as it stands. It starts as a lie with no evidence.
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
        let is_of_class = |row: &u32| class_of_row(scenario, event, *row) == class;
        self.edit(scenario, channel, |message| {
            let check_set = &message.check_set;
            let (mut of_class, others): (Vec<u32>, Vec<u32>) =
                check_set.rows().iter().partition(|row| is_of_class(row));
            let free = (0..event.m()).filter(|row| is_of_class(row) && !check_set.contains(*row));
            let before = of_class.len();
            match resize {
                Resize::Fewer(rows) => of_class.truncate(before.saturating_sub(rows as usize)),
                Resize::More(rows) => of_class.extend(free.take(rows as usize)),
                Resize::FillUp if check_set.length() >= t => {
                    bail!("This proof is long enough already.")
                }
                Resize::FillUp => of_class.extend(free.take((t - check_set.length()) as usize)),
            }
            if of_class.len() == before && !matches!(resize, Resize::Fewer(_)) {
                bail!("You have no more states of that kind.");
            }
            message.check_set = CheckSet::new(others.into_iter().chain(of_class))?;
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
