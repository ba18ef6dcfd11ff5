//! Dense and sparse rows with their targets, and the readers that load them.

mod dataset;
mod reader;
mod row;
mod schema;

pub use dataset::Dataset;
pub use reader::{Format, Reader};
pub use row::Row;
pub use schema::Schema;
