//! `forestcut index`

use super::context::{Globals, GraphArguments, print};
use crate::forest::index::forest_index;
use crate::report::csv::Csv;
use crate::support::error::Result;

#[derive(clap::Args)]
pub struct Arguments {
    /// The seed of the estimate, for a graph too large for the exact value
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    graph: GraphArguments,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<()> {
    let graph = arguments.graph.load(globals)?;
    let index = forest_index(&graph, arguments.seed)?;
    if index.std_error > 0.0 {
        globals.context.notice(
            "too large for a dense inverse: the index is an estimate, with its standard error",
        );
    }
    let mut csv = Csv::new(["n", "m", "components", "forest_index", "std_error"]);
    let sizes = [
        graph.node_count(),
        graph.edge_count(),
        graph.component_count(),
    ]
    .map(|count| count.to_string());
    csv.row(
        sizes
            .into_iter()
            .chain([index.value, index.std_error].map(|value| value.to_string())),
    );
    print(csv.finish())
}
