//! What the stage shows of a run.

use ratatui::style::Modifier;

use crate::tui::harness::Explorer;

/// The screen's line that starts with this label.
fn line(explorer: &mut Explorer, label: &str) -> String {
    let screen = explorer.screen();
    let line = screen
        .lines()
        .find(|line| line.starts_with(&format!("│ {label}")));
    line.unwrap_or_else(|| panic!("no {label} in\n{screen}"))[label.len() + 4..].into()
}

fn numbers_in(line: &str) -> Vec<u32> {
    let words = line.split(|c: char| !c.is_ascii_digit());
    words.filter_map(|word| word.parse().ok()).collect()
}

#[test]
fn a_fresh_start_is_at_the_beginning_and_offers_the_tour() {
    let mut explorer = Explorer::new();
    explorer
        .keys("")
        .shows("●─○─○─○─○ measure")
        .shows("t starts a short tour");
    explorer.keys("t").shows("Tour 1/");
}

#[test]
fn the_blocks_of_the_strip_hold_every_state_and_every_proof() {
    for m in [30, 280, 10_000] {
        let mut explorer = Explorer::new();
        explorer.keys(&format!(":m {m}\n    "));
        let scenario = explorer.session().workspace.scenario;
        let run = scenario
            .setup(&qbyz::Control::default())
            .unwrap()
            .run(&scenario.draw_event().unwrap())
            .unwrap();
        let [to_r0, to_r1] = &run.trace.invocation;
        for (label, states) in [
            ("states", m),
            ("S to R0", to_r0.check_set.length()),
            ("S to R1", to_r1.check_set.length()),
            ("R0 to R1", run.trace.cross_call.check_set.length()),
        ] {
            let shown: u32 = numbers_in(&line(&mut explorer, label)).iter().sum();
            assert_eq!(shown, states, "{label} in\n{}", explorer.screen());
        }
    }
}

#[test]
fn the_state_that_decides_the_run_is_lit_and_zooming_goes_to_it() {
    let mut explorer = Explorer::new();
    let frame = explorer.keys("e    ").frame();
    let cells = (0..80).map(|x| &frame[(x, 12)]);
    let highlighted = cells.filter(|cell| cell.modifier.contains(Modifier::REVERSED));
    // In the paper's example that is the fourth, in which S saw 10.
    assert_eq!(
        highlighted.map(|cell| cell.symbol()).collect::<String>(),
        "10"
    );

    let mut explorer = Explorer::new();
    explorer.keys("  ").shows("over states 3, 6");
    assert_eq!(numbers_in(&line(explorer.keys("i"), "state"))[0], 3);
}

#[test]
fn leaked_states_are_marked_and_blamed() {
    Explorer::new()
        .keys(":faulty none\n:event 0011,0001,1110\n")
        .shows("Noise broke this in 2: they leak")
        .shows("1     !2     !3")
        .keys("    ")
        .shows("THE BIT IS LOST")
        .shows("noise spoiled the honest proof");
}

#[test]
fn the_words_of_every_step_fit_a_small_screen() {
    let sources = ["", ":m 10000\n:leak 3%\n:tolerance 40\n"];
    for (source, liar) in sources
        .into_iter()
        .flat_map(|source| ["", "a", "aa", "aaa"].map(|liar| (source, liar)))
    {
        let mut explorer = Explorer::new();
        explorer.keys(source).keys(liar);
        for _ in 0..8 * 5 {
            let small = explorer.keys(" ").resize(80, 24).screen();
            let last_words = small
                .lines()
                .rev()
                .skip(2)
                .find(|line| line.contains(char::is_alphabetic));
            let end = last_words.unwrap().trim_end_matches(['│', ' ']);
            let ends_in_bars = small.contains("│ unturned ") && end.starts_with("│ turned ");
            assert!(
                end.ends_with(if ends_in_bars { '%' } else { '.' }),
                "{small}"
            );
            if small.contains("● decide") {
                explorer.keys("s");
            }
        }
    }
}

#[test]
fn a_message_travels_for_a_moment_and_then_all_is_still() {
    let mut explorer = Explorer::new();
    explorer.keys(":motion on\n ");
    let mut places = Vec::new();
    while let Some(index) = explorer.screen().find("[1]") {
        places.push(index);
        assert!(explorer.tick());
    }
    assert!(places.len() > 4, "{places:?}");
    assert!(!explorer.tick());

    explorer.keys(":motion off\n ");
    assert!(!explorer.tick());
}

#[test]
fn a_run_plays_by_itself_to_its_end_unless_it_is_paused() {
    let mut explorer = Explorer::new();
    explorer.keys("1vp").shows("○ send");
    assert!(explorer.tick());
    explorer.keys("p").shows("○ check");
    assert!(!explorer.tick());

    explorer.keys("p").shows("○ relay");
    assert!(explorer.tick());
    explorer.keys("").shows("● decide");
    assert!(!explorer.tick());
}

#[test]
fn a_strategy_comes_with_its_idea_its_move_and_what_has_changed() {
    let mut explorer = Explorer::new();
    explorer.keys("ev").says("paper ●●●◆ 3+1 ●●●● 4");
    explorer.keys("jjjj").shows("S lies: too many guesses");
    explorer.says("one more chance to be caught.");
    explorer.says("Against few-guesses: −3 sure states, +3 guesses for R0; odds from 0 to 12.50 %");
}
