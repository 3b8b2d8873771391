//! The parent sends a line of JSON and the graph; the worker answers in JSON.

use std::io::{self, BufRead, Read, Write};

use serde::{Deserialize, Serialize};

use crate::experiment::job::{Job, Limits};
use crate::experiment::record::{Outcome, Timing};
use crate::experiment::store::to_json;
use crate::graph::Graph;

#[derive(Serialize, Deserialize)]
struct Header {
    job: Job,
    limits: Limits,
    graph_bytes: usize,
}

pub struct Request {
    pub job: Job,
    pub limits: Limits,
    pub graph: Graph,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    pub outcome: Outcome,
    /// `None` for a setback.
    pub timing: Option<Timing>,
}

impl Answer {
    pub fn setback(outcome: Outcome) -> Self {
        Self {
            outcome,
            timing: None,
        }
    }
}

/// `graph` is as [`Graph::to_bytes`] writes it.
pub fn send(output: &mut impl Write, job: Job, limits: Limits, graph: &[u8]) -> io::Result<()> {
    let header = Header {
        job,
        limits,
        graph_bytes: graph.len(),
    };
    writeln!(output, "{}", to_json(&header))?;
    output.write_all(graph)
}

/// `None` unless [`send`] wrote the input.
pub fn receive(mut input: impl BufRead) -> Option<Request> {
    let mut line = String::new();
    input.read_line(&mut line).ok()?;
    let header: Header = serde_json::from_str(&line).ok()?;

    let mut graph = Vec::new();
    let mut rest = input.take(header.graph_bytes as u64);
    rest.read_to_end(&mut graph).ok()?;
    Some(Request {
        job: header.job,
        limits: header.limits,
        graph: Graph::from_bytes(&graph)?,
    })
}
