//! The lower tail of a sum of two binomials, as one trial after another goes from the likelier
//! to the rarer.
//!
//! Of n trials let x have the chance r, and the others r′ > r. Moving one more adds
//! (r′ − r) · cₓ to the chance of at most k hits, where cₓ is that of exactly k hits among the
//! other n − 1 = N trials. Comparing coefficients in the derivative of their generating function
//! gives
//!
//! ```text
//! (N − x) r′(1 − r′) · cₓ₊₁  =  hₓ · cₓ  +  x r(1 − r) · cₓ₋₁
//! hₓ = (r′ − r)(N − k) − x r′(1 − r) + (N − x) r(1 − r′)
//! ```
//!
//! hₓ falls with x. The rule is run upwards while hₓ is positive and downwards for the rest, so
//! that no digits cancel.

use std::ops::RangeInclusive;

use super::distribution::binomial;
use crate::math::probability::Probability;

/// P(Bin(x, `rare`) + Bin(`trials` − x, `likely`) ≤ `k`), as a function of x.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Exchange {
    pub trials: i64,
    pub rare: f64,
    pub likely: f64,
    pub k: i64,
}

/// The three coefficients of the rule at one x.
struct Rule {
    of_next: f64,
    of_this: f64,
    of_previous: f64,
}

impl Exchange {
    pub fn tail(self, x: i64) -> Probability {
        binomial(x, self.rare).sum_at_most(binomial(self.trials - x, self.likely), self.k)
    }

    /// [`Self::tail`] for each x of a `range` within `0..=trials`.
    pub fn tails(self, range: RangeInclusive<i64>) -> Vec<Probability> {
        let has_rule = 0.0 < self.rare
            && self.rare < self.likely
            && self.likely < 1.0
            && (0..self.trials).contains(&self.k);
        if !has_rule || range.is_empty() {
            return range.map(|x| self.tail(x)).collect();
        }
        let (low, high) = range.into_inner();
        let gap = Probability::new(self.likely - self.rare);
        let mut tail = self.tail(low);
        let mut tails = vec![tail];
        for ln_edge in self.ln_edges(low, high - 1) {
            tail = tail + gap * Probability::from_ln(ln_edge);
            tails.push(tail);
        }
        tails
    }

    /// ln cₓ for x from `low` to `high`.
    fn ln_edges(self, low: i64, high: i64) -> Vec<f64> {
        let turn = (low..=high).find(|&x| self.rule(x).of_this < 0.0);
        let turn = turn.unwrap_or(high + 1);
        let mut edges = self.follow(low..turn, |x, ratio| {
            let rule = self.rule(x);
            (rule.of_this + rule.of_previous / ratio) / rule.of_next
        });
        let from_above = self.follow((turn..=high).rev(), |x, ratio| {
            let rule = self.rule(x);
            (rule.of_next / ratio - rule.of_this) / rule.of_previous
        });
        edges.extend(from_above.into_iter().rev());
        edges
    }

    /// ln cₓ for neighbouring `places`. The first two are summed in full. `next_ratio` takes an x
    /// and the ratio of cₓ to the value before it, and gives that of the value after it to cₓ.
    fn follow(
        self,
        mut places: impl Iterator<Item = i64>,
        next_ratio: impl Fn(i64, f64) -> f64,
    ) -> Vec<f64> {
        let seeds: Vec<i64> = places.by_ref().take(2).collect();
        let mut edges: Vec<f64> = seeds.iter().map(|&x| self.ln_edge(x)).collect();
        let [ln_before, mut ln_here] = edges[..] else {
            return edges;
        };
        let mut here = seeds[1];
        let mut ratio = (ln_here - ln_before).exp();
        for next in places {
            ratio = next_ratio(here, ratio);
            ln_here += ratio.ln();
            edges.push(ln_here);
            here = next;
        }
        edges
    }

    fn ln_edge(self, x: i64) -> f64 {
        let others = binomial(self.trials - 1 - x, self.likely);
        binomial(x, self.rare).sum_exactly(others, self.k).ln()
    }

    fn rule(self, x: i64) -> Rule {
        let Self { rare, likely, .. } = self;
        let n = (self.trials - 1) as f64;
        let x = x as f64;
        Rule {
            of_next: (n - x) * likely * (1.0 - likely),
            of_this: (likely - rare) * (n - self.k as f64) - x * likely * (1.0 - rare)
                + (n - x) * rare * (1.0 - likely),
            of_previous: x * rare * (1.0 - rare),
        }
    }
}
