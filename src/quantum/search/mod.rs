//! The search for short circuits that prepare the singlet.
//!
//! Each attempt draws a random pattern of CNOTs, and fits the one-qubit gates around them.

mod ansatz;
mod topology;

use rayon::prelude::*;

use super::circuit::Circuit;
use super::noise::NoiseModel;
use crate::error::ensure;
use crate::math::random::{self, Purpose};
use crate::{Control, Result};
use ansatz::{Ansatz, EXACT_INFIDELITY};

pub use topology::Topology;

const MAX_CNOTS: u32 = 20;
const MAX_ATTEMPTS: u32 = 1_000_000;
/// The attempts that run in parallel before their results are looked at.
const BATCH_SIZE: u32 = 32;

/// The best circuit of a search.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// The circuit.
    pub circuit: Circuit,
    /// Its fidelity, from a separate simulation with a density matrix.
    pub f_q: f64,
    /// The patterns tried.
    pub attempts: u32,
}

/// Tries up to `attempts` random patterns of `cnots` CNOTs, and stops at the first that is exact.
/// A seed gives the same circuit on any number of threads. Finding none is evidence, not proof.
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if `cnots` is above 20, or `attempts` is not from 1 to
/// 1,000,000. [`Error::Cancelled`](crate::Error::Cancelled) if `control` stops the search.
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
        let mut rng = random::stream(seed, Purpose::Search, index.into());
        let mut ansatz = Ansatz::random(topology, cnots, &mut rng);
        let infidelity = ansatz.optimise();
        Attempt { ansatz, infidelity }
    };
    let mut best = attempt(0);
    let mut tried = 1;
    while tried < attempts && !best.is_exact() {
        let batch = tried..(tried + BATCH_SIZE).min(attempts);
        control.advance(batch.len() as u64)?;
        let results: Vec<Attempt> = batch.into_par_iter().map(attempt).collect();
        // They are taken in order, so that it does not matter which thread finished first.
        for result in results {
            tried += 1;
            if result.infidelity < best.infidelity {
                best = result;
            }
            if best.is_exact() {
                break;
            }
        }
    }

    let circuit = Circuit::new(best.ansatz.gates())?;
    let f_q = circuit.state(&NoiseModel::default()).fidelity().min(1.0);
    Ok(Found {
        circuit,
        f_q,
        attempts: tried,
    })
}

/// One pattern of CNOTs, with its one-qubit gates fitted.
struct Attempt {
    ansatz: Ansatz,
    infidelity: f64,
}

impl Attempt {
    fn is_exact(&self) -> bool {
        self.infidelity <= EXACT_INFIDELITY
    }
}
