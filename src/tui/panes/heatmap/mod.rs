//! The Heatmap pane: the (μ, λ) plane.

mod compute;
mod figure;
mod window;

use qbyz::analysis::{Axis, Grid};
use qbyz::protocol::Parameters;
use ratatui::layout::Rect;

use super::{Behaviour, moved, nearest, plane_step};
use crate::fault::Result;
use crate::session::Scenario;
use crate::session::views::{Heatmap, MapView, Pane, Window};
use crate::tui::export::{Export, Picture, Subcommand};
use crate::tui::jobs::Status;
use crate::tui::keys::Action;
use crate::tui::state::State;
use crate::tui::tasks::{self, Task};
use crate::tui::theme::Role;
use crate::tui::update::cycle;
use crate::tui::widgets::{Canvas, map, plot::slot};
use crate::words;
use compute::{Cells, Reading};
pub use compute::{MapRequest, restore, store};

/// The rows under the map. Its title takes one more, above.
const READOUT: i32 = 2;
const PRESETS: [Window; 4] = [Window::OVERVIEW, Window::Rough, Window::Fine, Window::PLANE];

pub struct HeatmapPane;

/// The columns and rows of cells that fit in a pane with this frame.
pub fn cells_in(area: Rect) -> (u32, u32) {
    let (width, height) = (
        i32::from(area.width) - 2 - map::MARGINS.0,
        i32::from(area.height) - 2 - map::MARGINS.1 - READOUT - 1,
    );
    (width.max(1) as u32, height.max(1) as u32)
}

/// Puts the cursor on new parameters, and brings them into sight.
pub fn follow(view: &mut Heatmap, parameters: Parameters) {
    view.cursor = None;
    if !window::contains(view.window, parameters) {
        view.window = window::zoomed(view.window, (parameters.mu(), parameters.lambda()), 1.0);
    }
}

fn grid(state: &State) -> Result<Grid> {
    let area = state
        .panes()
        .into_iter()
        .find(|(pane, _)| *pane == Pane::Heatmap)
        .map_or(state.size, |(_, area)| area);
    window::grid(
        state.session.views.heatmap.window,
        cells_in(area),
        state.scenario(),
    )
}

/// The column and the row of the cursor.
fn cursor(state: &State, grid: &Grid) -> (usize, usize) {
    let own = state.scenario().parameters;
    let (mu, lambda) = state
        .session
        .views
        .heatmap
        .cursor
        .unwrap_or((own.mu(), own.lambda()));
    let place =
        |axis: &Axis, value: f64| nearest(axis.points().iter().map(|point| point.value()), value);
    (
        place(grid.mu(), mu.value()),
        place(grid.lambda(), lambda.value()),
    )
}

fn put_cursor(state: &mut State, grid: &Grid, (column, row): (usize, usize)) -> Result<()> {
    let at = grid.parameters(column, row)?;
    state.session.views.heatmap.cursor = Some((at.mu(), at.lambda()));
    Ok(())
}

fn meaning(state: &State, cells: &Cells) -> String {
    match cells.view {
        MapView::LeastM => format!(
            "The least m for failure below {}, for each μ and λ",
            words::share(state.scenario().target.value())
        ),
        MapView::Failure => format!(
            "The worst failure probability at m {}, for each μ and λ",
            cells.m
        ),
        MapView::Region => "Where failure vanishes as m grows".into(),
    }
}

/// The scenario as the view uses it: the regions are those of the paper's model.
fn model(state: &State) -> Scenario {
    if state.session.views.heatmap.view == MapView::Region {
        Scenario::default()
    } else {
        state.scenario().clone()
    }
}

fn readout(state: &State, cells: &Cells, (column, row): (usize, usize), canvas: &mut Canvas) {
    let Ok(at) = cells.grid.parameters(column, row) else {
        return;
    };
    let thresholds = |m: u32| {
        at.at(m)
            .map_or(String::new(), |at| format!(" (T {}, Q {})", at.t(), at.q()))
    };
    let value = match cells.columns[column].as_ref().map(|readings| readings[row]) {
        None => "…".into(),
        Some(Reading::LeastM(Some(m))) => format!("least m {m}{}", thresholds(m)),
        Some(Reading::LeastM(None)) => format!("no m in {}", cells.grid.m()),
        Some(Reading::Failure(failure)) => {
            format!("failure {}{}", words::chance(failure), thresholds(cells.m))
        }
        Some(Reading::Region) => figure::region(at).1.into(),
    };
    let place = format!(
        "[ ] μ {}, λ {}: ",
        words::decimal(at.mu()),
        words::decimal(at.lambda())
    );
    canvas.spans(0, 0, &[(&place, Role::Text), (&value, Role::Strong)]);
    let legend = match cells.view {
        MapView::Region => "proven: λ > 1/2+1/(9μ)  secure: λ > 2/3+1/(18μ)".into(),
        MapView::LeastM => format!("★ best  ╱ unproven  blank: no m in {}", cells.grid.m()),
        MapView::Failure => "★ best  ╱ unproven".into(),
    };
    canvas.put(0, 1, &legend, Role::Dim);
    let name = match state.session.views.heatmap.window {
        Window::Rough => "the paper's rough grid",
        Window::Fine => "the paper's fine grid",
        Window::Free { .. } => "",
    };
    canvas.put_right(canvas.width() - 1, 1, name, Role::Strong);
}

fn adopt(state: &mut State) -> Result<()> {
    state.request_work();
    let grid = grid(state)?;
    let (column, row) = cursor(state, &grid);
    let parameters = grid.parameters(column, row)?;
    let reading = state
        .work
        .map
        .current()
        .and_then(|cells| cells.columns.get(column)?.as_ref()?.get(row).copied());
    let m = if let Some(Reading::LeastM(Some(m))) = reading {
        m
    } else {
        state.scenario().m
    };
    state.set(|scenario| (scenario.parameters, scenario.m) = (parameters, m))?;
    let warning =
        words::region(parameters).map_or(String::new(), |warning| format!(" They are {warning}."));
    state.say(format!(
        "All panes now use μ {}, λ {}, m {m}.{warning}",
        parameters.mu(),
        parameters.lambda()
    ));
    Ok(())
}

impl Behaviour for HeatmapPane {
    fn draw(&self, state: &State, canvas: &mut Canvas) {
        let Some(cells) = state.work.map.shown() else {
            return;
        };
        let (below, cursor) = (canvas.height() - READOUT, cursor(state, &cells.grid));
        canvas.put(1, 0, &meaning(state, cells), Role::Dim);
        map::draw(
            &mut canvas.part(0, 1, canvas.width(), below - 1),
            &figure::map(cells),
            cursor,
        );
        readout(state, cells, cursor, &mut canvas.rest(1, below));
    }

    fn standing<'a>(&self, state: &'a State) -> (Vec<Status<'a>>, String) {
        (vec![state.work.map.status()], super::footing(&model(state)))
    }

    fn act(&self, state: &mut State, action: Action) -> Result<bool> {
        let grid = grid(state)?;
        let (column, row) = cursor(state, &grid);
        let here = grid.parameters(column, row)?;
        let view = &mut state.session.views.heatmap;
        match action {
            Action::ZoomIn | Action::ZoomOut => {
                view.window = window::zoomed(
                    view.window,
                    (here.mu(), here.lambda()),
                    if action == Action::ZoomIn { 0.5 } else { 2.0 },
                );
            }
            Action::FarLeft => view.window = window::panned(view.window, (-1, 0)),
            Action::FarRight => view.window = window::panned(view.window, (1, 0)),
            Action::FarUp => view.window = window::panned(view.window, (0, 1)),
            Action::FarDown => view.window = window::panned(view.window, (0, -1)),
            Action::Preset => view.window = cycle(&PRESETS, &view.window, 1),
            Action::Optimize => tasks::start(state, Task::Optimize(state.scenario().clone()))?,
            Action::Accept => adopt(state)?,
            _ => {
                let Some((right, up)) = plane_step(action) else {
                    return Ok(false);
                };
                let next = (
                    moved(column, right as isize, grid.mu().points().len()),
                    moved(row, up as isize, grid.lambda().points().len()),
                );
                // At the edge the map moves instead; the paper's grids stay put.
                if next == (column, row) && matches!(view.window, Window::Free { .. }) {
                    view.window = window::panned(view.window, (right, up));
                }
                put_cursor(state, &grid, next)?;
            }
        }
        Ok(true)
    }

    fn click(&self, state: &mut State, (across, up): (f64, f64)) -> Result<()> {
        let grid = grid(state)?;
        let place = |axis: &Axis, share: f64| slot(share, axis.points().len() as i32) as usize;
        put_cursor(
            state,
            &grid,
            (place(grid.mu(), across), place(grid.lambda(), up)),
        )
    }

    fn export(&self, state: &State) -> Option<Export> {
        let cells = state.work.map.complete()?;
        let model = model(state);
        let caption = format!(
            "{}: {}, on {}.",
            meaning(state, cells),
            words::bound(model.bound, model.is_paper_model()),
            model.model()
        );
        Some(Export {
            table: figure::table(cells),
            picture: Some((Picture::Map(figure::map(cells)), caption)),
        })
    }

    fn subcommand(&self, state: &State) -> Result<Subcommand> {
        let (grid, scenario) = (grid(state)?, state.scenario());
        if state.session.views.heatmap.view == MapView::Failure {
            let (column, row) = cursor(state, &grid);
            let cell = Scenario {
                parameters: grid.parameters(column, row)?,
                ..scenario.clone()
            };
            return Ok(Subcommand::new("bounds")
                .flag("-m", scenario.m)
                .model(&cell));
        }
        let range = |axis: &Axis| format!("{}..{}", axis.ends().0, axis.ends().1);
        let steps = format!(
            "{}x{}",
            grid.mu().points().len(),
            grid.lambda().points().len()
        );
        let line = Subcommand::new("grid")
            .flag("--mu-range", range(grid.mu()))
            .flag("--lambda-range", range(grid.lambda()));
        Ok(line
            .flag("--steps", steps)
            .flag("-m", grid.m())
            .source(scenario)
            .goal(scenario))
    }
}
