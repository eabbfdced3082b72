"""Do values recur more often than chance and rounding allow, or less often?"""

import numpy as np
from scipy import stats

from .._types import Floats
from . import wording
from .cells import Cells
from .report import Finding
from .rounding import tie_breaker


def repeats(ordered: Floats, cells: Cells) -> list[Finding]:
    """Test the number of repeated draws, and the most surprising single value."""
    n = ordered.size
    values, extra = np.unique(ordered[1:][ordered[1:] == ordered[:-1]], return_counts=True)
    chances = _chance(values, cells)
    # Among values whose chance is at most q, draw i repeats an earlier one with chance at most
    # (i - 1) q. Likelier values, such as the ends of Beta(0.001, 0.001), are left out.
    deciles = np.searchsorted(cells.below, np.arange(1, 10) / 10).clip(max=cells.edges.size - 1)
    typical = float(np.median(_chance(cells.edges[deciles], cells))) * 1.5
    count, mean = int(extra[chances <= typical].sum()), typical * n * (n - 1) / 2
    many = float(stats.poisson.sf(count - 1, mean)) if count > mean + 1 else 1.0
    spike, copies, value = 1.0, 0, 0.0
    if values.size:
        each = stats.binom.sf(extra - 1, n - 1, chances)
        if cells.law.discrete:  # Too many of a common value is a fault of shape.
            each[n * chances > 1] = 1
        j = np.lexsort((-extra, each))[0]
        spike, copies, value = min(1.0, n * float(each[j])), extra[j] + 1, values[j]
    total = (
        f"{wording.draws(count)} the same as an earlier one, more than chance allows. Look for "
        "resampling from a pool, a reused seed, a short period, or rounding."
    )
    single = (
        f"The value {cells.show(value)} occurs {copies:,} times, more than chance allows. "
        "Look for clipping, a default value, or a reused draw."
    )
    findings = [
        Finding("repeats", "number of repeats", many, 1, total),
        Finding("repeats", "most repeated value", spike, 1, single),
    ]
    if 10 * copies > count:
        findings.reverse()
    if cells.law.discrete:
        findings.append(_too_few(ordered, int(extra.sum()), cells))
    return findings


def _too_few(ordered: Floats, count: int, cells: Cells) -> Finding:
    """Test for sampling without replacement.

    In any order, a draw is a repeat with chance equal to the mass of the values seen before it.
    If these chances add up to ``mean``, then ``4**-count * exp(0.75 * mean)`` has expectation at
    most 1, and by Markov's inequality its reciprocal is a p-value.
    """
    n, pvalue = ordered.size, 1.0
    if count * np.log(4) < 0.75 * n:
        values, starts = np.unique(ordered, return_index=True)
        first = np.minimum.reduceat(tie_breaker(4).permutation(n), starts)
        mean = float(cells.law.density(values) @ (n - 1 - first))
        pvalue = float(np.exp(min(0.0, count * np.log(4) - 0.75 * mean)))
    problem = (
        f"{wording.draws(count)} the same as an earlier one, fewer than chance allows. Look for "
        "sampling without replacement, or repeats that were removed."
    )
    return Finding("repeats", "too few repeats", pvalue, 0.1, problem)


def _chance(values: Floats, cells: Cells) -> Floats:
    """The most that the chance of drawing exactly each value can innocently be."""
    law = cells.law
    if values.size == 0:
        return values
    if law.discrete:
        # Past 2^53 one float stands for several whole numbers.
        chance = law.density(values) * np.maximum(1, np.spacing(np.abs(values)))
    else:
        slack = 2 * cells.precision.step(values)
        chance = law.cdf(values + slack) - law.cdf(values - slack)
    return np.clip(chance, cells.precision.grain, 1)
