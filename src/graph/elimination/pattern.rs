//! Which nodes to eliminate exactly, and the order of the rest.
//!
//! Eliminating a node joins its neighbours pairwise. For trees, chains and other nodes of low
//! degree that adds few edges or none, and it leaves a much smaller *core* to iterate on. Each
//! edge, given or filled in, has a *slot* for its conductance; slot e < m is the graph's edge e.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use sprs::{CsMatI, TriMatI};

use super::halves::{Half, Halves};
use super::remaining::Remaining;
use crate::graph::Graph;
use crate::support::context::Context;
use crate::support::error::Result;

const MAX_ELIMINATED_DEGREE: u32 = 6;

/// The structure of the elimination. Eliminated nodes come first, in order; then the core.
pub struct Pattern {
    /// Where each node of the graph stands.
    pub position: Arc<[u32]>,
    pub links: Links,
    pub slot_count: usize,
    /// The core's slots.
    pub triangles: Halves<CsMatI<u32, u32>>,
}

/// The edges that each eliminated node had left when its turn came.
pub struct Links {
    /// Where each node's links start, and where the last one's end.
    starts: Vec<u32>,
    /// The neighbour that each leads to.
    pub nodes: Vec<u32>,
    pub slots: Vec<u32>,
    /// For each eliminated node and each pair (i, j < i) of its links, the slot that joins the two.
    pub pair_slots: Vec<u32>,
}

impl Links {
    fn new() -> Self {
        Self {
            starts: vec![0],
            nodes: Vec::new(),
            slots: Vec::new(),
            pair_slots: Vec::new(),
        }
    }

    /// The links of one eliminated node.
    #[inline(always)]
    pub fn of(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    /// Eliminates `node` as the next, and returns its neighbours.
    fn eliminate(&mut self, node: u32, remaining: &mut Remaining) -> &[u32] {
        let start = self.nodes.len();
        for (neighbour, slot) in remaining.links(node) {
            self.nodes.push(neighbour as u32);
            self.slots.push(slot as u32);
        }
        self.starts.push(self.nodes.len() as u32);

        let neighbours = &self.nodes[start..];
        remaining.remove(node, neighbours);
        for (index, &neighbour) in neighbours.iter().enumerate() {
            for &earlier in &neighbours[..index] {
                self.pair_slots.push(remaining.join(neighbour, earlier));
            }
        }
        neighbours
    }
}

impl Pattern {
    pub fn new(graph: &Graph, context: &Context) -> Result<Self> {
        let n = graph.node_count();
        let mut remaining = Remaining::new(graph);
        let (mut links, mut order) = eliminate_low_degrees(n, &mut remaining, context)?;
        let eliminated = order.len();
        order.extend(remaining.core_order());
        let fill = remaining.into_fill();
        context.check()?;

        let mut position = vec![0; n];
        for (index, &node) in order.iter().enumerate() {
            position[node as usize] = index as u32;
        }
        for node in &mut links.nodes {
            *node = position[*node as usize];
        }

        let slot_ends = graph.edges().iter().chain(&fill);
        let upper = upper_triangle(slot_ends, &position, eliminated);
        context.check()?;
        let lower = upper.transpose_view().to_csr();
        context.check()?;
        Ok(Self {
            position: position.into(),
            links,
            slot_count: graph.edge_count() + fill.len(),
            triangles: Halves { upper, lower },
        })
    }

    /// How many nodes are eliminated, and so the position of the core's first.
    #[inline(always)]
    pub fn eliminated(&self) -> usize {
        self.links.starts.len() - 1
    }

    pub fn core_size(&self) -> usize {
        self.upper().rows()
    }

    /// The core's slots above the diagonal.
    pub fn upper(&self) -> &CsMatI<u32, u32> {
        &self.triangles.upper
    }

    /// The most nodes at one distance from the start, in a breadth-first search of each piece of
    /// the core. Every level is a separator, so a narrow one promises a sparse factor.
    pub fn widest_level(&self) -> usize {
        let mut seen = vec![false; self.core_size()];
        let mut widest = 0;
        for start in 0..self.core_size() {
            let mut level = vec![start];
            while !level.is_empty() {
                level.retain(|&row| !std::mem::replace(&mut seen[row], true));
                widest = widest.max(level.len());
                level = level.iter().flat_map(|&row| self.neighbours(row)).collect();
            }
        }
        widest
    }

    fn neighbours(&self, row: usize) -> impl Iterator<Item = usize> {
        let in_half = move |half| {
            let entries = self.entries(half, row);
            entries.map(move |entry| self.column(half, entry))
        };
        Half::BOTH.into_iter().flat_map(in_half)
    }

    /// The entries that a row of the core has in one triangle.
    #[inline]
    pub fn entries(&self, half: Half, row: usize) -> Range<usize> {
        self.triangles[half].indptr().outer_inds_sz(row)
    }

    #[inline]
    pub fn column(&self, half: Half, entry: usize) -> usize {
        self.triangles[half].indices()[entry] as usize
    }

    #[inline]
    pub fn slot(&self, half: Half, entry: usize) -> usize {
        self.triangles[half].data()[entry] as usize
    }
}

/// Eliminates nodes, lowest degrees first. Returns their links, and the nodes in that order.
fn eliminate_low_degrees(
    n: usize,
    remaining: &mut Remaining,
    context: &Context,
) -> Result<(Links, Vec<u32>)> {
    let mut links = Links::new();
    let mut order = Vec::with_capacity(n);
    for limit in 1..=MAX_ELIMINATED_DEGREE {
        context.check()?;
        let mut queue: VecDeque<u32> = (0..n as u32).collect();
        while let Some(node) = queue.pop_front() {
            if !remaining.has_degree_within(node, limit) {
                continue;
            }
            context.check()?;
            order.push(node);
            for &neighbour in links.eliminate(node, remaining) {
                if remaining.has_degree_within(neighbour, limit) {
                    queue.push_back(neighbour);
                }
            }
        }
    }
    Ok((links, order))
}

/// The slots with both ends in the core, given the ends of every slot.
fn upper_triangle<'a>(
    slot_ends: impl Iterator<Item = &'a [u32; 2]>,
    position: &[u32],
    eliminated: usize,
) -> CsMatI<u32, u32> {
    let core_size = position.len() - eliminated;
    let row_of = |node: u32| (position[node as usize] as usize).checked_sub(eliminated);
    let mut upper = TriMatI::<u32, u32>::new((core_size, core_size));
    for (slot, ends) in slot_ends.enumerate() {
        if let [Some(u), Some(v)] = ends.map(row_of) {
            upper.add_triplet(u.min(v), u.max(v), slot as u32);
        }
    }
    upper.to_csr()
}
