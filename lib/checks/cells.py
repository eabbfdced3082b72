"""Cut a law into a thousand or so cells, finest in the tails.

A sample's counts in fixed cells are exactly multinomial, whether the law is continuous or
discrete, and the law's functions are called at the edges only, however many draws there are.
"""

import warnings
from dataclasses import dataclass

import numpy as np

from .._types import Counts, Floats
from ..laws import Law
from . import wording
from .reference import Reference
from .rounding import Precision

_TAIL = 10.0 ** np.arange(-7, -2.2, 0.25)
_BODY = np.arange(1, 128) / 128
_MOST_ATOMS = 4096


@dataclass(frozen=True)
class Cells:
    """Cell ``j`` holds the values above ``edges[j - 1]``, up to and including ``edges[j]``."""

    reference: Reference
    precision: Precision
    edges: Floats
    #: The chance of a value at or below each edge, and of a value above it.
    below: Floats
    above: Floats
    #: The chance of each cell, and a value that stands for it.
    probs: Floats
    values: Floats
    #: The interquartile range, or 0 if one atom holds both quartiles.
    spread: float
    #: How many of the first four moments exist, to judge by the decay of the tails.
    moments: int

    @property
    def law(self) -> Law:
        """The law that was cut."""
        return self.reference.law

    def count(self, ordered: Floats) -> Counts:
        """Count a sorted sample into the cells."""
        ends = np.searchsorted(ordered, self.edges, side="right")
        return np.diff(ends, prepend=0, append=ordered.size)

    def groups(self, least: float) -> Counts:
        """Join neighbours into groups of chance ``least`` or more; return each one's first cell."""
        following = np.searchsorted(self.below, np.append(0, self.below) + least * (1 - 1e-4)) + 1
        room = np.append(1, self.above) >= least * (1 - 1e-4)
        starts = [0]
        while (start := following[starts[-1]]) < room.size and room[start]:
            starts.append(start)
        return np.array(starts)

    def show(self, value: float) -> str:
        """Write a value in the reader's units."""
        shown = float(value) + self.reference.shift
        if self.law.discrete:
            return f"{shown:,.15g}"
        near = min(abs(shown - end) for end in self.law.support)
        return wording.number(shown, min(max(self.spread, abs(shown) * 1e-12) / 10, near or 1))

    def describe(self, first: int, last: int) -> str:
        """Say in words which values the cells from ``first`` to ``last`` hold."""
        if self.law.discrete and first == last < self.edges.size:
            atom = self.edges[last]
            if self.law.density(atom) >= self.probs[last] * (1 - 1e-6):
                return f"equal to {self.show(atom)}"
        if last == self.edges.size:
            return f"above {self.show(self.edges[first - 1])}" if first else "in the support"
        if first == 0:
            return f"at or below {self.show(self.edges[last])}"
        low, high = self.edges[first - 1], self.edges[last]
        if self.law.discrete:
            return f"above {self.show(low)} and at most {self.show(high)}"
        return "between {} and {}".format(*wording.apart(low, high))


def cut(reference: Reference, precision: Precision) -> Cells:
    """Make the cells of a law, for draws that are stored at the given precision."""
    law = reference.law
    # Any fixed edges give valid tests, so a quantile that SciPy finds hard can be rough or lost.
    with warnings.catch_warnings(action="ignore"):
        quantiles = np.concatenate([law.ppf(np.append(_TAIL, _BODY)), law.isf(_TAIL[::-1])])
    knots = np.unique(quantiles[np.abs(quantiles) < float(np.finfo(precision.dtype).max) / 4])
    if knots.size == 0:
        raise ValueError("dist gives no finite quantiles; check its parameters")
    between = knots[:-1, None] + np.diff(knots)[:, None] * (np.arange(8) / 8)
    fine = np.append(between, knots[-1])
    if law.discrete:
        edges = _atoms(reference, knots, fine)
        below, above = law.cdf(edges), law.sf(edges)
        values = np.append(edges, edges[-1:] + reference.whole)
    else:
        edges, below, above = _rounded(law, fine, precision)
        values = np.concatenate([edges[:1], edges[:-1] / 2 + edges[1:] / 2, edges[-1:]])
    if not (np.abs(below + above - 1) < 1e-4).all():
        raise ValueError("dist cannot be used: its cdf and sf are NaN, or do not add up to 1")
    below = np.maximum.accumulate(np.clip(below, 0, 1))
    above = np.minimum.accumulate(np.clip(above, 0, 1))
    # Differences are taken on the side where they do not cancel.
    probs = np.where(
        np.append(below, 1) <= 0.5,
        np.diff(below, prepend=0, append=1),
        -np.diff(above, prepend=1, append=0),
    )
    spread = float(quantiles[_TAIL.size + 95] - quantiles[_TAIL.size + 31])
    moments = _count_moments(law, quantiles)
    return Cells(reference, precision, edges, below, above, probs, values, spread, moments)


def _atoms(reference: Reference, knots: Floats, fine: Floats) -> Floats:
    """Give each atom its own cell if there are few enough."""
    if reference.atoms is not None:
        stride = -(-reference.atoms.size // _MOST_ATOMS)
        return np.union1d(knots, reference.atoms[::stride])
    if not reference.whole:
        return knots
    return np.union1d(np.floor(fine), np.arange(knots[0], min(knots[-1], knots[0] + _MOST_ATOMS)))


def _rounded(law: Law, edges: Floats, precision: Precision) -> tuple[Floats, Floats, Floats]:
    """Return storable edges, and the chances that a *rounded* draw is below and above them."""
    # Much of a law like Beta(0.001, 0.001) lies within rounding of its ends, or underflows.
    # Samplers differ harmlessly on where such draws land, so they all share one cell.
    low, high = law.support
    for end in {low, 0.0, high} - {-np.inf, np.inf}:
        guard = min(1024 * float(precision.step(end)), (edges[-1] / 8 - edges[0] / 8) or np.inf)
        side = np.where((edges > end) | (end == low), 1, -1) if end != high else -1
        edges = np.where(np.abs(edges - end) < guard, end + side * guard, edges)
    stored = np.unique(edges.astype(precision.dtype))
    edges = stored.astype(np.float64)
    after = np.nextafter(stored, precision.dtype(np.inf)).astype(np.float64)
    if precision.dtype is np.float64:  # The midpoint cannot be stored.
        return edges, (law.cdf(edges) + law.cdf(after)) / 2, (law.sf(edges) + law.sf(after)) / 2
    return edges, law.cdf((edges + after) / 2), law.sf((edges + after) / 2)


def _count_moments(law: Law, quantiles: Floats) -> int:
    """A tail that falls like x^-a has moments below order a. Read a from its last decades."""
    median, count = quantiles[_TAIL.size + 63], 4
    for end, tail in zip(law.support, (quantiles, quantiles[::-1]), strict=True):
        far, near = abs(tail[0] - median), abs(tail[8] - median)  # At 1e-7 and 1e-5.
        if np.isfinite(end) or (law.discrete and far < 100):
            continue
        if not np.isfinite(far) or (law.discrete and far == near):
            return 0
        count = min(count, sum(far < near * 100 ** (0.98 / k) for k in range(1, 5)))
    return int(count)
