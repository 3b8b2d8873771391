//! The algebraic connectivity, as 1 over the largest eigenvalue of the Laplacian's pseudo-inverse.
//! Time for one value: up to about a hundred solves.

use super::{Attack, refuse_if_unstable};
use crate::linalg::lanczos::from_random_starts;
use crate::linalg::lanes::F64x1;
use crate::linalg::solver::{Block, Solver, TIGHT};
use crate::support::error::Result;

const MAX_NODES: usize = 200_000;

pub fn curve(attack: &Attack) -> Result<Vec<f64>> {
    attack.while_connected(0.0, |attack| {
        attack.refuse_beyond(MAX_NODES)?;
        let mut solver = Solver::of_laplacian(attack.graph, attack.context)?;
        let task = attack
            .context
            .task("measuring the algebraic connectivity", attack.ks.len());
        let mut values = Vec::new();
        for stretch in attack.stretches() {
            solver.delete(stretch);
            values.push(connectivity(&solver)?);
            task.advance(1)?;
        }
        Ok(values)
    })
}

fn connectivity(solver: &Solver<f64>) -> Result<f64> {
    let mut block = Block::<F64x1>::new(solver);
    let largest_leak = solver.leaks().fold(0.0, f64::max);
    let multiply = |x: &[f64], product: &mut [f64]| {
        product.copy_from_slice(x);
        centre(product);
        for (lanes, &value) in block.x.iter_mut().zip(&*product) {
            *lanes = F64x1([value]);
        }
        block.solve(solver, TIGHT)?;
        for (value, lanes) in product.iter_mut().zip(&block.x) {
            *value = lanes.0[0];
        }
        centre(product);
        // Rounding may have turned the eigenvalue negative, so the result alone would not show this.
        let length = product
            .iter()
            .map(|entry| entry * entry)
            .sum::<f64>()
            .sqrt();
        refuse_if_unstable(largest_leak * length)
    };
    let inverse = from_random_starts(solver.network.node_count(), multiply)?;
    refuse_if_unstable(largest_leak * inverse)?;
    Ok(1.0 / inverse)
}

fn centre(x: &mut [f64]) {
    let mean = x.iter().sum::<f64>() / x.len() as f64;
    x.iter_mut().for_each(|value| *value -= mean);
}
