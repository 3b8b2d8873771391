//! Runs the library on threads of its own, while the calling thread listens for Ctrl-C.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use forestcut::{Context, Error, Setting};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadBuilder, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::progress::Mailbox;

const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// Optimum recurses once for each edge of a set.
const STACK_BYTES: usize = 16 << 20;

/// The `Caller` of `_caller.py`, which spells settings and is told of progress.
#[derive(FromPyObject)]
pub struct Caller<'py>(Bound<'py, PyAny>);

impl Caller<'_> {
    /// Does `work` without the GIL. When a signal handler raises, this cancels the work and returns
    /// at once: a step that cannot be interrupted runs to its end in the background.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Context) -> forestcut::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let threads: usize = self.0.getattr("threads")?.extract()?;
        let mailbox = Arc::new(Mailbox::default());
        let context = Context::default().with_observer(mailbox.clone());

        let (alive, ended) = mpsc::channel();
        let lent = context.clone();
        let worker = thread::Builder::new().spawn(move || {
            let _alive = alive;
            in_own_pool(threads, move || work(&lent))
        });
        let worker = worker.map_err(no_threads)?;
        self.wait(ended, &mailbox)
            .inspect_err(|_| context.cancel())?;

        let outcome = worker.join().unwrap_or_else(|panic| resume_unwind(panic));
        let result = outcome.map_err(no_threads)?;
        result.map_err(|error| self.exception(error))
    }

    /// Passes on what the work says until the channel's other end is dropped.
    fn wait(&self, mut ended: Receiver<()>, mailbox: &Mailbox) -> PyResult<()> {
        let py = self.0.py();
        loop {
            // Only a unique reference to a receiver is `Send`.
            let receiver = &mut ended;
            let waited = py.detach(move || receiver.recv_timeout(POLL_INTERVAL));
            py.check_signals()?;
            for notice in mailbox.take_notices() {
                let text = notice.worded(|setting| self.spell(setting)).to_string();
                self.0.call_method1("notice", (text,))?;
            }
            if waited == Err(RecvTimeoutError::Disconnected) {
                return Ok(());
            }
            self.0.call_method1("advance", (mailbox.tasks(),))?;
        }
    }

    pub fn exception(&self, error: Error) -> PyErr {
        let error = error.worded(|setting| self.spell(setting));
        if error.is_out_of_memory() {
            PyMemoryError::new_err(error.to_string())
        } else if error.is_input() {
            PyValueError::new_err(error.to_string())
        } else {
            PyRuntimeError::new_err(error.to_string())
        }
    }

    fn spell(&self, setting: &Setting) -> Option<String> {
        let arguments = (setting.name(), setting.value());
        let spelt = self.0.call_method1("spell", arguments);
        spelt.and_then(|text| text.extract()).ok()
    }
}

/// The pool's threads end with the work. Rayon's global pool is never started: after a `fork` the
/// child would wait for ever on threads that it does not have. 0 threads means rayon's choice.
fn in_own_pool<T: Send>(
    threads: usize,
    work: impl FnOnce() -> T + Send,
) -> Result<T, ThreadPoolBuildError> {
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        .build_scoped(ThreadBuilder::run, |pool| pool.install(work))
}

fn no_threads(cause: impl std::error::Error) -> PyErr {
    PyRuntimeError::new_err(format!("cannot start the threads: {cause}; lower threads="))
}
