use std::collections::BTreeSet;

use proptest::prelude::{any, proptest};

use super::betweenness::betweenness;
use super::{Options, Strategy, select};
use crate::forest::delta::gains;
use crate::forest::plain::{Omega, gains_after};
use crate::forest::search::Engine;
use crate::graph::Graph;
use crate::graph::generators::Generator::{self, *};
use crate::testing::{assert_close, graphs, on_threads, seeded};

const ENGINES: [Engine; 3] = [Engine::Auto, Engine::Dense, Engine::Sparse];

fn run(graph: &Graph, strategy: Strategy, k: usize, engine: Engine) -> Vec<usize> {
    select(
        graph,
        strategy,
        k,
        &Options {
            engine,
            ..Options::default()
        },
    )
    .unwrap()
}

fn first_of_the_best(scores: &[f64]) -> usize {
    let best = scores.iter().copied().fold(f64::MIN, f64::max);
    scores
        .iter()
        .position(|score| best - score <= 1e-9 * best)
        .unwrap()
}

/// k rounds of the tie rule on `scores(deleted so far)`.
fn plainly(k: usize, scores: impl Fn(&[usize]) -> Vec<f64>) -> Vec<usize> {
    let mut deleted = Vec::new();
    for _ in 0..k {
        let mut scores = scores(&deleted);
        deleted.iter().for_each(|&edge| scores[edge] = -1.0);
        deleted.push(first_of_the_best(&scores));
    }
    deleted
}

fn without(graph: &Graph, deleted: &[usize]) -> Graph {
    graph.filter_edges(|edge| !deleted.contains(&edge))
}

/// Counts each ordered pair's shortest paths through each edge, from all distances and path counts.
fn plain_betweenness(graph: &Graph, deleted: &[usize]) -> Vec<f64> {
    let (n, left) = (graph.node_count(), without(graph, deleted));
    let from = |source: usize| {
        let mut reached = vec![(n, 0.0); n];
        reached[source] = (0, 1.0);
        for (level, &[a, b]) in
            (0..n).flat_map(|level| left.edges().iter().map(move |ends| (level, ends)))
        {
            for (u, v) in [(a as usize, b as usize), (b as usize, a as usize)] {
                if reached[u].0 == level && reached[v].0 > level {
                    reached[v] = (level + 1, reached[v].1 + reached[u].1);
                }
            }
        }
        reached
    };
    let all: Vec<Vec<(usize, f64)>> = (0..n).map(from).collect();
    let through = |(u, v): (usize, usize)| {
        let pairs =
            (0..n * n).map(|pair| (all[pair / n][u], all[v][pair % n], all[pair / n][pair % n]));
        2.0 * pairs
            .filter(|(a, b, whole)| whole.0 < n && a.0 + 1 + b.0 == whole.0)
            .map(|(a, b, whole)| a.1 * b.1 / whole.1)
            .sum::<f64>()
    };
    (0..graph.edge_count())
        .map(|edge| through(graph.endpoints(edge)))
        .collect()
}

fn subsets(m: usize, k: usize) -> Vec<Vec<usize>> {
    let mut all: Vec<Vec<usize>> = (0..1usize << m)
        .filter(|set| set.count_ones() as usize == k)
        .map(|set| (0..m).filter(|edge| set >> edge & 1 == 1).collect())
        .collect();
    all.sort();
    all
}

fn check_optimum(graph: &Graph, k: usize) {
    let (sets, before) = (subsets(graph.edge_count(), k), Omega::new(graph, &[]));
    let rises: Vec<f64> = sets
        .iter()
        .map(|set| Omega::new(graph, set).rise_from(&before))
        .collect();
    assert_eq!(
        run(graph, Strategy::Optimum, k, Engine::Auto),
        sets[first_of_the_best(&rises)]
    );
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_engine_makes_greedy_s_choices(graph in graphs(13, 80)) {
        let k = graph.edge_count().min(10);
        let expected = plainly(k, |deleted| gains_after(&graph, deleted));
        for engine in ENGINES {
            assert_eq!(run(&graph, Strategy::Greedy, k, engine), expected, "{engine:?}");
        }
    }

    #[test]
    fn top_fegc_applies_the_tie_rule_to_fixed_scores(graph in graphs(16, 60)) {
        let scores = gains_after(&graph, &[]);
        for engine in ENGINES {
            assert_eq!(run(&graph, Strategy::TopFegc, scores.len(), engine), plainly(scores.len(), |_| scores.clone()), "{engine:?}");
        }
    }

    #[test]
    fn the_engines_agree_on_larger_graphs(graph in graphs(150, 300)) {
        let k = graph.edge_count().min(40);
        assert_eq!(run(&graph, Strategy::Greedy, k, Engine::Sparse), run(&graph, Strategy::Greedy, k, Engine::Dense));
    }

    #[test]
    fn optimum_is_the_first_best_of_all_subsets(graph in graphs(9, 12), draw in any::<usize>()) {
        check_optimum(&graph, 1 + draw % graph.edge_count());
    }

    #[test]
    fn betweenness_is_recounted_after_each_deletion(graph in graphs(24, 50)) {
        for (found, expected) in betweenness(&graph, &Default::default()).unwrap().into_iter().zip(plain_betweenness(&graph, &[])) {
            assert_close(found, expected, 1e-12);
        }
        let m = graph.edge_count();
        assert_eq!(run(&graph, Strategy::Betweenness, m, Engine::Auto), plainly(m, |deleted| plain_betweenness(&graph, deleted)));
    }

    #[test]
    fn degrees_count_neighbours_and_are_recounted(graph in graphs(15, 40)) {
        let m = graph.edge_count();
        for (strategy, combine) in [(Strategy::DegSum, (|u, v| u + v) as fn(u32, u32) -> u32), (Strategy::DegProduct, |u, v| u * v)] {
            let scores = |deleted: &[usize]| {
                let degrees = without(&graph, deleted).degrees();
                graph.edges().iter().map(|&[u, v]| combine(degrees[u as usize], degrees[v as usize]).into()).collect()
            };
            assert_eq!(run(&graph, strategy, m, Engine::Auto), plainly(m, scores));
        }
    }

    #[test]
    fn pendant_always_cuts_at_a_node_of_lowest_degree(graph in graphs(15, 40)) {
        let edges = run(&graph, Strategy::Pendant, graph.edge_count(), Engine::Auto);
        for (k, &edge) in edges.iter().enumerate() {
            let degrees = without(&graph, &edges[..k]).degrees();
            let (u, v) = graph.endpoints(edge);
            assert_eq!(Some(degrees[u].min(degrees[v])), degrees.iter().copied().filter(|&degree| degree > 0).min());
        }
    }

    #[test]
    fn random_strategies_are_nested_and_never_repeat_an_edge(graph in graphs(10, 20)) {
        let m = graph.edge_count();
        for strategy in [Strategy::Random, Strategy::Pendant, Strategy::FastGreedy] {
            let all = run(&graph, strategy, m, Engine::Auto);
            assert_eq!(BTreeSet::from_iter(&all).len(), m);
            assert_eq!(run(&graph, strategy, m.div_ceil(2), Engine::Auto), all[..m.div_ceil(2)]);
        }
    }
}

#[test]
fn ties_fall_by_the_rule_on_symmetric_graphs() {
    let symmetric = [
        Torus {
            rows: 4,
            columns: 5,
        },
        Complete { nodes: 9 },
        Ring { nodes: 30 },
        Star { nodes: 20 },
        Grid {
            rows: 4,
            columns: 4,
        },
        Path { nodes: 40 },
    ];
    for graph in symmetric
        .iter()
        .map(|generator| generator.generate(&Default::default()).unwrap())
    {
        let expected = plainly(12, |deleted| gains_after(&graph, deleted));
        for engine in ENGINES {
            assert_eq!(
                run(&graph, Strategy::Greedy, 12, engine),
                expected,
                "{engine:?}"
            );
        }
    }
    for generator in [Complete { nodes: 5 }, Ring { nodes: 10 }, Star { nodes: 9 }] {
        (1..=5).for_each(|k| check_optimum(&generator.generate(&Default::default()).unwrap(), k));
    }
}

#[test]
fn greedy_is_not_lazy_on_karate() {
    let graph = crate::read_graph("configs/graphs/karate-club.txt", &Default::default()).unwrap();
    let rise: f64 = gains(&graph, &run(&graph, Strategy::Greedy, 25, Engine::Sparse))
        .unwrap()
        .iter()
        .sum();
    assert!((rise - 280.91).abs() < 0.005, "{rise}");
}

#[test]
fn random_draws_are_uniform() {
    // The ends of a path are its only pendant edges.
    let graph = Generator::Path { nodes: 5 }
        .generate(&Default::default())
        .unwrap();
    for (strategy, shares) in [
        (Strategy::Random, [0.25; 4]),
        (Strategy::Pendant, [0.5, 0.0, 0.0, 0.5]),
    ] {
        let mut counts = [0.0; 4];
        (0..2000).for_each(|seed| {
            counts[select(
                &graph,
                strategy,
                1,
                &Options {
                    seed,
                    ..Options::default()
                },
            )
            .unwrap()[0]] += 1.0
        });
        counts
            .into_iter()
            .zip(shares)
            .for_each(|(count, share)| assert_close(count / 2000.0, share, 0.15));
    }
}

#[test]
fn betweenness_does_not_depend_on_the_threads() {
    let graph = PowerLaw {
        nodes: 400,
        edges: 900,
        leaves: 0.2,
        seed: 1,
    }
    .generate(&Default::default())
    .unwrap();
    assert_eq!(
        on_threads(1, || betweenness(&graph, &Default::default()).unwrap()),
        on_threads(3, || betweenness(&graph, &Default::default()).unwrap())
    );
}
