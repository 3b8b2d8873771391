//! Linear algebra on M = I + L: vectors in lanes, the sparse solver, and selected inversion.

pub mod lanczos;
pub mod lanes;
pub mod network;
pub mod selected;
pub mod solver;
