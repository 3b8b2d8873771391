//! Selected inversion: Ω and Ω² on the diagonal and on every edge, without the rest of either.
//!
//! Takahashi's recurrence gives an inverse on the pattern of its Cholesky factor. As
//! Ω² = −d/dt (M + tI)⁻¹, the same pass with a slope beside each value gives Ω² there. M is an
//! M-matrix, so outside the pivots each sum has terms of one sign, and no entry loses digits.
//!
//! The solver's eliminated nodes go one by one ([`fringe`]), and its core by dense [`panels`] in
//! the order of a [`Plan`]. The time is about nine times that of the factor, or three for Ω alone.

mod fringe;
mod panels;
mod plan;
mod rows;

use super::solver::Solver;
use crate::support::error::Result;
use fringe::Fringe;
use panels::Panels;
pub use plan::{Plan, dense_cost};

/// Which powers of Ω are wanted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Powers {
    First,
    Both,
}

/// A symmetric matrix on its diagonal, and on the solver's slots: the graph's edges come first.
pub struct OnPattern {
    pub diagonal: Vec<f64>,
    pub at_slot: Vec<f64>,
}

impl OnPattern {
    fn filled(solver: &Solver<f64>, diagonal: f64) -> Self {
        Self {
            diagonal: vec![diagonal; solver.network.node_count()],
            at_slot: vec![0.0; solver.pattern.slot_count],
        }
    }
}

pub struct Selected {
    pub omega: OnPattern,
    /// Ω². It means nothing unless both powers were asked for.
    pub squared: OnPattern,
    /// 1ᵀΩ1. It would be n, but shares its rounding with the entries.
    pub total: f64,
}

/// The entries for the graph as it stands.
pub fn invert(solver: &Solver<f64>, plan: &Plan, powers: Powers) -> Result<Selected> {
    let (fringe, slopes) = Fringe::eliminate(solver)?;
    let mut panels = Panels::assemble(solver, plan, &slopes, powers)?;
    drop(slopes);
    let total = fringe.total + panels.invert(&solver.context)?;
    let mut selected = Selected {
        omega: OnPattern::filled(solver, 0.0),
        squared: OnPattern::filled(solver, 0.0),
        total,
    };
    panels.read_into(solver, plan, &mut selected);
    drop(panels);
    fringe.complete(solver, &mut selected)?;
    Ok(selected)
}

/// ln det M for the graph as it stands, in the time of the factor.
pub fn log_determinant(solver: &Solver<f64>, plan: &Plan) -> Result<f64> {
    let no_slopes = OnPattern::filled(solver, 0.0);
    let panels = Panels::assemble(solver, plan, &no_slopes, Powers::First)?;
    let inverse_pivots = &solver.reduction.scales[..solver.pattern.eliminated()];
    let of_fringe: f64 = inverse_pivots
        .iter()
        .map(|&inverse| libm::log(inverse))
        .sum();
    Ok(rayon::scope(|_| panels.log_determinant(&solver.context))? - of_fringe)
}
