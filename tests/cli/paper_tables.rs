//! The tables of a spec: families, bold entries, means and ranks.

use crate::sandbox::{KITE, Row, Sandbox, assert_close, assert_holds, number};

const RUN: &str = "run s.toml --out .";

/// Seven graphs, of which six are a family, with a table of each `kind`.
fn family_spec(experiment: &str, kinds: &[&str]) -> String {
    let mut spec = format!(
        "[[graph]]\nname = 'g'\n\
         generator = {{ kind = 'random', nodes = 16, edges = 24, seed = '1..6' }}\n\
         [[experiment]]\ndatasets = ['g', 'karate-club']\nk = 2\n{experiment}\n"
    );
    for kind in kinds {
        spec += &format!("[[table]]\nname = '{kind}'\nkind = '{kind}'\n");
    }
    spec
}

fn run(spec: String) -> Sandbox {
    let sandbox = Sandbox::with("s.toml", spec);
    sandbox.run(RUN).exits(0);
    sandbox
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// A column of one of the run's files, for each member of the family, as the mean over the seeds.
fn on_each_member(sandbox: &Sandbox, file: &str, strategy: &str, column: &str) -> Vec<f64> {
    let rows = sandbox.rows(&format!("results/s/{file}.csv"));
    let on_member = |seed| {
        let dataset = format!("g[seed={seed}]");
        let is_wanted = |row: &&Row| row["dataset"] == dataset && row["strategy"] == strategy;
        let wanted = rows.iter().filter(is_wanted);
        mean(&Vec::from_iter(wanted.map(|row| number(&row[column]))))
    };
    (1..=6).map(on_member).collect()
}

fn ratios(above: &[f64], below: &[f64]) -> Vec<f64> {
    above.iter().zip(below).map(|(a, b)| a / b).collect()
}

#[test]
fn a_family_is_one_row_with_shares_taken_on_each_graph() {
    let experiment = "strategies = ['greedy', 'random']\nseeds = '1..3'\n\
        measures = 'components'\ncheck = 'bound'";
    let kinds = ["summary", "times", "measures", "bracket"];
    let sandbox = run(family_spec(experiment, &kinds));
    let table = |kind: &str| sandbox.rows(&format!("results/s/{kind}.csv"));
    let deltas = |strategy| on_each_member(&sandbox, "curves", strategy, "delta");

    let summary = table("summary");
    let shares = ratios(&deltas("random"), &deltas("greedy"));
    let squares = shares.iter().map(|share| (share - mean(&shares)).powi(2));
    assert_close(&summary[0]["random_share"], 100.0 * mean(&shares));
    let deviation = (squares.sum::<f64>() / 5.0).sqrt();
    assert_close(&summary[0]["random_share_sd"], 100.0 * deviation);
    let described = |row: &Row| {
        let columns = ["dataset", "graphs", "spread_over", "random_share_seeds"];
        columns.map(|column| row[column].as_str()).join(" ")
    };
    let rows = Vec::from_iter(summary.iter().map(described));
    assert_eq!(rows, ["g 6 graphs 3", "karate-club 1 seeds 3"]);

    let proven = ratios(&deltas("greedy"), &deltas("check:bound"));
    assert_close(&table("bracket")[0]["share"], 100.0 * mean(&proven));
    let least = proven.into_iter().fold(1.0, f64::min);
    assert_close(&table("bracket")[0]["share_min"], 100.0 * least);

    let seconds = |strategy| on_each_member(&sandbox, "cells", strategy, "wall_seconds");
    let slower = ratios(&seconds("random"), &seconds("greedy"));
    assert_close(&table("times")[0]["random_ratio"], mean(&slower));

    let pieces = on_each_member(&sandbox, "curves", "greedy", "components");
    assert_close(&table("measures")[1]["components"], mean(&pieces));

    for kind in kinds {
        let markdown = sandbox.read(&format!("results/s/{kind}.md"));
        assert_holds(&markdown, "| g (synthetic), 6 graphs |");
    }
    let row_shares = summary.iter().map(|row| number(&row["random_share"]));
    let mean_share = mean(&Vec::from_iter(row_shares));
    assert_holds(
        &sandbox.read("results/s/summary.md"),
        &format!("| Mean share |  | **100.00%** | {mean_share:.2} |"),
    );
}

#[test]
fn a_missing_member_is_named_and_no_mean_is_taken_without_it() {
    let spec = family_spec("strategies = ['greedy', 'deg-sum']", &["summary", "ranks"]);
    let sandbox = Sandbox::with("s.toml", spec);
    for graph in ["karate-club", "g[seed=1]", "g[seed=2]", "g[seed=3]"] {
        sandbox.run(&format!("{RUN} --only {graph}")).exits(0);
    }
    let missing = [4, 5, 6].map(|seed| format!(r"g\[seed={seed}\] (synthetic)"));
    let missing = missing.join(", ");

    assert_eq!(sandbox.rows("results/s/summary.csv")[0]["greedy_delta"], "");
    let summary = sandbox.read("results/s/summary.md");
    assert_holds(&summary, &format!("{missing} (not run)."));
    assert!(!summary.contains("Mean share"), "{summary}");

    let ranks = sandbox.read("results/s/ranks.md");
    let left_out = format!("Left out, as Greedy has no result there (not run): {missing}.");
    assert_holds(&ranks, &left_out);
    assert_holds(&ranks, "too few graphs: 2 methods need at least 6");
    assert_eq!(sandbox.rows("results/s/ranks.csv")[0]["graphs"], "4");
    assert_eq!(sandbox.rows("results/s/ranks-pairs.csv")[0]["better"], "");
    assert!(!ranks.contains("Beats"), "{ranks}");
}

#[test]
fn a_graph_counts_once_in_the_ranks_however_often_it_appears() {
    let strategies = "strategies = ['deg-sum', 'optimum']";
    let again = format!(
        "[[graph]]\nname = 'twin'\nfrom = 'karate-club'\n\
         [[experiment]]\ndatasets = ['g', 'twin']\nk = 1\n{strategies}\n"
    );
    let sandbox = run(family_spec(strategies, &["ranks"]) + &again);
    let fields = |file: &str, columns: &[&str]| {
        let first = &sandbox.rows(&format!("results/s/{file}.csv"))[0];
        Vec::from_iter(columns.iter().map(|&column| first[column].as_str())).join(" ")
    };
    let standing = fields(
        "ranks",
        &["strategy", "mean_rank", "wins", "graphs", "beats"],
    );
    assert_eq!(standing, "optimum 1 7 7 1");
    // Seven wins of seven have the chance 2/2⁷.
    let pair = fields("ranks-pairs", &["a", "b", "p", "p_holm", "better"]);
    assert_eq!(pair, "optimum deg-sum 0.015625 0.015625 a");

    let notes = sandbox.read("results/s/ranks.md");
    assert_holds(&notes, "counts already under the name karate-club: twin.");
    assert_holds(&notes, "are not independent samples");
}

#[test]
fn the_settings_of_one_strategy_have_names_of_their_own_in_the_ranks() {
    let spec = "[[experiment]]\ndatasets = 'ring-with-chord'\nk = 1\neps = [0.3, 0.5]\n\
        strategies = ['greedy', 'fast-greedy']\n[[table]]\nname = 'r'\nkind = 'ranks'";
    let rows = run(spec.into()).rows("results/s/r.csv");
    let mut names = Vec::from_iter(rows.iter().map(|row| row["strategy"].as_str()));
    names.sort_unstable();
    let expected = ["fast-greedy[eps=0.3]", "fast-greedy[eps=0.5]", "greedy"];
    assert_eq!(names, expected);
}

#[test]
fn no_output_may_take_the_name_of_the_pairs() {
    let experiment = "[[experiment]]\ndatasets = 'karate-club'\nstrategies = 'greedy'\nk = 1\n";
    let ranks = "[[table]]\nname = 'r'\nkind = 'ranks'\n";
    let table = "[[table]]\nname = 'R-pairs'\n";
    let figure = "[[figure]]\nname = 'r-pairs'\n";
    for outputs in [[ranks, table], [table, ranks], [ranks, figure]] {
        let sandbox = Sandbox::with("s.toml", experiment.to_owned() + &outputs.concat());
        let refused = sandbox.run(RUN).exits(2).says("s.toml: line");
        refused.says("the table `r` also writes `r-pairs`");
    }
}

/// On the kite, Greedy cuts off the tail's end. So does `same`, and `worse` cuts the triangle.
fn kite_with_rivals(label: &str) -> Sandbox {
    let spec = format!(
        "[[strategy]]\nname = 'same'\nlabel = '{label}'\nedges = 'same.txt'\n\
         [[strategy]]\nname = 'worse'\nedges = 'worse.txt'\n\
         [[experiment]]\ndatasets = 'kite.txt'\nstrategies = ['greedy', 'same', 'worse']\nk = 1\n\
         measures = ['components', 'largest-component']\n"
    );
    let sandbox = Sandbox::with("s.toml", spec);
    sandbox.write("kite.txt", KITE);
    sandbox.write("same.txt", "4 5");
    sandbox.write("worse.txt", "1 2");
    sandbox.run(RUN).exits(0);
    sandbox
}

#[test]
fn the_best_entries_are_bold_in_every_format_with_their_ties() {
    let sandbox = kite_with_rivals("Same");
    let row = &sandbox.rows("results/s/summary.csv")[0];
    let greedy = format!("{:.5}", number(&row["greedy_delta"]));
    let worse = format!("{:.2}", number(&row["worse_share"]));
    let holds = |file: &str, text: String| {
        assert_holds(&sandbox.read(&format!("results/s/{file}")), &text);
    };
    holds(
        "summary.md",
        format!("**{greedy}** | **100.00** | {worse} |"),
    );
    let latex = format!(r"\textbf{{{greedy}}} & \textbf{{100.00}} & {worse} \\");
    holds("summary.tex", latex);
    holds("summary.tex", r"\label{tab:summary}".into());
    let html =
        format!("<strong>{greedy}</strong></td><td><strong>100.00</strong></td><td>{worse}<");
    holds("index.html", html);
    let picture = sandbox.read("figures/s/summary.svg");
    assert_eq!(picture.matches(r#"font-weight="bold""#).count(), 2);

    // Where methods are rows, the best is that of a column: the most pieces, and the smallest.
    holds("measures.md", "| none | 0 | 0 | 1 | 5 |".into());
    holds("measures.md", "** | **2** | **4** |".into());
    let measures = sandbox.read("results/s/measures.md");
    let worse_row = measures.lines().find(|line| line.contains("| worse |"));
    assert!(!worse_row.unwrap().contains('*'), "{measures}");
}

#[test]
fn a_label_is_text_in_every_table_and_the_name_stays_in_the_csv() {
    let sandbox = kite_with_rivals(r"ω₂≤|<i>\x");
    let latex =
        r"$\omega$\textsubscript{2}$\le$\textbar{}\textless{}i\textgreater{}\textbackslash{}x";
    for table in ["summary", "measures"] {
        assert_holds(&sandbox.read(&format!("results/s/{table}.tex")), latex);
        let markdown = sandbox.read(&format!("results/s/{table}.md"));
        assert_holds(&markdown, r"ω₂≤\|&lt;i&gt;\\x");
    }
    assert_holds(&sandbox.read("results/s/index.html"), r"ω₂≤|&lt;i&gt;\x");
    assert_eq!(
        sandbox.rows("results/s/measures.csv")[2]["strategy"],
        "same"
    );
}

#[test]
fn a_table_of_many_methods_is_split_for_the_reader_and_whole_in_the_csv() {
    let spec = "[[experiment]]\ndatasets = 'ring-with-chord'\nk = 1\n\
        strategies = ['greedy', 'fast-greedy', 'top-fegc', 'betweenness', 'deg-sum', 'random']\n\
        eps = [0.5, 0.45, 0.4, 0.35, 0.3, 0.25, 0.2]\n[[table]]\nname = 't'\nkind = 'times'";
    let sandbox = run(spec.into());
    let rows = sandbox.rows("results/s/t.csv");
    assert_eq!(rows.len(), 1);
    let times = rows[0].keys().filter(|key| key.ends_with("_round_seconds"));
    assert_eq!(times.count(), 12);

    let markdown = sandbox.read("results/s/t.md");
    assert_eq!(markdown.matches("| ring-with-chord |").count(), 2);
    let latex = sandbox.read("results/s/t.tex");
    let lines = Vec::from_iter(latex.lines().filter(|line| line.starts_with("ring-with")));
    let entries = lines.iter().map(|line| line.matches('&').count());
    assert!(entries.clone().all(|count| count <= 12), "{latex}");
    // n, m and k, twelve times, and eleven ratios.
    assert_eq!(entries.sum::<usize>(), 26);
}
