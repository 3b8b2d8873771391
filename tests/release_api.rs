//! A program written against release 0.1.0 (commit 0197907). It uses every public item as it is
//! there, so it must compile and pass unchanged in every later release. Add to it; change nothing.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::process::ExitCode;
use std::str::FromStr;

use clap::{Parser, ValueEnum};
use forestcut::{
    Engine, Error, ForestIndex, Graph, Options, Projection, ReadOptions, Result, Sketch, Strategy,
    approx_centrality, centrality, forest_index, gains, read_graph, select,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

const STRATEGIES: [(Strategy, &str); 9] = [
    (Strategy::Optimum, "optimum"),
    (Strategy::Greedy, "greedy"),
    (Strategy::FastGreedy, "fast-greedy"),
    (Strategy::TopFegc, "top-fegc"),
    (Strategy::Betweenness, "betweenness"),
    (Strategy::DegProduct, "deg-product"),
    (Strategy::DegSum, "deg-sum"),
    (Strategy::Random, "random"),
    (Strategy::Pendant, "pendant"),
];

const READING_OPTIONS: [(&str, &str); 14] = [
    ("weighted", "true"),
    ("format", "csv"),
    ("delimiter", "semicolon"),
    ("header", "yes"),
    ("skip_rows", "1"),
    ("columns", "a,b,w"),
    ("comments", "none"),
    ("labels", "text"),
    ("decimal", "comma"),
    ("repeats", "sum"),
    ("bipartite", "merged"),
    ("drop_unused_nodes", "true"),
    ("member", "a.txt"),
    ("encoding", "utf-8"),
];

fn kite() -> Graph {
    Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5)]).unwrap()
}

fn every_reading_option() -> ReadOptions {
    let set = |options: ReadOptions, (key, value)| options.with(key, value);
    READING_OPTIONS
        .into_iter()
        .try_fold(ReadOptions::default(), set)
        .unwrap()
}

// The compiler checks the traits and the signatures.
const _: () = {
    const fn plain<
        T: Debug + Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
    >() {
    }
    const fn comparable<T: PartialEq>() {}
    const fn copied<T: Copy + PartialEq>() {}
    const fn defaulted<T: Default>() {}
    const fn named<T: Copy + Eq + Serialize + DeserializeOwned + ValueEnum>() {}
    const fn listed<T: Ord + Display + FromStr<Err = Error>>() {}
    const fn error<T: std::error::Error>() {}

    plain::<(Graph, Error, ForestIndex, Options, ReadOptions)>();
    plain::<(Strategy, Engine, Sketch, Projection)>();
    comparable::<(Graph, ReadOptions)>();
    copied::<(Options, ForestIndex)>();
    defaulted::<(Options, ReadOptions, Engine, Sketch, Projection)>();
    named::<Strategy>();
    named::<Engine>();
    named::<Sketch>();
    named::<Projection>();
    listed::<Strategy>();
    error::<Error>();

    let _: fn(&Graph) -> Result<Vec<f64>> = centrality;
    let _: fn(&Graph, &Options) -> Result<Vec<f64>> = approx_centrality;
    let _: fn(&Graph, &[usize]) -> Result<Vec<f64>, Error> = gains;
    let _: fn(&Graph, u64) -> Result<ForestIndex> = forest_index;
    let _: fn(&Graph, Strategy, usize, &Options) -> Result<Vec<usize>> = select;
    let _: fn(&Graph, usize) -> Cow<'_, str> = Graph::label;
    let _: fn() -> ExitCode = forestcut::cli_main;
};

#[test]
fn a_graph_is_built_and_inspected() {
    let graph =
        Graph::from_weighted_edges([("b", "a", 2.0), ("b", "c", 0.5), ("x", "y", 1.0)]).unwrap();
    assert_eq!(graph.node_count(), 5);
    assert_eq!(graph.edge_count(), 3);
    assert_eq!(graph.component_count(), 2);
    assert_eq!(graph.endpoints(1), (1, 2));
    assert_eq!(graph.label(2), "c");
    assert_eq!(graph.weight(1), 0.5);
    assert_eq!(graph.into_largest_component().node_count(), 3);
}

#[test]
fn the_measures_are_computed() {
    let ForestIndex {
        value, std_error, ..
    } = forest_index(&kite(), 1).unwrap();
    assert!((value - 7.019230769).abs() < 1e-9);
    assert_eq!(std_error, 0.0);

    let exact = centrality(&kite()).unwrap()[4];
    assert!((gains(&kite(), &[4]).unwrap()[0] - exact).abs() < 1e-9);

    let mut options = Options::default();
    options.eps = 0.5;
    options.seed = 7;
    options.engine = Engine::Sparse;
    options.sketch = Sketch::Theoretical;
    options.projection = Projection::Signs;
    let estimate = approx_centrality(&kite(), &options).unwrap()[4];
    assert!((estimate / exact - 1.0).abs() < 0.1);
}

#[test]
fn every_strategy_keeps_its_name_its_number_and_its_place() {
    for (number, (strategy, name)) in STRATEGIES.into_iter().enumerate() {
        assert_eq!(strategy as usize, number);
        assert_eq!(strategy.to_string(), name);
        assert_eq!(name.parse::<Strategy>().unwrap(), strategy);
        assert_eq!(json!(strategy), name);
        assert_eq!(strategy.to_possible_value().unwrap().get_name(), name);
        assert_eq!(
            select(&kite(), strategy, 2, &Options::default())
                .unwrap()
                .len(),
            2
        );
    }
}

#[test]
fn the_settings_keep_their_names_and_defaults() {
    let engines = [Engine::Auto, Engine::Dense, Engine::Sparse];
    let sketches = [Sketch::Practical, Sketch::Theoretical];
    let projections = [Projection::Gaussian, Projection::Signs];
    assert_eq!(json!(engines), json!(["auto", "dense", "sparse"]));
    assert_eq!(json!(sketches), json!(["practical", "theoretical"]));
    assert_eq!(json!(projections), json!(["gaussian", "signs"]));

    let defaults = Options::default();
    assert_eq!(defaults.eps, 0.3);
    assert_eq!(defaults.seed, 1);
    assert_eq!(defaults.engine, Engine::Auto);
    assert_eq!(defaults.sketch, Sketch::Practical);
    assert_eq!(defaults.projection, Projection::Gaussian);
}

#[test]
fn a_file_is_read_with_every_option() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.txt");
    std::fs::write(&path, "A title\na;b;w\n#x;y;0,5\ny;#x;1\n").unwrap();
    let graph = read_graph(&path, &every_reading_option()).unwrap();
    assert_eq!(
        graph,
        Graph::from_weighted_edges([("#x", "y", 1.5)]).unwrap()
    );
}

#[test]
fn reading_options_keep_the_json_that_stored_keys_hash() {
    let expected = concat!(
        r#"{"bipartite":"merged","columns":"a,b,w","comments":"none","decimal":"comma","#,
        r#""delimiter":";","drop_unused_nodes":true,"encoding":"utf-8","format":"edge-list","#,
        r#""header":true,"labels":"text","member":"a.txt","repeats":"sum","skip_rows":1,"#,
        r#""weighted":true}"#,
    );
    let options = every_reading_option();
    assert_eq!(serde_json::to_string(&options).unwrap(), expected);
    assert_eq!(serde_json::Value::from(options).to_string(), expected);
    assert_eq!(json!(ReadOptions::default()), json!({}));
}

#[test]
fn another_program_takes_our_options_as_its_flags() {
    #[derive(Parser)]
    struct Theirs {
        #[arg(long)]
        strategy: Strategy,
        #[command(flatten)]
        read: ReadOptions,
    }
    let line = "theirs --strategy top-fegc --weighted --format csv --delimiter semicolon \
        --header yes --skip-rows 1 --columns a,b,w --comments none --labels TEXT --decimal comma \
        --repeats sum --bipartite merged --drop-unused-nodes --member a.txt --encoding utf-8";
    let theirs = Theirs::parse_from(line.split_whitespace());
    assert_eq!(theirs.strategy, Strategy::TopFegc);
    assert_eq!(theirs.read, every_reading_option());
}

#[test]
fn an_error_blames_the_input_in_words() {
    let error = select(&kite(), Strategy::Greedy, 6, &Options::default()).unwrap_err();
    assert!(error.is_input());
    assert!(error.to_string().contains("k = 6"));
}
