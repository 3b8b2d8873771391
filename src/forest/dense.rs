//! Ω from a dense inverse of the solver's core: every edge's terms, and the trace.
//!
//! For a core of c nodes: time O(c³ + nm), space 8c² bytes.

use super::interval::{Interval, Terms};
use super::stream::{EdgeOrder, Worker, Workers, add_squares};
use crate::linalg::inverse::invert;
use crate::linalg::lanes::{F64x1, F64x16, Lanes, vectorised};
use crate::linalg::solver::{RELAXATION, Solver};
use crate::support::error::Result;
use crate::support::message::{Key, message};

/// Bytes that the inverse of a core takes.
pub fn bytes_needed(core: usize) -> u64 {
    8 * core as u64 * (core as u64 + 400)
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
        let core = solver.pattern.core_size();
        solver.context.ensure_fits(
            bytes_needed(core),
            "the dense engine",
            message![
                "use the sparse engine (",
                Key::Engine.is("sparse"),
                "), which makes the same choices"
            ],
        )?;
        let mut inverse = vec![0.0; core * core];
        for column in 0..core {
            inverse[column * core + column] = RELAXATION;
            for entry in solver.entries(0, column) {
                inverse[column * core + solver.pattern.triangles[0].indices()[entry] as usize] =
                    -solver.values[0][entry];
            }
        }
        invert(&mut inverse, core, &solver.context)?;
        Ok(Self { solver, inverse })
    }

    /// Replaces b by Ωb, in time proportional to the entries of b that reach the core.
    fn apply<L: Lanes<Real = f64>>(&self, x: &mut [L]) {
        self.solver.solve_with(x, |core: &mut [L]| {
            let size = core.len();
            let mut lanes = vec![0.0; L::COUNT * size];
            vectorised(
                #[inline(always)]
                || {
                    for (node, b) in core.iter().enumerate() {
                        for lane in (0..L::COUNT).filter(|&lane| b.get(lane) != 0.0) {
                            let column = &self.inverse[node * size..][..size];
                            for (sum, entry) in lanes[lane * size..][..size].iter_mut().zip(column)
                            {
                                *sum += b.get(lane) * entry;
                            }
                        }
                    }
                },
            );
            for (node, x) in core.iter_mut().enumerate() {
                *x = L::from_fn(|lane| lanes[lane * size + node]);
            }
        });
    }

    /// Every edge's terms, with an allowance for rounding as their width.
    pub fn edge_terms(&self) -> Result<Vec<Terms>> {
        let network = &self.solver.network;
        let (n, m) = (network.node_count(), network.edge_count());
        let (mut a, mut r, mut diagonal) = (vec![0.0; m], vec![0.0; m], vec![0.0; n]);
        let columns = |panel: usize| (panel * F64x16::COUNT..n).take(F64x16::COUNT).enumerate();
        let panels = n.div_ceil(F64x16::COUNT);
        let task = self.solver.context.task("scoring edges", panels);
        let order = EdgeOrder::new(network);
        let fill = |panel: usize, worker: &mut Worker<F64x16>| {
            let x = &mut worker.block.x;
            x.fill(F64x16::ZERO);
            columns(panel).for_each(|(lane, node)| x[node] = F64x16::unit(lane));
            self.apply(x);
            worker.square_drops(&order);
            Ok(())
        };
        Workers::new(self.solver)?.stream(panels, fill, |first, wave| {
            add_squares(wave, &mut a);
            for (Worker { block, .. }, panel) in wave.iter().zip(first..) {
                for (lane, node) in columns(panel) {
                    diagonal[node] = block.x[node].get(lane);
                    for (neighbour, edge) in network.adjacency.arcs(node) {
                        r[edge] += diagonal[node] - block.x[neighbour].get(lane);
                    }
                }
            }
            task.advance(wave.len())
        })?;

        let a = order.restore(a);

        // Each entry of Ω is off by a few roundings, and M itself by one in its largest diagonal entry.
        let per_entry = (64.0 + 4.0 * (n as f64).sqrt()) * f64::EPSILON;
        let heaviest = (0..n)
            .map(|node| network.sum_at(node, |weight| weight))
            .fold(1.0, f64::max);
        let terms = |edge: usize| {
            let size: f64 = network
                .endpoints(edge)
                .iter()
                .map(|&node| diagonal[node])
                .sum();
            let from_matrix = 16.0 * f64::EPSILON * heaviest * a[edge];
            Terms {
                a: Interval::around(
                    a[edge],
                    4.0 * per_entry * (a[edge] * size).sqrt() + 2.0 * from_matrix,
                ),
                r: Interval::around(r[edge], per_entry * size + from_matrix),
            }
        };
        Ok((0..m).map(terms).collect())
    }

    /// ρ = Σ_{i<j} ρ_ij = n·Tr Ω − 1ᵀΩ1. The last term is n, but taking it from the same inverse
    /// cancels the rounding that heavy weights put into the constant eigenvector.
    pub fn forest_index(&self) -> f64 {
        let mut ones = vec![F64x1([1.0]); self.solver.network.node_count()];
        self.apply(&mut ones);
        ones.len() as f64 * self.trace() - ones.iter().map(|x| x.get(0)).sum::<f64>()
    }

    /// Takahashi's recurrence: an eliminated node's entries of Ω follow from those among its links.
    fn trace(&self) -> f64 {
        let Solver {
            pattern,
            scales,
            multipliers,
            ..
        } = self.solver;
        let (first, core) = (pattern.eliminated(), pattern.core_size());
        let in_core =
            |i: usize, j: usize| scales[first + i] * self.inverse[i * core + j] * scales[first + j];
        let (mut diagonal, mut at_slot) = (vec![0.0; first], vec![0.0; pattern.slot_count]);
        diagonal.extend((0..core).map(|i| in_core(i, i)));
        for (&slot, (i, j)) in &pattern.triangles[0] {
            at_slot[slot as usize] = in_core(i as usize, j as usize);
        }
        let mut pairs = pattern.pair_slots.as_slice();
        for node in (0..first).rev() {
            let links = pattern.links(node);
            let own_pairs;
            (pairs, own_pairs) =
                pairs.split_at(pairs.len() - links.len() * links.len().saturating_sub(1) / 2);
            diagonal[node] = scales[node];
            for (i, link) in links.clone().enumerate() {
                let between = |j: usize| match (i.max(j), i.min(j)) {
                    _ if i == j => diagonal[pattern.link_nodes[link] as usize],
                    (high, low) => at_slot[own_pairs[high * (high - 1) / 2 + low] as usize],
                };
                let entry: f64 = links
                    .clone()
                    .enumerate()
                    .map(|(j, other)| multipliers[other] * between(j))
                    .sum();
                at_slot[pattern.link_slots[link] as usize] = entry;
                diagonal[node] += multipliers[link] * entry;
            }
        }
        diagonal.iter().sum()
    }
}
