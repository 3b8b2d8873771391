//! Solutions for the edges that are likely to go next, kept up to date as others go.

use super::cost::{CacheLimits, DeletionWork};
use super::solution::{Errors, Size, Solution};
use super::tracked::Tracked;
use crate::forest::source::Source;
use crate::graph::EdgeIndex;
use crate::linalg::network::Network;

struct Entry {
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

pub struct Cache {
    /// The least wanted comes first.
    entries: Vec<Entry>,
    limits: CacheLimits,
    /// M's largest diagonal entry, for the allowances for rounding.
    diagonal: f64,
}

impl Cache {
    pub fn new(network: &Network, limits: CacheLimits) -> Self {
        Self {
            entries: Vec::new(),
            limits,
            diagonal: network.largest_diagonal(),
        }
    }

    pub fn capacity(&self) -> usize {
        self.limits.capacity
    }

    fn find(&self, network: &Network, edge: EdgeIndex) -> Option<usize> {
        let sources = [Source::Edge(edge), Source::of(network, edge)];
        let mut entries = self.entries.iter();
        entries.position(|entry| sources.contains(&entry.source))
    }

    pub fn serves(&self, network: &Network, edge: EdgeIndex) -> bool {
        self.find(network, edge).is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Makes the solution for this edge, if there is one, the last to be evicted.
    pub fn mark_wanted(&mut self, network: &Network, edge: EdgeIndex) {
        if let Some(index) = self.find(network, edge) {
            self.entries[index..].rotate_left(1);
        }
    }

    /// Drops what new solutions for these `sources` will replace or evict.
    pub fn make_room(&mut self, sources: &[Source]) {
        self.entries
            .retain(|entry| !sources.contains(&entry.source));
        let excess = (self.entries.len() + sources.len()).saturating_sub(self.limits.capacity);
        self.entries.drain(..excess.min(self.entries.len()));
    }

    pub fn add(&mut self, source: Source, solution: Solution) {
        self.entries.push(Entry {
            source,
            // Each correction adds its rounding, which heavy weights make the larger part.
            first_error: solution
                .errors
                .rounded(self.limits.max_decay * self.diagonal)
                .largest(),
            idle_corrections: 0,
            solution,
        });
    }

    /// Makes `solution` that of an edge which is about to go. Returns whether there was one.
    pub fn fetch(&mut self, network: &Network, edge: EdgeIndex, solution: &mut Solution) -> bool {
        let Some(index) = self.find(network, edge) else {
            return false;
        };
        let mut entry = self.entries.remove(index);
        let errors = entry.solution.errors;
        let Source::Parent(parent) = entry.source else {
            *solution = entry.solution;
            return true;
        };

        // With z = Ωe_p, a leaf ℓ has x = (e_ℓ − z)/(1 + w), and Ωe_ℓ = (e_ℓ + w·z)/(1 + w).
        let weight = network.weights[edge];
        let [u, v] = network.endpoints(edge);
        let (leaf, sign) = if v == parent { (u, 1.0) } else { (v, -1.0) };
        let share = 1.0 / (1.0 + weight);
        let scale = sign * share;
        solution.update(&entry.solution, |_, [z, omega_z]| {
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

        entry.idle_corrections = 0;
        self.entries.push(entry);
        true
    }

    /// Follows the deletion of an edge, given its `full` solution and a `rough` one on a few nodes.
    /// Most solutions are far from the edge, so that the rough one corrects them well enough.
    pub fn follow(
        &mut self,
        deleted: &Tracked,
        [rough, full]: [&Solution; 2],
        harmless_residual: f64,
        work: &mut DeletionWork,
    ) {
        self.entries.retain_mut(|entry| {
            if entry.source == Source::Edge(deleted.edge) {
                return false;
            }
            let allowed = entry.first_error + harmless_residual;
            let mut correction = Correction::new(&entry.solution, deleted, rough);
            if correction.added_errors().largest() > self.limits.rough_share * allowed {
                correction = Correction::new(&entry.solution, deleted, full);
                entry.idle_corrections += 1;
            }
            correction.apply(&mut entry.solution, self.diagonal);
            correction.by.count_pass(work);
            entry.idle_corrections <= self.limits.max_idle_corrections
                && entry.solution.errors.largest() <= self.limits.max_decay * allowed
        });
    }
}
