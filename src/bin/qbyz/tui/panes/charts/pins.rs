//! The pinned scenarios in a table, under the one in use.

use qbyz::Probability;
use qbyz::adversary::AdversaryModel;
use qbyz::analysis::{Bound, Plan};

use crate::queries::curves::{CurvesQuery, Sample};
use crate::queries::curves_figure::Chart;
use crate::scenario::Conditions;
use crate::tui::widgets::{Canvas, Column, Table, Text};
use crate::words;

const TABLE: Table = Table::new(&[
    Column::left("pin", 4),
    Column::left("μ", 8),
    Column::left("λ", 8),
    Column::right("E", 3),
    Column::right("worst bound", 13),
    Column::right("least m", 9),
    Column::gap(2),
    Column::rest("note and source"),
]);

/// The rows for a header, the current scenario, and the pins.
pub fn height(query: &CurvesQuery) -> u16 {
    match query.pins().len() as u16 {
        0 => 0,
        pins => pins + 2,
    }
}

/// `plans` holds the plans of the pins that have been computed so far.
pub fn draw(chart: &Chart, sample: &Sample, plans: &[Plan], canvas: &mut Canvas) {
    if chart.query.pins().is_empty() {
        return;
    }
    TABLE.header(canvas, 0);
    let is_by_upper_bounds = chart.query.model().bound_in_force(chart.bound) == Bound::Upper;
    let now = Row {
        name: "now".into(),
        note: "",
        conditions: &chart.query.conditions,
        worst: sample.bounds.worst(Bound::Upper),
        least: if is_by_upper_bounds {
            least_m(chart.plan)
        } else {
            "-".into()
        },
    };
    TABLE.row(canvas, 1, &now.cells());
    for (index, (pin, &worst)) in chart.query.pins().iter().zip(&sample.pins).enumerate() {
        let row = Row {
            name: pin.letter.into(),
            note: &pin.note,
            conditions: &pin.conditions,
            worst,
            least: least_m(plans.get(index)),
        };
        TABLE.row(canvas, index as i32 + 2, &row.cells());
    }
}

fn least_m(plan: Option<&Plan>) -> String {
    plan.map_or("…".into(), |plan| words::or_none(plan.overall.first))
}

struct Row<'a> {
    name: String,
    note: &'a str,
    conditions: &'a Conditions,
    /// The worst upper bound at the m under the cursor.
    worst: Probability,
    least: String,
}

impl Row<'_> {
    fn cells(&self) -> [Text; 7] {
        let parameters = self.conditions.parameters;
        let mut remark = self.conditions.source_label();
        if self.conditions.adversary != AdversaryModel::Plain {
            remark = format!("{} liar · {remark}", self.conditions.adversary);
        }
        if !self.note.is_empty() {
            remark = format!("{} · {remark}", self.note);
        }
        [
            Text::strong(&self.name),
            Text::plain(words::decimal(parameters.mu())),
            Text::plain(words::decimal(parameters.lambda())),
            Text::plain(parameters.tolerance_rule()),
            Text::plain(words::chance(self.worst)),
            Text::strong(&self.least),
            Text::plain(remark),
        ]
    }
}
