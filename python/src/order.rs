//! The tie rule's order of nodes. Python's own sorts would be deaf to Ctrl-C.

use forestcut::Graph;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rayon::prelude::*;

use crate::arrays::{pack_nodes, unpack};
use crate::work::Caller;

/// For an array of `int64`: its distinct values in order, and the place of each item among them.
#[pyfunction]
pub fn rank_integers(caller: Caller<'_>, values: PyBackedBytes) -> PyResult<(Vec<u8>, Vec<u8>)> {
    caller.run(move |_| {
        let values = unpack(&values, i64::from_ne_bytes);
        let mut sorted: Vec<(i64, usize)> = values.zip(0..).collect();
        sorted.par_sort_unstable_by_key(|&(value, _)| value);

        let mut distinct = Vec::new();
        let mut ranks = vec![0; sorted.len()];
        for (rank, equals) in sorted.chunk_by(|a, b| a.0 == b.0).enumerate() {
            distinct.extend(equals[0].0.to_ne_bytes());
            for &(_, position) in equals {
                ranks[position] = rank;
            }
        }
        Ok((distinct, pack_nodes(ranks)))
    })
}

/// The number that each label's node would have in a file with these labels.
#[pyfunction]
pub fn rank_labels(caller: Caller<'_>, labels: Vec<String>) -> PyResult<Vec<u8>> {
    caller.run(move |_| {
        // A loop adds its node and no edge.
        let graph = Graph::from_edges(labels.iter().map(|label| (label, label)))?;
        let rank = |label: &String| graph.node(label).expect("each label was added");
        let ranks: Vec<usize> = labels.par_iter().map(rank).collect();
        Ok(pack_nodes(ranks))
    })
}
