"""SciPy's sparse arrays and matrices."""

import networkx as nx
import numpy as np
import plain
import pytest
from pytest import approx
from scipy import sparse

import forestcut

GRAPH = plain.random_graph(1)
DENSE = nx.to_numpy_array(GRAPH, nodelist=range(14))


@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("layout", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
def test_every_format_whole_or_as_a_triangle(layout, kind):
    make = getattr(sparse, f"{layout}_{kind}")
    for dense in (DENSE, np.triu(DENSE), np.tril(DENSE)):
        matrix = make(dense, blocksize=(2, 2)) if layout == "bsr" else make(dense)
        for weight in (None, True):
            expected = forestcut.attack(GRAPH, 4, weight=weight)
            assert forestcut.attack(matrix, 4, weight=weight) == expected


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, np.float32])
def test_every_type_of_entry(dtype):
    matrix = sparse.csr_array((DENSE > 0).astype(dtype))
    assert forestcut.index(matrix, weight=True) == forestcut.index(GRAPH)


def test_duplicates_add_up_and_the_matrix_is_left_alone():
    values = np.array([1.0, 2.0, 3.0])
    coo = sparse.coo_array((values, ([0, 0, 1], [1, 1, 0])), shape=(2, 2))
    csr = sparse.csr_array((values, [1, 1, 0], [0, 2, 3]), shape=(2, 2))
    for matrix in (coo, csr):
        assert forestcut.index(matrix, weight=True).value == approx(2 / 7)
        assert matrix.data.tolist() == [1, 2, 3]


def test_an_explicit_zero_is_no_edge():
    matrix = sparse.csr_array(DENSE)
    cut = forestcut.attack(matrix, 1)
    ((u, v),) = cut.edges
    assert type(u) is int
    matrix[u, v] = matrix[v, u] = 0
    with pytest.warns(UserWarning, match="2 explicit zeros"):
        assert forestcut.index(matrix).value == approx(plain.index(GRAPH) + cut.delta)


def test_an_asymmetric_matrix_is_a_directed_graph():
    arcs = sparse.csr_array([[0, 2, 0], [3, 0, 0], [0, 1, 0]])
    with pytest.warns(UserWarning, match="not symmetric"):
        assert forestcut.index(arcs) == forestcut.index(nx.path_graph(3))
    with pytest.raises(ValueError, match="weights 2 and 3"):
        forestcut.index(arcs, weight=True)


def test_symmetric_places_with_other_values():
    arcs = sparse.csr_array([[0, 2], [3, 0]])
    assert forestcut.index(arcs).m == 1
    with pytest.raises(ValueError, match="weights 2 and 3"):
        forestcut.index(arcs, weight=True)


def test_both_triangles_add_up_if_asked():
    doubled = forestcut.index(sparse.csr_array(2 * DENSE), weight=True)
    assert forestcut.index(sparse.csr_array(DENSE), weight=True, repeats="sum") == doubled


@pytest.mark.parametrize(
    ("dense", "weight", "complaint"),
    [
        (np.ones((2, 3)), None, "bmat"),
        (np.ones(3), None, "no adjacency matrix"),
        (np.ones((0, 0)), None, "no nodes"),
        ([[0, np.nan], [1, 0]], None, r"\(0, 1\) is NaN"),
        ([[0, 1], [np.inf, 0]], None, r"\(1, 0\) is inf"),
        ([[1, -1], [-1, 1]], True, "the weight -1 is"),
        ([[0, 1j], [1j, 0]], True, "the weight 1j"),
        (DENSE, "length", "give weight=True"),
    ],
)
def test_refusals(dense, weight, complaint):
    with pytest.raises(ValueError, match=complaint):
        forestcut.index(sparse.coo_array(np.array(dense)), weight=weight)
