//! `qbyz broadcast`

use serde_json::Value;

use crate::{assert_exits, run};

fn output(flags: &str) -> Value {
    serde_json::from_slice(&run(&format!("broadcast {flags} --format json")).stdout).unwrap()
}

fn number(answer: &Value, key: &str) -> f64 {
    answer[key].as_f64().unwrap()
}

#[test]
fn it_meets_the_target_with_no_more_states_than_the_reference() {
    for (n, t, rounds, most) in [(3, 1, 3, 279), (5, 2, 8, 24_321), (7, 3, 18, 219_108)] {
        let answer = output(&format!("-n {n} --trials 50"));
        for (key, value) in [("n", n), ("t", t), ("rounds", rounds), ("trials", 50)] {
            assert_eq!(answer[key], value, "{key}");
        }
        let states = number(&answer, "states");
        assert_eq!(states, number(&answer, "calls") * number(&answer, "m"));
        assert!(
            states <= f64::from(most) && number(&answer, "failure") < 0.05,
            "{answer}"
        );
        assert!(number(&answer, "failures") < 8.0);
    }
}

#[test]
fn the_manual_has_the_costs_as_they_are() {
    let manual = include_str!("../../docs/generals.md").replace(',', "");
    for n in [3, 5, 7, 9, 15] {
        let answer = output(&format!("-n {n} --trials 1"));
        let keys = ["calls", "rounds", "m", "states", "classical_bits"];
        let cells = keys.map(|key| answer[key].to_string()).join(" | ");
        assert!(manual.contains(&format!("| {cells} |")), "{cells}");
    }
}

#[test]
fn plain_messages_and_too_many_liars_fail_every_time_and_have_no_bound() {
    for flags in [
        "-n 3 --classical",
        "--classical --liars 0,3",
        "--liars 0,2,4",
    ] {
        let answer = output(&format!("{flags} --trials 30"));
        assert_eq!(
            [number(&answer, "failure"), number(&answer, "failures")],
            [1.0, 30.0]
        );
    }
    assert_eq!(output("--classical")["states"], 0);
    assert_exits(
        "broadcast --liars 0,2,4 --trials 5",
        0,
        "none: too many liars",
    );
}

#[test]
fn a_seed_gives_one_tally_on_any_number_of_threads() {
    let failures = |flags: &str| output(&format!("-m 60 --trials 300 {flags}"))["failures"].clone();
    assert_eq!(failures("--threads 1"), failures("--threads 3"));
    assert_ne!(failures(""), failures("--seed 1"));
}

#[test]
fn given_parameters_take_the_place_of_the_best() {
    let papers = output("-n 3 --mu 0.272 --lambda 0.94 --trials 1");
    assert_eq!(papers["m"], 280);
    let given = output("-m 100 --mu 0.25 --lambda 0.9 --tolerance 1 --trials 1");
    assert_eq!(
        ["m", "T", "Q", "E"].map(|key| number(&given, key)),
        [100.0, 25.0, 3.0, 1.0]
    );
    assert_exits("broadcast -m 100 --trials 1", 0, "misses the target");
}

#[test]
fn a_noise_source_costs_more_and_says_what_it_rests_on() {
    let states = |flags: &str| number(&output(&format!("-n 4 --trials 1 {flags}")), "states");
    let phase = "--circuit chain --phase 0.1";
    assert!(states("") < states("--leak 1%"));
    assert!(states(phase) < states(&format!("{phase} --adversary quantum")));
    let counts = "broadcast --counts samples/qiskit_counts.json --target 45% -n 3 --trials 1";
    let said = crate::text(&run(counts).stdout).replace('\n', " ");
    for caveat in ["It trusts the source", "no margin", "same basis"] {
        assert!(said.contains(caveat), "{said}");
    }
}

#[test]
fn bad_input_gets_its_cause_and_its_mend() {
    for (flags, words) in [
        ("-n 2", "n is 2, but it must be from 3 to 15"),
        ("-n 16", "n is 16"),
        ("-n -1", "write a whole number"),
        (
            "--liars 0,5",
            "liar 5 is no party: the 5 parties are 0 to 4",
        ),
        ("--liars -1", "'-1' is not a party"),
        ("--strategy optimal", "use one of silent"),
        ("--trials 0", "0 trials were asked for"),
        ("--max-m 300", "no m up to 300 meets the target"),
        ("--target 1e-300", "raise the target"),
        ("--leak 60% --max-m 2000", "Use a better source"),
        ("--leak 1% --mu 0.272 --max-m 2000", "leave them out"),
        ("--adversary 0,1", "write 'liars'"),
        ("--adversary source", "this subcommand has no test"),
    ] {
        assert_exits(&format!("broadcast {flags}"), 2, words);
    }
}
