//! The keys of the generals view, and the scenario changes that they make.

use qbyz::broadcast::{JointStrategy, MAX_PARTIES, MIN_PARTIES};
use qbyz::protocol::MAX_M;

use crate::error::{Result, bail};
use crate::scenario::{Generals, Scenario};
use crate::tui::change::Change;
use crate::tui::cursor::cycle;
use crate::tui::keys::{Action, Binding, KeyGroup, global};
use crate::tui::panes::trace::common::{ADVERSARY, FIND_FAILURE, NEW_EVENT};

pub const CLASSICAL: Action = Action::new("classical", "c");
pub const MARK: Action = Action::new("mark", "w");
pub const CLOSE: Action = Action::new("close", "backspace");

pub const KEYS: KeyGroup = KeyGroup {
    title: "Trace: generals",
    bindings: &[
        Binding::new(
            &[Action::STEP],
            "the next round, or the next step of a call",
        )
        .hint("step"),
        Binding::new(&[Action::BACK], "the one before"),
        Binding::new(&[Action::LEFT, Action::RIGHT], "the same"),
        Binding::new(
            &[Action::ACCEPT],
            "open the call on the three-party stage, or go back to the ring",
        )
        .hint("open call"),
        Binding::new(&[CLOSE], "back to the ring"),
        Binding::new(&[Action::UP, Action::DOWN], "choose a call").hint("call"),
        Binding::new(&[Action::FAR_UP, Action::FAR_DOWN], "the same, by ten"),
        Binding::new(&[CLASSICAL], "with singlets, or without").hint("singlets"),
        Binding::new(&[FIND_FAILURE], "find the next run that fails").hint("find failure"),
        Binding::new(&[NEW_EVENT], "a run on new states").hint("new"),
        Binding::new(&[MARK], "mark the next general"),
        Binding::new(&[global::FAULTY], "make it a liar, or honest"),
        Binding::new(&[Action::MORE, Action::LESS], "one general more or fewer"),
        Binding::new(
            &[global::NEXT_STRATEGY, global::PREVIOUS_STRATEGY],
            "the liars' next or previous strategy",
        ),
        Binding::new(
            &[global::TEN_MORE, global::TEN_LESS],
            "double or halve the states of each call",
        ),
        Binding::new(&[global::DESIGN], "back to the fewest that meet the target"),
        Binding::new(&[ADVERSARY], "be the liar yourself, among three"),
    ],
};

pub fn edit(scenario: &Scenario, edit: impl FnOnce(&mut Generals)) -> Change {
    Change::edit(scenario, |scenario| edit(&mut scenario.generals))
}

pub fn add_generals(scenario: &Scenario, more: isize) -> Result<Change> {
    let n = scenario.generals.n.saturating_add_signed(more);
    if !(MIN_PARTIES..=MAX_PARTIES).contains(&n) {
        bail!("There can be {MIN_PARTIES} to {MAX_PARTIES} generals.");
    }
    Ok(edit(scenario, |generals| generals.resize(n)))
}

pub fn toggle_liar(scenario: &Scenario, general: usize) -> Result<Change> {
    let mut toggled = scenario.generals;
    toggled.toggle_liar(general)?;
    Ok(edit(scenario, |generals| *generals = toggled))
}

pub fn step_strategy(scenario: &Scenario, steps: isize) -> Change {
    let strategy = cycle(JointStrategy::ALL, &scenario.generals.strategy, steps);
    edit(scenario, |generals| generals.strategy = strategy)
}

/// Multiplies the `m` states of each call by `factor`.
pub fn scale_states(scenario: &Scenario, m: u32, factor: f64) -> Vec<Change> {
    let scaled = ((factor * f64::from(m)).ceil() as u32).min(MAX_M);
    let note = format!(
        "Each call now has m = {scaled}. {} goes back to the fewest that meet the target.",
        global::DESIGN
    );
    vec![
        edit(scenario, |generals| generals.chosen_m = Some(scaled)),
        Change::Message(note),
    ]
}
