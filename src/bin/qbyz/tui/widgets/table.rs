//! Tables with named columns.
//!
//! ratatui's `Table` is not used. It truncates a cell without a mark, which turns one number into
//! another, and it would not convert text to ASCII.

use super::canvas::Canvas;
use crate::tui::theme::Role;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Column {
    pub title: &'static str,
    /// The heading that it shares with its neighbours.
    group: Option<&'static str>,
    width: i32,
    kind: Kind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Left,
    Centre,
    Right,
    Gap,
}

impl Column {
    const fn new(title: &'static str, width: i32, kind: Kind) -> Self {
        Self {
            title,
            group: None,
            width,
            kind,
        }
    }

    /// Text that is too long is truncated with a mark. Only the last cell of a row may overflow.
    pub const fn left(title: &'static str, width: i32) -> Self {
        Self::new(title, width, Kind::Left)
    }

    /// The last column, which takes the rest of the line.
    pub const fn rest(title: &'static str) -> Self {
        Self::left(title, 0)
    }

    pub const fn centre(title: &'static str, width: i32) -> Self {
        Self::new(title, width, Kind::Centre)
    }

    /// For numbers. One that is too long reaches into the column before it.
    pub const fn right(title: &'static str, width: i32) -> Self {
        Self::new(title, width, Kind::Right)
    }

    /// Blank space. Rows have no cell for it.
    pub const fn gap(width: i32) -> Self {
        Self::new("", width, Kind::Gap)
    }

    /// The same column in a group, which [`Table::groups`] names above the header.
    pub const fn under(self, group: &'static str) -> Self {
        Self {
            group: Some(group),
            ..self
        }
    }

    /// How far from the column's left edge text of this width starts.
    fn indent(self, text_width: i32) -> i32 {
        let spare = self.width - text_width;
        match self.kind {
            Kind::Right => spare,
            Kind::Centre => (spare + 1) / 2,
            Kind::Left | Kind::Gap => 0,
        }
    }
}

/// The contents of a cell.
#[derive(Debug, Clone)]
pub struct Text {
    pub text: String,
    pub role: Role,
}

impl Text {
    pub const BLANK: Self = Self {
        text: String::new(),
        role: Role::Text,
    };

    pub fn new(text: impl ToString, role: Role) -> Self {
        Self {
            text: text.to_string(),
            role,
        }
    }

    pub fn plain(text: impl ToString) -> Self {
        Self::new(text, Role::Text)
    }

    pub fn strong(text: impl ToString) -> Self {
        Self::new(text, Role::Strong)
    }

    pub fn dim(text: impl ToString) -> Self {
        Self::new(text, Role::Dim)
    }

    /// The arrow in front of the chosen row, or nothing in front of another.
    pub fn pointer(is_chosen: bool, role: Role) -> Self {
        if is_chosen {
            Self::new('▸', role)
        } else {
            Self::BLANK
        }
    }

    /// Draws the text outside a table, and returns the column after it.
    pub fn draw(&self, canvas: &mut Canvas, x: i32, y: i32) -> i32 {
        canvas.put(x, y, &self.text, self.role)
    }
}

pub struct Table {
    columns: &'static [Column],
}

impl Table {
    pub const fn new(columns: &'static [Column]) -> Self {
        Self { columns }
    }

    pub fn width(&self) -> u16 {
        self.columns.iter().map(|column| column.width as u16).sum()
    }

    /// Writes the name of each group above the title of its first column.
    pub fn groups(&self, canvas: &mut Canvas, y: i32) {
        let mut previous = None;
        for (left_edge, column) in self.columns_with_cells() {
            if let Some(group) = column.group
                && column.group != previous
            {
                let x = left_edge + column.indent(canvas.measure(column.title));
                canvas.put(x, y, group, Role::Dim);
            }
            previous = column.group;
        }
    }

    pub fn header(&self, canvas: &mut Canvas, y: i32) {
        self.header_with(canvas, y, |column| Text::dim(column.title));
    }

    /// Draws a header in which some titles depend on what the table shows.
    pub fn header_with(&self, canvas: &mut Canvas, y: i32, title: impl Fn(Column) -> Text) {
        let columns = self.columns_with_cells();
        let titles: Vec<Text> = columns.map(|(_, column)| title(column)).collect();
        self.row(canvas, y, &titles);
    }

    /// Draws a row. It may have fewer cells than there are columns.
    pub fn row(&self, canvas: &mut Canvas, y: i32, cells: &[Text]) {
        let placed = self.columns_with_cells().zip(cells);
        for (index, ((left_edge, column), cell)) in placed.enumerate() {
            let is_last = index + 1 == cells.len();
            if column.kind == Kind::Left && !is_last {
                cell.draw(&mut canvas.part(left_edge, y, column.width, 1), 0, 0);
            } else {
                let x = left_edge + column.indent(canvas.measure(&cell.text));
                cell.draw(canvas, x.max(0), y);
            }
        }
    }

    /// Each column but the gaps, with the x of its left edge.
    fn columns_with_cells(&self) -> impl Iterator<Item = (i32, Column)> {
        let mut next_edge = 0;
        self.columns.iter().filter_map(move |&column| {
            let left_edge = next_edge;
            next_edge += column.width;
            (column.kind != Kind::Gap).then_some((left_edge, column))
        })
    }
}

#[cfg(test)]
mod tests {
    use ratatui::buffer::Buffer;
    use ratatui::layout::Rect;

    use super::*;
    use crate::tui::theme::{Colours, ResolvedTheme, Theme, ThemeName};
    use crate::tui::widgets::frame::Frame;
    use crate::tui::widgets::palette::Palette;

    #[test]
    fn cells_are_aligned_and_a_cut_is_marked() {
        const TABLE: Table = Table::new(&[
            Column::left("name", 5),
            Column::gap(1),
            Column::right("m", 4),
            Column::centre("ok", 4),
            Column::rest("note"),
        ]);
        let resolved =
            ResolvedTheme::new(ThemeName::Dark, &Theme::default(), Colours::None).unwrap();
        let ascii = false;
        let palette = Palette::new(&resolved, ascii, &Default::default());
        let mut frame = Frame {
            buffer: Buffer::empty(Rect::new(0, 0, 20, 3)),
            click_areas: Vec::new(),
        };
        let mut canvas = Canvas::new(&mut frame, &palette);
        TABLE.header(&mut canvas, 0);
        TABLE.row(
            &mut canvas,
            1,
            &["optimal", "280", "✓", "the best"].map(Text::plain),
        );
        TABLE.row(&mut canvas, 2, &[Text::plain("runs on and on")]);

        let lines: Vec<String> = frame
            .buffer
            .content
            .chunks(20)
            .map(|row| row.iter().map(|cell| cell.symbol()).collect())
            .collect();
        let expected = [
            "name     m ok note  ",
            "opti…  280  ✓ the b…",
            "runs on and on      ",
        ];
        assert_eq!(lines, expected);
    }
}
