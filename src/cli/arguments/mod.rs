//! Groups of arguments that several commands share.

mod graph;
mod sketch;
mod spec;

pub use graph::GraphArguments;
pub use sketch::SketchArguments;
pub use spec::{SpecArguments, locate_spec};
