//! Background work. The latest request wins: it cancels the one before.

mod job;
mod slot;
mod writer;

pub use job::{GRACE, Job, Load, Workers};
pub use slot::{Activity, Answered, Jobs, Need, Slot, Status, Visibility};
pub use writer::{FileKind, PendingFile, Writer};
