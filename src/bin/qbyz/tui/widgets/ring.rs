//! Boxes in a ring, with straight links between them.

use super::canvas::Canvas;
use super::dots::{self, Dots, Pen};
use super::frame::ClickTarget;
use super::table::Text;
use crate::report::figure::Point;
use crate::tui::theme::Role;

const NODE_WIDTH: i32 = 11;
/// If boxes do not fit, each node is one line of this width, with a name and a status.
const LINE_WIDTH: i32 = 14;
const BOLD_SIGN: &str = "■";
const BOX_HEIGHT: i32 = 3;

/// The positions of the nodes on a canvas. They go clockwise, starting at the top.
pub struct Ring {
    /// The top left corner of each node.
    corners: Vec<Corner>,
    node_width: i32,
    node_height: i32,
}

#[derive(Clone, Copy)]
struct Corner {
    x: i32,
    y: i32,
}

/// The appearance of one member of the ring.
pub struct Node {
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
    pub is_bold: bool,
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
    pub fn new(canvas: &Canvas, nodes: usize) -> Self {
        let last_level = nodes as i32 / 2;
        let has_boxes = canvas.height() >= Self::height_with_boxes(nodes);
        let (node_width, node_height) = if has_boxes {
            (NODE_WIDTH, BOX_HEIGHT)
        } else {
            (LINE_WIDTH, 1)
        };
        // One column on each side is for the mark.
        let reach = (canvas.width() - node_width) / 2 - 1;
        let corner = |node: usize| {
            let is_on_the_right = 2 * node <= nodes;
            let level = if is_on_the_right { node } else { nodes - node };
            // The rows of nodes are evenly spaced, and each is as wide as the circle there.
            let down = 2.0 * level as f64 / nodes as f64;
            let width = (1.0 - (2.0 * down - 1.0).powi(2)).sqrt();
            let mut across = (width * f64::from(reach)).round() as i32;
            if across > 0 {
                // Two nodes in the same row must not touch.
                across = across.max(node_width / 2 + 1);
            }
            Corner {
                x: 1 + reach + if is_on_the_right { across } else { -across },
                y: level as i32 * (canvas.height() - node_height) / last_level.max(1),
            }
        };
        Self {
            corners: (0..nodes).map(corner).collect(),
            node_width,
            node_height,
        }
    }

    /// The minimum height at which this number of nodes is drawn as boxes.
    pub fn height_with_boxes(nodes: usize) -> i32 {
        BOX_HEIGHT * (nodes as i32 / 2 + 1)
    }

    /// How the legend refers to a bold node.
    pub fn bold_legend(&self) -> &'static str {
        if self.node_height == BOX_HEIGHT {
            "Bold"
        } else {
            BOLD_SIGN
        }
    }

    /// Whether this footnote fits in the border of a node.
    pub fn has_room_for(&self, footnote: &str) -> bool {
        let length = footnote.chars().count() as i32;
        self.node_height == BOX_HEIGHT && (1..=self.node_width - 2).contains(&length)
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
            let nodes = self.corners.len();
            for node in 0..nodes {
                join(node, (node + 1) % nodes, Role::Border);
            }
        }
        dots.draw(canvas);

        for link in links {
            let Some(label) = link.label else { continue };
            let [from, to] = [link.from, link.to].map(|node| self.centre(node));
            let x = from.x.midpoint(to.x) as i32 / dots::ACROSS;
            let y = from.y.midpoint(to.y) as i32 / dots::DOWN;
            canvas.put_reversed(x, y, &label.to_string(), link.role);
        }
    }

    pub fn draw_node(&self, canvas: &mut Canvas, index: usize, node: &Node, target: ClickTarget) {
        let Corner { x, y } = self.corners[index];
        if node.is_marked {
            canvas.glyph(x - 1, y + self.node_height / 2, '▸', Role::Focus);
        }
        let mut frame = canvas.part(x, y, self.node_width, self.node_height);
        frame.clear();
        frame.clickable(target);
        if self.node_height < BOX_HEIGHT {
            let sign = if node.is_bold { BOLD_SIGN } else { " " };
            frame.spans(0, 0, &[(sign, node.role), (&node.name, node.role)]);
            draw_status(&mut frame, 5, 0, node);
            return;
        }

        if node.is_bold {
            frame.heavy_border(node.role);
        } else {
            frame.border(node.role);
        }
        let mut inside = frame.padded(1);
        let title = format!("{} {}", node.name, node.tag);
        inside.put(0, 0, &format!(" {} ", title.trim_end()), node.role);
        let x = (inside.width() - inside.measure(&node.status.text)) / 2;
        draw_status(&mut inside, x, 1, node);
        if self.has_room_for(&node.footnote) {
            let padded = format!(" {} ", node.footnote);
            let footnote = if self.has_room_for(&padded) {
                &padded
            } else {
                &node.footnote
            };
            inside.put_centred(2, footnote, Role::Strong);
        }
    }

    /// The centre of a node, in dots.
    fn centre(&self, index: usize) -> Point {
        let Corner { x, y } = self.corners[index];
        let middle = |start: i32, size: i32, dots: i32| f64::from((2 * start + size) * dots) / 2.0;
        Point {
            x: middle(x, self.node_width, dots::ACROSS),
            y: middle(y, self.node_height, dots::DOWN),
        }
    }
}

fn draw_status(canvas: &mut Canvas, x: i32, y: i32, node: &Node) {
    if node.is_badge {
        canvas.put_reversed(x, y, &node.status.text, node.status.role);
    } else {
        node.status.draw(canvas, x, y);
    }
}
