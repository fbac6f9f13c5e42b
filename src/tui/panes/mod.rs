//! The four panes. Each draws from the state, acts on keys and clicks, and can export its view.

pub mod charts;
pub mod circuit;
pub mod heatmap;
pub mod trace;

use strum::VariantArray;

use super::export::{Export, Subcommand};
use super::jobs::Status;
use super::keys::{Action, Scope};
use super::state::State;
use super::widgets::Canvas;
use crate::fault::Result;
use crate::session::Scenario;
use crate::session::views::{ChartView, Charts, CircuitView, MapView, Pane, TraceView, Views};
use crate::words;

/// What the explorer asks of a pane.
trait Behaviour {
    fn draw(&self, state: &State, canvas: &mut Canvas);

    /// The status of the job that fills the pane, then of the others; and the words for its bottom edge.
    fn standing<'a>(&self, state: &'a State) -> (Vec<Status<'a>>, String);

    /// Returns whether the action meant anything here.
    fn act(&self, state: &mut State, action: Action) -> Result<bool>;

    /// A click on an entry of a list or a grid.
    fn choose(&self, _state: &mut State, _item: usize) -> Result<()> {
        Ok(())
    }

    /// A click on a plot or a map, as shares of its width and height from the bottom left.
    fn click(&self, _state: &mut State, _at: (f64, f64)) -> Result<()> {
        Ok(())
    }

    /// `None` while the view has no finished result.
    fn export(&self, state: &State) -> Option<Export>;

    fn subcommand(&self, state: &State) -> Result<Subcommand>;
}

fn behaviour(pane: Pane) -> &'static dyn Behaviour {
    match pane {
        Pane::Trace => &trace::TracePane,
        Pane::Charts => &charts::ChartsPane,
        Pane::Heatmap => &heatmap::HeatmapPane,
        Pane::Circuit => &circuit::CircuitPane,
    }
}

fn focused(state: &State) -> &'static dyn Behaviour {
    behaviour(state.session.views.pane)
}

pub fn draw(state: &State, pane: Pane, canvas: &mut Canvas) {
    behaviour(pane).draw(state, canvas);
}

pub fn standing(state: &State, pane: Pane) -> (Vec<Status<'_>>, String) {
    behaviour(pane).standing(state)
}

pub fn act(state: &mut State, action: Action) -> Result<bool> {
    focused(state).act(state, action)
}

pub fn choose(state: &mut State, item: usize) -> Result<()> {
    focused(state).choose(state, item)
}

pub fn click(state: &mut State, at: (f64, f64)) -> Result<()> {
    focused(state).click(state, at)
}

pub fn export(state: &State) -> Option<Export> {
    focused(state).export(state)
}

pub fn subcommand(state: &State) -> Result<Subcommand> {
    focused(state).subcommand(state)
}

/// The scopes of the keys in force, the nearest first.
pub fn scopes(views: &Views) -> Vec<Scope> {
    let near: &[Scope] = match (views.pane, views.trace.view, views.circuit.view) {
        (Pane::Trace, TraceView::Run, _) => &[Scope::Run, Scope::Trace],
        (Pane::Trace, TraceView::Strategies, _) => &[Scope::Strategies, Scope::Trace],
        (Pane::Trace, TraceView::Landscape, _) => &[Scope::Landscape, Scope::Trace],
        (Pane::Trace, TraceView::Play, _) => &[Scope::Play, Scope::Trace],
        (Pane::Trace, ..) => &[Scope::Trace],
        (Pane::Charts, ..) => &[Scope::Charts],
        (Pane::Heatmap, ..) => &[Scope::Heatmap],
        (Pane::Circuit, _, CircuitView::Gates) => &[Scope::Gates],
        (Pane::Circuit, _, CircuitView::Tomography) => &[Scope::Tomography],
        (Pane::Circuit, _, CircuitView::Devices) => &[Scope::Devices],
        (Pane::Circuit, _, CircuitView::Search) => &[Scope::Search],
    };
    [near, &[Scope::Global]].concat()
}

/// The names of a pane's views, and the place of the current one.
pub fn view_names(views: &Views, pane: Pane) -> (Vec<&'static str>, usize) {
    fn names<V: VariantArray + Copy + Into<&'static str>>(
        current: usize,
    ) -> (Vec<&'static str>, usize) {
        (
            V::VARIANTS.iter().map(|&view| view.into()).collect(),
            current,
        )
    }
    match pane {
        Pane::Trace => names::<TraceView>(views.trace.view as usize),
        Pane::Charts => names::<ChartView>(views.charts.view as usize),
        Pane::Heatmap => names::<MapView>(views.heatmap.view as usize),
        Pane::Circuit => names::<CircuitView>(views.circuit.view as usize),
    }
}

/// Shows a view of the pane in focus, by its place among [`view_names`].
pub fn show_view(views: &mut Views, index: usize) {
    match views.pane {
        Pane::Trace => (views.trace.view, views.trace.row) = (TraceView::VARIANTS[index], 0),
        Pane::Charts => {
            views.charts = Charts {
                view: ChartView::VARIANTS[index],
                linear: views.charts.linear,
                ..Charts::default()
            }
        }
        Pane::Heatmap => views.heatmap.view = MapView::VARIANTS[index],
        Pane::Circuit => views.circuit.view = CircuitView::VARIANTS[index],
    }
}

/// What a pane's probabilities are, and under which model.
fn footing(scenario: &Scenario) -> String {
    let kind = if scenario.is_paper_model() {
        words::bound(scenario.bound, true).into()
    } else {
        words::noise_model_brief(scenario.parameters)
    };
    format!("{kind} · {}", scenario.source.label())
}

/// How far an action moves a cursor in a list: down is positive.
fn list_step(action: Action) -> Option<isize> {
    match action {
        Action::Up => Some(-1),
        Action::Down => Some(1),
        Action::FarUp => Some(-10),
        Action::FarDown => Some(10),
        _ => None,
    }
}

/// How far an action moves a cursor on a plane: right and up are positive.
fn plane_step(action: Action) -> Option<(i32, i32)> {
    match action {
        Action::Left => Some((-1, 0)),
        Action::Right => Some((1, 0)),
        Action::Up => Some((0, 1)),
        Action::Down => Some((0, -1)),
        _ => None,
    }
}

/// A place in a list of `length` entries, moved and kept within it.
fn moved(place: usize, steps: isize, length: usize) -> usize {
    let last = length.saturating_sub(1);
    place.min(last).saturating_add_signed(steps).min(last)
}

/// The place of the value nearest to `wanted`.
fn nearest(values: impl Iterator<Item = f64>, wanted: f64) -> usize {
    values
        .map(|value| (value - wanted).abs())
        .enumerate()
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0, |(place, _)| place)
}
