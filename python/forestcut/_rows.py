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

_UNWEIGHTED = "mend it, or leave out weight="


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

    def build(self, repeats: str | None, caller: Caller) -> _native.Graph:
        weights = self._checked_weights()
        try:
            return self._merge(weights, repeats or "same", caller)
        except ValueError:
            if weights is not None and repeats in (None, "same"):
                self._refuse_conflict(weights, caller)
            raise

    def _merge(self, weights: Floats | None, repeats: str, caller: Caller) -> _native.Graph:
        return _native.Graph.from_arrays(
            caller,
            len(self.nodes.objects),
            self.sources.astype(np.uint32, copy=False).tobytes(),
            self.targets.astype(np.uint32, copy=False).tobytes(),
            None if weights is None else weights.tobytes(),
            repeats,
        )

    def _refuse_conflict(self, weights: Floats, caller: Caller) -> None:
        """Names an edge with two weights by the caller's nodes, where the library has numbers."""
        try:
            lightest = self._merge(weights, "min", caller)
            heaviest = self._merge(weights, "max", caller)
        except ValueError:
            return
        least = np.frombuffer(lightest.weights())
        most = np.frombuffer(heaviest.weights())
        edge = int(np.argmax(least != most))
        pair = self.nodes.pair(*lightest.endpoints(edge))
        raise ValueError(
            f"the edge {shown(pair)} is given with the weights {least[edge]} and {most[edge]}; "
            "say how to merge them with repeats='sum', 'mean', 'min' or 'max'"
        ) from None

    def _checked_weights(self) -> Floats | None:
        given = self.weights
        if given is None:
            return None
        if isinstance(given, np.ndarray) and given.dtype.kind in "biuf":
            weights = given.astype(np.float64, copy=False)
        else:
            weights = np.array([_as_float(weight) for weight in given], np.float64)

        # A loop is dropped, so its weight (a Laplacian's diagonal, say) need not be a valid one.
        is_bad = ~(np.isfinite(weights) & (weights > 0)) & (self.sources != self.targets)
        if is_bad.any():
            row = int(np.argmax(is_bad))
            pair = self.nodes.pair(int(self.sources[row]), int(self.targets[row]))
            weight = given[row]
            plain = weight.item() if isinstance(weight, np.generic) else weight
            raise ValueError(
                f"the edge {shown(pair)} has the weight {shown(plain)}, which is not a positive, "
                f"finite number; {_UNWEIGHTED}"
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
