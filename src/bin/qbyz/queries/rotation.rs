//! What does a quantum adversary gain by measuring in another basis?

use qbyz::protocol::Faulty;
use qbyz::{Distribution, Outcome};

use crate::scenario::Scenario;

/// The probability that a guess is right, for each outcome of the faulty party. For S it is
/// conditional on the receivers' bits differing, because other rows do not affect its success.
#[derive(Debug, Clone, Copy)]
pub struct GuessProbabilities {
    /// The two outcomes after which the faulty party has to guess.
    pub readings: [&'static str; 2],
    pub unrotated: [f64; 2],
    pub rotated: [f64; 2],
}

impl GuessProbabilities {
    /// Returns `None` unless S or R0 is faulty.
    pub fn new(
        scenario: &Scenario,
        unrotated: &Distribution,
        rotated: &Distribution,
    ) -> Option<Self> {
        let (faulty, data_bit) = (scenario.faulty, scenario.data_bit);
        let readings = match faulty {
            Faulty::S => ["01", "10"],
            Faulty::R0 => ["0", "1"],
            Faulty::None | Faulty::R1 => return None,
        };
        let chances = |source| [false, true].map(|first| chance(source, faulty, data_bit, first));
        Some(Self {
            readings,
            unrotated: chances(unrotated),
            rotated: chances(rotated),
        })
    }
}

/// The probability of a right guess, given that the faulty party's first qubit gave `first`.
fn chance(source: &Distribution, faulty: Faulty, data_bit: bool, first: bool) -> f64 {
    let is_guess = |row: &Outcome| match faulty {
        Faulty::S => row.s() == [first, !first] && row.r0() != row.r1(),
        _ => row.s() != [data_bit; 2] && row.r0() == first,
    };
    // Both a faulty S and a faulty R0 need R1 to have measured the data bit.
    let is_right = |row: &Outcome| row.r1() == data_bit;
    let chance_of = |row: Outcome| source.probabilities()[row.index()];
    let guesses = || Outcome::all().filter(is_guess);
    let all: f64 = guesses().map(chance_of).sum();
    let right: f64 = guesses().filter(is_right).map(chance_of).sum();
    if all > 0.0 { right / all } else { 0.0 }
}
