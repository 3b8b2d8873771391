//! `compare` on the values of checks.

use std::fs;

use serde_json::json;

use crate::sandbox::{KITE, Ran, Sandbox};

/// Its table has the name of the file of checks.
const SPEC: &str = "
claims = 'claims.toml'
[[experiment]]
name = 'tiny'
datasets = 'kite.txt'
check = 'subsets'
[[experiment]]
datasets = 'tail.txt'
check = 'sketch-error'
seeds = '1..3'
[[table]]
name = 'checks'
kind = 'sketch-error'
";

const CLAIMS: &str = "
[[claim]]
id = 'bounds'
where = ''
says = ''
reason = ''
experiments = 'tiny'
tests = { kind = 'index-bounds', tolerance = 1e-9 }
";

fn two_runs() -> Sandbox {
    let sandbox = Sandbox::with("a.toml", SPEC);
    sandbox.write("claims.toml", CLAIMS);
    sandbox.write("kite.txt", KITE);
    sandbox.write("tail.txt", KITE);
    sandbox.run("run a.toml --out old").exits(0);
    sandbox.run("run a.toml --out new").exits(0);
    sandbox
}

fn compare(sandbox: &Sandbox) -> Ran {
    sandbox.run("compare old/results/a new/results/a --values-only")
}

/// Compares with one number of the new records scaled, and puts the records back.
fn compare_with(sandbox: &Sandbox, field: &str, factor: f64) -> Ran {
    sandbox.copy_in(&sandbox.path("new/records"), "honest");
    sandbox.edit_records("new", "cells", |record| {
        if let Some(value) = record.pointer_mut(&format!("/outcome/{field}")) {
            *value = json!(value.as_f64().unwrap() * factor);
        }
    });
    sandbox.run("report a.toml --out new").exits(0);
    sandbox.copy_in(&sandbox.path("honest"), "new/records");
    compare(sandbox)
}

#[test]
fn every_value_of_a_check_is_compared() {
    let sandbox = two_runs();
    // 2⁵ subsets, five edges and an eigenvalue; and five numbers for each seed.
    compare(&sandbox).exits(0).prints("53 values");
    for (field, factor, place) in [
        ("subsets/index/9", 1.0001, "check:subsets index 9"),
        ("subsets/betweenness/2", 1.0001, "betweenness 2"),
        ("subsets/largest_eigenvalue", 1.0001, "eigenvalue"),
        ("sketch-error/median", 1.0001, "seed=3 median"),
        ("sketch-error/largest", 1.0001, "seed=1 largest"),
        ("sketch-error/solver_largest", 2.0, "solver"),
    ] {
        compare_with(&sandbox, field, factor).exits(1).prints(place);
    }
}

#[test]
fn a_folder_without_the_file_is_compared_by_what_it_prints() {
    let sandbox = two_runs();
    fs::remove_file(sandbox.path("old/results/a/checks.json")).unwrap();
    compare(&sandbox)
        .exits(0)
        .prints("No regression: 14 values")
        .prints("The old folder has no checks.json");
    compare_with(&sandbox, "subsets/index/0", 1.01)
        .exits(1)
        .prints("| FAIL | changed | kite.txt (largest) | check:subsets bounds: kite.txt |");
    compare_with(&sandbox, "sketch-error/largest", 1.0001).exits(1);

    fs::remove_file(sandbox.path("old/results/a/findings.csv")).unwrap();
    compare_with(&sandbox, "subsets/index/0", 1.01)
        .exits(0)
        .prints("| not checked | no values in both folders | kite.txt (largest) |");
    fs::remove_file(sandbox.path("old/results/a/checks.csv")).unwrap();
    sandbox
        .run("compare old/results/a new/results/a --floor 1000")
        .exits(1)
        .prints("Nothing to compare: 0 values and 4 times");
}

#[test]
fn another_numbering_only_permutes_the_subsets_and_redraws_the_sketch() {
    let sandbox = two_runs();
    for file in ["kite.txt", "tail.txt"] {
        sandbox.write(file, "1 2\n2 3\n3 4\n3 5\n4 5\n");
    }
    sandbox.run("run a.toml --out new").exits(0);
    compare(&sandbox).exits(0).prints("other numbering");
    compare_with(&sandbox, "subsets/index/9", 1.0001).exits(1);
    // So few edges leave the medians far apart, and only seeds that agree can show a change.
    sandbox.edit_records("new", "cells", |record| {
        if let Some(median) = record.pointer_mut("/outcome/sketch-error/median") {
            *median = json!(2.0);
        }
    });
    sandbox.run("report a.toml --out new").exits(0);
    compare(&sandbox).exits(1).prints("beyond ties and draws");
}
