//! The search for multipliers that make the bound small.
//!
//! Each edge's two add up to λ. A sweep asks every node what it would give for each of its edges.
//! λ then moves to what the k-th edge is worth, and each edge's split to where both ends agree.

use rayon::prelude::*;

use super::shares::{End, Loss, Shares};
use super::sum;
use crate::graph::EdgeIndex;
use crate::support::context::Context;
use crate::support::error::Result;

/// The share of a full step that the first sweep of a descent takes, and the last.
const DAMPING: [f64; 2] = [0.8, 0.05];

/// What a sweep spends on a node and on a slot besides their losses, counted in shares.
const NODE_COST: usize = 8;
const SLOT_COST: usize = 4;

pub struct Multipliers {
    pub lambda: f64,
    /// μ for each slot.
    values: Vec<f64>,
    /// For each slot, as the last sweep found it.
    offers: Vec<Offer>,
    /// About how many shares the last sweep worked out.
    pub sweep_cost: usize,
}

/// What a sweep finds at a node.
struct AtNode {
    /// Its part of the bound.
    value: f64,
    /// One for each of its slots.
    offers: Vec<Offer>,
    losses_tried: usize,
}

/// What a node makes of losing one of its edges.
#[derive(Clone, Copy, Default)]
struct Offer {
    /// The μ at which it would be indifferent, if the edges that go with this one moved likewise.
    price: f64,
    /// Whether its best loss that has this edge is total.
    isolates: bool,
}

/// A node's best loss among some.
#[derive(Clone, Copy)]
struct Best {
    value: f64,
    count: usize,
}

impl Best {
    const NO_LOSS: Self = Self {
        value: 0.0,
        count: 0,
    };
    const IMPOSSIBLE: Self = Self {
        value: f64::NEG_INFINITY,
        count: 0,
    };

    fn consider(&mut self, value: f64, count: usize) {
        if value > self.value {
            *self = Self { value, count };
        }
    }
}

impl Multipliers {
    /// Each edge starts split as its two shares are when it alone goes.
    pub fn new(shares: &Shares) -> Self {
        let mut offers = vec![Offer::default(); shares.slot_count()];
        for node in 0..shares.node_count() {
            for &slot in shares.slots(node) {
                offers[slot].price = shares.end(slot).share(&shares.losses(node)[0]);
            }
        }
        let mut multipliers = Self {
            lambda: 0.0,
            values: vec![0.0; shares.slot_count()],
            offers,
            sweep_cost: 0,
        };
        multipliers.step(shares, 1.0);
        // The first sweep also tells what one costs.
        multipliers.sweep(shares);
        multipliers.step(shares, DAMPING[0]);
        multipliers
    }

    /// The λ at which the edge would just be taken.
    pub fn worth(&self, edge: EdgeIndex) -> f64 {
        self.offers[2 * edge.index()].price + self.offers[2 * edge.index() + 1].price
    }

    pub fn would_isolate(&self, slot: usize) -> bool {
        self.offers[slot].isolates
    }

    /// Returns the best multipliers that it passed.
    pub fn descend(
        &mut self,
        shares: &Shares,
        sweeps: usize,
        context: &Context,
    ) -> Result<Vec<f64>> {
        let [first, last] = DAMPING;

        let mut least = f64::INFINITY;
        let mut best = self.values.clone();
        for sweep in 0..sweeps {
            context.check()?;
            let value = self.sweep(shares);
            if value < least {
                least = value;
                best.clone_from(&self.values);
            }
            // A short descent has no time to slow down.
            let lateness = sweep as f64 / sweeps.max(30) as f64;
            self.step(shares, first * libm::pow(last / first, lateness));
        }
        Ok(best)
    }

    /// Renews the offers. Returns about what the bound now is.
    fn sweep(&mut self, shares: &Shares) -> f64 {
        let nodes = (0..shares.node_count()).into_par_iter();
        let found: Vec<_> = nodes
            .map(|node| offers_at(shares, node, &self.values))
            .collect();
        let mut total = shares.k as f64 * self.lambda;
        self.sweep_cost = 0;
        for (node, found) in found.into_iter().enumerate() {
            total += found.value;
            self.sweep_cost += NODE_COST + found.offers.len() * (SLOT_COST + found.losses_tried);
            for (&slot, offer) in shares.slots(node).iter().zip(found.offers) {
                self.offers[slot] = offer;
            }
        }
        total
    }

    fn step(&mut self, shares: &Shares, damping: f64) {
        let mut worths = Vec::from_iter(shares.candidates.iter().map(|&edge| self.worth(edge)));
        let (_, &mut kth, rest) =
            worths.select_nth_unstable_by(shares.k - 1, |a, b| b.total_cmp(a));
        let next = rest.iter().copied().reduce(f64::max).unwrap_or(kth);
        let lambda = (kth + next) / 2.0;
        self.lambda += damping * (lambda - self.lambda);
        for &edge in &shares.candidates {
            let spare = (lambda - self.worth(edge)) / 2.0;
            for slot in [2 * edge.index(), 2 * edge.index() + 1] {
                let wanted = self.offers[slot].price + spare;
                self.values[slot] += damping * (wanted - self.values[slot]);
            }
        }
    }
}

/// The first of a node's `losses`, beyond which none is its best, with any edge or without.
///
/// A further edge joins a loss for at most its highest share less μ. Once those that must join
/// cost more than any one share can rise, the edge is better lost alone.
fn worth_trying<'a>(ends: &[(End, f64)], losses: &'a [Loss]) -> &'a [Loss] {
    let [first, .., last_but_one, last] = losses else {
        return losses;
    };
    let mut most_rise: f64 = 0.0;
    let mut nets = Vec::with_capacity(ends.len());
    for (end, multiplier) in ends {
        // Shares grow with the loss, but a total one has no charges.
        let highest = end.share(last).max(end.share(last_but_one));
        most_rise = most_rise.max(highest - end.share(first));
        nets.push(highest - multiplier);
    }
    let others = losses.len() - 1;
    sum::of_largest(&mut nets, others);
    nets[..others].sort_unstable_by(|a, b| b.total_cmp(a));
    let mut balance = most_rise;
    let pays = |net: &&f64| {
        balance += *net;
        balance >= 0.0
    };
    &losses[..=nets[..others].iter().take_while(pays).count()]
}

fn offers_at(shares: &Shares, node: usize, multipliers: &[f64]) -> AtNode {
    let slots = shares.slots(node);
    let losses = shares.losses(node);
    if let ([slot], [loss]) = (slots, losses) {
        let price = shares.end(*slot).share(loss);
        return AtNode {
            value: (price - multipliers[*slot]).max(0.0),
            offers: vec![Offer {
                price,
                isolates: loss.is_total,
            }],
            losses_tried: 1,
        };
    }
    let mut most: f64 = 0.0;
    // For each slot, the best loss with it and without it.
    let mut bests = vec![[Best::IMPOSSIBLE, Best::NO_LOSS]; slots.len()];
    let mut nets = Vec::with_capacity(slots.len());
    let mut ranked = Vec::with_capacity(slots.len());
    // Side by side, as each loss goes through them all.
    let ends = Vec::from_iter(
        slots
            .iter()
            .map(|&slot| (*shares.end(slot), multipliers[slot])),
    );
    let losses = worth_trying(&ends, losses);
    for loss in losses {
        nets.clear();
        nets.extend(
            ends.iter()
                .map(|(end, multiplier)| end.share(loss) - multiplier),
        );
        ranked.clone_from(&nets);
        let total = sum::of_largest(&mut ranked, loss.count);
        let last_in = ranked[loss.count - 1];
        let first_out = ranked[loss.count..]
            .iter()
            .copied()
            .fold(f64::NEG_INFINITY, f64::max);
        most = most.max(total);
        for (&net, [with, without]) in nets.iter().zip(&mut bests) {
            with.consider(total + (net - last_in).min(0.0), loss.count);
            without.consider(total + (first_out - net).min(0.0), loss.count);
        }
    }
    let offer = |(&slot, [with, without]): (&usize, [Best; 2])| {
        let together = with.count.saturating_sub(without.count).max(1);
        Offer {
            price: multipliers[slot] + (with.value - without.value) / together as f64,
            isolates: losses[with.count - 1].is_total,
        }
    };
    AtNode {
        value: most,
        offers: slots.iter().zip(bests).map(offer).collect(),
        losses_tried: losses.len(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::generators::Generator;
    use crate::linalg::solver::Solver;
    use crate::testing::{assert_close, generated};

    #[test]
    fn the_losses_that_a_sweep_skips_change_no_node_s_part() {
        let graph = generated(Generator::PowerLaw {
            nodes: 200,
            edges: 600,
            leaves: 0.4,
            seed: 1,
        });
        let solver = Solver::<f64>::new(&graph, &Context::default()).unwrap();
        let shares = Shares::new(&solver.network, &[true; 600], 20);
        let mut multipliers = Multipliers::new(&shares);
        let mut skipped = 0;
        for _ in 0..10 {
            let values = &multipliers.values;
            let mut both = Vec::from_iter(values.chunks(2).map(|ends| ends[0] + ends[1]));
            let mut total = sum::of_largest(&mut both, 20);
            for node in 0..200 {
                let found = offers_at(&shares, node, values);
                total += found.value;
                skipped += shares.losses(node).len() - found.losses_tried;
            }
            assert_close(total, sum::bound(&shares, values), 1e-7);
            multipliers.descend(&shares, 1, &solver.context).unwrap();
        }
        assert!(skipped > 0);
    }
}
