//! What every question has in common.

use qbyz::Control;

use crate::error::Result;
use crate::report::Report;

/// One question, with all that its answer depends on. Equal queries have equal answers.
pub trait Query: Clone + PartialEq + Send + Sync + 'static {
    type Answer: Send + Sync + 'static;

    /// Whether it is long and spreads over threads.
    const HEAVY: bool;

    /// Works out the answer. A long job may give rough ones to `early` on the way.
    fn compute(&self, control: &Control, early: Early<Self::Answer>) -> Result<Self::Answer>;

    /// The final answer alone.
    fn answer(&self, control: &Control) -> Result<Self::Answer> {
        self.compute(control, Early::UNWANTED)
    }
}

/// A question that a subcommand asks.
pub trait Reported: Query {
    /// The answer as the subcommand prints it.
    fn report(&self, answer: &Self::Answer) -> Result<Report>;
}

/// Where a query sends answers that a later one will replace.
pub struct Early<'a, A> {
    receiver: Option<&'a (dyn Fn(A) + Sync)>,
}

impl<'a, A> Early<'a, A> {
    /// No one is watching.
    pub const UNWANTED: Self = Self { receiver: None };

    pub fn to(receiver: &'a (dyn Fn(A) + Sync)) -> Self {
        Self {
            receiver: Some(receiver),
        }
    }

    /// Whether it is worth doing extra work for an early answer.
    pub fn is_wanted(&self) -> bool {
        self.receiver.is_some()
    }

    /// Sends an early answer. It is made only if it is wanted.
    pub fn publish(&self, answer: impl FnOnce() -> A) {
        if let Some(receiver) = self.receiver {
            receiver(answer());
        }
    }
}
