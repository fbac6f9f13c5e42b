//! How does failure change with the number of states, or with the noise?

use qbyz::analysis::{self, Bound, Goal, MValues, Target};
use qbyz::quantum::NoiseParameter;
use qbyz::{Control, Distribution, Probability};
use rayon::prelude::*;

use super::bounds::{BoundsAt, BoundsQuery};
use super::command_line::CommandLine;
use super::noise::{LimitsQuery, NoiseQuery, pessimistic_failure};
use super::query::{Partial, Query};
use crate::error::Result;
use crate::report::figure::round_up;
use crate::scenario::{Conditions, Model, Pin, Source};

/// A partial answer has every n-th sample, where n is this step.
const COARSE_STEP: usize = 9;

/// A range of m, ends included. Curves need `low` to be below `high`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MRange {
    pub low: u32,
    pub high: u32,
}

impl MRange {
    pub fn contains(self, m: u32) -> bool {
        (self.low..=self.high).contains(&m)
    }

    pub fn span(self) -> u32 {
        self.high - self.low
    }
}

/// What changes along the curves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum XAxis {
    /// The number of states. The samples are these round values, the range's ends and the
    /// scenario's own m.
    States(MValues),
    /// The leak of white noise, which takes the place of the source.
    Leak { m: u32 },
    /// The two-qubit gate error of the circuit that is the source.
    GateError { m: u32 },
}

/// The extra curves that are drawn for comparison with those of the three configurations.
#[derive(Debug, Clone, PartialEq)]
pub enum Comparison {
    /// The worst curve of each pinned scenario.
    Pins(Vec<PinnedCurve>),
    /// The theorem's Chernoff bounds.
    Chernoff,
    /// The paper's pessimistic model of noise.
    Pessimistic,
}

#[derive(Debug, Clone, PartialEq)]
pub struct PinnedCurve {
    pub letter: char,
    pub note: String,
    pub description: String,
    pub conditions: Conditions,
}

impl From<&Pin> for PinnedCurve {
    fn from(pin: &Pin) -> Self {
        Self {
            letter: pin.letter,
            note: pin.note.clone(),
            description: pin.describe(),
            conditions: pin.scenario.conditions(),
        }
    }
}

impl Comparison {
    fn pins(&self) -> &[PinnedCurve] {
        match self {
            Self::Pins(pins) => pins,
            Self::Chernoff | Self::Pessimistic => &[],
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct CurvesQuery {
    pub conditions: Conditions,
    pub x_axis: XAxis,
    comparison: Comparison,
    /// The values of m, the leak or the gate error, in ascending order. There are at least two.
    xs: Vec<f64>,
}

/// The curves at one x.
#[derive(Debug, Clone)]
pub struct Sample {
    pub x: f64,
    pub bounds: BoundsAt,
    pub chernoff: Option<[Probability; 3]>,
    pub pessimistic: Option<Probability>,
    /// The worst upper bound of each pinned scenario.
    pub pins: Vec<Probability>,
}

impl CurvesQuery {
    /// Curves over a range of m, with a sample at `own_m` if it is in the range.
    pub fn over_m(
        conditions: Conditions,
        comparison: Comparison,
        range: MRange,
        own_m: u32,
    ) -> Result<Self> {
        let pinned = comparison.pins().iter().map(|pin| &pin.conditions);
        let is_quick = pinned
            .chain([&conditions])
            .all(|each| each.model().is_quick());
        let max_samples = if is_quick { 500.0 } else { 100.0 };
        let step = round_up(f64::from(range.span()) / max_samples).max(1.0) as u32;
        let round = MValues::new(range.low.next_multiple_of(step), range.high, step)?;

        let mut values: Vec<u32> = round.iter().chain([range.low, range.high]).collect();
        if range.contains(own_m) {
            values.push(own_m);
        }
        values.sort_unstable();
        values.dedup();
        Ok(Self {
            conditions,
            x_axis: XAxis::States(round),
            comparison,
            xs: values.into_iter().map(f64::from).collect(),
        })
    }

    /// Curves over round error rates from 1e-6 to 0.5, beside the paper's pessimistic model.
    pub fn over_rates(conditions: Conditions, x_axis: XAxis) -> Self {
        let mut xs = Vec::new();
        for power in -6..0 {
            for digits in ["1", "1.5", "2", "3", "4", "5", "7"] {
                // Parsing gives exactly the number that a user would type. Multiplication would
                // not.
                xs.extend(format!("{digits}e{power}").parse::<f64>());
            }
        }
        xs.retain(|&rate| rate <= 0.5);
        Self {
            conditions,
            x_axis,
            comparison: Comparison::Pessimistic,
            xs,
        }
    }

    pub fn xs(&self) -> &[f64] {
        &self.xs
    }

    pub fn first_x(&self) -> f64 {
        self.xs[0]
    }

    pub fn last_x(&self) -> f64 {
        self.xs[self.xs.len() - 1]
    }

    pub fn pins(&self) -> &[PinnedCurve] {
        self.comparison.pins()
    }

    pub fn is_over_m(&self) -> bool {
        matches!(self.x_axis, XAxis::States(_))
    }

    pub fn m_at(&self, x: f64) -> u32 {
        match self.x_axis {
            XAxis::States(_) => x as u32,
            XAxis::Leak { m } | XAxis::GateError { m } => m,
        }
    }

    pub fn conditions_at(&self, x: f64) -> Result<Conditions> {
        let mut conditions = self.conditions.clone();
        match (self.x_axis, &mut conditions.source) {
            (XAxis::Leak { .. }, source) => *source = Source::white(x)?,
            (XAxis::GateError { .. }, Source::Circuit(preparation)) => {
                preparation.noise = preparation.noise.with([(NoiseParameter::TwoQubit, x)])?;
            }
            (XAxis::GateError { .. }, Source::Ideal | Source::White { .. } | Source::Counts(_))
            | (XAxis::States(_), _) => {}
        }
        Ok(conditions)
    }

    /// The model of the curves. If x is an error rate, every point has noise.
    pub fn model(&self) -> Model {
        if self.is_over_m() {
            self.conditions.model()
        } else {
            Model::Tolerant(self.conditions.adversary)
        }
    }

    /// Describes the horizontal axis.
    pub fn describe_x(&self) -> String {
        match self.x_axis {
            XAxis::Leak { m } => format!("the leak of white noise, at m {m}"),
            XAxis::GateError { m } => format!("the two-qubit gate error, at m {m}"),
            XAxis::States(_) if self.comparison == Comparison::Chernoff => {
                "m, on ideal states with E = 0".into()
            }
            XAxis::States(_) => "the number of states m".into(),
        }
    }

    /// The conditions in words, without the part that changes along the curves.
    pub fn label(&self) -> String {
        match self.x_axis {
            XAxis::Leak { .. } => self.conditions.label_with_source("white noise"),
            _ => self.conditions.label(),
        }
    }

    /// Names the kind of bound and the conditions, briefly enough for the border of a pane.
    pub fn short_description(&self, bound: Bound) -> String {
        if self.is_over_m() {
            return self.conditions.short_description(bound);
        }
        let tolerance = self.conditions.parameters.tolerance_rule();
        let kind = self.model().describe_in_brief(bound, tolerance);
        format!("{kind} · {}", self.label())
    }

    /// The subcommand that gives the curves at their round values of m. Under noise it is the one
    /// that gives both models at `cursor`.
    pub fn command(&self, cursor: f64, target: Target) -> Result<CommandLine> {
        if let XAxis::States(round) = self.x_axis
            && self.comparison != Comparison::Pessimistic
        {
            return Ok(BoundsQuery::new(self.conditions.clone(), round)?.command());
        }
        let at_cursor = NoiseQuery {
            limits: LimitsQuery::new(self.conditions_at(cursor)?, target),
            m: self.m_at(cursor),
        };
        Ok(at_cursor.command())
    }

    /// `fixed` is used if the x axis is m. `pins` has a goal for each pin.
    fn sample(&self, x: f64, fixed: &Prepared, pins: &[Goal]) -> Result<Sample> {
        let parameters = self.conditions.parameters;
        let m = self.m_at(x);
        let Prepared { source, goal } = if self.is_over_m() {
            fixed
        } else {
            &Prepared::new(&self.conditions_at(x)?)?
        };
        let mut sample = Sample {
            x,
            bounds: BoundsAt::new(parameters.at(m)?, goal),
            chernoff: None,
            pessimistic: None,
            pins: Vec::new(),
        };
        match &self.comparison {
            Comparison::Chernoff => sample.chernoff = analysis::chernoff_bounds(parameters, m),
            Comparison::Pessimistic => {
                let failure = pessimistic_failure(parameters, m, source, Bound::Upper)?;
                sample.pessimistic = Some(failure);
            }
            Comparison::Pins(pinned) => {
                for (pin, goal) in pinned.iter().zip(pins) {
                    let thresholds = pin.conditions.parameters.at(m)?;
                    sample.pins.push(goal.worst_failure(thresholds));
                }
            }
        }
        Ok(sample)
    }
}

/// The inputs that samples share. Computing them may need a simulation or a tomography.
struct Prepared {
    source: Distribution,
    goal: Goal,
}

impl Prepared {
    fn new(conditions: &Conditions) -> Result<Self> {
        Ok(Self {
            source: conditions.distribution()?,
            goal: conditions.goal_for_bounds()?,
        })
    }
}

impl Query for CurvesQuery {
    /// In ascending order of x. A partial answer has only some of the samples, but at least one.
    type Answer = Vec<Sample>;
    const HEAVY: bool = true;

    fn compute(&self, control: &Control, partial: Partial<Self::Answer>) -> Result<Self::Answer> {
        let fixed = Prepared::new(&self.conditions)?;
        let goal = |pin: &PinnedCurve| pin.conditions.goal_for_bounds();
        let pins: Vec<Goal> = self.pins().iter().map(goal).collect::<Result<_>>()?;
        let samples = |xs: &[f64]| -> Result<Vec<Sample>> {
            let sample = |&x: &f64| {
                control.advance(1)?;
                self.sample(x, &fixed, &pins)
            };
            xs.par_iter().map(sample).collect()
        };

        let mut coarse: Vec<f64> = self.xs.iter().copied().step_by(COARSE_STEP).collect();
        coarse.push(self.last_x());
        control.begin((coarse.len() + self.xs.len()) as u64);
        if partial.is_wanted() && !self.model().is_quick() {
            let rough = samples(&coarse)?;
            partial.publish(|| rough);
        }
        samples(&self.xs)
    }
}
