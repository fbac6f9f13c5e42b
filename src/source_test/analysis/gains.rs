//! What the liar can make of one data row, for each kind of state that it may deal.
//!
//! A row in the liar's check set gets a weight W, by what the honest pair reads. An operator Y
//! with Y ≥ W and Y ≥ 1 then covers the row, whether it is in the set or not. Averaged over the six
//! axes, Y is a number on each [`Kinds`] of row, and that number less 1 is the kind's *gain*.
//!
//! Y is diagonal but for one 2 × 2 block. Any `touch` of that block gives a valid Y, so no search
//! over states is needed, and no error of one can make a bound too low.

/// A value for each of the subspaces that the six axes cannot see into.
#[derive(Debug, Clone, Copy)]
pub(super) struct Kinds {
    /// The only kind that the four-qubit singlet has.
    pub usual: f64,
    /// The pair that a test compares, R0 R1 or S S, is a singlet of its own.
    pub paired: f64,
    /// S and a receiver have spin 3/2.
    pub aligned: f64,
}

impl Kinds {
    /// The mean over rows of which these shares are paired and aligned.
    pub fn mean(self, paired: f64, aligned: f64) -> f64 {
        (1.0 - paired - aligned) * self.usual + paired * self.paired + aligned * self.aligned
    }
}

/// W − 1 for a row in the check set that S sends R0, by where it mismatches. It is 0 if nowhere.
#[derive(Debug, Clone, Copy)]
pub(super) struct SplitWeights {
    pub at_r0: f64,
    pub at_r1: f64,
    pub at_both: f64,
}

/// The gains of a faulty S. The block is that of 01 and 10, between |Ψ⁺⟩ and the paired |Ψ⁻⟩.
pub(super) fn of_split(weights: SplitWeights, touch: f64) -> Kinds {
    let mean = weights.at_r0.midpoint(weights.at_r1);
    let block = Block {
        usual: mean,
        unusual: mean,
        between: (weights.at_r1 - weights.at_r0) / 2.0,
    };
    let cover = block.cover(touch);
    let usual = (weights.at_both.max(0.0) + cover.usual) / 3.0;
    Kinds {
        usual,
        paired: cover.unusual,
        aligned: usual,
    }
}

/// W − 1 for a row in the check set that R0 forges, by what R1 reads.
#[derive(Debug, Clone, Copy)]
pub(super) struct TurnWeights {
    pub matching: f64,
    pub mismatching: f64,
}

/// The gains of a faulty R0. The block is that of |11⟩|0⟩ and |Ψ⁺⟩|1⟩, between spin 1/2 and spin
/// 3/2. In all other states R0 may as well know R1's bit.
pub(super) fn of_turning(weights: TurnWeights, touch: f64) -> Kinds {
    let TurnWeights {
        matching,
        mismatching,
    } = weights;
    let block = Block {
        usual: (2.0 * matching + mismatching) / 3.0,
        unusual: (matching + 2.0 * mismatching) / 3.0,
        between: (matching - mismatching) * 2f64.sqrt() / 3.0,
    };
    let cover = block.cover(touch);
    let if_worth_it = mismatching.max(0.0);
    Kinds {
        usual: (matching / 3.0 + 2.0 * if_worth_it / 3.0 + cover.usual) / 2.0,
        paired: matching.midpoint(if_worth_it),
        aligned: (5.0 * matching / 3.0 + 4.0 * if_worth_it / 3.0 + cover.unusual) / 4.0,
    }
}

/// The gains when a mismatch in an honest check set has the weight 1 + `weight`.
pub(super) fn of_mismatches(weight: f64) -> Kinds {
    Kinds {
        usual: 0.0,
        paired: 0.0,
        aligned: weight / 4.0,
    }
}

/// The gains when a row of an honest check set has the weight 1 + `weight`.
pub(super) fn of_length(weight: f64) -> Kinds {
    Kinds {
        usual: weight / 3.0,
        paired: 0.0,
        aligned: weight / 3.0,
    }
}

/// W − 1 on two states: one of the usual kind, and one of another.
struct Block {
    usual: f64,
    unusual: f64,
    between: f64,
}

/// The diagonal of an operator that is at least 0 and at least a [`Block`].
struct Cover {
    usual: f64,
    unusual: f64,
}

impl Block {
    /// The cover that is least on ρ = diag(1, `touch`), for any `touch` above 0.
    ///
    /// It is ρ^(−½) (ρ^½ D ρ^½)₊ ρ^(−½), where D is the block. If D has eigenvalues of both signs,
    /// so has M = ρ^½ D ρ^½, and M₊ = λ₊ (M − λ₋) / (λ₊ − λ₋).
    fn cover(&self, touch: f64) -> Cover {
        let determinant = self.usual * self.unusual - self.between * self.between;
        if determinant >= 0.0 {
            return Cover {
                usual: self.usual.max(0.0),
                unusual: self.unusual.max(0.0),
            };
        }
        let trace = self.usual + touch * self.unusual;
        let product = touch * determinant;
        let gap = (trace * trace - 4.0 * product).sqrt();
        // The smaller eigenvalue comes from the product, so that no digits cancel.
        let larger = trace.midpoint(gap.copysign(trace));
        let positive = larger.max(product / larger);
        // λ₊ (D − λ₋ ρ⁻¹), with λ₊ λ₋ = product.
        Cover {
            usual: (positive * self.usual - product) / gap,
            unusual: (positive * self.unusual - determinant) / gap,
        }
    }
}
