"""Tests shared by the multivariate checks.

Each check maps its draws to rows that are independent standard normals if, and only if, the
draws are right. What the margins hide then shows as dependence within or between the rows.
"""

from collections.abc import Iterable
from itertools import combinations, islice
from typing import Any

import numpy as np
from scipy import special, stats

from .._types import Floats
from . import patterns, pvalues
from .cells import cut
from .covariance import sphericity
from .order import FEWEST, order
from .reference import as_reference
from .repeats import repeats
from .report import Finding, merged, scaled
from .rounding import Precision
from .univariate import fit

#: A name, some numbers computed from each draw, and their law.
View = tuple[str, Floats, Any]

_SHARED = "Look for a random number that coordinates share, or should share and do not."


def spread_out(count: int, most: int = 12) -> list[int]:
    """Pick up to ``most`` indices, evenly from the first to the last."""
    return sorted({int(j) for j in np.linspace(0, count - 1, min(count, most)).round()})


def margins(views: Iterable[View], precision: Precision) -> tuple[Finding, Finding]:
    """Test the law of each view, and its repeats."""
    fits, copies = [], []
    for name, values, dist in views:
        cells, ordered = cut(as_reference(dist), precision), np.sort(values)
        fits.append(merged(fit(ordered, cells), "", "", name))
        copies.append(merged(repeats(ordered, cells), "", "", name))
    return merged(fits, "margins", "law of each margin"), merged(copies, "repeats", "repeats")


def joint_shape(z: Floats, views: Iterable[View] = ()) -> list[Finding]:
    """Test that the columns of ``z`` are independent standard normals, and the law of each view."""
    n, d = z.shape
    aspect, findings = "joint shape", []
    pooled = ("the standardised coordinates taken together", z.ravel(), stats.norm())
    for name, values, dist in (*views, pooled):
        cells = cut(as_reference(dist), Precision())
        findings.append(merged(fit(np.sort(values), cells), aspect, f"law of {name}", name))

    def add(test: str, pvalue: float, problem: str) -> None:
        findings.append(Finding(aspect, test, pvalue, 1, f"{problem} {_SHARED}"))

    u, sizes = special.ndtr(z), _sizes(z)
    sums = np.concatenate([z.sum(axis=0), sizes.sum(axis=0)]) / np.sqrt(n)
    each = [pvalues.least(pvalues.normal(sums))[1], sphericity(z.T @ z, n)]
    each.append(stats.chi2.sf(sums[:d] @ sums[:d], d))
    problem = "Once standardised, the coordinates have the wrong means, spreads or correlations."
    add("standardised moments", pvalues.least(each)[1], problem)
    if d < 2 or n < FEWEST:
        return findings
    level, size, others = _unit(z), _unit(sizes), ~np.eye(d, dtype=bool)
    r = max(np.abs((other.T @ size)[others]).max() for other in (level, size))
    pvalue = min(1.0, 1.5 * d * (d - 1) * pvalues.correlation(r, n - 1))
    add("sizes of coordinates", pvalue, "One coordinate tells how far out another is.")
    columns = np.ascontiguousarray(u.T[spread_out(d, 16)])
    for length, name in ((2, "pairs"), (3, "triples")):
        # Neighbours first, since a sampler makes them one after the other.
        groups = sorted(combinations(range(len(columns)), length), key=lambda g: g[-1] - g[0])
        each = [
            test([columns[j] for j in group])
            for group in islice(groups, 30)
            for test in (patterns.stripes, patterns.clumps)
        ]
        if each:
            problem = f"Some {name} of coordinates form a pattern that the law does not have."
            add(f"patterns in {name} of coordinates", pvalues.least(each)[1], problem)
    add("signs of coordinates", _signs(z), "The signs of the coordinates depend on one another.")
    return findings


def row_order(z: Floats) -> list[Finding]:
    """Test that the rows of ``z`` are independent of one another."""
    n, d = z.shape
    views = {"the first coordinate": z[:, 0]}
    if d > 1:
        views |= {"the coordinates' sum": z.sum(axis=1), "the length": (z * z).sum(axis=1)}
    findings = [
        merged(tests, "order", f"order of {name}", f"{name} after standardising")
        for name, values in views.items()
        if (tests := order(np.ascontiguousarray(values), np.sort(values)))
    ]
    if n >= FEWEST:
        both = np.hstack([z, _sizes(z)])
        both = _unit(both - both.mean(axis=0))
        r = max(np.abs(both[lag:].T @ both[:-lag]).max() for lag in (1, 2, 3))
        pvalue = min(1.0, 12 * d * d * pvalues.correlation(r, n - 2))
        problem = (
            "A coordinate of one draw depends on a coordinate of a draw just before it. "
            "Look for random numbers that successive draws share."
        )
        findings.append(Finding("order", "coordinates of nearby draws", pvalue, 1, problem))
    return findings


def assemble(*groups: list[Finding]) -> list[Finding]:
    """Give each group of findings an equal part of the level."""
    return [finding for group in groups for finding in scaled(group, 1 / len(groups))]


def _sizes(z: Floats) -> Floats:
    """The normal scores of the absolute values."""
    return np.asarray(-special.ndtri(np.clip(2 * special.ndtr(-np.abs(z)), 1e-300, 1 - 1e-16)))


def _unit(columns: Floats) -> Floats:
    return np.asarray(columns / np.maximum(np.linalg.norm(columns, axis=0), 1e-300))


def _signs(z: Floats) -> float:
    """Test the product of the signs of every subset of up to 16 coordinates, and of them all."""
    n, negative = len(z), z < 0
    chosen = negative[:, spread_out(z.shape[1], 16)]
    sums = np.bincount(chosen @ 2 ** np.arange(chosen.shape[1]), minlength=2 ** chosen.shape[1])
    for _ in range(chosen.shape[1]):  # The Walsh-Hadamard transform.
        sums = np.concatenate([sums[::2] + sums[1::2], sums[::2] - sums[1::2]])
    everything = n - 2 * np.count_nonzero(negative.sum(axis=1) % 2)
    worst = max(int(np.abs(sums[1:]).max()), abs(int(everything)))
    return min(1.0, sums.size * float(pvalues.binomial((n + worst) // 2, n, 0.5)))
