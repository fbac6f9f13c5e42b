//! Classifies the states in a faulty party's proof: certain matches, guesses and mismatches.

use qbyz::adversary::Class;
use qbyz::protocol::{Event, Trace};

use super::knowledge::Channel;
use super::names::party;
use super::numbers::count;

/// What the faulty party can predict about the receiver's check of a state, without noise.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Prediction {
    Match,
    Guess,
    Mismatch,
}

impl Prediction {
    pub const ALL: [Self; 3] = [Self::Match, Self::Guess, Self::Mismatch];

    /// The prediction for a row of `class`, in a proof for the data bit or for the other bit.
    pub fn of(class: Class, claims_data_bit: bool) -> Self {
        let backs_data_bit = match class {
            Class::Data | Class::Vouched => true,
            Class::Other | Class::Safe => false,
            Class::Mixed | Class::Risky | Class::Leaked => return Self::Guess,
        };
        if backs_data_bit == claims_data_bit {
            Self::Match
        } else {
            Self::Mismatch
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Match => "sure",
            Self::Guess => "guessed",
            Self::Mismatch => "doomed",
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Match => "sure state",
            Self::Guess => "guess",
            Self::Mismatch => "doomed state",
        }
    }
}

/// A proof that the faulty party sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Proof {
    pub channel: Channel,
    /// In the order of [`Prediction::ALL`].
    states: [u32; 3],
}

impl Proof {
    /// The proofs that the liar sent in a run.
    pub fn of_liar(event: &Event, trace: &Trace) -> Vec<Self> {
        let proof = |channel: Channel| {
            let message = channel.message(trace);
            let claims_data_bit = message.bit != Some(!trace.data_bit);
            let mut states = [0; 3];
            for &index in message.check_set.rows() {
                let class = Class::of(event.rows()[index as usize], trace.faulty, trace.data_bit);
                states[Prediction::of(class, claims_data_bit) as usize] += 1;
            }
            Self { channel, states }
        };
        Channel::sent_by(trace.faulty).map(proof).collect()
    }

    pub fn states(&self, prediction: Prediction) -> u32 {
        self.states[prediction as usize]
    }

    pub fn length(&self) -> u32 {
        self.states.iter().sum()
    }

    /// `72 sure + 5 guessed for R0`.
    pub fn describe(&self) -> String {
        let present = Prediction::ALL
            .into_iter()
            .filter(|&prediction| self.states(prediction) > 0);
        let parts: Vec<String> = present
            .map(|prediction| format!("{} {}", self.states(prediction), prediction.name()))
            .collect();
        let receiver = party(self.channel.receiver());
        format!("{} for {receiver}", parts.join(" + "))
    }

    /// `−2 sure states, +2 guesses for R0`; `None` if the counts are the same.
    pub fn change_from(&self, before: &Self) -> Option<String> {
        let mut parts = Vec::new();
        for prediction in Prediction::ALL {
            let now = self.states(prediction);
            let then = before.states(prediction);
            let sign = if now > then { '+' } else { '−' };
            if now != then {
                let change = count(now.abs_diff(then), prediction.noun());
                parts.push(format!("{sign}{change}"));
            }
        }
        let receiver = party(self.channel.receiver());
        (!parts.is_empty()).then(|| format!("{} for {receiver}", parts.join(", ")))
    }
}
