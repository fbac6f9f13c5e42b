//! Strategies graded against the optimum, as in the paper's landscape.

use super::odds::{r0_odds, sender_odds};
use super::tactics::Tactics;
use super::{CountList, Counts, Strategy};
use crate::error::ensure;
use crate::protocol::{Faulty, Thresholds};
use crate::{Distribution, Probability, Result};

/// The paper's three kinds of strategy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Grade {
    /// No move has better odds on this view.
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

/// A strategy's exact odds on ideal states under the paper's protocol, and what they come from.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The chance of failure, given the local count list.
    pub odds: Probability,
    /// How it compares with the optimum.
    pub grade: Grade,
    /// Why.
    pub reason: Reason,
}

impl CountList {
    /// Grades `counts` on this list, for ideal states and E = 0. Impossible counts are refused.
    pub fn assess(&self, thresholds: Thresholds, counts: Counts) -> Result<Assessment> {
        let strategy = Strategy::Counts(counts);
        ensure!(
            strategy.party() == Some(self.faulty),
            "these counts are for the other party"
        );
        self.check_holds(counts, false)?;
        let thresholds = Thresholds { e: 0, ..thresholds };
        let (sets, odds) = self.ideal_odds(thresholds, &strategy);
        let (_, best) = self.ideal_odds(thresholds, &Strategy::Optimal);
        let grade = match odds {
            Probability::ZERO => Grade::Dysfunctional,
            _ if odds.ln() >= best.ln() * (1.0 + 1e-12) => Grade::Optimal,
            _ => Grade::Suboptimal,
        };
        let short = |set: &[u32; 4]| set.iter().sum::<u32>() < thresholds.t;
        let reason = match self.faulty {
            Faulty::R0 if self.sizes[0] + self.sizes[3] < thresholds.t => Reason::AbortsAnyway,
            _ if grade == Grade::Optimal => Reason::LeastRisk,
            Faulty::S if sets.iter().any(short) => Reason::TooShort,
            Faulty::S if sets[0][2] + sets[1][0] > 0 => Reason::CertainMismatch,
            Faulty::S if sets[0][1] < thresholds.q => Reason::TooFewGuesses,
            Faulty::R0 if short(&sets[0]) => Reason::TooShort,
            Faulty::R0 if sets[0][0] > 0 => Reason::CertainMismatch,
            _ => Reason::NeedlessGuesses,
        };
        Ok(Assessment {
            odds,
            grade,
            reason,
        })
    }

    fn ideal_odds(
        &self,
        thresholds: Thresholds,
        strategy: &Strategy,
    ) -> ([[u32; 4]; 2], Probability) {
        let sets = Tactics::new(thresholds, &Distribution::IDEAL, self.faulty)
            .picks(self.faulty, strategy, self.sizes)
            .sets;
        let odds = match self.faulty {
            Faulty::S => sender_odds(thresholds, sets, sets[0][1].min(sets[1][1])),
            _ => r0_odds(thresholds, self.sizes, sets[0]),
        };
        (sets, odds)
    }
}
