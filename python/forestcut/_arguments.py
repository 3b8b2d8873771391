"""The keyword arguments that every function takes, and checks on plain values."""

import numbers
import os
from collections.abc import Hashable, Mapping
from typing import TypedDict

from ._words import shown, suggestion


class FileOptions(TypedDict, total=False):
    """The command's options for reading a file, as docs/formats.md has them."""

    bipartite: str
    columns: str
    comments: str
    decimal: str
    delimiter: str
    drop_unused_nodes: bool
    encoding: str
    format: str
    header: bool
    labels: str
    links: str
    member: str
    nodes: str | os.PathLike[str]
    sheet: str
    skip_rows: int


class WeightOptions(TypedDict, total=False):
    """The command's options for the weights. They apply to any graph."""

    invert_weights: bool
    min_weight: float
    repeats: str
    weight_scale: float | str


class NameOptions(TypedDict, total=False):
    """The command's flags for finding a network by its name."""

    offline: bool
    mirror: str | os.PathLike[str]
    cache: str | os.PathLike[str]
    registry: str | os.PathLike[str]


class Common(FileOptions, WeightOptions, NameOptions, total=False):
    component: str
    weight: Hashable
    source: Hashable
    target: Hashable
    threads: int | None
    progress: bool


def check_keywords(given: Mapping[str, object], own: Mapping[str, object]) -> None:
    """Refuses an unknown keyword as Python would. `own` has the function's named ones."""
    for name in given:
        if name not in Common.__annotations__:
            hint = suggestion(name, [*Common.__annotations__, *own]) or "see help(forestcut)"
            raise TypeError(f"unexpected keyword argument {name!r}; {hint}")


def whole(name: str, value: object, least: int, most: int = 2**64 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise ValueError(f"{name}={shown(value)} is not an integer; give an int")
    number = int(value)
    if number < least:
        raise ValueError(f"{name}={number} is too small; give at least {least}")
    if number > most:
        raise ValueError(f"{name}={number} is too large; give at most {most:,}")
    return number


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{name}={shown(value)} is not a string; give it in quotes")
    return value


def sketch_error(eps: object) -> float | None:
    if eps is None:
        return None
    if not isinstance(eps, numbers.Real) or not 0 < float(eps) <= 0.5:
        raise ValueError(f"eps={shown(eps)} is not in (0, 0.5]; the paper uses 0.3, 0.2 and 0.1")
    return float(eps)
