"""Runs forestcut beside its first release on the hard cases, whole process against whole process.

Start it with `scripts/benchmark.sh DATA --release`, which builds both.
"""

import argparse
import csv
import math
import os
import random
import resource
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import igraph

# A run of the release that takes less is repeated, and the fastest of each side counts.
REPEATED_BELOW = 15.0

FLIXSTER_SIZE = """
[[graph]]
name = "flixster-size"
generator = { kind = "power-law", nodes = 2523386, edges = 7918801, leaves = 0.59, seed = 1 }

[[experiment]]
datasets = "flixster-size"
strategies = "greedy"
k = 50
"""

Rows = list[dict[str, str]]


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    # None if the run was stopped.
    rows: Rows | None


def read_rows(path: Path) -> Rows:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def agree(ours: Rows, theirs: Rows) -> bool:
    """The same edges in the same order, and the same values to nine digits."""

    def same(own: dict[str, str], other: dict[str, str]) -> bool:
        if "forest_index" in own:
            error = abs(float(own["forest_index"]) - float(other["forest_index"]))
            return error <= 4 * float(other["std_error"]) + 1e-9 * float(own["forest_index"])
        value = "gain" if "gain" in own else "centrality"
        is_close = math.isclose(float(own[value]), float(other[value]), rel_tol=1e-9)
        return is_close and (own["u"], own["v"]) == (other["u"], other["v"])

    return len(ours) == len(theirs) and all(map(same, ours, theirs))


def peaks(ours: Run, theirs: Run) -> str:
    """A child starts with this script's own peak, so a smaller one cannot be known."""
    floor = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    sizes = [run.peak_bytes for run in (ours, theirs)]
    return " / ".join(f"{size / 1e6:.0f}" if size > floor else "—" for size in sizes)


@dataclass
class Race:
    ours: Path
    release: Path
    data: Path
    scratch: Path
    cap: float
    only: Sequence[str]
    all_agree: bool = True

    def run(self, binary: Path, arguments: Sequence[str | Path], cap: float) -> Run:
        printed = self.scratch / "printed.csv"
        settings = ["--offline", "--threads=2", f"--mirror={self.data / 'mirror'}"]
        started = time.perf_counter()
        with printed.open("w") as output, (self.scratch / "said.txt").open("w") as said:
            process = subprocess.Popen([binary, *settings, *arguments], stdout=output, stderr=said)
            timer = threading.Timer(cap, process.kill)
            timer.start()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
            timer.cancel()
        if seconds >= cap:
            # The peak of a spec's worker is not known unless the run has waited for it.
            return Run(cap, 0 if arguments[0] == "run" else 1024 * usage.ru_maxrss, None)
        if status != 0:
            sys.exit(f"{binary} failed:\n{(self.scratch / 'said.txt').read_text()}")
        # A spec's edges are in its results.
        if arguments[0] == "run":
            printed = self.scratch / "results/spec/edges.csv"
        return Run(seconds, 1024 * usage.ru_maxrss, read_rows(printed))

    def row(
        self,
        what: str,
        on: str,
        goal: float,
        arguments: Sequence[str | Path],
        for_release: Sequence[str | Path] | None = None,
    ) -> None:
        if self.only and not any(word in f"{what} {on}" for word in self.only):
            return
        runs: list[tuple[Run, Run]] = []
        while not runs or (len(runs) < 2 and runs[0][1].seconds < REPEATED_BELOW):
            own = self.run(self.ours, arguments, 10 * self.cap)
            runs.append((own, self.run(self.release, for_release or arguments, self.cap)))
        ours, theirs = (min(side, key=lambda run: run.seconds) for side in zip(*runs, strict=True))
        if ours.rows is None:
            sys.exit(f"{what} on {on} did not end")

        verdict = "not compared"
        is_comparable = for_release is None or for_release[0] != "index"
        if theirs.rows is not None and is_comparable:
            verdict = "yes" if agree(ours.rows, theirs.rows) else "NO"
        self.all_agree &= verdict != "NO"
        ratio = theirs.seconds / ours.seconds
        over = "over " if theirs.rows is None else ""
        is_short = ratio < goal and (theirs.rows is not None or ratio < 1)
        fields = [
            what,
            on,
            f"{ours.seconds:.3g}",
            f"{over}{theirs.seconds:.3g}",
            f"{over}{ratio:.1f}",
            f"{goal:g}" + (" (short)" if is_short else ""),
            peaks(ours, theirs),
            verdict,
        ]
        print("|", " | ".join(fields), "|", flush=True)

    def file(self, name: str, rows: Iterable[Sequence[object]]) -> Path:
        path = self.scratch / f"{name}.txt"
        with path.open("w") as file:
            file.writelines(" ".join(map(str, row)) + "\n" for row in rows)
        return path

    def lattice(self, side: int, *, is_torus: bool) -> Path:
        graph = igraph.Graph.Lattice([side, side], circular=is_torus)
        return self.file("lattice", graph.get_edgelist())

    def greedy(self, on: str, graph: str | Path, goal: float, k: int = 50, *more: str) -> None:
        self.row(f"Greedy, k = {k:,}", on, goal, ["attack", graph, "-k", str(k), *more])

    def all_rows(self) -> None:
        roads = self.data / "stress/road-ne.txt.gz"
        for name in ["Douban", "Gowalla", "TwitterFollows", "CondMat"]:
            # Fills the cache, which neither side should pay for.
            self.run(self.ours, ["attack", name, "-k", "1", "-s", "deg-sum"], 1e3)
        for name in ["Douban", "Gowalla", "TwitterFollows"]:
            self.greedy(name, name, 3)
        self.greedy("the roads", roads, 3)
        self.greedy("the wave mesh", self.data / "stress/wave-mesh.txt.gz", 3)
        spec = self.scratch / "spec.toml"
        spec.write_text(FLIXSTER_SIZE)
        run_spec: list[str | Path] = ["run", spec, "--force", "--out", self.scratch]
        self.row("Greedy, k = 50", "Flixster's size (synthetic)", 3, run_spec)
        self.greedy("CondMat", "CondMat", 15, 5000)
        self.greedy("Douban", "Douban", 10, 2000)
        at_random = ["attack", "CondMat", "-k", "5000", "-s", "random"]
        self.row("scoring 5,000 random edges", "CondMat", 3, at_random)
        self.greedy("a 200 × 200 torus", self.lattice(200, is_torus=True), 50)

        random.seed(1)
        attached = self.file("attached", igraph.Graph.Barabasi(100_000, 10).get_edgelist())
        self.greedy("Barabási–Albert, 100,000 nodes, 10 edges each", attached, 5)
        listed = self.run(self.ours, ["centrality", "Gowalla", "--eps=0.5"], 1e3).rows or []
        heavy = self.file("heavy", ((e["u"], e["v"], random.randint(150, 999)) for e in listed))
        del listed
        self.greedy("Gowalla, weights 150 to 999", heavy, 15, 50, "--weighted")

        grid = self.lattice(300, is_torus=False)
        self.row("`centrality`", "a 300 × 300 grid", 100, ["centrality", grid])
        estimate: list[str | Path] = ["index", roads]
        self.row("exact `index`, against its estimate", "the roads", 1, estimate)
        what = "exact `centrality`, against that estimate"
        self.row(what, "the roads", 1, ["centrality", roads], estimate)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ours", type=Path)
    parser.add_argument("release", type=Path)
    parser.add_argument("data", type=Path, help="a folder with mirror/ and stress/")
    parser.add_argument("--cap", type=float, default=300, help="seconds for a run of the release")
    parser.add_argument("--only", nargs="+", default=[], help="rows that hold one of these words")
    given = parser.parse_args()
    print("| what | on | ours (s) | release (s) | ratio | goal | peak MB, ours / release | agree |")
    print("|---|---|--:|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as scratch:
        race = Race(given.ours, given.release, given.data, Path(scratch), given.cap, given.only)
        race.all_rows()
    sys.exit(0 if race.all_agree else "some answers differ")


if __name__ == "__main__":
    main()
