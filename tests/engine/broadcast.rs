//! Broadcast among n parties, on real states. The enumeration over ideal calls is in the library.

use qbyz::adversary::Setup;
use qbyz::analysis::{self, Bound, Budget, Estimate, Goal};
use qbyz::broadcast::{Broadcast, JointStrategy, Parties, Play, Schedule, Singlets, Transcript};
use qbyz::protocol::{Event, Parameters, Thresholds};
use qbyz::quantum::{Builtin, Device, NoiseModel, NoiseParameter};
use qbyz::{Control, Distribution};

use crate::{assert_refused, assert_relative, on_threads};

const IDEAL: Distribution = Distribution::IDEAL;

fn goal(target: &str, source: &Distribution) -> Goal {
    Goal::new(target.parse().unwrap(), Bound::Exact, source)
}

fn designed(n: usize, target: &str, source: &Distribution) -> qbyz::broadcast::Cost {
    let schedule = Schedule::new(n).unwrap();
    let cost = schedule.least_cost(&goal(target, source), 100_000, &Control::default());
    cost.unwrap()
}

fn on(thresholds: Thresholds, source: &Distribution) -> Option<Singlets> {
    Some(Singlets::new(thresholds, source).unwrap())
}

fn at(m: u32) -> Thresholds {
    Parameters::default().at(m).unwrap()
}

fn broadcast(
    n: usize,
    singlets: &Option<Singlets>,
    liars: Parties,
    strategy: JointStrategy,
    order: bool,
) -> Broadcast {
    let honest = Broadcast::new(Schedule::new(n).unwrap(), singlets.clone(), order);
    honest.with_liars(liars, strategy).unwrap()
}

fn run(broadcast: &Broadcast, index: u64) -> Transcript {
    broadcast.run(7, index, &Control::default()).unwrap()
}

fn simulate(broadcast: &Broadcast, trials: u64) -> Estimate {
    let budget = Budget::trials(trials).unwrap();
    broadcast.simulate(budget, 7, &Control::default()).unwrap()
}

fn set(text: &str) -> Parties {
    text.parse().unwrap()
}

fn sets_of(n: usize, size: usize) -> Vec<Parties> {
    let members = |mask: u32| (0..n).filter(move |party| mask >> party & 1 == 1);
    let sets = (0..1 << n).map(|mask| Parties::new(members(mask)).unwrap());
    sets.filter(|set| set.len() == size).collect()
}

fn pairs(things: usize) -> usize {
    things * things.saturating_sub(1) / 2
}

/// The calls and rounds of consensus among 2u + 1, by the formulas of `docs/generals.md`.
fn consensus(u: usize) -> (usize, usize) {
    match u {
        0 => (0, 0),
        1 => (3, 3),
        _ => {
            let (first, second) = (consensus((u - 1) / 2), consensus(u / 2));
            let own_calls = 4 * (2 * u + 1) * pairs(2 * u);
            (own_calls + first.0 + second.0, 10 + first.1 + second.1)
        }
    }
}

#[test]
fn counted_calls_and_rounds_equal_the_formulas() {
    let mut counted = Vec::new();
    for n in 3..=15 {
        let liars = set("0,2");
        let transcript = run(
            &broadcast(n, &on(at(4), &IDEAL), liars, JointStrategy::Ambush, true),
            0,
        );
        let calls = transcript.calls().count();
        let rounds_of = |calls: usize| if calls > 0 { 2 } else { 1 };
        let stages = transcript.stages.iter();
        let rounds: usize = stages.map(|stage| rounds_of(stage.calls.len())).sum();

        let (committee_calls, committee_rounds) = consensus((n - 1) / 2 - 1);
        let formula_calls = pairs(n - 1) + (n - 1) * pairs(n - 2) + committee_calls;
        let formula_rounds = if n == 3 { 3 } else { 5 + committee_rounds };
        assert_eq!((calls, rounds), (formula_calls, formula_rounds), "n = {n}");

        let schedule = Schedule::new(n).unwrap();
        let messages = transcript.stages.iter().map(|stage| stage.messages.len());
        assert_eq!(schedule.messages() as usize, messages.sum::<usize>());
        assert_eq!(
            (schedule.calls(), schedule.rounds()),
            (calls as u32, rounds as u32)
        );
        counted.push((calls, rounds));
    }
    let by_hand = [
        (1, 3),
        (6, 5),
        (21, 8),
        (43, 8),
        (198, 18),
        (249, 18),
        (622, 21),
    ];
    assert_eq!(counted[..7], by_hand);
}

#[test]
fn the_least_cost_is_that_of_the_best_call_for_its_share_of_the_target() {
    for (n, factor, most_states) in [(3, 1.0, 279), (5, 42.0, 24_321), (7, 396.0, 219_108)] {
        let cost = designed(n, "5%", &IDEAL);
        let target = analysis::Target::new(0.05 / factor).unwrap();
        let optimum = analysis::optimize(target, Bound::Exact, &Control::default()).unwrap();
        assert_eq!(cost.thresholds, optimum.best);
        assert_relative(
            cost.failure.value(),
            factor * optimum.failure.value(),
            1e-12,
        );
        assert!(cost.failure.value() < 0.05);
        assert!(cost.states <= most_states, "{cost:?}");
    }
}

#[test]
fn a_run_fails_only_if_one_of_its_calls_has() {
    let noisy = Distribution::white_noise(0.002).unwrap();
    let mut failures = 0;
    for (n, m, source) in [
        (3, 20, noisy),
        (4, 60, IDEAL),
        (5, 100, IDEAL),
        (5, 12, noisy),
        (7, 200, IDEAL),
    ] {
        let singlets = on(at(m), &source);
        let sets = (0..=(n - 1) / 2).flat_map(|size| sets_of(n, size));
        for (index, liars) in (0..).zip(sets) {
            for &strategy in JointStrategy::ALL {
                for order in [false, true] {
                    let transcript = run(&broadcast(n, &singlets, liars, strategy, order), index);
                    let has_failed_call = transcript.calls().any(|call| call.has_failed(liars));
                    assert!(
                        has_failed_call || !transcript.is_failure(),
                        "{n} {liars} {strategy}"
                    );
                    failures += u32::from(transcript.is_failure());
                }
            }
        }
    }
    assert!(failures > 20, "{failures}");
}

#[test]
fn simulated_failure_stays_under_the_bound() {
    let noisy = Distribution::white_noise(0.02).unwrap();
    let mut failures = 0;
    for (n, trials, source) in [
        (3, 4000, IDEAL),
        (4, 600, IDEAL),
        (5, 200, IDEAL),
        (5, 100, noisy),
    ] {
        let cost = designed(n, "40%", &source);
        let singlets = on(cost.thresholds, &source);
        for first in [0, 1] {
            let liars = Parties::new(first..first + (n - 1) / 2).unwrap();
            for &strategy in JointStrategy::ALL {
                let tally = simulate(&broadcast(n, &singlets, liars, strategy, true), trials);
                assert!(
                    tally.interval().0 < cost.failure.value(),
                    "{n} {liars} {strategy}"
                );
                assert!(n == 3 || tally.value() < cost.failure.value());
                failures += tally.failures;
            }
        }
    }
    assert!(failures > 1000, "{failures}");
}

#[test]
fn among_three_the_strongest_liars_win_as_often_as_in_one_call() {
    let [_, s_faulty, r0_faulty] = analysis::bounds(at(100), &IDEAL);
    for (liar, bounds) in [("0", s_faulty), ("1", r0_faulty)] {
        let attack = broadcast(
            3,
            &on(at(100), &IDEAL),
            set(liar),
            JointStrategy::Ambush,
            true,
        );
        let (low, high) = simulate(&attack, 20_000).interval();
        let exact = bounds.exact.unwrap().value();
        assert!(low < exact && exact < high, "{liar}: {low} {exact} {high}");
    }
}

#[test]
fn an_ambush_wins_just_when_its_one_call_does() {
    // Two lucky guesses win a call, and nothing else goes wrong with these thresholds.
    let singlets = on(Thresholds::new(1200, 320, 2, 0).unwrap(), &IDEAL);
    for n in [5, 7] {
        let liars = Parties::new(0..(n - 1) / 2).unwrap();
        let attack = broadcast(n, &singlets, liars, JointStrategy::Ambush, false);
        let mut wins = 0;
        for transcript in (0..40).map(|index| run(&attack, index)) {
            let mut calls = transcript.calls();
            let gamble = calls.find(|call| matches!(call.play, Play::Gamble(_)));
            assert_eq!(transcript.is_failure(), gamble.unwrap().has_failed(liars));
            wins += u32::from(transcript.is_failure());
        }
        assert!((3..20).contains(&wins), "{wins} among {n}");
    }
}

#[test]
fn the_same_liars_win_without_the_singlets() {
    for n in 3..=9 {
        let liars = Parties::new(0..(n - 1) / 2).unwrap();
        let singlets = on(designed(n, "1e-4", &IDEAL).thresholds, &IDEAL);
        for strategy in [JointStrategy::SplitVote, JointStrategy::Ambush] {
            assert!(
                run(&broadcast(n, &None, liars, strategy, false), 0).is_failure(),
                "{n}"
            );
            assert!(!run(&broadcast(n, &singlets, liars, strategy, false), 0).is_failure());
        }
    }
}

#[test]
fn one_liar_too_many_wins_without_breaking_a_call() {
    for n in [5, 7] {
        let singlets = on(designed(n, "1e-4", &IDEAL).thresholds, &IDEAL);
        for liars in sets_of(n, n.div_ceil(2)) {
            let transcript = run(
                &broadcast(n, &singlets, liars, JointStrategy::Ambush, false),
                0,
            );
            assert!(transcript.is_failure(), "{liars} among {n}");
            assert!(!transcript.calls().any(|call| call.has_failed(liars)));
        }
    }
    let all_lie = broadcast(4, &None, set("0,1,2,3"), JointStrategy::Ambush, true);
    assert!(!run(&all_lie, 0).is_failure());
}

#[test]
fn every_call_is_a_run_of_the_four_phases_on_an_event_of_its_own() {
    let source = Distribution::white_noise(0.01).unwrap();
    let thresholds = Thresholds::new(30, 8, 2, 1).unwrap();
    let mut events = Vec::new();
    let mut kinds = std::collections::HashSet::new();
    let mut index = 0;
    for liars in ["0,3", "1,2", "0,1,4", "0,4"] {
        for &strategy in JointStrategy::ALL {
            index += 1;
            let broadcast = broadcast(5, &on(thresholds, &source), set(liars), strategy, true);
            for call in run(&broadcast, index).calls() {
                let opened = broadcast.open(7, index, call).unwrap().unwrap();
                let event = Event::draw(&source, 30, 7, opened.event).unwrap();
                let (faulty, bit) = (opened.departing, opened.data_bit);
                let setup = Setup::new(thresholds, &source, faulty, bit, opened.strategy).unwrap();
                let trace = setup.run(&event).unwrap().trace;
                assert_eq!([trace.checks[0].decision, trace.y1], call.outputs);
                assert_eq!(
                    trace.invocation.map(|message| message.bit),
                    call.play.sent()
                );
                events.push(opened.event);
                kinds.insert(std::mem::discriminant(&call.play));
            }
        }
    }
    assert!(events.is_sorted_by(|a, b| a < b));
    assert_eq!(kinds.len(), 9);
}

#[test]
fn two_liars_in_a_call_prove_any_bit_even_where_the_sender_alone_falls_short() {
    // S alone has T rows in only half of these Events.
    let thresholds = Thresholds::new(600, 200, 5, 0).unwrap();
    let liars = set("0,2");
    let attack = broadcast(
        5,
        &on(thresholds, &IDEAL),
        liars,
        JointStrategy::SplitVote,
        false,
    );
    let mut pooled = 0;
    for call in run(&attack, 0).calls() {
        if let Play::Pool { bit, is_for_r0 } = call.play {
            assert_eq!(call.outputs[usize::from(!is_for_r0)], Some(bit));
            pooled += 1;
        }
    }
    assert!(pooled >= 3);
}

#[test]
fn quantum_liars_beat_the_plain_bound_and_not_their_own() {
    let noise = NoiseModel::default()
        .with([(NoiseParameter::Phase, 0.174)])
        .unwrap();
    let device = Device::simulated(&Builtin::Chain.circuit(), &noise);
    let control = Control::default();
    let schedule = Schedule::new(3).unwrap();
    let singlets = Singlets::with_quantum_liars(at(280), &device, &control).unwrap();
    let attack = broadcast(3, &Some(singlets), set("0"), JointStrategy::Ambush, false);
    let (low, _) = simulate(&attack, 500).interval();
    let quantum = Goal::quantum("5%".parse().unwrap(), Bound::Upper, &device);
    assert!(low > 0.5);
    assert!(low < schedule.cost(&quantum, at(280)).failure.value());
}

#[test]
fn trials_are_the_runs_of_the_seed_on_any_number_of_threads() {
    let attack = broadcast(
        5,
        &on(at(40), &IDEAL),
        set("1,2"),
        JointStrategy::Ambush,
        true,
    );
    let failing: Vec<u64> = (0..200)
        .filter(|&index| run(&attack, index).is_failure())
        .collect();
    for threads in [1, 3] {
        let tally = on_threads(threads, || simulate(&attack, 200));
        assert_eq!((tally.trials, tally.failures), (200, failing.len() as u64));
    }
    let found = attack.find_failure(7, failing[2] + 1..200, &Control::default());
    assert_eq!(found, Ok(Some(failing[3])));
}

#[test]
fn bad_input_is_named() {
    assert_refused(Schedule::new(2), "n is 2, but it must be from 3 to 15");
    assert_refused(Schedule::new(16), "n is 16");
    assert_refused("0,x".parse::<Parties>(), "'x' is not a party");
    assert_refused("1,1".parse::<Parties>(), "party 1 is named twice");
    assert_refused("99".parse::<Parties>(), "there is no party 99");
    assert_refused(
        "sly".parse::<JointStrategy>(),
        "use one of silent, two-faced",
    );

    let five = Schedule::new(5).unwrap();
    let honest = Broadcast::new(five.clone(), None, false);
    assert_refused(
        honest.with_liars(set("0,5"), JointStrategy::Silent),
        "liar 5 is no party",
    );
    let least = |target, source: &Distribution, max_m| {
        five.least_cost(&goal(target, source), max_m, &Control::default())
    };
    assert_refused(least("5%", &IDEAL, 500), "no m up to 500");
    assert_refused(least("1e-300", &IDEAL, 500), "raise the target");
    let noise = Distribution::white_noise(0.6).unwrap();
    assert_refused(
        least("5%", &noise, 2000),
        "each of the 21 calls among 5 parties",
    );
}
