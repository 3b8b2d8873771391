//! The table that `attack` and `score` print.

use super::output::print;
use crate::dataset::Opened;
use crate::experiment::record::running_sums;
use crate::forest::delta::gains_with;
use crate::report::csv::Csv;
use crate::support::context::Context;
use crate::support::error::Result;

/// A row for each of `edges`, with its gain and the Δρ so far.
pub fn print_scored(opened: &Opened, edges: &[usize], context: &Context) -> Result<()> {
    let Opened { graph, kept, .. } = opened;
    let gains = gains_with(graph, edges, context)?;
    let mut csv = Csv::with_kept(&["k", "u", "v", "gain", "delta"], &kept.names);
    for (step, delta) in running_sums(&gains).enumerate() {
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
    print(csv.finish())
}
