"""Does each tail hold the right number of draws, and reach as far as it should?"""

import numpy as np

from .._types import Counts, Floats
from . import pvalues, wording
from .cells import Cells
from .report import Finding

_THIN = "Look for truncation, clipping, an approximation, or too small a scale."
_THICK = "Look for stray values, contamination, or too large a scale."


def tails(ordered: Floats, counts: Counts, cells: Cells) -> list[Finding]:
    """Test both tails exactly: counts beyond a ladder of quantiles, and the extreme draws."""
    return [
        _beyond(counts, cells, upper=True),
        _beyond(counts, cells, upper=False),
        _extreme(ordered, cells, upper=True),
        _extreme(ordered, cells, upper=False),
    ]


def _beyond(counts: Counts, cells: Cells, upper: bool) -> Finding:
    n, running = int(counts.sum()), np.cumsum(counts)[:-1]
    chances, seen = (cells.above, n - running) if upper else (cells.below, running)
    levels = 0.03 / 3.0 ** np.arange(max(1, np.log(0.3 * n) / np.log(3)))
    chances = np.maximum(chances, 1e-15)
    rungs = np.unique(np.abs(np.log(chances / levels[:, None])).round(9).argmin(axis=1))
    each = pvalues.binomial(seen[rungs], n, np.minimum(chances[rungs], 1 - 1e-15))
    each[chances[rungs] > 0.1] = 1  # A law with few atoms may have no tail to speak of.
    _, pvalue = pvalues.least(each)
    j = rungs[np.argmin(np.maximum(each, 1e-100))]
    where = f"{'above' if upper else 'at or below'} {cells.show(cells.edges[j])}"
    problem = (
        f"{wording.draws(seen[j])} {where}, where about {wording.expected(n * chances[j])} "
        f"would be expected. {_THICK if seen[j] > n * chances[j] else _THIN}"
    )
    return Finding(
        "tails", f"counts in the {'upper' if upper else 'lower'} tail", pvalue, 1, problem
    )


def _extreme(ordered: Floats, cells: Cells, upper: bool) -> Finding:
    law, n = cells.law, ordered.size
    x, outward = (ordered[-1], 1) if upper else (ordered[0], -1)
    tail = law.sf if upper else law.cdf
    if law.discrete:
        before = x - 1 if cells.reference.whole else np.nextafter(x, -np.inf)
        # Past the end of a table both sf and cdf are upper bounds, the safe side for each test.
        reach, beyond = (tail(before), 1 - law.cdf(x)) if upper else (tail(x), tail(before))
    else:
        # A formula like 1 - cos(t) rounds on the scale of the law, not of its result.
        slack = 4 * cells.precision.step(max(abs(x), cells.spread))
        reach, beyond = tail(x - outward * slack), tail(x + outward * slack)
        if cells.precision.dtype is not np.float64 and np.isfinite(law.support[upper]):
            reach = reach + cells.precision.grain  # A short uniform can be exactly 0.
    too_far = -np.expm1(n * np.log1p(-np.clip(reach, 0, 1)))
    too_near = np.exp(n * np.log1p(-np.clip(beyond, 0, 1)))
    name = "largest" if upper else "smallest"
    verdict = f"too far out for a sample of this size. {_THICK}"
    if too_near < too_far:
        verdict = f"not far enough out for a sample of this size. {_THIN}"
    pvalue = float(pvalues.two_sided(too_far, too_near))
    problem = f"The {name} draw, {cells.show(x)}, is {verdict}"
    return Finding("tails", f"{name} draw", pvalue, 1, problem)
