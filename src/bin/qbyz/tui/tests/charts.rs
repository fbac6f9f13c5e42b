//! What the charts show on a small screen.

use crate::tui::harness::{Explorer, Route, routes};

/// The rows of the plot, without its labels and tags. In ASCII each series has a letter.
fn field(explorer: &mut Explorer) -> Vec<String> {
    let screen = explorer.screen();
    let rows = screen
        .lines()
        .skip(3)
        .take_while(|line| !line.starts_with("|       +-"));
    rows.filter(|line| !line.contains("faulty"))
        .map(|line| line[9..72].to_owned())
        .collect()
}

#[test]
fn every_curve_of_the_cost_can_be_seen() {
    let screen = Explorer::plain().keys("2V").screen();
    let field: String = screen
        .lines()
        .skip(3)
        .take(12)
        .map(|line| &line[9..72])
        .collect();
    for letter in ['b', 's', 'c'] {
        assert!(field.matches(letter).count() >= 8, "{screen}");
    }
}

#[test]
fn the_target_and_every_curve_can_be_seen_in_every_chart() {
    // The cost has no target line, and other curves.
    let has_target = |route: &Route| route.pane == "Charts" && route.view != "cost";
    for route in routes().into_iter().filter(has_target) {
        let mut explorer = Explorer::plain();
        let rows = field(explorer.keys(&route.keys));
        let most_dashes = rows
            .iter()
            .map(|row| row.matches('-').count())
            .max()
            .unwrap();
        assert!(most_dashes >= 15, "{}", explorer.screen());
        for letter in ['n', 's', 'r'] {
            assert!(
                rows.concat().matches(letter).count() >= 8,
                "{}",
                explorer.screen()
            );
        }
    }
}

#[test]
fn the_least_m_is_on_the_axis_wherever_the_range_is() {
    let axis = |keys: &str| {
        let screen = Explorer::new().with_few_trials().keys(keys).screen();
        screen
            .lines()
            .skip_while(|line| !line.contains('└'))
            .nth(1)
            .unwrap()
            .to_owned()
    };
    assert!(axis("2").contains(" least m 280 "));
    assert!(axis(":target 1e-9\n2").contains("least m 3236"));
    assert!(axis("2:range 1..100\n").contains("least m 280 →"));
    assert!(axis("2:range 500..600\n").contains("← least m 280"));
}

#[test]
fn pins_compare_in_a_table_and_are_named_in_an_export() {
    let mut explorer = Explorer::new();
    explorer.keys("2:pin paper\n:mu 0.278\n:lambda 0.925\n");
    explorer.says("now 0.278 0.925 0 8.007 % 371");
    explorer.says("A 0.272 0.94 0 4.964 % 280 paper · ideal states");

    let exported = explorer.records();
    let first = &exported[0];
    assert_eq!([&first["mu"], &first["lambda"]], [0.278, 0.925]);
    assert_eq!(
        [&first["pin"][0]["letter"], &first["pin"][0]["note"]],
        ["A", "paper"]
    );
    assert_eq!(first["pin"][0]["mu"], 0.272);
    assert!(
        explorer
            .export("svg")
            .unwrap()
            .contains("A: paper · μ 0.272, λ 0.94")
    );
}

#[test]
fn a_key_that_changes_what_a_view_ignores_says_so() {
    let mut explorer = Explorer::new();
    explorer.type_keys("2V+").says("Other views now use m 281");
    assert!(!explorer.type_keys("v+").words().contains("Other views"));
}
