//! What a design is asked to do, and how far a source is from allowing one.

use qbyz::Control;
use qbyz::analysis::{Axis, Bound, Confidence, Goal, Grid, MValues, Target};
use qbyz::protocol::{Faulty, Parameters, Thresholds};
use qbyz::quantum::Device;

use super::rough::least_round_number_above;
use crate::error::Result;
use crate::scenario::{Conditions, Liar, Scenario, Source};

/// The paper's protocol is tried at every m up to this one, and beyond it in steps of ...
const EVERY_M_UP_TO: u32 = 2000;
/// ... this many.
const STEP_OF_M: u32 = 100;

/// The protocol that thresholds are sought for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    /// The paper's, with its μ and λ and its strict check. Only m is free.
    Paper,
    /// Ours, in which m, T, E and Q are all free.
    Tolerant,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Brief {
    pub protocol: Protocol,
    pub source: Source,
    pub liar: Liar,
    pub target: Target,
    /// The confidence of a margin for sampling error. Only counts have one.
    pub margin: Option<Confidence>,
    pub max_m: u32,
}

/// Why there is no design.
#[derive(Debug, Clone, PartialEq)]
pub enum Refusal {
    /// The bounds miss the target, for this reason.
    TooNoisy(String),
    /// They meet it on the counts, but not with the margin. This many shots would do, if any.
    TooFewShots(Option<u64>),
    /// No one state explains the tomography, so a margin around one would mean nothing.
    PoorFit,
    /// A margin needs the number of shots.
    ShotsUnknown,
    /// The liar needs the state, and there are counts in one basis only.
    StateUnknown,
}

impl Brief {
    /// A tolerant design for the scenario's source, liar and target, without a margin.
    pub fn new(scenario: &Scenario, max_m: u32) -> Self {
        Self {
            protocol: Protocol::Tolerant,
            source: scenario.source.clone(),
            liar: scenario.liar,
            target: scenario.target,
            margin: None,
            max_m,
        }
    }

    /// The same with a margin, if the source has sampling error.
    pub fn with_margin(&self, confidence: Option<Confidence>) -> Self {
        Self {
            margin: confidence.filter(|_| self.source.is_measured()),
            ..self.clone()
        }
    }

    /// The parameters that give these thresholds, and that scale them to any other m.
    pub fn parameters(&self, thresholds: Thresholds) -> Parameters {
        match self.protocol {
            Protocol::Paper => Parameters::default(),
            Protocol::Tolerant => thresholds.scalable_parameters(),
        }
    }

    pub fn conditions(&self, thresholds: Thresholds) -> Conditions {
        Conditions {
            parameters: self.parameters(thresholds),
            source: self.source.clone(),
            liar: self.liar,
        }
    }

    /// What keeps the source's data from answering this brief, however little noise it shows.
    pub fn flaw_in_the_data(&self) -> Option<Refusal> {
        if self.liar == Liar::Quantum && !self.source.has_state() {
            Some(Refusal::StateUnknown)
        } else if self.margin.is_some() && self.source.shots().is_none() {
            Some(Refusal::ShotsUnknown)
        } else if self.margin.is_some() && self.rests_on_a_poor_fit() {
            Some(Refusal::PoorFit)
        } else {
            None
        }
    }

    /// Whether the design rests on an estimated state that does not explain its own tomography.
    pub fn rests_on_a_poor_fit(&self) -> bool {
        if self.liar != Liar::Quantum {
            return false;
        }
        let misfits = self
            .source
            .device()
            .is_ok_and(|device| !device.fits_its_data());
        misfits || self.source.has_drift()
    }

    pub fn goal(&self, control: &Control) -> Result<Goal> {
        match self.margin.zip(self.source.shots()) {
            Some((confidence, shots)) => self.goal_with_margin(confidence, shots, control),
            None => self.liar.goal(&self.source, self.target, Bound::Upper),
        }
    }

    /// The thresholds with the fewest states that are found to meet `goal`, or else the obstacle.
    pub fn search(
        &self,
        goal: &Goal,
        control: &Control,
    ) -> Result<std::result::Result<Thresholds, String>> {
        if self.protocol == Protocol::Paper {
            let papers = Parameters::default().at(Scenario::default().m)?;
            let cause = if goal.failure(papers, Faulty::None) >= self.target.probability() {
                "it aborts at a single mismatch, and noise makes one too likely"
            } else {
                "a liar wins too often"
            };
            let obstacle = format!("no m up to {} meets the target, since {cause}", self.max_m);
            return Ok(self.least_for_the_paper(goal, control)?.ok_or(obstacle));
        }
        match goal.design(self.max_m, control) {
            Ok(design) => Ok(Ok(design.thresholds)),
            Err(qbyz::Error::Unreachable(obstacle)) => Ok(Err(obstacle)),
            Err(error) => Err(error.into()),
        }
    }

    /// A round number of shots at which the margin would allow a design, if the frequencies stayed
    /// as they are.
    pub fn shots_that_would_do(&self, control: &Control) -> Result<Option<u64>> {
        let Some((confidence, own_shots)) = self.margin.zip(self.source.shots()) else {
            return Ok(None);
        };
        let would_do = |shots: f64| {
            let goal = self.goal_with_margin(confidence, shots as u64, control)?;
            self.is_within_reach(&goal, control)
        };
        let shots = least_round_number_above(own_shots as f64, would_do)?;
        Ok(shots.map(|shots| shots as u64))
    }

    /// A round factor by which all the noise must fall for there to be a design, without a margin.
    pub fn fall_that_would_do(&self, control: &Control) -> Result<Option<f64>> {
        let source = self.source.distribution()?;
        let device: Option<Device> = match self.liar {
            Liar::Plain => None,
            Liar::Quantum => Some(self.source.device()?),
        };
        least_round_number_above(1.0, |fall| {
            let share = 1.0 / fall;
            let goal = match &device {
                None => Goal::new(self.target, Bound::Upper, &source.with_noise_scaled(share)),
                Some(device) => {
                    Goal::quantum(self.target, Bound::Upper, &device.with_noise_scaled(share))
                }
            };
            self.is_within_reach(&goal, control)
        })
    }

    fn goal_with_margin(
        &self,
        confidence: Confidence,
        shots: u64,
        control: &Control,
    ) -> Result<Goal> {
        let target = self.target;
        Ok(match self.liar {
            Liar::Plain => {
                Goal::with_margin(target, &self.source.distribution()?, shots, confidence)?
            }
            Liar::Quantum => {
                let device = self.source.device()?;
                Goal::quantum_with_margin(target, &device, shots, confidence, control)?
            }
        })
    }

    fn is_within_reach(&self, goal: &Goal, control: &Control) -> Result<bool> {
        let thresholds = match self.protocol {
            Protocol::Paper => self.least_for_the_paper(goal, control)?,
            Protocol::Tolerant => goal.thresholds_at(self.max_m, control)?,
        };
        Ok(thresholds.is_some())
    }

    fn least_for_the_paper(&self, goal: &Goal, control: &Control) -> Result<Option<Thresholds>> {
        let paper = Parameters::default();
        let mu = Axis::new(paper.mu(), paper.mu(), 1)?;
        let lambda = Axis::new(paper.lambda(), paper.lambda(), 1)?;
        let middle = EVERY_M_UP_TO.min(self.max_m);
        for values in [
            MValues::new(1, middle, 1)?,
            MValues::new(middle, self.max_m, STEP_OF_M)?,
        ] {
            let only_cell = Grid::new(mu.clone(), lambda.clone(), values, 0)?;
            if let [Some(m)] = only_cell.column(0, goal, &control.part())?[..] {
                return Ok(Some(paper.at(m)?));
            }
        }
        Ok(None)
    }
}
