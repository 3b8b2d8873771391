//! The Kirchhoff index n·Tr L⁺. Time: one selected inverse, and a solve for each deletion.
//!
//! With one node tied to the ground the Laplacian has an inverse G, and the index is n·Tr G − 1ᵀG1.

use super::{Attack, LEAVE_IT_OUT, refuse_if_unstable};
use crate::forest::index::plan_within_reach;
use crate::linalg::lanes::F64x1;
use crate::linalg::selected::{self, Plan, Powers};
use crate::linalg::solver::{Block, Solver, TIGHT};
use crate::support::error::{Result, refuse};

/// Below this, 1 − w·r has lost too many digits for an update.
const MIN_DENOMINATOR: f64 = 1e-3;

pub fn curve(attack: &Attack) -> Result<Vec<f64>> {
    attack.while_connected(f64::INFINITY, |attack| {
        let mut solver = Solver::of_laplacian(attack.graph, attack.context)?;
        let plan = plan_or_refuse(&solver)?;
        let task = attack
            .context
            .task("measuring the Kirchhoff index", attack.ks.len());
        let mut values = Vec::new();
        let mut last: Option<Index> = None;
        for stretch in attack.stretches() {
            let updated = match (last, stretch) {
                (Some(before), &[edge]) => before.without(&solver, edge)?,
                _ => None,
            };
            solver.delete(stretch);
            let index = updated.map_or_else(|| Index::of(&solver, &plan), Ok)?;
            values.push(index.value);
            last = Some(index);
            task.advance(1)?;
        }
        Ok(values)
    })
}

pub fn plan_or_refuse(solver: &Solver<f64>) -> Result<Plan> {
    match plan_within_reach(solver) {
        Some(plan) => Ok(plan),
        None => refuse!(
            "it needs a factorisation, which is out of reach here, as for an exact forest index";
            LEAVE_IT_OUT
        ),
    }
}

#[derive(Clone, Copy)]
struct Index {
    value: f64,
    /// At most how many times it magnifies the rounding in the core.
    condition: f64,
}

impl Index {
    fn of(solver: &Solver<f64>, plan: &Plan) -> Result<Self> {
        let diagonal = selected::invert(solver, plan, Powers::First)?
            .omega
            .diagonal;
        // Only the core's pivots are differences, and rounding there acts as a link to the ground.
        let in_core = diagonal[solver.pattern.eliminated()..].iter().enumerate();
        let leaks = in_core.map(|(row, own)| own * solver.reduction.diagonal(&solver.pattern, row));
        let condition = leaks.sum();
        refuse_if_unstable(condition)?;

        let mut block = Block::<F64x1>::new(solver);
        block.x.fill(F64x1([1.0]));
        block.solve(solver, TIGHT)?;
        let total: f64 = block.x.iter().map(|own| own.0[0]).sum();
        let value = diagonal.len() as f64 * diagonal.iter().sum::<f64>() - total;
        Ok(Self { value, condition })
    }

    /// Lemma 1 for the pseudo-inverse, unless that could lose too many digits.
    fn without(self, solver: &Solver<f64>, edge: usize) -> Result<Option<Self>> {
        let mut block = Block::<F64x1>::new(solver);
        block.solve_edges(solver, &[edge], TIGHT)?;
        let weight = solver.network.weights[edge];
        let denominator = 1.0 - weight * solver.network.drop_across(edge, &block.x).0[0];
        let n = block.x.len() as f64;
        let x = || block.x.iter().map(|own| own.0[0]);
        let mean = x().sum::<f64>() / n;
        let a: f64 = x().map(|own| (own - mean).powi(2)).sum();

        // G_ii grows by w·x_i² over the denominator.
        let in_core = x().skip(solver.pattern.eliminated()).enumerate();
        let leaks =
            in_core.map(|(row, own)| own * own * solver.reduction.diagonal(&solver.pattern, row));
        let after = Self {
            value: self.value + n * weight * a / denominator,
            condition: self.condition + weight * leaks.sum::<f64>() / denominator,
        };
        let is_sound = denominator >= MIN_DENOMINATOR
            && refuse_if_unstable(after.condition / denominator).is_ok();
        Ok(is_sound.then_some(after))
    }
}
