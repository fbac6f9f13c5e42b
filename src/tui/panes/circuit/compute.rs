//! The jobs of the Circuit pane.

use std::sync::Arc;

use qbyz::Control;
use qbyz::quantum::{
    Builtin, Circuit, Estimator, Intervals, Knob, Measurements, Merit, NoiseModel, Reading,
    Snapshot,
};

use crate::fault::{Fault, Result};
use crate::report::devices::{self, Device};
use crate::session::{Bench, CircuitChoice, DataFile, SIMULATED_SHOTS, Session};
use crate::tui::jobs::Request;
use crate::tui::widgets::diagram;

#[derive(Debug, Clone, PartialEq)]
pub struct BenchRequest(pub Bench);

/// A circuit, simulated gate by gate.
pub struct Stepped {
    pub circuit: Arc<Circuit>,
    pub columns: Vec<i32>,
    /// The start, each gate, and the measurement.
    pub snapshots: Vec<Snapshot>,
}

impl Stepped {
    pub fn end(&self) -> &Snapshot {
        &self.snapshots[self.snapshots.len() - 1]
    }
}

impl Request for BenchRequest {
    type Answer = Stepped;
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: &(dyn Fn(Stepped) + Sync)) -> Result<Stepped> {
        let circuit = self.0.circuit.circuit();
        Ok(Stepped {
            columns: diagram::columns(&circuit),
            snapshots: circuit.snapshots(&self.0.noise),
            circuit,
        })
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Data {
    Simulated(Bench),
    File(DataFile),
}

#[derive(Debug, Clone, PartialEq)]
pub struct TomographyRequest {
    pub data: Data,
    pub estimator: Estimator,
    mitigated: bool,
    seed: u64,
}

#[derive(Clone)]
pub struct Estimated {
    pub request: TomographyRequest,
    pub reading: Reading,
    /// Whether the reading is mitigated: that needs calibration data.
    pub mitigated: bool,
    pub intervals: Option<Intervals>,
    pub least_eigenvalue: Option<f64>,
    pub shots: Option<u64>,
}

impl TomographyRequest {
    pub fn new(
        Session {
            scenario,
            views,
            files,
            ..
        }: &Session,
    ) -> Self {
        let file = views.circuit.file.and_then(|index| files.get(index));
        let data = file.map_or_else(
            || Data::Simulated(scenario.bench.clone()),
            |file| Data::File(file.clone()),
        );
        Self {
            data,
            estimator: views.circuit.estimator,
            mitigated: views.circuit.mitigated,
            seed: scenario.seed,
        }
    }
}

impl Request for TomographyRequest {
    type Answer = Estimated;
    const HEAVY: bool = true;

    fn compute(
        &self,
        control: &Control,
        publish: &(dyn Fn(Estimated) + Sync),
    ) -> Result<Estimated> {
        let data = match &self.data {
            Data::Simulated(bench) => Measurements::simulate(
                &bench.circuit.circuit(),
                &bench.noise,
                SIMULATED_SHOTS,
                self.seed,
            )?,
            Data::File(file) => file.counts.measurements.clone(),
        };
        let fixed = if self.mitigated {
            data.mitigated(self.estimator, control)?
        } else {
            None
        };
        let mitigated = fixed.is_some();
        let reading = fixed.map_or_else(|| data.raw(self.estimator, control), Ok)?;
        let least_eigenvalue = reading.state.as_ref().map(|state| state.least_eigenvalue());
        let early = Estimated {
            request: self.clone(),
            reading,
            mitigated,
            intervals: None,
            least_eigenvalue,
            shots: data.shots(),
        };
        publish(early.clone());
        Ok(Estimated {
            intervals: data.intervals(self.estimator, mitigated, self.seed, control)?,
            ..early
        })
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct DevicesRequest(Vec<DataFile>);

impl DevicesRequest {
    pub fn new(session: &Session) -> Self {
        Self(session.files.clone())
    }
}

impl Request for DevicesRequest {
    /// The user's files, by the paper's estimator so that they compare, and then the published rows.
    type Answer = Vec<Device>;
    const HEAVY: bool = false;

    fn compute(
        &self,
        control: &Control,
        _: &(dyn Fn(Self::Answer) + Sync),
    ) -> Result<Self::Answer> {
        let device = |(index, file): (usize, &DataFile)| {
            let data = &file.counts.measurements;
            // The tomography view tells why a calibration is of no use.
            let mitigated = data
                .mitigated(Estimator::Paper, control)
                .ok()
                .flatten()
                .map(|reading| reading.merit);
            Ok::<_, Fault>(Device {
                name: file.name.clone(),
                file: Some(index),
                raw: data.raw(Estimator::Paper, control)?.merit,
                mitigated,
            })
        };
        self.0
            .iter()
            .enumerate()
            .map(device)
            .chain(devices::published().into_iter().map(Ok))
            .collect()
    }
}

/// Circuits under the same noise: the user's, or a typical one if there is none.
#[derive(Debug, Clone, PartialEq)]
pub struct RivalsRequest {
    circuits: Vec<CircuitChoice>,
    noise: NoiseModel,
}

pub struct Rivals {
    pub noise: NoiseModel,
    /// The name, the CNOTs and the figures of each.
    pub rows: Vec<(String, usize, Merit)>,
}

impl RivalsRequest {
    pub fn new(session: &Session) -> Self {
        let builtin =
            [Builtin::LoopExact, Builtin::LinearExact, Builtin::Chain].map(CircuitChoice::Builtin);
        let own = session
            .circuits
            .iter()
            .rev()
            .take(2)
            .cloned()
            .map(CircuitChoice::File);
        Self {
            circuits: builtin.into_iter().chain(own).collect(),
            noise: session.scenario.bench.noise,
        }
    }
}

impl Request for RivalsRequest {
    type Answer = Rivals;
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: &(dyn Fn(Rivals) + Sync)) -> Result<Rivals> {
        let noise = if self.noise == NoiseModel::default() {
            self.noise
                .with([(Knob::OneQubit, 1e-3), (Knob::TwoQubit, 1e-2)])?
        } else {
            self.noise
        };
        let row = |choice: &CircuitChoice| {
            (
                choice.name(),
                choice.circuit().cnots(),
                choice.circuit().simulate(&noise).merit,
            )
        };
        Ok(Rivals {
            noise,
            rows: self.circuits.iter().map(row).collect(),
        })
    }
}
