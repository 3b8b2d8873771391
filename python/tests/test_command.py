"""The package against the command, digit for digit. FORESTCUT names the binary."""

import csv
import os
import subprocess
from pathlib import Path

import networkx as nx
import plain
import pytest

import forestcut

BINARY = os.environ.get("FORESTCUT", Path(__file__).parents[2] / "target/debug/forestcut")

LABELS = {
    "integers": lambda i: 7 * i - 20,
    "huge integers": lambda i: (i - 3) * 10**30,
    "digits": str,
    "words": lambda i: f"{'zÉa'[i % 3]}{i}",
    "decomposed accents": lambda i: f"e\u0301{i}" if i % 2 else f"f{i}",
    "tuples": lambda i: (i % 2, i),
    "mixed": lambda i: i if i % 2 else f"n{i}",
}


def printed(*arguments):
    words = [BINARY, "--offline", *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return list(csv.DictReader(done.stdout.splitlines()))


def command(*arguments):
    return printed(*arguments, "--component=all")


def write(path, rows, header=("source", "target")):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header, *rows])
    return path


def assert_same(result, rows):
    frame = result.to_pandas()
    assert list(frame.columns) == list(rows[0])
    for name in frame.columns:
        assert frame[name].tolist() == [float(row[name]) for row in rows]


@pytest.fixture
def karate(tmp_path):
    graph = nx.karate_club_graph()
    rows = graph.edges(data="weight")
    return graph, write(tmp_path / "karate.csv", rows, ("source", "target", "weight"))


@pytest.mark.parametrize("strategy", plain.STRATEGIES)
@pytest.mark.filterwarnings("ignore:with weights up to 7")
def test_attack(karate, strategy):
    graph, path = karate
    rows = command("attack", path, "-k3", "--weighted", "--seed=5", "--strategy", strategy)
    for given in (graph, path, nx.to_scipy_sparse_array(graph)):
        assert_same(forestcut.attack(given, 3, strategy, weight="weight", seed=5), rows)


def test_index_and_centrality(karate):
    graph, path = karate
    assert_same(forestcut.index(graph), command("index", path))
    assert_same(forestcut.centrality(graph), command("centrality", path))
    sketch = {"eps": 0.4, "seed": 9, "projection": "signs"}
    flags = [f"--{name}={value}" for name, value in sketch.items()]
    assert_same(forestcut.centrality(graph, **sketch), command("centrality", path, *flags))
    rows = command("attack", path, "-k2", "--strategy=fast-greedy", "--eps=0.5")
    assert_same(forestcut.attack(graph, 2, "fast-greedy", eps=0.5), rows)


def test_the_theoretical_sketch(tmp_path):
    path = write(tmp_path / "path.csv", [(1, 2), (2, 3)])
    rows = command("centrality", path, "--eps=0.5", "--sketch=theoretical")
    assert_same(forestcut.centrality(path, eps=0.5, sketch="theoretical"), rows)


def test_listed_edges(karate, tmp_path):
    graph, path = karate
    edges = [(32, 33), (0, 11), (5, 16), (0, 1)]
    listed = write(tmp_path / "listed.csv", edges)
    assert_same(forestcut.score(graph, edges), command("score", path, "--edges", listed))
    assert_same(forestcut.distance(graph, edges), command("distance", path, "--pairs", listed))
    for name in ("protect", "candidates"):
        rows = command("attack", path, "-k3", f"--{name}", listed)
        assert_same(forestcut.attack(graph, 3, **{name: edges}), rows)


@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("strategy", ["greedy", "random"])
def test_ties_and_draws_follow_the_file_whatever_the_order_of_insertion(tmp_path, labels, strategy):
    graph = nx.relabel_nodes(nx.cycle_graph(12), LABELS[labels])
    path = write(tmp_path / "ring.csv", graph.edges)
    rows = command("attack", path, "-k9", "--labels=text", "--strategy", strategy)
    by_label = {str(node).replace("e\u0301", "é"): node for node in graph}
    expected = [(by_label[row["u"]], by_label[row["v"]]) for row in rows]
    for seed in range(3):
        own = plain.shuffled(graph, seed)
        assert forestcut.attack(own, 9, strategy).edges == expected
        assert forestcut.attack(nx.to_pandas_edgelist(own), 9, strategy).edges == expected
