//! No command, flag, value, variable, key, name or column of a release may go missing. The lists are
//! in `tests/stored/380ecd1/`. Its spec, registry and claims use every key, and as an unknown key is
//! refused, each test that reads them also holds the keys.

use std::fs;

use crate::sandbox::{Ran, Sandbox};
use crate::stored::stored;

const RELEASE: &str = "380ecd1";

fn entries(list: &str) -> impl Iterator<Item = &str> {
    list.lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The flag before `--help` is checked, and then nothing is done.
fn accepts(sandbox: &Sandbox, command: &str, flag: &str) -> bool {
    sandbox.run(&format!("{command} {flag} --help")).code == Some(0)
}

#[test]
fn every_command_takes_its_flags_and_their_values() {
    let sandbox = Sandbox::new();
    let list = include_str!("../stored/380ecd1/flags.txt");
    let mut commands = Vec::new();
    let mut missing = Vec::new();
    for line in entries(list) {
        if let Some(heading) = line.strip_prefix('[') {
            commands = heading.trim_end_matches(']').split(' ').collect();
            continue;
        }
        let uses = match line.split_once(' ') {
            Some((flag, values)) => values
                .split(' ')
                .map(|own| format!("{flag}={own}"))
                .collect(),
            None => vec![line.to_owned()],
        };
        // The commands share a flag's parser, so one of them stands for all with the other values.
        let each_command = commands.iter().map(|command| (command, &uses[0]));
        let other_values = uses[1..].iter().map(|flag| (&commands[0], flag));
        for (command, flag) in each_command.chain(other_values) {
            if !accepts(&sandbox, command, flag) {
                missing.push(format!("{command} {flag}"));
            }
        }
    }
    assert!(missing.is_empty(), "{missing:#?}");

    for unknown in ["--strategi=greedy", "--strategy=greed", "--weighted=a"] {
        assert!(!accepts(&sandbox, "attack", unknown), "{unknown}");
    }
    for flag in ["-V", "--version", "-h", "help run"] {
        sandbox.run(flag).exits(0).prints("forestcut");
    }
}

#[test]
fn every_environment_variable_is_heeded() {
    let sandbox = stored(RELEASE);
    let with = |arguments: &str, variables: &[(&str, &str)]| {
        let mut forestcut = sandbox.program(env!("CARGO_BIN_EXE_forestcut"));
        forestcut.arg("--offline").args(arguments.split(' '));
        Ran::of(forestcut.envs(variables.iter().copied()))
    };
    let places = [
        ("FORESTCUT_REGISTRY", "registry.toml"),
        ("FORESTCUT_MIRROR", "mirror"),
        ("FORESTCUT_CACHE", "elsewhere"),
    ];
    with("datasets fetch Kite", &places).exits(0);
    assert_eq!(sandbox.files("elsewhere/graphs", "bin").len(), 1);

    with("index roads.csv", &[]).exits(0);
    with("index roads.csv", &[("FORESTCUT_MAX_BYTES", "10")]).exits(2);
}

#[test]
fn every_shipped_spec_network_and_graph_keeps_its_name() {
    let sandbox = Sandbox::with("a.toml", include_str!("../stored/380ecd1/shipped.toml"));
    sandbox.run("run a.toml --dry-run").exits(0);
    let specs = "bracket breaking controls fig3 fig4 fig5 largest nightly paper \
        quick scale stress table2 theory";
    for spec in specs.split(' ') {
        sandbox
            .run(&format!("datasets list --spec {spec}"))
            .exits(0);
    }
}

#[track_caller]
fn assert_has_columns(old: &str, new: &str, place: &str) {
    let columns = |csv: &str| -> Vec<String> {
        let mut reader = csv::Reader::from_reader(csv.as_bytes());
        reader.headers().unwrap().iter().map(Into::into).collect()
    };
    let new = columns(new);
    let mut missing = columns(old);
    missing.retain(|column| !new.contains(column));
    assert!(missing.is_empty(), "{place} lacks {missing:?}");
}

#[test]
fn every_command_prints_its_columns() {
    let sandbox = stored(RELEASE);
    for line in entries(&sandbox.read("columns.txt")) {
        let (command, header) = line.split_once(": ").unwrap();
        let ran = sandbox.run(&format!("{command} --offline")).exits(0);
        assert_has_columns(header, &ran.out, command);
    }
}

#[test]
fn every_file_of_results_has_its_columns() {
    let sandbox = stored(RELEASE);
    sandbox.run("report spec.toml --offline --out .").exits(0);
    let files = sandbox.files("before", "csv");
    assert_eq!(files.len(), 12);
    for old in files {
        let name = old.file_name().unwrap().to_str().unwrap();
        let new = sandbox.read(&format!("results/spec/{name}"));
        assert_has_columns(&fs::read_to_string(&old).unwrap(), &new, name);
    }
}
