"""Writes seeded graphs with NetworkX's, igraph's and pandas's own writers, and reads them back.

forestcut may read a file rightly or refuse it. It fails the check with a wrong graph, unless the
bytes are also a sound edge list and it said so; with a crash; and with advice that cannot give the
right graph.
"""

import argparse
import collections
import dataclasses
import enum
import math
import random
import subprocess
import sys
import tempfile
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np

from advice import proposals
from round_trip_cases import Case, draw_case

# What the load report says when the same bytes could be read in another way.
NOTICES = ["if it is pandas's header", "would give a graph too", "look like edges"]


class Outcome(enum.Enum):
    RIGHT = "read rightly"
    ADVISED = "read rightly with the advice"
    REFUSED = "refused"
    NOTICED = "also a sound edge list, read so with a notice"
    WRONG = "WRONG GRAPH"
    MISLED = "WRONG ADVICE"
    CRASHED = "CRASHED"


FAILURES = {Outcome.WRONG, Outcome.MISLED, Outcome.CRASHED}


def forest_index(graph: nx.Graph, weighted: bool) -> float:
    simple = nx.Graph(graph)
    simple.remove_edges_from(list(nx.selfloop_edges(simple)))
    adjacency = nx.to_numpy_array(simple, weight="weight" if weighted else None)
    n = len(adjacency)
    laplacian = np.diag(adjacency.sum(axis=1)) - adjacency
    return float(n * np.trace(np.linalg.inv(np.eye(n) + laplacian)) - n)


@dataclasses.dataclass
class Reading:
    code: int
    is_right: bool
    report: str

    def is_excused(self, case: Case) -> bool:
        """Whether the bytes are also a sound edge list, and the report says so."""
        return self.code == 0 and case.is_bare and any(notice in self.report for notice in NOTICES)


def read(binary: Path, case: Case, flags: list[str]) -> Reading:
    command = [str(binary), "--offline", "--threads=1", "index", str(case.path), "--component=all"]
    command += ["--weighted"] * case.weighted + flags
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        return Reading(done.returncode, False, done.stderr)
    n, _, _, index, _ = done.stdout.splitlines()[1].split(",")
    expected = forest_index(case.graph, case.weighted)
    is_right = int(n) == len(case.graph) and math.isclose(float(index), expected, rel_tol=1e-6)
    return Reading(0, is_right, done.stderr)


def advice_leads_right(binary: Path, case: Case, flags: list[str], report: str) -> bool | None:
    """Whether a user who knows the file gets its graph from the advice. None if there is none."""
    results = []
    for advice in proposals(report):
        cured = flags + advice
        reading = read(binary, case, cured)
        if reading.code == 0:
            results.append(reading.is_right or reading.is_excused(case))
        else:
            results.append(advice_leads_right(binary, case, cured, reading.report) or False)
    return any(results) if results else None


def judge(binary: Path, case: Case) -> tuple[Outcome, str]:
    reading = read(binary, case, [])
    if reading.is_right:
        return Outcome.RIGHT, reading.report
    if reading.code not in (0, 2):
        return Outcome.CRASHED, reading.report
    if reading.code == 0:
        return Outcome.NOTICED if reading.is_excused(case) else Outcome.WRONG, reading.report
    leads_right = advice_leads_right(binary, case, [], reading.report)
    outcomes = {True: Outcome.ADVISED, False: Outcome.MISLED, None: Outcome.REFUSED}
    return outcomes[leads_right], reading.report


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--cases", type=int, default=1500)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="a folder to leave the files in")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")

    tally: collections.Counter[Outcome] = collections.Counter()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        draws = random.Random(arguments.seed)
        cases = [draw_case(draws, folder / str(number)) for number in range(arguments.cases)]
        judged = pool.map(lambda case: judge(arguments.binary, case), cases)
        for case, (outcome, report) in zip(cases, judged, strict=True):
            tally[outcome] += 1
            if outcome in FAILURES:
                print(f"{outcome.value}: {case.description}\n{report}", flush=True)

    for outcome in Outcome:
        print(f"{tally[outcome]:6} {outcome.value.lower()}")
    failed = sum(tally[outcome] for outcome in FAILURES)
    print(f"{len(cases) - failed} passed, {failed} failed")
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main()
