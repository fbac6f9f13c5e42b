//! Targets, and the quickest sound way to tell whether thresholds meet one.

use std::fmt;
use std::str::FromStr;

use super::Bound;
use super::bounds::{is_paper_model, noisy_bounds};
use super::ideal::Ideal;
use super::noisy::{FaultySender, Noisy};
use crate::error::{ensure, invalid, quoted, serde_as_text};
use crate::protocol::{Faulty, Thresholds};
use crate::{Distribution, Error, Probability, Result};

/// The failure probability to stay below. As text: `0.05`, `5%` or `1e-9`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Target(f64);

impl Target {
    /// A target from 1e-300 up to, but not including, 1.
    pub fn new(value: f64) -> Result<Self> {
        ensure!(
            (1e-300..1.0).contains(&value),
            "the target is {value:?}, but it must be at least 1e-300 and below 1; write five percent as 0.05 or 5%"
        );
        Ok(Self(value))
    }

    /// The plain number.
    pub fn value(self) -> f64 {
        self.0
    }

    /// The target as a probability. A failure probability meets it by being smaller.
    pub fn probability(self) -> Probability {
        Probability::new(self.0)
    }
}

impl Default for Target {
    /// The paper's 5 %.
    fn default() -> Self {
        Self(0.05)
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::new(crate::formats::parse_share(text).map_err(|_| {
            invalid!(
                "{} is not a target; write it like 0.05, 5% or 1e-9",
                quoted(text)
            )
        })?)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

serde_as_text!(Target);

/// A target, the bound that is held against it, and the source of the states.
#[derive(Debug, Clone, PartialEq)]
pub struct Goal {
    pub(super) target: Probability,
    pub(super) bound: Bound,
    source: Distribution,
    pub(super) bits: Vec<Noisy>,
}

/// How thresholds fare against a faulty R0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Forgery {
    Meets,
    /// They miss, and so does any greater Q.
    Misses,
    /// They miss, and so does any greater Q or m, and any smaller T.
    Hopeless,
}

impl Goal {
    /// The goal of keeping `bound` below `target` on states from `source`.
    pub fn new(target: Target, bound: Bound, source: &Distribution) -> Self {
        Self {
            target: target.probability(),
            bound,
            source: *source,
            bits: Noisy::for_each_bit(source),
        }
    }

    /// The probability that is held against the target, for one configuration.
    pub fn failure(&self, thresholds: Thresholds, faulty: Faulty) -> Probability {
        if !self.is_paper_model(thresholds) {
            return noisy_bounds(&self.bits, thresholds, faulty).upper;
        }
        let ideal = Ideal::new(thresholds);
        match faulty {
            Faulty::None | Faulty::R1 => ideal.short,
            Faulty::S => self.ideal_s(&ideal),
            Faulty::R0 => self.ideal_r0(&ideal, ideal.forged()),
        }
    }

    /// The greatest of the three configurations' probabilities.
    pub fn worst_failure(&self, thresholds: Thresholds) -> Probability {
        if self.is_paper_model(thresholds) {
            // A faulty R0 fails whenever no faulty party would.
            let ideal = Ideal::new(thresholds);
            return self
                .ideal_s(&ideal)
                .max(self.ideal_r0(&ideal, ideal.forged()));
        }
        self.worst_failure_below(thresholds, Probability::ONE)
            .unwrap_or(Probability::ONE)
    }

    /// [`Self::worst_failure`] if it is below `limit`. The cheap configurations go first.
    pub(super) fn worst_failure_below(
        &self,
        thresholds: Thresholds,
        limit: Probability,
    ) -> Option<Probability> {
        if !self.is_paper_model(thresholds) && self.worse(|bit| bit.s_floor(thresholds)) >= limit {
            return None;
        }
        [Faulty::None, Faulty::R0, Faulty::S].into_iter().try_fold(
            Probability::ZERO,
            |worst, faulty| {
                Some(worst.max(self.failure(thresholds, faulty))).filter(|&worst| worst < limit)
            },
        )
    }

    pub(super) fn is_met_by(&self, thresholds: Thresholds, faulty: Faulty) -> bool {
        let paper = self.is_paper_model(thresholds);
        match faulty {
            Faulty::R0 => self.against_r0(thresholds) == Forgery::Meets,
            Faulty::S if paper => self.meets_ideal_s(&Ideal::new(thresholds)),
            Faulty::S => {
                self.worse(|bit| bit.s_floor(thresholds)) < self.target
                    && FaultySender::choosing_its_bit(&self.bits, thresholds).is_below(self.target)
            }
            _ => self.failure(thresholds, faulty) < self.target,
        }
    }

    pub(super) fn against_r0(&self, thresholds: Thresholds) -> Forgery {
        if self.is_paper_model(thresholds) {
            if self.target.value() <= 0.25 && Ideal::forgery_is_easy(thresholds) {
                return Forgery::Hopeless;
            }
            return self.against_ideal_r0(&Ideal::new(thresholds));
        }
        let meets = |bit: &Noisy| {
            bit.r1_aborts(thresholds).1 + bit.forged_floor(thresholds) < self.target
                && bit.r0_faulty(thresholds) < self.target
        };
        if self.bits.iter().all(meets) {
            Forgery::Meets
        } else {
            Forgery::Misses
        }
    }

    pub(super) fn against_ideal_r0(&self, ideal: &Ideal) -> Forgery {
        if ideal.short >= self.target {
            return Forgery::Misses;
        }
        match ideal.forged() {
            forged if forged >= self.target => Forgery::Hopeless,
            forged if self.ideal_r0(ideal, forged) < self.target => Forgery::Meets,
            _ => Forgery::Misses,
        }
    }

    pub(super) fn meets_ideal_s(&self, ideal: &Ideal) -> bool {
        let (floor, ceiling) = ideal.s_bracket();
        floor < self.target && (ceiling < self.target || self.ideal_s(ideal) < self.target)
    }

    /// The least Q at which a faulty S might meet the target, given the value with no faulty party.
    pub(super) fn least_q(&self, thresholds: Thresholds, no_faulty: Probability) -> u32 {
        if !self.is_paper_model(thresholds) {
            let floor = |q: i64| {
                self.worse(|bit| {
                    bit.s_floor(Thresholds {
                        q: q as u32,
                        ..thresholds
                    })
                })
            };
            let limit = i64::from(Thresholds::max_q(thresholds.t));
            return (1..=limit)
                .find(|&q| floor(q) < self.target)
                .unwrap_or(limit) as u32;
        }
        // The upper bound is at least 2^−Q, and the exact value at least 2^−Q · (1 − 3 · no_faulty).
        let share = if self.bound == Bound::Upper {
            0.0
        } else {
            (no_faulty + no_faulty + no_faulty).complement().ln()
        };
        ((share - self.target.ln()) / std::f64::consts::LN_2 - 1e-9)
            .ceil()
            .max(1.0) as u32
    }

    /// Whether more states must in the end make this configuration fail, because rows do it harm at a steady rate.
    pub(super) fn is_harmed(&self, faulty: Faulty) -> bool {
        faulty != Faulty::S
            && self
                .bits
                .iter()
                .any(|bit| bit.harm[if faulty == Faulty::R0 { 1 } else { 2 }] > 0.0)
    }

    pub(super) fn is_paper_model(&self, thresholds: Thresholds) -> bool {
        is_paper_model(&self.source, thresholds.e)
    }

    pub(super) fn worse(&self, value: impl Fn(&Noisy) -> Probability) -> Probability {
        self.bits
            .iter()
            .map(value)
            .fold(Probability::ZERO, Probability::max)
    }

    fn ideal_s(&self, ideal: &Ideal) -> Probability {
        if self.bound == Bound::Exact {
            ideal.s_exact()
        } else {
            ideal.s_bounds().1
        }
    }

    fn ideal_r0(&self, ideal: &Ideal, forged: Probability) -> Probability {
        if self.bound == Bound::Exact {
            ideal.r0_exact(forged)
        } else {
            ideal.r0_bounds(forged).1
        }
    }
}
