"""Does this sample follow that law?"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Floats
from .cells import Cells, cut
from .moments import moments
from .order import order
from .reference import as_reference
from .repeats import repeats
from .report import Finding, Report, scaled
from .rounding import as_sample
from .shape import shape
from .support import screen
from .tails import tails


def check_sample(x: ArrayLike, dist: Any, alpha: float = 1e-3) -> Report:
    """Test whether ``x`` is a sample of independent draws from ``dist``.

    Some thirty tests look at the support, the shape, the moments that exist, both tails, the
    order of the draws and repeated values. They share the level, so a right sampler fails with
    chance at most ``alpha``. The same sample always gets the same verdict.

    Parameters
    ----------
    x : array_like
        The draws, in the order in which they were made. An array of several dimensions is read
        row by row.
    dist : distribution
        A continuous or discrete SciPy distribution, frozen or new-style, or the result of
        ``from_density``. Its parameters must not have been fitted to ``x``.
    alpha : float
        The level of the whole report.

    Returns
    -------
    Report
        True if the sample passed. Shown, it says what failed and the likely cause.

    Examples
    --------
    >>> from variates import checks
    >>> x = np.random.default_rng(1).poisson(3, size=1000)
    >>> checks.check_sample(x, stats.poisson(3)).passed
    True
    >>> x[500] = 30
    >>> checks.check_sample(x, stats.poisson(3)).passed
    False
    """
    sample, precision = as_sample(x, "x")
    # Wild draws overflow harmlessly on the way to a failure, and a NaN p-value fails.
    with np.errstate(all="ignore"):
        cells = cut(as_reference(dist), precision)
        possible, findings = screen(sample.ravel(), cells)
        if possible.size:
            ordered = np.sort(possible)
            findings += scaled(fit(ordered, cells), 0.6)
            findings += scaled(order(possible, ordered), 0.33)
            findings += scaled(repeats(ordered, cells), 0.07)
    return Report(sample.size, alpha, tuple(findings))


def fit(ordered: Floats, cells: Cells) -> list[Finding]:
    """Run the tests of shape, moments and tails on a sorted sample."""
    counts = cells.count(ordered)
    return [
        *scaled(shape(ordered, counts, cells), 0.45),
        *scaled(moments(ordered, counts, cells), 0.3),
        *scaled(tails(ordered, counts, cells), 0.25),
    ]
