//! The domain as a map, shaded by how likely each count list is or by its region.

use qbyz::Probability;
use qbyz::adversary::Region;
use qbyz::protocol::Faulty;

use super::columns;
use super::domain::{Domain, DomainCell, DomainQuery, region_name};
use crate::report::Export;
use crate::report::figure::{Cell, CellIndex, Map, Note, Picture, Scale, Unit};
use crate::words;

/// The colour scale spans this many powers of ten below the most likely count list.
const DECADES: f64 = 4.0;

impl Domain {
    /// What a region means for the faulty party, in a few words.
    pub fn title_of(region: Region) -> &'static str {
        match region {
            Region::Guessing => "must guess",
            Region::Aborted => "R1 aborts",
            Region::Certain => "cannot lose",
            Region::Outside => "lacks states",
        }
    }

    /// The map of probabilities. The regions that the upper bound counts as failures are hatched.
    pub fn map(&self, data_bit: bool) -> Map {
        let chances = self.cells.iter().map(|cell| cell.probability);
        let peak = chances.fold(Probability::ZERO, Probability::max).log10();
        let mut map = self.map_of("chance", data_bit, |cell| Cell {
            level: Some(((peak - cell.probability.log10()) / DECADES).min(1.0)),
            hatched: cell.region != Region::Guessing,
            ..Cell::default()
        });
        for level in [0.0, 0.25, 0.5, 0.75] {
            let label = words::chance_of_logarithm(peak - level * DECADES);
            map.add_label(level, &label);
        }
        map.add_label(1.0, "far less");
        map.hatched = Some("the upper bound counts a failure");
        map.notes = self.notes();
        map
    }

    /// The map of regions, as the paper draws it.
    pub fn map_of_regions(&self) -> Map {
        let regions: Vec<Region> = self.masses.iter().map(|&(region, _)| region).collect();
        let level_of = |region: Region| {
            let place = regions.iter().position(|&other| other == region);
            place.unwrap_or(0) as f64 / (regions.len() - 1) as f64
        };
        let mut map = self.map_of("region", false, |cell| Cell {
            level: Some(level_of(cell.region)),
            ..Cell::default()
        });
        map.is_discrete = true;
        for &region in &regions {
            map.add_label(level_of(region), region_name(region));
        }
        map
    }

    /// The cell that is nearest to the scenario's Event.
    pub fn cell_of_event(&self) -> CellIndex {
        let counts = self.here.list();
        let nearest = |axis: &[u32], count: u32| {
            (0..axis.len())
                .min_by_key(|&place| axis[place].abs_diff(count))
                .unwrap_or(0)
        };
        CellIndex {
            column: nearest(&self.across, counts[0]),
            row: nearest(&self.up, counts[self.vertical_class()]),
        }
    }

    fn map_of(&self, quantity: &str, data_bit: bool, look: impl Fn(&DomainCell) -> Cell) -> Map {
        let mut cells = vec![vec![Cell::default(); self.up.len()]; self.across.len()];
        for cell in &self.cells {
            cells[cell.index.column][cell.index.row] = look(cell);
        }
        let bit = u8::from(data_bit);
        let other = 1 - bit;
        let [across, up] = match self.faulty {
            Faulty::S => [
                format!("ℓ1: states where S saw {bit}{bit}"),
                format!("ℓ3: states where S saw {other}{other}"),
            ],
            _ => [
                "ℓ1: states that S listed".into(),
                "ℓ2: states that are sure to back R0's lie".into(),
            ],
        };
        let scale = |name: &str, values: &[u32]| {
            let last = values[values.len() - 1];
            Scale::new(name, Unit::Count, values[0].into(), last.into())
        };
        let x = scale(&across, &self.across);
        let y = scale(&up, &self.up);
        let mut map = Map::new(x, y, cells, quantity);
        map.empty = Some("more than m states".into());
        map
    }

    fn notes(&self) -> Vec<Note> {
        let hatched = [Region::Aborted, Region::Certain, Region::Outside];
        let note = |region: Region| {
            let cells = self.cells.iter().filter(|cell| cell.region == region);
            let mut area: Vec<CellIndex> = cells.map(|cell| cell.index).collect();
            // The area outside the domain of S is L-shaped, so its label goes in the lower arm.
            if self.faulty == Faulty::S {
                let last_column = self.across.len() - 1;
                let foot = area.iter().filter(|cell| 2 * cell.column >= last_column);
                area = foot.copied().collect();
            }
            Note::centred_in(&area, Self::title_of(region))
        };
        hatched.into_iter().filter_map(note).collect()
    }
}

impl DomainQuery {
    pub fn caption(&self) -> String {
        format!(
            "The local count lists of a lying {}, and the domain of the paper's strategy, on ideal \
             states at m = {}, μ = {}, λ = {}.",
            words::party(self.scenario.faulty),
            self.scenario.m,
            self.scenario.parameters.mu(),
            self.scenario.parameters.lambda()
        )
    }

    pub fn export(&self, domain: &Domain) -> Export {
        let columns = columns::of_event(&self.scenario);
        let picture = Picture::Map(domain.map(self.scenario.data_bit));
        let caption = format!("{} The chances are exact.", self.caption());
        Export::with_figure(domain.records().with_columns(&columns), picture, caption)
    }
}
