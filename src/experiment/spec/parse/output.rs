//! A `[[figure]]` or `[[table]]` table to an [`Output`].

use toml::Spanned;

use super::values::distinct;
use crate::experiment::job::Work;
use crate::experiment::spec::outputs::Kind;
use crate::experiment::spec::{Experiment, Output, Spec, TableKind, raw};
use crate::measure::Measure;
use crate::support::error::{Result, refuse};
use crate::support::text::{same_name, unknown};
use crate::toml_file::Document;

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
    let measure = document.check_optional(&given.measure, |name| one_measure(name, kind))?;
    let needs = Needs::of(kind, measure);

    let mut experiments = Vec::new();
    for wanted in given.experiments.iter() {
        experiments.push(document.check(wanted, |name| named_experiment(name, needs, spec))?);
    }
    if experiments.is_empty() {
        let own = &spec.experiments[first_own..];
        experiments = document.check(table, |_| fitting_experiments(own, needs))?;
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
        measure,
    })
}

/// Gives a figure and tables to a spec that asks for none, as far as it can feed them.
pub fn add_defaults(spec: &mut Spec) {
    let attacks = spec.experiments.iter().filter(|own| runs_a_strategy(own));
    let experiments: Vec<String> = attacks.map(|own| own.name.clone()).collect();
    if !spec.figures.is_empty() || !spec.tables.is_empty() {
        return;
    }
    if !experiments.is_empty() {
        spec.figures.push(default_output("delta", &experiments));
        spec.tables.push(default_output("summary", &experiments));
    }
    add_default(spec, "measures", "Other measures", TableKind::Measures);
    add_default(spec, "bracket", "How near the optimum", TableKind::Bracket);
}

/// Adds a table if some experiment can feed it.
fn add_default(spec: &mut Spec, name: &str, title: &str, kind: TableKind) {
    let needs = Needs::of(kind, None);
    let feeding = spec.experiments.iter().filter(|own| needs.are_met_by(own));
    let experiments = Vec::from_iter(feeding.map(|own| own.name.clone()));
    if !experiments.is_empty() {
        spec.tables.push(Output {
            title: title.to_owned(),
            kind,
            ..default_output(name, &experiments)
        });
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

fn named_experiment<'a>(name: &str, needs: Needs, spec: &'a Spec) -> Result<&'a Experiment> {
    let Some(experiment) = spec.experiment(name) else {
        let names = spec.experiments.iter().map(|own| own.name.as_str());
        refuse!("{}", unknown("experiment", name, names));
    };
    if !needs.are_met_by(experiment) {
        refuse!(
            "this kind of output needs {}", needs.in_words();
            format!("add what is missing to the experiment `{name}`")
        );
    }
    Ok(experiment)
}

fn fitting_experiments(experiments: &[Experiment], needs: Needs) -> Result<Vec<&Experiment>> {
    let fitting = Vec::from_iter(experiments.iter().filter(|own| needs.are_met_by(own)));
    if fitting.is_empty() {
        refuse!("this kind of output needs an experiment with {}", needs.in_words(); "add one");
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

fn one_measure(name: &str, kind: impl Kind) -> Result<Measure> {
    if !kind.takes_a_measure() {
        refuse!("only a figure of the kind `curves` shows one measure"; "remove `measure`");
    }
    Measure::spelt(name)
}

/// What an experiment must do to feed an output.
#[derive(Clone, Copy)]
struct Needs {
    /// If none is named, any strategy will do.
    work: &'static [Work],
    measure: Option<Measure>,
    any_measure: bool,
}

impl Needs {
    fn of(kind: impl Kind, measure: Option<Measure>) -> Self {
        Self {
            work: kind.needs(),
            measure,
            any_measure: kind.needs_measures(),
        }
    }

    fn are_met_by(self, experiment: &Experiment) -> bool {
        let has_work = match self.work {
            [] => runs_a_strategy(experiment),
            work => work.iter().all(|own| experiment.work.contains(own)),
        };
        let measures = &experiment.measures;
        let has_measure = self.measure.is_none_or(|own| measures.contains(&own));
        has_work && has_measure && !(self.any_measure && measures.is_empty())
    }

    fn in_words(self) -> String {
        match (self.measure, self.work) {
            (Some(measure), _) => format!("`{measure}` among its `measures`"),
            _ if self.any_measure => "a strategy and `measures`".to_owned(),
            (_, []) => "a strategy".to_owned(),
            (_, work) => Vec::from_iter(work.iter().map(|own| own.name())).join(" and "),
        }
    }
}
