//! The coverage of designs with a margin, from counts that are drawn from known sources.
//!
//! `cargo test --test engine coverage -- --ignored --nocapture` prints the figures of
//! `docs/trust.md`.

use qbyz::analysis::{Bound, Confidence, Goal, Target};
use qbyz::quantum::{Builtin, Device, Measurements, NoiseModel, NoiseParameter};
use qbyz::{Control, Distribution, Error};
use rayon::prelude::*;

const MAX_M: u32 = 100_000;

/// The number of draws behind each row of the manual's table.
const DRAWS: u64 = 200;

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

    /// Asserts that at least 80 % of the draws gave a design, and that at most 5 % of those designs
    /// missed the target.
    fn assert_is_at_least_95_percent(&self) {
        let designs = self.held + self.missed;
        assert!(designs >= 4 * self.no_design, "{self:?}");
        assert!(20 * self.missed <= designs, "{self:?}");
    }

    /// Asserts that over 20 % of the designs missed, which shows that the source needs a margin.
    fn assert_is_poor(&self) {
        assert!(4 * self.missed > self.held, "{self:?}");
    }
}

fn noise(noise_values: &[(NoiseParameter, f64)]) -> NoiseModel {
    NoiseModel::default()
        .with(noise_values.iter().copied())
        .unwrap()
}

fn measure(noise: &NoiseModel, shots: u64, seed: u64) -> Measurements {
    Measurements::simulate(&Builtin::Chain.circuit(), noise, shots, seed).unwrap()
}

fn assert_covers_the_plain_adversary(
    noise: &NoiseModel,
    shots: u64,
    draws: u64,
    draws_without: u64,
) {
    let target = Target::default();
    let source = Builtin::Chain.circuit().simulate(noise).distribution;
    let truth = Goal::new(target, Bound::Upper, &source);
    let counts = |seed| measure(noise, shots, seed).source().unwrap();
    let with = Coverage::of(&truth, draws, |seed| {
        Goal::with_margin(target, &counts(seed), shots, Confidence::default()).unwrap()
    });
    let without = Coverage::of(&truth, draws_without, |seed| {
        Goal::new(target, Bound::Upper, &counts(seed))
    });
    println!(
        "leak {:.4}, {shots} shots: {with:?}, without {without:?}",
        source.leak()
    );
    with.assert_is_at_least_95_percent();
    without.assert_is_poor();
}

/// A margin that covered only 85 % of the draws would pass this test under 2 % of the time.
#[test]
fn a_margin_holds_on_the_true_source_in_60_draws() {
    assert_covers_the_plain_adversary(&noise(&[(NoiseParameter::TwoQubit, 0.002)]), 4000, 60, 10);
}

#[test]
#[ignore = "slow: 1,200 designs"]
fn coverage_against_the_plain_adversary() {
    let few_leaks = noise(&[(NoiseParameter::TwoQubit, 0.001)]);
    let gate_error = noise(&[(NoiseParameter::TwoQubit, 0.01)]);
    let asymmetric = noise(&[
        (NoiseParameter::TwoQubit, 0.005),
        (NoiseParameter::ReadOneAsZero, 0.02),
    ]);
    assert_covers_the_plain_adversary(&few_leaks, 1000, DRAWS, DRAWS);
    assert_covers_the_plain_adversary(&gate_error, 8000, DRAWS, DRAWS);
    assert_covers_the_plain_adversary(&asymmetric, 20_000, DRAWS, DRAWS);
}

#[test]
#[ignore = "slow: 400 state estimates and designs"]
fn coverage_against_the_quantum_adversary() {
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
    let with = Coverage::of(&truth, DRAWS, |seed| {
        let confidence = Confidence::default();
        Goal::quantum_with_margin(target, &estimate(seed), shots, confidence, &control).unwrap()
    });
    let without = Coverage::of(&truth, DRAWS, |seed| {
        Goal::quantum(target, Bound::Upper, &estimate(seed))
    });
    let leak = device.distribution().leak();
    println!("phase error, leak {leak:.4}, {shots} shots: {with:?}, without {without:?}");
    with.assert_is_at_least_95_percent();
    without.assert_is_poor();
}

#[test]
fn the_margin_shrinks_as_the_shots_grow() {
    let source = Distribution::white_noise(0.02).unwrap();
    let m_with = |shots: u64| {
        let goal = Goal::with_margin(Target::default(), &source, shots, Confidence::default());
        let design = goal.unwrap().design(MAX_M, &Control::default());
        design.map(|design| design.thresholds.m())
    };
    let known = qbyz::analysis::design(&source, Target::default(), MAX_M, &Control::default());
    let m_if_known = known.unwrap().thresholds.m();
    let [few, many, endless] = [2000, 200_000, 1 << 60].map(|shots| m_with(shots).unwrap());

    assert!(matches!(m_with(20), Err(Error::Unreachable(_))));
    assert!(
        few > many && many > m_if_known,
        "{few}, {many}, {m_if_known}"
    );
    assert_eq!(endless, m_if_known);
}
