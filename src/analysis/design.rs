//! The fewest states, with T, E and Q, at which the tolerant check meets a target on a noisy source.
//!
//! Approximations only choose where to look. Every design returned is held to the proven bounds.

use rayon::prelude::*;
use statrs::distribution::{ContinuousCDF, Normal};

use super::noisy::Noisy;
use super::{Bound, Goal, Target};
use crate::math::first_where;
use crate::protocol::{Faulty, Parameters, Thresholds};
use crate::{Control, Distribution, Error, Probability, Result};

/// Thresholds that meet a target, and the proof that they do.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Design {
    /// m, T, E and Q.
    pub thresholds: Thresholds,
    /// The upper bounds with no faulty party, a faulty S and a faulty R0.
    pub upper: [Probability; 3],
}

/// The design with the least m that the search finds, up to `max_m`. A smaller one may exist.
///
/// If there is none, the [`Error::Unreachable`] says which configuration prevents it.
pub fn design(
    source: &Distribution,
    target: Target,
    max_m: u32,
    control: &Control,
) -> Result<Design> {
    Parameters::default().at(max_m)?;
    let goal = Goal::new(target, Bound::Upper, source);
    control.begin(60);
    let search = Search {
        goal: &goal,
        control,
    };
    let mut best = search.roughly(256.min(max_m), max_m, 400)?;
    // The teeth of the curves hide smaller designs just below the edge that bisection finds.
    loop {
        let step = (best.m / 1000).max(1);
        let below = (1..17)
            .into_par_iter()
            .filter_map(|i| best.m.checked_sub(i * step).filter(|&m| m > 0));
        let found: Vec<Attempt> = below.map(|m| search.at(m)).collect::<Result<_>>()?;
        match found
            .into_iter()
            .flatten()
            .min_by_key(|thresholds| thresholds.m)
        {
            Some(smaller) => best = smaller,
            None => break,
        }
    }
    Ok(Design {
        thresholds: best,
        upper: Faulty::ANALYSED.map(|faulty| goal.failure(best, faulty)),
    })
}

/// The configuration that rules an m out, with the thresholds that the others force on it.
#[derive(Debug, Clone, Copy)]
struct Obstacle(Faulty, Thresholds);

type Attempt = std::result::Result<Thresholds, Obstacle>;

pub(super) struct Search<'a> {
    pub goal: &'a Goal,
    pub control: &'a Control,
}

impl Search<'_> {
    /// Brackets the least m from `start`, and bisects to one part in `precision`.
    pub fn roughly(&self, start: u32, max_m: u32, precision: u32) -> Result<Thresholds> {
        let (mut low, mut high) = (0, start);
        let mut best = loop {
            match self.at(high)? {
                Ok(found) => break found,
                Err(obstacle) if high == max_m => return Err(obstacle.explain()),
                Err(_) => (low, high) = (high, (2 * high).min(max_m)),
            }
        };
        while best.m - low > (best.m / precision).max(1) {
            let middle = low.midpoint(best.m);
            match self.at(middle)? {
                Ok(found) => best = found,
                Err(_) => low = middle,
            }
        }
        Ok(best)
    }

    /// Thresholds that meet the goal with m states.
    fn at(&self, m: u32) -> Result<Attempt> {
        self.control.advance(1)?;
        let goal = self.goal;
        let mut candidates = self.candidates(m);
        candidates.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut obstacle = Obstacle(
            Faulty::None,
            Thresholds {
                m,
                t: 1,
                q: 1,
                e: m,
            },
        );
        // Rounding matters more when m is small, and the bounds cost less there.
        for (rank, (guess, _)) in candidates
            .into_iter()
            .take((8000 / m).clamp(3, 16) as usize)
            .enumerate()
        {
            self.control.check()?;
            let found = match self.greatest_q(guess) {
                None => Obstacle(Faulty::R0, guess),
                Some(thresholds) if goal.is_met_by(thresholds, Faulty::S) => {
                    return Ok(Ok(thresholds));
                }
                Some(thresholds) => Obstacle(Faulty::S, thresholds),
            };
            if rank == 0 {
                obstacle = found;
            }
            // With Q no greater than E, S can nearly always pass one check and fail the other.
            if found.1.q <= found.1.e / 2 {
                break;
            }
        }
        Ok(Err(obstacle))
    }

    /// Pairs of T and E that let an honest run through, each with a guess at the greatest Q that
    /// holds R0 off, and a score for how well that Q would hold S off.
    fn candidates(&self, m: u32) -> Vec<(Thresholds, f64)> {
        let goal = self.goal;
        let at = |t: i64, e: i64| Thresholds {
            m,
            t: t as u32,
            q: 1,
            e: e as u32,
        };
        let honest_fails = |t: i64, e: i64| goal.failure(at(t, e), Faulty::None) >= goal.target;
        let least_e = first_where(0, m.into(), |e| !honest_fails(1, e));
        let e_step = ((least_e as f64).sqrt() / 12.0).ceil().max(1.0) as usize;
        let t_step = (f64::from(m).sqrt() / 25.0).ceil() as usize;
        let mut candidates = Vec::new();
        for e in (least_e..).step_by(e_step).take(8) {
            let most_t = first_where(1, i64::from(Thresholds::max_t(m)) + 1, |t| {
                honest_fails(t, e)
            }) - 1;
            for thresholds in (1..=most_t)
                .rev()
                .step_by(t_step)
                .take(12)
                .map(|t| at(t, e))
            {
                let q = goal
                    .bits
                    .iter()
                    .map(|bit| self.guess_q(bit, thresholds))
                    .fold(f64::INFINITY, f64::min);
                let q = q.min(Thresholds::max_q(thresholds.t).into());
                let chernoff = goal.worse(|bit| bit.s_chernoff(thresholds, q.max(1.0)));
                // Where Chernoff's bound is 1, the gap between Q and E still tells better from worse.
                let score = -chernoff.ln() + 1e-3 * (q - e as f64);
                candidates.push((
                    Thresholds {
                        q: q.max(1.0) as u32,
                        ..thresholds
                    },
                    score,
                ));
            }
        }
        candidates
    }

    /// The Q at which R0's bound reaches the target, if its mismatches were normally distributed.
    fn guess_q(&self, bit: &Noisy, thresholds: Thresholds) -> f64 {
        let (m, t) = (f64::from(thresholds.m), f64::from(thresholds.t));
        let (mass, first, later) = bit.forging_groups(thresholds);
        let used = (mass * m).min(t);
        let mean = used * first + (t - used) * later;
        let from_supply = if used < t {
            used * (1.0 - mass) * (later - first).powi(2)
        } else {
            0.0
        };
        let variance =
            used * first * (1.0 - first) + (t - used) * later * (1.0 - later) + from_supply;
        let room = self.goal.target.value() - bit.r1_aborts(thresholds).1.value();
        mean + 0.5 + variance.sqrt() * Normal::standard().inverse_cdf(room.clamp(1e-305, 0.999))
    }

    /// The same thresholds with the greatest Q at which R0's proven bound meets the target.
    fn greatest_q(&self, guess: Thresholds) -> Option<Thresholds> {
        let with = |q: i64| Thresholds {
            q: q as u32,
            ..guess
        };
        let misses = |q: i64| !self.goal.is_met_by(with(q), Faulty::R0);
        let (start, end) = (
            i64::from(guess.q),
            i64::from(Thresholds::max_q(guess.t)) + 1,
        );
        // Gallop away from the guess, which is seldom off by more than one.
        let downwards = misses(start);
        let (mut near, mut step) = (start, 1);
        let far = loop {
            let next = if downwards {
                (near - step).max(0)
            } else {
                (near + step).min(end)
            };
            if next == 0 || next == end || misses(next) != downwards {
                break next;
            }
            (near, step) = (next, 2 * step);
        };
        let q = first_where(near.min(far) + 1, near.max(far), misses) - 1;
        (q > 0).then(|| with(q))
    }
}

impl Obstacle {
    fn explain(self) -> Error {
        let Self(faulty, Thresholds { m, t, q, e }) = self;
        let honest = format!("an honest run needs E near {e} and T near {t}");
        let cause = match faulty {
            Faulty::S => format!(
                "a faulty S prevents it: {honest}, a faulty R0 then allows Q = {q} at most, and S beats that"
            ),
            Faulty::R0 => {
                format!(
                    "a faulty R0 prevents it: {honest}, and R0 then forges a check set even at Q = 1"
                )
            }
            _ => {
                "the run with no faulty party prevents it: the honest check set is too often empty"
                    .to_owned()
            }
        };
        Error::Unreachable(format!(
            "no design up to m = {m} meets the target. At that m, {cause}. Use a better source, a higher target or a higher limit on m"
        ))
    }
}
