//! Ω from a dense inverse of the solver's core: every edge's terms, and the trace.
//!
//! For a core of c nodes: time O(c³ + nm), space 8c² bytes.

use std::ops::Range;

use super::interval::{Interval, Terms};
use super::stream::{EdgeOrder, Worker, Workers, add_squares};
use crate::linalg::inverse::{buffer_bytes, invert};
use crate::linalg::lanes::{F64x1, F64x16, Lanes, vectorised};
use crate::linalg::network::Network;
use crate::linalg::solver::{RELAXATION, Solver};
use crate::support::error::Result;
use crate::support::message::{Key, message};

/// Bytes that the inverse of a core takes.
pub fn bytes_needed(core: usize) -> u64 {
    8 * core as u64 * (core as u64 + 400) + buffer_bytes(core)
}

/// Rough nanoseconds on one thread for every edge's terms.
pub fn cost(n: usize, m: usize, core: usize) -> f64 {
    (core as f64).powi(3) / 40.0 + n as f64 * (0.3 * m as f64 + 1.5 * n as f64)
}

pub struct Dense<'a> {
    solver: &'a Solver<f64>,
    /// The inverse of the scaled core.
    inverse: Vec<f64>,
}

impl<'a> Dense<'a> {
    pub fn new(solver: &'a Solver<f64>) -> Result<Self> {
        let context = &solver.context;
        let size = solver.pattern.core_size();
        let remedy = message![
            "use the sparse engine (",
            Key::Engine.is("sparse"),
            "), which makes the same choices"
        ];
        context.ensure_fits(bytes_needed(size), "the dense engine", remedy)?;

        let core = solver.core();
        let mut matrix = vec![0.0; size * size];
        for node in 0..size {
            context.check()?;
            // A row above the diagonal is also the column below it.
            let column = &mut matrix[node * size..][..size];
            let (neighbours, values) = core.upper.row(node);
            column[node] = RELAXATION;
            for (&neighbour, &value) in neighbours.iter().zip(values) {
                column[neighbour as usize] = -value;
            }
        }
        invert(&mut matrix, size, context)?;
        Ok(Self {
            solver,
            inverse: matrix,
        })
    }

    /// Replaces b by Ωb, in time proportional to the entries of b that reach the core.
    fn apply<L: Lanes<Real = f64>>(&self, x: &mut [L]) -> Result<()> {
        self.solver.solve_with(x, |core| self.solve_core(core))
    }

    fn solve_core<L: Lanes<Real = f64>>(&self, x: &mut [L]) -> Result<()> {
        let size = x.len();
        let mut lanes = vec![0.0; L::COUNT * size];
        vectorised(
            #[inline(always)]
            || self.add_columns(x, &mut lanes),
        );
        self.solver.context.check()?;
        for (node, x) in x.iter_mut().enumerate() {
            *x = L::from_fn(|lane| lanes[lane * size + node]);
        }
        Ok(())
    }

    /// Adds the inverse times b to `lanes`, which holds one whole lane after another. Stops short
    /// if cancelled.
    #[inline(always)]
    fn add_columns<L: Lanes<Real = f64>>(&self, b: &[L], lanes: &mut [f64]) {
        let size = b.len();
        for (node, b) in b.iter().enumerate() {
            for lane in 0..L::COUNT {
                let factor = b.get(lane);
                if factor == 0.0 {
                    continue;
                }
                if self.solver.context.is_cancelled() {
                    return;
                }
                let column = &self.inverse[node * size..][..size];
                let sums = &mut lanes[lane * size..][..size];
                for (sum, entry) in sums.iter_mut().zip(column) {
                    *sum += factor * entry;
                }
            }
        }
    }

    /// Every edge's terms, with an allowance for rounding as their width.
    pub fn edge_terms(&self) -> Result<Vec<Terms>> {
        let network = &self.solver.network;
        let sums = self.sum_over_columns()?;
        let rounding = Rounding::new(network);
        let terms = |edge: usize| {
            let [u, v] = network.endpoints(edge);
            let size = sums.diagonal[u] + sums.diagonal[v];
            rounding.widen(sums.a[edge], sums.r[edge], size)
        };
        Ok((0..network.edge_count()).map(terms).collect())
    }

    /// Goes through Ω in panels of columns, so that the whole is never held.
    fn sum_over_columns(&self) -> Result<ColumnSums> {
        let network = &self.solver.network;
        let n = network.node_count();
        let panels = n.div_ceil(F64x16::COUNT);
        let nodes_of = |panel: usize| panel * F64x16::COUNT..n.min((panel + 1) * F64x16::COUNT);
        let task = self.solver.context.task("scoring edges", panels);
        let order = EdgeOrder::new(network);

        let fill = |panel: usize, worker: &mut Worker<F64x16>| {
            let x = &mut worker.block.x;
            x.fill(F64x16::ZERO);
            for (lane, node) in nodes_of(panel).enumerate() {
                x[node] = F64x16::unit(lane);
            }
            self.apply(x)?;
            worker.square_drops(&order);
            Ok(())
        };
        let mut sums = ColumnSums::new(network);
        Workers::new(self.solver)?.stream(panels, fill, |first, wave| {
            add_squares(wave, &mut sums.a);
            for (worker, panel) in wave.iter().zip(first..) {
                sums.add_entries(network, nodes_of(panel), &worker.block.x);
            }
            task.advance(wave.len())
        })?;
        sums.a = order.restore(sums.a);
        Ok(sums)
    }

    /// ρ = Σ_{i<j} ρ_ij = n·Tr Ω − 1ᵀΩ1. The last term is n, but taking it from the same inverse
    /// cancels the rounding that heavy weights put into the constant eigenvector.
    pub fn forest_index(&self) -> Result<f64> {
        let n = self.solver.network.node_count();
        let mut row_sums = vec![F64x1([1.0]); n];
        self.apply(&mut row_sums)?;
        let total: f64 = row_sums.iter().map(|sum| sum.get(0)).sum();
        Ok(n as f64 * self.trace()? - total)
    }

    /// Takahashi's recurrence: an eliminated node's entries of Ω follow from those among its links.
    fn trace(&self) -> Result<f64> {
        let pattern = &self.solver.pattern;
        let reduction = &self.solver.reduction;
        let mut omega = self.entries_in_core();
        let mut pairs_left = pattern.links.pair_slots.as_slice();
        for node in (0..pattern.eliminated()).rev() {
            self.solver.context.check()?;
            let (neighbours, multipliers) = reduction.links(pattern, node);
            let slots = &pattern.links.slots[pattern.links.of(node)];
            let (earlier, pairs) = pairs_left.split_at(pairs_left.len() - pair_count(slots.len()));
            pairs_left = earlier;

            omega.diagonal[node] = reduction.scales[node];
            for (i, &slot) in slots.iter().enumerate() {
                let term = |j: usize| multipliers[j] * omega.between(neighbours, pairs, i, j);
                let entry: f64 = (0..slots.len()).map(term).sum();
                omega.at_slot[slot as usize] = entry;
                omega.diagonal[node] += multipliers[i] * entry;
            }
        }
        Ok(omega.diagonal.iter().sum())
    }

    /// The entries for eliminated nodes are left at 0.
    fn entries_in_core(&self) -> SparseOmega {
        let pattern = &self.solver.pattern;
        let size = pattern.core_size();
        let scales = self.solver.core().scales;
        let entry = |i: usize, j: usize| scales[i] * self.inverse[i * size + j] * scales[j];

        let mut diagonal = vec![0.0; pattern.eliminated()];
        diagonal.extend((0..size).map(|i| entry(i, i)));
        let mut at_slot = vec![0.0; pattern.slot_count];
        for (&slot, (i, j)) in pattern.upper() {
            at_slot[slot as usize] = entry(i as usize, j as usize);
        }
        SparseOmega { diagonal, at_slot }
    }
}

/// What the columns of Ω add up to.
struct ColumnSums {
    /// For each edge.
    a: Vec<f64>,
    r: Vec<f64>,
    /// For each node.
    diagonal: Vec<f64>,
}

impl ColumnSums {
    fn new(network: &Network) -> Self {
        Self {
            a: vec![0.0; network.edge_count()],
            r: vec![0.0; network.edge_count()],
            diagonal: vec![0.0; network.node_count()],
        }
    }

    /// Takes Ω_uu, and u's share Ω_uu − Ω_uv of each r, from the `columns` of these `nodes`.
    fn add_entries(&mut self, network: &Network, nodes: Range<usize>, columns: &[F64x16]) {
        for (lane, node) in nodes.enumerate() {
            let own = columns[node].get(lane);
            self.diagonal[node] = own;
            for (neighbour, edge) in network.adjacency.arcs(node) {
                self.r[edge] += own - columns[neighbour].get(lane);
            }
        }
    }
}

/// Each entry of Ω is off by a few roundings, and M itself by one in its largest diagonal entry.
struct Rounding {
    per_entry: f64,
    in_matrix: f64,
}

impl Rounding {
    fn new(network: &Network) -> Self {
        let n = network.node_count();
        let strengths = (0..n).map(|node| network.sum_at(node, |weight| weight));
        let heaviest = strengths.fold(1.0, f64::max);
        Self {
            per_entry: (64.0 + 4.0 * (n as f64).sqrt()) * f64::EPSILON,
            in_matrix: 16.0 * f64::EPSILON * heaviest,
        }
    }

    /// The intervals round an edge's a and r, where `size` is Ω_uu + Ω_vv.
    fn widen(&self, a: f64, r: f64, size: f64) -> Terms {
        let from_matrix = self.in_matrix * a;
        let a_radius = 4.0 * self.per_entry * (a * size).sqrt() + 2.0 * from_matrix;
        let r_radius = self.per_entry * size + from_matrix;
        Terms {
            a: Interval::around(a, a_radius),
            r: Interval::around(r, r_radius),
        }
    }
}

/// Ω on its diagonal and on the edges, given or filled in.
struct SparseOmega {
    diagonal: Vec<f64>,
    at_slot: Vec<f64>,
}

impl SparseOmega {
    /// The entry between the `i`-th and the `j`-th of an eliminated node's `neighbours`, whose
    /// pairs have the slots `pairs`.
    fn between(&self, neighbours: &[u32], pairs: &[u32], i: usize, j: usize) -> f64 {
        if i == j {
            return self.diagonal[neighbours[i] as usize];
        }
        let pair = pair_count(i.max(j)) + i.min(j);
        self.at_slot[pairs[pair] as usize]
    }
}

fn pair_count(items: usize) -> usize {
    items * items.saturating_sub(1) / 2
}
