"""A script written against the release at commit 380ecd1.

It uses every public function, keyword, class and attribute, so it must pass unchanged in every
later release.
"""

import pickle
import zipfile
from collections.abc import Mapping

import igraph
import networkx
import numpy
import pandas
import pytest
import scipy.sparse
from pytest import approx

import forestcut
from forestcut import Bound, Centrality, Cut, Distances, Index

KITE = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)]
KITE_INDEX = 7.019230769
STRATEGIES = [
    "greedy",
    "optimum",
    "fast-greedy",
    "top-fegc",
    "betweenness",
    "deg-product",
    "deg-sum",
    "random",
    "pendant",
    "refine",
]
MEASURES = [
    "components",
    "largest-component",
    "connected-pairs",
    "efficiency",
    "spectral-radius",
    "algebraic-connectivity",
    "kirchhoff-index",
    "log-spanning-forests",
]
COLUMNS = [name.replace("-", "_") for name in MEASURES]

# Each function, on a graph that has the edge from "a" to "b".
CALLS = [
    lambda graph, **options: forestcut.index(graph, **options),
    lambda graph, **options: dict(forestcut.centrality(graph, **options)),
    lambda graph, **options: forestcut.attack(graph, 1, **options),
    lambda graph, **options: forestcut.bound(graph, 1, **options),
    lambda graph, **options: forestcut.score(graph, [("a", "b")], **options),
    lambda graph, **options: forestcut.distance(graph, [("a", "b")], **options),
]


def kite():
    return networkx.Graph(KITE)


def has_columns(result, names):
    return set(names) <= set(result.to_pandas().columns)


def test_the_package_exports_its_names():
    functions = {"attack", "bound", "centrality", "distance", "index", "score"}
    classes = {"Bound", "Centrality", "Cut", "Distances", "Index"}
    assert functions | classes <= set(forestcut.__all__)
    assert isinstance(forestcut.__version__, str)


def test_index():
    index = forestcut.index(graph=kite(), seed=2, measures=MEASURES)
    assert isinstance(index, Index)
    assert index.value == float(index) == approx(KITE_INDEX)
    assert f"{index:.2f}" == "7.02"
    assert (index.n, index.m, index.components) == (5, 5, 1)
    assert index.exact and index.std_error == 0
    assert list(index.measures) == COLUMNS
    assert index.measures["connected_pairs"] == 10
    assert has_columns(index, ["n", "m", "components", "forest_index", "std_error", *COLUMNS])
    assert hash(index) == hash(forestcut.index(kite()))


def test_centrality():
    exact = forestcut.centrality(graph=kite())
    assert isinstance(exact, Centrality) and isinstance(exact, Mapping)
    assert exact.exact
    assert list(exact) == KITE and len(exact) == 5
    assert exact[4, 3] == exact[3, 4] == approx(2.730769231)
    assert (0, 4) not in exact
    assert has_columns(exact, ["u", "v", "centrality"])

    sketch = forestcut.centrality(kite(), eps=0.5, seed=2, sketch="theoretical", projection="signs")
    assert not sketch.exact
    assert sketch[3, 4] == approx(exact[3, 4], rel=0.1)


def test_attack():
    cut = forestcut.attack(graph=kite(), k=2, strategy="greedy", measures="all")
    assert isinstance(cut, Cut)
    assert cut.edges == [(3, 4), (2, 3)]
    assert cut.gains == approx([2.730769231, 2.75])
    assert cut.deltas == approx([2.730769231, 5.480769231])
    assert cut.delta == cut.deltas[-1]
    assert cut.measures["components"] == [2, 3]
    assert has_columns(cut, ["k", "u", "v", "gain", "delta", *COLUMNS])
    assert forestcut.attack(kite(), 2).edges == cut.edges


def test_every_strategy_and_setting_of_attack():
    for strategy in STRATEGIES:
        assert len(forestcut.attack(kite(), 2, strategy, seed=2).edges) == 2
    for engine in ["auto", "dense", "sparse"]:
        assert forestcut.attack(kite(), 1, engine=engine).edges == [(3, 4)]
    for sketch, projection in [("practical", "gaussian"), ("theoretical", "signs")]:
        settings = {"eps": 0.5, "sketch": sketch, "projection": projection}
        assert len(forestcut.attack(kite(), 1, "fast-greedy", **settings).edges) == 1


def test_protected_and_candidate_edges():
    worst = forestcut.attack(kite(), 1)
    restriction = {"protect": worst, "candidates": [(4, 3), (0, 1)]}
    cut = forestcut.attack(kite(), 1, **restriction)
    assert cut.edges == [(0, 1)]
    assert forestcut.bound(kite(), 1, **restriction).greedy == approx(cut.delta)


def test_bound():
    bound = forestcut.bound(graph=kite(), k=2, seed=2)
    assert isinstance(bound, Bound)
    assert bound.k == 2
    assert bound.greedy == approx(5.480769231)
    assert bound.greedy <= bound.refined <= bound.upper_bound
    assert bound.share == approx(100 * bound.greedy / bound.upper_bound)
    assert has_columns(bound, ["k", "greedy", "refined", "upper_bound", "share"])


def test_score():
    cut = forestcut.score(graph=kite(), edges=KITE, measures="components,efficiency")
    assert isinstance(cut, Cut)
    assert cut.delta == approx(20 - KITE_INDEX)
    assert list(cut.measures) == ["components", "efficiency"]
    assert forestcut.score(kite(), cut).gains == cut.gains


def test_distance():
    found = forestcut.distance(graph=networkx.Graph([("a", "b")]), pairs=[("b", "a")])
    assert isinstance(found, Distances)
    assert found.pairs == [("b", "a")]
    assert found.distance == approx([2 / 3])
    assert found.proximity == approx([1 / 3])
    assert has_columns(found, ["u", "v", "distance", "proximity"])


def test_every_kind_of_graph(tmp_path):
    path = tmp_path / "kite.txt"
    path.write_text("".join(f"{u} {v}\n" for u, v in KITE))
    matrix = scipy.sparse.csr_array(networkx.to_numpy_array(kite()))
    table = pandas.DataFrame(KITE, columns=["source", "target"])
    for graph in [kite(), igraph.Graph(KITE), matrix, table, numpy.array(KITE), path, str(path)]:
        assert forestcut.index(graph).value == approx(KITE_INDEX)


@pytest.mark.parametrize("call", CALLS)
def test_the_keywords_for_a_table(call):
    table = pandas.DataFrame({"w": [1.0, 3.0], "x": ["a", "b"], "y": ["b", "a"]})
    options = {"source": "x", "target": "y", "weight": "w", "threads": 1, "progress": False}
    for repeats, weight in [("sum", 4), ("mean", 2), ("min", 1), ("max", 3)]:
        graph = networkx.Graph([("a", "b", {"weight": weight})])
        assert call(table, repeats=repeats, **options) == call(graph, weight=True, repeats="same")


@pytest.mark.parametrize("call", CALLS)
def test_the_keywords_for_a_file(call, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.txt", "A title\nx;y;w\n!No edge\na;b;1,5\nb;c;0,1\n")
        archive.writestr("b.txt", "1 2\n")
    (tmp_path / "nodes.txt").write_text("a\nb\nc\nd\n")
    options = {
        "bipartite": "merged",
        "columns": "x,y,w",
        "comments": "!",
        "decimal": "comma",
        "delimiter": ";",
        "drop_unused_nodes": False,
        "encoding": "utf-8",
        "format": "edge-list",
        "header": True,
        "labels": "text",
        "member": "a.txt",
        "min_weight": 0.5,
        "nodes": tmp_path / "nodes.txt",
        "skip_rows": 1,
    }
    graph = networkx.Graph([("a", "b", {"weight": 1.5})])
    graph.add_nodes_from("cd")
    assert call(tmp_path / "a.zip", weight=True, **options) == call(graph, weight=True)


def test_a_sheet_is_chosen_by_name(tmp_path):
    path = tmp_path / "a.xlsx"
    with pandas.ExcelWriter(path) as workbook:
        for name, edges in [("One", KITE[:1]), ("Two", KITE)]:
            table = pandas.DataFrame(edges, columns=["source", "target"])
            table.to_excel(workbook, sheet_name=name, index=False)
    assert forestcut.index(path, sheet="Two").value == approx(KITE_INDEX)


def test_progress_goes_to_standard_error(capfd):
    forestcut.attack(kite(), 1, progress=True)
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize("call", CALLS)
def test_a_result_can_be_pickled(call):
    result = call(networkx.Graph([("a", "b")]))
    assert pickle.loads(pickle.dumps(result)) == result


def test_bad_input_raises_value_error():
    with pytest.raises(ValueError):
        forestcut.attack(kite(), 6)
