//! The failure probabilities of the three configurations, under whichever model applies.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::ideal::Ideal;
use super::noisy::Noisy;
use crate::error::{invalid, quoted, serde_as_text};
use crate::protocol::{Faulty, Thresholds};
use crate::{Distribution, Error, Probability, Result};

/// Which failure probability to hold against a target.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// The upper bound: the paper's on ideal states with E = 0, and ours otherwise.
    #[default]
    Upper,
    /// The exact value against the optimal adversary. Where that is unknown, the upper bound.
    Exact,
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Upper {
            "upper"
        } else {
            "exact"
        })
    }
}

impl FromStr for Bound {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "upper" => Ok(Self::Upper),
            "exact" => Ok(Self::Exact),
            _ => Err(invalid!(
                "{} is not a bound; use upper or exact",
                quoted(text)
            )),
        }
    }
}

serde_as_text!(Bound);

/// What is known of one configuration's failure probability against the best adversary.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bounds {
    /// A proven lower bound.
    pub lower: Probability,
    /// A proven upper bound.
    pub upper: Probability,
    /// The value itself, where it is known.
    pub exact: Option<Probability>,
}

impl Bounds {
    /// The value that `bound` asks for.
    pub fn get(&self, bound: Bound) -> Probability {
        self.exact
            .filter(|_| bound == Bound::Exact)
            .unwrap_or(self.upper)
    }

    fn new((lower, upper): (Probability, Probability), exact: Option<Probability>) -> Self {
        Self {
            lower,
            upper,
            exact,
        }
    }
}

pub(super) fn is_paper_model(source: &Distribution, tolerance: u32) -> bool {
    tolerance == 0 && *source == Distribution::IDEAL
}

/// The failure probabilities with no faulty party, a faulty S and a faulty R0.
///
/// On ideal states with E = 0 these are the paper's bounds, and the exact values between them.
/// Otherwise they are the bounds of `docs/noise.md` for the worse data bit, and only the value
/// with no faulty party and E = 0 is exact.
pub fn bounds(thresholds: Thresholds, source: &Distribution) -> [Bounds; 3] {
    if is_paper_model(source, thresholds.e) {
        let ideal = Ideal::new(thresholds);
        let forged = ideal.forged();
        return [
            Bounds::new((ideal.short, ideal.short), Some(ideal.short)),
            Bounds::new(ideal.s_bounds(), Some(ideal.s_exact())),
            Bounds::new(ideal.r0_bounds(forged), Some(ideal.r0_exact(forged))),
        ];
    }
    let bits = Noisy::for_each_bit(source);
    Faulty::ANALYSED.map(|faulty| {
        let each = bits.iter().map(|bit| noisy_bounds(bit, thresholds, faulty));
        let (lower, upper) = each.fold((Probability::ZERO, Probability::ZERO), |a, b| {
            (a.0.max(b.0), a.1.max(b.1))
        });
        Bounds::new(
            (lower, upper),
            (faulty == Faulty::None && thresholds.e == 0).then_some(upper),
        )
    })
}

pub(super) fn noisy_bounds(
    bit: &Noisy,
    thresholds: Thresholds,
    faulty: Faulty,
) -> (Probability, Probability) {
    match faulty {
        Faulty::None | Faulty::R1 => bit.no_faulty(thresholds),
        Faulty::S => (Probability::ZERO, bit.s_faulty(thresholds)),
        Faulty::R0 => (bit.r1_aborts(thresholds).0, bit.r0_faulty(thresholds)),
    }
}

/// The data bit with the higher upper bound. A measured distribution treats the two bits differently.
pub fn worse_bit(thresholds: Thresholds, source: &Distribution, faulty: Faulty) -> bool {
    match Noisy::for_each_bit(source).as_slice() {
        [zero, one] => {
            noisy_bounds(one, thresholds, faulty).1 > noisy_bounds(zero, thresholds, faulty).1
        }
        _ => false,
    }
}
