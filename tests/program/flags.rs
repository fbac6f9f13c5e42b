//! A subcommand's help shows the shared flags that it uses, and no others.

use crate::sweep::{Sweep, sweep};
use crate::{assert_exits, run, text};

/// A quick question for each subcommand.
const QUESTIONS: [&str; 18] = [
    "bounds",
    "plan --max-m 300",
    "grid --mu-range 0.26..0.28 --lambda-range 0.9..0.95 --steps 2x2",
    "optimize",
    "simulate --trials 100",
    "trace",
    "broadcast -n 3 --trials 100 --max-m 3000",
    "noise --leak 1e-4",
    "report --leak 0.1% --target 45% --max-m 300",
    "design --leak 0.1% --target 45%",
    "rig --trials 100",
    "price --against broadcasts --target 45%",
    "judge lab/tests.json --design lab/design.json",
    "circuit linear",
    "search --topology full --cnots 5",
    "fidelity samples/qiskit_counts.json",
    "session verify v1/lab.ron",
    "reproduce",
];

/// Each shared flag, with a value that is not its default.
const SHARED_FLAGS: [(&str, &str); 23] = [
    ("--m", "31"),
    ("--mu", "0.29"),
    ("--lambda", "0.96"),
    ("--tolerance", "1"),
    ("--adversary", "quantum"),
    ("--broadcasts", "7"),
    ("--target", "20%"),
    ("--bound", "exact"),
    ("--seed", "5"),
    ("--leak", "0.1%"),
    ("--counts", "samples/qiskit_counts.json"),
    ("--circuit", "loop"),
    ("--bit-order", "q0-left"),
    ("--qubits", "1,0,2,3"),
    ("--pick", "1"),
    ("--p1", "1%"),
    ("--p2", "1%"),
    ("--t1", "90"),
    ("--t2", "50"),
    ("--idle", "1"),
    ("--read01", "1%"),
    ("--read10", "1%"),
    ("--phase", "0.1"),
];

/// Why a flag may be refused, where to ignore it would mislead.
const REFUSALS: [&str; 4] = [
    "takes no noise source and no tolerance",
    "design chooses the tolerance itself",
    "gate and readout noise act on a circuit",
    "exact values against an adversary are known only for ideal states",
];

fn is_in_help(help: &str, flag: &str) -> bool {
    help.contains(&format!(" {flag} <"))
}

/// The subcommands that the help lists, without those that describe the command line.
fn subcommands() -> Vec<String> {
    let help = text(&run("-h").stdout);
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = lines.filter_map(|line| line.split_whitespace().next());
    let questions = names.take_while(|name| *name != "completions");
    questions.map(String::from).collect()
}

#[test]
fn every_subcommand_has_a_question_here() {
    let asked = QUESTIONS.map(|question| question.split(' ').next().unwrap());
    assert_eq!(subcommands(), asked);
}

sweep!(a_flag_that_the_help_leaves_out_changes_no_answer_and_is_never_passed_over_in_silence);
fn a_flag_that_the_help_leaves_out_changes_no_answer_and_is_never_passed_over_in_silence(
    sweep: Sweep,
) {
    for (index, question) in QUESTIONS.into_iter().enumerate() {
        let help = text(&run(&format!("{question} -h")).stdout);
        let plain = run(question);
        assert!(plain.status.success(), "{question}");
        // The quick test tries three flags, and other ones for each subcommand.
        let flags = SHARED_FLAGS.into_iter().skip(sweep.pick(index % 8, 0));
        for (flag, value) in sweep.sample(8, flags) {
            if is_in_help(&help, flag) {
                continue;
            }
            let line = format!("{question} {flag} {value}");
            let output = run(&line);
            let said = text(&output.stderr);
            if output.status.success() {
                assert!(said.contains("so it was ignored"), "{line}: {said}");
                assert_eq!(text(&output.stdout), text(&plain.stdout), "{line}");
            } else {
                let is_known = REFUSALS.iter().any(|reason| said.contains(reason));
                assert!(is_known, "{line}: {said}");
            }
        }
    }
}

#[test]
fn reproduce_shows_no_flag_of_a_scenario_but_accepts_them() {
    let help = text(&run("reproduce --help").stdout);
    assert!(is_in_help(&help, "--data") && is_in_help(&help, "--format"));
    assert!(!SHARED_FLAGS.iter().any(|(flag, _)| is_in_help(&help, flag)));

    for line in ["reproduce --mu 0.1", "--mu 0.1 reproduce"] {
        assert_exits(line, 0, "reproduce does not use --mu, so it was ignored");
    }
}

#[test]
fn a_flag_in_use_is_in_the_help_and_brings_no_notice() {
    assert!(is_in_help(&text(&run("plan --help").stdout), "--mu"));
    let before = run("--mu 0.28 plan");
    let after = run("plan --mu 0.28");
    assert_eq!(text(&before.stderr) + &text(&after.stderr), "");
    assert_eq!(before.stdout, after.stdout);
    assert_ne!(before.stdout, run("plan").stdout);
}

#[test]
fn a_flag_that_is_ignored_brings_one_notice_and_no_warning_about_its_value() {
    for question in ["optimize", "grid", "design --leak 0.1% --target 45%"] {
        let said = text(&run(&format!("{question} --mu 0.1")).stderr);
        assert_eq!(said.lines().count(), 1, "{said}");
        assert!(said.contains("does not use --mu"), "{said}");
    }
}

#[test]
fn the_noise_of_a_circuit_is_not_passed_over_in_silence_beside_a_file() {
    let line = "fidelity samples/qiskit_counts.json --p2 10%";
    assert_exits(line, 0, "act only on --circuit, so they were ignored");
}

#[test]
fn the_shell_completes_only_the_flags_that_a_subcommand_uses() {
    let script = text(&run("completions fish").stdout);
    let offers_mu = |subcommand: &str| {
        let condition = format!("using_subcommand {subcommand}\"");
        let mut lines = script.lines();
        lines.any(|line| line.contains(&condition) && line.contains(" -l mu "))
    };
    assert!(offers_mu("plan"));
    assert!(!offers_mu("reproduce"));
}

#[test]
fn liar_is_a_hidden_alias_of_adversary() {
    let question = "bounds --circuit chain --phase 0.1 --format json";
    let [by_name, by_alias] =
        ["--adversary", "--liar"].map(|flag| run(&format!("{question} {flag} quantum")));
    assert!(by_alias.status.success());
    assert_eq!(by_alias.stdout, by_name.stdout);
    assert_ne!(by_alias.stdout, run(question).stdout);

    let help = text(&run("bounds --help").stdout);
    assert!(is_in_help(&help, "--adversary") && !help.contains("--liar"));
}
