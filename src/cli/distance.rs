//! `forestcut distance`

use std::path::PathBuf;

use super::arguments::GraphArguments;
use super::globals::Globals;
use super::output::print;
use crate::dataset::listing;
use crate::forest::distance::distances_between;
use crate::report::csv::Csv;
use crate::support::error::Result;

#[derive(clap::Args)]
pub struct Arguments {
    /// The pairs of nodes: two labels in each row; `-` for standard input
    #[arg(long, value_name = "FILE")]
    pairs: PathBuf,
    #[command(flatten)]
    graph: GraphArguments,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<()> {
    let context = &globals.context;
    let opened = arguments.graph.load_beside(&[&arguments.pairs], globals)?;
    let graph = &opened.graph;
    let pairs = listing::node_pairs(&opened, &arguments.pairs, context)?;
    let distances = distances_between(graph, &pairs, context)?;

    let mut csv = Csv::new(["u", "v", "distance", "proximity"]);
    for (&[u, v], found) in pairs.iter().zip(distances) {
        csv.row([
            graph.label_of(u).into_owned(),
            graph.label_of(v).into_owned(),
            short(found.distance),
            short(found.proximity),
        ]);
    }
    print(csv.finish())
}

/// A proximity may have hundreds of zeros after the point.
fn short(value: f64) -> String {
    if value > 0.0 && value < 1e-5 {
        return format!("{value:e}");
    }
    value.to_string()
}
