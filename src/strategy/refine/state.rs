//! A pool of edges of which some are deleted, with R = BᵀΩB and A = BᵀΩ²B for the graph as it then
//! stands. Deleting an edge and taking it back are the same rank-one update, with w and −w.

use crate::forest::gram::GramPair;
use crate::linalg::lanes::vectorised;

#[derive(Clone)]
pub struct State {
    /// Δρ/n.
    pub value: f64,
    /// Negative for an edge that is deleted.
    weights: Vec<f64>,
    r: Vec<f64>,
    a: Vec<f64>,
}

impl State {
    /// With no edge deleted.
    pub fn new(pair: &GramPair, weights: Vec<f64>) -> Self {
        let size = weights.len();
        let mut r = vec![0.0; size * size];
        let mut a = r.clone();
        for i in 0..size {
            let (k, h) = pair.rows(i);
            for j in i..size {
                for entry in [i * size + j, j * size + i] {
                    r[entry] = -k[j - i];
                    a[entry] = h[j - i];
                }
            }
            r[i * size + i] += 1.0 / weights[i];
        }
        Self {
            value: 0.0,
            weights,
            r,
            a,
        }
    }

    /// The same for some of the edges, numbered in that order.
    pub fn restricted(&self, edges: &[usize]) -> Self {
        let part = |matrix: &[f64]| {
            let mut entries = Vec::with_capacity(edges.len() * edges.len());
            for &i in edges {
                entries.extend(edges.iter().map(|&j| matrix[i * self.size() + j]));
            }
            entries
        };
        Self {
            value: self.value,
            weights: edges.iter().map(|&edge| self.weights[edge]).collect(),
            r: part(&self.r),
            a: part(&self.a),
        }
    }

    pub fn size(&self) -> usize {
        self.weights.len()
    }

    pub fn is_deleted(&self, edge: usize) -> bool {
        self.weights[edge] < 0.0
    }

    pub fn deleted(&self) -> impl Iterator<Item = usize> {
        (0..self.size()).filter(|&edge| self.is_deleted(edge))
    }

    fn entries(&self, i: usize, j: usize) -> (f64, f64) {
        (self.r[i * self.size() + j], self.a[i * self.size() + j])
    }

    /// c = w/(1 − w·r).
    fn factor(&self, edge: usize, r: f64) -> f64 {
        1.0 / (1.0 / self.weights[edge] - r)
    }

    /// What toggling an edge adds to the value (Lemma 1).
    pub fn change(&self, edge: usize) -> f64 {
        let (r, a) = self.entries(edge, edge);
        self.factor(edge, r) * a
    }

    /// Of these `edges`, the one whose toggling adds most.
    pub fn best_of(&self, edges: impl Iterator<Item = usize>) -> Option<usize> {
        edges.max_by(|&a, &b| self.change(a).total_cmp(&self.change(b)).then(b.cmp(&a)))
    }

    /// The edge to take back and the one to delete that add most, if that is over `least`.
    pub fn best_swap(&self, mut least: f64) -> Option<[usize; 2]> {
        let mut best = None;
        for back in self.deleted() {
            let (back_r, back_a) = self.entries(back, back);
            let c = self.factor(back, back_r);
            for edge in (0..self.size()).filter(|&edge| !self.is_deleted(edge)) {
                let (dx, dy) = self.entries(back, edge);
                let (r, a) = self.entries(edge, edge);
                let new_a = a + c * dx * (2.0 * dy + c * back_a * dx);
                let change = c * back_a + self.factor(edge, r + c * dx * dx) * new_a;
                if change > least {
                    least = change;
                    best = Some([back, edge]);
                }
            }
        }
        best
    }

    /// The entries that a toggle goes through.
    pub fn toggle_cost(&self) -> usize {
        self.r.len()
    }

    /// Deletes an edge, or takes it back (line 8 of Algorithm 1).
    pub fn toggle(&mut self, edge: usize) {
        let size = self.size();
        let row = edge * size..(edge + 1) * size;
        let dx = self.r[row.clone()].to_vec();
        let dy = self.a[row].to_vec();
        let c = self.factor(edge, dx[edge]);
        self.value += c * dy[edge];
        self.weights[edge] = -self.weights[edge];
        let rows = self.r.chunks_mut(size).zip(self.a.chunks_mut(size));
        vectorised(
            #[inline(always)]
            || {
                for (i, (r, a)) in rows.enumerate() {
                    let along = c * dx[i];
                    let across = c * (dy[i] + along * dy[edge]);
                    for (((r, a), dx), dy) in r.iter_mut().zip(a).zip(&dx).zip(&dy) {
                        *r += along * dx;
                        *a += along * dy + across * dx;
                    }
                }
            },
        );
    }
}
