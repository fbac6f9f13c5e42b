//! Background work. A new request cancels the previous one.

mod job;
#[cfg(test)]
mod shortcuts;
mod slot;
mod writer;

pub use job::{ANSWER_WAIT, Job, Load, Workers};
pub use slot::{Activity, Answered, Jobs, Slot, Status, Visibility, When};
pub use writer::{FileKind, PendingFile, Writer};
