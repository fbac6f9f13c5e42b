//! The strategies side by side on one Event, and the landscape around the paper's.

use qbyz::adversary::{Grade, Reason, Strategy};
use qbyz::protocol::Faulty;

use super::compute::{Entry, Lab, Landscape};
use crate::fault::{Result, bail};
use crate::report::{Value, record};
use crate::session::{Scenario, Source};
use crate::tui::draw::Target;
use crate::tui::keys::Action;
use crate::tui::panes::plane_step;
use crate::tui::state::State;
use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;
use crate::words::story::{Eyes, LAST_STEP};
use crate::words::{self, decision, party};

fn outcome(entry: &Entry) -> (&'static str, Role) {
    match (entry.run.trace.failure, entry.run.outside_domain) {
        (true, _) => ("FAILURE", Role::Bad),
        (false, true) => ("undefined", Role::Warn),
        (false, false) => ("holds", Role::Good),
    }
}

pub fn draw_strategies(lab: &Lab, eyes: Eyes, canvas: &mut Canvas) {
    let Scenario {
        faulty,
        strategy,
        data_bit,
        ..
    } = &lab.scenario;
    for (x, name) in [
        (2, "strategy"),
        (15, "rows by class"),
        (38, "odds of failure"),
        (56, "R0"),
        (62, "R1"),
        (68, "broadcast"),
    ] {
        canvas.put(x, 0, name, Role::Dim);
    }
    for (index, entry) in lab.entries.iter().enumerate() {
        let (y, chosen) = (index as i32 + 1, entry.strategy == *strategy);
        canvas.glyph(0, y, if chosen { '▸' } else { ' ' }, Role::Focus);
        let name = if entry.strategy.party().is_some() {
            "yours".into()
        } else {
            entry.strategy.to_string()
        };
        canvas.put(2, y, &name, if chosen { Role::Focus } else { Role::Strong });
        canvas.part(15, y, 22, 1).put(0, 0, &entry.sent, Role::Text);
        canvas.put(
            38,
            y,
            &entry.odds.map_or("-".into(), words::odds),
            Role::Text,
        );
        if eyes == Eyes::All {
            canvas.put(56, y, decision(entry.run.trace.y0), Role::Text);
            canvas.put(62, y, decision(entry.run.trace.y1), Role::Text);
            canvas.put(68, y, outcome(entry).0, outcome(entry).1);
        } else {
            canvas.put(
                56,
                y,
                &format!("hidden from {}", party(eyes.party())),
                Role::Dim,
            );
        }
        canvas
            .part(0, y, canvas.width(), 1)
            .hit(Target::Item(index));
    }
    let mut below = canvas.part(
        1,
        lab.entries.len() as i32 + 2,
        canvas.width() - 2,
        canvas.height(),
    );
    let y = below
        .wrap(0, words::strategy(*faulty, strategy), Role::Strong)
        .max(2);
    let classes: Vec<&str> = qbyz::adversary::Class::of_party(*faulty)
        .iter()
        .take(3)
        .map(|class| class.name(*data_bit))
        .collect();
    let note = match faulty {
        Faulty::None => "No party is faulty, so every line is the same run. Press a to choose a liar.".into(),
        Faulty::R1 => "A faulty R1 is harmless: R0 decides before R1 does anything, and hears nothing from it. Whatever R1 does, R0's column stays the same.".into(),
        _ => format!(
            "Rows are counted as {}{}. The odds are given what {} sees, before the hidden bits are known; the last three columns are what happened on this Event.",
            classes.join(", "),
            if *faulty == Faulty::S { ", for R0 / for R1" } else { "" },
            party(*faulty)
        ),
    };
    let y = below.wrap(y + 1, &note, Role::Dim);
    if lab.entries.iter().any(|entry| entry.run.outside_domain) {
        below.wrap(
            y,
            "The paper's strategy is undefined on this Event, which it counts as failure.",
            Role::Warn,
        );
    }
}

pub fn export_strategies(lab: &Lab) -> Value {
    Value::list(lab.entries.iter().map(|entry| {
        record! {
            "strategy": super::strategy_name(&entry.strategy),
            "rows_by_class": entry.sent.as_str(),
            "odds": entry.odds.map(|odds| odds.probability),
            "odds_exact": entry.odds.map(|odds| odds.estimated_from.is_none()),
            "y0": entry.run.trace.y0.map(u32::from),
            "y1": entry.run.trace.y1.map(u32::from),
            "failure": entry.run.counts_as_failure(),
        }
    }))
}

fn look(grade: Grade) -> (char, &'static str, Role) {
    match grade {
        Grade::Optimal => ('★', "optimal", Role::Good),
        Grade::Suboptimal => ('●', "suboptimal", Role::Warn),
        Grade::Dysfunctional => ('×', "dysfunctional", Role::Bad),
    }
}

fn why(reason: Reason, landscape: &Landscape) -> String {
    let (t, q) = (landscape.thresholds.t(), landscape.thresholds.q());
    match reason {
        Reason::AbortsAnyway => "The honest check set is too short, so R1 aborts whatever R0 sends.".into(),
        Reason::TooShort => {
            format!("A check set has fewer than T = {t} rows, so it fails the Length Condition.")
        }
        Reason::TooFewGuesses => {
            format!("Only guessed rows can mismatch at R1, and it takes Q = {q} to discredit R0.")
        }
        Reason::NeedlessGuesses => "It guesses more rows than it must, and each guess can go wrong.".into(),
        Reason::CertainMismatch => "It sends rows that are sure to mismatch.".into(),
        _ => {
            "It is long enough, and takes no more risk than it must. More certain rows change nothing.".into()
        }
    }
}

/// The place of the cursor among the cells.
fn cursor(state: &State, faulty: Faulty) -> usize {
    let ((x, y), (left, bottom)) = (state.session.views.trace.offset, Landscape::corner(faulty));
    let within =
        |offset: i32, corner: i32| offset.saturating_sub(corner).clamp(0, Landscape::SIDE - 1);
    (within(y, bottom) * Landscape::SIDE + within(x, left)) as usize
}

pub fn choose_cell(state: &mut State, index: usize) {
    state.session.views.trace.offset = Landscape::offsets(state.scenario().faulty)
        .nth(index)
        .unwrap_or_default();
}

pub fn act_on_landscape(state: &mut State, action: Action) -> Result<bool> {
    let (scenario, index) = (
        state.scenario().clone(),
        cursor(state, state.scenario().faulty),
    );
    if let Some((dx, dy)) = plane_step(action) {
        choose_cell(state, index);
        let offset = &mut state.session.views.trace.offset;
        *offset = (offset.0 + dx, offset.1 + dy);
    } else if action == Action::Accept {
        let plain = Scenario {
            source: Source::Ideal,
            strategy: Strategy::Paper,
            ..scenario.clone()
        };
        let Some(list) = plain.setup()?.count_list(&*super::play::event(state)?) else {
            return Ok(false);
        };
        let Some((counts, _)) =
            Landscape::new(list, scenario.faulty, scenario.thresholds()?).cells[index]
        else {
            bail!("This Event does not have the rows for that strategy.");
        };
        state.set(|scenario| scenario.strategy = Strategy::Counts(counts))?;
        super::show_run(state, LAST_STEP);
    } else {
        return Ok(false);
    }
    Ok(true)
}

pub fn draw_landscape(state: &State, lab: &Lab, canvas: &mut Canvas) {
    const LEFT: i32 = 7;
    const SIDE: i32 = Landscape::SIDE;
    let Some(landscape) = &lab.landscape else {
        return;
    };
    let (sender, chosen, bit) = (
        landscape.faulty == Faulty::S,
        cursor(state, landscape.faulty),
        lab.scenario.data_bit,
    );
    let classes = qbyz::adversary::Class::of_party(landscape.faulty);
    let (across, up) = match sender {
        true => ("rows in σ0".into(), "guessed rows in σ0".into()),
        false => (
            format!("safe {} rows", classes[1].name(bit)),
            format!("guessed {} rows", classes[2].name(bit)),
        ),
    };
    let (across, up): (String, String) = (across, up);
    canvas.put(1, 0, &format!("↑ {up}"), Role::Dim);
    canvas.put_right(LEFT + 3 * SIDE, SIDE + 2, &format!("{across} →"), Role::Dim);
    for (index, ((dx, dy), cell)) in Landscape::offsets(landscape.faulty)
        .zip(&landscape.cells)
        .enumerate()
    {
        let (x, y) = (LEFT + 3 * (index as i32 % SIDE), SIDE - index as i32 / SIDE);
        let (count_x, count_y) = (landscape.centre.0 + dx, landscape.centre.1 + dy);
        if x == LEFT && count_y >= 0 {
            canvas.put_right(LEFT - 1, y, &count_y.to_string(), Role::Dim);
        }
        if y == SIDE && count_x >= 0 && dx % if landscape.centre.0 < 99_990 { 2 } else { 4 } == 0 {
            let label = count_x.to_string();
            canvas.put(x + 1 - label.len() as i32 / 2, SIDE + 1, &label, Role::Dim);
        }
        let (glyph, _, role) = cell.map_or(('·', "", Role::Border), |(_, assessment)| {
            look(assessment.grade)
        });
        canvas.glyph(x + 1, y, glyph, role);
        if index == chosen || (dx, dy) == (0, 0) {
            let (ends, role) = if index == chosen {
                (['[', ']'], Role::Focus)
            } else {
                (['(', ')'], Role::Text)
            };
            canvas.glyph(x, y, ends[0], role);
            canvas.glyph(x + 2, y, ends[1], role);
        }
        canvas.part(x, y, 3, 1).hit(Target::Item(index));
    }

    let mut side = canvas.rest(LEFT + 3 * SIDE + 4, 1);
    for (y, (glyph, name, role)) in
        (0..).zip([Grade::Optimal, Grade::Suboptimal, Grade::Dysfunctional].map(look))
    {
        side.glyph(1, y, glyph, role);
        side.put(4, y, name, Role::Text);
    }
    side.put(0, 3, " ·  not on this Event", Role::Dim);
    side.put(0, 4, "( ) the paper's strategy", Role::Dim);
    let [l1, l2, l3] = landscape.list.list();
    side.wrap(
        6,
        &format!(
            "Rows that {} sees: {l1} of {}, {l2} of {} and {l3} of {}.",
            party(landscape.faulty),
            classes[0].name(bit),
            classes[1].name(bit),
            classes[2].name(bit)
        ),
        Role::Text,
    );
    side.wrap(
        9,
        "The map is for ideal states and the paper's protocol, whatever the noise source.",
        Role::Dim,
    );

    let mut below = canvas.part(1, SIDE + 4, canvas.width() - 2, canvas.height());
    let Some((counts, assessment)) = landscape.cells[chosen] else {
        below.wrap(
            0,
            "This Event does not have the rows for the strategy under the cursor.",
            Role::Dim,
        );
        return;
    };
    let (_, grade, role) = look(assessment.grade);
    let odds = format!(
        ": odds {}, exact on ideal states",
        words::chance(assessment.odds)
    );
    below.spans(
        0,
        0,
        &[
            (&format!("{} is ", Strategy::Counts(counts)), Role::Strong),
            (grade, role),
            (&odds, Role::Strong),
        ],
    );
    below.wrap(1, &why(assessment.reason, landscape), Role::Text);
}

pub fn export_landscape(lab: &Lab) -> Value {
    let cells = lab.landscape.iter().flat_map(|landscape| {
        landscape
            .cells
            .iter()
            .flatten()
            .map(move |cell| (landscape, cell))
    });
    Value::list(cells.map(|(landscape, (counts, assessment))| {
        record! { "counts": Strategy::Counts(*counts).to_string(), "grade": look(assessment.grade).1, "exact_odds": assessment.odds, "reason": why(assessment.reason, landscape) }
    }))
}
