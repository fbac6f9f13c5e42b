//! Tables with named columns.
//!
//! ratatui's `Table` is not used: it cuts a cell short without a sign, which turns one number into
//! another, and it would not spell text in ASCII.

use super::canvas::Canvas;
use crate::tui::theme::Role;

#[derive(Debug, Clone, Copy)]
pub struct Column {
    title: &'static str,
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
    /// Text that is too long is cut, with a sign. Only the last cell of a row may run on.
    pub const fn left(title: &'static str, width: i32) -> Self {
        Self {
            title,
            width,
            kind: Kind::Left,
        }
    }

    /// The last column, which takes the rest of the line.
    pub const fn rest(title: &'static str) -> Self {
        Self::left(title, 0)
    }

    pub const fn centre(title: &'static str, width: i32) -> Self {
        Self {
            title,
            width,
            kind: Kind::Centre,
        }
    }

    /// For numbers. One that is too long reaches into the column before it.
    pub const fn right(title: &'static str, width: i32) -> Self {
        Self {
            title,
            width,
            kind: Kind::Right,
        }
    }

    /// Blank space. Rows have no cell for it.
    pub const fn gap(width: i32) -> Self {
        Self {
            title: "",
            width,
            kind: Kind::Gap,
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

    /// Writes it outside a table, and returns the column after it.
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

    /// A cell with the title of each column, for a header that changes some of them.
    pub fn titles(&self) -> Vec<Text> {
        let titled = self
            .columns
            .iter()
            .filter(|column| column.kind != Kind::Gap);
        titled.map(|column| Text::dim(column.title)).collect()
    }

    pub fn header(&self, canvas: &mut Canvas, y: i32) {
        self.row(canvas, y, &self.titles());
    }

    /// Draws a row. It may have fewer cells than there are columns.
    pub fn row(&self, canvas: &mut Canvas, y: i32, mut cells: &[Text]) {
        let mut end = 0;
        for column in self.columns {
            let start = end;
            end += column.width;
            if column.kind == Kind::Gap {
                continue;
            }
            let Some((cell, later)) = cells.split_first() else {
                return;
            };
            cells = later;
            let spare = column.width - canvas.measure(&cell.text);
            match column.kind {
                Kind::Right => cell.draw(canvas, (start + spare).max(0), y),
                Kind::Centre => cell.draw(canvas, start + (spare + 1) / 2, y),
                _ if later.is_empty() => cell.draw(canvas, start, y),
                _ => cell.draw(&mut canvas.part(start, y, column.width, 1), 0, 0),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use ratatui::buffer::Buffer;
    use ratatui::layout::Rect;

    use super::*;
    use crate::tui::theme::{Characters, Colours, Look, Theme, ThemeName};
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
        let look = Look::new(
            ThemeName::Dark,
            &Theme::default(),
            Colours::None,
            Characters::Unicode,
        )
        .unwrap();
        let palette = Palette::new(&look);
        let mut frame = Frame {
            buffer: Buffer::empty(Rect::new(0, 0, 20, 3)),
            hits: Vec::new(),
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
