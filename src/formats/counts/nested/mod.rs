//! The general reader of nested values. `walk` visits each list and map. It tries the known formats
//! first, then the tables in `frames`, and then the plain `shapes`.

mod frames;
pub(super) mod runs;
pub(super) mod shapes;
mod walk;

pub(super) use walk::gather;
