//! Counts the states of a run by kind, so that drawing time does not depend on m.

use qbyz::Outcome;
use qbyz::protocol::{Event, Trace};

use super::knowledge::Channel;

/// The properties that distinguish states in a run: the outcome, and the proofs that list it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StateKind {
    pub outcome: Outcome,
    /// A bit mask with one bit for each channel.
    listed_in: u8,
}

impl StateKind {
    /// The kind of the state with this index.
    pub fn of(event: &Event, trace: &Trace, index: u32) -> Self {
        let channels = Channel::ALL.into_iter();
        let listing = channels.filter(|channel| channel.holds(trace, index));
        Self {
            outcome: event.rows()[index as usize],
            listed_in: listing.map(bit_of).sum(),
        }
    }

    pub fn is_listed_in(self, channel: Channel) -> bool {
        self.listed_in & bit_of(channel) != 0
    }
}

fn bit_of(channel: Channel) -> u8 {
    1 << channel as u8
}

/// The number of states of one kind.
#[derive(Debug, Clone, Copy)]
pub struct StateCount {
    pub kind: StateKind,
    pub states: u32,
    /// The index of the first of them.
    pub first: u32,
}

/// Counts the states of each kind that occurs in the run.
pub fn count_states(event: &Event, trace: &Trace) -> Vec<StateCount> {
    const LISTINGS: usize = 1 << Channel::ALL.len();
    let mut listings = vec![0; event.rows().len()];
    for channel in Channel::ALL {
        for &index in channel.message(trace).check_set.rows() {
            listings[index as usize] |= bit_of(channel);
        }
    }

    let mut tallies = [None; 16 * LISTINGS];
    for (first, (&outcome, listed_in)) in (0..).zip(event.rows().iter().zip(listings)) {
        let place = outcome.index() * LISTINGS + usize::from(listed_in);
        let tally = tallies[place].get_or_insert(StateCount {
            kind: StateKind { outcome, listed_in },
            states: 0,
            first,
        });
        tally.states += 1;
    }
    tallies.into_iter().flatten().collect()
}
