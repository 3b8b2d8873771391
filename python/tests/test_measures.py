"""The bound and the other measures, against NetworkX and enumeration."""

import math
import pickle

import networkx as nx
import pytest

import forestcut


def test_measures_along_an_attack_are_those_of_networkx():
    graph = nx.les_miserables_graph()
    cut = forestcut.attack(graph, 3, "deg-sum", weight=True, measures="all")
    graph.remove_edges_from(cut.edges)
    expected = {
        "components": 1,
        "largest_component": 77,
        "connected_pairs": 77 * 38,
        "efficiency": nx.global_efficiency(graph),
        "spectral_radius": max(nx.adjacency_spectrum(graph).real),
        "algebraic_connectivity": nx.laplacian_spectrum(graph)[1],
        "kirchhoff_index": sum(77 / nx.laplacian_spectrum(graph)[1:]),
        "log_spanning_forests": sum(map(math.log1p, nx.laplacian_spectrum(graph))),
    }
    assert {name: values[-1] for name, values in cut.measures.items()} == pytest.approx(expected)
    assert forestcut.index(graph, weight=True, measures="all").measures == pytest.approx(expected)
    assert list(cut.to_pandas().columns[5:]) == list(expected)


def test_measures_are_named_in_a_list_or_in_one_text():
    path = nx.path_graph(4)
    for names in ["connected-pairs,kirchhoff_index", ["connected_pairs", "kirchhoff-index"]]:
        cut = forestcut.score(path, [(1, 2), (0, 1)], measures=names)
        assert cut.measures == {"connected_pairs": [2, 1], "kirchhoff_index": [math.inf] * 2}
    for wrong, words in [("eficiency", "efficiency"), (3, "no list"), ([3], "not a string")]:
        with pytest.raises(ValueError, match=words):
            forestcut.index(path, measures=wrong)


def test_the_optimum_lies_in_the_bracket_with_and_without_protected_edges():
    graph = nx.karate_club_graph()
    for protect in [None, [(0, 11), (32, 14)]]:
        bound = forestcut.bound(graph, 4, protect=protect)
        optimum = forestcut.attack(graph, 4, "optimum", protect=protect).delta
        assert bound.greedy == forestcut.attack(graph, 4, protect=protect).delta
        assert bound.greedy <= bound.refined <= optimum * (1 + 1e-9) <= bound.upper_bound
        assert 80 < bound.share <= 100
    assert pickle.loads(pickle.dumps(bound)) == bound
    assert ",".join(bound.to_pandas().columns) == "k,greedy,refined,upper_bound,share"
