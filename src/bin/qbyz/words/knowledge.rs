//! Who knows what, at each step of a run.

use qbyz::Outcome;
use qbyz::adversary::{Class, Strategy};
use qbyz::protocol::{Faulty, Message, Trace};

/// The steps of a run are the measurement, which is step 0, and then the four phases.
pub const LAST_STEP: usize = 4;

/// The indices of the steps before the last.
pub mod step {
    pub const MEASURE: usize = 0;
    pub const SEND: usize = 1;
    pub const CHECK: usize = 2;
    pub const RELAY: usize = 3;
}

/// The party whose knowledge is shown, or all parties together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, strum::VariantArray)]
pub enum Viewpoint {
    #[default]
    All,
    S,
    R0,
    R1,
}

impl Viewpoint {
    /// The observing party, or [`Faulty::None`] for [`Self::All`].
    pub fn party(self) -> Faulty {
        match self {
            Self::All => Faulty::None,
            Self::S => Faulty::S,
            Self::R0 => Faulty::R0,
            Self::R1 => Faulty::R1,
        }
    }

    /// Whether the knowledge of `party` is visible from this viewpoint.
    pub fn sees(self, party: Faulty) -> bool {
        self == Self::All || self.party() == party
    }
}

/// The status of a row in a check set. The variants are ordered by rising importance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Certain,
    Guessed,
    Mismatch,
}

impl Mark {
    /// What the faulty party knows of a row of this class when it sends it.
    pub fn when_sent(class: Class) -> Self {
        match class {
            Class::Mixed | Class::Risky => Self::Guessed,
            _ => Self::Certain,
        }
    }
}

/// One of the three messages of a run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Channel {
    ToR0,
    ToR1,
    CrossCall,
}

impl Channel {
    pub const ALL: [Self; 3] = [Self::ToR0, Self::ToR1, Self::CrossCall];

    /// The messages that a party sends.
    pub fn sent_by(party: Faulty) -> impl Iterator<Item = Self> {
        Self::ALL
            .into_iter()
            .filter(move |channel| channel.sender() == party)
    }

    pub fn sender(self) -> Faulty {
        match self {
            Self::ToR0 | Self::ToR1 => Faulty::S,
            Self::CrossCall => Faulty::R0,
        }
    }

    pub fn receiver(self) -> Faulty {
        match self {
            Self::ToR0 => Faulty::R0,
            Self::ToR1 | Self::CrossCall => Faulty::R1,
        }
    }

    pub fn message(self, trace: &Trace) -> &Message {
        let [to_r0, to_r1] = &trace.invocation;
        match self {
            Self::ToR0 => to_r0,
            Self::ToR1 => to_r1,
            Self::CrossCall => &trace.cross_call,
        }
    }

    /// The step at which the message is sent. It is checked at the next step.
    pub fn step(self) -> usize {
        match self {
            Self::ToR0 | Self::ToR1 => step::SEND,
            Self::CrossCall => step::RELAY,
        }
    }

    /// Whether the receiver checks the rows. R1 checks those from R0 only if their bits differ.
    pub fn is_checked(self, trace: &Trace) -> bool {
        self != Self::CrossCall || trace.cross_check.confused
    }

    /// Whether the viewpoint includes the sender or the receiver of the message.
    pub fn is_seen_by(self, viewpoint: Viewpoint) -> bool {
        viewpoint.sees(self.sender()) || viewpoint.sees(self.receiver())
    }

    /// Whether the row with this index is in the check set.
    pub fn holds(self, trace: &Trace, index: u32) -> bool {
        self.message(trace).check_set.contains(index)
    }

    /// Whether the sender is faulty and cannot know what the receiver measured in this row.
    pub fn is_guess(self, trace: &Trace, row: Outcome) -> bool {
        let class = Class::of(row, trace.faulty, trace.data_bit);
        self.sender() == trace.faulty && Mark::when_sent(class) == Mark::Guessed
    }

    /// Whether the receiver measured the claimed bit in this row, and not its opposite.
    pub fn mismatches(self, trace: &Trace, row: Outcome) -> bool {
        let measured = match self.receiver() {
            Faulty::R0 => row.r0(),
            _ => row.r1(),
        };
        self.message(trace).bit == Some(measured)
    }

    /// The status of a row of this message, as far as it is known to `viewpoint` at `step`.
    pub fn mark(
        self,
        trace: &Trace,
        row: Outcome,
        viewpoint: Viewpoint,
        step: usize,
    ) -> Option<Mark> {
        if step < self.step() || !self.is_seen_by(viewpoint) {
            None
        } else if step > self.step()
            && viewpoint.sees(self.receiver())
            && self.mismatches(trace, row)
        {
            Some(Mark::Mismatch)
        } else if viewpoint.sees(self.sender()) && self.is_guess(trace, row) {
            Some(Mark::Guessed)
        } else {
            Some(Mark::Certain)
        }
    }
}

/// Whether this party departs from the protocol.
pub fn lies(party: Faulty, trace: &Trace, strategy: &Strategy) -> bool {
    trace.faulty == party && *strategy != Strategy::Honest
}

/// The faulty party, if it measures in another basis and that is visible to `viewpoint`.
pub fn rotating_party(trace: &Trace, strategy: &Strategy, viewpoint: Viewpoint) -> Option<Faulty> {
    let has_guesses = matches!(trace.faulty, Faulty::S | Faulty::R0);
    (*strategy == Strategy::Rotate && has_guesses && viewpoint.sees(trace.faulty))
        .then_some(trace.faulty)
}

/// Whether a leaked row caused a mismatch in a lying party's message that was checked.
pub fn hindered_the_liar(trace: &Trace, strategy: &Strategy, index: u32, row: Outcome) -> bool {
    let spoils = |channel: Channel| {
        lies(channel.sender(), trace, strategy)
            && channel.is_checked(trace)
            && channel.holds(trace, index)
            && channel.mismatches(trace, row)
    };
    row.is_leak() && Channel::ALL.into_iter().any(spoils)
}

/// Whether a leaked row caused a mismatch in an honest party's message.
pub fn did_harm(trace: &Trace, strategy: &Strategy, index: u32, row: Outcome) -> bool {
    let spoils = |channel: Channel| {
        !lies(channel.sender(), trace, strategy)
            && channel.holds(trace, index)
            && channel.mismatches(trace, row)
    };
    row.is_leak() && Channel::ALL.into_iter().any(spoils)
}
