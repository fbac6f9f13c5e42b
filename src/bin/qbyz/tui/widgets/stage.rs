//! The stage: a diagram of the three parties as boxes, with the wires between them.

use qbyz::protocol::Faulty;
use ratatui::style::Modifier;

use super::canvas::Canvas;
use super::table::Text;
use crate::tui::theme::Role;
use crate::words::knowledge::Channel;
use crate::words::party;

/// The height at which each receiver has four lines, and the height with longer wires too.
pub const HEIGHT: u16 = 9;
pub const TALL_HEIGHT: u16 = 12;

const SENDER_HEIGHT: i32 = 3;
const RECEIVER_HEIGHT: i32 = 6;
/// From this width on, a box has room for the word "sender" or "receiver".
pub const WIDE: i32 = 60;

/// The positions of the boxes on a canvas.
pub struct Stage {
    s: Area,
    r0: Area,
    r1: Area,
    is_wide: bool,
}

#[derive(Clone, Copy)]
struct Area {
    x: i32,
    y: i32,
    width: i32,
    height: i32,
}

/// The appearance of a party's box.
#[derive(Default)]
pub struct PartyBox {
    /// The name of the general who has this role. It replaces "sender" or "receiver".
    pub name: Option<String>,
    /// The word that marks the party as the liar.
    pub badge: Option<&'static str>,
    /// Whether the party acts in this step.
    pub is_highlighted: bool,
    /// The party's decision, for the bottom border.
    pub decision: Option<Text>,
}

/// A message on its wire.
pub struct WireMessage {
    /// The content of the message, as one character.
    pub sign: char,
    /// The lines beside the wire.
    pub label: Vec<String>,
    pub is_highlighted: bool,
    /// The fraction of the wire that the message has travelled.
    pub travelled: f64,
}

/// One cell of a wire, with its normal and its highlighted character.
struct WireCell {
    x: i32,
    y: i32,
    looks: [char; 2],
}

/// Draws a party's box along the edge of `frame`.
pub fn draw_box(frame: &mut Canvas, who: Faulty, party_box: &PartyBox, has_room_for_job: bool) {
    let role = Role::of_party(who);
    if party_box.is_highlighted {
        frame.heavy_border(role);
    } else {
        frame.border(role);
    }

    let mut edges = frame.padded(1);
    let bold = edges.palette.style(role).add_modifier(Modifier::BOLD);
    let mut x = edges.put_styled(0, 0, &format!(" {} ", party(who)), bold);
    if let Some(name) = &party_box.name {
        x = edges.put(x, 0, &format!("is {name} "), role);
    } else if has_room_for_job {
        let job = if who == Faulty::S {
            "sender "
        } else {
            "receiver "
        };
        x = edges.put(x, 0, job, role);
    }
    if let Some(badge) = party_box.badge {
        edges.put_reversed(x, 0, &format!(" {badge} "), Role::Bad);
    }
    if let Some(decision) = &party_box.decision {
        let text = format!(" {} ", decision.text);
        edges.put(0, edges.height() - 1, &text, decision.role);
    }
}

impl Stage {
    pub fn new(canvas: &Canvas) -> Self {
        let width = canvas.width();
        let receiver_height = (canvas.height() - SENDER_HEIGHT).min(RECEIVER_HEIGHT);
        let gap = (width / 6).clamp(9, 24);
        // R1's box is wider, because R1 has more checks to show.
        let r0_width = (width - gap) * 47 / 100;
        let s_width = (width / 3).clamp(14, 24);
        let receiver = |x: i32, width: i32| Area {
            x,
            y: canvas.height() - receiver_height,
            width,
            height: receiver_height,
        };
        Self {
            s: Area {
                x: (width - s_width) / 2,
                y: 0,
                width: s_width,
                height: SENDER_HEIGHT,
            },
            r0: receiver(0, r0_width),
            r1: receiver(r0_width + gap, width - r0_width - gap),
            is_wide: width >= WIDE,
        }
    }

    /// The room inside a party's box.
    pub fn inside<'c>(&self, canvas: &'c mut Canvas, who: Faulty) -> Canvas<'c> {
        let area = self.area(who);
        canvas.part(area.x + 2, area.y + 1, area.width - 4, area.height - 2)
    }

    /// The free line left of S.
    pub fn top_left<'c>(&self, canvas: &'c mut Canvas) -> Canvas<'c> {
        canvas.part(1, 0, self.s.x - 1, 1)
    }

    /// The free line right of S.
    pub fn top_right<'c>(&self, canvas: &'c mut Canvas) -> Canvas<'c> {
        let start = self.s.x + self.s.width + 1;
        canvas.part(start, 0, canvas.width() - start - 1, 1)
    }

    pub fn draw_party(&self, canvas: &mut Canvas, who: Faulty, party_box: &PartyBox) {
        let area = self.area(who);
        let mut frame = canvas.part(area.x, area.y, area.width, area.height);
        draw_box(&mut frame, who, party_box, self.is_wide);
    }

    /// Draws a wire, and the message on it if there is one. Draw the boxes first.
    pub fn draw_wire(&self, canvas: &mut Canvas, channel: Channel, message: Option<&WireMessage>) {
        let path = self.path(channel);
        let Some(message) = message else {
            for cell in &path {
                canvas.glyph(cell.x, cell.y, cell.looks[0], Role::Border);
            }
            return;
        };

        let role = Role::of_party(channel.sender());
        let reached = (message.travelled * path.len() as f64) as usize;
        for (index, cell) in path.iter().enumerate() {
            if index < reached {
                canvas.glyph(
                    cell.x,
                    cell.y,
                    cell.looks[usize::from(message.is_highlighted)],
                    role,
                );
            } else {
                canvas.glyph(cell.x, cell.y, cell.looks[0], Role::Border);
            }
        }
        if let Some(cell) = path.get(reached) {
            canvas.put_reversed(cell.x - 1, cell.y, &format!("[{}]", message.sign), role);
        }
        self.draw_label(canvas, channel, message);
    }

    fn draw_label(&self, canvas: &mut Canvas, channel: Channel, message: &WireMessage) {
        let role = if message.is_highlighted {
            Role::Strong
        } else {
            Role::Text
        };
        let (left, right) = match channel {
            Channel::ToR0 => (self.drop_column(channel) + 1, self.s.x),
            Channel::ToR1 => (self.s.x + self.s.width, self.drop_column(channel)),
            Channel::CrossCall => (self.r0.x + self.r0.width, self.r1.x),
        };
        let (top, lines) = match channel {
            Channel::CrossCall => (
                self.relay_row() - message.label.len() as i32,
                message.label.clone(),
            ),
            _ => (SENDER_HEIGHT - 1, vec![message.label.join(" ")]),
        };
        for (y, line) in (top..).zip(&lines) {
            canvas
                .part(left, y, right - left, 1)
                .put_centred(0, line, role);
        }
    }

    fn area(&self, who: Faulty) -> Area {
        match who {
            Faulty::R0 => self.r0,
            Faulty::R1 => self.r1,
            Faulty::S | Faulty::None => self.s,
        }
    }

    /// The column in which a wire from S comes down to its receiver.
    fn drop_column(&self, channel: Channel) -> i32 {
        const LONGEST_RUN: i32 = 28;
        let left = (self.s.x - LONGEST_RUN).max(self.s.x.min(3) - 1);
        match channel {
            Channel::ToR0 => left,
            _ => self.s.x + self.s.width - 1 + (self.s.x - left),
        }
    }

    fn relay_row(&self) -> i32 {
        self.r0.y + self.r0.height / 2
    }

    /// The cells of a wire, from its sender to its receiver.
    fn path(&self, channel: Channel) -> Vec<WireCell> {
        let cell = |x: i32, y: i32, looks: [char; 2]| WireCell { x, y, looks };
        let across = |x: i32, y: i32| cell(x, y, ['─', '━']);
        if channel == Channel::CrossCall {
            let y = self.relay_row();
            let end = self.r1.x - 1;
            let mut path: Vec<_> = (self.r0.x + self.r0.width..end)
                .map(|x| across(x, y))
                .collect();
            path.push(cell(end, y, ['▶'; 2]));
            return path;
        }

        let x = self.drop_column(channel);
        let (run, corner): (Vec<i32>, _) = match channel {
            Channel::ToR0 => ((x + 1..self.s.x).rev().collect(), ['╭', '┏']),
            _ => ((self.s.x + self.s.width..x).collect(), ['╮', '┓']),
        };
        let end = self.r0.y - 1;
        let mut path: Vec<_> = run.into_iter().map(|x| across(x, 1)).collect();
        path.push(cell(x, 1, corner));
        path.extend((2..end).map(|y| cell(x, y, ['│', '┃'])));
        path.push(cell(x, end, ['▼'; 2]));
        path
    }
}
