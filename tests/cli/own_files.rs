//! A `[[strategy]]` with files of edges that were chosen elsewhere.

use crate::sandbox::{KITE, Sandbox, assert_close, number};

fn sandbox(strategy: &str, experiment: &str) -> Sandbox {
    let spec = format!(
        "[[graph]]\nname = 'kite'\nfile = 'kite.txt'\n[[strategy]]\nname = 'theirs'\n{strategy}\n\
         [[experiment]]\ndatasets = 'kite'\nstrategies = 'theirs'\n{experiment}\n"
    );
    let sandbox = Sandbox::with("lab/a.toml", spec);
    sandbox.write("lab/kite.txt", KITE);
    sandbox
}

fn column(sandbox: &Sandbox, file: &str, name: &str) -> Vec<String> {
    let rows = sandbox.rows(&format!("out/results/a/{file}.csv"));
    rows.iter().map(|row| row[name].clone()).collect()
}

#[test]
fn a_ranking_needs_no_permission_has_no_time_and_is_never_stale() {
    let strategy = "edges = 'chosen/{dataset}.csv'\nnested = true";
    let sandbox = sandbox(strategy, "k = '1..2'\nrepeats = 3");
    let attack = sandbox.run("attack lab/kite.txt -k 3").exits(0);
    sandbox.write("lab/chosen/kite.csv", &attack.out);
    sandbox.run("run lab/a.toml").exits(0);
    let deltas = column(&sandbox, "curves", "delta");
    assert_eq!(deltas.len(), 2);
    for (delta, expected) in deltas.iter().zip(attack.rows()) {
        assert_close(delta, number(&expected["delta"]));
    }
    assert_eq!(column(&sandbox, "cells", "wall_seconds"), [""]);
    sandbox.run("run lab/a.toml").exits(0).says("1 reused");

    sandbox.write("lab/chosen/kite.csv", "2,1\n3,1\n");
    sandbox.run("run lab/a.toml").exits(0).says("0 reused");
    assert_eq!(column(&sandbox, "edges", "v"), ["2", "3"]);

    std::fs::remove_file(sandbox.path("lab/chosen/kite.csv")).unwrap();
    let ran = sandbox.run("run lab/a.toml").exits(1);
    ran.says("chosen/kite.csv is missing");
    assert!(column(&sandbox, "curves", "delta").is_empty());
}

#[test]
fn each_k_and_seed_may_have_its_file_and_a_bad_one_fails_alone() {
    let sandbox = sandbox("edges = '{k}-{seed}.txt'", "k = '1..2'\nseeds = '1..3'");
    for (name, edges) in [
        ("1-1", "4 5\n"),
        ("1-2", "1 5\n"),
        ("1-3", "4 5\n1 2\n"),
        ("2-1", "1 2\n1 3\n"),
        ("2-2", "1 2\n"),
        ("2-3", "1 2\n2 1\n"),
    ] {
        sandbox.write(&format!("lab/{name}.txt"), edges);
    }
    let ran = sandbox.run("run lab/a.toml").exits(1);
    ran.says("1-2.txt: line 1: `1`–`5` is no edge")
        .says("1-3.txt has 2 edges for k = 1")
        .says("2-2.txt has 1 edge for k = 2")
        .says("2-3.txt: line 2: `2`–`1` repeats");
    assert_eq!(column(&sandbox, "curves", "seed"), ["1", "1"]);
}

#[test]
fn one_set_is_not_taken_for_a_ranking_nor_for_another_graph_s() {
    let one_set = sandbox("edges = 'set.txt'", "k = '1..2'");
    one_set.write("lab/set.txt", "1 2\n1 3\n");
    let ran = one_set.run("run lab/a.toml").exits(1);
    ran.says("give `nested = true` if");
    assert_eq!(column(&one_set, "curves", "k"), ["2"]);

    let more = "k = 2\n[[experiment]]\ndatasets = 'karate-club'\nstrategies = 'theirs'\nk = 2";
    let refusal = sandbox("edges = 'set.txt'", more).run("run lab/a.toml");
    refusal.exits(2).says("put {dataset} in its `edges`");
}
