//! `forestcut centrality`

use super::arguments::{GraphArguments, SketchArguments};
use super::globals::Globals;
use super::output::print;
use crate::forest::centrality::centrality_with;
use crate::report::csv::Csv;
use crate::strategy::fast_greedy::approx_centrality_with;
use crate::support::error::Result;

#[derive(clap::Args)]
#[command(after_help = "The values are exact; with --eps they are ApproxC's estimates.")]
pub struct Arguments {
    #[command(flatten)]
    sketch: SketchArguments,
    #[command(flatten)]
    graph: GraphArguments,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<()> {
    let options = arguments.sketch.options()?;
    let graph = arguments.graph.load(globals)?.graph;
    let values = match arguments.sketch.eps {
        Some(_) => approx_centrality_with(&graph, &options, &globals.context)?,
        None => centrality_with(&graph, &globals.context)?,
    };
    let mut csv = Csv::new(["u", "v", "centrality"]);
    for (edge, value) in values.iter().enumerate() {
        let [u, v] = graph.edge_labels(edge);
        csv.row([u, v, value.to_string()]);
    }
    print(csv.finish())
}
