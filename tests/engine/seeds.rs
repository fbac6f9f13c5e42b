//! What a seed means. Stored sessions hold such tallies, so none of them may ever change.

use qbyz::adversary::{Setup, Strategy};
use qbyz::analysis::{self, Budget};
use qbyz::protocol::{Faulty, Parameters};
use qbyz::{Control, Distribution};

const ATTACKS: [(Faulty, Strategy); 5] = [
    (Faulty::None, Strategy::Honest),
    (Faulty::S, Strategy::Paper),
    (Faulty::S, Strategy::Optimal),
    (Faulty::R0, Strategy::Paper),
    (Faulty::R0, Strategy::Optimal),
];

/// The failures of each of [`ATTACKS`] in 20,000 trials at m = 280, with seed 7.
fn failures(source: &Distribution, tolerance: u32, data_bit: bool) -> [u64; 5] {
    let parameters = Parameters::default().with_tolerance(tolerance).unwrap();
    let thresholds = parameters.at(280).unwrap();
    let budget = Budget::trials(20_000).unwrap();
    ATTACKS.map(|(faulty, strategy)| {
        let setup = Setup::new(thresholds, source, faulty, data_bit, strategy).unwrap();
        let tally = analysis::simulate(&setup, budget, 7, &Control::default()).unwrap();
        tally.failures
    })
}

#[test]
fn tallies_on_ideal_states_never_change() {
    for bit in [false, true] {
        assert_eq!(
            failures(&Distribution::IDEAL, 0, bit),
            [310, 934, 570, 981, 981]
        );
    }
}

#[test]
fn tallies_on_white_noise_never_change() {
    let source = Distribution::white_noise(0.01).unwrap();
    for bit in [false, true] {
        assert_eq!(failures(&source, 2, bit), [1003, 1955, 3202, 1111, 1111]);
    }
}

#[test]
fn tallies_on_lopsided_counts_never_change() {
    let counts = [
        1, 4, 2, 3300, 6, 950, 700, 3, 9, 820, 870, 1, 3310, 2, 12, 10,
    ];
    let source = Distribution::new(counts.map(f64::from)).unwrap();
    assert_eq!(failures(&source, 2, false), [400, 1004, 4527, 639, 639]);
    assert_eq!(failures(&source, 2, true), [807, 1850, 5271, 1597, 1597]);
}
