//! The text of the three scripts.

use super::request::Request;

/// The end of `submit.sh`, which is the same for every spec.
const SUBMISSION: &str = include_str!("submission.sh");

/// The pieces of the scripts' commands, each already quoted for the shell.
pub struct Scripts {
    /// The spec's name, fit for a file.
    pub name: String,
    /// The binary, with the flags that every command needs.
    pub program: String,
    /// The program with the flags that only the fetch on the login node needs.
    pub fetching_program: String,
    pub spec: String,
    /// The spec, with the flags that say where and how it is run.
    pub target: String,
    pub allows_commands: bool,
}

impl Scripts {
    pub fn array(&self, request: &Request) -> String {
        let Self {
            name,
            program,
            target,
            ..
        } = self;
        let Request {
            tasks,
            cpus,
            mebibytes,
            minutes,
        } = request;
        let permission = if self.allows_commands {
            " --allow-commands"
        } else {
            ""
        };
        format!(
            r#"#!/bin/sh
#SBATCH --job-name=forestcut-{name}
#SBATCH --array=1-{tasks}
#SBATCH --cpus-per-task={cpus}
#SBATCH --mem={mebibytes}M
#SBATCH --time={minutes}
#SBATCH --output=shard-%A-%a.log
threads=${{SLURM_CPUS_PER_TASK:-${{SLURM_CPUS_ON_NODE:-{cpus}}}}}
exec {program} --offline --threads "$threads" \
    run {target}{permission} --shard "$SLURM_ARRAY_TASK_ID/{tasks}"
"#
        )
    }

    pub fn report(&self) -> String {
        let Self {
            name,
            program,
            target,
            ..
        } = self;
        format!(
            "#!/bin/sh
#SBATCH --job-name=forestcut-{name}-report
#SBATCH --cpus-per-task=1
#SBATCH --mem=512M
#SBATCH --time=10
#SBATCH --output=report-%j.log
exec {program} --offline report {target}
"
        )
    }

    pub fn submit(&self) -> String {
        let Self {
            fetching_program,
            spec,
            ..
        } = self;
        format!(
            r#"#!/bin/sh
# Run this on a login node. Its arguments, such as --partition=short, go to sbatch.
set -eu
cd "$(dirname "$0")"
# Compute nodes are often offline, so the networks are fetched here.
{fetching_program} datasets fetch --spec {spec} >&2 ||
    echo 'some networks could not be fetched; they will show as unavailable' >&2
unset FORESTCUT_MIRROR
{SUBMISSION}"#
        )
    }
}
