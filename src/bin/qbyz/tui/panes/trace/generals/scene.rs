//! One moment of a broadcast, with what the user has chosen in it.

use qbyz::broadcast::{Play, PlayedCall, SentMessage, Transcript};

use crate::queries::broadcast::BroadcastSetup;
use crate::tui::cursor::clamp_index;
use crate::words::generals::{Round, failed_calls};

/// The user's position in the broadcast. Each index is clamped when it is read.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cursor {
    /// 0 is the start, and the rounds follow. `None` is the outcome after the last round. That is
    /// the default, so that every change shows its effect at once.
    pub step: Option<usize>,
    /// The index of a call or message of the round. For `None`, see [`Scene::chosen`].
    pub exchange: Option<usize>,
    /// The general that the `faulty` key switches between liar and honest.
    pub marked: usize,
}

#[derive(Clone, Copy)]
pub enum Moment<'a> {
    Start,
    Round(Round<'a>),
    Outcome,
}

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub setup: &'a BroadcastSetup,
    pub transcript: &'a Transcript,
    pub cursor: Cursor,
}

/// The step of the outcome.
pub fn last_step(rounds: u32) -> usize {
    rounds as usize + 1
}

impl<'a> Scene<'a> {
    pub fn step(self) -> usize {
        let last = last_step(self.setup.schedule.rounds());
        self.cursor.step.map_or(last, |step| step.min(last))
    }

    pub fn moment(self) -> Moment<'a> {
        let Some(position) = self.step().checked_sub(1) else {
            return Moment::Start;
        };
        let round = Round::all(self.transcript).get(position).copied();
        round.map_or(Moment::Outcome, Moment::Round)
    }

    pub fn round(self) -> Option<Round<'a>> {
        match self.moment() {
            Moment::Round(round) => Some(round),
            Moment::Start | Moment::Outcome => None,
        }
    }

    pub fn marked(self) -> usize {
        clamp_index(self.cursor.marked, self.setup.schedule.n())
    }

    /// The calls of this round.
    pub fn calls(self) -> &'a [PlayedCall] {
        self.round().map_or(&[], |round| &round.played().calls)
    }

    /// The plain messages of this round.
    pub fn messages(self) -> &'a [SentMessage] {
        self.round().map_or(&[], |round| &round.played().messages)
    }

    pub fn exchanges(self) -> usize {
        self.calls().len() + self.messages().len()
    }

    /// The index of the chosen call or message. The default is the first failed call, or else the
    /// first attacked call, or else the first entry.
    pub fn chosen(self) -> usize {
        if let Some(position) = self.cursor.exchange {
            return clamp_index(position, self.exchanges());
        }
        let first =
            |is_wanted: &dyn Fn(&PlayedCall) -> bool| self.calls().iter().position(is_wanted);
        first(&|call| call.has_failed(self.transcript.liars))
            .or(first(&|call| {
                matches!(call.play, Play::Gamble(_) | Play::Split(_) | Play::Forge(_))
            }))
            .unwrap_or(0)
    }

    pub fn chosen_call(self) -> Option<&'a PlayedCall> {
        self.calls().get(self.chosen())
    }

    /// The cursor on the first call that failed, in the round that ends it.
    pub fn cursor_on_first_failure(self) -> Option<Cursor> {
        let index = failed_calls(self.transcript).next()?.index;
        let mut cursor = self.cursor;
        for (step, round) in (1..).zip(Round::all(self.transcript)) {
            let mut calls = round.played().calls.iter();
            if let Some(position) = calls.position(|call| call.index == index) {
                cursor.step = Some(step);
                cursor.exchange = Some(position);
            }
        }
        Some(cursor)
    }
}
