//! What a design has to achieve.

use crate::adversary::AdversaryModel;
use crate::analysis::{Confidence, Target};

/// The check that the receivers apply to a check set.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CheckRule {
    /// The paper's check, which accepts no mismatch, with the paper's μ and λ. Only m is chosen.
    Strict,
    /// Our check, which accepts E mismatches. m, T, E and Q are all chosen.
    Tolerant,
}

/// What a design has to achieve. Start from [`Self::new`], and change the fields that you need.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Specification {
    /// The adversary that the design must withstand.
    pub adversary: AdversaryModel,
    /// The failure probability to stay below.
    pub target: Target,
    /// The check. [`AdversaryModel::Source`] needs the tolerant one.
    pub check: CheckRule,
    /// The confidence of a margin for sampling error. It is ignored if the source is a model.
    pub margin: Option<Confidence>,
    /// The greatest m to try. The source test has a limit of its own, and ignores this one.
    pub max_m: u32,
    /// How many broadcasts share one source test. Only [`AdversaryModel::Source`] uses it.
    pub broadcasts: u32,
}

impl Specification {
    /// The default limit on m.
    pub const DEFAULT_MAX_M: u32 = 100_000;

    /// One broadcast with the tolerant check, and no margin.
    pub fn new(adversary: AdversaryModel, target: Target) -> Self {
        Self {
            adversary,
            target,
            check: CheckRule::Tolerant,
            margin: None,
            max_m: Self::DEFAULT_MAX_M,
            broadcasts: 1,
        }
    }
}
