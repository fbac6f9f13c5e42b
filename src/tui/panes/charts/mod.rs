//! The Charts pane: failure against m, against the theorem's bounds, and against noise.

pub mod compute;
mod figure;
mod readout;

use qbyz::protocol::{Faulty, MAX_M};
use qbyz::quantum::Knob;

use super::{Behaviour, moved, nearest};
use crate::fault::Result;
use crate::session::views::ChartView;
use crate::session::{Pin, Scenario, Source};
use crate::tui::export::{Export, Picture, Subcommand};
use crate::tui::jobs::Status;
use crate::tui::keys::Action;
use crate::tui::state::State;
use crate::tui::theme::Role;
use crate::tui::update::{cycle, use_source};
use crate::tui::widgets::{Canvas, plot};
use crate::words;
use compute::{CurveRequest, Curves};

pub struct ChartsPane;

fn describe_pin(Pin { note, scenario, .. }: &Pin) -> String {
    let (mu, lambda) = (
        words::decimal(scenario.parameters.mu()),
        words::decimal(scenario.parameters.lambda()),
    );
    format!(
        "{note}{}μ {mu}, λ {lambda}, {}",
        if note.is_empty() { "" } else { " · " },
        scenario.model()
    )
}

/// The x under the cursor: the user's, or else the scenario's own.
fn cursor(state: &State) -> f64 {
    let (charts, scenario) = (&state.session.views.charts, state.scenario());
    let own = match (charts.view, &scenario.source) {
        (ChartView::Leak, Source::White { leak, .. }) => *leak,
        (ChartView::GateError, _) if scenario.bench.noise.get(Knob::TwoQubit) > 0.0 => {
            scenario.bench.noise.get(Knob::TwoQubit)
        }
        (ChartView::Leak | ChartView::GateError, _) => 1e-4,
        _ => scenario.m.into(),
    };
    charts.cursor.filter(|x| x.is_finite()).unwrap_or(own)
}

/// `line` is the word or the sign for the target's line.
fn title(state: &State, request: &CurveRequest, line: &str) -> String {
    let target = words::share(state.scenario().target.value());
    let against = match request.view {
        ChartView::Leak => format!("the leak of white noise, at m {}", request.scenario.m),
        ChartView::GateError => format!("the two-qubit gate error, at m {}", request.scenario.m),
        ChartView::Security => "m, on ideal states with E = 0".into(),
        _ => "the number of states m".into(),
    };
    let subject = state
        .session
        .views
        .charts
        .only
        .map_or("Failure probability".into(), |only| {
            format!("Failure, {} only,", words::configuration(only))
        });
    format!("{subject} against {against}; {line} target {target}")
}

fn model(request: &CurveRequest) -> String {
    let scenario = &request.scenario;
    match (request.view, scenario.parameters.tolerance()) {
        (ChartView::Leak, 0) => "white noise".into(),
        (ChartView::Leak, e) => format!("white noise, our tolerant check with E {e}"),
        _ => scenario.model(),
    }
}

impl Behaviour for ChartsPane {
    fn draw(&self, state: &State, canvas: &mut Canvas) {
        let Some(curves) = state.work.curves.shown() else {
            return;
        };
        let sample =
            &curves.samples[nearest(curves.samples.iter().map(|sample| sample.x), cursor(state))];
        let (width, below) = (
            canvas.width(),
            canvas.height() - readout::height(state, curves),
        );
        canvas.put(1, 0, &title(state, &curves.request, "╌"), Role::Dim);
        plot::draw(
            &mut canvas.part(0, 1, width, below - 1),
            &figure::plot(state, curves),
            figure::coordinate(curves, sample.x),
        );
        readout::draw(state, curves, sample, &mut canvas.rest(1, below));
    }

    fn standing<'a>(&self, state: &'a State) -> (Vec<Status<'a>>, String) {
        let (work, request) = (&state.work, CurveRequest::new(&state.session));
        let mut statuses = vec![work.curves.status()];
        match request.view {
            ChartView::Failure => statuses.extend([work.plan.status(), work.points.status()]),
            ChartView::Noise => statuses.push(work.limits.status()),
            _ => {}
        }
        let words = match request.is_over_m() {
            true => super::footing(&Scenario {
                bound: state.scenario().bound,
                ..request.scenario
            }),
            false => {
                format!(
                    "{} · {}",
                    words::noise_model_brief(request.scenario.parameters),
                    model(&request)
                )
            }
        };
        (statuses, words)
    }

    fn act(&self, state: &mut State, action: Action) -> Result<bool> {
        let request = CurveRequest::new(&state.session);
        let place = nearest(request.xs.iter().copied(), cursor(state));
        let (x, (low, high)) = (request.xs[place], compute::range(&state.session));
        let step = |steps: isize| Some(request.xs[moved(place, steps, request.xs.len())]);
        let charts = &mut state.session.views.charts;
        match action {
            Action::Left => charts.cursor = step(-1),
            Action::Right => charts.cursor = step(1),
            Action::FarLeft => charts.cursor = step(-10),
            Action::FarRight => charts.cursor = step(10),
            Action::Scale => charts.linear = !charts.linear,
            Action::Configuration => {
                charts.only = cycle(
                    &[None, Some(Faulty::S), Some(Faulty::R0), Some(Faulty::None)],
                    &charts.only,
                    1,
                )
            }
            // The wheel sends Up and Down.
            Action::ZoomIn | Action::ZoomOut | Action::Up | Action::Down if request.is_over_m() => {
                let span = if matches!(action, Action::ZoomIn | Action::Up) {
                    ((high - low) / 2).max(10)
                } else {
                    (high - low) * 2
                };
                let from = (x as u32)
                    .saturating_sub(span / 2)
                    .min(MAX_M.saturating_sub(span))
                    .max(1);
                charts.range = Some((from, (from + span).min(MAX_M)));
            }
            Action::Accept if request.is_over_m() => state.set(|scenario| scenario.m = x as u32)?,
            Action::Accept => {
                let source = request.at(x)?.source;
                if let Source::Circuit(bench) = &source {
                    state.set(|scenario| {
                        (scenario.bench, scenario.source) = (bench.clone(), source.clone())
                    })?;
                }
                use_source(state, source)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn click(&self, state: &mut State, (across, _): (f64, f64)) -> Result<()> {
        let request = CurveRequest::new(&state.session);
        let (low, high) = (request.xs[0], request.xs[request.xs.len() - 1]);
        state.session.views.charts.cursor = Some(if request.is_over_m() {
            low + across * (high - low)
        } else {
            low * (high / low).powf(across)
        });
        Ok(())
    }

    fn export(&self, state: &State) -> Option<Export> {
        let curves = state.work.curves.complete()?;
        let Curves { request, .. } = curves;
        let (mu, lambda) = (
            request.scenario.parameters.mu(),
            request.scenario.parameters.lambda(),
        );
        let caption = format!(
            "{}. μ = {mu}, λ = {lambda}, on {}.",
            title(state, request, "the"),
            model(request)
        );
        Some(Export {
            table: figure::table(state, curves),
            picture: Some((Picture::Plot(figure::plot(state, curves)), caption)),
        })
    }

    fn subcommand(&self, state: &State) -> Result<Subcommand> {
        let request = CurveRequest::new(&state.session);
        if matches!(request.view, ChartView::Failure | ChartView::Security) {
            let (low, high) = compute::range(&state.session);
            let values = qbyz::analysis::MValues::new(
                low,
                high,
                (high - low).div_ceil(request.xs.len() as u32),
            )?;
            return Ok(Subcommand::new("bounds")
                .flag("-m", values)
                .model(&request.scenario));
        }
        let scenario = request.at(request.xs[nearest(request.xs.iter().copied(), cursor(state))])?;
        let usual = Scenario::default().target;
        Ok(Subcommand::new("noise")
            .flag("-m", scenario.m)
            .model(&scenario)
            .unless("--target", state.scenario().target, usual))
    }
}
