//! The parts that the readouts under several charts have in common.

use qbyz::Probability;
use qbyz::protocol::Faulty;

use crate::queries::curves::Sample;
use crate::queries::curves_figure::Chart;
use crate::report::figure::PlotColour;
use crate::tui::keys::Action;
use crate::tui::theme::Role;
use crate::tui::widgets::plot::marker;
use crate::tui::widgets::{Canvas, Column, Table, Text};
use crate::words::{self, chance};

/// The first column of every readout. Its title is the cursor's position.
pub const LEGEND: Column = Column::left("", 13);
/// The header, and a row for each configuration.
pub const TABLE_HEIGHT: u16 = 4;
/// The error rate that is read out while the scenario has none and the user has not chosen one.
pub const DEFAULT_RATE: f64 = 1e-4;

const PESSIMISTIC: Column = Column::rest("paper: its pessimistic model");
pub const BOTH_MODELS: Table = Table::new(&[
    LEGEND,
    Column::left("the protocol (our bounds)", 30),
    PESSIMISTIC,
]);

/// The title of a column of a readout.
pub fn title(column: Column, chart: &Chart, sample: &Sample) -> Text {
    if column != LEGEND {
        return Text::dim(column.title);
    }
    let place = if chart.query.is_over_m() {
        format!("m {}", sample.x)
    } else {
        words::share(sample.x)
    };
    Text::strong(format!("at {place}"))
}

/// A configuration's marker and name, in its colour.
pub fn legend(faulty: Faulty) -> Text {
    let colour = PlotColour::from(faulty);
    Text::new(
        format!("{} {}", marker(colour), words::configuration(faulty)),
        colour.into(),
    )
}

/// Our three bounds beside the paper's pessimistic model.
pub fn draw_both_models(chart: &Chart, sample: &Sample, canvas: &mut Canvas) {
    BOTH_MODELS.header_with(canvas, 0, |column| match column {
        PESSIMISTIC => Text::new(column.title, Role::Other),
        _ => title(column, chart, sample),
    });

    let pessimistic = chance(sample.pessimistic.unwrap_or(Probability::ONE));
    let paper_column = [
        Text::strong(format!("{pessimistic} bound, worst of the three")),
        Text::dim("any leaked state counts as failure"),
        Text::dim("our bound for S is the tighter"),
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
    let hint = format!(
        "{} makes this the noise source. {thresholds}.",
        Action::ACCEPT
    );
    canvas.put(0, TABLE_HEIGHT.into(), &hint, Role::Dim);
}
