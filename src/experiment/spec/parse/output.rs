//! A `[[figure]]` or `[[table]]` table to an [`Output`].

use toml::Spanned;

use super::values::distinct;
use crate::dataset::document::Document;
use crate::experiment::job::Work;
use crate::experiment::spec::outputs::Kind;
use crate::experiment::spec::{Experiment, Output, Spec, raw};
use crate::support::error::{Result, refuse};
use crate::support::text::{same_name, unknown};

/// Every run writes files of these names.
const RESERVED: [&str; 6] = ["curves", "edges", "cells", "datasets", "claims", "findings"];

/// Unless it names its experiments, an output takes those from `first_own` on that can feed it.
pub fn read<K: Kind>(
    table: &Spanned<raw::Output<K>>,
    document: &Document,
    spec: &Spec,
    first_own: usize,
) -> Result<Output<K>> {
    let given = table.get_ref();
    let name = document.check(&given.name, |name| unused_name(name, spec))?;
    let kind = given.kind.unwrap_or_default();

    let mut experiments = Vec::new();
    for wanted in given.experiments.iter() {
        experiments.push(document.check(wanted, |name| named_experiment(name, kind, spec))?);
    }
    if experiments.is_empty() {
        let own = &spec.experiments[first_own..];
        experiments = document.check(table, |_| fitting_experiments(own, kind))?;
    }

    let mut strategies = Vec::new();
    for wanted in given.strategies.iter() {
        let work = document.check(wanted, |name| check_run(spec.strategy(name)?, &experiments))?;
        strategies.extend(work.strategy());
    }

    Ok(Output {
        title: given.title.clone().unwrap_or_else(|| name.clone()),
        name,
        kind,
        experiments: distinct(experiments.iter().map(|own| own.name.clone())),
        strategies: distinct(strategies),
        edges: given.edges.values(),
    })
}

/// Gives a figure and a table to a spec that asks for none, if it runs a strategy.
pub fn add_defaults(spec: &mut Spec) {
    let attacks = spec.experiments.iter().filter(|own| runs_a_strategy(own));
    let experiments: Vec<String> = attacks.map(|own| own.name.clone()).collect();
    if spec.figures.is_empty() && spec.tables.is_empty() && !experiments.is_empty() {
        spec.figures.push(default_output("delta", &experiments));
        spec.tables.push(default_output("summary", &experiments));
    }
}

fn default_output<K: Kind>(name: &str, experiments: &[String]) -> Output<K> {
    Output {
        name: name.to_owned(),
        title: "Increase of the forest index".to_owned(),
        experiments: experiments.to_vec(),
        ..Output::default()
    }
}

fn unused_name(name: &str, spec: &Spec) -> Result<String> {
    let figures = spec.figures.iter().map(|figure| figure.name.as_str());
    let tables = spec.tables.iter().map(|table| table.name.as_str());
    let mut taken = figures.chain(tables).chain(RESERVED);
    if taken.any(|other| same_name(other, name)) {
        refuse!("another output is already named `{name}`"; "choose another name");
    }
    Ok(name.to_owned())
}

fn named_experiment<'a>(name: &str, kind: impl Kind, spec: &'a Spec) -> Result<&'a Experiment> {
    let Some(experiment) = spec.experiment(name) else {
        let names = spec.experiments.iter().map(|own| own.name.as_str());
        refuse!("{}", unknown("experiment", name, names));
    };
    if !can_feed(experiment, kind) {
        refuse!(
            "this kind of output needs {}", needs_in_words(kind);
            format!("add what is missing to the experiment `{name}`")
        );
    }
    Ok(experiment)
}

fn fitting_experiments(experiments: &[Experiment], kind: impl Kind) -> Result<Vec<&Experiment>> {
    let fitting = Vec::from_iter(experiments.iter().filter(|own| can_feed(own, kind)));
    if fitting.is_empty() {
        refuse!("this kind of output needs an experiment with {}", needs_in_words(kind); "add one");
    }
    Ok(fitting)
}

fn check_run(attack: Work, experiments: &[&Experiment]) -> Result<Work> {
    if !experiments.iter().any(|own| own.work.contains(&attack)) {
        refuse!("none of this output's experiments runs {}", attack.name(); "add it to one");
    }
    Ok(attack)
}

fn runs_a_strategy(experiment: &Experiment) -> bool {
    experiment.work.iter().any(|work| work.strategy().is_some())
}

fn can_feed(experiment: &Experiment, kind: impl Kind) -> bool {
    match kind.needs() {
        [] => runs_a_strategy(experiment),
        needs => needs.iter().all(|work| experiment.work.contains(work)),
    }
}

fn needs_in_words(kind: impl Kind) -> String {
    match kind.needs() {
        [] => "a strategy".to_owned(),
        needs => Vec::from_iter(needs.iter().map(|work| work.name())).join(" and "),
    }
}
