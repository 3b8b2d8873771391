//! Inverts a symmetric positive definite matrix in place: n³ flops, and no second matrix.
//!
//! Block Gauss–Jordan on the lower triangle. The tiles are fixed and each goes to a sequential faer
//! kernel, so the bits do not depend on the number of threads.

use std::cmp::Ordering;

use faer::linalg::matmul::matmul;
use faer::linalg::triangular_inverse::invert_lower_triangular;
use faer::{Accum, Mat, MatMut, MatRef, Par, Side};
use rayon::prelude::*;

use crate::support::context::Context;
use crate::support::error::{Result, refuse};
use crate::support::memory::product_buffer;

/// faer multiplies matrices up to this size without a buffer.
const UNBUFFERED: usize = 16;

/// What one thread needs for its products while it inverts a matrix of this size.
pub fn buffer_bytes(n: usize) -> u64 {
    if n > UNBUFFERED { product_buffer() } else { 0 }
}

/// Replaces the `n`×`n` column-major `matrix`, of which the lower triangle is read, by its whole
/// inverse.
pub fn invert(matrix: &mut [f64], n: usize, context: &Context) -> Result<()> {
    if n == 0 {
        return Ok(());
    }
    let mut tiles = Tiles::new(n);
    // The buffers are never given back, so as much again is left for later work.
    let threads = rayon::current_num_threads() as u64 + 1;
    if !context.fits(2 * threads * buffer_bytes(n)) {
        tiles.per_job = usize::MAX;
    }
    let task = context.task("inverting", tiles.count());
    for pivot in 0..tiles.count() {
        sweep(matrix, tiles, pivot, context)?;
        task.advance(1)?;
    }
    // Sweeping every tile leaves the inverse negated, below the diagonal.
    negate_and_mirror(matrix, n, context)
}

/// How the n rows, and likewise the columns, are cut. Only the last tile may be smaller.
#[derive(Clone, Copy)]
struct Tiles {
    n: usize,
    size: usize,
    /// How many go to one thread at a time. If all do, it is the calling thread.
    per_job: usize,
}

impl Tiles {
    fn new(n: usize) -> Self {
        let size = (n / 24).clamp(48, 192).next_multiple_of(48);
        Self {
            n,
            size,
            per_job: 1,
        }
    }

    fn count(self) -> usize {
        self.n.div_ceil(self.size)
    }

    fn start(self, tile: usize) -> usize {
        tile * self.size
    }

    fn length(self, tile: usize) -> usize {
        self.size.min(self.n - self.start(tile))
    }

    fn of(self, matrix: MatRef<'_, f64>, row: usize, column: usize) -> MatRef<'_, f64> {
        let rows = matrix.subrows(self.start(row), self.length(row));
        rows.subcols(self.start(column), self.length(column))
    }
}

/// With P = LLᵀ the pivot tile and C its columns: A −= CP⁻¹Cᵀ, then C = CP⁻¹ and P = −P⁻¹.
fn sweep(matrix: &mut [f64], tiles: Tiles, pivot: usize, context: &Context) -> Result<()> {
    let whole = MatRef::from_column_major_slice(matrix, tiles.n, tiles.n);
    let sweep = Sweep::new(whole, tiles, pivot)?;
    let panels = matrix.par_chunks_mut(tiles.size * tiles.n).enumerate();
    let panels = panels
        .with_min_len(tiles.per_job)
        .with_max_len(tiles.per_job);
    panels.try_for_each(|(column, panel)| {
        context.check()?;
        sweep.update_panel(column, panel);
        Ok(())
    })
}

/// What one sweep needs of the matrix as it was.
struct Sweep {
    tiles: Tiles,
    pivot: usize,
    /// L⁻¹.
    inverse_factor: Mat<f64>,
    /// W = CL⁻ᵀ, each tile of rows stored apart so that it stays in cache. The pivot's own tile is
    /// L⁻ᵀ, from which P⁻¹ comes by the same product as CP⁻¹.
    w: Vec<Mat<f64>>,
}

impl Sweep {
    fn new(matrix: MatRef<f64>, tiles: Tiles, pivot: usize) -> Result<Self> {
        let inverse_factor = inverse_cholesky_factor(tiles.of(matrix, pivot, pivot))?;
        let transposed = inverse_factor.transpose();
        let tile_of_w = |row: usize| {
            let c = match row.cmp(&pivot) {
                Ordering::Less => tiles.of(matrix, pivot, row).transpose(),
                Ordering::Equal => return transposed.to_owned(),
                Ordering::Greater => tiles.of(matrix, row, pivot),
            };
            let mut tile = Mat::zeros(c.nrows(), c.ncols());
            matmul(tile.as_mut(), Accum::Replace, c, transposed, 1.0, Par::Seq);
            tile
        };
        let rows = (0..tiles.count()).into_par_iter();
        let w = rows.with_min_len(tiles.per_job).map(tile_of_w).collect();
        Ok(Self {
            tiles,
            pivot,
            inverse_factor,
            w,
        })
    }

    /// Renews one column of tiles, from the diagonal down.
    fn update_panel(&self, column: usize, panel: &mut [f64]) {
        let tiles = self.tiles;
        let mut panel = MatMut::from_column_major_slice_mut(panel, tiles.n, tiles.length(column));
        let own_w = self.w[column].transpose().to_owned();
        for row in column..tiles.count() {
            let (accumulate, right, sign) = match (row == self.pivot, column == self.pivot) {
                // A − CP⁻¹Cᵀ
                (false, false) => (Accum::Add, &own_w, -1.0),
                // P⁻¹Cᵀ
                (true, false) => (Accum::Replace, &own_w, 1.0),
                // CP⁻¹
                (false, true) => (Accum::Replace, &self.inverse_factor, 1.0),
                // −P⁻¹
                (true, true) => (Accum::Replace, &self.inverse_factor, -1.0),
            };
            let left = self.w[row].as_ref();
            let out = panel.as_mut().subrows_mut(tiles.start(row), left.nrows());
            matmul(out, accumulate, left, right.as_ref(), sign, Par::Seq);
        }
    }
}

/// L⁻¹ for `tile` = LLᵀ.
fn inverse_cholesky_factor(tile: MatRef<f64>) -> Result<Mat<f64>> {
    let Ok(factor) = tile.llt(Side::Lower) else {
        refuse!(
            "the matrix is singular to working precision";
            "rescale the weights so that the largest is nearer 1"
        );
    };
    let mut inverse = Mat::zeros(tile.nrows(), tile.ncols());
    invert_lower_triangular(inverse.as_mut(), factor.L(), Par::Seq);
    Ok(inverse)
}

/// Negates the lower triangle and copies it to the upper, in squares that stay in cache.
fn negate_and_mirror(matrix: &mut [f64], n: usize, context: &Context) -> Result<()> {
    const SQUARE: usize = 32;
    for left in (0..n).step_by(SQUARE) {
        context.check()?;
        for top in (left..n).step_by(SQUARE) {
            for column in left..n.min(left + SQUARE) {
                for row in top.max(column)..n.min(top + SQUARE) {
                    let value = -matrix[column * n + row];
                    matrix[column * n + row] = value;
                    matrix[row * n + column] = value;
                }
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two whole tiles and part of a third.
    const N: usize = 110;

    /// Symmetric, and dominated by its diagonal.
    fn entry(row: usize, column: usize) -> f64 {
        if row == column {
            return N as f64;
        }
        libm::sin((row * column) as f64)
    }

    fn lower_triangle() -> Vec<f64> {
        let mut matrix = vec![0.0; N * N];
        for column in 0..N {
            for row in column..N {
                matrix[column * N + row] = entry(row, column);
            }
        }
        matrix
    }

    #[test]
    fn the_inverse_times_the_matrix_is_the_identity() {
        let mut inverse = lower_triangle();
        invert(&mut inverse, N, &Context::default()).unwrap();
        let product = MatRef::from_column_major_slice(&inverse, N, N) * Mat::from_fn(N, N, entry);
        let error = product - Mat::<f64>::identity(N, N);
        assert!(error.norm_max() < 1e-13);
    }

    #[test]
    fn a_cancelled_sweep_touches_no_further_panel() {
        let context = Context::default();
        context.cancel();
        let mut matrix = lower_triangle();
        let error = sweep(&mut matrix, Tiles::new(N), 0, &context).unwrap_err();
        assert!(error.is_cancelled());
        assert_eq!(matrix, lower_triangle());
    }
}
