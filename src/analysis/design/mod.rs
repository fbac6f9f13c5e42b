//! The fewest states, with T, E and Q, at which the tolerant check meets a target under noise.
//!
//! Approximations only choose where to look. Every design is checked against the proven bounds.

mod candidates;

use rayon::prelude::*;

use super::goal::Goal;
use super::target::{Bound, Target};
use crate::math::{Boundary, first_where_near};
use crate::protocol::{Faulty, Thresholds, check_m};
use crate::{Control, Distribution, Error, Probability, Result};

/// Roughly how many values of m a search tries. Only the progress bar uses it.
const TYPICAL_ATTEMPTS: u64 = 60;
const FIRST_M: u32 = 256;
/// Bisection finds m to a relative precision of 1 / `BISECTION_PRECISION`.
const BISECTION_PRECISION: u32 = 400;

/// After the bisection, this many smaller values of m are tried at a time.
const FINE_STEPS: u32 = 16;
/// Their spacing is m divided by this.
const FINE_PRECISION: u32 = 1000;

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
/// It holds against a faulty party that measures in the same basis as everyone. On an imperfect
/// state, one that rotates its qubits first can do far better: see [`Goal::quantum`].
///
/// # Errors
///
/// If there is no design, the [`Error::Unreachable`] says which configuration prevents it. It also
/// fails if `max_m` is out of range, or if the job is cancelled.
pub fn design(
    source: &Distribution,
    target: Target,
    max_m: u32,
    control: &Control,
) -> Result<Design> {
    Goal::new(target, Bound::Upper, source).design(max_m, control)
}

impl Goal {
    /// Like [`design`], for this goal's source and adversary.
    ///
    /// # Errors
    ///
    /// Those of [`design`].
    pub fn design(&self, max_m: u32, control: &Control) -> Result<Design> {
        check_m(max_m)?;
        control.begin(TYPICAL_ATTEMPTS);
        let search = Search {
            goal: self,
            control,
        };
        let mut best = search.bisect(FIRST_M.min(max_m), max_m, BISECTION_PRECISION)?;
        // The curves are saw-toothed, so smaller designs may lie just below the one found.
        while let Some(smaller) = search.just_below(best.m)? {
            best = smaller;
        }
        Ok(self.design_of(best))
    }

    /// These thresholds with their bounds, whether or not they meet the target.
    pub fn design_of(&self, thresholds: Thresholds) -> Design {
        Design {
            thresholds,
            upper: Faulty::ANALYSED.map(|faulty| self.failure(thresholds, faulty)),
        }
    }

    /// Thresholds that meet the goal with exactly `m` states, if the search of [`Self::design`]
    /// finds any. This is a fast way to learn whether there is a design up to `m`.
    ///
    /// # Errors
    ///
    /// Fails if `m` is out of range, or if the job is cancelled.
    pub fn thresholds_at(&self, m: u32, control: &Control) -> Result<Option<Thresholds>> {
        check_m(m)?;
        let search = Search {
            goal: self,
            control: &control.part(),
        };
        Ok(match search.attempt(m)? {
            Attempt::Found(thresholds) => Some(thresholds),
            Attempt::Blocked(_) => None,
        })
    }
}

/// Thresholds in about the proportions of a design, whether or not they meet the goal.
pub(super) fn typical_thresholds(goal: &Goal) -> Thresholds {
    const TYPICAL_M: u32 = 10_000;
    let mut candidates = candidates::most_promising(goal, TYPICAL_M);
    let most_lenient = Obstacle::honest_run(TYPICAL_M).thresholds;
    candidates.next().unwrap_or(most_lenient)
}

/// The result of trying one m.
enum Attempt {
    Found(Thresholds),
    Blocked(Obstacle),
}

/// The search for thresholds that meet a goal.
pub(super) struct Search<'a> {
    pub goal: &'a Goal,
    pub control: &'a Control,
}

impl Search<'_> {
    /// Doubles m from `start` until it has a design, and then bisects to one part in `precision`.
    pub fn bisect(&self, start: u32, max_m: u32, precision: u32) -> Result<Thresholds> {
        let mut too_few = 0;
        let mut m = start;
        let mut best = loop {
            match self.attempt(m)? {
                Attempt::Found(thresholds) => break thresholds,
                Attempt::Blocked(obstacle) if m == max_m => return Err(obstacle.explain()),
                Attempt::Blocked(_) => {
                    too_few = m;
                    m = (2 * m).min(max_m);
                }
            }
        };
        let start = Boundary {
            fails: too_few,
            holds: best.m,
        };
        let split = |ends: Boundary<u32>| {
            let is_wide = ends.holds - ends.fails > (ends.holds / precision).max(1);
            is_wide.then(|| ends.fails.midpoint(ends.holds))
        };
        start.try_bisect(split, |m| match self.attempt(m)? {
            Attempt::Found(thresholds) => {
                best = thresholds;
                Ok::<_, Error>(true)
            }
            Attempt::Blocked(_) => Ok(false),
        })?;
        Ok(best)
    }

    /// The smallest design among a few values just below `m`.
    fn just_below(&self, m: u32) -> Result<Option<Thresholds>> {
        let step = (m / FINE_PRECISION).max(1);
        let attempts: Vec<Attempt> = (1..FINE_STEPS + 1)
            .into_par_iter()
            .filter(|steps| steps * step < m)
            .map(|steps| self.attempt(m - steps * step))
            .collect::<Result<_>>()?;
        for attempt in attempts.into_iter().rev() {
            if let Attempt::Found(thresholds) = attempt {
                return Ok(Some(thresholds));
            }
        }
        Ok(None)
    }

    /// Looks for thresholds that meet the goal with m states.
    fn attempt(&self, m: u32) -> Result<Attempt> {
        self.control.advance(1)?;
        let mut first_obstacle = None;
        for guess in candidates::most_promising(self.goal, m) {
            self.control.check()?;
            let obstacle = match self.with_greatest_q(guess) {
                None => Obstacle {
                    faulty: Faulty::R0,
                    thresholds: guess,
                },
                Some(thresholds) if self.goal.is_met_by(thresholds, Faulty::S) => {
                    return Ok(Attempt::Found(thresholds));
                }
                Some(thresholds) => Obstacle {
                    faulty: Faulty::S,
                    thresholds,
                },
            };
            first_obstacle.get_or_insert(obstacle);
            // With Q well below E, S can nearly always pass one check and fail the other.
            if obstacle.thresholds.q <= obstacle.thresholds.e / 2 {
                break;
            }
        }
        Ok(Attempt::Blocked(
            first_obstacle.unwrap_or(Obstacle::honest_run(m)),
        ))
    }

    /// The same thresholds with the greatest Q at which R0's proven bound meets the target.
    fn with_greatest_q(&self, guess: Thresholds) -> Option<Thresholds> {
        let misses = |q: i64| !self.goal.is_met_by(guess.with_q(q as u32), Faulty::R0);
        let out_of_range = i64::from(Thresholds::max_q(guess.t)) + 1;
        // The guess is seldom off by more than one.
        let greatest = first_where_near(guess.q.into(), 1, out_of_range, misses) - 1;
        (greatest > 0).then(|| guess.with_q(greatest as u32))
    }
}

/// The configuration that rules an m out, with the thresholds that the others force on it.
#[derive(Debug, Clone, Copy)]
struct Obstacle {
    faulty: Faulty,
    thresholds: Thresholds,
}

impl Obstacle {
    /// The honest run misses the target even at the most lenient thresholds.
    fn honest_run(m: u32) -> Self {
        Self {
            faulty: Faulty::None,
            thresholds: Thresholds {
                m,
                t: 1,
                q: 1,
                e: m,
            },
        }
    }

    fn explain(self) -> Error {
        let Thresholds { m, t, q, e } = self.thresholds;
        let honest = format!("an honest run needs E near {e} and T near {t}");
        let cause = match self.faulty {
            Faulty::S => format!(
                "a faulty S prevents it: {honest}, a faulty R0 then allows Q = {q} at most, \
                 and S beats that"
            ),
            Faulty::R0 => format!(
                "a faulty R0 prevents it: {honest}, and R0 then forges a check set even at Q = 1"
            ),
            Faulty::None | Faulty::R1 => String::from(
                "the run with no faulty party prevents it: the honest check set is too often empty",
            ),
        };
        Error::Unreachable(format!(
            "no design up to m = {m} meets the target. At that m, {cause}. \
             Use a better source, a higher target or a higher limit on m"
        ))
    }
}
