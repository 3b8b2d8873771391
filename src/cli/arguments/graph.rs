//! One graph, and how to read it.

use std::path::PathBuf;

use crate::cli::globals::Globals;
use crate::dataset::{Dataset, Opened, Origin};
use crate::formats::options::ReadOptions;
use crate::graph::components::Component;
use crate::support::error::{Result, refuse};

#[derive(clap::Args)]
pub struct GraphArguments {
    /// A file, `-` for standard input, or a name from `forestcut datasets list`
    graph: PathBuf,
    /// The part of the graph to use [default: as-published for a registry network, all with
    /// --nodes, else largest]
    #[arg(long, ignore_case = true)]
    component: Option<Component>,
    #[command(flatten)]
    read: ReadOptions,
}

impl GraphArguments {
    /// Loads the graph, and tells the user what that did.
    pub fn load(&self, globals: &Globals) -> Result<Opened> {
        let dataset = Dataset {
            read: self.read.clone(),
            component: self.component,
            ..self.find(globals)?
        };
        dataset.check()?;
        let opened = dataset.open(&globals.fetcher()?, &globals.context);
        let opened = opened.map_err(|unavailable| unavailable.error)?;
        globals.context.notice(opened.report.clone());
        Ok(opened)
    }

    /// [`Self::load`], for a command that reads these `lists` too.
    pub fn load_beside(&self, lists: &[&PathBuf], globals: &Globals) -> Result<Opened> {
        let paths = lists.iter().copied().chain([&self.graph]);
        if paths.filter(|path| path.as_os_str() == "-").count() > 1 {
            refuse!("only one file can be `-`, standard input"; "give the others by their paths");
        }
        self.load(globals)
    }

    /// Standard input; else a file; else a registry network or a bundled graph.
    fn find(&self, globals: &Globals) -> Result<Dataset> {
        let written = self.graph.display().to_string();
        if written == "-" {
            return Ok(Dataset::new("standard input".into(), Origin::StandardInput));
        }
        // Not `is_file`: a pipe will do.
        if self.graph.exists() && !self.graph.is_dir() {
            let origin = Origin::File {
                path: self.graph.clone(),
                shown: written.clone(),
            };
            return Ok(Dataset::new(written, origin));
        }
        Dataset::named(&written, &globals.registry()?)
    }
}
