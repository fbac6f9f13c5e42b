//! Background work. A new request cancels the previous one.

mod job;
mod slot;
mod writer;

pub use job::{GRACE, Job, Load, Workers};
pub use slot::{Activity, Answered, Jobs, Need, Slot, Status, Visibility};
pub use writer::{FileKind, PendingFile, Writer};
