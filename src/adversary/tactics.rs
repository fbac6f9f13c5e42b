//! Computes how many rows of each class a strategy sends, given the sizes of the classes.
//!
//! The row-by-row protocol and the Monte Carlo kernel both use these functions. The kernel calls
//! them in every trial, so they are inlined. They are never called for `Honest`, for a `Move`, or
//! for the counts of the other party.

use super::classes::Class::{Data, Leaked, Mixed, Other, Risky, Safe, Vouched};
use super::classes::{Class, RowCounts};
use super::count_list::CountList;
use super::guessing::{GuessPlan, MixedRows};
use super::mismatches::ForgingClass;
use super::strategy::Strategy::{
    Honest, Move, Optimal, Paper, Rotate, Split, TooFewGuesses, TooManyGuesses, TooShort,
};
use super::strategy::{Counts, Strategy};
use crate::Distribution;
use crate::protocol::{Faulty, Thresholds};

/// How many rows of each class a faulty party puts in its check sets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Picks {
    /// σ0 if S lies, and nothing if R0 does.
    pub to_r0: RowCounts,
    /// σ1 if S lies, and ρ if R0 does.
    pub to_r1: RowCounts,
}

/// What the faulty party computes in advance from the source and the thresholds.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Tactics {
    thresholds: Thresholds,
    plan: GuessPlan,
    /// R0's classes, least likely to mismatch first.
    safest_first: [Class; 4],
}

impl Tactics {
    /// `source` is relative to the data bit.
    pub fn new(thresholds: Thresholds, source: &Distribution, faulty: Faulty) -> Self {
        let plan = if faulty == Faulty::S && *source != Distribution::IDEAL {
            GuessPlan::best(thresholds, source)
        } else {
            GuessPlan::for_ideal_states(thresholds)
        };
        Self {
            thresholds,
            plan,
            safest_first: ForgingClass::safest_first(source).map(|forging| forging.class),
        }
    }

    /// The mixed rows that S uses as guesses. The paper's strategies treat 01 and 10 alike.
    #[inline(always)]
    pub fn mixed_rows(&self, strategy: &Strategy) -> MixedRows {
        match strategy {
            Paper | Strategy::Counts(_) => MixedRows::Both,
            Optimal | Rotate | TooShort | TooFewGuesses | TooManyGuesses | Split | Honest
            | Move(_) => self.plan.mixed_rows,
        }
    }

    /// What a faulty S or R0 sends under `strategy`. If a class has too few rows, all are sent.
    #[inline(always)]
    pub fn picks(&self, strategy: &Strategy, list: CountList) -> Picks {
        let CountList { faulty, sizes } = list;
        if faulty == Faulty::S {
            Picks {
                to_r0: self.sigma0(strategy, sizes).capped_at(sizes),
                to_r1: self.sigma1(strategy, sizes).capped_at(sizes),
            }
        } else {
            Picks {
                to_r0: RowCounts::NONE,
                to_r1: self.rho(strategy, sizes).capped_at(sizes),
            }
        }
    }

    /// The rows that S wants in its check set for R0.
    #[inline(always)]
    fn sigma0(&self, strategy: &Strategy, sizes: RowCounts) -> RowCounts {
        let Thresholds { t, q, .. } = self.thresholds;
        // With too few rows of its data bit, S must guess more than it planned to reach T.
        let needed = self.plan.guesses.max(t.saturating_sub(sizes[Data]));
        match strategy {
            Paper => RowCounts::of(Data, t - q).and(Mixed, q),
            TooShort => {
                let guesses = needed.min(t - 1);
                RowCounts::of(Data, t - 1 - guesses).and(Mixed, guesses)
            }
            TooFewGuesses => self.sigma0_guessing(q - 1, sizes),
            TooManyGuesses => self.sigma0_guessing(needed + 2, sizes),
            Split => RowCounts::of(Data, sizes[Data]),
            Strategy::Counts(Counts::Sender(to_r0, _)) => RowCounts::from_list(*to_r0),
            Optimal | Rotate | Honest | Move(_) | Strategy::Counts(Counts::R0(_)) => {
                self.sigma0_guessing(needed, sizes)
            }
        }
    }

    /// A σ0 with this many guesses, filled up with rows of the data bit.
    #[inline(always)]
    fn sigma0_guessing(&self, guesses: u32, sizes: RowCounts) -> RowCounts {
        let guesses = guesses.min(sizes[Mixed]);
        let data_rows = if self.plan.sends_all_data_rows {
            sizes[Data]
        } else {
            self.thresholds.t.saturating_sub(guesses)
        };
        RowCounts::of(Data, data_rows).and(Mixed, guesses)
    }

    /// The rows that S wants in its check set for R1.
    #[inline(always)]
    fn sigma1(&self, strategy: &Strategy, sizes: RowCounts) -> RowCounts {
        let t = self.thresholds.t;
        match strategy {
            Paper | Split => RowCounts::of(Other, sizes[Other]),
            Strategy::Counts(Counts::Sender(_, to_r1)) => RowCounts::from_list(*to_r1),
            // A mixed row that is lucky in σ0 is lucky in σ1 too, and both take the first ones.
            Optimal
            | Rotate
            | TooShort
            | TooFewGuesses
            | TooManyGuesses
            | Honest
            | Move(_)
            | Strategy::Counts(Counts::R0(_)) => {
                RowCounts::of(Other, t).and(Mixed, t.saturating_sub(sizes[Other]))
            }
        }
    }

    /// The rows that R0 wants in its forged check set.
    #[inline(always)]
    fn rho(&self, strategy: &Strategy, sizes: RowCounts) -> RowCounts {
        let Thresholds { t, q, .. } = self.thresholds;
        let all_safe_rows = RowCounts::of(Safe, sizes[Safe]);
        match strategy {
            Paper => all_safe_rows.and(Risky, t.saturating_sub(sizes[Safe])),
            TooShort => self.safest(t - 1, sizes),
            TooFewGuesses => all_safe_rows,
            TooManyGuesses => self.safest(t + q + 1, sizes),
            Split => RowCounts::of(Vouched, sizes[Vouched]).and(Leaked, sizes[Leaked]),
            Strategy::Counts(Counts::R0(to_r1)) => RowCounts::from_list(*to_r1),
            Optimal | Rotate | Honest | Move(_) | Strategy::Counts(Counts::Sender(..)) => {
                self.safest(t, sizes)
            }
        }
    }

    /// R0's `rows` safest rows.
    #[inline(always)]
    fn safest(&self, mut rows: u32, sizes: RowCounts) -> RowCounts {
        let mut set = RowCounts::NONE;
        for class in self.safest_first {
            set[class] = rows.min(sizes[class]);
            rows -= set[class];
        }
        set
    }
}
