//! Each cell runs in a process of its own: its peak memory is then its own, and passing a limit or
//! crashing costs no other cell. The parent sends a line of JSON and the graph; the worker answers in JSON.

use std::io::{BufRead, Read, Write};
use std::process::{Command, Stdio};
use std::sync::Once;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::checks::{SketchError, Subsets};
use super::job::{Check, Job, Limits, Work};
use super::record::{Deletions, Outcome, Timing};
use super::store::to_json;
use crate::experiment::machine::{cpu_seconds, peak_memory};
use crate::forest::delta::gains_with;
use crate::graph::Graph;
use crate::strategy::{Problem, pick};
use crate::support::context::Context;
use crate::support::error::{Error, Result};
use crate::support::text::{bytes, duration};

const WATCH_INTERVAL: Duration = Duration::from_millis(10);

#[derive(Serialize, Deserialize)]
struct Request {
    job: Job,
    limits: Limits,
    graph_bytes: usize,
}

pub type Answer = (Outcome, Option<Timing>);

/// Runs a job on a graph, given as [`Graph::to_bytes`] writes it.
pub fn run_in_worker(graph: &[u8], job: Job, limits: Limits) -> Answer {
    let attempt = || -> std::io::Result<Answer> {
        // Linux's link still works when the binary has been rebuilt during a long run.
        let own = std::path::PathBuf::from("/proc/self/exe");
        let mut command = Command::new(if own.exists() {
            own
        } else {
            std::env::current_exe()?
        });
        command.args([
            "--threads",
            &rayon::current_num_threads().to_string(),
            "worker",
        ]);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut input = child.stdin.take().expect("stdin is piped");
        // A worker that stops reading has died, and its status says why.
        let _ = writeln!(
            input,
            "{}",
            to_json(&Request {
                job,
                limits,
                graph_bytes: graph.len()
            })
        )
        .and_then(|()| input.write_all(graph));
        let output = child.wait_with_output()?;
        let crashed = |_| {
            (
                Outcome::Failed(format!(
                    "the worker ended with {}; if the system killed it, set a memory_limit",
                    output.status
                )),
                None,
            )
        };
        Ok(serde_json::from_slice(&output.stdout).unwrap_or_else(crashed))
    };
    attempt().unwrap_or_else(|cause| {
        (
            Outcome::Failed(format!("cannot start a worker: {cause}")),
            None,
        )
    })
}

/// The worker's side.
pub fn serve(context: &Context) -> Result<()> {
    let (Request { job, limits, .. }, graph) =
        receive().ok_or_else(|| Error::input("`worker` is for `forestcut run` alone"))?;
    // The parent holds the pipe open for as long as it lives, so no worker outlasts a killed run.
    std::thread::spawn(|| {
        let _ = std::io::stdin().read(&mut [0]);
        std::process::exit(1)
    });
    let context = context
        .clone()
        .with_memory_cap(limits.bytes.unwrap_or(u64::MAX));
    let started = Instant::now();
    if limits != Limits::default() {
        std::thread::spawn(move || {
            loop {
                if let Some(outcome) = passed(limits, started) {
                    answer((outcome, None));
                }
                std::thread::sleep(WATCH_INTERVAL);
            }
        });
    }
    let measured = measure(&graph, job, &context).unwrap_or_else(|error| {
        let outcome = if error.is_out_of_memory() {
            Outcome::OverMemory
        } else {
            Outcome::Failed
        };
        (outcome(error.to_string()), None)
    });
    answer(passed(limits, started).map_or(measured, |outcome| (outcome, None)))
}

fn receive() -> Option<(Request, Graph)> {
    let (mut input, mut line, mut graph) = (std::io::stdin().lock(), String::new(), Vec::new());
    input.read_line(&mut line).ok()?;
    let request: Request = serde_json::from_str(&line).ok()?;
    input
        .take(request.graph_bytes as u64)
        .read_to_end(&mut graph)
        .ok()?;
    Some((request, Graph::from_bytes(&graph)?))
}

fn passed(limits: Limits, started: Instant) -> Option<Outcome> {
    let time = limits
        .seconds
        .filter(|&limit| started.elapsed().as_secs_f64() > limit);
    let memory = limits.bytes.filter(|&limit| peak_memory() > limit);
    let over_time = time
        .map(|limit| Outcome::OverTime(format!("passed the time limit of {}", duration(limit))));
    over_time.or(memory
        .map(|limit| Outcome::OverMemory(format!("passed the memory limit of {}", bytes(limit)))))
}

/// Whichever comes first, the work or the watch, answers and ends the process.
fn answer(answer: Answer) -> ! {
    static ANSWERED: Once = Once::new();
    ANSWERED.call_once(|| drop(writeln!(std::io::stdout(), "{}", to_json(&answer))));
    std::process::exit(0)
}

fn measure(graph: &Graph, job: Job, context: &Context) -> Result<Answer> {
    job.check(graph.node_count(), graph.edge_count())?;
    let (started, cpu_before) = (Instant::now(), cpu_seconds());
    let timing = || {
        Some(Timing {
            wall_seconds: started.elapsed().as_secs_f64(),
            cpu_seconds: cpu_seconds() - cpu_before,
            peak_bytes: peak_memory(),
        })
    };
    Ok(match job.method.work {
        Work::Check(Check::Subsets) => (
            Outcome::Subsets(Subsets::measure(graph, context)?),
            timing(),
        ),
        Work::Check(Check::SketchError) => (
            Outcome::SketchError(SketchError::measure(graph, &job.options(), context)?),
            timing(),
        ),
        Work::Attack(strategy) => {
            let problem = Problem::new(graph, job.k);
            let picks = pick(&problem, strategy, &job.options(), context)?;
            let timing = timing();
            let edges = picks
                .edges
                .iter()
                .map(|&edge| graph.edge_labels(edge))
                .collect();
            let gains = gains_with(graph, &picks.edges, context)?;
            (
                Outcome::Deletions(Deletions {
                    edges,
                    gains,
                    seconds: picks.seconds,
                    engine: picks.engine,
                }),
                timing,
            )
        }
    })
}
