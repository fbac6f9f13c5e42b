//! The command line. It turns flags into a query, and prints the query's report.

mod dispatch;
mod explore;
mod flags;
mod manual;
mod output;
mod subcommand;
mod subcommands;
#[cfg(test)]
mod tests;

pub use dispatch::main;
