//! A broadcast among n generals, in everyday words. The engine calls a general a party.

mod call;
mod names;
mod rounds;
mod verdict;

pub use call::{CallRoles, retell_call};
pub use names::{bit, estimate, general, idea, play_in_a_word, stage_name};
pub use rounds::{Round, opening};
pub use verdict::{Correctness, Remark, failed_calls, verdict};
