"""Random graphs, labelled in many ways and written by other libraries, for check_round_trip.py."""

import dataclasses
import json
import random
from collections.abc import Callable, Hashable
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd

AWKWARD = [
    "New York",
    "O'Hare",
    'the "hub"',
    "a,b",
    "x;y",
    "Zoë",
    "東京",
    "A&B",
    "<i>",
    "p|q",
    "=1+1",
]
AWKWARD += ["Apollo\u00a011", "50%", "C#", "(x)", "-", "1e3x", "St. Paul", "tab", "é"]

END_NAMES = [
    ("source", "target"),
    ("From Bus", "To Bus"),
    ("node_a", "node_b"),
    ("start", "end"),
    ("bus0", "bus1"),
    ("origin_id", "destination_id"),
    ("person", "friend"),
]


@dataclasses.dataclass
class Case:
    path: Path
    graph: nx.Graph
    """What the file holds."""
    weighted: bool
    description: str
    is_bare: bool = False
    """Whether the file has no names for its columns, so that only its values can tell them."""


def draw_shape(draws: random.Random) -> tuple[str, nx.Graph]:
    n = draws.randint(12, 60)
    seed = draws.randrange(1 << 30)
    shapes: dict[str, Callable[[], nx.Graph]] = {
        "random": lambda: nx.gnm_random_graph(n, draws.randint(n, 3 * n), seed),
        "scale-free": lambda: nx.barabasi_albert_graph(n, 2, seed),
        "small-world": lambda: nx.watts_strogatz_graph(n, 4, 0.2, seed),
        "grid": lambda: nx.grid_2d_graph(4, n // 4),
        "tree": lambda: nx.random_labeled_tree(n, seed=seed),
        "ring": lambda: nx.cycle_graph(n),
        "star": lambda: nx.star_graph(n),
        "bipartite": lambda: nx.bipartite.gnmk_random_graph(n // 2, n // 2, 2 * n, seed),
    }
    name = draws.choice(list(shapes))
    shape = nx.convert_node_labels_to_integers(shapes[name]())
    plain = nx.empty_graph(len(shape))
    edges = list(shape.edges)
    if draws.random() < 0.5:
        draws.shuffle(edges)
    plain.add_edges_from(edges)
    return name, plain


def draw_graph(draws: random.Random) -> tuple[str, nx.Graph]:
    shape_name, shape = draw_shape(draws)
    scattered = draws.sample(range(10**6), len(shape))
    labellings: dict[str, Callable[[int], Hashable]] = {
        "from 0": lambda node: node,
        "from 1": lambda node: node + 1,
        "from 100": lambda node: node + 100,
        "scattered": lambda node: scattered[node],
        "words": lambda node: f"n{scattered[node]:x}",
        "awkward": lambda node: AWKWARD[node % len(AWKWARD)] + "z" * (node // len(AWKWARD)),
    }
    weightings: dict[str, Callable[[], float]] = {
        "fractions": lambda: round(draws.uniform(0.1, 9), 2),
        "counts": lambda: draws.randint(1, 5),
        "scores": lambda: draws.randint(150, 999),
    }
    labelling = draws.choice(list(labellings))
    weighting = draws.choice(list(weightings))
    graph = nx.relabel_nodes(shape, labellings[labelling])
    for u, v in graph.edges:
        graph[u][v]["weight"] = weightings[weighting]()
    return f"{shape_name}, labels {labelling}, {weighting}", graph


def without_isolated(graph: nx.Graph) -> nx.Graph:
    return graph.edge_subgraph(graph.edges)


def by_networkx(draws: random.Random, graph: nx.Graph, stem: Path) -> Case:
    def write_json(graph: nx.Graph, path: Path) -> None:
        data = nx.node_link_data(graph, edges=draws.choice(["edges", "links"]))
        path.write_text(json.dumps(data, indent=draws.choice([None, 1])), encoding="utf-8")

    def write_pairs(graph: nx.Graph, path: Path) -> None:
        lines = [str(edge) for edge in graph.edges(data="weight")]
        text = draws.choice(["\n".join(lines), str(list(graph.edges(data=True)))])
        path.write_text(text, encoding="utf-8")

    delimiter = draws.choice([" ", " ", ",", "\t"])
    # Each with its ending, whether it holds weights, and whether it holds isolated nodes.
    writers: list[tuple[str, Callable[[nx.Graph, Path], None], bool, bool]] = [
        ("graphml", nx.write_graphml, True, True),
        ("gexf", nx.write_gexf, True, True),
        ("gml", lambda graph, path: nx.write_gml(graph, path, stringizer=str), True, True),
        ("net", nx.write_pajek, True, True),
        ("json", write_json, True, True),
        ("pairs.txt", write_pairs, True, False),
        ("adjlist", lambda graph, path: nx.write_adjlist(graph, path, "#", delimiter), False, True),
        ("multi.txt", nx.write_multiline_adjlist, True, True),
        ("g6", nx.write_graph6, False, True),
        (
            "dict.txt",
            lambda graph, path: nx.write_edgelist(graph, path, "#", delimiter),
            True,
            False,
        ),
        (
            "plain.txt",
            lambda g, path: nx.write_edgelist(g, path, "#", delimiter, False),
            False,
            False,
        ),
        ("w.txt", lambda g, path: nx.write_weighted_edgelist(g, path, "#", delimiter), True, False),
    ]
    ending, write, has_weights, has_isolated = draws.choice(writers)
    path = stem.with_suffix(f".{ending}")
    write(graph, path)
    held = graph if has_isolated else without_isolated(graph)
    return Case(path, held, has_weights and draws.random() < 0.5, f"NetworkX, {delimiter!r}")


def by_igraph(draws: random.Random, graph: nx.Graph, stem: Path) -> Case:
    own = igraph.Graph.from_networkx(graph)
    own.vs["name"] = [str(node) for node in graph]
    del own.vs["_nx_name"]
    has_spaces = any(len(name.split(" ")) > 1 for name in own.vs["name"])
    # Each with whether it holds weights, and whether it holds isolated nodes.
    writers: list[tuple[str, Callable[[str], None], bool, bool]] = [
        ("graphml", own.write_graphml, True, True),
        ("graphmlz", own.write_graphmlz, True, True),
        ("gml", own.write_gml, True, True),
        ("net", own.write_pajek, True, True),
        ("dot", own.write_dot, True, True),
        ("leda", own.write_leda, True, True),
        ("dimacs", lambda path: own.write_dimacs(path, 0, 1, "weight"), True, True),
        ("edges", own.write_edgelist, False, False),
        ("adjacency", own.write_adjacency, False, True),
    ]
    if not has_spaces:
        writers += [("ncol", own.write_ncol, True, False), ("lgl", own.write_lgl, True, True)]
    ending, write, has_weights, has_isolated = draws.choice(writers)
    path = stem.with_suffix(f".{ending}")
    write(str(path))
    held = graph if has_isolated else without_isolated(graph)
    return Case(path, held, has_weights and draws.random() < 0.5, "igraph")


def save_frame(draws: random.Random, frame: pd.DataFrame, stem: Path) -> tuple[Path, bool, bool]:
    """Returns the path, and whether the file has an index and a header."""
    index = draws.random() < 0.5
    header = draws.random() < 0.65
    ending, separator = draws.choice(
        [("csv", ","), ("csv", ","), ("csv", ";"), ("tsv", "\t")] * 2 + [("xlsx", "")]
    )
    path = stem.with_suffix(f".{ending}")
    if separator:
        frame.to_csv(path, sep=separator, index=index, header=header)
    else:
        frame.to_excel(path, index=index, header=header)
    return path, index, header


def as_edge_table(draws: random.Random, graph: nx.Graph, stem: Path) -> Case:
    u, v = draws.choice(END_NAMES)
    frame = nx.to_pandas_edgelist(graph, source=u, target=v)
    rows = len(frame)
    extras: dict[str, list[object]] = {
        "line_id": [*range(5000, 5000 + rows)],
        "kind": [draws.choice(["ac", "dc"]) for _ in range(rows)],
        "year": [draws.randint(1990, 2020) for _ in range(rows)],
    }
    if draws.random() < 0.4:
        del frame["weight"]
    for name in draws.sample(list(extras), draws.choice([0, 0, 1, 2])):
        frame[name] = extras[name]
    columns = list(frame.columns)
    if draws.random() < 0.5:
        draws.shuffle(columns)
    frame = frame[columns]
    if draws.random() < 0.2:
        frame = frame.sample(frac=1, random_state=draws.randrange(1 << 30))
    is_numbered = draws.random() < 0.15
    if is_numbered:
        frame.columns = range(len(columns))
    path, index, header = save_frame(draws, frame, stem)
    is_bare = is_numbered or not header
    # Without names, nothing can tell a weight from the other numbers.
    can_tell_weight = "weight" in columns and (not is_bare or columns[2:] == ["weight"])
    weighted = can_tell_weight and draws.random() < 0.5
    description = f"pandas {columns}, {index=}, {header=}, {is_numbered=}"
    return Case(path, without_isolated(graph), weighted, description, is_bare)


def as_matrix(draws: random.Random, graph: nx.Graph, stem: Path) -> Case:
    weighted = draws.random() < 0.5
    if draws.random() < 0.2:
        path = stem.with_suffix(".txt")
        np.savetxt(path, nx.to_numpy_array(graph))
        return Case(path, graph, weighted, "NumPy matrix")
    frame = nx.to_pandas_adjacency(graph, dtype=draws.choice([float, object]))
    path, index, header = save_frame(draws, frame, stem)
    return Case(path, graph, weighted, f"pandas matrix, {index=}, {header=}")


def draw_case(draws: random.Random, stem: Path) -> Case:
    description, graph = draw_graph(draws)
    write = draws.choices([as_edge_table, by_networkx, by_igraph, as_matrix], [10, 5, 3, 2])[0]
    case = write(draws, graph, stem)
    case.description = f"{case.path.name}: {description}; {case.description}"
    return case
