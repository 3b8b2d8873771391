//! The limits on how far a spec's lists may multiply.

use super::values::product_in_words;
use crate::experiment::job::Method;
use crate::experiment::spec::Experiment;
use crate::support::error::{Result, refuse};
use crate::support::text::grouped;

/// A cell is one computation, and has a record of its own.
const MAX_CELLS: usize = 1_000_000;

/// A result is one Δρ, and so a row of `curves.csv`.
const MAX_RESULTS: usize = 10_000_000;

/// Refuses the `last` experiment if it takes the spec past a limit.
pub fn check(last: &Experiment, earlier: &[Experiment]) -> Result<()> {
    let by_results = |_: &Method| true;
    let by_cells = |method: &Method| !method.work.is_nested();
    check_count(last, earlier, by_results, MAX_RESULTS, "results")?;
    check_count(last, earlier, by_cells, MAX_CELLS, "cells")
}

/// `counts_each_k` says whether a method adds one to the count for each k, or one for all.
fn check_count(
    last: &Experiment,
    earlier: &[Experiment],
    counts_each_k: fn(&Method) -> bool,
    limit: usize,
    what: &str,
) -> Result<()> {
    let count = |experiment| {
        let terms = terms(experiment, counts_each_k);
        terms.iter().map(Term::count).fold(0, usize::saturating_add)
    };
    let total = earlier
        .iter()
        .chain([last])
        .map(count)
        .fold(0, usize::saturating_add);
    if total <= limit {
        return Ok(());
    }
    let largest = terms(last, counts_each_k)
        .into_iter()
        .max_by_key(Term::count);
    let largest = largest.expect("an experiment has a method");
    let mut cause = format!("this experiment asks for {} {what}", largest.in_words());
    if total > largest.count() {
        cause += &format!(", the whole spec for {}", grouped(total));
    }
    refuse!(
        "{cause}, and the limit is {}", grouped(limit);
        "shorten a list or a range, or split the spec"
    )
}

/// The methods of an experiment that multiply alike.
struct Term {
    graphs: usize,
    methods: usize,
    seeds: usize,
    ks: usize,
}

impl Term {
    fn factors(&self) -> [(usize, &'static str); 4] {
        [
            (self.graphs, "graphs"),
            (self.methods, "strategies"),
            (self.seeds, "seeds"),
            (self.ks, "values of k"),
        ]
    }

    fn count(&self) -> usize {
        let factors = self.factors().map(|(count, _)| count);
        factors.into_iter().fold(1, usize::saturating_mul)
    }

    fn in_words(&self) -> String {
        product_in_words(self.factors())
    }
}

fn terms(experiment: &Experiment, counts_each_k: fn(&Method) -> bool) -> Vec<Term> {
    let mut terms: Vec<Term> = Vec::new();
    for method in experiment.methods() {
        let is_seeded = method.work.is_seeded();
        let seeds = if is_seeded { experiment.seeds.len() } else { 1 };
        let has_ks = method.work.has_k() && counts_each_k(&method);
        let ks = if has_ks { experiment.ks.len() } else { 1 };
        match terms
            .iter_mut()
            .find(|term| (term.seeds, term.ks) == (seeds, ks))
        {
            Some(term) => term.methods += 1,
            None => terms.push(Term {
                graphs: experiment.datasets.len(),
                methods: 1,
                seeds,
                ks,
            }),
        }
    }
    terms
}
