"""One number that a table spells in two ways, such as "1" and "1.0", as in a file."""

import re
from decimal import Decimal

from ._nodes import Node, label
from ._words import shown

_NUMBER = re.compile(r"[+-]?(\d{1,99}\.?\d{0,99}|\.\d{1,99})([eE][+-]?\d{1,2})?", re.ASCII)


def settled(nodes: list[Node], labels: str | None) -> list[Node]:
    """What each of a table's distinct values stands for, under the keyword `labels`."""
    if labels == "numbers":
        return [_as_number(node) for node in nodes]
    if labels is None:
        _refuse_two_spellings(nodes)
    return nodes


def _whole_number(text: str) -> int | None:
    if not _NUMBER.fullmatch(text):
        return None
    value = Decimal(text)
    return int(value) if value == int(value) else None


def _as_number(node: Node) -> int:
    number = _whole_number(label(node))
    if number is None:
        raise ValueError(
            f"the node {shown(node)} is not a whole number; mend it, or leave out labels="
        )
    return number


def _refuse_two_spellings(nodes: list[Node]) -> None:
    """Among labels that are mostly words, "1" and "01" are names like any other."""
    texts = [label(node) for node in nodes]
    if 2 * sum(not _NUMBER.fullmatch(text) for text in texts) > len(texts):
        return
    first: dict[int, int] = {}
    for position, text in enumerate(texts):
        number = _whole_number(text)
        earlier = position if number is None else first.setdefault(number, position)
        if texts[earlier] != text:
            are_all_whole = all(_whole_number(own) is not None for own in texts)
            if_one = "give labels='numbers'" if are_all_whole else "write them in one way"
            raise ValueError(
                f"{shown(nodes[position])} and {shown(nodes[earlier])} could be one node or two; "
                f"if they are one, {if_one}; if they are two, give labels='text'"
            )
