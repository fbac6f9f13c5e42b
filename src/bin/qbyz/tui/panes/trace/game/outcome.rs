//! The end of a round, in words: who won, what was hidden, and what the best move was.

use crate::queries::trace::TracedRun;
use crate::scenario::Scenario;
use crate::tui::theme::Role;
use crate::tui::widgets::{Canvas, prose};
use crate::words::knowledge::Channel;
use crate::words::proofs::Proof;
use crate::words::verdict::{Ending, Verdict};
use crate::words::{self, party};

/// Draws the text, and returns the row after it.
pub fn draw(scenario: &Scenario, own: &TracedRun, best: &TracedRun, canvas: &mut Canvas) -> i32 {
    let verdict = Verdict::of(&own.run.trace);
    let lead = match verdict.ending {
        Ending::LiarWins => ("YOU WON:", Role::Good),
        Ending::LiarCaught => ("YOU WERE CAUGHT:", Role::Bad),
        _ => ("YOU FOOLED NO ONE:", Role::Bad),
    };
    let mut sentences = vec![verdict.reason, guesses(own), odds(scenario, own, best)];
    sentences.retain(|sentence| !sentence.is_empty());
    prose::draw_with_lead(canvas, 0, lead, &sentences.join(" "))
}

/// How the guesses in the proof that matters most turned out.
fn guesses(own: &TracedRun) -> String {
    let trace = &own.run.trace;
    let Some(channel) = Channel::sent_by(trace.faulty).next() else {
        return String::new();
    };
    let mut guessed = 0;
    let mut wrong = 0;
    for tally in &own.state_counts {
        if tally.kind.is_listed_in(channel) && channel.is_guess(trace, tally.kind.outcome) {
            guessed += tally.states;
            if channel.mismatches(trace, tally.kind.outcome) {
                wrong += tally.states;
            }
        }
    }
    let receiver = party(channel.receiver());
    match (guessed, wrong) {
        (0, _) => String::new(),
        (1, 0) => format!("Your guess matched at {receiver}."),
        (1, _) => format!("Your guess mismatched at {receiver}."),
        _ => format!(
            "Of your {guessed} guesses, {} matched at {receiver}.",
            guessed - wrong
        ),
    }
}

fn odds(scenario: &Scenario, own: &TracedRun, best: &TracedRun) -> String {
    let (Some(own_odds), Some(best_odds)) = (own.odds, best.odds) else {
        return String::new();
    };
    let yours = format!("Your odds were {}", words::odds(own_odds));
    let is_optimum = scenario.model().has_exact_values();
    // Equal odds may be summed in another order.
    if is_optimum && own_odds.probability.log10() >= best_odds.probability.log10() - 1e-9 {
        return format!("{yours}, and no move has better.");
    }
    let name = if is_optimum { "Best" } else { "Our best" };
    let proofs = Proof::of_liar(&best.event, &best.run.trace);
    let proofs: Vec<String> = proofs.iter().map(Proof::describe).collect();
    format!(
        "{yours}. {name}: {}, with {}.",
        words::bare_odds(best_odds),
        proofs.join(", ")
    )
}
