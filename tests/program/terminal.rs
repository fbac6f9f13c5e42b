//! What the explorer owes any terminal.

use std::path::Path;
use std::time::Duration;

use rustix::process::Signal;

use crate::pty::{Pty, isolated};
use crate::{QBYZ, assert_exits, text};

pub fn start_with(home: &Path, arguments: &[&str], environment: &[(&str, &str)]) -> Pty {
    let mut command = isolated(QBYZ, home);
    command.args(arguments).envs(environment.iter().copied());
    Pty::spawn(command, (80, 24), true)
}

pub fn start(home: &Path, arguments: &[&str]) -> Pty {
    let mut pty = start_with(home, arguments, &[]);
    pty.shows("? help");
    pty
}

fn home() -> tempfile::TempDir {
    tempfile::tempdir().unwrap()
}

#[test]
fn all_four_panes_come_alive_and_quitting_restores_the_terminal() {
    let home = home();
    let mut pty = Pty::spawn(isolated(QBYZ, home.path()), (160, 45), true);
    pty.shows("SUCCESS")
        .shows("least m 280, checked")
        .shows("least m 280 (T 77, Q 5)")
        .shows("Fq 0.999996");
    assert!(!pty.is_restored());
    assert_eq!(pty.send("q").status(), 0);
    assert!(pty.is_restored());
}

#[test]
fn a_hang_up_in_the_middle_of_a_job_ends_the_process_with_or_without_a_signal() {
    for controls in [true, false] {
        let home = home();
        let mut pty = Pty::spawn(isolated(QBYZ, home.path()), (80, 24), controls);
        pty.shows("? help")
            .send(":m 500000\rf")
            .shows("Looking for");
        assert_eq!(pty.hang_up().status(), 129);
        start(home.path(), &["--resume"]).shows("m 500000");
    }
}

#[test]
fn signals_save_the_session_and_restore_the_terminal() {
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let home = home();
        let mut pty = start(home.path(), &[]);
        pty.send("+").shows("m 281").signal(signal);
        assert_eq!(pty.status(), 128 + signal.as_raw());
        assert!(pty.is_restored());
        start(home.path(), &["--resume"]).shows("m 281");
    }
}

#[test]
#[cfg(debug_assertions)]
fn a_panic_in_any_thread_saves_the_session_and_restores_the_terminal() {
    for place in ["main", "worker"] {
        let home = home();
        let mut pty = start_with(home.path(), &[], &[("QBYZ_TEST_PANIC", place)]);
        assert_eq!(pty.shows("? help").send("+3*").status(), 101);
        assert!(pty.is_restored() && pty.screen().contains("bug"));
        start(home.path(), &["--resume"]).shows("m 281");
    }
}

#[test]
fn ctrl_z_hands_the_terminal_back_until_the_process_goes_on() {
    let home = home();
    let mut pty = start(home.path(), &[]);
    pty.send("\x1a")
        .until("a restored terminal", |pty| pty.is_restored());
    let id = rustix::process::Pid::from_raw(pty.id() as i32);
    assert!(
        rustix::process::waitpid(id, rustix::process::WaitOptions::UNTRACED)
            .unwrap()
            .unwrap()
            .1
            .stopped()
    );
    pty.signal(Signal::CONT);
    pty.shows("SUCCESS").send("+").shows("m 281");
}

#[test]
fn an_idle_explorer_writes_nothing_and_a_burst_is_drawn_as_one() {
    let home = home();
    let mut pty = start(home.path(), &[]);
    let before = pty.settle().output.len();
    assert_eq!(pty.send("Z").read(Duration::from_secs(1)), 0);
    let burst = pty
        .send(&"+".repeat(200))
        .shows("m 480")
        .settle()
        .output
        .len()
        - before;
    assert!(
        burst < 3 * before,
        "{burst} bytes for the burst, {before} for a whole screen"
    );
}

#[test]
fn colours_follow_the_environment_and_leave_the_background_alone() {
    let written = |arguments: &[&str], environment: &[(&str, &str)]| {
        let home = home();
        let mut pty = start_with(home.path(), arguments, environment);
        pty.shows("SUCCESS");
        let cells = (0..24).flat_map(|row| (0..80).map(move |column| (row, column)));
        assert!(
            cells
                .map(|(row, column)| pty.parser.screen().cell(row, column).unwrap())
                .all(|cell| cell.bgcolor() == vt100::Color::Default)
        );
        text(&pty.send("3").shows("least m 280").output)
    };
    let usual = written(&[], &[]);
    assert!(usual.contains("48;5;") && !usual.contains("8;2;"));
    assert!(written(&[], &[("COLORTERM", "truecolor")]).contains("48;2;"));
    let sixteen = written(&["--colors", "16"], &[]);
    assert!(sixteen.split("8;5;").skip(1).all(|rest| {
        rest.split(['m', ';'])
            .next()
            .unwrap()
            .parse::<u8>()
            .unwrap()
            < 16
    }));
    let none = written(&[], &[("NO_COLOR", "1")]);
    assert!(!none.contains("8;5;") && none.contains("\x1b[1m") && none.contains('▓'));
}

#[test]
fn ascii_comes_on_request_or_with_another_encoding() {
    for (arguments, locale, ascii) in [
        (&["--ascii"][..], "C.UTF-8", true),
        (&[], "de_DE.ISO-8859-1", true),
        (&[], "C", false),
    ] {
        let home = home();
        let mut pty = start_with(home.path(), arguments, &[("LANG", locale)]);
        pty.shows("SUCCESS")
            .send("2")
            .shows("checked to")
            .send("3")
            .shows("least m 280 (")
            .send("4")
            .shows("Fq");
        assert_eq!(pty.output.is_ascii(), ascii);
    }
}

#[test]
fn no_failure_seen_is_an_upper_limit_and_not_a_point() {
    let home = home();
    start(home.path(), &["-m", "5000"])
        .send("2")
        .shows("< ")
        .shows("▽")
        .send(":range 1..2\rcg")
        .shows("at m 2");
}

#[test]
fn a_split_arrow_is_an_arrow_and_pasted_text_is_not_keys() {
    let home = home();
    let mut pty = start(home.path(), &[]);
    pty.send("3").shows("λ 0.94: least");
    for byte in ["\x1b", "[", "A"] {
        std::thread::sleep(Duration::from_millis(100));
        pty.send(byte);
    }
    pty.shows("λ 0.95: least");
    assert!(pty.parser.screen().bracketed_paste());
    pty.send("\x1b[200~q+++\x1b[201~")
        .shows("not taken as keys")
        .send(":\x1b[200~m 77\x1b[201~\r")
        .shows("m 77 ");
    // A terminal that reports releases sends q going up, and then + going down.
    pty.send("\x1b[113;1:3u+").shows("m 78 ");
}

#[test]
fn any_size_will_do() {
    let home = home();
    let mut pty = start(home.path(), &[]);
    pty.send("?").shows("What this is");
    for (columns, rows) in [(1, 1), (3, 40), (200, 2), (160, 45)] {
        pty.resize(columns, rows);
        pty.until("a frame", |pty| pty.read(Duration::from_millis(50)) > 0);
        while pty.read(Duration::from_millis(50)) > 0 {}
    }
    pty.send("q").shows("4 Circuit [circuit]");
}

#[test]
fn without_a_terminal_it_names_the_subcommands() {
    assert_exits("", 2, "needs a terminal");
    assert_exits("", 2, "bounds, plan, grid");
}

#[test]
fn a_key_copies_the_subcommand_and_another_frees_the_mouse() {
    let home = home();
    let mut pty = start(home.path(), &[]);
    pty.send("4y").shows("Copied: qbyz circuit loop");
    assert!(text(&pty.output).contains("\x1b]52;c;cWJ5eiBjaXJjdWl0IGxvb3A="));
    pty.send("\x1b[<0;20;1M")
        .shows("[2 Charts]")
        .send("M")
        .shows("mouse is off");
    assert_eq!(
        pty.parser.screen().mouse_protocol_mode(),
        vt100::MouseProtocolMode::None
    );
}

#[test]
fn text_from_files_cannot_reach_the_terminal_as_escapes() {
    let home = home();
    let name = "a\x1b]0;title\x07.json";
    std::fs::write(home.path().join(name), r#"{"0011": 5, "1100": 4}"#).unwrap();
    let mut pty = start(home.path(), &[name]);
    assert!(!text(&pty.shows("a]0;title.json").output).contains("\x1b]0;"));
}

#[test]
fn a_long_subcommand_shows_progress_and_ends_on_ctrl_c() {
    let home = home();
    let mut pty = start_with(home.path(), &["simulate", "--trials", "1e12"], &[]);
    assert_eq!(pty.shows("Ctrl-C stops").send("\x03").status(), 130);
}
