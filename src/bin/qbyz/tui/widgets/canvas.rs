//! A rectangle to draw in. It clips everything, so no size or coordinate can panic.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::symbols::border;
use ratatui::widgets::{Block, Widget};
use unicode_width::UnicodeWidthStr;

use super::frame::{ClickArea, ClickTarget, Frame};
use super::glyphs;
use super::palette::Palette;
use crate::tui::theme::Role;

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

const HEAVY_ASCII_BORDER: border::Set = border::Set {
    horizontal_top: "=",
    horizontal_bottom: "=",
    ..ASCII_BORDER
};

/// Coordinates count from the top left corner, and may lie outside the canvas.
pub struct Canvas<'a> {
    frame: &'a mut Frame,
    pub palette: &'a Palette,
    area: Rect,
    /// The index of the pane that receives clicks on this canvas.
    pane: usize,
}

// Parts.
impl<'a> Canvas<'a> {
    pub fn new(frame: &'a mut Frame, palette: &'a Palette) -> Self {
        Self {
            area: frame.buffer.area,
            frame,
            palette,
            pane: 0,
        }
    }

    pub fn width(&self) -> i32 {
        self.area.width.into()
    }

    pub fn height(&self) -> i32 {
        self.area.height.into()
    }

    /// Divides the canvas from top to bottom. [`Self::at`] draws in each part.
    pub fn rows<const N: usize>(&self, heights: [Constraint; N]) -> [Rect; N] {
        Layout::vertical(heights).areas(self.area)
    }

    /// Divides the canvas into parts of these heights, and uses spare rows as gaps between them. A
    /// part of height 0 gets no gap.
    pub fn spread<const N: usize>(&self, heights: [u16; N]) -> [Rect; N] {
        const WIDEST_GAP: u16 = 2;
        let mut spare = self.area.height.saturating_sub(heights.iter().sum());
        let mut parts_left = heights.iter().filter(|&&height| height > 0).count() as u16;
        let mut y = self.area.y;
        heights.map(|height| {
            let part = Rect {
                y,
                height,
                ..self.area
            };
            y += height;
            if height > 0 && parts_left > 1 {
                parts_left -= 1;
                let gap = (spare / parts_left).min(WIDEST_GAP);
                spare -= gap;
                y += gap;
            }
            part
        })
    }

    /// Divides the canvas from left to right. Parts keep their fixed widths on a narrow canvas, so
    /// only its right edge cuts them.
    pub fn columns<const N: usize>(&self, widths: [Constraint; N]) -> [Rect; N] {
        let fixed = |width: &Constraint| match *width {
            Constraint::Length(length) => length,
            _ => 0,
        };
        let width = self.area.width.max(widths.iter().map(fixed).sum());
        Layout::horizontal(widths).areas(Rect { width, ..self.area })
    }

    /// The part of this canvas within a rectangle of the screen.
    pub fn at(&mut self, area: Rect) -> Canvas<'_> {
        let area = if area.intersects(self.area) {
            area.intersection(self.area)
        } else {
            Rect::ZERO
        };
        Canvas {
            frame: self.frame,
            palette: self.palette,
            area,
            pane: self.pane,
        }
    }

    pub fn part(&mut self, x: i32, y: i32, width: i32, height: i32) -> Canvas<'_> {
        let cells = |value: i32| value.clamp(0, 10_000) as u16;
        // What lies left of the canvas or above it is cut off.
        let width = cells(width + x.min(0));
        let height = cells(height + y.min(0));
        self.at(Rect::new(
            self.area.x + cells(x),
            self.area.y + cells(y),
            width,
            height,
        ))
    }

    pub fn line(&mut self, y: i32) -> Canvas<'_> {
        self.part(0, y, self.width(), 1)
    }

    /// The part from row `y` to the bottom.
    pub fn below(&mut self, y: i32) -> Canvas<'_> {
        self.part(0, y, self.width(), self.height() - y)
    }

    /// The canvas without `columns` columns on the left.
    pub fn indented(&mut self, columns: i32) -> Canvas<'_> {
        self.part(columns, 0, self.width() - columns, self.height())
    }

    /// The canvas without `columns` columns on each side.
    pub fn padded(&mut self, columns: i32) -> Canvas<'_> {
        self.part(columns, 0, self.width() - 2 * columns, self.height())
    }

    /// The same canvas, with its clicks going to the pane with this index.
    pub fn of_pane(self, pane: usize) -> Self {
        Self { pane, ..self }
    }

    pub fn clickable(&mut self, target: ClickTarget) {
        self.frame.click_areas.push(ClickArea {
            area: self.area,
            pane: self.pane,
            target,
        });
    }
}

// Text.
impl Canvas<'_> {
    /// The columns that text takes.
    pub fn measure(&self, text: &str) -> i32 {
        self.palette.displayed(text).width() as i32
    }

    /// Writes text, and returns the column after it.
    pub fn put(&mut self, x: i32, y: i32, text: &str, role: Role) -> i32 {
        self.put_styled(x, y, text, self.palette.style(role))
    }

    pub fn put_styled(&mut self, x: i32, y: i32, text: &str, style: Style) -> i32 {
        let text = self.palette.displayed(text);
        let room = self.width() - x;
        if self.contains(x, y) {
            let column = self.area.x + x as u16;
            let row = self.area.y + y as u16;
            self.frame
                .buffer
                .set_stringn(column, row, &text, room as usize, style);
            // A number that lost its last digits would look like another number.
            if text.trim_end().width() as i32 > room {
                self.mark_cut(y, style);
            }
        }
        x + text.width() as i32
    }

    /// Marks the end of a row to show that its text was truncated.
    pub fn mark_cut(&mut self, y: i32, style: Style) {
        // In ASCII a single dot would look like a full stop, so use `$`, as text editors do.
        let mark = if self.palette.ascii { '$' } else { '…' };
        self.glyph_styled(self.width() - 1, y, mark, style);
    }

    /// Writes text that ends just before column `end`.
    pub fn put_right(&mut self, end: i32, y: i32, text: &str, role: Role) {
        let start = (end - self.measure(text)).max(0);
        self.put(start, y, text, role);
    }

    /// Writes text in the middle of a row.
    pub fn put_centred(&mut self, y: i32, text: &str, role: Role) {
        let start = ((self.width() - self.measure(text)) / 2).max(0);
        self.put(start, y, text, role);
    }

    /// Writes text with the role's colour as its background, and returns the column after it.
    pub fn put_reversed(&mut self, x: i32, y: i32, text: &str, role: Role) -> i32 {
        let style = self.palette.style(role).add_modifier(Modifier::REVERSED);
        self.put_styled(x, y, text, style)
    }

    /// Writes pieces one after the other, and returns the column after them.
    pub fn spans(&mut self, mut x: i32, y: i32, spans: &[(&str, Role)]) -> i32 {
        for &(text, role) in spans {
            x = self.put(x, y, text, role);
        }
        x
    }

    /// Writes each name with its value, and returns the column where one more would start.
    pub fn figures(&mut self, mut x: i32, y: i32, figures: &[(&str, String)]) -> i32 {
        for (name, value) in figures {
            x = self.put(x, y, name, Role::Dim) + 1;
            x = self.put(x, y, value, Role::Strong) + 2;
        }
        x
    }

    /// Writes a paragraph from row `y`, and returns the row after it.
    pub fn wrap(&mut self, mut y: i32, text: &str, role: Role) -> i32 {
        for line in self.palette.wrap(text, self.width()) {
            self.put(0, y, &line, role);
            y += 1;
        }
        y
    }

    /// Writes a paragraph that is shown instead of a whole view.
    pub fn explain(&mut self, text: &str, role: Role) {
        self.padded(1).wrap(1, text, role);
    }
}

// Single cells, lines and emphasis.
impl Canvas<'_> {
    pub fn glyph(&mut self, x: i32, y: i32, glyph: char, role: Role) {
        self.glyph_styled(x, y, glyph, self.palette.style(role));
    }

    pub fn glyph_styled(&mut self, x: i32, y: i32, glyph: char, style: Style) {
        if !self.contains(x, y) {
            return;
        }
        let mut bytes = [0; 4];
        let symbol = if self.palette.ascii && !glyph.is_ascii() {
            &glyphs::ascii(glyph)[..1]
        } else {
            glyph.encode_utf8(&mut bytes)
        };
        let position = (self.area.x + x as u16, self.area.y + y as u16);
        self.frame.buffer[position]
            .set_symbol(symbol)
            .set_style(style);
    }

    /// Puts the glyph in every cell. On a canvas one cell wide or high, that draws a line.
    pub fn fill(&mut self, glyph: char, role: Role) {
        for y in 0..self.height() {
            for x in 0..self.width() {
                self.glyph(x, y, glyph, role);
            }
        }
    }

    /// Draws a frame along the edge, and returns the area inside it.
    pub fn border(&mut self, role: Role) -> Rect {
        let lines = if self.palette.ascii {
            ASCII_BORDER
        } else {
            border::ROUNDED
        };
        self.border_of(lines, role)
    }

    /// A frame that stands out even without colour.
    pub fn heavy_border(&mut self, role: Role) {
        let lines = if self.palette.ascii {
            HEAVY_ASCII_BORDER
        } else {
            border::THICK
        };
        self.border_of(lines, role);
    }

    fn border_of(&mut self, lines: border::Set, role: Role) -> Rect {
        let style = self.palette.style(role).remove_modifier(Modifier::BOLD);
        let block = Block::bordered().border_set(lines).border_style(style);
        let inside = block.inner(self.area);
        block.render(self.area, &mut self.frame.buffer);
        inside
    }

    pub fn clear(&mut self) {
        for position in self.area.positions() {
            self.frame.buffer[position].reset();
        }
    }

    /// Marks what is drawn here as out of date.
    pub fn fade(&mut self) {
        let faded = Style::new()
            .add_modifier(Modifier::DIM)
            .remove_modifier(Modifier::BOLD);
        self.frame.buffer.set_style(self.area, faded);
    }

    /// Adds emphasis to what is drawn here, such as the row under a cursor.
    pub fn highlight(&mut self) {
        self.frame
            .buffer
            .set_style(self.area, self.palette.style(Role::Selected));
    }

    fn contains(&self, x: i32, y: i32) -> bool {
        (0..self.width()).contains(&x) && (0..self.height()).contains(&y)
    }
}
