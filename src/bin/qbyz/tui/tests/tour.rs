//! The tour.

use crate::tui::harness::Explorer;

const STOPS: usize = 30;

fn at_stop(number: usize) -> Explorer {
    let mut explorer = Explorer::new();
    explorer.keys("t").keys(&" ".repeat(number - 1));
    explorer.shows(&format!("Tour {number}/{STOPS}"));
    explorer
}

fn screens() -> Vec<String> {
    let mut explorer = at_stop(1);
    let mut screens = vec![explorer.screen()];
    screens.extend((1..STOPS).map(|_| explorer.keys(" ").screen()));
    screens
}

#[test]
fn the_story_at_80_by_24() {
    let screens = screens();
    for screen in &screens {
        let last_words = screen.lines().rev().skip(1).find(|line| !line.is_empty());
        assert!(
            last_words.unwrap().ends_with('.'),
            "the words are cut in\n{screen}"
        );
        assert!(!screen.contains(['…', '<']), "{screen}");
    }
    insta::assert_snapshot!("tour", screens.join("\n"));
}

#[test]
fn no_symbol_or_term_is_on_the_screen_before_its_definition() {
    let screens = screens();
    for (symbol, definition) in [
        ("m", "Their number is called m"),
        ("T", "a least length, T = 4"),
        ("E", "E, the number allowed"),
        ("Q", "Q is the number of mismatches"),
        ("μ", "a share μ of m"),
        ("λ", "λ, the share of T"),
        ("proof", "a proof: the list of"),
        ("mismatch", "is false is a mismatch"),
        ("abort", "abort instead: give up"),
    ] {
        let has_symbol = |screen: &&String| {
            screen
                .split(|c: char| !c.is_alphanumeric())
                .any(|word| word == symbol)
        };
        let first = screens.iter().find(has_symbol).unwrap();
        let words = first
            .replace('│', " ")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        assert!(
            words.contains(definition),
            "{symbol} comes too early in\n{first}"
        );
    }
    for never in ["Event", "σ", "ρ", "faulty"] {
        assert!(
            screens.iter().all(|screen| !screen.contains(never)),
            "{never}"
        );
    }
}

#[test]
fn each_run_goes_through_every_step() {
    let names = ["measure", "send", "check", "relay", "decide"];
    let steps: Vec<usize> = screens()
        .iter()
        .filter_map(|screen| {
            names.iter().position(|name| {
                screen
                    .lines()
                    .nth(2)
                    .unwrap()
                    .contains(&format!(" {name} "))
            })
        })
        .collect();
    let honest = [0, 1, 2, 3, 4];
    // The lies are on the states that the honest run has measured.
    let lie = [1, 2, 3, 4];
    let other_ending = [4];
    let story = [&honest[..], &other_ending, &lie, &other_ending, &lie];
    assert_eq!(steps, story.concat());
}

#[test]
fn it_opens_with_generals_who_fail_without_singlets_and_agree_with_them() {
    at_stop(2).shows("decides 0").shows("decides 1");
    at_stop(3).shows("If S lies").shows("If R0 lies");
    let screen = at_stop(4).screen();
    assert_eq!(screen.matches("decides 0").count(), 3, "{screen}");
    let calls = qbyz::broadcast::Schedule::new(5).unwrap().calls();
    at_stop(5).says(&format!("made {calls} such calls"));
}

#[test]
fn it_shows_lies_that_fail_as_well_as_lies_that_win() {
    at_stop(12).shows("switches to 0");
    at_stop(16).shows("decides 0").shows("decides 1");
    at_stop(17).shows("aborts ─").shows("decides 1");
}

#[test]
fn the_bars_follow_the_rule_that_the_story_has_taught() {
    // S needs Q guesses that each succeed with probability 1/2. At m = 280 it nearly always has
    // enough states for them.
    at_stop(24)
        .says("T = 70 and Q = 5 no one lies 0.0998 %")
        .says("S lies 3.125 %")
        .says("T = 70 and Q = 3")
        .says("S lies 12.50 %");
}

#[test]
fn the_keys_that_it_names_work() {
    at_stop(22)
        .keys("]]+")
        .says("m 281 μ 0.276")
        .says("now: μ = 0.276")
        .keys("[")
        .says("now: μ = 0.274");
    at_stop(23)
        .keys("}")
        .says("now: λ = 0.945")
        .keys("{{")
        .says("now: λ = 0.935");
    at_stop(24).keys("+").says("m 281").shows("Tour 24/");
    at_stop(28)
        .shows("✓ accepts")
        .keys("++++++++")
        .shows("✗ rejects")
        .shows("Tour 28/");
    at_stop(STOPS)
        .keys("jlk*jjjjj*")
        .says("50.00 % (exact)")
        .shows("Tour 30/")
        .keys("\n")
        .says("YOU WON")
        .says("won 1 of 1");
}

#[test]
fn any_other_key_works_too_and_pauses_it() {
    let mut explorer = at_stop(13);
    explorer.keys("+").shows("m 13").shows("Tour: paused");
    explorer.keys("Nd").shows("All panes now use this design");
    explorer.keys(" b").shows("Tour 13/").shows("m 12");
    explorer
        .keys("3")
        .shows("Tour: paused")
        .keys("\n")
        .shows("All panes now use");
}

#[test]
fn it_leaves_the_session_and_its_undo_as_they_were() {
    let mut explorer = Explorer::new();
    let before = explorer.keys("2+c3pk4bb2").session();
    let during = explorer.keys("?t   ").shows("Tour 4/").session();
    let after = explorer.keys("q").shows("The tour is over").session();
    for session in [during, after] {
        assert_eq!(session.workspace, before.workspace);
        assert_eq!(session.views, before.views);
    }
    explorer.keys("u").shows("m 280");
    explorer
        .keys("?t:m 77\nq")
        .shows("m 280")
        .keys("u")
        .shows("m 77");
}
