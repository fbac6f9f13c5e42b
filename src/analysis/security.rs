//! The theorem's exponential bounds, and what one broadcast costs.

use std::f64::consts::LN_2;

use crate::Probability;
use crate::protocol::{Parameters, Thresholds};

/// The theorem's Chernoff bounds with no faulty party, a faulty S and a faulty R0, on ideal states.
///
/// With g = m(1 − 3μ)² they are exp(−g/6), then 2^(−(1−λ)μm) + 4·exp(−g/9), then
/// 2·exp(−g/9) + 2·exp(−g/18) + exp(−X̄δ²/3), where X̄ = (3μ/2 − 1/3)m and
/// δ = (18λμ − 9μ − 2) / (27μ − 6).
///
/// They hold only in the theorem's region and for E = 0, so elsewhere there are none: at
/// μ = 0.272, λ = 0.86 and m = 10,000 the last formula gives 4e-4, and the truth is 0.93.
pub fn chernoff_bounds(parameters: Parameters, m: u32) -> Option<[Probability; 3]> {
    if !parameters.is_proven() || parameters.tolerance() > 0 {
        return None;
    }
    let mu = parameters.mu().value();
    let lambda = parameters.lambda().value();
    let m = f64::from(m);
    let g = m * (1.0 - 3.0 * mu).powi(2);
    let mean = (1.5 * mu - 1.0 / 3.0) * m;
    let delta = (18.0 * lambda * mu - 9.0 * mu - 2.0) / (27.0 * mu - 6.0);

    let no_faulty = decay(1.0, g / 6.0);
    let s_faulty = decay(1.0, (1.0 - lambda) * mu * m * LN_2) + decay(4.0, g / 9.0);
    let r0_faulty =
        decay(2.0, g / 9.0) + decay(2.0, g / 18.0) + decay(1.0, mean * delta * delta / 3.0);
    Some([no_faulty, s_faulty, r0_faulty])
}

/// factor · exp(−exponent), capped at 1.
fn decay(factor: f64, exponent: f64) -> Probability {
    Probability::from_ln(factor.ln() - exponent)
}

/// What it takes to broadcast one bit, once the states are distributed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// Rounds of classical messages: the invocation and the cross-call.
    pub rounds: u32,
    /// Singlet states, of four qubits each.
    pub states: u32,
    /// Classical bits in the three messages, with each check set sent as a mask of m bits, and two
    /// bits for R0's decision, which may be an abort.
    pub classical_bits: u32,
}

/// The cost of one run of the protocol.
pub fn cost(thresholds: Thresholds) -> Cost {
    let m = thresholds.m;
    let bits_of_an_invocation = 1 + m;
    let bits_of_the_cross_call = 2 + m;
    Cost {
        rounds: 2,
        states: m,
        classical_bits: 2 * bits_of_an_invocation + bits_of_the_cross_call,
    }
}
