//! The parts that the readouts under several charts have in common.

use qbyz::Probability;
use qbyz::protocol::Faulty;

use crate::queries::curves::Sample;
use crate::queries::curves_figure::Chart;
use crate::report::figure::Ink;
use crate::tui::theme::Role;
use crate::tui::widgets::plot::marker;
use crate::tui::widgets::{Canvas, Column, Table, Text};
use crate::words::{self, chance};

/// The first column of every readout. Its title is the cursor's place.
pub const LEGEND: Column = Column::left("", 13);
/// The header, and a row for each configuration.
pub const TABLE_HEIGHT: u16 = 4;
/// The error rate that is read out while the scenario has none and the user has not chosen one.
pub const USUAL_RATE: f64 = 1e-4;

pub const BOTH_MODELS: Table = Table::new(&[
    LEGEND,
    Column::left("the protocol (our bounds)", 29),
    Column::rest("paper: its pessimistic model"),
]);

/// The header of a table that starts with [`LEGEND`].
pub fn header(table: &Table, chart: &Chart, sample: &Sample) -> Vec<Text> {
    let place = if chart.query.is_over_m() {
        format!("m {}", sample.x)
    } else {
        words::share(sample.x)
    };
    let mut titles = table.titles();
    titles[0] = Text::strong(format!("at {place}"));
    titles
}

/// A configuration's marker and name, in its colour.
pub fn legend(faulty: Faulty) -> Text {
    let ink = Ink::from(faulty);
    Text::new(
        format!("{} {}", marker(ink), words::configuration(faulty)),
        ink.into(),
    )
}

/// Our three bounds beside the paper's pessimistic model.
pub fn draw_both_models(chart: &Chart, sample: &Sample, canvas: &mut Canvas) {
    let mut titles = header(&BOTH_MODELS, chart, sample);
    if let Some(paper) = titles.last_mut() {
        paper.role = Role::Other;
    }
    BOTH_MODELS.row(canvas, 0, &titles);

    let pessimistic = chance(sample.pessimistic.unwrap_or(Probability::ONE));
    let paper_column = [
        Text::strong(format!("{pessimistic} bound, worst of the three")),
        Text::dim("any leaked row counts as failure"),
        Text::BLANK,
    ];
    let rows = sample.bounds.by_configuration().zip(paper_column);
    for (y, ((faulty, bounds), paper)) in (1..).zip(rows) {
        let kind = if bounds.lower == bounds.upper {
            "exact"
        } else {
            "bound"
        };
        let ours = Text::strong(format!("{} {kind}", chance(bounds.upper)));
        BOTH_MODELS.row(canvas, y, &[legend(faulty), ours, paper]);
    }
}

/// The readout of a chart over an error rate, which takes one row more than its table.
pub fn draw_for_error_rate(chart: &Chart, sample: &Sample, canvas: &mut Canvas) {
    draw_both_models(chart, sample, canvas);
    let thresholds = words::thresholds(sample.bounds.thresholds);
    let hint = format!("Enter makes this the noise source. {thresholds}.");
    canvas.put(0, TABLE_HEIGHT.into(), &hint, Role::Dim);
}
