//! Conjugate gradients on the core, preconditioned by an approximate Cholesky factor, as in the paper.
//!
//! An iteration costs several of SSOR's and goes lane by lane, but their number hardly grows with the
//! weights. So this takes over only where heavy weights make SSOR crawl.

use approx_chol::{CsrRef, Factor, factorize};

use super::iteration::{Progress, Scratch, triangles};
use super::{RELAXATION, Solver};
use crate::linalg::lanes::{Lanes, Real};

/// Each deletion that the factor does not know of costs about an iteration.
const MAX_STALE_DELETIONS: usize = 8;

pub struct Sampled {
    factor: Factor<f64>,
    deletions: usize,
}

impl Sampled {
    /// Factors the unscaled core. The sampling is seeded, so it repeats.
    pub fn new<T: Real>(solver: &Solver<T>) -> Option<Self> {
        let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        for row in 0..solver.pattern.core_size() {
            let side = |side: usize| {
                let triangle = &solver.pattern.triangles[side];
                solver.entries(side, row).map(|entry| {
                    (
                        triangle.indices()[entry],
                        -solver.conductances[triangle.data()[entry] as usize],
                    )
                })
            };
            for (column, value) in side(1)
                .chain([(row as u32, solver.core_diagonal(row))])
                .chain(side(0))
                .filter(|entry| entry.1 != 0.0)
            {
                columns.push(column);
                values.push(value);
            }
            starts.push(columns.len() as u32);
        }
        let matrix = CsrRef::new(
            &starts,
            &columns,
            &values,
            solver.pattern.core_size() as u32,
        )
        .ok()?;
        Some(Self {
            factor: factorize(matrix).ok()?,
            deletions: 0,
        })
    }

    /// Counts deletions, and tells when it is time for a new factor.
    pub fn is_stale_after(&mut self, deletions: usize) -> bool {
        self.deletions += deletions;
        self.deletions >= MAX_STALE_DELETIONS
    }

    /// z = the factor's answer to r, in the lanes that are still active. Returns rᵀz.
    fn precondition<L: Lanes>(
        &self,
        scales: &[L::Real],
        r: &[L],
        z: &mut [L],
        active: impl Fn(usize) -> bool,
    ) -> L {
        let mut scratch = vec![0.0; self.factor.scratch_len()];
        let mut solve = |lane: usize| {
            let mut column: Vec<f64> = r
                .iter()
                .zip(scales)
                .map(|(r, &scale)| r.get(lane) / scale.into())
                .collect();
            self.factor
                .solve_in_place(&mut column, &mut scratch)
                .expect("the lengths are the factor's own");
            column
        };
        let columns: Vec<Option<Vec<f64>>> = (0..L::COUNT)
            .map(|lane| active(lane).then(|| solve(lane)))
            .collect();
        let mut product = L::ZERO;
        for (row, (z, &scale)) in z.iter_mut().zip(scales).enumerate() {
            *z = L::from_fn(|lane| {
                L::Real::rounded(
                    columns[lane]
                        .as_ref()
                        .map_or(0.0, |column| column[row] / scale.into()),
                )
            });
            product += *z * r[row];
        }
        product
    }

    /// The number of iterations, unless it would pass `limit`.
    pub fn solve<L: Lanes>(
        &self,
        solver: &Solver<L::Real>,
        x: &mut [L],
        tolerance: f64,
        limit: usize,
        scratch: &mut Scratch<L>,
    ) -> Option<usize> {
        let ([upper, lower], scales) = (
            triangles(solver),
            &solver.scales[solver.pattern.eliminated()..],
        );
        let [r, p, z] = scratch.sized(x.len());
        r.iter_mut()
            .zip(x.iter_mut())
            .for_each(|(r, x)| *r = std::mem::replace(x, L::ZERO));
        let mut progress = Progress::new(self.precondition(scales, r, z, |_| true), tolerance);
        for iteration in 0..limit {
            if progress.is_done()? {
                return Some(iteration);
            }
            p.iter_mut()
                .zip(&*z)
                .for_each(|(p, &z)| *p = z + progress.beta * *p);
            let mut curvature = L::ZERO;
            for (row, product) in z.iter_mut().enumerate() {
                *product = p[row].times(L::Real::rounded(RELAXATION))
                    - upper.add_row(row, lower.add_row(row, L::ZERO, p), p);
                curvature += *product * p[row];
            }
            let alpha = progress.alpha(curvature);
            for row in 0..x.len() {
                x[row] += alpha * p[row];
                r[row] = r[row] - alpha * z[row];
            }
            progress.advance(self.precondition(scales, r, z, |lane| progress.is_active(lane)));
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forest::global::edge_terms;
    use crate::forest::plain::Omega;
    use crate::graph::Graph;
    use crate::graph::generators::Generator;
    use crate::linalg::solver::TIGHT;
    use crate::testing::{assert_close, on_threads};

    /// Weights spread evenly, on a log scale, between 1/`heaviest` and `heaviest`.
    fn weighted(generator: Generator, heaviest: f64) -> Graph {
        let shape = generator.generate(&Default::default()).unwrap();
        let weight =
            |edge: usize| heaviest.powf(2.0 * (1e4 * libm::sin(edge as f64)).rem_euclid(1.0) - 1.0);
        Graph::from_weighted_edges(
            shape
                .edges()
                .iter()
                .enumerate()
                .map(|(edge, &[u, v])| (u, v, weight(edge))),
        )
        .unwrap()
    }

    #[test]
    fn it_takes_over_only_where_ssor_crawls() {
        let is_used = |heaviest| {
            Solver::<f64>::new(
                &weighted(
                    Generator::Grid {
                        rows: 70,
                        columns: 70,
                    },
                    heaviest,
                ),
                &Default::default(),
            )
            .unwrap()
            .sampled
            .is_some()
        };
        assert_eq!([is_used(100.0), is_used(1e6)], [false, true]);
    }

    #[test]
    fn it_gives_the_true_terms_after_deletions_on_any_threads() {
        let graph = weighted(
            Generator::Random {
                nodes: 100,
                edges: 600,
                seed: 1,
            },
            1e4,
        );
        let edges: Vec<usize> = (0..40).collect();
        let (deleted, kept) = edges.split_at(12);
        let terms = || {
            let mut solver = Solver::new(&graph, &Default::default()).unwrap();
            solver.sampled = Some(Sampled::new(&solver).unwrap());
            deleted.chunks(3).for_each(|edges| solver.delete(edges));
            edge_terms(&solver, kept, TIGHT)
                .unwrap()
                .terms
                .iter()
                .map(|terms| (terms.a.middle(), terms.r.middle()))
                .collect::<Vec<_>>()
        };
        let (found, omega) = (on_threads(1, terms), Omega::new(&graph, deleted));
        assert_eq!(found, on_threads(3, terms));
        for (&edge, (a, r)) in kept.iter().zip(found) {
            let expected = omega.terms(graph.endpoints(edge));
            assert_close(a, expected.0, 1e-8);
            assert_close(r, expected.1, 1e-8);
        }
    }
}
