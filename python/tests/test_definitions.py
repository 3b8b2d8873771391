"""Every function against plain NumPy."""

from itertools import combinations

import networkx as nx
import plain
import pytest
from pytest import approx

import forestcut

cases = pytest.mark.parametrize(("seed", "weight"), [(1, None), (2, None), (3, "weight")])


@cases
def test_index(seed, weight):
    graph = plain.random_graph(seed)
    index = forestcut.index(graph, weight=weight)
    assert float(index) == approx(plain.index(graph, weight))
    assert index.exact
    assert (index.n, index.m) == (14, 19)
    assert index.components == nx.number_connected_components(graph)


@cases
def test_centrality(seed, weight):
    graph = plain.random_graph(seed)
    exact = forestcut.centrality(graph, weight=weight)
    sketched = forestcut.centrality(graph, weight=weight, eps=0.05)
    assert exact.exact and not sketched.exact
    assert len(exact) == graph.number_of_edges()
    for u, v in graph.edges:
        assert exact[u, v] == exact[v, u] == approx(plain.delta(graph, [(u, v)], weight))
        assert sketched[u, v] == approx(exact[u, v], rel=0.3)


@cases
def test_score_gives_every_prefix_in_the_callers_order(seed, weight):
    graph = plain.random_graph(seed)
    edges = list(graph.edges)[::-1]
    cut = forestcut.score(graph, iter(edges), weight=weight)
    assert cut.edges == edges
    assert cut.deltas == approx([plain.delta(graph, edges[: k + 1], weight) for k in range(19)])
    assert cut.delta == approx(sum(cut.gains))


@cases
def test_distance(seed, weight):
    graph = plain.random_graph(seed)
    omega = plain.forest_matrix(graph, weight)
    places = [(i, j) for i in range(14) for j in range(14)]
    nodes = list(graph)
    pairs = [(nodes[i], nodes[j]) for i, j in places]
    found = forestcut.distance(graph, pairs, weight=weight)
    assert found.pairs == pairs
    distances = [omega[i, i] + omega[j, j] - 2 * omega[i, j] for i, j in places]
    assert found.distance == approx(distances, abs=1e-9)
    assert found.proximity == approx([omega[i, j] for i, j in places], abs=1e-9)


@cases
@pytest.mark.parametrize("engine", ["auto", "dense", "sparse"])
def test_greedy_takes_the_best_edge_that_may_go(seed, weight, engine):
    graph = plain.random_graph(seed)
    protected = forestcut.attack(graph, 2, weight=weight)
    cut = forestcut.attack(graph, 3, weight=weight, engine=engine, protect=protected)
    left = {frozenset(edge) for edge in graph.edges} - set(map(frozenset, protected.edges))
    for k, edge in enumerate(cut.edges):
        best = max(plain.delta(graph, [*cut.edges[:k], own], weight) for own in left)
        assert cut.deltas[k] == approx(best)
        left.remove(frozenset(edge))


@cases
def test_optimum_is_the_best_set_of_candidates(seed, weight):
    graph = plain.random_graph(seed)
    candidates = list(graph.edges)[:8]
    cut = forestcut.attack(graph, 3, "optimum", weight=weight, candidates=candidates)
    sets = combinations(candidates, 3)
    assert cut.delta == approx(max(plain.delta(graph, edges, weight) for edges in sets))


@pytest.mark.parametrize("strategy", plain.STRATEGIES)
def test_every_strategy_keeps_to_the_edges_that_may_go(strategy):
    graph = plain.random_graph(4)
    edges = list(graph.edges)
    cut = forestcut.attack(graph, 3, strategy, candidates=edges[:5], protect=edges[:2])
    assert set(map(frozenset, cut.edges)) == set(map(frozenset, edges[2:5]))
    assert cut.delta == approx(plain.delta(graph, cut.edges))
    assert list(graph.edges) == edges


@pytest.mark.parametrize("n", [1, 5])
def test_a_graph_without_edges(n):
    graph = nx.empty_graph(n)
    assert float(forestcut.index(graph)) == approx(n * (n - 1))
    assert forestcut.centrality(graph) == forestcut.centrality(graph, eps=0.3) == {}
    assert forestcut.score(graph, []).delta == 0
    assert forestcut.distance(graph, [(0, 0)]).proximity == approx([1])
    assert forestcut.distance(graph, []).pairs == []
    with pytest.raises(ValueError, match="no edges"):
        forestcut.attack(graph, 1)
