//! The run's side: starting a worker and waiting for its answer.

use std::io::{self, Read};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::protocol::{Answer, send};
use crate::experiment::job::{Job, Limits};
use crate::experiment::record::Outcome;
use crate::support::context::Context;
use crate::support::error::Result;

/// How often the wait looks whether the context is cancelled.
const WAKE_INTERVAL: Duration = Duration::from_millis(50);

/// Gives the command of a process that calls [`serve`](super::serve), on as many threads as the
/// run has.
pub type Launcher = fn() -> io::Result<Command>;

/// Runs a job on a graph, given as its bytes. Whatever befalls the worker is in the answer: the
/// only error is a cancelled context.
pub fn run_in_worker(
    launcher: Launcher,
    graph: &[u8],
    job: Job,
    limits: Limits,
    context: &Context,
) -> Result<Answer> {
    let answer = ask(launcher, graph, job, limits, context);
    context.check()?;
    Ok(answer.unwrap_or_else(|cause| failed(format!("cannot start a worker: {cause}"))))
}

fn ask(
    launcher: Launcher,
    graph: &[u8],
    job: Job,
    limits: Limits,
    context: &Context,
) -> io::Result<Answer> {
    let mut command = launcher()?;
    let mut worker = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    // Held to the end, since a worker quits when its input closes.
    let mut input = worker.stdin.take().expect("stdin is piped");
    let output = worker.stdout.take().expect("stdout is piped");

    // A worker that stops reading or writing has died, and its status says why.
    let _ = send(&mut input, job, limits, graph);
    let reply = read_unless_cancelled(output, &mut worker, context);
    let status = worker.wait()?;
    Ok(serde_json::from_slice(&reply).unwrap_or_else(|_| {
        failed(format!(
            "the worker ended with {status}; if the system killed it, set a memory_limit"
        ))
    }))
}

/// All that the worker writes. A cancelled context kills it.
fn read_unless_cancelled(
    mut output: ChildStdout,
    worker: &mut Child,
    context: &Context,
) -> Vec<u8> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut reply = Vec::new();
        let _ = output.read_to_end(&mut reply);
        let _ = sender.send(reply);
    });
    while !context.is_cancelled() {
        match receiver.recv_timeout(WAKE_INTERVAL) {
            Ok(reply) => return reply,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    // It fails only for a worker that has ended anyway.
    let _ = worker.kill();
    Vec::new()
}

fn failed(cause: String) -> Answer {
    Answer::setback(Outcome::Failed(cause))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::experiment::samples::greedy_cell;

    fn run(launcher: Launcher, context: &Context) -> Result<Answer> {
        let cell = greedy_cell("");
        run_in_worker(launcher, &[], cell.job, cell.limits, context)
    }

    #[test]
    fn a_worker_that_dies_is_a_failure_with_its_status() {
        let answer = run(|| Ok(Command::new("false")), &Context::default()).unwrap();
        let Outcome::Failed(cause) = answer.outcome else {
            panic!("{:?} is no failure", answer.outcome);
        };
        assert!(cause.contains("exit status: 1"), "{cause}");
    }

    #[test]
    fn a_cancelled_context_ends_a_worker_that_would_never_answer() {
        let context = Context::default();
        let outcome = std::thread::scope(|scope| {
            // `cat` runs for as long as its input is open.
            let run = scope.spawn(|| run(|| Ok(Command::new("cat")), &context));
            context.cancel();
            run.join().unwrap()
        });
        assert!(outcome.err().unwrap().is_cancelled());
    }
}
