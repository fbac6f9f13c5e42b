//! A trial circuit: fixed CNOTs, with one-qubit gates around them that are free to change.
//!
//! It is fitted by sweeps. In a sweep every free gate in turn is replaced by the best one, which
//! has a closed form. No gradient is needed.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rand::{Rng, RngExt};

use super::topology::Topology;
use crate::math::random;
use crate::quantum::gate::{Gate, Rotation};
use crate::quantum::state::{self, Amplitudes, ONE, Operator, QUBITS, ZERO};

const MAX_ROUNDS: u32 = 300;
const SWEEPS_PER_ROUND: u32 = 15;
/// An attempt with no more infidelity than this is exact, and ends the search.
pub(super) const EXACT_INFIDELITY: f64 = 1e-12;
/// The infidelity that ends the fitting. It is well inside what counts as exact.
const CONVERGED: f64 = EXACT_INFIDELITY / 100.0;
/// The fit has stalled if a round leaves more than this fraction of the infidelity.
const STALLED: f64 = 0.97;

pub(super) struct Ansatz {
    steps: Vec<Step>,
}

impl Ansatz {
    /// Random CNOTs on the edges of a topology. There is a random one-qubit gate on each qubit at
    /// the start, and on both qubits after each CNOT.
    pub fn random(topology: Topology, cnots: u32, rng: &mut impl Rng) -> Self {
        let edges = topology.edges();
        let mut pattern = Vec::new();
        for _ in 0..cnots {
            let edge = rng.random_range(0..edges.len() as u32);
            pattern.push(edges[edge as usize]);
        }

        let mut steps = Vec::new();
        for qubit in 0..QUBITS {
            steps.push(Step::random_free(qubit, rng));
        }
        for (control, target) in pattern {
            steps.push(Step::Cnot { control, target });
            steps.push(Step::random_free(control, rng));
            steps.push(Step::random_free(target, rng));
        }
        Self { steps }
    }

    /// Sweeps until the state is exact or progress stalls, and returns 1 − Fq.
    pub fn optimise(&mut self) -> f64 {
        let mut infidelity = 1.0;
        for _ in 0..MAX_ROUNDS {
            let before = infidelity;
            for _ in 0..SWEEPS_PER_ROUND {
                infidelity = self.sweep();
            }
            if infidelity < CONVERGED || infidelity > STALLED * before {
                break;
            }
        }
        infidelity
    }

    /// Improves each free gate once, from the first to the last, and returns 1 − Fq.
    fn sweep(&mut self) -> f64 {
        let wanted_states = self.wanted_states();
        let mut current = state::ground();
        for (step, wanted) in self.steps.iter_mut().zip(wanted_states.iter().rev()) {
            if let Step::Free { qubit, operator } = step
                && let Some(best) = best_operator(&current, wanted, *qubit)
            {
                *operator = best;
            }
            step.apply(&mut current);
        }
        infidelity(&current)
    }

    /// For each step, from the last to the first, the state that it should produce: the singlet,
    /// propagated backwards through the later steps.
    fn wanted_states(&self) -> Vec<Amplitudes> {
        let mut states = Vec::with_capacity(self.steps.len());
        let mut wanted = state::singlet();
        for step in self.steps.iter().rev() {
            states.push(wanted);
            step.undo(&mut wanted);
        }
        states
    }

    pub fn gates(&self) -> Vec<Gate> {
        self.steps.iter().map(Step::gate).collect()
    }
}

enum Step {
    Free { qubit: u8, operator: Operator },
    Cnot { control: u8, target: u8 },
}

impl Step {
    fn random_free(qubit: u8, rng: &mut impl Rng) -> Self {
        let theta = TAU * random::unit(rng);
        let phi = TAU * random::unit(rng);
        let lambda = TAU * random::unit(rng);
        let operator = Rotation::U3(theta, phi, lambda).operator();
        Self::Free { qubit, operator }
    }

    fn apply(&self, state: &mut Amplitudes) {
        match self {
            Self::Free { qubit, operator } => state::apply(operator, *qubit, state),
            Self::Cnot { control, target } => state::apply_cnot(*control, *target, state),
        }
    }

    fn undo(&self, state: &mut Amplitudes) {
        match self {
            Self::Free { qubit, operator } => state::apply(&adjoint(operator), *qubit, state),
            Self::Cnot { control, target } => state::apply_cnot(*control, *target, state),
        }
    }

    fn gate(&self) -> Gate {
        match self {
            Self::Free { qubit, operator } => Gate::One(as_u3(operator), *qubit),
            Self::Cnot { control, target } => Gate::Cx(*control, *target),
        }
    }
}

/// 1 − |⟨ψ|state⟩|², for the singlet ψ.
fn infidelity(state: &Amplitudes) -> f64 {
    let overlap: Complex64 = state
        .iter()
        .zip(state::singlet())
        .map(|(amplitude, ideal)| amplitude * ideal)
        .sum();
    1.0 - overlap.norm_sqr()
}

fn adjoint(operator: &Operator) -> Operator {
    let [[a, b], [c, d]] = *operator;
    [[a.conj(), c.conj()], [b.conj(), d.conj()]]
}

/// The U3 that equals a unitary up to a global phase.
///
/// Scaled to determinant 1, the first column of U3(θ, φ, λ) is e^(−i(φ + λ)/2) · cos(θ/2) above
/// e^(i(φ − λ)/2) · sin(θ/2).
fn as_u3(unitary: &Operator) -> Rotation {
    let [[a, b], [c, d]] = *unitary;
    let global_phase = (a * d - b * c).sqrt();
    let upper = a / global_phase;
    let lower = c / global_phase;
    let theta = 2.0 * lower.norm().atan2(upper.norm());
    let phi = lower.arg() - upper.arg();
    let lambda = -lower.arg() - upper.arg();
    Rotation::U3(theta, phi, lambda)
}

/// The unitary on one qubit that takes `current` closest to `wanted`: the polar factor of their
/// 2 × 2 overlap N, which is N + (det N / |det N|) · adj(N)†, normalised.
///
/// If N is zero, all unitaries are equally good, and the result is `None`.
fn best_operator(current: &Amplitudes, wanted: &Amplitudes, qubit: u8) -> Option<Operator> {
    /// A magnitude up to this is too small to divide by.
    const TINY: f64 = 1e-100;
    const TINY_SQUARED: f64 = 1e-200;

    let [[a, b], [c, d]] = overlap(current, wanted, qubit);
    let determinant = a * d - b * c;
    let phase = if determinant.norm_sqr() > TINY_SQUARED {
        determinant / determinant.norm_sqr().sqrt()
    } else {
        ONE
    };
    let unscaled = [
        [a + phase * d.conj(), b - phase * c.conj()],
        [c - phase * b.conj(), d + phase * a.conj()],
    ];
    let column_norm = (unscaled[0][0].norm_sqr() + unscaled[1][0].norm_sqr()).sqrt();
    if column_norm <= TINY {
        return None;
    }
    Some(unscaled.map(|row| row.map(|entry| entry / column_norm)))
}

/// |wanted⟩⟨current|, with every qubit but one traced out.
fn overlap(current: &Amplitudes, wanted: &Amplitudes, qubit: u8) -> Operator {
    let mut overlap = [[ZERO; 2]; 2];
    for pair in state::pairs(qubit) {
        overlap[0][0] += wanted[pair.zero] * current[pair.zero].conj();
        overlap[0][1] += wanted[pair.zero] * current[pair.one].conj();
        overlap[1][0] += wanted[pair.one] * current[pair.zero].conj();
        overlap[1][1] += wanted[pair.one] * current[pair.one].conj();
    }
    overlap
}
