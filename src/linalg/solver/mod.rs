//! Solves Mx = b for M = I + L, many right-hand sides at once, on a graph that loses edges.
//!
//! Nodes of low degree are eliminated exactly ([`pattern`]) and the core is left to preconditioned
//! conjugate gradients ([`iteration`], or [`sampled`] for heavy weights).
//! Time O(m) per iteration, space O(m) and O(n) per lane.

mod iteration;
mod pattern;
mod sampled;

use super::lanes::{Lanes, Real, vectorised};
use super::network::Network;
use crate::graph::Graph;
use crate::support::context::Context;
use crate::support::error::{Error, Result};
pub use iteration::Scratch;
pub use pattern::Pattern;
use sampled::Sampled;

/// A relative residual as small as double precision can use.
pub const TIGHT: f64 = 1e-14;

const MAX_ITERATIONS: usize = 200_000;

/// Up to this weight M is well enough conditioned for single precision, and for SSOR.
pub const LIGHT_WEIGHT: f64 = 16.0;

/// The sampled factor pays once SSOR needs more iterations than this for six digits.
const PROBE_ITERATIONS: usize = 400;

/// SSOR's ω, and so the diagonal of the scaled core. Social networks do best near 1.2, meshes near 1.4.
pub const RELAXATION: f64 = 1.25;

pub struct Solver<T> {
    pub context: Context,
    pub network: Network,
    pub pattern: Pattern,
    /// For each link of an eliminated node, its conductance over the node's pivot.
    pub multipliers: Vec<T>,
    /// 1/pivot for an eliminated node; √(ω/diagonal) for a node of the core.
    pub scales: Vec<T>,
    /// The scaled core off its diagonal, negated, in the order of `pattern.triangles`.
    pub values: [Vec<T>; 2],
    conductances: Vec<f64>,
    /// Each node's conductance to the ground: M's row sum, which starts at 1.
    grounds: Vec<f64>,
    sampled: Option<Sampled>,
}

impl<T: Real> Solver<T> {
    pub fn new(graph: &Graph, context: &Context) -> Result<Self> {
        let n = graph.node_count();
        context.ensure_fits(
            150 * n as u64 + 80 * graph.edge_count() as u64,
            "the solver",
            "use a machine with more",
        )?;
        let (pattern, position) = Pattern::new(graph);
        let mut solver = Self {
            context: context.clone(),
            network: Network::new(graph, &position),
            multipliers: vec![T::default(); pattern.link_nodes.len()],
            scales: vec![T::default(); n],
            values: pattern
                .triangles
                .each_ref()
                .map(|triangle| vec![T::default(); triangle.nnz()]),
            conductances: vec![0.0; pattern.slot_count],
            grounds: vec![1.0; n],
            sampled: None,
            pattern,
        };
        solver.eliminate(&mut vec![true; n]);
        let core = 0..solver.pattern.core_size();
        core.clone().for_each(|row| solver.scale_row(row));
        for (side, row) in [0, 1]
            .into_iter()
            .flat_map(|side| core.clone().map(move |row| (side, row)))
        {
            solver
                .entries(side, row)
                .for_each(|entry| solver.set_value(side, row, entry));
        }
        if graph.max_weight() > LIGHT_WEIGHT && solver.ssor_crawls() {
            solver.sampled = Sampled::new(&solver);
        }
        Ok(solver)
    }

    fn ssor_crawls(&self) -> bool {
        let mut probe: Vec<T::One> = (0..self.pattern.core_size())
            .map(|row| T::One::from_fn(|_| T::rounded(libm::sin(row as f64))))
            .collect();
        iteration::solve(
            self,
            &mut probe,
            1e-6,
            PROBE_ITERATIONS,
            &mut Scratch::default(),
        )
        .is_none()
    }

    /// Deletes edges, and redoes the rows of the core that they reach.
    pub fn delete(&mut self, edges: &[usize]) {
        let mut changed = vec![false; self.network.node_count()];
        for &edge in edges {
            self.network.delete(edge);
            self.network
                .endpoints(edge)
                .into_iter()
                .for_each(|node| changed[node] = true);
        }
        self.eliminate(&mut changed);
        let changed = &changed[self.pattern.eliminated()..];
        let rows: Vec<usize> = (0..changed.len()).filter(|&row| changed[row]).collect();
        rows.iter().for_each(|&row| self.scale_row(row));
        for (side, row) in rows.into_iter().flat_map(|row| [(0, row), (1, row)]) {
            for entry in self.entries(side, row) {
                self.set_value(side, row, entry);
                let column = self.pattern.triangles[side].indices()[entry] as usize;
                let mirrored = self.pattern.triangles[1 - side]
                    .nnz_index(column, row)
                    .expect("the core is symmetric");
                self.values[1 - side][mirrored.0] = self.values[side][entry];
            }
        }
        if self
            .sampled
            .as_mut()
            .is_some_and(|sampled| sampled.is_stale_after(edges.len()))
        {
            self.sampled = Sampled::new(self);
        }
    }

    /// The star–mesh transform, node by node. It only adds positive terms, so wide weights lose
    /// nothing. Marks as `changed` every node that a changed one passes conductance to.
    fn eliminate(&mut self, changed: &mut [bool]) {
        let Self {
            pattern,
            conductances,
            grounds,
            ..
        } = self;
        let (given, filled) = conductances.split_at_mut(self.network.edge_count());
        given.copy_from_slice(&self.network.weights);
        filled.fill(0.0);
        grounds.fill(1.0);
        let mut pair_slots = pattern.pair_slots.iter();
        for node in 0..pattern.eliminated() {
            let links = pattern.links(node);
            let slots = &pattern.link_slots[links.clone()];
            let inverse_pivot = 1.0
                / slots.iter().fold(grounds[node], |sum, &slot| {
                    sum + conductances[slot as usize]
                });
            self.scales[node] = T::rounded(inverse_pivot);
            for (index, link) in links.enumerate() {
                let neighbour = pattern.link_nodes[link] as usize;
                let multiplier = conductances[slots[index] as usize] * inverse_pivot;
                self.multipliers[link] = T::rounded(multiplier);
                grounds[neighbour] += multiplier * grounds[node];
                changed[neighbour] |= changed[node];
                for (&other, &pair) in slots[..index].iter().zip(&mut pair_slots) {
                    conductances[pair as usize] += multiplier * conductances[other as usize];
                }
            }
        }
    }

    pub fn entries(&self, side: usize, row: usize) -> std::ops::Range<usize> {
        self.pattern.triangles[side].indptr().outer_inds_sz(row)
    }

    /// Before scaling.
    fn core_diagonal(&self, row: usize) -> f64 {
        let slots =
            (0..2).flat_map(|side| &self.pattern.triangles[side].data()[self.entries(side, row)]);
        slots.fold(
            self.grounds[self.pattern.eliminated() + row],
            |sum, &slot| sum + self.conductances[slot as usize],
        )
    }

    fn scale_row(&mut self, row: usize) {
        self.scales[self.pattern.eliminated() + row] =
            T::rounded((RELAXATION / self.core_diagonal(row)).sqrt());
    }

    fn set_value(&mut self, side: usize, row: usize, entry: usize) {
        let (triangle, scales) = (
            &self.pattern.triangles[side],
            &self.scales[self.pattern.eliminated()..],
        );
        let scale = scales[row].into() * scales[triangle.indices()[entry] as usize].into();
        self.values[side][entry] =
            T::rounded(self.conductances[triangle.data()[entry] as usize] * scale);
    }

    /// Replaces b by Ωb, each lane to a relative residual of `tolerance`, whatever the other lanes
    /// hold. Returns the number of iterations.
    pub fn solve<L: Lanes<Real = T>>(
        &self,
        x: &mut [L],
        tolerance: f64,
        scratch: &mut Scratch<L>,
    ) -> Result<usize> {
        let iterations = self.solve_with(x, |core| match &self.sampled {
            Some(sampled) => sampled.solve(self, core, tolerance, MAX_ITERATIONS, scratch),
            None => iteration::solve(self, core, tolerance, MAX_ITERATIONS, scratch),
        });
        iterations.ok_or_else(|| {
            Error::input("the solver does not converge on these weights; rescale them so that the largest is nearer 1")
        })
    }

    /// Replaces b by Ωb, given a way to solve the scaled core in place.
    pub fn solve_with<L: Lanes<Real = T>, R>(
        &self,
        x: &mut [L],
        solve_core: impl FnOnce(&mut [L]) -> R,
    ) -> R {
        vectorised(
            #[inline(always)]
            || self.forward(x),
        );
        let outcome = solve_core(&mut x[self.pattern.eliminated()..]);
        vectorised(
            #[inline(always)]
            || self.backward(x),
        );
        outcome
    }

    #[inline(always)]
    fn forward<L: Lanes<Real = T>>(&self, x: &mut [L]) {
        for node in 0..self.pattern.eliminated() {
            let (own, links) = (x[node], self.pattern.links(node));
            for (&neighbour, &multiplier) in self.pattern.link_nodes[links.clone()]
                .iter()
                .zip(&self.multipliers[links])
            {
                x[neighbour as usize] += own.times(multiplier);
            }
        }
        self.scale_core(x);
    }

    #[inline(always)]
    fn backward<L: Lanes<Real = T>>(&self, x: &mut [L]) {
        self.scale_core(x);
        for node in (0..self.pattern.eliminated()).rev() {
            let links = self.pattern.links(node);
            x[node] = gather(
                x[node].times(self.scales[node]),
                &self.pattern.link_nodes[links.clone()],
                &self.multipliers[links],
                x,
            );
        }
    }

    #[inline(always)]
    fn scale_core<L: Lanes<Real = T>>(&self, x: &mut [L]) {
        let first = self.pattern.eliminated();
        for (value, &scale) in x[first..].iter_mut().zip(&self.scales[first..]) {
            *value = value.times(scale);
        }
    }

    /// Bytes that one solve with these lanes holds.
    pub fn block_bytes<L>(&self) -> usize {
        (self.network.node_count() + 3 * self.pattern.core_size()) * size_of::<L>()
    }
}

/// `sum` + Σ values[i] · x[columns[i]].
#[inline(always)]
fn gather<L: Lanes>(mut sum: L, columns: &[u32], values: &[L::Real], x: &[L]) -> L {
    for (&column, &value) in columns.iter().zip(values) {
        sum += x[column as usize].times(value);
    }
    sum
}

/// One worker's vector and scratch space.
pub struct Block<L> {
    pub x: Vec<L>,
    pub scratch: Scratch<L>,
}

impl<L: Lanes> Block<L> {
    pub fn new(solver: &Solver<L::Real>) -> Self {
        Self {
            x: vec![L::ZERO; solver.network.node_count()],
            scratch: Scratch::default(),
        }
    }

    pub fn solve(&mut self, solver: &Solver<L::Real>, tolerance: f64) -> Result<usize> {
        solver.solve(&mut self.x, tolerance, &mut self.scratch)
    }

    /// Makes lane i hold Ωb for the i-th of `edges`.
    pub fn solve_edges(
        &mut self,
        solver: &Solver<L::Real>,
        edges: &[usize],
        tolerance: f64,
    ) -> Result<usize> {
        self.x.fill(L::ZERO);
        for (lane, &edge) in edges.iter().enumerate() {
            let [u, v] = solver.network.endpoints(edge);
            self.x[u] += L::unit(lane);
            self.x[v] += L::ZERO - L::unit(lane);
        }
        self.solve(solver, tolerance)
    }
}
