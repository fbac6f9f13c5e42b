//! Plain words and numbers for people, shared by the explorer and the subcommands.

pub mod census;
pub mod knowledge;
mod names;
pub mod narration;
mod numbers;
pub mod proofs;
mod safe;
pub mod story;
pub mod verdict;

pub use names::{bit_order, configuration, decision, party, short_name, thresholds};
pub use numbers::{
    bare_odds, chance, chance_of_logarithm, count, decimal, estimate, kind_of_odds, least, merit,
    odds, or_none, share,
};
pub use safe::clean;
