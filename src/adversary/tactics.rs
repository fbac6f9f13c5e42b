//! From a strategy and the sizes of the classes to the number of rows sent from each.
//!
//! The row-by-row protocol and the Monte Carlo kernel both ask here.

use super::classes::{self, Class, Region};
use super::{Counts, Strategy};
use crate::math::corner::{Corner, PairLaw};
use crate::math::minimise;
use crate::protocol::{Faulty, Thresholds};
use crate::{Distribution, Outcome};

/// What a lying party sends: the first rows of each class.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Picks {
    /// Rows by class, for σ0 and σ1 of S; R0 uses the first for ρ. Never more than a class has.
    pub sets: [[u32; 4]; 2],
    /// The strategy is the paper's, and is not defined here; `sets` is the nearest it can do.
    pub outside_domain: bool,
}

/// What the faulty party works out beforehand from the source and the thresholds.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Tactics {
    thresholds: Thresholds,
    /// S: the mixed rows to put in σ0.
    guesses: u32,
    /// S: whether rows of its data bit help beyond the T that it needs.
    pads: bool,
    /// S: the first bit of the mixed rows to guess, relative to the data bit, if one kind is better.
    guessed_rows: Option<bool>,
    /// R0: its classes, least likely to mismatch first.
    safest_first: [usize; 4],
}

/// The joint law of a mismatch at R0 and at R1 in a row that is sent for bit 0.
pub(crate) fn mismatch_law(
    source: &Distribution,
    class: impl Fn(Outcome) -> bool,
) -> Option<PairLaw> {
    let given = source.given(class)?;
    Some(std::array::from_fn(|pair| {
        given.mass(|row| row.index() % 4 == 3 - pair)
    }))
}

/// R0's classes for bit 0, safest first, each with its mass and its chance of a mismatch at R1.
pub(crate) fn forging_classes(source: &Distribution) -> [(Class, f64, f64); 4] {
    let mut classes = [Class::Safe, Class::Risky, Class::Vouched, Class::Leaked].map(|class| {
        let member = |row: Outcome| Class::of(row, Faulty::R0, false) == class;
        let mass = source.mass(member);
        (
            class,
            mass,
            if mass > 0.0 {
                source.chance(Outcome::r1, member)
            } else {
                1.0
            },
        )
    });
    // Equal rates keep the order above, and rates that differ in their last bit do not. Stored
    // tallies depend on how such ties fall.
    classes.sort_by(|a, b| a.2.total_cmp(&b.2));
    classes
}

impl Tactics {
    /// `source` is relative to the data bit.
    pub fn new(thresholds: Thresholds, source: &Distribution, faulty: Faulty) -> Self {
        let (guesses, pads, guessed_rows) = match faulty {
            Faulty::S if *source != Distribution::IDEAL => best_guesses(thresholds, source),
            // A guess on ideal states mismatches at exactly one receiver: Q at R1, and E to spare.
            _ => (thresholds.q + thresholds.e, false, None),
        };
        let safest_first = forging_classes(source).map(|(class, ..)| class.index());
        Self {
            thresholds,
            guesses,
            pads,
            guessed_rows,
            safest_first,
        }
    }

    /// The only kind of mixed row that S counts and guesses, by its first bit relative to the data
    /// bit. On a lopsided source 01 and 10 differ; the paper's strategies do not tell them apart.
    #[inline(always)]
    pub fn guessed_rows(&self, strategy: &Strategy) -> Option<bool> {
        self.guessed_rows
            .filter(|_| !matches!(strategy, Strategy::Paper | Strategy::Counts(_)))
    }

    /// What S or R0 sends when it lies by `strategy`.
    #[inline(always)]
    pub fn picks(&self, faulty: Faulty, strategy: &Strategy, sizes: [u32; 4]) -> Picks {
        let wanted = if faulty == Faulty::S {
            self.sender(strategy, sizes)
        } else {
            [self.r0(strategy, sizes), [0; 4]]
        };
        Picks {
            sets: wanted.map(|set| std::array::from_fn(|class| set[class].min(sizes[class]))),
            outside_domain: matches!(strategy, Strategy::Paper)
                && classes::region(faulty, sizes, self.thresholds) == Region::Outside,
        }
    }

    #[inline(always)]
    fn sender(&self, strategy: &Strategy, [data, mixed, other, _]: [u32; 4]) -> [[u32; 4]; 2] {
        let Thresholds { t, q, .. } = self.thresholds;
        let guessing = |guesses: u32| {
            let guesses = guesses.min(mixed);
            [
                if self.pads {
                    data
                } else {
                    t.saturating_sub(guesses)
                },
                guesses,
                0,
                0,
            ]
        };
        let needed = self.guesses.max(t.saturating_sub(data));
        // A mixed row that is lucky in σ0 is lucky in σ1 too, and both take the first mixed rows.
        let to_r1 = [0, t.saturating_sub(other), t, 0];
        match strategy {
            Strategy::Paper => [[t - q, q, 0, 0], [0, 0, other, 0]],
            Strategy::TooShort => [
                [(t - 1).saturating_sub(needed), needed.min(t - 1), 0, 0],
                to_r1,
            ],
            Strategy::TooFewGuesses => [guessing(q - 1), to_r1],
            Strategy::TooManyGuesses => [guessing(needed + 2), to_r1],
            Strategy::Split => [[data, 0, 0, 0], [0, 0, other, 0]],
            Strategy::Counts(Counts::Sender([a, b, c], [d, e, f])) => {
                [[*a, *b, *c, 0], [*d, *e, *f, 0]]
            }
            _ => [guessing(needed), to_r1],
        }
    }

    #[inline(always)]
    fn r0(&self, strategy: &Strategy, sizes: [u32; 4]) -> [u32; 4] {
        let Thresholds { t, q, .. } = self.thresholds;
        let [vouched, safe, _, leaked] = sizes;
        let safest = |mut rows: u32| {
            let mut set = [0; 4];
            for class in self.safest_first {
                set[class] = rows.min(sizes[class]);
                rows -= set[class];
            }
            set
        };
        match strategy {
            Strategy::Paper => [0, safe, t.saturating_sub(safe), 0],
            Strategy::TooShort => safest(t - 1),
            Strategy::TooFewGuesses => [0, safe, 0, 0],
            Strategy::TooManyGuesses => safest(t + q + 1),
            Strategy::Split => [vouched, 0, 0, leaked],
            Strategy::Counts(Counts::R0([a, b, c])) => [*a, *b, *c, 0],
            _ => safest(t),
        }
    }
}

/// How many guesses, whether to pad, and which rows to guess, to get σ0 past R0 and stopped at R1.
fn best_guesses(
    Thresholds { m, t, q, e }: Thresholds,
    source: &Distribution,
) -> (u32, bool, Option<bool>) {
    let of = |bits: [bool; 2]| move |row: Outcome| row.s() == bits;
    let (typical, data) = (
        f64::from(m) * source.mass(of([false; 2])),
        mismatch_law(source, of([false; 2])),
    );
    let laws = [false, true].map(|first| mismatch_law(source, of([first, !first])));
    // The comparison is exact, so a change in the last bit of the source can make S guess other
    // rows, with the same odds and another tally. Stored tallies depend on it.
    let kinds = if laws[0] == laws[1] {
        vec![(None, laws[0])]
    } else {
        vec![(Some(false), laws[0]), (Some(true), laws[1])]
    };
    let mut best = (f64::INFINITY, (q + e, false, None));
    for ((kind, law), pads) in kinds
        .into_iter()
        .flat_map(|kind| [(kind, false), (kind, true)])
    {
        let (Some(data), Some(mixed)) = (data, law) else {
            continue;
        };
        let corner = Corner {
            laws: [data, mixed, data, data],
            e: e.into(),
            q: q.into(),
        };
        let cost = |guesses: f64| {
            let needed = (f64::from(t) - guesses).max(0.0);
            -corner
                .cauchy(&[[
                    if pads { typical.max(needed) } else { needed },
                    guesses,
                    0.0,
                    0.0,
                ]])
                .ln()
        };
        let (near, _) = minimise((0.0, f64::from((2 * (q + e) + 2).min(m))), 12, cost);
        for (cost, guesses) in
            [near.floor(), near.ceil()].map(|guesses| (cost(guesses), guesses as u32))
        {
            // The first of equal costs wins. Costs come from the platform's exp and ln, so a near
            // tie may fall differently on another system.
            if cost < best.0 {
                best = (cost, (guesses, pads, kind));
            }
        }
    }
    best.1
}
