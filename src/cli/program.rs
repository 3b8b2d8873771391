//! How to start this command again, for a worker or from a Slurm script.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

static SCRIPT: OnceLock<[PathBuf; 2]> = OnceLock::new();

/// For a process that is not the binary, but an interpreter which runs the command from a script.
pub fn set_script(interpreter: PathBuf, script: PathBuf) {
    SCRIPT.get_or_init(|| [interpreter, script]);
}

/// The words that come before the command's arguments.
pub fn words() -> io::Result<Vec<PathBuf>> {
    match SCRIPT.get() {
        Some(words) => Ok(words.to_vec()),
        None => Ok(vec![std::env::current_exe()?]),
    }
}

pub fn command() -> io::Result<Command> {
    // Linux's link still works when the binary has been rebuilt during a long run.
    let link = Path::new("/proc/self/exe");
    if SCRIPT.get().is_none() && link.exists() {
        return Ok(Command::new(link));
    }
    let words = words()?;
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]);
    Ok(command)
}
