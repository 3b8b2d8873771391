"""Registry names and components, against the command."""

import networkx as nx
import plain
import pytest
from test_command import assert_same, printed, write

import forestcut

# A ring of ten with five leaves, and apart from it an edge whose labels are no numbers.
EDGES = [
    *((i, (i + 1) % 10 + 5) for i in range(5)),
    *nx.cycle_graph(range(5, 15)).edges,
    ("a", "b"),
]

REGISTRY = """
[[network]]
name = "Ring"
n = 15
m = 15
component = "largest"
labels = "text"
sources = [{ url = "http://127.0.0.1:1/ring.csv" }]
"""


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "registry.toml").write_text(REGISTRY)
    monkeypatch.setenv("FORESTCUT_REGISTRY", "registry.toml")
    monkeypatch.setenv("FORESTCUT_CACHE", "cache")
    monkeypatch.delenv("FORESTCUT_MIRROR", raising=False)
    (tmp_path / "mirror").mkdir()
    return write(tmp_path / "mirror/ring.csv", EDGES).parent


def test_a_name_follows_the_command_s_mirror_cache_and_component(mirror, tmp_path):
    with pytest.raises((ValueError, RuntimeError), match="offline=True"):
        forestcut.index("Ring", offline=True)
    cut = forestcut.attack("ring", 3, offline=True, mirror=mirror)
    # From here on it comes from the cache, which the command shares.
    assert_same(cut, printed("attack", "Ring", "-k3"))
    assert forestcut.index("Ring", offline=True).n == 15
    whole = forestcut.index("Ring", offline=True, component="all")
    assert_same(whole, printed("index", "Ring", "--component=all"))
    with pytest.raises((ValueError, RuntimeError), match="Ring"):
        forestcut.index("Ring", offline=True, cache=tmp_path / "elsewhere")


def test_a_bundled_name_needs_no_cache_and_a_file_comes_first(mirror):
    assert forestcut.index("karate-club").n == 34
    assert forestcut.attack("les-miserables", 1, weight=True).edges
    write(mirror.parent / "karate-club", [(1, 2)])
    assert forestcut.index("karate-club").n == 2


@pytest.mark.parametrize("strategy", ["greedy", "random"])
def test_the_largest_component_is_the_command_s_for_any_graph(mirror, strategy):
    path = mirror / "ring.csv"
    rows = printed("attack", path, "-k9", "--labels=text", "--strategy", strategy)
    graph = plain.shuffled(nx.Graph(EDGES), 1)
    from_file = forestcut.attack(path, 9, strategy, component="largest", labels="text")
    assert from_file.edges == [(row["u"], row["v"]) for row in rows]
    for given in (graph, nx.to_pandas_edgelist(graph)):
        assert_same(forestcut.attack(given, 9, strategy, component="largest"), rows)
    assert forestcut.index(graph).n == 17


def test_edges_outside_the_component_may_be_protected_but_not_scored():
    graph = nx.Graph(EDGES)
    first = forestcut.attack(graph, 1, component="largest").edges
    kept = forestcut.attack(graph, 1, component="largest", protect=[("a", "b"), *first])
    assert kept.edges != first
    with pytest.raises(ValueError, match="'a' is outside the largest component"):
        forestcut.score(graph, [("a", "b")], component="largest")


@pytest.mark.parametrize(
    ("graph", "options", "words"),
    [
        ("Rign", {}, "did you mean `Ring`"),
        ("Ring", {"delimiter": ";"}, "options for reading a file do not apply"),
        ("Ring", {"mirror": "nowhere"}, "the mirror nowhere is not a folder"),
        ("Ring", {"component": "giant"}, "give 'largest', 'all' or 'as-published'"),
        ("Ring", {"offline": "no"}, "give True or False"),
    ],
)
def test_refusals(mirror, graph, options, words):
    with pytest.raises(ValueError, match=words):
        forestcut.index(graph, **{"offline": True, **options})
