//! One row of a terminal's screen, as SVG elements.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};

use vt100::{Cell, Color, Screen};

// Lengths in the picture, in pixels.
pub const CELL_WIDTH: f64 = 9.0;
pub const CELL_HEIGHT: f64 = 18.0;
/// From the top of a cell to the line that its letter stands on.
const BASELINE: f64 = 14.0;

pub const FONT: &str =
    r#"font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15""#;
const FOREGROUND: &str = "#d0d0d0";
pub const BACKGROUND: &str = "#101014";

/// A row, sorted into what SVG draws. Its `Display` is the elements, at the top of the page.
#[derive(Default)]
pub struct Picture {
    /// The backgrounds of cells.
    backgrounds: Paths,
    /// Lines, blocks and dots, which lie above the backgrounds.
    shapes: Paths,
    words: BTreeMap<TextStyle, Vec<Word>>,
}

/// What the words of one `<text>` element share.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TextStyle {
    colour: String,
    bold: bool,
}

/// Each word is placed by itself, so that a font of another width cannot shift the columns.
struct Word {
    column: u16,
    text: String,
}

impl Word {
    /// Whether a letter in this column belongs to the word. One outside ASCII stands alone.
    fn is_continued_by(&self, letter: char, column: u16) -> bool {
        let end = self.column + self.text.len() as u16;
        self.text.is_ascii() && letter.is_ascii() && column == end
    }
}

impl Picture {
    pub fn of_row(screen: &Screen, row: u16) -> Self {
        let (_, columns) = screen.size();
        let mut picture = Self::default();
        for column in 0..columns.get() {
            picture.add_cell(screen.cell(row, column).unwrap(), column);
        }
        picture
    }

    fn add_cell(&mut self, cell: &Cell, column: u16) {
        let mut foreground = css_colour(cell.fgcolor(), FOREGROUND);
        let mut background = css_colour(cell.bgcolor(), BACKGROUND);
        if cell.inverse() {
            std::mem::swap(&mut foreground, &mut background);
        }
        if background != BACKGROUND {
            self.backgrounds.fill(&background, column, WHOLE_CELL);
        }

        let character = cell.contents().chars().next().unwrap_or(' ');
        if let Some(rectangles) = rectangles(character) {
            for rectangle in rectangles {
                self.shapes.fill(&foreground, column, rectangle);
            }
        } else if character != ' ' {
            let style = TextStyle {
                colour: foreground,
                bold: cell.bold(),
            };
            self.add_letter(character, column, style);
        }
    }

    fn add_letter(&mut self, letter: char, column: u16, style: TextStyle) {
        let words = self.words.entry(style).or_default();
        match words.last_mut() {
            Some(word) if word.is_continued_by(letter, column) => word.text.push(letter),
            _ => words.push(Word {
                column,
                text: letter.into(),
            }),
        }
    }
}

impl Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.backgrounds.fmt(f)?;
        self.shapes.fmt(f)?;
        for (style, words) in &self.words {
            write_text(f, style, words)?;
        }
        Ok(())
    }
}

fn write_text(f: &mut fmt::Formatter<'_>, style: &TextStyle, words: &[Word]) -> fmt::Result {
    let colour = &style.colour;
    let weight = if style.bold { 700 } else { 400 };
    write!(
        f,
        r#"<text y="{BASELINE}" fill="{colour}" font-weight="{weight}">"#
    )?;
    for word in words {
        let x = f64::from(word.column) * CELL_WIDTH;
        let escaped = word.text.replace('&', "&amp;").replace('<', "&lt;");
        write!(f, r#"<tspan x="{x}">{escaped}</tspan>"#)?;
    }
    writeln!(f, "</text>")
}

/// Filled rectangles, as one SVG path for each colour.
#[derive(Default)]
struct Paths {
    by_colour: BTreeMap<String, String>,
}

impl Paths {
    fn fill(&mut self, colour: &str, column: u16, rectangle: Rectangle) {
        let x = (f64::from(column) + rectangle.x) * CELL_WIDTH;
        let y = rectangle.y * CELL_HEIGHT;
        let width = rectangle.width * CELL_WIDTH;
        let height = rectangle.height * CELL_HEIGHT;
        let path = self.by_colour.entry(colour.into()).or_default();
        write!(path, "M{x:.0} {y:.0}h{width:.0}v{height:.0}h-{width:.0}z").unwrap();
    }
}

impl Display for Paths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (colour, path) in &self.by_colour {
            writeln!(
                f,
                r#"<path fill="{colour}" shape-rendering="crispEdges" d="{path}"/>"#
            )?;
        }
        Ok(())
    }
}

fn css_colour(colour: Color, default: &str) -> String {
    let rgb = match colour {
        Color::Default => return default.into(),
        Color::Rgb(red, green, blue) => anstyle::RgbColor(red, green, blue),
        Color::Idx(index) => {
            anstyle_lossy::xterm_to_rgb(anstyle::Ansi256Color(index), anstyle_lossy::palette::VGA)
        }
    };
    format!("#{:02x}{:02x}{:02x}", rgb.r(), rgb.g(), rgb.b())
}

/// A part of a cell, in shares of the cell's width and height from its top left corner.
#[derive(Clone, Copy)]
struct Rectangle {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

impl Rectangle {
    const fn new(x: f64, y: f64, width: f64, height: f64) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }
}

const WHOLE_CELL: Rectangle = Rectangle::new(0.0, 0.0, 1.0, 1.0);

/// The rectangles that make up a character which fonts draw badly.
fn rectangles(character: char) -> Option<Vec<Rectangle>> {
    // Lines from the middle of the cell to its edges.
    const LEFT: Rectangle = Rectangle::new(0.0, 0.47, 0.56, 0.06);
    const RIGHT: Rectangle = Rectangle::new(0.44, 0.47, 0.56, 0.06);
    const UP: Rectangle = Rectangle::new(0.44, 0.0, 0.12, 0.53);
    const DOWN: Rectangle = Rectangle::new(0.44, 0.47, 0.12, 0.53);
    const HEAVY_LEFT: Rectangle = Rectangle::new(0.0, 0.42, 0.67, 0.17);
    const HEAVY_RIGHT: Rectangle = Rectangle::new(0.33, 0.42, 0.67, 0.17);
    const HEAVY_UP: Rectangle = Rectangle::new(0.33, 0.0, 0.33, 0.58);
    const HEAVY_DOWN: Rectangle = Rectangle::new(0.33, 0.42, 0.33, 0.58);

    let rectangles = match character {
        '\u{2800}'..='\u{28ff}' => braille_dots(character),
        '█' => vec![WHOLE_CELL],
        '▀' => vec![Rectangle::new(0.0, 0.0, 1.0, 0.5)],
        '▁'..='▇' => {
            let height = f64::from(u32::from(character) - u32::from('▀')) / 8.0;
            vec![Rectangle::new(0.0, 1.0 - height, 1.0, height)]
        }
        '▉'..='▏' => {
            let width = f64::from(u32::from('▐') - u32::from(character)) / 8.0;
            vec![Rectangle::new(0.0, 0.0, width, 1.0)]
        }
        '━' => vec![HEAVY_LEFT, HEAVY_RIGHT],
        '┃' => vec![HEAVY_UP, HEAVY_DOWN],
        '┏' => vec![HEAVY_RIGHT, HEAVY_DOWN],
        '┓' => vec![HEAVY_LEFT, HEAVY_DOWN],
        '┗' => vec![HEAVY_RIGHT, HEAVY_UP],
        '┛' => vec![HEAVY_LEFT, HEAVY_UP],
        '─' => vec![Rectangle::new(0.0, 0.47, 1.0, 0.06)],
        '│' => vec![Rectangle::new(0.44, 0.0, 0.12, 1.0)],
        '╭' => vec![RIGHT, DOWN],
        '╮' => vec![LEFT, DOWN],
        '╰' | '└' => vec![RIGHT, UP],
        '╯' => vec![LEFT, UP],
        '┤' => vec![LEFT, UP, DOWN],
        '┬' => vec![LEFT, RIGHT, DOWN],
        '┼' => vec![LEFT, RIGHT, UP, DOWN],
        _ => return None,
    };
    Some(rectangles)
}

/// Each of the low eight bits of a Braille character is a dot, in a grid of two by four.
fn braille_dots(character: char) -> Vec<Rectangle> {
    const COLUMN_OF_BIT: [u8; 8] = [0, 0, 0, 1, 1, 1, 0, 1];
    const ROW_OF_BIT: [u8; 8] = [0, 1, 2, 0, 1, 2, 3, 3];

    let dot = |bit: usize| Rectangle {
        x: 0.1 + f64::from(COLUMN_OF_BIT[bit]) / 2.0,
        y: 0.06 + f64::from(ROW_OF_BIT[bit]) / 4.0,
        width: 0.25,
        height: 0.125,
    };
    let is_set = |bit: &usize| u32::from(character) & (1 << bit) != 0;
    (0..8).filter(is_set).map(dot).collect()
}
