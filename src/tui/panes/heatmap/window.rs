//! The part of the (μ, λ) plane on show, and the grid of round decimals that fills it.

use qbyz::Fraction;
use qbyz::analysis::{Axis, Grid, MValues};
use qbyz::protocol::{MAX_M, Parameters};

use crate::fault::Result;
use crate::report::figure::round_up;
use crate::session::Scenario;
use crate::session::views::Window;

const MILLION: f64 = 1e6;
/// The valid μ and λ, in millionths.
const LIMITS: [(i64, i64); 2] = [(1, 333_333), (500_001, 999_999)];
const LEAST_SPAN: i64 = 100;

/// The ends of the μ and the λ axis, in millionths.
type Ends = [(i64, i64); 2];

fn millionths(value: Fraction) -> i64 {
    (value.value() * MILLION).round() as i64
}

/// The valid interval that is nearest to the given one.
fn fitted((low, high): (i64, i64), (least, most): (i64, i64)) -> (i64, i64) {
    let span = (high - low).clamp(LEAST_SPAN, most - least);
    let low = low.clamp(least, most - span);
    (low, low + span)
}

fn ends(window: Window) -> Ends {
    let of = |grid: Grid| {
        [grid.mu(), grid.lambda()]
            .map(|axis| (millionths(axis.ends().0), millionths(axis.ends().1)))
    };
    match window {
        Window::Rough => of(Grid::rough()),
        Window::Fine => of(Grid::fine()),
        Window::Free { mu, lambda } => std::array::from_fn(|axis| {
            fitted(
                ([mu, lambda][axis].0.into(), [mu, lambda][axis].1.into()),
                LIMITS[axis],
            )
        }),
    }
}

/// The window after `change` is given each axis and its ends.
fn changed(window: Window, change: impl Fn(usize, (i64, i64)) -> (i64, i64)) -> Window {
    let [mu, lambda] =
        std::array::from_fn(|axis| fitted(change(axis, ends(window)[axis]), LIMITS[axis]))
            .map(|(low, high)| (low as u32, high as u32));
    Window::Free { mu, lambda }
}

/// The window around a point, `factor` times as wide and as high.
pub fn zoomed(window: Window, centre: (Fraction, Fraction), factor: f64) -> Window {
    changed(window, |axis, (low, high)| {
        let (centre, half) = (
            millionths([centre.0, centre.1][axis]),
            ((high - low) as f64 * factor / 2.0) as i64,
        );
        (centre - half, centre + half)
    })
}

/// The window moved by a quarter of its size in each direction given.
pub fn panned(window: Window, (right, up): (i32, i32)) -> Window {
    changed(window, |axis, (low, high)| {
        let shift = i64::from([right, up][axis]) * (high - low) / 4;
        (low + shift, high + shift)
    })
}

pub fn contains(window: Window, parameters: Parameters) -> bool {
    ends(window)
        .into_iter()
        .zip([parameters.mu(), parameters.lambda()])
        .all(|((low, high), value)| (low..=high).contains(&millionths(value)))
}

/// The values of m to try: far enough to leave the optimum well inside, in steps where each m is costly.
fn values_of_m(scenario: &Scenario) -> Result<MValues> {
    let wanted = (2.0 * f64::from(scenario.m)).max(-1000.0 * scenario.target.value().log10());
    let (least, most) = if scenario.is_paper_model() {
        (5000.0, 10_000.0)
    } else {
        (2000.0, 100.0)
    };
    let last = round_up(wanted.max(least)).min(MAX_M.into());
    let step = (last / most).ceil() as u32;
    Ok(MValues::new(step, last as u32, step)?)
}

/// The grid for a window, with at most `cells` columns and rows. The paper's grids are as the paper has them.
pub fn grid(window: Window, cells: (u32, u32), scenario: &Scenario) -> Result<Grid> {
    let tolerance = scenario.parameters.tolerance();
    if let Some(paper) = (window == Window::Rough)
        .then(Grid::rough)
        .or((window == Window::Fine).then(Grid::fine))
    {
        return Ok(Grid::new(
            paper.mu().clone(),
            paper.lambda().clone(),
            paper.m(),
            tolerance,
        )?);
    }
    let axis = |(low, high): (i64, i64), cells: u32| {
        let step =
            (round_up((high - low) as f64 / f64::from(cells.clamp(4, 400) - 1)) as u64).max(1);
        let (first, last) = ((low as u64).div_ceil(step), high as u64 / step);
        Axis::new(
            Fraction::new(first * step, MILLION as u64)?,
            Fraction::new(last * step, MILLION as u64)?,
            (last - first + 1) as u32,
        )
    };
    let [mu, lambda] = ends(window);
    Ok(Grid::new(
        axis(mu, cells.0)?,
        axis(lambda, cells.1)?,
        values_of_m(scenario)?,
        tolerance,
    )?)
}
