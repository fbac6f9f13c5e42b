//! Failure against m under noise, beside the paper's pessimistic model.

use super::chart::ChartKind;
use super::readout::{self, BOTH_MODELS, TABLE_HEIGHT};
use crate::error::Result;
use crate::queries::curves::{Comparison, CurvesQuery, MRange, Sample};
use crate::queries::curves_figure::Chart;
use crate::queries::noise::{LimitsQuery, describe_best_m, describe_most_leak};
use crate::scenario::{Conditions, Scenario, Source, Workspace};
use crate::session::stored;
use crate::tui::jobs::{Jobs, Slot, Status, When};
use crate::tui::widgets::{Canvas, Text};

/// The leak of the paper's own example, which is shown while the source is ideal.
const EXAMPLE_LEAK: f64 = 1e-4;

#[derive(Default)]
pub struct Noise {
    limits: Slot<LimitsQuery>,
}

fn conditions(scenario: &Scenario) -> Result<Conditions> {
    let mut conditions = scenario.conditions();
    if conditions.source == Source::Ideal {
        conditions.source = Source::white(EXAMPLE_LEAK)?;
    }
    Ok(conditions)
}

impl ChartKind for Noise {
    const NAME: &str = "noise";
    const STORED_NAME: Option<stored::ChartView> = Some(stored::ChartView::Noise);
    const MIN_END: u32 = 1000;

    fn query(workspace: &Workspace, range: MRange) -> Result<CurvesQuery> {
        let scenario = &workspace.scenario;
        CurvesQuery::over_m(
            conditions(scenario)?,
            Comparison::Pessimistic,
            range,
            scenario.m,
        )
    }

    fn readout_height(_: &CurvesQuery) -> u16 {
        TABLE_HEIGHT + 2
    }

    fn draw_readout(&self, chart: &Chart, sample: &Sample, canvas: &mut Canvas) {
        readout::draw_both_models(chart, sample, canvas);
        let limits = self.limits.current().map(|current| current.answer);
        let mut draw_row = |row: u16, name: &str, describe: fn(&_) -> String, caveat: &str| {
            let [ours, paper] = match limits {
                Some(limits) => [describe(&limits.protocol), describe(&limits.pessimistic)],
                None => ["…".into(), "…".into()],
            };
            let ours = Text::plain(ours + caveat);
            let cells = [Text::dim(name), ours, Text::plain(paper)];
            BOTH_MODELS.row(canvas, (TABLE_HEIGHT + row).into(), &cells);
        };
        draw_row(0, "best m", describe_best_m, "");
        draw_row(1, "most leak", describe_most_leak, ", if white");
    }

    fn sync(&mut self, scenario: &Scenario, _: MRange, jobs: &mut Jobs) {
        let query = || Ok(LimitsQuery::new(conditions(scenario)?, scenario.target));
        self.limits.sync(jobs, When::WhileOnTop, query);
    }

    fn status(&self) -> Status {
        self.limits.status()
    }
}
