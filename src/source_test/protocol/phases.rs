//! The source test, run row by row.
//!
//! The Monte Carlo simulation draws tallies instead of rows, and applies the same [`Limits`].

use super::beacon::{self, Call, Role};
use super::deal::Deal;
use super::party::{Flag, Party, TestAdversary};
use super::scheme::{Limits, Scheme};
use super::tally::TestTally;
use crate::error::ensure;
use crate::math::random::{self, Purpose};
use crate::protocol::{self, Adversary, Event, Faulty, Trace};
use crate::{Outcome, Result};

/// The most states of a run that is made row by row. It bounds the memory.
const MAX_ROWS: u64 = 5_000_000;

/// Runs the source test on a deal, with `adversary` acting for the faulty party. The beacon and the
/// outcomes are the `index`-th of a `seed`.
///
/// # Errors
///
/// Fails if the deal does not have N rows, if N is above five million, or if the adversary does not
/// report on every test row.
pub fn run(
    scheme: Scheme,
    deal: &Deal,
    faulty: Faulty,
    adversary: &dyn TestAdversary,
    seed: u64,
    index: u64,
) -> Result<Tested> {
    let testing = scheme.testing();
    check_size(deal, testing.states())?;

    // 1. Beacon: the states are dealt already. Only now does each row get an axis and a role.
    let mut beacon = random::stream(seed, Purpose::Beacon, index);
    let calls = (0..testing.states()).map(|_| beacon::call(&testing, &mut beacon));

    // 2. Measure: everyone measures each of its qubits along the row's axis.
    let rows = measure(deal, calls, seed, index);

    // 3. Report: the parties send each other their bits of the test rows, and keep the rest.
    let test_rows = outcomes_for(Role::Test, &rows);
    let mut tallies = [TestTally::default(); 3];
    for (tally, listener) in tallies.iter_mut().zip(Party::ALL) {
        *tally = reported_tally(listener, &test_rows, faulty, adversary)?;
    }

    // 4. Test: each party compares its tally with the limits.
    let own_flags = tallies.map(|tally| judge(testing.limits(), tally));

    // 5. Flags: each party shows its flag to the others, and adopts any rejection.
    let flags = Party::ALL.map(|listener| adopt(listener, own_flags, faulty, adversary));

    Ok(Tested {
        scheme,
        faulty,
        rows,
        tallies,
        own_flags,
        flags,
    })
}

fn judge(limits: Limits, tally: TestTally) -> Flag {
    if limits.accept(tally) {
        Flag::Accept
    } else {
        Flag::Reject
    }
}

fn check_size(deal: &Deal, states: u64) -> Result<()> {
    ensure!(
        deal.rows() == states,
        "the deal has {} rows, but N is {states}; make them equal",
        deal.rows()
    );
    ensure!(
        states <= MAX_ROWS,
        "N is {states}, but a run is made row by row only up to {MAX_ROWS} states; \
         use fewer broadcasts or less noise"
    );
    Ok(())
}

/// Draws each row's outcome from its own state, along the axis of its call.
fn measure(deal: &Deal, mut calls: impl Iterator<Item = Call>, seed: u64, index: u64) -> Vec<Row> {
    let mut rng = random::stream(seed, Purpose::Event, index);
    let mut rows = Vec::with_capacity(deal.rows() as usize);
    for group in deal.groups() {
        let samplers = group.outcomes.map(|outcomes| outcomes.sampler());
        for call in calls.by_ref().take(group.rows as usize) {
            let outcome = samplers[call.axis as usize].draw(&mut rng);
            rows.push(Row { call, outcome });
        }
    }
    rows
}

fn outcomes_for(role: Role, rows: &[Row]) -> Vec<Outcome> {
    let chosen = rows.iter().filter(|row| row.call.role == role);
    chosen.map(|row| row.outcome).collect()
}

/// What `listener` counts: the honest bits as measured, and the faulty party's as reported.
fn reported_tally(
    listener: Party,
    test_rows: &[Outcome],
    faulty: Faulty,
    adversary: &dyn TestAdversary,
) -> Result<TestTally> {
    let mut heard = test_rows.to_vec();
    if let Some(liar) = Party::faulty(faulty).filter(|&liar| liar != listener) {
        let claims = adversary.report(test_rows, listener);
        ensure!(
            claims.len() == test_rows.len(),
            "the faulty party reports on {} of {} test rows; give one outcome for each",
            claims.len(),
            test_rows.len()
        );
        for (row, claim) in heard.iter_mut().zip(claims) {
            *row = liar.reporting(claim, *row);
        }
    }
    let mut tally = TestTally::default();
    for row in heard {
        tally.count(row, 1);
    }
    Ok(tally)
}

/// The flag of `listener` once it has seen the others'.
fn adopt(
    listener: Party,
    own_flags: [Flag; 3],
    faulty: Faulty,
    adversary: &dyn TestAdversary,
) -> Flag {
    for (speaker, own) in Party::ALL.into_iter().zip(own_flags) {
        let may_lie = Party::faulty(faulty) == Some(speaker) && speaker != listener;
        let shown = if may_lie {
            adversary.flag(own, listener)
        } else {
            own
        };
        if shown == Flag::Reject {
            return Flag::Reject;
        }
    }
    Flag::Accept
}

/// One state of a deal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The axis and the role that the beacon chose for it.
    pub call: Call,
    /// What the parties measured.
    pub outcome: Outcome,
}

/// Every row, tally and flag of one source test.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tested {
    /// The scheme in force.
    pub scheme: Scheme,
    /// Who was faulty.
    pub faulty: Faulty,
    /// All N rows.
    pub rows: Vec<Row>,
    /// What S, R0 and R1 counted.
    pub tallies: [TestTally; 3],
    /// The flag that each party derived from its own tally.
    pub own_flags: [Flag; 3],
    /// The flags after the exchange. The adversary can still make two honest parties disagree.
    pub flags: [Flag; 3],
}

impl Tested {
    /// The rows that serve one broadcast, as an Event.
    ///
    /// # Errors
    ///
    /// Fails if the beacon gave it no row, or more than an Event holds.
    pub fn event(&self, broadcast: u32) -> Result<Event> {
        Event::new(outcomes_for(Role::Data(broadcast), &self.rows))
    }

    /// Runs the four phases, unchanged, on the rows of one broadcast. A party takes part even if it
    /// has rejected, because the adversary can make a single honest party reject.
    ///
    /// # Errors
    ///
    /// Fails if [`Self::event`] or [`protocol::run`] fails.
    pub fn broadcast(
        &self,
        broadcast: u32,
        data_bit: bool,
        adversary: &dyn Adversary,
    ) -> Result<Trace> {
        let event = self.event(broadcast)?;
        let thresholds = self.scheme.thresholds(event.m());
        protocol::run(thresholds, &event, data_bit, self.faulty, adversary)
    }
}
