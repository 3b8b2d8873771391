//! A `[[strategy]]` table to an [`CustomStrategy`].

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use toml::Spanned;

use super::scope::Scope;
use crate::dataset::files::beside;
use crate::experiment::custom::template::{Placeholder, Template};
use crate::experiment::custom::{CustomStrategy, Definition};
use crate::experiment::job::{Chooser, Work};
use crate::experiment::spec::{Spec, raw};
use crate::experiment::strategy_name::{CustomName, custom_name};
use crate::support::error::{Error, Result, refuse};
use crate::toml_file::Document;

/// `spec` holds the strategies before this one.
pub fn read(
    table: &Spanned<raw::CustomStrategy>,
    scope: &Scope,
    spec: &Spec,
) -> Result<CustomStrategy> {
    let document = scope.document;
    let given = table.get_ref();
    let name = document.check(&given.name, |name| unused_name(name, spec))?;
    let chooser = document.check(table, chooser)?;
    let folder = document.check(table, |_| folder(chooser, scope))?;
    let words = match &given.edges {
        Some(file) => vec![document.check(file, |file| edge_file(file))?],
        None => command(&given.command, &folder, document)?,
    };
    for needed in given.depends.iter() {
        document.check(needed, |needed| check_exists(needed, &folder))?;
    }
    let definition = Definition {
        name,
        chooser,
        nested: given.nested,
        words,
        depends: given.depends.values(),
        writes: given.writes.values(),
    };
    Ok(CustomStrategy::new(definition, folder))
}

/// A command's is absolute, as it runs there. That of files shows in causes, which are published.
fn folder(chooser: Chooser, scope: &Scope) -> Result<PathBuf> {
    let folder = Path::new(".").join(scope.location.folder().unwrap_or(Path::new("")));
    if chooser == Chooser::File {
        return Ok(folder);
    }
    std::path::absolute(folder)
        .map_err(|cause| Error::failure(format!("cannot find the spec's folder: {cause}")))
}

fn unused_name(written: &str, spec: &Spec) -> Result<CustomName> {
    let name = custom_name(written)?;
    if spec.custom_strategy(&name).is_some() {
        refuse!(
            "another strategy, here or in an included spec, is already named `{name}`";
            "choose another name"
        );
    }
    Ok(name)
}

fn chooser(given: &raw::CustomStrategy) -> Result<Chooser> {
    let has_command = !given.command.is_empty();
    if has_command == given.edges.is_some() {
        refuse!("a strategy has exactly one of `command` and `edges`"; "give one");
    }
    if has_command {
        return Ok(Chooser::Command);
    }
    if !given.depends.is_empty() || !given.writes.is_empty() {
        refuse!("`depends` and `writes` are for a `command`"; "remove them");
    }
    Ok(Chooser::File)
}

fn edge_file(written: &str) -> Result<Template> {
    let template = Template::new(written)?;
    for placeholder in Placeholder::FILES {
        if template.has(placeholder) {
            refuse!(
                "{} is for a `command`", placeholder.written();
                "name the files with {dataset}, {k} and {seed}"
            );
        }
    }
    Ok(template)
}

fn command(words: &[Spanned<String>], folder: &Path, document: &Document) -> Result<Vec<Template>> {
    document.check(&words[0], |program| {
        let is_whole_line = words.len() == 1 && program.contains(' ');
        if program.is_empty() || (is_whole_line && !folder.join(program).is_file()) {
            refuse!(
                "`command` is a list of a program and its arguments, as no shell splits it";
                r#"write it like ["python3", "mine.py", "{graph}", "{k}"]"#
            );
        }
        Ok(())
    })?;
    let template = |word| document.check(word, |word: &String| Template::new(word));
    words.iter().map(template).collect()
}

fn check_exists(name: &str, folder: &Path) -> Result<()> {
    if !beside(folder, name).exists() {
        refuse!("there is no file or folder {name:?} beside the spec"; "correct `depends`");
    }
    Ok(())
}

/// Edges that were chosen for one graph may happen to be edges of another.
pub fn check_files_are_by_dataset(spec: &Spec) -> Result<()> {
    for strategy in &spec.strategies {
        if strategy.work.chooser == Chooser::Command || strategy.has(Placeholder::Dataset) {
            continue;
        }
        let mut names = BTreeSet::new();
        for experiment in &spec.experiments {
            if !experiment.work.contains(&Work::Custom(strategy.work)) {
                continue;
            }
            let datasets = experiment.datasets.iter();
            names.extend(datasets.map(|&dataset| &spec.datasets[dataset].name));
            if names.len() > 1 {
                let name = strategy.work.name;
                let cause = format!("`{name}` has one file of edges for several datasets");
                let error = Error::input(cause).advise("put {dataset} in its `edges`");
                return Err(error.at(&experiment.place));
            }
        }
    }
    Ok(())
}
