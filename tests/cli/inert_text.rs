//! A label or a name stays text, wherever it is written.

use std::fs;

use crate::sandbox::{Sandbox, rows};

const NAMES: [&str; 6] = [
    "<b>&",
    "a,\"b\"",
    "=1+1",
    "../x",
    "\\input{x}%$",
    "$(touch pwned)`touch pwned`",
];

/// A path whose nodes have those names.
fn awkward_graph() -> String {
    let quoted = NAMES.map(|name| format!("\"{}\"", name.replace('"', "\"\"")));
    quoted
        .windows(2)
        .map(|ends| ends.join(",") + "\n")
        .collect()
}

/// A graph and a table of each name, and two figures.
fn awkward_spec() -> String {
    let datasets = NAMES.join("', '");
    let mut spec = format!(
        "title = '<b>&'\n[[experiment]]\ndatasets = ['{datasets}']\nstrategies = 'greedy'\n\
         check = 'subsets'\nk = 5\n"
    );
    for name in NAMES {
        spec += &format!("[[graph]]\nname = '{name}'\nfile = 'g.csv'\n");
        spec += &format!("[[table]]\nname = '{name}'\n");
    }
    spec += "[[figure]]\nname = '../../y'\n";
    spec + "[[figure]]\nname = 'drawn'\nkind = 'graph'\ntitle = '\"><b>'"
}

fn run_with_awkward_names() -> Sandbox {
    let sandbox = Sandbox::with("g.csv", awkward_graph());
    sandbox.write("a.toml", awkward_spec());
    sandbox.run("run a.toml").exits(0);
    sandbox
}

fn texts(sandbox: &Sandbox, folder: &str, extension: &str) -> Vec<String> {
    let paths = sandbox.files(folder, extension).into_iter();
    paths
        .map(|path| fs::read_to_string(path).unwrap())
        .collect()
}

#[test]
fn names_are_inert_in_every_output_and_file_name() {
    let sandbox = run_with_awkward_names();
    let results = |extension| texts(&sandbox, "out/results/a", extension);

    let pictures = texts(&sandbox, "out/figures/a", "svg");
    assert_eq!(pictures.len(), NAMES.len() + 3);
    for markup in [pictures, results("html"), results("md")].concat() {
        assert!(!markup.contains("<b>"), "{markup}");
        assert!(markup.contains("&lt;b&gt;&amp;"), "{markup}");
    }

    let latex = results("tex");
    assert_eq!(latex.len(), NAMES.len() + 1);
    for table in latex {
        assert!(!table.contains("\\input"), "{table}");
        assert!(table.contains(r"\textbackslash{}input\{x\}\%\$"), "{table}");
    }

    let mut tables = results("csv");
    tables.push(sandbox.run("attack g.csv -k 5").out);
    tables.push(sandbox.run("centrality g.csv").out);
    for table in tables {
        let rows = rows(&table);
        let fields: Vec<&str> = rows.iter().flatten().map(|(_, own)| own.as_str()).collect();
        assert!(!fields.iter().any(|own| own.starts_with('=')), "{table}");
        assert!(fields.contains(&"'=1+1"), "{table}");
        assert!(fields.contains(&NAMES[1]), "{table}");
    }
    sandbox.run("compare out/results/a out/results/a").exits(0);
}

#[cfg(unix)]
mod slurm {
    use std::os::unix::fs::PermissionsExt;
    use std::path::{Path, PathBuf};

    use super::*;
    use crate::sandbox::Ran;

    /// A stand-in that runs a script at once; scripts/slurm-check.sh uses a real Slurm.
    const SBATCH: &str = r#"#!/bin/sh
for last; do :; done
echo "$@" >> calls
for task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh "$last" >&2; done
echo '7;cluster'
"#;

    /// Runs a line in a shell that finds the stand-in.
    fn shell(sandbox: &Sandbox, line: &str) -> Ran {
        sandbox.write("bin/sbatch", SBATCH);
        let executable = fs::Permissions::from_mode(0o755);
        fs::set_permissions(sandbox.path("bin/sbatch"), executable).unwrap();
        let usual_path = std::env::var("PATH").unwrap();
        let path = format!("{}:{usual_path}", sandbox.path("bin").display());
        let mut shell = sandbox.program("sh");
        shell.args(["-c", line]).env("PATH", path);
        shell.output().unwrap().into()
    }

    fn only_folder_in(parent: &Path) -> PathBuf {
        let mut entries = fs::read_dir(parent).unwrap();
        entries.next().unwrap().unwrap().path()
    }

    #[test]
    fn scripts_quote_everything_and_give_a_local_run_s_values() {
        let sandbox = run_with_awkward_names();
        let spec = "it's $(touch pwned).toml";
        let out = "a b; touch pwned";
        sandbox.write(spec, sandbox.read("a.toml"));
        let mut command = sandbox.command("slurm --shards 2");
        command.args([spec, "--out", out]);
        let written = Ran::from(command.output().unwrap()).exits(0);

        let submit = format!("{} --partition=short", written.out.trim());
        shell(&sandbox, &submit).exits(0).prints("array job 7");

        let scripts = only_folder_in(&sandbox.path(out).join("slurm"));
        assert_eq!(
            fs::read_to_string(scripts.join("calls")).unwrap(),
            "--parsable --partition=short array.sbatch\n\
             --parsable --partition=short --dependency=afterany:7 report.sbatch\n"
        );
        let results = only_folder_in(&sandbox.path(out).join("results"));
        let curves = fs::read_to_string(results.join("curves.csv")).unwrap();
        assert_eq!(curves, sandbox.read("out/results/a/curves.csv"));
        assert!(!sandbox.path("pwned").exists());
        assert!(!scripts.join("pwned").exists());
    }
}
