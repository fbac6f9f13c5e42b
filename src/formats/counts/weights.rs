//! The one reader of "outcome → weight", which every format ends in.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::Result;
use crate::error::{ensure, invalid, quoted};
use crate::quantum::Setting;

/// How the outcomes of a file are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Keys {
    Binary,
    /// Binary with a space between registers, as only Qiskit writes it.
    Registers,
    Hexadecimal,
    Decimal,
}

/// Weights by the name of their outcome, as written.
#[derive(Debug, Clone, Default)]
pub(super) struct Weights<'a>(BTreeMap<Cow<'a, str>, f64>);

/// A key without the marks that keep a spreadsheet from dropping its zeros, or that make it a ket.
fn bare(key: &str) -> &str {
    key.trim_matches(|c: char| c.is_whitespace() || "='\"|>⟩".contains(c))
}

/// Whether a cell could name an outcome.
pub(super) fn looks_like_key(cell: &str) -> bool {
    let cell = bare(cell);
    let digits = cell.strip_prefix("0x").or(cell.strip_prefix("0b"));
    cell.starts_with(|c: char| c.is_ascii_digit())
        && digits.map_or(
            cell.chars().all(|c| c.is_ascii_digit() || c == ' '),
            |digits| digits.chars().all(|c| c.is_ascii_hexdigit()),
        )
}

impl<'a> Weights<'a> {
    pub fn insert(&mut self, key: Cow<'a, str>, weight: &str) -> Result<()> {
        let number = crate::formats::parse_share(weight);
        let number = number.map_err(|_| {
            invalid!(
                "the weight of outcome {} is {}, which is not a number",
                quoted(&key),
                quoted(weight)
            )
        })?;
        ensure!(
            !self.0.contains_key(&key),
            "outcome {} is listed twice; keep one experiment in a file, and add its counts up",
            quoted(&key)
        );
        self.0.insert(key, number);
        Ok(())
    }

    pub fn add_shot(&mut self, key: Cow<'a, str>) {
        *self.0.entry(key).or_default() += 1.0;
    }

    pub fn outcomes(&self) -> usize {
        self.0.len()
    }

    fn keys(&self) -> Result<Keys> {
        ensure!(!self.0.is_empty(), "there are no outcomes in it");
        let keys = || self.0.keys().map(|key| bare(key));
        if let Some(odd) = keys().find(|key| !looks_like_key(key)) {
            return Err(invalid!(
                "{} is not an outcome; write outcomes as four bits, like 0011",
                quoted(odd)
            ));
        }
        if keys().all(|key| key.starts_with("0x")) {
            return Ok(Keys::Hexadecimal);
        }
        let digits = |key: &str| key.trim_start_matches("0b").replace(' ', "");
        if !keys().all(|key| {
            digits(key)
                .bytes()
                .all(|digit| matches!(digit, b'0' | b'1'))
        }) {
            return Ok(Keys::Decimal);
        }
        let width = keys().map(|key| digits(key).len()).max().unwrap_or(0);
        let marked = keys().any(|key| key.starts_with("0b"));
        ensure!(
            marked || width > 2 || keys().any(|key| key.len() == 2 && key.starts_with('0')),
            "the outcomes could be binary without their leading zeros, or decimal; write all four bits, like 0011"
        );
        ensure!(
            width == 4 || marked && width < 4,
            "the outcomes have {width} bits, but the singlet has four qubits; export those four \
             (in Qiskit: marginal_counts), with their leading zeros"
        );
        // Rows of single bits, as in `0 0 1 1`, are not registers.
        Ok(if keys().any(|key| key.contains(' ') && key.len() < 7) {
            Keys::Registers
        } else {
            Keys::Binary
        })
    }

    /// The weights by the number that each key spells, and how the keys were written.
    pub fn setting(&self) -> Result<(Setting, Keys)> {
        let keys = self.keys()?;
        let mut weights = [None; 16];
        for (key, &weight) in &self.0 {
            let digits = bare(key).replace(' ', "");
            let number = match keys {
                Keys::Hexadecimal => usize::from_str_radix(&digits[2..], 16).ok(),
                Keys::Decimal => digits.parse().ok().filter(|_| digits.len() <= 2),
                _ => usize::from_str_radix(digits.trim_start_matches("0b"), 2).ok(),
            };
            let slot = number.and_then(|number| weights.get_mut(number)).ok_or_else(|| {
                invalid!("{} is not an outcome of four qubits; export those four (in Qiskit: marginal_counts), like 0011", quoted(key))
            })?;
            ensure!(
                slot.replace(weight).is_none(),
                "outcome {} is listed twice, in two spellings; keep one",
                quoted(key)
            );
        }
        Ok((
            normalise(weights.map(|weight| weight.unwrap_or(0.0)))?,
            keys,
        ))
    }

    /// The weights of four qubits of a whole device, under decimal keys: qubit i is bit `layout[i]`.
    pub fn marginal(&self, layout: &[usize]) -> Result<Setting> {
        let mut weights = [0.0; 16];
        for (key, weight) in &self.0 {
            let bits: u128 = key
                .parse()
                .map_err(|_| invalid!("{} is not a decimal outcome", quoted(key)))?;
            weights[layout
                .iter()
                .fold(0, |index, &bit| 2 * index + (bits >> bit & 1) as usize)] += weight;
        }
        normalise(weights)
    }
}

fn normalise(weights: [f64; 16]) -> Result<Setting> {
    let total: f64 = weights.iter().sum();
    ensure!(
        total > 0.0 && weights.iter().all(|weight| weight.abs() < 1e15),
        "the weights add up to {total:e}; give counts or probabilities"
    );
    let whole = weights
        .iter()
        .all(|weight| weight.fract() == 0.0 && *weight >= 0.0);
    ensure!(
        whole || total > 2.0 || (total - 1.0).abs() <= 0.02,
        "the probabilities add up to {total:.4}, not 1; an outcome may be missing or mistyped"
    );
    ensure!(
        weights.iter().all(|weight| *weight >= -total),
        "a weight is far below zero; give counts or probabilities"
    );
    Ok(Setting {
        frequencies: weights.map(|weight| weight / total),
        shots: (whole && total > 1.0).then_some(total as u64),
    })
}
