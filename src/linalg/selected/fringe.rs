//! The solver's eliminated nodes, whose few links need no dense algebra.
//!
//! Below, μ is a link's multiplier, ν = −dμ/dt, and D = dM/dt, which starts as I.

use std::ops::Range;

use super::{OnPattern, Selected};
use crate::linalg::solver::Solver;
use crate::support::error::Result;

pub struct Fringe {
    /// ν for each link.
    link_slopes: Vec<f64>,
    /// −d/dt of 1/pivot for each eliminated node.
    pivot_slopes: Vec<f64>,
    /// These nodes' share of 1ᵀΩ1.
    pub total: f64,
}

/// One eliminated node's links.
struct Star<'a> {
    links: Range<usize>,
    neighbours: &'a [u32],
    multipliers: &'a [f64],
    slots: &'a [u32],
    inverse_pivot: f64,
}

impl<'a> Star<'a> {
    fn of(solver: &'a Solver<f64>, node: usize) -> Self {
        let links = solver.pattern.links.of(node);
        let (neighbours, multipliers) = solver.reduction.links(&solver.pattern, node);
        Self {
            slots: &solver.pattern.links.slots[links.clone()],
            links,
            neighbours,
            multipliers,
            inverse_pivot: solver.reduction.scales[node],
        }
    }

    /// The entry between two of the neighbours, whose pairs have the slots `pairs`.
    fn between(&self, matrix: &OnPattern, pairs: &[u32], i: usize, j: usize) -> f64 {
        if i == j {
            return matrix.diagonal[self.neighbours[i] as usize];
        }
        matrix.at_slot[pairs[pair_count(i.max(j)) + i.min(j)] as usize]
    }
}

impl Fringe {
    /// Also returns D as the elimination leaves it in the core.
    pub fn eliminate(solver: &Solver<f64>) -> Result<(Self, OnPattern)> {
        let pattern = &solver.pattern;
        let mut d = OnPattern::filled(solver, 1.0);
        let mut fringe = Self {
            link_slopes: Vec::with_capacity(pattern.links.nodes.len()),
            pivot_slopes: Vec::with_capacity(pattern.eliminated()),
            total: 0.0,
        };
        let mut pair_slots = pattern.links.pair_slots.iter();
        for node in 0..pattern.eliminated() {
            solver.context.check()?;
            let star = Star::of(solver, node);
            let at_node = d.diagonal[node];
            fringe
                .pivot_slopes
                .push(at_node * star.inverse_pivot.powi(2));
            fringe.total += solver.reduction.ground(node).powi(2) * star.inverse_pivot;
            for (i, &mu) in star.multipliers.iter().enumerate() {
                let along = d.at_slot[star.slots[i] as usize];
                let carried = along + mu * at_node;
                fringe.link_slopes.push(carried * star.inverse_pivot);
                d.diagonal[star.neighbours[i] as usize] += mu * (along + carried);
                for (j, &pair) in (0..i).zip(&mut pair_slots) {
                    let other = d.at_slot[star.slots[j] as usize];
                    d.at_slot[pair as usize] += star.multipliers[j] * carried + mu * other;
                }
            }
        }
        Ok((fringe, d))
    }

    /// Takahashi's recurrence: a node's entries follow from those among its neighbours.
    pub fn complete(&self, solver: &Solver<f64>, selected: &mut Selected) -> Result<()> {
        let Selected { omega, squared, .. } = selected;
        let mut pairs_left = solver.pattern.links.pair_slots.as_slice();
        for node in (0..solver.pattern.eliminated()).rev() {
            solver.context.check()?;
            let star = Star::of(solver, node);
            let mu = star.multipliers;
            let nu = &self.link_slopes[star.links.clone()];
            let (earlier, pairs) = pairs_left.split_at(pairs_left.len() - pair_count(mu.len()));
            pairs_left = earlier;

            omega.diagonal[node] = star.inverse_pivot;
            squared.diagonal[node] = self.pivot_slopes[node];
            for (i, &slot) in star.slots.iter().enumerate() {
                let mut first = 0.0;
                let mut second = 0.0;
                for j in 0..mu.len() {
                    let entry = star.between(omega, pairs, i, j);
                    first += mu[j] * entry;
                    second += mu[j] * star.between(squared, pairs, i, j) + nu[j] * entry;
                }
                omega.at_slot[slot as usize] = first;
                squared.at_slot[slot as usize] = second;
                omega.diagonal[node] += mu[i] * first;
                squared.diagonal[node] += mu[i] * second + nu[i] * first;
            }
        }
        Ok(())
    }
}

fn pair_count(items: usize) -> usize {
    items * items.saturating_sub(1) / 2
}
