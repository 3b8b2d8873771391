//! The search for multipliers that make the bound small.
//!
//! Each edge's two add up to λ. A sweep asks every node what it would give for each of its edges.
//! λ then moves to what the k-th edge is worth, and each edge's split to where both ends agree.

use rayon::prelude::*;

use super::shares::Shares;
use super::sum;
use crate::support::context::Context;
use crate::support::error::Result;

/// The share of a full step that the first sweep of a descent takes, and the last.
const DAMPING: [f64; 2] = [0.8, 0.05];

pub struct Multipliers {
    pub lambda: f64,
    /// μ for each slot.
    values: Vec<f64>,
    /// For each slot, as the last sweep found it.
    offers: Vec<Offer>,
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
        };
        multipliers.step(shares, 1.0);
        multipliers
    }

    /// The λ at which the edge would just be taken.
    pub fn worth(&self, edge: usize) -> f64 {
        self.offers[2 * edge].price + self.offers[2 * edge + 1].price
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
        for (node, (value, offers)) in found.into_iter().enumerate() {
            total += value;
            for (&slot, offer) in shares.slots(node).iter().zip(offers) {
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
            for slot in [2 * edge, 2 * edge + 1] {
                let wanted = self.offers[slot].price + spare;
                self.values[slot] += damping * (wanted - self.values[slot]);
            }
        }
    }
}

/// A node's part of the bound, and its offer for each of its slots.
fn offers_at(shares: &Shares, node: usize, multipliers: &[f64]) -> (f64, Vec<Offer>) {
    let slots = shares.slots(node);
    let losses = shares.losses(node);
    if let ([slot], [loss]) = (slots, losses) {
        let price = shares.end(*slot).share(loss);
        return (
            (price - multipliers[*slot]).max(0.0),
            vec![Offer {
                price,
                isolates: loss.is_total,
            }],
        );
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
    (most, slots.iter().zip(bests).map(offer).collect())
}
