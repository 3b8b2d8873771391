//! `forestcut worker`, the hidden command in which a run computes each cell.

use std::io;
use std::path::Path;
use std::process::Command;

use super::globals::Globals;
use super::terminal::Spelling;
use crate::experiment::worker::serve;
use crate::support::error::Result;

pub fn run(globals: &Globals, spelling: Spelling) -> Result<()> {
    serve(&globals.context, spelling)
}

/// This program as a worker, on as many threads as it has now.
pub fn command() -> io::Result<Command> {
    // Linux's link still works when the binary has been rebuilt during a long run.
    let link = Path::new("/proc/self/exe");
    let mut command = if link.exists() {
        Command::new(link)
    } else {
        Command::new(std::env::current_exe()?)
    };
    let threads = rayon::current_num_threads().to_string();
    command.args(["--threads", &threads, "worker"]);
    Ok(command)
}
