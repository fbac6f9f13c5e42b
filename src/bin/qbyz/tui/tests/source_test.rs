//! The liar who builds the source: its stage, the price of trust, and the lab's commands.

use qbyz::source_test::Rig;

use crate::session::Session;
use crate::sweep::{Sweep, sweep};
use crate::tui::harness::Explorer;

const LAB: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/lab");

fn on_stage(keys: &str) -> Explorer {
    let mut explorer = Explorer::new();
    explorer.keys(":liar source\n").keys(keys);
    explorer
}

fn on_stage_with_few_trials(keys: &str) -> Explorer {
    let mut explorer = Explorer::new().with_few_trials();
    explorer.keys(":liar source\n").keys(keys);
    explorer
}

/// The probabilities of winning untested and of passing, at the current level of cheating.
fn odds(explorer: &mut Explorer) -> [f64; 2] {
    let records = explorer.records();
    ["wins_untested", "passes"].map(|key| records[0][key]["estimate"].as_f64().unwrap())
}

#[test]
fn product_states_win_untested_and_are_caught_by_the_test() {
    let mut explorer = on_stage("");
    explorer
        .shows("[product]")
        .shows("THE LIAR IS CAUGHT")
        .shows("✗ rejects the states");
    assert_eq!(odds(&mut explorer), [1.0, 0.0]);
}

#[test]
fn more_cheating_wins_more_and_passes_less() {
    let mut explorer = on_stage(":rig best\n");
    explorer
        .shows("✓ accepts the states")
        .shows("THE LIAR GAINS NOTHING");
    let [wins_before, passes_before] = odds(&mut explorer);
    let [wins, passes] = odds(explorer.keys(">").shows("✗ rejects the states"));
    assert!(wins_before < 0.01 && passes_before > 0.5);
    assert!(wins > 0.5 && passes < 0.02, "{wins} {passes}");
    assert_eq!(odds(explorer.keys("u")), [wins_before, passes_before]);
}

#[test]
fn at_its_best_the_liar_now_and_then_passes_and_wins() {
    on_stage(":rig best\n*")
        .keys("f")
        .shows("THE LIAR WINS")
        .shows("✓ accepts the states");
}

#[test]
fn a_key_that_comes_before_the_design_waits_for_it() {
    let mut explorer = Explorer::new();
    explorer.keys(":rig best\n+");
    let hurried = explorer.session().workspace.scenario;
    assert_eq!(
        hurried,
        on_stage(":rig best\n")
            .keys("+")
            .session()
            .workspace
            .scenario
    );
    assert!(hurried.source_test.cheating.is_some());
}

sweep!(every_step_of_every_source_fits_a_small_screen);
fn every_step_of_every_source_fits_a_small_screen(sweep: Sweep) {
    let settings = ["", "a", ":broadcasts 1000\n:target 1e-3\n", ":leak 5%\n"];
    for before in sweep.pick(&settings[..1], &settings) {
        let mut explorer = on_stage_with_few_trials(before);
        for _ in Rig::ALL {
            explorer.keys("s");
            for _ in 0..4 {
                let screen = explorer.keys(" ").screen();
                assert!(!screen.contains('…'), "{screen}");
            }
        }
    }
}

#[test]
fn a_source_without_a_design_gives_way_to_ideal_states_and_says_so() {
    on_stage_with_few_trials(":leak 5%\n")
        .shows("Your source is too noisy. Ideal needs 29600 states");
    on_stage_with_few_trials(":leak 0.5%\n").shows("your source needs 111000 states");
}

#[test]
fn the_header_leaves_out_the_thresholds_that_the_view_does_not_use() {
    assert!(!on_stage("").screen().contains("m 280"));
    on_stage("").resize(160, 45).keys("").shows("m 280");
}

#[test]
fn bad_values_are_refused_and_change_nothing() {
    for (line, words) in [
        (":cheating 150%\n", "from 0 to 1"),
        (":broadcasts 0\n", "use 1 to 1000000"),
        (":rig worst\n", "use honest, product"),
    ] {
        let mut explorer = on_stage_with_few_trials(line);
        assert_eq!(
            explorer.says(words).session().workspace,
            Session::default().workspace
        );
    }
    on_stage_with_few_trials(":rig honest\n+").says("does not cheat");
    on_stage_with_few_trials(":broadcasts 100000\n")
        .says("No run to show")
        .says("a command that gives the odds");
}

#[test]
fn a_session_keeps_the_source_its_step_and_the_chart() {
    let mut explorer = Explorer::new().with_few_trials();
    explorer
        .keys(&format!(
            ":counts {LAB}/device.json\n:broadcasts 20\n:rig few\n"
        ))
        .keys("a+nb2VVcl");
    let saved = Session::parse(&explorer.session().to_ron().unwrap()).unwrap();
    let mut opened = Explorer::on(saved).with_few_trials();
    for keys in ["2", "1"] {
        assert_eq!(opened.keys(keys).screen(), explorer.keys(keys).screen());
    }
    opened
        .shows("[few]")
        .shows("[test]")
        .shows("yours needs 20 ×");
}

#[test]
fn the_price_marks_the_limits_and_the_users_device() {
    let mut explorer = Explorer::new();
    explorer.keys(":leak 5%\n2VV");
    explorer
        .says("also builds the source no design 2.0 % ✗ no design")
        .shows("★")
        .shows("limit │");
    explorer
        .keys("cL\n")
        .says("now serves 2000 broadcasts")
        .says("Your source has no design");
}

#[test]
fn the_last_line_of_the_report_leads_to_the_stage() {
    let mut explorer = Explorer::new().with_few_trials();
    explorer
        .keys(&format!(":open {LAB}/device.json\n"))
        .shows("✓  also builds the source");
    explorer
        .keys("jj\n")
        .shows("[source]")
        .shows("with margin, yours needs 79400 states");
}

#[test]
fn a_lab_gets_its_circuits_and_its_verdict() {
    let folder = tempfile::tempdir().unwrap();
    Explorer::new()
        .keys(&format!(":axes {}\n", folder.path().display()))
        .shows("minus-y.qasm");
    assert_eq!(folder.path().read_dir().unwrap().count(), 6);

    let unmarked = format!("{}/qiskit_counts.json", crate::tui::harness::SAMPLES);
    Explorer::new()
        .keys(&format!(":judge {unmarked}\n"))
        .says("by a guess")
        .says("no loss)");

    Explorer::new()
        .keys(&format!(":judge {LAB}/tests.json\n"))
        .shows("Accept: all four tests pass");
    Explorer::new()
        .keys(&format!(":judge {LAB}/device.json\n"))
        .shows("✗ reject");
}
