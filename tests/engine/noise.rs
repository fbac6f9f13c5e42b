//! Limits and designs under noise, held to reference values, brute force and simulated attacks.

use proptest::array::uniform16;
use proptest::prelude::{any, prop_assert, proptest};
use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{self, Bound, Design, NoiseLimits, Target, bounds};
use qbyz::protocol::{Faulty, Parameters, Thresholds};
use qbyz::{Control, Distribution, Error, Result, formats};

use crate::brute_force::brute_force;
use crate::simulation::{assert_agrees, simulate};
use crate::sweep::{Sweep, sweep};
use crate::{
    assert_near, assert_refused, assert_relative, bounds_of, outside, parameters, reference_rows,
    reference_thresholds, seeded,
};

/// The default target, which every test here uses.
const TARGET: f64 = 0.05;

fn white(leak: f64) -> Distribution {
    Distribution::white_noise(leak).unwrap()
}

fn least_failure(limits: NoiseLimits) -> f64 {
    let (_, failure) = limits.best.unwrap();
    failure.value()
}

fn tolerable_leak(limits: NoiseLimits) -> f64 {
    let (leak, _) = limits.tolerable.unwrap();
    leak
}

#[test]
fn the_no_faulty_value_matches_the_reference() {
    for row in reference_rows("white_noise") {
        let leak = row["leak"].as_str().unwrap().parse().unwrap();
        let [no_faulty, ..] = bounds(reference_thresholds(&row), &white(leak));
        let reference = row["no_faulty"].as_f64().unwrap();
        assert_relative(no_faulty.exact.unwrap().value(), reference, 1e-9);
    }
}

fn pessimistic_limits(leak: f64) -> NoiseLimits {
    let goal = (Target::default(), Bound::Upper);
    let control = Control::default();
    analysis::pessimistic_limits(Parameters::default(), leak, goal, 100_000, &control).unwrap()
}

#[test]
fn the_pessimistic_model_gives_the_papers_figures() {
    let (m, failure) = pessimistic_limits(1e-4).best.unwrap();
    assert_eq!(m, 423);
    assert_eq!(format!("{failure:.3}"), "0.0550");
    assert_near(analysis::leak_for_extra_failure(0.01, 300), 3.35e-5, 5e-8);

    let most = tolerable_leak(pessimistic_limits(0.0));
    assert!(least_failure(pessimistic_limits(most * 0.999)) < TARGET);
    assert!(least_failure(pessimistic_limits(most * 1.001)) > TARGET);
}

fn protocol_limits(parameters: Parameters, leak: f64, max_m: u32) -> NoiseLimits {
    let control = Control::default();
    analysis::protocol_limits(parameters, &white(leak), Target::default(), max_m, &control).unwrap()
}

#[test]
fn the_protocols_own_limits_are_consistent() {
    let limits = |leak| protocol_limits(Parameters::default(), leak, 1000);
    let most = tolerable_leak(limits(0.0));
    assert!(least_failure(limits(most)) < TARGET);
    assert!(least_failure(limits(most * 1.01)) > TARGET);
}

#[test]
fn a_tolerant_check_may_need_noise_to_stop_r0() {
    let tolerant = parameters("0.282", "0.85").with_tolerance(23).unwrap();
    let worst_bound = |leak| {
        let all = bounds(tolerant.at(732).unwrap(), &white(leak));
        let uppers = all.iter().map(|each| each.upper.value());
        uppers.fold(0.0, f64::max)
    };
    assert!(worst_bound(0.1) < TARGET);
    assert!(worst_bound(0.0) > TARGET);
    assert!(tolerable_leak(protocol_limits(tolerant, 0.1, 800)) >= 0.1);
}

fn design(source: &Distribution, max_m: u32) -> Result<Design> {
    analysis::design(source, Target::default(), max_m, &Control::default())
}

/// Designs for a source, and checks the design's bounds against simulated attacks.
fn assert_design_holds(source: &Distribution, most_states: u32) {
    let design = design(source, 100_000).unwrap();
    let thresholds = design.thresholds;
    assert!(thresholds.m() <= most_states, "{design:?}");
    assert_eq!(
        bounds(thresholds, source).map(|each| each.upper),
        design.upper
    );

    for (faulty, upper) in Faulty::ANALYSED.into_iter().zip(design.upper) {
        assert!(upper.value() < TARGET);
        let mut bound_is_approached = false;
        for bit in [false, true] {
            let attack = Setup::new(thresholds, source, faulty, bit, Strategy::Optimal).unwrap();
            let (low, high) = simulate(&attack, 40_000).interval();
            assert!(low <= upper.value(), "{faulty}: {low} against {upper}");
            bound_is_approached |= high > upper.value() / 5.0;
        }
        assert!(
            bound_is_approached,
            "{faulty}: the bound is loose, or the attack weak"
        );
    }
}

#[test]
fn a_design_for_white_noise_withstands_the_best_attacks() {
    assert_design_holds(&white(0.01), 525);
}

#[test]
#[ignore = "needs the paper's measurements, which are not ours to ship"]
fn external_designs_for_the_papers_devices_withstand_the_best_attacks() {
    let device = |name: &str| {
        let text = formats::read_text(&outside("hardware").join(name)).unwrap();
        let counts = formats::read_counts(&text, None).unwrap();
        counts.measurements.source().unwrap()
    };
    assert_design_holds(&device("ionq.txt"), 2250);
    assert_design_holds(&device("ibmq_manila_3.txt"), 7500);
    assert_refused(design(&device("ibm_lagos_5.txt"), 100_000), "prevents it");
}

#[test]
fn a_hopeless_source_names_the_obstacle() {
    let refusal = design(&white(0.625), 20_000);
    assert!(matches!(refusal, Err(Error::Unreachable(_))));
    assert_refused(refusal, "a faulty S prevents it");
}

#[test]
fn simulation_under_noise_agrees_with_the_exact_value() {
    let thresholds = Parameters::default().at(280).unwrap();
    let source = white(1e-3);
    let setup = Setup::new(thresholds, &source, Faulty::None, true, Strategy::Honest).unwrap();
    let [no_faulty, ..] = bounds(thresholds, &source);
    let failures = simulate(&setup, 100_000).failures;
    assert_agrees(failures, 100_000, no_faulty.upper.value());
}

/// The singlet with noise of this shape and strength. Only 0011, and the outcomes whose bit is set
/// in `support`, can occur.
fn noisy_singlet(shape: [f64; 16], strength: f64, support: u16) -> Distribution {
    let mut weights = Distribution::IDEAL.probabilities();
    for (outcome, weight) in weights.iter_mut().enumerate() {
        if outcome == 0b0011 || (support >> outcome) & 1 == 1 {
            *weight += strength * shape[outcome];
        } else {
            *weight = 0.0;
        }
    }
    Distribution::new(weights).unwrap()
}

fn assert_brute_force_is_bounded(faulty: Faulty, thresholds: Thresholds, source: &Distribution) {
    let with_bit = |bit| brute_force(thresholds, source, faulty, bit);
    let worst = with_bit(false).max(with_bit(true));
    let bounds = bounds_of(faulty, thresholds, source);
    let lower = bounds.lower.value();
    let upper = bounds.upper.value();
    assert!(
        lower - 1e-12 <= worst && worst <= upper + 1e-12,
        "{faulty}: {lower} ≤ {worst} ≤ {upper} at {thresholds:?} on {source:?}"
    );
}

sweep!(brute_force_never_exceeds_the_upper_bounds);
fn brute_force_never_exceeds_the_upper_bounds(sweep: Sweep) {
    let config = seeded(sweep.pick(1, 10));
    proptest!(config, |(
        shape in uniform16(0.0..1.0f64),
        log10_strength in -2.5..0.0f64,
        (some_outcomes, more_outcomes) in any::<(u16, u16)>(),
        t in 1u32..=2,
        e in 0u32..=2,
    )| {
        let support = some_outcomes | more_outcomes;
        let source = noisy_singlet(shape, 10f64.powf(log10_strength), support);
        for faulty in Faulty::ANALYSED {
            assert_brute_force_is_bounded(faulty, Thresholds::new(4, t, 1, e).unwrap(), &source);
        }
        for faulty in [Faulty::None, Faulty::R0] {
            assert_brute_force_is_bounded(faulty, Thresholds::new(4, t, 1, 1).unwrap(), &source);
        }
    });
}

sweep!(no_named_attack_exceeds_the_upper_bounds);
fn no_named_attack_exceeds_the_upper_bounds(sweep: Sweep) {
    let config = seeded(sweep.pick(1, 10));
    proptest!(config, |(
        shape in uniform16(0.0..1.0f64),
        log10_strength in -3.5..-1.5f64,
        m in 100u32..500,
        e in 0u32..6,
        q_above_e in 1u32..7,
    )| {
        const TRIALS: u64 = 4000;
        let source = noisy_singlet(shape, 10f64.powf(log10_strength), u16::MAX);
        let thresholds = Thresholds::new(m, m * 28 / 100, e + q_above_e, e).unwrap();
        let data_bit = m % 2 == 0;
        for (faulty, bound) in Faulty::ANALYSED.into_iter().zip(bounds(thresholds, &source)) {
            let upper = bound.upper.value();
            let deviation = (upper / TRIALS as f64).sqrt();
            // The paper's strategy counts Events outside its domain as wins, so it is no attack.
            for strategy in Strategy::named().filter(|strategy| *strategy != Strategy::Paper) {
                let setup = Setup::new(thresholds, &source, faulty, data_bit, strategy).unwrap();
                prop_assert!(simulate(&setup, TRIALS).value() <= upper + 4.0 * deviation);
            }
        }
    });
}

#[test]
#[ignore = "slow: it tries every message on every Event of 7 rows"]
fn brute_force_stays_under_the_bound_for_r0_when_q_is_two() {
    let shape = std::array::from_fn(|outcome| (outcome % 5) as f64);
    let source = noisy_singlet(shape, 0.02, 0b0001_1110_0110_1110);
    for faulty in [Faulty::None, Faulty::R0] {
        assert_brute_force_is_bounded(faulty, Thresholds::new(7, 3, 2, 1).unwrap(), &source);
    }
}
