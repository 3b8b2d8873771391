//! `forestcut compare`

use std::path::PathBuf;

use super::Ending;
use super::output::print;
use crate::report::compare::{Rules, compare};
use crate::report::folder::Folder;
use crate::support::error::Result;

#[derive(clap::Args)]
pub struct Arguments {
    /// A result folder, such as results/paper
    old: PathBuf,
    /// The folder to hold against it, such as out/results/paper
    new: PathBuf,
    #[command(flatten)]
    rules: Rules,
}

pub fn run(arguments: &Arguments) -> Result<Ending> {
    let comparison = compare(
        &Folder::read(&arguments.old)?,
        &Folder::read(&arguments.new)?,
        &arguments.rules,
    )?;
    print(comparison.markdown())?;
    Ok(Ending::flawed_if(comparison.fails()))
}
