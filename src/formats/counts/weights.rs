//! The one reader of "outcome → weight", which every format ends in.
//!
//! A key is the name of an outcome as a file writes it: `0011`, `0x3` or `3`. What one key means
//! can be told only from all of them together.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::bit_order::{BitOrder, Order};
use crate::Result;
use crate::error::{ensure, invalid, quoted};
use crate::formats::text::{parse_share, starts_with_digit};
use crate::quantum::{QUBITS, Setting};

/// How the keys of a file are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    Binary,
    /// Binary with a space between registers, as only Qiskit writes it.
    Registers,
    Hexadecimal,
    Decimal,
}

impl Notation {
    /// The bit order that such keys tell or suggest.
    pub fn order(self) -> Order {
        match self {
            Self::Hexadecimal => Order::told(BitOrder::Q0Right, "Qiskit's hexadecimal keys"),
            Self::Registers => Order::told(BitOrder::Q0Right, "Qiskit's registers"),
            Self::Binary | Self::Decimal => Order::assumed(
                BitOrder::Q0Right,
                "as Qiskit writes; Braket and Cirq write q0-left",
            ),
        }
    }

    /// The outcome from 0 to 15 that a key spells, if it spells one.
    fn outcome(self, key: &str) -> Option<usize> {
        let digits = bare(key).replace(' ', "");
        let number = match self {
            Self::Binary | Self::Registers => {
                usize::from_str_radix(digits.trim_start_matches("0b"), 2)
            }
            Self::Hexadecimal => usize::from_str_radix(digits.strip_prefix("0x")?, 16),
            // Among decimal keys, `0011` is not eleven but a mistake.
            Self::Decimal if digits.len() > 2 => return None,
            Self::Decimal => digits.parse(),
        };
        number.ok().filter(|&outcome| outcome < 16)
    }
}

/// A key without the marks that keep a spreadsheet from dropping its zeros, or that make it a ket.
fn bare(key: &str) -> &str {
    key.trim_matches(|c: char| c.is_whitespace() || "='\"|>⟩".contains(c))
}

/// The digits of a bare key, if it is binary.
fn binary_digits(key: &str) -> Option<String> {
    let digits = key.trim_start_matches("0b").replace(' ', "");
    let is_binary = digits.bytes().all(|digit| matches!(digit, b'0' | b'1'));
    is_binary.then_some(digits)
}

/// Whether a cell could name an outcome.
pub(super) fn looks_like_key(cell: &str) -> bool {
    let key = bare(cell);
    match key.strip_prefix("0x").or(key.strip_prefix("0b")) {
        Some(digits) => digits.chars().all(|c| c.is_ascii_hexdigit()),
        None => starts_with_digit(key) && key.chars().all(|c| c.is_ascii_digit() || c == ' '),
    }
}

/// Counts or probabilities by their keys, as written.
#[derive(Debug, Clone, Default)]
pub(super) struct Weights<'a> {
    by_key: BTreeMap<Cow<'a, str>, f64>,
}

impl<'a> Weights<'a> {
    /// Gives a new key the weight that a text spells.
    pub fn insert(&mut self, key: Cow<'a, str>, weight: &str) -> Result<()> {
        let Ok(number) = parse_share(weight) else {
            return Err(invalid!(
                "the weight of outcome {} is {}, which is not a number",
                quoted(&key),
                quoted(weight)
            ));
        };
        ensure!(
            !self.by_key.contains_key(&key),
            "outcome {} is listed twice; keep one experiment in a file, and add its counts up",
            quoted(&key)
        );
        self.by_key.insert(key, number);
        Ok(())
    }

    pub fn add_shot(&mut self, key: Cow<'a, str>) {
        *self.by_key.entry(key).or_default() += 1.0;
    }

    pub fn distinct_keys(&self) -> usize {
        self.by_key.len()
    }

    /// How the keys are written. It fails if that cannot be told.
    pub fn notation(&self) -> Result<Notation> {
        let keys: Vec<&str> = self.by_key.keys().map(|key| bare(key)).collect();
        ensure!(!keys.is_empty(), "there are no outcomes in it");
        for key in &keys {
            ensure!(
                looks_like_key(key),
                "{} is not an outcome; write outcomes as four bits, like 0011",
                quoted(key)
            );
        }
        if keys.iter().all(|key| key.starts_with("0x")) {
            return Ok(Notation::Hexadecimal);
        }

        let mut width = 0;
        for key in &keys {
            match binary_digits(key) {
                Some(digits) => width = width.max(digits.len()),
                None => return Ok(Notation::Decimal),
            }
        }
        check_binary_width(&keys, width)?;

        // A row of single bits has spaces too, but it is longer than any registers.
        let has_registers = |key: &&str| key.contains(' ') && key.len() < "0 0 1 1".len();
        if keys.iter().any(has_registers) {
            Ok(Notation::Registers)
        } else {
            Ok(Notation::Binary)
        }
    }

    /// The weights by the number that each key spells.
    pub fn setting(&self) -> Result<Setting> {
        let notation = self.notation()?;
        let mut weights = [None; 16];
        for (key, &weight) in &self.by_key {
            let Some(outcome) = notation.outcome(key) else {
                return Err(invalid!(
                    "{} is not an outcome of four qubits; export those four (in Qiskit: \
                     marginal_counts), like 0011",
                    quoted(key)
                ));
            };
            ensure!(
                weights[outcome].is_none(),
                "outcome {} is listed twice, in two spellings; keep one",
                quoted(key)
            );
            weights[outcome] = Some(weight);
        }
        normalise(weights.map(|weight| weight.unwrap_or(0.0)))
    }

    /// The weights of four qubits of a whole device, under decimal keys: qubit i is bit
    /// `layout[i]`. The result has qubit 0 leftmost.
    pub fn marginal(&self, layout: &[usize]) -> Result<Setting> {
        let mut weights = [0.0; 16];
        for (key, weight) in &self.by_key {
            let Ok(device_bits) = key.parse::<u128>() else {
                return Err(invalid!("{} is not a decimal outcome", quoted(key)));
            };
            let mut outcome = 0;
            for &place in layout {
                let bit = (device_bits >> place) & 1;
                outcome = 2 * outcome + bit as usize;
            }
            weights[outcome] += weight;
        }
        normalise(weights)
    }
}

/// Fails unless keys of zeros and ones, of which the longest has `width`, are surely four bits.
fn check_binary_width(keys: &[&str], width: usize) -> Result<()> {
    let has_prefix = keys.iter().any(|key| key.starts_with("0b"));
    let has_leading_zero = keys
        .iter()
        .any(|key| key.len() == 2 && key.starts_with('0'));
    // 0, 1, 10 and 11 are decimal outcomes too.
    let could_be_decimal = width <= 2 && !has_prefix && !has_leading_zero;
    ensure!(
        !could_be_decimal,
        "the outcomes could be binary without their leading zeros, or decimal; write all four \
         bits, like 0011"
    );
    // Python's `bin` writes the prefix, and drops leading zeros.
    let qubits = usize::from(QUBITS);
    ensure!(
        width == qubits || (has_prefix && width < qubits),
        "the outcomes have {width} bits, but the singlet has four qubits; export those four \
         (in Qiskit: marginal_counts), with their leading zeros"
    );
    Ok(())
}

/// Turns counts or probabilities into frequencies. Only whole counts tell the shots.
fn normalise(weights: [f64; 16]) -> Result<Setting> {
    /// Below this a float counts exactly.
    const WEIGHT_LIMIT: f64 = 1e15;
    /// Weights that add up to more are on another scale, such as percentages or mitigated counts.
    const MAX_PROBABILITY_TOTAL: f64 = 2.0;
    /// How far from 1 the total of rounded probabilities may be.
    const ROUNDING_TOLERANCE: f64 = 0.02;

    let total: f64 = weights.iter().sum();
    ensure!(
        total > 0.0 && weights.iter().all(|weight| weight.abs() < WEIGHT_LIMIT),
        "the weights add up to {total:e}; give counts or probabilities"
    );
    let are_counts = weights
        .iter()
        .all(|&weight| weight >= 0.0 && weight.fract() == 0.0);
    if !are_counts && total <= MAX_PROBABILITY_TOTAL {
        ensure!(
            (total - 1.0).abs() <= ROUNDING_TOLERANCE,
            "the probabilities add up to {total:.4}, not 1; an outcome may be missing or mistyped"
        );
    }
    ensure!(
        weights.iter().all(|&weight| weight >= -total),
        "a weight is far below zero; give counts or probabilities"
    );
    // A lone weight of 1 may as well be a probability.
    let tells_shots = are_counts && total > 1.0;
    Ok(Setting {
        frequencies: weights.map(|weight| weight / total),
        shots: tells_shots.then_some(total as u64),
    })
}
