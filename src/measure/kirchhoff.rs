//! The Kirchhoff index n·Tr L⁺. Time: one selected inverse, and a solve for each deletion.
//!
//! With one node tied to the ground the Laplacian has an inverse G, and the index is n·Tr G − 1ᵀG1.

use super::{Attack, plan_or_refuse, refuse_if_unstable};
use crate::graph::EdgeIndex;
use crate::linalg::lanes::F64x1;
use crate::linalg::selected::{self, Plan, Powers};
use crate::linalg::solver::{Block, Solver, TIGHT};
use crate::support::error::Result;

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
        let in_core = diagonal[solver.pattern.eliminated()..].iter();
        let leaks = in_core
            .zip(solver.leaks())
            .map(|(omega, leak)| omega * leak);
        let condition = leaks.sum();
        refuse_if_unstable(condition)?;

        let mut block = Block::<F64x1>::new(solver);
        block.x.fill(F64x1([1.0]));
        block.solve(solver, TIGHT)?;
        let total: f64 = block.x.iter().map(|lanes| lanes.0[0]).sum();
        let value = diagonal.len() as f64 * diagonal.iter().sum::<f64>() - total;
        Ok(Self { value, condition })
    }

    /// Lemma 1 for the pseudo-inverse, unless that could lose too many digits.
    fn without(self, solver: &Solver<f64>, edge: EdgeIndex) -> Result<Option<Self>> {
        let mut block = Block::<F64x1>::new(solver);
        block.solve_edges(solver, &[edge], TIGHT)?;
        let weight = solver.network.weights[edge];
        let denominator = 1.0 - weight * solver.network.drop_across(edge, &block.x).0[0];
        let n = block.x.len() as f64;
        let x = || block.x.iter().map(|lanes| lanes.0[0]);
        let mean = x().sum::<f64>() / n;
        let a: f64 = x().map(|value| (value - mean).powi(2)).sum();

        // G_ii grows by w·x_i² over the denominator.
        let in_core = x().skip(solver.pattern.eliminated());
        let leaks = in_core
            .zip(solver.leaks())
            .map(|(value, leak)| value * value * leak);
        let after = Self {
            value: self.value + n * weight * a / denominator,
            condition: self.condition + weight * leaks.sum::<f64>() / denominator,
        };
        let is_sound = denominator >= MIN_DENOMINATOR
            && refuse_if_unstable(after.condition / denominator).is_ok();
        Ok(is_sound.then_some(after))
    }
}
