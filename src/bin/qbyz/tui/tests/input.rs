//! What keys, commands and the mouse do.

use crossterm::event::{MouseButton, MouseEventKind};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::scenario::Scenario;
use crate::session::Session;
use crate::sweep::{Sweep, sweep};
use crate::tui::config::Config;
use crate::tui::harness::{Explorer, SAMPLES, routes};
use crate::tui::keys::global;

const CLICK: MouseEventKind = MouseEventKind::Down(MouseButton::Left);

sweep!(random_keys_never_panic_and_leave_a_session_that_opens);
fn random_keys_never_panic_and_leave_a_session_that_opens(sweep: Sweep) {
    let keys: Vec<char> = "1234vvvVz?uU+-><asSxeXNhjkl\n\nHJKLio bpnwrgtcy*0m[]{}/\x1b\t"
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
    for _ in 0..sweep.pick(1, 6) {
        let mut explorer = Explorer::new();
        for _ in 0..sweep.pick(300, 600) {
            if rng.random_ratio(1, 25) {
                explorer.type_keys(commands.choose(&mut rng).unwrap());
            } else {
                explorer.type_keys(&keys.choose(&mut rng).unwrap().to_string());
            }
            // Frames are drawn with jobs in every stage, and so with stale answers too.
            if rng.random_ratio(2, 3) {
                explorer.let_jobs_begin();
            }
            explorer.frame();
            assert_eq!(explorer.shell.scenario().validate(), Ok(()));
        }
        let saved = explorer.session();
        let opened = Session::parse(&saved.to_ron().unwrap()).unwrap();
        assert_eq!(opened.workspace, saved.workspace);
        assert_eq!(opened.views, saved.views);
    }
}

#[test]
fn bad_input_is_explained_and_changes_nothing() {
    let mut explorer = Explorer::new();
    let before = explorer.keys("").session();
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
        let message = format!("{:?}", explorer.shell.message);
        assert!(
            message.starts_with("Some(Error(") && message.contains(words),
            "{line}: {message}"
        );
        assert_eq!(explorer.session(), before);
    }
}

#[test]
fn keys_adopt_results_for_all_panes_and_undo_takes_them_back() {
    let mut explorer = Explorer::new();
    explorer.keys("gf").shows("THE LIAR WINS");
    explorer.keys("3kkkk").keys("\n").shows("λ 0.96");
    explorer.keys("uU").shows("λ 0.96");
    explorer.keys(":target 1%\n*").shows("m 453");
    explorer
        .keys(" :target 5%\n:leak 1%\nd")
        .shows("E 3")
        .shows("taken as");
    explorer.keys(" uuuuuuuu");
    assert_eq!(explorer.shell.scenario(), &Scenario::default());
}

#[test]
fn the_mouse_chooses_panes_views_and_cells_until_it_is_off() {
    let mut explorer = Explorer::new();
    explorer
        .mouse(MouseEventKind::ScrollDown, 5, 5)
        .shows("o blocks");
    explorer.mouse(CLICK, 28, 0).shows("[3 Heatmap]");
    explorer.mouse(CLICK, 8, 4).shows("μ 0.22, λ 0.99");
    explorer.mouse(CLICK, 24, 1).shows("[failure]");
    explorer.keys("M").mouse(CLICK, 10, 0).shows("[3 Heatmap]");
}

#[test]
fn the_command_line_completes_and_remembers() {
    let mut explorer = Explorer::new();
    explorer
        .keys(&format!(":ope\t{SAMPLES}/qiskit_ex\t\n"))
        .shows("qiskit_experiments_tomography.json, leak 9.9 %");
    explorer.keys(":m 30\x1b:↑0\n").shows("m 300");
}

#[test]
fn mitigated_data_is_refused_as_a_source() {
    let mut explorer = Explorer::new();
    explorer.keys("4vm\n").shows("single shots");
    explorer
        .keys(&format!(":counts {SAMPLES}/qiskit_quasi_mitigated.json\n"))
        .shows("are mitigated");
}

#[test]
fn messages_name_the_keys_that_the_user_chose() {
    let mut config = Config::default();
    config
        .keys
        .insert(global::UNDO, vec!["f2".parse().unwrap()]);
    config.keys.insert(global::DESIGN, Vec::new());
    let mut explorer = Explorer::configured(Session::default(), &config);
    explorer.keys("e").shows("F2 goes back");
    explorer.keys("N").shows("<no key for design>");
}

#[test]
fn mu_and_lambda_have_keys_in_every_view() {
    for route in routes() {
        let mut explorer = Explorer::new();
        explorer.type_keys(&route.keys).type_keys("]]}[");
        // A view with thresholds of its own does not show these.
        explorer.type_keys("3").shows("μ 0.274 λ 0.945");
    }
    let mut explorer = Explorer::new();
    explorer.keys(":mu 3/11\n[").shows("μ 0.272 ");
    explorer.keys(":mu 3/11\n]").shows("μ 0.274 ");
    explorer.keys(":mu 0.332\n]").shows("below 1/3");
}

#[test]
fn a_search_that_fails_leaves_the_circuit_in_use() {
    let mut explorer = Explorer::new();
    explorer
        .keys("4vvv-----\n")
        .shows("The circuit in use stays");
    assert_eq!(explorer.shell.scenario(), &Scenario::default());
    explorer.shows("found-line-1.qasm");
}

#[test]
fn a_command_can_be_typed_over_a_box() {
    let file = tempfile::Builder::new().suffix(".csv").tempfile().unwrap();
    let overwrite = format!(":export {}\n", file.path().display());
    for opens_a_box in ["?", "3*", &overwrite] {
        let mut explorer = Explorer::new();
        assert!(explorer.keys("").keys(opens_a_box).shell.overlay.is_some());
        assert_eq!(explorer.keys(":m 300\n").shell.scenario().m, 300);
    }
    assert_eq!(std::fs::read_to_string(file.path()).unwrap(), "");
}

#[test]
fn the_game_starts_from_every_view_of_its_pane() {
    for route in routes().iter().filter(|route| route.pane == "Trace") {
        Explorer::new()
            .type_keys(&route.keys)
            .type_keys("g")
            .shows("[game]");
    }
}
