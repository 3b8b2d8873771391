//! The scorer for large graphs with light weights: a solve in single precision, and another for its
//! residual. Their sum has the square of either's error, and twice as many lanes fit the same
//! vectors. All the leaves on one parent share a lane.

use rayon::prelude::*;

use super::global::Sides;
use super::gram::GramPair;
use super::scorer::{Scorer, gram_pair, overlaps};
use super::source::Source;
use crate::graph::{EdgeIndex, Graph};
use crate::linalg::lanes::{F32x16, F64x8, Lanes, SUM_CHUNK, vectorised};
use crate::linalg::network::Network;
use crate::linalg::solver::{Block, SINGLE, Solver};
use crate::support::error::Result;

/// The work on a group's matrices grows with the cube of this.
const MAX_GROUP: usize = 96;

pub(super) struct Refined {
    first: Vec<F32x16>,
    correction: Block<F32x16>,
}

/// An edge's x, as `factor` times the solution in a `lane`, less as much at its `leaf`. A leaf ℓ on
/// p has x = ±(e_ℓ − Ωe_p)/(1 + w).
struct Served {
    lane: usize,
    factor: f64,
    leaf: Option<usize>,
}

/// A source's place among the `sources`, which gain it if it is new.
fn lane_for(sources: &mut Vec<Source>, source: Source) -> usize {
    if let Some(lane) = sources.iter().position(|&other| other == source) {
        return lane;
    }
    sources.push(source);
    sources.len() - 1
}

impl Served {
    fn by(sources: &mut Vec<Source>, network: &Network, edge: EdgeIndex) -> Self {
        let lane = lane_for(sources, Source::of(network, edge));
        let Some([leaf, parent]) = network.leaf_and_parent(edge) else {
            return Self {
                lane,
                factor: 1.0,
                leaf: None,
            };
        };
        let sign = if parent == network.endpoints(edge)[0] {
            1.0
        } else {
            -1.0
        };
        Self {
            lane,
            factor: sign / (1.0 + network.weights[edge]),
            leaf: Some(leaf),
        }
    }
}

impl Refined {
    /// One half of the lanes of the solution.
    #[inline(always)]
    fn half(&self, node: usize, half: usize) -> F64x8 {
        let first = &self.first[node];
        let correction = &self.correction.x[node];
        F64x8::from_fn(
            #[inline(always)]
            |lane| first.get(8 * half + lane) + correction.get(8 * half + lane),
        )
    }

    fn entry(&self, lane: usize, node: usize) -> f64 {
        self.first[node].get(lane) + self.correction.x[node].get(lane)
    }

    fn solve(&mut self, solver: &Solver<f64>, sources: &[Source]) -> Result<()> {
        let network = &solver.network;
        let sides = Sides::<F32x16>::new(network, sources);
        sides.write(&mut self.correction.x);
        self.correction.solve(solver, SINGLE)?;
        std::mem::swap(&mut self.first, &mut self.correction.x);

        let chunks = self.correction.x.par_chunks_mut(16 * SUM_CHUNK);
        chunks.enumerate().for_each(|(chunk, residuals)| {
            vectorised(
                #[inline(always)]
                || {
                    for (node, residual) in (chunk * 16 * SUM_CHUNK..).zip(residuals) {
                        let exact = sides.at(node).wide() - network.apply_at(node, &self.first);
                        *residual = F32x16::narrowed(exact);
                    }
                },
            );
        });
        self.correction.solve(solver, SINGLE).map(drop)
    }
}

impl Scorer for Refined {
    /// As many edges as have sixteen sources when their group starts.
    fn groups<'a>(graph: &Graph, mut edges: &'a [EdgeIndex]) -> Vec<&'a [EdgeIndex]> {
        let mut degrees = graph.degrees();
        let mut groups = Vec::new();
        while !edges.is_empty() {
            let mut sources = Vec::new();
            let fits = |&&edge: &&EdgeIndex| {
                let ends = graph.edges()[edge].map(|node| node as usize);
                let source = Source::between(edge, ends, |node| degrees[node] as usize);
                lane_for(&mut sources, source) < F32x16::COUNT
            };
            let size = edges.iter().take(MAX_GROUP).take_while(fits).count();
            let (group, rest) = edges.split_at(size);
            for node in group.iter().flat_map(|&edge| graph.edges()[edge]) {
                degrees[node as usize] -= 1;
            }
            groups.push(group);
            edges = rest;
        }
        groups
    }

    fn new(solver: &Solver<f64>) -> Self {
        Self {
            first: vec![F32x16::ZERO; solver.network.node_count()],
            correction: Block::new(solver),
        }
    }

    fn pair(&mut self, solver: &Solver<f64>, group: &[EdgeIndex]) -> Result<GramPair> {
        let network = &solver.network;
        let mut sources = Vec::new();
        let served = Vec::from_iter(
            group
                .iter()
                .map(|&edge| Served::by(&mut sources, network, edge)),
        );
        self.solve(solver, &sources)?;

        let this = &*self;
        let blocks = [[0, 0], [0, 1], [1, 1]].map(|[left, right]| {
            overlaps(
                this.first.len(),
                #[inline(always)]
                |node| [this.half(node, left), this.half(node, right)],
            )
        });
        let entry = |index: usize, node: usize| {
            let Served { lane, factor, leaf } = served[index];
            factor * (this.entry(lane, node) - f64::from(leaf == Some(node)))
        };
        let overlap = |i: usize, j: usize| {
            let [one, other] = [&served[i], &served[j]];
            let [low, high] = [one.lane.min(other.lane), one.lane.max(other.lane)];
            let of_lanes = blocks[low / 8 + high / 8][high % 8].get(low % 8);
            let at_other_leaf = other.leaf.map_or(0.0, |leaf| this.entry(one.lane, leaf));
            let at_one_leaf = one.leaf.map_or(0.0, |leaf| entry(j, leaf));
            one.factor * (other.factor * (of_lanes - at_other_leaf) - at_one_leaf)
        };
        Ok(gram_pair(network, group, entry, overlap))
    }
}
