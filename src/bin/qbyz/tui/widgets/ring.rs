//! Boxes in a ring, with straight links between them.

use super::canvas::Canvas;
use super::dots::{self, Dots, Pen};
use super::frame::ClickTarget;
use super::table::Text;
use crate::report::figure::Point;
use crate::tui::theme::Role;

const SEAT_WIDTH: i32 = 11;
/// If boxes do not fit, each node is one line of this width, with a name and a status.
const LINE_WIDTH: i32 = 14;
const HEAVY_SIGN: &str = "■";
const BOX_HEIGHT: i32 = 3;

/// The positions of the nodes on a canvas. They go clockwise, starting at the top.
pub struct Ring {
    /// The top left corner of each node.
    corners: Vec<Corner>,
    seat_width: i32,
    seat_height: i32,
}

#[derive(Clone, Copy)]
struct Corner {
    x: i32,
    y: i32,
}

/// The appearance of one member of the ring.
pub struct Seat {
    pub name: String,
    /// A few letters after the name.
    pub tag: &'static str,
    /// The role of the name and the border.
    pub role: Role,
    pub status: Text,
    /// Whether the status is drawn in reverse video.
    pub is_badge: bool,
    /// Text for the bottom border, which is shown only if it fits.
    pub footnote: String,
    pub is_heavy: bool,
    pub is_marked: bool,
}

/// A line between two nodes.
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub role: Role,
    /// The symbol of the message that is sent along the link.
    pub label: Option<char>,
}

impl Ring {
    pub fn new(canvas: &Canvas, seats: usize) -> Self {
        let last_level = seats as i32 / 2;
        let has_boxes = canvas.height() >= Self::height_with_boxes(seats);
        let (seat_width, seat_height) = if has_boxes {
            (SEAT_WIDTH, BOX_HEIGHT)
        } else {
            (LINE_WIDTH, 1)
        };
        // One column on each side is for the mark.
        let reach = (canvas.width() - seat_width) / 2 - 1;
        let corner = |seat: usize| {
            let is_on_the_right = 2 * seat <= seats;
            let level = if is_on_the_right { seat } else { seats - seat };
            // The rows of nodes are evenly spaced, and each is as wide as the circle there.
            let down = 2.0 * level as f64 / seats as f64;
            let width = (1.0 - (2.0 * down - 1.0).powi(2)).sqrt();
            let mut across = (width * f64::from(reach)).round() as i32;
            if across > 0 {
                // Two nodes in the same row must not touch.
                across = across.max(seat_width / 2 + 1);
            }
            Corner {
                x: 1 + reach + if is_on_the_right { across } else { -across },
                y: level as i32 * (canvas.height() - seat_height) / last_level.max(1),
            }
        };
        Self {
            corners: (0..seats).map(corner).collect(),
            seat_width,
            seat_height,
        }
    }

    /// The minimum height at which this number of nodes is drawn as boxes.
    pub fn height_with_boxes(seats: usize) -> i32 {
        BOX_HEIGHT * (seats as i32 / 2 + 1)
    }

    /// How the legend refers to a bold node.
    pub fn sign_of_heavy(&self) -> &'static str {
        if self.seat_height == BOX_HEIGHT {
            "Bold"
        } else {
            HEAVY_SIGN
        }
    }

    /// Whether this footnote fits in the border of a node.
    pub fn has_room_for(&self, footnote: &str) -> bool {
        let length = footnote.chars().count() as i32;
        self.seat_height == BOX_HEIGHT && (1..=self.seat_width - 2).contains(&length)
    }

    /// Draws the links, or a faint ring if there are none. Call this before drawing the nodes.
    pub fn draw_links(&self, canvas: &mut Canvas, links: &[Link]) {
        let mut dots = Dots::new(canvas.width(), canvas.height());
        let mut join = |from: usize, to: usize, role: Role| {
            dots.line(
                self.centre(from),
                self.centre(to),
                Pen { role, letter: '.' },
            );
        };
        for link in links {
            join(link.from, link.to, link.role);
        }
        if links.is_empty() {
            let seats = self.corners.len();
            for seat in 0..seats {
                join(seat, (seat + 1) % seats, Role::Border);
            }
        }
        dots.draw(canvas);

        for link in links {
            let Some(label) = link.label else { continue };
            let [from, to] = [link.from, link.to].map(|seat| self.centre(seat));
            let x = from.x.midpoint(to.x) as i32 / dots::ACROSS;
            let y = from.y.midpoint(to.y) as i32 / dots::DOWN;
            canvas.put_reversed(x, y, &label.to_string(), link.role);
        }
    }

    pub fn draw_seat(&self, canvas: &mut Canvas, index: usize, seat: &Seat, target: ClickTarget) {
        let Corner { x, y } = self.corners[index];
        if seat.is_marked {
            canvas.glyph(x - 1, y + self.seat_height / 2, '▸', Role::Focus);
        }
        let mut frame = canvas.part(x, y, self.seat_width, self.seat_height);
        frame.clear();
        frame.hit(target);
        if self.seat_height < BOX_HEIGHT {
            let sign = if seat.is_heavy { HEAVY_SIGN } else { " " };
            frame.spans(0, 0, &[(sign, seat.role), (&seat.name, seat.role)]);
            draw_status(&mut frame, 5, 0, seat);
            return;
        }

        if seat.is_heavy {
            frame.heavy_border(seat.role);
        } else {
            frame.border(seat.role);
        }
        let mut inside = frame.padded(1);
        let title = format!("{} {}", seat.name, seat.tag);
        inside.put(0, 0, &format!(" {} ", title.trim_end()), seat.role);
        let x = (inside.width() - inside.measure(&seat.status.text)) / 2;
        draw_status(&mut inside, x, 1, seat);
        if self.has_room_for(&seat.footnote) {
            let padded = format!(" {} ", seat.footnote);
            let footnote = if self.has_room_for(&padded) {
                &padded
            } else {
                &seat.footnote
            };
            inside.put_centred(2, footnote, Role::Strong);
        }
    }

    /// The centre of a node, in dots.
    fn centre(&self, index: usize) -> Point {
        let Corner { x, y } = self.corners[index];
        let middle = |start: i32, size: i32, dots: i32| f64::from((2 * start + size) * dots) / 2.0;
        Point {
            x: middle(x, self.seat_width, dots::ACROSS),
            y: middle(y, self.seat_height, dots::DOWN),
        }
    }
}

fn draw_status(canvas: &mut Canvas, x: i32, y: i32, seat: &Seat) {
    if seat.is_badge {
        canvas.put_reversed(x, y, &seat.status.text, seat.status.role);
    } else {
        seat.status.draw(canvas, x, y);
    }
}
