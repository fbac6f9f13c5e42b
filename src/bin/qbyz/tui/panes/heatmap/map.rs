//! The window, cursor and keys that all maps have in common. A [`MapKind`] adds the rest.

use qbyz::Fraction;
use qbyz::analysis::{Axis, Grid};
use qbyz::protocol::Parameters;
use ratatui::layout::Constraint::{Fill, Length};

use super::window::Window;
use crate::error::Result;
use crate::queries::CommandLine;
use crate::queries::plane::{Cells, PlaneQuery};
use crate::report::figure::{CellIndex, Map};
use crate::scenario::Scenario;
use crate::session::stored::{self, Results, ViewName, Views};
use crate::tui::change::Change;
use crate::tui::cursor::{Direction, cycle, nearest};
use crate::tui::jobs::{Answered, Jobs, Slot, Status, When};
use crate::tui::keys::global::DESIGN;
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::tasks;
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Reply, Shared, View};
use crate::tui::widgets::axes::part_at;
use crate::tui::widgets::{Canvas, Click, map, prose};
use crate::words;

const TITLE_HEIGHT: u16 = 1;
const READOUT_HEIGHT: u16 = 1;
const PRESETS: [Window; 4] = [
    Window::OVERVIEW,
    Window::Rough,
    Window::Fine,
    Window::WHOLE_PLANE,
];

const PRESET: Action = Action::new("preset", "p");
const OPTIMIZE: Action = Action::new("optimize", "*");

const KEYS: KeyGroup = KeyGroup {
    title: "Heatmap",
    bindings: &[
        Binding::new(Action::ARROWS, "move the cursor").hint("move"),
        Binding::new(&[Action::ACCEPT], "adopt the cell for all panes").hint("adopt"),
        Binding::new(&[Action::ZOOM_IN, Action::ZOOM_OUT], "zoom in or out").hint("zoom"),
        Binding::new(
            &[PRESET],
            "the overview, the paper's rough and fine grids, the whole plane",
        )
        .hint("preset"),
        Binding::new(&[OPTIMIZE], "find and adopt the least m over all μ and λ").hint("optimum"),
        Binding::new(
            &[
                Action::FAR_LEFT,
                Action::FAR_RIGHT,
                Action::FAR_UP,
                Action::FAR_DOWN,
            ],
            "pan; the cursor does so too at an edge",
        ),
    ],
};

/// What makes one map differ from the others.
pub trait MapKind {
    /// The value of one cell.
    type Value: Copy + Send + Sync + 'static;
    type Query: PlaneQuery<Value = Self::Value>;

    const NAME: &str;
    const STORED_NAME: Option<stored::MapView> = None;

    fn query(grid: Grid, scenario: &Scenario) -> Result<Self::Query>;

    /// The value of the cell with these parameters, in words.
    fn describe(map: &Answered<Self::Query>, cell: Parameters, value: Self::Value) -> String;

    /// `unproven` is the legend entry for cells outside the theorem's region, if any are marked.
    fn legend(grid: &Grid, unproven: &str) -> String;

    /// The m that is adopted together with a cell, if the cell has one.
    fn m_of(_value: Self::Value) -> Option<u32> {
        None
    }

    /// Writes the map into a session's results, if sessions store this kind of map.
    fn store_results(_cells: &Cells<Self::Value>, _results: &mut Results) {}

    /// The map from a session's results.
    fn stored_cells(_results: &Results) -> Option<Cells<Self::Value>> {
        None
    }
}

/// ` (T 77, Q 5)`, for a description of a cell.
pub fn thresholds_in_brackets(cell: Parameters, m: u32) -> String {
    match cell.at(m) {
        Ok(at) => format!(" (T {}, Q {})", at.t(), at.q()),
        Err(_) => String::new(),
    }
}

/// The window and the cursor. All maps share them, so that the maps can be compared.
#[derive(Debug, Clone, Copy)]
pub struct Viewport {
    window: Window,
    /// `None` means the scenario's μ and λ.
    cursor: Option<Cursor>,
}

#[derive(Debug, Clone, Copy)]
struct Cursor {
    mu: Fraction,
    lambda: Fraction,
}

impl Default for Viewport {
    fn default() -> Self {
        Self {
            window: Window::OVERVIEW,
            cursor: None,
        }
    }
}

impl From<Parameters> for Cursor {
    fn from(parameters: Parameters) -> Self {
        Self {
            mu: parameters.mu(),
            lambda: parameters.lambda(),
        }
    }
}

pub struct MapView<K: MapKind> {
    viewport: Shared<Viewport>,
    cells: Slot<K::Query>,
    /// The latest cells as colours. They are cached, because they are too slow for every frame.
    shaded: Option<Map>,
    shaded_version: u64,
}

/// The grid that fills the view's room.
fn grid(viewport: Viewport, context: Context) -> Result<Grid> {
    let height = i32::from(context.size.height) - i32::from(TITLE_HEIGHT + READOUT_HEIGHT);
    let columns = map::columns_in(context.size.width.into());
    let mut rows = map::rows_in(height);
    // Under noise a cell takes far longer to compute, so there is only one cell per character.
    if context.scenario().model().is_quick() {
        rows *= context.options.pixels_per_row;
    }
    viewport.window.grid(columns, rows, context.scenario())
}

/// Says why a map shows nothing, and what to do.
fn explain_blank_map(scenario: &Scenario, canvas: &mut Canvas) {
    let advice = if scenario.source.is_ideal() {
        format!("{PRESET} shows other parts of the plane.")
    } else {
        format!("{DESIGN} designs a check that tolerates this noise.")
    };
    let x = (canvas.width() - canvas.measure(&advice)) / 2;
    let mut middle = canvas.part(x, canvas.height() / 3, canvas.width() - x, 2);
    middle.put(0, 0, "No μ and λ here meet the target.", Role::Warn);
    prose::draw(&mut middle, 1, &advice);
}

impl<K: MapKind> MapView<K> {
    pub fn new(viewport: &Shared<Viewport>) -> Self {
        Self {
            viewport: viewport.clone(),
            cells: Slot::default(),
            shaded: None,
            shaded_version: 0,
        }
    }

    fn query(viewport: Viewport, context: Context) -> Result<K::Query> {
        K::query(grid(viewport, context)?, context.scenario())
    }

    fn shade_new_cells(&mut self) {
        if self.shaded_version != self.cells.version() {
            self.shaded = self
                .cells
                .latest()
                .map(|shown| shown.query.map(&shown.answer));
            self.shaded_version = self.cells.version();
        }
    }

    /// The cell of `grid` that is nearest to the cursor.
    fn cursor(&self, grid: &Grid, scenario: &Scenario) -> CellIndex {
        let cursor = self
            .viewport
            .get()
            .cursor
            .unwrap_or(scenario.parameters.into());
        let place = |axis: &Axis, wanted: Fraction| {
            nearest(
                axis.points().iter().map(|point| point.value()),
                wanted.value(),
            )
        };
        CellIndex {
            column: place(grid.mu(), cursor.mu),
            row: place(grid.lambda(), cursor.lambda),
        }
    }

    fn put_cursor(&self, grid: &Grid, cell: CellIndex) -> Result<()> {
        let parameters = grid.parameters(cell.column, cell.row)?;
        self.viewport
            .change(|viewport| viewport.cursor = Some(parameters.into()));
        Ok(())
    }

    fn move_window(&self, change: impl FnOnce(Window) -> Window) {
        self.viewport
            .change(|viewport| viewport.window = change(viewport.window));
    }

    /// At the edge of the map the window pans instead, unless it is one of the paper's grids.
    fn move_cursor(&self, grid: &Grid, cell: CellIndex, direction: Direction) -> Result<()> {
        let columns = grid.mu().points().len();
        let rows = grid.lambda().points().len();
        let next = direction.next_cell(cell, columns, rows);
        if next == cell && matches!(self.viewport.get().window, Window::Free { .. }) {
            self.move_window(|window| window.panned(direction));
        }
        self.put_cursor(grid, next)
    }

    /// Gives the scenario a cell's μ and λ, and its m if that is known.
    fn adopt(&self, cell: CellIndex, parameters: Parameters, context: Context) -> Result<Reply> {
        let cells = self
            .cells
            .answer_to(&Self::query(self.viewport.get(), context)?);
        let value = cells.and_then(|cells| cells.get(cell));
        let m = value.and_then(K::m_of).unwrap_or(context.scenario().m);
        let adopted = Scenario {
            parameters,
            m,
            ..context.scenario().clone()
        };
        let mut note = format!(
            "All panes now use μ {}, λ {}, m {m}.",
            parameters.mu(),
            parameters.lambda()
        );
        if let Some(warning) = adopted.conditions().region_warning() {
            note += &format!(" They are {warning}.");
        }
        let edit = Change::Scenario(Box::new(adopted));
        Ok(Reply::Used(vec![edit, Change::Message(note)]))
    }

    fn draw_readout(&self, shown: &Answered<K::Query>, cursor: CellIndex, canvas: &mut Canvas) {
        let grid = &shown.answer.grid;
        let Ok(cell) = grid.parameters(cursor.column, cursor.row) else {
            return;
        };
        let place = format!(
            "[ ] μ {}, λ {}: ",
            words::decimal(cell.mu()),
            words::decimal(cell.lambda())
        );
        let value = match shown.answer.get(cursor) {
            Some(value) => K::describe(shown, cell, value),
            None => "…".into(),
        };
        canvas.spans(0, 0, &[(&place, Role::Text), (&value, Role::Strong)]);
    }
}

impl<K: MapKind> View for MapView<K> {
    fn name(&self) -> &'static str {
        K::NAME
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let viewport = self.viewport.get();
        self.cells
            .sync(jobs, When::WhileOnTop, || Self::query(viewport, context));
        self.shade_new_cells();
    }

    fn status(&self) -> Status {
        self.cells.status()
    }

    fn caption(&self, context: Context) -> String {
        let brief = |query: K::Query| query.conditions().short_description(query.bound());
        Self::query(self.viewport.get(), context)
            .map(brief)
            .unwrap_or_default()
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let (Some(shown), Some(shaded)) = (self.cells.latest(), &self.shaded) else {
            return;
        };
        let cursor = self.cursor(&shown.answer.grid, context.scenario());
        let [title, picture, readout] =
            canvas.rows([Length(TITLE_HEIGHT), Fill(1), Length(READOUT_HEIGHT)]);
        canvas
            .at(title)
            .put(1, 0, &shown.query.title(), Role::Strong);
        let unproven = shaded.hatched.map_or("", |_| "  ╱ unproven");
        let legend = K::legend(&shown.answer.grid, unproven);
        map::draw(&mut canvas.at(picture), shaded, cursor, &legend);
        if self.cells.complete().is_some() && shaded.is_blank() {
            explain_blank_map(context.scenario(), &mut canvas.at(picture));
        }
        if let Some(name) = self.viewport.get().window.name() {
            let mut title = canvas.at(title);
            title.put_right(title.width() - 1, 0, name, Role::Dim);
        }
        self.draw_readout(shown, cursor, &mut canvas.at(readout).indented(1));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let grid = grid(self.viewport.get(), context)?;
        let cell = self.cursor(&grid, context.scenario());
        if let Some(direction) = Direction::of_arrow(action) {
            self.move_cursor(&grid, cell, direction)?;
            return Ok(Reply::DONE);
        }
        let here = grid.parameters(cell.column, cell.row)?;
        match action {
            Action::ZOOM_IN => self.move_window(|window| window.zoomed(here, 0.5)),
            Action::ZOOM_OUT => self.move_window(|window| window.zoomed(here, 2.0)),
            Action::FAR_LEFT => self.move_window(|window| window.panned(Direction::LEFT)),
            Action::FAR_RIGHT => self.move_window(|window| window.panned(Direction::RIGHT)),
            Action::FAR_UP => self.move_window(|window| window.panned(Direction::UP)),
            Action::FAR_DOWN => self.move_window(|window| window.panned(Direction::DOWN)),
            PRESET => self.move_window(|window| cycle(&PRESETS, &window, 1)),
            OPTIMIZE => return Ok(tasks::optimize(context.scenario())?.into()),
            Action::ACCEPT => return self.adopt(cell, here, context),
            _ => return Ok(Reply::Unused),
        }
        Ok(Reply::DONE)
    }

    fn click(&mut self, click: Click, context: Context) -> Result<Reply> {
        let Click::PlotArea { across, up } = click else {
            return Ok(Reply::Unused);
        };
        let grid = grid(self.viewport.get(), context)?;
        let place = |axis: &Axis, share: f64| part_at(share, axis.points().len() as i32) as usize;
        let cell = CellIndex {
            column: place(grid.mu(), across),
            row: place(grid.lambda(), up),
        };
        self.put_cursor(&grid, cell)?;
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Exporter::of(self.cells.complete(), PlaneQuery::export)
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        let grid = grid(self.viewport.get(), context)?;
        let cursor = self.cursor(&grid, context.scenario());
        K::query(grid, context.scenario())?.command(cursor)
    }

    /// Puts the cursor on the scenario's μ and λ, and moves the window to include them.
    fn start_on(&mut self, scenario: &Scenario) {
        self.viewport.change(|viewport| {
            viewport.cursor = None;
            if !viewport.window.contains(scenario.parameters) {
                viewport.window = viewport.window.zoomed(scenario.parameters, 1.0);
            }
        });
    }

    fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        if new.parameters != old.parameters {
            self.start_on(new);
        }
    }

    fn stored_name(&self) -> Option<ViewName> {
        K::STORED_NAME.map(ViewName::Heatmap)
    }

    fn store(&self, views: &mut Views) {
        let viewport = self.viewport.get();
        views.heatmap.window = viewport.window.into();
        views.heatmap.cursor = viewport
            .cursor
            .map(|cursor| (cursor.mu.into(), cursor.lambda.into()));
    }

    fn restore(&mut self, views: &Views) {
        let cursor = views.heatmap.cursor.as_ref().and_then(|(mu, lambda)| {
            Some(Cursor {
                mu: mu.parse().ok()?,
                lambda: lambda.parse().ok()?,
            })
        });
        let window = views.heatmap.window.into();
        self.viewport.set(Viewport { window, cursor });
    }

    fn store_results(&self, context: Context, results: &mut Results) {
        if let Some(complete) = self.cells.complete()
            && Self::query(self.viewport.get(), context).as_ref() == Ok(&complete.query)
        {
            K::store_results(&complete.answer, results);
        }
    }

    fn restore_results(&mut self, context: Context, results: &Results) {
        if let Some(cells) = K::stored_cells(results)
            && let Ok(query) = K::query(cells.grid.clone(), context.scenario())
        {
            self.cells.show_stored(query, cells);
            self.shade_new_cells();
        }
    }
}
