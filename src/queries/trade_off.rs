//! What would a lower or a higher μ or λ do to each chance of failure? This is on ideal states.

use qbyz::analysis::Bound;
use qbyz::protocol::Parameters;
use qbyz::{Control, Distribution, Fraction, Probability};

use super::bounds::BoundsAt;
use super::query::{Early, Query};
use crate::fault::Result;
use crate::scenario::Scenario;

const THOUSAND: u64 = 1000;
/// How far the other two choices are from the scenario's, in thousandths.
const STEP: i64 = 25;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Knob {
    Mu,
    Lambda,
}

#[derive(Debug, Clone, PartialEq)]
pub struct TradeOffQuery {
    pub knob: Knob,
    parameters: Parameters,
    m: u32,
}

/// One choice of the parameters, and what it gives.
pub struct Choice {
    pub parameters: Parameters,
    pub bounds: BoundsAt,
}

impl Choice {
    pub fn greatest(&self) -> Probability {
        self.bounds.worst(Bound::Upper)
    }
}

impl TradeOffQuery {
    pub fn new(scenario: &Scenario, knob: Knob) -> Self {
        Self {
            knob,
            parameters: scenario.parameters,
            m: scenario.m,
        }
    }

    /// Fails where the knob would leave its range.
    fn choice(&self, steps: i64) -> Result<Choice> {
        let moved = |value: Fraction| {
            let thousandths = (value.value() * THOUSAND as f64).round() as u64;
            match steps {
                0 => Ok(value),
                _ => Fraction::new(thousandths.saturating_add_signed(steps * STEP), THOUSAND),
            }
        };
        let mu = self.parameters.mu();
        let lambda = self.parameters.lambda();
        let parameters = match self.knob {
            Knob::Mu => Parameters::new(moved(mu)?, lambda)?,
            Knob::Lambda => Parameters::new(mu, moved(lambda)?)?,
        };
        let bounds = BoundsAt::new(parameters.at(self.m)?, &Distribution::IDEAL);
        Ok(Choice { parameters, bounds })
    }
}

impl Query for TradeOffQuery {
    /// The lower choice, the scenario's and the higher one, as far as they are in range.
    type Answer = [Option<Choice>; 3];
    const HEAVY: bool = false;

    fn compute(&self, _: &Control, _: Early<Self::Answer>) -> Result<Self::Answer> {
        Ok([-1, 0, 1].map(|steps| self.choice(steps).ok()))
    }
}
