use std::collections::BTreeSet;

use crate::sandbox::{KITE, Sandbox, utf16};

const SMALL: &str = "[[experiment]]\ndatasets = 'karate-club'\nstrategies = 'greedy'\nk = 2\n";

#[test]
fn quick_is_built_in_and_writes_every_kind_of_output() {
    let sandbox = Sandbox::new();
    sandbox.run("run quick").exits(0).prints("index.html");
    let curves = sandbox.read("out/results/quick/curves.csv");
    assert!(curves.starts_with("dataset,component,n,m,strategy,eps,seed,k,delta,"));
    let rows = sandbox.rows("out/results/quick/curves.csv");
    let strategies: BTreeSet<_> = rows.iter().map(|row| &row["strategy"]).collect();
    assert_eq!(strategies.len(), 11, "ten, and the bound");
    for figure in [
        "fig1",
        "fig2",
        "delta",
        "share",
        "time",
        "error",
        "efficiency",
        "summary",
        "connected-pairs",
        "pieces",
        "bracket",
        "measures",
        "claims",
        "datasets",
    ] {
        let svg = sandbox.read(&format!("out/figures/quick/{figure}.svg"));
        assert!(
            svg.starts_with("<svg") && !svg.contains("not run") && !svg.contains("NaN"),
            "{figure}"
        );
    }
    for (file, words) in [
        ("out/figures/quick/fig2.svg", "e₁ gains 2.2381"),
        ("out/results/quick/efficiency.tex", "\\toprule"),
        ("out/results/quick/summary.md", "power-law (synthetic)"),
    ] {
        assert!(sandbox.read(file).contains(words), "{file}");
    }
    let page = sandbox.read("out/results/quick/index.html");
    let order = [
        "id=\"verdicts\"",
        "id=\"tables\"",
        "id=\"figures\"",
        "id=\"provenance\"",
    ]
    .map(|part| page.find(part).unwrap());
    assert!(order.is_sorted() && !page.contains("<script") && !page.contains(" src="));

    std::fs::remove_dir_all(sandbox.path("out/results")).unwrap();
    sandbox.run("report quick").exits(0);
    assert_eq!(sandbox.read("out/results/quick/curves.csv"), curves);
    sandbox
        .run("report quick --out elsewhere")
        .exits(2)
        .says("run it first");
}

#[test]
fn every_shipped_spec_is_valid() {
    let configs = std::fs::read_dir("configs").unwrap();
    let names = configs.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let specs =
        Vec::from_iter(names.filter(|name| name.ends_with(".toml") && name != "claims.toml"));
    assert!(specs.contains(&"stress.toml".to_owned()));
    for spec in specs {
        Sandbox::new()
            .run(&format!("run {spec} --dry-run"))
            .exits(0)
            .prints("to run, 0 stored");
    }
}

#[test]
fn a_mistake_gets_its_file_line_and_remedy_before_any_work() {
    for (from, to, words) in [
        (
            "strategies",
            "stratgies",
            "line 3: unknown key `stratgies`; did you mean `strategies`?",
        ),
        (
            "'greedy'",
            "['random',\n'gredy']",
            "line 4: unknown strategy `gredy`; did you mean `greedy`?",
        ),
        (
            "karate-club",
            "Dolfins",
            "line 2: unknown dataset `Dolfins`; did you mean `Dolphins`?",
        ),
        (
            "k = 2",
            "k = 2\nweighted = true",
            "line 5: `weighted` says how to read one graph",
        ),
        (
            "k = 2",
            "k = 79",
            "line 4: on karate-club: k = 79 is not possible",
        ),
        ("'greedy'", "“greedy”", "line 3"),
        (
            "'greedy'\nk = 2",
            "'optimum'\nk = 30",
            "line 4: on karate-club: optimum would have to consider",
        ),
    ] {
        let sandbox = Sandbox::with("a.toml", SMALL.replace(from, to));
        sandbox
            .run("run a.toml")
            .exits(2)
            .says(&format!("a.toml: {words}"));
        assert!(!sandbox.path("out").exists());
    }
    Sandbox::new()
        .run("run quik")
        .exits(2)
        .says("did you mean `quick`");
    Sandbox::new()
        .run("run quick --only karate")
        .exits(2)
        .says("did you mean `karate-club`");
}

#[test]
fn specs_load_as_windows_saves_them_with_names_in_any_case_and_paths_beside_them() {
    let text = "\u{feff}[[Graph]]\r\nname = 'Mine'\r\nfile = 'data\\kite.txt'\r\n\
        header = true\r\ncolumns = [2, 3]\r\ndelimiter = ':'\r\n\
        [[experiment]]\r\nDatasets = ['MINE', 'Karate-Club', 'data/plain.txt']\r\n\
        strategies = ['Greedy', 'TopFEGC']\r\nk = '1..2'\r\n";
    let mut kite = "x:a:b\n".to_owned();
    for line in KITE.lines() {
        kite += &format!("0:{}\n", line.replace(' ', ":"));
    }
    for bytes in [text.into(), utf16(text)] {
        let sandbox = Sandbox::with("specs/a.toml", bytes);
        sandbox.write("specs/data/kite.txt", &kite);
        sandbox.write("specs/data/plain.txt", KITE);
        sandbox
            .run("run specs/a.toml")
            .exits(0)
            .says("Mine: 5 nodes, 5 edges");
        assert_eq!(sandbox.rows("out/results/a/curves.csv").len(), 12);
    }
}

#[test]
fn a_nested_strategy_runs_once_to_the_largest_k_of_any_experiment() {
    let sandbox = Sandbox::with(
        "base.toml",
        SMALL.replace("'greedy'", "['greedy', 'optimum']"),
    );
    let wider = SMALL.replace("'greedy'\nk = 2", "['greedy', 'optimum']\nk = [1, 3]");
    sandbox.write(
        "a.toml",
        format!("include = ['base.toml', 'a.toml']\n{wider}"),
    );
    sandbox.run("run a.toml").exits(0);
    let cells: Vec<String> = sandbox
        .rows("out/results/a/cells.csv")
        .iter()
        .map(|row| format!("{} {}", row["strategy"], row["k"]))
        .collect();
    assert_eq!(cells, ["greedy 3", "optimum 2", "optimum 1", "optimum 3"]);
    assert_eq!(sandbox.rows("out/results/a/curves.csv").len(), 6);
}

#[test]
fn a_registry_network_is_read_as_published_unless_told() {
    let sandbox = Sandbox::with(
        "registry.toml",
        "[[network]]\nname = 'Two'\nn = 7\nm = 6\ncomponent = 'all'\n\
         sources = { url = 'two.txt' }",
    );
    sandbox.write("cache/by-hand/two.txt", format!("{KITE}8 9\n"));
    sandbox.write("a.toml", SMALL.replace("karate-club", "two"));
    sandbox.write("b.toml", "component = 'largest'\ninclude = 'a'");
    for (arguments, results, start) in [
        ("a.toml", "a", "Two,all,7,6"),
        ("b.toml", "b", "Two,largest,5,5"),
        ("a.toml --component largest", "a", "Two,largest,5,5"),
    ] {
        sandbox.run(&format!("run {arguments} --offline")).exits(0);
        let curves = sandbox.read(&format!("out/results/{results}/curves.csv"));
        assert!(curves.contains(start), "{arguments}");
    }
}

#[test]
fn generated_weights_are_seeded_and_times_of_different_k_share_a_row() {
    let spec = |weights: &str| {
        format!(
            "[[graph]]\nname = 'g'\nweights = {{ {weights} }}\n\
             generator = {{ kind = 'regular', nodes = 12, degree = 3, seed = 1 }}\n\
             [[experiment]]\ndatasets = 'g'\nstrategies = 'greedy'\nk = 4\n\
             [[experiment]]\ndatasets = 'g'\nstrategies = 'fast-greedy'\nk = 2\n\
             [[table]]\nname = 'times'\nkind = 'times'\n"
        )
    };
    let sandbox = Sandbox::new();
    let run = |weights: &str| {
        sandbox.write("s.toml", spec(weights));
        sandbox.run("run s.toml")
    };
    let whole = "kind = 'whole', low = 2, high = 9";
    run(&format!("{whole}, seed = 1"))
        .exits(0)
        .says("2 cells computed");
    let [row] = &sandbox.rows("out/results/s/times.csv")[..] else {
        panic!("one graph has one row");
    };
    assert_eq!([&row["greedy_k"], &row["m"]], ["4", "18"]);
    let cells = sandbox.rows("out/results/s/cells.csv");
    let wall: f64 = cells[0]["wall_seconds"].parse().unwrap();
    crate::sandbox::assert_close(&row["greedy_round_seconds"], wall / 4.0);

    run(&format!("{whole}, seed = 1")).exits(0).says("2 reused");
    run(&format!("{whole}, seed = 2 "))
        .exits(0)
        .says("2 cells computed");
    run("kind = 'log-uniform', low = 0.1, high = 10, seed = 1").exits(0);
    run("kind = 'whole', low = 0.5, high = 9, seed = 1")
        .exits(2)
        .says("whole limits");
    run("kind = 'uniform', low = 0, high = 9, seed = 1").exits(2);
}
