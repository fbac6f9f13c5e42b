//! The workspace, to its stored form and back.

use std::sync::Arc;

use qbyz::Distribution;
use qbyz::protocol::Parameters;
use qbyz::quantum::{Knob, NoiseModel};

use super::v1;
use crate::fault::{Fault, Result, bail};
use crate::scenario::{
    CircuitChoice, DataFile, EventChoice, FileName, Pin, Preparation, QasmFile, RawCounts,
    Scenario, Source, Workspace,
};

impl v1::Session {
    pub fn new(workspace: &Workspace, views: v1::Views, results: v1::Results) -> Self {
        Self {
            version: v1::VERSION,
            scenario: (&workspace.scenario).into(),
            views,
            pins: workspace.pins.iter().map(Into::into).collect(),
            files: workspace.files.iter().map(Into::into).collect(),
            circuits: workspace.circuits.iter().map(Into::into).collect(),
            results,
        }
    }

    /// The workspace, with every imported file read again and every scenario checked.
    pub fn workspace(&self) -> Result<Workspace> {
        Ok(Workspace {
            scenario: (&self.scenario).try_into()?,
            pins: self
                .pins
                .iter()
                .map(TryInto::try_into)
                .collect::<Result<_>>()?,
            files: self
                .files
                .iter()
                .map(TryInto::try_into)
                .collect::<Result<_>>()?,
            circuits: self
                .circuits
                .iter()
                .map(TryInto::try_into)
                .collect::<Result<_>>()?,
        })
    }
}

impl From<&Scenario> for v1::Scenario {
    fn from(scenario: &Scenario) -> Self {
        Self {
            m: scenario.m,
            parameters: v1::Parameters {
                mu: scenario.parameters.mu(),
                lambda: scenario.parameters.lambda(),
                tolerance: scenario.parameters.tolerance(),
            },
            target: scenario.target,
            bound: scenario.bound,
            faulty: scenario.faulty,
            strategy: scenario.strategy.clone(),
            data_bit: scenario.data_bit,
            source: (&scenario.source).into(),
            seed: scenario.seed,
            event: match &scenario.event {
                EventChoice::Drawn(index) => v1::EventChoice::Drawn(*index),
                EventChoice::Given(event) => v1::EventChoice::Given(Arc::clone(event)),
            },
            bench: (&scenario.preparation).into(),
        }
    }
}

impl TryFrom<&v1::Scenario> for Scenario {
    type Error = Fault;

    fn try_from(stored: &v1::Scenario) -> Result<Self> {
        let scenario = Self {
            m: stored.m,
            parameters: stored.parameters.try_into()?,
            target: stored.target,
            bound: stored.bound,
            faulty: stored.faulty,
            strategy: stored.strategy.clone(),
            data_bit: stored.data_bit,
            source: (&stored.source).try_into()?,
            seed: stored.seed,
            event: match &stored.event {
                v1::EventChoice::Drawn(index) => EventChoice::Drawn(*index),
                v1::EventChoice::Given(event) => EventChoice::Given(Arc::clone(event)),
            },
            preparation: (&stored.bench).try_into()?,
        };
        scenario.validate()?;
        Ok(scenario)
    }
}

impl TryFrom<v1::Parameters> for Parameters {
    type Error = qbyz::Error;

    fn try_from(stored: v1::Parameters) -> qbyz::Result<Self> {
        Self::new(stored.mu, stored.lambda)?.with_tolerance(stored.tolerance)
    }
}

impl From<&Source> for v1::Source {
    fn from(source: &Source) -> Self {
        match source {
            Source::Ideal => Self::Ideal,
            Source::White { leak, device } => Self::White {
                leak: *leak,
                device: device.clone(),
            },
            Source::Circuit(preparation) => Self::Circuit(preparation.into()),
            Source::Counts(counted) => Self::Counts {
                name: counted.name.to_string(),
                distribution: counted.distribution.probabilities(),
                shots: counted.shots,
                bit_order: counted.bit_order,
                assumed: counted.bit_order_assumed,
            },
        }
    }
}

impl TryFrom<&v1::Source> for Source {
    type Error = Fault;

    fn try_from(stored: &v1::Source) -> Result<Self> {
        Ok(match stored {
            v1::Source::Ideal => Self::Ideal,
            v1::Source::White { leak, device } => Self::White {
                leak: *leak,
                device: device.clone(),
            },
            v1::Source::Circuit(bench) => Self::Circuit(bench.try_into()?),
            v1::Source::Counts {
                name,
                distribution,
                shots,
                bit_order,
                assumed,
            } => Self::Counts(Box::new(RawCounts {
                name: FileName::new(name),
                distribution: Distribution::new(*distribution)?,
                shots: *shots,
                bit_order: *bit_order,
                bit_order_assumed: *assumed,
            })),
        })
    }
}

impl From<&Preparation> for v1::Bench {
    fn from(preparation: &Preparation) -> Self {
        let noise = preparation.noise;
        Self {
            circuit: match &preparation.circuit {
                CircuitChoice::Builtin(builtin) => v1::CircuitChoice::Builtin(*builtin),
                CircuitChoice::File(file) => v1::CircuitChoice::File(file.into()),
            },
            noise: v1::Noise {
                one_qubit: noise.get(Knob::OneQubit),
                two_qubit: noise.get(Knob::TwoQubit),
                t1: noise.get(Knob::T1),
                t2: noise.get(Knob::T2),
                idle: noise.get(Knob::Idle),
                read_0_as_1: noise.get(Knob::ReadZeroAsOne),
                read_1_as_0: noise.get(Knob::ReadOneAsZero),
            },
        }
    }
}

impl TryFrom<&v1::Bench> for Preparation {
    type Error = Fault;

    fn try_from(stored: &v1::Bench) -> Result<Self> {
        Ok(Self {
            circuit: match &stored.circuit {
                v1::CircuitChoice::Builtin(builtin) => CircuitChoice::Builtin(*builtin),
                v1::CircuitChoice::File(file) => CircuitChoice::File(file.try_into()?),
            },
            noise: stored.noise.try_into()?,
        })
    }
}

impl TryFrom<v1::Noise> for NoiseModel {
    type Error = qbyz::Error;

    fn try_from(stored: v1::Noise) -> qbyz::Result<Self> {
        Self::default().with([
            (Knob::OneQubit, stored.one_qubit),
            (Knob::TwoQubit, stored.two_qubit),
            (Knob::T1, stored.t1),
            (Knob::T2, stored.t2),
            (Knob::Idle, stored.idle),
            (Knob::ReadZeroAsOne, stored.read_0_as_1),
            (Knob::ReadOneAsZero, stored.read_1_as_0),
        ])
    }
}

impl From<&Pin> for v1::Pin {
    fn from(pin: &Pin) -> Self {
        Self {
            letter: pin.letter,
            note: pin.note.clone(),
            scenario: (&pin.scenario).into(),
        }
    }
}

impl TryFrom<&v1::Pin> for Pin {
    type Error = Fault;

    fn try_from(stored: &v1::Pin) -> Result<Self> {
        if !stored.letter.is_ascii_uppercase() {
            bail!("a pin's letter is not one of A to Z; mend it under `pins`");
        }
        Ok(Self {
            letter: stored.letter,
            note: stored.note.clone(),
            scenario: (&stored.scenario).try_into()?,
        })
    }
}

impl From<&DataFile> for v1::DataFile {
    fn from(file: &DataFile) -> Self {
        Self {
            name: file.name.to_string(),
            bit_order: file.chosen_order(),
            text: Arc::clone(file.text()),
        }
    }
}

impl TryFrom<&v1::DataFile> for DataFile {
    type Error = Fault;

    fn try_from(stored: &v1::DataFile) -> Result<Self> {
        Self::new(
            FileName::new(&stored.name),
            Arc::clone(&stored.text),
            stored.bit_order,
        )
        .map_err(|fault| in_import(&stored.name, &fault))
    }
}

impl From<&QasmFile> for v1::QasmFile {
    fn from(file: &QasmFile) -> Self {
        Self {
            name: file.name.to_string(),
            bit_order: None,
            text: Arc::clone(file.text()),
        }
    }
}

impl TryFrom<&v1::QasmFile> for QasmFile {
    type Error = Fault;

    fn try_from(stored: &v1::QasmFile) -> Result<Self> {
        Self::new(FileName::new(&stored.name), Arc::clone(&stored.text))
            .map_err(|fault| in_import(&stored.name, &fault))
    }
}

/// A fault in the text of an imported file. Any line that it names is a line of that text.
fn in_import(name: &str, fault: &Fault) -> Fault {
    Fault::new(format_args!(
        "in its copy of {name}: {fault}; mend the `text` beside that name"
    ))
}
