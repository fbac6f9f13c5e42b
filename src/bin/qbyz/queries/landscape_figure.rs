//! The landscape as a map that is shaded by the odds, and as an export.

use qbyz::Probability;
use qbyz::adversary::{Grade, Reason};
use qbyz::protocol::Faulty;

use super::columns;
use super::landscape::{Landscape, LandscapeQuery, Offset, SIDE};
use crate::report::Export;
use crate::report::figure::{Cell, CellIndex, Levels, Map, Note, Picture, Scale, Unit};
use crate::words;

/// The part of the colour bar for strategies that can win. The top is for those that cannot.
const WINNING_LEVELS: f64 = 2.0 / 3.0;

impl Landscape {
    pub fn map(&self) -> Map {
        // Low levels mean "better" on a map, so the level rises as a win becomes less likely.
        let rarity = |odds: Probability| Some(-odds.log10()).filter(|rarity| rarity.is_finite());
        let graded = Self::cells().filter_map(|cell| self.get(cell));
        let levels = Levels::new(graded.filter_map(|graded| rarity(graded.assessment.odds)));
        let look = |cell: CellIndex| {
            let Some(graded) = self.get(cell) else {
                return Cell::default();
            };
            let level =
                rarity(graded.assessment.odds).map(|rarity| WINNING_LEVELS * levels.of(rarity));
            Cell {
                level: Some(level.unwrap_or(1.0)),
                best: graded.assessment.grade == Grade::Optimal,
                ..Cell::default()
            }
        };
        let column = |column: usize| {
            (0..SIDE)
                .map(|row| look(CellIndex { column, row }))
                .collect()
        };

        let [x, y] = self.scales();
        let mut map = Map::new(x, y, (0..SIDE).map(column).collect(), "odds");
        map.labels = levels.labels(|rarity| words::chance_of_logarithm(-rarity));
        for label in &mut map.labels {
            label.level *= WINNING_LEVELS;
        }
        map.add_label(1.0, "never");
        map.notes = self.notes();
        map.empty = Some("the liar lacks the states".into());
        map
    }

    fn scales(&self) -> [Scale; 2] {
        let names = match self.faulty {
            Faulty::S => ["states in the proof for R0", "guesses in the proof for R0"],
            _ => ["sure states in the proof", "guesses in the proof"],
        };
        let low = self.counts_at(CellIndex { column: 0, row: 0 });
        [0, 1].map(|axis| {
            let low = low[axis] as f64;
            Scale::new(names[axis], Unit::Count, low, low + (SIDE - 1) as f64)
        })
    }

    /// Labels for the areas that never win, with the cause, and for the paper's own strategy.
    fn notes(&self) -> Vec<Note> {
        let name_area = |(reason, name): (Reason, &str)| {
            let has_reason = |cell: &CellIndex| {
                self.get(*cell)
                    .is_some_and(|graded| graded.assessment.reason == reason)
            };
            let area: Vec<CellIndex> = Self::cells().filter(has_reason).collect();
            Note::centred_in(&area, name)
        };
        let areas = [
            (Reason::TooShort, "too short"),
            (Reason::TooFewGuesses, "too few guesses"),
        ];
        let mut notes: Vec<Note> = areas.into_iter().filter_map(name_area).collect();
        notes.push(Note {
            cell: Offset::default().cell(self.faulty),
            text: "paper".into(),
        });
        notes
    }
}

impl LandscapeQuery {
    pub fn export(&self, landscape: &Landscape) -> Export {
        let at = landscape.thresholds;
        let caption = format!(
            "The odds of a lying {}, for the strategies around the paper's: exact, on ideal states \
             with E = 0, at m = {}, T = {}, Q = {}, for the local count list {:?}.",
            words::party(landscape.faulty),
            at.m(),
            at.t(),
            at.q(),
            landscape.list.list()
        );
        let columns = columns::of_event(&self.scenario);
        let table = landscape.records().with_columns(&columns);
        Export::with_figure(table, Picture::Map(landscape.map()), caption)
    }
}
