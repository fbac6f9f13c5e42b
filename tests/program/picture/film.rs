//! Screens one after the other, as one SVG that plays by itself.
//!
//! The screens stand side by side, and CSS moves them past the window. A viewer that plays no
//! animation shows the first. A row that several screens share is drawn once.

use std::fmt::{self, Display};

use vt100::Screen;

use super::screen::{BACKGROUND, CELL_HEIGHT, CELL_WIDTH, FONT, Picture};

#[derive(Default)]
pub struct Film {
    columns: u16,
    rows: Vec<String>,
    shots: Vec<Shot>,
}

struct Shot {
    /// The places of its rows among those of the film, from the top.
    rows: Vec<usize>,
    seconds: f64,
}

impl Film {
    pub fn add(&mut self, screen: &Screen, seconds: f64) {
        let (height, columns) = screen.size();
        self.columns = columns.get();
        let mut rows = Vec::new();
        for row in 0..height.get() {
            let drawn = Picture::of_row(screen, row).to_string();
            if !self.rows.contains(&drawn) {
                self.rows.push(drawn.clone());
            }
            rows.extend(self.rows.iter().position(|known| *known == drawn));
        }
        self.shots.push(Shot { rows, seconds });
    }

    fn width(&self) -> f64 {
        f64::from(self.columns) * CELL_WIDTH
    }

    fn write_style(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length: f64 = self.shots.iter().map(|shot| shot.seconds).sum();
        writeln!(f, "<style>\n@keyframes play {{")?;
        let mut start = 0.0;
        for (place, shot) in self.shots.iter().enumerate() {
            let percent = 100.0 * start / length;
            let shift = place as f64 * self.width();
            writeln!(f, "{percent:.2}% {{ transform: translateX(-{shift}px) }}")?;
            start += shot.seconds;
        }
        writeln!(
            f,
            "}}\n#film {{ animation: play {length:.2}s step-end infinite }}"
        )?;
        writeln!(
            f,
            "@media (prefers-reduced-motion) {{ #film {{ animation: none }} }}\n</style>"
        )
    }
}

impl Display for Film {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.width();
        let height = self.shots[0].rows.len() as f64 * CELL_HEIGHT;
        let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {FONT}>"#
        )?;
        self.write_style(f)?;
        writeln!(f, "<defs>")?;
        for (place, row) in self.rows.iter().enumerate() {
            writeln!(f, "<g id=\"r{place}\">\n{row}</g>")?;
        }
        writeln!(f, "</defs>")?;
        writeln!(
            f,
            r#"<rect width="100%" height="100%" fill="{BACKGROUND}"/>"#
        )?;
        writeln!(f, r#"<g id="film">"#)?;
        for (place, shot) in self.shots.iter().enumerate() {
            write!(f, r#"<g transform="translate({})">"#, place as f64 * width)?;
            for (line, row) in shot.rows.iter().enumerate() {
                write!(
                    f,
                    r##"<use href="#r{row}" y="{}"/>"##,
                    line as f64 * CELL_HEIGHT
                )?;
            }
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</g>\n</svg>")
    }
}
