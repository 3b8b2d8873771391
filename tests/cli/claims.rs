//! Verdicts come from the records: altering these must flip each kind of test.

use serde_json::{Value, json};

use crate::sandbox::{KITE, Sandbox};

const SPEC: &str = "
claims = 'claims.toml'
[[experiment]]
name = 'main'
datasets = ['Kite', 'Ring']
strategies = ['greedy', 'fast-greedy', 'top-fegc', 'deg-sum']
k = '1..4'
eps = [0.3, 0.1]
[[experiment]]
name = 'tiny'
datasets = 'triangle-with-pendant'
check = 'subsets'
[[graph]]
name = 'K5'
generator = { kind = 'complete', nodes = 5 }
[[experiment]]
name = 'clique'
datasets = 'K5'
check = 'subsets'
[[experiment]]
name = 'sketch'
datasets = 'triangle-with-pendant'
check = 'sketch-error'
sketch = 'theoretical'
";

/// The test's kind and settings, its experiment, and where in which records which value makes it fail.
fn cases() -> Vec<(
    &'static str,
    &'static str,
    &'static str,
    &'static str,
    Value,
)> {
    let (gains, cpu) = ("/outcome/deletions/gains", "/timings/0/cpu_seconds");
    let additive: Vec<u32> = (0..1024u32).map(u32::count_ones).collect();
    vec![
        (
            "'gain', edge = ['1', '4'], paper = 2.2, tolerance = 1e-6",
            "tiny",
            "subsets",
            "/outcome/subsets/index/4",
            json!(9.0),
        ),
        (
            "'betweenness', edge = ['4', '1'], paper = 6, tolerance = 1e-6",
            "tiny",
            "subsets",
            "/outcome/subsets/betweenness/2",
            json!(3.0),
        ),
        (
            "'index-bounds', tolerance = 1e-9",
            "tiny",
            "subsets",
            "/outcome/subsets/index/15",
            json!(12.5),
        ),
        (
            "'monotone'",
            "tiny",
            "subsets",
            "/outcome/subsets/index/1",
            json!(0.0),
        ),
        (
            "'ratio-bounds', tolerance = 1e-9",
            "tiny",
            "subsets",
            "/outcome/subsets/largest_eigenvalue",
            json!(-0.5),
        ),
        (
            "'ratios-strict', tolerance = 1e-9",
            "clique",
            "subsets",
            "/outcome/subsets/index",
            json!(additive),
        ),
        (
            "'sketch-guarantee'",
            "sketch",
            "sketch-error",
            "/outcome/sketch-error/largest",
            json!(0.11),
        ),
        ("'sizes'", "main", "graph", "/loaded/m", json!(99)),
        (
            "'connected'",
            "main",
            "graph",
            "/loaded/components",
            json!(2),
        ),
        (
            "'share', strategy = 'fast-greedy', of = ['greedy'], at_least = 95, from_k = 1",
            "main",
            "fast-greedy",
            gains,
            json!([9, 11, 10, 10]),
        ),
        (
            "'gap-grows', strategy = 'top-fegc', behind = 'fast-greedy', from_k = 2",
            "main",
            "top-fegc",
            gains,
            json!([10, 10, 10, 10]),
        ),
        (
            "'flattens', strategies = ['deg-sum'], from_k = 2, at_most = 10",
            "main",
            "deg-sum",
            gains,
            json!([1, 1, 1, 2]),
        ),
        (
            "'errors', factor = 1.5, points = 0.5",
            "main",
            "fast-greedy",
            gains,
            json!([9, 9, 9, 9]),
        ),
        (
            "'largest-error', source = 'ours', stated = 2, tolerance = 0.1",
            "main",
            "fast-greedy",
            gains,
            json!([9, 9, 9, 9]),
        ),
        (
            "'scaling', source = 'ours', tolerance = 0.25",
            "main",
            "fast-greedy",
            cpu,
            json!(1.0),
        ),
        (
            "'faster', source = 'ours', eps = 0.3",
            "main",
            "greedy",
            cpu,
            json!(1.0),
        ),
        (
            "'inverse-too-large', gigabytes = 1e-7",
            "main",
            "graph",
            "/loaded/n",
            json!(3),
        ),
        (
            "'greedy-infeasible', gigabytes = 32, hours = 5",
            "main",
            "greedy",
            cpu,
            json!(1.0),
        ),
    ]
}

/// A real run, with its gains and times then set so that every claim holds.
fn agreeable_run() -> Sandbox {
    let sandbox = Sandbox::with("a.toml", SPEC);
    let network = |name: &str, n: usize| {
        let row = "k = 4, fast_greedy = [{ eps = 0.3, seconds = 1, error = 2 }]";
        format!(
            "[[network]]\nname = '{name}'\nn = {n}\nm = {n}\ncomponent = 'all'\nsources = {{ url = '{name}' }}\npublished = {{ n = {n}, m = {n}, {row} }}\n"
        )
    };
    sandbox.write("registry.toml", network("Kite", 5) + &network("Ring", 10));
    sandbox.write("cache/by-hand/Kite", KITE);
    sandbox.write(
        "cache/by-hand/Ring",
        (0..10)
            .map(|node| format!("{node} {}\n", (node + 1) % 10))
            .collect::<String>(),
    );
    let claim = |(index, (test, experiment, ..)): (usize, (&str, &str, &str, &str, Value))| {
        format!(
            "[[claim]]\nid = 'c{index}'\nwhere = 'w'\nsays = 's'\nreason = 'r'\nexperiments = '{experiment}'\ntests = {{ kind = {test} }}\n"
        )
    };
    sandbox.write(
        "claims.toml",
        cases()
            .into_iter()
            .enumerate()
            .map(claim)
            .collect::<String>(),
    );
    sandbox.run("run a.toml --offline --out base").exits(0);
    let kite = sandbox.rows("base/results/a/cells.csv")[0]["graph_hash"].clone();
    sandbox.edit_records("base", "cells", |record| {
        let (m, eps) = (
            if record["graph_hash"] == kite {
                5.0
            } else {
                10.0
            },
            record["job"]["method"]["sketching"]["eps"].as_f64(),
        );
        let gains = match record["job"]["method"]["work"].as_str().unwrap() {
            "greedy" => [10.0; 4],
            "fast-greedy" => [9.8; 4],
            "top-fegc" => [10.0, 9.0, 8.0, 7.0],
            "deg-sum" => [1.0, 1.0, 0.1, 0.1],
            _ => return,
        };
        record["outcome"]["deletions"]["gains"] = json!(gains);
        record["outcome"]["deletions"]["seconds"] = json!([1, 2, 3, 4]);
        record["timings"][0]["cpu_seconds"] = json!(eps.map_or(1e5, |eps| m / eps / eps));
    });
    sandbox
}

fn verdicts(sandbox: &Sandbox, out: &str) -> Vec<String> {
    let listing = sandbox
        .run(&format!("claims a.toml --out {out}"))
        .exits(0)
        .out;
    listing
        .lines()
        .filter(|line| line.ends_with("(w)"))
        .map(|line| line[..15].trim().to_owned())
        .collect()
}

#[test]
fn altered_records_flip_every_kind_of_test() {
    let sandbox = agreeable_run();
    assert_eq!(
        verdicts(&sandbox, "base"),
        vec!["reproduced"; cases().len()]
    );
    for (index, (test, _, work, place, value)) in cases().into_iter().enumerate() {
        sandbox.copy_in(&sandbox.path("base/records"), "altered/records");
        sandbox.edit_records(
            "altered",
            if work == "graph" { "graphs" } else { "cells" },
            |record| {
                if work == "graph" || record["job"]["method"]["work"] == work {
                    let old = record.pointer_mut(place).unwrap();
                    if old.as_array().map(Vec::len) == value.as_array().map(Vec::len) {
                        *old = value.clone();
                    }
                }
            },
        );
        assert_eq!(
            verdicts(&sandbox, "altered")[index],
            "not reproduced",
            "{test}"
        );
    }
}

#[test]
fn one_failing_or_missing_case_gives_partly_and_no_records_give_not_tested() {
    let sandbox = agreeable_run();
    let connected = cases()
        .iter()
        .position(|case| case.0 == "'connected'")
        .unwrap();
    for altered in [
        json!({ "loaded": { "n": 5, "m": 5, "components": 2, "source": "", "hash": "", "fingerprint": "" } }),
        json!({ "unavailable": "no source" }),
    ] {
        sandbox.edit_records("base", "graphs", |record| {
            if record["loaded"]["n"] == 5 {
                *record = altered.clone();
            }
        });
        assert_eq!(verdicts(&sandbox, "base")[connected], "partly");
    }
    assert_eq!(verdicts(&sandbox, "empty")[connected], "not tested");
    sandbox
        .run("claims a.toml --out empty")
        .prints("missing: Kite (not run) and 1 more; needs a run of main");
}

#[test]
fn one_exception_refutes_a_strict_claim() {
    let sandbox = agreeable_run();
    sandbox.write(
        "claims.toml",
        sandbox
            .read("claims.toml")
            .replace("tests =", "strict = true\ntests ="),
    );
    sandbox.edit_records("base", "graphs", |record| record["loaded"]["m"] = json!(5));
    assert_eq!(
        verdicts(&sandbox, "base")[cases().iter().position(|case| case.0 == "'sizes'").unwrap()],
        "not reproduced"
    );
}

#[test]
fn the_paper_s_own_table_is_judged_without_any_run() {
    let findings = Sandbox::new()
        .run("claims table2 --findings")
        .exits(0)
        .rows();
    let failing = |id: &str| {
        findings
            .iter()
            .filter(|row| row["id"] == id && row["holds"] == "false")
            .map(|row| row["case"].as_str())
            .collect::<Vec<_>>()
    };
    assert_eq!(failing("faster-printed"), ["EmailUniv", "PagesGovernment"]);
    assert!(
        findings
            .iter()
            .any(|row| row["id"] == "largest-error-printed"
                && row["holds"] == "false"
                && row["ours"].starts_with("9.63%"))
    );
}
