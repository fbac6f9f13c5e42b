//! A round on the screen: while the user chooses, and once the move is sent.

use qbyz::Probability;
use qbyz::adversary::{Move, Odds};
use qbyz::protocol::Faulty;

use super::editor::{self, MoveEditor};
use super::outcome;
use super::score::Score;
use crate::queries::trace::{TraceQuery, TracedRun};
use crate::scenario::Scenario;
use crate::tui::jobs::Answered;

use crate::tui::panes::trace::common::NEW_EVENT;
use crate::tui::panes::trace::layout::{self, Zoom};
use crate::tui::panes::trace::playhead::Playhead;
use crate::tui::panes::trace::scene::Scene;
use crate::tui::panes::trace::strip::{self, Strip};
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, RowBudget, prose, stage};
use crate::words::knowledge::{LAST_STEP, Viewpoint, step};
use crate::words::{self, count};

const AIM_HEIGHT: u16 = 3;
/// A stage whose receivers have one line each.
const LOW_STAGE: u16 = 6;

pub struct Round<'a> {
    pub scenario: &'a Scenario,
    /// The run with the optimal move. Only its Event may be shown before the move is sent.
    pub best: &'a TracedRun,
    pub score: &'a Score,
}

/// A move that has not been sent yet.
pub struct UnsentMove<'a> {
    pub played: &'a Move,
    /// The run with this move, or with the previous move while the new run is computed.
    pub own: Option<&'a Answered<TraceQuery>>,
    pub odds: Option<Odds>,
    pub cursor: usize,
    pub is_scored: bool,
}

impl Round<'_> {
    pub fn draw_editor(&self, unsent: &UnsentMove, canvas: &mut Canvas) {
        let Self { scenario, best, .. } = *self;
        let list_height = editor::height(scenario);
        let mut spare = RowBudget::of(canvas, list_height + 1 + strip::HEIGHT);
        let aim_height = spare.take_up_to(AIM_HEIGHT);
        let score_height = spare.take(1, 0);
        let stage_height = match spare.take(LOW_STAGE, 0) {
            0 => 0,
            low => low + spare.take(stage::HEIGHT - low, 0),
        };
        let [stage, aim, list, odds, strip, score] = canvas.spread([
            stage_height,
            aim_height,
            list_height,
            1,
            strip::HEIGHT,
            score_height,
        ]);

        if let Some(own) = unsent.own {
            let (viewpoint, before, sent_at) = match scenario.faulty {
                Faulty::S => (Viewpoint::S, step::SEND, step::SEND),
                _ => (Viewpoint::R0, step::CHECK, step::RELAY),
            };
            let scene = Scene {
                viewpoint,
                step: sent_at,
                ..scene_of(&own.answer, &own.query.scenario)
            };
            Strip::new(scene).draw(&mut canvas.at(strip).padded(1));
            // A low stage has no room for a message between the receivers.
            let step = if stage_height < stage::HEIGHT {
                before
            } else {
                sent_at
            };
            Scene { step, ..scene }.draw(&mut canvas.at(stage));
        }

        let mut canvas = canvas.padded(1);
        draw_aim(scenario, best, &mut canvas.at(aim));
        if let Some(held) = best.count_list {
            let editor = MoveEditor {
                scenario,
                event: &best.event,
                held,
                played: unsent.played,
                t: best.run.trace.thresholds.t(),
                cursor: unsent.cursor,
            };
            editor.draw(&mut canvas.at(list));
        }
        let figure = unsent.odds.map_or("…".into(), words::odds);
        let mut line = canvas.at(odds);
        let end = line.figures(0, 0, &[("Your odds with this move:", figure)]);
        line.put(end, 0, &what_is_possible(scenario, best), Role::Dim);
        if unsent.is_scored {
            self.score.draw(&mut canvas.at(score));
        } else {
            let text = format!("you may know the answer. {NEW_EVENT} deals a round that counts.");
            prose::draw_with_lead(&mut canvas.at(score), 0, ("Practice:", Role::Warn), &text);
        }
    }

    pub fn draw_reveal(&self, own: &TracedRun, reveal: Playhead, canvas: &mut Canvas) {
        let Self { scenario, best, .. } = *self;
        let scene = Scene {
            step: reveal.step,
            progress: reveal.progress(),
            ..scene_of(own, scenario)
        };
        let mut words = layout::draw(scene, Zoom::Fixed, layout::WORDS_HEIGHT, canvas);
        if !scene.is_past(LAST_STEP) {
            return;
        }
        let last = words.height() - 1;
        let y = outcome::draw(
            scenario,
            own,
            best,
            &mut words.part(0, 0, words.width(), last),
        );
        self.score.draw(&mut words.line(y.min(last)));
    }
}

fn scene_of<'a>(traced: &'a TracedRun, scenario: &'a Scenario) -> Scene<'a> {
    Scene {
        badge: "YOU",
        ..Scene::ended(traced, &scenario.strategy)
    }
}

/// The best possible odds, or why the move does not matter. The liar can know both.
fn what_is_possible(scenario: &Scenario, best: &TracedRun) -> String {
    let [at_r0, _] = best.run.trace.checks;
    if scenario.faulty == Faulty::R0 && !at_r0.long_enough {
        return "S fell short of T: R1 aborts anyway".into();
    }
    match best.odds {
        None => String::new(),
        Some(odds) if !scenario.model().has_exact_values() => {
            format!("our best: {}", words::bare_odds(odds))
        }
        Some(odds) if odds.probability == Probability::ZERO => "no move can win this deal".into(),
        Some(odds) => format!("the best move: {}", words::bare_odds(odds)),
    }
}

/// What the liar has to do to win.
fn draw_aim(scenario: &Scenario, best: &TracedRun, canvas: &mut Canvas) {
    let at = best.run.trace.thresholds;
    let length = count(at.t(), "state");
    let bit = u8::from(scenario.data_bit);
    let aim = if scenario.faulty == Faulty::S {
        let allowed = match at.e() {
            0 => "no mismatch".into(),
            e => format!("at most E = {}", count(e, "mismatch")),
        };
        format!(
            "As S, make R0 and R1 decide different bits. Each wants a proof of T = {length} with \
             {allowed}. Then R0 passes its proof on, and R1 gives way unless it finds Q = {} in \
             it.",
            count(at.q(), "mismatch")
        )
    } else {
        format!(
            "As R0, make R1 believe that S said {}, though it said {bit}. R1 gives way to a proof \
             of T = {length} if it finds fewer than Q = {} in it.",
            1 - bit,
            count(at.q(), "mismatch")
        )
    };
    prose::draw_with_lead(canvas, 0, ("You are the liar.", Role::Strong), &aim);
}
