//! One rigged source against one scheme, and a run of it.

use std::iter;

use super::knowledge::Knowledge;
use super::liar::{FalseReporter, Liar, RowSetting};
use super::rig::Rig;
use super::tactics::{Tactics, false_report};
use crate::Result;
use crate::error::ensure;
use crate::protocol::{Faulty, Trace};
use crate::source_test::protocol::{
    self as source_test, Axis, Deal, Flag, Party, Role, Scheme, Shares, Test, TestTally, Tested,
    ThreeAxes,
};

/// A scheme, the source that the adversary has built for it, and the adversary's strategy.
#[derive(Debug, Clone)]
pub struct Attack {
    pub(super) scheme: Scheme,
    pub(super) faulty: Faulty,
    pub(super) deal: Deal,
}

/// A source test, and the first broadcast after it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct RiggedRun {
    /// The source test.
    pub tested: Tested,
    /// The four phases, which run even if a party has rejected the states.
    pub trace: Trace,
}

impl RiggedRun {
    /// What the honest parties counted. This adversary sends both of them the same report.
    pub fn tally(&self) -> TestTally {
        self.tested.tallies[self.an_honest_party()]
    }

    /// Whether the honest parties reject the states.
    pub fn is_caught(&self) -> bool {
        self.tested.flags[self.an_honest_party()] == Flag::Reject
    }

    fn an_honest_party(&self) -> usize {
        match self.tested.faulty {
            Faulty::S => Party::R0 as usize,
            Faulty::None | Faulty::R0 | Faulty::R1 => Party::S as usize,
        }
    }

    /// Whether the honest parties accept the states, and the broadcast then fails.
    pub fn is_undetected_failure(&self) -> bool {
        !self.is_caught() && self.trace.failure
    }

    /// The former name of [`Self::is_undetected_failure`].
    #[deprecated(note = "use `is_undetected_failure`")]
    pub fn gets_away(&self) -> bool {
        self.is_undetected_failure()
    }
}

impl Attack {
    /// The attack of `faulty` with this source. With no faulty party an outsider builds it. Only
    /// [`Rig::Honest`] uses the `honest` source, and only the others use `cheating`.
    ///
    /// # Errors
    ///
    /// Fails unless `cheating` is from 0 to 1.
    pub fn new(
        scheme: Scheme,
        honest: ThreeAxes,
        faulty: Faulty,
        rig: Rig,
        cheating: f64,
    ) -> Result<Self> {
        Self::check_cheating(cheating)?;
        Ok(Self {
            scheme,
            faulty,
            deal: rig.deal(scheme, honest, faulty, cheating),
        })
    }

    /// Checks that a level of cheating is valid, without building an attack.
    ///
    /// # Errors
    ///
    /// Fails unless it is from 0 to 1.
    pub fn check_cheating(cheating: f64) -> Result<()> {
        ensure!(
            (0.0..=1.0).contains(&cheating),
            "the cheating is {cheating:?}, but it must be from 0 to 1; write it like 0.05 or 5%"
        );
        Ok(())
    }

    /// The number of rigged rows. They come before the ordinary rows of the deal.
    pub fn rigged_rows(&self) -> u64 {
        let ordinary = self.deal.groups().last().map_or(0, |group| group.rows);
        self.deal.rows() - ordinary
    }

    /// The exact mean fraction of hits in each test, including the adversary's false reports.
    pub fn shares(&self) -> Shares {
        let mean = |test: Test| {
            let is_hit = |row| test.is_hit(false_report(row, self.faulty));
            let groups = self.deal.groups().iter();
            let hits = groups.map(|group| group.rows as f64 * group.averaged().mass(is_hit));
            hits.sum::<f64>() / self.deal.rows() as f64
        };
        Shares::from_fn(mean)
    }

    /// The `index`-th run of a seed, row by row.
    ///
    /// # Errors
    ///
    /// Fails if [`source_test::run`] or [`Tested::broadcast`] fails.
    pub fn run(&self, seed: u64, index: u64) -> Result<RiggedRun> {
        let tested = source_test::run(
            self.scheme,
            &self.deal,
            self.faulty,
            &FalseReporter(self.faulty),
            seed,
            index,
        )?;

        let groups = self.deal.groups().iter().enumerate();
        let group_of_each_row =
            groups.flat_map(|(index, group)| iter::repeat_n(index, group.rows as usize));
        let calls = tested.rows.iter().map(|row| row.call);
        let rows = calls.zip(group_of_each_row);
        let data = rows.filter(|(call, _)| call.role == Role::Data(0));
        let knowledge = Knowledge::new(&self.deal, self.faulty, &Axis::ALL);
        let liar = Liar {
            knowledge: &knowledge,
            tactics: &Tactics::new(self.scheme, &knowledge),
            settings: data
                .map(|(call, group)| RowSetting {
                    group,
                    axis: call.axis,
                })
                .collect(),
        };
        let trace = tested.broadcast(0, false, &liar)?;
        Ok(RiggedRun { tested, trace })
    }
}
