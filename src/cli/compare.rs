//! `forestcut compare`

use std::path::PathBuf;

use super::Ending;
use super::flags::spell;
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
    /// Ignore the times, as when the folders come from different machines
    #[arg(long)]
    values_only: bool,
    /// Compare only these datasets
    #[arg(long, value_name = "DATASET,..", value_delimiter = ',')]
    only: Vec<String>,
    /// The relative change in a value that counts
    #[arg(long, value_name = "T", default_value = "1e-6", value_parser = not_negative)]
    tolerance: f64,
    /// The growth in time that counts, if it is also beyond the spread of the repeats
    #[arg(long, value_name = "PERCENT", default_value_t = 25.0, value_parser = not_negative)]
    threshold: f64,
    /// Growth by less than this never counts
    #[arg(long, value_name = "SECONDS", default_value_t = 0.25, value_parser = not_negative)]
    floor: f64,
    /// Where a source numbers the same graph differently, accept any values but Optimum's,
    /// and not only those that ties and draws explain
    #[arg(long)]
    allow_renumbering: bool,
}

fn not_negative(text: &str) -> Result<f64, String> {
    match text.parse::<f64>() {
        Ok(value) if value.is_finite() && value >= 0.0 => Ok(value),
        _ => Err("give a number, 0 or more".into()),
    }
}

impl Arguments {
    fn rules(&self) -> Rules {
        Rules {
            values_only: self.values_only,
            only: self.only.clone(),
            tolerance: self.tolerance,
            threshold: self.threshold,
            floor: self.floor,
            allow_renumbering: self.allow_renumbering,
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<Ending> {
    let old = Folder::read(&arguments.old)?;
    let new = Folder::read(&arguments.new)?;
    let comparison = compare(&old, &new, &arguments.rules())?;
    print(comparison.markdown(spell))?;
    Ok(Ending::flawed_if(comparison.fails()))
}
