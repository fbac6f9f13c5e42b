//! The probability that a move breaks the protocol, given what the faulty party sees.

use super::classes::Class::{Data, Mixed, Other, Risky};
use super::classes::{Class, RowCounts};
use super::count_list::CountList;
use super::setup::{Run, Setup};
use super::strategy::Move;
use super::tactics::Picks;
use crate::distribution::Sampler;
use crate::math::binomial::binomial;
use crate::math::random::{self, Purpose};
use crate::protocol::{self, Event, Faulty, Message, Thresholds};
use crate::{Control, Distribution, Outcome, Probability, Result};

/// An estimate under noise draws about this many rows in total, within the trial limits below.
const ESTIMATE_ROWS: u32 = 1_000_000;
const FEWEST_TRIALS: u32 = 20;
const MOST_TRIALS: u32 = 4000;

/// The probability of failure given the faulty party's view.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Odds {
    /// The probability that weak broadcast fails.
    pub probability: Probability,
    /// `None` if the probability is exact, as on ideal states. Under noise, the number of Monte
    /// Carlo trials, each of which draws the bits that the faulty party cannot see.
    pub estimated_from: Option<u32>,
}

impl Setup {
    /// The probability that the move of `run` wins on `event`; `None` unless S or R0 is faulty.
    ///
    /// # Errors
    ///
    /// Fails if the move does not fit this setup and this Event, or if the job is cancelled.
    pub fn odds(&self, event: &Event, run: &Run, control: &Control) -> Result<Option<Odds>> {
        let Some(played) = run.played() else {
            return Ok(None);
        };
        let Some(list) = self.count_list(event) else {
            return Ok(None);
        };
        // The run fails if the move was made on another Event and names rows that this one lacks.
        protocol::run(self.thresholds, event, self.data_bit, self.faulty, &played)?;
        if self.source != Distribution::IDEAL {
            return self.estimate_odds(event, &played, control).map(Some);
        }
        let probability = match &played {
            Move::Sender(to_r0, to_r1) => self.ideal_odds_of_s(event, to_r0, to_r1),
            Move::R0(to_r1) => self.ideal_odds_of_r0(event, list, to_r1),
        };
        Ok(Some(Odds {
            probability,
            estimated_from: None,
        }))
    }

    fn ideal_odds_of_s(&self, event: &Event, to_r0: &Message, to_r1: &Message) -> Probability {
        let (Some(bit), Some(other_bit)) = (to_r0.bit, to_r1.bit) else {
            return Probability::ZERO;
        };
        if bit == other_bit {
            return Probability::ZERO;
        }
        let sigma0 = to_r0.check_set.rows();
        let sigma1 = to_r1.check_set.rows();
        let picks = Picks {
            to_r0: self.count_classes(event, sigma0, bit),
            to_r1: self.count_classes(event, sigma1, bit),
        };
        let in_both = sigma0.iter().filter(|&&row| to_r1.check_set.contains(row));
        let shared = self.count_classes(event, in_both, bit);
        sender_odds(self.thresholds, picks, shared[Mixed])
    }

    fn ideal_odds_of_r0(&self, event: &Event, list: CountList, to_r1: &Message) -> Probability {
        let forged = if to_r1.bit == Some(!self.data_bit) {
            self.count_classes(event, to_r1.check_set.rows(), self.data_bit)
        } else {
            RowCounts::NONE
        };
        r0_odds(self.thresholds, list.sizes, forged)
    }

    /// How many of these rows of `event` are in each of the faulty party's classes for `bit`.
    fn count_classes<'a>(
        &self,
        event: &Event,
        rows: impl IntoIterator<Item = &'a u32>,
        bit: bool,
    ) -> RowCounts {
        let class_of = |&row: &u32| Class::of(event.rows()[row as usize], self.faulty, bit);
        rows.into_iter().map(class_of).collect()
    }

    /// Replays the move on Events that look the same to the faulty party.
    fn estimate_odds(&self, event: &Event, played: &Move, control: &Control) -> Result<Odds> {
        let samplers: Vec<Option<Sampler>> = Outcome::all()
            .map(|seen| self.conditional_sampler(seen))
            .collect();
        let trials = (ESTIMATE_ROWS / event.m()).clamp(FEWEST_TRIALS, MOST_TRIALS);
        let mut rng = random::stream(0, Purpose::HiddenBits, 0);
        let mut failures = 0;
        for _ in 0..trials {
            control.check()?;
            let redraw = |&row: &Outcome| match &samplers[row.index()] {
                Some(sampler) => sampler.draw(&mut rng),
                None => row,
            };
            let other = Event::new(event.rows().iter().map(redraw).collect())?;
            let trace = protocol::run(self.thresholds, &other, self.data_bit, self.faulty, played)?;
            failures += u32::from(trace.failure);
        }
        Ok(Odds {
            probability: Probability::new(f64::from(failures) / f64::from(trials)),
            estimated_from: Some(trials),
        })
    }

    /// Samples the outcomes that look like `seen` to the faulty party, if the source gives any.
    fn conditional_sampler(&self, seen: Outcome) -> Option<Sampler> {
        let class_of = |row: Outcome| Class::of(row, self.faulty, self.data_bit);
        let looks_alike = |row: Outcome| match self.faulty {
            Faulty::S => row.s() == seen.s(),
            Faulty::R0 | Faulty::None | Faulty::R1 => class_of(row) == class_of(seen),
        };
        Some(self.source.given(looks_alike)?.sampler())
    }
}

/// The probability that S wins on ideal states. `shared` mixed rows are in both check sets.
///
/// A mixed row is *lucky* if it mismatches only in the cross-check, and *unlucky* if it mismatches
/// at the receiver it was sent to. With E = 0 all must be lucky, which has probability 2^−guesses.
pub(super) fn sender_odds(thresholds: Thresholds, picks: Picks, shared: u32) -> Probability {
    let Picks { to_r0, to_r1 } = picks;
    if to_r0.total() < thresholds.t || to_r1.total() < thresholds.t {
        return Probability::ZERO;
    }
    let q = i64::from(thresholds.q);
    let e = i64::from(thresholds.e);
    let shared = i64::from(shared);
    let guesses0 = i64::from(to_r0[Mixed]);
    let guesses1 = i64::from(to_r1[Mixed]);
    // Rows that support the opposite bit mismatch at both receivers.
    let wrong0 = i64::from(to_r0[Other]);
    let wrong1 = i64::from(to_r1[Data]);

    // The unlucky guesses that each set can afford. σ0 must also keep Q mismatches at R1.
    let spare0 = (e - wrong0).min(wrong0 + guesses0 - q);
    let spare1 = e - wrong1;
    let wins_with = |unlucky_shared: i64| {
        binomial(shared, 0.5).pmf(unlucky_shared)
            * binomial(guesses0 - shared, 0.5).at_most(spare0 - unlucky_shared)
            * binomial(guesses1 - shared, 0.5).at_most(spare1 - unlucky_shared)
    };
    let most_unlucky_shared = spare0.min(spare1).min(shared);
    (0..=most_unlucky_shared).map(wins_with).sum()
}

/// The probability that R0 wins on ideal states, with classes of these `sizes`. A row of the honest
/// check set always mismatches, and an XX0X row mismatches with probability 1/3.
pub(super) fn r0_odds(thresholds: Thresholds, sizes: RowCounts, forged: RowCounts) -> Probability {
    if sizes.in_honest_set() < thresholds.t {
        return Probability::ONE;
    }
    if forged.total() < thresholds.t {
        return Probability::ZERO;
    }
    let spare = i64::from(thresholds.q) - 1 - i64::from(forged.in_honest_set());
    binomial(forged[Risky], 1.0 / 3.0).at_most(spare)
}
