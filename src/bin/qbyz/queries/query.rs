//! What every question has in common.

use qbyz::Control;

use crate::error::Result;
use crate::report::Report;

/// One question, with all the inputs that its answer depends on. Equal queries have equal answers.
pub trait Query: Clone + PartialEq + Send + Sync + 'static {
    type Answer: Clone + Send + Sync + 'static;

    /// Whether the computation is long and uses several threads.
    const HEAVY: bool;

    /// Computes the answer. A long job may publish partial answers while it runs.
    fn compute(&self, control: &Control, partial: Partial<Self::Answer>) -> Result<Self::Answer>;

    /// Computes the answer without publishing partial ones.
    fn answer(&self, control: &Control) -> Result<Self::Answer> {
        self.compute(control, Partial::IGNORED)
    }
}

/// A question that a subcommand asks.
pub trait Reported: Query {
    /// The answer as the subcommand prints it.
    fn report(&self, answer: &Self::Answer) -> Result<Report>;
}

/// Receives the partial answers that a query publishes before its final answer.
pub struct Partial<'a, A> {
    receiver: Option<&'a (dyn Fn(A) + Sync)>,
}

impl<'a, A> Partial<'a, A> {
    /// Discards all partial answers.
    pub const IGNORED: Self = Self { receiver: None };

    pub fn to(receiver: &'a (dyn Fn(A) + Sync)) -> Self {
        Self {
            receiver: Some(receiver),
        }
    }

    /// Whether anyone receives partial answers, so that extra work for them is useful.
    pub fn is_wanted(&self) -> bool {
        self.receiver.is_some()
    }

    /// Sends a partial answer. `answer` is called only if there is a receiver.
    pub fn publish(&self, answer: impl FnOnce() -> A) {
        if let Some(receiver) = self.receiver {
            receiver(answer());
        }
    }
}
