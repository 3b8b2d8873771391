//! `forestcut claims`

use super::arguments::SpecArguments;
use super::globals::Globals;
use super::output::print;
use crate::experiment::spec::location::Location;
use crate::report::claims::{Claim, judge_all, tables};
use crate::report::results::Results;
use crate::support::error::Result;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// Print every case behind the verdicts, as CSV
    #[arg(long)]
    findings: bool,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<()> {
    let (spec, store) = arguments.spec.load(globals)?;
    let claims = match &spec.claims {
        Some(location) => Claim::load(location, &spec)?,
        None => Claim::load(&Location::find("claims", None)?, &spec)?,
    };
    let results = Results::read(&spec, &store)?;
    let judged = judge_all(&claims, &results);
    if arguments.findings {
        print(tables::findings(&judged))
    } else {
        print(tables::listing(&judged))
    }
}
