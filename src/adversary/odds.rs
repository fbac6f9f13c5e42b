//! The chance that a move breaks the protocol, given what the faulty party sees.

use super::{Class, Move, Run, Setup};
use crate::math::binomial::binomial;
use crate::math::random::{self, Purpose};
use crate::protocol::{self, CheckSet, Event, Faulty, Thresholds};
use crate::{Control, Distribution, Outcome, Probability, Result};

/// The chance of failure given the faulty party's view.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Odds {
    /// The chance.
    pub probability: Probability,
    /// `None` if it is exact, as on ideal states. Under noise, the number of times that the
    /// hidden bits were drawn again to estimate it.
    pub estimated_from: Option<u32>,
}

impl Setup {
    /// The odds of the move made in `run` on `event`; `None` unless S or R0 is faulty.
    pub fn odds(&self, event: &Event, run: &Run, control: &Control) -> Result<Option<Odds>> {
        let (Some(played), Some(list)) = (run.played(), self.count_list(event)) else {
            return Ok(None);
        };
        protocol::run(self.thresholds, event, self.data_bit, self.faulty, &played)?;
        if self.source != Distribution::IDEAL {
            return self.estimate(event, &played, control).map(Some);
        }
        let sizes = |rows: &mut dyn Iterator<Item = &u32>, bit: bool| {
            Class::sizes(rows.map(|&row| Class::of(event.rows()[row as usize], self.faulty, bit)))
        };
        let all = |set: &CheckSet, bit: bool| sizes(&mut set.rows().iter(), bit);
        let probability = match &played {
            Move::Sender(to_r0, to_r1) => match (to_r0.bit, to_r1.bit) {
                (Some(bit), Some(other)) if bit != other => {
                    let (first, second) = (&to_r0.check_set, &to_r1.check_set);
                    let shared = sizes(
                        &mut first.rows().iter().filter(|&&row| second.contains(row)),
                        bit,
                    );
                    sender_odds(
                        self.thresholds,
                        [all(first, bit), all(second, bit)],
                        shared[Class::Mixed.index()],
                    )
                }
                _ => Probability::ZERO,
            },
            Move::R0(message) => {
                let lies = message.bit == Some(!self.data_bit);
                r0_odds(
                    self.thresholds,
                    list.sizes,
                    if lies {
                        all(&message.check_set, self.data_bit)
                    } else {
                        [0; 4]
                    },
                )
            }
        };
        Ok(Some(Odds {
            probability,
            estimated_from: None,
        }))
    }

    /// Replays the move on Events that look the same to the faulty party.
    fn estimate(&self, event: &Event, played: &Move, control: &Control) -> Result<Odds> {
        let class = |row: Outcome| Class::of(row, self.faulty, self.data_bit);
        let alike = |a: Outcome, b: Outcome| {
            if self.faulty == Faulty::S {
                a.s() == b.s()
            } else {
                class(a) == class(b)
            }
        };
        let samplers: Vec<_> = Outcome::all()
            .map(|seen| {
                self.source
                    .given(|row| alike(row, seen))
                    .map(|law| law.sampler())
            })
            .collect();
        let trials = (1_000_000 / event.m()).clamp(20, 4000);
        let mut rng = random::stream(0, Purpose::HiddenBits, 0);
        let mut failures = 0;
        for _ in 0..trials {
            control.check()?;
            let redraw = |&row: &Outcome| {
                samplers[row.index()].map_or(row, |sampler| sampler.draw(&mut rng))
            };
            let other = Event::new(event.rows().iter().map(redraw).collect())?;
            failures += u32::from(
                protocol::run(self.thresholds, &other, self.data_bit, self.faulty, played)?.failure,
            );
        }
        Ok(Odds {
            probability: Probability::new(f64::from(failures) / f64::from(trials)),
            estimated_from: Some(trials),
        })
    }
}

/// The odds of a two-faced S on ideal states. `shared` mixed rows are in both check sets.
///
/// A lucky mixed row mismatches only in the cross-check, where S wants it to. An unlucky one
/// mismatches at the receiver it was sent to. With E = 0 every guess must be lucky: 2^−guesses.
pub(super) fn sender_odds(thresholds: Thresholds, sets: [[u32; 4]; 2], shared: u32) -> Probability {
    let (_, t, q) = thresholds.signed();
    let [[right0, mixed0, wrong0, _], [wrong1, mixed1, right1, _]] =
        sets.map(|set| set.map(i64::from));
    if right0 + mixed0 + wrong0 < t || right1 + mixed1 + wrong1 < t {
        return Probability::ZERO;
    }
    let (e, shared) = (i64::from(thresholds.e), i64::from(shared));
    let spare0 = (e - wrong0).min(wrong0 + mixed0 - q);
    let spare1 = e - wrong1;
    let given = |unlucky: i64| {
        binomial(shared, 0.5).pmf(unlucky)
            * binomial(mixed0 - shared, 0.5).at_most(spare0 - unlucky)
            * binomial(mixed1 - shared, 0.5).at_most(spare1 - unlucky)
    };
    (0..=spare0.min(spare1).min(shared)).map(given).sum()
}

/// The odds of a lying R0 on ideal states: a 0011 row always mismatches, an XX0X row one time in three.
pub(super) fn r0_odds(thresholds: Thresholds, sizes: [u32; 4], set: [u32; 4]) -> Probability {
    let [vouched, _, risky, leaked] = set.map(i64::from);
    if sizes[0] + sizes[3] < thresholds.t {
        Probability::ONE
    } else if set.iter().sum::<u32>() < thresholds.t {
        Probability::ZERO
    } else {
        binomial(risky, 1.0 / 3.0).at_most(i64::from(thresholds.q) - 1 - vouched - leaked)
    }
}
