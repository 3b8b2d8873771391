"""Results print, pickle and turn into data frames, and an estimate says that it is one."""

import pickle

import networkx as nx
import numpy as np
import pytest

import forestcut

GRID = nx.grid_2d_graph(4, 5)
RESULTS = [
    forestcut.index(GRID),
    forestcut.centrality(GRID),
    forestcut.attack(GRID, 25),
    forestcut.score(GRID, []),
    forestcut.distance(GRID, [((0, 0), (3, 4))]),
]


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: type(result).__name__)
def test_a_result_survives_pickling_and_prints_briefly(result):
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert copy.to_pandas().equals(result.to_pandas())
    assert "20 nodes, 31 edges, unweighted" in repr(copy)
    assert len(repr(copy).splitlines()) <= 23


def test_a_cut_prints_as_a_table():
    graph = nx.Graph([("a", "b"), ("a", "c"), ("a", "d"), ("b", "c")])
    assert repr(forestcut.attack(graph, 1)).splitlines() == [
        "greedy (4 nodes, 4 edges, unweighted): deleting 1 edge adds 2.2 to the forest index",
        "k    u    v      gain     delta",
        "1  'a'  'd'  2.200000  2.200000",
    ]


def test_a_frame_keeps_the_nodes():
    assert forestcut.attack(GRID, 1).to_pandas()["u"].tolist() == [(0, 0)]
    graph = nx.Graph([(0.5, 2**62 + 1), (0.5, 1.5)])
    assert forestcut.centrality(graph).to_pandas()["v"].tolist() == [1.5, 2**62 + 1]


def test_centralities_are_a_mapping():
    graph = nx.path_graph(3)
    values = forestcut.centrality(graph)
    nx.set_edge_attributes(graph, values, "centrality")
    assert graph[2][1]["centrality"] == values[2, 1]
    assert (0, 2) not in values and 0 not in values


def test_an_estimated_index_does_not_look_exact():
    # Steps of no pattern leave no small separator, so the factor is out of reach.
    n = 60_000
    steps = [1, 137, 1009, 3571, 7919, 12_347, 19_603, 27_449]
    nodes = np.arange(n)
    ring = np.vstack([np.column_stack([nodes, (nodes + step) % n]) for step in steps])
    with pytest.warns(UserWarning, match="estimate"):
        index = forestcut.index(ring)
    assert not index.exact
    assert "estimate" in f"{index}"
    # The Laplacian of a circulant graph has known eigenvalues.
    eigenvalues = sum(2 - 2 * np.cos(2 * np.pi * nodes * step / n) for step in steps)
    assert abs(index.value - n * (np.sum(1 / (1 + eigenvalues)) - 1)) < 4 * index.std_error


def test_a_sketch_warns_of_heavy_weights():
    graph = nx.Graph([(0, 1, {"weight": 1e5}), (1, 2, {"weight": 1})])
    with pytest.warns(UserWarning, match="far off"):
        assert "estimated" in repr(forestcut.centrality(graph, weight=True, eps=0.3))
    with pytest.warns(UserWarning, match="far off"):
        forestcut.attack(graph, 1, "fast-greedy", weight=True)
