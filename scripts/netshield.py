"""NetShield, from the graph-tiger package, as a strategy of netshield.toml."""

import sys
from pathlib import Path

import networkx as nx
from graph_tiger.attacks import run_attack_method


def main(graph_file: str, k: str) -> None:
    graph = nx.Graph()
    for line in Path(graph_file).read_text().splitlines()[1:]:
        # NetShield chooses nodes. For edges it runs on the line graph, which has no weights.
        u, v = line.split()[:2]
        graph.add_edge(int(u), int(v))
    for u, v in run_attack_method(graph, "ns_line_edge", k=int(k)):
        print(u, v)


if __name__ == "__main__":
    main(*sys.argv[1:])
