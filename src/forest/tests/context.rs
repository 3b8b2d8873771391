//! What a caller's context does to the work: cancelling it, and capping its memory.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::forest::centrality::centrality_with;
use crate::forest::delta::gains_with;
use crate::forest::dense;
use crate::forest::index::{estimate, forest_index_with};
use crate::forest::projection::Projection;
use crate::forest::sketch::estimator;
use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::linalg::selected::Plan;
use crate::linalg::solver::Solver;
use crate::support::context::{Context, Meter, Observer};
use crate::support::error::Result;
use crate::support::message::{Key, Setting};
use crate::testing::{generated, on_threads, reweighted};

const CANCELLING_REPORT: usize = 2;

/// Cancels the context when one task reports progress for the second time.
#[derive(Clone)]
struct Canceller {
    context: Context,
    label: &'static str,
    reports: Arc<AtomicUsize>,
    steps_left: Arc<AtomicUsize>,
}

impl Observer for Canceller {
    fn begin(&self, label: &str, total: usize) -> Option<Box<dyn Meter>> {
        if label != self.label {
            return None;
        }
        self.steps_left.store(total, Relaxed);
        Some(Box::new(self.clone()))
    }
}

impl Meter for Canceller {
    fn advance(&self, steps: usize) {
        self.steps_left.fetch_sub(steps, Relaxed);
        if self.reports.fetch_add(1, Relaxed) + 1 == CANCELLING_REPORT {
            self.context.cancel();
        }
    }
}

/// Cancels `work` in the middle of the task with this `label`, which must then go no further.
#[track_caller]
fn assert_stops_in<R>(label: &'static str, work: impl Fn(&Context) -> Result<R> + Sync) {
    let canceller = Canceller {
        context: Context::default(),
        label,
        reports: Arc::default(),
        steps_left: Arc::default(),
    };
    let observer = Arc::new(canceller.clone());
    let context = canceller.context.clone().with_observer(observer);
    // Another thread would report its own step too.
    let error = on_threads(1, || work(&context).err());
    assert!(error.is_some_and(|error| error.is_cancelled()));
    assert_eq!(canceller.reports.load(Relaxed), CANCELLING_REPORT);
    assert!(canceller.steps_left.load(Relaxed) > 0);
}

/// Dense enough for nearly every node to stay in the core.
fn random_graph(nodes: u32) -> Graph {
    generated(Generator::Random {
        nodes,
        edges: 10 * nodes,
        seed: 1,
    })
}

#[test]
fn centrality_stops_in_each_of_its_stages() {
    // Such weights leave edges unsure after the inverse.
    let graph = reweighted(&random_graph(160), |_| 1e6);
    for label in ["inverting", "solving for each edge"] {
        assert_stops_in(label, |context| centrality_with(&graph, context));
    }
}

#[test]
fn scoring_stops_between_groups_of_edges() {
    let graph = random_graph(160);
    let edges: Vec<usize> = (0..40).collect();
    assert_stops_in("scoring the edges", |context| {
        gains_with(&graph, &edges, context)
    });
}

#[test]
fn the_index_stops_whether_exact_or_estimated() {
    let graph = random_graph(160);
    assert_stops_in("inverting", |context| forest_index_with(&graph, 1, context));
    assert_stops_in("estimating the index", |context| {
        estimate(&Solver::new(&graph, context)?, 1)
    });
}

#[test]
fn the_sketch_stops_between_waves() {
    let graph = random_graph(160);
    assert_stops_in("sketching", |context| {
        estimator(&graph, 100, Projection::Gaussian, 1, context)?.estimate(0)
    });
}

#[test]
fn a_memory_cap_refuses_the_dense_engine_in_its_own_context_only() {
    // The inverse is just too large to be granted without asking.
    let graph = random_graph(2300);
    let capped = Solver::new(&graph, &Context::default().with_memory_cap(1 << 20)).unwrap();
    let free = Solver::new(&graph, &Context::default()).unwrap();

    let plan = Plan::new(&free);
    let error = dense::edge_terms(&capped, &plan).unwrap_err();
    assert!(error.is_out_of_memory());
    let settings: Vec<&Setting> = error.remedy().unwrap().settings().collect();
    assert_eq!(settings, [&Key::Engine.is("sparse")]);

    assert!(dense::edge_terms(&free, &plan).is_ok());
}
