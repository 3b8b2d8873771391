//! `compare` on one graph under two numberings: ties and draws pass, and real changes do not.

use serde_json::json;

use crate::sandbox::{Ran, Sandbox};

const SPEC: &str = "
[[graph]]
name = 'g'
file = 'g.txt'
component = 'all'
[[experiment]]
datasets = 'g'
strategies = ['greedy', 'top-fegc', 'fast-greedy', 'deg-sum', 'random']
k = '1..12'
seeds = '1..3'
[[experiment]]
datasets = 'g'
strategies = ['optimum', 'pendant']
k = 2
";

const NODES: usize = 17;

/// Triangles on two nodes of a core, whose far edges tie though no symmetry joins them; two
/// paths of three nodes, whose four edges tie; and a leaf.
const EDGES: &str = "0 1, 0 2, 0 3, 0 4, 1 2, 1 3, 1 4, 1 5, 2 3, 2 4, 2 5, 3 4, 3 5, 4 5, \
    0 6, 0 7, 6 7, 1 8, 1 9, 8 9, 1 10, 11 12, 12 13, 14 15, 15 16";

fn graph(label: fn(usize) -> usize) -> String {
    let mut text = String::new();
    for edge in EDGES.split(", ") {
        let (u, v) = edge.split_once(' ').unwrap();
        let [u, v] = [u, v].map(|node| label(node.parse().unwrap()));
        text += &format!("{u} {v}\n");
    }
    text
}

fn two_numberings() -> Sandbox {
    let sandbox = Sandbox::with("a.toml", SPEC);
    sandbox.write("g.txt", graph(|node| node));
    sandbox.run("run a.toml --out old").exits(0);
    sandbox.write("g.txt", graph(|node| node * 11 % NODES));
    sandbox.run("run a.toml --out new").exits(0);
    sandbox.copy_in(&sandbox.path("new/records"), "honest");
    sandbox
}

fn compare(sandbox: &Sandbox, flags: &str) -> Ran {
    let folders = "old/results/a new/results/a";
    sandbox.run(&format!("compare {folders} --values-only {flags}"))
}

/// Scales the gains at these steps, in the records of a strategy with these seeds or with none.
fn plant(sandbox: &Sandbox, strategy: &str, seeds: &[u64], steps: &[usize], factor: f64) {
    sandbox.copy_in(&sandbox.path("honest"), "new/records");
    sandbox.edit_records("new", "cells", |record| {
        let seed = record["job"]["seed"].as_u64();
        let has_seed = seed.is_none_or(|seed| seeds.contains(&seed));
        if record["job"]["method"]["work"] == strategy && has_seed {
            for &step in steps {
                let gain = &mut record["outcome"]["deletions"]["gains"][step];
                *gain = json!(gain.as_f64().unwrap() * factor);
            }
        }
    });
    sandbox.run("report a.toml --out new").exits(0);
}

#[test]
fn ties_and_draws_pass_and_what_cannot_be_checked_is_named() {
    let sandbox = two_numberings();
    plant(&sandbox, "pendant", &[1], &[0], 0.9);
    compare(&sandbox, "")
        .exits(0)
        .prints("Same graph, other numbering: g.")
        .prints("| note | tied edges in another order | g (all) | greedy k=")
        .prints("| note | tied edges in another order | g (all) | top-fegc k=")
        .prints("| note | within the seeds' spread | g (all) | fast-greedy eps=0.3 k=12 |")
        .prints("| not checked | its ties cannot be seen | g (all) | deg-sum k=")
        .prints("| not checked | other draws, too few seeds | g (all) | pendant k=2 |");
}

#[test]
fn a_small_change_in_an_exact_strategy_fails() {
    let sandbox = two_numberings();
    for strategy in ["greedy", "top-fegc"] {
        for (step, factor) in [(0, 1.001), (2, 1.001), (6, 0.999), (11, 0.999)] {
            plant(&sandbox, strategy, &[], &[step], factor);
            let line = format!("| FAIL | changed beyond ties and draws | g (all) | {strategy} k=");
            compare(&sandbox, "").exits(1).prints(&line);
        }
        compare(&sandbox, "--allow-renumbering").exits(0);
    }
    plant(&sandbox, "optimum", &[], &[1], 1.001);
    compare(&sandbox, "").exits(1).prints("optimum k=2");
    compare(&sandbox, "--allow-renumbering").exits(1);
}

#[test]
fn a_value_that_its_edges_do_not_add_up_to_is_no_tie() {
    let sandbox = two_numberings();
    let path = "new/results/a/curves.csv";
    let mut rows = sandbox.rows(path);
    rows.retain(|row| row["strategy"] == "top-fegc" && row["k"] == "2");
    sandbox.write(path, sandbox.read(path).replace(&rows[0]["delta"], "1.5"));
    compare(&sandbox, "").exits(1).prints("top-fegc k=2");
}

#[test]
fn a_gross_change_in_fast_greedy_fails_in_all_seeds_or_in_one() {
    let sandbox = two_numberings();
    let every_step = Vec::from_iter(0..12);
    for (seeds, factor) in [(&[1, 2, 3][..], 0.75), (&[2], 0.5)] {
        plant(&sandbox, "fast-greedy", seeds, &every_step, factor);
        compare(&sandbox, "")
            .exits(1)
            .prints("| FAIL | changed beyond ties and draws | g (all) | fast-greedy");
    }
}
