"""Takes scripts/nightly.sh through good and bad nights, with the real binary on a tiny spec.

Usage: check_nightly.py BINARY
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

SCRIPT = Path(__file__).resolve().parent / "nightly.sh"
BUNDLED = ["karate-club", "les-miserables"]
# Offline and with an empty cache, this is a download that fails.
UNAVAILABLE = ["Dolphins"]


@dataclass
class Night:
    passed: bool
    timed: bool
    log: str


class Checkout:
    """The script beside a spec of our choice, and a `cargo` that builds nothing."""

    def __init__(self, root: Path, binary: Path) -> None:
        self.root = root
        self.baseline = root / "state/baseline"
        self.latest = root / "state/latest"
        for folder in ["scripts", "configs", "bin", "target/release"]:
            (root / folder).mkdir(parents=True)
        shutil.copy(SCRIPT, root / "scripts")
        (root / "target/release/forestcut").symlink_to(binary)
        cargo = root / "bin/cargo"
        cargo.write_text('#!/bin/sh\nexit "$BUILD_STATUS"\n')
        cargo.chmod(0o755)

    def night(self, datasets: list[str], build_status: int = 0) -> Night:
        spec = f"[[experiment]]\ndatasets = {datasets}\nstrategies = 'deg-sum'\nk = 2\n"
        (self.root / "configs/nightly.toml").write_text(spec)
        outputs = self.root / "outputs"
        outputs.write_text("")
        environment = {
            "PATH": f"{self.root / 'bin'}:{os.environ['PATH']}",
            "BUILD_STATUS": str(build_status),
            "FORESTCUT_CACHE": str(self.root / "cache"),
            "GITHUB_ACTIONS": "true",
            "GITHUB_OUTPUT": str(outputs),
        }
        command = ["scripts/nightly.sh", "state", "--offline"]
        ran = subprocess.run(
            command, cwd=self.root, env=environment, capture_output=True, text=True, check=False
        )
        timed = "timed=true" in outputs.read_text()
        return Night(ran.returncode == 0, timed, ran.stdout + ran.stderr)


def the_first_night_warns_and_the_next_compares(checkout: Checkout) -> None:
    first = checkout.night(BUNDLED)
    assert first.passed and first.timed and "::warning::" in first.log, first
    second = checkout.night(BUNDLED)
    assert second.passed and second.timed and "::warning::" not in second.log, second


def a_regression_fails_and_leaves_the_baseline(checkout: Checkout) -> None:
    checkout.night(BUNDLED)
    before = (checkout.baseline / "curves.csv").read_text()
    night = checkout.night(BUNDLED[:1])
    assert not night.passed and night.timed, night
    assert (checkout.baseline / "curves.csv").read_text() == before


def a_failed_build_leaves_no_older_results(checkout: Checkout) -> None:
    checkout.night(BUNDLED)
    night = checkout.night(BUNDLED, build_status=101)
    assert not night.passed and not night.timed, night
    assert checkout.baseline.exists() and not checkout.latest.exists()


def a_failed_download_makes_no_baseline(checkout: Checkout) -> None:
    nothing = checkout.night(UNAVAILABLE)
    assert not nothing.passed and not nothing.timed, nothing
    partial = checkout.night(BUNDLED + UNAVAILABLE)
    assert not partial.passed and partial.timed, partial
    assert not checkout.baseline.exists()


def another_processor_is_named(checkout: Checkout) -> None:
    checkout.night(BUNDLED)
    manifest = checkout.baseline / "manifest.json"
    manifest.write_text(re.sub(r'("processor": ")', r"\1Other ", manifest.read_text()))
    night = checkout.night(BUNDLED)
    assert night.passed and "times are not compared" in night.log, night


CASES = [
    the_first_night_warns_and_the_next_compares,
    a_regression_fails_and_leaves_the_baseline,
    a_failed_build_leaves_no_older_results,
    a_failed_download_makes_no_baseline,
    another_processor_is_named,
]


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    binary = Path(sys.argv[1]).resolve(strict=True)
    failed = 0
    for case in CASES:
        with tempfile.TemporaryDirectory() as folder:
            try:
                case(Checkout(Path(folder), binary))
            except AssertionError as error:
                print(f"{case.__name__} failed: {error}", file=sys.stderr)
                failed += 1
    print(f"nightly: {len(CASES) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
