//! `forestcut attack`

use super::arguments::{GraphArguments, SketchArguments};
use super::globals::Globals;
use super::output::print;
use crate::dataset::Opened;
use crate::experiment::record::running_sums;
use crate::forest::delta::gains_with;
use crate::forest::search::Engine;
use crate::formats::kept::Kept;
use crate::graph::Graph;
use crate::report::csv::Csv;
use crate::strategy::{Options, Problem, Selection, Strategy, pick};
use crate::support::choice::Choice;
use crate::support::error::Result;
use crate::support::text::{counted, duration};

#[derive(clap::Args)]
pub struct Arguments {
    /// How many edges to delete
    #[arg(short)]
    k: usize,
    /// How to choose them
    #[arg(long, short, value_name = "S", ignore_case = true)]
    #[arg(default_value = "greedy")]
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
    let context = &globals.context;
    let strategy = arguments.strategy;
    let options = Options {
        engine: arguments.engine,
        ..arguments.sketch.options()?
    };
    if arguments.sketch.eps.is_some() && strategy != Strategy::FastGreedy {
        context.notice(format!(
            "--eps has no effect on {strategy}; it belongs to --strategy fast-greedy"
        ));
    }
    let Opened { graph, kept, .. } = arguments.graph.load(globals)?;

    let problem = Problem::new(&graph, arguments.k);
    let selection = pick(&problem, strategy, &options, context)?;
    context.notice(summary(strategy, &selection));

    let gains = gains_with(&graph, &selection.edges, context)?;
    print(table(&graph, &kept, &selection.edges, &gains))
}

fn summary(strategy: Strategy, selection: &Selection) -> String {
    let edges = counted(selection.edges.len(), "edge");
    let time = duration(selection.seconds.last().copied().unwrap_or(0.0));
    let mut summary = format!("{strategy} picked {edges} in {time}");
    if let Some(engine) = selection.engine {
        summary += &format!(" with the {} engine", engine.name());
    }
    summary
}

fn table(graph: &Graph, kept: &Kept, edges: &[usize], gains: &[f64]) -> Vec<u8> {
    let mut csv = Csv::with_kept(&["k", "u", "v", "gain", "delta"], &kept.names);
    for (step, delta) in running_sums(gains).enumerate() {
        let k = step + 1;
        let ends = graph.edge_labels(edges[step]);
        let kept_fields = kept.fields(&ends, &kept.names);
        let [u, v] = ends;
        let own = [
            k.to_string(),
            u,
            v,
            gains[step].to_string(),
            delta.to_string(),
        ];
        csv.row(own.into_iter().chain(kept_fields));
    }
    csv.finish()
}
