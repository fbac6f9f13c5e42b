//! Failure against the two-qubit gate error of the circuit, at the scenario's m.

use qbyz::quantum::NoiseParameter;

use super::chart::ChartKind;
use super::readout::{self, DEFAULT_RATE, TABLE_HEIGHT};
use crate::error::Result;
use crate::queries::curves::{CurvesQuery, MRange, Sample, XAxis};
use crate::queries::curves_figure::Chart;
use crate::scenario::{Conditions, Scenario, Source, Workspace};
use crate::session::stored;
use crate::tui::widgets::Canvas;

#[derive(Default)]
pub struct GateError;

impl ChartKind for GateError {
    const NAME: &str = "gate error";
    const STORED_NAME: Option<stored::ChartView> = Some(stored::ChartView::GateError);

    fn query(workspace: &Workspace, _: MRange) -> Result<CurvesQuery> {
        let scenario = &workspace.scenario;
        let conditions = Conditions {
            source: Source::Circuit(scenario.preparation.clone()),
            ..scenario.conditions()
        };
        let axis = XAxis::GateError { m: scenario.m };
        Ok(CurvesQuery::over_rates(conditions, axis))
    }

    fn default_x(scenario: &Scenario) -> f64 {
        let error = scenario.preparation.noise.get(NoiseParameter::TwoQubit);
        if error > 0.0 { error } else { DEFAULT_RATE }
    }

    fn readout_height(_: &CurvesQuery) -> u16 {
        TABLE_HEIGHT + 1
    }

    fn draw_readout(&self, chart: &Chart, sample: &Sample, canvas: &mut Canvas) {
        readout::draw_for_error_rate(chart, sample, canvas);
    }
}
