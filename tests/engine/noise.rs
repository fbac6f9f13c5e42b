use proptest::prelude::{any, prop_assert, proptest};
use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{self, Bound, Target, bounds};
use qbyz::protocol::{Faulty, Parameters, Thresholds};
use qbyz::{Control, Distribution, Error, formats};

use crate::adversary::brute_force;
use crate::simulation::{assert_agrees, simulate};
use crate::{
    assert_near, assert_refused, assert_relative, data, json, outside, reference_thresholds, seeded,
};

fn white(leak: f64) -> Distribution {
    Distribution::white_noise(leak).unwrap()
}

#[test]
fn the_no_faulty_value_matches_the_reference() {
    for row in json(&data("values.json"))["white_noise"]
        .as_array()
        .unwrap()
    {
        let [no_faulty, ..] = bounds(
            reference_thresholds(row),
            &white(row["leak"].as_str().unwrap().parse().unwrap()),
        );
        assert_relative(
            no_faulty.exact.unwrap().value(),
            row["no_faulty"].as_f64().unwrap(),
            1e-9,
        );
    }
}

#[test]
fn the_pessimistic_model_gives_the_papers_figures() {
    let limits = |leak| {
        analysis::pessimistic_limits(
            Parameters::default(),
            leak,
            (Target::default(), Bound::Upper),
            100_000,
            &Control::default(),
        )
        .unwrap()
    };
    let (m, failure) = limits(1e-4).best.unwrap();
    assert_eq!((m, format!("{failure:.3}")), (423, "0.0550".into()));
    assert_near(analysis::leak_for_extra_failure(0.01, 300), 3.35e-5, 5e-8);

    let (most, _) = limits(0.0).tolerable.unwrap();
    assert!(
        limits(most * 0.999).best.unwrap().1.value() < 0.05
            && limits(most * 1.001).best.unwrap().1.value() > 0.05
    );
}

#[test]
fn the_protocols_own_limits_are_consistent() {
    let limits = |leak| {
        analysis::protocol_limits(
            Parameters::default(),
            &white(leak),
            Target::default(),
            1000,
            &Control::default(),
        )
        .unwrap()
    };
    let (most, _) = limits(0.0).tolerable.unwrap();
    assert!(
        limits(most).best.unwrap().1.value() < 0.05
            && limits(most * 1.01).best.unwrap().1.value() > 0.05
    );
}

#[test]
fn a_tolerant_check_may_need_noise_to_stop_r0() {
    let tolerant = crate::parameters("0.282", "0.85")
        .with_tolerance(23)
        .unwrap();
    let worst = |leak| {
        bounds(tolerant.at(732).unwrap(), &white(leak))
            .map(|each| each.upper.value())
            .into_iter()
            .fold(0.0, f64::max)
    };
    assert!(worst(0.1) < 0.05 && worst(0.0) > 0.05);
    let limits = analysis::protocol_limits(
        tolerant,
        &white(0.1),
        Target::default(),
        800,
        &Control::default(),
    )
    .unwrap();
    assert!(limits.tolerable.unwrap().0 >= 0.1);
}

/// Designs for a source, and checks the design's bounds against simulated attacks.
fn assert_design_holds(source: &Distribution, at_most: u32) {
    let design = analysis::design(source, Target::default(), 100_000, &Control::default()).unwrap();
    assert!(design.thresholds.m() <= at_most, "{design:?}");
    assert_eq!(
        bounds(design.thresholds, source).map(|each| each.upper),
        design.upper
    );
    for (faulty, upper) in Faulty::ANALYSED.into_iter().zip(design.upper) {
        assert!(upper.value() < 0.05);
        let attack = |bit| {
            simulate(
                &Setup::new(design.thresholds, source, faulty, bit, Strategy::Optimal).unwrap(),
                40_000,
            )
            .interval()
        };
        let (zero, one) = (attack(false), attack(true));
        assert!(
            zero.0.max(one.0) <= upper.value(),
            "{faulty}: {zero:?} and {one:?} against {upper}"
        );
        assert!(
            zero.1.max(one.1) > upper.value() / 5.0,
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
fn designs_for_the_papers_devices_withstand_the_best_attacks() {
    let device = |name: &str| {
        let text = formats::read_text(&outside("hardware").join(name)).unwrap();
        formats::read_counts(&text, None)
            .unwrap()
            .measurements
            .source()
            .unwrap()
    };
    assert_design_holds(&device("ionq.txt"), 2250);
    assert_design_holds(&device("ibmq_manila_3.txt"), 7500);
    assert_refused(
        analysis::design(
            &device("ibm_lagos_5.txt"),
            Target::default(),
            100_000,
            &Control::default(),
        ),
        "prevents it",
    );
}

#[test]
fn a_hopeless_source_names_the_obstacle() {
    let refusal = analysis::design(
        &white(0.625),
        Target::default(),
        20_000,
        &Control::default(),
    );
    assert!(matches!(refusal, Err(Error::Unreachable(_))));
    assert_refused(refusal, "a faulty S prevents it");
}

#[test]
fn simulation_under_noise_agrees_with_the_exact_value() {
    let (thresholds, source) = (Parameters::default().at(280).unwrap(), white(1e-3));
    let setup = Setup::new(thresholds, &source, Faulty::None, true, Strategy::Honest).unwrap();
    assert_agrees(
        simulate(&setup, 100_000).failures,
        100_000,
        bounds(thresholds, &source)[0].upper.value(),
    );
}

/// The singlet with noise of random shape and strength, on a few outcomes or on all.
fn random_source(weights: [f64; 16], strength: f64, support: u16) -> Distribution {
    let ideal = Distribution::IDEAL.probabilities();
    Distribution::new(std::array::from_fn(|i| {
        (ideal[i] + strength * weights[i]) * f64::from(support >> i & 1 | u16::from(i == 3))
    }))
    .unwrap()
}

fn assert_bounded(thresholds: Thresholds, source: &Distribution, columns: &[usize]) {
    let ours = bounds(thresholds, source);
    for &column in columns {
        let worst = [false, true]
            .map(|bit| brute_force(thresholds, source, Faulty::ANALYSED[column], bit))
            .into_iter()
            .fold(0.0, f64::max);
        let (lower, upper) = (ours[column].lower.value(), ours[column].upper.value());
        assert!(
            lower - 1e-12 <= worst && worst <= upper + 1e-12,
            "{column}: {lower} ≤ {worst} ≤ {upper} at {thresholds:?} on {source:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn brute_force_never_exceeds_the_upper_bounds(
        weights in proptest::array::uniform16(0.0..1.0f64), digits in -2.5..0.0f64, holes in any::<(u16, u16)>(), t in 1u32..=2, e in 0u32..=2,
    ) {
        let source = random_source(weights, 10f64.powf(digits), holes.0 | holes.1);
        assert_bounded(Thresholds::new(4, t, 1, e).unwrap(), &source, &[0, 1, 2]);
        assert_bounded(Thresholds::new(4, t, 1, 1).unwrap(), &source, &[0, 2]);
    }

    #[test]
    fn no_named_attack_exceeds_the_upper_bounds(
        weights in proptest::array::uniform16(0.0..1.0f64), digits in -3.5..-1.5f64, m in 100u32..500, e in 0u32..6, spare in 1u32..7,
    ) {
        let source = random_source(weights, 10f64.powf(digits), u16::MAX);
        let thresholds = Thresholds::new(m, m * 28 / 100, e + spare, e).unwrap();
        for (faulty, bound) in Faulty::ANALYSED.into_iter().zip(bounds(thresholds, &source)) {
            for strategy in Strategy::named().filter(|strategy| *strategy != Strategy::Paper) {
                let estimate = simulate(&Setup::new(thresholds, &source, faulty, m % 2 == 0, strategy).unwrap(), 4000);
                prop_assert!(estimate.value() <= bound.upper.value() + 4.0 * (bound.upper.value() / 4000.0).sqrt());
            }
        }
    }
}

#[test]
fn brute_force_stays_under_the_bound_for_r0_when_q_is_two() {
    let source = random_source(
        std::array::from_fn(|i| (i % 5) as f64),
        0.02,
        0b0001_1110_0110_1110,
    );
    assert_bounded(Thresholds::new(7, 3, 2, 1).unwrap(), &source, &[0, 2]);
}
