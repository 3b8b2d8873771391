//! Lists and ranges in a `[[strategy]]` and in a generator.

use std::collections::BTreeSet;

use crate::sandbox::{KITE, Sandbox, assert_close, assert_holds, number};

const RUN: &str = "run s.toml --out .";

fn distinct(sandbox: &Sandbox, column: &str) -> Vec<String> {
    let cells = sandbox.rows("results/s/cells.csv");
    let values = BTreeSet::from_iter(cells.iter().map(|cell| cell[column].clone()));
    values.into_iter().collect()
}

/// A strategy on the kite that takes its one edge from the file for its parameters.
fn sweep(params: &str) -> String {
    format!(
        "[[strategy]]\nname = 'mine'\nlabel = 'Mine, α = {{alpha}}'\n\
         edges = 'cut{{alpha}}{{mode}}.txt'\nparams = {params}\n\
         [[experiment]]\ndatasets = 'kite.txt'\nstrategies = 'mine'\nk = 1\n"
    )
}

fn kite_with_cuts() -> Sandbox {
    let sandbox = Sandbox::with("kite.txt", KITE);
    for (name, edge) in [("-1a", "1 2"), ("1a", "4 5"), ("-1b", "3 4"), ("1b", "1 3")] {
        sandbox.write(&format!("cut{name}.txt"), edge);
    }
    sandbox
}

fn family(generator: &str, experiment: &str) -> Sandbox {
    let spec = format!(
        "[[graph]]\nname = 'g'\ngenerator = {{ {generator} }}\n[[experiment]]\n{experiment}\n"
    );
    Sandbox::with("s.toml", spec)
}

#[test]
fn adding_a_value_computes_only_the_new_cells_though_it_renames_the_old() {
    let sandbox = kite_with_cuts();
    let steps: [(&str, &str, &[&str]); 3] = [
        (
            "{ alpha = 1, mode = 'a' }",
            "1 cell computed, 0 reused",
            &["mine"],
        ),
        (
            "{ alpha = [1, -1], mode = 'a' }",
            "1 cell computed, 1 reused",
            &["mine[alpha=-1]", "mine[alpha=1]"],
        ),
        (
            "{ mode = ['a', 'b'], alpha = [1, -1] }",
            "2 cells computed, 2 reused",
            &[
                "mine[alpha=-1,mode=a]",
                "mine[alpha=-1,mode=b]",
                "mine[alpha=1,mode=a]",
                "mine[alpha=1,mode=b]",
            ],
        ),
    ];
    for (params, tally, names) in steps {
        sandbox.write("s.toml", sweep(params));
        sandbox.run(RUN).exits(0).says(tally);
        assert_eq!(distinct(&sandbox, "strategy"), names);
    }

    for row in sandbox.rows("results/s/edges.csv") {
        let file = row["strategy"]
            .replace("mine[alpha=", "cut")
            .replace(",mode=", "");
        let edge = sandbox.read(&file.replace(']', ".txt"));
        assert_eq!(format!("{} {}", row["u"], row["v"]), edge);
    }
    let summary = &sandbox.rows("results/s/summary.csv")[0];
    let scored = sandbox.run("score kite.txt --edges cut-1b.txt").rows();
    assert_close(
        &summary["mine[alpha=-1,mode=b]_delta"],
        number(&scored[0]["delta"]),
    );
    for file in [
        "results/s/summary.md",
        "results/s/index.html",
        "figures/s/delta.svg",
    ] {
        assert_holds(&sandbox.read(file), "Mine, α = -1 (mode = b)");
    }
}

#[test]
fn names_that_differ_by_a_hyphen_are_two_strategies() {
    let sandbox = kite_with_cuts();
    let strategy = |name, file| format!("[[strategy]]\nname = '{name}'\nedges = '{file}'\n");
    let spec = strategy("Peel a-1", "cut-1a.txt")
        + &strategy("Peel a1", "cut1a.txt")
        + "[[experiment]]\ndatasets = 'kite.txt'\nstrategies = ['Peel a1', 'Peel a-1']\nk = 1\n";
    sandbox.write("s.toml", &spec);
    sandbox.run(RUN).exits(0).says("2 cells computed");
    let summary = &sandbox.rows("results/s/summary.csv")[0];
    assert!(number(&summary["Peel a1_delta"]) > number(&summary["Peel a_1_delta"]));

    sandbox.write("s.toml", strategy("peel a_1", "cut1a.txt") + &spec);
    sandbox
        .run(RUN)
        .exits(2)
        .says("is already named `Peel a-1`");
}

#[test]
fn a_generator_s_lists_multiply_out_and_a_name_selects_among_them() {
    let sandbox = family(
        "kind = 'Barabasi_Albert', seed = '1..2', nodes = [20, 30], links = [2]",
        "datasets = 'g'\nstrategies = 'greedy'\nk = 2",
    );
    let only = format!("{RUN} --only g[seed=2,nodes=30],g[nodes=20]");
    sandbox.run(&only).exits(0).says("3 cells computed");
    sandbox.run(RUN).exits(0).says("1 cell computed, 3 reused");
    for cell in sandbox.rows("results/s/cells.csv") {
        assert_holds(&cell["dataset"], &format!("g[nodes={},seed=", cell["n"]));
    }
    assert_eq!(distinct(&sandbox, "graph_hash").len(), 4);
    sandbox
        .run("compare results/s results/s --only g[nodes=20,seed=1]")
        .exits(0);

    // A member is the graph that its values give by themselves.
    let single = family(
        "kind = 'barabasi-albert', seed = 2, nodes = 30, links = 2",
        "datasets = 'g'\nstrategies = 'greedy'\nk = 2",
    );
    single.run(RUN).exits(0);
    let last = sandbox.rows("results/s/cells.csv").pop().unwrap();
    assert_eq!(last["dataset"], "g[nodes=30,seed=2]");
    assert_eq!(
        distinct(&single, "graph_hash"),
        [last["graph_hash"].clone()]
    );
}

#[test]
fn a_block_model_without_links_between_blocks_is_its_cliques() {
    let sandbox = family(
        "kind = 'stochastic-block', nodes = 11, blocks = 3, p_in = 1, p_out = 0, seed = 1",
        "datasets = 'g'\nstrategies = 'greedy'\nk = 1\ncomponent = 'all'",
    );
    sandbox
        .run(RUN)
        .exits(0)
        .says("11 nodes, 15 edges")
        .says("all 3 components");
}

#[test]
fn lists_that_multiply_too_far_are_refused_with_their_product() {
    let greedy = "datasets = 'g'\nstrategies = 'greedy'\nk = 1";
    let paths = "kind = 'path', nodes = [50, 60, 70]";
    for (generator, experiment, words) in [
        (
            "kind = 'random', nodes = '10..1009', edges = 9, seed = '1..1000'",
            greedy,
            "line 3: these lists make 1,000 values of `nodes` × 1,000 values of `seed` = 1,000,000 \
             variants, and the limit is 2,000",
        ),
        (
            paths,
            "datasets = 'g'\nstrategies = ['random', 'pendant']\nk = '1..900000'\nseeds = '1..90'",
            "3 graphs × 2 strategies × 90 seeds × 900,000 values of k = 486,000,000 results",
        ),
        (
            paths,
            "datasets = 'g'\nstrategies = 'refine'\nk = '1..40'\nseeds = '1..9000'",
            "3 graphs × 9,000 seeds × 40 values of k = 1,080,000 cells, and the limit is 1,000,000",
        ),
        (
            "kind = 'ring', nodes = [5, 1]",
            greedy,
            "line 3: g[nodes=1]: no simple graph",
        ),
        (
            paths,
            "datasets = 'g[nodes=55]'\nstrategies = 'greedy'\nk = 1",
            "unknown dataset `g[nodes=55]`; did you mean `g[nodes=50]`?",
        ),
    ] {
        family(generator, experiment).run(RUN).exits(2).says(words);
    }
}

#[test]
fn a_parameter_that_cannot_work_is_refused_at_its_line() {
    let sandbox = kite_with_cuts();
    for (params, words) in [
        (
            "{ alpha = 1, mode = 'a', beta = [1, 2] }",
            "the parameter `beta` has no effect",
        ),
        (
            "{ alpha = 1, seed = [1, 2] }",
            "{seed} is a placeholder of forestcut's own",
        ),
        ("{ alpha = '0.1..0.5' }", "the range 0.1..0.5 has no step"),
        ("{ alpha = [] }", "`alpha` is empty"),
        ("{ alpha = '3..1' }", "the range 3..1 is empty"),
        (
            "{ alpha = ['a,b', 'c'] }",
            "`a,b` cannot stand in a variant's name",
        ),
        ("{ alpha = [[1], [2]] }", "`alpha`: expected a number"),
    ] {
        sandbox.write("s.toml", sweep(params));
        sandbox
            .run(RUN)
            .exits(2)
            .says(&format!("s.toml: line 5: {words}"));
    }
}

#[test]
fn a_claim_about_a_sweep_must_name_one_variant() {
    let sandbox = kite_with_cuts();
    let spec = sweep("{ alpha = [1, -1], mode = 'a' }");
    sandbox.write("s.toml", format!("claims = 'c.toml'\n{spec}name = 'e'\n"));
    let claim = |strategy: &str| {
        format!(
            "[[claim]]\nid = 'c'\nsection = 'I'\nwhere = 'Here'\nsays = 'It leads.'\nreason = 'A lead.'\n\
             experiments = 'e'\n\
             tests = [{{ kind = 'share', strategy = '{strategy}', of = ['MINE[alpha=-1]'], \
             at_least = 101, from_k = 1 }}]\n"
        )
    };
    sandbox.write("c.toml", claim("mine"));
    sandbox
        .run(RUN)
        .exits(2)
        .says("`mine` stands for 2 strategies");
    sandbox.write("c.toml", claim("mine[alpha=1]"));
    sandbox.run(RUN).exits(0);
    assert_eq!(
        sandbox.rows("results/s/claims.csv")[0]["verdict"],
        "reproduced"
    );
}

#[test]
fn a_figure_named_like_a_file_of_every_run_is_told_why_not() {
    let experiment = "datasets = 'g'\nstrategies = 'greedy'\nk = 1\n[[figure]]\nname = 'curves'";
    family("kind = 'ring', nodes = 5", experiment)
        .run(RUN)
        .exits(2)
        .says(
            "line 9: `curves` cannot name a figure or a table, as forestcut writes a `curves.csv`",
        );
}

#[test]
fn an_output_shows_the_datasets_that_it_lists_under_their_labels() {
    let spec = |label: &str, datasets: &str| {
        format!(
            "[[graph]]\nname = 'g'\nlabel = '{label}'\n\
             generator = {{ kind = 'random', nodes = [40, 60], edges = 30, seed = '1..2' }}\n\
             [[experiment]]\ndatasets = 'g'\nstrategies = 'greedy'\nk = 1\n\
             [[table]]\nname = 't'\ndatasets = '{datasets}'\n"
        )
    };
    let sandbox = Sandbox::with("s.toml", spec("ER, n = {nodes}", "g[nodes=40]"));
    sandbox.run(RUN).exits(0);
    assert_eq!(sandbox.rows("results/s/t.csv").len(), 1);
    let table = sandbox.read("results/s/t.md");
    assert_holds(&table, "| ER, n = 40 (synthetic), 2");
    // Thirty edges cannot join forty nodes.
    assert_holds(&table, "only the largest component is used, with as few as");
    assert_holds(
        &sandbox.read("results/s/datasets.md"),
        "ER, n = 60 (seed = 2)",
    );

    for (label, datasets, words) in [
        (
            "n = {node}",
            "g",
            "line 3: unknown placeholder `node`; did you mean `nodes`?",
        ),
        ("{seed}", "g", "line 3: a family has one label"),
        (
            "ER",
            "g[nodes=50]",
            "line 11: among this output's experiments: unknown dataset",
        ),
    ] {
        sandbox.write("s.toml", spec(label, datasets));
        sandbox.run(RUN).exits(2).says(words);
    }
}

#[test]
fn a_figure_that_no_page_could_hold_gets_a_warning() {
    let experiment =
        "datasets = 'g'\nstrategies = 'deg-sum'\nk = 1\n[[figure]]\nname = 'f'\nwidth = '2 in'";
    family("kind = 'ring', nodes = '5..14'", experiment)
        .run(RUN)
        .exits(0)
        .says("in tall, which is more than most pages hold");
}

#[test]
fn times_are_compared_at_one_k_if_an_experiment_has_both() {
    let experiments = "datasets = 'g'\nstrategies = 'greedy'\nk = 2\n\
        [[experiment]]\ndatasets = 'g'\nstrategies = ['greedy', 'top-fegc']\nk = 5\n\
        [[table]]\nname = 't'\nkind = 'times'";
    let sandbox = family("kind = 'ring', nodes = 9", experiments);
    sandbox.run(RUN).exits(0);
    let row = &sandbox.rows("results/s/t.csv")[0];
    assert_eq!([&row["greedy_k"], &row["top_fegc_k"]], ["5", "5"]);
}

#[test]
#[cfg(unix)]
fn the_example_runs_and_gives_what_its_guide_shows() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("examples".as_ref(), "examples");
    sandbox
        .run("run examples/peel.toml --allow-commands")
        .exits(0);
    let summary = sandbox.read("out/results/peel/summary.md");
    let guide = std::fs::read_to_string("docs/own-method.md").unwrap();
    let rows = Vec::from_iter(summary.lines().filter(|line| line.starts_with('|')));
    assert_eq!(rows.len(), 8);
    assert_holds(&guide, &rows.join("\n"));
    assert_eq!(sandbox.files("out/figures/peel", "pdf").len(), 3);
}
