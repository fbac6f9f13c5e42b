//! The mean weight of one data row in the Chernoff bounds, for each kind of state.
//!
//! A row in the adversary's check set has a weight W that depends on the honest outcomes. An
//! operator Y with Y ≥ W and Y ≥ 1 bounds the weight of a row, in the set or not. Twirled over the
//! six axes, Y is a number 1 + G on each kind of state. We call G the *excess weight*.
//!
//! Y is diagonal except for one 2 × 2 block. The parameter `tangent` (x in `docs/source.md`)
//! selects the state at which the bound is tight. Every positive value gives a valid Y, so no
//! search over states is needed, and a poor choice cannot make a bound too low.

/// G for each kind of state. The kinds are the invariant subspaces of the twirl over the axes.
#[derive(Debug, Clone, Copy)]
pub(super) struct ExcessWeights {
    /// The only kind that the four-qubit singlet has.
    pub usual: f64,
    /// The pair that a test compares, R0 R1 or S S, is in a two-qubit singlet.
    pub paired: f64,
    /// S and a receiver have spin 3/2.
    pub aligned: f64,
}

impl ExcessWeights {
    /// The mean over rows of which these fractions are paired and aligned.
    pub fn mean(self, paired: f64, aligned: f64) -> f64 {
        (1.0 - paired - aligned) * self.usual + paired * self.paired + aligned * self.aligned
    }
}

/// W − 1 for a row in the check set that S sends R0, by where it mismatches. A match has 0.
#[derive(Debug, Clone, Copy)]
pub(super) struct SplitWeights {
    pub at_r0: f64,
    pub at_r1: f64,
    pub at_both: f64,
}

/// G for a faulty S. The block spans |01⟩ and |10⟩, in the basis of |Ψ⁺⟩ and the paired |Ψ⁻⟩.
pub(super) fn of_split(weights: SplitWeights, tangent: f64) -> ExcessWeights {
    let mean = weights.at_r0.midpoint(weights.at_r1);
    let block = Block {
        usual: mean,
        unusual: mean,
        between: (weights.at_r1 - weights.at_r0) / 2.0,
    };
    let majorant = block.majorant(tangent);
    let usual = (weights.at_both.max(0.0) + majorant.usual) / 3.0;
    ExcessWeights {
        usual,
        paired: majorant.unusual,
        aligned: usual,
    }
}

/// W − 1 for a row in the check set that R0 forges, by what R1 reads.
#[derive(Debug, Clone, Copy)]
pub(super) struct ForgeryWeights {
    pub matching: f64,
    pub mismatching: f64,
}

/// G for a faulty R0. The block spans |11⟩|0⟩ and |Ψ⁺⟩|1⟩, in the basis of spin 1/2 and spin 3/2.
/// In all other states we assume that R0 knows R1's bit.
pub(super) fn of_forgery(weights: ForgeryWeights, tangent: f64) -> ExcessWeights {
    let ForgeryWeights {
        matching,
        mismatching,
    } = weights;
    let block = Block {
        usual: (2.0 * matching + mismatching) / 3.0,
        unusual: (matching + 2.0 * mismatching) / 3.0,
        between: (matching - mismatching) * 2f64.sqrt() / 3.0,
    };
    let majorant = block.majorant(tangent);
    let positive_part = mismatching.max(0.0);
    ExcessWeights {
        usual: (matching / 3.0 + 2.0 * positive_part / 3.0 + majorant.usual) / 2.0,
        paired: matching.midpoint(positive_part),
        aligned: (5.0 * matching / 3.0 + 4.0 * positive_part / 3.0 + majorant.unusual) / 4.0,
    }
}

/// G when a mismatch in an honest check set has the weight 1 + `weight`.
pub(super) fn of_mismatches(weight: f64) -> ExcessWeights {
    ExcessWeights {
        usual: 0.0,
        paired: 0.0,
        aligned: weight / 4.0,
    }
}

/// G when a row of an honest check set has the weight 1 + `weight`.
pub(super) fn of_length(weight: f64) -> ExcessWeights {
    ExcessWeights {
        usual: weight / 3.0,
        paired: 0.0,
        aligned: weight / 3.0,
    }
}

/// The symmetric 2 × 2 block of W − 1, on one state of the usual kind and one of another kind.
struct Block {
    usual: f64,
    unusual: f64,
    between: f64,
}

/// The diagonal of an operator that is at least 0 and at least a [`Block`].
struct Majorant {
    usual: f64,
    unusual: f64,
}

impl Block {
    /// The majorant with the smallest mean in ρ = diag(1, `tangent`), for any `tangent` above 0.
    ///
    /// It is ρ^(−½) (ρ^½ D ρ^½)₊ ρ^(−½), where D is the block. If D has eigenvalues of both signs,
    /// so has M = ρ^½ D ρ^½, and M₊ = λ₊ (M − λ₋) / (λ₊ − λ₋).
    fn majorant(&self, tangent: f64) -> Majorant {
        let determinant = self.usual * self.unusual - self.between * self.between;
        if determinant >= 0.0 {
            return Majorant {
                usual: self.usual.max(0.0),
                unusual: self.unusual.max(0.0),
            };
        }
        let trace = self.usual + tangent * self.unusual;
        let product = tangent * determinant;
        let gap = (trace * trace - 4.0 * product).sqrt();
        // The eigenvalue of smaller magnitude is computed from the product, to avoid cancellation.
        let larger = trace.midpoint(gap.copysign(trace));
        let positive = larger.max(product / larger);
        // λ₊ (D − λ₋ ρ⁻¹), with λ₊ λ₋ = product.
        Majorant {
            usual: (positive * self.usual - product) / gap,
            unusual: (positive * self.unusual - determinant) / gap,
        }
    }
}
