//! The source test: its protocol, the attacks on it, and its bounds.

mod adversary;
mod analysis;
mod protocol;
