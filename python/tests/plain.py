"""The definitions in plain NumPy, for NetworkX graphs, and graphs to try them on."""

import networkx as nx
import numpy as np

STRATEGIES = [
    "optimum",
    "greedy",
    "fast-greedy",
    "top-fegc",
    "betweenness",
    "deg-product",
    "deg-sum",
    "random",
    "pendant",
]


def forest_matrix(graph, weight=None):
    adjacency = nx.to_numpy_array(graph, weight=weight)
    laplacian = np.diag(adjacency.sum(axis=1)) - adjacency
    return np.linalg.inv(np.eye(len(graph)) + laplacian)


def index(graph, weight=None):
    return len(graph) * (np.trace(forest_matrix(graph, weight)) - 1)


def delta(graph, edges, weight=None):
    rest = graph.copy()
    for edge in edges:
        rest.remove_edge(*edge)
    return index(rest, weight) - index(graph, weight)


def random_graph(seed, n=14, m=19):
    """Weighted, with an isolated node, and with nodes and edges in no order."""
    random = np.random.default_rng(seed)
    graph = nx.Graph()
    graph.add_nodes_from(random.permutation(n).tolist())
    for u, v in random.permutation(list(nx.gnm_random_graph(n - 1, m, seed).edges)).tolist():
        graph.add_edge(u, v, weight=float(random.integers(1, 40)) / 8)
    return graph


def shuffled(graph, seed):
    random = np.random.default_rng(seed)
    nodes = list(graph)
    edges = list(graph.edges)
    result = nx.Graph()
    result.add_nodes_from(nodes[i] for i in random.permutation(len(nodes)))
    result.add_edges_from(edges[i][::-1] for i in random.permutation(len(edges)))
    return result
