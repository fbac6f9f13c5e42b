//! From an input to a change of state.

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use qbyz::adversary::Strategy;
use qbyz::analysis::Bound;
use qbyz::protocol::{Event, Faulty, MAX_M, Parameters};
use ratatui::layout::Position;
use strum::VariantArray;

use super::draw::Target;
use super::keys::Action;
use super::state::{Effect, Overlay, State};
use super::tasks::{self, Task};
use super::{command, export, help, layout, panes, prompt, tour};
use crate::fault::Result;
use crate::session::views::Pane;
use crate::session::{Scenario, Source};

/// The choice `steps` after `current`, round and round; the first if `current` is not among them.
pub fn cycle<T: PartialEq + Clone>(choices: &[T], current: &T, steps: isize) -> T {
    let place = choices.iter().position(|choice| choice == current);
    choices[place.map_or(0, |place| {
        (place as isize + steps).rem_euclid(choices.len() as isize) as usize
    })]
    .clone()
}

pub fn input(state: &mut State, input: Input) {
    let is_control = |c: char| matches!(&input, Input::Key(key) if key.code == KeyCode::Char(c) && key.modifiers.contains(KeyModifiers::CONTROL));
    let task = state.work.task.request();
    let outcome = match &input {
        Input::Resize(..) => return state.effects.push(Effect::Repaint),
        _ if is_control('l') => return state.effects.push(Effect::Repaint),
        _ if is_control('z') => return state.effects.push(Effect::Suspend),
        _ if is_control('c') => return interrupt(state),
        _ if task.is_some_and(Task::holds_input) => return state.deferred.push_back(input),
        Input::Key(key) => press(state, *key),
        Input::Mouse(mouse) if state.mouse => point(state, *mouse),
        Input::Paste(text) if state.prompt.open => return state.prompt.insert(text),
        Input::Paste(_) => {
            return state
                .say("Pasted text is not taken as keys; press : first to paste a command.");
        }
        _ => return,
    };
    if let Err(fault) = outcome {
        state.complain(&fault);
    }
}

/// Ctrl-C stops the nearest thing: a task, then the command line, then the program.
fn interrupt(state: &mut State) {
    if state.work.task.request().is_some() {
        state.work.task.cancel();
        state.deferred.clear();
        state.say("Stopped.");
    } else if state.prompt.open {
        state.prompt.close();
    } else {
        state.effects.push(Effect::Quit);
    }
}

fn press(state: &mut State, key: KeyEvent) -> Result<()> {
    state.message = None;
    if state.prompt.open {
        return prompt::press(state, key).map_or(Ok(()), |line| command::run(state, &line));
    }
    match state.overlay.take() {
        Some(Overlay::Help { scroll }) => return help::press(state, key, scroll),
        Some(Overlay::Overwrite {
            path,
            contents,
            is_session,
        }) if matches!(key.code, KeyCode::Char('y' | 'Y')) => {
            return export::write(state, &path, &contents, is_session);
        }
        Some(Overlay::Overwrite { .. }) => state.say("Nothing was written."),
        Some(Overlay::Note { .. }) => {}
        None if state.tour.is_some() => return tour::press(state, key),
        None => {
            return state
                .keymap
                .action(key.into(), &panes::scopes(&state.session.views))
                .map_or(Ok(()), |action| act(state, action));
        }
    }
    Ok(())
}

fn point(state: &mut State, mouse: MouseEvent) -> Result<()> {
    let wheel = match mouse.kind {
        MouseEventKind::ScrollUp => Some(Action::Up),
        MouseEventKind::ScrollDown => Some(Action::Down),
        MouseEventKind::Down(MouseButton::Left) => None,
        _ => return Ok(()),
    };
    if let (Some(Overlay::Help { scroll }), Some(wheel)) = (&state.overlay, wheel) {
        help::scroll_to(state, scroll + if wheel == Action::Up { -3 } else { 3 });
    }
    if state.overlay.is_some() || state.prompt.open || state.tour.is_some() {
        return Ok(());
    }
    let at = Position::new(mouse.column, mouse.row);
    let Some(hit) = state
        .hits
        .iter()
        .rfind(|hit| hit.area.contains(at))
        .copied()
    else {
        return Ok(());
    };
    (state.session.views.pane, state.message) = (hit.pane, None);
    match (wheel, hit.target) {
        (Some(wheel), _) => panes::act(state, wheel).map(drop),
        (None, Target::Pane) => Ok(()),
        (None, Target::View(view)) => {
            panes::show_view(&mut state.session.views, view);
            Ok(())
        }
        (None, Target::Item(item)) => panes::choose(state, item),
        (None, Target::Field) => {
            let share = |offset: u16, size: u16| (f64::from(offset) + 0.5) / f64::from(size);
            panes::click(
                state,
                (
                    share(at.x - hit.area.x, hit.area.width),
                    1.0 - share(at.y - hit.area.y, hit.area.height),
                ),
            )
        }
    }
}

/// Gives the action to the pane in focus, and does what that leaves.
pub fn act(state: &mut State, action: Action) -> Result<()> {
    if panes::act(state, action)? {
        return Ok(());
    }
    let views = &mut state.session.views;
    let forwards = |action_forwards: Action| if action == action_forwards { 1 } else { -1 };
    match action {
        Action::Trace => views.pane = Pane::Trace,
        Action::Charts => views.pane = Pane::Charts,
        Action::Heatmap => views.pane = Pane::Heatmap,
        Action::Circuit => views.pane = Pane::Circuit,
        Action::NextPane | Action::PreviousPane => {
            views.pane = cycle(Pane::VARIANTS, &views.pane, forwards(Action::NextPane))
        }
        Action::NextView | Action::PreviousView => {
            let (names, current) = panes::view_names(views, views.pane);
            panes::show_view(
                views,
                cycle(
                    &(0..names.len()).collect::<Vec<usize>>(),
                    &current,
                    forwards(Action::NextView),
                ),
            );
        }
        Action::Zoom if layout::is_roomy(state.size) => views.zoomed = !views.zoomed,
        Action::Zoom => state
            .say("All four panes show on a screen of 156 × 44 or more. Here, 1 to 4 choose one."),
        Action::Help => state.overlay = Some(Overlay::Help { scroll: 0 }),
        Action::Command => state.prompt.begin(""),
        Action::Pin => state.prompt.begin("pin "),
        Action::Quit => state.effects.push(Effect::Quit),
        Action::Undo => state.undo()?,
        Action::Redo => state.redo()?,
        Action::Copy => export::copy_command(state)?,
        Action::Mouse => set_mouse(state, !state.mouse),
        Action::Design => {
            state.message = None;
            tasks::start(state, Task::Design(state.scenario().clone()))?;
        }
        _ => change_scenario(state, action)?,
    }
    Ok(())
}

pub fn set_mouse(state: &mut State, on: bool) {
    state.mouse = on;
    state.effects.push(Effect::Mouse);
    state.say(if on {
        "The mouse is on."
    } else {
        "The mouse is off, so the terminal can select text."
    });
}

fn change_scenario(state: &mut State, action: Action) -> Result<()> {
    let add_states = |states: i32| {
        move |scenario: &mut Scenario| {
            scenario.m = scenario.m.saturating_add_signed(states).clamp(1, MAX_M)
        }
    };
    match action {
        Action::More => state.set(add_states(1)),
        Action::Less => state.set(add_states(-1)),
        Action::TenMore => state.set(add_states(10)),
        Action::TenLess => state.set(add_states(-10)),
        Action::Faulty => state.set(|scenario| {
            scenario.faulty = cycle(
                &[Faulty::S, Faulty::R0, Faulty::R1, Faulty::None],
                &scenario.faulty,
                1,
            )
        }),
        Action::NextStrategy => step_strategy(state, 1),
        Action::PreviousStrategy => step_strategy(state, -1),
        Action::DataBit => state.set(|scenario| scenario.data_bit = !scenario.data_bit),
        Action::Example => {
            state.edit(example)?;
            state.say("The paper's example: 12 rows, μ 0.26, λ 0.94. u goes back.");
            Ok(())
        }
        Action::Exact => {
            state.set(|scenario| {
                scenario.bound = cycle(&[Bound::Upper, Bound::Exact], &scenario.bound, 1)
            })?;
            if state.message.is_none() {
                state.say(format!(
                    "The least m now goes by {}.",
                    crate::words::bound(state.scenario().bound, true)
                ));
            }
            Ok(())
        }
        Action::Source => {
            let mut sources = vec![
                Source::Ideal,
                Source::white(1e-4)?,
                Source::white(0.01)?,
                Source::Circuit(state.scenario().bench.clone()),
            ];
            sources.extend(
                state
                    .session
                    .files
                    .iter()
                    .filter_map(|file| file.source().ok()),
            );
            use_source(state, cycle(&sources, &state.scenario().source, 1))
        }
        _ => Ok(()),
    }
}

pub fn step_strategy(state: &mut State, steps: isize) -> Result<()> {
    if state.scenario().faulty == Faulty::None {
        state.say("No party is faulty, so the strategy changes nothing; a chooses one.");
    }
    state.set(|scenario| {
        scenario.strategy = cycle(
            &Strategy::named().collect::<Vec<Strategy>>(),
            &scenario.strategy,
            steps,
        )
    })
}

pub fn use_source(state: &mut State, source: Source) -> Result<()> {
    let hint = if source == Source::Ideal {
        ""
    } else {
        " d designs a protocol for it."
    };
    let note = format!("The noise source is now {}.{hint}", source.label());
    state.set(|scenario| scenario.source = source)?;
    state.say(note);
    Ok(())
}

pub fn example(scenario: &mut Scenario) -> Result<()> {
    scenario.give(Event::example());
    scenario.parameters = Parameters::new("0.26".parse()?, "0.94".parse()?)?;
    (scenario.source, scenario.data_bit) = (Source::Ideal, false);
    Ok(())
}
