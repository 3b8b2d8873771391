"""The rows of a SciPy sparse matrix, in any of its formats."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._background import interruptibly
from ._nodes import Nodes, Numbers
from ._rows import Rows
from ._words import counted, shown, warn

# These store zeros to fill their blocks and diagonals.
_PADDED_FORMATS = ("bsr", "dia")


def from_sparse(matrix: Any, weight: Hashable, repeats: str) -> Rows:
    """An entry is what `matrix.toarray()` has: duplicates add up, and 0 is no edge."""
    if weight is not None and weight is not True and weight != "weight":
        raise ValueError(f"a matrix has no weights named {shown(weight)}; give weight=True")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"a matrix of shape {matrix.shape} is no adjacency matrix; if B joins two sets of "
            "nodes, give scipy.sparse.bmat([[None, B], [B.T, None]])"
        )

    entries = interruptibly(lambda: _entries(matrix, may_halve=repeats == "same"))
    if entries.zeros and matrix.format not in _PADDED_FORMATS:
        warn(
            f"the matrix holds {counted(entries.zeros, 'explicit zero')}, taken as no edge; "
            "its eliminate_zeros() removes them"
        )
    weights = None if weight is None else entries.values
    return Rows(Nodes(range(matrix.shape[0])), entries.rows, entries.columns, weights)


@dataclass
class _Entries:
    rows: Numbers
    columns: Numbers
    values: NDArray[Any]
    # How many stored zeros, off the diagonal, were left out.
    zeros: int


def _entries(matrix: Any, may_halve: bool) -> _Entries:
    """Those that are not 0; with `may_halve`, only the upper ones of a symmetric matrix."""
    summed = matrix.tocsr()
    if not summed.has_canonical_format:
        summed = summed.copy()
        summed.sum_duplicates()
    rows = np.repeat(np.arange(summed.shape[0], dtype=summed.indices.dtype), np.diff(summed.indptr))
    columns = summed.indices[: summed.nnz]
    values = summed.data[: summed.nnz]

    is_off_diagonal = rows != columns
    is_bad = ~np.isfinite(values) & is_off_diagonal
    if is_bad.any():
        first = np.argmax(is_bad)
        place = f"({rows[first]}, {columns[first]})"
        value = "NaN" if np.isnan(values[first]) else values[first]
        raise ValueError(f"the entry {place} is {value}; set it to 0 if it is no edge")

    is_zero = values == 0
    is_wanted = ~is_zero
    # One triangle is in the library's order already, which saves it a sort of both.
    if may_halve and _is_symmetric(summed):
        is_wanted &= rows < columns
    wanted = np.flatnonzero(is_wanted)
    zeros = int(np.count_nonzero(is_zero & is_off_diagonal))
    return _Entries(rows[wanted], columns[wanted], values[wanted], zeros)


def _is_symmetric(csr: Any) -> bool:
    csc = csr.tocsc()
    parts = ("indptr", "indices", "data")
    return all(np.array_equal(getattr(csr, part), getattr(csc, part)) for part in parts)


def is_directed(rows: Rows, edge_count: int) -> bool:
    """Whether the entries are neither in symmetric places nor all in one triangle."""
    above = np.count_nonzero(rows.sources < rows.targets)
    below = np.count_nonzero(rows.sources > rows.targets)
    return any(count not in (0, edge_count) for count in (above, below))
