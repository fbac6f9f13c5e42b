//! The coverage of designs with a margin, from counts that are drawn from known sources.
//!
//! `QBYZ_COVERAGE_DRAWS=200 cargo test --test engine coverage -- --nocapture` gives the
//! figures of `docs/trust.md`.

use qbyz::analysis::{Bound, Confidence, Goal, Target};
use qbyz::quantum::{Builtin, Device, Measurements, NoiseModel, NoiseParameter};
use qbyz::{Control, Distribution};
use rayon::prelude::*;

const MAX_M: u32 = 100_000;

fn draws(usual: u64) -> u64 {
    std::env::var("QBYZ_COVERAGE_DRAWS").map_or(usual, |draws| draws.parse().unwrap())
}

/// How the designs that were made from the draws fared on the true source.
#[derive(Debug, Default)]
struct Coverage {
    held: u64,
    missed: u64,
    no_design: u64,
}

impl Coverage {
    fn of(truth: &Goal, draws: u64, goal_of_draw: impl Fn(u64) -> Goal + Sync) -> Self {
        let designs: Vec<_> = (0..draws)
            .into_par_iter()
            .map(|seed| goal_of_draw(seed).design(MAX_M, &Control::default()))
            .collect();
        let mut coverage = Self::default();
        for design in designs {
            match design.map(|design| truth.worst_failure(design.thresholds)) {
                Ok(failure) if failure < Target::default().probability() => coverage.held += 1,
                Ok(_) => coverage.missed += 1,
                Err(_) => coverage.no_design += 1,
            }
        }
        coverage
    }

    /// Asserts that most draws gave a design, and that the misses fit a rate of 5 %.
    fn assert_fits_95_percent(&self) {
        let draws = (self.held + self.missed + self.no_design) as f64;
        let allowed = 0.05 * draws + 2.0 * (0.05 * 0.95 * draws).sqrt();
        assert!(self.missed as f64 <= allowed, "{self:?}");
        assert!(self.held as f64 > draws / 2.0, "{self:?}");
    }
}

fn noise(knobs: &[(NoiseParameter, f64)]) -> NoiseModel {
    NoiseModel::default().with(knobs.iter().copied()).unwrap()
}

fn measure(noise: &NoiseModel, shots: u64, seed: u64) -> Measurements {
    Measurements::simulate(&Builtin::Chain.circuit(), noise, shots, seed).unwrap()
}

#[test]
fn coverage_against_a_plain_liar() {
    let target = Target::default();
    let lopsided = [
        (NoiseParameter::TwoQubit, 0.005),
        (NoiseParameter::ReadOneAsZero, 0.02),
    ];
    let mut missed_without = 0;
    for (name, noise, shots) in [
        (
            "few leaks",
            noise(&[(NoiseParameter::TwoQubit, 0.001)]),
            1000,
        ),
        (
            "gate error",
            noise(&[(NoiseParameter::TwoQubit, 0.01)]),
            8000,
        ),
        ("lopsided", noise(&lopsided), 20_000),
    ] {
        let source = Builtin::Chain.circuit().simulate(&noise).distribution;
        let truth = Goal::new(target, Bound::Upper, &source);
        let counts = |seed| measure(&noise, shots, seed).source().unwrap();
        let with = Coverage::of(&truth, draws(8), |seed| {
            Goal::with_margin(target, &counts(seed), shots, Confidence::default()).unwrap()
        });
        let without = Coverage::of(&truth, draws(4), |seed| {
            Goal::new(target, Bound::Upper, &counts(seed))
        });
        println!(
            "{name}, leak {:.4}, {shots} shots: {with:?}, without {without:?}",
            source.leak()
        );
        with.assert_fits_95_percent();
        missed_without += without.missed;
    }
    assert!(missed_without >= 3);
}

#[test]
fn coverage_against_a_quantum_liar() {
    let target = Target::default();
    let control = Control::default();
    let noise = noise(&[
        (NoiseParameter::TwoQubit, 0.005),
        (NoiseParameter::Phase, 0.05),
        (NoiseParameter::ReadOneAsZero, 0.005),
    ]);
    let shots = 20_000;
    let device = Device::simulated(&Builtin::Chain.circuit(), &noise);
    let truth = Goal::quantum(target, Bound::Upper, &device);
    let estimate = |seed| Device::estimated(&measure(&noise, shots, seed), &control).unwrap();
    let with = Coverage::of(&truth, draws(6), |seed| {
        let confidence = Confidence::default();
        Goal::quantum_with_margin(target, &estimate(seed), shots, confidence, &control).unwrap()
    });
    let without = Coverage::of(&truth, draws(4), |seed| {
        Goal::quantum(target, Bound::Upper, &estimate(seed))
    });
    let leak = device.distribution().leak();
    println!("phase error, leak {leak:.4}, {shots} shots: {with:?}, without {without:?}");
    with.assert_fits_95_percent();
}

#[test]
fn the_margin_shrinks_as_the_shots_grow() {
    let source = Distribution::white_noise(0.02).unwrap();
    let m_with = |shots: u64| {
        let goal = Goal::with_margin(Target::default(), &source, shots, Confidence::default());
        let design = goal.unwrap().design(MAX_M, &Control::default());
        design.ok().map(|design| design.thresholds.m())
    };
    let known = qbyz::analysis::design(&source, Target::default(), MAX_M, &Control::default());
    assert_eq!(m_with(20), None);
    assert!(m_with(2000) > m_with(200_000));
    assert_eq!(m_with(1 << 60), Some(known.unwrap().thresholds.m()));
}
