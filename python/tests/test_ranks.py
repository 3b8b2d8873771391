"""The command's table of ranks against SciPy, from the same run's curves.csv."""

import itertools
import subprocess

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from test_command import BINARY

SPEC = """
[[graph]]
name = "g"
generator = {{ kind = "random", nodes = 14, edges = 22, seed = "1..{graphs}" }}

[[experiment]]
datasets = "g"
strategies = ["random", "deg-sum", "deg-product", "top-fegc", "greedy"]
k = [1, 3]
seeds = "1..2"

[[table]]
name = "ranks"
kind = "ranks"
"""


def wilcoxon(differences):
    if not differences.any():
        return 1.0
    untied = np.count_nonzero(differences)
    if untied > 50:
        options = {"zero_method": "pratt", "method": "asymptotic", "correction": False}
        return stats.wilcoxon(differences, **options).pvalue
    if len(differences) > 12:
        return None  # SciPy would have to try too many signs.
    every_sign = stats.PermutationMethod(n_resamples=np.inf)
    return stats.wilcoxon(differences, zero_method="pratt", method=every_sign).pvalue


@pytest.mark.parametrize("graphs", [10, 55])
def test_ranks_and_p_values_are_scipy_s(tmp_path, graphs):
    (tmp_path / "s.toml").write_text(SPEC.format(graphs=graphs))
    words = [BINARY, "--offline", "run", tmp_path / "s.toml", "--out", tmp_path]
    subprocess.run(words, capture_output=True, check=True)
    curves, ranks, pairs = (
        pd.read_csv(tmp_path / f"results/s/{name}.csv")
        for name in ("curves", "ranks", "ranks-pairs")
    )
    exact = curves[curves.k == 3].pivot_table("delta", "dataset", "strategy")[ranks.strategy]
    # SciPy ties only equal values, so rounding stands in for the tie rule.
    shares = exact.div(exact.max(axis=1), axis=0).round(10)
    assert (shares["greedy"] == shares["top-fegc"]).any()

    assert list(ranks.mean_rank) == pytest.approx(stats.rankdata(-shares, axis=1).mean(axis=0))
    assert list(ranks.wins) == list((shares == 1).sum())
    friedman = stats.friedmanchisquare(*shares.to_numpy().T).pvalue
    assert ranks.friedman_p[0] == pytest.approx(friedman, rel=1e-9, abs=0)

    assert list(zip(pairs.a, pairs.b, strict=True)) == list(itertools.combinations(shares, 2))
    checked = 0
    for pair in pairs.itertuples():
        a, b = exact[pair.a].to_numpy(), exact[pair.b].to_numpy()
        expected = wilcoxon(((a - b) / np.maximum(a, b)).round(10))
        if expected is not None:
            assert pair.p == pytest.approx(expected, rel=1e-9, abs=0)
            checked += 1
    assert checked >= 6

    ascending = pairs.sort_values("p")
    holm = (ascending.p * np.arange(len(pairs), 0, -1)).cummax().clip(upper=1)
    assert list(ascending.p_holm) == pytest.approx(list(holm), rel=1e-12, abs=0)
