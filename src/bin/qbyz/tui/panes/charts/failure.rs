//! Failure against m, with the least m, Monte Carlo points and the pinned scenarios.

use qbyz::adversary::{AdversaryModel, Strategy};
use qbyz::analysis::{Least, Plan};
use qbyz::assessment::{Specification, Verdict};

use super::chart::ChartKind;
use super::pins;
use super::readout::{self, LEGEND, TABLE_HEIGHT};
use crate::error::Result;
use crate::queries::bounds::BoundsQuery;
use crate::queries::curves::{Comparison, CurvesQuery, MRange, Sample};
use crate::queries::curves_figure::Chart;
use crate::queries::margin::MarginQuery;
use crate::queries::monte_carlo::{MonteCarloQuery, SimulatedPoint};
use crate::queries::pins::PinsQuery;
use crate::queries::plan::PlanQuery;
use crate::report::figure::{Scale, Unit};
use crate::scenario::{Model, Scenario, Workspace};
use crate::session::stored::{self, Results};
use crate::tui::jobs::{Jobs, Slot, Status, When};
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, Column, Table, Text};
use crate::words::{self, chance};

/// The placeholder for a number that is still being computed.
const PENDING: &str = "…";

const ESTIMATE: Column = Column::left("estimate", 26);
const TABLE: Table = Table::new(&[
    LEGEND,
    Column::left("upper bound", 13),
    Column::left("exact", 10),
    ESTIMATE,
    Column::rest("▲ least m"),
]);

#[derive(Default)]
pub struct Failure {
    plan: Slot<PlanQuery>,
    simulated: Slot<MonteCarloQuery>,
    pins: Slot<PinsQuery>,
    /// The bounds at the scenario's own m, which sessions store.
    bounds: Slot<BoundsQuery>,
    /// Whether that m also meets the target with a margin, if the source is counts.
    margin: Slot<MarginQuery>,
}

fn plan_query(scenario: &Scenario) -> PlanQuery {
    PlanQuery::new(scenario, Specification::DEFAULT_MAX_M)
}

fn bounds_query(scenario: &Scenario) -> Result<BoundsQuery> {
    BoundsQuery::at(scenario.conditions(), scenario.m)
}

/// Monte Carlo at about ten round values of m and at the scenario's m, which replaces any round
/// value that is too close to it.
fn monte_carlo_query(scenario: &Scenario, range: MRange) -> MonteCarloQuery {
    let axis = Scale::new("m", Unit::Count, range.low.into(), range.high.into());
    let mut values: Vec<u32> = axis
        .ticks(10)
        .iter()
        .map(|tick| tick.value as u32)
        .collect();
    values.retain(|m| m.abs_diff(scenario.m) > range.span() / 20);
    values.push(scenario.m);
    MonteCarloQuery::new(scenario, values)
}

impl ChartKind for Failure {
    const NAME: &str = "failure";
    const STORED_NAME: Option<stored::ChartView> = Some(stored::ChartView::Failure);

    fn query(workspace: &Workspace, range: MRange) -> Result<CurvesQuery> {
        let scenario = &workspace.scenario;
        let pins = Comparison::Pins(workspace.pins.iter().map(Into::into).collect());
        CurvesQuery::over_m(scenario.conditions(), pins, range, scenario.m)
    }

    fn readout_height(query: &CurvesQuery) -> u16 {
        TABLE_HEIGHT + 1 + pins::height(query)
    }

    fn draw_readout(&self, chart: &Chart, sample: &Sample, canvas: &mut Canvas) {
        draw_table(chart, sample, canvas);
        let y = TABLE_HEIGHT.into();
        let margin = self
            .margin
            .current()
            .filter(|shown| shown.query.thresholds == sample.bounds.thresholds)
            .map_or(Verdict::Unknown, |shown| shown.answer);
        draw_verdict(chart, verdict(chart, sample, margin), &mut canvas.line(y));
        let plans = self
            .pins
            .current()
            .map_or(&[][..], |current| &current.answer);
        pins::draw(chart, sample, plans, &mut canvas.below(y + 1));
    }

    fn simulated(&self) -> &[SimulatedPoint] {
        self.simulated
            .current_or_stored()
            .map_or(&[], Vec::as_slice)
    }

    fn plan(&self) -> Option<&Plan> {
        self.plan.current_or_stored()
    }

    /// A stale answer is good enough, and keeps the axis still until the new answer arrives.
    fn m_to_show(&self) -> Option<u32> {
        self.plan.latest()?.answer.overall.first
    }

    fn sync_before_range(&mut self, workspace: &Workspace, jobs: &mut Jobs) {
        let scenario = &workspace.scenario;
        let when_to_plan = if scenario.model().is_quick() {
            When::Always
        } else {
            When::OnceShown
        };
        self.bounds
            .sync(jobs, When::Always, || bounds_query(scenario));
        self.plan
            .sync(jobs, when_to_plan, || Ok(plan_query(scenario)));
        if !workspace.pins.is_empty() {
            self.pins
                .sync(jobs, When::OnceShown, || Ok(PinsQuery::new(workspace)));
        } else {
            self.pins = Slot::default();
        }
    }

    fn sync(&mut self, scenario: &Scenario, range: MRange, jobs: &mut Jobs) {
        if scenario.source.states().is_measured() {
            self.margin
                .sync(jobs, When::OnceShown, || MarginQuery::new(scenario));
        } else {
            self.margin = Slot::default();
        }
        self.simulated.sync(jobs, When::OnceShown, || {
            Ok(monte_carlo_query(scenario, range))
        });
    }

    fn status(&self) -> Status {
        let pins = Status {
            is_waiting: false,
            ..self.pins.status()
        };
        self.plan.status().and(self.simulated.status()).and(pins)
    }

    fn on_new_scenario(&mut self) {
        self.plan.mark_stored_stale();
        self.simulated.mark_stored_stale();
    }

    fn store_results(&self, scenario: &Scenario, range: MRange, results: &mut Results) {
        if let Ok(query) = bounds_query(scenario)
            && let Some([at]) = self.bounds.answer_to(&query).map(Vec::as_slice)
        {
            results.bounds = Some(at.each.map(Into::into));
        }
        if let Some(&plan) = self.plan.answer_to(&plan_query(scenario)) {
            results.plan = Some(plan.into());
        }
        if let Some(points) = self
            .simulated
            .answer_to(&monte_carlo_query(scenario, range))
        {
            results.monte_carlo = points.iter().map(Into::into).collect();
        }
    }

    fn restore_results(&mut self, scenario: &Scenario, range: MRange, results: &Results) {
        if let Some(plan) = results.plan {
            self.plan.show_stored(plan_query(scenario), plan.into());
        }
        let points = results
            .monte_carlo
            .iter()
            .flat_map(TryInto::try_into)
            .collect();
        self.simulated
            .show_stored(monte_carlo_query(scenario, range), points);
    }
}

fn draw_table(chart: &Chart, sample: &Sample, canvas: &mut Canvas) {
    let m = sample.bounds.thresholds.m();
    let simulated_ms = chart.simulated.iter().map(|point| point.attack.m);
    let nearest_m = simulated_ms
        .min_by_key(|simulated| simulated.abs_diff(m))
        .unwrap_or(m);

    // A simulation of the paper's strategy counts failures as the upper bound does, so it estimates
    // that bound.
    let subject = match chart.query.model().strategy_to_simulate(chart.bound) {
        Strategy::Paper => "bound",
        _ => "attack",
    };
    let place = if nearest_m == m {
        "[95 %]".into()
    } else {
        format!("m {nearest_m}")
    };
    TABLE.header_with(canvas, 0, |column| match column {
        ESTIMATE => Text::dim(format!("⠒ {subject} {} {place}", column.title)),
        _ => readout::title(column, chart, sample),
    });

    for (index, (faulty, bounds)) in sample.bounds.by_configuration().enumerate() {
        let estimate = match chart.simulated_at(nearest_m, faulty) {
            Some(point) => words::estimate(&point.tally, point.interval),
            None => PENDING.into(),
        };
        let least = chart
            .plan
            .map_or(PENDING.into(), |plan| describe_least(plan.each[index]));
        let cells = [
            readout::legend(faulty),
            Text::strong(chance(bounds.upper)),
            Text::plain(bounds.exact.map_or("unknown".into(), chance)),
            Text::plain(estimate),
            Text::plain(least),
        ];
        TABLE.row(canvas, index as i32 + 1, &cells);
    }
}

/// The first m that meets the target, and the m from which all do if that fits at 80 × 24.
fn describe_least(least: Least) -> String {
    match (least.first, least.stable) {
        (Some(first), Some(stable @ ..1000)) => format!("{first}, all ≥ {stable}"),
        (Some(first), Some(stable @ ..10_000)) => format!("{first}, all≥{stable}"),
        (first, _) => words::or_none(first),
    }
}

/// Whether the m under the cursor meets the target. Measured counts pass only with a margin.
fn verdict(chart: &Chart, sample: &Sample, margin: Verdict) -> Text {
    let target = words::share(chart.target.value());
    let source = &chart.query.conditions.source;
    if sample.bounds.worst(chart.bound) >= chart.target.probability() {
        return Text::new(format!("✗ misses {target}"), Role::Bad);
    }
    // The default liar is a weak adversary, so the verdict names it.
    let liar = match chart.query.model() {
        Model::Tolerant(AdversaryModel::Plain) => ", plain liar",
        Model::Tolerant(AdversaryModel::Quantum | AdversaryModel::Source) | Model::Paper => "",
    };
    match margin {
        _ if source.is_best_case() => Text::new(format!("? {target} at best"), Role::Warn),
        _ if !source.states().is_measured() => {
            Text::new(format!("✓ meets {target}{liar}"), Role::Good)
        }
        Verdict::Yes => Text::new(format!("✓ {target} with margin{liar}"), Role::Good),
        Verdict::Unsure => Text::new(format!("? {target} if steady{liar}"), Role::Warn),
        Verdict::No | Verdict::Unknown
            if source.uses_fitted_state(chart.query.conditions.adversary) =>
        {
            Text::new(format!("? {target} for the fitted state"), Role::Warn)
        }
        Verdict::No | Verdict::Unknown => {
            Text::new(format!("? {target} as measured{liar}"), Role::Warn)
        }
    }
}

/// Draws the verdict, and as many notes on how the numbers were found as fit.
fn draw_verdict(chart: &Chart, verdict: Text, line: &mut Canvas) {
    let mut notes = Vec::new();
    if let Some(plan) = chart.plan {
        let is_later_than_each = |first| plan.each.iter().all(|own| own.first < Some(first));
        notes.push(match plan.overall.first {
            Some(first) if chart.query.conditions.source.states().is_measured() => {
                format!("least m {first} without a margin")
            }
            // The three sawtooth curves are not all below the target until a later m.
            Some(first) if is_later_than_each(first) => format!("least m {first} for all at once"),
            Some(first) => format!("least m {first}, checked to {}", plan.checked_to),
            None => format!("no m up to {} does", plan.checked_to),
        });
    }
    if let Some(point) = chart.simulated.first() {
        notes.push(format!(
            "{} trials, strategy {}",
            point.tally.trials, point.attack.strategy
        ));
    }
    let end = verdict.draw(line, 0, 0);
    if end + 2 + line.measure(&notes.join("; ")) > line.width() {
        notes.pop();
    }
    line.put(end + 2, 0, &notes.join("; "), Role::Dim);
}
