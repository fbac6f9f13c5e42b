//! The README's picture: the real binary's screen as SVG.
//!
//! `UPDATE_DOCS=1 cargo test picture` makes it again.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};
use std::fs;

use vt100::{Cell, Color, Screen};

use crate::QBYZ;
use crate::pty::{Pty, Size, isolated};

const PICTURE_PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/explorer.svg");

// Lengths in the picture, in pixels.
const CELL_WIDTH: f64 = 9.0;
const CELL_HEIGHT: f64 = 18.0;
/// From the top of a cell to the line that its letter stands on.
const BASELINE: f64 = 14.0;

const FONT: &str = r#"font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15""#;
const FOREGROUND: &str = "#d0d0d0";
const BACKGROUND: &str = "#101014";

#[test]
fn the_readmes_picture_is_todays_screen() {
    let home = tempfile::tempdir().unwrap();
    let mut command = isolated(QBYZ, home.path());
    command.env("COLORTERM", "truecolor");
    let mut pty = Pty::spawn(command, Size::LARGE);
    pty.shows("New here?");
    pty.send("f").shows("THE LIAR WINS").shows("400000 trials");
    pty.settle();

    let svg = Picture::of(pty.parser.screen()).to_string();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(PICTURE_PATH, &svg).unwrap();
    }
    assert!(
        fs::read_to_string(PICTURE_PATH).unwrap() == svg,
        "the screen has changed; run UPDATE_DOCS=1 cargo test picture"
    );
}

/// A screen, sorted into what SVG draws. Its `Display` is the SVG.
#[derive(Default)]
struct Picture {
    columns: u16,
    rows: u16,
    /// The backgrounds of cells.
    backgrounds: Paths,
    /// Lines, blocks and dots, which lie above the backgrounds.
    shapes: Paths,
    words: BTreeMap<TextStyle, Vec<Word>>,
}

/// The place of a cell on the screen.
#[derive(Clone, Copy)]
struct Place {
    row: u16,
    column: u16,
}

/// What the words of one `<text>` element share.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TextStyle {
    row: u16,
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
    fn of(screen: &Screen) -> Self {
        let (rows, columns) = screen.size();
        let mut picture = Self {
            columns: columns.get(),
            rows: rows.get(),
            ..Self::default()
        };
        for row in 0..picture.rows {
            for column in 0..picture.columns {
                let cell = screen.cell(row, column).unwrap();
                picture.add_cell(cell, Place { row, column });
            }
        }
        picture
    }

    fn add_cell(&mut self, cell: &Cell, place: Place) {
        let mut foreground = css_colour(cell.fgcolor(), FOREGROUND);
        let mut background = css_colour(cell.bgcolor(), BACKGROUND);
        if cell.inverse() {
            std::mem::swap(&mut foreground, &mut background);
        }
        if background != BACKGROUND {
            self.backgrounds.fill(&background, place, WHOLE_CELL);
        }

        let character = cell.contents().chars().next().unwrap_or(' ');
        if let Some(rectangles) = rectangles(character) {
            for rectangle in rectangles {
                self.shapes.fill(&foreground, place, rectangle);
            }
        } else if character != ' ' {
            let style = TextStyle {
                row: place.row,
                colour: foreground,
                bold: cell.bold(),
            };
            self.add_letter(character, place.column, style);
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
        let width = f64::from(self.columns) * CELL_WIDTH;
        let height = f64::from(self.rows) * CELL_HEIGHT;
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" {FONT}>"#
        )?;
        writeln!(
            f,
            r#"<rect width="100%" height="100%" fill="{BACKGROUND}"/>"#
        )?;
        self.backgrounds.fmt(f)?;
        self.shapes.fmt(f)?;
        for (style, words) in &self.words {
            write_text(f, style, words)?;
        }
        writeln!(f, "</svg>")
    }
}

fn write_text(f: &mut fmt::Formatter<'_>, style: &TextStyle, words: &[Word]) -> fmt::Result {
    let y = f64::from(style.row) * CELL_HEIGHT + BASELINE;
    let colour = &style.colour;
    let weight = if style.bold { 700 } else { 400 };
    write!(
        f,
        r#"<text y="{y}" fill="{colour}" font-weight="{weight}">"#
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
    fn fill(&mut self, colour: &str, place: Place, rectangle: Rectangle) {
        let x = (f64::from(place.column) + rectangle.x) * CELL_WIDTH;
        let y = (f64::from(place.row) + rectangle.y) * CELL_HEIGHT;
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

    let rectangles = match character {
        '\u{2800}'..='\u{28ff}' => braille_dots(character),
        '█' => vec![WHOLE_CELL],
        '▌' => vec![Rectangle::new(0.0, 0.0, 0.5, 1.0)],
        '▏' => vec![Rectangle::new(0.0, 0.0, 0.12, 1.0)],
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
