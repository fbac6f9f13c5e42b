//! Monte Carlo: draw every row, play the strategy, run the checks. No formula is used.

mod budget;
mod draw;
mod estimate;
mod generators;
mod kernel;
mod lanes;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use budget::Budget;
pub use estimate::Estimate;

use crate::adversary::{Setup, Strategy};
use crate::error::ensure;
use crate::protocol::{self, Adversary, Event, Faulty, Thresholds};
use crate::{Control, Distribution, Result};
use budget::trials_in;
use generators::{Seeds, seeds_of_batch};
use kernel::Kernel;
use lanes::{LANES, Portable};

/// The rows in a batch of the kernel. Each batch has its own generators, so stored tallies depend
/// on this number.
const KERNEL_BATCH_ROWS: u64 = 1 << 18;

/// Simulates `setup` on rayon's current pool. If a strategy with fixed counts asks for more rows
/// than a class has, it takes all the rows of that class.
///
/// # What a seed fixes
///
/// A seed gives the same tally with any vector instructions, on any number of threads and in every
/// release, provided that the source's 16 probabilities are the same to the last bit. This holds
/// for ideal states, white noise and counts, which need only basic arithmetic.
///
/// The probabilities of a simulated circuit come from the platform's sines and exponentials, whose
/// last bit may differ between systems. One such bit can give another sample, which is equally
/// valid and agrees within sampling error. Under noise a faulty S also uses those functions to
/// choose its guesses, so a near tie between two choices may be decided differently.
///
/// # Errors
///
/// Fails if the strategy is a [`Strategy::Move`], if the budget comes to more than 10¹⁵ rows, or
/// if the job is cancelled.
pub fn simulate(setup: &Setup, budget: Budget, seed: u64, control: &Control) -> Result<Estimate> {
    ensure!(
        !matches!(setup.strategy, Strategy::Move(_)),
        "a move names rows of one Event, so it cannot be simulated; give counts or a named strategy"
    );
    let m = setup.thresholds.m;
    budget.check_rows(m.into())?;
    let kernel = Kernel::new(setup);
    let batch_trials = trials_in(KERNEL_BATCH_ROWS, m.into()).next_multiple_of(LANES as u64);
    budget.spend(batch_trials, budget.rounds(), control, |batch| {
        Ok(run_batch(
            &kernel,
            seeds_of_batch(seed, batch.index),
            batch.trials,
        ))
    })
}

/// Runs one batch with the best instructions that the processor has.
fn run_batch(kernel: &Kernel, seeds: Seeds, trials: u64) -> Estimate {
    #[cfg(target_arch = "x86_64")]
    if let Some(tally) = x86::fastest(kernel, seeds, trials) {
        return tally;
    }
    kernel.batch::<Portable, 4>(seeds, trials)
}

/// Estimates how often an [`Adversary`] of your own breaks weak broadcast, on rayon's current pool.
///
/// Trial i is [`protocol::run`] on `Event::draw(source, m, seed, i)`, so any trial can be replayed.
/// The tally does not depend on the number of threads, provided that the adversary answers from
/// its view alone. [`simulate`] is much faster for the built-in strategies, and draws other Events.
///
/// ```
/// use qbyz::analysis::{Budget, simulate_adversary};
/// use qbyz::protocol::{Adversary, Faulty, Message, Parameters, SenderView};
/// use qbyz::{Control, Distribution};
///
/// /// Tells R0 "0" and R1 "1", each with its honest check set.
/// struct TwoFaced;
///
/// impl Adversary for TwoFaced {
///     fn invoke(&self, view: &SenderView) -> qbyz::Result<[Message; 2]> {
///         Ok([view.honest_message(false), view.honest_message(true)])
///     }
/// }
///
/// let estimate = simulate_adversary(
///     Parameters::default().at(280)?,
///     &Distribution::IDEAL,
///     Faulty::S,
///     false,
///     &TwoFaced,
///     Budget::trials(1000)?,
///     1324,
///     &Control::default(),
/// )?;
/// // The cross-check always makes R1 agree with R0.
/// assert_eq!((estimate.trials, estimate.failures), (1000, 0));
/// # Ok::<(), qbyz::Error>(())
/// ```
///
/// # Errors
///
/// Fails if the budget comes to more than 10¹⁵ rows, or if the job is cancelled. If the adversary
/// returns an error, or names a row that is not there, the earliest such error is passed on.
#[expect(
    clippy::too_many_arguments,
    reason = "it takes what `protocol::run` and `simulate` take"
)]
pub fn simulate_adversary(
    thresholds: Thresholds,
    source: &Distribution,
    faulty: Faulty,
    data_bit: bool,
    adversary: &(dyn Adversary + Sync),
    budget: Budget,
    seed: u64,
    control: &Control,
) -> Result<Estimate> {
    let m = thresholds.m;
    budget.spend_row_by_row(m.into(), control, |trial| {
        let event = Event::draw(source, m, seed, trial)?;
        Ok(protocol::run(thresholds, &event, data_bit, faulty, adversary)?.failure)
    })
}

/// The first index in `indices` whose [`Event::draw`] counts as failure. Events on which the
/// strategy is impossible are skipped.
///
/// # Errors
///
/// Fails if the job is cancelled.
pub fn find_failure(
    setup: &Setup,
    seed: u64,
    indices: std::ops::Range<u64>,
    control: &Control,
) -> Result<Option<u64>> {
    control.begin(indices.end.saturating_sub(indices.start));
    for index in indices {
        control.advance(1)?;
        let event = Event::draw(&setup.source, setup.thresholds.m, seed, index)?;
        if setup.run(&event).is_ok_and(|run| run.counts_as_failure()) {
            return Ok(Some(index));
        }
    }
    Ok(None)
}
