//! Where the work leaves its notices and its progress, for the calling thread to collect. The
//! work's threads never call Python, so they may outlive the call and even the interpreter.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use forestcut::{Message, Meter, Observer};

#[derive(Default)]
pub struct Mailbox {
    notices: Mutex<Vec<Message>>,
    /// In the order they began. A task has ended once its meter is gone.
    tasks: Mutex<Vec<Weak<Task>>>,
}

struct Task {
    label: String,
    done: AtomicUsize,
    total: usize,
}

struct TaskMeter(Arc<Task>);

impl Mailbox {
    pub fn take_notices(&self) -> Vec<Message> {
        std::mem::take(&mut lock(&self.notices))
    }

    /// (label, steps done, all steps) for each task under way, the outermost first.
    pub fn tasks(&self) -> Vec<(String, usize, usize)> {
        let state = |task: Arc<Task>| (task.label.clone(), task.done.load(Relaxed), task.total);
        let tasks = lock(&self.tasks);
        tasks.iter().filter_map(Weak::upgrade).map(state).collect()
    }
}

impl Observer for Mailbox {
    fn notice(&self, message: &Message) {
        lock(&self.notices).push(message.clone());
    }

    fn begin(&self, label: &str, total: usize) -> Option<Box<dyn Meter>> {
        let task = Arc::new(Task {
            label: label.to_owned(),
            done: AtomicUsize::new(0),
            total,
        });
        let mut tasks = lock(&self.tasks);
        tasks.retain(|task| task.strong_count() > 0);
        tasks.push(Arc::downgrade(&task));
        Some(Box::new(TaskMeter(task)))
    }
}

impl Meter for TaskMeter {
    fn advance(&self, steps: usize) {
        self.0.done.fetch_add(steps, Relaxed);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
