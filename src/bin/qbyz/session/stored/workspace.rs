//! Converts the workspace to its stored form and back.

use std::fmt::Display;
use std::sync::Arc;

use qbyz::Distribution;
use qbyz::adversary::AdversaryModel;
use qbyz::protocol::{Parameters, Tolerance};
use qbyz::quantum::{NoiseModel, NoiseParameter};

use super::text;
use super::v3::{self, Validate};
use crate::error::{Error, Result, bail};
use crate::scenario::{
    CircuitChoice, DataFile, EventChoice, FileName, Generals, Pin, Preparation, RawCounts,
    Scenario, Source, SourceTest, Workspace,
};

impl v3::Session {
    pub fn new(workspace: &Workspace, views: v3::Views, results: v3::Results) -> Self {
        let read = workspace.files.iter().map(Into::into);
        let unread = workspace.unread.iter().map(Into::into);
        let mut session = Self {
            version: v3::VERSION,
            scenario: (&workspace.scenario).into(),
            views,
            pins: workspace.pins.iter().map(Into::into).collect(),
            files: read.chain(unread).collect(),
            circuits: workspace.circuits.iter().map(Into::into).collect(),
            results,
        };
        // Do not store a source's file again if it is already among the session's imports.
        let pinned = session.pins.iter_mut().map(|pin| &mut pin.scenario);
        for scenario in pinned.chain([&mut session.scenario]) {
            if let v3::Source::Counts { tomography, .. } = &mut scenario.source {
                tomography.take_if(|file| session.files.contains(file));
            }
        }
        session
    }

    /// Builds the workspace: parses every imported file and validates every scenario. Counts that
    /// cannot be read go to `unread`, and the file indices in the views are updated to match.
    pub fn workspace(&mut self) -> Result<Workspace> {
        let mut files = Vec::new();
        let mut unread = Vec::new();
        let mut new_places = Vec::new();
        for stored in &self.files {
            let file = stored.read()?;
            new_places.push(file.is_ok().then_some(files.len()));
            match file {
                Ok(file) => files.push(file),
                Err(file) => unread.push(*file),
            }
        }
        let circuit = &mut self.views.circuit;
        for place in [&mut circuit.file, &mut circuit.report.file] {
            *place = place.and_then(|old| *new_places.get(old)?);
        }

        let pins = self.pins.iter().map(Pin::try_from);
        let circuits = self.circuits.iter().map(TryInto::try_into);
        let mut workspace = Workspace {
            scenario: (&self.scenario).try_into()?,
            pins: pins.collect::<Result<_>>()?,
            files,
            unread,
            circuits: circuits.collect::<Result<_>>()?,
        };
        let pinned = workspace.pins.iter_mut().map(|pin| &mut pin.scenario);
        for scenario in pinned.chain([&mut workspace.scenario]) {
            find_file(&mut scenario.source, &workspace.files);
        }
        Ok(workspace)
    }
}

/// Links a source of counts to the file that has its other measurement settings, if there is one.
fn find_file(source: &mut Source, files: &[DataFile]) {
    let Source::Counts(counted) = source else {
        return;
    };
    let is_their_file = |file: &&DataFile| {
        let data = &file.counts().measurements;
        file.name == counted.name
            && data.has_three_axes()
            && data.source() == Ok(counted.distribution)
    };
    if counted.file.is_none() {
        counted.file = files.iter().find(is_their_file).cloned();
    }
}

impl From<&Scenario> for v3::Scenario {
    fn from(scenario: &Scenario) -> Self {
        Self {
            m: scenario.m,
            parameters: v3::Parameters {
                mu: scenario.parameters.mu().into(),
                lambda: scenario.parameters.lambda().into(),
                tolerance: scenario.parameters.tolerance(),
                tolerance_share: scenario.parameters.tolerance_rule().share().map(Into::into),
            },
            target: scenario.target.into(),
            bound: scenario.bound.into(),
            faulty: scenario.faulty.into(),
            adversary: match scenario.adversary {
                AdversaryModel::Plain => v3::Adversary::Plain,
                AdversaryModel::Quantum => v3::Adversary::Quantum,
                AdversaryModel::Source => v3::Adversary::Source,
            },
            strategy: scenario.strategy.clone().into(),
            data_bit: scenario.data_bit,
            source: (&scenario.source).into(),
            seed: scenario.seed,
            event: match &scenario.event {
                EventChoice::Drawn(index) => v3::EventChoice::Drawn(*index),
                EventChoice::Given(event) => v3::EventChoice::Given(Arc::clone(event).into()),
            },
            preparation: (&scenario.preparation).into(),
            source_test: scenario.source_test.into(),
            generals: scenario.generals.into(),
        }
    }
}

impl TryFrom<&v3::Scenario> for Scenario {
    type Error = Error;

    fn try_from(stored: &v3::Scenario) -> Result<Self> {
        let scenario = Self {
            m: stored.m,
            parameters: (&stored.parameters).try_into()?,
            target: stored.target.parse()?,
            bound: stored.bound.parse()?,
            faulty: stored.faulty.parse()?,
            adversary: match stored.adversary {
                v3::Adversary::Plain => AdversaryModel::Plain,
                v3::Adversary::Quantum => AdversaryModel::Quantum,
                v3::Adversary::Source => AdversaryModel::Source,
            },
            strategy: stored.strategy.parse()?,
            data_bit: stored.data_bit,
            source: (&stored.source).try_into()?,
            seed: stored.seed,
            event: match &stored.event {
                v3::EventChoice::Drawn(index) => EventChoice::Drawn(*index),
                v3::EventChoice::Given(event) => EventChoice::Given(Arc::new(event.parse()?)),
            },
            preparation: (&stored.preparation).try_into()?,
            source_test: (&stored.source_test).try_into()?,
            generals: (&stored.generals).try_into()?,
        };
        scenario.validate()?;
        Ok(scenario)
    }
}

impl From<Generals> for v3::Generals {
    fn from(generals: Generals) -> Self {
        Self {
            n: generals.n,
            liars: generals.chosen_liars.map(Into::into),
            strategy: generals.strategy.into(),
            classical: generals.is_classical,
            m: generals.chosen_m,
        }
    }
}

impl TryFrom<&v3::Generals> for Generals {
    type Error = Error;

    fn try_from(stored: &v3::Generals) -> Result<Self> {
        let liars = stored.liars.as_ref().map(text::Parties::parse);
        Ok(Self {
            n: stored.n,
            chosen_liars: liars.transpose()?,
            strategy: stored.strategy.parse()?,
            is_classical: stored.classical,
            chosen_m: stored.m,
        })
    }
}

impl From<SourceTest> for v3::SourceTest {
    fn from(source_test: SourceTest) -> Self {
        Self {
            broadcasts: source_test.broadcasts,
            rig: source_test.rig.into(),
            cheating: source_test.cheating,
        }
    }
}

impl TryFrom<&v3::SourceTest> for SourceTest {
    type Error = Error;

    fn try_from(stored: &v3::SourceTest) -> Result<Self> {
        Ok(Self {
            broadcasts: stored.broadcasts,
            rig: stored.rig.parse()?,
            cheating: stored.cheating,
        })
    }
}

impl TryFrom<&v3::Parameters> for Parameters {
    type Error = qbyz::Error;

    fn try_from(stored: &v3::Parameters) -> qbyz::Result<Self> {
        let tolerance = match &stored.tolerance_share {
            Some(share) => Tolerance::Share(share.parse()?),
            None => Tolerance::Fixed(stored.tolerance),
        };
        Self::new(stored.mu.parse()?, stored.lambda.parse()?)?.with_tolerance_rule(tolerance)
    }
}

impl From<&Source> for v3::Source {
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
                bit_order: counted.bit_order.into(),
                assumed: counted.bit_order_assumed,
                qubits: counted.qubits.map(Into::into),
                pick: counted.pick.clone(),
                tomography: counted.file.as_ref().map(Into::into),
            },
        }
    }
}

impl TryFrom<&v3::Source> for Source {
    type Error = Error;

    fn try_from(stored: &v3::Source) -> Result<Self> {
        Ok(match stored {
            v3::Source::Ideal => Self::Ideal,
            v3::Source::White { leak, device } => Self::White {
                leak: *leak,
                device: device.clone(),
            },
            v3::Source::Circuit(preparation) => Self::Circuit(preparation.try_into()?),
            v3::Source::Counts {
                name,
                distribution,
                shots,
                bit_order,
                assumed,
                qubits,
                pick,
                tomography,
            } => Self::Counts(Box::new(RawCounts {
                name: FileName::new(name),
                distribution: Distribution::new(*distribution)?,
                shots: *shots,
                bit_order: bit_order.parse()?,
                bit_order_assumed: *assumed,
                qubits: qubits.as_ref().map(text::Qubits::parse).transpose()?,
                pick: pick.clone(),
                file: tomography.as_ref().map(TryInto::try_into).transpose()?,
            })),
        })
    }
}

impl From<&Preparation> for v3::Preparation {
    fn from(preparation: &Preparation) -> Self {
        let noise = preparation.noise;
        Self {
            circuit: match &preparation.circuit {
                CircuitChoice::Builtin(builtin) => v3::CircuitChoice::Builtin((*builtin).into()),
                CircuitChoice::File(file) => v3::CircuitChoice::File(file.into()),
            },
            noise: v3::Noise {
                one_qubit: noise.get(NoiseParameter::OneQubit),
                two_qubit: noise.get(NoiseParameter::TwoQubit),
                t1: noise.get(NoiseParameter::T1),
                t2: noise.get(NoiseParameter::T2),
                idle: noise.get(NoiseParameter::Idle),
                read_0_as_1: noise.get(NoiseParameter::ReadZeroAsOne),
                read_1_as_0: noise.get(NoiseParameter::ReadOneAsZero),
                phase: noise.get(NoiseParameter::Phase),
            },
        }
    }
}

impl TryFrom<&v3::Preparation> for Preparation {
    type Error = Error;

    fn try_from(stored: &v3::Preparation) -> Result<Self> {
        Ok(Self {
            circuit: match &stored.circuit {
                v3::CircuitChoice::Builtin(builtin) => CircuitChoice::Builtin(builtin.parse()?),
                v3::CircuitChoice::File(file) => CircuitChoice::File(file.try_into()?),
            },
            noise: stored.noise.try_into()?,
        })
    }
}

impl TryFrom<v3::Noise> for NoiseModel {
    type Error = qbyz::Error;

    fn try_from(stored: v3::Noise) -> qbyz::Result<Self> {
        Self::default().with([
            (NoiseParameter::OneQubit, stored.one_qubit),
            (NoiseParameter::TwoQubit, stored.two_qubit),
            (NoiseParameter::T1, stored.t1),
            (NoiseParameter::T2, stored.t2),
            (NoiseParameter::Idle, stored.idle),
            (NoiseParameter::ReadZeroAsOne, stored.read_0_as_1),
            (NoiseParameter::ReadOneAsZero, stored.read_1_as_0),
            (NoiseParameter::Phase, stored.phase),
        ])
    }
}

impl From<&Pin> for v3::Pin {
    fn from(pin: &Pin) -> Self {
        Self {
            letter: pin.letter,
            note: pin.note.clone(),
            scenario: (&pin.scenario).into(),
        }
    }
}

impl TryFrom<&v3::Pin> for Pin {
    type Error = Error;

    fn try_from(stored: &v3::Pin) -> Result<Self> {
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

impl Validate for v3::Parameters {
    fn validate(&self) -> std::result::Result<(), impl Display> {
        Parameters::try_from(self).map(drop)
    }
}

impl Validate for v3::Noise {
    fn validate(&self) -> std::result::Result<(), impl Display> {
        NoiseModel::try_from(*self).map(drop)
    }
}

impl Validate for [f64; 16] {
    fn validate(&self) -> std::result::Result<(), impl Display> {
        Distribution::new(*self).map(drop)
    }
}
