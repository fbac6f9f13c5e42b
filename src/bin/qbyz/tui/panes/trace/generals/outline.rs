//! The stages of the broadcast in a table: where something broke, and what each general then held.

use qbyz::broadcast::SENDER;

use super::scene::Scene;
use crate::tui::cursor::first_visible;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, Column, Table, Text};
use crate::words::generals::{Round, bit, general, stage_name};

/// The minimum height at which the table is drawn.
const MIN_HEIGHT: u16 = 5;
const GENERAL_WIDTH: i32 = 8;

const TABLE: Table = Table::new(&[
    Column::left("", 2),
    Column::left("round", 7),
    Column::left("stage", 19),
    Column::right("calls", 5),
    Column::right("", 2),
    Column::gap(2),
]);

/// The number of rows that the table uses out of `offered`.
pub fn height(scene: Scene, offered: u16) -> u16 {
    let whole = 1 + scene.transcript.stages.len() as u16;
    if offered < MIN_HEIGHT.min(whole) {
        return 0;
    }
    whole.min(offered)
}

pub fn draw(scene: Scene, canvas: &mut Canvas) {
    let numbered = (1..).zip(Round::all(scene.transcript));
    let ends: Vec<(usize, Round)> = numbered.filter(|(_, round)| round.ends_stage).collect();
    let room = (canvas.height() - 1).max(0) as usize;
    let ended = ends
        .iter()
        .filter(|(step, _)| *step <= scene.step())
        .count();
    let current = scene.round().map(|round| round.place);
    let first = first_visible(current.unwrap_or(ended), ends.len(), room);
    let generals = columns_of_generals(scene, canvas);

    TABLE.header(canvas, 0);
    for &(number, x) in &generals {
        canvas.put(x, 0, &general(number), Role::Dim);
    }
    for (y, &(step, round)) in (1..).zip(&ends[first..]) {
        let has_ended = round.place < ended;
        let is_violated = has_ended && round.why().is_some_and(|why| why.is_violated());
        let is_current = current == Some(round.place);
        let played = round.played();
        let cells = [
            Text::pointer(is_current, Role::Focus),
            Text::dim(match played.stage.has_calls() {
                true => format!("{}, {step}", step - 1),
                false => step.to_string(),
            }),
            Text::new(
                stage_name(&played.stage),
                if is_current { Role::Focus } else { Role::Text },
            ),
            match played.calls.len() {
                0 => Text::BLANK,
                calls => Text::plain(calls),
            },
            Text::new(if is_violated { "✗" } else { "" }, Role::Bad),
        ];
        TABLE.row(canvas, y, &cells);
        for &(number, x) in generals.iter().filter(|_| has_ended) {
            holding(round, number).draw(canvas, x, y);
        }
    }
}

/// Each honest receiver with its column, if there is room for them all.
fn columns_of_generals(scene: Scene, canvas: &Canvas) -> Vec<(usize, i32)> {
    let receivers = scene
        .transcript
        .honest
        .iter()
        .filter(|&number| number != SENDER);
    let places = (i32::from(TABLE.width())..).step_by(GENERAL_WIDTH as usize);
    let mut columns: Vec<(usize, i32)> = receivers.zip(places).collect();
    if columns
        .last()
        .is_some_and(|&(_, x)| x + GENERAL_WIDTH > canvas.width())
    {
        columns.clear();
    }
    columns
}

fn holding(round: Round, number: usize) -> Text {
    let held = bit(round.bit_of(number));
    match round.is_sure(number) {
        _ if !round.played().stage.group.contains(number) => Text::BLANK,
        Some(true) => Text::strong(format!("{held} sure")),
        _ => Text::plain(held),
    }
}
