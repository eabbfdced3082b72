"""Comparisons with exact laws that owe nothing to ``variates.checks``.

Each call wrongly fails a right sampler with probability at most about ALPHA, so a suite with a
thousand of them raises a false alarm for about one choice of seeds in a thousand.
"""

import numpy as np
from scipy import stats

ALPHA = 1e-6
N = 200_000

_TAIL = np.array([1e-4, 1e-3, 5e-3])
_LEVELS = np.concatenate([_TAIL, np.linspace(0.02, 0.98, 49), 1 - _TAIL[::-1]])


def assert_counts(observed, probabilities):
    """Each cell's count is within exact binomial bounds, and all pass a chi-square test."""
    observed, p = np.ravel(observed), np.clip(np.ravel(probabilities).astype(float), 0, 1)
    n = observed.sum()
    assert abs(p.sum() - 1) < 1e-6, "the cells must cover the whole law"
    tail = np.minimum(stats.binom.cdf(observed, n, p), stats.binom.sf(observed - 1, n, p))
    worst = tail.argmin()
    assert 2 * tail[worst] * p.size > ALPHA / 2, (
        f"cell {worst} holds {observed[worst]} draws; expected {n * p[worst]:.1f}"
    )
    full = n * p >= 50
    if full.sum() > 1:
        expected = observed[full].sum() * p[full] / p[full].sum()
        assert stats.chisquare(observed[full], expected).pvalue > ALPHA / 2


def assert_follows(x, dist, edges=None):
    """``x`` fits a frozen SciPy law, continuous or discrete, on cells that reach into the tails.

    With ``edges``, ``dist`` needs only a ``cdf``.
    """
    x = np.ravel(x)
    assert np.isfinite(x).all()
    if edges is None:
        low, high = dist.support()
        assert low <= x.min() and x.max() <= high
        edges = dist.ppf(_LEVELS)
    edges = np.unique(edges)
    observed = np.bincount(np.searchsorted(edges, x, side="left"), minlength=edges.size + 1)
    assert_counts(observed, np.diff(dist.cdf(edges), prepend=0, append=1))


def assert_mean(x, mean):
    """The mean along axis 0 is within the normal bound, with the sample's own standard error."""
    x = np.asarray(x, dtype=float)
    bound = stats.norm.isf(ALPHA / 2 / x[0].size) * x.std(axis=0, ddof=1) / np.sqrt(len(x))
    assert (np.abs(x.mean(axis=0) - mean) <= bound + 1e-12 * np.abs(mean)).all(), x.mean(axis=0)
