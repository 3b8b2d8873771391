//! Inverts a symmetric positive definite matrix in place: n³ flops, and no second matrix.
//!
//! Block Gauss–Jordan on the lower triangle. The tiles are fixed and each goes to a sequential faer
//! kernel, so the bits do not depend on the number of threads.

use faer::linalg::matmul::matmul;
use faer::linalg::triangular_inverse::invert_lower_triangular;
use faer::{Accum, Mat, MatMut, MatRef, Par, Side};
use rayon::prelude::*;

use crate::support::context::Context;
use crate::support::error::{Result, refuse};

/// Replaces the `n`×`n` column-major `matrix`, of which the lower triangle is read, by its whole inverse.
pub fn invert(matrix: &mut [f64], n: usize, context: &Context) -> Result<()> {
    if n == 0 {
        return Ok(());
    }
    let tile = (n / 24).clamp(48, 192).next_multiple_of(48);
    let task = context.task("inverting", n.div_ceil(tile));
    for start in (0..n).step_by(tile) {
        sweep(matrix, n, tile, start)?;
        task.advance(1)?;
    }
    // Sweeping every tile leaves the inverse negated, below the diagonal.
    const SQUARE: usize = 32;
    for (left, top) in (0..n)
        .step_by(SQUARE)
        .flat_map(|left| (left..n).step_by(SQUARE).map(move |top| (left, top)))
    {
        for column in left..n.min(left + SQUARE) {
            for row in top.max(column)..n.min(top + SQUARE) {
                let value = -matrix[column * n + row];
                (matrix[column * n + row], matrix[row * n + column]) = (value, value);
            }
        }
    }
    Ok(())
}

fn product(
    out: MatMut<f64>,
    accumulate: Accum,
    left: MatRef<f64>,
    right: MatRef<f64>,
    factor: f64,
) {
    matmul(out, accumulate, left, right, factor, Par::Seq);
}

/// With P = LLᵀ the pivot tile and C its columns: A −= CP⁻¹Cᵀ, then C = CP⁻¹ and P = −P⁻¹.
fn sweep(matrix: &mut [f64], n: usize, tile: usize, start: usize) -> Result<()> {
    let width = tile.min(n - start);
    let whole = MatRef::from_column_major_slice(matrix, n, n);
    let Ok(factor) = whole.submatrix(start, start, width, width).llt(Side::Lower) else {
        refuse!(
            "the matrix is singular to working precision; rescale the weights so that the largest is nearer 1"
        );
    };
    let mut inverse_factor = Mat::zeros(width, width);
    invert_lower_triangular(inverse_factor.as_mut(), factor.L(), Par::Seq);

    // W = CL⁻ᵀ, each tile of rows stored apart so that it stays in cache. The pivot's own tile is
    // L⁻ᵀ, from which P⁻¹ comes by the same product as CP⁻¹.
    let tile_of_w = |top: usize| {
        let height = tile.min(n - top);
        let columns = match top.cmp(&start) {
            std::cmp::Ordering::Less => whole.submatrix(start, top, width, height).transpose(),
            std::cmp::Ordering::Equal => return inverse_factor.transpose().to_owned(),
            std::cmp::Ordering::Greater => whole.submatrix(top, start, height, width),
        };
        let mut rows = Mat::zeros(height, width);
        product(
            rows.as_mut(),
            Accum::Replace,
            columns,
            inverse_factor.transpose(),
            1.0,
        );
        rows
    };
    let w: Vec<Mat<f64>> = (0..n.div_ceil(tile))
        .into_par_iter()
        .map(|index| tile_of_w(index * tile))
        .collect();

    matrix
        .par_chunks_mut(tile * n)
        .enumerate()
        .with_max_len(1)
        .for_each(|(index, panel)| {
            let (left, own) = (index * tile, w[index].transpose().to_owned());
            let mut panel = MatMut::from_column_major_slice_mut(panel, n, own.ncols());
            for (rows, top) in w[index..].iter().zip((left..n).step_by(tile)) {
                let out = panel.as_mut().subrows_mut(top, rows.nrows());
                match (top == start, left == start) {
                    (false, false) => product(out, Accum::Add, rows.as_ref(), own.as_ref(), -1.0),
                    (true, false) => product(out, Accum::Replace, rows.as_ref(), own.as_ref(), 1.0),
                    (is_pivot, true) => product(
                        out,
                        Accum::Replace,
                        rows.as_ref(),
                        inverse_factor.as_ref(),
                        if is_pivot { -1.0 } else { 1.0 },
                    ),
                }
            }
        });
    Ok(())
}
