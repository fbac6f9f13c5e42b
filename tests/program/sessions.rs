//! What is stored: sessions, the automatic saves, and the configuration.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use rustix::process::Signal;

use crate::pty::{Pty, Size, isolated};
use crate::terminal::{home, start, start_with};
use crate::{DATA, QBYZ, assert_verify_exits, text, with_fewer_points};

// The program's exit statuses.
const SUCCESS: i32 = 0;
const DIFFERS: i32 = 1;
const REFUSED: i32 = 2;

/// On macOS the saves and the configuration share this folder.
const MACOS_FOLDER: &str = "Library/Application Support/qbyz";

fn saves_folder(home: &Path) -> PathBuf {
    if cfg!(target_os = "macos") {
        home.join(MACOS_FOLDER)
    } else {
        home.join(".local/state/qbyz")
    }
}

fn config_folder(home: &Path) -> PathBuf {
    if cfg!(target_os = "macos") {
        home.join(MACOS_FOLDER)
    } else {
        home.join(".config/qbyz")
    }
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

/// A stored file of format 1.
fn fixture(name: &str) -> String {
    read(format!("{DATA}/v1/{name}"))
}

/// How many automatic saves contain this text.
fn saves_containing(home: &Path, wanted: &str) -> usize {
    let Ok(files) = fs::read_dir(saves_folder(home)) else {
        return 0;
    };
    files
        .flatten()
        .map(|file| file.path())
        // A save that is still being written has no extension.
        .filter(|path| path.extension().is_some())
        .filter(|path| read(path).contains(wanted))
        .count()
}

/// Quits the explorer, which must end well.
#[track_caller]
fn quit(pty: &mut Pty) {
    pty.send("q");
    assert_eq!(pty.status(), SUCCESS);
}

/// What a session stores before its results, whichever of two panes was in front.
fn settings_of(session: &str) -> String {
    let before_results = session.split("    results: (").next().unwrap();
    before_results.replace("pane: Circuit", "pane: Trace")
}

#[test]
fn the_sessions_of_format_1_open_whole() {
    for name in ["paper.ron", "lab.ron"] {
        assert_verify_exits(
            &with_fewer_points(&fixture(name), 10),
            SUCCESS,
            "Every stored result agrees",
        );
    }

    let home = home();
    let mut pty = start(home.path(), &[&format!("{DATA}/v1/lab.ron")]);
    pty.shows("your move")
        .shows("As R0 sees it")
        .shows("○ relay")
        .shows("E 1");
    pty.send("2").shows("a note");
    pty.send("4").shows("pandas_counts.csv");

    pty.send(":save again.ron\r").shows("Saved");
    let saved_again = read(home.path().join("again.ron"));
    let migrated = fixture("lab.ron").replace("version: 1,", "version: 3,");
    assert_eq!(settings_of(&saved_again), settings_of(&migrated));
}

#[test]
fn altered_results_fail_verification() {
    let session = with_fewer_points(&fixture("paper.ron"), 100);
    for (stored, altered, result) in [
        ("failure: false", "failure: true", "run "),
        ("event: \"0011,", "event: \"1100,", "Event "),
        ("upper: \"0.04835", "upper: \"0.04834", "bounds "),
        ("first: 143", "first: 142", "least m "),
        ("f_c: 0.9999", "f_c: 0.9998", "circuit "),
        ("outside_domain: 0)", "outside_domain: 1)", "Monte Carlo "),
        ("280, 280", "280, 279", "heatmap "),
    ] {
        assert!(session.contains(stored), "{stored}");
        let altered_session = session.replacen(stored, altered, 1);
        assert_verify_exits(&altered_session, DIFFERS, &format!("{result:13}DIFFERS"));
    }
}

#[test]
fn a_session_survives_an_editor() {
    let commented = fixture("lab.ron").replace("    views:", "    // why\n    views:");
    let with_byte_order_mark = format!("\u{feff}/* mine */\n{commented}");
    let from_windows = with_byte_order_mark.replace('\n', "\r\n");
    assert_verify_exits(&from_windows, SUCCESS, "agrees");
}

#[test]
fn a_damaged_session_is_refused_with_the_reason() {
    let session = fixture("lab.ron");

    let newer = session.replace("version: 1", "version: 4,\n novelty: <>");
    assert_verify_exits(&newer, REFUSED, "a newer qbyz");

    let first_third = &session[..session.len() / 3];
    assert_verify_exits(first_third, REFUSED, "cut short");
    assert_verify_exits("", REFUSED, "cut short");

    let escape_as_letter = session.replace("letter: 'A'", "letter: '\\u{1b}'");
    assert_verify_exits(&escape_as_letter, REFUSED, "A to Z");

    let mu_too_large = session.replacen("mu: \"0.26\"", "mu: \"0.4\"", 1);
    assert_verify_exits(&mu_too_large, REFUSED, "below 1/3");

    let m_unlike_the_event = session.replacen("m: 12", "m: 13", 1);
    assert_verify_exits(&m_unlike_the_event, REFUSED, "make them equal");
}

#[test]
fn sigkill_costs_only_the_last_moment() {
    let home = home();
    let mut pty = start(home.path(), &[]);
    pty.send(">");
    pty.until("the save", |_| saves_containing(home.path(), "m: 290") > 0);
    pty.signal(Signal::KILL);
    start(home.path(), &["--resume"]).shows("m 290");
}

#[test]
fn a_plain_start_mentions_the_save_and_does_not_displace_it() {
    let home = home();
    let mut edited = start(home.path(), &[]);
    edited.send("+q");
    assert_eq!(edited.status(), SUCCESS);

    let mut untouched = start(home.path(), &[]);
    untouched.shows("--resume").shows("m 280");
    untouched.settle();
    quit(&mut untouched);

    start(home.path(), &["--resume"]).shows("m 281");
    start(home.path(), &[]).send(":resume\r").shows("m 281");
}

#[test]
fn two_explorers_keep_two_saves_and_so_does_opening_another_session() {
    let home = home();
    let mut first = start(home.path(), &[]);
    let mut second = start(home.path(), &[]);
    first.send(":m 111\r").shows("m 111");
    let edit_open_edit = format!(":m 222\r:open {DATA}/v1/paper.ron\r:m 333\r");
    second.send(&edit_open_edit).shows("m 333");
    quit(&mut first);
    quit(&mut second);
    for m in [111, 222, 333] {
        assert_eq!(saves_containing(home.path(), &format!("m: {m},\n")), 1);
    }
}

#[test]
fn a_failed_write_is_told_and_leaves_the_old_file_whole() {
    let home = home();
    let mine = home.path().join("mine.ron");
    fs::write(&mine, fixture("paper.ron")).unwrap();

    // A limit on the size of files fails a write halfway, as a full disk does.
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" mine.ron";
    let mut command = isolated("sh", home.path());
    command.args(["-c", script, QBYZ]);
    let mut pty = Pty::spawn(command, Size::SMALL);
    pty.shows("? help");
    pty.send("+").shows("automatic save failed");
    pty.send(":save\r").shows("mine.ron: cannot write");
    quit(&mut pty);

    assert!(pty.screen().contains("was not saved"));
    assert_eq!(read(&mine), fixture("paper.ron"));
    let left_behind = fs::read_dir(saves_folder(home.path())).unwrap().count();
    assert_eq!(left_behind, 0);
}

#[test]
fn saving_over_another_file_asks_first() {
    let home = home();
    let notes = home.path().join("notes.ron");
    fs::write(&notes, "notes").unwrap();
    let mut pty = start(home.path(), &[]);
    pty.send(":save notes.ron\r").shows("exists already");
    assert_eq!(read(&notes), "notes");

    pty.send("y").shows("Saved");
    // The file is now the session's own, so saving again does not ask.
    pty.send("+:save\r").shows("m 281").shows("Saved");
    assert!(read(&notes).contains("m: 281"));
}

fn write_config(home: &Path, name: &str, contents: &str) {
    let folder = config_folder(home);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join(name), contents).unwrap();
}

#[test]
fn the_configuration_of_format_1_applies() {
    const CTRL_Q: &str = "\x11";
    const ORANGE_FOREGROUND: &str = "38;2;255;135;0";

    let home = home();
    for name in ["config.ron", "theme.ron"] {
        write_config(home.path(), name, &fixture(name));
    }
    let mut pty = start_with(home.path(), &[], &[]);
    pty.shows("m 453").shows("R0 faulty").shows("n step");
    // Here q does not quit, and n steps.
    pty.send("qn").shows("○ send");
    assert!(text(&pty.output).contains(ORANGE_FOREGROUND));
    pty.send(CTRL_Q);
    assert_eq!(pty.status(), SUCCESS);
}

/// Asserts that the explorer does not start with this `setting` on line 2 of the file `name`.
#[track_caller]
fn assert_setting_refused(name: &str, setting: &str, words: &str) {
    let home = home();
    write_config(home.path(), name, &format!("(\n {setting},\n)"));
    let mut pty = start_with(home.path(), &[], &[]);
    assert_eq!(pty.status(), REFUSED);
    let said = text(&pty.output);
    assert!(said.contains(&format!("{name}: line 2")), "{said}");
    assert!(said.contains(words), "{said}");
}

#[test]
fn a_mistake_in_the_configuration_is_told_with_file_and_line() {
    for (setting, words) in [
        (r#"theme: "neon""#, "'neon' is not one of"),
        (r#"keys: {quit: ["hyper-q"]}"#, "is not a key"),
        (r#"keys: {leap: ["x"]}"#, "leap"),
        (r#"defaults: (mu: "0.5")"#, "below 1/3"),
        ("mose: true", "mose"),
    ] {
        assert_setting_refused("config.ron", setting, words);
    }
    let misspelt_colour = r#"styles: {good: (fg: "grean")}"#;
    assert_setting_refused("theme.ron", misspelt_colour, "not a colour");
}

#[test]
fn colours_in_the_configuration_win_over_no_color() {
    let has_colours = |config: &str| {
        let home = home();
        write_config(home.path(), "config.ron", config);
        let mut pty = start_with(home.path(), &[], &[("NO_COLOR", "1")]);
        pty.shows("? help");
        text(&pty.output).contains("38;5;")
    };
    assert!(has_colours(r#"(colors: "256")"#));
    assert!(!has_colours(r#"(colors: "auto")"#));
}

#[test]
fn only_its_owner_can_open_the_folder_of_saves() {
    for was_there in [false, true] {
        let home = home();
        let folder = saves_folder(home.path());
        if was_there {
            fs::create_dir_all(&folder).unwrap();
            fs::set_permissions(&folder, fs::Permissions::from_mode(0o755)).unwrap();
        }
        quit(&mut start(home.path(), &[]));
        assert_eq!(
            fs::metadata(folder).unwrap().permissions().mode() & 0o777,
            0o700
        );
    }
}
