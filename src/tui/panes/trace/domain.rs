//! The domain of the paper's strategy, over the local count lists.

use qbyz::Probability;
use qbyz::adversary::{Class, Region};
use qbyz::protocol::Faulty;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::style::Modifier;

use super::common;
use super::playhead::Playhead;
use crate::fault::{Fault, Result};
use crate::queries::CommandLine;
use crate::queries::domain::{Domain, DomainQuery, MOST_COLUMNS, region_name};
use crate::report::Export;
use crate::report::figure::CellIndex;
use crate::session::stored::{TraceView, ViewName};
use crate::tui::cursor::nearest;
use crate::tui::jobs::{Jobs, Need, Slot, Status};
use crate::tui::keys::{Action, KeyGroup};
use crate::tui::theme::Role;
use crate::tui::view::{Context, Reply, Shared, View, finished};
use crate::tui::widgets::{Canvas, Column, Table, Text};
use crate::words;

const LABELS_WIDTH: i32 = 7;
const MAP_WIDTH: i32 = LABELS_WIDTH + MOST_COLUMNS as i32;
/// The columns from one label on the horizontal axis to the next.
const LABEL_SPACING: i32 = 8;
/// Lists within this many powers of ten of the likeliest, a twentieth, hold about 95 % of the mass.
const LIKELY_DECADES: f64 = 1.3;

const MASSES: Table = Table::new(&[Column::left("region", 12), Column::rest("chance")]);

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
        let query = || Ok(DomainQuery::new(context.scenario()));
        self.domain.sync(jobs, Need::OnceShown, query);
    }

    fn status(&self) -> Status {
        self.domain.status()
    }

    fn caption(&self, context: Context) -> String {
        common::caption(context.scenario(), Some(&context.scenario().strategy))
    }

    fn draw(&self, context: Context, canvas: &mut Canvas) {
        if !context.scenario().has_liar() {
            return canvas.explain(common::NO_ONE_LIES, Role::Text);
        }
        let Some(shown) = self.domain.latest() else {
            return;
        };
        let Some(domain) = &shown.answer else {
            return;
        };
        let [map, side] = canvas.columns([Length(MAP_WIDTH as u16 + 2), Fill(1)]);
        draw_axes(domain, shown.query.scenario.data_bit, &mut canvas.at(map));
        draw_cells(domain, &mut canvas.at(map).below(1).indented(LABELS_WIDTH));
        draw_legend(domain, &mut canvas.at(side));
    }

    fn act(&mut self, action: Action, context: Context) -> Result<Reply> {
        common::act(action, &self.playhead, context.scenario())
    }

    fn export(&self, _: Context) -> Result<Export> {
        match &finished(self.domain.complete())?.answer {
            Some(domain) => Ok(domain.records().into()),
            None => Err(Fault::new(common::NO_ONE_LIES)),
        }
    }

    fn command(&self, context: Context) -> Result<CommandLine> {
        Ok(DomainQuery::new(context.scenario()).command())
    }

    fn stored_name(&self) -> Option<ViewName> {
        Some(ViewName::Trace(TraceView::Domain))
    }
}

/// How a region is drawn and explained.
struct Look {
    letter: char,
    role: Role,
    meaning: &'static str,
}

impl Look {
    fn of(region: Region, faulty: Faulty) -> Self {
        let look = |letter, role, meaning| Self {
            letter,
            role,
            meaning,
        };
        match (region, faulty) {
            (Region::Guessing, Faulty::S) => look(
                'g',
                Role::R0Faulty,
                "S has the rows, and wins if Q guesses are lucky",
            ),
            (Region::Guessing, _) => look('g', Role::R0Faulty, "R0 must guess"),
            (Region::Aborted, _) => look('a', Role::Other, "σ1 is too short anyway"),
            (Region::Certain, _) => look('c', Role::SFaulty, "R0 cannot lose"),
            (Region::Outside, Faulty::S) => look(
                'x',
                Role::SFaulty,
                "S lacks rows; the upper bound counts it as failure",
            ),
            (Region::Outside, _) => look('x', Role::NoFaulty, "counted as failure"),
        }
    }
}

/// The columns of one cell. A small m has few cells, so they are drawn wider.
fn cell_width(domain: &Domain) -> i32 {
    (MOST_COLUMNS as i32 / domain.across.len() as i32).clamp(1, 3)
}

fn draw_axes(domain: &Domain, data_bit: bool, canvas: &mut Canvas) {
    let axis_name = |index: usize| {
        let class = Class::of_party(domain.faulty)[index];
        format!("ℓ{}: {} rows", index + 1, class.name(data_bit))
    };
    let bottom = domain.up.len() as i32;
    canvas.put(
        1,
        0,
        &format!("↑ {}", axis_name(domain.upright_class())),
        Role::Dim,
    );
    canvas.put_right(
        MAP_WIDTH,
        bottom + 2,
        &format!("{} →", axis_name(0)),
        Role::Dim,
    );

    for (row, count) in (0..).zip(&domain.up).step_by(2) {
        canvas.put_right(
            LABELS_WIDTH - 1,
            bottom - row,
            &count.to_string(),
            Role::Dim,
        );
    }
    let width = cell_width(domain);
    let label_every = (LABEL_SPACING / width) as usize;
    for (column, count) in (0..).zip(&domain.across).step_by(label_every) {
        canvas.put(
            LABELS_WIDTH + width * column,
            bottom + 1,
            &count.to_string(),
            Role::Dim,
        );
    }
}

fn draw_cells(domain: &Domain, canvas: &mut Canvas) {
    let place =
        |axis: &[u32], count: u32| nearest(axis.iter().copied().map(f64::from), count.into());
    let counts = domain.here.list();
    let here = CellIndex {
        column: place(&domain.across, counts[0]),
        row: place(&domain.up, counts[domain.upright_class()]),
    };
    let chances = domain.cells.iter().map(|cell| cell.probability);
    let peak = chances.fold(Probability::ZERO, Probability::max);

    let width = cell_width(domain);
    for cell in &domain.cells {
        let look = Look::of(cell.region, domain.faulty);
        let mut letter = look.letter;
        let mut style = canvas.palette.style(look.role);
        if cell.probability.log10() >= peak.log10() - LIKELY_DECADES {
            letter = letter.to_ascii_uppercase();
            style = style.add_modifier(Modifier::REVERSED);
        }
        let x = width * cell.index.column as i32;
        let y = (domain.up.len() - 1 - cell.index.row) as i32;
        canvas.put_styled(x, y, &format!("{letter:<0$}", width as usize), style);
        if cell.index == here {
            canvas.glyph(x, y, '★', Role::Strong);
        }
    }
}

fn draw_legend(domain: &Domain, canvas: &mut Canvas) {
    let mut y = canvas.wrap(0, "Exact chance on ideal states:", Role::Dim);
    for &(region, mass) in &domain.masses {
        let look = Look::of(region, domain.faulty);
        let name = Text::new(
            format!("{} {}", look.letter, region_name(region)),
            look.role,
        );
        MASSES.row(canvas, y, &[name, Text::strong(words::chance(mass))]);
        y = canvas.indented(2).wrap(y + 1, look.meaning, Role::Dim);
    }

    let at = domain.thresholds;
    let edges = match domain.faulty {
        Faulty::S => format!("ℓ1 ≥ {}, ℓ2 ≥ {}, ℓ3 ≥ {}", at.t() - at.q(), at.q(), at.t()),
        _ => format!("ℓ1 ≤ {}", at.m() - at.t()),
    };
    y = canvas.wrap(y + 1, "The strategy is defined for", Role::Text);
    y = canvas.wrap(y, &edges, Role::Text);
    y = canvas.wrap(y, "CAPITALS: the likeliest 95 %", Role::Dim);

    let [l1, l2, l3] = domain.here.list();
    let region = region_name(domain.here.region(at));
    canvas.wrap(
        y + 1,
        &format!("★ this Event, ({l1}, {l2}, {l3}): {region}"),
        Role::Strong,
    );
}
