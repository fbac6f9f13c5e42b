//! What the keys that work everywhere do.

use qbyz::Fraction;
use qbyz::analysis::Bound;
use qbyz::protocol::{Faulty, MAX_M};

use super::arrangement::{FOUR_PANE_SIZE, fits_four_panes};
use super::finder::Finder;
use super::header;
use super::state::{Effect, Overlay, Shell};
use crate::error::Result;
use crate::scenario::{Scenario, Source, Workspace};
use crate::tui::change::Change;
use crate::tui::cursor::{cycle, wrap_index};
use crate::tui::keys::{Action, global};
use crate::tui::tasks;

const MU_STEPS_IN_ONE: u64 = 500;
const LAMBDA_STEPS_IN_ONE: u64 = 200;

impl Shell {
    /// Handles an action that the focused view did not use.
    pub fn act_globally(&mut self, action: Action) -> Result<()> {
        if let Some(index) = self
            .arrangement
            .panes
            .iter()
            .position(|pane| pane.action == action)
        {
            self.arrangement.focus = index;
            return Ok(());
        }
        match action {
            global::NEXT_PANE => self.step_pane(1),
            global::PREVIOUS_PANE => self.step_pane(-1),
            global::NEXT_VIEW => self.step_view(1),
            global::PREVIOUS_VIEW => self.step_view(-1),
            global::ZOOM => self.toggle_zoom(),
            global::HELP => self.show_help(),
            global::FIND => self.overlay = Some(Overlay::Finder(Box::new(Finder::open()))),
            global::COMMAND => self.prompt.open(""),
            global::PIN => self.prompt.open("pin "),
            global::UNDO => self.undo()?,
            global::REDO => self.redo()?,
            global::COPY => self.copy_command()?,
            global::MOUSE => self.set_mouse(!self.config.mouse),
            global::QUIT => self.effects.push(Effect::Quit),
            _ => self.act_on_scenario(action)?,
        }
        Ok(())
    }

    /// Edits the scenario, and reports a change of m, μ or λ if the header does not show it.
    fn act_on_scenario(&mut self, action: Action) -> Result<()> {
        let before = self.scenario().clone();
        self.apply(change_scenario(action, &self.workspace)?)?;
        let now = self.scenario();
        let has_changed = now.m != before.m || now.parameters != before.parameters;
        if has_changed && !header::shows_parameters(self) {
            self.inform(format!(
                "Other views now use m {}, μ {}, λ {}; this one finds its own. {} undoes that.",
                now.m,
                now.parameters.mu(),
                now.parameters.lambda(),
                global::UNDO
            ));
        }
        Ok(())
    }

    pub fn show_help(&mut self) {
        self.overlay = Some(Overlay::Help { scroll: 0 });
    }

    pub fn set_mouse(&mut self, on: bool) {
        self.config.mouse = on;
        self.effects.push(Effect::Mouse);
        self.inform(if on {
            "The mouse is on."
        } else {
            "The mouse is off, so the terminal can select text."
        });
    }

    fn step_pane(&mut self, steps: isize) {
        let arrangement = &mut self.arrangement;
        arrangement.focus = wrap_index(arrangement.focus, steps, arrangement.panes.len());
    }

    fn step_view(&mut self, steps: isize) {
        let pane = self.arrangement.focused_mut();
        let next = wrap_index(pane.top_index(), steps, pane.views().len());
        pane.show(next);
    }

    fn toggle_zoom(&mut self) {
        if fits_four_panes(self.size) {
            self.arrangement.zoomed = !self.arrangement.zoomed;
        } else {
            self.inform(format!(
                "All four panes show on a screen of {} × {} or more. Here, {} shows the next.",
                FOUR_PANE_SIZE.width,
                FOUR_PANE_SIZE.height,
                global::NEXT_PANE
            ));
        }
    }
}

/// The changes that an action makes to the scenario. Other actions give an empty list.
fn change_scenario(action: Action, workspace: &Workspace) -> Result<Vec<Change>> {
    let scenario = &workspace.scenario;
    Ok(match action {
        Action::MORE => vec![add_states(scenario, 1)],
        Action::LESS => vec![add_states(scenario, -1)],
        global::TEN_MORE => vec![add_states(scenario, 10)],
        global::TEN_LESS => vec![add_states(scenario, -10)],
        global::LESS_MU => step_mu(scenario, -1)?,
        global::MORE_MU => step_mu(scenario, 1)?,
        global::LESS_LAMBDA => step_lambda(scenario, -1)?,
        global::MORE_LAMBDA => step_lambda(scenario, 1)?,
        global::FAULTY => {
            let parties = [Faulty::S, Faulty::R0, Faulty::R1, Faulty::None];
            let next = cycle(&parties, &scenario.faulty, 1);
            vec![Change::edit(scenario, |scenario| scenario.faulty = next)]
        }
        global::NEXT_STRATEGY => Change::step_strategy(scenario, 1),
        global::PREVIOUS_STRATEGY => Change::step_strategy(scenario, -1),
        global::DATA_BIT => vec![Change::edit(scenario, |scenario| {
            scenario.data_bit = !scenario.data_bit
        })],
        global::EXAMPLE => use_example(scenario.clone())?,
        global::EXACT => toggle_bound(scenario),
        global::SOURCE => Change::use_source(scenario, next_source(workspace)?),
        global::DESIGN => vec![tasks::design(scenario)?],
        _ => Vec::new(),
    })
}

fn add_states(scenario: &Scenario, states: i32) -> Change {
    let m = scenario.m.saturating_add_signed(states).clamp(1, MAX_M);
    Change::edit(scenario, |scenario| scenario.m = m)
}

fn step_mu(scenario: &Scenario, steps: i64) -> Result<Vec<Change>> {
    let mu = stepped(scenario.parameters.mu(), steps, MU_STEPS_IN_ONE)?;
    Change::use_mu_and_lambda(scenario, mu, scenario.parameters.lambda())
}

fn step_lambda(scenario: &Scenario, steps: i64) -> Result<Vec<Change>> {
    let lambda = stepped(scenario.parameters.lambda(), steps, LAMBDA_STEPS_IN_ONE)?;
    Change::use_mu_and_lambda(scenario, scenario.parameters.mu(), lambda)
}

/// The next multiple of `1 / steps_in_one` above or below `value`.
fn stepped(value: Fraction, steps: i64, steps_in_one: u64) -> Result<Fraction> {
    let nearest = (value.value() * steps_in_one as f64).round() as u64;
    let round = Fraction::new(nearest, steps_in_one)?;
    let is_on_the_way = if steps > 0 {
        round > value
    } else {
        round < value
    };
    if is_on_the_way {
        return Ok(round);
    }
    Ok(Fraction::new(
        nearest.saturating_add_signed(steps),
        steps_in_one,
    )?)
}

fn use_example(mut scenario: Scenario) -> Result<Vec<Change>> {
    scenario.use_example()?;
    let note = format!(
        "The paper's example: 12 states, μ 0.26, λ 0.94. {} goes back.",
        global::UNDO
    );
    Ok(vec![
        Change::Scenario(Box::new(scenario)),
        Change::Message(note),
    ])
}

fn toggle_bound(scenario: &Scenario) -> Vec<Change> {
    let bound = cycle(&[Bound::Upper, Bound::Exact], &scenario.bound, 1);
    let note = format!(
        "The least m now goes by {}.",
        scenario.model().describe_bound(bound)
    );
    // The note comes first, so that any message from the edit replaces it.
    vec![
        Change::Message(note),
        Change::edit(scenario, |scenario| scenario.bound = bound),
    ]
}

/// The next source in a cycle of a few standard sources and the imported counts.
fn next_source(workspace: &Workspace) -> Result<Source> {
    let scenario = &workspace.scenario;
    let mut sources = vec![
        Source::Ideal,
        Source::white(1e-4)?,
        Source::white(0.01)?,
        Source::Circuit(scenario.preparation.clone()),
    ];
    // Mitigated data cannot be a source, so such files are skipped.
    sources.extend(
        workspace
            .files
            .iter()
            .filter_map(|file| Source::counts(file).ok()),
    );
    Ok(cycle(&sources, &scenario.source, 1))
}
