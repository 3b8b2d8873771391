//! Every measure against its definition, from dense matrices.

use std::f64::consts::PI;

use faer::{Mat, Side};
use proptest::prelude::*;

use super::{Measure, measure, measure_with, radius};
use crate::graph::Graph;
use crate::graph::generators::Generator;
use crate::support::context::Context;
use crate::testing::{assert_close, generated, graphs, on_threads, reweighted, seeded};

struct Plain {
    hops: Vec<Vec<f64>>,
    adjacency_spectrum: Vec<f64>,
    laplacian_spectrum: Vec<f64>,
}

impl Plain {
    fn new(graph: &Graph, deleted: &[usize]) -> Self {
        let n = graph.node_count();
        let mut hops = vec![vec![f64::INFINITY; n]; n];
        let mut adjacency = Mat::<f64>::zeros(n, n);
        let mut laplacian = Mat::<f64>::zeros(n, n);
        for edge in (0..graph.edge_count()).filter(|edge| !deleted.contains(edge)) {
            let (u, v) = graph.endpoints(edge);
            for (u, v) in [(u, v), (v, u)] {
                hops[u][v] = 1.0;
                adjacency[(u, v)] = graph.weight(edge);
                laplacian[(u, v)] = -graph.weight(edge);
                laplacian[(u, u)] += graph.weight(edge);
            }
        }
        for via in 0..n {
            hops[via][via] = 0.0;
            let onward = hops[via].clone();
            for row in &mut hops {
                let to_via = row[via];
                for (hops, rest) in row.iter_mut().zip(&onward) {
                    *hops = hops.min(to_via + rest);
                }
            }
        }
        let spectrum = |matrix: Mat<f64>| matrix.self_adjoint_eigenvalues(Side::Lower).unwrap();
        Self {
            hops,
            adjacency_spectrum: spectrum(adjacency),
            laplacian_spectrum: spectrum(laplacian),
        }
    }

    fn value(&self, measure: Measure) -> f64 {
        let n = self.hops.len() as f64;
        let reach = |row: &Vec<f64>| row.iter().filter(|hops| hops.is_finite()).count() as f64;
        let sizes = || self.hops.iter().map(reach);
        let is_connected = sizes().all(|size| size == n);
        let lambdas = &self.laplacian_spectrum[1..];
        match measure {
            Measure::Components => sizes().map(f64::recip).sum::<f64>().round(),
            Measure::LargestComponent => sizes().fold(0.0, f64::max),
            Measure::ConnectedPairs => (sizes().sum::<f64>() - n) / 2.0,
            Measure::Efficiency => {
                let others = self.hops.iter().flatten().filter(|&&hops| hops > 0.0);
                others.map(|hops| 1.0 / hops).sum::<f64>() / (n * (n - 1.0))
            }
            Measure::SpectralRadius => *self.adjacency_spectrum.last().unwrap(),
            Measure::AlgebraicConnectivity if is_connected => lambdas[0],
            Measure::AlgebraicConnectivity => 0.0,
            Measure::KirchhoffIndex if is_connected => {
                lambdas.iter().map(|lambda| n / lambda).sum()
            }
            Measure::KirchhoffIndex => f64::INFINITY,
            Measure::LogSpanningForests => lambdas.iter().map(|&lambda| libm::log1p(lambda)).sum(),
        }
    }
}

fn check_curves(graph: &Graph, edges: &[usize], ks: &[usize], tolerance: f64) {
    let plain = Vec::from_iter(ks.iter().map(|&k| Plain::new(graph, &edges[..k])));
    for &kind in Measure::ALL {
        let found = measure_with(graph, kind, edges, ks, &Context::default()).unwrap();
        assert_eq!(found.len(), ks.len());
        for (found, plain) in found.into_iter().zip(&plain) {
            let expected = plain.value(kind);
            let is_close = found == expected || (found / expected - 1.0).abs() <= tolerance;
            assert!(is_close, "{kind}: {found} is not {expected}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_measure_is_its_definition_along_a_whole_attack(graph in graphs(14, 70), start in 0..99usize, stride in 1..4usize) {
        let m = graph.edge_count();
        let edges = Vec::from_iter((0..m).map(|step| (start + step) % m));
        // The dense eigenvalues are no better on the widest weights.
        let is_wide = graph.max_weight() > 10.0;
        let ks = Vec::from_iter((stride - 1..=m).step_by(stride));
        check_curves(&graph, &edges, &ks, if is_wide { 1e-5 } else { 1e-9 });
    }

    #[test]
    fn the_laplacian_s_largest_eigenvalue_is_found(graph in graphs(20, 60)) {
        let expected = *Plain::new(&graph, &[]).laplacian_spectrum.last().unwrap();
        assert_close(radius::of_laplacian(&graph, &Context::default()).unwrap(), expected, 1e-9);
    }
}

#[test]
fn a_core_of_several_panels_and_more_sources_than_a_word_holds() {
    let graph = generated(Generator::Regular {
        nodes: 270,
        degree: 8,
        seed: 1,
    });
    check_curves(&graph, &[5, 300], &[0, 1, 2], 1e-9);
    let heavy = reweighted(&graph, |edge| (150 + edge * 37 % 850) as f64);
    check_curves(&heavy, &[5], &[1], 1e-9);
    for &kind in Measure::ALL {
        let values = || measure(&graph, kind, &[7]).unwrap();
        assert_eq!(on_threads(1, values), on_threads(3, values));
    }
}

#[test]
fn a_long_path_has_its_closed_forms() {
    let n = 1500.0;
    let path = generated(Generator::Path { nodes: n as u32 });
    for (kind, expected) in [
        (Measure::SpectralRadius, 2.0 * libm::cos(PI / (n + 1.0))),
        (
            Measure::AlgebraicConnectivity,
            4.0 * libm::sin(PI / n / 2.0).powi(2),
        ),
        (Measure::KirchhoffIndex, (n * n * n - n) / 6.0),
    ] {
        assert_close(measure(&path, kind, &[]).unwrap()[0], expected, 1e-10);
    }
}

/// The i-th of the `links` joins the i-th node of each.
fn two_cliques(size: u32, weight: f64, links: &[f64]) -> Graph {
    let clique = |first: u32| {
        (first..first + size).flat_map(move |u| (first..u).map(move |v| (v, u, weight)))
    };
    let links = (0..)
        .zip(links)
        .map(|(node, &link)| (node, size + node, link));
    Graph::from_weighted_edges(clique(0).chain(clique(size)).chain(links)).unwrap()
}

#[test]
fn what_cannot_be_exact_is_refused_unless_the_graph_is_disconnected() {
    let star = generated(Generator::Star { nodes: 200_001 });
    let error = measure(&star, Measure::Efficiency, &[]).unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("efficiency: it is computed for up to 200,000 nodes")
    );

    // Two heavy cliques on a thread.
    let graph = two_cliques(9, 1e6, &[1e-6]);
    let thread = graph.edge(0, 9).unwrap();
    for (kind, apart) in [
        (Measure::AlgebraicConnectivity, 0.0),
        (Measure::KirchhoffIndex, f64::INFINITY),
    ] {
        assert!(measure(&graph, kind, &[]).unwrap_err().is_input(), "{kind}");
        let values = measure_with(&graph, kind, &[thread], &[1], &Context::default());
        assert_eq!(values.unwrap(), [apart]);
    }
}

#[test]
fn a_graph_on_a_thread_is_refused_however_thin_that_is_and_however_it_got_there() {
    for size in 9..16 {
        for thread in [1e-12, 1e-11, 1e-10] {
            let found = measure(
                &two_cliques(size, 1e6, &[thread]),
                Measure::AlgebraicConnectivity,
                &[],
            );
            assert!(found.is_err(), "{size}, {thread}: {found:?}");
        }
    }
    let graph = two_cliques(9, 1e6, &[1.0, 1e-2, 1e-4, 1e-6]);
    let links = [0, 1, 2].map(|node| graph.edge(node, 9 + node).unwrap());
    assert!(measure(&graph, Measure::KirchhoffIndex, &[]).is_ok());
    assert!(measure(&graph, Measure::KirchhoffIndex, &links).is_err());
}

#[test]
fn a_start_that_misses_the_eigenvector_does_not_decide() {
    // The first start is all but equal at these two nodes.
    let clique = generated(Generator::Complete { nodes: 100 });
    let lighter = clique.edge(6, 13).unwrap();
    let graph = reweighted(&clique, |edge| if edge == lighter { 0.99895 } else { 1.0 });
    let found = measure(&graph, Measure::AlgebraicConnectivity, &[]).unwrap();
    assert_close(found[0], 100.0 - 2.0 * 0.00105, 1e-9);
}

#[test]
fn two_cliques_on_a_thread_have_six_digits_or_none() {
    let mut answered = 0;
    for thread in [1e-3, 1e-5, 3e-6, 1e-6, 3e-7] {
        let graph = two_cliques(30, 1.0, &[thread]);
        if let Ok(found) = measure(&graph, Measure::KirchhoffIndex, &[]) {
            assert_close(found[0], 900.0 / thread + 6.0 * 29.0, 1e-6);
            answered += 1;
        }
    }
    assert!(answered >= 2);
}

#[test]
fn edges_and_values_of_k_are_checked() {
    let path = generated(Generator::Path { nodes: 4 });
    let values = |edges: &[usize], ks: &[usize]| {
        measure_with(&path, Measure::Components, edges, ks, &Context::default())
    };
    assert_eq!(values(&[2, 0], &[0, 2]).unwrap(), [1.0, 3.0]);
    assert!(values(&[2, 2], &[0]).is_err() && values(&[3], &[0]).is_err());
    assert!(values(&[2], &[2]).is_err() && values(&[2], &[1, 0]).is_err());
}
