//! The strategies by name, and their text forms.

use std::fmt;
use std::str::FromStr;

use crate::error::{invalid, quoted, serde_as_text};
use crate::protocol::{Adversary, Faulty, Message, R0View, SenderView};
use crate::{Error, Result};

/// How the faulty party acts. A faulty S sends R0 the data bit and R1 the opposite bit. A faulty R0
/// claims the opposite bit. A faulty R1 can only change its own output.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// `honest`: follow the protocol.
    Honest,
    /// `paper`: (T − Q, Q, 0; 0, 0, ℓ3) for S and (0, ℓ2, T − ℓ2) for R0. Optimal, but only on
    /// its domain.
    Paper,
    /// `optimal`: defined on every Event, and optimal on ideal states with E = 0. Otherwise it
    /// adapts to the source and to E, and is the best attack that we know.
    Optimal,
    /// `short`: the optimal check set, cut to T − 1 rows.
    TooShort,
    /// `few-guesses`: S guesses Q − 1 rows; R0 guesses none.
    TooFewGuesses,
    /// `many-guesses`: S guesses two rows more than it needs; R0 adds Q + 1.
    TooManyGuesses,
    /// `split`: lie about the bit, with honest check sets.
    Split,
    /// Send the given number of rows from each class, taking the first ones.
    Counts(Counts),
    /// Exactly these messages. They fit one Event only.
    Move(Move),
    /// `rotate`: rotate one's qubits before measuring, and then act as [`Self::Optimal`] does.
    /// [`rotation_attack`](crate::analysis::rotation_attack) finds the gate. A distribution has no
    /// phases, so if only a distribution is known, this is the same as `optimal`.
    Rotate,
}

const NAMED: [(&str, Strategy); 8] = [
    ("honest", Strategy::Honest),
    ("paper", Strategy::Paper),
    ("optimal", Strategy::Optimal),
    ("short", Strategy::TooShort),
    ("few-guesses", Strategy::TooFewGuesses),
    ("many-guesses", Strategy::TooManyGuesses),
    ("split", Strategy::Split),
    ("rotate", Strategy::Rotate),
];

impl Strategy {
    /// Every strategy that has a name.
    pub fn named() -> impl Iterator<Item = Self> + Clone {
        NAMED.into_iter().map(|(_, strategy)| strategy)
    }

    /// The party that this strategy is written for, or `None` if any party can use it.
    pub fn party(&self) -> Option<Faulty> {
        match self {
            Self::Counts(Counts::Sender(..)) | Self::Move(Move::Sender(..)) => Some(Faulty::S),
            Self::Counts(Counts::R0(_)) | Self::Move(Move::R0(_)) => Some(Faulty::R0),
            Self::Honest
            | Self::Paper
            | Self::Optimal
            | Self::TooShort
            | Self::TooFewGuesses
            | Self::TooManyGuesses
            | Self::Split
            | Self::Rotate => None,
        }
    }
}

/// The paper's general form of a strategy: how many rows of each [`Class`](super::Class) to send.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Counts {
    /// (0011, mixed, 1100) for R0, and the same for R1. As text: `3,1,0/0,0,4`.
    Sender([u32; 3], [u32; 3]),
    /// (0011, XX10, XX0X). As text: `0,2,2`.
    R0([u32; 3]),
}

/// The exact messages that the faulty party sends.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Move {
    /// To R0 and to R1. As text: `0:2,4,5,6/1:1,3,8,11`.
    Sender(Message, Message),
    /// To R1. As text: `1:1,3,4,7`.
    R0(Message),
}

impl Adversary for Move {
    fn invoke(&self, _: &SenderView) -> Result<[Message; 2]> {
        match self {
            Self::Sender(to_r0, to_r1) => Ok([to_r0.clone(), to_r1.clone()]),
            Self::R0(_) => Err(invalid!(
                "a faulty S sends two messages, but this move has one"
            )),
        }
    }

    fn cross_call(&self, _: &R0View) -> Result<Message> {
        match self {
            Self::R0(message) => Ok(message.clone()),
            Self::Sender(..) => Err(invalid!(
                "a faulty R0 sends one message, but this move has two"
            )),
        }
    }
}

/// What separates the two halves of a strategy of S.
const HALVES: [char; 2] = ['/', ';'];

fn parse_move(text: &str) -> Result<Move> {
    match text.split_once(HALVES) {
        Some((to_r0, to_r1)) => Ok(Move::Sender(to_r0.parse()?, to_r1.parse()?)),
        None => Ok(Move::R0(text.parse()?)),
    }
}

fn parse_counts(text: &str) -> Result<Counts> {
    match text.split_once(HALVES) {
        Some((to_r0, to_r1)) => Ok(Counts::Sender(parse_three(to_r0)?, parse_three(to_r1)?)),
        None => Ok(Counts::R0(parse_three(text)?)),
    }
}

fn parse_three(text: &str) -> Result<[u32; 3]> {
    let malformed = || {
        invalid!(
            "{} is not three counts; write 0,2,2 for R0, or 3,1,0/0,0,4 for S",
            quoted(text)
        )
    };
    let mut counts = Vec::new();
    for word in text.split(',') {
        counts.push(word.trim().parse().map_err(|_| malformed())?);
    }
    counts.try_into().map_err(|_| malformed())
}

impl FromStr for Strategy {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim().trim_start_matches('(').trim_end_matches(')');
        for (name, strategy) in NAMED {
            if name.eq_ignore_ascii_case(text) {
                return Ok(strategy);
            }
        }
        if text.contains(':') {
            parse_move(text).map(Self::Move)
        } else if text.contains(',') {
            parse_counts(text).map(Self::Counts)
        } else {
            Err(invalid!(
                "{} is not a strategy; use {}, counts like 3,1,0/0,0,4, or a move like 1:1,3,4,7",
                quoted(text),
                NAMED.map(|(name, _)| name).join(", ")
            ))
        }
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let three = |[first, second, third]: [u32; 3]| format!("{first},{second},{third}");
        match self {
            Self::Counts(Counts::Sender(to_r0, to_r1)) => {
                write!(f, "{}/{}", three(*to_r0), three(*to_r1))
            }
            Self::Counts(Counts::R0(to_r1)) => f.write_str(&three(*to_r1)),
            Self::Move(Move::Sender(to_r0, to_r1)) => write!(f, "{to_r0}/{to_r1}"),
            Self::Move(Move::R0(to_r1)) => write!(f, "{to_r1}"),
            named => {
                let entry = NAMED.iter().find(|(_, strategy)| strategy == named);
                f.write_str(entry.map_or("", |(name, _)| name))
            }
        }
    }
}

serde_as_text!(Strategy);
