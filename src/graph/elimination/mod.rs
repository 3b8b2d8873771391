//! The order in which a solver eliminates a graph's nodes, and the edges that this fills in.
//!
//! It follows from the edges alone and takes long to find, so a graph keeps it. Picking and scoring
//! then share it.

mod halves;
mod pattern;
mod remaining;

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::Graph;
use crate::support::context::Context;
use crate::support::error::Result;
pub use halves::{Half, Halves};
pub use pattern::Pattern;

/// A graph's pattern, once it has been found. It plays no part in the graph's equality, and a copy
/// of the graph starts without it.
#[derive(Default)]
pub(super) struct CachedPattern(OnceLock<Arc<Pattern>>);

impl Pattern {
    /// The one that the graph keeps, which the first call finds.
    pub fn of(graph: &Graph, context: &Context) -> Result<Arc<Self>> {
        let CachedPattern(cached) = &graph.pattern;
        if let Some(pattern) = cached.get() {
            return Ok(Arc::clone(pattern));
        }
        // Not inside `get_or_init`, as it may fail, or wait for threads that want it.
        let pattern = Arc::new(Self::new(graph, context)?);
        Ok(Arc::clone(cached.get_or_init(|| pattern)))
    }
}

impl Clone for CachedPattern {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for CachedPattern {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for CachedPattern {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("..")
    }
}
