//! The pictures of the tour that do not show a run of the protocol.

use qbyz::Distribution;
use qbyz::protocol::Faulty;

use super::script::Drawing;
use crate::tui::theme::Role;
use crate::tui::widgets::static_stage::StaticStage;
use crate::tui::widgets::{Canvas, Column, Table, Text, prose, stage};

pub fn draw(drawing: Drawing, canvas: &mut Canvas) {
    match drawing {
        Drawing::Call => draw_call(canvas),
        Drawing::Singlet => draw_singlet(canvas),
    }
}

fn draw_call(canvas: &mut Canvas) {
    let [stage, goal] = canvas.spread([stage::HEIGHT, 5]);
    let static_stage = StaticStage {
        liar: Faulty::None,
        inside: [
            "orders 0: wait",
            "\nhears 0 from S",
            "\nhears 0 from S\nand 0 from R0",
        ]
        .map(String::from),
        decisions: [None, Some("decides 0".into()), Some("decides 0".into())],
        messages: Some(['0'; 3]),
    };
    static_stage.draw(&mut canvas.at(stage));

    let mut goal = canvas.at(goal);
    let mut goal = goal.padded(1);
    let heading = "The goal of a call, known as weak broadcast, if one of the three lies:";
    goal.put(0, 0, heading, Role::Strong);
    let rules = [
        "If S is honest, every honest receiver decides the bit of S.",
        "If S lies, R0 and R1 never decide different bits. Either may abort instead: give up, \
         and decide no bit.",
    ];
    let mut y = 1;
    for rule in rules {
        goal.put(1, y, "✓", Role::Good);
        y = prose::draw(&mut goal.indented(3), y, rule);
    }
}

fn draw_singlet(canvas: &mut Canvas) {
    const TABLE: Table = Table::new(&[
        Column::right("S saw", 9),
        Column::right("R0 saw", 8),
        Column::right("R1 saw", 8),
        Column::right("chance", 9),
        Column::gap(3),
        Column::rest("what S knows"),
    ]);
    const LINES: [[&str; 4]; 4] = [
        ["00", "1", "1", "both receivers saw 1"],
        ["11", "0", "0", "both receivers saw 0"],
        ["01 or 10", "1", "0", "the receivers differ,"],
        ["01 or 10", "0", "1", "but not which way round"],
    ];
    let [stage, table] = canvas.spread([stage::HEIGHT - 1, 5]);
    let static_stage = StaticStage {
        liar: Faulty::None,
        inside: ["● ●  two qubits", "\n●  one qubit", "\n●  one qubit"].map(String::from),
        decisions: Default::default(),
        messages: None,
    };
    static_stage.draw(&mut canvas.at(stage));

    let mut table = canvas.at(table);
    let mut table = table.padded(((table.width() - 62) / 2).max(0));
    TABLE.header(&mut table, 0);
    for (y, [s, r0, r1, known]) in (1..).zip(LINES) {
        let chance_of = |s: &str| {
            let outcome: Option<qbyz::Outcome> = format!("{s}{r0}{r1}").parse().ok();
            outcome.map_or(0.0, |outcome| {
                Distribution::IDEAL.probabilities()[outcome.index()]
            })
        };
        let chance: f64 = s.split(" or ").map(chance_of).sum();
        let cells = [
            Text::new(s, Role::of_party(Faulty::S)),
            Text::new(r0, Role::of_party(Faulty::R0)),
            Text::new(r1, Role::of_party(Faulty::R1)),
            Text::plain(format!("1 in {:.0}", 1.0 / chance)),
            Text::plain(known),
        ];
        TABLE.row(&mut table, y, &cells);
    }
}
