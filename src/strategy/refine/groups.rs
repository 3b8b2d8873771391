//! Small groups of nodes that few edges would isolate. Greedy misses them, as the first of those
//! edges gain little.

use foldhash::HashMap;
use rayon::prelude::*;

use crate::graph::adjacency::Adjacency;
use crate::graph::{EdgeIndex, Graph};
use crate::strategy::Problem;

/// A group grows beyond this many nodes only while it has no more edges than nodes.
const MAX_NODES: usize = 5;
const MAX_EDGES: usize = 16;

/// Groups are grown from the nodes of least degree, up to this many.
const MAX_SEEDS: usize = 50_000;

/// About what each further edge of a neighbour adds to that one's conductance to the ground.
const ONWARD: f64 = 0.4;

struct Group {
    /// All those at its nodes, in order.
    edges: Vec<EdgeIndex>,
    /// A guess at its Δρ/n.
    gain: f64,
}

impl Group {
    fn promise(&self) -> f64 {
        self.gain / self.edges.len() as f64
    }
}

/// Fills the `pool` up to `size` with the edges of the most promising groups in the graph without
/// the `fixed` edges, and then with any that may go. Returns the groups, as places in the pool.
pub fn add_to_pool(
    problem: &Problem,
    fixed: &[EdgeIndex],
    pool: &mut Vec<EdgeIndex>,
    size: usize,
) -> Vec<Vec<usize>> {
    let graph = problem.graph;
    let mut adjacency = Adjacency::new(graph.node_count(), graph.edges());
    let mut is_open = problem.eligible().to_vec();
    for &edge in fixed {
        adjacency.delete(edge, graph.edges()[edge]);
        is_open[edge] = false;
    }
    let grower = Grower {
        graph,
        adjacency,
        is_open,
        max_edges: MAX_EDGES.min(problem.k),
    };

    let mut places = HashMap::from_iter(pool.iter().copied().zip(0..));
    let mut groups = Vec::new();
    for group in grower.ranked_groups() {
        let new = group
            .edges
            .iter()
            .filter(|&edge| !places.contains_key(edge));
        if pool.len() + new.count() > size {
            continue;
        }
        let place = |&edge: &EdgeIndex| {
            *places.entry(edge).or_insert_with(|| {
                pool.push(edge);
                pool.len() - 1
            })
        };
        groups.push(group.edges.iter().map(place).collect());
    }
    let is_left = |edge: &EdgeIndex| grower.is_open[*edge] && !places.contains_key(edge);
    let room = size.saturating_sub(pool.len());
    pool.extend(graph.edge_indices().filter(is_left).take(room));
    groups.truncate(size);
    groups
}

struct Grower<'a> {
    graph: &'a Graph,
    adjacency: Adjacency,
    /// For each edge, whether it may still go.
    is_open: Vec<bool>,
    max_edges: usize,
}

impl Grower<'_> {
    /// Those of several edges, the most promising first.
    fn ranked_groups(&self) -> Vec<Group> {
        let mut seeds = Vec::from_iter(0..self.graph.node_count());
        seeds.retain(|&node| self.can_isolate(node));
        // A leaf is reached from its parent.
        seeds.retain(|&node| self.adjacency.degree(node) > 1);
        seeds.sort_by_key(|&node| self.adjacency.degree(node));
        seeds.truncate(MAX_SEEDS);
        let mut groups: Vec<Group> = seeds
            .par_iter()
            .flat_map_iter(|&node| self.grow(node))
            .collect();
        // Of those with the same edges, the one with most nodes has the truest gain.
        groups.sort_by(|a, b| a.edges.cmp(&b.edges).then(b.gain.total_cmp(&a.gain)));
        groups.dedup_by(|a, b| a.edges == b.edges);
        groups.sort_by(|a, b| b.promise().total_cmp(&a.promise()));
        groups
    }

    fn can_isolate(&self, node: usize) -> bool {
        self.adjacency.degree(node) <= self.max_edges
            && self
                .adjacency
                .arcs(node)
                .all(|(_, edge)| self.is_open[edge])
    }

    /// The node alone, and then with the neighbour that promises most, again and again.
    fn grow(&self, node: usize) -> Vec<Group> {
        let mut nodes = vec![node];
        let mut groups = vec![self.group(&nodes)];
        while nodes.len() < MAX_NODES || groups[nodes.len() - 1].edges.len() <= nodes.len() {
            let around = nodes
                .iter()
                .flat_map(|&member| self.adjacency.neighbours(member));
            let fit = around
                .map(|&next| next as usize)
                .filter(|next| !nodes.contains(next) && self.can_isolate(*next));
            let larger = fit.map(|next| (next, self.group(&[&nodes[..], &[next]].concat())));
            let small = larger.filter(|(_, group)| group.edges.len() <= self.max_edges);
            let Some((next, group)) =
                small.max_by(|(_, a), (_, b)| a.promise().total_cmp(&b.promise()))
            else {
                break;
            };
            nodes.push(next);
            groups.push(group);
        }
        groups
    }

    /// An isolated node's Ω_uu rises to 1.
    fn group(&self, nodes: &[usize]) -> Group {
        let mut edges = Vec::new();
        let mut gain = 0.0;
        for &node in nodes {
            let mut to_ground = 1.0;
            for (neighbour, edge) in self.adjacency.arcs(node) {
                let weight = self.graph.weight_of(edge);
                let onward = 1.0 + ONWARD * (self.adjacency.degree(neighbour) - 1) as f64;
                to_ground += weight * onward / (weight + onward);
                edges.push(edge);
            }
            gain += 1.0 - 1.0 / to_ground;
        }
        edges.sort_unstable();
        edges.dedup();
        Group { edges, gain }
    }
}
