//! `--allow-commands`: a spec may come from a stranger.

use crate::experiment::custom::Case;
use crate::experiment::plan::Step;
use crate::experiment::spec::Spec;
use crate::support::error::{Error, Result};
use crate::support::message::{Key, message};

/// Refuses steps that would run a command, and shows the commands.
pub fn refuse_commands(spec: &Spec, steps: &[Step]) -> Result<()> {
    let commands = describe_commands(spec, steps);
    if commands.is_empty() {
        return Ok(());
    }
    Err(Error::input(message![
        "this spec would run commands, which can do all that you can:\n",
        commands.join("\n"),
        "\nnothing was run"
    ])
    .advise(message![
        "if you trust the spec and its files, give ",
        Key::AllowCommands
    ]))
}

/// A line for each distinct command of some steps.
pub fn describe_commands(spec: &Spec, steps: &[Step]) -> Vec<String> {
    let mut lines = Vec::new();
    for Step { cell, .. } in steps {
        if cell.job.method.work.runs_command()
            && let Some(case) = cell.case(spec)
        {
            let line = describe(&case);
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
    }
    lines
}

/// Quoted and escaped in full, so that no character can hide a part of it.
fn describe(case: &Case) -> String {
    let strategy = case.strategy;
    let words = strategy.words_on(case.dataset);
    let mut line = format!(
        "  {}: {words:?} in {:?}",
        strategy.work.name, strategy.folder
    );
    let files = Vec::from_iter(case.files().into_keys());
    if files.is_empty() {
        line += ", naming no file, so that no edit redoes its cells unless `depends` lists one";
    } else {
        line += &format!(", with the files {files:?}");
    }
    line
}
