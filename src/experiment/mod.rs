//! Spec → plan of cells → runner → stored records.

pub mod checks;
pub mod estimate;
pub mod job;
pub mod machine;
pub mod plan;
pub mod record;
pub mod runner;
pub mod spec;
pub mod store;
pub mod worker;
