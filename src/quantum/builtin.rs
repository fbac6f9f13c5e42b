//! The circuits that ship with the engine.

use std::f64::consts::{FRAC_PI_2, PI};
use std::str::FromStr;

use super::circuit::Circuit;
use super::gate::Gate::{self, Cx, One};
use super::gate::Rotation::{H, Ry, Rz, Sx};
use crate::error::{invalid, quoted, serde_as_text};
use crate::{Error, Result};

/// A circuit that prepares the singlet.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Builtin {
    /// `loop`: the paper's 5 CNOTs on a ring, with its published angles.
    Loop,
    /// `linear`: the paper's 9 CNOTs on the chain 2–0–1–3, with its published angles.
    Linear,
    /// `loop-exact`: the Loop Circuit with the angles arcsin(2/3), π − arctan(1/2) and π/2.
    LoopExact,
    /// `linear-exact`: the Linear Circuit with those angles.
    LinearExact,
    /// `chain`: 6 CNOTs on the same chain, exact. It is not in the paper.
    Chain,
}

impl Builtin {
    /// Every built-in circuit.
    pub const ALL: &[Self] = &[
        Self::Loop,
        Self::Linear,
        Self::LoopExact,
        Self::LinearExact,
        Self::Chain,
    ];

    /// Its gates.
    pub fn circuit(self) -> Circuit {
        let gates = match self {
            Self::Loop => loop_gates(Angles::PUBLISHED),
            Self::Linear => linear_gates(Angles::PUBLISHED),
            Self::LoopExact => loop_gates(Angles::exact()),
            Self::LinearExact => linear_gates(Angles::exact()),
            Self::Chain => chain_gates(),
        };
        Circuit::from_valid_gates(gates)
    }
}

/// The three angles in the paper's two circuits.
#[derive(Debug, Clone, Copy)]
struct Angles {
    alpha: f64,
    beta: f64,
    gamma: f64,
}

impl Angles {
    /// As the paper prints them. They leave an infidelity of 3.8e-6.
    #[expect(clippy::approx_constant, reason = "the paper rounds π/2 so")]
    const PUBLISHED: Self = Self {
        alpha: 0.73304,
        beta: 2.67908,
        gamma: 1.5708,
    };

    /// The closed forms near the published angles, which give the singlet exactly.
    fn exact() -> Self {
        Self {
            alpha: f64::asin(2.0 / 3.0),
            beta: PI - f64::atan(0.5),
            gamma: FRAC_PI_2,
        }
    }
}

fn loop_gates(Angles { alpha, beta, gamma }: Angles) -> Vec<Gate> {
    vec![
        One(H, 0),
        One(H, 1),
        One(H, 2),
        One(Rz(-alpha), 0),
        One(Rz(beta), 2),
        Cx(2, 0),
        One(Ry(-beta), 0),
        One(H, 2),
        Cx(1, 0),
        Cx(2, 3),
        One(Rz(gamma), 2),
        Cx(1, 3),
        Cx(0, 2),
    ]
}

fn linear_gates(Angles { alpha, beta, gamma }: Angles) -> Vec<Gate> {
    vec![
        One(Rz(FRAC_PI_2), 0),
        One(Sx, 0),
        One(Rz(FRAC_PI_2), 1),
        One(Sx, 1),
        One(Rz(FRAC_PI_2), 2),
        One(Sx, 2),
        One(Rz(FRAC_PI_2 - alpha), 0),
        One(Rz(FRAC_PI_2), 1),
        One(Rz(beta - PI), 2),
        Cx(2, 0),
        One(Sx, 0),
        One(Rz(PI - beta), 0),
        One(Sx, 0),
        One(Rz(-PI), 0),
        One(Sx, 2),
        One(Rz(FRAC_PI_2), 2),
        Cx(1, 0),
        Cx(2, 0),
        Cx(3, 1),
        Cx(0, 2),
        Cx(1, 3),
        Cx(2, 0),
        Cx(0, 1),
        One(Rz(gamma), 0),
        Cx(2, 0),
    ]
}

/// Six CNOTs on the chain 2–0–1–3.
///
/// The search found many solutions, whose free angles were then fixed to closed forms. This one has
/// the fewest gates, and the smallest leak under depolarising noise.
fn chain_gates() -> Vec<Gate> {
    let alpha = f64::asin(2.0 / 3.0);
    let delta = f64::atan(2.0);
    vec![
        One(H, 0),
        One(Ry(-FRAC_PI_2), 1),
        One(Ry(-alpha), 2),
        Cx(0, 2),
        Cx(1, 0),
        One(Ry(PI), 1),
        One(Ry(delta - PI), 0),
        Cx(0, 1),
        One(Ry(-delta), 0),
        Cx(1, 3),
        Cx(0, 1),
        Cx(2, 0),
    ]
}

impl FromStr for Builtin {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut all = Self::ALL.iter().copied();
        let named = all.find(|builtin| builtin.to_string() == text);
        named.ok_or_else(|| {
            invalid!(
                "{} is not a built-in circuit; use loop, linear, loop-exact, linear-exact or chain",
                quoted(text)
            )
        })
    }
}

serde_as_text!(Builtin);
