//! The questions about a broadcast among n generals.

mod call;
mod costs;
mod costs_figure;
mod resources;
mod run;
mod trials;

pub use call::CallQuery;
pub use costs::{CostsQuery, Entry};
pub use resources::{Requirements, Resources, ResourcesQuery};
pub use run::{BroadcastSetup, FailingRunQuery, RunQuery};
pub use trials::{Guarantee, TrialsQuery};
