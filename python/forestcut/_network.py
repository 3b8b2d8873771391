"""Whatever the caller gives as a graph, as the library's graph and the caller's nodes."""

import os
import sys
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _graphs, _matrices, _native, _tables
from ._arguments import FileOptions, text
from ._caller import Caller
from ._nodes import Nodes
from ._rows import Rows
from ._words import counted, shown, warn

_DIRECTED = "direction is dropped, and opposite arcs make one edge"


@dataclass
class Network:
    graph: _native.Graph
    nodes: Nodes
    is_weighted: bool

    def __str__(self) -> str:
        weighted = "weighted" if self.is_weighted else "unweighted"
        return f"{counted(self.graph.n, 'node')}, {counted(self.graph.m, 'edge')}, {weighted}"


def load(graph: object, options: Mapping[str, Any], caller: Caller) -> Network:
    given = {name: value for name, value in options.items() if value is not None}
    weight = _weight(given.get("weight"))
    repeats = text("repeats", given["repeats"]) if "repeats" in given else None
    if repeats is not None and weight is None and "min_weight" not in given:
        raise ValueError("repeats= merges weights, but none are used; give weight= too")
    is_table = isinstance(graph, np.ndarray) or is_instance(graph, "pandas", "DataFrame")
    if not is_table and ("source" in given or "target" in given):
        raise ValueError(
            "source= and target= are for a data frame or an array; leave them out, or for a path "
            "give columns='U,V'"
        )

    if isinstance(graph, (str, bytes, os.PathLike)):
        return _read(os.fsdecode(graph), weight, given, caller)
    for name in given:
        if name in FileOptions.__annotations__:
            raise ValueError(f"{name}= is for reading a file; leave it out, or give a path")
    if is_table:
        columns = _tables.Columns(given.get("source"), given.get("target"), weight)
        return _from_table(graph, columns, repeats, caller)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return _from_matrix(graph, weight, repeats, caller)
    return _from_graph(graph, weight, repeats, caller)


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


def _build(rows: Rows, repeats: str | None, caller: Caller) -> Network:
    if not rows.nodes.objects:
        raise ValueError("the graph has no nodes; give one that has some")
    network = Network(rows.build(repeats, caller), rows.nodes, rows.weights is not None)
    caller.notice(str(network))
    return network


def _from_graph(graph: Any, weight: Hashable, repeats: str | None, caller: Caller) -> Network:
    if is_instance(graph, "networkx", "Graph"):
        rows = _graphs.from_networkx(graph, weight, caller)
        is_multigraph = graph.is_multigraph()
    elif is_instance(graph, "igraph", "Graph"):
        rows = _graphs.from_igraph(graph, weight, caller)
        is_multigraph = graph.has_multiple()
    else:
        raise ValueError(
            f"an object of type {type(graph).__name__} is no graph; give a NetworkX or igraph "
            "graph, a SciPy sparse matrix, a pandas or NumPy table of edges, or a path"
        )
    network = _build(rows, repeats, caller)
    if graph.is_directed():
        warn(f"the graph is directed: {_DIRECTED}")
    if is_multigraph:
        warn("the graph is a multigraph: parallel edges make one edge")
    return network


def _from_matrix(matrix: Any, weight: Hashable, repeats: str | None, caller: Caller) -> Network:
    rows = _matrices.from_sparse(matrix, weight, repeats)
    network = _build(rows, repeats, caller)
    if _matrices.is_directed(rows, network.graph.m):
        warn(f"the matrix is not symmetric: {_DIRECTED}")
    return network


def _from_table(
    table: Any, columns: _tables.Columns, repeats: str | None, caller: Caller
) -> Network:
    read = _tables.from_array if isinstance(table, np.ndarray) else _tables.from_frame
    rows = read(table, columns, caller)
    network = _build(rows, repeats, caller)
    repeated = rows.count_without_loops() - network.graph.m
    if repeated and repeats is None:
        warn(
            f"the table has {counted(repeated, 'repeat')}: rows with the same ends, in either "
            "order, make one edge"
        )
    return network


def _read(path: str, weight: Hashable, given: Mapping[str, Any], caller: Caller) -> Network:
    options = [
        (name, _as_option(name, value))
        for name, value in given.items()
        if name in FileOptions.__annotations__ or name == "repeats"
    ]
    if weight is not None:
        options.append(("weighted", "true"))
    if weight is None or weight is True:
        graph = _native.Graph.read(caller, path, options)
    else:
        graph = _read_with_weight(path, _as_option("weight", weight), options, caller)

    labels = graph.labels(caller, as_integers=given.get("labels", "").lower() != "text")
    network = Network(graph, Nodes(labels, from_file=True), weight is not None)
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
