//! Failure against the leak of white noise, at the scenario's m.

use super::chart::ChartKind;
use super::readout::{self, DEFAULT_RATE, TABLE_HEIGHT};
use crate::error::Result;
use crate::queries::curves::{CurvesQuery, MRange, Sample, XAxis};
use crate::queries::curves_figure::Chart;
use crate::scenario::{Conditions, Scenario, Source, Workspace};
use crate::session::stored;
use crate::tui::widgets::Canvas;

#[derive(Default)]
pub struct Leak;

impl ChartKind for Leak {
    const NAME: &str = "leak";
    const STORED_NAME: Option<stored::ChartView> = Some(stored::ChartView::Leak);

    fn query(workspace: &Workspace, _: MRange) -> Result<CurvesQuery> {
        let scenario = &workspace.scenario;
        let conditions = Conditions {
            source: Source::Ideal,
            ..scenario.conditions()
        };
        let axis = XAxis::Leak { m: scenario.m };
        Ok(CurvesQuery::over_rates(conditions, axis))
    }

    fn default_x(scenario: &Scenario) -> f64 {
        match scenario.source {
            Source::White { leak, .. } => leak,
            Source::Ideal | Source::Circuit(_) | Source::Counts(_) => DEFAULT_RATE,
        }
    }

    fn readout_height(_: &CurvesQuery) -> u16 {
        TABLE_HEIGHT + 1
    }

    fn draw_readout(&self, chart: &Chart, sample: &Sample, canvas: &mut Canvas) {
        readout::draw_for_error_rate(chart, sample, canvas);
    }
}
