//! Failure probabilities for tiny m, by sending every possible message on every possible Event
//! through the protocol's own code.

use std::collections::BTreeMap;

use qbyz::adversary::Move;
use qbyz::protocol::{self, Adversary, CheckSet, Event, Faulty, Honest, Message, Thresholds};
use qbyz::{Distribution, Outcome};
use rayon::prelude::*;

use crate::assert_near;

/// An Event, and the chance of it or of any other order of its rows that is listed with it.
pub struct WeightedEvent {
    pub event: Event,
    pub chance: f64,
}

/// The Events that look alike to the faulty party.
pub type View = Vec<WeightedEvent>;

/// What is fixed before the states are measured.
#[derive(Clone, Copy)]
pub struct Game<'a> {
    pub thresholds: Thresholds,
    pub source: &'a Distribution,
    pub faulty: Faulty,
    pub data_bit: bool,
}

impl Game<'_> {
    /// The failure probability when the faulty party sends the best of all messages on each view.
    pub fn failure(&self) -> f64 {
        let views = self.views();
        if self.faulty == Faulty::None {
            let masses = views.iter().map(|view| self.failing_mass(view, &Honest));
            return masses.sum();
        }
        let moves = self.moves();
        let with_best_move = |view: &View| {
            let masses = moves.iter().map(|played| self.failing_mass(view, played));
            masses.fold(0.0, f64::max)
        };
        views.par_iter().map(with_best_move).sum()
    }

    /// The chance of those Events of `view` on which the run fails.
    pub fn failing_mass(&self, view: &View, adversary: &dyn Adversary) -> f64 {
        let mut mass = 0.0;
        for WeightedEvent { event, chance } in view {
            let run = protocol::run(
                self.thresholds,
                event,
                self.data_bit,
                self.faulty,
                adversary,
            );
            if run.unwrap().failure {
                mass += chance;
            }
        }
        mass
    }

    /// Every view. Rows are exchangeable, so each view is listed once, in sorted order, and
    /// weighted by its number of orders.
    pub fn views(&self) -> Vec<View> {
        let mut views = BTreeMap::new();
        self.complete(&[], 1.0, &mut views);
        let total = views.values().flatten().map(|each| each.chance).sum();
        assert_near(total, 1.0, 1e-12);
        views.into_values().collect()
    }

    /// Adds to `views` every sorted Event that starts with `rows`, which have this `chance`.
    fn complete(&self, rows: &[Outcome], chance: f64, views: &mut BTreeMap<Vec<[bool; 2]>, View>) {
        let seen: Vec<[bool; 2]> = rows.iter().map(|&row| self.seen(row)).collect();
        if rows.len() == self.thresholds.m() as usize {
            let event = Event::new(rows.to_vec()).unwrap();
            let view = views.entry(seen).or_default();
            view.push(WeightedEvent { event, chance });
            return;
        }
        for (row, row_chance) in Outcome::all().zip(self.source.probabilities()) {
            let stays_sorted = seen.last().is_none_or(|&last| last <= self.seen(row));
            if row_chance > 0.0 && stays_sorted {
                let alike = seen.iter().filter(|&&each| each == self.seen(row)).count();
                let more_orders = (rows.len() + 1) as f64 / (alike + 1) as f64;
                let longer = [rows, &[row]].concat();
                self.complete(&longer, chance * row_chance * more_orders, views);
            }
        }
    }

    /// What the faulty party learns of a row: S its two bits, and R0 whether S vouched for the row
    /// and its own bit.
    fn seen(&self, row: Outcome) -> [bool; 2] {
        if self.faulty == Faulty::S {
            row.s()
        } else {
            [row.s() == [self.data_bit; 2], row.r0()]
        }
    }

    /// Every move of a faulty S or R0.
    pub fn moves(&self) -> Vec<Move> {
        let messages = all_messages(self.thresholds.m());
        if self.faulty != Faulty::S {
            return messages.into_iter().map(Move::R0).collect();
        }
        let mut moves = Vec::new();
        for to_r0 in &messages {
            for to_r1 in &messages {
                moves.push(Move::Sender(to_r0.clone(), to_r1.clone()));
            }
        }
        moves
    }
}

/// Both bits with every check set, and an abort.
fn all_messages(m: u32) -> Vec<Message> {
    let mut messages = Vec::new();
    for mask in 0..1u32 << m {
        let rows = (0..m).filter(|row| (mask >> row) & 1 == 1);
        let check_set = CheckSet::new(rows).unwrap();
        messages.push(Message::new(Some(false), check_set.clone()));
        messages.push(Message::new(Some(true), check_set));
    }
    messages.push(Message::new(None, CheckSet::default()));
    messages
}

/// [`Game::failure`].
pub fn brute_force(
    thresholds: Thresholds,
    source: &Distribution,
    faulty: Faulty,
    data_bit: bool,
) -> f64 {
    let game = Game {
        thresholds,
        source,
        faulty,
        data_bit,
    };
    game.failure()
}
