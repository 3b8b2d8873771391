//! Solutions for the edges that are likely to go next, kept up to date as others go.
//!
//! Sixteen right-hand sides in a block cost little more than two alone, so solving ahead pays even
//! if most are never used.

use super::solution::{Errors, Size, Solution};
use super::tracked::Tracked;
use crate::forest::source::Source;
use crate::linalg::network::Network;

const BUDGET: usize = 140_000_000;
const MAX_KEPT: usize = 160;

/// After this many full corrections without a use, a solution has cost as much as a new one.
const MAX_IDLE_CORRECTIONS: usize = 16;

/// A rough correction may add this share of what a solution's residual may be when new, and the
/// solution is dropped at this many times that.
const ROUGH_SHARE: f64 = 0.5;
const MAX_DECAY: f64 = 8.0;

const BYTES_PER_NODE: usize = size_of::<[f64; 2]>();

fn capacity(nodes: usize) -> usize {
    (BUDGET / BYTES_PER_NODE / nodes.max(1)).clamp(2, MAX_KEPT)
}

/// The most that the stock takes for a graph of this many nodes.
pub fn stock_bytes(nodes: usize) -> usize {
    capacity(nodes) * nodes * BYTES_PER_NODE
}

struct Kept {
    source: Source,
    solution: Solution,
    first_error: f64,
    idle_corrections: usize,
}

/// Sherman–Morrison: x += γX and y += γY + δX, for the X and Y of the edge that goes.
///
/// Losing that edge adds w·b times the drops across it to the residuals, and these factors cancel
/// that exactly, however rough X and Y are. What is left is the same combination of the residuals,
/// so errors add up and never multiply.
struct Correction<'a> {
    by: &'a Solution,
    gamma: f64,
    delta: f64,
}

impl<'a> Correction<'a> {
    fn new(solution: &Solution, deleted: &Tracked, by: &'a Solution) -> Self {
        let [dx, dy] = solution.drops(deleted.ends);
        let [r, a] = by.drops(deleted.ends);
        let factor = deleted.weight / (1.0 - deleted.weight * r);
        let gamma = factor * dx;
        let delta = factor * (dy + gamma * a);
        Self { by, gamma, delta }
    }

    fn added_errors(&self) -> Errors {
        let Errors { p, q, length } = self.by.errors;
        let factors = self.gamma.abs() + self.delta.abs();
        let rounding = Size::within(8.0 * f64::EPSILON * factors);
        Errors {
            p: p * self.gamma + rounding,
            q: q * self.gamma + p * self.delta + rounding,
            length: factors * length,
        }
    }

    fn apply(&self, solution: &mut Solution, diagonal: f64) {
        let Self { by, gamma, delta } = *self;
        solution.update(by, |[x, y], [by_x, by_y]| {
            [x + gamma * by_x, y + gamma * by_y + delta * by_x]
        });
        let added = self.added_errors();
        let errors = Errors {
            p: solution.errors.p + added.p,
            q: solution.errors.q + added.q,
            length: solution.errors.length + added.length,
        };
        solution.errors = errors.rounded(diagonal);
    }
}

pub struct Stock {
    /// The least wanted comes first.
    kept: Vec<Kept>,
    capacity: usize,
    /// M's largest diagonal entry, for the allowances for rounding.
    diagonal: f64,
}

impl Stock {
    pub fn new(network: &Network) -> Self {
        Self {
            kept: Vec::new(),
            capacity: capacity(network.node_count()),
            diagonal: network.largest_diagonal(),
        }
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    fn find(&self, network: &Network, edge: usize) -> Option<usize> {
        let sources = [Source::Edge(edge), Source::of(network, edge)];
        let mut kept = self.kept.iter();
        kept.position(|kept| sources.contains(&kept.source))
    }

    pub fn serves(&self, network: &Network, edge: usize) -> bool {
        self.find(network, edge).is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Makes the solution for this edge, if there is one, the last to be crowded out.
    pub fn favour(&mut self, network: &Network, edge: usize) {
        if let Some(index) = self.find(network, edge) {
            self.kept[index..].rotate_left(1);
        }
    }

    /// Drops what new solutions for these `sources` will replace or crowd out.
    pub fn make_room(&mut self, sources: &[Source]) {
        self.kept.retain(|kept| !sources.contains(&kept.source));
        let excess = (self.kept.len() + sources.len()).saturating_sub(self.capacity);
        self.kept.drain(..excess.min(self.kept.len()));
    }

    pub fn add(&mut self, source: Source, solution: Solution) {
        self.kept.push(Kept {
            source,
            // Each correction adds its rounding, which heavy weights make the larger part.
            first_error: solution.errors.rounded(MAX_DECAY * self.diagonal).largest(),
            idle_corrections: 0,
            solution,
        });
    }

    /// Makes `solution` that of an edge which is about to go. Returns whether there was one.
    pub fn fetch(&mut self, network: &Network, edge: usize, solution: &mut Solution) -> bool {
        let Some(index) = self.find(network, edge) else {
            return false;
        };
        let mut kept = self.kept.remove(index);
        let errors = kept.solution.errors;
        let Source::Parent(parent) = kept.source else {
            *solution = kept.solution;
            return true;
        };

        // With z = Ωe_p, a leaf ℓ has x = (e_ℓ − z)/(1 + w), and Ωe_ℓ = (e_ℓ + w·z)/(1 + w).
        let weight = network.weights[edge];
        let [u, v] = network.endpoints(edge);
        let (leaf, sign) = if v == parent { (u, 1.0) } else { (v, -1.0) };
        let share = 1.0 / (1.0 + weight);
        let scale = sign * share;
        solution.update(&kept.solution, |_, [z, omega_z]| {
            [-scale * z, scale * (weight * share * z - omega_z)]
        });
        solution.values[leaf][0] += scale;
        solution.values[leaf][1] += scale * share;
        let at_leaf = Size::within(8.0 * f64::EPSILON);
        let errors = Errors {
            p: errors.p * share + at_leaf,
            q: (errors.p + errors.q) * share + at_leaf,
            length: 2.0 * errors.length * share,
        };
        solution.errors = errors.rounded(self.diagonal);
        solution.errors.length += share;

        kept.idle_corrections = 0;
        self.kept.push(kept);
        true
    }

    /// Follows the deletion of an edge, given its `full` solution and a `rough` one on a few nodes.
    /// Residuals up to the `threshold` do no harm. Returns rough nanoseconds.
    pub fn follow(
        &mut self,
        deleted: &Tracked,
        [rough, full]: [&Solution; 2],
        threshold: f64,
    ) -> f64 {
        let mut cost = 0.0;
        self.kept.retain_mut(|kept| {
            if kept.source == Source::Edge(deleted.edge as usize) {
                return false;
            }
            let allowed = kept.first_error + threshold;
            let mut correction = Correction::new(&kept.solution, deleted, rough);
            if correction.added_errors().largest() > ROUGH_SHARE * allowed {
                correction = Correction::new(&kept.solution, deleted, full);
                kept.idle_corrections += 1;
            }
            correction.apply(&mut kept.solution, self.diagonal);
            cost += correction.by.pass_cost();
            kept.idle_corrections <= MAX_IDLE_CORRECTIONS
                && kept.solution.errors.largest() <= MAX_DECAY * allowed
        });
        cost
    }
}
