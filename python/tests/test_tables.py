"""pandas and NumPy tables of edges."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import forestcut

GRAPH = nx.karate_club_graph()
FRAME = nx.to_pandas_edgelist(GRAPH)
ARRAY = FRAME.to_numpy()
RENAMED = FRAME.set_axis(["a", "b", "w"], axis=1)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (FRAME, {}),
        (FRAME.reset_index()[["index", "weight", "target", "source"]], {"weight": "weight"}),
        (FRAME.astype("Int64"), {"weight": True}),
        (FRAME.astype("Float64"), {"weight": True}),
        (FRAME.astype({"source": "UInt8", "target": "Float32"}), {}),
        (FRAME.rename(columns=str.title).assign(Type="Undirected"), {"weight": True}),
        (FRAME.rename(columns=str.upper), {"source": "target", "target": "source"}),
        (FRAME.set_index("source"), {"weight": True}),
        (FRAME.set_index(["source", "target"], drop=False), {}),
        (RENAMED.set_index(["a", "b"]), {"weight": "w"}),
        (RENAMED.set_index(["w", "a", "b"]), {"source": "a", "target": "b", "weight": "w"}),
        (RENAMED.groupby(["a", "b"])["w"].sum(), {"weight": "w"}),
        (RENAMED.set_index(["a", "b"])["w"].rename_axis([None, None]), {"weight": True}),
        (pd.concat({"first": RENAMED[["a", "b"]]}), {}),
        (FRAME.astype("category"), {"weight": True}),
        (FRAME.astype({"source": float, "target": np.uint64}), {}),
        (RENAMED[["a", "b"]], {}),
        (RENAMED[["w", "a", "b"]], {"weight": "w"}),
        (RENAMED.reset_index(), {"source": "b", "target": "a"}),
        (pd.DataFrame(ARRAY[:, ::-1]), {"source": 1, "target": 2, "weight": 0}),
        (ARRAY, {}),
        (ARRAY[::-1, :2].astype(">i2"), {}),
        (np.asfortranarray(ARRAY, float), {"weight": True}),
        (ARRAY.astype(object), {"weight": 2}),
        (ARRAY[:, ::-1], {"source": 1, "target": 2, "weight": 0}),
    ],
)
def test_a_table_gives_what_its_graph_gives(table, options):
    cut = forestcut.attack(table, 5, **options)
    assert cut == forestcut.attack(GRAPH, 5, weight="weight" in options)
    assert type(cut.edges[0][0]) is int


@pytest.mark.parametrize(
    "nodes",
    [
        [-(2**63), 2**62 + 1, 2**63 - 1],
        [2**64 - 3, 2**64 - 2, 2**64 - 1],
        [10**30, 10**30 + 1, 10**30 + 2],
        ["a", "b", "c"],
        [(0, 0), (0, 1), (1, 0)],
        list(pd.date_range("2020-01-01", periods=3, unit="ns")),
    ],
)
def test_ids_come_back_unchanged(nodes):
    frame = pd.DataFrame({"source": nodes[:2], "target": nodes[1:], "weight": [0.5, 1.5]})
    assert list(forestcut.centrality(frame, weight=True)) == [tuple(nodes[:2]), tuple(nodes[1:])]


def test_an_array_of_strings():
    assert forestcut.attack(ARRAY[:, :2].astype(str), 1).edges == [("0", "11")]


def test_columns_of_numbers_and_of_digits_give_a_warning():
    with pytest.warns(UserWarning, match="print alike"):
        assert forestcut.index(FRAME.astype({"target": str})).n > 34


@pytest.mark.parametrize("source", [str, int])
def test_one_number_in_two_spellings_is_asked_about(source):
    frame = FRAME.astype({"source": source, "target": float}).astype({"target": str})
    with pytest.raises(ValueError, match="one node or two.*labels='numbers'.*labels='text'"):
        forestcut.index(frame)
    assert forestcut.attack(frame, 2, labels="numbers") == forestcut.attack(GRAPH, 2)
    assert (
        forestcut.index(frame, labels="text").n == frame.source.nunique() + frame.target.nunique()
    )


def test_repeated_rows_give_a_warning_unless_they_are_provided_for():
    twice = np.vstack([ARRAY, ARRAY[:, [1, 0, 2]]])
    with pytest.warns(UserWarning, match="78 repeats"):
        assert forestcut.index(twice) == forestcut.index(GRAPH)
    assert forestcut.index(twice, weight=2, repeats="mean") == forestcut.index(GRAPH, weight=True)


def test_a_square_array_is_a_table_once_its_columns_are_named():
    assert forestcut.index(np.array([[0, 1], [1, 2]]), source=0, target=1).m == 2


@pytest.mark.parametrize(
    ("table", "options", "complaint"),
    [
        (np.array([[0, 1], [1, 2]]), {}, "may be a matrix"),
        (np.array([[0, 2, 3], [2, 0, 1], [3, 1, 0]]), {}, "may be a matrix"),
        (np.array([[0, 1, 2], [1, 2, 3]]), {}, "may be a matrix"),
        (np.eye(5, 2), {}, "may be a matrix"),
        (nx.to_numpy_array(GRAPH), {}, "csr_array"),
        (ARRAY[:, :2].T, {}, "transpose"),
        (ARRAY[:, 0], {}, "no table"),
        (ARRAY[:0], {}, "no nodes"),
        (ARRAY[:, :2], {"weight": True}, "no column of weights"),
        (ARRAY, {"weight": 1}, "used twice"),
        (ARRAY, {"source": 0, "target": 3}, "at most 2"),
        (ARRAY / 2, {}, "which is no id"),
        (ARRAY * np.nan, {}, "holds nan"),
        (ARRAY + 2.0**53, {}, "too large for float64"),
        ((ARRAY + 2**24).astype(np.float32), {}, "too large for float32"),
        (np.ma.masked_equal(ARRAY, 3), {}, "masked"),
        (np.array([["a", None]]), {}, "None is among the nodes"),
        (RENAMED, {}, "source= and target="),
        (FRAME.rename_axis("id")[["target"]], {}, "not clear"),
        (FRAME["source"], {}, "Series is no graph"),
        (FRAME.astype("Float64") / 2, {}, "which is no id"),
        (FRAME.astype("Int64").replace({"target": {2: pd.NA}}), {}, "row 1 has no node"),
        (FRAME.astype(str).replace("2", "b"), {"labels": "numbers"}, "'b' is not a whole number"),
        (RENAMED.set_index("a"), {}, "not clear"),
        (nx.to_pandas_adjacency(GRAPH), {}, "csr_array"),
        (nx.to_pandas_adjacency(nx.Graph([("a", "b")])), {}, "csr_array"),
        (FRAME, {"source": "source"}, "give both"),
        (FRAME, {"weight": "wieght"}, "did you mean 'weight'"),
        (FRAME.astype({"weight": str}), {"weight": True}, "the weight '4'"),
        (FRAME.astype({"weight": "m8[ns]"}), {"weight": True}, "the weight Timedelta"),
        (FRAME.set_axis(["source", "target", "target"], axis=1), {}, "several columns"),
        (FRAME.replace({"target": {2: None}}), {}, "row 1 has no node"),
        (pd.DataFrame({"source": [[1]], "target": [[2]]}), {}, "hashable"),
    ],
)
def test_refusals(table, options, complaint):
    with pytest.raises(ValueError, match=complaint):
        forestcut.index(table, **options)
