//! How does a lower or higher μ or λ change each failure probability, on ideal states?

use qbyz::analysis::Bound;
use qbyz::protocol::{Faulty, Parameters};
use qbyz::{Control, Fraction, Probability};

use super::bounds::BoundsAt;
use super::query::{Partial, Query};
use crate::error::Result;
use crate::scenario::{Conditions, Scenario};

const THOUSAND: u64 = 1000;
/// How far the other choices are from the scenario's, in thousandths.
const STEP: u64 = 25;

/// The direction in which μ or λ is moved from the scenario's value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Lower,
    Same,
    Higher,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shift {
    pub mu: Direction,
    pub lambda: Direction,
}

impl Shift {
    pub const NONE: Self = Self {
        mu: Direction::Same,
        lambda: Direction::Same,
    };

    pub const fn of_mu(mu: Direction) -> Self {
        Self { mu, ..Self::NONE }
    }

    pub const fn of_lambda(lambda: Direction) -> Self {
        Self {
            lambda,
            ..Self::NONE
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct TradeOffQuery {
    pub shifts: [Shift; 3],
    parameters: Parameters,
    m: u32,
}

/// One choice of the parameters, and its failure probabilities.
#[derive(Clone)]
pub struct Choice {
    pub parameters: Parameters,
    pub bounds: BoundsAt,
}

impl Choice {
    /// The exact failure probability in each configuration. The upper bounds would mislead: for a
    /// faulty S the bound rises with μ, while the true probability falls.
    pub fn chances(&self) -> impl Iterator<Item = (Faulty, Probability)> + use<> {
        let each = self.bounds.by_configuration();
        each.map(|(liar, bounds)| (liar, bounds.get(Bound::Exact)))
    }
}

fn moved(value: Fraction, direction: Direction) -> qbyz::Result<Fraction> {
    let thousandths = (value.value() * THOUSAND as f64).round() as u64;
    match direction {
        Direction::Lower => Fraction::new(thousandths.saturating_sub(STEP), THOUSAND),
        Direction::Same => Ok(value),
        Direction::Higher => Fraction::new(thousandths + STEP, THOUSAND),
    }
}

impl TradeOffQuery {
    pub fn new(scenario: &Scenario, shifts: [Shift; 3]) -> Self {
        Self {
            shifts,
            parameters: scenario.parameters,
            m: scenario.m,
        }
    }

    /// Fails where μ or λ would leave its range.
    fn choice(&self, shift: Shift) -> Result<Choice> {
        let mu = moved(self.parameters.mu(), shift.mu)?;
        let lambda = moved(self.parameters.lambda(), shift.lambda)?;
        let parameters = Parameters::new(mu, lambda)?;
        let goal = Conditions::default().goal_for_bounds()?;
        let bounds = BoundsAt::new(parameters.at(self.m)?, &goal);
        Ok(Choice { parameters, bounds })
    }
}

impl Query for TradeOffQuery {
    /// The choice for each shift, if it is in range.
    type Answer = [Option<Choice>; 3];
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: Partial<Self::Answer>) -> Result<Self::Answer> {
        Ok(self.shifts.map(|shift| self.choice(shift).ok()))
    }
}
