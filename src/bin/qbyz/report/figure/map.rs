//! Shaded cells against two axes.

use super::scale::Scale;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cell {
    /// From 0 for the best to 1 for the worst; `None` where there is no value.
    pub level: Option<f64>,
    pub hatched: bool,
    pub best: bool,
    /// The value to write in the cell if there is room.
    pub number: Option<u32>,
}

/// The position of a cell, counted from the bottom left.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CellIndex {
    pub column: usize,
    pub row: usize,
}

/// A label on a map's colour bar.
#[derive(Debug, Clone, PartialEq)]
pub struct LevelLabel {
    pub level: f64,
    pub label: String,
}

/// Evenly spaced cells.
#[derive(Debug, Clone, PartialEq)]
pub struct Map {
    pub x: Scale,
    pub y: Scale,
    /// Columns from the left, each from the bottom.
    pub cells: Vec<Vec<Cell>>,
    /// What the levels measure.
    pub quantity: String,
    pub labels: Vec<LevelLabel>,
    /// Whether the levels are categories rather than a continuous scale.
    pub is_discrete: bool,
    pub notes: Vec<Note>,
    /// What a hatched cell means, if there can be one.
    pub hatched: Option<&'static str>,
    /// What an empty cell means, if there can be one.
    pub empty: Option<String>,
}

/// A few words on a map.
#[derive(Debug, Clone, PartialEq)]
pub struct Note {
    pub cell: CellIndex,
    pub text: String,
}

impl Note {
    /// A label for an area, placed on the cell of the area that is nearest to its centroid.
    pub fn centred_in(area: &[CellIndex], text: &str) -> Option<Self> {
        let mean = |of: fn(&CellIndex) -> usize| {
            area.iter().map(of).sum::<usize>() as f64 / area.len() as f64
        };
        let column = mean(|cell| cell.column);
        let row = mean(|cell| cell.row);
        let distance =
            |cell: &CellIndex| (cell.column as f64 - column).hypot(cell.row as f64 - row);
        let &cell = area
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(Self {
            cell,
            text: text.into(),
        })
    }
}

impl Map {
    /// A map of `quantity` with no colour bar and no notes yet.
    pub fn new(x: Scale, y: Scale, cells: Vec<Vec<Cell>>, quantity: &str) -> Self {
        Self {
            x: Scale {
                cells: Some(cells.len()),
                ..x
            },
            y: Scale {
                cells: cells.first().map(Vec::len),
                ..y
            },
            cells,
            quantity: quantity.into(),
            labels: Vec::new(),
            is_discrete: false,
            notes: Vec::new(),
            hatched: None,
            empty: None,
        }
    }

    pub fn add_label(&mut self, level: f64, label: &str) {
        let label = label.into();
        self.labels.push(LevelLabel { level, label });
    }

    /// Whether a cell can be empty, and every one is.
    pub fn is_blank(&self) -> bool {
        self.empty.is_some() && self.cells.iter().flatten().all(|cell| cell.level.is_none())
    }

    pub fn columns(&self) -> usize {
        self.cells.len()
    }

    pub fn rows(&self) -> usize {
        self.cells.first().map_or(0, Vec::len)
    }

    /// Every cell with its index, column by column.
    pub fn each_cell(&self) -> impl Iterator<Item = (CellIndex, Cell)> {
        self.cells.iter().enumerate().flat_map(|(column, cells)| {
            let placed = move |(row, &cell): (usize, &Cell)| (CellIndex { column, row }, cell);
            cells.iter().enumerate().map(placed)
        })
    }

    /// The level that the colour bar shows at a share of its height.
    pub fn bar_level(&self, share: f64) -> f64 {
        if !self.is_discrete {
            return share;
        }
        let levels = self.labels.iter().map(|label| label.level);
        levels
            .min_by(|a, b| (a - share).abs().total_cmp(&(b - share).abs()))
            .unwrap_or(share)
    }
}
