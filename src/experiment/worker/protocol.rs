//! The parent sends a line of JSON, the graph and which edges may go; the worker answers in JSON.

use std::io::{self, BufRead, Read, Write};

use serde::{Deserialize, Serialize};

use crate::experiment::job::{Job, Limits};
use crate::experiment::custom::Call;
use crate::experiment::record::{Outcome, Timing};
use crate::experiment::restriction::MayGo;
use crate::experiment::store::to_json;
use crate::graph::Graph;

#[derive(Clone, Serialize, Deserialize)]
pub struct Task {
    pub job: Job,
    pub limits: Limits,
    /// For a strategy of the user's.
    pub source: Option<Source>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Source {
    Command(Call),
    Edges(Vec<usize>),
}

/// What all the tasks on one graph share.
#[derive(Default)]
pub struct Payload {
    /// As [`Graph::to_bytes`] writes it.
    pub graph: Vec<u8>,
    pub may_go: MayGo,
}

#[derive(Serialize, Deserialize)]
struct Header {
    task: Task,
    graph_bytes: usize,
    may_go_bytes: usize,
}

pub struct Request {
    pub task: Task,
    pub graph: Graph,
    pub may_go: MayGo,
}

#[derive(Serialize, Deserialize)]
pub struct Answer {
    pub outcome: Outcome,
    /// `None` for a setback, and for edges from a file.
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

pub fn send(output: &mut impl Write, task: &Task, payload: &Payload) -> io::Result<()> {
    let header = Header {
        task: task.clone(),
        graph_bytes: payload.graph.len(),
        may_go_bytes: payload.may_go.0.len(),
    };
    writeln!(output, "{}", to_json(&header))?;
    output.write_all(&payload.graph)?;
    output.write_all(&payload.may_go.0)
}

/// `None` unless [`send`] wrote the input.
pub fn receive(mut input: impl BufRead) -> Option<Request> {
    let mut line = String::new();
    input.read_line(&mut line).ok()?;
    let header: Header = serde_json::from_str(&line).ok()?;
    let graph = Graph::from_bytes(&read_bytes(&mut input, header.graph_bytes)?)?;
    Some(Request {
        task: header.task,
        graph,
        may_go: MayGo(read_bytes(&mut input, header.may_go_bytes)?),
    })
}

fn read_bytes(input: impl Read, count: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(count as u64).read_to_end(&mut bytes).ok()?;
    (bytes.len() == count).then_some(bytes)
}
