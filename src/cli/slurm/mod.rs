//! `forestcut slurm`

mod request;
mod scripts;

use std::path::Path;

use super::arguments::{SpecArguments, locate_spec};
use super::globals::Globals;
use super::output::print;
use super::{dry_run, permission, program};
use crate::dataset::fetch::{Fetcher, is_url};
use crate::dataset::files::write_atomically;
use crate::experiment::plan::Plan;
use crate::experiment::spec::location::Location;
use crate::support::choice::Choice;
use crate::support::error::{Error, Result};
use crate::support::text::{counted, file_name, shell_word};
use request::Request;
use scripts::Scripts;

const AFTER_HELP: &str = "The binary, the spec, --out and --cache must be on a file system that \
    the compute nodes share.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// Tasks in the array [default: up to 64, each with work for ten minutes or the longest cell]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    shards: Option<u16>,
    /// Let the jobs run the commands of the spec's own strategies, which can do all that you can
    #[arg(long)]
    allow_commands: bool,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<()> {
    let (spec, _) = arguments.spec.load(globals)?;
    let fetcher = globals.fetcher()?;
    let plan = Plan::new(&spec, &[], &fetcher, &globals.context)?;
    if !arguments.allow_commands {
        permission::refuse_commands(&spec, &plan.steps)?;
    }
    let request = Request::new(&plan, arguments.shards, globals.threads);

    let program = program(globals, &fetcher)?;
    let spec_word = spec_word(&arguments.spec)?;
    let scripts = Scripts {
        name: file_name(&spec.name),
        fetching_program: fetching_program(&program, &fetcher)?,
        program,
        target: target(&spec_word, &arguments.spec)?,
        spec: spec_word,
        allows_commands: arguments.allow_commands,
    };
    let folder = arguments.spec.out.join("slurm").join(&scripts.name);
    let write = |name, script: String| write_atomically(&folder.join(name), script.as_bytes());
    write("array.sbatch", scripts.array(&request))?;
    write("report.sbatch", scripts.report())?;
    write("submit.sh", scripts.submit())?;

    if !permission::describe_commands(&spec, &plan.steps).is_empty() {
        globals.context.notice(dry_run::note_on_commands());
    }
    globals.context.notice(format!(
        "{} of {}, {} MiB and {} min each; submit them with:",
        counted(request.tasks, "task"),
        counted(request.cpus.into(), "CPU"),
        request.mebibytes,
        request.minutes
    ));
    let submit = shell_word(&folder.join("submit.sh").to_string_lossy());
    print(format!("sh {submit}\n"))
}

fn program(globals: &Globals, fetcher: &Fetcher) -> Result<String> {
    let words = program::words().map_err(|cause| Error::failure(cause.to_string()))?;
    let words: Vec<String> = words.iter().map(|path| word(path)).collect::<Result<_>>()?;
    let mut program = format!("{} --cache {}", words.join(" "), word(&fetcher.cache)?);
    if let Some(registry) = &globals.registry {
        program += &format!(" --registry {}", word(registry)?);
    }
    Ok(program)
}

fn fetching_program(program: &str, fetcher: &Fetcher) -> Result<String> {
    let mut program = program.to_owned();
    if fetcher.offline {
        program += " --offline";
    }
    if let Some(mirror) = &fetcher.mirror {
        let mirror = if is_url(mirror) {
            shell_word(mirror)
        } else {
            word(Path::new(mirror))?
        };
        program += &format!(" --mirror {mirror}");
    }
    Ok(program)
}

fn spec_word(arguments: &SpecArguments) -> Result<String> {
    match locate_spec(&arguments.spec)? {
        Location::Disk(path) => word(&path),
        Location::Shipped(stem, _) => Ok(stem.to_owned()),
    }
}

fn target(spec_word: &str, arguments: &SpecArguments) -> Result<String> {
    let mut target = format!("{spec_word} --out {}", word(&arguments.out)?);
    if let Some(component) = arguments.component {
        target += &format!(" --component {}", component.name());
    }
    Ok(target)
}

/// A path as a shell word that holds in any working folder.
fn word(path: &Path) -> Result<String> {
    match std::path::absolute(path) {
        Ok(absolute) => Ok(shell_word(&absolute.to_string_lossy())),
        Err(cause) => Err(Error::input(cause.to_string()).at(path.display())),
    }
}
