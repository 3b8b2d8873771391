//! TOML to a validated [`Spec`].

use std::path::Path;

use super::location::{Location, beside};
use super::values::{self, distinct, grid};
use super::{Experiment, Output, Spec};
use crate::dataset::registry::Registry;
use crate::dataset::toml_fields::{Document, Fields, Value};
use crate::dataset::{Dataset, Origin};
use crate::experiment::job::{Limits, Work};
use crate::forest::projection::check_eps;
use crate::formats::archive::base_name;
use crate::formats::options::ReadKey;
use crate::graph::components::Component;
use crate::graph::generators::Generator;
use crate::strategy::Options;
use crate::support::error::{Error, Result};
use crate::support::text::{same_name, unknown};

const MAX_CELLS: usize = 1_000_000;

/// Settings that a file passes on to its experiments and to the files it includes.
#[derive(Clone, Copy)]
struct Inherited {
    component: Option<Component>,
    limits: Limits,
    repeats: usize,
}

impl Inherited {
    const KEYS: [&str; 4] = ["component", "time_limit", "memory_limit", "repeats"];

    fn within(self, fields: &Fields) -> Result<Self> {
        let repeats = fields.parse("repeats")?.unwrap_or(self.repeats);
        if !(1..=1000).contains(&repeats) {
            return Err(fields
                .require("repeats")?
                .error("`repeats` counts the timings of each cell: give 1 to 1000"));
        }
        let limits = Limits {
            seconds: fields
                .get("time_limit")
                .map(values::seconds)
                .transpose()?
                .or(self.limits.seconds),
            bytes: fields
                .get("memory_limit")
                .map(values::bytes)
                .transpose()?
                .or(self.limits.bytes),
        };
        Ok(Self {
            component: fields.choice("component")?.or(self.component),
            limits,
            repeats,
        })
    }
}

struct Parser<'a> {
    spec: Spec,
    registry: &'a Registry,
    /// `--component`, which overrides the spec.
    forced: Option<Component>,
    /// The `[[graph]]` tables so far.
    defined: Vec<Dataset>,
    visited: Vec<Location>,
}

impl Spec {
    pub fn load(
        location: &Location,
        registry: &Registry,
        component: Option<Component>,
    ) -> Result<Self> {
        Self::parse(&location.document()?, location, registry, component)
    }

    pub fn parse(
        document: &Document,
        location: &Location,
        registry: &Registry,
        forced: Option<Component>,
    ) -> Result<Self> {
        let spec = Spec {
            name: location.stem(),
            ..Spec::default()
        };
        let mut parser = Parser {
            spec,
            registry,
            forced,
            defined: Vec::new(),
            visited: vec![location.canonical()],
        };
        parser.file(
            document,
            location,
            Inherited {
                component: None,
                limits: Limits::default(),
                repeats: 1,
            },
        )?;
        let mut spec = parser.spec;
        if spec.experiments.is_empty() {
            return Err(document.root()?.error(
                "the spec has no experiment; add [[experiment]] with datasets, strategies and k",
            ));
        }
        let attacks = spec
            .experiments
            .iter()
            .filter(|experiment| experiment.work.iter().any(|work| work.strategy().is_some()));
        let experiments: Vec<String> = attacks.map(|experiment| experiment.name.clone()).collect();
        if spec.figures.is_empty() && spec.tables.is_empty() && !experiments.is_empty() {
            let title = "Increase of the forest index".to_owned();
            spec.figures.push(Output {
                name: "delta".into(),
                title: title.clone(),
                experiments: experiments.clone(),
                ..Output::default()
            });
            spec.tables.push(Output {
                name: "summary".into(),
                title,
                experiments,
                ..Output::default()
            });
        }
        Ok(spec)
    }
}

impl Parser<'_> {
    fn file(
        &mut self,
        document: &Document,
        location: &Location,
        inherited: Inherited,
    ) -> Result<()> {
        let keys = [
            "title",
            "include",
            "claims",
            "graph",
            "experiment",
            "figure",
            "table",
        ];
        let fields = document
            .root()?
            .fields(&[keys.as_slice(), &Inherited::KEYS].concat())?;
        let (inherited, first_own) = (inherited.within(&fields)?, self.spec.experiments.len());
        let find =
            |item: &Value| item.check(Location::find(&item.parse::<String>()?, location.folder()));
        for included in fields.each("include", find)? {
            if !self.visited.contains(&included.canonical()) {
                self.visited.push(included.canonical());
                self.file(&included.document()?, &included, inherited)?;
            }
        }
        fields.each("graph", |value| self.graph(value, location))?;
        fields.each("experiment", |value| {
            self.experiment(value, inherited, location)
        })?;
        let spec = &mut self.spec;
        fields.each("figure", |value| {
            Output::read(value, spec, first_own).map(|figure| spec.figures.push(figure))
        })?;
        fields.each("table", |value| {
            Output::read(value, spec, first_own).map(|table| spec.tables.push(table))
        })?;
        spec.claims = fields
            .get("claims")
            .map(find)
            .transpose()?
            .or(spec.claims.take());
        spec.title = fields.parse("title")?.unwrap_or_else(|| spec.name.clone());
        Ok(())
    }

    fn graph(&mut self, value: &Value, location: &Location) -> Result<()> {
        let fields = value.fields(
            &[
                ["name", "file", "from", "generator", "component"].as_slice(),
                &Vec::from_iter(ReadKey::names()),
            ]
            .concat(),
        )?;
        let name: String = fields.require("name")?.parse()?;
        if self
            .defined
            .iter()
            .any(|other| same_name(&other.name, &name))
        {
            return Err(value.error(format_args!(
                "another graph is already named `{name}`; choose another name"
            )));
        }
        let origin =
            match [
                fields.get("file"),
                fields.get("from"),
                fields.get("generator"),
            ] {
                [Some(file), None, None] => file_origin(&file.parse::<String>()?, location),
                [None, Some(from), None] => {
                    let wanted: String = from.parse()?;
                    Origin::named(&wanted, self.registry)
                        .ok_or_else(|| {
                            from.error(unknown("dataset", &wanted, Origin::names(self.registry)))
                        })?
                        .1
                }
                [None, None, Some(recipe)] => {
                    let generator: Generator = recipe.parse_in_any_case()?;
                    recipe.check(generator.size())?;
                    Origin::Generated(generator)
                }
                _ => return Err(value.error(
                    "a graph comes from exactly one of `file`, `from` and `generator`; give one",
                )),
            };
        let dataset = Dataset {
            name,
            origin,
            read: fields.read_options()?,
            component: fields.choice("component")?,
        };
        value.check(dataset.check())?;
        self.defined.push(dataset);
        Ok(())
    }

    /// The number of the dataset that `item` names, which is added on its first use.
    fn dataset(
        &mut self,
        item: &Value,
        component: Option<Component>,
        fallback: Option<Component>,
        location: &Location,
    ) -> Result<usize> {
        let written: String = item.parse()?;
        let wanted = written.trim();
        let defined = self
            .defined
            .iter()
            .find(|dataset| same_name(&dataset.name, wanted))
            .cloned();
        let named = || {
            Origin::named(wanted, self.registry).map(|(name, origin)| Dataset::new(name, origin))
        };
        let file = || match file_origin(wanted, location) {
            Origin::File { path, shown } if path.is_file() => {
                Some(Dataset::new(shown.clone(), Origin::File { path, shown }))
            }
            _ => None,
        };
        let Some(mut dataset) = defined.or_else(named).or_else(file) else {
            let names = self
                .defined
                .iter()
                .map(|dataset| dataset.name.as_str())
                .chain(Origin::names(self.registry));
            let as_file = if wanted.contains(['.', '/']) {
                " (nor is there such a file beside the spec)"
            } else {
                ""
            };
            return Err(item.error(format_args!(
                "{}{as_file}",
                unknown("dataset", wanted, names)
            )));
        };
        dataset.component = self.forced.or(component).or(dataset.component).or(fallback);
        let datasets = &mut self.spec.datasets;
        match datasets.iter().position(|other| {
            other.name == dataset.name && other.resolved_component() == dataset.resolved_component()
        }) {
            Some(index) if datasets[index].is_same_as(&dataset) => Ok(index),
            Some(_) => Err(item.error(format_args!(
                "two different graphs are called `{}`; name one in a [[graph]] table",
                dataset.name
            ))),
            None => {
                datasets.push(dataset);
                Ok(datasets.len() - 1)
            }
        }
    }

    fn experiment(
        &mut self,
        value: &Value,
        inherited: Inherited,
        location: &Location,
    ) -> Result<()> {
        let keys = [
            "name",
            "datasets",
            "strategies",
            "check",
            "k",
            "eps",
            "seeds",
            "engines",
            "sketch",
            "projections",
        ];
        let fields = value.fields(&[keys.as_slice(), &Inherited::KEYS].concat())?;
        let name: String = fields
            .parse("name")?
            .unwrap_or_else(|| format!("experiment-{}", self.spec.experiments.len() + 1));
        if self.spec.experiment(&name).is_some() {
            return Err(value.error(format_args!(
                "another experiment is already named `{name}`; choose another name"
            )));
        }
        let (own, component) = (inherited.within(&fields)?, fields.choice("component")?);
        fields.require("datasets")?;
        let datasets = distinct(&fields, "datasets", |item| {
            self.dataset(item, component, inherited.component, location)
        })?;
        let mut work = distinct(&fields, "strategies", |item| {
            item.choice("strategy").map(Work::Attack)
        })?;
        let ks = if work.is_empty() {
            Vec::new()
        } else {
            grid(fields.require("k")?)?
        };
        if ks.first() == Some(&0) {
            return Err(fields
                .require("k")?
                .error("k = 0 deletes nothing; start the grid at 1"));
        }
        work.extend(fields.choice("check")?.map(Work::Check));
        if work.is_empty() {
            fields.require("strategies")?;
        }
        let defaults = Options::default();
        let experiment = Experiment {
            name,
            place: fields
                .get("k")
                .map_or_else(|| fields.place.clone(), Value::place),
            datasets,
            work,
            ks: ks
                .into_iter()
                .map(|k| usize::try_from(k).unwrap_or(usize::MAX))
                .collect(),
            eps: or_default(
                distinct(&fields, "eps", |item| {
                    item.check(check_eps(values::number(item)?))
                })?,
                defaults.eps,
            ),
            seeds: fields.get("seeds").map_or(Ok(vec![defaults.seed]), grid)?,
            engines: or_default(
                distinct(&fields, "engines", |item| item.choice("engine"))?,
                defaults.engine,
            ),
            sketch: fields.choice("sketch")?.unwrap_or(defaults.sketch),
            projections: or_default(
                distinct(&fields, "projections", |item| item.choice("projection"))?,
                defaults.projection,
            ),
            limits: own.limits,
            repeats: own.repeats,
        };
        let sizes = [
            experiment.datasets.len(),
            experiment.methods().len(),
            experiment.seeds.len(),
        ];
        let cells = sizes.into_iter().fold(1, usize::saturating_mul);
        if cells > MAX_CELLS || cells.saturating_mul(experiment.ks.len()) > 100 * MAX_CELLS {
            return Err(Error::input(
                "this grid is too large to plan; use fewer seeds or values of k",
            )
            .at(&fields.place));
        }
        self.spec.experiments.push(experiment);
        Ok(())
    }
}

fn or_default<T>(values: Vec<T>, default: T) -> Vec<T> {
    if values.is_empty() {
        vec![default]
    } else {
        values
    }
}

fn file_origin(written: &str, location: &Location) -> Origin {
    let shown = if Path::new(written).is_absolute() {
        base_name(written)
    } else {
        written
    };
    Origin::File {
        path: beside(location.folder().unwrap_or(Path::new("")), written),
        shown: shown.to_owned(),
    }
}
