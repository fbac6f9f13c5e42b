//! A strategy that is prepared for given thresholds and a given source, and its runs.

use super::classes::{Class, RowCounts};
use super::count_list::{CountList, Region};
use super::guessing::MixedRows;
use super::liar::Liar;
use super::strategy::Strategy::{
    Optimal, Paper, Rotate, Split, TooFewGuesses, TooManyGuesses, TooShort,
};
use super::strategy::{Move, Strategy};
use super::tactics::{Picks, Tactics};
use crate::error::invalid;
use crate::protocol::{self, Adversary, Event, Faulty, Honest, Thresholds, Trace};
use crate::{Distribution, Result};

/// Everything that a run needs except its Event.
#[derive(Debug, Clone, PartialEq)]
pub struct Setup {
    pub(crate) thresholds: Thresholds,
    pub(crate) source: Distribution,
    pub(crate) faulty: Faulty,
    pub(crate) data_bit: bool,
    pub(crate) strategy: Strategy,
    tactics: Tactics,
}

/// One run of a [`Setup`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// What happened.
    pub trace: Trace,
    /// Whether the Event is outside the domain of the paper's strategy. If so, the trace shows the
    /// closest move that is possible.
    pub outside_domain: bool,
}

impl Run {
    /// Whether the run broke weak broadcast or, as in the paper, lay outside the strategy's domain.
    pub fn counts_as_failure(&self) -> bool {
        self.trace.failure || self.outside_domain
    }

    /// What the faulty party sent, if it is S or R0.
    pub fn played(&self) -> Option<Move> {
        let [to_r0, to_r1] = &self.trace.invocation;
        match self.trace.faulty {
            Faulty::S => Some(Move::Sender(to_r0.clone(), to_r1.clone())),
            Faulty::R0 => Some(Move::R0(self.trace.cross_call.clone())),
            Faulty::None | Faulty::R1 => None,
        }
    }
}

impl Setup {
    /// Prepares `strategy` for the faulty party, who knows the thresholds and the source.
    ///
    /// # Errors
    ///
    /// Fails if the strategy is written for a party other than `faulty`.
    pub fn new(
        thresholds: Thresholds,
        source: &Distribution,
        faulty: Faulty,
        data_bit: bool,
        strategy: Strategy,
    ) -> Result<Self> {
        check_party(&strategy, faulty)?;
        let tactics = Tactics::new(thresholds, &source.relative_to(data_bit), faulty);
        Ok(Self {
            thresholds,
            source: *source,
            faulty,
            data_bit,
            strategy,
            tactics,
        })
    }

    /// The same setup with another strategy. It is quicker than [`Self::new`] under noise.
    ///
    /// # Errors
    ///
    /// Fails if the strategy is written for a party other than the faulty one.
    pub fn with_strategy(&self, strategy: Strategy) -> Result<Self> {
        check_party(&strategy, self.faulty)?;
        Ok(Self {
            strategy,
            ..self.clone()
        })
    }

    /// The distribution of the outcomes that the three parties measure.
    pub fn source(&self) -> &Distribution {
        &self.source
    }

    /// Runs the protocol on `event`.
    ///
    /// # Errors
    ///
    /// Fails if the Event does not have m rows, or the strategy asks for rows that it lacks.
    pub fn run(&self, event: &Event) -> Result<Run> {
        // Only these strategies can be impossible on an Event.
        let list = match self.strategy {
            Strategy::Counts(_) | Paper => self.count_list(event),
            Optimal | Rotate | TooShort | TooFewGuesses | TooManyGuesses | Split => None,
            Strategy::Honest | Strategy::Move(_) => None,
        };
        if let (Strategy::Counts(counts), Some(list)) = (&self.strategy, &list) {
            list.check_available(*counts, self.data_bit)?;
        }
        let adversary: &dyn Adversary = match &self.strategy {
            Strategy::Honest => &Honest,
            Strategy::Move(played) => played,
            Paper
            | Optimal
            | Rotate
            | TooShort
            | TooFewGuesses
            | TooManyGuesses
            | Split
            | Strategy::Counts(_) => &Liar {
                mixed_rows: self.mixed_rows(),
                picks: &|sizes| self.picks(sizes),
            },
        };
        let trace = protocol::run(
            self.thresholds,
            event,
            self.data_bit,
            self.faulty,
            adversary,
        )?;
        Ok(Run {
            trace,
            outside_domain: list.is_some_and(|list| self.is_outside_domain(list.sizes)),
        })
    }

    /// What the faulty party counts in `event`, if it is S or R0.
    pub fn count_list(&self, event: &Event) -> Option<CountList> {
        if !matches!(self.faulty, Faulty::S | Faulty::R0) {
            return None;
        }
        let class_of = |&row| Class::of(row, self.faulty, self.data_bit);
        Some(self.list_of(event.rows().iter().map(class_of).collect()))
    }

    /// The mixed rows that a faulty S counts and guesses.
    #[inline(always)]
    pub(crate) fn mixed_rows(&self) -> MixedRows {
        self.tactics.mixed_rows(&self.strategy)
    }

    /// What a faulty S or R0 sends when its classes have these sizes.
    #[inline(always)]
    pub(crate) fn picks(&self, sizes: RowCounts) -> Picks {
        self.tactics.picks(&self.strategy, self.list_of(sizes))
    }

    /// Whether the strategy is the paper's, and is not defined for classes of these sizes.
    #[inline(always)]
    pub(crate) fn is_outside_domain(&self, sizes: RowCounts) -> bool {
        matches!(self.strategy, Paper)
            && self.list_of(sizes).region(self.thresholds) == Region::Outside
    }

    #[inline(always)]
    fn list_of(&self, sizes: RowCounts) -> CountList {
        CountList {
            faulty: self.faulty,
            sizes,
        }
    }
}

/// Fails if `strategy` is written for a party other than `faulty`.
fn check_party(strategy: &Strategy, faulty: Faulty) -> Result<()> {
    match strategy.party() {
        Some(Faulty::S) if faulty != Faulty::S => Err(invalid!(
            "this strategy has two check sets, so it needs S to be the faulty party"
        )),
        Some(Faulty::R0) if faulty != Faulty::R0 => Err(invalid!(
            "this strategy has one check set, so it needs R0 to be the faulty party"
        )),
        _ => Ok(()),
    }
}
