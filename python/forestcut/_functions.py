"""The package's functions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._arguments import Common, check_keywords, sketch_error, text, whole
from ._caller import Caller
from ._network import Network, load
from ._pairs import edge_numbers, listed_edges, node_pairs, refuse_repeats
from ._results import Bound, Centrality, Cut, Distances, Index
from ._words import shown, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

Pairs = Iterable[Any] | Cut
Measures = str | Iterable[str]

_MAX_THREADS = 4096


def index(
    graph: object, *, seed: int = 1, measures: Measures = (), **options: Unpack[Common]
) -> Index:
    """The forest index ρ = n·Tr (I + L)⁻¹ − n.

    It is exact up to 25,000 nodes, once trees and other nodes of low degree are eliminated, and on
    far larger roads and lattices. Beyond that it is an estimate drawn from `seed`, with a warning.
    `measures` are as for `attack`.

    See help(forestcut) for `graph` and `options`.
    """
    seed = whole("seed", seed, 0)
    with _caller(index, options) as caller:
        wanted = _measures(measures, caller)
        network = load(graph, options, caller)
        value, std_error, components = network.graph.index(caller, seed)
        measured = {own.column: network.graph.measure(caller, own, [], [0])[0] for own in wanted}
    if std_error > 0:
        warn("too large for an exact inverse: the index is an estimate; see its std_error")
    return Index(
        value=value,
        std_error=std_error,
        n=network.graph.n,
        m=network.graph.m,
        components=components,
        measures=measured,
        _graph=str(network),
    )


def centrality(
    graph: object,
    *,
    eps: float | None = None,
    seed: int = 1,
    sketch: str = "practical",
    projection: str = "gaussian",
    **options: Unpack[Common],
) -> Centrality:
    """For each edge, how much deleting it alone raises the forest index.

    The values are exact, which takes cubic time in n or quadratic time in m. With `eps`, in
    (0, 0.5], they are ApproxC's estimates, in nearly linear time; `seed`, `sketch` ("practical" or
    "theoretical") and `projection` ("gaussian" or "signs") then shape the sketch.

    See help(forestcut) for `graph` and `options`.
    """
    with _caller(centrality, options) as caller:
        settings = _settings(caller, "fast-greedy", "auto", sketch, projection, eps, seed)
        network = load(graph, options, caller)
        if eps is None:
            values = network.graph.centrality(caller)
        else:
            caller.warns_of_notices = True
            values = network.graph.approx_centrality(caller, settings)
    return Centrality(
        exact=eps is None,
        _nodes=network.nodes.objects,
        _ends=np.frombuffer(network.graph.ends(), np.uint32).reshape(-1, 2),
        _values=np.frombuffer(values, np.float64),
        _graph=str(network),
    )


def attack(
    graph: object,
    k: int,
    strategy: str = "greedy",
    *,
    protect: Pairs | None = None,
    candidates: Pairs | None = None,
    measures: Measures = (),
    eps: float | None = None,
    seed: int = 1,
    engine: str = "auto",
    sketch: str = "practical",
    projection: str = "gaussian",
    **options: Unpack[Common],
) -> Cut:
    """Chooses `k` edges to delete, and scores them exactly. The graph is left as it is.

    strategy
        "greedy", "optimum", "fast-greedy", "top-fegc", "betweenness", "deg-product", "deg-sum",
        "random", "pendant" or "refine".
    protect, candidates
        Pairs of nodes, in either order: edges that must stay, and the only edges that may go.
    measures
        Others to record after each deletion, or "all": "components", "largest-component",
        "connected-pairs", "efficiency", "spectral-radius", "algebraic-connectivity",
        "kirchhoff-index" and "log-spanning-forests". Each is exact, or raises ValueError.
    eps, sketch, projection
        The sketch of "fast-greedy", as for `centrality`. `eps` is 0.3 unless it is given.
    seed
        For "fast-greedy", "random", "pendant" and "refine".
    engine
        How "greedy" and "top-fegc" get exact centralities: "auto", "dense" or "sparse". All three
        pick the same edges.

    See help(forestcut) for `graph` and `options`.
    """
    k = whole("k", k, 1)
    with _caller(attack, options) as caller:
        settings = _settings(caller, strategy, engine, sketch, projection, eps, seed)
        if eps is not None and not settings.is_sketched:
            warn(f"eps= has no effect on {settings.strategy}; it is for strategy='fast-greedy'")
        wanted = _measures(measures, caller)
        network = load(graph, options, caller)
        protected, allowed = _restrictions(network, protect, candidates)

        caller.warns_of_notices = settings.is_sketched
        edges = network.graph.select(caller, k, settings, protected, allowed)
        gains = network.graph.gains(caller, edges)
        measured = _along(edges, wanted, network, caller)
    pairs = [network.nodes.pair(*network.graph.endpoints(edge)) for edge in edges]
    title = f"{settings.strategy} ({network})"
    return Cut(edges=pairs, gains=gains, measures=measured, _title=title)


def bound(
    graph: object,
    k: int,
    *,
    protect: Pairs | None = None,
    candidates: Pairs | None = None,
    seed: int = 1,
    **options: Unpack[Common],
) -> Bound:
    """An upper bound on the Δρ of any `k` edges, beside what "greedy" and "refine" reach.

    `protect`, `candidates` and `seed` are as for `attack`. See help(forestcut) for `graph` and
    `options`.
    """
    k = whole("k", k, 1)
    with _caller(bound, options) as caller:
        settings = _settings(caller, "refine", "auto", "practical", "gaussian", None, seed)
        network = load(graph, options, caller)
        protected, allowed = _restrictions(network, protect, candidates)
        greedy, refined, upper = network.graph.bound(caller, k, settings, protected, allowed)
    return Bound(k=k, greedy=greedy, refined=refined, upper_bound=upper, _graph=str(network))


def score(
    graph: object, edges: Pairs, *, measures: Measures = (), **options: Unpack[Common]
) -> Cut:
    """The exact rise in the forest index from deleting `edges` in that order, at any graph size.

    `edges` lists pairs of nodes, each in either order. `measures` are as for `attack`. See
    help(forestcut) for `graph` and `options`.
    """
    with _caller(score, options) as caller:
        wanted = _measures(measures, caller)
        network = load(graph, options, caller)
        numbered = node_pairs(edges, "edges", network.nodes)
        numbers = edge_numbers(numbered, "edges", network)
        refuse_repeats(numbers, "edges", network)
        gains = network.graph.gains(caller, numbers)
        measured = _along(numbers, wanted, network, caller)
    pairs = [network.nodes.pair(u, v) for u, v in numbered]
    return Cut(edges=pairs, gains=gains, measures=measured, _title=f"score ({network})")


def distance(graph: object, pairs: Pairs, **options: Unpack[Common]) -> Distances:
    """The exact forest distance ρ_uv and proximity ω_uv of any `pairs` of nodes.

    See help(forestcut) for `graph` and `options`.
    """
    with _caller(distance, options) as caller:
        network = load(graph, options, caller)
        numbered = node_pairs(pairs, "pairs", network.nodes)
        found = network.graph.distances(caller, numbered)
    return Distances(
        pairs=[network.nodes.pair(u, v) for u, v in numbered],
        distance=[value for value, _ in found],
        proximity=[value for _, value in found],
        _graph=str(network),
    )


def _caller(function: Callable[..., object], options: Common) -> Caller:
    check_keywords(options, function.__annotations__)
    threads = options.get("threads")
    count = 0 if threads is None else whole("threads", threads, 1, _MAX_THREADS)
    return Caller(count, bool(options.get("progress")))


def _restrictions(
    network: Network, protect: Pairs | None, candidates: Pairs | None
) -> tuple[list[int], list[int] | None]:
    if network.graph.m == 0:
        raise ValueError("the graph has no edges to delete; give one that has some")
    protected = [] if protect is None else listed_edges(protect, "protect", network)
    allowed = None if candidates is None else listed_edges(candidates, "candidates", network)
    return protected, allowed


def _measures(given: object, caller: Caller) -> list[_native.Measure]:
    words = given.split(",") if isinstance(given, str) else given
    if not isinstance(words, Iterable):
        raise ValueError(f"measures={shown(given)} is no list of names; give one, or 'all'")
    named = (_native.Measure.named_by(caller, text("measures", word)) for word in words)
    return list({own.column: own for measures in named for own in measures}.values())


def _along(
    edges: list[int], measures: list[_native.Measure], network: Network, caller: Caller
) -> dict[str, list[float]]:
    ks = list(range(1, len(edges) + 1))
    return {own.column: network.graph.measure(caller, own, edges, ks) for own in measures}


def _settings(
    caller: Caller,
    strategy: str,
    engine: str,
    sketch: str,
    projection: str,
    eps: float | None,
    seed: int,
) -> _native.Options:
    return _native.Options(
        caller,
        text("strategy", strategy),
        text("engine", engine),
        text("sketch", sketch),
        text("projection", projection),
        sketch_error(eps),
        whole("seed", seed, 0),
    )
