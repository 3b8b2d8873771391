"""NetworkX and igraph graphs."""

from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import plain
import pytest
from pytest import approx

import forestcut


def test_results_hold_the_callers_own_objects():
    class Station:
        pass

    stations = [Station() for _ in range(4)]
    cut = forestcut.attack(nx.cycle_graph(stations), 1)
    assert cut.edges == [(stations[0], stations[1])]


def test_equal_nodes_are_ordered_alike_whatever_their_types():
    def picks(relabel):
        return forestcut.attack(nx.relabel_nodes(nx.cycle_graph(12), relabel), 9, "random").edges

    assert picks(int) == picks(float) == picks(np.int32)
    assert picks(lambda i: (i, "a")) == picks(lambda i: (np.int64(i), np.str_("a")))
    # These collide in a small table, so each set lists them as they were added.
    assert picks(lambda i: frozenset([i, i + 64])) == picks(lambda i: frozenset([i + 64, i]))


@pytest.mark.parametrize("seed", range(3))
def test_a_number_and_its_digits_are_two_nodes(seed):
    graph = plain.shuffled(nx.Graph([(1, "1"), ("1", 2), (2, 1.0)]), seed)
    with pytest.warns(UserWarning, match="1(.0)? and '1' are two nodes"):
        assert list(forestcut.centrality(graph)) == [(1, "1"), (1, 2), ("1", 2)]


def test_a_node_need_not_be_valid_unicode():
    assert forestcut.attack(nx.Graph([("\udc80", "a")]), 1).edges == [("\udc80", "a")]


@pytest.mark.parametrize("node", [float("nan"), np.float32("nan"), pd.NA, pd.NaT])
def test_a_missing_value_is_no_node(node):
    graph = nx.path_graph(3)
    graph.add_node(node)
    with pytest.raises(ValueError, match="is among the nodes"):
        forestcut.index(graph)


def test_loops_are_dropped_whatever_they_weigh_and_their_nodes_stay():
    graph = nx.Graph([(0, 1, {"w": Fraction(1, 2)}), (2, 2, {"w": -1})])
    index = forestcut.index(graph, weight="w")
    assert (index.n, index.m, index.value) == (3, 1, approx(4.5))


@pytest.mark.parametrize("weight", [0, -1, float("nan"), float("inf"), 10**400, "2", 1j, [1]])
def test_a_bad_weight_is_refused_with_its_edge(weight):
    graph = nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": weight})])
    with pytest.raises(ValueError, match=r"edge \('b', 'c'\)( has|:) the weight"):
        forestcut.index(graph, weight="weight")
    assert forestcut.index(graph).m == 2


def test_a_weight_beyond_the_accurate_range_is_refused():
    with pytest.raises(ValueError, match="1e7 is outside.*rescale"):
        forestcut.index(nx.Graph([(0, 1, {"weight": 1e7})]), weight=True)


@pytest.mark.parametrize("convert", [nx.Graph, igraph.Graph.from_networkx])
def test_missing_weights(convert):
    graph = nx.Graph([(0, 1, {"length": 3}), (1, 2, {})])
    with pytest.raises(ValueError, match="did you mean 'length'"):
        forestcut.index(convert(graph), weight="lenght")
    with pytest.warns(UserWarning, match="missing on 1 edge"):
        index = forestcut.index(convert(graph), weight="length")
    assert index.value == approx(plain.index(graph, "length"))


@pytest.mark.parametrize("convert", [lambda graph: graph, igraph.Graph.from_networkx])
@pytest.mark.parametrize(("kind", "word"), [(nx.DiGraph, "directed"), (nx.MultiGraph, "multi")])
def test_direction_and_repeats_follow_the_rules_of_files(convert, kind, word):
    graph = convert(kind([(0, 1, {"w": 1}), (1, 2, {"w": 2}), (2, 1, {"w": 6})]))
    with pytest.warns(UserWarning, match=word) as caught:
        assert forestcut.index(graph) == forestcut.index(nx.path_graph(3))
    assert caught[0].filename == __file__
    with pytest.raises(ValueError, match=r"\(1, 2\) is listed with the weights 2 and 6.*'sum'"):
        forestcut.index(graph, weight="w")
    for repeats, merged in {"sum": 8, "mean": 4, "min": 2, "max": 6}.items():
        with pytest.warns(UserWarning, match=word):
            index = forestcut.index(graph, weight="w", repeats=repeats)
        simple = nx.Graph([(0, 1, {"w": 1}), (1, 2, {"w": merged})])
        assert index.value == approx(plain.index(simple, "w"))


def test_a_conflict_is_named_by_the_callers_nodes():
    graph = nx.DiGraph([(50, 70, {"w": 1}), (70, 50, {"w": 2})])
    with pytest.raises(ValueError, match=r"edge \(50, 70\)"):
        forestcut.index(graph, weight="w")


def test_igraph_vertices_go_by_their_names_if_each_has_its_own():
    graph = igraph.Graph(n=5, edges=[(0, 1), (0, 2), (1, 2), (2, 3)])
    assert forestcut.index(graph).n == 5
    assert forestcut.attack(graph, 1).edges == [(2, 3)]
    graph.vs["name"] = list("edcba")
    assert forestcut.attack(graph, 1).edges == [("b", "c")]
    with pytest.raises(ValueError, match="2 is not a node"):
        forestcut.score(graph, [(2, 3)])

    graph.vs["name"] = [4, 3, 2, 1, 0]
    with pytest.warns(UserWarning, match="would take for indices"):
        assert forestcut.attack(graph, 1).edges == [(1, 2)]
    for names in (list("aabcd"), [None, *"abcd"]):
        graph.vs["name"] = names
        with pytest.warns(UserWarning, match="go by their indices"):
            assert forestcut.attack(graph, 1).edges == [(2, 3)]
