//! `forestcut worker`, the hidden command in which a run computes each cell.

use std::io;
use std::process::Command;

use super::globals::Globals;
use super::program;
use super::terminal::Spelling;
use crate::experiment::worker::serve;
use crate::support::error::Result;

pub fn run(globals: &Globals, spelling: Spelling) -> Result<()> {
    serve(&globals.context, spelling)
}

/// This program as a worker, on as many threads as it has now.
pub fn command() -> io::Result<Command> {
    let mut command = program::command()?;
    let threads = rayon::current_num_threads().to_string();
    command.args(["--threads", &threads, "worker"]);
    Ok(command)
}
