//! Linear algebra on M = I + L: vectors in lanes, the sparse solver, and the dense inverse.

pub mod inverse;
pub mod lanes;
pub mod network;
pub mod solver;
