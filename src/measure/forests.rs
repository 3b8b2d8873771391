//! ln det(I + L). Time: one factorisation, and what scoring the edges takes, as each deletion
//! multiplies the determinant by 1 − w·r.

use super::{Attack, plan_or_refuse};
use crate::forest::delta::steps;
use crate::linalg::selected;
use crate::linalg::solver::Solver;
use crate::support::error::Result;

/// From the last value back, so that all terms are positive and an empty graph has exactly 0.
pub fn curve(attack: &Attack) -> Result<Vec<f64>> {
    let mut solver = Solver::new(attack.graph, attack.context)?;
    let plan = plan_or_refuse(&solver)?;
    solver.delete(attack.edges);
    let mut values = vec![selected::log_determinant(&solver, &plan)?];
    drop(solver);

    if attack.ks.len() > 1 {
        for step in steps(attack.graph, attack.edges, attack.context)?
            .iter()
            .rev()
        {
            values.push(values[values.len() - 1] - libm::log1p(-step.leverage));
        }
    }
    Ok(attack
        .ks
        .iter()
        .map(|k| values[attack.edges.len() - k])
        .collect())
}
