//! The circuits that ship with the engine.

use std::f64::consts::{FRAC_PI_2, PI};
use std::fmt;
use std::str::FromStr;

use super::Circuit;
use super::Gate::{Cx, One};
use super::Rotation::{H, Ry, Rz, Sx};
use crate::error::{invalid, quoted, serde_as_text};
use crate::{Error, Result};

/// A circuit that prepares the singlet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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
        #[expect(clippy::approx_constant, reason = "the paper rounds π/2 so")]
        let published = [0.73304, 2.67908, 1.5708];
        let exact = [(2f64 / 3.0).asin(), PI - 0.5f64.atan(), FRAC_PI_2];
        match self {
            Self::Loop => ring(published),
            Self::Linear => line(published),
            Self::LoopExact => ring(exact),
            Self::LinearExact => line(exact),
            Self::Chain => chain(),
        }
    }
}

#[rustfmt::skip]
fn ring([a, b, c]: [f64; 3]) -> Circuit {
    Circuit::new(vec![
        One(H, 0), One(H, 1), One(H, 2), One(Rz(-a), 0), One(Rz(b), 2), Cx(2, 0),
        One(Ry(-b), 0), One(H, 2), Cx(1, 0), Cx(2, 3), One(Rz(c), 2), Cx(1, 3), Cx(0, 2),
    ])
}

#[rustfmt::skip]
fn line([a, b, c]: [f64; 3]) -> Circuit {
    let start = (0..3).flat_map(|qubit| [One(Rz(FRAC_PI_2), qubit), One(Sx, qubit)]);
    Circuit::new(start.chain([
        One(Rz(FRAC_PI_2 - a), 0), One(Rz(FRAC_PI_2), 1), One(Rz(b - PI), 2), Cx(2, 0),
        One(Sx, 0), One(Rz(PI - b), 0), One(Sx, 0), One(Rz(-PI), 0), One(Sx, 2), One(Rz(FRAC_PI_2), 2),
        Cx(1, 0), Cx(2, 0), Cx(3, 1), Cx(0, 2), Cx(1, 3), Cx(2, 0), Cx(0, 1), One(Rz(c), 0), Cx(2, 0),
    ]).collect())
}

/// Of many solutions from the search, each with its free angles fixed until closed forms were left,
/// this one has the fewest gates and leaks least under depolarising noise.
#[rustfmt::skip]
fn chain() -> Circuit {
    let (a, b) = ((2f64 / 3.0).asin(), 2f64.atan());
    Circuit::new(vec![
        One(H, 0), One(Ry(-FRAC_PI_2), 1), One(Ry(-a), 2), Cx(0, 2), Cx(1, 0),
        One(Ry(PI), 1), One(Ry(b - PI), 0), Cx(0, 1), One(Ry(-b), 0), Cx(1, 3), Cx(0, 1), Cx(2, 0),
    ])
}

impl fmt::Display for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Loop => "loop",
            Self::Linear => "linear",
            Self::LoopExact => "loop-exact",
            Self::LinearExact => "linear-exact",
            Self::Chain => "chain",
        })
    }
}

impl FromStr for Builtin {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|builtin| builtin.to_string() == text).ok_or_else(|| {
            invalid!(
                "{} is not a built-in circuit; use loop, linear, loop-exact, linear-exact or chain",
                quoted(text)
            )
        })
    }
}

serde_as_text!(Builtin);
