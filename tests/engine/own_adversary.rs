//! Monte Carlo of an [`Adversary`] that is written outside the library.

use qbyz::analysis::{Budget, Estimate, bounds, bounds_for_bit, simulate_adversary};
use qbyz::protocol::{
    self, Adversary, CheckSet, Event, Faulty, Honest, Message, Parameters, R0View, SenderView,
    Thresholds,
};
use qbyz::{Control, Distribution, Error, Result};

use crate::simulation::assert_agrees;
use crate::{assert_refused, on_threads};

const SEED: u64 = 11;

/// The best R0 on ideal states: it claims the other bit with its T safest rows.
struct Forger;

impl Adversary for Forger {
    fn cross_call(&self, view: &R0View) -> Result<Message> {
        let received = view.received();
        let own_bits: Vec<bool> = view.bits().collect();
        let mut rows: Vec<u32> = (0..view.thresholds().m()).collect();
        rows.sort_by_key(|&row| {
            let is_sure_to_mismatch = received.check_set.contains(row);
            let is_risky = Some(own_bits[row as usize]) == received.bit;
            (is_sure_to_mismatch, is_risky)
        });
        rows.truncate(view.thresholds().t() as usize);
        let lie = received.bit.map(|bit| !bit);
        Ok(Message::new(lie, CheckSet::new(rows)?))
    }
}

/// An S that gives up, naming its check set, when its first five rows are all 00.
struct Quitter;

impl Adversary for Quitter {
    fn invoke(&self, view: &SenderView) -> Result<[Message; 2]> {
        if view.bits().take(5).all(|bits| bits == [false; 2]) {
            return Err(Error::Invalid(view.honest_message(false).to_string()));
        }
        Honest.invoke(view)
    }
}

/// An S that cancels the job as soon as it is asked.
struct Canceller<'a>(&'a Control);

impl Adversary for Canceller<'_> {
    fn invoke(&self, view: &SenderView) -> Result<[Message; 2]> {
        self.0.cancel();
        Honest.invoke(view)
    }
}

fn thresholds() -> Thresholds {
    Parameters::default().at(60).unwrap()
}

fn trials(count: u64) -> Budget {
    Budget::trials(count).unwrap()
}

fn on_ideal_states(
    faulty: Faulty,
    adversary: &(dyn Adversary + Sync),
    budget: Budget,
    control: &Control,
) -> Result<Estimate> {
    let source = &Distribution::IDEAL;
    simulate_adversary(
        thresholds(),
        source,
        faulty,
        true,
        adversary,
        budget,
        SEED,
        control,
    )
}

/// Whether one trial of [`on_ideal_states`] fails.
fn replay(faulty: Faulty, adversary: &dyn Adversary, trial: u64) -> Result<bool> {
    let event = Event::draw(&Distribution::IDEAL, thresholds().m(), SEED, trial)?;
    Ok(protocol::run(thresholds(), &event, true, faulty, adversary)?.failure)
}

#[test]
fn the_best_forger_reaches_the_exact_value() {
    let [_, _, r0_faulty] = bounds(thresholds(), &Distribution::IDEAL);
    let estimate = on_ideal_states(Faulty::R0, &Forger, trials(20_000), &Control::default());
    let failures = estimate.unwrap().failures;
    assert_agrees(failures, 20_000, r0_faulty.exact.unwrap().value());
}

#[test]
fn an_honest_run_under_noise_reaches_the_exact_value_of_its_bit() {
    let mut weights = Distribution::IDEAL.probabilities();
    weights[0b0001] = 0.01;
    let source = Distribution::new(weights).unwrap();
    for bit in [false, true] {
        let [no_faulty, ..] = bounds_for_bit(thresholds(), &source, bit);
        let estimate = simulate_adversary(
            thresholds(),
            &source,
            Faulty::None,
            bit,
            &Honest,
            trials(20_000),
            SEED,
            &Control::default(),
        );
        let failures = estimate.unwrap().failures;
        assert_agrees(failures, 20_000, no_faulty.exact.unwrap().value());
    }
}

#[test]
fn the_tally_is_that_of_the_seeds_events_on_any_number_of_threads() {
    let until_700_fail = trials(1 << 30).or_failures(700).unwrap();
    for budget in [trials(1001), until_700_fail] {
        let job = || on_ideal_states(Faulty::R0, &Forger, budget, &Control::default()).unwrap();
        let tally = on_threads(1, job);
        assert_eq!(tally, on_threads(3, job));

        let failing = (0..tally.trials).filter(|&i| replay(Faulty::R0, &Forger, i).unwrap());
        assert_eq!(tally.failures, failing.count() as u64);
        if budget == until_700_fail {
            assert!((700..764).contains(&tally.failures));
        } else {
            assert_eq!(tally.trials, 1001);
        }
    }
}

#[test]
fn the_adversarys_earliest_error_is_passed_on() {
    let earliest = (0..).find_map(|trial| replay(Faulty::S, &Quitter, trial).err());
    for threads in [1, 3] {
        let job = || on_ideal_states(Faulty::S, &Quitter, trials(1 << 30), &Control::default());
        assert_eq!(on_threads(threads, job).err(), earliest);
    }
}

#[test]
fn a_simulation_can_be_cancelled_while_it_runs() {
    let control = Control::default();
    let result = on_ideal_states(Faulty::S, &Canceller(&control), trials(1 << 30), &control);
    assert_eq!(result, Err(Error::Cancelled));
}

#[test]
fn a_budget_over_the_limit_is_refused() {
    let result = simulate_adversary(
        Parameters::default().at(1_000_000).unwrap(),
        &Distribution::IDEAL,
        Faulty::None,
        false,
        &Honest,
        trials(1_000_000_001),
        SEED,
        &Control::default(),
    );
    assert_refused(result, "over the limit of 1e15 rows");
}
