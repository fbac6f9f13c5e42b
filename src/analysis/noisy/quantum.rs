//! Bounds against an adversary who measures its qubits in any way. `docs/trust.md` derives them.
//!
//! The operator Chernoff bound applies to a faulty S or R0 on any state. If the adversary's states
//! can be prepared from a classical record, an adversary who is given that record does at least as
//! well, so the sharper bounds of [`Statistics`] hold too. R0 always has such a record.

use std::array::from_fn;
use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::statistics::{ForgedRows, Statistics, USELESS_TO_S};
use crate::Probability;
use crate::math::first_where;
use crate::math::operator_chernoff::{Ket, Operator, PairStates, SaddlePoint, SelectionTask};
use crate::protocol::Thresholds;
use crate::quantum::ConditionalStates;

/// A probability or a matrix element that is smaller than this is rounding error.
const ROUNDING_ERROR: f64 = 1e-14;

/// The adversary's conditional states for one data bit, relabelled so that the bit is 0.
#[derive(Debug, Clone, PartialEq)]
pub(in crate::analysis) struct QuantumBounds {
    pub sender: PairStates,
    pub forger: PairStates,
    /// Whether all the states of S are diagonal in [`singlet_basis`].
    pub(super) s_is_classical: bool,
}

impl Statistics {
    /// Keeps the statistics of the honest parties, and takes the classes from a quantum adversary.
    pub(super) fn against(mut self, adversary: &QuantumBounds) -> Self {
        self.classes_of_r0 = forger_classes(&adversary.forger);
        if adversary.s_is_classical {
            let classes = singlet_basis().map(|ket| adversary.sender.probabilities_with(&ket));
            self.data_mass = classes[0].total();
            self.classes_of_s = classes.map(|class| match class.total() {
                mass if mass > ROUNDING_ERROR => class.scaled(1.0 / mass),
                _ => USELESS_TO_S,
            });
        }
        self
    }
}

impl QuantumBounds {
    pub fn new(conditional_states: &ConditionalStates) -> Self {
        let basis = Operator::from_columns(&singlet_basis());
        let is_diagonal = |state: &Operator| {
            let mut entries = basis.ad_mul(&(state * basis));
            entries.fill_diagonal(Complex64::ZERO);
            entries.iter().all(|entry| entry.norm() < ROUNDING_ERROR)
        };
        Self {
            sender: conditional_states.for_sender(),
            forger: conditional_states.for_forger(),
            s_is_classical: conditional_states.of_s.iter().all(is_diagonal),
        }
    }

    /// The operator Chernoff bound for S, summed over both bits because S chooses after measuring.
    pub fn s_faulty(bits: &[Self], thresholds: Thresholds) -> Probability {
        let task = task_of_s(thresholds);
        let zero = task.bound(&bits[0].sender);
        let one = bits.get(1).map_or(zero, |bit| task.bound(&bit.sender));
        zero + one
    }

    /// Whether [`Self::s_faulty`] is below `target`. Most thresholds are decided by one bit alone.
    pub fn sender_bound_is_below(
        bits: &[Self],
        thresholds: Thresholds,
        target: Probability,
    ) -> bool {
        let task = task_of_s(thresholds);
        let each_is_below = |limit| bits.iter().all(|bit| task.is_below(&bit.sender, limit));
        each_is_below(target) && Self::s_faulty(bits, thresholds) < target
    }

    /// The operator Chernoff bound on the probability that R0 forges a check set.
    pub fn forged(&self, thresholds: Thresholds) -> Probability {
        task_of_r0(thresholds).bound(&self.forger)
    }

    /// Whether `aborts` and [`Self::forged`] together are below `target`.
    pub fn r0_bound_is_below(
        &self,
        thresholds: Thresholds,
        aborts: Probability,
        target: Probability,
    ) -> bool {
        aborts < target
            && task_of_r0(thresholds).is_below(&self.forger, target)
            && aborts + self.forged(thresholds) < target
    }
}

/// S needs T rows, with at most E mismatches at R0 and at least Q at R1.
pub(in crate::analysis) fn task_of_s(thresholds: Thresholds) -> SelectionTask {
    SelectionTask {
        rows: thresholds.m.into(),
        min_selected: thresholds.t.into(),
        max_a: thresholds.e.into(),
        min_b: thresholds.q.into(),
    }
}

/// R0 needs T rows, with fewer than Q mismatches at R1.
pub(in crate::analysis) fn task_of_r0(thresholds: Thresholds) -> SelectionTask {
    SelectionTask {
        rows: thresholds.m.into(),
        min_selected: thresholds.t.into(),
        max_a: f64::from(thresholds.q) - 1.0,
        min_b: 0.0,
    }
}

/// Makes a task harder until the logarithm of its bound is below `ln_bound`, by raising `min_b` for
/// S or `min_selected` for R0. An easy task has the bound 1 at zero tilt, and that tilt says
/// nothing about how the adversary wins.
pub(in crate::analysis) fn tightened(
    task: SelectionTask,
    states: &PairStates,
    ln_bound: f64,
) -> (SelectionTask, SaddlePoint) {
    let tighter = |steps: i64| {
        let mut tighter = task;
        if task.min_b > 0.0 {
            tighter.min_b += steps as f64;
        } else {
            tighter.min_selected += steps as f64;
        }
        tighter
    };
    let limit = Probability::from_ln(ln_bound);
    let is_tight = |steps: i64| tighter(steps).is_below(states, limit);
    let tight = tighter(first_where(0, task.rows as i64, is_tight));
    (tight, tight.saddle(states))
}

/// |00⟩, |Ψ⁺⟩, |Ψ⁻⟩ and |11⟩. The singlet leaves S in one of these, with white noise too.
fn singlet_basis() -> [Ket; 4] {
    let h = FRAC_1_SQRT_2;
    let kets = [
        [1.0, 0.0, 0.0, 0.0],
        [0.0, h, h, 0.0],
        [0.0, h, -h, 0.0],
        [0.0, 0.0, 0.0, 1.0],
    ];
    kets.map(|amplitudes| Ket::from(amplitudes.map(Complex64::from)))
}

/// Four classes of rows, safest first: a classical record from which R0 could prepare its states.
///
/// Let τ be the sum of its two states, and let τ^(−½) ρ τ^(−½) have the eigenvalues λ_k and
/// eigenvectors v_k, where ρ is the state for a mismatch. With x_k = τ^½ v_k,
///
/// ```text
/// ρ = Σ λ_k |x_k⟩⟨x_k|        τ − ρ = Σ (1 − λ_k) |x_k⟩⟨x_k|
/// ```
///
/// So R0's state is that of a party who is told k, and prepares x_k. Class k has the mass |x_k|²
/// and the mismatch rate λ_k.
pub(super) fn forger_classes(states: &PairStates) -> [ForgedRows; 4] {
    let total = (states.neither + states.only_a).symmetric_eigen();
    let power_of_total = |exponent: f64| {
        let mut eigen = total;
        for value in &mut eigen.eigenvalues {
            let is_there = *value > ROUNDING_ERROR;
            *value = if is_there { value.powf(exponent) } else { 0.0 };
        }
        eigen.recompose()
    };
    let root = power_of_total(0.5);
    let inverse_root = power_of_total(-0.5);
    let rates = (inverse_root * states.only_a * inverse_root).symmetric_eigen();

    let mut classes: [ForgedRows; 4] = from_fn(|k| {
        let mass = (root * rates.eigenvectors.column(k)).norm_squared();
        let mismatch_rate = if mass > ROUNDING_ERROR {
            rates.eigenvalues[k].clamp(0.0, 1.0)
        } else {
            1.0
        };
        ForgedRows {
            mass,
            mismatch_rate,
        }
    });
    classes.sort_by(|a, b| a.mismatch_rate.total_cmp(&b.mismatch_rate));
    classes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quantum::Device;

    /// The values are from an independent computation with NumPy and SciPy.
    #[test]
    fn the_operator_chernoff_bound_has_its_reference_values() {
        let device = Device::white_noise(0.01).unwrap();
        let at = Thresholds::new(671, 192, 16, 4).unwrap();
        let quantum = QuantumBounds::new(&device.conditional_states());
        let aborts = Statistics::new(&device.distribution()).r1_aborts(at).upper;
        assert_eq!((aborts + quantum.forged(at)).to_string(), "0.04681");
        assert_eq!(
            QuantumBounds::s_faulty(&[quantum], at).to_string(),
            "0.03412"
        );
    }
}
