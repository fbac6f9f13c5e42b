//! The top line of the screen.

use qbyz::protocol::Tolerance;

use super::state::Shell;
use super::tour::Symbol;
use crate::scenario::{Scenario, Security};
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, ClickTarget};
use crate::words;

/// From this width on, the header has room for the target and for wider gaps.
const WIDE: i32 = 120;
const PROGRAM_NAME: &str = " qbyz ";

/// The panes' names or the tour's title on the left, and the scenario on the right.
pub fn draw(shell: &Shell, line: &mut Canvas) {
    let is_wide = line.width() >= WIDE;
    let gap = if is_wide { "  " } else { " " };
    let scenario = shell.scenario();
    let tour = shell.narrating_tour();
    let mut figures = figures(scenario, |symbol| {
        tour.is_none_or(|tour| tour.has_defined(symbol))
    });
    let has_parameters = shows_parameters(shell);
    if !has_parameters {
        figures.clear();
    }
    if (is_wide || !has_parameters) && tour.is_none() {
        figures.push(("target", words::share(scenario.target.value())));
    }
    let warning = if tour.is_none() && has_parameters {
        region_warning(scenario)
    } else {
        ""
    };
    let mut spans = vec![(warning, Role::Warn)];
    for (name, value) in &figures {
        spans.extend([
            (*name, Role::Dim),
            (" ", Role::Text),
            (value, Role::Strong),
            (gap, Role::Text),
        ]);
    }

    let needed: i32 = spans.iter().map(|(text, _)| line.measure(text)).sum();
    let room = line.width() - needed;
    let end_of_names = match (&shell.tour, tour) {
        (_, Some(tour)) => line.put(1, 0, &tour.title(), Role::Focus),
        (Some(_), None) => line.put(1, 0, "Tour: paused", Role::Focus),
        (None, None) => draw_pane_names(shell, room, line),
    };
    line.spans(room.max(end_of_names + 1), 0, &spans);
}

/// Whether any view on the screen uses the scenario's m, μ and λ.
pub fn shows_parameters(shell: &Shell) -> bool {
    let arrangement = &shell.arrangement;
    let placements = arrangement.placements(shell.size, shell.size);
    let mut shown = placements
        .iter()
        .map(|placement| arrangement.panes[placement.pane].top());
    shown.any(|view| !view.has_own_thresholds())
}

/// The names and values of the parameters whose symbols the user knows.
fn figures(scenario: &Scenario, is_known: impl Fn(Symbol) -> bool) -> Vec<(&'static str, String)> {
    let mut figures = vec![
        (Symbol::M, scenario.m.to_string()),
        (Symbol::Mu, words::decimal(scenario.parameters.mu())),
        (Symbol::Lambda, words::decimal(scenario.parameters.lambda())),
    ];
    if let Ok(at) = scenario.thresholds() {
        figures.push((Symbol::T, at.t().to_string()));
        figures.push((Symbol::Q, at.q().to_string()));
    }
    let known = figures.into_iter().filter(|&(symbol, _)| is_known(symbol));
    let mut named: Vec<_> = known
        .map(|(symbol, value)| (symbol.letter(), value))
        .collect();
    if let Ok(at) = scenario.thresholds()
        && scenario.parameters.tolerance_rule() != Tolerance::STRICT
    {
        let is_q = |(letter, _): &(&str, String)| *letter == Symbol::Q.letter();
        let index = named.iter().position(is_q).unwrap_or(named.len());
        named.insert(index, ("E", at.e().to_string()));
    }
    named
}

fn region_warning(scenario: &Scenario) -> &'static str {
    match scenario.conditions().security() {
        None | Some(Security::Proven) => "",
        Some(Security::Secure) => "unproven ",
        Some(Security::Insecure) => "insecure ",
    }
}

/// Draws the panes' names, shortened to fit in `room`, and returns the column after them.
fn draw_pane_names(shell: &Shell, room: i32, line: &mut Canvas) -> i32 {
    let panes = &shell.arrangement.panes;
    let full_name = |index: usize| format!(" {} {} ", index + 1, panes[index].name);
    let full_names: String = (0..panes.len()).map(full_name).collect();
    // One blank column separates the names from the scenario.
    let spare = room - line.measure(&full_names) - 1;

    let mut x = 0;
    if spare >= line.measure(PROGRAM_NAME) {
        x = line.put(0, 0, PROGRAM_NAME, Role::Strong);
    }
    for (index, pane) in panes.iter().enumerate() {
        let number = index + 1;
        let (label, role) = if index == shell.arrangement.focus {
            (format!("[{number} {}]", pane.name), Role::Focus)
        } else if spare >= 0 {
            (full_name(index), Role::Dim)
        } else {
            (format!(" {number} "), Role::Dim)
        };
        let end = line.put(x, 0, &label, role);
        line.part(x, 0, end - x, 1)
            .of_pane(index)
            .clickable(ClickTarget::Pane);
        x = end;
    }
    x
}
