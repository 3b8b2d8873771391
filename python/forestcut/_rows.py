"""From rows of numbered ends to the library's graph: weights, direction and repeats."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._caller import Caller
from ._nodes import Nodes, Numbers
from ._words import shown

Floats = NDArray[np.float64]


@dataclass
class Rows:
    """Edges as the caller lists them: loops, repeats and both directions included."""

    nodes: Nodes
    sources: Numbers
    targets: Numbers
    # Not yet checked. None for an unweighted graph.
    weights: NDArray[Any] | Sequence[object] | None

    def count_without_loops(self) -> int:
        return int(np.count_nonzero(self.sources != self.targets))

    def count_pairs(self) -> int:
        """The edges that the rows make, however light."""
        ends = np.sort(np.column_stack([self.sources, self.targets]), axis=1)
        return len(np.unique(ends[self.sources != self.targets], axis=0))

    def build(self, options: list[tuple[str, str]], caller: Caller) -> _native.Graph:
        """`options` are the library's, for the weights."""
        count = len(self.nodes.objects)
        sources = self.sources.astype(np.uint32, copy=False).tobytes()
        targets = self.targets.astype(np.uint32, copy=False).tobytes()
        if not options:
            return _native.Graph.from_arrays(caller, count, sources, targets)
        weights = self._finite_weights().tobytes()
        return _native.Graph.from_weighted_arrays(
            caller, count, sources, targets, weights, options, self._name
        )

    def _name(self, u: int, v: int) -> str:
        return f"the edge {shown(self.nodes.pair(u, v))}"

    def _finite_weights(self) -> Floats:
        given = self.weights
        if given is None:
            return np.ones(len(self.sources))
        if isinstance(given, np.ndarray) and given.dtype.kind in "biuf":
            weights = given.astype(np.float64, copy=False)
        else:
            weights = np.array([_as_float(weight) for weight in given], np.float64)

        # A loop is dropped, so its weight (a Laplacian's diagonal, say) need not be a valid one.
        is_bad = ~np.isfinite(weights) & (self.sources != self.targets)
        if is_bad.any():
            row = int(np.argmax(is_bad))
            edge = self._name(int(self.sources[row]), int(self.targets[row]))
            weight = given[row]
            plain = weight.item() if isinstance(weight, np.generic) else weight
            raise ValueError(
                f"{edge} has the weight {shown(plain)}, which is not a positive, finite number; "
                "mend it, or leave out weight="
            )
        return weights


def _as_float(weight: object) -> float:
    """NaN for what is no real number. NumPy would parse a string, and count a time's ticks."""
    if isinstance(weight, np.timedelta64):
        return np.nan
    if not isinstance(weight, (float, int, numbers.Real, Decimal, np.bool_)):
        return np.nan
    try:
        return float(weight)
    except OverflowError:
        return np.inf
