//! A program written against the release at commit 380ecd1. It uses every public item that was added
//! after 0197907, so it must compile and pass unchanged in every later release.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::process::{Command, ExitCode};
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use clap::{Parser, ValueEnum};
use forestcut::{
    Bound, Context, Engine, Error, ForestDistance, ForestIndex, Graph, Measure, Message, Meter,
    Observer, Options, Problem, Projection, ReadOptions, Repeats, Result, Setting, Sketch,
    Strategy, approx_centrality, approx_centrality_with, bound, bound_with, centrality,
    centrality_with, distances, distances_with, forest_index, forest_index_with, gains, gains_with,
    measure, measure_with, read_graph_with, select, select_with,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

/// With its value for the path of three nodes.
const MEASURES: [(Measure, &str, f64); 8] = [
    (Measure::Components, "components", 1.0),
    (Measure::LargestComponent, "largest-component", 3.0),
    (Measure::ConnectedPairs, "connected-pairs", 3.0),
    (Measure::Efficiency, "efficiency", 2.5 / 3.0),
    (
        Measure::SpectralRadius,
        "spectral-radius",
        std::f64::consts::SQRT_2,
    ),
    (
        Measure::AlgebraicConnectivity,
        "algebraic-connectivity",
        1.0,
    ),
    (Measure::KirchhoffIndex, "kirchhoff-index", 4.0),
    (
        Measure::LogSpanningForests,
        "log-spanning-forests",
        3.0 * std::f64::consts::LN_2,
    ),
];

fn kite() -> Graph {
    Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4), (4, 5)]).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-8, "{found} is not {expected}");
}

// The compiler checks the traits and the signatures.
#[allow(clippy::type_complexity)]
const _: () = {
    const fn shared<T: Debug + Clone + Send + Sync + Unpin + 'static>() {}
    const fn unwinds<T: UnwindSafe + RefUnwindSafe>() {}
    const fn copied<T: Copy + PartialEq>() {}
    const fn equated<T: Eq>() {}
    const fn defaulted<T: Default>() {}
    const fn shown<T: Display>() {}
    const fn parsed<T: FromStr<Err = Error>>() {}
    const fn written<T: Serialize>() {}
    const fn listed<T: Ord + DeserializeOwned>() {}
    const fn sent<T: Send + Sync + ?Sized>() {}

    shared::<(Bound, ForestDistance, Measure, Repeats)>();
    shared::<(Context, Message, Setting, Problem<'static>)>();
    unwinds::<(Bound, ForestDistance, Measure, Repeats)>();
    unwinds::<(Message, Setting, Problem<'static>)>();
    copied::<(Bound, ForestDistance, Measure, Repeats)>();
    equated::<(Measure, Repeats, Message, Setting)>();
    defaulted::<(Context, Message, Repeats)>();
    shown::<Measure>();
    shown::<Message>();
    shown::<Setting>();
    parsed::<Engine>();
    parsed::<Measure>();
    parsed::<Projection>();
    parsed::<Repeats>();
    parsed::<Sketch>();
    written::<(Measure, Repeats)>();
    listed::<Measure>();
    sent::<dyn Meter>();
    sent::<dyn Observer>();

    let _: fn(&Graph, &Context) -> Result<Vec<f64>> = centrality_with;
    let _: fn(&Graph, &Options, &Context) -> Result<Vec<f64>> = approx_centrality_with;
    let _: fn(&Graph, &[usize], &Context) -> Result<Vec<f64>> = gains_with;
    let _: fn(&Graph, u64, &Context) -> Result<ForestIndex> = forest_index_with;
    let _: fn(&Graph, &[(usize, usize)]) -> Result<Vec<ForestDistance>> = distances;
    let _: fn(&Graph, &[(usize, usize)], &Context) -> Result<Vec<ForestDistance>> = distances_with;
    let _: fn(&Graph, Measure, &[usize]) -> Result<Vec<f64>> = measure;
    let _: fn(&Graph, Measure, &[usize], &[usize], &Context) -> Result<Vec<f64>> = measure_with;
    let _: fn(&Graph, usize) -> Result<Bound> = bound;
    let _: fn(&Problem, &Options, &Context) -> Result<Bound> = bound_with;
    let _: fn(&Problem, Strategy, &Options, &Context) -> Result<Vec<usize>> = select_with;

    let _: fn(&Bound) -> f64 = Bound::share;
    let _: fn(Context, Arc<dyn Observer>) -> Context = Context::with_observer;
    let _: fn(Context, u64) -> Context = Context::with_memory_cap;
    let _: fn(&Context) = Context::cancel;
    let _: fn(&Error) -> bool = Error::is_cancelled;
    let _: fn(&Error) -> bool = Error::is_out_of_memory;
    let _: fn(&Error) -> Option<&Message> = Error::remedy;
    let _: fn(&Graph, &str) -> Option<usize> = Graph::node;
    let _: fn(&Graph, usize, usize) -> Option<usize> = Graph::edge;
    let _: fn(&str) -> Result<Vec<Measure>> = Measure::named_by;
    let _: fn(&'static Graph, usize) -> Problem<'static> = Problem::new;
    let _: fn(&Setting) -> &str = Setting::name;
    let _: fn(&Setting) -> Option<&str> = Setting::value;
};

#[test]
fn a_graph_is_built_from_numbers_and_searched() {
    let graph = Graph::from_numbered_edges(5, [(3_usize, 1_usize), (0, 1)]).unwrap();
    assert_eq!((graph.node_count(), graph.edge_count()), (5, 2));
    assert_eq!((graph.node("3"), graph.node("5")), (Some(3), None));
    assert_eq!((graph.edge(3, 1), graph.edge(0, 3)), (Some(1), None));
}

#[test]
fn every_rule_for_repeats_keeps_its_name_its_number_and_its_meaning() {
    let rules = [
        (Repeats::Same, "same", None),
        (Repeats::Sum, "sum", Some(5.0)),
        (Repeats::Mean, "mean", Some(2.5)),
        (Repeats::Min, "min", Some(2.0)),
        (Repeats::Max, "max", Some(3.0)),
    ];
    for (number, (rule, name, weight)) in rules.into_iter().enumerate() {
        assert_eq!(rule as usize, number);
        assert_eq!(name.parse::<Repeats>().unwrap(), rule);
        assert_eq!(json!(rule), name);
        let arcs = [(0_usize, 1_usize, 2.0), (1, 0, 3.0)];
        let graph: Result<Graph> = Graph::from_weighted_numbered_edges(2, arcs, rule);
        assert_eq!(graph.ok().map(|graph| graph.weight(0)), weight);
    }
    assert_eq!(Repeats::default(), Repeats::Same);
}

#[test]
fn the_settings_parse_from_their_names() {
    let engines = ["auto", "dense", "sparse"].map(|name| name.parse::<Engine>().unwrap());
    let sketches = ["practical", "theoretical"].map(|name| name.parse::<Sketch>().unwrap());
    let projections = ["gaussian", "Signs"].map(|name| name.parse::<Projection>().unwrap());
    assert_eq!(engines, [Engine::Auto, Engine::Dense, Engine::Sparse]);
    assert_eq!(sketches, [Sketch::Practical, Sketch::Theoretical]);
    assert_eq!(projections, [Projection::Gaussian, Projection::Signs]);
}

#[test]
fn each_function_agrees_with_its_twin() -> Result<()> {
    let graph = kite();
    let options = Options::default();
    let context = Context::default().with_memory_cap(8 << 30);
    assert_eq!(centrality_with(&graph, &context)?, centrality(&graph)?);
    assert_eq!(gains_with(&graph, &[4], &context)?, gains(&graph, &[4])?);
    assert_eq!(
        forest_index_with(&graph, 1, &context)?,
        forest_index(&graph, 1)?
    );
    assert_eq!(
        approx_centrality_with(&graph, &options, &context)?,
        approx_centrality(&graph, &options)?
    );
    assert_eq!(
        distances_with(&graph, &[(0, 4)], &context)?,
        distances(&graph, &[(0, 4)])?
    );
    let problem = Problem::new(&graph, 2);
    assert_eq!(bound_with(&problem, &options, &context)?, bound(&graph, 2)?);
    assert_eq!(
        select_with(&problem, Strategy::Greedy, &options, &context)?,
        select(&graph, Strategy::Greedy, 2, &options)?
    );
    Ok(())
}

#[test]
fn a_distance_has_its_proximity() -> Result<()> {
    let pair = Graph::from_edges([(1, 2)])?;
    let ForestDistance {
        distance,
        proximity,
        ..
    } = distances(&pair, &[(0, 1)])?[0];
    assert_close(distance, 2.0 / 3.0);
    assert_close(proximity, 1.0 / 3.0);
    Ok(())
}

#[test]
fn every_measure_keeps_its_name_its_number_and_its_value() -> Result<()> {
    let path = Graph::from_edges([(1, 2), (2, 3)])?;
    for (number, (own, name, value)) in MEASURES.into_iter().enumerate() {
        assert_eq!(own as usize, number);
        assert_eq!(own.to_string(), name);
        assert_eq!(name.parse::<Measure>()?, own);
        assert_eq!(json!(own), name);
        assert_eq!(Measure::named_by(&name.replace('-', "_"))?, [own]);
        assert_eq!(Measure::named_by("all")?[number], own);
        assert_close(measure(&path, own, &[])?[0], value);
    }
    assert_eq!(measure(&path, Measure::Components, &[0])?, [1.0, 2.0]);
    let context = Context::default();
    let last = measure_with(&path, Measure::Components, &[0, 1], &[2], &context)?;
    assert_eq!(last, [3.0]);
    Ok(())
}

#[test]
fn refine_and_the_bound_bracket_the_optimum() -> Result<()> {
    assert_eq!(Strategy::Refine as usize, 9);
    assert_eq!(Strategy::Refine.to_string(), "refine");
    assert_eq!("refine".parse::<Strategy>()?, Strategy::Refine);
    assert_eq!(json!(Strategy::Refine), "refine");
    assert_eq!(ValueEnum::from_str("refine", false), Ok(Strategy::Refine));

    let rise = |strategy| -> Result<f64> {
        let edges = select(&kite(), strategy, 2, &Options::default())?;
        Ok(gains(&kite(), &edges)?.iter().sum())
    };
    let found = bound(&kite(), 2)?;
    let Bound {
        greedy,
        refined,
        upper_bound,
        ..
    } = found;
    assert_close(greedy, rise(Strategy::Greedy)?);
    assert_close(refined, rise(Strategy::Refine)?);
    assert!(upper_bound >= rise(Strategy::Optimum)? - 1e-9);
    assert_close(found.share(), 100.0 * greedy / upper_bound);
    Ok(())
}

#[test]
fn a_problem_says_which_edges_may_go() -> Result<()> {
    let graph = kite();
    let problem = Problem::new(&graph, 1)
        .with_candidates(vec![2_usize, 4])?
        .with_protected(4_usize..5)?;
    let options = Options::default();
    let edges = select_with(&problem, Strategy::Greedy, &options, &Context::default())?;
    assert_eq!(edges, [2]);
    assert!(problem.with_protected([5]).unwrap_err().is_input());
    Ok(())
}

#[derive(Default)]
struct Listener {
    notices: Mutex<Vec<Message>>,
    steps: Arc<AtomicUsize>,
}

struct Counter(Arc<AtomicUsize>);

impl Observer for Listener {
    fn notice(&self, message: &Message) {
        self.notices.lock().unwrap().push(message.clone());
    }

    fn begin(&self, _label: &str, _total: usize) -> Option<Box<dyn Meter>> {
        Some(Box::new(Counter(self.steps.clone())))
    }
}

impl Meter for Counter {
    fn advance(&self, steps: usize) {
        self.0.fetch_add(steps, SeqCst);
    }
}

#[test]
fn an_observer_hears_of_progress() -> Result<()> {
    struct Deaf;
    impl Observer for Deaf {}
    assert!(Deaf.begin("work", 1).is_none());

    let listener = Arc::new(Listener::default());
    let context = Context::default().with_observer(listener.clone());
    let graph = kite();
    let problem = Problem::new(&graph, 2);
    select_with(&problem, Strategy::Greedy, &Options::default(), &context)?;
    assert!(listener.steps.load(SeqCst) >= 2);
    Ok(())
}

#[test]
fn a_context_cancels_the_work_and_caps_its_memory() -> Result<()> {
    let context = Context::default();
    context.clone().cancel();
    let error = centrality_with(&kite(), &context).unwrap_err();
    assert!(error.is_cancelled() && !error.is_input() && !error.is_out_of_memory());

    // No node has few neighbours, so the dense engine needs a large inverse.
    let n = 6000;
    let chords = |u: usize| [1, 3, 7, 11].map(|factor| (u, (u * factor + 1) % n));
    let tangle = Graph::from_numbered_edges(n, (0..n).flat_map(chords))?;
    let mut options = Options::default();
    options.engine = Engine::Dense;
    let capped = Context::default().with_memory_cap(1);
    let problem = Problem::new(&tangle, 1);
    let error = select_with(&problem, Strategy::Greedy, &options, &capped).unwrap_err();
    assert!(error.is_out_of_memory() && error.is_input());
    Ok(())
}

#[test]
fn a_remedy_names_settings_that_the_caller_spells() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.txt");
    std::fs::write(&path, "1 2\n2 3\n3 07\n7 1\n").unwrap();
    let error = read_graph_with(path, &ReadOptions::default(), &Context::default()).unwrap_err();

    let remedy: &Message = error.remedy().unwrap();
    let is_text = |own: &&Setting| own.name() == "labels" && own.value() == Some("text");
    let setting: Setting = remedy.settings().find(is_text).unwrap().clone();
    assert_eq!(setting.to_string(), "`labels = text`");

    let spell = |own: &Setting| Some(format!("/{}:{}", own.name(), own.value()?));
    assert_eq!(
        Message::from(setting).worded(spell).to_string(),
        "/labels:text"
    );
    assert!(error.worded(spell).to_string().contains("/labels:text"));
    assert_eq!(Message::from("a"), Message::from("a".to_owned()));
    assert_eq!(Message::default().to_string(), "");
}

#[test]
fn the_newer_reading_options_keep_their_keys_their_flags_and_their_json() -> Result<()> {
    #[derive(Parser)]
    struct Theirs {
        #[command(flatten)]
        read: ReadOptions,
    }
    let options = ReadOptions::default()
        .with("weight", "w")?
        .with("min_weight", "0.5")?
        .with("keep", "id")?
        .with("nodes", "nodes.txt")?
        .with("sheet", "Edges")?;
    let expected =
        r#"{"keep":"id","min_weight":0.5,"nodes":"nodes.txt","sheet":"Edges","weight":"w"}"#;
    assert_eq!(serde_json::to_string(&options).unwrap(), expected);

    let line = "theirs --weight w --min-weight 0.5 --keep id --nodes nodes.txt --sheet Edges";
    assert_eq!(Theirs::parse_from(line.split(' ')).read, options);
    Ok(())
}

/// `cli_main` reads the process's arguments, so this test starts its own binary again. There the
/// test harness takes the same arguments as filters, and the command's name selects this test.
#[test]
fn cli_main_runs_claims_and_index_on_what_is_shipped() -> ExitCode {
    const AS_COMMAND: &str = "RUN_AS_FORESTCUT";
    if std::env::var_os(AS_COMMAND).is_some() {
        return forestcut::cli_main();
    }
    let folder = tempfile::tempdir().unwrap();
    // With an empty registry there is nothing to download.
    std::fs::write(folder.path().join("registry.toml"), "# Empty.\n").unwrap();
    let printed = |arguments: [&str; 2]| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(arguments).current_dir(folder.path());
        command.env(AS_COMMAND, "1").env_remove("FORESTCUT_MIRROR");
        command.env("FORESTCUT_CACHE", "cache");
        command.env("FORESTCUT_REGISTRY", "registry.toml");
        let output = command.output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(printed(["claims", "theory"]).contains("not tested"));
    assert!(printed(["index", "karate-club"]).contains("\n34,78,1,"));
    ExitCode::SUCCESS
}
