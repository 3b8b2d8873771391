//! `forestcut run`

use super::arguments::SpecArguments;
use super::globals::Globals;
use super::terminal::Terminal;
use super::{Ending, dry_run, permission, report, worker};
use crate::experiment::plan::{Plan, Shard};
use crate::experiment::reuse::Reuse;
use crate::experiment::runner::{Commands, Runner, Tally};
use crate::report::Outputs;
use crate::report::claims::Claim;
use crate::support::context::Context;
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
    /// Run the commands of the spec's own strategies, which can do all that you can
    #[arg(long)]
    allow_commands: bool,
}

pub fn run(arguments: &Arguments, globals: &Globals, terminal: &Terminal) -> Result<Ending> {
    let context = &globals.context;
    let (spec, store) = arguments.spec.load(globals)?;
    // Read now, so that a mistake in them does not show only after all the work.
    let claims = Claim::of_spec(&spec)?;
    let runner = Runner {
        store: &store,
        fetcher: &globals.fetcher()?,
        launcher: worker::command,
        reuse: if arguments.force {
            Reuse::Nothing
        } else {
            Reuse::Stored
        },
        commands: if arguments.allow_commands {
            Commands::Allowed
        } else {
            Commands::Forbidden
        },
        context,
    };
    let mut plan = if arguments.dry_run {
        Plan::without_downloads(&spec, &arguments.only, runner.fetcher, context)?
    } else {
        Plan::new(&spec, &arguments.only, runner.fetcher, context)?
    };
    if let Some(shard) = arguments.shard {
        plan = plan.shard(shard);
    }
    if arguments.dry_run {
        dry_run::print_plan(&spec, &plan, &runner)?;
        return Ok(Ending::Done);
    }

    if runner.commands == Commands::Forbidden {
        permission::refuse_commands(&spec, &dry_run::commands_to_run(&spec, &plan, &runner)?)?;
    }
    let tally = runner.run(&spec, &plan, terminal.cell_bar())?;
    let computed = counted(tally.computed, "cell");
    let mut summary = format!("{computed} computed, {} reused", tally.reused);
    if tally.measured > 0 {
        summary += &format!(
            "; {} of other measures computed",
            counted(tally.measured, "curve")
        );
    }
    context.notice(summary);
    let outputs = report::write(&spec, &claims, &store, &arguments.spec.out, context)?;
    if let Outputs::LeftAlone(objection) = outputs {
        if arguments.shard.is_none() {
            return Err(objection);
        }
        // A shard has done its part; the one that completes the run writes the folder.
        context.notice(objection.message());
    } else {
        report_flaws(&tally, context);
    }
    Ok(Ending::flawed_if(tally.is_flawed()))
}

fn report_flaws(tally: &Tally, context: &Context) {
    if tally.setbacks > 0 {
        let cells = counted(tally.setbacks, "cell");
        context.notice(format!(
            "error: {cells} failed or passed a limit; cells.csv has the causes"
        ));
    }
    if tally.refused > 0 {
        let curves = counted(tally.refused, "curve");
        context.notice(format!(
            "error: {curves} of other measures refused, for the causes above"
        ));
    }
    if !tally.unavailable.is_empty() {
        let names = tally.unavailable.join(", ");
        context.notice(format!("error: unavailable: {names}"));
    }
}
