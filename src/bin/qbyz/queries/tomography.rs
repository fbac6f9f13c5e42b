//! Which state do these shots show, and with what uncertainty?

use std::borrow::Cow;

use qbyz::quantum::{Estimator, Intervals, Measurements, Reading};
use qbyz::{Control, Outcome};

use super::columns;
use super::command_line::CommandLine;
use super::query::{Partial, Query};
use crate::error::Result;
use crate::report::{Value, record};
use crate::scenario::{DataFile, Preparation};

/// The shots for each setting of simulated tomography, as in the paper's IBM runs.
pub const DEFAULT_SHOTS: u64 = 4000;

/// Where the shots come from.
#[derive(Debug, Clone, PartialEq)]
pub enum Shots {
    File(DataFile),
    Simulated {
        preparation: Preparation,
        per_setting: u64,
    },
}

impl Shots {
    pub fn measurements(&self, seed: u64) -> Result<Cow<'_, Measurements>> {
        match self {
            Self::File(file) => Ok(Cow::Borrowed(&file.counts().measurements)),
            Self::Simulated {
                preparation,
                per_setting,
            } => {
                let circuit = preparation.circuit.build();
                let shots =
                    Measurements::simulate(&circuit, &preparation.noise, *per_setting, seed);
                Ok(Cow::Owned(shots?))
            }
        }
    }
}

/// Whether the readout error is corrected for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Readout {
    #[default]
    Raw,
    Mitigated,
}

/// The fidelities, the leak and the state that are estimated from measurements.
#[derive(Clone)]
pub struct StateEstimate {
    pub reading: Reading,
    pub readout: Readout,
    pub shots: Option<u64>,
    pub least_eigenvalue: Option<f64>,
    /// The bootstrap intervals. They are the slowest part, and need the number of shots.
    pub intervals: Option<Intervals>,
}

/// How the estimates are computed from measurements.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Method {
    pub estimator: Estimator,
    /// The seed of the bootstrap, and of simulated shots.
    pub seed: u64,
}

impl Method {
    /// The estimate without readout mitigation, and without intervals.
    pub fn raw(self, data: &Measurements, control: &Control) -> Result<StateEstimate> {
        let reading = data.raw(self.estimator, control)?;
        Ok(StateEstimate::new(reading, Readout::Raw, data))
    }

    /// The estimate with readout mitigation, if the data has a calibration.
    pub fn mitigated(
        self,
        data: &Measurements,
        control: &Control,
    ) -> Result<Option<StateEstimate>> {
        let reading = data.mitigated(self.estimator, control)?;
        Ok(reading.map(|reading| StateEstimate::new(reading, Readout::Mitigated, data)))
    }

    pub fn add_intervals(
        self,
        estimated: &mut StateEstimate,
        data: &Measurements,
        control: &Control,
    ) -> Result<()> {
        let is_mitigated = estimated.readout == Readout::Mitigated;
        estimated.intervals = data.intervals(self.estimator, is_mitigated, self.seed, control)?;
        Ok(())
    }
}

impl StateEstimate {
    fn new(reading: Reading, readout: Readout, data: &Measurements) -> Self {
        Self {
            least_eigenvalue: reading.state.as_ref().map(|state| state.least_eigenvalue()),
            reading,
            readout,
            shots: data.shots(),
            intervals: None,
        }
    }

    /// Whether shot noise explains the least eigenvalue, if that is negative. Returns `None` if
    /// this cannot be decided, for example after mitigation.
    ///
    /// With N shots for each setting, each of the 255 Pauli expectation values has an error of up
    /// to about 1/√N. That moves the eigenvalues by up to about 2/√N, the edge of Wigner's
    /// semicircle.
    pub fn is_within_shot_noise(&self) -> Option<bool> {
        const WITH_MARGIN: f64 = 2.5;
        let shots = self.shots.filter(|_| self.readout == Readout::Raw)?;
        Some(self.least_eigenvalue? > -WITH_MARGIN / (shots as f64).sqrt())
    }

    /// A record for each entry of the density matrix, or else for each outcome.
    fn records(&self) -> Value {
        let Some(matrix) = &self.reading.state else {
            return Value::list(Outcome::all().map(|outcome| {
                let probability = self.reading.probabilities[outcome.index()];
                record! { "outcome": outcome.to_string(), "probability": probability }
            }));
        };
        let mut records = Vec::new();
        for row in Outcome::all() {
            for column in Outcome::all() {
                let (real, imaginary) = matrix.entry(row, column);
                records.push(record! {
                    "row": row.to_string(),
                    "column": column.to_string(),
                    "real": real,
                    "imaginary": imaginary,
                });
            }
        }
        Value::List(records)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct TomographyQuery {
    pub shots: Shots,
    pub method: Method,
    /// If the data has no calibration, the answer is raw whatever this field says.
    pub readout: Readout,
}

impl TomographyQuery {
    /// The records of an answer, with what it was estimated from and how.
    pub fn records(&self, estimated: &StateEstimate) -> Value {
        let data = match &self.shots {
            Shots::File(file) => record! { "file": file.name.as_str() },
            Shots::Simulated { preparation, .. } => {
                columns::of_preparation(preparation).and(record! { "seed": self.method.seed })
            }
        };
        let method = record! {
            "shots": estimated.shots,
            "estimator": self.method.estimator.to_string(),
            "mitigated": estimated.readout == Readout::Mitigated,
        };
        estimated.records().with_columns(&data.and(method))
    }

    /// The subcommand gives both the raw and the mitigated figures.
    pub fn command(&self) -> CommandLine {
        let line = CommandLine::new("fidelity");
        let line = match &self.shots {
            Shots::File(file) => {
                let mut options = file.options().clone();
                options.bit_order = Some(file.counts().bit_order);
                line.file(&file.name).reading(&options)
            }
            Shots::Simulated {
                preparation,
                per_setting,
            } => line
                .preparation(preparation)
                .flag_unless("--shots", *per_setting, DEFAULT_SHOTS),
        };
        line.flag("--estimator", self.method.estimator)
            .seed(self.method.seed)
    }
}

impl Query for TomographyQuery {
    type Answer = StateEstimate;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, partial: Partial<StateEstimate>) -> Result<StateEstimate> {
        let data = self.shots.measurements(self.method.seed)?;
        let mitigated = match self.readout {
            Readout::Raw => None,
            Readout::Mitigated => self.method.mitigated(&data, control)?,
        };
        let mut estimated = match mitigated {
            Some(mitigated) => mitigated,
            None => self.method.raw(&data, control)?,
        };
        partial.publish(|| estimated.clone());
        self.method.add_intervals(&mut estimated, &data, control)?;
        Ok(estimated)
    }
}
