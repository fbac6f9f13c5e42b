//! The broadcast among n generals: its ring, its calls on the stage, and its cost.

use crossterm::event::{MouseButton, MouseEventKind};
use qbyz::broadcast::{Broadcast, JointStrategy, Parties, Schedule, Singlets, Transcript};
use qbyz::protocol::Parameters;
use qbyz::{Control, Distribution};

use crate::tui::harness::{Explorer, SAMPLES};
use crate::tui::widgets::prose;
use crate::words::generals::{Round, idea, opening, verdict};

fn in_the_ring(keys: &str) -> Explorer {
    let mut explorer = Explorer::new();
    explorer.keys(&format!("VV{keys}"));
    explorer
}

fn click_on(explorer: &mut Explorer, text: &str) {
    let screen = explorer.screen();
    let mut lines = (0..).zip(screen.lines());
    let (row, line) = lines.find(|(_, line)| line.contains(text)).unwrap();
    let column = line[..line.find(text).unwrap()].chars().count() as u16;
    explorer.mouse(MouseEventKind::Down(MouseButton::Left), column, row);
    explorer.keys("");
}

#[test]
fn five_generals_round_by_round() {
    let mut explorer = in_the_ring("");
    let screens: Vec<String> = (0..9).map(|_| explorer.keys(" ").screen()).collect();
    insta::assert_snapshot!("five_generals", screens.join("\n"));
}

#[test]
fn seven_generals_each_have_a_box_at_80_by_24() {
    insta::assert_snapshot!("seven_generals", in_the_ring("++     ").screen());
}

#[test]
fn one_key_takes_the_singlets_away_and_the_same_liars_win() {
    let mut explorer = in_the_ring("");
    explorer.shows("THEY AGREE").shows("2 lying, with singlets");
    explorer
        .keys("c")
        .shows("THE BROADCAST FAILS")
        .shows("2 lying, without singlets");
    explorer.keys("c").shows("THEY AGREE");
}

#[test]
fn three_generals_fail_in_two_worlds_that_look_the_same_to_r1() {
    let mut explorer = in_the_ring("--c");
    let screen = explorer.screen();
    for heard in ["│  1 from S   │", "0 from R0", "decides 1"] {
        assert!(screen.matches(heard).count() >= 2, "{heard} in\n{screen}");
    }
    insta::assert_snapshot!("two_worlds", screen);
    // A lying receiver cannot win, so there is nothing to explain.
    explorer.keys("awa").shows("THEY AGREE");
}

#[test]
fn liars_are_chosen_by_key_by_click_and_by_command() {
    let liars = |explorer: &Explorer| {
        let generals = explorer.session().workspace.scenario.generals;
        generals.liars().unwrap().to_string()
    };
    let mut explorer = in_the_ring("cawwwa");
    assert_eq!(liars(&explorer), "1,3");
    click_on(&mut explorer, " G4 ");
    assert_eq!(liars(&explorer), "1,3,4");
    assert_eq!(liars(explorer.keys("-")), "1,3");
    assert_eq!(liars(explorer.keys("uu")), "1,3");
    assert_eq!(liars(explorer.keys(":liars none\n")), "none");
    explorer.keys(":liars 0,5\n").says("liar 5 is no party");
    explorer.keys(":generals 16\n").says("must be from 3 to 15");
    explorer.keys("---").says("There can be 3 to 15 generals");
}

#[test]
fn too_many_liars_break_it_and_void_the_bound() {
    in_the_ring(":liars 1,2,3\n")
        .says("THE BROADCAST FAILS")
        .says("3 liars among 5, and the protocol withstands only 2")
        .shows("none: too many liars");
}

#[test]
fn enter_opens_the_very_call_and_comes_back() {
    for before in ["", ":leak 1%\n:liar quantum\n"] {
        let mut explorer = in_the_ring(&format!("{before}ss<<<<<     "));
        let calls = explorer.records();
        explorer.keys("KK");
        let ring = explorer.screen();
        explorer.keys("\n");
        for call in calls.iter().filter(|call| call["round"] == 3) {
            explorer.shows(&format!("call {} of 21", call["call"]));
            for (role, key) in [("S", "s"), ("R0", "r0"), ("R1", "r1")] {
                explorer.shows(&format!("{role} is G{}", call[key]));
            }
            let has_failed = explorer.words().contains("THE CALL FAILS");
            assert_eq!(call["call_failed"], has_failed);
            let screen = explorer.screen();
            let edge = screen.lines().nth(10).unwrap();
            let (_, at_r1) = edge.rsplit_once('┗').unwrap();
            match call["r1_holds"].as_u64() {
                Some(bit) => assert!(at_r1.contains(&format!(" {bit} ")), "{screen}"),
                None => assert!(at_r1.contains("aborts"), "{screen}"),
            }
            explorer.keys("j");
        }
        assert_eq!(explorer.keys("KK\n").screen(), ring);
    }
}

#[test]
fn a_failure_can_be_found_and_traced_to_its_call() {
    in_the_ring("SSSf")
        .says("THE BROADCAST FAILS")
        .says("Call 4, from G0 to G2 and G3, failed by chance")
        .keys("\n")
        .shows("call 4 of 21")
        .shows("THE CALL FAILS");
}

#[test]
fn fewer_states_raise_the_bound_until_the_design_is_back() {
    let mut explorer = in_the_ring("<");
    explorer
        .shows("21 calls of 338 states")
        .shows("none: too few states");
    explorer
        .keys("d")
        .shows("21 calls of 675 states")
        .shows("4.993 %");
}

#[test]
fn a_source_without_a_design_is_told_and_plain_messages_still_run() {
    in_the_ring(":leak 62%\n")
        .says("no design up to m = 100000 meets the target")
        .keys("c")
        .shows("THE BROADCAST FAILS");
}

#[test]
fn the_cost_says_that_it_trusts_the_source_and_leads_to_the_ring() {
    let mut explorer = Explorer::new();
    explorer
        .keys("2Vll")
        .shows("trusted source")
        .shows("181962");
    explorer.keys("\n").shows("7 generals, 3 lying");
    explorer.keys(&format!(
        ":target 45%\n:counts {SAMPLES}/qiskit_counts.json\n"
    ));
    explorer
        .resize(120, 35)
        .shows("no margin")
        .shows("plain liars");
}

#[test]
fn a_session_keeps_the_generals_and_the_open_call() {
    let mut explorer = in_the_ring("+swa<2Vl1     jj\n  ");
    let session = explorer.keys("x").session();
    assert_eq!(Explorer::on(session).keys("").screen(), explorer.screen());
}

/// Runs with every kind of ending: few states, plain messages, and any number of liars.
fn all_kinds_of_runs() -> Vec<(Schedule, JointStrategy, Transcript)> {
    let few_states = Parameters::default().at(40).unwrap();
    let singlets = Singlets::new(few_states, &Distribution::IDEAL).unwrap();
    let mut runs = Vec::new();
    for (n, stride) in [(3, 1), (4, 1), (5, 1), (7, 5), (15, 4099)] {
        let schedule = Schedule::new(n).unwrap();
        for mask in (0..1 << n).step_by(stride) {
            let liars = Parties::new((0..n).filter(|general| mask >> general & 1 == 1)).unwrap();
            for &strategy in JointStrategy::ALL {
                for singlets in [None, Some(singlets.clone())] {
                    let honest = Broadcast::new(schedule.clone(), singlets, mask % 3 == 0);
                    let broadcast = honest.with_liars(liars, strategy).unwrap();
                    let run = broadcast.run(0, mask, &Control::default()).unwrap();
                    runs.push((schedule.clone(), strategy, run));
                }
            }
        }
    }
    runs
}

#[test]
fn the_words_fit_a_small_screen_and_the_last_round_tells_of_every_failure() {
    let lines = |text: &str| prose::height(76, text);
    for (schedule, strategy, run) in all_kinds_of_runs() {
        assert!(lines(&opening(&run, strategy)) <= 5);
        let rounds = Round::all(&run);
        for round in &rounds {
            let why = round
                .why()
                .map_or(0, |why| lines(&format!("✓ {}", why.text)));
            assert!(
                lines(&round.what_happens()) + why <= 5,
                "{}",
                round.what_happens()
            );
        }
        let verdict = verdict(&run, &schedule);
        let outcome = format!("THE BROADCAST FAILS: {}", verdict.text);
        let idea = format!("{strategy}: {}", idea(strategy, &run));
        assert!(lines(&outcome) + lines(&idea) <= 5, "{outcome} {idea}");

        let last_remark = rounds.last().unwrap().why();
        assert_eq!(
            last_remark.is_some_and(|why| why.is_violated()),
            run.is_failure()
        );
        assert_eq!(verdict.is_violated(), run.is_failure());
    }
}
