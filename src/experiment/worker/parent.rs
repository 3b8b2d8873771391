//! The run's side: starting a worker and waiting for its answer.

use std::io::{self, Read};
use std::process::{ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::protocol::{Answer, Payload, Task, send};
use super::tree::Tree;
use crate::experiment::record::Outcome;
use crate::support::context::Context;
use crate::support::error::Result;

/// How often the wait looks whether the context is cancelled.
const WAKE_INTERVAL: Duration = Duration::from_millis(50);

/// Gives the command of a process that calls [`serve`](super::serve), on as many threads as the
/// run has.
pub type Launcher = fn() -> io::Result<Command>;

/// Whatever befalls the worker is in the answer: the only error is a cancelled context.
pub fn run_in_worker(
    launcher: Launcher,
    task: &Task,
    payload: &Payload,
    context: &Context,
) -> Result<Answer> {
    let answer = ask(launcher, task, payload, context);
    context.check()?;
    Ok(answer.unwrap_or_else(|cause| failed(format!("cannot start a worker: {cause}"))))
}

fn ask(
    launcher: Launcher,
    task: &Task,
    payload: &Payload,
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
    let _ = send(&mut input, task, payload);
    let reply = read_unless_cancelled(output, context);
    if let Ok(answer) = serde_json::from_slice(&reply) {
        worker.wait()?;
        return Ok(answer);
    }

    // Until the worker is waited for, no other process can have its number.
    if task.job.method.work.runs_command() {
        Tree::below(worker.id()).end();
    }
    if context.is_cancelled() {
        // It fails only for a worker that has ended anyway.
        let _ = worker.kill();
    }
    drop(input);
    let status = worker.wait()?;
    Ok(failed(format!(
        "the worker ended with {status}; if the system killed it, set a memory_limit"
    )))
}

/// All that the worker writes, or nothing once the context is cancelled.
fn read_unless_cancelled(mut output: ChildStdout, context: &Context) -> Vec<u8> {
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
        let task = Task {
            job: cell.job,
            limits: cell.limits,
            source: None,
        };
        run_in_worker(launcher, &task, &Payload::default(), context)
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
