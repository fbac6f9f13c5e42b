//! The values under the cursor, which also serve as the legend.

use qbyz::Probability;
use qbyz::adversary::Strategy;
use qbyz::analysis::{self, Bounds};
use qbyz::protocol::Faulty;

use super::compute::{Curves, Plotted, Sample, simulated_strategy};
use super::figure;
use crate::report::figure::Ink;
use crate::session::Point;
use crate::session::views::ChartView;

use crate::tui::state::State;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, plot::marker};
use crate::words::{self, chance};

/// The rows that the readout takes.
pub fn height(state: &State, curves: &Curves) -> i32 {
    match curves.request.view {
        ChartView::Failure => 5 + pins(state, curves).count() as i32,
        ChartView::Security | ChartView::Noise => 6,
        ChartView::Leak | ChartView::GateError => 5,
    }
}

fn pins<'a>(state: &'a State, curves: &Curves) -> impl Iterator<Item = &'a crate::session::Pin> {
    state
        .session
        .pins
        .iter()
        .take(curves.samples.first().map_or(0, |sample| sample.pins.len()))
}

fn row(canvas: &mut Canvas, y: i32, cells: &[(i32, &str)], role: Role) {
    cells.iter().for_each(|&(x, text)| {
        canvas.put(x, y, text, role);
    });
}

/// The three configurations down the left, each with its marker.
fn legend(canvas: &mut Canvas) {
    for (y, (faulty, ink)) in (1..).zip(Faulty::ANALYSED.into_iter().zip(Ink::CONFIGURATIONS)) {
        canvas.glyph(0, y, marker(ink), ink.into());
        canvas.put(2, y, words::configuration(faulty), ink.into());
    }
}

/// An upper bound, marked if it is also the exact value.
fn bound(each: &Bounds) -> String {
    format!(
        "{} {}",
        chance(each.upper),
        if each.lower == each.upper {
            "exact"
        } else {
            "bound"
        }
    )
}

pub fn draw(state: &State, curves: &Curves, sample: &Sample, canvas: &mut Canvas) {
    legend(canvas);
    let at = if curves.request.is_over_m() {
        format!("m {}", sample.x)
    } else {
        words::share(sample.x)
    };
    canvas.put(0, 0, &format!("at {at}"), Role::Strong);
    match curves.request.view {
        ChartView::Failure => failure(state, curves, sample, canvas),
        ChartView::Security => security(sample, canvas),
        _ => noise(state, curves, sample, canvas),
    }
}

fn failure(state: &State, curves: &Curves, sample: &Sample, canvas: &mut Canvas) {
    let m = sample.thresholds.m();
    let points = figure::points(state, curves);
    let near = points
        .iter()
        .map(|plotted| plotted.point.m)
        .min_by_key(|near| near.abs_diff(m));
    // Monte Carlo of the paper's strategy counts failure as the upper bound does, and so estimates it.
    let subject = if simulated_strategy(state.scenario()) == Strategy::Paper {
        "bound"
    } else {
        "attack"
    };
    let place = near
        .filter(|&near| near != m)
        .map_or("[95 %]".into(), |near| format!("m {near}"));
    let simulated = format!("{subject} estimate {place}");
    row(
        canvas,
        0,
        &[
            (13, "upper bound"),
            (26, "exact"),
            (37, &simulated),
            (62, "▲ least m"),
        ],
        Role::Dim,
    );
    let plan = if state.is_as_restored() {
        state.work.plan.shown()
    } else {
        state.work.plan.current()
    };
    for (y, (index, faulty)) in (1..).zip(Faulty::ANALYSED.into_iter().enumerate()) {
        let each = sample.bounds[index];
        let point = points
            .iter()
            .find(|Plotted { point, .. }| (Some(point.m), point.faulty) == (near, faulty));
        let least = plan.map_or("…".into(), |plan| {
            match (plan.each[index].first, plan.each[index].stable) {
                (Some(first), Some(stable)) if stable < 1000 => format!("{first}, all ≥ {stable}"),
                (Some(first), Some(stable)) if stable < 10_000 => format!("{first}, all≥{stable}"),
                (first, _) => words::or_none(first),
            }
        });
        canvas.put(13, y, &chance(each.upper), Role::Strong);
        let estimate = point.map_or("…".into(), |plotted| {
            words::estimate(&plotted.point.tally, plotted.interval)
        });
        row(
            canvas,
            y,
            &[
                (26, &each.exact.map_or("unknown".into(), chance)),
                (37, &estimate),
                (62, &least),
            ],
            Role::Text,
        );
    }

    let scenario = state.scenario();
    let meets = sample
        .bounds
        .iter()
        .all(|each| each.get(scenario.bound) < scenario.target.probability());
    let (verdict, role) = if meets {
        ("✓ meets", Role::Good)
    } else {
        ("✗ misses", Role::Bad)
    };
    let x = canvas.put(
        0,
        4,
        &format!("{verdict} {}", words::share(scenario.target.value())),
        role,
    );
    let overall = plan.map(|plan| match plan.overall.first {
        Some(first) => format!("least m {first}, checked to {}", plan.checked_to),
        None => format!("no m up to {} does", plan.checked_to),
    });
    let trials = points.first().map(
        |Plotted {
             point: Point {
                 strategy, tally, ..
             },
             ..
         }| { format!("{} trials, strategy {strategy}", tally.trials) },
    );
    canvas.put(
        x + 2,
        4,
        &overall
            .into_iter()
            .chain(trials)
            .collect::<Vec<String>>()
            .join("; "),
        Role::Dim,
    );
    for (index, (pin, &worst)) in pins(state, curves).zip(&sample.pins).enumerate() {
        let y = 5 + index as i32;
        row(
            canvas,
            y,
            &[
                (0, &format!("{} pinned", pin.letter)),
                (13, &chance(worst)),
                (26, &super::describe_pin(pin)),
            ],
            Role::Text,
        );
    }
}

fn security(sample: &Sample, canvas: &mut Canvas) {
    row(
        canvas,
        0,
        &[
            (13, "tight upper bound"),
            (34, "~ the theorem's Chernoff bound (dashed)"),
        ],
        Role::Dim,
    );
    for (y, index) in (1..).zip(0..3) {
        canvas.put(13, y, &chance(sample.bounds[index].upper), Role::Strong);
        canvas.put(
            34,
            y,
            &sample
                .chernoff
                .map_or("does not hold for these μ and λ".into(), |all| {
                    chance(all[index])
                }),
            Role::Text,
        );
    }
    let cost = analysis::cost(sample.thresholds);
    let text = format!(
        "One broadcast costs {} rounds, {} states ({} qubits) and {} classical bits, with each check set sent as a mask of m bits.",
        cost.rounds,
        cost.states,
        4 * cost.states,
        cost.classical_bits
    );
    canvas.wrap(4, &text, Role::Text);
}

fn noise(state: &State, curves: &Curves, sample: &Sample, canvas: &mut Canvas) {
    canvas.put(13, 0, "the protocol (our bounds)", Role::Dim);
    (1..).zip(&sample.bounds).for_each(|(y, each)| {
        canvas.put(13, y, &bound(each), Role::Strong);
    });
    canvas.put(42, 0, "paper: its pessimistic model", Role::Other);
    canvas.put(
        42,
        1,
        &format!(
            "{} bound, worst of the three",
            chance(sample.pessimistic.unwrap_or(Probability::ONE))
        ),
        Role::Strong,
    );
    canvas.put(42, 2, "any leaked row counts as failure", Role::Dim);
    if curves.request.view != ChartView::Noise {
        let text = format!(
            "Enter makes this the noise source. {}.",
            words::thresholds(sample.thresholds)
        );
        canvas.put(0, 4, &text, Role::Dim);
        return;
    }
    row(canvas, 4, &[(0, "best m")], Role::Dim);
    row(canvas, 5, &[(0, "most leak")], Role::Dim);
    let limits = state.work.limits.current();
    for (x, index) in [(42, 0), (13, 1)] {
        let (best, most) = limits.map_or(("…".into(), "…".into()), |both| {
            words::limits(&both[index])
        });
        canvas.put(x, 4, &best, Role::Text);
        canvas.put(
            x,
            5,
            &if index == 1 {
                format!("{most}, if white")
            } else {
                most
            },
            Role::Text,
        );
    }
}
