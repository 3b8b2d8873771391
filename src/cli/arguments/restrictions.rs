//! Which edges may go.

use std::path::PathBuf;

use crate::dataset::Opened;
use crate::dataset::listing;
use crate::strategy::Problem;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::text::{counted, grouped};

#[derive(clap::Args)]
pub struct RestrictionArguments {
    /// These edges stay: two labels in each row, or what `attack` prints
    #[arg(long, value_name = "FILE")]
    protect: Option<PathBuf>,
    /// Only these edges may go, unless they are protected
    #[arg(long, value_name = "FILE")]
    candidates: Option<PathBuf>,
}

impl RestrictionArguments {
    pub fn files(&self) -> Vec<&PathBuf> {
        self.protect.iter().chain(&self.candidates).collect()
    }

    pub fn problem<'a>(
        &self,
        opened: &'a Opened,
        k: usize,
        context: &Context,
    ) -> Result<Problem<'a>> {
        let files = [self.protect.as_deref(), self.candidates.as_deref()];
        let problem = listing::problem(opened, k, files, context)?;
        if !self.files().is_empty() {
            let may_go = grouped(problem.candidates().count());
            let edges = counted(opened.graph.edge_count(), "edge");
            context.notice(format!("{may_go} of {edges} may go"));
        }
        Ok(problem)
    }
}
