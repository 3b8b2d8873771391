"""Files, and the advice on reading them."""

import re

import pytest

import forestcut


@pytest.fixture
def file(tmp_path):
    def write(text, name="graph.txt"):
        path = tmp_path / name
        path.write_text(text, encoding="utf-8")
        return path

    return write


def test_the_whole_graph_is_read(file):
    path = file("1 2\n2 3\n7 8\n9 9\n")
    for given in (path, str(path), bytes(path)):
        index = forestcut.index(given)
        assert (index.n, index.m, index.components) == (6, 3, 3)
    assert forestcut.index(path, nodes=file("1\n2\n3\n7\n8\n9\n10\n", "nodes.txt")).n == 7


def test_labels_are_integers_if_all_of_them_are(file):
    assert forestcut.attack(file(f"-1 {10**30}\n"), 1).edges == [(-1, 10**30)]
    assert forestcut.attack(file("1 2\n"), 1, labels="text").edges == [("1", "2")]
    assert forestcut.attack(file("01 02\n"), 1).edges == [("01", "02")]


def test_a_files_node_may_be_named_by_its_text(file):
    assert forestcut.score(file("1 2\n2 3\n"), [("3", 2)]).edges == [(3, 2)]


@pytest.mark.parametrize(
    ("text", "options", "advice"),
    [
        ("1 2\n2 3\n3 07\n7 1\n", {}, "labels='text'"),
        ("1 2 1\n2 1 5\n2 3 1\n", {"weight": True}, "repeats='sum'"),
        ("cost,flow,source,target\n1.5,2.5,a,b\n3.5,4.5,b,c\n", {"weight": True}, "weight='cost'"),
    ],
)
def test_advice_is_an_argument_that_works(file, text, options, advice):
    path = file(text)
    with pytest.raises(ValueError, match=re.escape(advice)) as caught:
        forestcut.index(path, **options)
    assert "--" not in str(caught.value)
    name, value = advice.split("=")
    assert forestcut.index(path, **{**options, name: value.strip("'")}).m >= 2


def test_weights_without_a_name(file):
    path = file("%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 0.5\n", "graph.mtx")
    with pytest.raises(ValueError, match="weight=True reads"):
        forestcut.index(path, weight="weight")
    assert forestcut.index(path, weight=True).value == pytest.approx(1)


def test_reading_options(file):
    path = file("title\nx;1;2;0,5\ny;2;3;2,5\n")
    options = {"skip_rows": 1, "delimiter": ";", "header": False, "columns": "2,3,4"}
    assert forestcut.attack(path, 1, min_weight=1.0, **options).edges == [(2, 3)]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"columns": (0, 1)}, "counted from 1"),
        ({"weight": 2}, "counted from 1"),
        ({"header": 0}, "True or False"),
        ({"labels": 5}, "labels"),
        ({"source": "a", "target": "b"}, "columns="),
    ],
)
def test_refusals(file, options, complaint):
    with pytest.raises(ValueError, match=complaint):
        forestcut.index(file("1 2 3\n2 3 4\n"), **options)


def test_a_missing_file(tmp_path):
    with pytest.raises(ValueError, match="absent.txt: cannot be read"):
        forestcut.index(tmp_path / "absent.txt")
