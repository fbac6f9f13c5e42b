//! What does the liar learn by turning its qubits?

use qbyz::protocol::Faulty;
use qbyz::{Distribution, Outcome};

/// How often a guess is right, by what the liar read in that row. For S it is among the rows in
/// which the receivers differ, since only those gain it or cost it anything.
#[derive(Debug, Clone, Copy)]
pub struct Guesses {
    /// The two readings on which it has to guess.
    pub readings: [&'static str; 2],
    pub unturned: [f64; 2],
    pub turned: [f64; 2],
}

impl Guesses {
    /// `None` unless the faulty party is one that guesses.
    pub fn new(
        faulty: Faulty,
        data_bit: bool,
        unturned: &Distribution,
        turned: &Distribution,
    ) -> Option<Self> {
        let readings = match faulty {
            Faulty::S => ["01", "10"],
            Faulty::R0 => ["0", "1"],
            Faulty::None | Faulty::R1 => return None,
        };
        let chances = |source| [false, true].map(|first| chance(source, faulty, data_bit, first));
        Some(Self {
            readings,
            unturned: chances(unturned),
            turned: chances(turned),
        })
    }
}

/// The chance of a right guess, where the liar's first or only qubit read `first`.
fn chance(source: &Distribution, faulty: Faulty, data_bit: bool, first: bool) -> f64 {
    let is_guess = |row: &Outcome| match faulty {
        Faulty::S => row.s() == [first, !first] && row.r0() != row.r1(),
        _ => row.s() != [data_bit; 2] && row.r0() == first,
    };
    // Both liars want R1 to have read the data bit.
    let is_right = |row: &Outcome| row.r1() == data_bit;
    let chance_of = |row: Outcome| source.probabilities()[row.index()];
    let guesses = || Outcome::all().filter(is_guess);
    let all: f64 = guesses().map(chance_of).sum();
    let right: f64 = guesses().filter(is_right).map(chance_of).sum();
    if all > 0.0 { right / all } else { 0.0 }
}
