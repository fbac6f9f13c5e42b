//! What the explorer draws.

mod charts;
mod files;
mod finder;
mod game;
mod generals;
mod input;
mod report;
mod sessions;
mod source_test;
mod stage;
mod tour;

use ratatui::buffer::Buffer;
use ratatui::style::Color;

use super::harness::{Explorer, Route, routes};
use super::shell::help;
use crate::sweep::{Sweep, sweep};

/// Every view, with keys that put it into a state with interesting content.
fn views_in_use() -> Vec<Route> {
    let mut routes = routes();
    for route in &mut routes {
        route.keys += match route.view {
            "run" => "e    ",
            "domain" => "a",
            "game" => "j++k*",
            "circuit" => "+bbb",
            "devices" => "oo",
            "source" => "SS",
            _ => "",
        };
    }
    routes
}

fn is_map(route: &Route) -> bool {
    route.pane == "Heatmap" || matches!(route.view, "landscape" | "domain")
}

/// Keys that put something over the panes, or a view in an unusual state.
const OVERLAYS: [&str; 16] = [
    "/",
    "/cheat",
    "t",
    "t  ",
    "t                   ",
    "?",
    "?\t\t",
    "?t ",
    ":nonsense\n",
    ":\t",
    "3*",
    "aag",
    "VVc     ",
    "VV<<<<\n",
    ":generals 15\ncb",
    ":leak 1%\n",
];

/// Tiny sizes one by one, and those around the points where the layout changes.
fn sizes(sweep: Sweep) -> Vec<(u16, u16)> {
    if sweep == Sweep::Quick {
        let tiny = [
            (1, 1),
            (1, 15),
            (29, 1),
            (2, 4),
            (3, 5),
            (7, 3),
            (12, 9),
            (20, 6),
        ];
        return [&tiny[..], &[(29, 15), (79, 12), (156, 44)]].concat();
    }
    let widths = (1..30).chain([79, 156, 300]);
    let heights = (1..16).chain([44, 90]);
    widths
        .flat_map(|width| heights.clone().map(move |height| (width, height)))
        .collect()
}

#[test]
fn each_view_at_80_by_24() {
    for route in views_in_use() {
        let Route { pane, view, keys } = &route;
        // A map in colour has no text to compare.
        let mut explorer = if is_map(&route) || *view == "tomography" {
            Explorer::plain()
        } else {
            Explorer::new()
        };
        let name = format!("{pane} {view}").to_lowercase().replace(' ', "_");
        insta::assert_snapshot!(name, explorer.keys(keys).screen());
    }
}

#[test]
fn all_four_panes_at_160_by_45() {
    let screen = Explorer::new().resize(160, 45).keys("e1").screen();
    insta::assert_snapshot!("all_panes", screen);
}

#[track_caller]
fn assert_is_plain_ascii(frame: &Buffer) {
    for cell in &frame.content {
        assert!(cell.symbol().is_ascii(), "{frame:?}");
        assert_eq!([cell.fg, cell.bg], [Color::Reset; 2], "{frame:?}");
    }
}

sweep!(every_view_stays_inside_its_frame_at_every_size);
fn every_view_stays_inside_its_frame_at_every_size(sweep: Sweep) {
    for Route { view, keys, .. } in views_in_use() {
        let mut explorer = Explorer::plain();
        explorer.keys(&keys);
        for (width, height) in sizes(sweep) {
            let frame = explorer.resize(width, height).frame();
            assert_is_plain_ascii(&frame);
            // A frame needs two columns and two rows, between the header and the hints.
            if width < 2 || height < 4 {
                continue;
            }
            for y in 1..height - 1 {
                let sides = [0, width - 1].map(|x| frame[(x, y)].symbol());
                assert!(
                    matches!(sides, ["|", "|"] | ["+", "+"]),
                    "{view}: {frame:?}"
                );
            }
        }
    }
}

sweep!(every_overlay_draws_at_every_size_and_comes_back_as_it_was);
fn every_overlay_draws_at_every_size_and_comes_back_as_it_was(sweep: Sweep) {
    for keys in OVERLAYS {
        let mut explorer = Explorer::plain();
        let before = explorer.keys(keys).screen();
        for (width, height) in sizes(sweep) {
            assert_is_plain_ascii(&explorer.resize(width, height).frame());
        }
        assert_eq!(explorer.resize(80, 24).screen(), before);
    }
}

#[test]
fn every_character_on_a_view_has_a_spelling_in_ascii() {
    // The game hides bits behind question marks of its own.
    let views = views_in_use().into_iter();
    for Route { view, keys, .. } in views.filter(|route| route.view != "game") {
        let screen = Explorer::plain().keys(&keys).screen();
        assert!(
            !screen
                .replace("? help", "")
                .replace("way?", "")
                .replace("paper?", "")
                .replace("failure?", "")
                .contains('?'),
            "{view}:\n{screen}"
        );
    }
}

sweep!(no_view_cuts_its_words_at_80_by_24);
fn no_view_cuts_its_words_at_80_by_24(sweep: Sweep) {
    let mut cut = Vec::new();
    let settings = ["", ":m 12\n", ":m 10000\n", ":m 10000\na", ":leak 1%\n"];
    for before in sweep.sample(5, settings) {
        for Route { view, keys, .. } in routes() {
            for mut explorer in [Explorer::new(), Explorer::plain()] {
                let screen = explorer.keys(before).keys(&keys).screen();
                let lines = screen.lines().filter(|line| line.contains(['…', '$']));
                cut.extend(lines.map(|line| format!("{view} after {before:?}: {line}")));
            }
        }
    }
    assert!(cut.is_empty(), "{}", cut.join("\n"));
}

#[test]
fn parameters_outside_the_theorem_work_and_are_flagged() {
    let mut explorer = Explorer::new().with_few_trials();
    explorer.keys("2:lambda 0.89\n").shows("unproven");
    explorer
        .keys(":lambda 0.8\nl")
        .shows("insecure")
        .shows("no m up to 100000");
}

#[test]
fn the_theorem_is_not_cited_under_noise() {
    let screen = Explorer::new().keys(":leak 1%\n:lambda 0.8\n").screen();
    assert!(screen.contains("λ 0.8") && !screen.contains("insecure"));
}

#[test]
fn a_stale_answer_is_marked_and_is_not_saved() {
    let mut explorer = Explorer::new();
    assert!(!explorer.keys("3").screen().contains("updating"));
    assert!(explorer.session().results.heatmap.is_some());

    explorer.type_keys(":target 1e-9\n");
    assert!(explorer.session().results.heatmap.is_none());
    explorer.let_jobs_begin();
    explorer.shows("updating");
    assert!(explorer.session().results.heatmap.is_none());
}

#[test]
fn a_partys_view_hides_what_it_cannot_know() {
    // The two Events differ only in the receivers' bits of row 4, which decide the run.
    let screens = |eyes: &str| {
        ["1010", "1001"].map(|row| {
            let event = format!("1100,0011,1100,{row},0011,0011,0110,1100,0011,0101,1100,1001");
            Explorer::new()
                .keys(&format!("e:event {event}\n    {eyes}"))
                .screen()
        })
    };
    let [lucky, unlucky] = screens("");
    assert_ne!(lucky, unlucky);
    let [lucky, unlucky] = screens("w");
    assert_eq!(lucky, unlucky);
}

#[test]
fn text_that_does_not_fit_is_marked_as_cut() {
    let mut explorer = Explorer::new().with_few_trials();
    explorer.keys(":target 1e-9\n2").shows("3236, all≥3320");
    explorer.resize(76, 24).shows("3236, all≥…");
}

#[test]
fn a_narrow_screen_keeps_the_estimated_matrix_whole() {
    Explorer::new()
        .resize(60, 18)
        .keys("4v")
        .shows("raw, linear           The ideal singlet'…");
}

#[test]
fn a_design_fits_a_small_screen_with_its_caveats() {
    let counts = format!("{}/qiskit_counts.json", super::harness::SAMPLES);
    Explorer::new()
        .keys(&format!(":target 40%\n:counts {counts}\nd"))
        .shows("same basis")
        .shows("turns its qubits")
        .shows("no margin for sampling error")
        .says("u undoes that");
}

#[test]
fn every_view_exports_a_table_and_every_picture_an_svg() {
    for route in routes() {
        let mut explorer = Explorer::new();
        explorer.keys(&route.keys);
        let csv = explorer.export("csv").unwrap();
        let mut reader = csv::Reader::from_reader(csv.as_bytes());
        assert!(
            reader.records().map(Result::unwrap).count() > 2,
            "{}",
            route.view
        );

        let svg = explorer.export("svg");
        assert_eq!(
            svg.is_some(),
            matches!(route.pane, "Charts" | "Heatmap") || is_map(&route) || route.view == "source"
        );
        if let Some(svg) = svg {
            assert!(
                !svg.contains("NaN") && svg.ends_with("</svg>\n"),
                "{}",
                route.view
            );
        }
    }
}

#[test]
fn a_view_that_needs_a_liar_takes_s_if_no_one_lies() {
    for view in ["vv", "vvv", "V"] {
        let [with_s, with_none] = ["s", "none"].map(|faulty| {
            Explorer::new()
                .keys(&format!(":faulty {faulty}\n{view}"))
                .screen()
        });
        assert_eq!(with_s, with_none);
    }
}

#[test]
fn copying_a_command_tells_of_a_file_that_it_would_not_find() {
    let mut explorer = Explorer::new();
    explorer.resize(150, 24).keys("4y");
    assert!(!explorer.screen().contains("It needs"));
    explorer
        .keys("vvv\n")
        .keys("vvy")
        .shows("qbyz circuit found-line-6.qasm · It needs")
        .shows(":export found-line-6.qasm writes that");

    let session = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/v1/counts.ron");
    explorer
        .keys(&format!(":open {session}\n"))
        .keys("3y")
        .shows("which is not in this folder");
}

#[test]
fn the_manual_lists_the_keys_as_they_are() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, help::manual()).unwrap();
    }
    let written = std::fs::read_to_string(path).unwrap();
    assert_eq!(written.replace("\r\n", "\n"), help::manual());
}

#[test]
fn a_message_leaves_the_pane_its_edge_and_the_user_a_way_out() {
    for keys in [
        "e",
        ":lamda 0.9\n",
        ":open /nowhere/at/all/for/this/long/name.json\n",
    ] {
        Explorer::new()
            .keys(keys)
            .shows("╰─ S faulty")
            .shows("? help  q quit");
    }
}

#[test]
fn in_ascii_only_a_cnots_target_is_a_plus() {
    let screen = Explorer::plain().keys("4").screen();
    let wires: String = screen.lines().skip(2).take(7).collect();
    assert_eq!(wires.matches("(+)").count(), 5, "{screen}");
    assert_eq!(wires.matches('+').count(), 5, "{screen}");
}

#[test]
fn the_fine_grid_tells_280_from_281_in_256_colours_and_in_none() {
    for mut explorer in [Explorer::new(), Explorer::plain()] {
        let frame = explorer.keys("3pp").frame();
        let screen = explorer.screen();
        // The colour under the first such figure, and the character before it.
        let look_of = |figure: &str| {
            let mut lines = screen.lines().enumerate();
            let (y, start) = lines
                .find_map(|(y, line)| Some((y, line.split_once(figure)?.0)).filter(|_| y > 3))
                .unwrap();
            let cell = &frame[(start.chars().count() as u16 - 1, y as u16)];
            (
                frame[(start.chars().count() as u16, y as u16)].bg,
                cell.symbol().to_owned(),
            )
        };
        assert_ne!(look_of("280"), look_of("281"), "{screen}");
    }
}

#[test]
fn a_map_has_two_cells_to_a_character_and_fills_its_pane() {
    let mut explorer = Explorer::new();
    explorer.resize(120, 35).keys("3").shows("▀");
    let heatmap = explorer.session().results.heatmap.unwrap();
    // The field has 99 columns and 25 rows.
    assert!((75..=99).contains(&heatmap.least_m.len()));
    assert!((38..=50).contains(&heatmap.least_m[0].len()));
}

sweep!(no_view_is_more_than_a_quarter_blank);
fn no_view_is_more_than_a_quarter_blank(sweep: Sweep) {
    let counts = format!(":open {}/qiskit_counts.json\n", super::harness::SAMPLES);
    let mut cases: Vec<String> = Vec::new();
    for route in routes() {
        cases.push(route.keys.clone());
        if route.pane == "Trace" && sweep == Sweep::Full {
            let settings = ["a", "aa", "aaa", "e", "ea", ":m 10000\n", ":leak 5%\n"];
            cases.extend(settings.map(|keys| format!("{keys}{}", route.keys)));
        }
    }
    cases.extend(
        [
            " ", "  ", "   ", "    ", "e    ", "aaa   ", "w    ", "go\n", "ago\n", &counts,
        ]
        .map(String::from),
    );
    for keys in cases {
        let mut explorer = Explorer::plain();
        for (width, height) in [(100, 30), (120, 35)] {
            let keys = if width == 100 { keys.as_str() } else { "" };
            let screen = explorer.resize(width, height).keys(keys).screen();
            let rows: Vec<&str> = screen
                .lines()
                .filter(|line| line.starts_with('|'))
                .collect();
            let blank = rows
                .iter()
                .filter(|row| row[1..row.len() - 1].trim().is_empty());
            assert!(4 * blank.count() <= rows.len(), "{screen}");
        }
    }
}
