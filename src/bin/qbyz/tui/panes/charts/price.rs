//! The price of trust: the states for each broadcast, against each kind of liar.

use ratatui::layout::Constraint::{Fill, Length};

use qbyz::adversary::AdversaryModel;

use crate::error::Result;
use crate::queries::CommandLine;
use crate::queries::source_test::{Cost, PriceAxis, PriceQuery};
use crate::scenario::{Scenario, Source};
use crate::session::stored::{ViewName, Views};
use crate::tui::change::Change;
use crate::tui::cursor::{FAR, cycle, move_index, nearest};
use crate::tui::jobs::{Answered, Jobs, Slot, Status, When};
use crate::tui::keys::{Action, Binding, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Exporter, Reply, View};
use crate::tui::widgets::{Canvas, Click, Column, Table, Text, plot};
use crate::words;

const AGAINST: Action = Action::new("against", "c");

const KEYS: KeyGroup = KeyGroup {
    title: "Charts: price of trust",
    bindings: &[
        Binding::new(&[Action::LEFT, Action::RIGHT], "move the cursor").hint("cursor"),
        Binding::new(&[Action::FAR_LEFT, Action::FAR_RIGHT], "move it ten points"),
        Binding::new(&[Action::ACCEPT], "adopt the value under the cursor").hint("adopt"),
        Binding::new(&[AGAINST], "against the leak, or the number of broadcasts")
            .hint("leak or broadcasts"),
    ],
};

/// The header, and a row for each liar.
const READOUT_HEIGHT: u16 = 4;
const AT_CURSOR: Column = Column::right("", 12);
const READOUT: Table = Table::new(&[
    Column::left("Against a liar who", 40),
    AT_CURSOR,
    Column::right("leak limit", 12),
    Column::right("★ yours", 12),
]);

/// Where the cursor starts if the scenario has no white noise.
const DEFAULT_LEAK: f64 = 0.01;

#[derive(Default)]
pub struct PriceView {
    against: PriceAxis,
    /// The x that the user moved the cursor to.
    cursor: Option<f64>,
    price: Slot<PriceQuery>,
}

impl PriceView {
    fn query(&self, scenario: &Scenario) -> PriceQuery {
        PriceQuery::new(scenario, self.against)
    }

    /// The index of the cursor among the query's points.
    fn cursor_index(&self, query: &PriceQuery, scenario: &Scenario) -> usize {
        let own = match (query.against, &scenario.source) {
            (PriceAxis::Broadcasts, _) => scenario.source_test.broadcasts.into(),
            (PriceAxis::Leak, Source::White { leak, .. }) => *leak,
            (PriceAxis::Leak, Source::Ideal | Source::Circuit(_) | Source::Counts(_)) => {
                DEFAULT_LEAK
            }
        };
        let wanted = self.cursor.filter(|&x| x > 0.0).unwrap_or(own);
        nearest(query.xs().into_iter().map(f64::ln), wanted.ln())
    }

    /// The x that lies `steps` points from the cursor.
    fn x_after(&self, steps: isize, scenario: &Scenario) -> f64 {
        let query = self.query(scenario);
        let xs = query.xs();
        xs[move_index(self.cursor_index(&query, scenario), steps, xs.len())]
    }

    fn adopt(&self, scenario: &Scenario) -> Result<Reply> {
        let x = self.x_after(0, scenario);
        if self.against == PriceAxis::Leak {
            return Ok(Reply::Used(Change::use_source(scenario, Source::white(x)?)));
        }
        let note = format!(
            "One test of the source now serves {}.",
            words::count(x as u32, "broadcast")
        );
        Ok(Reply::Used(vec![
            Change::edit(scenario, |scenario| {
                scenario.source_test.broadcasts = x as u32
            }),
            Change::Message(note),
        ]))
    }
}

/// The values under the cursor, which also serve as the legend.
fn draw_readout(shown: &Answered<PriceQuery>, position: usize, canvas: &mut Canvas) {
    let Answered {
        query,
        answer: price,
    } = shown;
    READOUT.header_with(canvas, 0, |column| match column.title {
        _ if column == AT_CURSOR => Text::strong(query.describe_x(query.xs()[position])),
        "leak limit" if query.against == PriceAxis::Broadcasts => Text::BLANK,
        "★ yours" if price.own.is_none() => Text::BLANK,
        title => Text::dim(title),
    });
    for (index, adversary) in AdversaryModel::ALL.into_iter().enumerate() {
        let (colour, _) = PriceQuery::LINE_STYLES[index];
        let own = price
            .own
            .as_ref()
            .map_or(Cost::Pending, |own| own.costs[index]);
        let cells = [
            Text::new(
                format!(
                    "{:9}{}",
                    adversary.name(),
                    words::adversary::ability(adversary)
                ),
                colour.into(),
            ),
            Text::strong(query.describe_point(adversary, price.points[position][index])),
            Text::plain(
                query
                    .limit(adversary)
                    .map(words::rough_share)
                    .unwrap_or_default(),
            ),
            match own {
                Cost::NoDesign => Text::new(format!("✗ {}", own.describe()), colour.into()),
                _ => Text::strong(own.describe()),
            },
        ];
        READOUT.row(canvas, index as i32 + 1, &cells);
    }
}

impl View for PriceView {
    fn name(&self) -> &'static str {
        "price of trust"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        let query = self.query(context.scenario());
        self.price.sync(jobs, When::WhileOnTop, || Ok(query));
    }

    fn status(&self) -> Status {
        self.price.status()
    }

    fn caption(&self, context: Context) -> String {
        let source = &context.scenario().source;
        let own = match source {
            Source::Ideal => String::new(),
            _ if source.states().is_measured() => {
                format!(" · {}, no margin", source.label_in_brief())
            }
            Source::White { .. } | Source::Circuit(_) | Source::Counts(_) => {
                format!(" · {}", source.label_in_brief())
            }
        };
        format!("our upper bounds, no peer review{own}")
    }

    fn has_own_thresholds(&self) -> bool {
        true
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let Some(shown) = self.price.latest() else {
            return;
        };
        let Answered {
            query,
            answer: price,
        } = shown.as_ref();
        let position = self.cursor_index(query, context.scenario());
        let [title, picture, readout] = canvas.rows([Length(1), Fill(1), Length(READOUT_HEIGHT)]);
        canvas
            .at(title)
            .put(1, 0, &query.title(price), Role::Strong);
        plot::draw(
            &mut canvas.at(picture),
            &query.plot(price),
            query.xs()[position].log10(),
        );
        draw_readout(shown, position, &mut canvas.at(readout).indented(1));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        let scenario = context.scenario();
        match action {
            Action::LEFT => self.cursor = Some(self.x_after(-1, scenario)),
            Action::RIGHT => self.cursor = Some(self.x_after(1, scenario)),
            Action::FAR_LEFT => self.cursor = Some(self.x_after(-FAR, scenario)),
            Action::FAR_RIGHT => self.cursor = Some(self.x_after(FAR, scenario)),
            Action::ACCEPT => return self.adopt(scenario),
            AGAINST => {
                self.against = cycle(&[PriceAxis::Leak, PriceAxis::Broadcasts], &self.against, 1);
                self.cursor = None;
            }
            _ => return Ok(Reply::Unused),
        }
        Ok(Reply::DONE)
    }

    fn click(&mut self, click: Click, _: Context) -> Result<Reply> {
        let (Click::PlotArea { across, .. }, Some(shown)) = (click, self.price.current()) else {
            return Ok(Reply::Unused);
        };
        let axis = shown.query.plot(&shown.answer).x;
        self.cursor = Some(10f64.powf(axis.low + across * (axis.high - axis.low)));
        Ok(Reply::DONE)
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Exporter::of(self.price.complete(), PriceQuery::export)
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(self.query(context.scenario()).command())
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Price)
    }

    fn store(&self, views: &mut Views) {
        views.source_test.against_broadcasts = self.against == PriceAxis::Broadcasts;
        views.source_test.cursor = self.cursor;
    }

    fn restore(&mut self, views: &Views) {
        self.against = if views.source_test.against_broadcasts {
            PriceAxis::Broadcasts
        } else {
            PriceAxis::Leak
        };
        self.cursor = views.source_test.cursor;
    }
}
