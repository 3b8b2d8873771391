//! A label or a name stays text, wherever it is written.

use crate::sandbox::{Ran, Sandbox, rows};

const NAMES: [&str; 6] = [
    "<b>&",
    "a,\"b\"",
    "=1+1",
    "../x",
    "\\input{x}%$",
    "$(touch pwned)`touch pwned`",
];

fn run_with_awkward_names() -> Sandbox {
    let sandbox = Sandbox::new();
    let quoted = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
    sandbox.write(
        "g.csv",
        NAMES
            .windows(2)
            .map(|pair| format!("{},{}\n", quoted(pair[0]), quoted(pair[1])))
            .collect::<String>(),
    );
    let mut spec = format!(
        "title = '<b>&'\n[[experiment]]\ndatasets = ['{}']\nstrategies = 'greedy'\ncheck = 'subsets'\nk = 5\n",
        NAMES.join("', '")
    );
    for name in NAMES {
        spec +=
            &format!("[[graph]]\nname = '{name}'\nfile = 'g.csv'\n[[table]]\nname = '{name}'\n");
    }
    sandbox.write(
        "a.toml",
        spec + "[[figure]]\nname = '../../y'\n[[figure]]\nname = 'drawn'\nkind = 'graph'\ntitle = '\"><b>'",
    );
    sandbox.run("run a.toml").exits(0);
    sandbox
}

#[test]
fn names_are_inert_in_every_output_and_file_name() {
    let sandbox = run_with_awkward_names();
    let texts = |folder: &str, extension: &str| {
        sandbox
            .files(folder, extension)
            .into_iter()
            .map(|path| std::fs::read_to_string(path).unwrap())
            .collect::<Vec<_>>()
    };
    let (pictures, latex) = (texts("out/figures/a", "svg"), texts("out/results/a", "tex"));
    assert_eq!(
        (pictures.len(), latex.len()),
        (NAMES.len() + 3, NAMES.len() + 1)
    );
    for markup in [
        pictures,
        texts("out/results/a", "html"),
        texts("out/results/a", "md"),
    ]
    .concat()
    {
        assert!(
            !markup.contains("<b>") && markup.contains("&lt;b&gt;&amp;"),
            "{markup}"
        );
    }
    assert!(latex.iter().all(
        |table| !table.contains("\\input") && table.contains(r"\textbackslash{}input\{x\}\%\$")
    ));
    for table in texts("out/results/a", "csv").into_iter().chain([
        sandbox.run("attack g.csv -k 5").out,
        sandbox.run("centrality g.csv").out,
    ]) {
        let fields: Vec<String> = rows(&table)
            .into_iter()
            .flat_map(|row| row.into_values())
            .collect();
        assert!(
            fields.iter().all(|field| !field.starts_with('='))
                && fields.contains(&"'=1+1".into())
                && fields.contains(&NAMES[1].into())
        );
    }
    sandbox.run("compare out/results/a out/results/a").exits(0);
}

#[cfg(unix)]
#[test]
fn slurm_scripts_quote_everything_and_give_a_local_run_s_values() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = run_with_awkward_names();
    let (spec, out) = ("it's $(touch pwned).toml", "a b; touch pwned");
    sandbox.write(spec, sandbox.read("a.toml"));
    // A stand-in that runs a script at once; scripts/slurm-check.sh uses a real Slurm.
    sandbox.write("bin/sbatch", "#!/bin/sh\nfor last; do :; done\necho \"$@\" >> calls\nfor task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh \"$last\" >&2; done\necho '7;cluster'\n");
    std::fs::set_permissions(
        sandbox.path("bin/sbatch"),
        std::fs::Permissions::from_mode(0o755),
    )
    .unwrap();
    let written = Ran::from(
        sandbox
            .command("slurm --shards 2")
            .args([spec, "--out", out])
            .output()
            .unwrap(),
    )
    .exits(0);
    let path = format!(
        "{}:{}",
        sandbox.path("bin").display(),
        std::env::var("PATH").unwrap()
    );
    let submit = format!("{} --partition=short", written.out.trim());
    Ran::from(
        sandbox
            .program("sh")
            .args(["-c", &submit])
            .env("PATH", path)
            .output()
            .unwrap(),
    )
    .exits(0)
    .prints("array job 7");

    let only_folder = |kind: &str| {
        std::fs::read_dir(sandbox.path(out).join(kind))
            .unwrap()
            .next()
            .unwrap()
            .unwrap()
            .path()
    };
    let calls = std::fs::read_to_string(only_folder("slurm").join("calls")).unwrap();
    assert_eq!(
        calls,
        "--parsable --partition=short array.sbatch\n--parsable --dependency=afterany:7 --partition=short report.sbatch\n"
    );
    assert_eq!(
        std::fs::read_to_string(only_folder("results").join("curves.csv")).unwrap(),
        sandbox.read("out/results/a/curves.csv")
    );
    assert!(!sandbox.path("pwned").exists() && !only_folder("slurm").join("pwned").exists());
}
