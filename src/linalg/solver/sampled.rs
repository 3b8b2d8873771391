//! Conjugate gradients on the core, preconditioned by an approximate Cholesky factor, as in the
//! paper.
//!
//! An iteration costs several of SSOR's and goes lane by lane, but their number hardly grows with
//! the weights. So this takes over only where heavy weights make SSOR crawl.

use approx_chol::{CsrRef, Factor, factorize};

use super::conjugate::{Limits, Outcome, Scratch, iterate};
use super::reduction::Reduction;
use super::triangle::{Core, RELAXATION};
use crate::graph::elimination::{Half, Pattern};
use crate::linalg::lanes::{Lanes, Real};
use crate::support::context::Context;
use crate::support::error::Result;

/// Each deletion that the factor does not know of costs about an iteration. No more than the
/// evaluator's group, so that every group has a fresh factor on any number of threads.
const MAX_STALE_DELETIONS: usize = 8;

#[derive(Clone)]
pub struct Sampled {
    factor: Factor<f64>,
    deletions: usize,
}

impl Sampled {
    /// Factors the unscaled core. The sampling is seeded, so it repeats.
    pub fn new<T: Real>(pattern: &Pattern, reduction: &Reduction<T>) -> Option<Self> {
        let mut starts = vec![0];
        let mut columns = Vec::new();
        let mut values = Vec::new();
        for row in 0..pattern.core_size() {
            for (column, value) in unscaled_row(pattern, reduction, row) {
                if value != 0.0 {
                    columns.push(column as u32);
                    values.push(value);
                }
            }
            starts.push(columns.len() as u32);
        }
        let size = pattern.core_size() as u32;
        let matrix = CsrRef::new(&starts, &columns, &values, size).ok()?;
        Some(Self {
            factor: factorize(matrix).ok()?,
            deletions: 0,
        })
    }

    pub fn count_deletions(&mut self, deletions: usize) {
        self.deletions += deletions;
    }

    /// Whether it is time for a new factor.
    pub fn is_stale(&self) -> bool {
        self.deletions >= MAX_STALE_DELETIONS
    }

    /// Replaces b by A⁻¹b.
    pub fn solve<L: Lanes>(
        &self,
        core: &Core<impl Real>,
        x: &mut [L],
        limits: Limits,
        scratch: &mut Scratch<L>,
    ) -> Result<Outcome> {
        let [r, p, z] = scratch.sized(x.len());
        r.copy_from_slice(x);
        x.fill(L::ZERO);
        let first = self.precondition(core.scales, r, z, |_| true, limits.context)?;
        iterate(first, limits, |progress| {
            for (p, &z) in p.iter_mut().zip(z.iter()) {
                *p = z + progress.beta * *p;
            }
            // Until the next preconditioning, z holds Ap.
            let curvature = multiply(core, p, z);
            let alpha = progress.alpha(curvature);
            for row in 0..x.len() {
                x[row] += alpha * p[row];
                r[row] = r[row] - alpha * z[row];
            }
            let is_active = |lane| progress.is_active(lane);
            self.precondition(core.scales, r, z, is_active, limits.context)
        })
    }

    /// z = the factor's answer to r in the lanes that are still active, else 0. Returns rᵀz.
    fn precondition<L: Lanes, T: Real>(
        &self,
        scales: &[T],
        r: &[L],
        z: &mut [L],
        is_active: impl Fn(usize) -> bool,
        context: &Context,
    ) -> Result<L> {
        let mut scratch = vec![0.0; self.factor.scratch_len()];
        let mut answers = Vec::with_capacity(L::COUNT);
        for lane in 0..L::COUNT {
            context.check()?;
            let answer = is_active(lane).then(|| self.solve_lane(scales, r, lane, &mut scratch));
            answers.push(answer);
        }

        let mut product = L::ZERO;
        for (row, (z, &scale)) in z.iter_mut().zip(scales).enumerate() {
            *z = L::from_fn(|lane| match &answers[lane] {
                Some(answer) => L::Real::rounded(answer[row] / scale.into()),
                None => L::Real::default(),
            });
            product += *z * r[row];
        }
        Ok(product)
    }

    /// The factor's answer to one lane of r, on the unscaled core.
    fn solve_lane<L: Lanes, T: Real>(
        &self,
        scales: &[T],
        r: &[L],
        lane: usize,
        scratch: &mut [f64],
    ) -> Vec<f64> {
        let unscaled = |(r, &scale): (&L, &T)| r.get(lane) / scale.into();
        let mut column: Vec<f64> = r.iter().zip(scales).map(unscaled).collect();
        self.factor
            .solve_in_place(&mut column, scratch)
            .expect("the lengths are the factor's own");
        column
    }
}

/// (column, value) for a row of the core before scaling, from left to right.
fn unscaled_row<T: Real>(
    pattern: &Pattern,
    reduction: &Reduction<T>,
    row: usize,
) -> impl Iterator<Item = (usize, f64)> {
    let off_diagonal = |half: Half| {
        pattern.entries(half, row).map(move |entry| {
            let value = -reduction.conductance(pattern, half, entry);
            (pattern.column(half, entry), value)
        })
    };
    off_diagonal(Half::Lower)
        .chain([(row, reduction.diagonal(pattern, row))])
        .chain(off_diagonal(Half::Upper))
}

/// `product` = Ap. Returns pᵀAp.
fn multiply<L: Lanes>(core: &Core<impl Real>, p: &[L], product: &mut [L]) -> L {
    let diagonal = L::Real::rounded(RELAXATION);
    let mut curvature = L::ZERO;
    for (row, product) in product.iter_mut().enumerate() {
        let below = core.lower.add_row(row, L::ZERO, p);
        let off_diagonal = core.upper.add_row(row, below, p);
        *product = p[row].times(diagonal) - off_diagonal;
        curvature += *product * p[row];
    }
    curvature
}
