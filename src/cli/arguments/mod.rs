//! Groups of arguments that several commands share.

mod graph;
mod restrictions;
mod sketch;
mod spec;

pub use graph::GraphArguments;
pub use restrictions::RestrictionArguments;
pub use sketch::SketchArguments;
pub use spec::{SpecArguments, locate_spec};
