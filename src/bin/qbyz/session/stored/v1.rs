//! Version 1 of the session format. It is released, so nothing here may change.
//!
//! Every structure is spelled out, even where a live type has the same fields today. Only single
//! values are the library's, and those are stored as the text that it has released for them.

use std::fmt::Display;
use std::sync::Arc;

use qbyz::adversary::Strategy;
use qbyz::analysis::{self, Axis, Bound, MValues, Target};
use qbyz::formats::BitOrder;
use qbyz::protocol::{self, Event, Faulty};
use qbyz::quantum::{Builtin, Estimator, NoiseModel, Topology};
use qbyz::{Distribution, Fraction, Probability};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

pub const VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Session {
    pub version: u32,
    pub scenario: Scenario,
    #[serde(default)]
    pub views: Views,
    #[serde(default)]
    pub pins: Vec<Pin>,
    /// Imported counts, whole, so that the session opens on another machine.
    #[serde(default)]
    pub files: Vec<DataFile>,
    /// Circuits that were imported or found.
    #[serde(default)]
    pub circuits: Vec<QasmFile>,
    #[serde(default)]
    pub results: Results,
}

/// Reads a stored value and checks at once that it makes a `Live` one, so that an error comes with
/// its line in the file.
pub(super) fn valid<'de, D, Stored, Live>(from: D) -> Result<Stored, D::Error>
where
    D: Deserializer<'de>,
    Stored: Deserialize<'de> + Clone,
    Live: TryFrom<Stored, Error: Display>,
{
    let stored = Stored::deserialize(from)?;
    Live::try_from(stored.clone()).map_err(D::Error::custom)?;
    Ok(stored)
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
    pub strategy: Strategy,
    pub data_bit: bool,
    pub source: Source,
    pub seed: u64,
    pub event: EventChoice,
    pub bench: Bench,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parameters {
    pub mu: Fraction,
    pub lambda: Fraction,
    pub tolerance: u32,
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
    },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum EventChoice {
    Drawn(u64),
    Given(Arc<Event>),
}

/// A circuit on a simulated device.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bench {
    pub circuit: CircuitChoice,
    #[serde(deserialize_with = "valid::<_, _, NoiseModel>")]
    pub noise: Noise,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum CircuitChoice {
    Builtin(Builtin),
    File(QasmFile),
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
pub struct DataFile {
    pub name: String,
    /// The order that the user chose, if any.
    #[serde(default)]
    pub bit_order: Option<BitOrder>,
    pub text: Arc<str>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct QasmFile {
    pub name: String,
    /// It means nothing for a circuit, but a session may have it.
    #[serde(default, skip_serializing)]
    pub bit_order: Option<BitOrder>,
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
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Pane {
    #[default]
    Trace,
    Charts,
    Heatmap,
    Circuit,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Trace {
    pub view: TraceView,
    pub step: usize,
    pub eyes: Eyes,
    /// The first row on show; when playing, the row under the cursor.
    pub row: usize,
    /// Rows in their own order, and not the telling ones first.
    pub in_order: bool,
    /// The landscape's cursor, across and up from the paper's strategy.
    pub offset: (i32, i32),
    /// The move that the user is putting together.
    pub draft: Option<Strategy>,
    /// The message and the class of rows that the user is working on.
    pub message: usize,
    pub class: usize,
}

impl Default for Trace {
    fn default() -> Self {
        Self {
            view: TraceView::Run,
            step: 4,
            eyes: Eyes::All,
            row: 0,
            in_order: false,
            offset: (0, 0),
            draft: None,
            message: 0,
            class: 0,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum TraceView {
    Run,
    Strategies,
    Landscape,
    Domain,
    Truth,
    Play,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Eyes {
    All,
    S,
    R0,
    R1,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Charts {
    pub view: ChartView,
    pub linear: bool,
    /// One configuration with all its curves, or all three.
    pub only: Option<Faulty>,
    /// The ends of the range of m; by default it follows the scenario.
    pub range: Option<(u32, u32)>,
    /// The m or the error rate under the cursor; by default the scenario's.
    pub cursor: Option<f64>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ChartView {
    #[default]
    Failure,
    Security,
    Noise,
    Leak,
    GateError,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Heatmap {
    pub view: MapView,
    pub window: Window,
    /// A μ and a λ; by default the scenario's.
    pub cursor: Option<(Fraction, Fraction)>,
}

impl Default for Heatmap {
    fn default() -> Self {
        Self {
            view: MapView::LeastM,
            window: Window::Free {
                mu: (220_000, 330_000),
                lambda: (860_000, 990_000),
            },
            cursor: None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum MapView {
    LeastM,
    Failure,
    Region,
}

/// A part of the (μ, λ) plane.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Window {
    /// The paper's rough grid.
    Rough,
    /// The paper's fine grid.
    Fine,
    /// The ends of each axis, in millionths.
    Free { mu: (u32, u32), lambda: (u32, u32) },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Circuit {
    pub view: CircuitView,
    /// The gates done; by default all, and the measurement.
    pub step: Option<usize>,
    /// The noise setting under the cursor.
    pub knob: usize,
    /// The imported file on show; by default simulated shots.
    pub file: Option<usize>,
    pub estimator: Estimator,
    pub mitigated: bool,
    pub imaginary: bool,
    pub order: Order,
    /// The device under the cursor.
    pub device: usize,
    pub topology: Topology,
    pub cnots: u32,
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
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum CircuitView {
    Gates,
    Tomography,
    Devices,
    Search,
}

/// The order of the table of devices.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Order {
    Listed,
    Fc,
    Fq,
    Leak,
    MitigatedFq,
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
pub struct RunResult {
    pub event: Arc<Event>,
    pub y0: Option<bool>,
    pub y1: Option<bool>,
    pub failure: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub lower: Probability,
    pub upper: Probability,
    pub exact: Option<Probability>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub each: [Least; 3],
    pub overall: Least,
    pub checked_to: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Least {
    pub first: Option<u32>,
    pub stable: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Merit {
    pub f_c: f64,
    pub f_q: Option<f64>,
    pub leak: f64,
}

/// One Monte Carlo point, with the scenario's parameters, source and seed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Point {
    pub m: u32,
    pub faulty: Faulty,
    pub strategy: Strategy,
    pub data_bit: bool,
    pub tally: Estimate,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub trials: u64,
    pub failures: u64,
    pub outside_domain: u64,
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
}
