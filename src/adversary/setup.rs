//! A strategy put to work on Events.

use super::tactics::{Picks, Tactics};
use super::{Class, CountList, Counts, Move, Strategy};
use crate::error::ensure;
use crate::protocol::{
    self, Adversary, CheckSet, Decision, Event, Faulty, Honest, Message, R0View, SenderView,
    Thresholds, Trace,
};
use crate::{Distribution, Result};

/// Everything that a run needs but its Event.
#[derive(Debug, Clone, PartialEq)]
pub struct Setup {
    pub(crate) thresholds: Thresholds,
    pub(crate) source: Distribution,
    pub(crate) faulty: Faulty,
    pub(crate) data_bit: bool,
    pub(crate) strategy: Strategy,
    tactics: Tactics,
}

/// One run of a [`Setup`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// What happened.
    pub trace: Trace,
    /// The Event is outside the domain of the paper's strategy. The trace shows the nearest move to it.
    pub outside_domain: bool,
}

impl Run {
    /// Whether the run broke weak broadcast, or, as in the paper, lay outside the strategy's domain.
    pub fn counts_as_failure(&self) -> bool {
        self.trace.failure || self.outside_domain
    }

    /// What the faulty party sent, if it is S or R0.
    pub fn played(&self) -> Option<Move> {
        let [to_r0, to_r1] = &self.trace.invocation;
        match self.trace.faulty {
            Faulty::S => Some(Move::Sender(to_r0.clone(), to_r1.clone())),
            Faulty::R0 => Some(Move::R0(self.trace.cross_call.clone())),
            Faulty::None | Faulty::R1 => None,
        }
    }
}

impl Setup {
    /// Prepares `strategy` for the faulty party, who knows the thresholds and the source.
    pub fn new(
        thresholds: Thresholds,
        source: &Distribution,
        faulty: Faulty,
        data_bit: bool,
        strategy: Strategy,
    ) -> Result<Self> {
        if let Some(party) = strategy.party() {
            let (name, parts) = if party == Faulty::S {
                ("S", "two check sets")
            } else {
                ("R0", "one check set")
            };
            ensure!(
                party == faulty,
                "this strategy has {parts}, so it needs {name} to be the faulty party"
            );
        }
        let tactics = Tactics::new(thresholds, &source.relative_to(data_bit), faulty);
        Ok(Self {
            thresholds,
            source: *source,
            faulty,
            data_bit,
            strategy,
            tactics,
        })
    }

    /// The same setup with another strategy.
    pub fn with_strategy(&self, strategy: Strategy) -> Result<Self> {
        match strategy.party() {
            Some(party) if party != self.faulty => Self::new(
                self.thresholds,
                &self.source,
                self.faulty,
                self.data_bit,
                strategy,
            ),
            _ => Ok(Self {
                strategy,
                ..self.clone()
            }),
        }
    }

    /// Runs the protocol on `event`. An impossible move is refused with the reason.
    pub fn run(&self, event: &Event) -> Result<Run> {
        let list = self.count_list(event);
        if let (Strategy::Counts(counts), Some(list)) = (&self.strategy, &list) {
            list.check_holds(*counts, self.data_bit)?;
        }
        let adversary: &dyn Adversary = match &self.strategy {
            Strategy::Honest => &Honest,
            Strategy::Move(played) => played,
            _ => &Liar(self),
        };
        let trace = protocol::run(
            self.thresholds,
            event,
            self.data_bit,
            self.faulty,
            adversary,
        )?;
        Ok(Run {
            trace,
            outside_domain: list.is_some_and(|list| self.picks(list.sizes).outside_domain),
        })
    }

    /// What the faulty party counts in `event`, if it is S or R0.
    pub fn count_list(&self, event: &Event) -> Option<CountList> {
        let classes = event
            .rows()
            .iter()
            .map(|&row| Class::of(row, self.faulty, self.data_bit));
        matches!(self.faulty, Faulty::S | Faulty::R0).then(|| CountList {
            faulty: self.faulty,
            sizes: Class::sizes(classes),
        })
    }

    #[inline(always)]
    pub(crate) fn guessed_rows(&self) -> Option<bool> {
        self.tactics.guessed_rows(&self.strategy)
    }

    #[inline(always)]
    pub(crate) fn picks(&self, sizes: [u32; 4]) -> Picks {
        self.tactics.picks(self.faulty, &self.strategy, sizes)
    }
}

impl CountList {
    /// Fails if the counts ask for more rows than a class has.
    pub(super) fn check_holds(&self, counts: Counts, data_bit: bool) -> Result<()> {
        let sets = match counts {
            Counts::Sender(to_r0, to_r1) => [to_r0, to_r1],
            Counts::R0(set) => [set, [0; 3]],
        };
        for (&class, wanted) in sets
            .into_iter()
            .flat_map(|set| Class::of_party(self.faulty).iter().zip(set))
        {
            let (name, size) = (class.name(data_bit), self.size(class));
            ensure!(
                wanted <= size,
                "the strategy takes {wanted} {name} rows, but this Event has {size}; take at most {size}"
            );
        }
        Ok(())
    }
}

/// A party that lies by counts. Like any [`Adversary`], it is given its own view and nothing else.
struct Liar<'a>(&'a Setup);

impl Liar<'_> {
    /// The check sets for rows of these classes: the first rows of each, as in the paper.
    /// A row without a class is never sent.
    fn check_sets(&self, classes: &[Option<Class>]) -> [CheckSet; 2] {
        self.0
            .picks(Class::sizes(classes.iter().flatten().copied()))
            .sets
            .map(|mut wanted| {
                CheckSet::filter(classes.len() as u32, |row| {
                    let Some(class) = classes[row as usize] else {
                        return false;
                    };
                    let left = &mut wanted[class.index()];
                    let taken = *left > 0;
                    *left -= u32::from(taken);
                    taken
                })
            })
    }
}

impl Adversary for Liar<'_> {
    fn invoke(&self, view: &SenderView) -> Result<[Message; 2]> {
        let bit = view.data_bit();
        let shunned = self
            .0
            .guessed_rows()
            .map(|first| [first == bit, first != bit]);
        let class = |bits: [bool; 2]| (Some(bits) != shunned).then(|| Class::at_sender(bits, bit));
        let classes: Vec<Option<Class>> = view.bits().map(class).collect();
        let [for_r0, for_r1] = self.check_sets(&classes);
        Ok([
            Message::new(Some(bit), for_r0),
            Message::new(Some(!bit), for_r1),
        ])
    }

    fn cross_call(&self, view: &R0View) -> Result<Message> {
        let Message {
            bit: Some(bit),
            check_set,
        } = view.received()
        else {
            return Ok(view.honest_message());
        };
        let mut sent = check_set.rows().iter().copied().peekable();
        let class =
            |(row, own): (u32, bool)| Class::at_r0(sent.next_if_eq(&row).is_some(), own, *bit);
        let [forged, _] = self.check_sets(
            &(0..)
                .zip(view.bits())
                .map(class)
                .map(Some)
                .collect::<Vec<_>>(),
        );
        Ok(Message::new(Some(!bit), forged))
    }

    fn decide(&self, honest: Decision) -> Decision {
        Some(!honest.unwrap_or(false))
    }
}
