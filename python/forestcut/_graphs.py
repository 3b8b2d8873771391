"""The rows of a NetworkX or an igraph graph."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ._caller import Caller
from ._nodes import Node, is_missing, order_objects
from ._rows import Rows
from ._words import counted, in_any_case, shown, suggestion, warn


def from_networkx(graph: Any, weight: Hashable, caller: Caller) -> Rows:
    own = list(graph)
    nodes, ranks = order_objects(own, caller)
    number = dict(zip(own, ranks.tolist(), strict=True))
    names = [] if weight is None else _networkx_attributes(graph)
    name = _attribute(weight, names)
    sources = []
    targets = []
    values = []
    for u, v, attributes in graph.edges(data=True):
        sources.append(number[u])
        targets.append(number[v])
        values.append(attributes.get(name))

    weights = None if weight is None else _filled(values, name, names)
    return Rows(nodes, np.array(sources, np.uint32), np.array(targets, np.uint32), weights)


def _networkx_attributes(graph: Any) -> list[Hashable]:
    return list({key: None for _, _, attributes in graph.edges(data=True) for key in attributes})


def from_igraph(graph: Any, weight: Hashable, caller: Caller) -> Rows:
    nodes, ranks = order_objects(_igraph_nodes(graph), caller)
    vertices = (vertex for edge in graph.get_edgelist() for vertex in edge)
    ends = ranks[np.fromiter(vertices, np.intp)]

    weights = None
    if weight is not None:
        names = graph.edge_attributes()
        name = _attribute(weight, names)
        values = graph.es[name] if name in names else [None] * graph.ecount()
        weights = _filled(values, name, names)
    return Rows(nodes, ends[0::2], ends[1::2], weights)


def _igraph_nodes(graph: Any) -> Sequence[Node]:
    """The vertices' names if each has its own, as in a file; else their indices."""
    indices = list(range(graph.vcount()))
    if "name" not in graph.vertex_attributes():
        return indices
    names = graph.vs["name"]
    if not _are_distinct(names):
        warn("the vertices go by their indices, as some names are missing or repeated")
        return indices
    if names != indices and any(isinstance(name, (int, np.integer)) for name in names):
        warn(
            "the vertices go by their names, which igraph itself would take for indices; "
            "make the names strings, or delete them"
        )
    return list(names)


def _are_distinct(names: Sequence[Node]) -> bool:
    try:
        return len(set(names)) == len(names) and not any(is_missing(name) for name in names)
    except TypeError:
        return False


def _attribute(weight: Hashable, names: Iterable[Hashable]) -> Hashable:
    return in_any_case("weight" if weight is True else weight, names)


def _filled(values: list[object], name: Hashable, names: Iterable[Hashable]) -> list[object]:
    """An edge without the attribute weighs 1, as in NetworkX; but if none has it, it is a slip."""
    missing = sum(value is None for value in values)
    if missing == 0:
        return values
    if missing == len(values):
        others = [own for own in names if own != name]
        listed = f"choose from {shown(others)}" if others else "leave out weight="
        hint = suggestion(name, others) or listed
        raise ValueError(f"no edge has the attribute {shown(name)}; {hint}")
    warn(f"the attribute {shown(name)} is missing on {counted(missing, 'edge')}, so 1 is used")
    return [1 if value is None else value for value in values]
