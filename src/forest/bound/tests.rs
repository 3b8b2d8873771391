//! The bound against enumeration.

use proptest::prelude::*;

use super::local::{Local, Row};
use super::shares::Shares;
use super::sharpen::{Request, sharpen};
use super::{sum, upper_bound};
use crate::forest::plain::Omega;
use crate::forest::search::TwinLeaves;
use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::linalg::solver::Solver;
use crate::support::context::Context;
use crate::testing::{generated, graphs, on_threads, reweighted, seeded};

/// Every set of the edges that may go, with its Δρ.
fn all_sets(graph: &Graph, eligible: &[bool]) -> Vec<(Vec<usize>, f64)> {
    let untouched = Omega::new(graph, &[]);
    let candidates = Vec::from_iter((0..eligible.len()).filter(|&edge| eligible[edge]));
    let with_rise = |bits: usize| {
        let chosen = candidates
            .iter()
            .enumerate()
            .filter(|(bit, _)| bits >> bit & 1 == 1);
        let set = Vec::from_iter(chosen.map(|(_, &edge)| edge));
        let rise = Omega::new(graph, &set).rise_from(&untouched);
        (set, rise)
    };
    (1..1 << candidates.len()).map(with_rise).collect()
}

fn optimum(sets: &[(Vec<usize>, f64)], k: usize) -> f64 {
    let of_size = sets.iter().filter(|(set, _)| set.len() == k);
    of_size.map(|&(_, rise)| rise).fold(0.0, f64::max)
}

/// Up to seven edges, and at least the first.
fn restriction(graph: &Graph, protected: u32) -> Vec<bool> {
    let mut eligible = vec![false; graph.edge_count()];
    let free = (0..eligible.len()).filter(|&edge| edge == 0 || protected >> edge & 1 == 0);
    free.take(7).for_each(|edge| eligible[edge] = true);
    eligible
}

/// Leaves on two of four nodes, with numbers below and above their parents'.
fn with_twins() -> impl Strategy<Value = Graph> {
    let core = prop::collection::vec((3..7, 3..7), 0..6);
    (core, prop::collection::vec(3..5, 5), 1..4u8).prop_map(|(core, parents, weight)| {
        let leaves = [0, 1, 2, 7, 8].into_iter().zip(parents);
        reweighted(&Graph::from_edges(leaves.chain(core)).unwrap(), |_| {
            weight.into()
        })
    })
}

fn bound(graph: &Graph, k: usize) -> f64 {
    upper_bound(
        graph,
        &vec![true; graph.edge_count()],
        k,
        &Context::default(),
    )
    .unwrap()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn no_set_passes_the_bound(graph in graphs(8, 12), masks: [u32; 2], draw: usize) {
        let eligible = restriction(&graph, masks[0] & masks[1]);
        let k = 1 + draw % eligible.iter().filter(|&&is_eligible| is_eligible).count();
        let found = upper_bound(&graph, &eligible, k, &Context::default()).unwrap();
        assert!(found >= optimum(&all_sets(&graph, &eligible), k));
    }

    /// Sharper than the test above, in which only the best set can fail.
    #[test]
    fn each_set_gains_at_most_its_shares_whichever_ends_are_priced(
        graph in prop_oneof![graphs(8, 12), with_twins()],
        masks: [u32; 3],
        digits in 0..9,
        hub_share in prop::sample::select(vec![0.0, 3.0, 100.0]),
        multipliers in prop::collection::vec(-1.0..1.0f64, 26),
    ) {
        let eligible = restriction(&graph, masks[0] & masks[1]);
        let k = eligible.iter().filter(|&&is_eligible| is_eligible).count();
        let solver = Solver::new(&graph, &Context::default()).unwrap();
        let mut shares = Shares::new(&solver.network, &eligible, k);
        let twins = TwinLeaves::new(&solver.network, &eligible);
        let mut heads = shares.candidates.clone();
        heads.retain(|&edge| twins.followers().all(|follower| follower != edge));
        let rows = Row::all(&solver.network, &shares, hub_share);
        for edge in heads {
            let prices = [0, 1].map(|side| masks[2] >> (2 * edge.index() + side) & 3 != 0);
            let request = Request { edge, tolerance: 0.1f64.powi(digits), prices };
            let found = sharpen(&mut Local::new(&solver, &rows), &shares, &request).unwrap();
            shares.take_in(&solver.network, &twins.starting_at(edge), &found);
        }

        let n = graph.node_count();
        let sets = all_sets(&graph, &eligible);
        for (set, rise) in &sets {
            let mut total = 0.0;
            for node in 0..n {
                let lost = Vec::from_iter(shares.slots(node).iter().filter(|&slot| set.contains(&(slot / 2))));
                for &&slot in &lost {
                    total += shares.end(slot).share(&shares.losses(node)[lost.len() - 1]);
                }
            }
            assert!(n as f64 * total >= (1.0 - 1e-12) * rise, "{set:?}");
        }
        for k in 1..=k {
            shares.k = k;
            assert!(n as f64 * sum::bound(&shares, &multipliers) >= optimum(&sets, k));
        }
    }
}

#[test]
fn the_heaviest_and_lightest_weights_leave_it_above_the_optimum() {
    let shape =
        Graph::from_edges([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (3, 5), (6, 7)]).unwrap();
    for weights in [[1e6; 3], [1e-12; 3], [1e6, 1e-12, 1.0]] {
        let graph = reweighted(&shape, |edge| weights[edge % 3]);
        let sets = all_sets(&graph, &[true; 7]);
        for k in 1..=7 {
            let share = optimum(&sets, k) / bound(&graph, k);
            assert!((0.3..=1.0).contains(&share), "{weights:?}, {k}: {share}");
        }
    }
}

#[test]
fn it_is_tight_where_every_edge_goes_or_a_lone_one_does() {
    let star = generated(Generator::Star { nodes: 7 });
    let sets = all_sets(&star, &[true; 6]);
    for k in [1, 6] {
        assert!(optimum(&sets, k) / bound(&star, k) > 0.999, "{k}");
    }
}

#[test]
fn it_does_not_depend_on_the_threads() {
    let graph = generated(Generator::PowerLaw {
        nodes: 120,
        edges: 240,
        leaves: 0.3,
        seed: 1,
    });
    assert_eq!(
        on_threads(1, || bound(&graph, 8)),
        on_threads(3, || bound(&graph, 8))
    );
}
