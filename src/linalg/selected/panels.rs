//! The core's factor as dense panels of columns, which turn into the inverse in place.
//!
//! A panel holds a pivot block A above a border B, and a dot marks a slope in t. Eliminating it
//! leaves P = A⁻¹ above U = −BP, and −Ṗ above V = −U̇. Going back, with Z = Ω and Q = Ω² known on
//! its rows:
//!
//! ```text
//! Z₂₁ = Z₂₂U              Z₁₁ = P + UᵀZ₂₁
//! Q₂₁ = Q₂₂U + Z₂₂V       Q₁₁ = −Ṗ + UᵀQ₂₁ + VᵀZ₂₁
//! ```
//!
//! The work is cut in fixed pieces, each for a sequential kernel, so no bit depends on the threads.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::linalg::triangular_inverse::invert_lower_triangular;
use faer::reborrow::ReborrowMut;
use faer::{Accum, Mat, MatMut, MatRef, Par, Side};
use rayon::prelude::*;

use super::plan::{MAX_WIDTH, Plan, buffer_bytes};
use super::rows::{Segment, Shape};
use super::{OnPattern, Powers, Selected};
use crate::linalg::solver::Solver;
use crate::support::context::Context;
use crate::support::error::{Result, refuse};

/// The rows of Z₂₂ that are gathered at a time. A power of two would cause cache conflicts.
const BAND: usize = 120;

/// A panel with fewer rows is not worth a second thread.
const MIN_SHARED_ROWS: usize = 150;

/// Entries fall off exponentially along a lattice, and products of smaller ones would be subnormal
/// and slow.
const NEGLIGIBLE: f64 = 1e-100;

/// A matrix, and its slope if that is wanted.
struct Dual {
    value: Mat<f64>,
    slope: Option<Mat<f64>>,
}

impl Dual {
    fn zeros(rows: usize, columns: usize, powers: Powers) -> Self {
        Self {
            value: Mat::zeros(rows, columns),
            slope: (powers == Powers::Both).then(|| Mat::zeros(rows, columns)),
        }
    }
}

pub struct Panels {
    shapes: Vec<Shape>,
    blocks: Vec<Dual>,
    /// For each column.
    panel_of: Vec<u32>,
    /// M·1, eliminated along with M.
    grounds: Vec<f64>,
    powers: Powers,
    may_share: bool,
}

impl Panels {
    /// The core of M, with `slopes` as its Ṁ.
    pub fn assemble(
        solver: &Solver<f64>,
        plan: &Plan,
        slopes: &OnPattern,
        powers: Powers,
    ) -> Result<Self> {
        let Solver {
            pattern, reduction, ..
        } = solver;
        let mut panels = Self::empty(plan, powers, &solver.context)?;
        for (row, &column) in plan.column_of.iter().enumerate() {
            let node = pattern.eliminated() + row;
            let diagonal = reduction.diagonal(pattern, row);
            panels.set([column, column], diagonal, slopes.diagonal[node]);
            panels.grounds[column as usize] = reduction.ground(node);
        }
        for (&slot, (i, j)) in pattern.upper() {
            let slot = slot as usize;
            let columns = [i, j].map(|row| plan.column_of[row as usize]);
            panels.set(columns, -reduction.at_slot(slot), slopes.at_slot[slot]);
        }
        Ok(panels)
    }

    fn empty(plan: &Plan, powers: Powers, context: &Context) -> Result<Self> {
        let size = plan.column_of.len();
        // The buffers are never given back, so as much again is left for later work.
        let threads = rayon::current_num_threads();
        let buffers = 2 * (threads as u64 + 1) * buffer_bytes(size);
        let mut panels = Self {
            shapes: Vec::new(),
            blocks: Vec::new(),
            panel_of: Vec::with_capacity(size),
            grounds: vec![0.0; size],
            powers,
            may_share: buffers == 0 || context.fits(plan.bytes_on(threads, powers) + buffers),
        };
        for supernode in &plan.supernodes {
            let Range { start, end } = supernode.columns;
            // The work within a panel is on one thread, so a small root gets narrow ones.
            let most = ((end - start) / 16)
                .clamp(96, MAX_WIDTH)
                .next_multiple_of(48);
            for first in (start..end).step_by(most) {
                context.check()?;
                let columns = first..end.min(first + most);
                let later = columns.end as u32..end as u32;
                let rows: Vec<u32> = later.chain(supernode.rows.iter().copied()).collect();
                let width = columns.len();
                let index = panels.shapes.len() as u32;
                panels.panel_of.resize(columns.end, index);
                let block = Dual::zeros(width + rows.len(), width, powers);
                panels.blocks.push(block);
                panels.shapes.push(Shape { columns, rows });
            }
        }
        Ok(panels)
    }

    /// The panel that holds an entry below the diagonal, and its row and column there.
    fn locate(&self, [i, j]: [u32; 2]) -> (usize, (usize, usize)) {
        let panel = self.panel_of[i.min(j) as usize] as usize;
        let shape = &self.shapes[panel];
        (panel, (shape.place(i.max(j)), shape.place(i.min(j))))
    }

    fn set(&mut self, entry: [u32; 2], value: f64, slope: f64) {
        let (panel, (row, column)) = self.locate(entry);
        let block = &mut self.blocks[panel];
        let mirror = (row < block.value.ncols()).then_some((column, row));
        for place in [(row, column)].into_iter().chain(mirror) {
            block.value[place] = value;
            if let Some(slopes) = &mut block.slope {
                slopes[place] = slope;
            }
        }
    }

    /// Turns M into Ω and Ω². Returns the core's share of 1ᵀΩ1.
    pub fn invert(&mut self, context: &Context) -> Result<f64> {
        let steps = Vec::from_iter(self.shapes.iter().map(|shape| {
            let height = shape.columns.len() + shape.rows.len();
            (shape.columns.len() * height * height).div_ceil(1000)
        }));
        let task = context.task("inverting", 3 * steps.iter().sum::<usize>());
        let mut total = 0.0;
        // Inside the pool, a parallel step starts without a thread's wake-up.
        rayon::scope(|_| -> Result<()> {
            for (panel, &steps) in steps.iter().enumerate() {
                self.eliminate(panel, context)?;
                total += self.pass_grounds_on(panel);
                task.advance(steps)?;
            }
            for (panel, &steps) in steps.iter().enumerate().rev() {
                self.go_back(panel, context)?;
                task.advance(2 * steps)?;
            }
            Ok(())
        })?;
        Ok(total)
    }

    /// Factors the core, and returns the logarithm of its determinant.
    pub fn log_determinant(mut self, context: &Context) -> Result<f64> {
        let task = context.task("factoring", self.shapes.len());
        let mut sum = 0.0;
        for panel in 0..self.shapes.len() {
            sum += self.eliminate(panel, context)?;
            task.advance(1)?;
        }
        Ok(sum)
    }

    /// The fewest pieces of a panel's work that go to one thread.
    fn share(&self, panel: usize) -> usize {
        if self.may_share && self.shapes[panel].rows.len() >= MIN_SHARED_ROWS {
            1
        } else {
            usize::MAX
        }
    }

    /// Returns the logarithm of the determinant of the panel's pivots.
    fn eliminate(&mut self, panel: usize, context: &Context) -> Result<f64> {
        let share = self.share(panel);
        let segments = Segment::all(&self.shapes[panel].rows, &self.shapes, &self.panel_of);
        let (done, mut later) = self.blocks.split_at_mut(panel + 1);
        let before = &mut done[panel];
        let width = before.value.ncols();
        let root = inverse_cholesky_factor(before.value.subrows(0, width))?;
        let after = eliminated(before, &root);

        let mut targets = Vec::with_capacity(segments.len());
        let mut passed = panel + 1;
        for segment in &segments {
            let (up_to_target, rest) = later.split_at_mut(segment.panel + 1 - passed);
            targets.push(up_to_target.last_mut().expect("the target is the last"));
            later = rest;
            passed = segment.panel + 1;
        }
        let pieces = targets.into_par_iter().zip(&segments);
        let pieces = pieces.with_min_len(share).with_max_len(share);
        pieces.try_for_each(|(target, segment)| {
            context.check()?;
            update(target, segment, before, &after);
            Ok(())
        })?;
        *before = after;
        let logarithms = (0..width).map(|pivot| -2.0 * libm::log(root[(pivot, pivot)]));
        Ok(logarithms.sum())
    }

    /// Eliminates a finished panel from M·1 = g too, and returns its gᵀPg.
    fn pass_grounds_on(&mut self, panel: usize) -> f64 {
        let Shape { columns, rows } = &self.shapes[panel];
        let mut total = 0.0;
        for (index, column) in columns.clone().enumerate() {
            let at_column = self.grounds[column];
            let entries = self.blocks[panel].value.col_as_slice(index);
            let (of_p, of_u) = entries.split_at(columns.len());
            for (entry, ground) in of_p.iter().zip(&self.grounds[columns.clone()]) {
                total += at_column * entry * ground;
            }
            for (entry, &row) in of_u.iter().zip(rows) {
                self.grounds[row as usize] += entry * at_column;
            }
        }
        total
    }

    fn go_back(&mut self, panel: usize, context: &Context) -> Result<()> {
        let Shape { columns, rows } = &self.shapes[panel];
        let width = columns.len();
        let segments = Segment::all(rows, &self.shapes, &self.panel_of);
        let block = &self.blocks[panel];
        let u = border(&block.value);
        let v = block.slope.as_ref().map(border);

        let band_of_border = |band: usize| -> Result<Dual> {
            context.check()?;
            let band = band * BAND..rows.len().min((band + 1) * BAND);
            let mut result = Dual::zeros(band.len(), width, self.powers);
            let z = self.gather(&segments, band.clone(), |block| &block.value);
            add_product(result.value.as_mut(), z.as_ref(), u, 1.0);
            if let (Some(slope), Some(v)) = (&mut result.slope, v) {
                let q = self.gather(&segments, band, |block| slope_of(block));
                add_product(slope.as_mut(), q.as_ref(), u, 1.0);
                add_product(slope.as_mut(), z.as_ref(), v, 1.0);
            }
            Ok(result)
        };
        let bands = (0..rows.len().div_ceil(BAND)).into_par_iter();
        let bands = bands.with_min_len(self.share(panel)).map(band_of_border);
        let bands: Vec<Dual> = bands.collect::<Result<_>>()?;

        for (first, band) in (width..).step_by(BAND).zip(&bands) {
            finish_band(&mut self.blocks[panel], first, band);
        }
        Ok(())
    }

    /// A `band` of the rows of Z₂₂ or Q₂₂. Later panels hold only what lies below the diagonal.
    fn gather(
        &self,
        segments: &[Segment],
        band: Range<usize>,
        part: impl Fn(&Dual) -> &Mat<f64>,
    ) -> Mat<f64> {
        let size = segments.last().map_or(0, |last| last.span.end);
        let mut entries = Mat::zeros(band.len(), size);
        for segment in segments
            .iter()
            .filter(|segment| segment.span.start < band.end)
        {
            let source = part(&self.blocks[segment.panel]);
            let offset = segment.span.start;
            for column in offset..segment.span.end.min(band.end) {
                let stored = source.col_as_slice(segment.places[column - offset] as usize);
                let first = column.max(band.start);
                let places = &segment.places[first - offset..];
                let targets = &mut entries.col_as_slice_mut(column)[first - band.start..];
                for (target, &place) in targets.iter_mut().zip(places) {
                    *target = stored[place as usize];
                }
                if column >= band.start {
                    let mirrored = entries.as_mut().row_mut(column - band.start);
                    let mirrored = mirrored.subcols_mut(column, size - column);
                    for (target, &place) in mirrored.iter_mut().zip(places) {
                        *target = stored[place as usize];
                    }
                }
            }
        }
        entries
    }

    /// Copies out the entries on the core's diagonal and slots.
    pub fn read_into(&self, solver: &Solver<f64>, plan: &Plan, selected: &mut Selected) {
        let entry = |rows: [usize; 2]| {
            let (panel, place) = self.locate(rows.map(|row| plan.column_of[row]));
            let block = &self.blocks[panel];
            let slope = block.slope.as_ref().map_or(0.0, |slope| slope[place]);
            (block.value[place], slope)
        };
        let Selected { omega, squared, .. } = selected;
        for row in 0..solver.pattern.core_size() {
            let node = solver.pattern.eliminated() + row;
            (omega.diagonal[node], squared.diagonal[node]) = entry([row, row]);
        }
        for (&slot, (i, j)) in solver.pattern.upper() {
            let slot = slot as usize;
            (omega.at_slot[slot], squared.at_slot[slot]) = entry([i as usize, j as usize]);
        }
    }
}

fn slope_of(block: &Dual) -> &Mat<f64> {
    block
        .slope
        .as_ref()
        .expect("all panels have slopes or none")
}

/// The rows below a panel's pivot block.
fn border(block: &Mat<f64>) -> MatRef<'_, f64> {
    block.as_ref().split_at_row(block.ncols()).1
}

fn add_product(sum: MatMut<f64>, left: MatRef<f64>, right: MatRef<f64>, factor: f64) {
    matmul(sum, Accum::Add, left, right, factor, Par::Seq);
}

/// From A above B to P above U, and likewise for the slopes. `root` is L⁻¹ for A = LLᵀ.
fn eliminated(before: &Dual, root: &Mat<f64>) -> Dual {
    let (height, width) = before.value.shape();
    let b = before.value.subrows(width, height - width);
    let mut value = Mat::zeros(height, width);
    let (mut p, u) = value.as_mut().split_at_row_mut(width);
    add_product(p.rb_mut(), root.transpose(), root.as_ref(), 1.0);
    add_product(u, b, p.as_ref(), -1.0);
    flush(&mut value);

    // −Ṗ = (PȦ)P and V = (Ḃ + UȦ)P.
    let slope = before.slope.as_ref().map(|slopes| {
        let mut left = slopes.clone();
        left.as_mut().subrows_mut(0, width).fill(0.0);
        add_product(left.as_mut(), value.as_ref(), slopes.subrows(0, width), 1.0);
        let mut slope = Mat::zeros(height, width);
        add_product(slope.as_mut(), left.as_ref(), value.subrows(0, width), 1.0);
        flush(&mut slope);
        slope
    });
    Dual { value, slope }
}

fn flush(block: &mut Mat<f64>) {
    for column in 0..block.ncols() {
        for entry in block.col_as_slice_mut(column) {
            *entry = if entry.abs() < NEGLIGIBLE {
                0.0
            } else {
                *entry
            };
        }
    }
}

/// L⁻¹ for `block` = LLᵀ.
fn inverse_cholesky_factor(block: MatRef<f64>) -> Result<Mat<f64>> {
    let Ok(factor) = block.llt(Side::Lower) else {
        refuse!(
            "the matrix is singular to working precision";
            "rescale the weights so that the largest is nearer 1"
        );
    };
    let mut inverse = Mat::zeros(block.nrows(), block.ncols());
    invert_lower_triangular(inverse.as_mut(), factor.L(), Par::Seq);
    Ok(inverse)
}

/// One segment's columns of C += UBᵀ and Ċ += UḂᵀ − VBᵀ.
fn update(target: &mut Dual, segment: &Segment, before: &Dual, after: &Dual) {
    let Range { start, end } = segment.span;
    let u = border(&after.value).split_at_row(start).1;
    let b = border(&before.value).subrows(start, end - start);
    add_at(&mut target.value, segment, |sum| {
        add_product(sum, u, b.transpose(), 1.0);
    });
    if let Some(slope) = &mut target.slope {
        let v = border(slope_of(after)).split_at_row(start).1;
        let b_slope = border(slope_of(before)).subrows(start, end - start);
        add_at(slope, segment, |mut sum| {
            add_product(sum.rb_mut(), u, b_slope.transpose(), 1.0);
            add_product(sum, v, b.transpose(), -1.0);
        });
    }
}

/// Lets `add` add to the segment's entries of `target`, as if they were one dense block.
fn add_at(target: &mut Mat<f64>, segment: &Segment, add: impl FnOnce(MatMut<f64>)) {
    let height = segment.places.len();
    let width = segment.span.len();
    if segment.is_unbroken() {
        let first = segment.places[0] as usize;
        return add(target.as_mut().submatrix_mut(first, first, height, width));
    }
    let mut change = Mat::zeros(height, width);
    add(change.as_mut());
    for (index, &column) in segment.places[..width].iter().enumerate() {
        let stored = target.col_as_slice_mut(column as usize);
        for (&place, entry) in segment.places.iter().zip(change.col_as_slice(index)) {
            stored[place as usize] += entry;
        }
    }
}

/// Adds a band of Z₂₁ and Q₂₁ into the pivot block, and stores it over U and V from row `first`.
fn finish_band(block: &mut Dual, first: usize, band: &Dual) {
    let (height, width) = band.value.shape();
    let z = band.value.as_ref();
    let (pivots, below) = block.value.as_mut().split_at_row_mut(width);
    let mut u = below.subrows_mut(first - width, height);
    add_product(pivots, u.as_ref().transpose(), z, 1.0);
    if let Some(slope) = &mut block.slope {
        let q = slope_of(band).as_ref();
        let (mut pivots, below) = slope.as_mut().split_at_row_mut(width);
        let mut v = below.subrows_mut(first - width, height);
        add_product(pivots.rb_mut(), u.as_ref().transpose(), q, 1.0);
        add_product(pivots, v.as_ref().transpose(), z, 1.0);
        v.copy_from(q);
    }
    u.copy_from(z);
}
