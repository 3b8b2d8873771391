"""The rows of a pandas or NumPy table of edges. One that could be read in two ways is refused."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import whole
from ._caller import Caller
from ._nodes import Node, Nodes, Numbers, order_integers, order_objects
from ._rows import Rows
from ._spellings import settled
from ._words import in_any_case, shown, suggestion

Column = NDArray[Any]

_USUAL_COLUMNS = ("source", "target", "weight")
_AS_MATRIX = "for an adjacency matrix A, give scipy.sparse.csr_array(A)"


@dataclass
class Columns:
    """As the caller named them; None where they did not."""

    source: Hashable
    target: Hashable
    weight: Hashable

    def __post_init__(self) -> None:
        if (self.source is None) != (self.target is None):
            raise ValueError("source= and target= go together; give both")


def from_series(series: Any, columns: Columns, labels: str | None, caller: Caller) -> Rows:
    """The weights, indexed by the ends, as `groupby` and `stack` give them."""
    if series.index.nlevels < 2:
        raise ValueError("a Series is no graph unless its index has both ends; give a data frame")
    is_named = series.name is not None and series.name == columns.weight
    return from_frame(
        series.to_frame(series.name if is_named else "weight"), columns, labels, caller
    )


def from_frame(frame: Any, columns: Columns, labels: str | None, caller: Caller) -> Rows:
    levels = _index_levels(frame)
    names = [*frame.columns.tolist(), *levels]
    weight = in_any_case("weight" if columns.weight is True else columns.weight, names)
    weights = None if weight is None else _values(_frame_column(frame, weight))
    if columns.source is None:
        source, target = _frame_ends(frame, weight)
    else:
        source, target = in_any_case(columns.source, names), in_any_case(columns.target, names)
    _check_distinct(source, target, weight)

    ends = []
    for name in (source, target):
        column = _frame_column(frame, name)
        is_missing = np.asarray(column.isna())
        if is_missing.any():
            row = frame.index.tolist()[np.argmax(is_missing)]
            reset = "reset_index()." if source in levels or target in levels else ""
            raise ValueError(
                f"row {shown(row)} has no node in the column {shown(name)}; drop such rows with "
                f"{reset}dropna(subset={[source, target]})"
            )
        ends.append(_ids(_values(column), name))
    return Rows(*_numbered(ends[0], ends[1], labels, caller), weights)


def _index_levels(frame: Any) -> dict[Hashable, int]:
    """The levels that may serve as columns, by the names that `reset_index` would give them."""
    levels = {}
    for level, name in enumerate(frame.index.names):
        if name is not None or frame.index.nlevels > 1:
            levels[f"level_{level}" if name is None else name] = level
    return {name: level for name, level in levels.items() if name not in frame.columns.tolist()}


def _frame_ends(frame: Any, weight: Hashable) -> tuple[Hashable, Hashable]:
    """NetworkX's usual columns, or else the only two that there are besides the weights."""
    columns = frame.columns.tolist()
    names = [*columns, *_index_levels(frame)]
    source, target, usual_weight = (in_any_case(own, names) for own in _USUAL_COLUMNS)
    if source in names and target in names:
        return source, target
    # An index without a name, as `concat` makes, counts only where no column could be an end.
    others = [name for name in columns if name not in (weight, usual_weight)]
    if not others or any(frame.index.names):
        others = [name for name in names if name not in (weight, usual_weight)]
    may_be_matrix = len(frame) == len(columns) and set(frame.index) == set(columns)
    if len(others) == 2 and source not in names and target not in names and not may_be_matrix:
        return others[0], others[1]
    raise ValueError(
        f"it is not clear which of the columns {shown(names)} are the ends; name them with "
        f"source= and target=, or {_AS_MATRIX}"
    )


def _frame_column(frame: Any, name: Hashable) -> Any:
    names = frame.columns.tolist()
    if names.count(name) > 1:
        raise ValueError(f"several columns are named {shown(name)}; rename them")
    levels = _index_levels(frame)
    if name in levels:
        return frame.index.get_level_values(levels[name])
    if name not in names:
        names += levels
        hint = suggestion(name, names) or f"choose from {shown(names)}"
        raise ValueError(f"there is no column {shown(name)}; {hint}")
    return frame.iloc[:, names.index(name)]


def _values(series: Any) -> Column:
    """Numbers as they are, and anything else as the objects that pandas gives out."""
    # pandas's nullable and Arrow types name the NumPy type that they stand for.
    plain = None if series.hasnans else getattr(series.dtype, "numpy_dtype", None)
    values: Column = series.to_numpy(plain if plain is not None and plain.kind in "iuf" else None)
    if values.dtype.kind not in "biufO":
        values = series.astype(object).to_numpy()
    return values


def from_array(array: Column, columns: Columns, labels: str | None, caller: Caller) -> Rows:
    if np.ma.is_masked(array):
        raise ValueError("the array has masked entries; drop their rows")
    table = np.asarray(array)
    if table.ndim != 2 or table.shape[1] < 2:
        raise ValueError(
            f"an array of shape {table.shape} is no table of edges; give a row for each edge"
        )
    last = table.shape[1] - 1
    if columns.source is None:
        _check_is_edge_table(table)
        source, target = 0, 1
    else:
        source = whole("source", columns.source, 0, last)
        target = whole("target", columns.target, 0, last)
    weight = _weight_position(columns.weight, last)
    _check_distinct(source, target, weight)

    sources, targets = _ids(table[:, source], source), _ids(table[:, target], target)
    numbered = _numbered(sources, targets, labels, caller)
    return Rows(*numbered, None if weight is None else table[:, weight])


def _check_is_edge_table(table: Column) -> None:
    height, width = table.shape
    # Rows of 0s and 1s could list only one edge.
    is_binary = height > 2 and table.dtype.kind in "biuf" and table.min() >= 0 and table.max() <= 1
    if width > 3 or height == width or (height, width) == (2, 3) or is_binary:
        raise ValueError(
            f"an array of shape {table.shape} may be a matrix or a table; for an edge in each "
            f"row, give source=0 and target=1; for an edge in each column, transpose it too; "
            f"{_AS_MATRIX}"
        )


def _weight_position(weight: Hashable, last: int) -> int | None:
    if weight is None:
        return None
    if last < 2:
        raise ValueError("the array has no column of weights; add one, or leave out weight=")
    if weight is True or weight == "weight":
        return 2
    return whole("weight", weight, 0, last)


def _check_distinct(source: Hashable, target: Hashable, weight: Hashable) -> None:
    if source == target or weight in (source, target):
        twice = source if source == target else weight
        raise ValueError(
            f"the column {shown(twice)} is used twice; give source=, target= and weight= one each"
        )


def _ids(column: Column, name: Hashable) -> Column:
    """A column of nodes. Floats must stand for integers, as beside a column of weights."""
    if column.dtype.kind != "f":
        return column
    is_whole = np.isfinite(column) & (column == np.floor(column))
    if not is_whole.all():
        raise ValueError(
            f"the column {shown(name)} holds {column[np.argmin(is_whole)]}, which is no id; "
            "name the ends with source= and target=, or make the ids integers or strings"
        )
    first_inexact = 2.0 ** min(np.finfo(column.dtype).nmant + 1, 62)
    if (np.abs(column) >= first_inexact).any():
        raise ValueError(
            f"the ids in the column {shown(name)} are too large for {column.dtype}, which may "
            "have merged some; load them as integers or strings"
        )
    return column.astype(np.int64)


def _numbered(
    sources: Column, targets: Column, labels: str | None, caller: Caller
) -> tuple[Nodes, Numbers, Numbers]:
    if _fits_int64(sources) and _fits_int64(targets):
        mentions = np.concatenate([sources, targets], dtype=np.int64, casting="unsafe")
        nodes, numbers = order_integers(mentions, caller)
    else:
        nodes, numbers = _numbered_objects(_objects(sources) + _objects(targets), labels, caller)
    return nodes, numbers[: len(sources)], numbers[len(sources) :]


def _fits_int64(column: Column) -> bool:
    return column.dtype.kind in "iu" and int(column.max(initial=0)) < 2**63


def _objects(column: Column) -> list[Node]:
    # `tolist` would turn times of nanoseconds into integers.
    return list(column) if column.dtype.kind in "mM" else list(column.tolist())


def _numbered_objects(
    mentions: list[Node], labels: str | None, caller: Caller
) -> tuple[Nodes, Numbers]:
    seen: dict[Node, int] = {}
    try:
        positions = [seen.setdefault(node, len(seen)) for node in mentions]
    except TypeError as error:
        raise ValueError(f"a node must be hashable ({error}); make lists tuples") from None
    distinct: dict[Node, int] = {}
    merged = [distinct.setdefault(node, len(distinct)) for node in settled(list(seen), labels)]
    nodes, ranks = order_objects(list(distinct), caller)
    return nodes, ranks[np.array(merged, np.intp)][np.array(positions, np.intp)]
