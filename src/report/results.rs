//! A spec's stored records, and the questions that tables, figures and claims ask of them.

use super::statistics::Spread;
use crate::dataset::Dataset;
use crate::dataset::registry::Published;
use crate::experiment::checks::{SketchError, Subsets};
use crate::experiment::job::Method;
use crate::experiment::plan::{Cell, cells};
use crate::experiment::record::{CellRecord, Deletions, GraphFacts, GraphRecord, Outcome, Timing};
use crate::experiment::spec::{Experiment, Spec};
use crate::experiment::store::Store;
use crate::strategy::Strategy;
use crate::support::error::Result;

pub struct Results<'a> {
    pub spec: &'a Spec,
    /// One for each of the spec's datasets.
    pub graphs: Vec<Option<GraphRecord>>,
    pub cells: Vec<(Cell, Option<CellRecord>)>,
}

/// Why there is no value.
#[derive(Debug, Clone, PartialEq)]
pub struct Absence {
    /// As in `cells.csv`.
    pub status: &'static str,
    pub cause: String,
}

impl Absence {
    pub fn not_run() -> Self {
        Self {
            status: "not-run",
            cause: String::new(),
        }
    }

    pub fn word(&self) -> String {
        self.status.replace('-', " ")
    }

    pub fn describe(&self) -> String {
        if self.cause.is_empty() {
            self.word()
        } else {
            format!("{}: {}", self.word(), self.cause)
        }
    }
}

pub type Found<T> = Result<T, Absence>;

impl<'a> Results<'a> {
    pub fn read(spec: &'a Spec, store: &Store) -> Result<Self> {
        let graphs = spec
            .datasets
            .iter()
            .map(|dataset| store.graph(dataset))
            .collect::<Result<_>>()?;
        let mut results = Self {
            spec,
            graphs,
            cells: Vec::new(),
        };
        for cell in cells(spec) {
            let record = results
                .facts(cell.dataset)
                .ok()
                .map(|facts| store.cell(&facts.hash, &cell.job))
                .transpose()?
                .flatten();
            results.cells.push((cell, record));
        }
        Ok(results)
    }

    pub fn facts(&self, dataset: usize) -> Found<&GraphFacts> {
        match &self.graphs[dataset] {
            Some(GraphRecord::Loaded(facts)) => Ok(facts),
            Some(GraphRecord::Unavailable(reason)) => Err(Absence {
                status: "unavailable",
                cause: reason.clone(),
            }),
            None => Err(Absence::not_run()),
        }
    }

    /// A cell's record, if it is done.
    pub fn done<'r>(
        &self,
        (cell, record): &'r (Cell, Option<CellRecord>),
    ) -> Found<&'r CellRecord> {
        self.facts(cell.dataset)?;
        let record = record.as_ref().ok_or_else(Absence::not_run)?;
        record
            .outcome
            .setback()
            .map_or(Ok(record), |(status, cause)| {
                Err(Absence {
                    status: status.into(),
                    cause: cause.into(),
                })
            })
    }

    /// Each dataset of each of the named experiments that the spec has.
    pub fn subjects(&self, experiments: &[String]) -> Vec<Subject<'_>> {
        let experiments = experiments
            .iter()
            .filter_map(|name| self.spec.experiment(name));
        experiments
            .flat_map(|experiment| {
                experiment.datasets.iter().map(move |&index| Subject {
                    results: self,
                    experiment,
                    index,
                })
            })
            .collect()
    }
}

/// One dataset in one experiment: a row of a table, a panel of a figure, a case of a claim.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    results: &'a Results<'a>,
    pub experiment: &'a Experiment,
    index: usize,
}

impl<'a> Subject<'a> {
    pub fn dataset(&self) -> &'a Dataset {
        &self.results.spec.datasets[self.index]
    }

    pub fn facts(&self) -> Found<&'a GraphFacts> {
        self.results.facts(self.index)
    }

    /// The paper's row of Table II for this network, if it is for the same k.
    pub fn published_row(&self) -> Option<&'a Published> {
        self.dataset()
            .published()
            .filter(|published| published.k == Some(self.experiment.largest_k()))
    }

    pub fn methods_of(&self, strategy: Strategy) -> Vec<Method> {
        self.experiment
            .methods()
            .into_iter()
            .filter(|method| method.is(strategy))
            .collect()
    }

    /// The cells that give `k`, one for each of the experiment's seeds. All must be done: a mean over
    /// the seeds that happened to finish would be biased.
    pub fn records(&self, method: &Method, k: usize) -> Found<Vec<&'a CellRecord>> {
        self.facts()?;
        let (cells, seeds) = (&self.results.cells, self.experiment.seeds_of(method));
        let own = cells[cells.partition_point(|(cell, _)| cell.dataset < self.index)..]
            .iter()
            .take_while(|(cell, _)| cell.dataset == self.index);
        let gives_k = |cell: &Cell| cell.job.k == k || (cell.job.k > k && method.work.is_nested());
        let fitting = own.filter(|(cell, _)| {
            cell.job.method == *method
                && gives_k(cell)
                && seeds.binary_search(&cell.job.seed).is_ok()
        });
        let records: Vec<_> = fitting
            .map(|cell| self.results.done(cell))
            .collect::<Found<_>>()?;
        if records.is_empty() {
            Err(Absence::not_run())
        } else {
            Ok(records)
        }
    }

    /// A quantity over the seeds.
    pub fn spread(
        &self,
        method: &Method,
        k: usize,
        value: impl Fn(&CellRecord) -> Option<f64>,
    ) -> Found<Spread> {
        Spread::of(self.records(method, k)?.into_iter().filter_map(value))
            .ok_or_else(Absence::not_run)
    }

    pub fn delta(&self, method: &Method, k: usize) -> Found<Spread> {
        self.spread(method, k, |record| {
            deletions(record)?.deltas().nth(k.checked_sub(1)?)
        })
    }

    /// Δρ of a strategy, from the first of its methods that has one.
    pub fn delta_of(&self, strategy: Strategy, k: usize) -> Found<Spread> {
        let found = self
            .methods_of(strategy)
            .into_iter()
            .map(|method| self.delta(&method, k));
        found
            .reduce(|first, next| first.or_else(|absence| next.map_err(|_| absence)))
            .unwrap_or_else(|| Err(Absence::not_run()))
    }

    /// Greedy's Δρ. If it is missing, that must not read as the other strategy's failure.
    fn yardstick(&self, k: usize) -> Found<f64> {
        let blame = |absence: Absence| Absence {
            status: "no-Greedy",
            cause: absence.describe(),
        };
        Ok(self.delta_of(Strategy::Greedy, k).map_err(blame)?.mean)
    }

    /// In percent of Greedy's Δρ.
    pub fn share(&self, method: &Method, k: usize) -> Found<Spread> {
        Ok(self.delta(method, k)?.times(100.0 / self.yardstick(k)?))
    }

    /// θ = |β̃ − β|/β of Section VIII-C at the largest k, in percent.
    pub fn error(&self, method: &Method) -> Found<Spread> {
        let k = self.experiment.largest_k();
        self.records(method, k)?;
        let exact = self.yardstick(k)?;
        self.spread(method, k, |record| {
            Some(100.0 * (deletions(record)?.deltas().nth(k - 1)? - exact).abs() / exact)
        })
    }

    /// Seconds to the largest k. A cell that ran on for another experiment counts up to that pick.
    pub fn seconds(&self, method: &Method, which: fn(Timing) -> f64) -> Found<Spread> {
        let k = self.experiment.largest_k();
        self.spread(method, k, |record| {
            let picks = &deletions(record)?.seconds;
            Some(
                which(record.timing()?)
                    * if record.job.k > k {
                        picks.get(k - 1)? / picks.last()?
                    } else {
                        1.0
                    },
            )
        })
    }

    pub fn subsets(&self) -> Found<&'a Subsets> {
        let records = self
            .experiment
            .methods()
            .into_iter()
            .filter(|method| method.work.strategy().is_none())
            .map(|method| self.records(&method, 0));
        let subsets = |record: &'a CellRecord| {
            if let Outcome::Subsets(subsets) = &record.outcome {
                Some(subsets)
            } else {
                None
            }
        };
        records
            .collect::<Found<Vec<_>>>()?
            .concat()
            .into_iter()
            .find_map(subsets)
            .ok_or_else(Absence::not_run)
    }

    /// The sketch checks of this experiment, one for each ε and projection.
    pub fn sketch_checks(&self) -> Vec<Method> {
        self.experiment
            .methods()
            .into_iter()
            .filter(|method| method.work.strategy().is_none() && method.work.sketches())
            .collect()
    }

    pub fn sketch_error(&self, method: &Method, value: fn(&SketchError) -> f64) -> Found<Spread> {
        self.spread(method, 0, |record| {
            if let Outcome::SketchError(error) = &record.outcome {
                Some(value(error))
            } else {
                None
            }
        })
    }
}

pub fn deletions(record: &CellRecord) -> Option<&Deletions> {
    if let Outcome::Deletions(deletions) = &record.outcome {
        Some(deletions)
    } else {
        None
    }
}

/// The distinct methods of some subjects, in order of appearance.
pub fn methods_among(subjects: &[Subject], keep: impl Fn(&Method) -> bool) -> Vec<Method> {
    let mut methods = Vec::new();
    for method in subjects
        .iter()
        .flat_map(|subject| subject.experiment.methods())
        .filter(keep)
    {
        if !methods.contains(&method) {
            methods.push(method);
        }
    }
    methods
}

/// A method's name, with whatever tells it from the `others` of its strategy.
pub fn method_title(method: &Method, others: &[Method]) -> String {
    let name = method
        .work
        .strategy()
        .map_or_else(|| method.work.name(), Strategy::title);
    let eps_varies = others
        .iter()
        .any(|other| other.work == method.work && other.eps() != method.eps());
    let eps = method
        .eps()
        .filter(|_| eps_varies)
        .map(|eps| format!("ε = {eps}"));
    let details: Vec<String> = eps.into_iter().chain(method.variants()).collect();
    if details.is_empty() {
        name
    } else {
        format!("{name} ({})", details.join(", "))
    }
}
