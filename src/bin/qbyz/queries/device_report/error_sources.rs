//! The largest error sources of a device, and the number of states that each one costs.
//!
//! An outcome with one or three 1s is one bit flip away from three outcomes of the singlet.
//! Expectation-maximisation divides its shots among those flips and estimates the flip rates. The
//! cost of an error source comes from an approximate design for the device without that error.

use std::array::from_fn;

use qbyz::analysis::{Bound, Goal, Target};
use qbyz::assessment::approximate_least_m;
use qbyz::{Control, Distribution, Outcome};
use rayon::prelude::*;

use crate::error::Result;
use crate::scenario::Source;

const QUBITS: usize = 4;
const OWNERS: [&str; QUBITS] = ["S", "S", "R0", "R1"];

/// The number of iterations of expectation-maximisation.
const ITERATIONS: usize = 200;
/// An error source that affects a smaller share of the shots is omitted.
const MIN_SHARE: f64 = 1e-5;

/// The search for an approximate design goes down to m divided by this factor.
const MAX_SAVING: f64 = 16.0;

#[derive(Debug, Clone)]
pub struct ErrorSource {
    pub name: String,
    /// What to work on in the laboratory.
    pub fix: String,
    /// The share of the shots that this error affects.
    pub share: f64,
    /// `None` if the source has no design to compare with.
    pub saving: Option<Saving>,
}

/// The number of states in a design against a plain adversary, without a margin.
#[derive(Debug, Clone, Copy)]
pub struct Saving {
    pub m_with: u32,
    /// The approximate m without this error. It equals `m_with` if the fix does not help.
    pub m_without: u32,
}

impl ErrorSource {
    pub fn m_without(&self) -> Option<u32> {
        self.saving.map(|saving| saving.m_without)
    }

    /// Whether fixing only this error is known to save no states.
    pub fn is_harmless(&self) -> bool {
        self.saving
            .is_some_and(|saving| saving.m_without == saving.m_with)
    }
}

/// An error source, and the outcome probabilities after it is fixed.
struct Correction {
    name: String,
    fix: String,
    share: f64,
    chances: [f64; 16],
}

/// The error sources, most costly first. `own_m` is the m of the design against a plain adversary.
pub(super) fn error_sources(
    source: &Source,
    target: Target,
    own_m: Option<u32>,
    control: &Control,
) -> Result<Vec<ErrorSource>> {
    let chances = source.states().distribution()?.probabilities();
    let mut all = flips(&chances);
    all.push(double_flips(&chances));
    all.push(uneven_outcomes(&chances));
    all.extend(readout(source));
    all.retain(|corrected| corrected.share > MIN_SHARE);

    let cost = |corrected: Correction| {
        let goal = Goal::new(target, Bound::Upper, &Distribution::new(corrected.chances)?);
        let saving = |m_with: u32| -> Result<Saving> {
            let m_without = approximate_least_m(&goal, m_with, MAX_SAVING, control)?;
            Ok(Saving { m_with, m_without })
        };
        Ok(ErrorSource {
            name: corrected.name,
            fix: corrected.fix,
            share: corrected.share,
            saving: own_m.map(saving).transpose()?,
        })
    };
    let mut error_sources: Vec<ErrorSource> =
        all.into_par_iter().map(cost).collect::<Result<_>>()?;
    error_sources.sort_by(|a, b| b.share.total_cmp(&a.share));
    error_sources.sort_by_key(ErrorSource::m_without);
    Ok(error_sources)
}

fn mask(qubit: usize) -> usize {
    0b1000 >> qubit
}

/// The relative rate at which each qubit flips to 0 and to 1.
type FlipChances = [[f64; 2]; QUBITS];

/// The expectation step: for each qubit, the share of each outcome that its flips explain.
fn attribute_shots(chances: &[f64; 16], flips: &FlipChances) -> [[f64; 16]; QUBITS] {
    let ideal = Distribution::IDEAL.probabilities();
    let weight = |qubit: usize, outcome: usize| {
        let read_as = usize::from(outcome & mask(qubit) != 0);
        flips[qubit][read_as] * ideal[outcome ^ mask(qubit)]
    };
    from_fn(|qubit| {
        from_fn(|outcome| {
            let total: f64 = (0..QUBITS).map(|any| weight(any, outcome)).sum();
            if total > 0.0 {
                chances[outcome] * weight(qubit, outcome) / total
            } else {
                0.0
            }
        })
    })
}

fn flips(chances: &[f64; 16]) -> Vec<Correction> {
    let mut flips: FlipChances = [[1.0; 2]; QUBITS];
    for _ in 0..ITERATIONS {
        let attributed = attribute_shots(chances, &flips);
        flips = [[0.0; 2]; QUBITS];
        for (qubit, shots) in attributed.iter().enumerate() {
            for (outcome, share) in shots.iter().enumerate() {
                flips[qubit][usize::from(outcome & mask(qubit) != 0)] += share;
            }
        }
    }

    let fix = |(qubit, shots): (usize, [f64; 16])| {
        let [to_zero, to_one] = flips[qubit];
        let direction = if to_zero > 2.0 * to_one {
            " to 0"
        } else if to_one > 2.0 * to_zero {
            " to 1"
        } else {
            ""
        };
        let flipped_back = |outcome: usize| shots[outcome ^ mask(qubit)] - shots[outcome];
        Correction {
            name: format!("qubit {qubit} ({}) flips{direction}", OWNERS[qubit]),
            fix: format!("the gates and the readout of qubit {qubit}"),
            share: to_zero + to_one,
            chances: from_fn(|outcome| (chances[outcome] + flipped_back(outcome)).max(0.0)),
        }
    };
    attribute_shots(chances, &flips)
        .into_iter()
        .enumerate()
        .map(fix)
        .collect()
}

fn double_flips(chances: &[f64; 16]) -> Correction {
    let mut corrected = *chances;
    corrected[0b0000] = 0.0;
    corrected[0b1111] = 0.0;
    let share = chances[0b0000] + chances[0b1111];
    // The original outcomes are unknown, so these shots get the distribution of the singlet.
    let singlet = Distribution::IDEAL.probabilities();
    for (chance, ideal) in corrected.iter_mut().zip(singlet) {
        *chance += share * ideal;
    }
    Correction {
        name: "two flips (0000, 1111)".into(),
        fix: "the two-qubit gates, which flip pairs".into(),
        share,
        chances: corrected,
    }
}

/// The singlet's six outcomes in the wrong proportions.
fn uneven_outcomes(chances: &[f64; 16]) -> Correction {
    let kept = || {
        Outcome::all()
            .filter(|row| !row.is_leak())
            .map(Outcome::index)
    };
    let mass: f64 = kept().map(|outcome| chances[outcome]).sum();
    let mut corrected = *chances;
    for outcome in kept() {
        corrected[outcome] = mass * Distribution::IDEAL.probabilities()[outcome];
    }
    let excess = |outcome: usize| chances[outcome] - corrected[outcome];
    let mut rising: Vec<usize> = kept().collect();
    rising.sort_by(|&a, &b| excess(a).total_cmp(&excess(b)));
    let rarest = rising[0];
    let commonest = rising[rising.len() - 1];
    Correction {
        name: format!("excess {commonest:04b}, lack of {rarest:04b}"),
        fix: "the gates' angles, which set the outcomes' balance".into(),
        share: total_variation_distance(chances, &corrected),
        chances: corrected,
    }
}

/// The readout error, if it is known separately from the state. It overlaps with the bit flips.
fn readout(source: &Source) -> Option<Correction> {
    let device = source.states().device().ok()?;
    let mut perfect = [0.0; 16];
    for outcome in Outcome::all() {
        let (chance, _) = device.state().entry(outcome, outcome);
        perfect[outcome.index()] = chance.max(0.0);
    }
    Some(Correction {
        name: "readout, on all qubits".into(),
        fix: "the readout".into(),
        share: total_variation_distance(&device.distribution().probabilities(), &perfect),
        chances: perfect,
    })
}

/// The total variation distance: the share of shots that must change to turn `a` into `b`.
fn total_variation_distance(a: &[f64; 16], b: &[f64; 16]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>() / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flips_are_put_down_to_the_qubit_that_makes_them() {
        for qubit in 0..QUBITS {
            let mut chances = Distribution::IDEAL.probabilities();
            for outcome in (0..16).filter(|outcome| outcome & mask(qubit) != 0) {
                let decayed = 0.04 * chances[outcome];
                chances[outcome] -= decayed;
                chances[outcome ^ mask(qubit)] += decayed;
            }
            let found = &flips(&chances)[qubit];
            assert!(found.name.ends_with("flips to 0"), "{}", found.name);
            assert!((found.share - 0.02).abs() < 2e-4, "{}", found.share);
            let ideal = Distribution::IDEAL.probabilities();
            assert!(total_variation_distance(&found.chances, &ideal) < 2e-4);
        }
    }
}
