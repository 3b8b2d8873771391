//! Approximate x = Ωb and y = Ωx on every node, with the sizes of their residuals.

use std::ops::{Add, Mul};

use rayon::prelude::*;

use super::cost::DeletionWork;
use super::cost::grain::UPDATED_TOGETHER;
use crate::forest::global::R_SLACK;
use crate::forest::interval::Residuals;
use crate::linalg::lanes::vectorised;

/// Upper bounds on a residual p.
#[derive(Debug, Clone, Copy, Default)]
pub struct Size {
    /// Its largest entry. As the rows of Ω sum to 1, no entry of Ωp is larger.
    pub largest: f64,
    /// ‖p‖.
    pub length: f64,
}

impl Size {
    /// For a residual of which only the length is known.
    pub fn within(length: f64) -> Self {
        Self {
            largest: length,
            length,
        }
    }

    /// A bound on the drop of Ωp across an edge whose a is at most this.
    #[inline]
    pub fn drop_error(self, a: f64) -> f64 {
        (2.0 * self.largest).min(a.sqrt() * self.length)
    }
}

impl Add for Size {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            largest: self.largest + other.largest,
            length: self.length + other.length,
        }
    }
}

impl Mul<f64> for Size {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self {
            largest: self.largest * factor.abs(),
            length: self.length * factor.abs(),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Errors {
    /// b − Mx.
    pub p: Size,
    /// x − My.
    pub q: Size,
    /// Neither x nor y is longer.
    pub length: f64,
}

impl Errors {
    /// `rounding` is an allowance for how far the residuals may be from those summed.
    pub fn of(left: &Residuals, rounding: f64) -> Self {
        let rounding = Size::within(rounding + R_SLACK * left.x_x.sqrt());
        let [p, q] = [left.p, left.q].map(|norms| Size {
            largest: norms.largest,
            length: norms.squared.sqrt(),
        });
        Self {
            p: p + rounding,
            q: q + rounding,
            length: left.x_x.sqrt() + q.length,
        }
    }

    /// No entry of y is further off.
    pub fn largest(self) -> f64 {
        self.p.largest + self.q.largest
    }

    /// Allows for rounding each entry a few times, where M's diagonal is at most `diagonal`.
    pub fn rounded(mut self, diagonal: f64) -> Self {
        let rounding = Size::within(8.0 * f64::EPSILON * diagonal * self.length);
        self.p = self.p + rounding;
        self.q = self.q + rounding;
        self
    }
}

pub struct Solution {
    /// x and y at each node.
    pub values: Vec<[f64; 2]>,
    pub errors: Errors,
    /// If known, the only nodes whose values may not be 0.
    pub support: Option<Vec<u32>>,
}

impl Solution {
    pub fn zero(nodes: usize) -> Self {
        Self {
            values: vec![[0.0; 2]; nodes],
            errors: Errors::default(),
            support: Some(Vec::new()),
        }
    }

    /// Sets every value to 0.
    pub fn clear(&mut self) {
        match self.support.replace(Vec::new()) {
            Some(nodes) => {
                for node in nodes {
                    self.values[node as usize] = [0.0; 2];
                }
            }
            None => self.values.fill([0.0; 2]),
        }
    }

    /// The drops of x and of y from one node to another.
    #[inline(always)]
    pub fn drops(&self, [u, v]: [u32; 2]) -> [f64; 2] {
        let [u, v] = [u, v].map(|node| self.values[node as usize]);
        [u[0] - v[0], u[1] - v[1]]
    }

    /// Replaces the values at each node of `other`'s support by `combine` of both.
    pub fn update(
        &mut self,
        other: &Self,
        combine: impl Fn([f64; 2], [f64; 2]) -> [f64; 2] + Sync,
    ) {
        self.support = None;
        if let Some(nodes) = &other.support {
            for node in nodes.iter().map(|&node| node as usize) {
                self.values[node] = combine(self.values[node], other.values[node]);
            }
            return;
        }
        let chunks = self.values.par_chunks_mut(UPDATED_TOGETHER);
        let chunks = chunks.zip(other.values.par_chunks(UPDATED_TOGETHER));
        chunks.for_each(|(values, others)| {
            vectorised(
                #[inline(always)]
                || {
                    for (value, &other) in values.iter_mut().zip(others) {
                        *value = combine(*value, other);
                    }
                },
            );
        });
    }

    /// Adds a pass over its support to the `work`.
    pub fn count_pass(&self, work: &mut DeletionWork) {
        match &self.support {
            Some(nodes) => work.listed_entries += nodes.len(),
            None => work.consecutive_entries += self.values.len(),
        }
    }
}
