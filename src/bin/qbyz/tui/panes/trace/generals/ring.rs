//! The generals in a ring, each with its bit, and the chosen call or message between them.

use qbyz::broadcast::{Parties, SENDER, Task};
use qbyz::protocol::{Decision, Faulty};

use super::scene::{Moment, Scene};
use crate::tui::theme::Role;
use crate::tui::widgets::ring::{Link, Node, Ring};
use crate::tui::widgets::{Canvas, ClickTarget, Text};
use crate::words::generals::{Round, bit, general};
use crate::words::party;

/// The ring's maximum width per row of its height, which keeps it round.
const COLUMNS_FOR_A_ROW: i32 = 3;
const MIN_WIDTH: i32 = 50;

/// Draws the ring in the middle of the canvas, and returns its legend.
pub fn draw(scene: Scene, marked: Option<usize>, canvas: &mut Canvas) -> String {
    let width = (COLUMNS_FOR_A_ROW * canvas.height()).max(MIN_WIDTH);
    let canvas = &mut canvas.padded(((canvas.width() - width) / 2).max(0));
    let n = scene.setup.schedule.n();
    let ring = Ring::new(canvas, n);
    let nodes: Vec<Node> = (0..n).map(|number| node(scene, number, marked)).collect();
    ring.draw_links(canvas, &links(scene));
    for (number, node) in nodes.iter().enumerate() {
        ring.draw_node(canvas, number, node, ClickTarget::Item(number));
    }

    let mut legend = String::from("· is no bit.");
    if nodes.iter().any(|node| ring.has_room_for(&node.footnote)) {
        legend += " Under each general: the bits it counts.";
    }
    if nodes.iter().any(|node| node.is_bold) {
        legend += &format!(" {}: the committee.", ring.bold_legend());
    }
    legend
}

/// The height at which each general has a box and the links between them are visible.
pub fn full_height(scene: Scene) -> u16 {
    const ROOM_FOR_LINKS: u16 = 14;
    ROOM_FOR_LINKS.max(Ring::height_with_boxes(scene.setup.schedule.n()) as u16)
}

/// The members of the committee that acts in this round.
fn committee(scene: Scene) -> Parties {
    match scene.round().map(|round| round.played().stage) {
        Some(stage) if stage.depth > 0 || stage.task == Task::Tell => stage.senders,
        _ => Parties::NONE,
    }
}

fn links(scene: Scene) -> Vec<Link> {
    let link = |from: usize, to: usize, role: Role, said: Decision| Link {
        from,
        to,
        role,
        label: Some(bit(said)),
    };
    if let Some(sent) = scene.messages().get(scene.chosen()) {
        let route = sent.route;
        return vec![link(route.sender, route.receiver, Role::Focus, sent.bit)];
    }
    let (Some(played), Some(round)) = (scene.chosen_call(), scene.round()) else {
        return Vec::new();
    };
    let [r0, r1] = played.call.receivers;
    let [to_r0, to_r1] = played.play.sent();
    let of_s = Role::of_party(Faulty::S);
    let mut links = vec![
        link(played.call.sender, r0, of_s, to_r0),
        link(played.call.sender, r1, of_s, to_r1),
    ];
    if round.ends_stage && scene.transcript.has_singlets {
        links.push(Link {
            label: None,
            ..link(r0, r1, Role::of_party(Faulty::R0), None)
        });
    }
    links
}

fn node(scene: Scene, number: usize, marked: Option<usize>) -> Node {
    let lies = scene.transcript.liars.contains(number);
    let mut node = Node {
        name: general(number),
        tag: "",
        role: Role::Text,
        status: if lies {
            Text::new(" LIAR ", Role::Bad)
        } else {
            status(scene, number)
        },
        is_badge: lies,
        footnote: ballots(scene, number),
        is_bold: committee(scene).contains(number),
        is_marked: marked == Some(number),
    };
    if let Some(who) = role_in_call(scene, number) {
        node.tag = party(who);
        node.role = Role::of_party(who);
    }
    node
}

fn role_in_call(scene: Scene, number: usize) -> Option<Faulty> {
    let call = scene.chosen_call()?.call;
    let [r0, r1] = call.receivers;
    let roles = [(call.sender, Faulty::S), (r0, Faulty::R0), (r1, Faulty::R1)];
    let (_, who) = roles.into_iter().find(|&(general, _)| general == number)?;
    Some(who)
}

/// What an honest general holds.
fn status(scene: Scene, number: usize) -> Text {
    let transcript = scene.transcript;
    match scene.moment() {
        _ if number == SENDER => Text::strong(format!("orders {}", u8::from(transcript.order))),
        Moment::Start => Text::dim("waits"),
        Moment::Round(round) => status_in(round, number),
        Moment::Outcome => {
            let role = if transcript.is_failure() {
                Role::Bad
            } else {
                Role::Strong
            };
            Text::new(
                format!("decides {}", bit(transcript.decision(number))),
                role,
            )
        }
    }
}

fn status_in(round: Round, number: usize) -> Text {
    let Some(held) = round.bit_of(number) else {
        let has_heard = round.place > 0 || round.ends_stage;
        return Text::dim(if has_heard { "no bit" } else { "waits" });
    };
    let held = u8::from(held);
    match round.is_sure(number) {
        Some(true) => Text::strong(format!("{held}, sure")),
        Some(false) => Text::new(format!("{held}, unsure"), Role::Warn),
        None => Text::plain(format!("holds {held}")),
    }
}

/// The bits that an honest general counts in this round.
fn ballots(scene: Scene, number: usize) -> String {
    let counts = |round: &Round| {
        let is_counting = !matches!(round.played().stage.task, Task::Order | Task::Swap);
        round.ends_stage && is_counting && scene.transcript.honest.contains(number)
    };
    let Some(round) = scene.round().filter(counts) else {
        return String::new();
    };
    let ballots = round.played().ballots(number).into_iter();
    ballots.map(|(_, ballot)| bit(ballot)).collect()
}
