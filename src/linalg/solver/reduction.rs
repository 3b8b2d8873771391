//! The numbers of the elimination: they reduce Mx = b to the scaled core, and lead back.

use super::triangle::{Core, RELAXATION, Triangle, gather};
use crate::graph::elimination::{Half, Halves, Pattern};
use crate::linalg::lanes::{Lanes, Real};
use crate::support::context::Context;
use crate::support::error::Result;

/// Where the graph is tied to the ground.
#[derive(Clone, Copy)]
pub enum Ground {
    /// At every node with a conductance of 1, so that the matrix is I + L.
    Everywhere,
    At {
        node: usize,
        conductance: f64,
    },
}

/// Its methods take the [`Pattern`] that it was made with.
#[derive(Clone)]
pub struct Reduction<T> {
    /// For each link of an eliminated node, its conductance over the node's pivot.
    multipliers: Vec<T>,
    /// 1/pivot for an eliminated node; √(ω/diagonal) for a node of the core.
    pub scales: Vec<T>,
    /// The scaled core off its diagonal, negated, in the order of the pattern's triangles.
    values: Halves<Vec<T>>,
    /// For each slot.
    conductances: Vec<f64>,
    /// Each node's conductance to the ground: M's row sum.
    grounds: Vec<f64>,
    ground: Ground,
}

impl<T: Real> Reduction<T> {
    pub fn new(
        pattern: &Pattern,
        weights: &[f64],
        ground: Ground,
        context: &Context,
    ) -> Result<Self> {
        let n = pattern.eliminated() + pattern.core_size();
        let mut reduction = Self {
            multipliers: vec![T::default(); pattern.links.nodes.len()],
            scales: vec![T::default(); n],
            values: Halves::from_fn(|half| vec![T::default(); pattern.triangles[half].nnz()]),
            conductances: vec![0.0; pattern.slot_count],
            grounds: vec![0.0; n],
            ground,
        };
        reduction.eliminate(pattern, weights, &mut vec![true; n]);
        context.check()?;
        for row in 0..pattern.core_size() {
            reduction.scale_row(pattern, row);
        }
        for half in Half::BOTH {
            context.check()?;
            for row in 0..pattern.core_size() {
                for entry in pattern.entries(half, row) {
                    let value = reduction.scaled_value(pattern, half, row, entry);
                    reduction.values[half][entry] = value;
                }
            }
        }
        Ok(reduction)
    }

    /// Takes in new weights at the `changed` nodes, and redoes the rows of the core that they
    /// reach.
    pub fn update(&mut self, pattern: &Pattern, weights: &[f64], mut changed: Vec<bool>) {
        self.eliminate(pattern, weights, &mut changed);
        let in_core = &changed[pattern.eliminated()..];
        let rows: Vec<usize> = (0..in_core.len()).filter(|&row| in_core[row]).collect();
        for &row in &rows {
            self.scale_row(pattern, row);
        }
        for &row in &rows {
            for half in Half::BOTH {
                self.renew_row_and_column(pattern, half, row);
            }
        }
    }

    /// The star–mesh transform, node by node. It only adds positive terms, so wide weights lose
    /// nothing. Marks as `changed` every node that a changed one passes conductance to.
    fn eliminate(&mut self, pattern: &Pattern, weights: &[f64], changed: &mut [bool]) {
        let conductances = self.conductances.as_mut_slice();
        let (given, filled) = conductances.split_at_mut(weights.len());
        given.copy_from_slice(weights);
        filled.fill(0.0);
        let grounds = self.grounds.as_mut_slice();
        match self.ground {
            Ground::Everywhere => grounds.fill(1.0),
            Ground::At { node, conductance } => {
                grounds.fill(0.0);
                grounds[node] = conductance;
            }
        }

        let mut pair_slots = pattern.links.pair_slots.iter();
        for node in 0..pattern.eliminated() {
            let links = pattern.links.of(node);
            let slots = &pattern.links.slots[links.clone()];
            let mut pivot = grounds[node];
            for &slot in slots {
                pivot += conductances[slot as usize];
            }
            let inverse_pivot = 1.0 / pivot;
            self.scales[node] = T::rounded(inverse_pivot);

            for (index, link) in links.enumerate() {
                let neighbour = pattern.links.nodes[link] as usize;
                let multiplier = conductances[slots[index] as usize] * inverse_pivot;
                self.multipliers[link] = T::rounded(multiplier);
                grounds[neighbour] += multiplier * grounds[node];
                changed[neighbour] |= changed[node];
                for (&earlier, &pair) in slots[..index].iter().zip(&mut pair_slots) {
                    conductances[pair as usize] += multiplier * conductances[earlier as usize];
                }
            }
        }
    }

    /// An entry of the core before scaling, negated.
    pub fn conductance(&self, pattern: &Pattern, half: Half, entry: usize) -> f64 {
        self.conductances[pattern.slot(half, entry)]
    }

    /// A slot's conductance when its first end is eliminated, or in the core.
    pub fn at_slot(&self, slot: usize) -> f64 {
        self.conductances[slot]
    }

    /// A node's conductance to the ground when it is eliminated, or in the core.
    pub fn ground(&self, node: usize) -> f64 {
        self.grounds[node]
    }

    /// The core's diagonal before scaling.
    pub fn diagonal(&self, pattern: &Pattern, row: usize) -> f64 {
        let mut sum = self.grounds[pattern.eliminated() + row];
        for half in Half::BOTH {
            for &slot in &pattern.triangles[half].data()[pattern.entries(half, row)] {
                sum += self.conductances[slot as usize];
            }
        }
        sum
    }

    fn scale_row(&mut self, pattern: &Pattern, row: usize) {
        let scale = (RELAXATION / self.diagonal(pattern, row)).sqrt();
        self.scales[pattern.eliminated() + row] = T::rounded(scale);
    }

    fn scaled_value(&self, pattern: &Pattern, half: Half, row: usize, entry: usize) -> T {
        let scales = &self.scales[pattern.eliminated()..];
        let scale = scales[row].into() * scales[pattern.column(half, entry)].into();
        T::rounded(self.conductance(pattern, half, entry) * scale)
    }

    /// Renews a row of one triangle, and its mirror image in the other.
    fn renew_row_and_column(&mut self, pattern: &Pattern, half: Half, row: usize) {
        let other = half.opposite();
        for entry in pattern.entries(half, row) {
            let value = self.scaled_value(pattern, half, row, entry);
            let mirrored = pattern.triangles[other]
                .nnz_index(pattern.column(half, entry), row)
                .expect("the core is symmetric");
            self.values[half][entry] = value;
            self.values[other][mirrored.0] = value;
        }
    }

    pub fn core<'a>(&'a self, pattern: &'a Pattern) -> Core<'a, T> {
        Core {
            upper: Triangle::new(&pattern.triangles.upper, &self.values.upper),
            lower: Triangle::new(&pattern.triangles.lower, &self.values.lower),
            scales: &self.scales[pattern.eliminated()..],
        }
    }

    /// Passes b on to the core, which then holds the right-hand side of its scaled system.
    #[inline(always)]
    pub fn forward<L: Lanes>(&self, pattern: &Pattern, x: &mut [L]) {
        for node in 0..pattern.eliminated() {
            let value = x[node];
            let (neighbours, multipliers) = self.links(pattern, node);
            for (&neighbour, &multiplier) in neighbours.iter().zip(multipliers) {
                x[neighbour as usize] += value.scaled(multiplier);
            }
        }
        self.scale_core(pattern, x);
    }

    /// Completes x once the scaled core is solved.
    #[inline(always)]
    pub fn backward<L: Lanes>(&self, pattern: &Pattern, x: &mut [L]) {
        self.scale_core(pattern, x);
        for node in (0..pattern.eliminated()).rev() {
            let value = x[node].scaled(self.scales[node]);
            let (neighbours, multipliers) = self.links(pattern, node);
            x[node] = gather(value, neighbours, multipliers, x);
        }
    }

    /// An eliminated node's neighbours, and its multiplier for each.
    #[inline(always)]
    pub fn links<'a>(&'a self, pattern: &'a Pattern, node: usize) -> (&'a [u32], &'a [T]) {
        let links = pattern.links.of(node);
        let neighbours = &pattern.links.nodes[links.clone()];
        (neighbours, &self.multipliers[links])
    }

    #[inline(always)]
    fn scale_core<L: Lanes>(&self, pattern: &Pattern, x: &mut [L]) {
        let first = pattern.eliminated();
        for (value, &scale) in x[first..].iter_mut().zip(&self.scales[first..]) {
            *value = value.scaled(scale);
        }
    }
}
