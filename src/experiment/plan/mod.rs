//! The cells that one run takes on, with what they may cost.

mod cell;
mod held;
mod shard;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::estimate::{Cost, Outline, cost, measure_cost};
use super::instance::Instance;
use super::keys;
use super::spec::Spec;
use crate::dataset::fetch::{Fetcher, Unavailable, Whereabouts};
use crate::dataset::{Dataset, Opened};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::message::message;
use crate::support::variant;
pub use cell::{Cell, cells};
use held::Held;
pub use shard::Shard;

#[derive(Clone, Default)]
pub struct Plan {
    /// Dataset by dataset.
    pub steps: Vec<Step>,
    /// Shared with the plan's shards.
    held: Rc<RefCell<Held>>,
}

#[derive(Clone)]
pub struct Step {
    pub cell: Cell,
    /// Estimated, over all repeats; nothing if the graph cannot be had.
    pub cost: Cost,
}

/// The steps that share a dataset.
pub struct Batch<'a> {
    pub dataset: &'a Dataset,
    pub steps: &'a [Step],
    held: &'a RefCell<Held>,
}

#[derive(Clone, Copy, PartialEq)]
enum Downloads {
    Allowed,
    Forbidden,
}

impl Plan {
    /// The cells of the datasets in `only`, or of all. Refuses any that the graph's size rules out.
    pub fn new(spec: &Spec, only: &[String], fetcher: &Fetcher, context: &Context) -> Result<Self> {
        Self::make(spec, only, fetcher, Downloads::Allowed, context)
    }

    /// As [`Self::new`], but a restriction on a network that is not here stays unread.
    pub fn without_downloads(
        spec: &Spec,
        only: &[String],
        fetcher: &Fetcher,
        context: &Context,
    ) -> Result<Self> {
        Self::make(spec, only, fetcher, Downloads::Forbidden, context)
    }

    fn make(
        spec: &Spec,
        only: &[String],
        fetcher: &Fetcher,
        downloads: Downloads,
        context: &Context,
    ) -> Result<Self> {
        let wanted = wanted_datasets(only, spec)?;
        let mut steps = Vec::new();
        let mut held = Held::default();
        for group in cells(spec).chunk_by(|a, b| a.dataset == b.dataset) {
            let dataset = &spec.datasets[group[0].dataset];
            if !wanted.contains(&group[0].dataset) {
                continue;
            }
            let mut outline = Outline::expected(dataset);
            let may_open = downloads == Downloads::Allowed || is_here(dataset, fetcher);
            if outline.is_none()
                && may_open
                && let Some(opened) = open_if_available(dataset, fetcher, context)?
            {
                let instance = Instance::new(dataset, opened, context)?;
                outline = Some(Outline::of(&instance));
                held.offer(group[0].dataset, instance.opened);
            }
            for cell in group {
                let cost = match outline {
                    Some(outline) => checked_cost(cell, outline, spec)?,
                    None => Cost::default(),
                };
                let cell = cell.clone();
                steps.push(Step { cell, cost });
            }
        }
        let held = Rc::new(RefCell::new(held));
        Ok(Self { steps, held })
    }

    pub fn shard(&self, shard: Shard) -> Self {
        let seconds: Vec<f64> = self.steps.iter().map(|step| step.cost.seconds).collect();
        let mut steps = Vec::new();
        for (step, is_ours) in self.steps.iter().zip(shard.owns(&seconds)) {
            if is_ours {
                steps.push(step.clone());
            }
        }
        let held = Rc::clone(&self.held);
        Self { steps, held }
    }

    /// `spec` is the one that the plan was made from.
    pub fn batches<'a>(&'a self, spec: &'a Spec) -> impl Iterator<Item = Batch<'a>> {
        let groups = self.steps.chunk_by(|a, b| a.cell.dataset == b.cell.dataset);
        groups.map(|steps| Batch {
            dataset: &spec.datasets[steps[0].cell.dataset],
            steps,
            held: &self.held,
        })
    }

    pub fn total(&self) -> Cost {
        total(&self.steps)
    }
}

impl Batch<'_> {
    /// On the graph that planning loaded, if that is still held; else it is loaded now.
    pub fn instance(&self, fetcher: &Fetcher, context: &Context) -> Result<Instance, Unavailable> {
        let held = self.held.borrow_mut().take(self.steps[0].cell.dataset);
        let opened = match held {
            Some(opened) => opened,
            None => self.dataset.open(fetcher, context)?,
        };
        Instance::new(self.dataset, opened, context).map_err(|error| Unavailable {
            reason: error.message(),
            error,
        })
    }

    pub fn total(&self) -> Cost {
        total(self.steps)
    }
}

fn total(steps: &[Step]) -> Cost {
    let costs = steps.iter().map(|step| step.cost);
    costs.fold(Cost::default(), Cost::then)
}

/// The numbers of the datasets that `only` names, or of all.
fn wanted_datasets(only: &[String], spec: &Spec) -> Result<BTreeSet<usize>> {
    let names = Vec::from_iter(spec.datasets.iter().map(|dataset| dataset.name.as_str()));
    variant::only(only, &names)
}

/// Whether it can be loaded without a download.
pub fn is_here(dataset: &Dataset, fetcher: &Fetcher) -> bool {
    let network = dataset.network();
    network.is_none_or(|network| fetcher.whereabouts(network) != Whereabouts::Remote)
}

/// `None`, with a notice, if the graph cannot be had.
fn open_if_available(
    dataset: &Dataset,
    fetcher: &Fetcher,
    context: &Context,
) -> Result<Option<Opened>> {
    match dataset.open(fetcher, context) {
        Ok(opened) => Ok(Some(opened)),
        Err(unavailable) => {
            context.check()?;
            let why = keys::about(dataset, unavailable.error.message());
            context.notice(message![
                format!("{} will be unavailable: ", dataset.name),
                why
            ]);
            Ok(None)
        }
    }
}

fn checked_cost(cell: &Cell, outline: Outline, spec: &Spec) -> Result<Cost> {
    if let Err(error) = cell.job.check(outline.size) {
        let place = &spec.experiments[cell.experiment].place;
        let name = &spec.datasets[cell.dataset].name;
        return Err(error.at(format_args!("{place}: on {name}")));
    }
    let mut cost = cost(&cell.job, outline);
    let mut runs = cell.repeats;
    let work = cell.job.method.work;
    if work.runs_command() {
        cost = cost.with_command(cell.limits);
        // One more puts `nested` to the test.
        runs += usize::from(work.is_nested());
    } else {
        cost = cost.within(cell.limits);
    }
    cost = cost.times(runs);
    if work.strategy().is_some() {
        for &measure in &cell.measures {
            cost = cost.then(measure_cost(measure, &cell.ks, outline));
        }
    }
    Ok(cost)
}
