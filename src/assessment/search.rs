//! The searches behind a design: for thresholds, for enough shots, and for little enough noise.

use super::answer::{AnyDesign, Obstacle};
use super::source::{StateSource, needs_the_source_test};
use super::specification::{CheckRule, Specification};
use crate::adversary::AdversaryModel;
use crate::analysis::{Axis, Bound, Confidence, Goal, Grid, MValues};
use crate::math::try_first_where;
use crate::protocol::{Faulty, Parameters, Thresholds};
use crate::{Control, Error, Result, source_test};

/// The strict check is tried at every m up to this one.
const EVERY_M_UP_TO: u32 = 2000;

/// Above that, it is tried in steps of this size.
const STEP_OF_M: u32 = 100;

/// The m at which the paper reaches its target. A failed search is explained at this m.
const PAPERS_M: u32 = 280;

/// A required number of shots or noise reduction is one of these numbers, times a power of ten.
const ROUND_NUMBERS: [f64; 6] = [1.0, 1.5, 2.0, 3.0, 5.0, 7.0];

/// The most digits of such a number.
const MOST_DIGITS: i32 = 9;

/// A margin for the sampling error of a number of shots.
#[derive(Debug, Clone, Copy)]
pub(super) struct Margin {
    pub confidence: Confidence,
    pub shots: u64,
}

/// One specification applied to one source.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub specification: Specification,
    pub source: &'a StateSource,
    pub control: &'a Control,
}

impl Search<'_> {
    /// The design with the fewest states that is found, or else [`Obstacle::TooNoisy`].
    pub fn design(
        self,
        margin: Option<Margin>,
    ) -> Result<std::result::Result<AnyDesign, Obstacle>> {
        let Specification {
            adversary,
            check,
            max_m,
            ..
        } = self.specification;
        let design = match (adversary, check) {
            (AdversaryModel::Source, CheckRule::Strict) => Err(needs_the_source_test()),
            (AdversaryModel::Source, CheckRule::Tolerant) => self.tested_design(margin),
            (AdversaryModel::Plain | AdversaryModel::Quantum, CheckRule::Strict) => {
                self.strict_design(&self.goal(margin)?)
            }
            (AdversaryModel::Plain | AdversaryModel::Quantum, CheckRule::Tolerant) => self
                .goal(margin)?
                .design(max_m, self.control)
                .map(AnyDesign::Trusted),
        };
        match design {
            Ok(design) => Ok(Ok(design)),
            Err(Error::Unreachable(reason)) => Ok(Err(Obstacle::TooNoisy(reason))),
            Err(error) => Err(error),
        }
    }

    pub fn goal(self, margin: Option<Margin>) -> Result<Goal> {
        let Specification {
            adversary, target, ..
        } = self.specification;
        let Some(Margin { confidence, shots }) = margin else {
            return self.source.goal(adversary, target, Bound::Upper);
        };
        match adversary {
            AdversaryModel::Plain => {
                Goal::with_margin(target, &self.source.distribution()?, shots, confidence)
            }
            AdversaryModel::Quantum => {
                let device = self.source.device()?;
                Goal::quantum_with_margin(target, &device, shots, confidence, self.control)
            }
            AdversaryModel::Source => Err(needs_the_source_test()),
        }
    }

    /// A round number of shots with which the margin would allow a design, if the frequencies
    /// stayed as they are.
    pub fn required_shots(self, margin: Margin) -> Result<Option<u64>> {
        let are_enough = |shots: f64| {
            let margin = Some(Margin {
                shots: shots as u64,
                ..margin
            });
            match self.specification.adversary {
                AdversaryModel::Plain | AdversaryModel::Quantum => {
                    self.has_design(&self.goal(margin)?)
                }
                AdversaryModel::Source => Ok(self.design(margin)?.is_ok()),
            }
        };
        let shots = least_round_number_above(margin.shots as f64, are_enough)?;
        Ok(shots.map(|shots| shots as u64))
    }

    pub fn required_noise_reduction(self) -> Result<Option<f64>> {
        let target = self.specification.target;
        match self.specification.adversary {
            AdversaryModel::Plain => {
                let distribution = self.source.distribution()?;
                least_round_number_above(1.0, |factor| {
                    let quieter = distribution.with_noise_scaled(1.0 / factor);
                    self.has_design(&Goal::new(target, Bound::Upper, &quieter))
                })
            }
            AdversaryModel::Quantum => {
                let device = self.source.device()?;
                least_round_number_above(1.0, |factor| {
                    let quieter = device.with_noise_scaled(1.0 / factor);
                    self.has_design(&Goal::quantum(target, Bound::Upper, &quieter))
                })
            }
            AdversaryModel::Source => {
                let factor = 1.0 / source_test::noise_allowed(self.source.three_axes()?.shares());
                Ok((factor >= 1.0).then_some(factor))
            }
        }
    }

    fn tested_design(self, margin: Option<Margin>) -> Result<AnyDesign> {
        let Specification {
            target, broadcasts, ..
        } = self.specification;
        let mut shares = self.source.three_axes()?.shares();
        if let Some(Margin { confidence, shots }) = margin {
            shares = source_test::with_margin(shares, shots, confidence)?;
        }
        source_test::design(shares, target, broadcasts, self.control).map(AnyDesign::Tested)
    }

    fn strict_design(self, goal: &Goal) -> Result<AnyDesign> {
        if let Some(thresholds) = self.least_strict_thresholds(goal)? {
            return Ok(AnyDesign::Trusted(goal.design_of(thresholds)));
        }
        let honest_failure = goal.failure(Parameters::default().at(PAPERS_M)?, Faulty::None);
        let cause = if honest_failure >= goal.target() {
            "it aborts at a single mismatch, and noise makes one too likely"
        } else {
            "a liar wins too often"
        };
        let max_m = self.specification.max_m;
        Err(Error::Unreachable(format!(
            "no m up to {max_m} meets the target, since {cause}"
        )))
    }

    /// Whether `goal` has a design. This is faster than finding the least m.
    fn has_design(self, goal: &Goal) -> Result<bool> {
        let thresholds = match self.specification.check {
            CheckRule::Strict => self.least_strict_thresholds(goal)?,
            CheckRule::Tolerant => goal.thresholds_at(self.specification.max_m, self.control)?,
        };
        Ok(thresholds.is_some())
    }

    fn least_strict_thresholds(self, goal: &Goal) -> Result<Option<Thresholds>> {
        let paper = Parameters::default();
        let mu = Axis::new(paper.mu(), paper.mu(), 1)?;
        let lambda = Axis::new(paper.lambda(), paper.lambda(), 1)?;
        let max_m = self.specification.max_m;
        let middle = EVERY_M_UP_TO.min(max_m);
        for values in [
            MValues::new(1, middle, 1)?,
            MValues::new(middle, max_m, STEP_OF_M)?,
        ] {
            let only_cell = Grid::new(mu.clone(), lambda.clone(), values, 0)?;
            if let [Some(m)] = only_cell.column(0, goal, &self.control.part())?[..] {
                return Ok(Some(paper.at(m)?));
            }
        }
        Ok(None)
    }
}

/// The least round number above `start` for which a monotone condition holds.
fn least_round_number_above(
    start: f64,
    is_enough: impl Fn(f64) -> Result<bool>,
) -> Result<Option<f64>> {
    let powers = (0..MOST_DIGITS).map(|digits| 10f64.powi(digits));
    let numbers: Vec<f64> = powers
        .flat_map(|power| ROUND_NUMBERS.map(|number| number * power))
        .filter(|&number| number > start)
        .collect();
    let first = try_first_where(0, numbers.len() as i64, |index| {
        is_enough(numbers[index as usize])
    })?;
    Ok(numbers.get(first as usize).copied())
}
