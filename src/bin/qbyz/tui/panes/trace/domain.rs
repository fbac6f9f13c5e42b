//! The domain of the paper's strategy, over the local count lists.

use qbyz::adversary::Region;
use qbyz::protocol::Faulty;
use ratatui::layout::Constraint::{Fill, Length};

use super::common;
use super::playhead::Playhead;
use crate::error::Result;
use crate::queries::CommandLine;
use crate::queries::domain::{Domain, DomainQuery};
use crate::session::stored::{TraceView, ViewName};
use crate::tui::jobs::{Jobs, Slot, Status, When};
use crate::tui::keys::{Action, KeyGroup};
use crate::tui::view::{Context, Exporter, Reply, Shared, View};
use crate::tui::widgets::{Canvas, Column, Table, Text, map};
use crate::words::{self, count, party};

const TITLE_HEIGHT: u16 = 1;

const REGIONS: Table = Table::new(&[
    Column::left("", 4),
    Column::left("region", 13),
    Column::right("chance", 9),
    Column::gap(2),
    Column::rest("meaning"),
]);

/// The rows of the table of regions.
fn regions_height(faulty: Faulty) -> u16 {
    if faulty == Faulty::R0 { 4 } else { 2 }
}

/// The query whose cells fill the view's room.
fn query(context: Context) -> DomainQuery {
    let other_rows = TITLE_HEIGHT + regions_height(context.scenario().faulty);
    let rows = map::rows_in(i32::from(context.size.height) - i32::from(other_rows));
    let columns = map::columns_in(context.size.width.into());
    DomainQuery::new(
        context.scenario(),
        columns,
        rows * context.options.pixels_per_row,
    )
}

pub struct DomainView {
    playhead: Shared<Playhead>,
    domain: Slot<DomainQuery>,
}

impl DomainView {
    pub fn new(playhead: &Shared<Playhead>) -> Self {
        Self {
            playhead: playhead.clone(),
            domain: Slot::default(),
        }
    }
}

impl View for DomainView {
    fn name(&self) -> &'static str {
        "domain"
    }

    fn keys(&self) -> &'static [&'static KeyGroup] {
        &[&common::KEYS]
    }

    fn sync(&mut self, context: Context, jobs: &mut Jobs) {
        self.domain
            .sync(jobs, When::OnceShown, || Ok(query(context)));
    }

    fn status(&self) -> Status {
        self.domain.status()
    }

    fn caption(&self, context: Context) -> String {
        common::ideal_caption(context.scenario())
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        let Some(shown) = self.domain.latest() else {
            return;
        };
        let domain = &shown.answer;
        let [title, picture, regions] = canvas.rows([
            Length(TITLE_HEIGHT),
            Fill(1),
            Length(regions_height(domain.faulty)),
        ]);
        let question = format!(
            "Does {} get the states that it needs to lie as in the paper?",
            party(domain.faulty)
        );
        common::draw_ideal_title(&question, context.scenario(), &mut canvas.at(title));
        let counts = domain.here.list();
        let legend = format!(
            "[ ] here: {}, {}  ╱ bound assumes a win",
            counts[0],
            counts[domain.vertical_class()]
        );
        let map = domain.map(shown.query.scenario.data_bit);
        map::draw(
            &mut canvas.at(picture),
            &map,
            domain.cell_of_event(),
            &legend,
        );
        draw_regions(domain, &mut canvas.at(regions).padded(1));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        common::act(action, &self.playhead, &context.scenario().with_a_liar())
    }

    fn export(&self, _: Context) -> Result<Exporter> {
        Exporter::of(self.domain.complete(), DomainQuery::export)
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(query(context).command())
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Trace(TraceView::Domain))
    }
}

/// Lists each region with its probability. Brackets mark the region of the current Event.
fn draw_regions(domain: &Domain, canvas: &mut Canvas) {
    for (y, &(region, mass)) in (0..).zip(&domain.masses) {
        let is_here = domain.here.region(domain.thresholds) == region;
        let cells = [
            if is_here {
                Text::strong("[ ]")
            } else {
                Text::BLANK
            },
            Text::plain(Domain::title_of(region)),
            Text::strong(words::chance(mass)),
            Text::dim(meaning(region, domain)),
        ];
        REGIONS.row(canvas, y, &cells);
    }
}

fn meaning(region: Region, domain: &Domain) -> String {
    let t = domain.thresholds.t();
    let q = domain.thresholds.q();
    match (region, domain.faulty) {
        (Region::Guessing, Faulty::S) => format!("S needs Q = {}", count(q, "lucky guess")),
        (Region::Guessing, _) => format!("R0 is caught at Q = {}", count(q, "wrong guess")),
        (Region::Aborted, _) => format!("the proof from S is shorter than T = {t}"),
        (Region::Certain, _) => format!("R0 needs fewer than Q = {}", count(q, "guess")),
        (Region::Outside, Faulty::S) => {
            format!("needs ℓ1 ≥ {}, ℓ3 ≥ {t}, {q} to guess", t - q)
        }
        (Region::Outside, _) => format!("S has listed all but fewer than T = {t} states"),
    }
}
