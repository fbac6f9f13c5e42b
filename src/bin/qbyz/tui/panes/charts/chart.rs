//! The cursor, keys and plot that the charts have in common. A [`ChartKind`] adds the rest.

use qbyz::analysis::Plan;
use qbyz::protocol::{Faulty, MAX_M};
use ratatui::layout::Constraint::{Fill, Length};

use crate::error::Result;
use crate::queries::CommandLine;
use crate::queries::curves::{CurvesQuery, MRange, Sample};
use crate::queries::curves_figure::{Chart, YAxis};
use crate::queries::monte_carlo::SimulatedPoint;
use crate::report::figure::round_up;
use crate::scenario::{Scenario, Workspace};
use crate::session::stored::{self, Results, ViewName, Views};
use crate::tui::change::{Change, Notice};
use crate::tui::cursor::{FAR, cycle, move_index, nearest};
use crate::tui::jobs::{Answered, Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Reply, Shared, View, finished};
use crate::tui::widgets::{Canvas, Click, plot};

/// Zooming in stops at this many values of m.
const MIN_SPAN: u32 = 10;

/// The range is extended by at most this factor to include the least m.
const MAX_STRETCH: u32 = 20;

const CONFIGURATION: Action = Action::new("configuration", "c");
const SCALE: Action = Action::new("scale", "g");

const KEYS: KeyGroup = KeyGroup {
    title: "Charts",
    bindings: &[
        Binding::new(&[Action::LEFT, Action::RIGHT], "move the cursor").hint("cursor"),
        Binding::new(&[Action::FAR_LEFT, Action::FAR_RIGHT], "move it ten points"),
        Binding::new(&[Action::ACCEPT], "adopt the value under the cursor").hint("adopt"),
        Binding::new(
            &[CONFIGURATION],
            "all configurations, or one with all its curves",
        )
        .hint("curves"),
        Binding::new(&[SCALE], "a logarithmic or a linear axis"),
        Binding::new(&[Action::ZOOM_IN, Action::ZOOM_OUT], "zoom in or out").hint("zoom"),
    ],
};

/// What makes one chart differ from the others. The methods that have defaults are for a chart
/// with slots of its own, and mean what they do in [`View`].
pub trait ChartKind: Default {
    const NAME: &str;
    const STORED_NAME: Option<stored::ChartView> = None;
    /// The smallest upper end of the range of m, unless the user chooses a range.
    const MIN_END: u32 = 400;

    fn query(workspace: &Workspace, range: MRange) -> Result<CurvesQuery>;

    /// Where the cursor is until the user moves it.
    fn default_x(scenario: &Scenario) -> f64 {
        scenario.m.into()
    }

    /// The rows under the plot.
    fn readout_height(query: &CurvesQuery) -> u16;

    /// Draws the values under the cursor, which also serve as the legend.
    fn draw_readout(&self, chart: &Chart, sample: &Sample, canvas: &mut Canvas);

    /// The Monte Carlo points to draw on the curves.
    fn simulated(&self) -> &[SimulatedPoint] {
        &[]
    }

    /// The least m to mark on the axis.
    fn plan(&self) -> Option<&Plan> {
        None
    }

    /// An m that the range should include, unless it is too large.
    fn m_to_show(&self) -> Option<u32> {
        None
    }

    /// Syncs the slots that the range of m may depend on.
    fn sync_before_range(&mut self, _workspace: &Workspace, _jobs: &mut Jobs) {}

    fn sync(&mut self, _scenario: &Scenario, _range: MRange, _jobs: &mut Jobs) {}

    fn status(&self) -> Status {
        Status::default()
    }

    fn on_new_scenario(&mut self) {}

    fn store_results(&self, _scenario: &Scenario, _range: MRange, _results: &mut Results) {}

    fn restore_results(&mut self, _scenario: &Scenario, _range: MRange, _results: &Results) {}
}

pub struct ChartView<K> {
    kind: K,
    y_axis: Shared<YAxis>,
    /// One configuration with all its curves, or all three.
    only: Option<Faulty>,
    /// The range of m that the user chose.
    range: Option<MRange>,
    /// The x that the user moved the cursor to.
    cursor: Option<f64>,
    curves: Slot<CurvesQuery>,
}

impl<K: ChartKind> ChartView<K> {
    pub fn new(y_axis: &Shared<YAxis>) -> Self {
        Self {
            kind: K::default(),
            y_axis: y_axis.clone(),
            only: None,
            range: None,
            cursor: None,
            curves: Slot::default(),
        }
    }

    /// The visible range of m: the user's choice, or a round range with the scenario's m inside.
    fn range(&self, scenario: &Scenario) -> MRange {
        let wanted = self.range.unwrap_or_else(|| {
            let is_near = |&m: &u32| m <= MAX_STRETCH * scenario.m.max(K::MIN_END);
            let other = self.kind.m_to_show().filter(is_near).unwrap_or(0);
            let end = 1.4 * f64::from(scenario.m.max(other));
            let step = round_up(end / 10.0);
            let round_end = ((end / step).ceil() * step) as u32;
            MRange {
                low: 1,
                high: round_end.max(K::MIN_END),
            }
        });
        let low = wanted.low.clamp(1, MAX_M - 1);
        MRange {
            low,
            high: wanted.high.clamp(low + 1, MAX_M),
        }
    }

    fn query(&self, context: Context) -> Result<CurvesQuery> {
        K::query(context.workspace, self.range(context.scenario()))
    }

    /// The index in `xs` of the x under the cursor.
    fn cursor_among(&self, xs: impl IntoIterator<Item = f64>, scenario: &Scenario) -> usize {
        let chosen = self.cursor.filter(|x| x.is_finite());
        nearest(xs, chosen.unwrap_or_else(|| K::default_x(scenario)))
    }

    /// The x that lies `steps` samples from the cursor.
    fn x_from_cursor(&self, query: &CurvesQuery, scenario: &Scenario, steps: isize) -> f64 {
        let xs = query.xs();
        let index = self.cursor_among(xs.iter().copied(), scenario);
        xs[move_index(index, steps, xs.len())]
    }

    fn chart<'a>(&'a self, curves: &'a Answered<CurvesQuery>, scenario: &Scenario) -> Chart<'a> {
        Chart {
            query: &curves.query,
            samples: &curves.answer,
            simulated: self.kind.simulated(),
            plan: self.kind.plan(),
            target: scenario.target,
            bound: scenario.bound,
            y_axis: self.y_axis.get(),
            only: self.only,
        }
    }

    /// Shows `span` values of m around `centre`.
    fn zoom(&mut self, centre: f64, span: u32) {
        let highest_start = MAX_M.saturating_sub(span);
        let low = (centre as u32)
            .saturating_sub(span / 2)
            .min(highest_start)
            .max(1);
        self.range = Some(MRange {
            low,
            high: (low + span).min(MAX_M),
        });
    }
}

/// Gives the scenario the m or the noise at this x.
fn adopt(query: &CurvesQuery, x: f64, scenario: &Scenario) -> Result<Reply> {
    if query.is_over_m() {
        return Ok(Change::edit(scenario, |scenario| scenario.m = query.m_at(x)).into());
    }
    Ok(Reply::Used(Change::use_source(
        scenario,
        query.conditions_at(x)?.source,
    )))
}

impl<K: ChartKind> View for ChartView<K> {
    fn name(&self) -> &'static str {
        K::NAME
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        self.kind.sync_before_range(context.workspace, jobs);
        let range = self.range(context.scenario());
        self.kind.sync(context.scenario(), range, jobs);
        self.curves.sync(jobs, When::WhileOnTop, || {
            K::query(context.workspace, range)
        });
    }

    fn status(&self) -> Status {
        self.curves.status().and(self.kind.status())
    }

    fn caption(&self, context: Context) -> String {
        let brief = |query: CurvesQuery| query.short_description(context.scenario().bound);
        self.query(context).map(brief).unwrap_or_default()
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let Some(curves) = self.curves.latest() else {
            return;
        };
        let chart = self.chart(curves, context.scenario());
        let xs = chart.samples.iter().map(|sample| sample.x);
        let sample = &chart.samples[self.cursor_among(xs, context.scenario())];

        let readout_height = K::readout_height(chart.query);
        let [title, picture, readout] = canvas.rows([Length(1), Fill(1), Length(readout_height)]);
        canvas.at(title).put(1, 0, &chart.title(), Role::Strong);
        plot::draw(
            &mut canvas.at(picture),
            &chart.plot(),
            chart.coordinate(sample.x),
        );
        self.kind
            .draw_readout(&chart, sample, &mut canvas.at(readout).indented(1));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let scenario = context.scenario();
        let query = self.query(context)?;
        let x_after = |steps: isize| self.x_from_cursor(&query, scenario, steps);
        let span = self.range(scenario).span();
        match action {
            Action::LEFT => self.cursor = Some(x_after(-1)),
            Action::RIGHT => self.cursor = Some(x_after(1)),
            Action::FAR_LEFT => self.cursor = Some(x_after(-FAR)),
            Action::FAR_RIGHT => self.cursor = Some(x_after(FAR)),
            Action::ACCEPT => return adopt(&query, x_after(0), scenario),
            SCALE => self.y_axis.set(cycle(
                &[YAxis::Logarithmic, YAxis::Linear],
                &self.y_axis.get(),
                1,
            )),
            CONFIGURATION => {
                let choices = [None, Some(Faulty::S), Some(Faulty::R0), Some(Faulty::None)];
                self.only = cycle(&choices, &self.only, 1);
            }
            // The wheel sends up and down.
            Action::ZOOM_IN | Action::UP if query.is_over_m() => {
                self.zoom(x_after(0), (span / 2).max(MIN_SPAN));
            }
            Action::ZOOM_OUT | Action::DOWN if query.is_over_m() => self.zoom(x_after(0), 2 * span),
            _ => return Ok(Reply::Unused),
        }
        Ok(Reply::DONE)
    }

    fn click(&mut self, click: Click, context: Context) -> Result<Reply> {
        let Click::PlotArea { across, .. } = click else {
            return Ok(Reply::Unused);
        };
        let query = self.query(context)?;
        let low = query.first_x();
        let high = query.last_x();
        self.cursor = Some(if query.is_over_m() {
            low + across * (high - low)
        } else {
            low * (high / low).powf(across)
        });
        Ok(Reply::DONE)
    }

    fn export(&self, context: Context) -> Result<Exporter> {
        let curves = finished(self.curves.complete())?;
        let chart = self.chart(curves, context.scenario());
        Ok(Exporter::ready(chart.export()))
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        let query = self.query(context)?;
        let cursor = self.x_from_cursor(&query, context.scenario(), 0);
        query.command(cursor, context.scenario().target)
    }

    fn enter(&mut self) {
        self.only = None;
        self.range = None;
        self.cursor = None;
    }

    fn on_new_scenario(&mut self, old: &Scenario, new: &Scenario) {
        self.kind.on_new_scenario();
        if new.m != old.m {
            self.cursor = None;
            self.range = self.range.filter(|range| range.contains(new.m));
        }
    }

    fn on_notice(&mut self, notice: Notice) {
        if let Notice::RangeChosen(range) = notice {
            self.range = Some(range);
        }
    }

    fn stored_name(&self) -> Option<ViewName> {
        K::STORED_NAME.map(ViewName::Charts)
    }

    fn store(&self, views: &mut Views) {
        views.charts.linear = self.y_axis.get() == YAxis::Linear;
        views.charts.only = self.only.map(Into::into);
        views.charts.range = self.range.map(|range| (range.low, range.high));
        views.charts.cursor = self.cursor;
    }

    fn restore(&mut self, views: &Views) {
        self.y_axis.set(if views.charts.linear {
            YAxis::Linear
        } else {
            YAxis::Logarithmic
        });
        self.only = views
            .charts
            .only
            .as_ref()
            .and_then(|only| only.parse().ok());
        self.range = views.charts.range.map(|(low, high)| MRange { low, high });
        self.cursor = views.charts.cursor;
    }

    fn store_results(&self, context: Context, results: &mut Results) {
        self.kind
            .store_results(context.scenario(), self.range(context.scenario()), results);
    }

    fn restore_results(&mut self, context: Context, results: &Results) {
        let range = self.range(context.scenario());
        self.kind
            .restore_results(context.scenario(), range, results);
    }
}
