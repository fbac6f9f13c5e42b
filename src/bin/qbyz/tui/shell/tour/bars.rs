//! The tour's bar chart of the three failure probabilities, for three choices of μ and λ.

use qbyz::Probability;
use ratatui::layout::Constraint::{Fill, Length};

use crate::queries::trade_off::{Choice, Direction, Shift, TradeOffQuery};
use crate::tui::jobs::Answered;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, gauge};
use crate::words::{self, party};

const TITLE: &str = "How often the goal is missed: exact, on ideal states, against the best liar";

pub fn draw(shown: &Answered<TradeOffQuery>, canvas: &mut Canvas) {
    let mut canvas = canvas.padded(1);
    let [heading, blocks @ ..] = canvas.spread([1, 4, 4, 4]);
    canvas.at(heading).put(0, 0, TITLE, Role::Strong);

    let chances = shown.answer.iter().flatten().flat_map(Choice::chances);
    let greatest = chances
        .map(|(_, chance)| chance)
        .fold(Probability::ZERO, Probability::max);
    let shifts = shown.query.shifts;
    for (index, area) in blocks.into_iter().enumerate() {
        let Some(choice) = &shown.answer[index] else {
            continue;
        };
        let role = match shifts[index] {
            Shift::NONE => Role::Focus,
            _ => Role::Text,
        };
        let label = format!("{}: {}", name(shifts[index]), setting(choice, shifts));
        let mut block = canvas.at(area);
        block.put(0, 0, &label, role);
        draw_chances(choice, greatest, &mut block.below(1));
    }
}

fn name(shift: Shift) -> String {
    let changes: Vec<String> = [("μ", shift.mu), ("λ", shift.lambda)]
        .into_iter()
        .filter_map(|(letter, way)| match way {
            Direction::Lower => Some(format!("lower {letter}")),
            Direction::Same => None,
            Direction::Higher => Some(format!("higher {letter}")),
        })
        .collect();
    if changes.is_empty() {
        "now".into()
    } else {
        changes.join(" and ")
    }
}

/// The values that differ among the `shifts`, and the thresholds that they give.
fn setting(choice: &Choice, shifts: [Shift; 3]) -> String {
    let mut text = String::new();
    if shifts.iter().any(|shift| shift.mu != Direction::Same) {
        text += &format!("μ = {}, ", words::decimal(choice.parameters.mu()));
    }
    if shifts.iter().any(|shift| shift.lambda != Direction::Same) {
        text += &format!("λ = {}, ", words::decimal(choice.parameters.lambda()));
    }
    let at = choice.bounds.thresholds;
    format!("{text}so T = {} and Q = {}", at.t(), at.q())
}

fn draw_chances(choice: &Choice, greatest: Probability, canvas: &mut Canvas) {
    let [_, who, figure, _, bar] =
        canvas.columns([Length(2), Length(12), Length(9), Length(1), Fill(1)]);
    for (y, (liar, chance)) in (0..).zip(choice.chances()) {
        let role = Role::of_party(liar);
        let name = format!("{} lies", party(liar));
        canvas.at(who).put(0, y, &name, role);
        let mut figure = canvas.at(figure);
        figure.put_right(figure.width(), y, &words::chance(chance), Role::Text);
        gauge::draw_chance(&mut canvas.at(bar).line(y), chance, greatest, role);
    }
}
