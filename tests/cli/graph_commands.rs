//! `attack`, `centrality` and `index`.

use crate::sandbox::{KITE, Ran, Sandbox, assert_close, number};

#[test]
fn attack_prints_a_row_per_edge_under_the_file_s_labels() {
    let ran = Sandbox::with("a.txt", "hub b\nhub c\nb c\nhub leaf\n")
        .run("attack a.txt -k 2")
        .exits(0);
    assert!(ran.out.starts_with("k,u,v,gain,delta\n1,hub,leaf,"));
    let rows = ran.rows();
    assert_close(&rows[0]["gain"], 2.2);
    assert_close(&rows[1]["delta"], 2.2 + number(&rows[1]["gain"]));
}

#[test]
fn karate_s_values_are_the_independently_computed_ones() {
    let sandbox = Sandbox::new();
    let index = sandbox
        .run("index karate-club")
        .exits(0)
        .prints("n,m,components,forest_index,std_error\n34,78,1,")
        .rows();
    assert_close(&index[0]["forest_index"], 290.70388608);
    assert_eq!(index[0]["std_error"], "0");
    for (strategy, delta) in [
        ("greedy", 69.8642012),
        ("top-fegc", 69.8642012),
        ("deg-sum", 6.9445193213),
        ("deg-product", 6.9445193213),
        ("betweenness", 14.3132346),
        ("optimum", 69.9226827642),
    ] {
        let ran = sandbox.run(&format!("attack karate-club -k 6 --strategy {strategy}"));
        assert_close(&ran.exits(0).rows()[5]["delta"], delta);
    }
}

#[test]
fn centrality_is_exact_unless_eps_asks_for_a_seeded_estimate() {
    let sandbox = Sandbox::new();
    let pendant = |flags: &str| {
        let ran = sandbox.run(&format!("centrality triangle-with-pendant {flags}"));
        ran.exits(0).rows()[2]["centrality"].clone()
    };
    assert_close(&pendant(""), 2.2);
    let estimate = pendant("--eps 0.02");
    let error = (number(&estimate) - 2.2).abs();
    assert!((1e-6..0.3).contains(&error), "{estimate}");
    assert_eq!(estimate, pendant("--eps 0.02 --seed 1"));
    assert_ne!(estimate, pendant("--eps 0.02 --seed 2"));
}

#[test]
fn impossible_requests_get_a_clear_message() {
    let sandbox = Sandbox::with("a.txt", KITE);
    for (arguments, words) in [
        ("attack a.txt -k 0", "choose k from 1 to 5"),
        ("attack a.txt -k 6", "choose k from 1 to 5"),
        (
            "attack a.txt -k 1 --strategy fast-greedy --eps 0",
            "outside (0, 0.5]",
        ),
        (
            "attack a.txt -k 1 --strategy fast-greedy --eps -0.1",
            "outside (0, 0.5]",
        ),
        ("centrality a.txt --eps 0.51", "outside (0, 0.5]"),
        ("centrality a.txt --eps NaN", "outside (0, 0.5]"),
        ("centrality a.txt --eps 1e-200", "raise ε"),
        (
            "attack karate-club -k 30 --strategy optimum",
            "lower k, or use greedy",
        ),
        ("attack a.txt -k 1 --strategy gredy", "greedy"),
        ("index Dolfins", "did you mean `Dolphins`"),
        ("index Dolphins --weighted", "do not apply"),
        ("index a.txt --mirror nowhere", "not a folder"),
    ] {
        sandbox.run(arguments).exits(2).says(words);
    }
}

#[test]
fn the_registry_is_built_in_with_all_32_networks() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("datasets list").exits(0).rows().len(), 32);
    sandbox
        .run("index dolphins")
        .exits(1)
        .says("Dolphins is unavailable")
        .says("download.tsv.dolphins.tar.bz2");
}

#[test]
fn a_sketch_on_heavy_weights_comes_with_a_warning() {
    Sandbox::new()
        .run("centrality les-miserables --weighted --eps 0.3")
        .exits(0)
        .says("far off on heavy edges");
}

#[test]
fn a_dense_run_that_will_not_fit_the_job_s_memory_is_refused() {
    let mut edges = String::new();
    for u in 0..9000 {
        // Multiples make an expander, whose factor is dense.
        for factor in [2, 7, 49, 401, 1013, 3001] {
            edges += &format!("{u} {}\n", (u * factor + 1) % 9001);
        }
    }
    let sandbox = Sandbox::with("a.txt", edges);
    let mut command = sandbox.command("attack a.txt -k 1 --engine dense");
    Ran::of(command.env("SLURM_MEM_PER_NODE", "300"))
        .exits(2)
        .says("the dense engine needs about")
        .says("--engine sparse");
}

#[test]
fn the_components_are_those_of_the_part_in_use() {
    let sandbox = Sandbox::with("a.txt", format!("{KITE}8 9\n"));
    sandbox
        .run("index a.txt")
        .exits(0)
        .says("2 nodes and 1 edge dropped (--component all keeps them)")
        .prints("\n5,5,1,");
    sandbox
        .run("index a.txt --component all")
        .exits(0)
        .says("all 2 components kept")
        .prints("\n7,6,2,");
}

#[test]
fn the_short_help_has_only_the_usual_reading_options() {
    let sandbox = Sandbox::new();
    let short = sandbox.run("attack -h").exits(0).prints("--weighted");
    assert!(!short.out.contains("--skip-rows"));
    sandbox.run("attack --help").exits(0).prints("--skip-rows");
}
