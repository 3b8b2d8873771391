//! Notices and progress on standard error: a bar on a terminal, plain lines in a log.
//! The library stays silent until the command line calls [`enable`].

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

use super::text::{duration, printable};

static BARS: OnceLock<MultiProgress> = OnceLock::new();

const BAR_DELAY: Duration = Duration::from_millis(700);
const LOG_INTERVAL: Duration = Duration::from_secs(20);

/// Turns notices and progress on for this process.
pub fn enable() {
    BARS.get_or_init(MultiProgress::new);
}

/// Tells the user something, on a line of its own.
pub fn notice(message: impl Display) {
    if let Some(bars) = BARS.get() {
        let lines: String = message
            .to_string()
            .lines()
            .map(|line| printable(line) + "\n")
            .collect();
        // A closed standard error must not stop the work.
        let _ = bars.suspend(|| std::io::stderr().write_all(lines.as_bytes()));
    }
}

/// Work of a known size. It shows itself only once it has proved slow.
pub struct Task {
    label: String,
    total: usize,
    started: Instant,
    state: Mutex<State>,
}

struct State {
    done: usize,
    last_line: Instant,
    bar: Option<ProgressBar>,
}

impl Task {
    pub fn new(label: impl Display, total: usize) -> Self {
        let started = Instant::now();
        let state = Mutex::new(State {
            done: 0,
            last_line: started,
            bar: None,
        });
        Self {
            label: printable(&label.to_string()),
            total,
            started,
            state,
        }
    }

    pub fn advance(&self, steps: usize) {
        let Some(bars) = BARS.get() else { return };
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.done += steps;
        let (done, elapsed) = (state.done, self.started.elapsed());
        if elapsed < BAR_DELAY || done == 0 || done >= self.total {
            return;
        }
        let left = duration(elapsed.as_secs_f64() * (self.total - done) as f64 / done as f64);
        if std::io::stderr().is_terminal() {
            let bar = state.bar.get_or_insert_with(|| bars.add(self.new_bar()));
            bar.set_position(done as u64);
            bar.set_message(left);
        } else if state.last_line.elapsed() >= LOG_INTERVAL {
            state.last_line = Instant::now();
            notice(format_args!(
                "  {}: {done} of {}, about {left} left",
                self.label, self.total
            ));
        }
    }

    fn new_bar(&self) -> ProgressBar {
        let style =
            ProgressStyle::with_template("  {prefix} {wide_bar} {pos}/{len}, about {msg} left");
        let bar = ProgressBar::hidden().with_style(style.expect("the template is valid"));
        bar.set_length(self.total as u64);
        bar.with_prefix(self.label.clone())
    }
}

impl Drop for State {
    fn drop(&mut self) {
        if let (Some(bar), Some(bars)) = (&self.bar, BARS.get()) {
            bar.finish_and_clear();
            bars.remove(bar);
        }
    }
}
