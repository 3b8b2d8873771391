//! What a job array asks of the cluster.

use crate::experiment::plan::{Plan, Shard, Step};

/// Requests are this many times the estimate, which is itself generous: a node may be slow, and a
/// job that runs out is worse than one that waits.
const TIME_MARGIN: f64 = 2.0;
const MEMORY_MARGIN: f64 = 1.5;

/// Beyond the cells, a task loads the graphs and writes the report.
const EXTRA_MINUTES: u64 = 10;
const EXTRA_MEBIBYTES: u64 = 512;
const MEBIBYTES_PER_CPU: u64 = 32;

const USUAL_CPUS: u16 = 2;
const USUAL_SECONDS_PER_TASK: f64 = 600.0;
const MOST_USUAL_TASKS: usize = 64;

/// A number of tasks, and what each of them gets.
pub struct Request {
    pub tasks: usize,
    pub cpus: u16,
    pub mebibytes: u64,
    pub minutes: u64,
}

impl Request {
    /// `tasks` and `cpus` are the user's wishes, if any.
    pub fn new(plan: &Plan, tasks: Option<u16>, cpus: Option<u16>) -> Self {
        let cpus = cpus.unwrap_or(USUAL_CPUS);
        let tasks = tasks.map_or_else(|| usual_tasks(plan, cpus), usize::from);
        let tasks = tasks.min(plan.steps.len());
        Self {
            tasks,
            cpus,
            mebibytes: mebibytes(plan, cpus),
            minutes: minutes(plan, tasks, cpus),
        }
    }
}

fn wall_seconds(plan: &Plan, cpus: u16) -> f64 {
    plan.total().wall_seconds(cpus.into())
}

/// Every task asks for the time of the longest cell, so more tasks would only ask for more.
fn usual_tasks(plan: &Plan, cpus: u16) -> usize {
    let mut each = USUAL_SECONDS_PER_TASK;
    for step in &plan.steps {
        each = step.cost.wall_seconds(cpus.into()).max(each);
    }
    let tasks = (wall_seconds(plan, cpus) / each).ceil();
    (tasks as usize).clamp(1, MOST_USUAL_TASKS)
}

fn minutes(plan: &Plan, count: usize, cpus: u16) -> u64 {
    let mut longest = 0.0;
    for index in 1..=count {
        let share = plan.shard(Shard { index, count });
        longest = wall_seconds(&share, cpus).max(longest);
    }
    let minutes = (TIME_MARGIN * longest / 60.0).ceil() as u64;
    minutes.saturating_add(EXTRA_MINUTES)
}

fn mebibytes(plan: &Plan, cpus: u16) -> u64 {
    let bytes = |step: &Step| {
        let estimate = (MEMORY_MARGIN * step.cost.bytes as f64) as u64;
        match step.cell.limits.bytes {
            // The worker holds the graph beside the command.
            Some(_) if step.cell.job.method.work.runs_command() => step.cost.bytes,
            limit => limit.unwrap_or(estimate),
        }
    };
    let largest = plan.steps.iter().map(bytes).max().unwrap_or(0);
    (largest >> 20) + EXTRA_MEBIBYTES + MEBIBYTES_PER_CPU * u64::from(cpus)
}
