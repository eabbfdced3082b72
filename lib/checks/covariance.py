"""Standardise by a covariance matrix, singular or not, and test a scatter matrix against it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg, special, stats

from .._types import Floats
from . import pvalues, wording
from .report import Finding

_CAUSES = {
    "covariance": "Look for a transposed or wrong factor of the matrix.",
    "mean": "Look for the wrong degrees of freedom, or a transposed or wrong factor of the scale.",
}


@dataclass(frozen=True)
class Whitening:
    """A covariance matrix taken apart. All but ``sd`` is in standard units."""

    #: The standard deviations, with a stand-in where a coordinate is constant.
    sd: Floats
    corr: Floats
    #: Rows that turn a standardised draw into independent standard normals.
    free: Floats
    #: Rows that turn it into zeros, and the variance that rounding may leave in each.
    fixed: Floats
    leeway: Floats


def whitening(matrix: ArrayLike, name: str, rounding: float = 0.0) -> Whitening:
    """Factor the correlation matrix, so that the units of the coordinates do not matter.

    A direction counts as fixed if the draws' ``rounding`` error would swamp its variance.
    """
    given = np.atleast_2d(np.asarray(matrix))
    cov, d = given.astype(np.float64), len(given)
    if cov.shape != (d, d) or d == 0 or not np.isfinite(cov).all():
        raise ValueError(f"{name} must be a square matrix of finite numbers")
    noise = 100 * d * float(np.finfo(np.float32 if given.dtype == np.float32 else float).eps)
    sd = np.sqrt(np.abs(np.diag(cov)))
    sd = np.where(sd > 0, sd, sd.max() or 1.0)
    corr = cov / sd / sd[:, None]
    if np.abs(corr - corr.T).max() > max(noise, 1e-8):
        raise ValueError(f"{name} must be symmetric")
    if np.linalg.eigvalsh(corr)[0] < -max(noise, 1e-8):
        raise ValueError(f"{name} must be positive semidefinite")
    # Cholesky with pivoting, which unlike an eigenbasis is the same on every machine.
    factor, left = np.zeros((d, d)), np.diag(corr).copy()
    kept: list[int] = []
    while left.max() > max(1e-9, noise, min(1e-3, 1e4 * rounding**2)):
        j = int(np.argmax(left > left.max() * 0.0937))
        factor[:, len(kept)] = (corr[:, j] - factor @ factor[j]) / np.sqrt(left[j])
        left -= factor[:, len(kept)] ** 2
        kept.append(j)
    rest = np.setdiff1d(np.arange(d), kept)
    factor, identity = factor[:, : len(kept)], np.eye(d)
    free = linalg.solve_triangular(factor[kept], identity[kept], lower=True)
    fixed = identity[rest] - factor[rest] @ free
    leeway = np.abs(left[rest]) + (noise + rounding**2) * np.abs(fixed).sum(axis=1) ** 2
    return Whitening(sd, corr, free, fixed, leeway)


def scatter(
    total: Floats, df: float, white: Whitening, aspect: str, units: Floats
) -> list[Finding]:
    """Test exactly whether ``total`` is Wishart(df, corr). Messages are in the given units."""
    corr, live, cause = white.corr, np.flatnonzero(np.diag(white.corr) > 0), _CAUSES[aspect]

    def entry(i: int, j: int) -> str:
        seen, right = wording.apart(total[i, j] / df * units[i, j], corr[i, j] * units[i, j])
        return f"Entry [{i}, {j}] of the {aspect} is {seen}, but should be {right}. {cause}"

    scores = np.abs(normal_score(np.diag(total)[live], df))
    i = live[np.argmax(scores.round(6))]
    pvalue = pvalues.least(pvalues.normal(scores))[1]
    findings = [Finding(aspect, "each diagonal entry", pvalue, 1, entry(i, i))]
    first, second = (live[index] for index in np.triu_indices(live.size, 1))
    loose = corr[first, second] ** 2 < 1 - 1e-6
    first, second = first[loose], second[loose]
    if first.size:
        # Given one coordinate, the error in the slope of another on it is exactly normal.
        rho, base = corr[first, second], np.maximum(total[first, first], 1e-300)
        scores = np.abs(total[first, second] - rho * base) / np.sqrt(base * (1 - rho**2))
        k, pvalue = np.argmax(scores.round(6)), pvalues.least(pvalues.normal(scores))[1]
        findings.append(Finding(aspect, "each other entry", pvalue, 1, entry(first[k], second[k])))
    problem = f"The {aspect} as a whole is off, though no one entry stands out. {cause}"
    pvalue = sphericity(white.free @ total @ white.free.T, df)
    return [*findings, Finding(aspect, "all entries together", pvalue, 1, problem)]


def sphericity(total: Floats, df: float) -> float:
    """The exact p-value for Wishart(df, I), from the independent entries of Bartlett's factor."""
    d = len(total)
    trace = float(pvalues.chi_square(np.trace(total), df * d))
    if df < d + 1:
        return trace
    try:
        factor = np.linalg.cholesky(total)
    except np.linalg.LinAlgError:
        return 0.0
    diagonal = normal_score(np.diag(factor) ** 2, df - np.arange(d))
    z = np.append(diagonal, factor[np.tril_indices(d, -1)])
    each = [trace, stats.chi2.sf(z @ z, z.size), pvalues.least(pvalues.normal(z))[1]]
    return pvalues.least(each)[1]


def normal_score(x: Floats, df: Any) -> Floats:
    """Map chi-square variables to standard normal ones, stopping at 37 either way."""
    x = np.maximum(x, 0)
    if np.min(df) > 1e6:  # Wilson and Hilferty's cube root; SciPy's far tail fails here.
        variance = 2 / (9 * np.asarray(df))
        return np.asarray(np.clip((np.cbrt(x / df) - 1 + variance) / np.sqrt(variance), -37, 37))
    x, df = np.broadcast_arrays(x, df)
    high = x > df + 1
    z = np.empty(x.shape)
    z[high] = -special.ndtri(special.chdtrc(df[high], x[high]))
    z[~high] = special.ndtri(special.chdtr(df[~high], x[~high]))
    return np.clip(z, -37, 37)
