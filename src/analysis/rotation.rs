//! The attack by rotation: the liar applies one fixed gate to its qubits before it measures.
//!
//! The gate comes from the product rule. At the best tilt, the positive eigenspace of its operator
//! has the rows that are worth sending. The liar measures in that eigenbasis, and names the
//! outcomes after the parts that they play. It then lies as the strategy `optimal` does.

use std::array::from_fn;

use nalgebra::{Matrix2, Matrix4x2, Vector2};
use num_complex::Complex64;
use rayon::prelude::*;

use super::monte_carlo::{Budget, simulate};
use super::noisy::{task_of_r0, task_of_s, tightened};
use crate::adversary::{Setup, Strategy};
use crate::math::operator_chernoff::{Ket, Operator, PairStates};
use crate::protocol::{Faulty, Thresholds};
use crate::quantum::{ConditionalStates, Device};
use crate::{Control, Distribution, Result};

/// A gate is tuned to a harder task, for which the liar's bound has each of these logarithms. The
/// first gates find safer rows, and the later ones more rows.
const LN_BOUNDS: [f64; 3] = [-0.5, -3.0, -8.0];

/// The gates are compared in a simulation of about this many rows each, within these limits.
const TRIAL_ROWS: u64 = 4_000_000;
const MIN_TRIALS: u64 = 8;
const MAX_TRIALS: u64 = 10_000;
/// Its seed, which is not the user's, so that the gate does not depend on that.
const SEED: u64 = u64::MAX;

/// The strategy [`Strategy::Rotate`] on this device, with the best of a few gates.
///
/// The [`Setup::source`] is what the three parties read once the liar has turned its qubits. S
/// names its outcomes 00 and 11 as before, and its better guess for data bit 0 is 01. Where no
/// gate does better, or no one sends a lie, the qubits are left as they are.
///
/// # Errors
///
/// Fails if the job is cancelled.
pub fn rotation_attack(
    thresholds: Thresholds,
    device: &Device,
    faulty: Faulty,
    data_bit: bool,
    control: &Control,
) -> Result<Setup> {
    let setup_on =
        |source: &Distribution| Setup::new(thresholds, source, faulty, data_bit, Strategy::Rotate);
    if device.is_ideal() || !matches!(faulty, Faulty::S | Faulty::R0) {
        return setup_on(&device.distribution());
    }

    let conditional_states = device.conditional_states().relative_to(data_bit);
    let trials = (TRIAL_ROWS / u64::from(thresholds.m)).clamp(MIN_TRIALS, MAX_TRIALS);
    let try_gate = |ln_bound: Option<f64>| {
        let source = match faulty {
            Faulty::S => rotated_by_s(&conditional_states, thresholds, ln_bound),
            _ => rotated_by_r0(&conditional_states, thresholds, ln_bound),
        };
        let setup = setup_on(&source.relative_to(data_bit))?;
        let tally = simulate(&setup, Budget::trials(trials)?, SEED, &control.part())?;
        Ok((tally.failures, setup))
    };
    // The last of equal tallies is taken, which is the gate for the task as it is.
    let mut gates = vec![None];
    gates.extend(LN_BOUNDS.into_iter().rev().map(Some));
    let tried: Vec<(u64, Setup)> = gates.into_par_iter().map(try_gate).collect::<Result<_>>()?;
    match tried.into_iter().max_by_key(|(wins, _)| *wins) {
        Some((_, setup)) => Ok(setup),
        None => setup_on(&device.distribution()),
    }
}

/// What everyone reads if S uses the gate for `ln_bound`, or none.
fn rotated_by_s(
    conditional_states: &ConditionalStates,
    thresholds: Thresholds,
    ln_bound: Option<f64>,
) -> Distribution {
    let states = conditional_states.for_sender();
    let basis = match ln_bound {
        Some(ln_bound) => {
            let (_, saddle) = tightened(task_of_s(thresholds), &states, ln_bound);
            basis_of_s(&states, states.gain(saddle.tilt))
        }
        None => from_fn(|index| Operator::identity().column(index).into_owned()),
    };
    Distribution::computed(from_fn(|outcome| {
        let ket = &basis[outcome >> 2];
        ket.dotc(&(conditional_states.of_s[outcome & 0b11] * ket))
            .re
    }))
}

/// The kets that S calls 00, 01, 10 and 11: a sure row for R0, the better guess, the worse guess,
/// and a sure row for R1.
fn basis_of_s(states: &PairStates, gain: Operator) -> [Ket; 4] {
    let eigen = gain.symmetric_eigen();
    let mut order = [0, 1, 2, 3];
    order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
    let mut kets = order.map(|index| eigen.eigenvectors.column(index).into_owned());

    // The one that most often passes both receivers goes first. The others keep their order.
    let passes_both = |index: &usize| states.probabilities_with(&kets[*index]).neither;
    let surest = (0..kets.len()).max_by(|a, b| passes_both(a).total_cmp(&passes_both(b)));
    kets[..=surest.unwrap_or(0)].rotate_right(1);
    let [sure_for_r0, better_guess, third, fourth] = kets;

    // The check set for R1 comes from the rest of the space, and wants R1 to have read 0.
    let rest = Matrix4x2::from_columns(&[third, fourth]);
    let score = states.both + states.only_b - states.only_a - states.neither;
    let [worse_guess, sure_for_r1] = rising_eigenvectors(rest.ad_mul(&(score * rest)));
    [
        sure_for_r0,
        better_guess,
        rest * worse_guess,
        rest * sure_for_r1,
    ]
}

/// What everyone reads if R0 uses the gates for `ln_bound`, or none. It has one gate for the rows
/// in the check set from S and one for the others. An outcome is named after the nearer bit.
fn rotated_by_r0(
    conditional_states: &ConditionalStates,
    thresholds: Thresholds,
    ln_bound: Option<f64>,
) -> Distribution {
    let states = conditional_states.for_forger();
    let [sent, others] = match ln_bound {
        Some(ln_bound) => {
            let (_, saddle) = tightened(task_of_r0(thresholds), &states, ln_bound);
            let gain = states.gain(saddle.tilt);
            let block = |start: usize| gain.fixed_view::<2, 2>(start, start).into_owned();
            let mut bases = [block(0), block(2)].map(rising_eigenvectors);
            for basis in &mut bases {
                basis.sort_by(|a, b| a.y.norm().total_cmp(&b.y.norm()));
            }
            bases
        }
        None => [[Vector2::x(), Vector2::y()]; 2],
    };
    Distribution::computed(from_fn(|outcome| {
        let read_by_s = outcome >> 2;
        let basis = if read_by_s == 0 { &sent } else { &others };
        let ket = &basis[(outcome >> 1) & 1];
        ket.dotc(&(conditional_states.of_r0[read_by_s][outcome & 1] * ket))
            .re
    }))
}

fn rising_eigenvectors(operator: Matrix2<Complex64>) -> [Vector2<Complex64>; 2] {
    let eigen = operator.symmetric_eigen();
    let lower = eigen.eigenvalues.imin();
    [lower, 1 - lower].map(|index| eigen.eigenvectors.column(index).into_owned())
}
