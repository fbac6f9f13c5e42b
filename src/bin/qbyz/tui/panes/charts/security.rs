//! The tight bounds beside the theorem's Chernoff bounds, which hold only in the paper's model.

use qbyz::analysis;

use super::chart::ChartKind;
use super::readout::{self, LEGEND, TABLE_HEIGHT};
use crate::error::Result;
use crate::queries::curves::{Comparison, CurvesQuery, MRange, Sample};
use crate::queries::curves_figure::Chart;
use crate::scenario::{Conditions, Workspace};
use crate::session::stored;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, Column, Table, Text};
use crate::words::chance;

const TABLE: Table = Table::new(&[
    LEGEND,
    Column::left("tight upper bound", 21),
    Column::rest("~ the theorem's Chernoff bound (dashed)"),
]);

#[derive(Default)]
pub struct Security;

impl ChartKind for Security {
    const NAME: &str = "security";
    const STORED_NAME: Option<stored::ChartView> = Some(stored::ChartView::Security);
    /// The Chernoff bounds are not informative for smaller m.
    const MIN_END: u32 = 20_000;

    fn query(workspace: &Workspace, range: MRange) -> Result<CurvesQuery> {
        let scenario = &workspace.scenario;
        let conditions = Conditions {
            parameters: scenario.parameters.with_tolerance(0)?,
            ..Conditions::default()
        };
        CurvesQuery::over_m(conditions, Comparison::Chernoff, range, scenario.m)
    }

    fn readout_height(_: &CurvesQuery) -> u16 {
        TABLE_HEIGHT + 2
    }

    fn draw_readout(&self, chart: &Chart, sample: &Sample, canvas: &mut Canvas) {
        TABLE.header_with(canvas, 0, |column| readout::title(column, chart, sample));
        for (index, (faulty, bounds)) in sample.bounds.by_configuration().enumerate() {
            let chernoff = match sample.chernoff {
                Some(each) => chance(each[index]),
                None => "does not hold for these μ and λ".into(),
            };
            let cells = [
                readout::legend(faulty),
                Text::strong(chance(bounds.upper)),
                Text::plain(chernoff),
            ];
            TABLE.row(canvas, index as i32 + 1, &cells);
        }

        let cost = analysis::cost(sample.bounds.thresholds);
        let text = format!(
            "One run of the protocol costs {} rounds, {} states ({} qubits) and {} classical \
             bits, with each proof sent as a mask of m bits.",
            cost.rounds,
            cost.states,
            4 * cost.states,
            cost.classical_bits
        );
        canvas.wrap(TABLE_HEIGHT.into(), &text, Role::Text);
    }
}
