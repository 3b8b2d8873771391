//! Which edges of a spec's graph may go.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::job::{Digest, digest};
use crate::dataset::listing;
use crate::dataset::{Dataset, Opened};
use crate::graph::Graph;
use crate::strategy::Problem;
use crate::support::context::Context;
use crate::support::error::{Result, refuse};

/// A byte for each edge: 1 if it may go. With no bytes, every edge may.
#[derive(Default)]
pub struct MayGo(pub Vec<u8>);

/// What is stored of a restriction.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct RestrictionFacts {
    pub may_go: usize,
    /// Of the set of those edges, however the files name it.
    pub hash: Digest,
}

impl MayGo {
    /// Reads the dataset's files of protected and candidate edges.
    pub fn read(dataset: &Dataset, opened: &Opened, context: &Context) -> Result<Self> {
        if !dataset.is_restricted() {
            return Ok(Self::default());
        }
        let files = [dataset.protect.as_deref(), dataset.candidates.as_deref()];
        for path in files.into_iter().flatten() {
            // It is read for the plan and again for the run, which a stream would not bear.
            if !path.is_file() || path == Path::new("-") {
                refuse!(
                    "{}: there is no file {}", dataset.name, path.display();
                    "correct `protect` or `candidates`, which are relative to the spec"
                );
            }
        }
        let problem = listing::problem(opened, 0, files, context)?;
        Ok(Self(problem.may_go.into_iter().map(u8::from).collect()))
    }

    pub fn allows(&self, edge: usize) -> bool {
        self.0.get(edge) != Some(&0)
    }

    pub fn count(&self, graph: &Graph) -> usize {
        let edges = 0..graph.edge_count();
        edges.filter(|&edge| self.allows(edge)).count()
    }

    pub fn facts(&self, graph: &Graph) -> Option<RestrictionFacts> {
        (!self.0.is_empty()).then(|| RestrictionFacts {
            may_go: self.count(graph),
            hash: digest(&self.0),
        })
    }

    pub fn problem<'a>(&self, graph: &'a Graph, k: usize) -> Result<Problem<'a>> {
        let staying = (0..self.0.len()).filter(|&edge| !self.allows(edge));
        Problem::new(graph, k).with_protected(staying)
    }
}

/// What stands for a graph in the keys of its cells: its hash, and that of a restriction.
pub fn problem_hash(graph_hash: &str, restriction: Option<RestrictionFacts>) -> String {
    match restriction {
        Some(restriction) => format!("{graph_hash}/{}", restriction.hash),
        None => graph_hash.to_owned(),
    }
}
