//! The explorer and the subcommands give the same answers: what `y` copies from a view is run, and
//! held against what that view exports and shows.

use std::path::Path;

use clap::FromArgMatches;
use serde_json::Value;

use super::flags::Flags;
use super::{dispatch, explore};
use crate::session::Session;
use crate::sweep::{Sweep, sweep};
use crate::tui::harness::{Explorer, Route, SAMPLES, routes};

const CONFIGURATIONS: [&str; 3] = ["no_faulty", "s_faulty", "r0_faulty"];

/// A view and its command, side by side.
struct Pair {
    explorer: Explorer,
    /// The words of the command.
    words: Vec<String>,
    /// What the command prints as JSON.
    printed: Value,
    /// The records that the view exports.
    exported: Vec<Value>,
}

/// Starts the explorer as `qbyz FLAGS` does, and types `keys`.
fn start(flags: &str, keys: &str) -> Explorer {
    let words = shlex::split(&format!("qbyz {flags}")).unwrap();
    let matches = dispatch::program().try_get_matches_from(words).unwrap();
    let mut session = Session::default();
    explore::apply_flags(&mut session, &Flags::from_arg_matches(&matches).unwrap()).unwrap();
    let mut explorer = Explorer::on(session);
    explorer.keys(keys);
    explorer
}

impl Pair {
    /// Copies the command of the view in focus and runs it. A file that it writes goes in `folder`.
    fn of(mut explorer: Explorer, folder: &Path) -> Self {
        let line = explorer.copy();
        // A failing test shows this.
        eprintln!("{line}");
        let mut words = shlex::split(&line).unwrap();
        if let Some(flag) = words.iter().position(|word| word == "-o") {
            words[flag + 1] = folder.join(&words[flag + 1]).display().to_string();
        }
        let matches = dispatch::program().try_get_matches_from(&words).unwrap();
        let flags = Flags::from_arg_matches(&matches).unwrap();
        let report = dispatch::ask(&matches, &flags).unwrap().unwrap();
        assert!(report.passed);
        Self {
            printed: serde_json::from_str(&report.data.json().unwrap()).unwrap(),
            exported: serde_json::from_str(&explorer.export("json").unwrap()).unwrap(),
            explorer,
            words,
        }
    }

    /// The value of a flag of the command.
    fn flag(&self, name: &str) -> &str {
        let place = self.words.iter().position(|word| word == name).unwrap();
        &self.words[place + 1]
    }

    fn number(&self, flag: &str) -> f64 {
        let fraction = self.flag(flag).parse::<qbyz::Fraction>();
        fraction.unwrap().value()
    }

    /// The one exported record that `is_wanted` accepts.
    #[track_caller]
    fn record(&self, is_wanted: impl Fn(&Value) -> bool) -> &Value {
        let wanted: Vec<&Value> = self
            .exported
            .iter()
            .filter(|record| is_wanted(record))
            .collect();
        assert_eq!(wanted.len(), 1, "{wanted:?}");
        wanted[0]
    }

    fn printed_records(&self) -> &[Value] {
        self.printed.as_array().unwrap()
    }

    fn printed_event(&self) -> Vec<&str> {
        self.printed["event"].as_str().unwrap().split(',').collect()
    }
}

#[track_caller]
fn assert_agree(view: &Value, command: &Value, keys: &[&str]) {
    for key in keys {
        assert!(view.get(key).is_some(), "the view has no {key}: {view}");
        assert_eq!(view.get(key), command.get(key), "{key}");
    }
}

fn same_rows(pair: &mut Pair) {
    let bits = |row: &Value| ["s_first", "s_second", "r0", "r1"].map(|bit| row[bit].to_string());
    let event: Vec<String> = pair.exported.iter().map(|row| bits(row).concat()).collect();
    assert_eq!(event, pair.printed_event());
    let messages = [
        ("in_sigma0", "to_r0"),
        ("in_sigma1", "to_r1"),
        ("in_rho", "cross_call"),
    ];
    for (column, message) in messages {
        let sent = pair.exported.iter().filter(|row| row[column] == true);
        let numbers: Value = sent.map(|row| row["row"].clone()).collect();
        assert_eq!(numbers, pair.printed[message]["rows"], "{message}");
    }
}

fn same_verdict(pair: &mut Pair) {
    let screen = pair.explorer.words();
    let is_failure = screen.contains("THE LIAR WINS") || screen.contains("counts a win");
    assert!(
        is_failure || screen.contains("THE LIAR IS CAUGHT"),
        "{screen}"
    );
    assert_eq!(pair.printed["failure"], is_failure);
}

fn same_run(pair: &mut Pair) {
    same_rows(pair);
    same_verdict(pair);
}

fn same_strategy(pair: &mut Pair) {
    let line = pair.record(|line| line["strategy"] == pair.flag("--strategy"));
    assert_agree(line, &pair.printed, &["y0", "y1", "failure"]);
    assert_eq!(line["odds"], pair.printed["odds"]["probability"]);
}

fn same_cell_of_the_landscape(pair: &mut Pair) {
    let counts = pair.flag("--strategy").to_owned();
    let cell = pair.record(|cell| cell["counts"] == counts).clone();
    pair.explorer
        .says(&format!(": {}, with odds", cell["grade"].as_str().unwrap()));
    let [sure, guessed] = [0, 1].map(|place| {
        counts
            .split(',')
            .nth(place)
            .unwrap()
            .parse::<u32>()
            .unwrap()
    });
    pair.explorer
        .says(&format!("[ ] {} states, {guessed} of them", sure + guessed));
    // The landscape is for the paper's model, and the run is for the scenario's.
    if pair.printed["odds"]["exact"] == true && pair.printed["E"] == 0 {
        assert_eq!(cell["exact_odds"], pair.printed["odds"]["probability"]);
    }
}

fn same_place_in_the_domain(pair: &mut Pair) {
    let data_bit_twice = pair.flag("--bit").repeat(2);
    let event = pair.printed_event();
    let mut in_check_set = event.iter().filter(|row| row.starts_with(&data_bit_twice));
    let l1 = match pair.flag("--faulty") {
        "s" => in_check_set.count(),
        _ => in_check_set
            .by_ref()
            .filter(|row| row[2..3] != row[..1])
            .count(),
    };
    pair.explorer.shows(&format!("here: {l1}, "));
    let is_outside = pair.explorer.screen().contains("[ ] lacks states");
    assert_eq!(pair.printed["outside_domain"], is_outside);
}

fn same_line_of_the_truth_table(pair: &mut Pair) {
    let data_bit = pair.number("--bit");
    let line = pair.record(|line| {
        line["s"] == data_bit
            && line["y0"] == pair.printed["y0"]
            && line["y1"] == pair.printed["y1"]
    });
    let holds = &line["weak_broadcast"][format!("{}_faulty", pair.flag("--faulty"))];
    let counts_as_failure = *holds == false || pair.printed["outside_domain"] == true;
    assert_eq!(pair.printed["failure"], counts_as_failure);
    same_verdict(pair);
}

fn same_curves(pair: &mut Pair) {
    // The view may also have the ends of its range and the scenario's own m.
    assert!(pair.printed_records().len() + 3 >= pair.exported.len());
    for printed in pair.printed_records() {
        let sample = pair.record(|sample| sample["m"] == printed["m"]);
        assert_agree(sample, printed, &["T", "Q", "E"]);
        assert_agree(sample, printed, &CONFIGURATIONS);
    }
}

fn assert_same_models(sample: &Value, printed: &Value) {
    assert_agree(sample, printed, &["m", "T", "Q", "E"]);
    for configuration in CONFIGURATIONS {
        assert_eq!(sample[configuration]["upper"], printed[configuration]);
    }
    assert_eq!(
        sample["pessimistic_upper"],
        printed["pessimistic"]["failure"]
    );
}

fn same_noise_at_m(pair: &mut Pair) {
    let sample = pair.record(|sample| sample["m"] == pair.printed["m"]);
    assert_same_models(sample, &pair.printed);
    for model in ["pessimistic", "protocol"] {
        if pair.printed[model]["best_m"].is_null() {
            pair.explorer.shows("no limit from noise");
        } else if pair.printed[model]["best_failure"] != 1.0 {
            let best_m = &pair.printed[model]["best_m"];
            pair.explorer.shows(&format!(" {best_m} (≤ "));
        }
    }
}

fn same_noise_at_leak(pair: &mut Pair) {
    let sample = pair.record(|sample| sample["leak"] == pair.number("--leak"));
    assert_same_models(sample, &pair.printed);
}

fn same_noise_at_gate_error(pair: &mut Pair) {
    let sample = pair.record(|sample| sample["two_qubit_error"] == pair.number("--p2"));
    assert_same_models(sample, &pair.printed);
}

fn same_grid(pair: &mut Pair) {
    assert_eq!(pair.exported.len(), pair.printed_records().len());
    for (cell, printed) in pair.exported.iter().zip(pair.printed_records()) {
        assert_agree(cell, printed, &["mu", "lambda", "m_min", "proven"]);
    }
}

fn same_cell_of_the_failure_map(pair: &mut Pair) {
    let cell = pair.record(|cell| {
        cell["mu"] == pair.number("--mu") && cell["lambda"] == pair.number("--lambda")
    });
    let worst_failure = cell["worst_failure"].clone();
    let kind = if pair.explorer.screen().contains("the exact values") {
        "exact"
    } else {
        "upper"
    };
    let each =
        CONFIGURATIONS.map(|configuration| pair.printed[0][configuration][kind].as_f64().unwrap());
    assert_eq!(worst_failure, each.into_iter().fold(0.0, f64::max));
}

fn same_regions(pair: &mut Pair) {
    assert_eq!(pair.exported.len(), pair.printed_records().len());
    for (cell, printed) in pair.exported.iter().zip(pair.printed_records()) {
        assert_agree(cell, printed, &["mu", "lambda", "proven"]);
        // The command does not tell which cells are secure, but those that are proven must be.
        assert!(cell["secure"] == true || printed["proven"] == false);
    }
}

fn same_circuit(pair: &mut Pair) {
    let end = pair.record(|step| step["after"] == "measurement");
    assert_agree(end, &pair.printed, &["f_q", "f_c", "leak", "probabilities"]);
}

fn same_estimates(pair: &mut Pair) {
    let is_mitigated = pair.explorer.screen().contains(": mitigated");
    let figures = &pair.printed[if is_mitigated { "mitigated" } else { "raw" }];
    for (name, key) in [("Fc", "f_c"), ("Fq", "f_q"), ("leak", "leak")] {
        let shown = match (figures[key].as_f64(), figures["high"][key].as_f64()) {
            (Some(value), Some(high)) => format!("{name} {value:.4} ± {:.4}", high - value),
            _ => format!("{name} -"),
        };
        pair.explorer.shows(&shown);
    }
}

fn same_devices(pair: &mut Pair) {
    assert_eq!(pair.exported.len(), pair.printed_records().len());
    for (device, printed) in pair.exported.iter().zip(pair.printed_records()) {
        assert_eq!(device["file"], printed["file"]);
        assert_agree(&device["raw"], &printed["raw"], &["f_c", "f_q", "leak"]);
    }
}

fn same_search(pair: &mut Pair) {
    let written = std::fs::read_to_string(pair.flag("-o")).unwrap();
    let session = pair.explorer.keys("\n").session();
    assert_eq!(**session.workspace.circuits.last().unwrap().text(), written);
}

fn same_report(pair: &mut Pair) {
    for line in ["paper", "plain", "quantum", "source"] {
        let shown = pair.record(|record| record["line"] == line).clone();
        let printed = &pair.printed[line];
        assert_agree(&shown, printed, &["verdict", "summary"]);
        let size = if line == "source" { "N" } else { "m" };
        let [with, without] =
            ["with", "without"].map(|word| printed[format!("{size}_{word}_margin")].as_u64());
        assert_eq!(shown[size].as_u64(), with.or(without));
        pair.explorer.shows(shown["summary"].as_str().unwrap());
    }
}

fn same_broadcast(pair: &mut Pair) {
    let printed = &pair.printed;
    assert_eq!(printed["calls"], pair.exported.len());
    pair.explorer
        .shows(&format!("of {} states", printed["m"]))
        .shows(&format!(
            "{} of {} runs",
            printed["failures"], printed["trials"]
        ));
}

fn same_cost(pair: &mut Pair) {
    let shown = pair.record(|record| record["n"] == pair.printed["n"]);
    let keys = [
        "t",
        "calls",
        "rounds",
        "m",
        "states",
        "classical_bits",
        "failure",
    ];
    assert_agree(shown, &pair.printed, &keys);
}

fn same_odds_of_a_rig(pair: &mut Pair) {
    let keys = [
        "rig",
        "faulty",
        "cheating",
        "passes",
        "wins_untested",
        "gets_away",
        "bound",
    ];
    assert_agree(&pair.exported[0], &pair.printed, &keys);
    let design = &pair.printed["design"];
    let figures = format!(
        "{} states: T {}, E {}, Q {}",
        design["N"], design["T"], design["E"], design["Q"]
    );
    pair.explorer.shows(&figures);
}

fn same_price(pair: &mut Pair) {
    assert_eq!(pair.exported, pair.printed_records());
}

/// The keys that take a view away from its first state, and the check for it.
fn comparison(route: &Route) -> (&'static str, fn(&mut Pair)) {
    match (route.pane, route.view) {
        ("Trace", "run") => ("n    ", same_run),
        ("Trace", "strategies") => ("j", same_strategy),
        ("Trace", "landscape") => ("k", same_cell_of_the_landscape),
        ("Trace", "domain") => ("x", same_place_in_the_domain),
        ("Trace", "truth") => ("x", same_line_of_the_truth_table),
        ("Trace", "source") => ("SSa+", same_odds_of_a_rig),
        ("Trace", "generals") => ("--sss<", same_broadcast),
        ("Trace", "game") => ("ojh", same_rows),
        ("Charts", "failure") => ("i", same_curves),
        ("Charts", "security") => ("", same_curves),
        ("Charts", "noise") => ("l", same_noise_at_m),
        ("Charts", "leak") => ("h", same_noise_at_leak),
        ("Charts", "gate error") => ("l", same_noise_at_gate_error),
        ("Charts", "price of trust") => ("c", same_price),
        ("Charts", "cost") => ("h", same_cost),
        ("Heatmap", "least m") => ("pp", same_grid),
        ("Heatmap", "failure") => ("ppk", same_cell_of_the_failure_map),
        ("Heatmap", "secure region") => ("i", same_regions),
        ("Circuit", "circuit") => ("+", same_circuit),
        ("Circuit", "tomography") => ("ctm", same_estimates),
        ("Circuit", "devices") => ("", same_devices),
        ("Circuit", "search") => ("t-", same_search),
        ("Circuit", "report") => ("", same_report),
        (pane, view) => panic!("say how {pane}'s view '{view}' is compared with its command"),
    }
}

/// Compares every view with its command. The quick test takes only the views named in `quick`.
fn compare_views(sweep: Sweep, quick: &[&str], flags: &str) {
    let mut routes = routes();
    if sweep == Sweep::Quick {
        routes.retain(|route| quick.contains(&route.view));
        assert!(routes.len() >= quick.len(), "a view of {quick:?} is gone");
    }
    for route in routes {
        let (keys, compare) = comparison(&route);
        let folder = tempfile::tempdir().unwrap();
        let explorer = start(flags, &format!("{}{keys}", route.keys));
        compare(&mut Pair::of(explorer, folder.path()));
    }
}

#[test]
fn every_view_agrees_with_its_command_on_the_papers_scenario() {
    compare_views(Sweep::Full, &[], "");
}

sweep!(every_view_agrees_with_its_command_on_exact_values);
fn every_view_agrees_with_its_command_on_exact_values(sweep: Sweep) {
    compare_views(
        sweep,
        &["strategies", "security", "least m"],
        "-m 90 --mu 3/11 --lambda 0.93 --target 10% --bound exact --seed 5",
    );
}

sweep!(every_view_agrees_with_its_command_when_noise_leaves_no_exact_values);
fn every_view_agrees_with_its_command_when_noise_leaves_no_exact_values(sweep: Sweep) {
    compare_views(sweep, &["run", "least m"], "--leak 1% --bound exact");
}

sweep!(every_view_agrees_with_its_command_on_a_file_in_another_folder);
fn every_view_agrees_with_its_command_on_a_file_in_another_folder(sweep: Sweep) {
    let counts = shlex::try_quote(&format!("{SAMPLES}/braket_counts.json"))
        .unwrap()
        .into_owned();
    compare_views(
        sweep,
        &["run", "tomography"],
        &format!("--counts {counts} --bit-order q0-left -m 60 --tolerance 1 --target 70%"),
    );
}

sweep!(every_view_agrees_with_its_command_on_a_noisy_circuit);
fn every_view_agrees_with_its_command_on_a_noisy_circuit(sweep: Sweep) {
    let circuit = shlex::try_quote(&format!("{SAMPLES}/cirq_qasm2.qasm"))
        .unwrap()
        .into_owned();
    compare_views(
        sweep,
        &["run", "circuit"],
        &format!("--circuit {circuit} --p2 1e-4 --t1 80 --idle 0.01 --read10 1e-4 --seed 2"),
    );
}

sweep!(every_view_agrees_with_its_command_against_a_quantum_liar);
fn every_view_agrees_with_its_command_against_a_quantum_liar(sweep: Sweep) {
    compare_views(
        sweep,
        &["run", "circuit"],
        "--circuit chain --phase -0.05 --adversary quantum -m 90 --tolerance 4% --target 70%",
    );
}

#[test]
fn the_whole_heatmap_agrees_with_its_command() {
    let folder = tempfile::tempdir().unwrap();
    for flags in ["", "--leak 1% --bound exact"] {
        same_grid(&mut Pair::of(start(flags, "3"), folder.path()));
    }
}
