"""Are the mean, spread, skewness and kurtosis right, so far as the law has them?"""

import numpy as np

from .._types import Counts, Floats
from . import pvalues, wording
from .cells import Cells
from .report import Finding


def moments(ordered: Floats, counts: Counts, cells: Cells) -> list[Finding]:
    """Test each moment with the lower ones regressed out, on draws rounded to their cells."""
    probs = cells.probs
    # Working from the median, in units of the range, keeps huge and tiny laws in bounds.
    origin = cells.values[np.searchsorted(cells.below, 0.5)]
    unit = float(np.abs(cells.values - origin).max()) or 1.0
    y, x = (cells.values - origin) / unit, (ordered - origin) / unit
    mean = float(probs @ y)
    sd = float(np.sqrt(probs @ (y - mean) ** 2))
    if sd == 0:
        return []
    centre = origin + cells.reference.shift
    means = wording.apart(centre + unit * x.mean(), centre + unit * mean)
    sds = wording.apart(unit * x.std(), unit * sd)
    findings, lower = [], [np.ones_like(y)]
    for order in range(cells.moments):
        scores = lower[-1] * (y - mean) / sd
        for earlier in lower:
            scores = scores - earlier * (probs @ (scores * earlier))
        norm = np.sqrt(probs @ scores**2)
        if norm < 1e-6:  # A law on k points has only k - 1 free moments.
            break
        lower.append(scores / norm)
        high = counts @ scores > 0
        problem = (
            "The mean is {}, but the law's is {}. Look for a shift, or a wrong parameter such as "
            "a rate taken for a scale.".format(*means),
            "The standard deviation is {}, but the law's is {}. Look for a wrong scale, such as "
            "a variance taken for a standard deviation.".format(*sds),
            f"The sample leans further to the {'right' if high else 'left'} than the law does. "
            "Look for a wrong shape parameter, or an approximation.",
            f"The kurtosis is too {'high' if high else 'low'}: the tails are too "
            f"{'heavy' if high else 'light'} for the body. Look for an approximation, or a "
            "similar law in place of this one.",
        )[order]
        name = ("mean", "variance", "skewness", "kurtosis")[order]
        pvalue = pvalues.score_mean(lower[-1], probs, counts)
        findings.append(Finding("moments", name, pvalue, 3 if order < 2 else 1, problem))
    return findings
