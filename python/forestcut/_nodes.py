"""The caller's nodes, numbered in the tie rule's order."""

import numbers
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._caller import Caller
from ._words import shown, warn

# Any hashable object. A result's nodes have whatever type the caller's have.
Node = Any
Pair = tuple[Node, Node]
Numbers = NDArray[np.integer[Any]]


class Nodes:
    """Node i is `objects[i]`."""

    def __init__(
        self, objects: Sequence[Node], from_file: bool = False, whole: "Nodes | None" = None
    ) -> None:
        self.objects = objects
        self.from_file = from_file
        # Those of the whole graph, if these are of its largest component.
        self._whole = whole

    def number(self, node: Node) -> int:
        try:
            return self._numbers[node]
        except (KeyError, TypeError):
            alike = self._numbers_by_label.get(label(node))
        if alike is None and self._whole is not None:
            self._whole.number(node)
            raise ValueError(
                f"{shown(node)} is outside the largest component; give component='all'"
            )
        if alike is None:
            examples = ", ".join(shown(own) for own in self.objects[:3])
            remedy = f"its nodes are such as {examples}"
        elif self.from_file:
            # A file has no types, so 7 and "7" name the same node.
            return alike
        else:
            remedy = f"did you mean {shown(self.objects[alike])}?"
        raise ValueError(f"{shown(node)} is not a node of the graph; {remedy}")

    def has(self, node: Node) -> bool:
        return node in self._numbers or (self.from_file and label(node) in self._numbers_by_label)

    def pair(self, u: int, v: int) -> Pair:
        return self.objects[u], self.objects[v]

    @cached_property
    def _numbers(self) -> dict[Node, int]:
        return {node: number for number, node in enumerate(self.objects)}

    @cached_property
    def _numbers_by_label(self) -> dict[str, int]:
        return {label(node): number for number, node in enumerate(self.objects)}


def order_integers(values: Numbers, caller: Caller) -> tuple[Nodes, Numbers]:
    """The distinct nodes among values that fit int64, and the number of each value."""
    distinct, ranks = _native.rank_integers(caller, values.astype(np.int64, copy=False).tobytes())
    return Nodes(np.frombuffer(distinct, np.int64).tolist()), np.frombuffer(ranks, np.uint32)


def order_objects(objects: Sequence[Node], caller: Caller) -> tuple[Nodes, Numbers]:
    """Distinct objects in the order that their labels would have in a file, and their numbers."""
    if all(type(node) is int and node.bit_length() < 64 for node in objects):
        return order_integers(np.array(objects, np.int64), caller)
    for node in objects:
        if is_missing(node):
            raise ValueError(f"{shown(node)} is among the nodes; drop it, or give it a name")

    labels = [label(node) for node in objects]
    ranks: Numbers = np.frombuffer(_native.rank_labels(caller, labels), np.uint32)
    if int(ranks.max()) + 1 < len(objects):
        ranks = _break_ties(objects, ranks)
    order = np.empty_like(ranks)
    order[ranks] = np.arange(len(ranks))
    return Nodes([objects[position] for position in order.tolist()]), ranks


def ranks_among(objects: Sequence[Node], caller: Caller) -> Numbers | None:
    """The numbers of some of a graph's nodes among themselves, unless they keep their order.

    They do not if only they are integers, as labels are then compared as numbers.
    """
    labels = [label(node) for node in objects]
    if not all(written.lstrip("+-").isdigit() for written in labels):
        return None
    ranks = np.frombuffer(_native.rank_labels(caller, labels), np.uint32)
    return np.argsort(np.argsort(ranks, kind="stable")) if np.any(ranks[1:] < ranks[:-1]) else None


def _break_ties(objects: Sequence[Node], ranks: Numbers) -> Numbers:
    """Nodes with one label go by their types' names, then by their spelling, then as given."""
    keys = [
        (rank, type(node).__name__, node if isinstance(node, str) else "")
        for rank, node in zip(ranks.tolist(), objects, strict=True)
    ]
    order = sorted(range(len(objects)), key=keys.__getitem__)
    for first, second in pairwise(order):
        # Such as 1 and "1", which one column of numbers and one of strings would give.
        if ranks[first] == ranks[second] and keys[first] != keys[second]:
            warn(
                f"{shown(objects[first])} and {shown(objects[second])} are two nodes that print "
                "alike; if they are meant to be one, give them one type and spelling"
            )
            break
    return np.argsort(order)


def is_missing(node: Node) -> bool:
    """None, or a value such as NaN that is not equal to itself."""
    try:
        return node is None or bool(node != node)  # noqa: PLR0124
    except (TypeError, ValueError):
        # pandas.NA has no truth value.
        return True


def label(node: Node) -> str:
    """A node as a file would have it. Equal nodes get one label, the same in every process."""
    written = node if isinstance(node, str) else _written(node)
    if written.isascii():
        return written
    without_surrogates = written.encode(errors="backslashreplace").decode()
    return unicodedata.normalize("NFC", without_surrogates)


def _written(node: Node) -> str:
    """str(node), less what depends on NumPy's types, on hashing or on an address."""
    if isinstance(node, str):
        return repr(str(node))
    if isinstance(node, tuple):
        items = ", ".join(_written(item) for item in node)
        return f"({items},)" if len(node) == 1 else f"({items})"
    if isinstance(node, frozenset):
        return "frozenset({" + ", ".join(sorted(_written(item) for item in node)) + "})"
    if isinstance(node, (float, np.floating)) and float(node).is_integer():
        return str(int(node))
    if isinstance(node, numbers.Integral):
        return str(int(node))
    kind: Any = type(node)
    if kind.__str__ is object.__str__ and kind.__repr__ is object.__repr__:
        return f"<{kind.__name__}>"
    return str(node)
