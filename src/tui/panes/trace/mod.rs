//! The Trace pane: one run, and the adversary lab around it.

pub mod compute;
mod domain;
mod lab;
mod play;
mod run;
mod table;
mod truth;

use std::time::{Duration, Instant};

use qbyz::adversary::Strategy;
use qbyz::protocol::Faulty;
use strum::VariantArray;

use super::{Behaviour, list_step, moved};
use crate::fault::{Result, bail};
use crate::session::EventChoice;
use crate::session::views::TraceView;
use crate::tui::export::{Export, Subcommand};
use crate::tui::jobs::Status;
use crate::tui::keys::Action;
use crate::tui::state::State;
use crate::tui::tasks::{self, Task};
use crate::tui::theme::Role;
use crate::tui::update::{cycle, step_strategy};
use crate::tui::widgets::Canvas;
use crate::words::{self, story::Eyes, story::LAST_STEP};

/// The time to read a step.
const PACE: Duration = Duration::from_millis(1500);
/// The longest command that terminals reliably put on the clipboard.
const LONGEST_COPY: usize = 60_000;

pub struct TracePane;

impl Behaviour for TracePane {
    fn draw(&self, state: &State, canvas: &mut Canvas) {
        let view = state.session.views.trace.view;
        let needs_liar = matches!(
            view,
            TraceView::Landscape | TraceView::Domain | TraceView::Play
        );
        if needs_liar && !can_lie(state.scenario().faulty) {
            let text = "This view is about a lying S or R0. R1 sends no message, so it has nothing to choose and can harm no one. Press a to change the faulty party.";
            canvas
                .part(1, 1, canvas.width() - 2, canvas.height())
                .wrap(0, text, Role::Text);
            return;
        }
        let work = &state.work;
        match view {
            TraceView::Run => work.run.shown().map(|told| run::draw(state, told, canvas)),
            TraceView::Strategies => work
                .lab
                .shown()
                .map(|lab| lab::draw_strategies(lab, state.session.views.trace.eyes, canvas)),
            TraceView::Landscape => work
                .lab
                .shown()
                .map(|lab| lab::draw_landscape(state, lab, canvas)),
            TraceView::Domain => work
                .domain
                .shown()
                .map(|domain| domain::draw(domain, canvas)),
            TraceView::Truth => work.run.shown().map(|told| truth::draw(told, canvas)),
            TraceView::Play => work.run.shown().map(|told| play::draw(state, told, canvas)),
        };
    }

    fn standing<'a>(&self, state: &'a State) -> (Vec<Status<'a>>, String) {
        let (scenario, work, view) = (
            state.scenario(),
            &state.work,
            state.session.views.trace.view,
        );
        let status = match view {
            TraceView::Strategies | TraceView::Landscape => work.lab.status(),
            TraceView::Domain => work.domain.status(),
            _ => work.run.status(),
        };
        let mut parts = vec![words::configuration(scenario.faulty).to_owned()];
        if scenario.faulty != Faulty::None && view != TraceView::Play {
            parts.push(strategy_name(&scenario.strategy));
        }
        parts.push(format!("bit {}", u8::from(scenario.data_bit)));
        parts.push(if let EventChoice::Drawn(index) = scenario.event {
            format!("Event #{index}")
        } else {
            "given Event".into()
        });
        parts.push(scenario.source.label());
        (vec![status], parts.join(" · "))
    }

    fn act(&self, state: &mut State, action: Action) -> Result<bool> {
        let handled = match state.session.views.trace.view {
            TraceView::Run => act_on_run(state, action),
            TraceView::Strategies => match (list_step(action), action) {
                (Some(steps), _) => step_strategy(state, steps).map(|()| true)?,
                (_, Action::Accept) => show_run(state, LAST_STEP),
                _ => false,
            },
            TraceView::Landscape => lab::act_on_landscape(state, action)?,
            TraceView::Play if can_lie(state.scenario().faulty) => play::act(state, action)?,
            _ => false,
        };
        match action {
            _ if handled => {}
            Action::NewEvent => state.set(|scenario| {
                let next = if let EventChoice::Drawn(index) = scenario.event {
                    index.wrapping_add(1)
                } else {
                    0
                };
                scenario.event = EventChoice::Drawn(next);
            })?,
            Action::FindFailure if matches!(state.scenario().strategy, Strategy::Move(_)) => {
                bail!("Your move fits this Event only; press s for a strategy that fits any.")
            }
            Action::FindFailure => {
                tasks::start(state, Task::FindFailure(state.scenario().clone()))?
            }
            Action::Play | Action::Eyes => {
                super::show_view(&mut state.session.views, TraceView::Run as usize);
                act_on_run(state, action);
            }
            Action::Adversary => {
                super::show_view(&mut state.session.views, TraceView::Play as usize)
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn choose(&self, state: &mut State, item: usize) -> Result<()> {
        match state.session.views.trace.view {
            TraceView::Strategies => Strategy::named().nth(item).map_or(Ok(()), |strategy| {
                state.set(|scenario| scenario.strategy = strategy)
            }),
            TraceView::Landscape => {
                lab::choose_cell(state, item);
                Ok(())
            }
            TraceView::Play => play::toggle(state, item as u32),
            _ => Ok(()),
        }
    }

    fn export(&self, state: &State) -> Option<Export> {
        let work = &state.work;
        let table = match state.session.views.trace.view {
            TraceView::Run | TraceView::Play => table::export(work.run.complete()?)?,
            TraceView::Strategies => lab::export_strategies(work.lab.complete()?),
            TraceView::Landscape => lab::export_landscape(work.lab.complete()?),
            TraceView::Domain => domain::export(work.domain.complete()?.as_ref()?),
            TraceView::Truth => truth::export(),
        };
        Some(table.into())
    }

    fn subcommand(&self, state: &State) -> Result<Subcommand> {
        let scenario = state.scenario();
        let (flag, value) = match &scenario.event {
            EventChoice::Drawn(index) => ("--index", index.to_string()),
            EventChoice::Given(event) => ("--event", event.to_string()),
        };
        if value.len() + scenario.strategy.to_string().len() > LONGEST_COPY {
            bail!("This Event or move is too long for a command line; :save keeps it.");
        }
        let line = Subcommand::new("trace")
            .flag("-m", scenario.m)
            .model(scenario);
        let line = line
            .flag("--faulty", scenario.faulty)
            .flag("--strategy", &scenario.strategy)
            .flag("--bit", u8::from(scenario.data_bit));
        Ok(line.unless("--seed", scenario.seed, 0).flag(flag, value))
    }
}

fn can_lie(faulty: Faulty) -> bool {
    matches!(faulty, Faulty::S | Faulty::R0)
}

fn strategy_name(strategy: &Strategy) -> String {
    if matches!(strategy, Strategy::Move(_)) {
        "your move".into()
    } else {
        strategy.to_string()
    }
}

/// Goes to the run, in everyone's eyes.
fn show_run(state: &mut State, step: usize) -> bool {
    let trace = &mut state.session.views.trace;
    (trace.view, trace.step, trace.eyes, trace.row) = (TraceView::Run, step, Eyes::All, 0);
    true
}

fn act_on_run(state: &mut State, action: Action) -> bool {
    let (trace, m) = (
        &mut state.session.views.trace,
        state.session.scenario.m as usize,
    );
    let step = trace.step.min(LAST_STEP);
    let was_playing = matches!(
        action,
        Action::Step | Action::Back | Action::Left | Action::Right | Action::Play
    ) && state.playing.take().is_some();
    match (action, list_step(action)) {
        (_, Some(steps)) => {
            trace.row = moved(trace.row, steps, m.saturating_sub(table::USUAL_ROWS - 1))
        }
        (Action::Step, _) => trace.step = (step + 1) % (LAST_STEP + 1),
        (Action::Right, _) => trace.step = (step + 1).min(LAST_STEP),
        (Action::Back | Action::Left, _) => trace.step = step.saturating_sub(1),
        (Action::Play, _) if was_playing => {}
        (Action::Play, _) => {
            (trace.step, state.playing) = (step % LAST_STEP, Some(Instant::now() + PACE))
        }
        (Action::Eyes, _) => (trace.eyes, trace.row) = (cycle(Eyes::VARIANTS, &trace.eyes, 1), 0),
        (Action::RowOrder, _) => (trace.in_order, trace.row) = (!trace.in_order, 0),
        _ => return false,
    }
    true
}

/// Takes the next step of a run that is playing.
pub fn play_on(state: &mut State) {
    let step = &mut state.session.views.trace.step;
    *step = step.saturating_add(1).min(LAST_STEP);
    state.playing = (*step < LAST_STEP).then(|| Instant::now() + PACE);
}
