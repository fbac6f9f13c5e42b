//! Playing the liar.

use qbyz::Control;
use qbyz::adversary::Strategy;

use crate::tui::harness::Explorer;

/// One guess for R0, filled up with sure states, and sure states for R1.
const HIDE_A_GUESS: &str = "jlk*jjjjj*";

#[test]
fn s_wins_the_papers_example_with_one_guess() {
    let mut explorer = Explorer::new();
    explorer.keys("egjlk*").shows("this move: 0 (exact)");
    explorer.keys("jjjjj*").shows("this move: 50.00 % (exact)");
    explorer.keys("l").shows("no more states of that kind");
    explorer
        .keys("\n")
        .says("YOU WON:")
        .says("Your guess matched at R0")
        .says("no move has better");
    let strategy = explorer.shell.scenario().strategy.to_string();
    assert_eq!(strategy, "0:2,4,5,6/1:1,3,8,11");
    // The paper's example is public, so this round is not scored.
    explorer.says("No round has been scored");
}

#[test]
fn r0_is_caught_with_the_states_that_s_listed_and_learns_the_best_move() {
    Explorer::new()
        .keys("eagk*\n")
        .says("YOU WERE CAUGHT: R1 rejects the forged proof")
        .says("Your odds were 0 (exact). Best: 44.44 %, with 2 sure + 2 guessed for R1.");
}

#[test]
fn nothing_on_the_screen_tells_a_lucky_guess_from_an_unlucky_one() {
    // The two Events differ only in the receivers' bits of state 4, which S is going to guess.
    let screens = |keys: &str| {
        ["1010", "1001"].map(|row| {
            let event = format!("1100,0011,1100,{row},0011,0011,0110,1100,0011,0101,1100,1001");
            let mut explorer = Explorer::new();
            explorer
                .resize(120, 35)
                .keys(&format!("e:event {event}\ng{HIDE_A_GUESS}"));
            explorer.keys(keys).frame()
        })
    };
    let [lucky, unlucky] = screens("");
    assert_eq!(lucky, unlucky);
    let [lucky, unlucky] = screens("\n");
    assert_ne!(lucky, unlucky);
}

#[test]
fn the_score_is_what_the_engine_gives_round_by_round() {
    let mut explorer = Explorer::new();
    explorer.keys("g");
    let mut won = 0;
    let mut expected = 0.0;
    for (round, (before, play)) in (1..).zip([
        ("m", HIDE_A_GUESS),
        ("\n", HIDE_A_GUESS),
        ("a", "*j*"),
        ("\n", "*j*"),
        ("m", "*j*"),
        ("mm", "*j*"),
        ("a", "jlllllk*jjjjj*"),
    ]) {
        explorer.keys(before).keys(play).keys("\n");
        let scenario = explorer.shell.scenario().clone();
        let event = scenario.draw_event().unwrap();
        let is_won = scenario
            .setup(&qbyz::Control::default())
            .unwrap()
            .run(&event)
            .unwrap()
            .trace
            .failure;
        let best = scenario
            .with_strategy(Strategy::Optimal)
            .setup(&qbyz::Control::default())
            .unwrap();
        let odds = best.odds(&event, &best.run(&event).unwrap(), &Control::default());
        won += u32::from(is_won);
        expected += odds.unwrap().unwrap().probability.value();
        explorer
            .says(if is_won { "YOU WON" } else { "YOU WERE CAUGHT" })
            .says(&format!(
                "won {won} of {round}; the best move would average {expected:.2} wins"
            ));
    }
    assert_eq!(explorer.shell.scenario().m, 280);
    assert!((1..7).contains(&won));
}

#[test]
fn a_round_counts_only_if_the_user_has_not_seen_its_answer() {
    let mut explorer = Explorer::new();
    explorer.keys("").keys("g").says("No round has been scored");
    explorer.keys("o").says("Practice:");
    explorer.keys("n").says("No round has been scored");
    explorer.keys("v").keys("V").says("Practice:");
    explorer.keys("n\n").says("won 0 of 1");
    explorer.keys("u").says("Practice:");
    explorer.keys("\n").says("won 0 of 1");
}

#[test]
fn the_verdict_waits_for_the_messages_unless_a_key_hurries_it() {
    let mut explorer = Explorer::new();
    explorer.keys(":motion on\ng\n");
    while !explorer.screen().contains("YOU WERE CAUGHT") {
        assert!(explorer.tick());
    }
    assert!(!explorer.tick());
    explorer.keys("\n\n\n").says("won 0 of 2");
}

#[test]
fn the_hints_name_only_keys_that_do_something_in_the_game() {
    let hints = |keys: &str| {
        let screen = Explorer::new().resize(150, 40).keys(keys).screen();
        screen.lines().last().unwrap().to_owned()
    };
    let unsent = hints("g");
    assert!(unsent.contains("enter send") && unsent.contains("o best move"));
    assert!(!unsent.contains("strategy") && !unsent.contains("p play"));
    let over = hints("g\n");
    assert!(over.contains("enter deal again") && over.contains("m level"));
    assert!(!over.contains("fill") && !over.contains("pick"));
}

#[test]
fn a_deal_on_which_the_move_does_not_matter_says_so() {
    let deal = |rows: &str, liar: &str| {
        let mut explorer = Explorer::new();
        explorer.keys(&format!("e:faulty {liar}\n:event {rows}\ng"));
        explorer
    };
    let no_00 = ["1100"; 12].join(",");
    deal(&no_00, "r0").says("100 % (exact) S fell short of T: R1 aborts anyway");
    deal(&no_00, "s").says("no move can win this deal");
    Explorer::new().keys("eg").says("the best move: 50.00 %");
}

#[test]
fn a_burst_of_keys_plays_as_the_same_keys_one_by_one() {
    let keys = format!("g{HIDE_A_GUESS}hHL\n\no\n");
    let mut slow = Explorer::new();
    for key in keys.chars() {
        slow.keys(&key.to_string());
    }
    let mut quick = Explorer::new();
    // Nothing has been computed yet, so the first edit waits, and the other keys are queued.
    assert!(quick.type_keys(&keys).shell.waiting_action.is_some());
    assert_eq!(quick.keys("").screen(), slow.screen());
    assert_eq!(quick.shell.scenario(), slow.shell.scenario());
}
