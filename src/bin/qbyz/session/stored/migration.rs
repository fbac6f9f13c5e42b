//! From version 1 of the session format to version 2. All that is new takes its default.

use qbyz::analysis::Grid;
use qbyz::protocol::Parameters;
use qbyz::quantum::NoiseModel;

use super::{v1, v2};

impl From<v1::Session> for v2::Session {
    fn from(old: v1::Session) -> Self {
        Self {
            version: v2::VERSION,
            scenario: old.scenario.into(),
            views: old.views.into(),
            pins: old.pins.into_iter().map(Into::into).collect(),
            files: old.files.into_iter().map(Into::into).collect(),
            circuits: old.circuits.into_iter().map(Into::into).collect(),
            results: old.results.into(),
        }
    }
}

impl From<v1::Scenario> for v2::Scenario {
    fn from(old: v1::Scenario) -> Self {
        Self {
            m: old.m,
            parameters: old.parameters.into(),
            target: old.target,
            bound: old.bound,
            faulty: old.faulty,
            liar: v2::Liar::Plain,
            strategy: old.strategy,
            data_bit: old.data_bit,
            source: old.source.into(),
            seed: old.seed,
            event: old.event,
            bench: old.bench.into(),
            untrusted: v2::Untrusted::default(),
            generals: v2::Generals::default(),
        }
    }
}

impl From<v1::Parameters> for v2::Parameters {
    fn from(old: v1::Parameters) -> Self {
        Self {
            mu: old.mu,
            lambda: old.lambda,
            tolerance: old.tolerance,
            tolerance_share: None,
        }
    }
}

impl From<v1::Source> for v2::Source {
    fn from(old: v1::Source) -> Self {
        match old {
            v1::Source::Ideal => Self::Ideal,
            v1::Source::White { leak, device } => Self::White { leak, device },
            v1::Source::Circuit(bench) => Self::Circuit(bench.into()),
            v1::Source::Counts {
                name,
                distribution,
                shots,
                bit_order,
                assumed,
            } => Self::Counts {
                name,
                distribution,
                shots,
                bit_order,
                assumed,
                qubits: None,
                pick: None,
                tomography: None,
            },
        }
    }
}

impl From<v1::Bench> for v2::Bench {
    fn from(old: v1::Bench) -> Self {
        Self {
            circuit: match old.circuit {
                v1::CircuitChoice::Builtin(builtin) => v2::CircuitChoice::Builtin(builtin),
                v1::CircuitChoice::File(file) => v2::CircuitChoice::File(file.into()),
            },
            noise: old.noise.into(),
        }
    }
}

impl From<v1::DataFile> for v2::DataFile {
    fn from(old: v1::DataFile) -> Self {
        Self {
            name: old.name,
            bit_order: old.bit_order,
            qubits: None,
            pick: None,
            tally: false,
            text: old.text,
        }
    }
}

impl From<v1::QasmFile> for v2::QasmFile {
    fn from(old: v1::QasmFile) -> Self {
        Self {
            name: old.name,
            qubits: None,
            text: old.text,
        }
    }
}

impl From<v1::Noise> for v2::Noise {
    fn from(old: v1::Noise) -> Self {
        Self {
            one_qubit: old.one_qubit,
            two_qubit: old.two_qubit,
            t1: old.t1,
            t2: old.t2,
            idle: old.idle,
            read_0_as_1: old.read_0_as_1,
            read_1_as_0: old.read_1_as_0,
            phase: 0.0,
        }
    }
}

impl From<v1::Pin> for v2::Pin {
    fn from(old: v1::Pin) -> Self {
        Self {
            letter: old.letter,
            note: old.note,
            scenario: old.scenario.into(),
        }
    }
}

impl From<v1::Views> for v2::Views {
    fn from(old: v1::Views) -> Self {
        Self {
            pane: old.pane,
            zoomed: old.zoomed,
            trace: old.trace,
            charts: old.charts,
            heatmap: old.heatmap,
            circuit: old.circuit.into(),
            untrusted: v2::UntrustedViews::default(),
            generals: v2::GeneralsViews::default(),
        }
    }
}

impl From<v1::Circuit> for v2::Circuit {
    fn from(old: v1::Circuit) -> Self {
        Self {
            view: match old.view {
                v1::CircuitView::Gates => v2::CircuitView::Gates,
                v1::CircuitView::Tomography => v2::CircuitView::Tomography,
                v1::CircuitView::Devices => v2::CircuitView::Devices,
                v1::CircuitView::Search => v2::CircuitView::Search,
            },
            step: old.step,
            knob: old.knob,
            file: old.file,
            estimator: old.estimator,
            mitigated: old.mitigated,
            imaginary: old.imaginary,
            order: old.order,
            device: old.device,
            topology: old.topology,
            cnots: old.cnots,
            report: v2::Report::default(),
        }
    }
}

impl From<v1::Results> for v2::Results {
    fn from(old: v1::Results) -> Self {
        Self {
            run: old.run,
            bounds: old.bounds,
            plan: old.plan,
            circuit: old.circuit,
            monte_carlo: old.monte_carlo,
            heatmap: old.heatmap.map(|heatmap| v2::HeatmapResult {
                grid: heatmap.grid.into(),
                least_m: heatmap.least_m,
            }),
        }
    }
}

impl From<v1::Grid> for v2::Grid {
    fn from(old: v1::Grid) -> Self {
        Self {
            mu: old.mu,
            lambda: old.lambda,
            m: old.m,
            tolerance: old.tolerance,
            tolerance_share: None,
        }
    }
}

// Version 1 checks these values as it reads them, by the same rules as version 2.

impl TryFrom<v1::Parameters> for Parameters {
    type Error = qbyz::Error;

    fn try_from(old: v1::Parameters) -> qbyz::Result<Self> {
        v2::Parameters::from(old).try_into()
    }
}

impl TryFrom<v1::Noise> for NoiseModel {
    type Error = qbyz::Error;

    fn try_from(old: v1::Noise) -> qbyz::Result<Self> {
        v2::Noise::from(old).try_into()
    }
}

impl TryFrom<v1::Grid> for Grid {
    type Error = qbyz::Error;

    fn try_from(old: v1::Grid) -> qbyz::Result<Self> {
        v2::Grid::from(old).try_into()
    }
}
