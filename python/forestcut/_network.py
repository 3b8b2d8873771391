"""Whatever the caller gives as a graph, as the library's graph and the caller's nodes."""

import os
import sys
from collections.abc import Container, Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _graphs, _matrices, _native, _tables
from ._arguments import FileOptions, WeightOptions, text
from ._caller import Caller
from ._nodes import Nodes, ranks_among
from ._rows import Rows
from ._words import counted, shown, warn

_DIRECTED = "direction is dropped, and opposite arcs make one edge"


@dataclass
class Network:
    graph: _native.Graph
    nodes: Nodes
    is_weighted: bool
    # What it was cut from, if it is a largest component.
    whole: "Network | None" = None

    def __str__(self) -> str:
        weighted = "weighted" if self.is_weighted else "unweighted"
        return f"{counted(self.graph.n, 'node')}, {counted(self.graph.m, 'edge')}, {weighted}"


@dataclass
class _Weighing:
    """What the keywords say of the weights."""

    # Those to read: None for none, True for the usual ones, or else their name.
    source: Hashable
    repeats: str
    has_threshold: bool
    # Whether the graph gets weights, which those that only serve a threshold do not give it.
    is_weighted: bool
    # The library's, less the name.
    options: list[tuple[str, str]]

    @staticmethod
    def of(given: Mapping[str, Any]) -> "_Weighing":
        weight = _weight(given.get("weight"))
        repeats = text("repeats", given.get("repeats", "same")).lower()
        counts = repeats == "count"
        has_threshold = "min_weight" in given
        if "repeats" in given and weight is None and not has_threshold and not counts:
            raise ValueError(
                "repeats= merges weights, but none are used; give weight= too, or "
                "repeats='count' to count the rows"
            )
        if counts and weight is not None and weight is not True:
            raise ValueError("repeats='count' reads no weights; leave out that or weight=")

        options = _options(given, WeightOptions.__annotations__)
        if weight is not None:
            options.append(("weighted", "true"))
        source = True if weight is None and has_threshold else weight
        is_weighted = weight is not None or counts
        return _Weighing(None if counts else source, repeats, has_threshold, is_weighted, options)


def load(graph: object, options: Mapping[str, Any], caller: Caller) -> Network:
    given = {name: value for name, value in options.items() if value is not None}
    component = text("component", given.get("component", "as-published")).lower().replace("_", "-")
    if component not in ("largest", "all", "as-published"):
        raise ValueError(
            f"component={shown(component)} is unknown; give 'largest', 'all' or 'as-published'"
        )
    weighing = _Weighing.of(given)
    # As for the command, a file comes before a name.
    if isinstance(graph, str) and not _is_file(graph):
        network, is_published_cut = _named(graph, weighing, given, caller)
    else:
        network, is_published_cut = _whole(graph, weighing, given, caller), False
    if component == "largest" or (component == "as-published" and is_published_cut):
        return _largest_component(network, given, caller)
    return network


def _is_file(path: str) -> bool:
    """A pipe will do."""
    return os.path.exists(path) and not os.path.isdir(path)


def _named(
    name: str, weighing: _Weighing, given: Mapping[str, Any], caller: Caller
) -> tuple[Network, bool]:
    options = _options(given, FileOptions.__annotations__) + weighing.options
    if weighing.source is not None and weighing.source is not True:
        options.append(("weight", _as_option("weight", weighing.source)))
    if "source" in given or "target" in given:
        raise ValueError("source= and target= are for a data frame or an array; leave them out")
    offline = given.get("offline", False)
    if not isinstance(offline, (bool, np.bool_)):
        raise ValueError(f"offline={shown(offline)} is not a bool; give True or False")
    mirror, cache, registry = (
        _as_option(key, given[key]) if key in given else None
        for key in ("mirror", "cache", "registry")
    )
    graph, is_cut = _native.Graph.named(
        caller, name, options, bool(offline), mirror, cache, registry
    )
    return Network(graph, _labelled_nodes(graph, given, caller), weighing.is_weighted), is_cut


def _largest_component(whole: Network, given: Mapping[str, Any], caller: Caller) -> Network:
    graph = whole.graph.largest_component(caller)
    if graph.n == whole.graph.n:
        return whole
    if whole.nodes.from_file:
        objects = _labelled_nodes(graph, given, caller).objects
    else:
        # The library's labels are our numbers.
        objects = [whole.nodes.objects[int(node)] for node in graph.labels(caller, True)]
        ranks = ranks_among(objects, caller)
        if ranks is not None:
            graph = graph.renumbered(caller, ranks.astype(np.uint32).tobytes())
            objects = [objects[node] for node in np.argsort(ranks).tolist()]
    nodes = Nodes(objects, whole.nodes.from_file, whole.nodes)
    network = Network(graph, nodes, whole.is_weighted, whole)
    caller.notice(f"largest component: {network}")
    return network


def _labelled_nodes(graph: _native.Graph, given: Mapping[str, Any], caller: Caller) -> Nodes:
    labels = graph.labels(caller, as_integers=given.get("labels", "").lower() != "text")
    return Nodes(labels, from_file=True)


def _whole(graph: object, weighing: _Weighing, given: Mapping[str, Any], caller: Caller) -> Network:
    is_table = isinstance(graph, np.ndarray) or any(
        is_instance(graph, "pandas", kind) for kind in ("DataFrame", "Series")
    )
    if not is_table and ("source" in given or "target" in given):
        raise ValueError(
            "source= and target= are for a data frame or an array; leave them out, or for a path "
            "give columns='U,V'"
        )

    if isinstance(graph, (str, bytes, os.PathLike)):
        return _read(os.fsdecode(graph), weighing, given, caller)
    for name in given:
        if name in FileOptions.__annotations__ and not (is_table and name == "labels"):
            raise ValueError(f"{name}= is for reading a file; leave it out, or give a path")
    if is_table:
        return _from_table(graph, weighing, given, caller)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return _from_matrix(graph, weighing, caller)
    return _from_graph(graph, weighing, caller)


def is_instance(value: object, module: str, name: str) -> bool:
    """Imports nothing: whoever holds such an object has imported its module."""
    kind = getattr(sys.modules.get(module), name, None)
    return isinstance(kind, type) and isinstance(value, kind)


def _weight(weight: object) -> Hashable:
    """None for no weights, True for the usual ones, or else their name."""
    if isinstance(weight, (bool, np.bool_)):
        return True if weight else None
    if callable(weight) or not isinstance(weight, Hashable):
        raise ValueError(f"weight={shown(weight)} is no name; name an attribute or a column")
    return weight


def _build(rows: Rows, weighing: _Weighing, caller: Caller) -> Network:
    if not rows.nodes.objects:
        raise ValueError("the graph has no nodes; give one that has some")
    network = Network(rows.build(weighing.options, caller), rows.nodes, weighing.is_weighted)
    if network.graph.m == 0 and rows.count_without_loops():
        raise ValueError("no edge is heavy enough; lower min_weight=")
    caller.notice(str(network))
    return network


def _count_pairs(rows: Rows, weighing: _Weighing, network: Network) -> int:
    return rows.count_pairs() if weighing.has_threshold else network.graph.m


def _from_graph(graph: Any, weighing: _Weighing, caller: Caller) -> Network:
    if is_instance(graph, "networkx", "Graph"):
        rows = _graphs.from_networkx(graph, weighing.source, caller)
        is_multigraph = graph.is_multigraph()
    elif is_instance(graph, "igraph", "Graph"):
        rows = _graphs.from_igraph(graph, weighing.source, caller)
        is_multigraph = graph.has_multiple()
    else:
        raise ValueError(
            f"an object of type {type(graph).__name__} is no graph; give a NetworkX or igraph "
            "graph, a SciPy sparse matrix, a pandas or NumPy table of edges, or a path"
        )
    network = _build(rows, weighing, caller)
    if graph.is_directed():
        warn(f"the graph is directed: {_DIRECTED}")
    if is_multigraph and weighing.repeats != "count":
        warn("the graph is a multigraph: parallel edges make one edge")
    return network


def _from_matrix(matrix: Any, weighing: _Weighing, caller: Caller) -> Network:
    rows = _matrices.from_sparse(matrix, weighing.source, weighing.repeats)
    network = _build(rows, weighing, caller)
    if _matrices.is_directed(rows, _count_pairs(rows, weighing, network)):
        warn(f"the matrix is not symmetric: {_DIRECTED}")
    return network


def _from_table(
    table: Any, weighing: _Weighing, given: Mapping[str, Any], caller: Caller
) -> Network:
    columns = _tables.Columns(given.get("source"), given.get("target"), weighing.source)
    labels = text("labels", given["labels"]).lower() if "labels" in given else None
    if labels not in (None, "text", "numbers"):
        raise ValueError(f"labels={shown(labels)} is unknown; give 'text' or 'numbers'")
    if isinstance(table, np.ndarray):
        rows = _tables.from_array(table, columns, labels, caller)
    elif is_instance(table, "pandas", "Series"):
        rows = _tables.from_series(table, columns, labels, caller)
    else:
        rows = _tables.from_frame(table, columns, labels, caller)
    network = _build(rows, weighing, caller)
    repeated = rows.count_without_loops() - _count_pairs(rows, weighing, network)
    if repeated and "repeats" not in given:
        warn(
            f"the table has {counted(repeated, 'repeat')}: rows with the same ends, in either "
            "order, make one edge"
        )
    return network


def _read(path: str, weighing: _Weighing, given: Mapping[str, Any], caller: Caller) -> Network:
    options = _options(given, FileOptions.__annotations__) + weighing.options
    weight = weighing.source
    if weight is None or weight is True:
        graph = _native.Graph.read(caller, path, options)
    else:
        graph = _read_with_weight(path, _as_option("weight", weight), options, caller)

    network = Network(graph, _labelled_nodes(graph, given, caller), weighing.is_weighted)
    caller.notice(str(network))
    return network


def _read_with_weight(
    path: str, name: str, options: list[tuple[str, str]], caller: Caller
) -> _native.Graph:
    """Many files have weights but no names. Like any advice on a file, ours is tried first."""
    try:
        return _native.Graph.read(caller, path, [*options, ("weight", name)])
    except ValueError as error:
        # A pipe cannot be read again.
        if not (os.path.isfile(path) and _can_read(path, options, caller)):
            raise
        raise ValueError(f"{error} (weight=True reads this file's usual weights)") from None


def _can_read(path: str, options: list[tuple[str, str]], caller: Caller) -> bool:
    try:
        _native.Graph.read(Caller(caller.threads, progress=False), path, options)
    except ValueError:
        return False
    return True


def _options(given: Mapping[str, Any], names: Container[str]) -> list[tuple[str, str]]:
    return [(name, _as_option(name, value)) for name, value in given.items() if name in names]


def _as_option(name: str, value: object) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if name in ("columns", "weight") and not isinstance(value, str):
        # Python would count from 0, and so read other columns than were meant.
        raise ValueError(
            f"{name}={shown(value)} is not a string; give a file's columns by name, or counted "
            "from 1, as in columns='1,2' and weight='3'"
        )
    if name == "header" and type(value) is int:
        # In pandas header=0 means that there is one.
        raise ValueError(f"header={value} is not a bool; give True or False")
    return str(value)
