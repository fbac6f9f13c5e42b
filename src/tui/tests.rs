//! The explorer without a terminal: keys go in, and frames come out.

use std::sync::mpsc::{self, Receiver};

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use qbyz::Control;
use rand::{RngExt, SeedableRng};
use ratatui::layout::Rect;
use ratatui::style::Color;

use super::events::Event;
use super::jobs::Workers;
use super::state::{Effect, State};
use super::{Colours, Config, draw, help, update};
use crate::session::{Scenario, Session};

struct Explorer {
    state: State,
    events: Receiver<Event>,
}

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/samples");

/// The keys that reach each view from the start.
const VIEWS: [(&str, &str); 18] = [
    ("run", "1"),
    ("strategies", "1v"),
    ("landscape", "1vv"),
    ("domain", "1avvv"),
    ("truth", "1vvvv"),
    ("play", "1gl++h*"),
    ("failure", "2"),
    ("security", "2v"),
    ("noise", "2vv"),
    ("leak", "2vvv"),
    ("gate_error", "2vvvv"),
    ("least_m", "3"),
    ("failure_map", "3v"),
    ("region", "3vv"),
    ("circuit", "4+bbb"),
    ("tomography", "4v"),
    ("devices", "4vvoo"),
    ("search", "4vvv"),
];

impl Explorer {
    fn with(session: Session, config: &Config) -> Self {
        let (sender, events) = mpsc::channel();
        Self {
            state: State::new(session, config, Workers::new(sender, Some(2))).unwrap(),
            events,
        }
    }

    fn new() -> Self {
        Self::with(Session::new(Scenario::default()), &Config::default())
    }

    /// ASCII without colour, in which the text is the whole picture.
    fn plain() -> Self {
        let mut config = Config::default();
        (config.ascii, config.colors) = (true, Colours::None);
        Self::with(Session::new(Scenario::default()), &config)
    }

    fn key(&mut self, code: KeyCode) {
        update::input(
            &mut self.state,
            Input::Key(KeyEvent::new(code, KeyModifiers::NONE)),
        );
    }

    /// Types the keys, and waits for every job.
    fn keys(&mut self, keys: &str) -> &mut Self {
        for c in keys.chars() {
            self.key(match c {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                '↑' => KeyCode::Up,
                c => KeyCode::Char(c),
            });
        }
        while self.state.sync() || self.state.is_busy() && self.events.recv().is_ok() {}
        self
    }

    fn screen(&mut self) -> String {
        let frame = draw::frame(&self.state);
        self.state.hits = frame.hits;
        let rows = frame.buffer.content.chunks(self.state.size.width.into());
        rows.map(|row| {
            row.iter()
                .map(|cell| cell.symbol())
                .collect::<String>()
                .trim_end()
                .to_owned()
                + "\n"
        })
        .collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no '{text}' in\n{screen}");
        self
    }

    fn click(&mut self, column: u16, row: u16, kind: MouseEventKind) -> &mut Self {
        self.screen();
        update::input(
            &mut self.state,
            Input::Mouse(MouseEvent {
                kind,
                column,
                row,
                modifiers: KeyModifiers::NONE,
            }),
        );
        self.keys("")
    }
}

#[test]
fn each_view_at_80_by_24() {
    for (name, keys) in VIEWS {
        let mut explorer = if name.contains("map") || ["least_m", "region"].contains(&name) {
            Explorer::plain()
        } else {
            Explorer::new()
        };
        insta::assert_snapshot!(name, explorer.keys(keys).screen());
    }
}

#[test]
fn all_four_panes_at_160_by_45() {
    let mut explorer = Explorer::new();
    explorer.state.size = Rect::new(0, 0, 160, 45);
    insta::assert_snapshot!("all_panes", explorer.keys("e1").screen());
}

#[test]
fn every_view_and_popup_draws_at_every_size_and_in_plain_ascii() {
    for keys in VIEWS.map(|view| view.1).into_iter().chain([
        "?",
        "?\t\t",
        "?t ",
        ":nonsense\n",
        ":\t",
        "3*",
        "aag",
        ":leak 1%\n",
    ]) {
        let mut explorer = Explorer::plain();
        let screen = explorer.keys(keys).screen();
        let unknown = screen
            .lines()
            .any(|line| line.replace("? help", "").contains('?'))
            && !keys.contains(['?', 'g', ':']);
        assert!(screen.is_ascii() && !unknown, "{screen}");
        assert!(
            draw::frame(&explorer.state)
                .buffer
                .content
                .iter()
                .all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
        );
        for (width, height) in (1..30)
            .chain([79, 156, 300])
            .flat_map(|width| (1..16).chain([44, 90]).map(move |height| (width, height)))
        {
            explorer.state.size = Rect::new(0, 0, width, height);
            assert_eq!(explorer.screen().lines().count(), usize::from(height));
        }
    }
}

#[test]
fn random_keys_never_panic_and_leave_a_session_that_opens() {
    let keys: Vec<char> = "1234vvvVz?uU+-><asSxeXNhjkl\n\nHJKLio bpnwrgtc*0m\x1b\t"
        .chars()
        .collect();
    let commands = [
        ":m 1\n",
        ":m 2\n",
        ":mu 0.001\n",
        ":lambda 0.999\n",
        ":tolerance 2\n",
        ":event 0000,1111\n",
        ":pin\n",
        ":target 0.9\n",
        ":range 5..6\n",
    ];
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..6 {
        let mut explorer = Explorer::new();
        for _ in 0..600 {
            let typed = if rng.random_ratio(1, 25) {
                commands[rng.random_range(0..commands.len())].into()
            } else {
                keys[rng.random_range(0..keys.len())].to_string()
            };
            for c in typed.chars() {
                explorer.key(
                    [
                        ('\n', KeyCode::Enter),
                        ('\t', KeyCode::Tab),
                        ('\x1b', KeyCode::Esc),
                    ]
                    .into_iter()
                    .find(|pair| pair.0 == c)
                    .map_or(KeyCode::Char(c), |pair| pair.1),
                );
            }
            // Frames are drawn with jobs in every stage, and so with stale answers too.
            if rng.random_ratio(2, 3) {
                explorer.state.sync();
                let _ = explorer
                    .events
                    .recv_timeout(std::time::Duration::from_millis(1));
            }
            explorer.screen();
            assert!(explorer.state.scenario().validate().is_ok());
        }
        let saved = explorer.state.snapshot();
        let opened: Session = crate::session::parse_ron(&saved.to_ron().unwrap()).unwrap();
        assert_eq!(
            (opened.scenario, opened.views, opened.pins),
            (saved.scenario, saved.views, saved.pins)
        );
    }
}

#[test]
fn bad_input_is_explained_and_changes_nothing() {
    let mut explorer = Explorer::new();
    let before = explorer.state.session.clone();
    for (line, words) in [
        ("mu 0.4", "below 1/3"),
        ("lambda 1", "below 1"),
        ("m 0", "from 1 to"),
        ("mu NaN", "not a number"),
        ("target 5", "0.05 or 5%"),
        ("event 0011,21", "row 2"),
        ("strategy 99,5,0/0,0,4", "this Event has 92"),
        ("strategy 1:4,4", "twice"),
        ("strategy 1:281", "out of range"),
        ("open /nonexistent.ron", "cannot read"),
        ("save /nonexistent/a.ron", "nothing was changed"),
        ("lamda 0.9", "Did you mean :lambda"),
        ("leak 2", "0.625"),
        ("noise t2 900", "2·T1"),
        ("design", "noise source first"),
        ("export a.png", ".svg"),
    ] {
        explorer.keys(&format!(":{line}\n"));
        assert!(
            explorer
                .state
                .message
                .as_ref()
                .is_some_and(|message| message.is_fault && message.text.contains(words)),
            "{line}: {:?}",
            explorer.state.message
        );
        assert_eq!(explorer.state.session, before);
    }
}

#[test]
fn parameters_outside_the_theorem_work_and_are_flagged() {
    Explorer::new()
        .keys("2:lambda 0.89\n")
        .shows("unproven")
        .keys(":lambda 0.8\nl")
        .shows("insecure")
        .shows("no m up to 100000");
}

#[test]
fn a_stale_answer_is_marked() {
    let mut explorer = Explorer::new();
    assert!(!explorer.keys("3").screen().contains("updating"));
    ":target 1e-9"
        .chars()
        .map(KeyCode::Char)
        .chain([KeyCode::Enter])
        .for_each(|code| explorer.key(code));
    explorer.state.request_work();
    explorer.shows("updating");
    assert!(explorer.state.snapshot().results.heatmap.is_none());
}

#[test]
fn a_partys_view_hides_what_it_cannot_know() {
    // The two Events differ only in the receivers' bits of row 4, which decide the run.
    let views = |eyes: &str| {
        ["1010", "1001"].map(|row| {
            Explorer::new()
                .keys(&format!(
                    "e:event 1100,0011,1100,{row},0011,0011,0110,1100,0011,0101,1100,1001\n{eyes}"
                ))
                .screen()
        })
    };
    let ([full, other_full], [sender, other_sender]) = (views(""), views("w"));
    assert_ne!(full, other_full);
    assert_eq!(sender, other_sender);
}

#[test]
fn the_user_can_play_the_adversary() {
    let mut explorer = Explorer::new();
    explorer
        .keys("egl+h*")
        .shows("your move    0 exact")
        .keys("tll*")
        .shows("your move    50.00 % exact");
    explorer
        .keys("+")
        .shows("no more 1100 rows")
        .keys("\nlll")
        .shows("FAILURE");
    assert_eq!(
        explorer.state.scenario().strategy.to_string(),
        "0:2,4,5,6/1:1,3,8,11"
    );
    explorer
        .keys("n")
        .shows("does not fit")
        .keys("u")
        .shows("your move");
}

#[test]
fn keys_adopt_results_for_all_panes_and_undo_takes_them_back() {
    let mut explorer = Explorer::new();
    explorer.keys("f").shows("FAILURE");
    explorer
        .keys("3kk")
        .keys("\n")
        .shows("λ 0.96")
        .keys("uU")
        .shows("λ 0.96");
    explorer
        .keys(":target 1%\n*")
        .shows("m 453")
        .keys(" :target 5%\n:leak 1%\nd")
        .shows("E 3")
        .shows("taken as");
    explorer.keys(" uuuuuuu");
    assert_eq!(explorer.state.scenario(), &Scenario::default());
}

#[test]
fn the_tour_leaves_the_session_as_it_was() {
    let mut explorer = Explorer::new();
    let before = explorer.keys("2+").state.session.clone();
    explorer.keys("?t   ").shows("Tour 4/9");
    assert_eq!(explorer.state.snapshot().scenario, before.scenario);
    assert_eq!(explorer.keys("      ").state.session, before);
}

#[test]
fn the_mouse_chooses_panes_views_and_cells_until_it_is_off() {
    let (mut explorer, left) = (Explorer::new(), MouseEventKind::Down(MouseButton::Left));
    explorer
        .click(5, 5, MouseEventKind::ScrollDown)
        .shows("↓ 266");
    explorer
        .click(28, 0, left)
        .shows("[3 Heatmap]")
        .click(8, 3, left)
        .shows("μ 0.22, λ 0.99")
        .click(24, 1, left)
        .shows("[failure]");
    explorer.keys("M").click(10, 0, left).shows("[3 Heatmap]");
}

#[test]
fn the_command_line_completes_and_remembers() {
    let mut explorer = Explorer::new();
    explorer
        .keys(&format!(":ope\t{SAMPLES}/qiskit_ex\t\n"))
        .shows("Fq 0.9013");
    explorer.keys(":m 30\x1b:↑0\n").shows("m 300");
}

#[test]
fn a_session_comes_back_whole_without_its_files_and_verifies() {
    let folder = tempfile::tempdir().unwrap();
    let (counts, saved) = (folder.path().join("lab.json"), folder.path().join("a.ron"));
    std::fs::copy(format!("{SAMPLES}/qiskit_counts.json"), &counts).unwrap();
    let mut explorer = Explorer::new();
    explorer
        .keys(&format!(
            ":open {}\nr:open {SAMPLES}/cirq_qasm2.qasm\n:pin first\n:m 40\n3ppk",
            counts.display()
        ))
        .keys("2c")
        .keys("1nbbw");
    explorer
        .keys(&format!(":save {}\n", saved.display()))
        .shows("Saved");
    std::fs::remove_file(counts).unwrap();

    let session = Session::load(&saved).unwrap();
    assert_eq!(session.to_ron(), explorer.state.snapshot().to_ron());
    let checks = session
        .results
        .verify(&session.scenario, &Control::default())
        .unwrap();
    assert!(
        checks.len() == 7 && checks.iter().all(|check| check.difference.is_none()),
        "{checks:?}"
    );
    let mut reopened = Explorer::with(session, &Config::default());
    for keys in ["1", "2", "3", "4", "v"] {
        assert_eq!(reopened.keys(keys).screen(), explorer.keys(keys).screen());
    }

    reopened
        .keys(&format!(":save {}\n", saved.display()))
        .shows("exists already")
        .keys("n")
        .shows("Nothing was written");
    assert_eq!(
        Session::load(&saved).unwrap().views.pane,
        crate::session::views::Pane::Trace
    );
}

#[test]
fn every_view_exports_and_has_a_subcommand() {
    use clap::Parser;
    let folder = tempfile::tempdir().unwrap();
    for (name, keys) in VIEWS {
        let mut explorer = Explorer::new();
        let file = |ending: &str| folder.path().join(format!("{name}.{ending}"));
        explorer.keys(keys).keys(&format!(
            ":export {}\n:export {}\ny",
            file("csv").display(),
            file("svg").display()
        ));
        let rows: Vec<csv::StringRecord> = csv::Reader::from_path(file("csv"))
            .unwrap()
            .records()
            .map(Result::unwrap)
            .collect();
        assert!(rows.len() > 2, "{name}");
        assert_eq!(
            std::fs::read_to_string(file("svg"))
                .is_ok_and(|svg| !svg.contains("NaN") && svg.ends_with("</svg>\n")),
            keys.starts_with(['2', '3']),
            "{name}"
        );
        let Some(Effect::Copy(line)) = explorer.state.effects.pop() else {
            panic!("{name} copied nothing")
        };
        crate::cli::Cli::try_parse_from(shlex::split(&line).unwrap()).unwrap();
    }
}

#[test]
fn resume_returns_to_the_session_that_an_opened_one_replaced() {
    let mut explorer = Explorer::new();
    explorer
        .keys(&format!(
            ":m 333\n:pin\n:pin kept\n:unpin a\n:open {SAMPLES}/../v1/paper.ron\n"
        ))
        .shows("m 280");
    explorer.keys(":resume\n2").shows("m 333").shows("B pinned");
}

#[test]
fn text_that_does_not_fit_is_marked_as_cut() {
    let mut explorer = Explorer::new();
    explorer
        .keys(":target 1e-9\n2")
        .shows("3236, all≥3320")
        .state
        .size
        .width = 76;
    explorer.shows("3236, all≥…");
}

#[test]
fn leaked_rows_are_marked_and_the_harmful_ones_told_apart() {
    let mut explorer = Explorer::new();
    explorer
        .keys(":faulty none\n:event 0011,0001,1110\n")
        .shows("2 leaked, 1 of them did harm")
        .shows("2 !00")
        .shows("3 ~11");
}

#[test]
fn mitigated_data_is_refused_as_a_source() {
    Explorer::new()
        .keys("4vm\n")
        .shows("single shots")
        .keys(&format!(":counts {SAMPLES}/qiskit_quasi_mitigated.json\n"))
        .shows("are mitigated");
}

#[test]
fn the_manual_lists_the_keys_as_they_are() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, help::manual()).unwrap();
    }
    assert_eq!(
        std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"),
        help::manual()
    );
}
