//! The scaled core as the iterations see it: A = ωI − E − Eᵀ, with E strictly lower.

use sprs::CsMatI;

use crate::linalg::lanes::{Lanes, Real};

/// SSOR's ω, and so the diagonal of the scaled core. Social networks do best near 1.2, meshes near
/// 1.4.
pub const RELAXATION: f64 = 1.25;

/// E or Eᵀ, row by row.
pub struct Triangle<'a, T> {
    starts: &'a [u32],
    columns: &'a [u32],
    values: &'a [T],
}

impl<'a, T: Real> Triangle<'a, T> {
    /// `values` in the places that `shape` has.
    pub fn new(shape: &'a CsMatI<u32, u32>, values: &'a [T]) -> Self {
        let (starts, columns, _) = shape.view().into_raw_storage();
        Self {
            starts,
            columns,
            values,
        }
    }

    /// The columns and the values of one row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> (&[u32], &[T]) {
        let entries = self.starts[row] as usize..self.starts[row + 1] as usize;
        (&self.columns[entries.clone()], &self.values[entries])
    }

    /// `sum` + that row times x.
    #[inline(always)]
    pub fn add_row<L: Lanes>(&self, row: usize, sum: L, x: &[L]) -> L {
        let (columns, values) = self.row(row);
        gather(sum, columns, values, x)
    }

    /// The same from the right, so that an upward sweep waits for its newest value last.
    #[inline(always)]
    pub fn add_row_reversed<L: Lanes>(&self, row: usize, mut sum: L, x: &[L]) -> L {
        let (columns, values) = self.row(row);
        for (&column, &value) in columns.iter().zip(values).rev() {
            sum += x[column as usize].scaled(value);
        }
        sum
    }
}

/// `sum` + Σ `values[i]` · `x[columns[i]]`.
#[inline(always)]
pub fn gather<L: Lanes>(mut sum: L, columns: &[u32], values: &[impl Real], x: &[L]) -> L {
    for (&column, &value) in columns.iter().zip(values) {
        sum += x[column as usize].scaled(value);
    }
    sum
}

/// The scaled core.
pub struct Core<'a, T> {
    /// Eᵀ.
    pub upper: Triangle<'a, T>,
    /// E.
    pub lower: Triangle<'a, T>,
    /// What each row and column was multiplied by.
    pub scales: &'a [T],
}
