"""The rows of a SciPy sparse matrix, in any of its formats."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ._background import interruptibly
from ._nodes import Nodes
from ._rows import Rows
from ._words import counted, shown, warn

# These store zeros to fill their blocks and diagonals.
_PADDED_FORMATS = ("bsr", "dia")


def from_sparse(matrix: Any, weight: Hashable) -> Rows:
    """An entry is what `matrix.toarray()` has: duplicates add up, and 0 is no edge."""
    if weight is not None and weight is not True and weight != "weight":
        raise ValueError(f"a matrix has no weights named {shown(weight)}; give weight=True")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"a matrix of shape {matrix.shape} is no adjacency matrix; if B joins two sets of "
            "nodes, give scipy.sparse.bmat([[None, B], [B.T, None]])"
        )

    entries = interruptibly(lambda: _summed_entries(matrix))
    sources = entries.row
    targets = entries.col
    values = entries.data
    is_nan = np.isnan(values) & (sources != targets)
    if is_nan.any():
        first = np.argmax(is_nan)
        place = f"({sources[first]}, {targets[first]})"
        raise ValueError(f"the entry {place} is NaN; set it to 0 if it is no edge")

    is_zero = values == 0
    if is_zero.any():
        zeros = int(np.count_nonzero(is_zero & (sources != targets)))
        if zeros and matrix.format not in _PADDED_FORMATS:
            warn(
                f"the matrix holds {counted(zeros, 'explicit zero')}, taken as no edge; "
                "its eliminate_zeros() removes them"
            )
        sources = sources[~is_zero]
        targets = targets[~is_zero]
        values = values[~is_zero]
    return Rows(Nodes(range(matrix.shape[0])), sources, targets, None if weight is None else values)


def _summed_entries(matrix: Any) -> Any:
    summed = matrix.tocsr(copy=True)
    summed.sum_duplicates()
    return summed.tocoo(copy=False)


def is_directed(rows: Rows, edge_count: int) -> bool:
    """Whether the entries are neither in symmetric places nor all in one triangle."""
    above = np.count_nonzero(rows.sources < rows.targets)
    below = np.count_nonzero(rows.sources > rows.targets)
    return any(count not in (0, edge_count) for count in (above, below))
