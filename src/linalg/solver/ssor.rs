//! Conjugate gradients on the core, preconditioned by symmetric over-relaxation (SSOR).
//!
//! The core is scaled to A = ωI − E − Eᵀ, with E strictly lower, and CG runs on
//! Â = (I − E)⁻¹A(I − Eᵀ)⁻¹. By Eisenstat's trick, with t = (I − Eᵀ)⁻¹p and s = p − (2 − ω)t,
//! Âp = t + (I − E)⁻¹s and pᵀÂp = tᵀ(p + s): one sweep each way, the cost of one product with A.

use super::conjugate::{Limits, Outcome, Scratch, iterate};
use super::triangle::{Core, RELAXATION, Triangle};
use crate::linalg::lanes::{Lanes, Real, vectorised};
use crate::support::error::Result;

/// Replaces b by A⁻¹b.
pub fn solve<L: Lanes>(
    core: &Core<impl Real>,
    x: &mut [L],
    limits: Limits,
    scratch: &mut Scratch<L>,
) -> Result<Outcome> {
    let [r, p, t] = scratch.sized(x.len());
    let first = vectorised(
        #[inline(always)]
        || start(&core.lower, x, r),
    );
    iterate(first, limits, |progress| {
        let curvature = vectorised(
            #[inline(always)]
            || sweep_up(&core.upper, progress.beta, r, p, t),
        );
        let alpha = progress.alpha(curvature);
        let squared = vectorised(
            #[inline(always)]
            || sweep_down(&core.lower, alpha, x, r, p, t),
        );
        Ok(squared)
    })
}

/// r = (I − E)⁻¹b and x = 0. Returns ‖r‖².
#[inline(always)]
fn start<L: Lanes>(lower: &Triangle<impl Real>, x: &mut [L], r: &mut [L]) -> L {
    let mut squared = L::ZERO;
    for (row, x) in x.iter_mut().enumerate() {
        let b = std::mem::replace(x, L::ZERO);
        let residual = lower.add_row(row, b, r);
        r[row] = residual;
        squared += residual * residual;
    }
    squared
}

/// p = r + βp and t = (I − Eᵀ)⁻¹p. Returns pᵀÂp.
#[inline(always)]
fn sweep_up<L: Lanes>(
    upper: &Triangle<impl Real>,
    beta: L,
    r: &[L],
    p: &mut [L],
    t: &mut [L],
) -> L {
    let keep = L::Real::rounded(2.0 - RELAXATION);
    let mut curvature = L::ZERO;
    for row in (0..r.len()).rev() {
        let direction = r[row] + beta * p[row];
        let swept = upper.add_row_reversed(row, direction, t);
        p[row] = direction;
        t[row] = swept;
        curvature += swept * (direction + direction - swept.times(keep));
    }
    curvature
}

/// x += αt and r −= αÂp, overwriting t on the way. Returns ‖r‖².
#[inline(always)]
fn sweep_down<L: Lanes>(
    lower: &Triangle<impl Real>,
    alpha: L,
    x: &mut [L],
    r: &mut [L],
    p: &[L],
    t: &mut [L],
) -> L {
    let keep = L::Real::rounded(2.0 - RELAXATION);
    let mut squared = L::ZERO;
    for row in 0..r.len() {
        let at_row = t[row];
        let swept = lower.add_row(row, p[row] - at_row.times(keep), t);
        let residual = r[row] - alpha * (at_row + swept);
        x[row] += alpha * at_row;
        r[row] = residual;
        t[row] = swept;
        squared += residual * residual;
    }
    squared
}
