//! A strategy of the user's: a command, or files of edges that were chosen elsewhere.
//! `docs/own-method.md` is the manual.

mod contents;
mod imports;
mod mentions;
pub mod template;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::job::{Chooser, CustomWork, Digest, Job, digest};
use super::strategy_name::CustomName;
use crate::dataset::files::beside;
use crate::support::error::{Error, Result};
use contents::Contents;
use imports::is_package;
pub use mentions::is_bare;
use mentions::{mentions, on_search_path};
use template::{Placeholder, Template};

/// A `[[strategy]]` table, or one of its variants.
pub struct CustomStrategy {
    pub work: CustomWork,
    /// In tables and figures: its label, or else its name.
    pub title: String,
    /// The spec's.
    pub folder: PathBuf,
    /// A command's words, or the one name of the files of edges.
    words: Vec<Template>,
    /// Files and folders that count although no word names them.
    depends: Vec<String>,
    contents: Contents,
}

/// What a `[[strategy]]` table says, once it is checked.
pub struct Definition {
    pub name: CustomName,
    pub title: String,
    pub chooser: Chooser,
    pub nested: bool,
    pub words: Vec<Template>,
    pub depends: Vec<String>,
    pub writes: Vec<String>,
}

/// A strategy of the user's in one cell.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub strategy: &'a CustomStrategy,
    pub dataset: &'a str,
    pub job: Job,
}

/// What a worker needs to run a command.
#[derive(Clone, Serialize, Deserialize)]
pub struct Call {
    /// No `PathBuf`, which JSON takes only if it is UTF-8.
    pub folder: OsString,
    pub words: Vec<Template>,
    pub dataset: String,
    pub is_ranking: bool,
}

impl CustomStrategy {
    pub fn new(definition: Definition, folder: PathBuf) -> Self {
        let words = definition.words;
        let written = definition.writes.iter().map(|name| beside(&folder, name));
        Self {
            work: CustomWork {
                name: definition.name,
                chooser: definition.chooser,
                nested: definition.nested,
                seeded: words.iter().any(|word| word.has(Placeholder::Seed)),
            },
            title: definition.title,
            words,
            depends: definition.depends,
            contents: Contents::without(written.collect()),
            folder,
        }
    }

    pub fn has(&self, placeholder: Placeholder) -> bool {
        self.words.iter().any(|word| word.has(placeholder))
    }

    /// Whether it gives one list for every k, which may then be longer than k.
    pub fn is_ranking(&self) -> bool {
        self.work.nested && !self.has(Placeholder::K)
    }

    /// The words as they are written, but for the dataset's name: all that a spec decides of them.
    pub fn words_on(&self, dataset: &str) -> Vec<String> {
        let value = |placeholder| (placeholder == Placeholder::Dataset).then(|| dataset.to_owned());
        self.words.iter().map(|word| word.fill(value)).collect()
    }
}

/// The value of a placeholder that stands for no file.
pub fn setting(placeholder: Placeholder, dataset: &str, job: &Job) -> Option<String> {
    match placeholder {
        Placeholder::K => Some(job.k.to_string()),
        Placeholder::Seed => job.seed.map(|seed| seed.to_string()),
        Placeholder::Dataset => Some(dataset.to_owned()),
        Placeholder::Graph | Placeholder::Protected | Placeholder::Candidates => None,
    }
}

impl Case<'_> {
    fn words(&self) -> Vec<String> {
        let value = |placeholder| setting(placeholder, self.dataset, &self.job);
        let words = self.strategy.words.iter();
        words.map(|word| word.fill(value)).collect()
    }

    fn path(&self, name: &str) -> PathBuf {
        beside(&self.strategy.folder, name)
    }

    /// For a strategy that has files of edges: the name of this cell's, and its path.
    pub fn edge_file(&self) -> (String, PathBuf) {
        let name = self.words().remove(0);
        let path = self.path(&name);
        (name, path)
    }

    /// The digests of the files that count, by their names in the spec.
    pub fn files(&self) -> BTreeMap<String, String> {
        let strategy = self.strategy;
        let mut names = match strategy.work.chooser {
            Chooser::Command => mentions(&self.words(), &strategy.folder),
            Chooser::File => self.words(),
        };
        names.extend(strategy.depends.iter().cloned());
        let mut files = BTreeMap::new();
        while let Some(name) = names.pop() {
            if !files.contains_key(&name)
                && let Some(digest) = strategy.contents.digest(&self.path(&name))
            {
                names.extend(self.modules_beside(&name));
                files.insert(name, digest);
            }
        }
        files
    }

    /// What a Python script or package may import from the folder that holds it.
    fn modules_beside(&self, name: &str) -> Vec<String> {
        let folder = Path::new(name).parent().unwrap_or(Path::new(""));
        let mut modules = Vec::new();
        for module in self.strategy.contents.imports(&self.path(name)) {
            let stem = folder.join(module).to_string_lossy().into_owned();
            modules.push(format!("{stem}.py"));
            if is_package(&self.path(&stem)) {
                modules.push(stem);
            }
        }
        modules
    }

    /// The part of the cell's key that stands for the words and the files.
    pub fn inputs(&self) -> Digest {
        let inputs = serde_json::json!([self.words(), self.files()]);
        digest(inputs.to_string().as_bytes())
    }

    fn program_path(&self) -> Option<PathBuf> {
        match self.strategy.work.chooser {
            Chooser::Command => on_search_path(&self.words()[0], &self.strategy.folder),
            Chooser::File => None,
        }
    }

    /// The digest of a program that is found on the search path. It is no part of the key, so that
    /// a machine with another Python, or none, still finds the records.
    pub fn program(&self) -> Option<Digest> {
        let content = self.strategy.contents.digest(&self.program_path()?)?;
        Some(digest(content.as_bytes()))
    }

    /// Fails if a file is no longer what the cell's key says.
    pub fn check_unchanged(&self) -> Result<()> {
        let has_changed = |path: &Path| self.strategy.contents.has_changed(path);
        let mut names = self.files().into_keys();
        let mut changed = names.find(|name| has_changed(&self.path(name)));
        if self.program_path().is_some_and(|path| has_changed(&path)) {
            changed = Some(self.words().remove(0));
        }
        let Some(name) = changed else {
            return Ok(());
        };
        let remedy = match self.strategy.work.chooser {
            Chooser::Command => "run again, or list a file that the command writes under `writes`",
            Chooser::File => "run again",
        };
        Err(Error::failure(format!("{name} changed during the run")).advise(remedy))
    }

    pub fn call(&self) -> Call {
        Call {
            folder: self.strategy.folder.clone().into(),
            words: self.strategy.words.clone(),
            dataset: self.dataset.to_owned(),
            is_ranking: self.strategy.is_ranking(),
        }
    }
}
