//! The worker's side: doing one job within its limits, and timing it.

use std::io::{self, Read, Write};
use std::sync::{Once, mpsc};
use std::time::{Duration, Instant};

use super::protocol::{Answer, Request, receive};
use crate::dataset::Size;
use crate::experiment::checks::{SketchError, Subsets};
use crate::experiment::job::{Check, Job, Limits, Work};
use crate::experiment::machine::peak_memory;
use crate::experiment::record::{Deletions, Outcome};
use crate::experiment::stopwatch::Stopwatch;
use crate::experiment::store::to_json;
use crate::forest::delta::gains_with;
use crate::graph::Graph;
use crate::strategy::{Problem, Strategy, pick};
use crate::support::context::Context;
use crate::support::error::{Error, Result};
use crate::support::message::Setting;
use crate::support::text::{bytes, duration};

const WATCH_INTERVAL: Duration = Duration::from_millis(10);

/// Answers the request on standard input, and ends the process. A cause is stored as text, so
/// `spell` words its settings here.
pub fn serve(context: &Context, spell: impl Fn(&Setting) -> Option<String>) -> Result<()> {
    let Some(Request { job, limits, graph }) = receive(io::stdin().lock()) else {
        return Err(Error::input("`worker` is for `forestcut run` alone"));
    };
    start_thread(end_with_the_parent);
    let started = Instant::now();
    if limits != Limits::default() {
        start_thread(move || watch(limits, started));
    }

    let cap = limits.bytes.unwrap_or(u64::MAX);
    let measured = measure(&graph, job, &context.clone().with_memory_cap(cap));
    // The watch may have slept through the end of the work.
    if let Some(outcome) = passed_limit(limits, started) {
        reply(Answer::setback(outcome));
    }
    reply(measured.unwrap_or_else(|error| setback(error.worded(spell))))
}

/// Returns once the thread has allocated, so that the memory guard sees what malloc maps for it.
fn start_thread(work: impl FnOnce() + Send + 'static) {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let _ = sender.send(Box::new(0));
        work();
    });
    let _ = receiver.recv();
}

/// The parent holds the pipe open for as long as it lives, so no worker outlasts a killed run.
fn end_with_the_parent() {
    let _ = io::stdin().read(&mut [0]);
    std::process::exit(1)
}

fn watch(limits: Limits, started: Instant) {
    loop {
        if let Some(outcome) = passed_limit(limits, started) {
            reply(Answer::setback(outcome));
        }
        std::thread::sleep(WATCH_INTERVAL);
    }
}

fn passed_limit(limits: Limits, started: Instant) -> Option<Outcome> {
    if let Some(limit) = limits.seconds
        && started.elapsed().as_secs_f64() > limit
    {
        let cause = format!("passed the time limit of {}", duration(limit));
        return Some(Outcome::OverTime(cause));
    }
    if let Some(limit) = limits.bytes
        && peak_memory() > limit
    {
        let cause = format!("passed the memory limit of {}", bytes(limit));
        return Some(Outcome::OverMemory(cause));
    }
    None
}

fn setback(error: Error) -> Answer {
    let cause = error.to_string();
    if error.is_out_of_memory() {
        Answer::setback(Outcome::OverMemory(cause))
    } else {
        Answer::setback(Outcome::Failed(cause))
    }
}

/// Whichever comes first, the work or the watch, answers and ends the process.
fn reply(answer: Answer) -> ! {
    static REPLIED: Once = Once::new();
    REPLIED.call_once(|| {
        let _ = writeln!(io::stdout(), "{}", to_json(&answer));
    });
    std::process::exit(0)
}

fn measure(graph: &Graph, job: Job, context: &Context) -> Result<Answer> {
    job.check(Size::of(graph))?;
    match job.method.work {
        Work::Attack(strategy) => attack(graph, strategy, job, context),
        Work::Check(kind) => check(graph, kind, job, context),
    }
}

fn attack(graph: &Graph, strategy: Strategy, job: Job, context: &Context) -> Result<Answer> {
    let stopwatch = Stopwatch::start();
    let problem = Problem::new(graph, job.k);
    let selection = pick(&problem, strategy, &job.options(), context)?;
    let timing = stopwatch.read();

    let labels = selection.edges.iter().map(|&edge| graph.edge_labels(edge));
    let deletions = Deletions {
        edges: labels.collect(),
        gains: gains_with(graph, &selection.edges, context)?,
        seconds: selection.seconds,
        engine: selection.engine,
    };
    Ok(Answer {
        outcome: Outcome::Deletions(deletions),
        timing: Some(timing),
    })
}

fn check(graph: &Graph, kind: Check, job: Job, context: &Context) -> Result<Answer> {
    let stopwatch = Stopwatch::start();
    let outcome = match kind {
        Check::Subsets => Outcome::Subsets(Subsets::measure(graph, context)?),
        Check::SketchError => {
            Outcome::SketchError(SketchError::measure(graph, &job.options(), context)?)
        }
    };
    Ok(Answer {
        outcome,
        timing: Some(stopwatch.read()),
    })
}
