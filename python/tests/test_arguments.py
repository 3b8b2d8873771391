"""Bad arguments are refused in Python's terms."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import forestcut

GRAPH = nx.path_graph(5)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"k": 0}, "at least 1"),
        ({"k": -1}, "at least 1"),
        ({"k": 5}, "from 1 to 4"),
        ({"k": 10**30}, "too large"),
        ({"k": 1.5}, "not an integer"),
        ({"k": True}, "not an integer"),
        ({"strategy": "gredy"}, "did you mean `greedy`"),
        ({"strategy": None}, "not a string"),
        ({"engine": "gpu"}, "choose from auto, dense, sparse"),
        ({"eps": 0.6}, "eps=0.6"),
        ({"eps": float("nan")}, "eps=nan"),
        ({"seed": -1}, "seed=-1"),
        ({"seed": None}, "seed=None"),
        ({"threads": 0}, "threads=0"),
        ({"weight": len}, "no name"),
        ({"repeats": "sum"}, "give weight="),
        ({"delimiter": ","}, "for reading a file"),
        ({"min_weight": 2}, "no edge has the attribute 'weight'"),
        ({"weight_scale": 2}, "nothing uses them; add weight=True"),
        ({"invert_weights": True}, "nothing uses them; add weight=True"),
        ({"repeats": "count", "weight": "w"}, "reads no weights"),
        ({"candidates": []}, "0 of the graph's 4 edges may go"),
        ({"protect": GRAPH.edges}, "0 of the graph's 4 edges may go"),
        ({"protect": (0, 1)}, r"protect\[0\]: 0 is not a pair"),
        ({"protect": "edges.csv"}, "lists no pairs"),
        ({"candidates": [(0, 1), (0, 2)]}, r"candidates\[1\]: \(0, 2\) is not an edge"),
    ],
)
def test_attack(options, complaint):
    with pytest.raises(ValueError, match=complaint):
        forestcut.attack(GRAPH, **{"k": 1, **options})


@pytest.mark.parametrize(
    ("edges", "complaint"),
    [
        ([(0, 9)], r"edges\[0\]: 9 is not a node"),
        ([(0, -1)], "-1 is not a node"),
        ([(0, "1")], "did you mean 1"),
        ([(0, [1])], "is not a node"),
        ([(0, 1), (2, 3), (1, 0)], r"edges\[2\].*repeats edges\[0\]"),
        ([(1, 1)], "loop"),
        (["01"], "not a pair"),
        ([(0, 1, 2)], "not a pair"),
        (None, "lists no pairs"),
        (pd.DataFrame({"id": [0], "a": [1], "b": [2]}), "not clear"),
    ],
)
def test_score(edges, complaint):
    with pytest.raises(ValueError, match=complaint):
        forestcut.score(GRAPH, edges)


def test_the_ways_to_list_edges():
    cut = forestcut.attack(GRAPH, np.int64(2))
    frame = cut.to_pandas()
    named = frame.rename(columns={"u": "source", "v": "target"})
    for edges in (cut, cut.edges, np.array(cut.edges), frame, named):
        assert forestcut.score(GRAPH, edges) == cut


@pytest.mark.parametrize("graph", [None, 5, [(0, 1)], {0: [1]}, nx.Graph()])
def test_what_is_no_graph(graph):
    with pytest.raises(ValueError, match="is no graph|no nodes"):
        forestcut.index(graph)


@pytest.mark.parametrize(("slip", "meant"), [("weights", "weight"), ("protected", "protect")])
def test_a_misspelt_keyword(slip, meant):
    with pytest.raises(TypeError, match=f"did you mean '{meant}'"):
        forestcut.attack(GRAPH, 1, **{slip: None})


def test_eps_without_a_sketch():
    with pytest.warns(UserWarning, match="no effect on deg-sum"):
        forestcut.attack(GRAPH, 1, "deg_sum", eps=0.1)


def test_work_that_cannot_fit():
    # An expander, whose factor is dense.
    n = 490_000
    ends = np.sort(np.random.default_rng(1).integers(n, size=(6 * n, 2)), axis=1)
    ends = np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0)
    with pytest.raises(MemoryError, match="engine='sparse'"):
        forestcut.attack(ends, 1, engine="dense")
