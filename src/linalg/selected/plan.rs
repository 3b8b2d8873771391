//! The order in which the core is eliminated, its supernodes, and what they will cost.
//!
//! faer orders by approximate minimum degree. The last nodes then form one dense supernode, the
//! *root*, which is as large as makes the whole cheapest. Without an order it is the whole core.

use std::cmp::Reverse;
use std::ops::Range;

use faer::Side;
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};

use super::Powers;
use crate::linalg::solver::Solver;
use crate::support::memory::product_buffer;

/// A supernode is stored in panels of up to this many columns.
pub const MAX_WIDTH: usize = 192;

/// faer multiplies matrices up to this size without a buffer.
const UNBUFFERED: usize = 16;

/// A smaller core is all root.
const MIN_ORDERED_CORE: usize = 64;

/// A larger core is ordered only if no level of a breadth-first search is wider than
/// [`MAX_LEVEL`]. Otherwise its factor is out of reach, and the ordering itself would take long.
const ALWAYS_ORDERED_CORE: usize = 25_000;
const MAX_LEVEL: usize = 10_000;

/// Rough nanoseconds for each power: for a flop of the factor, for an entry of a supernode's
/// update, for a supernode, and for a slot.
const FLOP_COST: f64 = 0.1;
const ENTRY_COST: f64 = 2.5;
const SUPERNODE_COST: f64 = 3000.0;
const SLOT_COST: f64 = 40.0;

/// Rough nanoseconds for the ordering, per entry of the core.
const ORDERING_COST: f64 = 600.0;

/// Columns that are eliminated together, and the later rows that they reach, in order.
pub struct Supernode {
    pub columns: Range<usize>,
    pub rows: Vec<u32>,
}

impl Supernode {
    fn cost(&self, powers: Powers) -> f64 {
        front_cost(self.columns.len(), self.rows.len(), powers)
    }
}

/// For one pattern, whatever edges have been deleted.
pub struct Plan {
    /// Each core row's column in the factor.
    pub column_of: Vec<u32>,
    pub supernodes: Vec<Supernode>,
    /// The solver's nodes and slots together.
    slots: usize,
}

impl Plan {
    pub fn new(solver: &Solver<f64>) -> Self {
        let size = solver.pattern.core_size();
        let is_worth_ordering = size >= MIN_ORDERED_CORE
            && (size <= ALWAYS_ORDERED_CORE || solver.pattern.widest_level() <= MAX_LEVEL);
        let ordered = is_worth_ordering.then(|| Self::ordered(solver)).flatten();
        match ordered {
            Some(plan) => plan.with_cheapest_root(),
            None => Self::of(solver, (0..size as u32).collect(), vec![root(0..size)]),
        }
    }

    fn of(solver: &Solver<f64>, column_of: Vec<u32>, supernodes: Vec<Supernode>) -> Self {
        Self {
            column_of,
            supernodes,
            slots: solver.network.node_count() + solver.pattern.slot_count,
        }
    }

    /// Rough nanoseconds that [`Self::new`] may take.
    pub fn cost_to_make(solver: &Solver<f64>) -> f64 {
        ORDERING_COST * solver.pattern.upper().nnz() as f64
    }

    /// An estimate of [`Self::cost`] that needs no plan: a few separators as wide as the widest level.
    pub fn estimated_cost(solver: &Solver<f64>) -> f64 {
        4.0 * front_cost(solver.pattern.widest_level(), 0, Powers::Both)
    }

    /// Rough nanoseconds on one thread.
    pub fn cost(&self, powers: Powers) -> f64 {
        let fronts: f64 = self
            .supernodes
            .iter()
            .map(|supernode| supernode.cost(powers))
            .sum();
        fronts + 2.0 * SLOT_COST * self.slots as f64
    }

    /// On one thread, so that what fits does not depend on how many there are.
    pub fn bytes(&self, powers: Powers) -> u64 {
        self.bytes_on(1, powers)
    }

    pub fn bytes_on(&self, threads: usize, powers: Powers) -> u64 {
        let mut entries = 0;
        let mut tallest = 0;
        for Supernode { columns, rows } in &self.supernodes {
            let width = columns.len() as u64;
            let widest_panel = width.min(MAX_WIDTH as u64);
            entries += width * (rows.len() as u64 + 8 + (width + widest_panel) / 2);
            tallest = tallest.max(columns.len() + rows.len());
        }
        let scratch = (tallest * MAX_WIDTH * (2 + threads)) as u64;
        let matrices = if powers == Powers::Both { 2 } else { 1 };
        8 * matrices * (entries + scratch) + 32 * self.slots as u64 + buffer_bytes(tallest)
    }

    /// `None` if the factor has more entries than can be counted.
    fn ordered(solver: &Solver<f64>) -> Option<Self> {
        let size = solver.pattern.core_size();
        // The rows of the upper triangle are the columns of the lower.
        let (starts, rows, _) = solver.pattern.upper().view().into_raw_storage();
        let lower = SymbolicSparseColMatRef::new_checked(size, size, starts, None, rows);
        let settings = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            ..Default::default()
        };
        let order = SymmetricOrdering::Amd;
        let symbolic = factorize_symbolic_cholesky(lower, Side::Lower, order, settings).ok()?;
        let SymbolicCholeskyRaw::Supernodal(found) = symbolic.raw() else {
            return None;
        };
        let supernode = |index: usize| Supernode {
            columns: found.supernode_begin()[index] as usize..found.supernode_end()[index] as usize,
            rows: found.supernode(index).pattern().to_vec(),
        };
        let supernodes = (0..found.n_supernodes()).map(supernode).collect();
        let (_, column_of) = symbolic.perm()?.arrays();
        Some(Self::of(solver, column_of.to_vec(), supernodes))
    }

    /// Scattering a thin supernode's update costs more than its flops, so the tallest ones are
    /// better off in the root.
    fn with_cheapest_root(mut self) -> Self {
        let ranked = self.tallest_first();
        let mut width = 0;
        let mut saved = 0.0;
        let mut best_count = 0;
        let mut best_saving = 0.0;
        for (count, &index) in (1..).zip(&ranked) {
            width += self.supernodes[index].columns.len();
            saved += self.supernodes[index].cost(Powers::Both);
            let saving = saved - front_cost(width, 0, Powers::Both);
            if saving > best_saving {
                best_saving = saving;
                best_count = count;
            }
        }
        let mut in_root = vec![false; self.supernodes.len()];
        for &index in &ranked[..best_count] {
            in_root[index] = true;
        }
        self.merge_last(&in_root);
        self
    }

    /// The supernodes by the most rows that they or their descendants have, so that each comes
    /// after its parent.
    fn tallest_first(&self) -> Vec<usize> {
        let supernodes = &self.supernodes;
        let mut heights = Vec::from_iter(supernodes.iter().map(|supernode| supernode.rows.len()));
        for (index, supernode) in supernodes.iter().enumerate() {
            if let Some(&row) = supernode.rows.iter().min() {
                let parent =
                    supernodes.partition_point(|supernode| supernode.columns.end <= row as usize);
                heights[parent] = heights[parent].max(heights[index]);
            }
        }
        let mut ranked: Vec<usize> = (0..supernodes.len()).collect();
        ranked.sort_unstable_by_key(|&index| Reverse((heights[index], index)));
        ranked
    }

    /// Moves the supernodes that are `in_root` to the end, as one.
    fn merge_last(&mut self, in_root: &[bool]) {
        let size = self.column_of.len();
        let mut moved = vec![0; size];
        let mut next = 0;
        for wanted in [false, true] {
            let marked = self.supernodes.iter().zip(in_root);
            for (supernode, _) in marked.filter(|&(_, &mark)| mark == wanted) {
                for column in supernode.columns.clone() {
                    moved[column] = next;
                    next += 1;
                }
            }
        }
        let mut marks = in_root.iter();
        self.supernodes.retain(|_| marks.next() == Some(&false));
        for Supernode { columns, rows } in &mut self.supernodes {
            let start = moved[columns.start] as usize;
            *columns = start..start + columns.len();
            for row in rows.iter_mut() {
                *row = moved[*row as usize];
            }
            rows.sort_unstable();
        }
        for column in &mut self.column_of {
            *column = moved[*column as usize];
        }
        let start = self.supernodes.last().map_or(0, |last| last.columns.end);
        self.supernodes.push(root(start..size));
    }
}

/// What one thread needs for its products of matrices up to this size.
pub fn buffer_bytes(size: usize) -> u64 {
    if size > UNBUFFERED {
        product_buffer()
    } else {
        0
    }
}

fn root(columns: Range<usize>) -> Supernode {
    Supernode {
        columns,
        rows: Vec::new(),
    }
}

/// Rough nanoseconds on one thread for both powers of a core that has no order.
pub fn dense_cost(core: usize) -> f64 {
    front_cost(core, 0, Powers::Both)
}

fn front_cost(width: usize, rows: usize, powers: Powers) -> f64 {
    let panels = width.div_ceil(MAX_WIDTH) as f64;
    let width = width as f64;
    let rows = rows as f64;
    let flops = width * (rows * rows + rows * width + width * width / 3.0);
    let upkeep = panels * (SUPERNODE_COST + ENTRY_COST * rows * rows);
    match powers {
        Powers::First => FLOP_COST * flops + upkeep,
        Powers::Both => 3.0 * FLOP_COST * flops + 2.0 * upkeep,
    }
}
