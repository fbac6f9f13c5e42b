//! From computed curves to a plot, and to a table for export.

use qbyz::Probability;
use qbyz::analysis::Bound;
use qbyz::protocol::Faulty;

use super::compute::{Curves, Plotted, Sample};
use crate::report::figure::{Curve, Ink, Plot, Scale, Stroke, Unit, Whisker, round_up};
use crate::report::{Value, record};
use crate::session::Source;
use crate::session::views::ChartView;

use crate::tui::state::State;
use crate::words;

pub const TAGS: [&str; 3] = ["none", "S", "R0"];

/// The Monte Carlo points that belong with the curves. Only a restored session shows stale ones, and says so.
pub fn points<'a>(state: &'a State, curves: &Curves) -> &'a [Plotted] {
    let slot = &state.work.points;
    let points = if state.is_as_restored() {
        slot.shown()
    } else {
        slot.current()
    };
    points
        .filter(|_| curves.request.view == ChartView::Failure)
        .map_or(&[], Vec::as_slice)
}

/// Where an x of the samples lies on the axis.
pub fn coordinate(curves: &Curves, x: f64) -> f64 {
    if curves.request.is_over_m() {
        x
    } else {
        x.log10()
    }
}

pub fn plot(state: &State, curves: &Curves) -> Plot {
    let (charts, scenario, request) = (
        &state.session.views.charts,
        state.scenario(),
        &curves.request,
    );
    let height = |p: Probability| if charts.linear { p.value() } else { p.log10() };
    let mut all = Vec::new();
    let mut add = |label: String,
                   tag: &str,
                   ink: Ink,
                   stroke: Stroke,
                   value: &dyn Fn(&Sample) -> Option<Probability>| {
        let points = curves
            .samples
            .iter()
            .filter_map(|sample| Some((coordinate(curves, sample.x), height(value(sample)?))));
        let points: Vec<(f64, f64)> = points.filter(|point| point.1.is_finite()).collect();
        all.extend((!points.is_empty()).then(|| Curve {
            label,
            tag: tag.into(),
            ink,
            stroke,
            points,
        }));
    };

    let shown = |faulty: Faulty| charts.only.is_none_or(|only| only == faulty);
    add(
        "the paper's pessimistic model, worst upper bound".into(),
        "paper",
        Ink::Other,
        Stroke::Dashed,
        &|sample| sample.pessimistic,
    );
    for (index, faulty) in Faulty::ANALYSED
        .into_iter()
        .enumerate()
        .filter(|&(_, faulty)| shown(faulty))
    {
        let (name, ink, tag) = (
            words::configuration(faulty),
            Ink::CONFIGURATIONS[index],
            TAGS[index],
        );
        let each = |sample: &Sample| sample.bounds[index];
        let is_exact = curves
            .samples
            .iter()
            .map(each)
            .all(|each| each.lower == each.upper);
        add(
            format!("{name}, the theorem's Chernoff bound"),
            &format!("~{tag}"),
            ink,
            Stroke::Dashed,
            &|sample| sample.chernoff.map(|all| all[index]),
        );
        if charts.only.is_some() && !is_exact {
            add(
                format!("{name}, lower bound"),
                "lower",
                Ink::Faint,
                Stroke::Dotted,
                &|sample| Some(each(sample).lower),
            );
            add(
                format!("{name}, exact"),
                "exact",
                Ink::Other,
                Stroke::Solid,
                &|sample| each(sample).exact,
            );
            add(
                format!("{name}, upper bound"),
                "upper",
                ink,
                Stroke::Solid,
                &|sample| Some(each(sample).upper),
            );
        } else {
            let kind = if is_exact
                || scenario.bound == Bound::Exact
                    && request.scenario.is_paper_model()
                    && request.is_over_m()
            {
                "exact"
            } else {
                "upper bound"
            };
            add(
                format!("{name}, {kind}"),
                tag,
                ink,
                Stroke::Solid,
                &|sample| Some(each(sample).get(scenario.bound)),
            );
        }
    }
    for (index, pin) in state.session.pins.iter().enumerate() {
        let label = format!(
            "{}: {}, worst upper bound",
            pin.letter,
            super::describe_pin(pin)
        );
        add(
            label,
            &pin.letter.to_string(),
            Ink::Faint,
            Stroke::Dashed,
            &|sample| sample.pins.get(index).copied(),
        );
    }

    let ink = |faulty: Faulty| {
        Ink::CONFIGURATIONS[Faulty::ANALYSED
            .iter()
            .position(|&each| each == faulty)
            .unwrap_or(0)]
    };
    let points = points(state, curves);
    let whisker = |Plotted { point, interval }: &Plotted| {
        let [y, low, high] = [point.tally.value(), interval.0, interval.1]
            .map(|value| height(Probability::new(value)));
        Whisker {
            ink: ink(point.faulty),
            x: point.m.into(),
            y: (point.tally.failures > 0).then_some(y),
            low,
            high,
        }
    };
    let whisker_label = points.first().map_or(String::new(), |Plotted { point, .. }| {
        format!(
            "Monte Carlo estimates: strategy {}, {} trials, 95 % intervals (triangles: no failure seen)",
            point.strategy, point.tally.trials
        )
    });
    let plan = state
        .work
        .plan
        .current()
        .filter(|_| request.view == ChartView::Failure);
    let least = plan
        .iter()
        .flat_map(|plan| Faulty::ANALYSED.into_iter().zip(plan.each))
        .filter(|&(faulty, _)| shown(faulty));

    let target = height(scenario.target.probability());
    // Noise only hinders a faulty S. Its curve may leave the frame, so that the others stay readable.
    let framed = |curve: &&Curve| {
        curve.ink != Ink::SFaulty
            || charts.only.is_some()
            || request.scenario.source == Source::Ideal && request.is_over_m()
    };
    let (lowest, highest) = all
        .iter()
        .filter(framed)
        .flat_map(|curve| &curve.points)
        .fold((target, target), |(low, high), point| {
            (low.min(point.1), high.max(point.1))
        });
    let y = match charts.linear {
        true => Scale::new(
            "failure probability",
            Unit::Percent,
            (0.0, round_up(highest).min(1.0)),
        ),
        false => Scale::new(
            "failure probability",
            Unit::Log,
            ((lowest - 0.05).floor(), highest.ceil()),
        ),
    };
    let ends = (
        coordinate(curves, request.xs[0]),
        coordinate(curves, request.xs[request.xs.len() - 1]),
    );
    let x = match request.view {
        ChartView::Leak => Scale::new("leak of white noise", Unit::Log, ends),
        ChartView::GateError => Scale::new("two-qubit gate error", Unit::Log, ends),
        _ => Scale::new("number of states m", Unit::Count, ends),
    };
    Plot {
        x,
        y,
        curves: all,
        whiskers: points
            .iter()
            .filter(|plotted| shown(plotted.point.faulty))
            .map(whisker)
            .collect(),
        whisker_label,
        target,
        least: least
            .filter_map(|(faulty, least)| Some((ink(faulty), least.first?.into())))
            .collect(),
    }
}

pub fn table(state: &State, curves: &Curves) -> Value {
    let points = points(state, curves);
    let row = |sample: &Sample| {
        let mut row = match curves.request.view {
            ChartView::Leak => record! { "leak": sample.x },
            ChartView::GateError => record! { "two_qubit_error": sample.x },
            _ => record! {},
        };
        row = row
            .and(sample.thresholds.into())
            .and(Value::by_configuration(sample.bounds));
        let tally = |faulty: Faulty| {
            points
                .iter()
                .map(|plotted| &plotted.point)
                .find(|point| (point.m, point.faulty) == (sample.thresholds.m(), faulty))
                .map(|point| point.tally)
        };
        let extras = [
            sample
                .chernoff
                .map(|all| record! { "chernoff_bound": Value::by_configuration(all) }),
            sample
                .pessimistic
                .map(|failure| record! { "pessimistic_upper": failure }),
            (!sample.pins.is_empty())
                .then(|| record! { "pin_upper": Value::list(sample.pins.iter().copied()) }),
            tally(Faulty::None).map(
                |_| record! { "monte_carlo": Value::by_configuration(Faulty::ANALYSED.map(tally)) },
            ),
        ];
        extras.into_iter().flatten().fold(row, Value::and)
    };
    Value::list(curves.samples.iter().map(row))
}
