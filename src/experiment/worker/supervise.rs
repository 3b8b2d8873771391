//! Running a user's command to its end or to a limit, and leaving none of its processes behind.

use std::io::{self, ErrorKind, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::limits::{Allowance, WATCH_INTERVAL};
use super::tree::{Tree, Usage, usage_of_ended};
use crate::experiment::record::{Outcome, Timing};
use crate::support::context::Context;
use crate::support::text::bytes;

/// Looking at every process of a busy machine is slow, so it takes one part in so many of the time.
const SAMPLING_PARTS: u32 = 20;
/// Only a process that got away can hold a pipe open for longer.
const PIPE_PATIENCE: Duration = Duration::from_secs(10);
const KEPT_ERROR_BYTES: usize = 4096;

pub struct Supervised {
    /// Standard output and the times, if the command ended well; else the setback.
    pub ending: Result<(Vec<u8>, Timing), Outcome>,
    /// The end of standard error.
    pub errors: Vec<u8>,
}

/// Fails only if the command cannot be started. `most_output` is in bytes.
pub fn supervise(
    mut command: Command,
    most_output: u64,
    allowance: Allowance,
    context: &Context,
) -> io::Result<Supervised> {
    let tree = Tree::start();
    command.stdin(Stdio::null());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    // A script's `kill 0` must not reach the worker.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);

    let started = Instant::now();
    let mut child = command.spawn()?;
    let output = child.stdout.take().expect("stdout is piped");
    let errors = child.stderr.take().expect("stderr is piped");
    let errors = in_background(move || read_tail(errors));
    let mut watch = Watch {
        output_reader: in_background(move || read_head(output, most_output)),
        exit: in_background(move || (child.wait(), started.elapsed())),
        output: None,
        sampled: Usage::default(),
        next_sample: started + WATCH_INTERVAL,
        most_output,
    };
    let exit = watch.until_exit(&tree, allowance, context);
    tree.end();
    Ok(Supervised {
        ending: exit.and_then(|(status, wall)| watch.conclude(status, wall, allowance)),
        errors: errors.recv_timeout(PIPE_PATIENCE).unwrap_or_default(),
    })
}

struct Watch {
    exit: Receiver<(io::Result<ExitStatus>, Duration)>,
    output_reader: Receiver<io::Result<Vec<u8>>>,
    /// Once it is read to its end, or to `most_output`.
    output: Option<Vec<u8>>,
    most_output: u64,
    /// The most that was seen.
    sampled: Usage,
    next_sample: Instant,
}

impl Watch {
    fn until_exit(
        &mut self,
        tree: &Tree,
        allowance: Allowance,
        context: &Context,
    ) -> Result<(ExitStatus, Duration), Outcome> {
        loop {
            if let Ok((status, wall)) = self.exit.recv_timeout(WATCH_INTERVAL) {
                return Ok((status.map_err(failed)?, wall));
            }
            context.check().map_err(failed)?;
            self.collect_output(Duration::ZERO)?;
            self.sample(tree);
            if let Some(outcome) = allowance.passed(|| self.sampled.bytes) {
                return Err(outcome);
            }
        }
    }

    fn sample(&mut self, tree: &Tree) {
        let now = Instant::now();
        if now >= self.next_sample {
            self.sampled = self.sampled.max(tree.usage());
            self.next_sample = now + SAMPLING_PARTS * now.elapsed();
        }
    }

    fn collect_output(&mut self, patience: Duration) -> Result<(), Outcome> {
        if let Ok(output) = self.output_reader.recv_timeout(patience) {
            let output = output.map_err(failed)?;
            if output.len() as u64 >= self.most_output {
                return Err(failed(format_args!(
                    "the command printed more than {}; print only the edges to standard output",
                    bytes(self.most_output)
                )));
            }
            self.output = Some(output);
        }
        Ok(())
    }

    fn conclude(
        mut self,
        status: ExitStatus,
        wall: Duration,
        allowance: Allowance,
    ) -> Result<(Vec<u8>, Timing), Outcome> {
        let usage = self.sampled.max(usage_of_ended());
        if let Some(outcome) = allowance.passed(|| usage.bytes) {
            return Err(outcome);
        }
        self.collect_output(PIPE_PATIENCE)?;
        if !status.success() {
            return Err(failed(format_args!("the command ended with {status}")));
        }
        let Some(output) = self.output else {
            return Err(failed(
                "the command left a process behind that holds its output open; wait for it",
            ));
        };
        let timing = Timing {
            wall_seconds: wall.as_secs_f64(),
            cpu_seconds: usage.cpu_seconds,
            peak_bytes: usage.bytes,
        };
        Ok((output, timing))
    }
}

fn failed(cause: impl ToString) -> Outcome {
    Outcome::Failed(cause.to_string())
}

fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Receiver<T> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let _ = sender.send(work());
    });
    receiver
}

fn read_head(pipe: impl Read, most: u64) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    pipe.take(most).read_to_end(&mut head)?;
    Ok(head)
}

fn read_tail(mut pipe: impl Read) -> Vec<u8> {
    let mut tail = Vec::new();
    let mut chunk = [0; KEPT_ERROR_BYTES];
    loop {
        match pipe.read(&mut chunk) {
            Ok(length) if length > 0 => tail.extend(&chunk[..length]),
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            _ => return tail,
        }
        tail.drain(..tail.len().saturating_sub(KEPT_ERROR_BYTES));
    }
}
