//! What conjugate gradients (CG) need under either preconditioner: vectors, scalars, and the loop.

use crate::linalg::lanes::{Lanes, Real};
use crate::support::context::Context;
use crate::support::error::Result;

/// The vectors of an iteration, kept from one solve to the next.
pub struct Scratch<L>([Vec<L>; 3]);

impl<L> Default for Scratch<L> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<L: Lanes> Scratch<L> {
    /// The residual, the direction, and one for the preconditioner.
    pub fn sized(&mut self, rows: usize) -> &mut [Vec<L>; 3] {
        for vector in &mut self.0 {
            vector.resize(rows, L::ZERO);
        }
        &mut self.0
    }
}

/// When to stop.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// For the relative residual.
    pub tolerance: f64,
    pub iterations: usize,
    pub context: &'a Context,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Outcome {
    Converged {
        iterations: usize,
    },
    /// The iterations ran out, or a residual is no longer finite.
    Stuck,
}

/// CG's scalars, lane by lane. A lane that has converged stands still, so its bits do not depend on
/// the others.
pub struct Progress<L> {
    first: L,
    squared: L,
    tolerance: f64,
    pub beta: L,
}

impl<L: Lanes> Progress<L> {
    pub fn is_active(&self, lane: usize) -> bool {
        let goal = self.tolerance * self.tolerance * self.first.get(lane);
        self.squared.get(lane) > goal.max(L::Real::TINY)
    }

    /// The length of the step along a direction p with this pᵀAp.
    pub fn alpha(&self, curvature: L) -> L {
        self.ratio(self.squared, curvature)
    }

    fn has_broken_down(&self) -> bool {
        let total: f64 = self.squared.total().into();
        !total.is_finite()
    }

    fn has_converged(&self) -> bool {
        !(0..L::COUNT).any(|lane| self.is_active(lane))
    }

    /// 0 in the lanes that stand still.
    fn ratio(&self, above: L, below: L) -> L {
        L::from_fn(|lane| {
            let ratio = if self.is_active(lane) {
                above.get(lane) / below.get(lane)
            } else {
                0.0
            };
            L::Real::rounded(ratio)
        })
    }

    fn advance(&mut self, squared: L) {
        self.beta = self.ratio(squared, self.squared);
        self.squared = squared;
    }
}

/// Repeats `step` until every lane has converged. `first` is the squared residual at the start, in
/// the preconditioner's norm, and `step` returns the next.
pub fn iterate<L: Lanes>(
    first: L,
    limits: Limits,
    mut step: impl FnMut(&Progress<L>) -> Result<L>,
) -> Result<Outcome> {
    let mut progress = Progress {
        first,
        squared: first,
        tolerance: limits.tolerance,
        beta: L::ZERO,
    };
    for iterations in 0..limits.iterations {
        limits.context.check()?;
        if progress.has_broken_down() {
            return Ok(Outcome::Stuck);
        }
        if progress.has_converged() {
            return Ok(Outcome::Converged { iterations });
        }
        let squared = step(&progress)?;
        progress.advance(squared);
    }
    limits.context.check()?;
    Ok(Outcome::Stuck)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::lanes::F64x1;

    const LIMIT: usize = 10;

    /// Runs an iteration that never converges and is cancelled during step number `last`.
    fn cancelled_in_step(last: usize) -> (Result<Outcome>, usize) {
        let context = Context::default();
        let limits = Limits {
            tolerance: 1e-6,
            iterations: LIMIT,
            context: &context,
        };
        let mut steps = 0;
        let outcome = iterate(F64x1([1.0]), limits, |_| {
            steps += 1;
            if steps == last {
                context.cancel();
            }
            Ok(F64x1([1.0]))
        });
        (outcome, steps)
    }

    #[test]
    fn a_cancelled_iteration_takes_no_further_step_and_is_not_called_stuck() {
        for last in [3, LIMIT] {
            let (outcome, steps) = cancelled_in_step(last);
            assert!(outcome.unwrap_err().is_cancelled());
            assert_eq!(steps, last);
        }
        let (outcome, _) = cancelled_in_step(LIMIT + 1);
        assert_eq!(outcome.unwrap(), Outcome::Stuck);
    }
}
