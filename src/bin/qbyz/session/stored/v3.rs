//! Version 3 of the session format.
//!
//! Version 2 only added optional fields to version 1, and version 3 starts with the fields of
//! version 2. These types therefore read all three versions.
//!
//! They are plain data, and contain no type of the library or of the rest of the program, so that
//! a change there cannot change the format. The rules for changing them are:
//!
//! - A new field must be optional: give it `#[serde(default, skip_serializing_if = "is_default")]`,
//!   and a default that means what a file without the field has always meant.
//! - A field or a variant is never removed, and never changes its name in the file or its meaning.
//!   Such a change needs version 4 and a migration.

use std::fmt::Display;
use std::sync::Arc;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use super::text;

pub const VERSION: u32 = 3;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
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

/// A group of values that must be consistent, such as T1 and T2.
pub(super) trait Validate {
    fn validate(&self) -> Result<(), impl Display>;
}

/// Validates a group as it is read, so that an error has the right line number.
fn validated<'de, D, T>(from: D) -> Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de> + Validate,
{
    let group = T::deserialize(from)?;
    group.validate().map_err(D::Error::custom)?;
    Ok(group)
}

/// An optional field is written only if it is in use.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

// The workspace.

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub m: u32,
    #[serde(deserialize_with = "validated")]
    pub parameters: Parameters,
    pub target: text::Target,
    pub bound: text::Bound,
    pub faulty: text::Faulty,
    #[serde(default, skip_serializing_if = "is_default")]
    #[serde(rename = "liar")]
    pub adversary: Adversary,
    pub strategy: text::Strategy,
    pub data_bit: bool,
    pub source: Source,
    pub seed: u64,
    pub event: EventChoice,
    #[serde(rename = "bench")]
    pub preparation: Preparation,
    #[serde(default, skip_serializing_if = "is_default")]
    #[serde(rename = "untrusted")]
    pub source_test: SourceTest,
    #[serde(default, skip_serializing_if = "is_default")]
    pub generals: Generals,
}

/// The settings that apply only to a broadcast among n generals.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Generals {
    pub n: usize,
    /// By default the first ⌊(n − 1)/2⌋.
    pub liars: Option<text::Parties>,
    pub strategy: text::JointStrategy,
    pub classical: bool,
    /// The states of each call; by default the fewest that meet the target.
    pub m: Option<u32>,
}

impl Default for Generals {
    fn default() -> Self {
        Self {
            n: 5,
            liars: None,
            strategy: "split-vote".into(),
            classical: false,
            m: None,
        }
    }
}

/// The settings that apply only to an adversary who builds the source.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SourceTest {
    pub broadcasts: u32,
    pub rig: text::Rig,
    /// `None` means the default of the rig.
    pub cheating: Option<f64>,
}

impl Default for SourceTest {
    fn default() -> Self {
        Self {
            broadcasts: 1,
            rig: "product".into(),
            cheating: None,
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Adversary {
    #[default]
    Plain,
    Quantum,
    Source,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Parameters {
    pub mu: text::Fraction,
    pub lambda: text::Fraction,
    pub tolerance: u32,
    /// E as a share of T. It takes the place of `tolerance`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance_share: Option<text::Fraction>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Source {
    Ideal,
    White {
        leak: f64,
        device: Option<String>,
    },
    Circuit(Preparation),
    Counts {
        name: String,
        #[serde(deserialize_with = "validated")]
        distribution: [f64; 16],
        shots: Option<u64>,
        bit_order: text::BitOrder,
        /// Whether the bit order was a guess.
        assumed: bool,
        #[serde(default, skip_serializing_if = "is_default")]
        qubits: Option<text::Qubits>,
        #[serde(default, skip_serializing_if = "is_default")]
        pick: Option<String>,
        /// The file with the other measurement settings, unless it is among the session's `files`.
        #[serde(default, skip_serializing_if = "is_default")]
        tomography: Option<DataFile>,
    },
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum EventChoice {
    Drawn(u64),
    Given(text::Event),
}

/// A circuit on a simulated device.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Preparation {
    pub circuit: CircuitChoice,
    #[serde(deserialize_with = "validated")]
    pub noise: Noise,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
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
pub struct Pin {
    pub letter: char,
    pub note: String,
    pub scenario: Scenario,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum CircuitChoice {
    Builtin(text::Builtin),
    File(QasmFile),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct DataFile {
    pub name: String,
    /// The order, the qubits and the result that the user chose, if any.
    #[serde(default)]
    pub bit_order: Option<text::BitOrder>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub qubits: Option<text::Qubits>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub pick: Option<String>,
    /// Whether the text is not the file's, but the tally that those choices gave.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tally: bool,
    pub text: Arc<str>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct QasmFile {
    pub name: String,
    /// The qubits that the user chose, if any.
    #[serde(default, skip_serializing_if = "is_default")]
    pub qubits: Option<text::Qubits>,
    /// A file of version 1 may have this field. It has no meaning for a circuit.
    #[serde(default, skip_serializing)]
    pub bit_order: Option<text::BitOrder>,
    pub text: Arc<str>,
}

// The screen. Any value here is safe, since the views keep what they read within its range.

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Views {
    pub pane: Pane,
    pub zoomed: bool,
    pub trace: Trace,
    pub charts: Charts,
    pub heatmap: Heatmap,
    pub circuit: Circuit,
    #[serde(skip_serializing_if = "is_default")]
    #[serde(rename = "untrusted")]
    pub source_test: SourceTestViews,
    #[serde(skip_serializing_if = "is_default")]
    pub generals: GeneralsViews,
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
#[serde(default)]
pub struct Trace {
    pub view: TraceView,
    pub step: usize,
    pub eyes: Eyes,
    /// The first visible row; when playing, the row under the cursor.
    pub row: usize,
    /// Whether the rows are in their original order, instead of the most informative first.
    pub in_order: bool,
    /// The landscape's cursor, across and up from the paper's strategy.
    pub offset: (i32, i32),
    /// The move that the user is putting together.
    pub draft: Option<text::Strategy>,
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
#[serde(default)]
pub struct Charts {
    pub view: ChartView,
    pub linear: bool,
    /// One configuration with all its curves, or all three.
    pub only: Option<text::Faulty>,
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
#[serde(default)]
pub struct Heatmap {
    pub view: MapView,
    pub window: Window,
    /// A μ and a λ; by default the scenario's.
    pub cursor: Option<(text::Fraction, text::Fraction)>,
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
pub enum Window {
    /// The paper's rough grid.
    Rough,
    /// The paper's fine grid.
    Fine,
    /// The ends of each axis, in millionths.
    Free { mu: (u32, u32), lambda: (u32, u32) },
}

/// The two views about n generals. If selected, each overrides the `view` of its pane.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct GeneralsViews {
    /// Whether the ring is on top in the Trace pane.
    pub shows_ring: bool,
    /// Its round, or 0 for the start; by default the outcome.
    pub round: Option<usize>,
    /// The selected general.
    pub marked: usize,
    /// The index of the selected call or message in its round; by default the first notable one.
    pub chosen: Option<usize>,
    /// The step of that call, if it is open on the three-party stage.
    pub call_step: Option<usize>,
    /// Whether the cost is on top in Charts.
    pub shows_cost: bool,
    /// The n under its cursor; by default the scenario's.
    pub cursor: Option<usize>,
}

/// The two views about the source test. If selected, each overrides the `view` of its pane.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SourceTestViews {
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
#[serde(default)]
pub struct Circuit {
    pub view: CircuitView,
    /// The number of gates applied; by default all, and the measurement.
    pub step: Option<usize>,
    /// The noise setting under the cursor.
    #[serde(rename = "knob")]
    pub noise_parameter: usize,
    /// The imported file whose tomography is shown; by default simulated shots.
    pub file: Option<usize>,
    pub estimator: text::Estimator,
    pub mitigated: bool,
    pub imaginary: bool,
    pub order: Order,
    /// The device under the cursor.
    pub device: usize,
    pub topology: text::Topology,
    pub cnots: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub report: Report,
}

impl Default for Circuit {
    fn default() -> Self {
        Self {
            view: CircuitView::Gates,
            step: None,
            noise_parameter: 1,
            file: None,
            estimator: "linear".into(),
            mitigated: false,
            imaginary: false,
            order: Order::Listed,
            device: 0,
            topology: "line".into(),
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

/// The order of the table of devices.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Order {
    Listed,
    Fc,
    Fq,
    Leak,
    MitigatedFq,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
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
#[serde(default)]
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
pub struct RunResult {
    pub event: text::Event,
    pub y0: Option<bool>,
    pub y1: Option<bool>,
    pub failure: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub lower: text::Probability,
    pub upper: text::Probability,
    pub exact: Option<text::Probability>,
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
pub struct Point {
    pub m: u32,
    pub faulty: text::Faulty,
    pub strategy: text::Strategy,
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
pub struct HeatmapResult {
    #[serde(deserialize_with = "validated")]
    pub grid: Grid,
    /// A column for each μ.
    pub least_m: Vec<Vec<Option<u32>>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub mu: text::Axis,
    pub lambda: text::Axis,
    pub m: text::MValues,
    pub tolerance: u32,
    /// E as a share of T. It takes the place of `tolerance`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance_share: Option<text::Fraction>,
}
