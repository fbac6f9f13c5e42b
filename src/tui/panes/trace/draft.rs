//! The move that the user puts together, row by row.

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
    /// Whether the user is working on the second message of S, and not on its first.
    pub on_second_message: bool,
}

/// A change to the number of rows of one class in a check set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Resize {
    OneMore,
    OneFewer,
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

    /// The scenario with this move as its strategy, if it has a liar to play it.
    pub fn put_into(&self, scenario: &Scenario) -> Scenario {
        if scenario.has_liar() {
            scenario.with_strategy(Strategy::Move(self.played(scenario)))
        } else {
            scenario.clone()
        }
    }

    /// The message that the user is working on.
    pub fn channel(&self, scenario: &Scenario) -> Channel {
        match scenario.faulty {
            Faulty::S if self.on_second_message => Channel::ToR1,
            Faulty::S => Channel::ToR0,
            _ => Channel::CrossCall,
        }
    }

    pub fn flip_bit(&mut self, scenario: &Scenario) -> Result<()> {
        self.edit(scenario, |message| {
            message.bit = Some(message.bit == Some(false));
            Ok(())
        })
    }

    /// Puts the row with this index in the check set, or takes it out.
    pub fn toggle_row(&mut self, scenario: &Scenario, index: u32) -> Result<()> {
        self.edit(scenario, |message| {
            let mut rows = message.check_set.rows().to_vec();
            if message.check_set.contains(index) {
                rows.retain(|&row| row != index);
            } else {
                rows.push(index);
            }
            message.check_set = CheckSet::new(rows)?;
            Ok(())
        })
    }

    /// Adds the first free rows of a class, or takes its last one out.
    pub fn resize(
        &mut self,
        scenario: &Scenario,
        event: &Event,
        class: Class,
        resize: Resize,
    ) -> Result<()> {
        let t = scenario.thresholds()?.t();
        let name = class.name(scenario.data_bit);
        let is_of_class = |row: u32| class_of_row(scenario, event, row) == class;
        self.edit(scenario, |message| {
            let check_set = &message.check_set;
            let mut rows = check_set.rows().to_vec();
            if resize == Resize::OneFewer {
                let Some(last) = rows.iter().rposition(|&row| is_of_class(row)) else {
                    bail!("The check set has no {name} rows.");
                };
                rows.remove(last);
            } else {
                let wanted = match resize {
                    Resize::FillUp => t.saturating_sub(check_set.length()),
                    _ => 1,
                };
                if wanted == 0 {
                    bail!("The check set has T = {t} rows already.");
                }
                let free =
                    (0..event.m()).filter(|&row| is_of_class(row) && !check_set.contains(row));
                rows.extend(free.take(wanted as usize));
                if rows == check_set.rows() {
                    bail!("This Event has no more {name} rows.");
                }
            }
            message.check_set = CheckSet::new(rows)?;
            Ok(())
        })
    }

    /// Changes the message that the user is working on, or fails and leaves it as it was.
    fn edit(
        &mut self,
        scenario: &Scenario,
        edit: impl FnOnce(&mut Message) -> Result<()>,
    ) -> Result<()> {
        let mut played = self.played(scenario);
        match &mut played {
            Move::Sender(_, second) if self.on_second_message => edit(second)?,
            Move::Sender(first, _) | Move::R0(first) => edit(first)?,
        }
        self.played = Some(played);
        Ok(())
    }
}
