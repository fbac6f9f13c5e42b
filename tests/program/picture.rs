//! The README's picture: the real binary's screen as SVG. `UPDATE_DOCS=1 cargo test picture` makes it again.

use std::fmt::Write;

use vt100::{Color, Screen};

use crate::QBYZ;
use crate::pty::{Pty, isolated};

const CELL: (f64, f64) = (9.0, 18.0);
const INK: &str = "#d0d0d0";
const PAPER: &str = "#101014";

fn colour(colour: Color, default: &str) -> String {
    let (red, green, blue) = match colour {
        Color::Default => return default.into(),
        Color::Rgb(red, green, blue) => (red, green, blue),
        Color::Idx(index) => {
            let rgb = anstyle_lossy::xterm_to_rgb(
                anstyle::Ansi256Color(index),
                anstyle_lossy::palette::VGA,
            );
            (rgb.0, rgb.1, rgb.2)
        }
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The rectangles of a character that fonts draw badly, in shares of its cell.
fn shapes(c: char) -> Option<Vec<[f64; 4]>> {
    const DOTS: [(f64, f64); 8] = [
        (0., 0.),
        (0., 1.),
        (0., 2.),
        (1., 0.),
        (1., 1.),
        (1., 2.),
        (0., 3.),
        (1., 3.),
    ];
    let [left, right, up, down] = [
        [0., 0.47, 0.56, 0.06],
        [0.44, 0.47, 0.56, 0.06],
        [0.44, 0., 0.12, 0.53],
        [0.44, 0.47, 0.12, 0.53],
    ];
    Some(match c {
        '\u{2800}'..='\u{28ff}' => (0..8)
            .filter(|bit| c as u32 >> bit & 1 == 1)
            .map(|bit| {
                [
                    0.1 + DOTS[bit].0 / 2.0,
                    0.06 + DOTS[bit].1 / 4.0,
                    0.25,
                    0.125,
                ]
            })
            .collect(),
        '█' => vec![[0., 0., 1., 1.]],
        '▌' => vec![[0., 0., 0.5, 1.]],
        '▏' => vec![[0., 0., 0.12, 1.]],
        '─' => vec![[0., 0.47, 1., 0.06]],
        '│' => vec![[0.44, 0., 0.12, 1.]],
        '╭' => vec![right, down],
        '╮' => vec![left, down],
        '╰' | '└' => vec![right, up],
        '╯' => vec![left, up],
        '┤' => vec![left, up, down],
        '┬' => vec![left, right, down],
        '┼' => vec![left, right, up, down],
        _ => return None,
    })
}

fn svg(screen: &Screen) -> String {
    let (rows, columns) = (screen.size().0.get(), screen.size().1.get());
    // Backgrounds and then shapes, as one path for each colour; and the letters of each row by style.
    let mut paths = std::collections::BTreeMap::<(bool, String), String>::new();
    let mut letters = std::collections::BTreeMap::<(u16, String, bool), Vec<(u16, String)>>::new();
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let cell = screen.cell(row, column).unwrap();
        let (mut ink, mut paper) = (colour(cell.fgcolor(), INK), colour(cell.bgcolor(), PAPER));
        if cell.inverse() {
            (ink, paper) = (paper, ink);
        }
        let mut fill = |on_top: bool, colour: &str, [x, y, width, height]: [f64; 4]| {
            let (x, y, width) = (
                (f64::from(column) + x) * CELL.0,
                (f64::from(row) + y) * CELL.1,
                width * CELL.0,
            );
            write!(
                paths.entry((on_top, colour.into())).or_default(),
                "M{x:.0} {y:.0}h{width:.0}v{:.0}h-{width:.0}z",
                height * CELL.1
            )
            .unwrap();
        };
        if paper != PAPER {
            fill(false, &paper, [0., 0., 1., 1.]);
        }
        let c = cell.contents().chars().next().unwrap_or(' ');
        if let Some(shapes) = shapes(c) {
            shapes.into_iter().for_each(|shape| fill(true, &ink, shape));
        } else if c != ' ' {
            // Each word is placed by itself, so that a font of another width cannot shift the columns.
            let words = letters.entry((row, ink, cell.bold())).or_default();
            match words.last_mut().filter(|(start, word)| {
                word.is_ascii() && c.is_ascii() && start + word.len() as u16 == column
            }) {
                Some((_, word)) => word.push(c),
                None => words.push((column, c.into())),
            }
        }
    }
    let size = format!(
        "{} {}",
        f64::from(columns) * CELL.0,
        f64::from(rows) * CELL.1
    );
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {size}\" font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"15\">\n"
    );
    writeln!(svg, r#"<rect width="100%" height="100%" fill="{PAPER}"/>"#).unwrap();
    for ((_, colour), path) in paths {
        writeln!(
            svg,
            r#"<path fill="{colour}" shape-rendering="crispEdges" d="{path}"/>"#
        )
        .unwrap();
    }
    for ((row, ink, bold), words) in letters {
        let (y, weight) = (f64::from(row) * CELL.1 + 14.0, if bold { 700 } else { 400 });
        write!(svg, r#"<text y="{y}" fill="{ink}" font-weight="{weight}">"#).unwrap();
        for (column, word) in words {
            let word = word.replace('&', "&amp;").replace('<', "&lt;");
            write!(
                svg,
                r#"<tspan x="{}">{word}</tspan>"#,
                f64::from(column) * CELL.0
            )
            .unwrap();
        }
        svg += "</text>\n";
    }
    svg + "</svg>\n"
}

#[test]
fn the_readmes_picture_is_todays_screen() {
    let home = tempfile::tempdir().unwrap();
    let mut command = isolated(QBYZ, home.path());
    command.env("COLORTERM", "truecolor");
    let mut pty = Pty::spawn(command, (160, 45), true);
    pty.shows("SUCCESS")
        .send("f")
        .shows("FAILURE")
        .shows("400000 trials")
        .settle();
    let (path, picture) = (
        concat!(env!("CARGO_MANIFEST_DIR"), "/docs/explorer.svg"),
        svg(pty.parser.screen()),
    );
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &picture).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == picture,
        "the screen has changed; run UPDATE_DOCS=1 cargo test picture"
    );
}
