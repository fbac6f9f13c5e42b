//! The Event as a strip: what each party saw in each state, and which proofs list it.
//!
//! States are drawn side by side. If there are too many, states that look alike are merged into one
//! block, whose width grows with their number.

use std::collections::BTreeMap;

use qbyz::protocol::Faulty;

use super::scene::Scene;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, Text};
use crate::words::knowledge::{Channel, LAST_STEP, Mark, Viewpoint, rotating_party, step};
use crate::words::party;
use crate::words::proofs::Prediction;
use crate::words::state_counts::{StateCount, StateKind};

/// A heading, a row for each party, and one for each proof.
pub const HEIGHT: u16 = 7;

const PARTIES: [Faulty; 3] = [Faulty::S, Faulty::R0, Faulty::R1];
const FIRST_LANE: i32 = 4;
const LABELS_WIDTH: i32 = 9;
const LEGEND_WIDTH: i32 = 12;
/// The maximum width of one state, in columns.
const MAX_PITCH: i32 = 7;

fn sign_of(mark: Mark) -> Text {
    match mark {
        Mark::Certain => Text::plain('●'),
        Mark::Guessed => Text::new('◆', Role::Warn),
        Mark::Mismatch => Text::new('✗', Role::Bad),
    }
}

/// The symbol that a state with this prediction will get.
pub fn sign_of_prediction(prediction: Prediction) -> Text {
    sign_of(match prediction {
        Prediction::Match => Mark::Certain,
        Prediction::Guess => Mark::Guessed,
        Prediction::Mismatch => Mark::Mismatch,
    })
}

/// The columns of one state, with room for its number and the sign of a leak.
fn least_pitch(m: u32) -> i32 {
    m.to_string().len() as i32 + 2
}

/// How many of m states fit side by side in a strip of this width.
pub fn states_in(width: i32, m: u32) -> u32 {
    let room = width - LABELS_WIDTH - LEGEND_WIDTH;
    m.min((room / least_pitch(m)).max(1) as u32)
}

/// The columns on the right. The rows of the parties are free there.
pub fn legend<'c>(strip: &'c mut Canvas) -> Canvas<'c> {
    strip.indented(strip.width() - LEGEND_WIDTH + 2)
}

/// What is visible of a state. States with equal keys form a block, and blocks are sorted by key.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct BlockKey {
    is_leak: bool,
    /// Whether the strip shows R0's perspective, and S has not listed the state for R0.
    is_unlisted: bool,
    bits: [String; 3],
}

pub struct Strip<'a> {
    scene: Scene<'a>,
    /// The most important mark in the proofs that this step is about.
    highlighted_mark: Option<Mark>,
}

impl<'a> Strip<'a> {
    pub fn new(mut scene: Scene<'a>) -> Self {
        // A step's marks appear only after its animation has ended.
        if !scene.is_past(scene.step) {
            scene.step = scene.step.saturating_sub(1);
        }
        let mut strip = Self {
            scene,
            highlighted_mark: None,
        };
        let tallies = scene.traced.state_counts.iter();
        strip.highlighted_mark = tallies
            .filter_map(|tally| strip.mark_of_step(tally.kind))
            .max();
        strip
    }

    /// Draws the states side by side if all fit, and otherwise in blocks.
    pub fn draw(&self, canvas: &mut Canvas) {
        let m = self.scene.traced.event.m();
        if states_in(canvas.width(), m) == m {
            self.draw_states(0, canvas);
        } else {
            self.draw_blocks(canvas);
        }
    }

    /// Draws as many states as fit, from the one with the index `first`.
    pub fn draw_states(&self, first: u32, canvas: &mut Canvas) {
        let event = &self.scene.traced.event;
        let shown = states_in(canvas.width(), event.m());
        let first = first.min(event.m() - shown);
        let mut field = self.draw_margins("state", canvas);
        let pitch = (field.width() / shown as i32).min(MAX_PITCH);
        for (position, index) in (0..).zip(first..first + shown) {
            let mut column = field.part(position * pitch, 0, pitch, HEIGHT.into());
            self.draw_state(index, &mut column);
        }
    }

    /// The index of the first state that this step is about.
    pub fn first_highlighted(&self) -> u32 {
        let tallies = self.scene.traced.state_counts.iter();
        let highlighted = tallies.filter(|tally| self.is_highlighted(tally.kind));
        highlighted.map(|tally| tally.first).min().unwrap_or(0)
    }

    fn draw_state(&self, index: u32, column: &mut Canvas) {
        let kind = StateKind::of(&self.scene.traced.event, self.scene.trace(), index);
        let is_highlighted = match self.scene.highlighted {
            [] => self.is_highlighted(kind),
            numbers => numbers.contains(&(index + 1)),
        };
        let end = column.width();
        let number = match kind.outcome.is_leak() && self.scene.viewpoint == Viewpoint::All {
            true => Text::new(format!("!{}", index + 1), Role::Warn),
            false if is_highlighted => Text::strong(index + 1),
            false => Text::dim(index + 1),
        };
        column.put_right(end, 0, &number.text, number.role);
        for (y, who) in (1..).zip(PARTIES) {
            let bits = format!("{:>2}", self.bits(kind, who));
            if !self.scene.viewpoint.sees(who) {
                column.put(end - 2, y, &bits, Role::Dim);
            } else if is_highlighted {
                column.put_reversed(end - 2, y, &bits, Role::of_party(who));
            } else {
                column.put(end - 2, y, &bits, Role::of_party(who));
            }
        }
        for (y, channel) in (FIRST_LANE..).zip(Channel::ALL) {
            if let Some(mark) = self.mark(kind, channel) {
                sign_of(mark).draw(column, end - 1, y);
            }
        }
    }

    fn draw_blocks(&self, canvas: &mut Canvas) {
        let mut blocks: BTreeMap<BlockKey, Vec<StateCount>> = BTreeMap::new();
        for &tally in &self.scene.traced.state_counts {
            blocks.entry(self.key(tally.kind)).or_default().push(tally);
        }
        let m = self.scene.traced.event.m();
        let mut field = self.draw_margins("states", canvas);
        // Each block has room for its figures, and a share of the rest.
        let wanted_width = (m / 3).to_string().len() as i32 + 7;
        let least_width = wanted_width.min(field.width() / blocks.len() as i32);
        let spare = (field.width() - least_width * blocks.len() as i32).max(0);
        let mut states_before = 0;
        let edge = |blocks: i32, states: u32| {
            blocks * least_width + (f64::from(spare) * f64::from(states) / f64::from(m)) as i32
        };
        for (position, (key, tallies)) in (0..).zip(&blocks) {
            let left = edge(position, states_before);
            states_before += states_of(tallies);
            let width = edge(position + 1, states_before) - left - 1;
            self.draw_block(key, tallies, &mut field.part(left, 0, width, HEIGHT.into()));
        }
    }

    fn draw_block(&self, key: &BlockKey, tallies: &[StateCount], block: &mut Canvas) {
        let states = states_of(tallies);
        let is_highlighted = tallies.iter().any(|tally| self.is_highlighted(tally.kind));
        let heading = match key.is_leak {
            true => Text::new(format!("!{states}"), Role::Warn),
            false => Text::strong(states),
        };
        block.put_centred(0, &heading.text, heading.role);
        for (y, (who, bits)) in (1..).zip(PARTIES.into_iter().zip(&key.bits)) {
            let mut band = block.line(y);
            let is_seen = self.scene.viewpoint.sees(who);
            let role = if is_seen {
                Role::of_party(who)
            } else {
                Role::Border
            };
            if is_highlighted && is_seen {
                band.put_reversed(0, 0, &format!("{bits:^0$}", band.width() as usize), role);
            } else {
                band.fill('─', role);
                band.put_centred(0, &format!(" {bits} "), role);
            }
        }
        for (y, channel) in (FIRST_LANE..).zip(Channel::ALL) {
            self.draw_listed(channel, tallies, &mut block.line(y));
        }
    }

    /// Draws the states of a block that a proof lists: symbols for each mark, and their count.
    fn draw_listed(&self, channel: Channel, tallies: &[StateCount], lane: &mut Canvas) {
        let mut listed: BTreeMap<Mark, u32> = BTreeMap::new();
        for tally in tallies {
            if let Some(mark) = self.mark(tally.kind, channel) {
                *listed.entry(mark).or_default() += tally.states;
            }
        }
        let figures: i32 = listed
            .values()
            .map(|states| states.to_string().len() as i32 + 2)
            .sum();
        let room = f64::from(lane.width() - figures + 1);
        let mut x = 0;
        for (&mark, &states) in listed.iter().rev() {
            let signs = room * f64::from(states) / f64::from(states_of(tallies));
            let sign = sign_of(mark);
            let run = sign.text.repeat((signs as usize).clamp(1, states as usize));
            let text = format!("{run} {states}");
            // Only leaked states have more marks than fit. The most important come first.
            if x + lane.measure(&text) <= lane.width() {
                x = lane.put(x, 0, &text, sign.role) + 1;
            }
        }
    }

    /// Draws the names of the rows and the legend, and returns the room between them.
    fn draw_margins<'c>(&self, heading: &str, canvas: &'c mut Canvas) -> Canvas<'c> {
        canvas.put(0, 0, heading, Role::Dim);
        for (y, who) in (1..).zip(PARTIES) {
            let verb = if self.has_rotated(who) {
                " turns"
            } else {
                " saw"
            };
            canvas.spans(
                0,
                y,
                &[(party(who), Role::of_party(who)), (verb, Role::Dim)],
            );
        }
        for (y, channel) in (FIRST_LANE..).zip(Channel::ALL) {
            let ends = [channel.sender(), channel.receiver()].map(party);
            let is_sent = self.scene.step >= channel.step();
            let role = if is_sent { Role::Text } else { Role::Border };
            canvas.put(0, y, &ends.join(" to "), role);
        }

        let mut legend = legend(canvas);
        if self.scene.traced.has_leaks && self.scene.viewpoint == Viewpoint::All {
            legend.spans(0, 0, &[("!", Role::Warn), (" leaked", Role::Dim)]);
        }
        self.draw_marks_explained(&mut legend);
        let width = canvas.width() - LABELS_WIDTH - LEGEND_WIDTH;
        canvas.part(LABELS_WIDTH, 0, width, HEIGHT.into())
    }

    /// Draws the legend of the marks that can appear up to this step. It has a heading, so that its
    /// entries are not mistaken for row labels.
    fn draw_marks_explained(&self, legend: &mut Canvas) {
        if self.scene.step < step::SEND {
            return;
        }
        let mut meanings = vec![(Mark::Certain, "in proof")];
        if matches!(self.scene.traced.run.trace.faulty, Faulty::S | Faulty::R0) {
            meanings.push((Mark::Guessed, "a guess"));
        }
        if self.scene.step >= step::CHECK {
            meanings.push((Mark::Mismatch, "mismatch"));
        }
        legend.put(0, FIRST_LANE - 1, "marks:", Role::Dim);
        for (y, (mark, meaning)) in (FIRST_LANE..).zip(meanings) {
            let end = sign_of(mark).draw(legend, 0, y);
            legend.put(end + 1, y, meaning, Role::Dim);
        }
    }

    fn has_rotated(&self, who: Faulty) -> bool {
        rotating_party(
            self.scene.trace(),
            self.scene.strategy,
            self.scene.viewpoint,
        ) == Some(who)
    }

    /// What a party measured, or `?` if that is hidden from the current perspective.
    fn bits(&self, kind: StateKind, who: Faulty) -> String {
        let digits = kind.outcome.to_string();
        match who {
            _ if !self.scene.viewpoint.sees(who) => "?".into(),
            Faulty::S => digits[..2].into(),
            Faulty::R0 => digits[2..3].into(),
            _ => digits[3..].into(),
        }
    }

    fn key(&self, kind: StateKind) -> BlockKey {
        let is_leak = kind.outcome.is_leak() && self.scene.viewpoint == Viewpoint::All;
        let bits = PARTIES.map(|who| match self.bits(kind, who) {
            _ if is_leak => "any".into(),
            bits if self.has_rotated(who) => bits,
            bits if bits == "01" || bits == "10" => "01/10".into(),
            bits => bits,
        });
        BlockKey {
            is_leak,
            is_unlisted: self.scene.viewpoint == Viewpoint::R0
                && self.mark(kind, Channel::ToR0).is_none(),
            bits,
        }
    }

    fn mark(&self, kind: StateKind, channel: Channel) -> Option<Mark> {
        let mut step = self.scene.step;
        let trace = self.scene.trace();
        if !channel.is_checked(trace) {
            step = step.min(channel.step());
        }
        let mark = channel.mark(trace, kind.outcome, self.scene.viewpoint, step);
        mark.filter(|_| kind.is_listed_in(channel))
    }

    /// A state's most important mark in the proofs of this step. The last step uses all proofs.
    fn mark_of_step(&self, kind: StateKind) -> Option<Mark> {
        let is_in_step = |channel: &Channel| match self.scene.step {
            LAST_STEP => true,
            step::RELAY => *channel == Channel::CrossCall,
            _ => channel.sender() == Faulty::S,
        };
        let channels = Channel::ALL.into_iter().filter(is_in_step);
        channels
            .filter_map(|channel| self.mark(kind, channel))
            .max()
    }

    /// Whether this step's explanation refers to states of this kind.
    fn is_highlighted(&self, kind: StateKind) -> bool {
        if self.scene.step == step::MEASURE {
            return self.scene.viewpoint.sees(Faulty::S) && kind.outcome.s() == [false; 2];
        }
        self.highlighted_mark.is_some() && self.mark_of_step(kind) == self.highlighted_mark
    }
}

fn states_of(tallies: &[StateCount]) -> u32 {
    tallies.iter().map(|tally| tally.states).sum()
}
