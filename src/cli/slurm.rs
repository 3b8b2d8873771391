//! `forestcut slurm`

use std::path::{Path, PathBuf};

use super::arguments::{SpecArguments, locate_spec};
use super::globals::Globals;
use super::output::print;
use crate::dataset::fetch::is_url;
use crate::dataset::files::write_atomically;
use crate::experiment::plan::{Plan, Shard};
use crate::experiment::spec::location::Location;
use crate::support::choice::Choice;
use crate::support::error::{Error, Result};
use crate::support::text::{counted, file_name, shell_word};

/// Requests are this many times the estimate: a job that runs out is worse than one that waits.
const TIME_MARGIN: f64 = 5.0;
const MEMORY_MARGIN: u64 = 2;

#[derive(clap::Args)]
#[command(
    after_help = "The binary, the spec, --out and --cache must be on a file system that the compute nodes share."
)]
pub struct Arguments {
    #[command(flatten)]
    spec: SpecArguments,
    /// Tasks in the array [default: one for each ten minutes of estimated work, up to 64]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    shards: Option<u16>,
}

pub fn run(arguments: &Arguments, globals: &Globals) -> Result<()> {
    let ((spec, _), fetcher) = (arguments.spec.load(globals)?, globals.fetcher()?);
    let plan = Plan::new(&spec, &[], &fetcher)?;
    let cpus = globals.threads.unwrap_or(2);
    let wall = |plan: &Plan| plan.total().seconds / f64::from(cpus);
    let count = arguments
        .shards
        .map_or(
            (wall(&plan) / 600.0).ceil().clamp(1.0, 64.0) as usize,
            usize::from,
        )
        .min(plan.cells.len());
    let longest = (1..=count)
        .map(|index| wall(&plan.clone().shard(Shard { index, count })))
        .fold(0.0, f64::max);
    let minutes = (TIME_MARGIN * longest / 60.0).ceil() as u64 + 10;
    let memory = |cpus: u64| {
        let each = plan.cells.iter().map(|(cell, cost)| {
            cell.limits
                .bytes
                .unwrap_or(cost.bytes.saturating_mul(MEMORY_MARGIN))
        });
        (each.max().unwrap_or(0) >> 20) + 512 + 32 * cpus
    };

    let mut shared = format!("--cache {}", word(&fetcher.cache)?);
    let mirror = match &fetcher.mirror {
        Some(mirror) => {
            format!(
                " --mirror {}",
                if is_url(mirror) {
                    shell_word(mirror)
                } else {
                    word(Path::new(mirror))?
                }
            )
        }
        None => String::new(),
    };
    if let Some(registry) = &globals.registry {
        shared += &format!(" --registry {}", word(registry)?);
    }
    let program = format!(
        "{} {shared}",
        word(&std::env::current_exe().map_err(|cause| Error::failure(cause.to_string()))?)?
    );
    let spec_word = match locate_spec(&arguments.spec.spec)? {
        Location::Disk(path) => word(&path)?,
        Location::Shipped(stem, _) => stem.to_owned(),
    };
    let component = arguments.spec.component.map_or(String::new(), |component| {
        format!(" --component {}", component.name().to_owned())
    });
    let target = format!(
        "{spec_word} --out {}{component}",
        word(&arguments.spec.out)?
    );
    let (name, offline) = (
        file_name(&spec.name),
        if globals.offline { " --offline" } else { "" },
    );
    let megabytes = memory(cpus.into());

    let array = format!(
        "#!/bin/sh
#SBATCH --job-name=forestcut-{name}
#SBATCH --array=1-{count}
#SBATCH --cpus-per-task={cpus}
#SBATCH --mem={megabytes}M
#SBATCH --time={minutes}
#SBATCH --output=shard-%A-%a.log
exec {program} --offline --threads \"${{SLURM_CPUS_PER_TASK:-{cpus}}}\" \\
    run {target} --shard \"$SLURM_ARRAY_TASK_ID/{count}\"
"
    );
    let report = format!(
        "#!/bin/sh
#SBATCH --job-name=forestcut-{name}-report
#SBATCH --cpus-per-task=1
#SBATCH --mem=512M
#SBATCH --time=10
#SBATCH --output=report-%j.log
exec {program} --offline report {target}
"
    );
    let submit = format!(
        "#!/bin/sh
# Run this on a login node. Its arguments, such as --partition=short, go to sbatch.
set -eu
cd \"$(dirname \"$0\")\"
# Compute nodes are often offline, so the networks are fetched here.
{program}{offline}{mirror} datasets fetch --spec {spec_word} >&2 ||
    echo 'some networks could not be fetched; they will show as unavailable' >&2
unset FORESTCUT_MIRROR
array=$(sbatch --parsable \"$@\" array.sbatch)
# afterany: a shard with a failed cell exits 1, and the report is still wanted.
report=$(sbatch --parsable --dependency=\"afterany:${{array%%;*}}\" \"$@\" report.sbatch)
echo \"array job ${{array%%;*}}, report job ${{report%%;*}}\"
"
    );
    let folder = arguments.spec.out.join("slurm").join(&name);
    for (file, script) in [
        ("array.sbatch", array),
        ("report.sbatch", report),
        ("submit.sh", submit),
    ] {
        write_atomically(&folder.join(file), script.as_bytes())?;
    }
    globals.context.notice(format!(
        "{} of {}, {megabytes} MiB and {minutes} min each; submit them with:",
        counted(count, "task"),
        counted(cpus.into(), "CPU")
    ));
    print(format!(
        "sh {}\n",
        shell_word(&folder.join("submit.sh").to_string_lossy())
    ))
}

/// A path as a shell word that holds in any working folder.
fn word(path: &Path) -> Result<String> {
    let absolute: PathBuf = std::path::absolute(path)
        .map_err(|cause| Error::input(cause.to_string()).at(path.display()))?;
    Ok(shell_word(&absolute.to_string_lossy()))
}
