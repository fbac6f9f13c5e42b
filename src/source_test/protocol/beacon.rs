//! The public random beacon, which speaks only after the states have been dealt.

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

/// What the beacon says of one row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// Along what everyone measures.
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

/// A number below `choices`, each as likely as the next.
fn one_of(choices: u32, rng: &mut impl Rng) -> u32 {
    (random::unit(rng) * f64::from(choices)) as u32
}
