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
    let figure = |canvas: &mut Canvas, y: i32, name: &str, value: Text| {
        canvas.put(0, y, name, Role::Dim);
        canvas.put_right(canvas.width(), y, &value.text, value.role);
    };
    canvas.put(
        0,
        0,
        &format!("{} generals withstand", schedule.n()),
        Role::Strong,
    );
    let liars = |most: usize| Text::plain(count(most as u64, "liar"));
    figure(canvas, 1, "with singlets", liars(schedule.t()));
    figure(
        canvas,
        2,
        "with messages alone",
        liars(schedule.classical_t()),
    );

    let Some(supply) = &setup.supply else {
        canvas.put(0, 4, "Without singlets", Role::Strong);
        let words = "each call is just two messages, with no proof. Nothing is left to chance, so \
                     every run ends like this one.";
        canvas.wrap(5, words, Role::Text);
        return;
    };
    let cost = supply.cost;
    canvas.put(0, 4, "This broadcast takes", Role::Strong);
    let calls = format!(
        "{} of {}",
        count(schedule.calls(), "call"),
        count(cost.thresholds.m(), "state")
    );
    figure(canvas, 5, &calls, Text::strong(cost.states));
    figure(
        canvas,
        6,
        "classical bits, at most",
        Text::plain(cost.classical_bits),
    );

    canvas.put(0, 8, "Failure", Role::Strong);
    let guarantee = Guarantee::of(setup);
    let is_safe = supply.meets_target() && guarantee != Guarantee::TooManyLiars;
    let role = if is_safe { Role::Text } else { Role::Warn };
    figure(
        canvas,
        9,
        "upper bound",
        Text::new(guarantee.describe(), role),
    );
    figure(
        canvas,
        10,
        "against",
        Text::plain(supply.query.premises.liars_in_brief()),
    );
    if let Some(tally) = tally {
        let seen = format!("{} of {}", tally.failures, count(tally.trials, "run"));
        canvas.put_right(canvas.width(), 8, &seen, Role::Text);
        let estimate = generals::estimate(tally);
        figure(canvas, 11, "estimate", Text::plain(estimate));
    }
}
