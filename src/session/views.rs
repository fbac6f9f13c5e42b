//! What each pane is showing. Any value here is safe: the panes clamp what they read.

use qbyz::Fraction;
use qbyz::adversary::Strategy;
use qbyz::protocol::Faulty;
use qbyz::quantum::{Estimator, Topology};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

use crate::words::story::{Eyes, LAST_STEP};

/// Declares choices that a key steps through, each with the name that the screen shows.
macro_rules! choices {
    ($($name:ident { $first:ident $first_label:literal $(, $variant:ident $label:literal)* })*) => {$(
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, VariantArray, IntoStaticStr)]
        pub enum $name {
            #[default]
            #[strum(serialize = $first_label)]
            $first,
            $(#[strum(serialize = $label)] $variant),*
        }
    )*};
}

choices! {
    Pane { Trace "Trace", Charts "Charts", Heatmap "Heatmap", Circuit "Circuit" }
    TraceView { Run "run", Strategies "strategies", Landscape "landscape", Domain "domain", Truth "truth", Play "play" }
    ChartView { Failure "failure", Security "security", Noise "noise", Leak "leak", GateError "gate error" }
    MapView { LeastM "least m", Failure "failure", Region "secure region" }
    CircuitView { Gates "circuit", Tomography "tomography", Devices "devices", Search "search" }
    Order { Listed "as listed", Fc "Fc", Fq "Fq", Leak "leak", MitigatedFq "mitigated Fq" }
}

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
    /// The landscape's cursor, from the paper's strategy.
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
            step: LAST_STEP,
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

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Charts {
    pub view: ChartView,
    pub linear: bool,
    /// One configuration with all its curves, or all three.
    pub only: Option<Faulty>,
    /// The range of m; by default it follows the scenario.
    pub range: Option<(u32, u32)>,
    /// The m or the error rate under the cursor; by default the scenario's.
    pub cursor: Option<f64>,
}

/// A part of the (μ, λ) plane.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Window {
    /// The paper's two grids.
    Rough,
    Fine,
    /// The ends of each axis, in millionths. The cells follow the size of the pane.
    Free {
        mu: (u32, u32),
        lambda: (u32, u32),
    },
}

impl Window {
    pub const OVERVIEW: Self = Self::Free {
        mu: (220_000, 330_000),
        lambda: (860_000, 990_000),
    };
    pub const PLANE: Self = Self::Free {
        mu: (1, 333_333),
        lambda: (500_001, 999_999),
    };
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Heatmap {
    pub view: MapView,
    pub window: Window,
    /// By default the scenario's μ and λ.
    pub cursor: Option<(Fraction, Fraction)>,
}

impl Default for Heatmap {
    fn default() -> Self {
        Self {
            view: MapView::LeastM,
            window: Window::OVERVIEW,
            cursor: None,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Circuit {
    pub view: CircuitView,
    /// The gates done; by default all, and the measurement.
    pub step: Option<usize>,
    pub knob: usize,
    /// The imported file on show; by default simulated shots.
    pub file: Option<usize>,
    pub estimator: Estimator,
    pub mitigated: bool,
    pub imaginary: bool,
    pub order: Order,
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
