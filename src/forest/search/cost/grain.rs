//! How long loops are cut into pieces. No number and no decision depends on these, so they are the
//! same for every model.

/// Edges that a thread starts to track at a time. Each takes a look at its endpoints' neighbours.
pub const TRACKED_TOGETHER: usize = 256;

/// Edges that a thread shifts at a time. Most take only a comparison.
pub const SHIFTED_TOGETHER: usize = 4096;

/// Pushes that a thread makes at a time. They differ widely in length, so the pieces are small.
pub const PUSHED_TOGETHER: usize = 2;

/// Entries of a solution that a thread updates at a time: enough to pay for waking it.
pub const UPDATED_TOGETHER: usize = 1 << 15;

/// Nodes of a block that stay in the processor's cache while their lanes are taken apart.
pub const TRANSPOSED_TOGETHER: usize = 128;
