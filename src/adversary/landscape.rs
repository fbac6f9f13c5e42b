//! Grades a strategy against the optimal one, as in the paper's strategy landscape.

use super::classes::Class::{Data, Mixed, Other, Vouched};
use super::count_list::CountList;
use super::odds::{r0_odds, sender_odds};
use super::strategy::{Counts, Strategy};
use super::tactics::{Picks, Tactics};
use crate::error::ensure;
use crate::protocol::{Faulty, Thresholds};
use crate::{Distribution, Probability, Result};

/// The relative rounding error that is allowed when two log-probabilities are compared.
const ROUNDING: f64 = 1e-12;

/// The paper's three kinds of strategy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Grade {
    /// No move is more likely to win on this count list.
    Optimal,
    /// It can win, but less often.
    Suboptimal,
    /// It never wins.
    Dysfunctional,
}

/// Why a strategy has its grade.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It takes no more risk than it must.
    LeastRisk,
    /// The honest check set is too short, so R1 aborts whatever R0 sends.
    AbortsAnyway,
    /// A check set has fewer than T rows.
    TooShort,
    /// S guesses fewer than Q rows, so the cross-check cannot fail.
    TooFewGuesses,
    /// It guesses more rows than it must.
    NeedlessGuesses,
    /// It sends rows that are sure to mismatch.
    CertainMismatch,
}

/// A strategy's exact probability of winning, on ideal states under the paper's protocol.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The probability of failure, given the local count list.
    pub odds: Probability,
    /// How it compares with the optimum.
    pub grade: Grade,
    /// Why the strategy has that grade.
    pub reason: Reason,
}

impl CountList {
    /// Grades `counts` on this list, for ideal states and E = 0.
    ///
    /// # Errors
    ///
    /// Fails if the counts are for the other party, or ask for more rows than a class has.
    pub fn assess(&self, thresholds: Thresholds, counts: Counts) -> Result<Assessment> {
        let strategy = Strategy::Counts(counts);
        ensure!(
            strategy.party() == Some(self.faulty),
            "these counts are for the other party"
        );
        self.check_available(counts, false)?;
        let thresholds = Thresholds { e: 0, ..thresholds };
        let tactics = Tactics::new(thresholds, &Distribution::IDEAL, self.faulty);
        let picks = tactics.picks(&strategy, *self);
        let odds = self.ideal_odds(thresholds, picks);
        let best_odds = self.ideal_odds(thresholds, tactics.picks(&Strategy::Optimal, *self));

        let grade = if odds == Probability::ZERO {
            Grade::Dysfunctional
        } else if odds.ln() >= best_odds.ln() * (1.0 + ROUNDING) {
            Grade::Optimal
        } else {
            Grade::Suboptimal
        };
        let r1_aborts = self.faulty == Faulty::R0 && self.sizes.in_honest_set() < thresholds.t;
        let reason = if r1_aborts {
            Reason::AbortsAnyway
        } else if grade == Grade::Optimal {
            Reason::LeastRisk
        } else if self.faulty == Faulty::S {
            flaw_of_s(thresholds, picks)
        } else {
            flaw_of_r0(thresholds, picks)
        };
        Ok(Assessment {
            odds,
            grade,
            reason,
        })
    }

    fn ideal_odds(&self, thresholds: Thresholds, picks: Picks) -> Probability {
        if self.faulty == Faulty::S {
            // Both check sets take the first mixed rows, so they share as many as they can.
            let shared = picks.to_r0[Mixed].min(picks.to_r1[Mixed]);
            sender_odds(thresholds, picks, shared)
        } else {
            r0_odds(thresholds, self.sizes, picks.to_r1)
        }
    }
}

/// What is wrong with a move of S that is not optimal.
fn flaw_of_s(thresholds: Thresholds, picks: Picks) -> Reason {
    let Picks { to_r0, to_r1 } = picks;
    if to_r0.total() < thresholds.t || to_r1.total() < thresholds.t {
        Reason::TooShort
    } else if to_r0[Other] > 0 || to_r1[Data] > 0 {
        Reason::CertainMismatch
    } else if to_r0[Mixed] < thresholds.q {
        Reason::TooFewGuesses
    } else {
        Reason::NeedlessGuesses
    }
}

/// What is wrong with a move of R0 that is not optimal.
fn flaw_of_r0(thresholds: Thresholds, picks: Picks) -> Reason {
    if picks.to_r1.total() < thresholds.t {
        Reason::TooShort
    } else if picks.to_r1[Vouched] > 0 {
        Reason::CertainMismatch
    } else {
        Reason::NeedlessGuesses
    }
}
