//! Finding things.

use crate::tui::harness::{Explorer, routes};

fn go(typed: &str) -> Explorer {
    let mut explorer = Explorer::new();
    explorer.keys(&format!("/{typed}\n"));
    explorer
}

#[test]
fn a_question_leads_to_its_answer() {
    go("How can R0 cheat?")
        .shows("R0 lies: forge a proof")
        .shows("m 12");
    go("how does the sender lie").shows("S lies: hide guesses");
    go("How many states for 1 %?")
        .shows("[failure]")
        .says("target 1 %")
        .shows("least m 482");
    go("0.2%").says("target 0.2 %");
    go("fig 5b").shows("the paper's fine grid");
    go("figure 10").shows("Does R0 get the states");
    go("my device").shows(":open");
    go("tour").shows("Tour 1/");
}

#[test]
fn the_small_words_of_a_question_do_not_lead_it_astray() {
    for typed in ["what is mu", "what does T mean"] {
        go(typed).shows("The symbols").shows("Q = T");
    }
    go("what if nobody lies").shows("No one lies");
    go("how do I save").shows(":save");
    go("quit").shows("Keys ·");
}

#[test]
fn every_view_is_found_by_its_name() {
    for route in routes() {
        let tab = format!("[{}]", route.view);
        go(&format!("view {} {}", route.pane, route.view))
            .shows(&tab)
            .shows(&format!("{}]", route.pane));
    }
}

#[test]
fn every_entry_goes_somewhere_from_anywhere_and_can_be_undone() {
    let mut visited = Vec::new();
    loop {
        let mut explorer = Explorer::new();
        explorer.keys(":strategy 70,7,0/0,0,80\n").type_keys("4vvv");
        let before = explorer.session().workspace.scenario;
        explorer
            .type_keys("/")
            .type_keys(&"\t".repeat(visited.len()));
        let screen = explorer.screen();
        let title = screen
            .lines()
            .find(|line| line.contains("│ ▸ "))
            .unwrap()
            .to_owned();
        if visited.last() == Some(&title) {
            break;
        }
        let screen = explorer.type_keys("\n").screen();
        assert!(
            !screen.contains('✗') || screen.contains("Trace]"),
            "{title}\n{screen}"
        );
        let is_still_here = screen.contains("[search]")
            && explorer.shell.task.is_none()
            && explorer.shell.overlay.is_none()
            && !explorer.shell.prompt.is_open();
        assert_eq!(
            is_still_here,
            title.contains("shorter") || title.contains("search"),
            "{title}"
        );
        if explorer.session().workspace.scenario != before {
            assert_eq!(
                explorer.type_keys("u").session().workspace.scenario,
                before,
                "{title}"
            );
        }
        visited.push(title);
    }
    assert!(visited.len() > routes().len() + 30);
}

#[test]
fn words_that_fit_nothing_go_nowhere() {
    let mut explorer = go("zzz");
    explorer.shows("Nothing has those words");
    explorer.keys("\x1b").shows("New here?");
}
