//! What all views of the Trace pane share: some keys, and the caption.

use qbyz::adversary::Strategy;
use qbyz::protocol::Faulty;
use strum::VariantArray;

use super::playhead::Playhead;
use crate::error::Result;
use crate::queries::Query;
use crate::queries::failing_event::FailingEventQuery;
use crate::scenario::{EventChoice, Scenario, Workspace};
use crate::tui::change::{Change, Notice, TaskKind};
use crate::tui::cursor::cycle;
use crate::tui::keys::{Action, Binding, KeyGroup, global};
use crate::tui::theme::Role;
use crate::tui::view::{Reply, Shared};
use crate::tui::widgets::Canvas;
use crate::words;
use crate::words::knowledge::Viewpoint;

/// The names of the two views that other views switch to.
pub const RUN_VIEW: &str = "run";
pub const GAME_VIEW: &str = "game";

pub const NEW_EVENT: Action = Action::new("new_event", "n");
pub const FIND_FAILURE: Action = Action::new("find_failure", "f");
const PLAY: Action = Action::new("play", "p");
const EYES: Action = Action::new("eyes", "w");
pub const ADVERSARY: Action = Action::new("adversary", "g");

pub const KEYS: KeyGroup = KeyGroup {
    title: "Trace",
    bindings: &[
        // These two work everywhere, but are worth a hint here.
        Binding::new(&[global::NEXT_STRATEGY], "the next strategy").hint("strategy"),
        Binding::new(&[global::FAULTY], "change who lies").hint("who lies"),
        Binding::new(&[ADVERSARY], "be the liar yourself").hint("you lie"),
        Binding::new(&[NEW_EVENT], "measure new states: the next Event").hint("new"),
        Binding::new(&[FIND_FAILURE], "find the next Event that fails").hint("find failure"),
        Binding::new(&[PLAY], "play the steps of the run, or pause").hint("play"),
        Binding::new(&[EYES], "whose eyes: everyone's, or those of S, R0 or R1").hint("eyes"),
    ],
};

/// Shows this step of the run, with the information of all parties.
pub fn show_run(playhead: &Shared<Playhead>, step: usize) -> Change {
    playhead.set(Playhead::paused_at(step, Viewpoint::All));
    Change::ShowView(RUN_VIEW)
}

/// Handles the pane's own keys.
pub fn act(action: Action, playhead: &Shared<Playhead>, scenario: &Scenario) -> Result<Reply> {
    let change = match action {
        NEW_EVENT => go_to_event(scenario, scenario.next_event()),
        FIND_FAILURE => {
            let advice = format!(
                "Press {} for a strategy that fits any.",
                global::NEXT_STRATEGY
            );
            let query =
                FailingEventQuery::new(scenario).map_err(|error| error.with_advice(&advice))?;
            find_event("Looking for a failing Event", query)
        }
        PLAY => {
            playhead.change(Playhead::play_or_pause);
            Change::ShowView(RUN_VIEW)
        }
        EYES => {
            playhead.change(|playhead| {
                playhead.viewpoint = cycle(Viewpoint::VARIANTS, &playhead.viewpoint, 1)
            });
            Change::ShowView(RUN_VIEW)
        }
        ADVERSARY => return Ok(start_game(scenario)),
        _ => return Ok(Reply::Unused),
    };
    Ok(change.into())
}

/// Opens the game on an Event that the user has not seen. An Event that the user typed is kept.
pub fn start_game(scenario: &Scenario) -> Reply {
    let round = match scenario.event {
        EventChoice::Drawn(_) => scenario.with_a_liar().with_next_event(),
        EventChoice::Given(_) => scenario.with_a_liar(),
    };
    Reply::Used(vec![
        Change::ShowView(GAME_VIEW),
        Change::Scenario(Box::new(round)),
    ])
}

pub fn go_to_event(scenario: &Scenario, index: u64) -> Change {
    Change::edit(scenario, |scenario| {
        scenario.event = EventChoice::Drawn(index)
    })
}

/// Starts a search for the index of a failing Event, and then shows that Event.
pub fn find_event(label: &'static str, query: impl Query<Answer = u64>) -> Change {
    let show = |_: &_, index, workspace: &Workspace| {
        let go_there = go_to_event(&workspace.scenario, index);
        Ok(vec![go_there, Change::Notify(Notice::FailureFound)])
    };
    Change::query(label, TaskKind::ForScenario, query, show)
}

/// Who lies, with which `strategy` if the view is about one, and on which Event.
pub fn caption(scenario: &Scenario, strategy: Option<&Strategy>) -> String {
    let mut parts = vec![words::configuration(scenario.faulty).to_owned()];
    if scenario.faulty != Faulty::None {
        parts.extend(strategy.map(words::short_name));
    }
    parts.push(caption_of_states(scenario));
    parts.join(" · ")
}

/// The data bit, the Event and its source.
pub fn caption_of_states(scenario: &Scenario) -> String {
    let mut parts = vec![format!("bit {}", u8::from(scenario.data_bit))];
    parts.push(match scenario.event {
        EventChoice::Drawn(index) => format!("Event #{index}"),
        EventChoice::Given(_) => "given Event".into(),
    });
    parts.push(scenario.conditions_of_run().source_label_in_brief());
    parts.join(" · ")
}

/// The title of a view that is about ideal states and E = 0, with a warning if the scenario is not.
pub fn draw_ideal_title(title: &str, scenario: &Scenario, line: &mut Canvas) {
    let is_exact = scenario.model().has_exact_values();
    let warning = if is_exact { "" } else { "If ideal, E = 0: " };
    line.spans(1, 0, &[(warning, Role::Warn), (title, Role::Strong)]);
}

/// The caption of a view that is about ideal states and E = 0.
pub fn ideal_caption(scenario: &Scenario) -> String {
    let liar = words::configuration(scenario.with_a_liar().faulty);
    format!("{liar} · exact for ideal states and the paper's protocol")
}
