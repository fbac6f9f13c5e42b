//! The README's animation: screens of the real binary, as SVG.
//!
//! `UPDATE_DOCS=1 cargo test picture` makes it again.

mod film;
mod screen;

use std::fs;

use crate::QBYZ;
use crate::pty::{Pty, Size, isolated};
use film::Film;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/explorer.svg");

/// Every frame ends by resetting the colours.
const END_OF_FRAME: &str = "\x1b[0m";
/// The last screens of a step's motion. A busy machine may skip the one before them.
const MOVING_SCREENS: usize = 6;
const MOTION_SECONDS: f64 = 0.09;

/// The explorer in a terminal, with a camera on it.
struct Shoot {
    pty: Pty,
    film: Film,
}

impl Shoot {
    /// Presses keys, waits for the text and for all jobs, and holds the screen.
    fn still(&mut self, keys: &str, text: &str, seconds: f64) {
        self.pty.send(keys).shows(text).settle();
        self.film.add(self.pty.parser.screen(), seconds);
    }

    /// Takes the next step of the run with its motion, which has ended once `text` shows.
    fn step(&mut self, text: &str, seconds: f64) {
        let before = self.pty.output.len();
        self.pty.send(" ").shows(text).settle();

        let screen = self.pty.parser.screen().size();
        let mut replay = vt100::Parser::new(screen.0, screen.1, 0);
        replay.process(&self.pty.output[..before]);
        let written = String::from_utf8(self.pty.output[before..].to_vec()).unwrap();
        let mut screens = Vec::new();
        for frame in written.split_inclusive(END_OF_FRAME) {
            replay.process(frame.as_bytes());
            screens.push(replay.screen().clone());
        }
        screens.dedup_by_key(|screen| screen.contents());

        let (last, moving) = screens.split_last().unwrap();
        for screen in &moving[moving.len().saturating_sub(MOVING_SCREENS)..] {
            self.film.add(screen, MOTION_SECONDS);
        }
        self.film.add(last, seconds);
    }

    /// The same without filming the motion.
    fn cut(&mut self, text: &str, seconds: f64) {
        self.still(" ", text, seconds);
    }
}

#[test]
fn the_readmes_animation_is_todays_program() {
    let home = tempfile::tempdir().unwrap();
    let mut shoot = Shoot {
        pty: Pty::spawn(isolated(QBYZ, home.path()), Size::SMALL),
        film: Film::default(),
    };

    // The second key takes the message about the example away.
    shoot.pty.shows("New here?");
    shoot.still("eb", "m = 12", 2.5);
    shoot.step("has a proof to check", 2.5);
    shoot.cut("decides 0", 2.0);
    shoot.step("┃━━━━━━━━━━━━▶", 2.0);
    shoot.cut("THE LIAR WINS", 3.5);
    shoot.still(":m 280\r:mu 0.272\rv", "72+5", 3.0);
    shoot.still("2", "400000 trials", 2.5);
    shoot.still("3", "least m 280 (", 2.5);

    let svg = shoot.film.to_string();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(PATH, &svg).unwrap();
    }
    assert!(
        fs::read_to_string(PATH).unwrap() == svg,
        "the screen has changed; run UPDATE_DOCS=1 cargo test picture"
    );
}
