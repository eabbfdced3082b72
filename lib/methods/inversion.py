"""Samplers that push one uniform through an inverse CDF."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri, pdtr, pdtrc

from .._types import Counts, Curve, Draws, Flags, Floats, Rng, Size, Stream
from ..streams import uniforms
from . import _validate as valid
from ._blocks import as_counts, in_blocks, pick

__all__ = ["bernoulli", "categorical", "exponential", "geometric", "inverse_transform", "poisson"]

#: Up to this Poisson mean the search starts at 0; above it, at an approximate quantile.
SEARCH_FROM_ZERO = 30.0
#: Above this Poisson mean the approximate quantile is off by less than 10^-11 in u.
TRUST_APPROXIMATION = 1e5
LARGEST_POISSON_MEAN = 1e18


def inverse_transform(ppf: Curve, *, size: Size = None, rng: Rng = None) -> Draws:
    """Draw from the law whose inverse CDF is ``ppf``, as ``ppf(U)``.

    SciPy equivalent: ``dist.ppf(rng.random(size))``.

    Parameters
    ----------
    ppf : callable
        The inverse CDF. It takes an array of numbers in (0, 1) and returns as many finite
        numbers. The draws are float64.

    Examples
    --------
    >>> gen.inverse_transform(np.cbrt, size=3, rng=1).round(3)  # density 3x^2 on (0, 1)
    array([0.8  , 0.983, 0.524])
    """
    valid.function("ppf", ppf)

    def draw(rng: Stream, n: int) -> Draws:
        x = valid.evaluate("ppf", ppf, uniforms(rng, n))
        valid.require("ppf(u)", x, np.isfinite(x), "finite for 0 < u < 1")
        return x

    return in_blocks(draw, size, rng)


def exponential(*, rate: ArrayLike = 1.0, size: Size = None, rng: Rng = None) -> Draws:
    """Draw from the exponential law with mean ``1 / rate``, as ``-log(U) / rate``.

    SciPy equivalent: ``stats.expon(scale=1 / rate)``.

    Parameters
    ----------
    rate : float or array
        Events per unit of time, greater than 0. It must be passed by name, because NumPy
        and SciPy take the scale in this place.

    Examples
    --------
    >>> gen.exponential(rate=0.7, size=3, rng=1).round(3)
    array([0.957, 0.073, 2.767])
    """

    def draw(rng: Stream, n: int, rate: Floats) -> Floats:
        u = uniforms(rng, n)
        x = np.log(u, out=u)  # in place, which is quicker than filling a new array
        x *= -1 / rate
        return x

    return in_blocks(draw, size, rng, rate=valid.positive("rate", rate))


def bernoulli(p: ArrayLike, *, size: Size = None, rng: Rng = None) -> Draws:
    """Draw 1 with probability ``p`` and 0 otherwise, by testing ``U > 1 - p``.

    SciPy equivalent: ``stats.bernoulli(p)``.

    Parameters
    ----------
    p : float or array
        The probability of a 1, from 0 to 1.

    Examples
    --------
    >>> gen.bernoulli(0.4, size=8, rng=1)
    array([0, 1, 0, 1, 0, 0, 1, 0])
    """

    def draw(rng: Stream, n: int, p: Floats) -> Flags:
        return uniforms(rng, n) > 1 - p

    return in_blocks(draw, size, rng, dtype=np.int64, p=valid.between("p", p, 0, 1))


def geometric(p: ArrayLike, *, size: Size = None, rng: Rng = None) -> Draws:
    """Draw the number of failures before the first success, as ``floor(log U / log(1 - p))``.

    The values are 0, 1, 2, ..., as in R; NumPy's geometric counts trials and is larger by 1.
    SciPy equivalent: ``stats.geom(p, loc=-1)``.

    Parameters
    ----------
    p : float or array
        The probability of success, from 1e-17 to 1. Below that, counts overflow int64.
        A count above 2^53 keeps only the 53 leading bits that a float carries.

    Examples
    --------
    >>> gen.geometric(0.25, size=6, rng=1)
    array([2, 0, 6, 0, 4, 2])
    """
    p = valid.between("p", p, 0, 1)
    valid.require("p", p, p >= 1e-17, "at least 1e-17, so that every count fits in int64")

    def draw(rng: Stream, n: int, p: Floats) -> Counts:
        u = uniforms(rng, n)
        with np.errstate(divide="ignore"):  # p = 1 gives -inf, and so the right count, 0
            log_q = np.log1p(-p)
        return as_counts(np.floor(np.log(u) / log_q), "p")

    return in_blocks(draw, size, rng, dtype=np.int64, p=p)


def categorical(
    weights: ArrayLike, values: Any = None, *, size: Size = None, rng: Rng = None
) -> Draws:
    """Draw from a finite law by binary search in its cumulative weights.

    SciPy equivalent: ``stats.rv_discrete(values=(values, weights / sum(weights)))``.

    Parameters
    ----------
    weights : sequence of float
        Non-negative numbers, not all 0. They need not sum to 1. A weight of 0 is never drawn.
    values : sequence, optional
        One outcome for each weight. The default is 0, 1, 2, ...

    Examples
    --------
    >>> gen.categorical([7, 1, 8, 4], ["a", "b", "c", "d"], size=5, rng=1).tolist()
    ['c', 'd', 'a', 'd', 'a']
    """
    cumulative = np.cumsum(valid.relative_weights("weights", weights))
    cdf = cumulative / cumulative[-1]  # ends in exactly 1, above every uniform

    def draw(rng: Stream, n: int) -> Draws:
        return np.searchsorted(cdf, uniforms(rng, n), side="left")

    if values is None:
        return in_blocks(draw, size, rng, dtype=np.int64)
    return _label(draw, values, len(cdf), size, rng)


def _label(draw: Any, values: Any, count: int, size: Size, rng: Rng) -> Draws:
    """Turn the positions that ``draw`` picks into the outcomes that stand there."""
    outcomes = valid.items("values", values)
    if len(outcomes) != count:
        raise ValueError(f"values must have one entry per weight ({count}); got {len(outcomes)}")
    if outcomes.dtype.kind == "f":  # an outcome may be infinite, which in_blocks would refuse
        labelled: Draws = outcomes[in_blocks(draw, size, rng, dtype=np.int64)]
        return labelled
    return in_blocks(
        lambda rng, n: outcomes[draw(rng, n)],
        size,
        rng,
        event=outcomes.shape[1:],
        dtype=outcomes.dtype,
    )


def poisson(mean: ArrayLike, *, size: Size = None, rng: Rng = None) -> Draws:
    """Draw from the Poisson law by inversion, one uniform for each draw.

    Up to a mean of 30 the masses are summed from 0 by their recursion. Above it the search
    starts from a normal approximation to the quantile, so the time does not grow with the mean.
    SciPy equivalent: ``stats.poisson(mean)``.

    Parameters
    ----------
    mean : float or array
        From 0 to 1e18, so that every count fits in int64. Above 1e5 the approximate quantile
        is used as it stands; its CDF is within 1e-11 of the exact one.

    Examples
    --------
    >>> gen.poisson([0, 3, 604800], rng=1)
    array([     0,      6, 603974])
    """

    def draw(rng: Stream, n: int, mean: Floats) -> Counts:
        return poisson_quantile(uniforms(rng, n), mean)

    mean = valid.between("mean", mean, 0, LARGEST_POISSON_MEAN)
    return in_blocks(draw, size, rng, dtype=np.int64, mean=mean)


def poisson_quantile(u: Floats, mean: Floats) -> Counts:
    """The least k with F(k) >= u, for one mean or a mean for each u."""
    small = np.broadcast_to(mean <= SEARCH_FROM_ZERO, u.shape)
    k = np.empty(u.shape, dtype=np.int64)
    for search, which in (search_from_zero, small), (search_from_guess, ~small):
        if which.any():
            k[which] = search(u[which], pick(mean, which))
    return k


def search_from_zero(u: Floats, mean: Floats) -> Counts:
    """Count the values of the Poisson CDF that lie below u, building them by recursion."""
    x = np.zeros(u.shape, dtype=np.int64)
    mass = cdf = np.exp(-mean)
    for k in range(1, 200):  # P(X >= 200) < 1e-90 for a mean of 30
        mass = mass * mean / k
        # Rounding can stall the sum just short of 1, so stop once a mass adds nothing.
        further = (u > cdf) & (cdf + mass > cdf)
        if not further.any():
            break
        x += further
        cdf = cdf + mass
    return x


def search_from_guess(u: Floats, mean: Floats) -> Counts:
    """Start at the Cornish-Fisher approximation to the Poisson quantile and step to the answer."""
    z, sd = ndtri(u), np.sqrt(mean)
    z2 = z * z
    shift = sd * z + (2 + z2) / 6 - z * (2 + z2) / (72 * sd) + ((3 * z2 + 7) * z2 - 16) / 810 / mean
    # The whole part is added as an integer: a float cannot hold the last digits of a huge count.
    k: Counts = np.floor(mean).astype(np.int64) + np.floor(mean % 1 + shift).astype(np.int64)
    k = np.maximum(k, 0)

    def reaches(i: Counts, count: Counts) -> Flags:
        """Whether F(count) >= u, judged in the upper tail where 1 - u has the digits."""
        m, upper = pick(mean, i), u[i] > 0.5
        answer = np.empty(i.size, dtype=bool)
        answer[upper] = pdtrc(count[upper], pick(m, upper)) <= 1 - u[i[upper]]
        answer[~upper] = pdtr(count[~upper], pick(m, ~upper)) >= u[i[~upper]]
        return answer

    up = down = np.flatnonzero(np.broadcast_to(mean <= TRUST_APPROXIMATION, u.shape))
    while (up := up[~reaches(up, k[up])]).size:  # ends, because the upper tail falls to 0
        k[up] += 1
    while (down := down[(k[down] > 0) & reaches(down, np.maximum(k[down] - 1, 0))]).size:
        k[down] -= 1
    return k
