//! How much better is a circuit with fewer CNOTs, under noise?

use qbyz::Control;
use qbyz::quantum::{Builtin, Merit, NoiseModel, NoiseParameter};

use super::query::{Partial, Query};
use crate::error::Result;
use crate::report::{Value, record};
use crate::scenario::{CircuitChoice, Workspace};

/// The noise for the comparison if the user has set none.
const TYPICAL_NOISE: [(NoiseParameter, f64); 2] = [
    (NoiseParameter::OneQubit, 1e-3),
    (NoiseParameter::TwoQubit, 1e-2),
];
const MAX_IMPORTS: usize = 2;

/// Compares the exact built-in circuits and the user's newest ones, under the same noise.
#[derive(Debug, Clone, PartialEq)]
pub struct ComparisonQuery {
    circuits: Vec<CircuitChoice>,
    pub noise: NoiseModel,
}

#[derive(Clone)]
pub struct ComparedCircuit {
    pub name: String,
    /// The author and the qubit topology of a built-in circuit.
    pub origin: &'static str,
    pub cnots: usize,
    pub merit: Merit,
}

impl ComparisonQuery {
    pub fn new(workspace: &Workspace) -> Result<Self> {
        let builtins = [Builtin::LoopExact, Builtin::LinearExact, Builtin::Chain];
        let mut circuits = Vec::from(builtins.map(CircuitChoice::Builtin));
        let newest = workspace.circuits.iter().rev().take(MAX_IMPORTS);
        circuits.extend(newest.cloned().map(CircuitChoice::File));

        let mut noise = workspace.scenario.preparation.noise;
        if noise == NoiseModel::default() {
            noise = noise.with(TYPICAL_NOISE)?;
        }
        Ok(Self { circuits, noise })
    }
}

fn origin(choice: &CircuitChoice) -> &'static str {
    match choice {
        CircuitChoice::Builtin(Builtin::LoopExact) => "paper, on a ring",
        CircuitChoice::Builtin(Builtin::LinearExact) => "paper, on a chain",
        CircuitChoice::Builtin(Builtin::Chain) => "ours, on a chain",
        _ => "",
    }
}

pub fn records(comparison: &[ComparedCircuit]) -> Value {
    Value::list(comparison.iter().map(|compared| {
        record! { "circuit": compared.name.as_str(), "cnots": compared.cnots }
            .and(compared.merit.into())
    }))
}

impl Query for ComparisonQuery {
    type Answer = Vec<ComparedCircuit>;
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        let compared = |choice: &CircuitChoice| {
            let circuit = choice.build();
            ComparedCircuit {
                name: choice.name(),
                origin: origin(choice),
                cnots: circuit.cnots(),
                merit: circuit.simulate(&self.noise).merit,
            }
        };
        Ok(self.circuits.iter().map(compared).collect())
    }
}
