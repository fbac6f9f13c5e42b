//! The list of strategies: each one's proofs as a picture, its odds as a bar, and its result.

use qbyz::Probability;
use qbyz::adversary::{Odds, Strategy};
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;

use super::strip::sign_of_prediction;
use crate::queries::strategies::{StrategiesQuery, TriedStrategy};
use crate::tui::cursor::first_visible;
use crate::tui::jobs::Answered;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, ClickTarget, Text, gauge};
use crate::words::knowledge::{Channel, Viewpoint};
use crate::words::proofs::{Prediction, Proof};
use crate::words::verdict::{Ending, Verdict};
use crate::words::{self, party};

/// The header, and the named strategies.
pub const HEIGHT: u16 = 8;

/// The columns of the list.
struct Columns {
    name: Rect,
    proofs: Rect,
    bar: Rect,
    odds: Rect,
    result: Rect,
}

impl Columns {
    fn new(canvas: &Canvas) -> Self {
        let widths = [
            Length(15),
            Fill(5),
            Fill(1),
            Length(10),
            Length(2),
            Length(7),
        ];
        let [name, proofs, bar, odds, _, result] = canvas.columns(widths);
        Self {
            name,
            proofs,
            bar,
            odds,
            result,
        }
    }
}

/// The results are shown only for [`Viewpoint::All`], because no single party knows them.
pub fn draw(shown: &Answered<StrategiesQuery>, viewpoint: Viewpoint, canvas: &mut Canvas) {
    let scenario = &shown.query.scenario;
    let all = &shown.answer;
    let columns = Columns::new(canvas);
    draw_header(shown, &columns, canvas);

    let chosen = all
        .iter()
        .position(|tried| tried.strategy == scenario.strategy);
    let room = usize::from(HEIGHT - 1);
    let first = first_visible(chosen.unwrap_or(0), all.len(), room);
    let best = all
        .iter()
        .map(chance_of)
        .fold(Probability::ZERO, Probability::max);
    for (y, (index, tried)) in (1..).zip(all.iter().enumerate().skip(first).take(room)) {
        let is_chosen = chosen == Some(index);
        let role = if is_chosen { Role::Focus } else { Role::Text };
        let mut name = canvas.at(columns.name);
        Text::pointer(is_chosen, role).draw(&mut name, 0, y);
        name.put(2, y, &name_of(&tried.strategy), role);
        draw_proofs(tried, &mut canvas.at(columns.proofs).line(y));
        if let Some(odds) = tried.odds {
            let liar = Role::of_party(scenario.faulty);
            let mut bar = canvas.at(columns.bar);
            gauge::draw_chance(&mut bar.line(y), odds.probability, best, liar);
            let mut figure = canvas.at(columns.odds);
            figure.put_right(figure.width(), y, &words::bare_odds(odds), role);
        }
        if viewpoint == Viewpoint::All {
            result_of(tried).draw(&mut canvas.at(columns.result), 0, y);
        }
        canvas.line(y).clickable(ClickTarget::Item(index));
    }
}

pub fn name_of(strategy: &Strategy) -> String {
    match strategy.party() {
        Some(_) => "yours".into(),
        None => strategy.to_string(),
    }
}

fn chance_of(tried: &TriedStrategy) -> Probability {
    tried
        .odds
        .map_or(Probability::ZERO, |odds| odds.probability)
}

fn draw_header(shown: &Answered<StrategiesQuery>, columns: &Columns, canvas: &mut Canvas) {
    let scenario = &shown.query.scenario;
    canvas.at(columns.name).put(2, 0, "strategy", Role::Dim);
    canvas.at(columns.result).put(0, 0, "result", Role::Dim);
    let mut proofs = canvas.at(columns.proofs);
    let channels: Vec<Channel> = Channel::sent_by(scenario.faulty).collect();
    for (position, channel) in (0..).zip(&channels) {
        let x = position * proofs.width() / channels.len() as i32;
        let title = format!("proof for {}", party(channel.receiver()));
        proofs.put(x, 0, &title, Role::Dim);
    }
    let odds: Vec<Odds> = shown.answer.iter().filter_map(|tried| tried.odds).collect();
    if !odds.is_empty() {
        let estimates = odds.iter().filter(|odds| odds.estimated_from.is_some());
        let title = match estimates.count() {
            0 => "exact odds",
            all if all == odds.len() => "estimated odds",
            _ => "exact odds, or ≈",
        };
        let mut heading = canvas.at(columns.bar.union(columns.odds));
        heading.put_right(heading.width(), 0, title, Role::Dim);
    }
}

/// Draws each of the liar's proofs as a row of symbols, with its numbers of states.
fn draw_proofs(tried: &TriedStrategy, line: &mut Canvas) {
    let t = tried.run.trace.thresholds.t();
    for (position, proof) in (0..).zip(&tried.proofs) {
        let width = line.width() / tried.proofs.len() as i32;
        draw_proof(proof, t, &mut line.part(position * width, 0, width - 1, 1));
    }
}

fn draw_proof(proof: &Proof, t: u32, line: &mut Canvas) {
    // Scale so that a proof of T states leaves room for a longer one, and for text like 72+5.
    let figures_width = 2 * t.to_string().len() as i32 + 2;
    let signs_for_t = f64::from((line.width() - figures_width).max(1)) * 0.75;
    let signs_for_one = (signs_for_t / f64::from(t)).min(1.0);
    let mut x = 0;
    let mut figures = Vec::new();
    for prediction in Prediction::ALL {
        let states = proof.states(prediction);
        if states > 0 {
            let sign = sign_of_prediction(prediction);
            let signs = (f64::from(states) * signs_for_one).round().max(1.0);
            x = line.put(x, 0, &sign.text.repeat(signs as usize), sign.role);
            figures.push(states.to_string());
        }
    }
    let figures = if figures.is_empty() {
        "0".into()
    } else {
        figures.join("+")
    };
    let role = if proof.length() < t {
        Role::Bad
    } else {
        Role::Dim
    };
    let end = line.put(x + 1, 0, &figures, role);
    if proof.length() < t && end + 2 <= line.width() {
        line.put(end, 0, "<T", role);
    }
}

/// The result of a strategy on this Event.
fn result_of(tried: &TriedStrategy) -> Text {
    match Verdict::of(&tried.run.trace).ending {
        Ending::LiarWins => Text::new("wins", Role::Bad),
        Ending::Undelivered => Text::new("lost", Role::Bad),
        Ending::LiarCaught => Text::new("caught", Role::Good),
        Ending::NoOneFooled | Ending::Delivered => Text::new("no harm", Role::Good),
    }
}
