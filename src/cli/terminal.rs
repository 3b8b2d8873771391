//! Notices and progress on standard error: a bar on a terminal, plain lines in a log.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

use crate::experiment::runner::CellBar;
use crate::support::context::{Meter, Observer};
use crate::support::message::{Message, Setting};
use crate::support::text::{duration, printable};

const BAR_DELAY: Duration = Duration::from_millis(700);
const LOG_INTERVAL: Duration = Duration::from_secs(20);

/// How the settings in a notice are worded.
pub type Spelling = fn(&Setting) -> Option<String>;

#[derive(Clone)]
pub struct Terminal {
    bars: MultiProgress,
    spelling: Spelling,
}

impl Terminal {
    pub fn new(spelling: Spelling) -> Self {
        Self {
            bars: MultiProgress::new(),
            spelling,
        }
    }

    /// `None` if standard error is a log, which gets a line for each cell.
    pub fn cell_bar(&self) -> Option<Box<dyn CellBar>> {
        if self.bars.is_hidden() {
            return None;
        }
        let template = "{bar:20} {pos}/{len} cells, {elapsed}: {wide_msg}";
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::hidden()
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        let bar = self.bars.add(bar);
        bar.enable_steady_tick(BAR_DELAY);
        Some(Box::new(bar))
    }

    fn write(&self, text: &str) {
        let lines: String = text.lines().map(|line| printable(line) + "\n").collect();
        let write = || std::io::stderr().write_all(lines.as_bytes());
        // A closed standard error must not stop the work.
        let _ = self.bars.suspend(write);
    }
}

impl Observer for Terminal {
    fn notice(&self, message: &Message) {
        self.write(&message.clone().worded(self.spelling).to_string());
    }

    fn begin(&self, label: &str, total: usize) -> Option<Box<dyn Meter>> {
        let started = Instant::now();
        let progress = Progress {
            terminal: self.clone(),
            label: printable(label),
            total,
            done: 0,
            started,
            last_line: started,
            bar: None,
        };
        Some(Box::new(SharedProgress(Mutex::new(progress))))
    }
}

impl CellBar for ProgressBar {
    fn show(&self, done: usize, total: usize, current: &str) {
        self.set_length(total as u64);
        self.set_position(done as u64);
        self.set_message(printable(current));
    }
}

struct SharedProgress(Mutex<Progress>);

impl Meter for SharedProgress {
    fn advance(&self, steps: usize) {
        let mut progress = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        progress.advance(steps);
    }
}

/// It shows itself only once the work has proved slow.
struct Progress {
    terminal: Terminal,
    label: String,
    total: usize,
    done: usize,
    started: Instant,
    last_line: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    fn advance(&mut self, steps: usize) {
        self.done += steps;
        let elapsed = self.started.elapsed();
        if elapsed < BAR_DELAY || self.done == 0 || self.done >= self.total {
            return;
        }
        let seconds_per_step = elapsed.as_secs_f64() / self.done as f64;
        let left = duration(seconds_per_step * (self.total - self.done) as f64);
        if std::io::stderr().is_terminal() {
            let bar = self.bar.take().unwrap_or_else(|| self.new_bar());
            bar.set_position(self.done as u64);
            bar.set_message(left);
            self.bar = Some(bar);
        } else if self.last_line.elapsed() >= LOG_INTERVAL {
            self.last_line = Instant::now();
            let share = format!("{} of {}", self.done, self.total);
            let line = format!("  {}: {share}, about {left} left", self.label);
            self.terminal.write(&line);
        }
    }

    fn new_bar(&self) -> ProgressBar {
        let template = "  {prefix} {wide_bar} {pos}/{len}, about {msg} left";
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::hidden()
            .with_style(style)
            .with_prefix(self.label.clone());
        bar.set_length(self.total as u64);
        self.terminal.bars.add(bar)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
            self.terminal.bars.remove(bar);
        }
    }
}
