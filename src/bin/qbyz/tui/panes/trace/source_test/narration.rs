//! The text for each step of the source test. Each fits in four lines of a small screen.

use qbyz::assessment::Obstacle;
use qbyz::protocol::Faulty;
use qbyz::source_test::Rig;

use super::scene::Scene;
use crate::queries::source_test::AttackedDesign;
use crate::scenario::Source;
use crate::tui::keys::{Action, global};
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, prose};
use crate::words::source_test::{self, Step};
use crate::words::{self, party};

/// The rows that the text of any step needs at this width.
pub fn height(width: i32) -> u16 {
    const WIDE: i32 = 116;
    if width >= WIDE { 3 } else { 4 }
}

/// Describes the design that the rigged source attacks.
pub fn headline(attacked: &AttackedDesign) -> String {
    let scheme = attacked.design.scheme;
    let states = source_test::states(scheme.testing());
    let target = words::share(attacked.request.specification.target.value());
    let design = format!("{states}: {}", source_test::thresholds(scheme));
    let subject = match (&attacked.obstacle, &attacked.request.source) {
        (Some(Obstacle::AxesUnknown), _) => "Your file lacks X and Y. Ideal".into(),
        (Some(Obstacle::ImpossibleCounts), _) => "No state fits your file. Ideal".into(),
        (Some(_), _) => "Your source is too noisy. Ideal".into(),
        (None, Source::Ideal) => format!("For {target}, an ideal source"),
        (None, _) if attacked.request.specification.margin.is_some() => {
            format!("For {target} with margin, yours")
        }
        (None, Source::Counts(_)) => format!("For {target} and no margin, yours"),
        (None, Source::White { .. } | Source::Circuit(_)) => format!("For {target}, your source"),
    };
    format!("{subject} needs {design}")
}

pub fn draw(scene: Scene, canvas: &mut Canvas) {
    let liar = party(scene.liar());
    let rig = source_test::describe_rig(scene.setup.rig, scene.liar(), scene.run.rigged_rows);
    match scene.step {
        Step::Deal => {
            let y = prose::draw(canvas, 0, &rig);
            let offer = format!(
                "{} goes on, and {} tries another source.",
                Action::STEP,
                global::NEXT_STRATEGY
            );
            prose::draw(canvas, y, &offer);
        }
        Step::Beacon => {
            let others = match scene.scheme().testing().broadcasts() {
                1 => "",
                _ => ", and the rest for the next ones",
            };
            let text = format!(
                "Only now does a public random beacon give each state an axis to be measured \
                 along, and a use: {} are for the test, {} for the broadcast{others}. A singlet \
                 gives the same outcomes along any axis. {liar} could not know which states would \
                 be tested, or how.",
                scene.run.tally.rows(),
                scene.run.data_rows,
            );
            prose::draw(canvas, 0, &text);
        }
        Step::Test => {
            let result = match scene.run.is_caught {
                true => "One is over its limit, so both honest parties reject.",
                false => "All are within their limits, so both honest parties accept.",
            };
            let text = format!(
                "All tell their bits of the test states. In a singlet, the receivers differ one \
                 time in three, as do the bits of S, and S never equals a receiver in both. \
                 {liar} lies about its own bits, but cannot about the others'. {result}"
            );
            prose::draw(canvas, 0, &text);
        }
        Step::Broadcast => {
            let (lead, role, rest) = verdict(scene);
            let y = prose::draw_with_lead(canvas, 0, (lead, role), &rest);
            prose::draw(canvas, y, &rig);
        }
    }
}

/// How the run ends, in one line.
fn verdict(scene: Scene) -> (&'static str, Role, String) {
    let run = scene.run;
    if run.is_caught && scene.setup.rig == Rig::Honest {
        return (
            "A FALSE ALARM.",
            Role::Warn,
            "Good states are rejected, by bad luck.".into(),
        );
    }
    if run.is_caught {
        let rest = match run.fails {
            true => "The broadcast fails, but no one relies on it.",
            false => "No one relies on the broadcast.",
        };
        return ("THE LIAR IS CAUGHT.", Role::Good, rest.into());
    }
    if run.fails {
        return (
            "THE LIAR WINS.",
            Role::Bad,
            "The states pass the test, and the broadcast fails.".into(),
        );
    }
    let [at_r0, at_r1] = run.checks;
    let rest = match scene.liar() {
        Faulty::S if at_r0.decision.is_none() => "It passes, but R0 sees through its proof.",
        Faulty::S if at_r1.decision.is_none() => "It passes, but R1 sees through its proof.",
        Faulty::S => "It passes, but the receivers agree.",
        _ => "It passes, but R1 sees through the forgery.",
    };
    ("THE LIAR GAINS NOTHING.", Role::Good, rest.into())
}
