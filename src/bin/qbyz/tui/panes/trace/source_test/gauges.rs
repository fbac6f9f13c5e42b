//! The tests, the checks of the broadcast and the liar's odds, each as bars.

use qbyz::protocol::Faulty;
use qbyz::source_test::{RiggedOdds, Shares, Test};

use super::scene::Scene;
use crate::queries::source_test::{RigQuery, RigSetup};
use crate::tui::theme::Role;
use crate::tui::widgets::gauge::{self, Gauge};
use crate::tui::widgets::{Canvas, Text};
use crate::words::source_test::{self, hit_share};
use crate::words::{self, count, party};

pub const TESTS_HEIGHT: u16 = 5;
pub const ODDS_HEIGHT: u16 = 4;

/// The columns of a line's name, and of the figures after its bar.
const NAME_WIDTH: i32 = 22;
const FIGURES_WIDTH: i32 = 39;
const MAX_BAR_WIDTH: i32 = 48;

/// Writes a line's name and its figures, and returns the room for its bar between them.
fn line<'c>(canvas: &'c mut Canvas, y: i32, name: &str, figures: &[Text]) -> Canvas<'c> {
    let width = (canvas.width() - NAME_WIDTH - FIGURES_WIDTH).clamp(0, MAX_BAR_WIDTH);
    canvas.put(1, y, name, Role::Text);
    let mut x = NAME_WIDTH + width + 1;
    for figure in figures {
        x = figure.draw(canvas, x, y) + 1;
    }
    canvas.part(NAME_WIDTH, y, width, 1)
}

fn heading(canvas: &mut Canvas, title: &str, remark: &str) {
    canvas.spans(0, 0, &[(title, Role::Strong), (remark, Role::Dim)]);
}

fn sign(holds: bool) -> Text {
    match holds {
        true => Text::new('✓', Role::Good),
        false => Text::new('✗', Role::Bad),
    }
}

pub fn draw_tests(scene: Scene, canvas: &mut Canvas) {
    let tally = scene.run.tally;
    let limits = scene.scheme().testing().limits();
    let remark = format!(
        " on {}: how often each happens, against its limit │",
        count(tally.rows(), "state")
    );
    heading(canvas, "The test", &remark);
    for (y, test) in (1..).zip(Test::ALL) {
        let passes = limits.passes(test, tally);
        let relation = if passes { '≤' } else { '>' };
        let mut figures = vec![
            sign(passes),
            Text::strong(format!("{:>8}", hit_share(tally.share(test)))),
            Text::plain(format!(
                "{relation} {:8}",
                hit_share(limits.of(test).value())
            )),
        ];
        if !test.uses_only_honest_bits(scene.liar()) {
            figures.push(Text::dim(format!("as {} tells it", party(scene.liar()))));
        }
        // The gauge starts as far below the ideal count as the limit is above it, but not below 0.
        let limit = limits.most_hits(test, tally.rows());
        let ideal = (Shares::IDEAL[test] * tally.rows() as f64) as u64;
        let start = (2 * ideal).saturating_sub(limit).min(limit);
        let gauge = Gauge {
            value: tally.hits(test).saturating_sub(start) as u32,
            limit: (limit - start) as u32,
            letter: '│',
            role: sign(passes).role,
        };
        gauge.draw(&mut line(canvas, y, source_test::name(test), &figures));
    }
}

/// Draws the counts that decide the outcome of the broadcast.
pub fn draw_checks(scene: Scene, canvas: &mut Canvas) {
    let run = scene.run;
    let scheme = scene.scheme();
    let remark = format!(
        " on {}, whatever the test has said",
        count(run.data_rows, "state")
    );
    heading(canvas, "The broadcast", &remark);

    // The receiver whose check of S's proof matters most for this liar's attack.
    let judge = if scene.liar() == Faulty::S {
        Faulty::R0
    } else {
        Faulty::R1
    };
    let check = run.checks[usize::from(judge == Faulty::R1)];
    let relayed = run.cross_check;
    let gauge = |value: u32, limit: u32, letter: char, holds: bool| Gauge {
        value,
        limit,
        letter,
        role: sign(holds).role,
    };
    let mut draw = |y: i32, name: &str, rule: String, gauge: Gauge| {
        let figures = [
            sign(gauge.role == Role::Good),
            Text::strong(format!("{:>8}", gauge.value)),
            Text::plain(format!("{rule} {} = {}", gauge.letter, gauge.limit)),
        ];
        gauge.draw(&mut line(canvas, y, name, &figures));
    };
    let length = gauge(check.length, scheme.t(), 'T', check.long_enough);
    draw(
        1,
        "states in S's proof",
        format!("{} needs", party(judge)),
        length,
    );
    let mismatches = gauge(check.mismatches, scheme.e(), 'E', check.consistent);
    draw(
        2,
        "its mismatches",
        format!("{} allows", party(judge)),
        mismatches,
    );

    let name = "those in R0's proof";
    if run.decisions[0].is_some() {
        let mismatches = gauge(relayed.mismatches, scheme.q(), 'Q', relayed.consistent);
        draw(3, name, "R1 rejects at".into(), mismatches);
    } else {
        line(canvas, 3, name, &[Text::dim("R0 aborts, so R1 ignores it")]);
    }
}

/// Without `odds`, the lines are drawn with empty bars.
pub fn draw_odds(setup: &RigSetup, odds: Option<&RiggedOdds>, canvas: &mut Canvas) {
    let liar = party(setup.faulty);
    let remark = format!(
        ", estimated; no source passes and wins over {} (bound)",
        words::chance(setup.bound())
    );
    heading(canvas, &format!("The odds for {liar}"), &remark);
    let roles = [Role::of_party(setup.faulty), Role::Other, Role::Text];
    let named = RigQuery::named(&odds.copied().unwrap_or_default());
    for (y, ((name, tally), role)) in (1..).zip(named.into_iter().zip(roles)) {
        let figure = match odds {
            Some(_) => Text::strong(source_test::odds(tally)),
            None => Text::dim("working it out"),
        };
        let mut bar = line(canvas, y, name, &[figure]);
        bar.fill('·', Role::Border);
        gauge::draw_bar(&mut bar, tally.value(), role);
    }
}
