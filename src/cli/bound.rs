//! `forestcut bound`

use super::arguments::{GraphArguments, RestrictionArguments};
use super::globals::Globals;
use super::output::print;
use crate::report::csv::Csv;
use crate::strategy::Options;
use crate::strategy::bracket::bound_with;
use crate::support::error::Result;

#[derive(clap::Args)]
pub struct Arguments {
    /// How many edges are deleted
    #[arg(short)]
    k: usize,
    /// The seed of refine; the bound has none
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    restrictions: RestrictionArguments,
    #[command(flatten)]
    graph: GraphArguments,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<()> {
    let context = &globals.context;
    let restrictions = &arguments.restrictions;
    let opened = arguments
        .graph
        .load_beside(&restrictions.files(), globals)?;
    let problem = restrictions.problem(&opened, arguments.k, context)?;
    let options = Options {
        seed: arguments.seed,
        ..Options::default()
    };
    let bound = bound_with(&problem, &options, context)?;

    let mut csv = Csv::new(["k", "greedy", "refined", "upper_bound", "share"]);
    let values = [
        bound.greedy,
        bound.refined,
        bound.upper_bound,
        bound.share(),
    ];
    csv.row(
        [arguments.k.to_string()]
            .into_iter()
            .chain(values.map(|value| value.to_string())),
    );
    print(csv.finish())
}
