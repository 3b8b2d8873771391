use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::sandbox::{KITE, Ran, Sandbox};

const SPEC: &str = "
[[graph]]
name = 'made'
generator = { Kind = 'Power_Law', nodes = 300, edges = 1200, leaves = 0.3, seed = 1 }
[[experiment]]
datasets = ['karate-club', 'made']
strategies = ['greedy', 'fast-greedy', 'top-fegc', 'betweenness', 'deg-sum', 'deg-product', 'random', 'pendant']
k = '1..10'
seeds = '1..4'
";

fn values(sandbox: &Sandbox, out: &str) -> [String; 3] {
    ["curves", "edges", "summary"].map(|name| sandbox.read(&format!("{out}/results/a/{name}.csv")))
}

fn statuses(sandbox: &Sandbox) -> Vec<String> {
    sandbox
        .rows("out/results/a/cells.csv")
        .iter()
        .map(|row| row["status"].clone())
        .collect()
}

#[test]
fn values_depend_neither_on_threads_nor_on_the_order_of_rows() {
    let lines = || {
        include_str!("../../configs/graphs/les-miserables.txt")
            .lines()
            .filter(|line| !line.starts_with('#'))
    };
    let spec = SPEC.replace("'karate-club'", "'mine'")
        + "[[graph]]\nname = 'mine'\nfile = 'mine.txt'\nweighted = true\n[[experiment]]\ndatasets = 'mine'\nstrategies = 'optimum'\nk = 3";
    let sandbox = Sandbox::with("a.toml", spec);
    sandbox.write("mine.txt", lines().collect::<Vec<_>>().join("\n"));
    sandbox.run("run a.toml --threads 1 --out one").exits(0);
    let mut shuffled: Vec<Vec<&str>> = lines().map(|line| line.split(' ').collect()).collect();
    shuffled.sort_by_key(|row| row[1].bytes().rev().collect::<Vec<_>>());
    sandbox.write(
        "mine.txt",
        shuffled
            .iter()
            .map(|row| format!("{} {} {}\n", row[1], row[0], row[2]))
            .collect::<String>(),
    );
    sandbox.run("run a.toml --threads 2 --out two").exits(0);
    assert_eq!(values(&sandbox, "one"), values(&sandbox, "two"));
}

#[test]
fn a_killed_run_resumes_to_the_values_of_an_unbroken_one() {
    let sandbox = Sandbox::with("a.toml", SPEC);
    sandbox
        .run("run a.toml --out whole")
        .exits(0)
        .says("34 cells computed, 0 reused");
    for cells in [1, 4, 6] {
        let mut child = sandbox
            .command("run a.toml")
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let lines = BufReader::new(child.stderr.take().unwrap())
            .lines()
            .map(Result::unwrap);
        lines
            .filter(|line| line.starts_with('['))
            .take(cells)
            .for_each(drop);
        child.kill().and_then(|()| child.wait()).unwrap();
    }
    let stored = sandbox.files("out/records/cells", "json").len();
    assert!(stored >= 11);
    sandbox
        .run("run a.toml")
        .exits(0)
        .says(&format!("computed, {stored} reused"));
    assert_eq!(values(&sandbox, "out"), values(&sandbox, "whole"));
}

#[test]
fn only_what_is_missing_damaged_changed_or_forced_is_computed() {
    let spec = "[[experiment]]\ndatasets = ['kite.txt', 'karate-club']\nstrategies = ['greedy', 'random']\nk = 3\n";
    let sandbox = Sandbox::with("a.toml", spec);
    sandbox.write("kite.txt", KITE);
    sandbox.run("run a.toml").exits(0).says("4 cells computed");
    let before = values(&sandbox, "out");
    let records = sandbox.files("out/records/cells", "json");
    std::fs::write(&records[0], "{\"format\":1,").unwrap();
    std::fs::write(
        &records[1],
        std::fs::read_to_string(&records[1])
            .unwrap()
            .replace("\"gains\":[", "\"gains\":[1"),
    )
    .unwrap();
    sandbox
        .run("run a.toml")
        .exits(0)
        .says("is damaged")
        .says("2 cells computed, 2 reused");
    assert_eq!(values(&sandbox, "out"), before);

    sandbox.write("b.toml", format!("{spec}seeds = [1, 2]"));
    sandbox
        .run("run b.toml")
        .exits(0)
        .says("2 cells computed, 4 reused");
    sandbox.write("kite.txt", format!("{KITE}5 6\n"));
    sandbox
        .run("run a.toml")
        .exits(0)
        .says("2 cells computed, 2 reused");
    sandbox
        .run("run a.toml --force")
        .exits(0)
        .says("4 cells computed, 0 reused");
}

#[test]
fn three_concurrent_shards_equal_one_run() {
    let sandbox = Sandbox::with("a.toml", SPEC);
    sandbox.run("run a.toml --out whole").exits(0);
    let start = |shard| {
        sandbox
            .command(&format!("run a.toml --force --shard {shard}/3"))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    let logs = [1, 2, 3]
        .map(start)
        .map(|child| Ran::from(child.wait_with_output().unwrap()).exits(0).err);
    let counts = logs.map(|log| log.lines().filter(|line| line.starts_with('[')).count());
    assert!(
        counts.iter().sum::<usize>() == 34 && counts.iter().all(|&count| count > 5),
        "{counts:?}"
    );
    assert_eq!(values(&sandbox, "out"), values(&sandbox, "whole"));
    sandbox
        .run("run a.toml --shard 0/3")
        .exits(2)
        .says("I from 1");
}

#[test]
fn an_unavailable_network_fails_the_run_but_one_left_out_does_not() {
    let sandbox = Sandbox::with(
        "a.toml",
        "[[experiment]]\ndatasets = ['Dolphins', 'karate-club', 'ring-with-chord']\nstrategies = 'greedy'\nk = 2",
    );
    sandbox.run("run a.toml --only karate-club").exits(0);
    assert_eq!(statuses(&sandbox), ["not-run", "done", "not-run"]);
    sandbox.run("run a.toml --only RING-with-chord").exits(0);
    assert_eq!(statuses(&sandbox), ["not-run", "done", "done"]);
    sandbox
        .run("run a.toml")
        .exits(1)
        .says("unavailable: Dolphins");
    assert_eq!(statuses(&sandbox), ["unavailable", "done", "done"]);
    assert!(
        sandbox
            .read("out/results/a/summary.md")
            .contains("Dolphins (unavailable): offline")
    );
    assert!(
        sandbox
            .read("out/figures/a/delta.svg")
            .contains("unavailable")
    );
}

#[test]
fn a_cell_over_a_limit_is_recorded_with_its_cause_and_the_rest_go_on() {
    let spec = "
        [[graph]]
        name = 'wide'
        generator = { kind = 'random', nodes = 20000, edges = 200000, seed = 1 }
        [[experiment]]
        datasets = 'karate-club'
        strategies = 'fast-greedy'
        k = 70
        eps = 0.0001
        time_limit = '0.2 s'
        [[experiment]]
        datasets = 'karate-club'
        strategies = 'random'
        k = 1
        memory_limit = '1 MB'
        [[experiment]]
        datasets = 'wide'
        strategies = 'greedy'
        engines = 'dense'
        k = 1
        memory_limit = '500 MB'
        [[experiment]]
        datasets = 'wide'
        strategies = 'deg-sum'
        k = 1
        time_limit = '1 h'
        memory_limit = '1 GB'";
    let sandbox = Sandbox::with("a.toml", spec);
    sandbox
        .run("run a.toml")
        .exits(1)
        .says("passed the time limit of 0.20 s")
        .says("passed the memory limit of 1.0 MB")
        .says("--engine sparse");
    assert_eq!(
        statuses(&sandbox),
        ["over-time", "over-memory", "over-memory", "done"]
    );
    let table = sandbox.read("out/results/a/summary.md");
    assert!(
        table.contains("| over time |") && table.contains("passed the memory limit"),
        "{table}"
    );
    sandbox.run("run a.toml").exits(1).says("0 cells computed");
    sandbox.write("a.toml", spec.replace("'1 MB'", "'1 GB'"));
    sandbox.run("run a.toml").exits(1).says("1 cell computed");
    assert_eq!(statuses(&sandbox)[1], "done");
}

#[test]
fn a_dry_run_tells_what_is_stored_and_does_nothing() {
    let sandbox = Sandbox::with("a.toml", SPEC);
    sandbox
        .run("run a.toml --dry-run")
        .exits(0)
        .prints("fast-greedy eps=0.3 seed=4 k=10")
        .prints("34 cells to run, 0 stored: roughly");
    assert!(!sandbox.path("out").exists() && !sandbox.path("cache").exists());
    sandbox.run("run a.toml --only made").exits(0);
    sandbox
        .run("run a.toml --dry-run")
        .exits(0)
        .prints("17 cells to run, 17 stored");
}

#[test]
fn timings_and_provenance_are_recorded_without_any_path() {
    let sandbox = Sandbox::with("kite.txt", KITE);
    sandbox.write(
        "a.toml",
        format!(
            "repeats = 3\n[[experiment]]\ndatasets = ['{}', 'Dolphins']\nstrategies = 'greedy'\nk = 2",
            sandbox.path("kite.txt").display()
        ),
    );
    sandbox.run("run a.toml --threads 2").exits(1);
    let cell = &sandbox.rows("out/results/a/cells.csv")[0];
    assert_eq!([&cell["repeats"], &cell["threads"]], ["3", "2"]);
    let number = |column: &str| cell[column].parse::<f64>().unwrap();
    assert!(
        [
            0.0,
            number("wall_min"),
            number("wall_seconds"),
            number("wall_max")
        ]
        .is_sorted()
            && number("peak_bytes") > 1e6
            && number("cpu_seconds") >= 0.0
    );
    let json = |name: &str| {
        serde_json::from_str::<serde_json::Value>(
            &sandbox.read(&format!("out/results/a/{name}.json")),
        )
        .unwrap()
    };
    let (manifest, benchmark) = (json("manifest"), json("benchmark"));
    assert_eq!(manifest["graphs"][0]["hash"], cell["graph_hash"]);
    assert!(
        manifest["computed_by"][0]["compiler"]
            .as_str()
            .unwrap()
            .starts_with("rustc")
    );
    assert_eq!(
        [&benchmark[0]["name"], &benchmark[0]["unit"]],
        ["kite.txt/largest/greedy k=2", "s"]
    );
    assert_eq!(benchmark[0]["value"], number("wall_seconds"));
    for path in ["csv", "json", "html", "md"]
        .iter()
        .flat_map(|extension| sandbox.files("out/results/a", extension))
    {
        assert!(
            !std::fs::read_to_string(&path)
                .unwrap()
                .contains(sandbox.path("").to_str().unwrap()),
            "{path:?}"
        );
    }
}

#[test]
fn finished_results_outlive_their_network_and_are_not_wiped_without_their_records() {
    let sandbox = Sandbox::with(
        "a.toml",
        "[[experiment]]\ndatasets = ['Kite', 'karate-club']\nstrategies = 'greedy'\nk = 2",
    );
    sandbox.write(
        "registry.toml",
        "[[network]]\nname = 'Kite'\nn = 5\nm = 5\ncomponent = 'all'\nsources = { url = 'kite' }",
    );
    sandbox.write("cache/by-hand/kite", KITE);
    sandbox.run("run a.toml --offline").exits(0);
    sandbox
        .run("run a.toml --offline --cache empty")
        .exits(1)
        .says("stored results stay");
    std::fs::remove_dir_all(sandbox.path("out/records")).unwrap();
    sandbox
        .run("run a.toml --offline --only karate-club")
        .exits(2)
        .says("has values for Kite");
    sandbox
        .run("run a.toml --offline --cache empty")
        .exits(2)
        .says("has values for Kite");
    assert_eq!(statuses(&sandbox), ["done", "done"]);
}

#[test]
fn a_mean_waits_for_all_its_seeds() {
    let sandbox = Sandbox::with(
        "a.toml",
        "[[experiment]]\ndatasets = 'karate-club'\nstrategies = 'random'\nk = 2\nseeds = [1, 2]",
    );
    sandbox.run("run a.toml --shard 1/2").exits(0);
    assert!(
        sandbox
            .read("out/results/a/summary.md")
            .contains("| not run |")
    );
}
