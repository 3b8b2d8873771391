//! `forestcut centrality`

use super::context::{Globals, GraphArguments, SketchArguments, print};
use crate::forest::centrality::centrality;
use crate::report::csv::Csv;
use crate::strategy::fast_greedy::approx_centrality;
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
    let graph = arguments.graph.load(globals)?;
    let values = if arguments.sketch.eps.is_some() {
        approx_centrality(&graph, &options)
    } else {
        centrality(&graph)
    }?;
    let mut csv = Csv::new(["u", "v", "centrality"]);
    for (edge, value) in values.iter().enumerate() {
        let [u, v] = graph.edge_labels(edge);
        csv.row([u, v, value.to_string()]);
    }
    print(csv.finish())
}
