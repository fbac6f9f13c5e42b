//! The workspace, to its stored form and back.

use std::sync::Arc;

use qbyz::Distribution;
use qbyz::adversary::AdversaryModel;
use qbyz::protocol::{Parameters, Tolerance};
use qbyz::quantum::{NoiseModel, NoiseParameter};

use super::v2;
use crate::error::{Error, Result, bail};
use crate::scenario::{
    CircuitChoice, DataFile, EventChoice, FileName, Generals, Pin, Preparation, RawCounts,
    Scenario, Source, SourceTest, Workspace,
};

impl v2::Session {
    pub fn new(workspace: &Workspace, views: v2::Views, results: v2::Results) -> Self {
        let read = workspace.files.iter().map(Into::into);
        let unread = workspace.unread.iter().map(Into::into);
        let mut session = Self {
            version: v2::VERSION,
            scenario: (&workspace.scenario).into(),
            views,
            pins: workspace.pins.iter().map(Into::into).collect(),
            files: read.chain(unread).collect(),
            circuits: workspace.circuits.iter().map(Into::into).collect(),
            results,
        };
        // A file that the session has anyway is not stored a second time.
        let pinned = session.pins.iter_mut().map(|pin| &mut pin.scenario);
        for scenario in pinned.chain([&mut session.scenario]) {
            if let v2::Source::Counts { tomography, .. } = &mut scenario.source {
                tomography.take_if(|file| session.files.contains(file));
            }
        }
        session
    }

    /// The workspace, with every imported file read again and every scenario checked. Counts that
    /// cannot be read are set aside, and the views are told the new places of the others.
    pub fn workspace(&mut self) -> Result<Workspace> {
        let mut files = Vec::new();
        let mut unread = Vec::new();
        let mut new_places = Vec::new();
        for stored in &self.files {
            let file = stored.read();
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

        let mut workspace = Workspace {
            scenario: (&self.scenario).try_into()?,
            pins: self
                .pins
                .iter()
                .map(TryInto::try_into)
                .collect::<Result<_>>()?,
            files,
            unread,
            circuits: self
                .circuits
                .iter()
                .map(TryInto::try_into)
                .collect::<Result<_>>()?,
        };
        let pinned = workspace.pins.iter_mut().map(|pin| &mut pin.scenario);
        for scenario in pinned.chain([&mut workspace.scenario]) {
            find_file(&mut scenario.source, &workspace.files);
        }
        Ok(workspace)
    }
}

/// Gives counts their other settings, if the file that has those is among the `files`.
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

impl From<&Scenario> for v2::Scenario {
    fn from(scenario: &Scenario) -> Self {
        Self {
            m: scenario.m,
            parameters: v2::Parameters {
                mu: scenario.parameters.mu(),
                lambda: scenario.parameters.lambda(),
                tolerance: scenario.parameters.tolerance(),
                tolerance_share: scenario.parameters.tolerance_rule().share(),
            },
            target: scenario.target,
            bound: scenario.bound,
            faulty: scenario.faulty,
            liar: match scenario.adversary {
                AdversaryModel::Plain | AdversaryModel::Source => v2::Liar::Plain,
                AdversaryModel::Quantum => v2::Liar::Quantum,
            },
            strategy: scenario.strategy.clone(),
            data_bit: scenario.data_bit,
            source: (&scenario.source).into(),
            seed: scenario.seed,
            event: match &scenario.event {
                EventChoice::Drawn(index) => v2::EventChoice::Drawn(*index),
                EventChoice::Given(event) => v2::EventChoice::Given(Arc::clone(event)),
            },
            bench: (&scenario.preparation).into(),
            untrusted: scenario.source_test.into(),
            generals: scenario.generals.into(),
        }
    }
}

impl TryFrom<&v2::Scenario> for Scenario {
    type Error = Error;

    fn try_from(stored: &v2::Scenario) -> Result<Self> {
        let scenario = Self {
            m: stored.m,
            parameters: stored.parameters.try_into()?,
            target: stored.target,
            bound: stored.bound,
            faulty: stored.faulty,
            adversary: match stored.liar {
                v2::Liar::Plain => AdversaryModel::Plain,
                v2::Liar::Quantum => AdversaryModel::Quantum,
            },
            strategy: stored.strategy.clone(),
            data_bit: stored.data_bit,
            source: (&stored.source).try_into()?,
            seed: stored.seed,
            event: match &stored.event {
                v2::EventChoice::Drawn(index) => EventChoice::Drawn(*index),
                v2::EventChoice::Given(event) => EventChoice::Given(Arc::clone(event)),
            },
            preparation: (&stored.bench).try_into()?,
            source_test: stored.untrusted.into(),
            generals: stored.generals.into(),
        };
        scenario.validate()?;
        Ok(scenario)
    }
}

impl From<Generals> for v2::Generals {
    fn from(generals: Generals) -> Self {
        Self {
            n: generals.n,
            liars: generals.chosen_liars,
            strategy: generals.strategy,
            classical: generals.is_classical,
            m: generals.chosen_m,
        }
    }
}

impl From<v2::Generals> for Generals {
    fn from(stored: v2::Generals) -> Self {
        Self {
            n: stored.n,
            chosen_liars: stored.liars,
            strategy: stored.strategy,
            is_classical: stored.classical,
            chosen_m: stored.m,
        }
    }
}

impl From<SourceTest> for v2::Untrusted {
    fn from(untrusted: SourceTest) -> Self {
        Self {
            broadcasts: untrusted.broadcasts,
            rig: untrusted.rig,
            cheating: untrusted.cheating,
        }
    }
}

impl From<v2::Untrusted> for SourceTest {
    fn from(stored: v2::Untrusted) -> Self {
        Self {
            broadcasts: stored.broadcasts,
            rig: stored.rig,
            cheating: stored.cheating,
        }
    }
}

impl TryFrom<v2::Parameters> for Parameters {
    type Error = qbyz::Error;

    fn try_from(stored: v2::Parameters) -> qbyz::Result<Self> {
        let fixed = Tolerance::Fixed(stored.tolerance);
        let tolerance = stored.tolerance_share.map_or(fixed, Tolerance::Share);
        Self::new(stored.mu, stored.lambda)?.with_tolerance_rule(tolerance)
    }
}

impl From<&Source> for v2::Source {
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
                qubits: counted.qubits,
                pick: counted.pick.clone(),
                tomography: counted.file.as_ref().map(Into::into),
            },
        }
    }
}

impl TryFrom<&v2::Source> for Source {
    type Error = Error;

    fn try_from(stored: &v2::Source) -> Result<Self> {
        Ok(match stored {
            v2::Source::Ideal => Self::Ideal,
            v2::Source::White { leak, device } => Self::White {
                leak: *leak,
                device: device.clone(),
            },
            v2::Source::Circuit(bench) => Self::Circuit(bench.try_into()?),
            v2::Source::Counts {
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
                bit_order: *bit_order,
                bit_order_assumed: *assumed,
                qubits: *qubits,
                pick: pick.clone(),
                file: tomography.as_ref().map(TryInto::try_into).transpose()?,
            })),
        })
    }
}

impl From<&Preparation> for v2::Bench {
    fn from(preparation: &Preparation) -> Self {
        let noise = preparation.noise;
        Self {
            circuit: match &preparation.circuit {
                CircuitChoice::Builtin(builtin) => v2::CircuitChoice::Builtin(*builtin),
                CircuitChoice::File(file) => v2::CircuitChoice::File(file.into()),
            },
            noise: v2::Noise {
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

impl TryFrom<&v2::Bench> for Preparation {
    type Error = Error;

    fn try_from(stored: &v2::Bench) -> Result<Self> {
        Ok(Self {
            circuit: match &stored.circuit {
                v2::CircuitChoice::Builtin(builtin) => CircuitChoice::Builtin(*builtin),
                v2::CircuitChoice::File(file) => CircuitChoice::File(file.try_into()?),
            },
            noise: stored.noise.try_into()?,
        })
    }
}

impl TryFrom<v2::Noise> for NoiseModel {
    type Error = qbyz::Error;

    fn try_from(stored: v2::Noise) -> qbyz::Result<Self> {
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

impl From<&Pin> for v2::Pin {
    fn from(pin: &Pin) -> Self {
        Self {
            letter: pin.letter,
            note: pin.note.clone(),
            scenario: (&pin.scenario).into(),
        }
    }
}

impl TryFrom<&v2::Pin> for Pin {
    type Error = Error;

    fn try_from(stored: &v2::Pin) -> Result<Self> {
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
