//! Each cell runs in a process of its own: its peak memory is then its own, and passing a limit or
//! crashing costs no other cell.

mod child;
mod command;
mod exchange;
mod limits;
mod parent;
mod protocol;
mod supervise;
mod tree;

pub use child::serve;
pub use limits::within;
pub use parent::{Launcher, run_in_worker};
pub use protocol::{Answer, Payload, Source, Task};
