//! The four qubits of a file that are the singlet's, and how a file numbers its qubits.

use std::fmt;
use std::str::FromStr;

use crate::error::{invalid, quoted, serde_as_text};
use crate::{Error, Result};

/// The numbers that a file has for qubits 0 to 3: the sender's two, then R0's and R1's.
///
/// It is written like `4,5,6,7`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Qubits([u32; 4]);

impl Qubits {
    /// The numbers, for qubit 0 first.
    pub fn numbers(self) -> [u32; 4] {
        self.0
    }

    /// `None` unless there are four different numbers.
    pub(super) fn of(numbers: &[u32]) -> Option<Self> {
        let four: [u32; 4] = numbers.try_into().ok()?;
        are_distinct(&four).then_some(Self(four))
    }

    /// The same qubits from the lowest number to the highest.
    pub(super) fn sorted(mut self) -> Self {
        self.0.sort_unstable();
        self
    }
}

impl fmt::Display for Qubits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b, c, d] = self.0;
        write!(f, "{a},{b},{c},{d}")
    }
}

impl FromStr for Qubits {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers: Option<Vec<u32>> = text
            .split(',')
            .map(|number| number.trim().parse().ok())
            .collect();
        numbers.as_deref().and_then(Self::of).ok_or_else(|| {
            invalid!(
                "{} is not four different qubits; write them like 4,5,6,7",
                quoted(text)
            )
        })
    }
}

serde_as_text!(Qubits);

/// The qubit numbers in names with a common prefix, such as `q[2]`, `q[0]` and `q[1]`. Names with
/// different prefixes must be numbered from 0 without gaps, like `a0`, `b1` and `c2`.
pub(super) fn numbers_in(names: &[&str]) -> Option<Vec<u32>> {
    if let Some(numbers) = qubits_of_parties(names) {
        return Some(numbers);
    }
    let parts: Option<Vec<_>> = names.iter().map(|name| stem_and_number(name)).collect();
    let (stems, numbers): (Vec<&str>, Vec<u32>) = parts?.into_iter().unzip();
    let share_a_stem = stems.iter().all(|stem| *stem == stems[0]);
    let count_from_zero = numbers
        .iter()
        .all(|&number| (number as usize) < names.len());
    (are_distinct(&numbers) && (share_a_stem || count_from_zero)).then_some(numbers)
}

/// Whether four consecutive names have qubit numbers.
pub(super) fn numbers_four_qubits(names: &[&str]) -> bool {
    names.windows(4).any(|four| numbers_in(four).is_some())
}

/// The qubits of `S0`, `S1`, `R0` and `R1` in the paper. The sender's may also be `S1` and `S2`.
fn qubits_of_parties(names: &[&str]) -> Option<Vec<u32>> {
    let parties = [["S0", "S1", "R0", "R1"], ["S1", "S2", "R0", "R1"]];
    parties.iter().find_map(|parties| {
        let qubit = |name: &&str| {
            parties
                .iter()
                .position(|party| party.eq_ignore_ascii_case(name))
        };
        let qubits: Option<Vec<u32>> = names.iter().map(|name| Some(qubit(name)? as u32)).collect();
        qubits.filter(|qubits| Qubits::of(qubits).is_some())
    })
}

/// Splits a name into the text before its last number, and that number.
pub(super) fn stem_and_number(name: &str) -> Option<(&str, u32)> {
    let to_number = name.trim_end_matches(|c: char| !c.is_ascii_digit());
    let stem = to_number.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, to_number[stem.len()..].parse().ok()?))
}

fn are_distinct(numbers: &[u32]) -> bool {
    let mut sorted = numbers.to_vec();
    sorted.sort_unstable();
    sorted.windows(2).all(|pair| pair[0] != pair[1])
}
