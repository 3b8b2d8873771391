"""The keywords for weights do the same to every kind of input."""

import re

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import plain
import pytest
from pytest import approx
from scipy import sparse

import forestcut

pytestmark = pytest.mark.filterwarnings("ignore:the (graph|matrix) is")

ROWS = [(0, 1, 2e7), (1, 0, 8e7), (1, 2, 4e7), (0, 2, 5e6)]


@pytest.fixture(params=["networkx", "igraph", "matrix", "frame", "array", "path"])
def convert(request, tmp_path):
    def converted(rows):
        frame = pd.DataFrame(rows, columns=["Source", "Target", "Weight"])
        frame.to_csv(tmp_path / "rows.csv", index=False)
        arcs = nx.from_pandas_edgelist(frame, "Source", "Target", "Weight", nx.DiGraph)
        return {
            "networkx": arcs,
            "igraph": igraph.Graph.from_networkx(arcs),
            "matrix": sparse.coo_array((frame.Weight, (frame.Source, frame.Target)), (3, 3)),
            "frame": frame,
            "array": np.array(rows),
            "path": tmp_path / "rows.csv",
        }[request.param]

    return converted


@pytest.mark.parametrize(
    ("options", "weights"),
    [
        ({"weight": True, "repeats": "sum", "weight_scale": "max"}, [1, 0.4, 0.05]),
        ({"weight": True, "repeats": "max", "weight_scale": 1e7, "min_weight": 1e7}, [8, 4]),
        (
            {"weight": True, "repeats": "sum", "invert_weights": True, "weight_scale": 1e-7},
            [0.625, 0.25, 2],
        ),
        ({"repeats": "count"}, [2, 1, 1]),
        ({"repeats": "count", "weight": True, "weight_scale": "mean"}, [1.5, 0.75, 0.75]),
        ({"repeats": "min", "min_weight": 1e7}, [1, 1]),
    ],
)
def test_the_keywords(convert, options, weights):
    expected = nx.Graph()
    for (u, v), weight in zip([(0, 1), (1, 2), (0, 2)], weights, strict=False):
        expected.add_edge(u, v, w=weight)
    assert forestcut.index(convert(ROWS), **options).value == approx(plain.index(expected, "w"))


def test_refusals_name_keywords_that_work(convert):
    graph = convert(ROWS)
    with pytest.raises(ValueError, match="8e7 is outside.*weight_scale='max'"):
        forestcut.index(graph, weight=True, repeats="max")
    with pytest.raises(ValueError, match="no edge is heavy enough"):
        forestcut.index(graph, repeats="max", min_weight=1e9)


def test_a_weight_of_zero_points_to_the_threshold():
    graph = nx.Graph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 0})])
    with pytest.raises(ValueError, match=re.escape("('b', 'c'): the weight 0") + ".*min_weight=1e"):
        forestcut.index(graph, weight=True)
    index = forestcut.index(graph, weight=True, min_weight=1e-12)
    assert (index.n, index.m) == (3, 1)


def test_the_last_bits_do_not_make_a_matrix_asymmetric():
    matrix = sparse.csr_array([[0, 0.1 + 0.2], [0.3, 0]])
    assert forestcut.index(matrix, weight=True) == forestcut.index(matrix.T, weight=True)
