//! What the broadcast takes, and how often it fails.

use qbyz::analysis::Estimate;

use crate::queries::broadcast::{BroadcastSetup, Guarantee};
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, Text};
use crate::words::{count, generals};

pub const HEIGHT: u16 = 12;

/// `tally` is the Monte Carlo estimate for this setup, if it has been computed.
pub fn draw(setup: &BroadcastSetup, tally: Option<&Estimate>, canvas: &mut Canvas) {
    let schedule = &setup.schedule;

    let heading = format!("{} generals withstand", schedule.n());
    canvas.put(0, 0, &heading, Role::Strong);
    let liars = |most: usize| Text::plain(count(most as u64, "liar"));
    entry(canvas, 1, "with singlets", liars(schedule.t()));
    let classical = liars(schedule.classical_t());
    entry(canvas, 2, "with messages alone", classical);

    let Some(resources) = &setup.resources else {
        canvas.put(0, 4, "Without singlets", Role::Strong);
        let words = "each call is just two messages, with no proof. Nothing is left to chance, so \
                     every run ends like this one.";
        canvas.wrap(5, words, Role::Text);
        return;
    };
    let cost = resources.cost;
    canvas.put(0, 4, "This broadcast takes", Role::Strong);
    let calls = format!(
        "{} of {}",
        count(schedule.calls(), "call"),
        count(cost.thresholds.m(), "state")
    );
    entry(canvas, 5, &calls, Text::strong(cost.states));
    let bits = Text::plain(cost.classical_bits);
    entry(canvas, 6, "classical bits, at most", bits);

    canvas.put(0, 8, "Failure", Role::Strong);
    let guarantee = Guarantee::of(setup);
    let is_safe = resources.meets_target() && guarantee != Guarantee::TooManyLiars;
    let role = if is_safe { Role::Text } else { Role::Warn };
    let bound = Text::new(guarantee.describe(), role);
    entry(canvas, 9, "upper bound", bound);
    let adversary = Text::plain(resources.query.requirements.liars_in_brief());
    entry(canvas, 10, "against", adversary);
    if let Some(tally) = tally {
        let seen = format!("{} of {}", tally.failures, count(tally.trials, "run"));
        canvas.put_right(canvas.width(), 8, &seen, Role::Text);
        let estimate = generals::estimate(tally);
        entry(canvas, 11, "estimate", Text::plain(estimate));
    }
}

/// Draws a name on the left of a row, and its value on the right.
fn entry(canvas: &mut Canvas, y: i32, name: &str, value: Text) {
    canvas.put(0, y, name, Role::Dim);
    canvas.put_right(canvas.width(), y, &value.text, value.role);
}
