//! `forestcut run`

use super::arguments::SpecArguments;
use super::globals::Globals;
use super::{Ending, dry_run, report};
use crate::experiment::plan::{Plan, Shard};
use crate::experiment::runner;
use crate::report::claims::Claim;
use crate::support::error::Result;
use crate::support::text::counted;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// Run only these datasets; stored results of the others stay in the tables
    #[arg(long, value_name = "DATASET,..", value_delimiter = ',')]
    only: Vec<String>,
    /// List the cells, what is stored, what would be downloaded, and rough time and memory
    #[arg(long)]
    dry_run: bool,
    /// Compute stored cells again
    #[arg(long)]
    force: bool,
    /// Run the I-th of N shares of about equal cost, from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<Ending> {
    let (spec, store) = arguments.spec.load(globals)?;
    let (claims, fetcher) = (Claim::of_spec(&spec)?, globals.fetcher()?);
    let mut plan = Plan::new(&spec, &arguments.only, &fetcher)?;
    if let Some(shard) = arguments.shard {
        plan = plan.shard(shard);
    }
    if arguments.dry_run {
        return dry_run::print_plan(&spec, &plan, &store, &fetcher, arguments.force)
            .map(|()| Ending::Done);
    }
    let tally = runner::run(&spec, &plan, &store, &fetcher, arguments.force)?;
    globals.context.notice(format!(
        "{} computed, {} reused",
        counted(tally.computed, "cell"),
        tally.reused
    ));
    report::write(&spec, &claims, &store, &arguments.spec.out)?;
    if tally.setbacks > 0 {
        globals.context.notice(format!(
            "error: {} failed or passed a limit; cells.csv has the causes",
            counted(tally.setbacks, "cell")
        ));
    }
    if !tally.unavailable.is_empty() {
        globals.context.notice(format!(
            "error: unavailable: {}",
            tally.unavailable.join(", ")
        ));
    }
    Ok(Ending::flawed_if(
        tally.setbacks > 0 || !tally.unavailable.is_empty(),
    ))
}
