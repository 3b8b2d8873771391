//! The graph part-way through the elimination: its given edges, and those filled in so far.

use std::collections::hash_map::Entry;
use std::iter::successors;

use foldhash::HashMap;

use crate::graph::Graph;
use crate::graph::adjacency::Adjacency;

/// A core whose largest degree is this many times its mean has hubs.
const HUB_FACTOR: usize = 8;

/// Ends a linked list.
const END: u32 = u32::MAX;

pub struct Remaining {
    given: Adjacency,
    edge_count: usize,
    fill_ends: Vec<[u32; 2]>,
    fill_slots: HashMap<[u32; 2], u32>,
    /// Linked lists of each node's fill: the newest entry, and for each entry the one before.
    /// Entries 2i and 2i + 1 are the two ends of the i-th filled edge.
    newest_fill: Vec<u32>,
    older_fill: Vec<u32>,
    degrees: Vec<u32>,
    gone: Vec<bool>,
}

impl Remaining {
    pub fn new(graph: &Graph) -> Self {
        let n = graph.node_count();
        Self {
            given: Adjacency::new(n, graph.edges()),
            edge_count: graph.edge_count(),
            fill_ends: Vec::new(),
            fill_slots: HashMap::default(),
            newest_fill: vec![END; n],
            older_fill: Vec::new(),
            degrees: graph.degrees(),
            gone: vec![false; n],
        }
    }

    /// Whether `node` is still there, with no more than `limit` neighbours.
    #[inline]
    pub fn has_degree_within(&self, node: u32, limit: u32) -> bool {
        !self.gone[node as usize] && self.degrees[node as usize] <= limit
    }

    /// (neighbour, slot) for each edge that `node` has left.
    #[inline]
    pub fn links(&self, node: u32) -> impl Iterator<Item = (usize, usize)> {
        let unless_end = |entry: u32| (entry != END).then_some(entry as usize);
        let newest = unless_end(self.newest_fill[node as usize]);
        let entries = successors(newest, move |&newer| unless_end(self.older_fill[newer]));
        let filled = entries.map(|entry| {
            let other_end = self.fill_ends.as_flattened()[entry ^ 1];
            (other_end as usize, self.edge_count + entry / 2)
        });
        let given = self.given.arcs(node as usize);
        let all = given
            .map(|(neighbour, edge)| (neighbour, edge.index()))
            .chain(filled);
        all.filter(|&(neighbour, _)| !self.gone[neighbour])
    }

    /// Takes out a node that has these `neighbours` left.
    #[inline]
    pub fn remove(&mut self, node: u32, neighbours: &[u32]) {
        self.gone[node as usize] = true;
        for &neighbour in neighbours {
            self.degrees[neighbour as usize] -= 1;
        }
    }

    /// The slot between two nodes, made if need be.
    #[inline]
    pub fn join(&mut self, u: u32, v: u32) -> u32 {
        if let Some(edge) = self.given.find(u as usize, v as usize) {
            return edge.index() as u32;
        }
        let ends = [u.min(v), u.max(v)];
        let slot = (self.edge_count + self.fill_ends.len()) as u32;
        match self.fill_slots.entry(ends) {
            Entry::Occupied(known) => return *known.get(),
            Entry::Vacant(place) => place.insert(slot),
        };
        self.fill_ends.push(ends);
        for node in ends {
            let entry = self.older_fill.len() as u32;
            self.older_fill.push(self.newest_fill[node as usize]);
            self.newest_fill[node as usize] = entry;
            self.degrees[node as usize] += 1;
        }
        slot
    }

    /// The nodes that are left. Hubs go together, so that they stay in cache; without hubs,
    /// neighbours do.
    pub fn core_order(&self) -> Vec<u32> {
        let n = self.gone.len();
        let is_left = |node: &u32| !self.gone[*node as usize];
        let degree = |node: &u32| self.degrees[*node as usize] as usize;
        let mut core: Vec<u32> = (0..n as u32).filter(is_left).collect();

        let largest_degree = core.iter().map(degree).max().unwrap_or(0);
        let total_degree: usize = core.iter().map(degree).sum();
        if largest_degree * core.len() > HUB_FACTOR * total_degree {
            core.sort_by_key(degree);
            return core;
        }

        let mut seen = vec![false; n];
        let mut order = Vec::with_capacity(n);
        for start in core {
            self.given
                .breadth_first(start as usize, &mut seen, &mut order);
        }
        order.retain(is_left);
        order
    }

    /// The ends of the filled edges, in the order of their slots.
    pub fn into_fill(self) -> Vec<[u32; 2]> {
        self.fill_ends
    }
}
