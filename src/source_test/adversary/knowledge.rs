//! What the adversary knows about a data row, and what this implies for the honest parties' bits.
//!
//! It knows the prepared state, the axis and its own bits. If S is honest, it also learns whether
//! the row is in the check set. Rows with the same conditional distribution form a *class*.

use crate::protocol::Faulty;
use crate::source_test::protocol::{Axis, Deal, Party};
use crate::{Distribution, Outcome};

/// Two classes are merged if all their probabilities are this close.
const MERGE_TOLERANCE: f64 = 1e-12;

/// All that the adversary knows of one row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Observation {
    pub group: usize,
    pub axis: Axis,
    /// The adversary's bits, in their places of an outcome's index.
    pub own_bits: usize,
    /// Whether the row is in an honest sender's check set.
    pub in_check_set: bool,
}

/// Rows that are equivalent for the adversary.
#[derive(Debug, Clone)]
pub(super) struct Class {
    pub in_check_set: bool,
    /// The distribution of the honest parties' bits. The adversary's own bits are set to 0.
    pub outcomes: Distribution,
    observations: Vec<Observation>,
}

/// The classes of a deal.
#[derive(Debug, Clone)]
pub(super) struct Knowledge {
    pub classes: Vec<Class>,
    /// For each group of rows, the probability that one of its rows is in each class.
    pub chances: Vec<Vec<f64>>,
}

impl Knowledge {
    /// The classes when each row is measured along a uniformly random one of the `axes`.
    pub fn new(deal: &Deal, faulty: Faulty, axes: &[Axis]) -> Self {
        let own_mask = Party::faulty(faulty).map_or(0, Party::mask);
        let mut knowledge = Self {
            classes: Vec::new(),
            chances: vec![Vec::new(); deal.groups().len()],
        };
        for (index, group) in deal.groups().iter().enumerate() {
            for &axis in axes {
                let observe = |row: Outcome| Observation {
                    group: index,
                    axis,
                    own_bits: row.index() & own_mask,
                    in_check_set: faulty != Faulty::S && row.s() == [false; 2],
                };
                let chances = group.outcomes[axis as usize].probabilities();
                for (observation, weights) in by_observation(chances, observe, own_mask) {
                    let weights = weights.map(|weight| weight / axes.len() as f64);
                    knowledge.add(observation, weights);
                }
            }
        }
        knowledge
    }

    /// The class of a row, or `None` if the deal cannot produce this observation.
    pub fn class_of(&self, observation: Observation) -> Option<usize> {
        self.classes
            .iter()
            .position(|class| class.observations.contains(&observation))
    }

    /// Adds an observation to its class. `weights` is its joint probability with the honest bits.
    fn add(&mut self, observation: Observation, weights: [f64; 16]) {
        let Ok(outcomes) = Distribution::new(weights) else {
            return;
        };
        let is_alike = |class: &Class| {
            let known = class.outcomes.probabilities();
            let mut pairs = known.into_iter().zip(outcomes.probabilities());
            class.in_check_set == observation.in_check_set
                && pairs.all(|(a, b)| (a - b).abs() < MERGE_TOLERANCE)
        };
        let existing = self.classes.iter().position(is_alike);
        let class = existing.unwrap_or(self.classes.len());
        if existing.is_none() {
            self.classes.push(Class {
                in_check_set: observation.in_check_set,
                outcomes,
                observations: Vec::new(),
            });
            for of_group in &mut self.chances {
                of_group.push(0.0);
            }
        }
        self.classes[class].observations.push(observation);
        self.chances[observation.group][class] += weights.iter().sum::<f64>();
    }
}

/// The probabilities of the outcomes, grouped by observation, with the bits of `own_mask` cleared.
fn by_observation(
    chances: [f64; 16],
    observe: impl Fn(Outcome) -> Observation,
    own_mask: usize,
) -> Vec<(Observation, [f64; 16])> {
    let mut sorted: Vec<(Observation, [f64; 16])> = Vec::new();
    for (row, chance) in Outcome::all().zip(chances) {
        let observation = observe(row);
        if sorted.iter().all(|(known, _)| *known != observation) {
            sorted.push((observation, [0.0; 16]));
        }
        for (_, weights) in sorted.iter_mut().filter(|(known, _)| *known == observation) {
            weights[row.index() & !own_mask] += chance;
        }
    }
    sorted
}
