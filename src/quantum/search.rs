//! The search for short circuits that prepare the singlet.
//!
//! Each attempt puts general one-qubit gates around a random pattern of CNOTs, and sweeps: every
//! gate in turn is replaced by the best one, which has a closed form. No gradient is needed.

use std::fmt;
use std::str::FromStr;

use num_complex::Complex64;
use rand::{Rng, RngExt};
use rayon::prelude::*;

use super::state::{self, Amplitudes, ONE, Operator, ZERO};
use super::{Circuit, Gate, NoiseModel, Rotation};
use crate::error::{ensure, invalid, quoted, serde_as_text};
use crate::math::random::{self, Purpose};
use crate::{Control, Error, Result};

const MAX_CNOTS: u32 = 20;
const MAX_ATTEMPTS: u32 = 1_000_000;
/// An attempt with less infidelity than this ends the search.
const EXACT: f64 = 1e-12;

/// The pairs of qubits that a CNOT may join.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topology {
    /// Any pair.
    Full,
    /// The paper's chain 2–0–1–3.
    Line,
    /// That chain, closed into a ring.
    Loop,
    /// Qubit 0 with each other.
    Star,
}

impl Topology {
    /// Every topology.
    pub const ALL: &[Self] = &[Self::Full, Self::Line, Self::Loop, Self::Star];

    /// The pairs.
    pub fn edges(self) -> &'static [(u8, u8)] {
        match self {
            Self::Full => &[(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)],
            Self::Line => &[(0, 2), (0, 1), (1, 3)],
            Self::Loop => &[(0, 2), (0, 1), (1, 3), (2, 3)],
            Self::Star => &[(0, 1), (0, 2), (0, 3)],
        }
    }
}

impl fmt::Display for Topology {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Full => "full",
            Self::Line => "line",
            Self::Loop => "loop",
            Self::Star => "star",
        })
    }
}

impl FromStr for Topology {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::ALL
            .iter()
            .copied()
            .find(|topology| topology.to_string() == text);
        found.ok_or_else(|| {
            invalid!(
                "{} is not a topology; use full, line, loop or star",
                quoted(text)
            )
        })
    }
}

serde_as_text!(Topology);

/// The best circuit of a search.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// The circuit.
    pub circuit: Circuit,
    /// Its fidelity, from simulating it afresh.
    pub f_q: f64,
    /// The patterns tried.
    pub attempts: u32,
}

/// Tries up to `attempts` random patterns of `cnots` CNOTs, and stops at the first that is exact.
/// A seed gives the same circuit on any number of threads. Finding none is evidence, not proof.
pub fn search(
    topology: Topology,
    cnots: u32,
    attempts: u32,
    seed: u64,
    control: &Control,
) -> Result<Found> {
    ensure!(
        cnots <= MAX_CNOTS,
        "{cnots} CNOTs were asked for; use 0 to {MAX_CNOTS} (6 suffice on a chain)"
    );
    ensure!(
        (1..=MAX_ATTEMPTS).contains(&attempts),
        "{attempts} attempts were asked for; use 1 to {MAX_ATTEMPTS}"
    );
    control.begin(attempts.into());
    let attempt = |index: u32| {
        let mut ansatz = Ansatz::random(
            topology,
            cnots,
            &mut random::stream(seed, Purpose::Search, index.into()),
        );
        (ansatz.optimise(), ansatz)
    };
    let (mut best, mut tried) = (attempt(0), 1);
    while tried < attempts && best.0 > EXACT {
        let batch = tried..(tried + 32).min(attempts);
        control.advance(batch.len() as u64)?;
        for found in batch.into_par_iter().map(attempt).collect::<Vec<_>>() {
            if best.0 > EXACT {
                tried += 1;
                best = if found.0 < best.0 { found } else { best };
            }
        }
    }
    let circuit = best.1.circuit();
    Ok(Found {
        f_q: circuit.state(&NoiseModel::default()).fidelity().min(1.0),
        circuit,
        attempts: tried,
    })
}

enum Step {
    Free(u8, Operator),
    Cnot(u8, u8),
}

struct Ansatz(Vec<Step>);

impl Ansatz {
    fn random(topology: Topology, cnots: u32, rng: &mut impl Rng) -> Self {
        let edges = topology.edges();
        let pattern: Vec<(u8, u8)> = (0..cnots)
            .map(|_| edges[rng.random_range(0..edges.len() as u32) as usize])
            .collect();
        let mut free = |qubit: u8| {
            let mut angle = || std::f64::consts::TAU * random::unit(rng);
            Step::Free(qubit, Rotation::U3(angle(), angle(), angle()).operator())
        };
        let mut steps: Vec<Step> = (0..4).map(&mut free).collect();
        steps.extend(
            pattern
                .into_iter()
                .flat_map(|(a, b)| [Step::Cnot(a, b), free(a), free(b)]),
        );
        Self(steps)
    }

    /// Sweeps until the state is exact or progress stalls, and returns 1 − Fq.
    fn optimise(&mut self) -> f64 {
        let mut infidelity = 1.0;
        for _ in 0..300 {
            let before = infidelity;
            infidelity = (0..15).fold(before, |_, _| self.sweep());
            if infidelity < EXACT / 100.0 || infidelity > 0.97 * before {
                break;
            }
        }
        infidelity
    }

    fn sweep(&mut self) -> f64 {
        // The singlet, carried back through the gates after each one.
        let mut wanted = state::singlet();
        let mut targets: Vec<Amplitudes> = Vec::with_capacity(self.0.len());
        for step in self.0.iter().rev() {
            targets.push(wanted);
            match *step {
                Step::Free(qubit, [[a, b], [c, d]]) => state::apply(
                    &[[a.conj(), c.conj()], [b.conj(), d.conj()]],
                    qubit,
                    &mut wanted,
                ),
                Step::Cnot(control, target) => state::apply_cnot(control, target, &mut wanted),
            }
        }
        let mut current = [ZERO; 16];
        current[0] = ONE;
        for (step, wanted) in self.0.iter_mut().zip(targets.iter().rev()) {
            match step {
                Step::Free(qubit, operator) => {
                    *operator = best_gate(&current, wanted, *qubit).unwrap_or(*operator);
                    state::apply(operator, *qubit, &mut current);
                }
                Step::Cnot(control, target) => state::apply_cnot(*control, *target, &mut current),
            }
        }
        1.0 - current
            .iter()
            .zip(state::singlet())
            .map(|(a, b)| a * b)
            .sum::<Complex64>()
            .norm_sqr()
    }

    fn circuit(&self) -> Circuit {
        let gate = |step: &Step| match *step {
            Step::Cnot(control, target) => Gate::Cx(control, target),
            Step::Free(qubit, [[a, b], [c, d]]) => {
                let phase = (a * d - b * c).sqrt();
                let (a, c) = (a / phase, c / phase);
                Gate::One(
                    Rotation::U3(
                        2.0 * c.norm().atan2(a.norm()),
                        c.arg() - a.arg(),
                        -c.arg() - a.arg(),
                    ),
                    qubit,
                )
            }
        };
        Circuit::new(self.0.iter().map(gate).collect())
    }
}

/// The unitary on one qubit that takes `current` closest to `wanted`: the polar factor of their
/// 2 × 2 overlap N, which is N + (det N / |det N|) · adj(N)†, normalised.
fn best_gate(current: &Amplitudes, wanted: &Amplitudes, qubit: u8) -> Option<Operator> {
    let [mut a, mut b, mut c, mut d] = [ZERO; 4];
    for (low, high) in state::pairs(qubit) {
        a += wanted[low] * current[low].conj();
        b += wanted[low] * current[high].conj();
        c += wanted[high] * current[low].conj();
        d += wanted[high] * current[high].conj();
    }
    let determinant = a * d - b * c;
    let phase = if determinant.norm_sqr() > 1e-200 {
        determinant / determinant.norm_sqr().sqrt()
    } else {
        ONE
    };
    let sum = [
        [a + phase * d.conj(), b - phase * c.conj()],
        [c - phase * b.conj(), d + phase * a.conj()],
    ];
    let norm = (sum[0][0].norm_sqr() + sum[1][0].norm_sqr()).sqrt();
    (norm > 1e-100).then(|| sum.map(|row| row.map(|entry| entry / norm)))
}
