//! Small graphs that planning had to load, held so that the run need not load them again.

use std::collections::BTreeMap;

use crate::dataset::Opened;

/// Nodes and edges of all held graphs together: some tens of megabytes.
const MAX_ITEMS: usize = 1_000_000;

/// Graphs go by their dataset's place in the spec.
#[derive(Default)]
pub struct Held {
    graphs: BTreeMap<usize, Opened>,
    items: usize,
}

impl Held {
    /// Drops a graph for which there is no room, or whose kept columns may be of any size.
    pub fn offer(&mut self, dataset: usize, opened: Opened) {
        let items = self.items + opened.graph.node_count() + opened.graph.edge_count();
        if items <= MAX_ITEMS && opened.kept.names.is_empty() {
            self.items = items;
            self.graphs.insert(dataset, opened);
        }
    }

    pub fn take(&mut self, dataset: usize) -> Option<Opened> {
        self.graphs.remove(&dataset)
    }
}
