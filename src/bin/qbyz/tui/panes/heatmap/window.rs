//! The visible part of the (μ, λ) plane, and the grid of round decimals that fills it.

use qbyz::Fraction;
use qbyz::analysis::{Axis, Grid, MValues};
use qbyz::protocol::{MAX_M, Parameters};

use crate::error::Result;
use crate::report::figure::round_up;
use crate::scenario::Scenario;
use crate::session::stored;
use crate::tui::cursor::Direction;

const MILLION: u64 = 1_000_000;
const VALID_MU: Span = Span {
    low: 1,
    high: 333_333,
};
const VALID_LAMBDA: Span = Span {
    low: 500_001,
    high: 999_999,
};
/// Zooming in stops at this many millionths.
const MIN_LENGTH: i64 = 100;

/// The ends of an axis, in millionths.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    low: i64,
    high: i64,
}

fn millionths(value: Fraction) -> i64 {
    (value.value() * MILLION as f64).round() as i64
}

impl Span {
    fn of(axis: &Axis) -> Self {
        let (low, high) = axis.ends();
        Self {
            low: millionths(low),
            high: millionths(high),
        }
    }

    fn length(self) -> i64 {
        self.high - self.low
    }

    fn contains(self, value: Fraction) -> bool {
        (self.low..=self.high).contains(&millionths(value))
    }

    /// The nearest span that lies within `valid`.
    fn fitted(self, valid: Self) -> Self {
        let length = self.length().clamp(MIN_LENGTH, valid.length());
        let low = self.low.clamp(valid.low, valid.high - length);
        Self {
            low,
            high: low + length,
        }
    }

    /// The span around `centre` that is `factor` times as long.
    fn zoomed(self, centre: Fraction, factor: f64) -> Self {
        let half = (self.length() as f64 * factor / 2.0) as i64;
        let centre = millionths(centre);
        Self {
            low: centre - half,
            high: centre + half,
        }
    }

    /// The span shifted by `quarters` quarters of its length.
    fn shifted(self, quarters: isize) -> Self {
        let shift = quarters as i64 * self.length() / 4;
        Self {
            low: self.low + shift,
            high: self.high + shift,
        }
    }

    /// An axis of short decimals in the span, with nearly `room` points. Each point is a whole
    /// number of steps away from `anchor`.
    fn axis(self, room: i32, anchor: Fraction) -> Result<Axis> {
        let intervals = room.clamp(4, 400) - 1;
        let step = short_step(self.length() as f64 / f64::from(intervals));
        let first = self.low + (millionths(anchor) - self.low).rem_euclid(step);
        let steps = (self.high - first) / step;
        let from = Fraction::new(first as u64, MILLION)?;
        let to = Fraction::new((first + steps * step) as u64, MILLION)?;
        Ok(Axis::new(from, to, steps as u32 + 1)?)
    }
}

/// A step size with at most two significant digits that is `least` or slightly more.
fn short_step(least: f64) -> i64 {
    const TENTHS: [i64; 11] = [10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100];
    let power = 10i64.pow(least.log10().max(0.0) as u32);
    let mut steps = TENTHS.into_iter().map(|tenths| tenths * power / 10);
    steps
        .find(|&step| step as f64 >= least)
        .unwrap_or(10 * power)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Window {
    /// The paper's rough grid.
    Rough,
    /// The paper's fine grid.
    Fine,
    /// Any part of the plane. The number of cells depends on the size of the pane.
    Free { mu: Span, lambda: Span },
}

impl Window {
    pub const OVERVIEW: Self = Self::Free {
        mu: Span {
            low: 220_000,
            high: 330_000,
        },
        lambda: Span {
            low: 860_000,
            high: 990_000,
        },
    };
    pub const WHOLE_PLANE: Self = Self::Free {
        mu: VALID_MU,
        lambda: VALID_LAMBDA,
    };

    /// The window around a point that is `factor` times as wide and as high.
    pub fn zoomed(self, centre: Parameters, factor: f64) -> Self {
        let [mu, lambda] = self.spans();
        Self::fitted(
            mu.zoomed(centre.mu(), factor),
            lambda.zoomed(centre.lambda(), factor),
        )
    }

    /// The window moved by a quarter of its size.
    pub fn panned(self, direction: Direction) -> Self {
        let [mu, lambda] = self.spans();
        Self::fitted(mu.shifted(direction.right), lambda.shifted(direction.up))
    }

    pub fn contains(self, parameters: Parameters) -> bool {
        let [mu, lambda] = self.spans();
        mu.contains(parameters.mu()) && lambda.contains(parameters.lambda())
    }

    /// The name of a window that is the paper's.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Rough => Some("the paper's rough grid"),
            Self::Fine => Some("the paper's fine grid"),
            Self::Free { .. } => None,
        }
    }

    /// A grid with at most `columns` by `rows` cells. The paper's grids keep their own size.
    pub fn grid(self, columns: i32, rows: i32, scenario: &Scenario) -> Result<Grid> {
        let grid = match self {
            Self::Rough => Grid::rough(),
            Self::Fine => Grid::fine(),
            Self::Free { mu, lambda } => {
                // The grid has a cell exactly at the anchor, if the window contains it. Under noise
                // few μ and λ meet the target, so even a neighbour of the scenario's may miss it.
                let anchor = if scenario.model().is_quick() {
                    Parameters::default()
                } else {
                    scenario.parameters
                };
                let mu = mu.axis(columns, anchor.mu())?;
                let lambda = lambda.axis(rows, anchor.lambda())?;
                Grid::new(mu, lambda, values_of_m(scenario)?, 0)?
            }
        };
        Ok(grid.with_tolerance_rule(scenario.parameters.tolerance_rule())?)
    }

    fn fitted(mu: Span, lambda: Span) -> Self {
        Self::Free {
            mu: mu.fitted(VALID_MU),
            lambda: lambda.fitted(VALID_LAMBDA),
        }
    }

    /// The spans of μ and of λ.
    fn spans(self) -> [Span; 2] {
        let of_grid = |grid: Grid| [Span::of(grid.mu()), Span::of(grid.lambda())];
        match self {
            Self::Rough => of_grid(Grid::rough()),
            Self::Fine => of_grid(Grid::fine()),
            Self::Free { mu, lambda } => [mu, lambda],
        }
    }
}

/// The values of m to try, including the scenario's m. The range ends well beyond the optimum, and
/// its steps are larger if each m is expensive to compute.
fn values_of_m(scenario: &Scenario) -> Result<MValues> {
    /// A generous estimate of the extra states needed to lower the target by a factor of ten.
    const STATES_PER_DECADE: f64 = 1000.0;
    let is_quick = scenario.model().is_quick();
    let least_end = if is_quick { 5000.0 } else { 2000.0 };
    let most_values = if is_quick { 10_000.0 } else { 100.0 };
    let for_own_m = 2.0 * f64::from(scenario.m);
    let for_target = -STATES_PER_DECADE * scenario.target.value().log10();
    let end = round_up(for_own_m.max(for_target).max(least_end)).min(MAX_M.into());
    let step = (end / most_values).ceil() as u32;
    let first = (scenario.m - 1) % step + 1;
    Ok(MValues::new(first, end as u32, step)?)
}

impl From<stored::Window> for Window {
    fn from(window: stored::Window) -> Self {
        let span = |(low, high): (u32, u32)| Span {
            low: low.into(),
            high: high.into(),
        };
        match window {
            stored::Window::Rough => Self::Rough,
            stored::Window::Fine => Self::Fine,
            stored::Window::Free { mu, lambda } => Self::fitted(span(mu), span(lambda)),
        }
    }
}

impl From<Window> for stored::Window {
    fn from(window: Window) -> Self {
        let ends = |span: Span| (span.low as u32, span.high as u32);
        match window {
            Window::Rough => Self::Rough,
            Window::Fine => Self::Fine,
            Window::Free { mu, lambda } => Self::Free {
                mu: ends(mu),
                lambda: ends(lambda),
            },
        }
    }
}
