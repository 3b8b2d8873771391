"""Deletes the edge whose ends have the fewest neighbours, k times.

An edge scores the degree of its weaker end, plus alpha times that of its stronger end.
"""

import sys
from collections import Counter
from pathlib import Path

graph, k, alpha = Path(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3])
lines = graph.read_text().splitlines()
edges = [line.split()[:2] for line in lines if not line.startswith("#")]
degree = Counter(node for edge in edges for node in edge)


def score(edge: list[str]) -> float:
    weaker, stronger = sorted(degree[node] for node in edge)
    return weaker + alpha * stronger


for _ in range(k):
    chosen = min(edges, key=score)
    edges.remove(chosen)
    degree.subtract(chosen)
    print(*chosen)
