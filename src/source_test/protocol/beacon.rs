//! The public random beacon, whose output is revealed only after the states have been distributed.

use rand::Rng;

use super::axis::Axis;
use super::scheme::Testing;
use crate::math::random;

/// What a row is used for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Its outcomes are made public, and tested.
    Test,
    /// Its outcomes stay private, and serve this broadcast. Broadcasts count from 0.
    Data(u32),
}

/// The beacon's random choice for one row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The axis along which everyone measures.
    pub axis: Axis,
    /// What the row is used for.
    pub role: Role,
}

/// The call for the next row. Its axis and its role are independent of each other and of all else.
pub(super) fn call(testing: &Testing, rng: &mut impl Rng) -> Call {
    let axis = Axis::ALL[one_of(Axis::ALL.len() as u32, rng) as usize];
    let role = if random::unit(rng) < testing.test_share() {
        Role::Test
    } else {
        Role::Data(one_of(testing.broadcasts(), rng))
    };
    Call { axis, role }
}

/// A uniformly random number below `choices`.
fn one_of(choices: u32, rng: &mut impl Rng) -> u32 {
    (random::unit(rng) * f64::from(choices)) as u32
}
