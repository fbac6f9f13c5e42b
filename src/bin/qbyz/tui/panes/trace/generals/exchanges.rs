//! The calls or the plain messages of a round, in a list.

use qbyz::broadcast::{MAX_PARTIES, PlayedCall, SentMessage};
use qbyz::protocol::{Decision, Faulty};

use super::scene::Scene;
use crate::tui::cursor::first_visible;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, ClickTarget, Column, Table, Text};
use crate::words::generals::{bit, general, play_in_a_word};

/// The click index of the first row of this list. Lower indices belong to the generals.
pub const FIRST_ITEM: usize = MAX_PARTIES;

const CALLS: Table = Table::new(&[
    Column::left("", 1),
    Column::right("call", 4),
    Column::gap(1),
    Column::left("S", 4),
    Column::left("R0", 4),
    Column::left("R1", 5),
    Column::left("sent", 5),
    Column::left("kept", 5),
    Column::rest(""),
]);

const MESSAGES: Table = Table::new(&[
    Column::left("", 2),
    Column::left("from", 6),
    Column::left("to", 6),
    Column::rest("plain message"),
]);

/// The number of rows that the whole list needs.
pub fn height(scene: Scene) -> u16 {
    match scene.exchanges() {
        0 => 0,
        exchanges => 1 + exchanges as u16,
    }
}

pub fn draw(scene: Scene, canvas: &mut Canvas) {
    let total = scene.exchanges();
    if total == 0 {
        return;
    }
    let room = (canvas.height() - 1).max(0) as usize;
    let chosen = scene.chosen();
    let table = if scene.calls().is_empty() {
        &MESSAGES
    } else {
        &CALLS
    };
    table.header_with(canvas, 0, |column| match column.title {
        "S" => Text::new("S", Role::of_party(Faulty::S)),
        "R0" => Text::new("R0", Role::of_party(Faulty::R0)),
        "R1" => Text::new("R1", Role::of_party(Faulty::R1)),
        title => Text::dim(title),
    });
    if total > room {
        let counter = format!("{}/{total}", chosen + 1);
        canvas.put_right(canvas.width(), 0, &counter, Role::Dim);
    }

    let visible = (first_visible(chosen, total, room)..total).take(room);
    for (y, index) in (1..).zip(visible) {
        let mut cells = vec![Text::pointer(index == chosen, Role::Focus)];
        match scene.calls().get(index) {
            Some(call) => cells.extend(cells_of_call(scene, call)),
            None => cells.extend(cells_of_message(scene, &scene.messages()[index])),
        }
        table.row(canvas, y, &cells);
        canvas
            .line(y)
            .clickable(ClickTarget::Item(FIRST_ITEM + index));
    }
}

fn cells_of_call(scene: Scene, played: &PlayedCall) -> Vec<Text> {
    let transcript = scene.transcript;
    let [r0, r1] = played.call.receivers;
    let is_over = scene.round().is_some_and(|round| round.ends_stage);
    // A liar's output is irrelevant, so `hides_liars` leaves it blank.
    let pair = |[first, second]: [Decision; 2], hides_liars: bool| {
        let shown = |receiver: usize, held: Decision| {
            if hides_liars && transcript.liars.contains(receiver) {
                ' '
            } else {
                bit(held)
            }
        };
        Text::plain(format!("{} {}", shown(r0, first), shown(r1, second)))
    };
    let note = match (transcript.has_singlets, played.has_failed(transcript.liars)) {
        (true, true) if is_over => Text::new("✗ fails", Role::Bad),
        (true, _) => Text::dim(play_in_a_word(played, transcript.liars)),
        (false, true) => Text::new("✗ split", Role::Bad),
        (false, false) => Text::BLANK,
    };
    vec![
        Text::dim(played.index + 1),
        name(scene, played.call.sender),
        name(scene, r0),
        name(scene, r1),
        pair(played.play.sent(), false),
        if is_over {
            pair(played.outputs, true)
        } else {
            Text::BLANK
        },
        note,
    ]
}

fn cells_of_message(scene: Scene, sent: &SentMessage) -> Vec<Text> {
    vec![
        name(scene, sent.route.sender),
        name(scene, sent.route.receiver),
        Text::plain(bit(sent.bit)),
    ]
}

fn name(scene: Scene, number: usize) -> Text {
    let lies = scene.transcript.liars.contains(number);
    Text::new(general(number), if lies { Role::Bad } else { Role::Text })
}
