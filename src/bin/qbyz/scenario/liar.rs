//! What the faulty party is able to do, and the rules that follow from that.

use std::fmt;

use qbyz::Distribution;
use qbyz::adversary::Strategy;
use qbyz::analysis::{Bound, Goal, Target};
use qbyz::quantum::Device;

use super::source::Source;
use crate::error::{Result, bail};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Liar {
    /// It measures as the honest parties do.
    #[default]
    Plain,
    /// It measures its own qubits in any way.
    Quantum,
}

impl Liar {
    /// The goal of keeping `bound` below `target` against this liar.
    pub fn goal(self, source: &Source, target: Target, bound: Bound) -> Result<Goal> {
        Ok(match self {
            Self::Plain => Goal::new(target, bound, &source.distribution()?),
            Self::Quantum if !source.has_state() => {
                bail!("{}, or choose the liar 'plain'", Device::NEEDS_TOMOGRAPHY)
            }
            Self::Quantum => Goal::quantum(target, bound, &source.device()?),
        })
    }

    /// What three honest parties read, as the bounds against this liar have it.
    pub fn distribution(self, source: &Source) -> Result<Distribution> {
        if self.goes_by_a_fit(source) {
            return Ok(source.device()?.distribution());
        }
        source.distribution()
    }

    /// The name of that source.
    pub fn source_label(self, source: &Source) -> String {
        match source {
            Source::Counts(counted) if self.goes_by_a_fit(source) => {
                format!("the most likely state of {}", counted.name)
            }
            _ => source.label(),
        }
    }

    /// The same for the edge of a pane.
    pub fn source_label_in_brief(self, source: &Source) -> String {
        if self.goes_by_a_fit(source) {
            return format!("fit to {}", source.label_in_brief());
        }
        source.label_in_brief()
    }

    /// Whether a tomography stands for its most likely state, and not for its raw counts.
    pub fn goes_by_a_fit(self, source: &Source) -> bool {
        self == Self::Quantum && source.is_measured() && source.has_state()
    }

    /// The strongest attack that we know of it.
    pub fn best_strategy(self) -> Strategy {
        match self {
            Self::Plain => Strategy::Optimal,
            Self::Quantum => Strategy::Rotate,
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Plain => "a liar who measures in the same basis as everyone",
            Self::Quantum => "a liar who measures its qubits in any way",
        }
    }

    /// What it knows and does.
    pub fn abilities(self) -> &'static str {
        match self {
            Self::Plain => {
                "A faulty party knows the source, its own outcomes and the messages it receives, \
                 and measures in the same basis as everyone."
            }
            Self::Quantum => {
                "A faulty party knows the state, and measures its own qubits in any way: jointly, \
                 after its messages have come, and with a perfect detector where readout error is \
                 known. It does not build the source."
            }
        }
    }

    /// What a figure about it rests on.
    pub(super) fn assumptions(self) -> String {
        match self {
            Self::Plain => String::from(
                "Rows are independent draws from a distribution that is taken as known; a faulty \
                 party knows it, its own outcomes and the messages it receives, and measures in \
                 the same basis as everyone.",
            ),
            Self::Quantum => format!(
                "Rows are independent copies of a state that is taken as known. {}",
                self.abilities()
            ),
        }
    }

    /// The same in a few words. The help explains them.
    pub(super) fn assumptions_in_brief(self) -> &'static str {
        match self {
            Self::Plain => "source known, plain liar",
            Self::Quantum => "state known, quantum liar",
        }
    }
}

impl fmt::Display for Liar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plain => "plain",
            Self::Quantum => "quantum",
        })
    }
}
