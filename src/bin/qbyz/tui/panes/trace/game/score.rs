//! The user's wins, compared with the expected wins of the best move.

use qbyz::adversary::Odds;

use crate::tui::theme::Role;
use crate::tui::widgets::Canvas;

/// The number of recent rounds that are shown individually.
const MAX_ROUNDS_SHOWN: usize = 8;

#[derive(Default)]
pub struct Score {
    rounds: Vec<Round>,
}

struct Round {
    is_won: bool,
    /// The odds of the best move on that round's states.
    best: Odds,
}

impl Score {
    pub fn add(&mut self, is_won: bool, best: Odds) {
        self.rounds.push(Round { is_won, best });
    }

    /// Draws `✓✗✗ won 1 of 3; the best move would average 1.25 wins`. The average sums the odds.
    pub fn draw(&self, line: &mut Canvas) {
        if self.rounds.is_empty() {
            line.put(0, 0, "No round has been scored yet.", Role::Dim);
            return;
        }
        let mut x = 0;
        for round in &self.rounds[self.rounds.len().saturating_sub(MAX_ROUNDS_SHOWN)..] {
            x = match round.is_won {
                true => line.put(x, 0, "✓", Role::Good),
                false => line.put(x, 0, "✗", Role::Bad),
            };
        }
        let won = self.rounds.iter().filter(|round| round.is_won).count();
        let expected: f64 = self
            .rounds
            .iter()
            .map(|round| round.best.probability.value())
            .sum();
        let is_estimate = self
            .rounds
            .iter()
            .any(|round| round.best.estimated_from.is_some());
        let about = if is_estimate { "≈ " } else { "" };
        let own = format!(" won {won} of {}", self.rounds.len());
        let best = format!("; the best move would average {about}{expected:.2} wins");
        line.spans(x, 0, &[(&own, Role::Strong), (&best, Role::Text)]);
    }
}
