//! `forestcut report`

use std::path::Path;

use super::arguments::SpecArguments;
use super::globals::Globals;
use super::output::print;
use crate::dataset::files::lock;
use crate::experiment::spec::Spec;
use crate::experiment::store::Store;
use crate::report::claims::Claim;
use crate::report::results::Results;
use crate::report::write_all;
use crate::support::error::{Result, refuse};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<()> {
    let (spec, store) = arguments.spec.load(globals)?;
    if Results::read(&spec, &store)?
        .graphs
        .iter()
        .all(Option::is_none)
    {
        refuse!(
            "{} holds no records of this spec; run it first, or give the run's --out",
            arguments.spec.out.display()
        );
    }
    write(&spec, &Claim::of_spec(&spec)?, &store, &arguments.spec.out)
}

/// Writes every output, and prints the path of the page.
pub fn write(spec: &Spec, claims: &[Claim], store: &Store, out: &Path) -> Result<()> {
    let _turn = lock(&store.report_lock());
    let page = write_all(&Results::read(spec, store)?, claims, out)?;
    print(format!("{}\n", page.display()))
}
