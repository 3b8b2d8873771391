//! The `[[graph]]` tables of a spec, and the datasets that its experiments name.

use std::path::Path;

use toml::Spanned;

use super::scope::Scope;
use crate::dataset::files::beside;
use crate::dataset::registry::Registry;
use crate::dataset::{Dataset, Origin, Restriction};
use crate::experiment::spec::location::Location;
use crate::experiment::spec::raw;
use crate::formats::archive::base_name;
use crate::graph::components::Component;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::{same_name, unknown};
use crate::toml_file::AnyCase;

pub struct Graphs<'a> {
    registry: &'a Registry,
    /// The caller's choice, which overrides the spec.
    forced: Option<Component>,
    /// The `[[graph]]` tables so far.
    defined: Vec<Dataset>,
    /// One for each name and component that an experiment uses.
    used: Vec<Dataset>,
}

impl<'a> Graphs<'a> {
    pub fn new(registry: &'a Registry, forced: Option<Component>) -> Self {
        Self {
            registry,
            forced,
            defined: Vec::new(),
            used: Vec::new(),
        }
    }

    pub fn into_used(self) -> Vec<Dataset> {
        self.used
    }

    pub fn define(&mut self, table: &Spanned<raw::Graph>, scope: &Scope) -> Result<()> {
        let graph = table.get_ref();
        let at_table = |error: Error| error.at(scope.document.place(table));
        if self.find_defined(&graph.name).is_some() {
            let cause = format!("another graph is already named `{}`", graph.name);
            return Err(at_table(Error::input(cause).advise("choose another name")));
        }
        let mut read = scope.document.read_options(&graph.read)?;
        let folder = scope.location.folder().unwrap_or(Path::new(""));
        if let Some(nodes) = &mut read.nodes {
            nodes.path = beside(folder, &nodes.path.to_string_lossy());
        }
        let dataset = Dataset {
            name: graph.name.clone(),
            origin: self.origin(table, scope)?,
            read,
            component: graph.component,
            weights: graph.weights,
            restriction: Restriction {
                protect: graph.protect.as_ref().map(|file| beside(folder, file)),
                candidates: graph.candidates.as_ref().map(|file| beside(folder, file)),
            },
        };
        dataset.check().map_err(at_table)?;
        self.defined.push(dataset);
        Ok(())
    }

    /// The number of the dataset called `name`, which is added on its first use. `component` is
    /// the experiment's own.
    pub fn number_of(
        &mut self,
        name: &str,
        component: Option<Component>,
        scope: &Scope,
    ) -> Result<usize> {
        let mut dataset = self.find(name.trim(), scope.location)?;
        dataset.component = self
            .forced
            .or(component)
            .or(dataset.component)
            .or(scope.inherited.component);

        let namesake = self.used.iter().position(|other| {
            other.name == dataset.name && other.resolved_component() == dataset.resolved_component()
        });
        match namesake {
            Some(number) if self.used[number].is_same_as(&dataset) => Ok(number),
            Some(_) => refuse!(
                "two different graphs are called `{}`", dataset.name;
                "name one in a [[graph]] table"
            ),
            None => {
                self.used.push(dataset);
                Ok(self.used.len() - 1)
            }
        }
    }

    fn origin(&self, table: &Spanned<raw::Graph>, scope: &Scope) -> Result<Origin> {
        let graph = table.get_ref();
        let document = scope.document;
        match (&graph.file, &graph.from, &graph.generator) {
            (Some(file), None, None) => Ok(file_origin(file, scope.location)),
            (None, Some(from), None) => document.check(from, |name| self.named_origin(name)),
            (None, None, Some(recipe)) => document.check(recipe, |AnyCase(generator)| {
                generator.size()?;
                Ok(Origin::Generated(generator.clone()))
            }),
            _ => {
                let cause = "a graph comes from exactly one of `file`, `from` and `generator`";
                let error = Error::input(cause).advise("give one");
                Err(error.at(document.place(table)))
            }
        }
    }

    fn named_origin(&self, name: &str) -> Result<Origin> {
        match Origin::named(name, self.registry) {
            Some((_, origin)) => Ok(origin),
            None => refuse!("{}", unknown("dataset", name, Origin::names(self.registry))),
        }
    }

    fn find_defined(&self, name: &str) -> Option<&Dataset> {
        let mut defined = self.defined.iter();
        defined.find(|dataset| same_name(&dataset.name, name))
    }

    /// A `[[graph]]`; else a registry network or a bundled graph; else a file.
    fn find(&self, name: &str, location: &Location) -> Result<Dataset> {
        if let Some(dataset) = self.find_defined(name) {
            return Ok(dataset.clone());
        }
        if let Some((proper_name, origin)) = Origin::named(name, self.registry) {
            return Ok(Dataset::new(proper_name, origin));
        }
        let origin = file_origin(name, location);
        if let Origin::File { path, shown } = &origin
            && path.is_file()
        {
            return Ok(Dataset::new(shown.clone(), origin));
        }

        let defined = self.defined.iter().map(|dataset| dataset.name.as_str());
        let complaint = unknown("dataset", name, defined.chain(Origin::names(self.registry)));
        if name.contains(['.', '/']) {
            refuse!("{complaint} (nor is there such a file beside the spec)");
        }
        Err(Error::input(complaint))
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
