//! Four-qubit circuits, and their simulation with a density matrix.

use super::gate::Gate;
use super::merit::Merit;
use super::noise::NoiseModel;
use super::state::DensityMatrix;
use crate::error::{ensure, invalid};
use crate::{Distribution, Result};

/// Gates that act on |0000⟩, after which qubits 0 and 1 go to S, qubit 2 to R0 and qubit 3 to R1.
#[derive(Debug, Clone, PartialEq)]
pub struct Circuit {
    gates: Vec<Gate>,
}

impl Circuit {
    pub(crate) const MAX_GATES: usize = 100_000;

    /// The circuit that applies these gates, in order.
    ///
    /// ```
    /// use qbyz::quantum::{Circuit, Gate, NoiseModel, Rotation};
    ///
    /// // A Bell pair between the two receivers.
    /// let circuit = Circuit::new([Gate::One(Rotation::H, 2), Gate::Cx(2, 3)])?;
    ///
    /// let end = circuit.simulate(&NoiseModel::default());
    /// let chances = end.distribution.probabilities();
    /// assert!((chances[0b0000] - 0.5).abs() < 1e-12);
    /// assert!((chances[0b0011] - 0.5).abs() < 1e-12);
    /// # Ok::<(), qbyz::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) if a gate has a qubit above 3, the same qubit
    /// twice, or an angle that is not finite; the message names the first such gate, and counts
    /// gates from 1. Also if there are more than 100,000 gates, so that every circuit can be
    /// written as OpenQASM and read back.
    pub fn new(gates: impl IntoIterator<Item = Gate>) -> Result<Self> {
        // The iterator may be infinite, so take only one gate more than the limit.
        let gates: Vec<Gate> = gates.into_iter().take(Self::MAX_GATES + 1).collect();
        for (number, gate) in (1..).zip(&gates) {
            ensure!(
                number <= Self::MAX_GATES,
                "gate {number} is past the limit of {} gates; keep only the state preparation",
                Self::MAX_GATES
            );
            gate.check()
                .map_err(|error| invalid!("gate {number}, {gate:?}: {error}"))?;
        }
        Ok(Self { gates })
    }

    /// [`Self::new`] without validation, for the built-in circuits. A test validates those.
    pub(super) fn from_valid_gates(gates: Vec<Gate>) -> Self {
        Self { gates }
    }

    /// The gates, in order.
    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    /// The number of two-qubit gates. A CZ is a CNOT between one-qubit gates, and counts as one.
    pub fn cnots(&self) -> usize {
        self.gates
            .iter()
            .filter(|gate| matches!(gate, Gate::Cx(..) | Gate::Cz(..)))
            .count()
    }

    /// The state that reaches the detectors: after every gate, the idle time and the phase error.
    pub fn state(&self, noise: &NoiseModel) -> DensityMatrix {
        self.evolve(noise, |_| {})
    }

    /// The end of the circuit: after the idle time, and as the detectors report it.
    pub fn simulate(&self, noise: &NoiseModel) -> Snapshot {
        Snapshot::as_detected(&self.state(noise), noise)
    }

    /// The start, the state after each gate, and last the result of [`Self::simulate`].
    pub fn snapshots(&self, noise: &NoiseModel) -> Vec<Snapshot> {
        let mut snapshots = Vec::with_capacity(self.gates.len() + 2);
        let end = self.evolve(noise, |density| {
            snapshots.push(Snapshot::new(density, density.diagonal()));
        });
        snapshots.push(Snapshot::as_detected(&end, noise));
        snapshots
    }

    /// Computes [`Self::state`], and calls `watch` on the initial state and after each gate.
    fn evolve(&self, noise: &NoiseModel, mut watch: impl FnMut(&DensityMatrix)) -> DensityMatrix {
        let mut density = DensityMatrix::ground();
        watch(&density);
        for gate in &self.gates {
            gate.apply(&mut density);
            gate.apply_error(&mut density, noise);
            watch(&density);
        }
        noise.relax_while_idle(&mut density);
        noise.shift_phases(&mut density);
        density
    }
}

/// The outcomes and figures of merit at one point of a circuit, computed exactly.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// What measuring here would give.
    pub distribution: Distribution,
    /// Fc and the leak of that distribution, and Fq of the state before any readout error.
    pub merit: Merit,
}

impl Snapshot {
    fn new(density: &DensityMatrix, probabilities: [f64; 16]) -> Self {
        let distribution = Distribution::computed(probabilities);
        let f_q = density.fidelity().clamp(0.0, 1.0);
        Self {
            distribution,
            merit: Merit::new(&distribution.probabilities(), Some(f_q)),
        }
    }

    /// The snapshot of a state that is measured with the readout error of `noise`.
    fn as_detected(density: &DensityMatrix, noise: &NoiseModel) -> Self {
        Self::new(density, noise.detectors().read_out(density.diagonal()))
    }
}
