//! `forestcut attack`

use super::context::{Globals, GraphArguments, SketchArguments, print};
use crate::experiment::record::running_sums;
use crate::forest::delta::gains;
use crate::forest::search::Engine;
use crate::report::csv::Csv;
use crate::strategy::{Options, Problem, Strategy, pick};
use crate::support::choice::Choice;
use crate::support::error::Result;
use crate::support::text::{counted, duration};

#[derive(clap::Args)]
pub struct Arguments {
    /// How many edges to delete
    #[arg(short)]
    k: usize,
    /// How to choose them
    #[arg(
        long,
        short,
        value_name = "S",
        ignore_case = true,
        default_value = "greedy"
    )]
    strategy: Strategy,
    /// How greedy and top-fegc get exact centralities
    #[arg(long, ignore_case = true, default_value = "auto")]
    engine: Engine,
    #[command(flatten)]
    sketch: SketchArguments,
    #[command(flatten)]
    graph: GraphArguments,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<()> {
    let (strategy, options) = (
        arguments.strategy,
        Options {
            engine: arguments.engine,
            ..arguments.sketch.options()?
        },
    );
    if arguments.sketch.eps.is_some() && strategy != Strategy::FastGreedy {
        globals.context.notice(format!(
            "--eps has no effect on {strategy}; it belongs to --strategy fast-greedy"
        ));
    }
    let graph = arguments.graph.load(globals)?;
    let problem = Problem::new(&graph, arguments.k);
    let picks = pick(&problem, strategy, &options, &globals.context)?;
    let engine = picks.engine.map_or(String::new(), |engine| {
        format!(" with the {} engine", engine.name().to_owned())
    });
    let seconds = duration(picks.seconds.last().copied().unwrap_or(0.0));
    globals.context.notice(format!(
        "{strategy} picked {} in {seconds}{engine}",
        counted(arguments.k, "edge")
    ));

    let gains = gains(&graph, &picks.edges)?;
    let mut csv = Csv::new(["k", "u", "v", "gain", "delta"]);
    for (index, delta) in running_sums(&gains).enumerate() {
        let [u, v] = graph.edge_labels(picks.edges[index]);
        csv.row([
            (index + 1).to_string(),
            u,
            v,
            gains[index].to_string(),
            delta.to_string(),
        ]);
    }
    print(csv.finish())
}
