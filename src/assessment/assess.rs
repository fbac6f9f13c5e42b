//! The rules that turn the data of a source into a design and a verdict.

use super::answer::{AnyDesign, Assessment, Obstacle, Verdict};
use super::search::{Margin, Search};
use super::source::StateSource;
use super::specification::{CheckRule, Specification};
use crate::adversary::AdversaryModel;
use crate::analysis::Confidence;
use crate::protocol::Thresholds;
use crate::quantum::Device;
use crate::{Control, Result};

/// The number of shots that is assumed when testing whether probabilities are physically possible.
const ASSUMED_SHOTS: u64 = 3000;

impl Specification {
    /// The design with the fewest states that the search finds, or the reason why there is none.
    ///
    /// Without a [`Self::margin`], counts are treated as the true probabilities. Use
    /// [`Self::assess`] to learn whether a design can be trusted on the real device.
    ///
    /// # Errors
    ///
    /// Fails if a value is out of range, if no state can be estimated from a tomography, or if the
    /// job is cancelled.
    pub fn design(
        self,
        source: &StateSource,
        control: &Control,
    ) -> Result<std::result::Result<AnyDesign, Obstacle>> {
        if let Some(obstacle) = self.missing_data(source)? {
            return Ok(Err(obstacle));
        }
        let search = self.search(source, control);
        let Some(confidence) = self.margin.filter(|_| source.is_measured()) else {
            return search.design(None);
        };

        // After a failure, the search without a margin shows whether more shots could help.
        let part = control.part();
        let explain = self.search(source, &part);
        match self.margin_for(source, confidence) {
            Ok(margin) => match search.design(Some(margin))? {
                Ok(design) => Ok(Ok(design)),
                Err(_) => match explain.design(None)? {
                    Ok(_) => Ok(Err(Obstacle::TooFewShots(explain.required_shots(margin)?))),
                    Err(too_noisy) => Ok(Err(too_noisy)),
                },
            },
            // This search takes milliseconds, and its no is more useful than the lack of a margin.
            Err(obstacle) if self.adversary == AdversaryModel::Source => {
                Ok(explain.design(None)?.and(Err(obstacle)))
            }
            Err(obstacle) => Ok(Err(obstacle)),
        }
    }

    /// Whether `source` is good enough, with its designs.
    ///
    /// A measured source gets a yes only if there is a design with a margin for sampling error.
    /// The confidence is [`Self::margin`], or 95 % if that is `None`.
    ///
    /// # Errors
    ///
    /// Fails if a value is out of range, or if the job is cancelled.
    pub fn assess(self, source: &StateSource, control: &Control) -> Result<Assessment> {
        let mut assessment = Assessment {
            adversary: self.adversary,
            obstacle: self.missing_data(source)?,
            without_margin: None,
            with_margin: None,
            required_noise_reduction: None,
        };
        if self.adversary == AdversaryModel::Quantum
            && source.is_measured()
            && let Err(error) = source.device()
        {
            assessment.obstacle = Some(Obstacle::StateUnknown(error.to_string()));
        }
        if assessment.obstacle.is_some() {
            return Ok(assessment);
        }

        let search = self.search(source, control);
        match search.design(None)? {
            Ok(design) => assessment.without_margin = Some(design),
            Err(obstacle) => {
                assessment.obstacle = Some(obstacle);
                assessment.required_noise_reduction = search.required_noise_reduction()?;
                return Ok(assessment);
            }
        }

        if source.is_best_case() {
            assessment.obstacle = Some(Obstacle::BestCase);
        } else if source.is_measured() {
            let margin = Some(self.margin.unwrap_or_default());
            let with_margin = Self { margin, ..self };
            match with_margin.design(source, control)? {
                Ok(design) => {
                    assessment.with_margin = Some(design);
                    assessment.obstacle = source.has_drift().then_some(Obstacle::Drift);
                }
                Err(obstacle) => assessment.obstacle = Some(obstacle),
            }
        }
        Ok(assessment)
    }

    /// Whether `source` is good enough for the paper's protocol as it was published. This ignores
    /// [`Self::adversary`] and [`Self::check`].
    ///
    /// That protocol claims security against any faulty party, so the verdict is a yes only if it
    /// holds against the quantum adversary.
    ///
    /// # Errors
    ///
    /// Those of [`Self::assess`].
    pub fn assess_as_published(
        self,
        source: &StateSource,
        control: &Control,
    ) -> Result<Assessment> {
        let against = |adversary: AdversaryModel| {
            let strict = Self {
                adversary,
                check: CheckRule::Strict,
                ..self
            };
            strict.assess(source, control)
        };

        // A no against the plain adversary is final, and much faster to find.
        let mut plain = against(AdversaryModel::Plain)?;
        if plain.verdict() == Verdict::No {
            return Ok(plain);
        }
        let quantum = against(AdversaryModel::Quantum)?;
        if quantum.verdict() != Verdict::Unknown {
            return Ok(quantum);
        }
        plain.obstacle.get_or_insert(Obstacle::PhasesUnknown);
        Ok(plain)
    }

    /// Whether given `thresholds` meet the target on the real device, by the rules of
    /// [`Self::assess`]. A no means that the bounds, with their margin, miss the target.
    ///
    /// # Errors
    ///
    /// Those of [`Self::design`]. It also fails for [`AdversaryModel::Source`], because thresholds
    /// alone do not describe a source test.
    pub fn assess_thresholds(
        self,
        source: &StateSource,
        thresholds: Thresholds,
        control: &Control,
    ) -> Result<Verdict> {
        if let Some(obstacle) = self.missing_data(source)? {
            return Ok(obstacle.verdict());
        }
        let mut margin = None;
        if source.is_measured() {
            match self.margin_for(source, self.margin.unwrap_or_default()) {
                Ok(found) => margin = Some(found),
                Err(_) => return Ok(Verdict::Unknown),
            }
        }
        let goal = self.search(source, control).goal(margin)?;
        Ok(
            if goal.worst_failure(thresholds) >= self.target.probability() {
                Verdict::No
            } else if source.has_drift() || source.is_best_case() {
                Verdict::Unsure
            } else {
                Verdict::Yes
            },
        )
    }

    /// The factor by which all the noise of `source` must fall before there is a design without a
    /// margin. It is `None` if less noise would not help.
    ///
    /// For a trusted source it is rounded up to a number like 1.5, 2 or 30. For the source test it
    /// is computed in the limit of infinitely many states.
    ///
    /// # Errors
    ///
    /// Fails if the data is not enough for the adversary, or if the job is cancelled.
    pub fn required_noise_reduction(
        self,
        source: &StateSource,
        control: &Control,
    ) -> Result<Option<f64>> {
        self.search(source, control).required_noise_reduction()
    }

    fn search<'a>(self, source: &'a StateSource, control: &'a Control) -> Search<'a> {
        Search {
            specification: self,
            source,
            control,
        }
    }

    /// What the data lacks to judge this adversary, however little noise it shows.
    fn missing_data(self, source: &StateSource) -> Result<Option<Obstacle>> {
        Ok(match self.adversary {
            AdversaryModel::Plain => None,
            AdversaryModel::Quantum if source.has_state() => None,
            AdversaryModel::Quantum => {
                Some(Obstacle::StateUnknown(Device::NEEDS_TOMOGRAPHY.into()))
            }
            AdversaryModel::Source if source.has_three_axes() => {
                let shots = source.three_axes_shots().unwrap_or(ASSUMED_SHOTS);
                let are_possible = source.three_axes()?.shares().are_possible(shots);
                (!are_possible).then_some(Obstacle::ImpossibleCounts)
            }
            AdversaryModel::Source => Some(Obstacle::AxesUnknown),
        })
    }

    /// The margin for the shots of a measured source, or the reason why it cannot have one.
    fn margin_for(
        self,
        source: &StateSource,
        confidence: Confidence,
    ) -> std::result::Result<Margin, Obstacle> {
        let shots = match self.adversary {
            AdversaryModel::Plain | AdversaryModel::Quantum => source.shots(),
            AdversaryModel::Source => source.three_axes_shots(),
        };
        let shots = shots.ok_or(Obstacle::ShotsUnknown)?;
        if self.adversary == AdversaryModel::Quantum && source.has_poor_fit() {
            return Err(Obstacle::PoorFit);
        }
        Ok(Margin { confidence, shots })
    }
}
