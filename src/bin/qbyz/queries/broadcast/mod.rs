//! The questions about a broadcast among n generals.

mod call;
mod costs;
mod costs_figure;
mod run;
mod supply;
mod trials;

pub use call::CallQuery;
pub use costs::{CostsQuery, Entry};
pub use run::{BroadcastSetup, FailingRunQuery, RunQuery};
pub use supply::{Premises, Supply, SupplyQuery};
pub use trials::{Guarantee, TrialsQuery};
