//! Version 2 of the session format. It is released, so nothing here may change.
//!
//! It adds the kind of liar, E as a share of T, the phase error, the tomography behind a source,
//! the device report, the liar who builds the source, the broadcast among n generals, and what was
//! chosen from a file. What is the same as in version 1 is taken from there.

use std::sync::Arc;

use qbyz::adversary::Strategy;
use qbyz::analysis::{self, Axis, Bound, MValues, Target};
use qbyz::broadcast::{JointStrategy, Parties};
use qbyz::formats::{BitOrder, Qubits};
use qbyz::protocol::{self, Faulty};
use qbyz::quantum::{Builtin, Estimator, NoiseModel, Topology};
use qbyz::source_test::Rig;
use qbyz::{Distribution, Fraction};
use serde::{Deserialize, Serialize};

use super::v1::valid;
pub use super::v1::{
    Bounds, ChartView, Charts, Estimate, EventChoice, Eyes, Heatmap, Least, MapView, Merit, Order,
    Pane, Plan, Point, RunResult, Trace, TraceView, Window,
};

pub const VERSION: u32 = 2;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Session {
    pub version: u32,
    pub scenario: Scenario,
    #[serde(default)]
    pub views: Views,
    #[serde(default)]
    pub pins: Vec<Pin>,
    /// Imported counts, so that the session opens on another machine.
    #[serde(default)]
    pub files: Vec<DataFile>,
    /// Circuits that were imported or found.
    #[serde(default)]
    pub circuits: Vec<QasmFile>,
    #[serde(default)]
    pub results: Results,
}

/// What this version adds is written only where it is in use.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

// The workspace.

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    pub m: u32,
    #[serde(deserialize_with = "valid::<_, _, protocol::Parameters>")]
    pub parameters: Parameters,
    pub target: Target,
    pub bound: Bound,
    pub faulty: Faulty,
    #[serde(default, skip_serializing_if = "is_default")]
    pub liar: Liar,
    pub strategy: Strategy,
    pub data_bit: bool,
    pub source: Source,
    pub seed: u64,
    pub event: EventChoice,
    pub bench: Bench,
    #[serde(default, skip_serializing_if = "is_default")]
    pub untrusted: Untrusted,
    #[serde(default, skip_serializing_if = "is_default")]
    pub generals: Generals,
}

/// What concerns only a broadcast among n generals.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Generals {
    pub n: usize,
    /// By default the first ⌊(n − 1)/2⌋.
    pub liars: Option<Parties>,
    pub strategy: JointStrategy,
    pub classical: bool,
    /// The states of each call; by default the fewest that meet the target.
    pub m: Option<u32>,
}

impl Default for Generals {
    fn default() -> Self {
        Self {
            n: 5,
            liars: None,
            strategy: JointStrategy::SplitVote,
            classical: false,
            m: None,
        }
    }
}

/// What concerns only a liar who builds the source.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Untrusted {
    pub broadcasts: u32,
    pub rig: Rig,
    /// By default the rig's usual one.
    pub cheating: Option<f64>,
}

impl Default for Untrusted {
    fn default() -> Self {
        Self {
            broadcasts: 1,
            rig: Rig::Product,
            cheating: None,
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Liar {
    #[default]
    Plain,
    Quantum,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parameters {
    pub mu: Fraction,
    pub lambda: Fraction,
    pub tolerance: u32,
    /// E as a share of T. It takes the place of `tolerance`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance_share: Option<Fraction>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Source {
    Ideal,
    White {
        leak: f64,
        device: Option<String>,
    },
    Circuit(Bench),
    Counts {
        name: String,
        #[serde(deserialize_with = "valid::<_, _, Distribution>")]
        distribution: [f64; 16],
        shots: Option<u64>,
        bit_order: BitOrder,
        /// Whether the bit order was a guess.
        assumed: bool,
        #[serde(default, skip_serializing_if = "is_default")]
        qubits: Option<Qubits>,
        #[serde(default, skip_serializing_if = "is_default")]
        pick: Option<String>,
        /// The file with their other settings, unless it is among the session's `files`.
        #[serde(default, skip_serializing_if = "is_default")]
        tomography: Option<DataFile>,
    },
}

/// A circuit on a simulated device.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bench {
    pub circuit: CircuitChoice,
    #[serde(deserialize_with = "valid::<_, _, NoiseModel>")]
    pub noise: Noise,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Noise {
    pub one_qubit: f64,
    pub two_qubit: f64,
    pub t1: f64,
    pub t2: f64,
    pub idle: f64,
    pub read_0_as_1: f64,
    pub read_1_as_0: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub phase: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pin {
    pub letter: char,
    pub note: String,
    pub scenario: Scenario,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum CircuitChoice {
    Builtin(Builtin),
    File(QasmFile),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DataFile {
    pub name: String,
    /// The order, the qubits and the result that the user chose, if any.
    #[serde(default)]
    pub bit_order: Option<BitOrder>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub qubits: Option<Qubits>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub pick: Option<String>,
    /// Whether the text is not the file's, but the tally that those choices gave.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tally: bool,
    pub text: Arc<str>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct QasmFile {
    pub name: String,
    /// The qubits that the user chose, if any.
    #[serde(default, skip_serializing_if = "is_default")]
    pub qubits: Option<Qubits>,
    pub text: Arc<str>,
}

// The screen. Any value here is safe, since the views keep what they read within its range.

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Views {
    pub pane: Pane,
    pub zoomed: bool,
    pub trace: Trace,
    pub charts: Charts,
    pub heatmap: Heatmap,
    pub circuit: Circuit,
    #[serde(skip_serializing_if = "is_default")]
    pub untrusted: UntrustedViews,
    #[serde(skip_serializing_if = "is_default")]
    pub generals: GeneralsViews,
}

/// The two views about n generals. Each lies over the view that its pane names.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct GeneralsViews {
    /// Whether the ring is on top in the Trace pane.
    pub shows_ring: bool,
    /// Its round, or 0 for the start; by default the outcome.
    pub round: Option<usize>,
    /// The general under its mark.
    pub marked: usize,
    /// The place of the chosen call or message in its round; by default the first of note.
    pub chosen: Option<usize>,
    /// The step of that call, if it is open on the three-party stage.
    pub call_step: Option<usize>,
    /// Whether the cost is on top in Charts.
    pub shows_cost: bool,
    /// The n under its cursor; by default the scenario's.
    pub cursor: Option<usize>,
}

/// The two views about a liar who builds the source. Each lies over the view that its pane names.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct UntrustedViews {
    /// Whether the rigged source is on top in the Trace pane.
    pub shows_source: bool,
    /// The step of its run; by default the last.
    pub step: Option<usize>,
    /// Whether the price of trust is on top in Charts.
    pub shows_price: bool,
    /// Whether that is against the number of broadcasts, and not the leak.
    pub against_broadcasts: bool,
    /// The leak or the number of broadcasts under its cursor; by default the scenario's.
    pub cursor: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Circuit {
    pub view: CircuitView,
    /// The gates done; by default all, and the measurement.
    pub step: Option<usize>,
    /// The noise setting under the cursor.
    pub knob: usize,
    /// The imported file whose tomography is on show; by default simulated shots.
    pub file: Option<usize>,
    pub estimator: Estimator,
    pub mitigated: bool,
    pub imaginary: bool,
    pub order: Order,
    /// The device under the cursor.
    pub device: usize,
    pub topology: Topology,
    pub cnots: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub report: Report,
}

impl Default for Circuit {
    fn default() -> Self {
        Self {
            view: CircuitView::Gates,
            step: None,
            knob: 1,
            file: None,
            estimator: Estimator::Linear,
            mitigated: false,
            imaginary: false,
            order: Order::Listed,
            device: 0,
            topology: Topology::Line,
            cnots: 6,
            report: Report::default(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum CircuitView {
    Gates,
    Tomography,
    Devices,
    Search,
    Report,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Report {
    /// The imported file that it is about; by default the scenario's source.
    pub file: Option<usize>,
    /// The line under the cursor.
    pub line: usize,
}

impl Default for Report {
    fn default() -> Self {
        Self {
            file: None,
            line: 1,
        }
    }
}

// The results: what had been computed for the scenario when it was saved.

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Results {
    pub run: Option<RunResult>,
    /// With no faulty party, a faulty S and a faulty R0.
    pub bounds: Option<[Bounds; 3]>,
    pub plan: Option<Plan>,
    pub circuit: Option<Merit>,
    pub monte_carlo: Vec<Point>,
    pub heatmap: Option<HeatmapResult>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HeatmapResult {
    #[serde(deserialize_with = "valid::<_, _, analysis::Grid>")]
    pub grid: Grid,
    /// A column for each μ.
    pub least_m: Vec<Vec<Option<u32>>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Grid {
    pub mu: Axis,
    pub lambda: Axis,
    pub m: MValues,
    pub tolerance: u32,
    /// E as a share of T. It takes the place of `tolerance`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance_share: Option<Fraction>,
}
