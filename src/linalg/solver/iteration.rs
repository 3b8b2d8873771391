//! Conjugate gradients on the core, preconditioned by symmetric over-relaxation (SSOR).
//!
//! The core is scaled to A = ωI − E − Eᵀ, with E strictly lower, and CG runs on
//! Â = (I − E)⁻¹A(I − Eᵀ)⁻¹. By Eisenstat's trick, with t = (I − Eᵀ)⁻¹p and s = p − (2 − ω)t,
//! Âp = t + (I − E)⁻¹s and pᵀÂp = tᵀ(p + s): one sweep each way, the cost of a single product with A.

use super::{RELAXATION, Solver, gather};
use crate::linalg::lanes::{Lanes, Real, vectorised};

/// The residual, the direction, and the vector being swept.
pub struct Scratch<L>([Vec<L>; 3]);

impl<L> Default for Scratch<L> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<L: Lanes> Scratch<L> {
    pub fn sized(&mut self, rows: usize) -> &mut [Vec<L>; 3] {
        self.0
            .iter_mut()
            .for_each(|vector| vector.resize(rows, L::ZERO));
        &mut self.0
    }
}

/// CG's scalars, lane by lane. A lane that has converged stands still, so its bits do not depend on the others.
pub struct Progress<L> {
    first: L,
    squared: L,
    tolerance: f64,
    pub beta: L,
}

impl<L: Lanes> Progress<L> {
    /// From the first squared residual, in the preconditioner's norm.
    pub fn new(first: L, tolerance: f64) -> Self {
        Self {
            first,
            squared: first,
            tolerance,
            beta: L::ZERO,
        }
    }

    pub fn is_active(&self, lane: usize) -> bool {
        self.squared.get(lane) > self.tolerance * self.tolerance * self.first.get(lane)
    }

    /// `None` if the iteration has broken down.
    pub fn is_done(&self) -> Option<bool> {
        self.squared
            .total()
            .into()
            .is_finite()
            .then(|| !(0..L::COUNT).any(|lane| self.is_active(lane)))
    }

    fn ratio(&self, above: L, below: L) -> L {
        L::from_fn(|lane| {
            L::Real::rounded(if self.is_active(lane) {
                above.get(lane) / below.get(lane)
            } else {
                0.0
            })
        })
    }

    pub fn alpha(&self, curvature: L) -> L {
        self.ratio(self.squared, curvature)
    }

    pub fn advance(&mut self, squared: L) {
        (self.beta, self.squared) = (self.ratio(squared, self.squared), squared);
    }
}

pub struct Triangle<'a, T> {
    starts: &'a [u32],
    columns: &'a [u32],
    values: &'a [T],
}

impl<T: Real> Triangle<'_, T> {
    #[inline(always)]
    pub fn add_row<L: Lanes<Real = T>>(&self, row: usize, sum: L, x: &[L]) -> L {
        let entries = self.starts[row] as usize..self.starts[row + 1] as usize;
        gather(
            sum,
            &self.columns[entries.clone()],
            &self.values[entries],
            x,
        )
    }

    /// The same from the right, so that an upward sweep waits for its newest value last.
    #[inline(always)]
    fn add_row_reversed<L: Lanes<Real = T>>(&self, row: usize, mut sum: L, x: &[L]) -> L {
        let entries = self.starts[row] as usize..self.starts[row + 1] as usize;
        for (&column, &value) in self.columns[entries.clone()]
            .iter()
            .zip(&self.values[entries])
            .rev()
        {
            sum += x[column as usize].times(value);
        }
        sum
    }
}

/// The core above and below its diagonal.
pub fn triangles<T>(solver: &Solver<T>) -> [Triangle<'_, T>; 2] {
    [0, 1].map(|side| {
        let (starts, columns, _) = solver.pattern.triangles[side].view().into_raw_storage();
        Triangle {
            starts,
            columns,
            values: &solver.values[side],
        }
    })
}

/// The number of iterations, unless it would pass `limit`.
pub fn solve<L: Lanes>(
    solver: &Solver<L::Real>,
    x: &mut [L],
    tolerance: f64,
    limit: usize,
    scratch: &mut Scratch<L>,
) -> Option<usize> {
    let ([upper, lower], [r, p, t]) = (triangles(solver), scratch.sized(x.len()));
    let mut progress = Progress::new(
        vectorised(
            #[inline(always)]
            || start(&lower, x, r),
        ),
        tolerance,
    );
    for iteration in 0..limit {
        if progress.is_done()? {
            return Some(iteration);
        }
        let alpha = progress.alpha(vectorised(
            #[inline(always)]
            || sweep_up(&upper, progress.beta, r, p, t),
        ));
        progress.advance(vectorised(
            #[inline(always)]
            || sweep_down(&lower, alpha, x, r, p, t),
        ));
    }
    None
}

/// r = (I − E)⁻¹b and x = 0. Returns ‖r‖².
#[inline(always)]
fn start<L: Lanes>(lower: &Triangle<L::Real>, x: &mut [L], r: &mut [L]) -> L {
    let mut squared = L::ZERO;
    for (row, x) in x.iter_mut().enumerate() {
        let value = lower.add_row(row, std::mem::replace(x, L::ZERO), r);
        r[row] = value;
        squared += value * value;
    }
    squared
}

/// p = r + βp and t = (I − Eᵀ)⁻¹p. Returns pᵀÂp.
#[inline(always)]
fn sweep_up<L: Lanes>(upper: &Triangle<L::Real>, beta: L, r: &[L], p: &mut [L], t: &mut [L]) -> L {
    let (mut curvature, keep) = (L::ZERO, L::Real::rounded(2.0 - RELAXATION));
    for row in (0..r.len()).rev() {
        let direction = r[row] + beta * p[row];
        let swept = upper.add_row_reversed(row, direction, t);
        (p[row], t[row]) = (direction, swept);
        curvature += swept * (direction + direction - swept.times(keep));
    }
    curvature
}

/// x += αt and r −= αÂp, overwriting t on the way. Returns ‖r‖².
#[inline(always)]
fn sweep_down<L: Lanes>(
    lower: &Triangle<L::Real>,
    alpha: L,
    x: &mut [L],
    r: &mut [L],
    p: &[L],
    t: &mut [L],
) -> L {
    let (mut squared, keep) = (L::ZERO, L::Real::rounded(2.0 - RELAXATION));
    for row in 0..r.len() {
        let own = t[row];
        let swept = lower.add_row(row, p[row] - own.times(keep), t);
        let residual = r[row] - alpha * (own + swept);
        x[row] += alpha * own;
        (r[row], t[row]) = (residual, swept);
        squared += residual * residual;
    }
    squared
}
