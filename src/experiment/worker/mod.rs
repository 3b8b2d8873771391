//! Each cell runs in a process of its own: its peak memory is then its own, and passing a limit or
//! crashing costs no other cell.

mod child;
mod parent;
mod protocol;

pub use child::serve;
pub use parent::{Launcher, run_in_worker};
