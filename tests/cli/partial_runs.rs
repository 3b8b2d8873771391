//! No partial run replaces finished values that no record backs.

use std::fs;

use crate::sandbox::{KITE, Sandbox};

const SPEC: &str = "
[[experiment]]
datasets = 'kite.txt'
strategies = ['greedy', 'top-fegc', 'deg-sum', 'deg-product']
k = '1..3'
";

const LEFT: &str = "so the folder is left as it is";

/// Results with no records, as a clone of a repository has them.
fn fresh_clone(spec: &str, code: i32) -> Sandbox {
    let sandbox = Sandbox::with("a.toml", spec);
    sandbox.write("kite.txt", KITE);
    sandbox.run("run a.toml").exits(code);
    fs::remove_dir_all(sandbox.path("out/records")).unwrap();
    sandbox
}

/// With its times, which no two runs share.
fn cells(sandbox: &Sandbox) -> String {
    sandbox.read("out/results/a/cells.csv")
}

fn values(sandbox: &Sandbox) -> usize {
    sandbox.rows("out/results/a/curves.csv").len()
}

#[test]
fn shards_store_their_cells_and_the_last_one_writes_the_folder() {
    let sandbox = fresh_clone(SPEC, 0);
    let before = cells(&sandbox);
    for index in 1..=3 {
        let shard = sandbox.run(&format!("run a.toml --shard {index}/4"));
        let ran = shard.exits(0).says("has values for kite.txt").says(LEFT);
        assert_eq!(ran.out, "");
        sandbox.run("report a.toml").exits(2).says(LEFT);
        assert_eq!(cells(&sandbox), before);
    }
    let last = sandbox.run("run a.toml --shard 4/4");
    last.exits(0).prints("index.html");
    assert_ne!(cells(&sandbox), before);
    assert_eq!(values(&sandbox), 12);
}

#[test]
fn a_setback_or_a_missing_file_replaces_nothing() {
    let sandbox = fresh_clone(SPEC, 0);
    let before = cells(&sandbox);
    sandbox.write("a.toml", format!("{SPEC}memory_limit = '1 kB'"));
    let limited = sandbox.run("run a.toml").exits(2);
    limited.says("first kite.txt greedy k=3 (over memory)");
    sandbox.run("run a.toml --shard 1/4").exits(1).says(LEFT);

    sandbox.write("a.toml", SPEC);
    sandbox.write("kite.txt", "");
    sandbox.run("run a.toml").exits(2).says("(unavailable)");
    assert_eq!(cells(&sandbox), before);
}

#[test]
fn a_check_is_guarded_like_a_curve() {
    let check = "[[experiment]]\ndatasets = ['kite.txt', 'ring-with-chord']\ncheck = 'subsets'";
    let sandbox = fresh_clone(check, 0);
    let partial = sandbox.run("run a.toml --only kite.txt").exits(2);
    partial.says("has values for ring-with-chord");
}

#[test]
fn a_changed_file_or_spec_replaces_its_results_when_run_in_full() {
    let changes = [
        ("kite.txt", format!("{KITE}5 6\n"), 12),
        ("a.toml", SPEC.replace("1..3", "1..2"), 8),
        ("a.toml", SPEC.replace("kite.txt", "ring-with-chord"), 12),
    ];
    for (file, text, count) in changes {
        let sandbox = fresh_clone(SPEC, 0);
        let before = cells(&sandbox);
        sandbox.write(file, text);
        sandbox.run("run a.toml --shard 1/2").exits(0).says(LEFT);
        assert_eq!(cells(&sandbox), before);
        sandbox.run("run a.toml").exits(0);
        assert_ne!(cells(&sandbox), before);
        assert_eq!(values(&sandbox), count);
    }
}

#[test]
fn a_network_that_neither_run_has_leaves_a_run_full() {
    let spec = SPEC.replace("'kite.txt'", "['kite.txt', 'Dolphins']");
    let sandbox = fresh_clone(&spec, 1);
    sandbox.write("a.toml", spec.replace("1..3", "1..2"));
    sandbox.run("run a.toml").exits(1).prints("index.html");
    assert_eq!(values(&sandbox), 8);
}

#[test]
fn values_that_records_back_may_go() {
    let sandbox = Sandbox::with("a.toml", SPEC);
    sandbox.write("kite.txt", KITE);
    sandbox.run("run a.toml").exits(0);
    sandbox.write("kite.txt", format!("{KITE}5 6\n"));
    sandbox.run("run a.toml --shard 1/4").exits(0);
    assert_eq!(values(&sandbox), 3);
}

#[test]
fn a_damaged_folder_is_replaced_only_by_a_full_run() {
    let sandbox = fresh_clone(SPEC, 0);
    sandbox.run("run a.toml --shard 1/4").exits(0);
    let header = cells(&sandbox).lines().next().unwrap().to_owned();
    sandbox.write("out/results/a/cells.csv", header);
    sandbox.run("report a.toml").exits(2).says("has values");
    sandbox.write("out/results/a/manifest.json", "<<<<<<< HEAD");
    let refused = sandbox.run("report a.toml").exits(2);
    refused.says("cannot be read").says("manifest.json");
    fs::remove_file(sandbox.path("out/results/a/manifest.json")).unwrap();
    sandbox.run("report a.toml").exits(2).says("cannot be read");
    assert_eq!(values(&sandbox), 12);
    sandbox.run("run a.toml").exits(0).prints("index.html");
}
