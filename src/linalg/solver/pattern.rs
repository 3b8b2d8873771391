//! Which nodes to eliminate exactly, and the order of the rest.
//!
//! Eliminating a node joins its neighbours pairwise. For trees, chains and other nodes of low
//! degree that adds few edges or none, and it leaves a much smaller *core* to iterate on. Each
//! edge, given or filled in, has a *slot* for its conductance; slot e < m is the graph's edge e.

use std::collections::VecDeque;

use foldhash::HashMap;
use sprs::{CsMatI, TriMatI};

use crate::graph::Graph;
use crate::graph::adjacency::Adjacency;

const MAX_ELIMINATED_DEGREE: u32 = 6;

/// A core whose largest degree is this many times its mean has hubs.
const HUB_FACTOR: usize = 8;

/// The structure of the elimination. Eliminated nodes come first, in order; then the core.
pub struct Pattern {
    /// Where each eliminated node's links start, and where the last one's end.
    pub link_starts: Vec<u32>,
    /// The neighbours that an eliminated node had left.
    pub link_nodes: Vec<u32>,
    pub link_slots: Vec<u32>,
    /// For each eliminated node and each pair (i, j < i) of its links, the slot that joins the two.
    pub pair_slots: Vec<u32>,
    pub slot_count: usize,
    /// The core's slots, above and below the diagonal.
    pub triangles: [CsMatI<u32, u32>; 2],
}

/// The graph part-way through the elimination.
struct Remaining {
    given: Adjacency,
    edge_count: usize,
    fill_ends: Vec<[u32; 2]>,
    fill_slots: HashMap<[u32; 2], u32>,
    /// Linked lists of each node's fill: the newest entry, and for each entry the one before.
    newest_fill: Vec<u32>,
    older_fill: Vec<u32>,
    degrees: Vec<u32>,
    gone: Vec<bool>,
}

const END: u32 = u32::MAX;

impl Remaining {
    fn new(graph: &Graph) -> Self {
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

    /// (neighbour, slot) for each edge that `node` has left.
    fn links(&self, node: usize) -> impl Iterator<Item = (usize, usize)> {
        let entry = |entry: u32| (entry != END).then_some(entry as usize);
        let fill = std::iter::successors(entry(self.newest_fill[node]), move |&newer| {
            entry(self.older_fill[newer])
        });
        let fill = fill.map(|entry| {
            (
                self.fill_ends.as_flattened()[entry ^ 1] as usize,
                self.edge_count + entry / 2,
            )
        });
        self.given
            .arcs(node)
            .chain(fill)
            .filter(|&(neighbour, _)| !self.gone[neighbour])
    }

    /// The slot between two nodes, made if need be.
    fn join(&mut self, u: u32, v: u32) -> u32 {
        if let Some(edge) = self.given.find(u as usize, v as usize) {
            return edge as u32;
        }
        let ends = [u.min(v), u.max(v)];
        *self.fill_slots.entry(ends).or_insert_with(|| {
            for node in ends {
                let entry = self.older_fill.len() as u32;
                self.older_fill.push(std::mem::replace(
                    &mut self.newest_fill[node as usize],
                    entry,
                ));
                self.degrees[node as usize] += 1;
            }
            self.fill_ends.push(ends);
            (self.edge_count + self.fill_ends.len() - 1) as u32
        })
    }

    /// Hubs go together, so that they stay in cache; without hubs, neighbours do.
    fn core_order(&self) -> Vec<u32> {
        let mut core: Vec<u32> = (0..self.gone.len() as u32)
            .filter(|&node| !self.gone[node as usize])
            .collect();
        let degree = |node: &u32| self.degrees[*node as usize] as usize;
        if core.iter().map(degree).max().unwrap_or(0) * core.len()
            > HUB_FACTOR * core.iter().map(degree).sum::<usize>()
        {
            core.sort_by_key(degree);
            return core;
        }
        let (mut seen, mut order) = (
            vec![false; self.gone.len()],
            Vec::with_capacity(self.gone.len()),
        );
        core.iter().for_each(|&start| {
            self.given
                .breadth_first(start as usize, &mut seen, &mut order)
        });
        order.retain(|&node| !self.gone[node as usize]);
        order
    }
}

impl Pattern {
    /// The pattern, and each node's position in it.
    pub fn new(graph: &Graph) -> (Self, Vec<u32>) {
        let n = graph.node_count();
        let mut remaining = Remaining::new(graph);
        let (mut order, mut link_starts) = (Vec::with_capacity(n), vec![0]);
        let (mut link_nodes, mut link_slots, mut pair_slots) = (Vec::new(), Vec::new(), Vec::new());
        for limit in 1..=MAX_ELIMINATED_DEGREE {
            let mut queue: VecDeque<u32> = (0..n as u32).collect();
            while let Some(node) = queue.pop_front() {
                if remaining.gone[node as usize] || remaining.degrees[node as usize] > limit {
                    continue;
                }
                let start = link_nodes.len();
                for (neighbour, slot) in remaining.links(node as usize) {
                    link_nodes.push(neighbour as u32);
                    link_slots.push(slot as u32);
                }
                remaining.gone[node as usize] = true;
                for (index, &neighbour) in link_nodes[start..].iter().enumerate() {
                    remaining.degrees[neighbour as usize] -= 1;
                    pair_slots.extend(
                        link_nodes[start..start + index]
                            .iter()
                            .map(|&other| remaining.join(neighbour, other)),
                    );
                }
                queue.extend(
                    link_nodes[start..]
                        .iter()
                        .filter(|&&neighbour| remaining.degrees[neighbour as usize] <= limit),
                );
                link_starts.push(link_nodes.len() as u32);
                order.push(node);
            }
        }
        let eliminated = order.len() as u32;
        order.extend(remaining.core_order());
        let mut position = vec![0; n];
        order
            .iter()
            .zip(0..)
            .for_each(|(&node, index)| position[node as usize] = index);
        link_nodes
            .iter_mut()
            .for_each(|node| *node = position[*node as usize]);

        let fill_ends = std::mem::take(&mut remaining.fill_ends);
        drop(remaining);
        let core = n - eliminated as usize;
        let mut upper = TriMatI::<u32, u32>::new((core, core));
        for (ends, slot) in graph.edges().iter().chain(&fill_ends).zip(0..) {
            if let [Some(u), Some(v)] =
                ends.map(|node| position[node as usize].checked_sub(eliminated))
            {
                upper.add_triplet(u.min(v) as usize, u.max(v) as usize, slot);
            }
        }
        let upper: CsMatI<u32, u32> = upper.to_csr();
        let lower = upper.transpose_view().to_csr();
        let slot_count = graph.edge_count() + fill_ends.len();
        (
            Self {
                link_starts,
                link_nodes,
                link_slots,
                pair_slots,
                slot_count,
                triangles: [upper, lower],
            },
            position,
        )
    }

    pub fn eliminated(&self) -> usize {
        self.link_starts.len() - 1
    }

    /// The core's slots above the diagonal.
    pub fn upper(&self) -> &CsMatI<u32, u32> {
        &self.triangles[0]
    }

    pub fn core_size(&self) -> usize {
        self.triangles[0].rows()
    }

    #[inline(always)]
    pub fn links(&self, node: usize) -> std::ops::Range<usize> {
        self.link_starts[node] as usize..self.link_starts[node + 1] as usize
    }
}
