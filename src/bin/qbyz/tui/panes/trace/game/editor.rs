//! The liar's choices as a list: how many states of each kind go into each proof.
//!
//! States of one kind look the same to the liar, so there is nothing more to choose.

use qbyz::adversary::{Class, CountList, Move};
use qbyz::protocol::{Event, Faulty, Message};
use ratatui::layout::Constraint::{Length, Max};

use super::draft::messages;
use crate::queries::strategies::count_by_class;
use crate::scenario::Scenario;
use crate::tui::panes::trace::strip::sign_of_prediction;
use crate::tui::theme::Role;
use crate::tui::widgets::gauge::Gauge;
use crate::tui::widgets::{Canvas, ClickTarget, Text, prose};
use crate::words::knowledge::Channel;
use crate::words::proofs::Prediction;
use crate::words::{count, decision, party};

const FIGURES_WIDTH: u16 = 15;
const PICTURE_WIDTH: u16 = 50;

/// One line of the list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Choice {
    pub channel: Channel,
    pub class: Class,
}

/// The classes of state that the liar can tell apart. R0's fourth class exists only under noise.
pub fn classes(scenario: &Scenario) -> &'static [Class] {
    match Class::of_party(scenario.faulty) {
        [ideal @ .., Class::Leaked] if scenario.source.is_ideal() => ideal,
        all => all,
    }
}

/// Every line, from the top.
pub fn choices(scenario: &Scenario) -> Vec<Choice> {
    let mut choices = Vec::new();
    for channel in Channel::sent_by(scenario.faulty) {
        choices.extend(
            classes(scenario)
                .iter()
                .map(|&class| Choice { channel, class }),
        );
    }
    choices
}

/// The number of rows: one for each choice, and a heading for each proof.
pub fn height(scenario: &Scenario) -> u16 {
    (choices(scenario).len() + Channel::sent_by(scenario.faulty).count()) as u16
}

/// The list in which the user edits a move.
pub struct MoveEditor<'a> {
    pub scenario: &'a Scenario,
    pub event: &'a Event,
    pub held: CountList,
    pub played: &'a Move,
    /// The least length of a proof.
    pub t: u32,
    /// The index of the cursor among the choices.
    pub cursor: usize,
}

impl MoveEditor<'_> {
    pub fn draw(&self, canvas: &mut Canvas) {
        let mut y = 0;
        let mut index = 0;
        for (channel, message) in messages(self.played) {
            self.draw_heading(channel, message, &mut canvas.line(y));
            y += 1;
            let listed = count_by_class(self.scenario, self.event, &message.check_set);
            for &class in classes(self.scenario) {
                let mut line = canvas.line(y);
                line.clickable(ClickTarget::Item(index));
                self.draw_choice(
                    class,
                    message,
                    listed[class.index()],
                    index == self.cursor,
                    &mut line,
                );
                y += 1;
                index += 1;
            }
        }
    }

    fn draw_heading(&self, channel: Channel, message: &Message, line: &mut Canvas) {
        let [words, figures, picture] =
            line.columns([Length(44), Length(FIGURES_WIDTH), Max(PICTURE_WIDTH)]);
        let length = message.check_set.length();
        let text = format!(
            "You tell {} \"{}\", with {} as proof",
            party(channel.receiver()),
            decision(message.bit),
            count(length, "state")
        );
        prose::draw(&mut line.at(words), 0, &text);
        let (role, remark) = match self.t.saturating_sub(length) {
            0 => (Role::Good, "enough ✓".into()),
            lacking => (Role::Bad, format!("{lacking} too few ✗")),
        };
        let gauge = Gauge {
            value: length,
            limit: self.t,
            letter: 'T',
            role,
        };
        gauge.draw(&mut line.at(picture));
        let mut figures = line.at(figures);
        figures.put_right(figures.width() - 2, 0, &remark, role);
    }

    fn draw_choice(
        &self,
        class: Class,
        message: &Message,
        listed: u32,
        is_chosen: bool,
        line: &mut Canvas,
    ) {
        let [name, meaning, figures, picture] = line.columns([
            Length(27),
            Length(17),
            Length(FIGURES_WIDTH),
            Max(PICTURE_WIDTH),
        ]);
        let data_bit = self.scenario.data_bit;
        let claims_data_bit = message.bit != Some(!data_bit);
        let role = if is_chosen { Role::Focus } else { Role::Text };
        let mut name = line.at(name);
        Text::pointer(is_chosen, role).draw(&mut name, 0, 0);
        name.put(2, 0, &what_was_seen(class, data_bit), role);
        line.at(meaning).put(
            0,
            0,
            self.describe_prospect(class, claims_data_bit),
            Role::Dim,
        );

        let held = self.held.size(class);
        let sign = sign_of_prediction(Prediction::of(class, claims_data_bit));
        let mut picture = line.at(picture);
        // Scale to the largest class, which is one of R0's and has about half of the states.
        let signs_for_one =
            (f64::from(picture.width()) / (0.6 * f64::from(self.scenario.m))).min(1.0);
        let signs = |states: u32| (f64::from(states) * signs_for_one).ceil() as i32;
        picture.part(0, 0, signs(held), 1).fill('○', Role::Border);
        let filled = signs(listed).min(picture.width()) as usize;
        picture.put(0, 0, &sign.text.repeat(filled), sign.role);

        let mut figures = line.at(figures);
        let text = format!(" {listed} of {held}");
        let role = if is_chosen {
            Role::Selected
        } else {
            Role::Text
        };
        figures.put_right(figures.width() - 2, 0, &text, role);
    }

    /// Describes whether a state of this class will match the receiver's result.
    fn describe_prospect(&self, class: Class, claims_data_bit: bool) -> &'static str {
        let is_ideal = self.scenario.source.is_ideal();
        match (Prediction::of(class, claims_data_bit), is_ideal) {
            (Prediction::Match, true) => "sure to match",
            (Prediction::Match, false) => "should match",
            (Prediction::Mismatch, true) => "sure to mismatch",
            (Prediction::Mismatch, false) => "should mismatch",
            (Prediction::Guess, false) => "a guess",
            (Prediction::Guess, true) if self.scenario.faulty == Faulty::S => "a guess: 1 in 2",
            (Prediction::Guess, true) if claims_data_bit => "a guess: 1 in 3",
            (Prediction::Guess, true) => "a guess: 2 in 3",
        }
    }
}

/// What the liar has observed for a state of this class.
fn what_was_seen(class: Class, data_bit: bool) -> String {
    let bit = u8::from(data_bit);
    let other = 1 - bit;
    match class {
        Class::Data => format!("you saw {bit}{bit}"),
        Class::Mixed => "you saw 01 or 10".into(),
        Class::Other => format!("you saw {other}{other}"),
        Class::Vouched => format!("you saw {other}, S listed it"),
        Class::Safe => format!("you saw {other}, not listed"),
        Class::Risky => format!("you saw {bit}, not listed"),
        Class::Leaked => format!("you saw {bit}, S listed it"),
    }
}
