//! The largest eigenvalue of a symmetric matrix, by Lanczos's iteration. It keeps three vectors: the
//! orthogonality that it loses only makes copies of eigenvalues that it has found.

use rand::RngExt;

use crate::support::error::{Result, refuse};
use crate::support::random::{Purpose, stream};

/// The most relative error of the eigenvalue, if the start has 1/√n of its eigenvector. As a rule
/// the error is about the square of that.
const TOLERANCE: f64 = 5e-9;

const MAX_STEPS: usize = 30_000;

/// The residual is looked at after each step at first, and then after one in this many so far.
const CHECK_SHARE: usize = 50;

/// A random start settles on the second eigenvalue with a chance of about [`TOLERANCE`] over their
/// relative gap. Each further start multiplies that chance by itself.
const STARTS: u64 = 3;

/// [`largest_eigenvalue`] where nothing is known of its eigenvector.
pub fn from_random_starts(
    size: usize,
    mut multiply: impl FnMut(&[f64], &mut [f64]) -> Result<()>,
) -> Result<f64> {
    let mut largest: f64 = 0.0;
    for number in 0..STARTS {
        let mut random = stream(Purpose::Lanczos, number, 0, 0);
        let start = (0..size).map(|_| random.random_range(-1.0..1.0)).collect();
        largest = largest.max(largest_eigenvalue(start, &mut multiply)?);
    }
    Ok(largest)
}

/// `multiply` writes the product with its first argument into its second. The eigenvalue must not
/// be negative.
pub fn largest_eigenvalue(
    start: Vec<f64>,
    mut multiply: impl FnMut(&[f64], &mut [f64]) -> Result<()>,
) -> Result<f64> {
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    let tolerance = TOLERANCE / (start.len() as f64).sqrt();
    let mut matrix = Tridiagonal::default();
    let mut earlier = vec![0.0; start.len()];
    let mut current = vec![0.0; start.len()];
    let mut next = start;
    let mut length = dot(&next, &next).sqrt();
    let mut next_check = 0;
    for step in 0..MAX_STEPS {
        std::mem::swap(&mut earlier, &mut current);
        std::mem::swap(&mut current, &mut next);
        current.iter_mut().for_each(|entry| *entry /= length);
        multiply(&current, &mut next)?;
        next.iter_mut()
            .zip(&earlier)
            .for_each(|(entry, other)| *entry -= length * other);
        let along = dot(&next, &current);
        next.iter_mut()
            .zip(&current)
            .for_each(|(entry, other)| *entry -= along * other);
        matrix.diagonal.push(along);
        matrix.beside.push(if step == 0 { 0.0 } else { length });
        length = dot(&next, &next).sqrt();

        if step >= next_check || length <= tolerance * along {
            let value = matrix.largest_eigenvalue();
            if length == 0.0 || length * matrix.last_entry(value) <= tolerance * value {
                return Ok(value);
            }
            next_check = step + 1 + step / CHECK_SHARE;
        }
    }
    refuse!("the largest eigenvalues lie too close together to be told apart"; "leave it out")
}

#[derive(Default)]
struct Tridiagonal {
    diagonal: Vec<f64>,
    /// For each row, the entry to the left of the diagonal. None is negative.
    beside: Vec<f64>,
}

impl Tridiagonal {
    /// Those of `shift`·I less the matrix. All are positive just if the shift is above its spectrum.
    fn pivots(&self, shift: f64) -> impl Iterator<Item = f64> {
        let rows = self.diagonal.iter().zip(&self.beside);
        rows.scan(1.0, move |pivot, (diagonal, beside)| {
            *pivot = shift - diagonal - beside * beside / *pivot;
            Some(*pivot)
        })
    }

    /// By bisection.
    fn largest_eigenvalue(&self) -> f64 {
        let largest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        let mut low = largest(&self.diagonal);
        let mut high = low + 2.0 * largest(&self.beside);
        while high - low > 2.0 * f64::EPSILON * high {
            let middle = (low + high) / 2.0;
            if self.pivots(middle).all(|pivot| pivot > 0.0) {
                high = middle;
            } else {
                low = middle;
            }
        }
        high
    }

    /// The last entry of the unit eigenvector for the `largest` eigenvalue, by inverse iteration.
    fn last_entry(&self, largest: f64) -> f64 {
        let pivots = Vec::from_iter(self.pivots((1.0 + 1e-13) * largest));
        let mut x = vec![1.0; pivots.len()];
        for _ in 0..3 {
            for row in 1..x.len() {
                x[row] += self.beside[row] / pivots[row - 1] * x[row - 1];
            }
            let mut from_below = 0.0;
            for row in (0..x.len()).rev() {
                x[row] = (x[row] + from_below) / pivots[row];
                from_below = self.beside[row] * x[row];
            }
            let length = x.iter().map(|entry| entry * entry).sum::<f64>().sqrt();
            x.iter_mut().for_each(|entry| *entry /= length);
        }
        x[x.len() - 1]
    }
}
