//! The rotation attack: the faulty party applies one fixed gate to its qubits before it measures.
//!
//! The gate comes from the operator Chernoff bound. At the best tilt, the positive eigenspace of
//! the operator M contains the rows that are worth sending. The faulty party measures in the
//! eigenbasis of M, labels each outcome by its role, and then follows the strategy `optimal`.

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

/// Each gate is optimised for a task that is [`tightened`] until the logarithm of its bound is one
/// of these values. The first gates find safer rows, and the later ones find more rows.
const LN_BOUNDS: [f64; 3] = [-0.5, -3.0, -8.0];

/// Each gate is tested by simulating about this many rows, within the limits on trials below.
const TRIAL_ROWS: u64 = 4_000_000;
const MIN_TRIALS: u64 = 8;
const MAX_TRIALS: u64 = 10_000;
/// The test has a fixed seed, so that the choice of gate does not depend on the user's seed.
const SEED: u64 = u64::MAX;

/// The strategy [`Strategy::Rotate`] on this device, with the best of a few gates.
///
/// The [`Setup::source`] is the distribution of outcomes after the gate. S labels its sure outcomes
/// 00 and 11 as before, and its better guess for data bit 0 is 01. No gate is applied if every gate
/// does worse than none, or if neither S nor R0 is faulty.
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
    let rotated = match faulty {
        Faulty::S => rotated_by_s,
        Faulty::R0 => rotated_by_r0,
        Faulty::None | Faulty::R1 => return setup_on(&device.distribution()),
    };
    if device.is_ideal() {
        return setup_on(&device.distribution());
    }

    let conditional_states = device.conditional_states().relative_to(data_bit);
    let trials = (TRIAL_ROWS / u64::from(thresholds.m)).clamp(MIN_TRIALS, MAX_TRIALS);
    let try_gate = |ln_bound: Option<f64>| {
        let source = rotated(&conditional_states, thresholds, ln_bound);
        let setup = setup_on(&source.relative_to(data_bit))?;
        let tally = simulate(&setup, Budget::trials(trials)?, SEED, &control.part())?;
        Ok((tally.failures, setup))
    };
    // Among equal tallies the last one wins, which is the gate for the least tightened task.
    let mut gates = vec![None];
    gates.extend(LN_BOUNDS.into_iter().rev().map(Some));
    let tried: Vec<(u64, Setup)> = gates.into_par_iter().map(try_gate).collect::<Result<_>>()?;
    match tried.into_iter().max_by_key(|(wins, _)| *wins) {
        Some((_, setup)) => Ok(setup),
        None => setup_on(&device.distribution()),
    }
}

/// The distribution of outcomes if S applies the gate for `ln_bound`, or no gate for `None`.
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

    // The ket that most often passes at both receivers goes first. The others keep their order.
    let passes_both = |index: &usize| states.probabilities_with(&kets[*index]).neither;
    let surest = (0..kets.len()).max_by(|a, b| passes_both(a).total_cmp(&passes_both(b)));
    kets[..=surest.unwrap_or(0)].rotate_right(1);
    let [sure_for_r0, better_guess, third, fourth] = kets;

    // The check set for R1 comes from the remaining subspace, and needs rows where R1 measured 0.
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

/// Like [`rotated_by_s`], for R0. It has one gate for the rows in the check set from S, and one for
/// the others. Each outcome is labelled by the nearer computational basis state.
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
