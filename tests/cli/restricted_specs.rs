//! `protect` and `candidates` on a spec's graph.

use crate::sandbox::{KITE, Sandbox, assert_close, assert_holds, number};

const STRATEGIES: [&str; 9] = [
    "optimum",
    "greedy",
    "fast-greedy",
    "top-fegc",
    "betweenness",
    "deg-product",
    "deg-sum",
    "random",
    "pendant",
];
const KITE_FILE: &str = "file = 'kite.txt'";
const GREEDY: &str = "strategies = 'greedy'\nk = 1";

fn spec(graph: &str, experiment: &str) -> String {
    format!(
        "[[graph]]\nname = 'g'\n{graph}\n\
         [[experiment]]\nname = 'e'\ndatasets = 'g'\n{experiment}\n"
    )
}

fn sandbox(graph: &str, experiment: &str) -> Sandbox {
    let sandbox = Sandbox::with("lab/a.toml", spec(graph, experiment));
    sandbox.write("lab/kite.txt", KITE);
    sandbox.write("lab/keep.txt", "5 4\n");
    sandbox.write("lab/may.txt", "1 2\n1 3\n2 3\n4 5\n");
    sandbox
}

#[test]
fn every_strategy_keeps_to_the_edges_that_may_go_as_attack_does() {
    let graph = format!("{KITE_FILE}\nprotect = 'keep.txt'\ncandidates = 'may.txt'");
    let sandbox = sandbox(&graph, &format!("strategies = {STRATEGIES:?}\nk = 2"));
    sandbox.run("run lab/a.toml").exits(0);
    let edges = sandbox.rows("out/results/a/edges.csv");
    assert_eq!(edges.len(), 18);
    assert!(edges.iter().all(|row| number(&row["v"]) <= 3.0));

    let flags = "--protect lab/keep.txt --candidates lab/may.txt";
    for row in sandbox.rows("out/results/a/curves.csv") {
        let strategy = &row["strategy"];
        let attack = format!("attack lab/kite.txt -k 2 --strategy {strategy} {flags}");
        let expected = sandbox.run(&attack).exits(0).rows();
        assert_close(&row["delta"], number(&expected[1]["delta"]));
    }
    assert_holds(&sandbox.read("out/figures/a/delta.svg"), "g (restricted)");
}

#[test]
fn the_key_is_the_set_of_edges_and_compare_tells_the_problems_apart() {
    let sandbox = sandbox(KITE_FILE, GREEDY);
    sandbox.run("run lab/a.toml").exits(0);
    sandbox.copy_in(&sandbox.path("out/results/a"), "free");

    // Greedy does not want this edge, so the values agree.
    let graph = format!("{KITE_FILE}\nprotect = 'keep.txt'");
    sandbox.write("lab/a.toml", spec(&graph, GREEDY));
    sandbox.write("lab/keep.txt", "1 2\n");
    sandbox.run("run lab/a.toml").exits(0).says("0 reused");
    let comparison = sandbox.run("compare free out/results/a --allow-renumbering");
    comparison.exits(1).prints("other edges may go");

    sandbox.write("lab/keep.txt", "# the same\n2 1\n");
    sandbox.run("run lab/a.toml").exits(0).says("1 reused");
    sandbox.write("lab/keep.txt", "4 5\n");
    let dry_run = sandbox.run("run lab/a.toml --dry-run");
    dry_run.prints("1 cell to run");
    sandbox.run("run lab/a.toml").exits(0).says("0 reused");
    sandbox.write("lab/a.toml", spec(KITE_FILE, GREEDY));
    sandbox.run("run lab/a.toml").exits(0).says("1 reused");
}

#[test]
fn a_wrong_restriction_or_too_large_a_k_is_refused_before_any_work() {
    let ring = "generator = { kind = 'ring', nodes = 9 }";
    for (origin, key, said) in [
        (
            KITE_FILE,
            "candidates = 'keep.txt'",
            "when 1 of the graph's 5",
        ),
        (ring, "candidates = 'may.txt'", "may.txt: line 2"),
        (ring, "protect = 'absent.txt'", "there is no file"),
    ] {
        let experiment = "strategies = 'greedy'\nk = 2";
        let sandbox = sandbox(&format!("{origin}\n{key}"), experiment);
        sandbox.run("run lab/a.toml").exits(2).says(said);
        assert!(!sandbox.path("out").exists());
    }
}

#[test]
fn optimum_s_limit_and_estimate_count_the_edges_that_may_go() {
    let graph = "generator = { kind = 'complete', nodes = 200 }";
    let experiment = "strategies = 'optimum'\nk = 4";
    let sandbox = sandbox(graph, experiment);
    sandbox.run("run lab/a.toml").exits(2).says("the limit is");
    let graph = format!("{graph}\ncandidates = 'may.txt'");
    sandbox.write("lab/a.toml", spec(&graph, experiment));
    let dry_run = sandbox.run("run lab/a.toml --dry-run").exits(0);
    dry_run.prints(" s on ").prints(" MB of memory");
}

#[test]
fn a_restricted_network_is_not_the_paper_s() {
    let sandbox = sandbox("from = 'Kite'\nprotect = 'keep.txt'", GREEDY);
    let registry = "[[network]]\nname = 'Kite'\nn = 5\nm = 5\ncomponent = 'all'\n\
        published = { n = 5, m = 5 }\n\
        sources = [{ url = 'http://127.0.0.1:1/kite.txt' }]\n";
    sandbox.write("registry.toml", registry);
    let claim = "[[claim]]\nid = 'a'\nwhere = ''\nsays = ''\nreason = ''\nexperiments = 'e'\n\
        tests = { kind = 'share', strategy = 'greedy', of = ['greedy'], at_least = 1, from_k = 1 }";
    sandbox.write("lab/says.toml", claim);
    let text = format!("claims = 'says.toml'\n{}", sandbox.read("lab/a.toml"));
    sandbox.write("lab/a.toml", text);
    let dry_run = sandbox.run("run lab/a.toml --dry-run").exits(0);
    dry_run.prints("would be downloaded");

    sandbox.write("cache/by-hand/kite.txt", KITE);
    sandbox.run("run lab/a.toml --offline").exits(0);
    assert_eq!(sandbox.rows("out/results/a/datasets.csv")[0]["paper_n"], "");
    assert_eq!(sandbox.rows("out/results/a/cells.csv")[0]["may_go"], "4");
    let findings = || sandbox.run("claims lab/a.toml --findings").rows();
    assert_holds(&findings()[0]["ours"], "does not apply");
    sandbox.write("lab/says.toml", format!("{claim}\nrestricted = true"));
    assert_eq!(findings()[0]["holds"], "true");
}

#[test]
fn a_report_never_gives_the_values_of_a_file_that_has_changed() {
    let graph = format!("{KITE_FILE}\nprotect = 'keep.txt'\ncandidates = 'may.txt'");
    let other = "[[experiment]]\ndatasets = 'karate-club'\nstrategies = 'greedy'\nk = 1";
    for (file, key) in [
        ("lab/kite.txt", "`file`"),
        ("lab/keep.txt", "`protect`"),
        ("lab/may.txt", "`candidates`"),
    ] {
        let sandbox = sandbox(&graph, &format!("{GREEDY}\n{other}"));
        let status = || sandbox.rows("out/results/a/cells.csv")[0]["status"].clone();
        sandbox.run("run lab/a.toml").exits(0);
        sandbox.write(file, sandbox.read(file) + "3 4\n");
        sandbox.run("report lab/a.toml").exits(0).says(key);
        assert_eq!(status(), "not-run");
        sandbox.run("run lab/a.toml").exits(0);
        assert_eq!(status(), "done");

        std::fs::remove_file(sandbox.path(file)).unwrap();
        sandbox.run("report lab/a.toml").exits(0);
        assert_eq!(status(), "done");
    }
}
