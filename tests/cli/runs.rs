//! `run`: what is computed, what is stored and reused, and what the user is told.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use serde_json::Value;

use crate::sandbox::{KITE, Ran, Sandbox, assert_holds, number};

/// 17 cells on each graph.
const SPEC: &str = "
[[graph]]
name = 'made'
generator = { Kind = 'Power_Law', nodes = 300, edges = 1200, leaves = 0.3, seed = 1 }
[[experiment]]
datasets = ['karate-club', 'made']
strategies = [
    'greedy', 'fast-greedy', 'top-fegc', 'betweenness', 'deg-sum', 'deg-product', 'random',
    'pendant',
]
k = '1..10'
seeds = '1..4'
";

/// An experiment with Greedy's one cell on each of the datasets, which are given in TOML.
fn greedy_on(datasets: &str) -> String {
    format!("[[experiment]]\ndatasets = {datasets}\nstrategies = 'greedy'\nk = 2\n")
}

fn start(sandbox: &Sandbox, arguments: &str) -> Child {
    let mut command = sandbox.command(arguments);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The line with which a run reports a cell that it has computed and stored.
fn is_about_a_cell(line: &str) -> bool {
    line.starts_with('[')
}

fn values(sandbox: &Sandbox, out: &str) -> [String; 3] {
    ["curves", "edges", "summary"].map(|name| sandbox.read(&format!("{out}/results/a/{name}.csv")))
}

fn statuses(sandbox: &Sandbox) -> Vec<String> {
    let cells = sandbox.rows("out/results/a/cells.csv");
    cells.iter().map(|row| row["status"].clone()).collect()
}

#[test]
fn values_depend_neither_on_threads_nor_on_the_order_of_rows() {
    let more = "
        [[graph]]
        name = 'mine'
        file = 'mine.txt'
        weighted = true
        [[experiment]]
        datasets = 'mine'
        strategies = 'optimum'
        k = 3";
    let sandbox = Sandbox::with("a.toml", SPEC.replace("'karate-club'", "'mine'") + more);
    let file = include_str!("../../configs/graphs/les-miserables.txt");
    let lines: Vec<&str> = file.lines().filter(|line| !line.starts_with('#')).collect();
    sandbox.write("mine.txt", lines.join("\n"));
    sandbox.run("run a.toml --threads 1 --out one").exits(0);

    let mut rows: Vec<Vec<&str>> = lines.iter().map(|line| line.split(' ').collect()).collect();
    rows.sort_by_key(|row| String::from_iter(row[1].chars().rev()));
    let mut shuffled = String::new();
    for row in rows {
        shuffled += &format!("{} {} {}\n", row[1], row[0], row[2]);
    }
    sandbox.write("mine.txt", shuffled);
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
        let mut child = start(&sandbox, "run a.toml");
        let log = BufReader::new(child.stderr.take().unwrap());
        let lines = log.lines().map(Result::unwrap);
        let finished = lines.filter(|line| is_about_a_cell(line)).take(cells);
        assert_eq!(finished.count(), cells);
        child.kill().unwrap();
        child.wait().unwrap();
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
    let spec = "
        [[experiment]]
        datasets = ['kite.txt', 'karate-club']
        strategies = ['greedy', 'random']
        k = 3
    ";
    let sandbox = Sandbox::with("a.toml", spec);
    sandbox.write("kite.txt", KITE);
    sandbox.run("run a.toml").exits(0).says("4 cells computed");
    let before = values(&sandbox, "out");
    let records = sandbox.files("out/records/cells", "json");
    fs::write(&records[0], "{\"format\":1,").unwrap();
    let intact = fs::read_to_string(&records[1]).unwrap();
    fs::write(&records[1], intact.replace("\"gains\":[", "\"gains\":[1")).unwrap();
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
    let start_shard = |index| start(&sandbox, &format!("run a.toml --force --shard {index}/3"));
    let mut total = 0;
    for child in [1, 2, 3].map(start_shard) {
        let log = Ran::from(child.wait_with_output().unwrap()).exits(0).err;
        let cells = log.lines().filter(|line| is_about_a_cell(line)).count();
        assert!(cells > 5, "{log}");
        total += cells;
    }
    assert_eq!(total, 34);
    assert_eq!(values(&sandbox, "out"), values(&sandbox, "whole"));
    sandbox
        .run("run a.toml --shard 0/3")
        .exits(2)
        .says("I from 1");
}

#[test]
fn an_unavailable_network_fails_the_run_but_one_left_out_does_not() {
    let spec = greedy_on("['Dolphins', 'karate-club', 'ring-with-chord']");
    let sandbox = Sandbox::with("a.toml", spec);
    sandbox.run("run a.toml --only karate-club").exits(0);
    assert_eq!(statuses(&sandbox), ["not-run", "done", "not-run"]);
    sandbox.run("run a.toml --only RING-with-chord").exits(0);
    assert_eq!(statuses(&sandbox), ["not-run", "done", "done"]);
    sandbox
        .run("run a.toml")
        .exits(1)
        .says("unavailable: Dolphins");
    assert_eq!(statuses(&sandbox), ["unavailable", "done", "done"]);
    let table = sandbox.read("out/results/a/summary.md");
    assert_holds(&table, "Dolphins (unavailable): offline");
    assert_holds(&sandbox.read("out/figures/a/delta.svg"), "unavailable");
    sandbox
        .run("run a.toml --only Dolfins")
        .exits(2)
        .says("--only: unknown dataset `Dolfins`");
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
        .says("`engines = \"sparse\"`");
    assert_eq!(
        statuses(&sandbox),
        ["over-time", "over-memory", "over-memory", "done"]
    );
    let table = sandbox.read("out/results/a/summary.md");
    assert_holds(&table, "| over time |");
    assert_holds(&table, "passed the memory limit");
    let cells = sandbox.read("out/results/a/cells.csv");
    assert_holds(&cells, "`engines = \"\"sparse\"\"`");
    sandbox
        .run("run a.toml")
        .exits(1)
        .says("give --force, to try again")
        .says("0 cells computed");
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
        .prints("34 cells to run, 0 stored: roughly")
        .prints("generous");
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
    let datasets = format!("['{}', 'Dolphins']", sandbox.path("kite.txt").display());
    sandbox.write("a.toml", greedy_on(&datasets) + "repeats = 3");
    sandbox.run("run a.toml --threads 2").exits(1);

    let cell = &sandbox.rows("out/results/a/cells.csv")[0];
    assert_eq!(cell["repeats"], "3");
    assert_eq!(cell["threads"], "2");
    let times = ["wall_min", "wall_seconds", "wall_max"].map(|column| number(&cell[column]));
    assert!(times[0] > 0.0 && times.is_sorted(), "{times:?}");
    assert!(number(&cell["peak_bytes"]) > 1e6);

    let json = |name: &str| -> Value {
        let text = sandbox.read(&format!("out/results/a/{name}.json"));
        serde_json::from_str(&text).unwrap()
    };
    let manifest = json("manifest");
    assert_eq!(manifest["graphs"][0]["hash"], cell["graph_hash"]);
    let compiler = manifest["computed_by"][0]["compiler"].as_str().unwrap();
    assert!(compiler.starts_with("rustc"));
    let benchmark = &json("benchmark")[0];
    assert_eq!(benchmark["name"], "kite.txt/largest/greedy k=2");
    assert_eq!(benchmark["unit"], "s");
    assert_eq!(benchmark["value"], number(&cell["wall_seconds"]));

    // The folder's random name stays the same however a path's separators are written or escaped.
    let folder = sandbox.path("");
    let folder = folder.file_name().unwrap();
    for extension in ["csv", "json", "html", "md"] {
        for path in sandbox.files("out/results/a", extension) {
            let text = fs::read_to_string(&path).unwrap();
            assert!(!text.contains(folder.to_str().unwrap()), "{path:?}");
        }
    }
}

/// A busy machine adds to the wall time alone, so neither bound depends on the load. The unit tests
/// of the stopwatch cover sleep and other threads.
#[test]
fn real_work_takes_cpu_time_but_no_more_than_its_threads_can_give() {
    let spec = "
        [[graph]]
        name = 'made'
        generator = { kind = 'random', nodes = 1000, edges = 4000, seed = 1 }
        [[experiment]]
        datasets = 'made'
        strategies = 'betweenness'
        k = 1";
    let sandbox = Sandbox::with("a.toml", spec);
    for threads in [1, 2] {
        sandbox
            .run(&format!("run a.toml --force --threads {threads}"))
            .exits(0);
        let cell = &sandbox.rows("out/results/a/cells.csv")[0];
        let cpu = number(&cell["cpu_seconds"]);
        let most = f64::from(threads) * number(&cell["wall_seconds"]) + 0.05;
        // No processor makes 1,000 searches of 4,000 edges in a millisecond.
        assert!(cpu > 0.001 && cpu <= most, "{cell:?}");
    }
}

#[test]
fn advice_on_reading_a_spec_s_graph_is_given_as_keys_that_work() {
    let graph = "[[graph]]\nname = 'mine'\nfile = 'mine.txt'\n";
    let sandbox = Sandbox::with("a.toml", greedy_on("'mine'") + graph);
    sandbox.write("mine.txt", "1 2 5\n2 3 5\n3 07 5\n7 1 5\n8 9 5\n");
    sandbox.run("index mine.txt").exits(2).says("--labels text");

    let advice = "`labels = \"text\"` in its [[graph]] table";
    sandbox.run("run a.toml --dry-run").exits(0).prints(advice);
    let refused = sandbox.run("run a.toml").exits(1).says(advice);
    assert!(!refused.err.contains("--labels"), "{}", refused.err);
    let cause = &sandbox.rows("out/results/a/cells.csv")[0]["cause"];
    assert_holds(cause, advice);

    sandbox.write("a.toml", greedy_on("'mine'") + graph + "labels = \"text\"");
    sandbox
        .run("run a.toml")
        .exits(0)
        .says("`weighted = true` in its [[graph]] table")
        .says("(`component = \"all\"` keeps them)");
}

#[test]
fn a_worker_s_notices_reach_the_terminal() {
    let spec = "
        [[graph]]
        name = 'heavy'
        from = 'les-miserables'
        weighted = true
        [[experiment]]
        datasets = 'heavy'
        check = 'sketch-error'";
    Sandbox::with("a.toml", spec)
        .run("run a.toml")
        .exits(0)
        .says("far off on heavy edges");
}

#[test]
fn finished_results_outlive_their_network_and_are_not_wiped_without_their_records() {
    let sandbox = Sandbox::with("a.toml", greedy_on("['Kite', 'karate-club']"));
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
    fs::remove_dir_all(sandbox.path("out/records")).unwrap();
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
    let spec = "
        [[experiment]]
        datasets = 'karate-club'
        strategies = 'random'
        k = 2
        seeds = [1, 2]";
    let sandbox = Sandbox::with("a.toml", spec);
    sandbox.run("run a.toml --shard 1/2").exits(0);
    assert_holds(&sandbox.read("out/results/a/summary.md"), "| not run |");
}

#[test]
fn a_lock_that_cannot_be_taken_is_told_once_and_stops_nothing() {
    let sandbox = Sandbox::with("a.toml", greedy_on("['A', 'B']"));
    let network = |name| {
        format!("[[network]]\nname = '{name}'\nn = 5\nm = 5\ncomponent = 'all'\n")
            + "sources = { url = 'kite' }\n"
    };
    sandbox.write("registry.toml", network("A") + &network("B"));
    sandbox.write("cache/by-hand/kite", KITE);
    sandbox.write("cache/graphs", "a file in place of the folder");
    let log = sandbox.run("run a.toml --offline").exits(0).err;
    assert_eq!(log.matches("cannot take a lock").count(), 1, "{log}");
}
