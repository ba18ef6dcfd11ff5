//! Dense and sparse rows with their targets, and the readers that load them.

mod dataset;
mod row;

pub use dataset::Dataset;
pub use row::Row;
