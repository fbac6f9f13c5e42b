//! Plain words and numbers for people, shared by the explorer and the subcommands.

pub mod adversary;
pub mod generals;
pub mod knowledge;
mod names;
pub mod narration;
mod numbers;
pub mod proofs;
mod safe;
pub mod source_test;
pub mod state_counts;
pub mod story;
pub mod verdict;

pub use names::{
    bit_order, bit_order_in_brief, configuration, decision, party, reading, short_name, thresholds,
    tolerance,
};
pub use numbers::{
    WHY_IMPOSSIBLE, WHY_IMPOSSIBLE_IN_BRIEF, bare_odds, chance, chance_of_logarithm, count,
    decimal, drift_warning, estimate, is_impossible, kind_of_odds, least, merit, narrow_percent,
    odds, or_none, percent, rough_share, sentence, share,
};
pub use safe::clean;
