"""Finite laws at a constant cost for each draw, from tables that are built once."""

import numpy as np
from numpy.typing import ArrayLike

from .._types import Counts, Draws, Floats, Rng, Size, Stream
from ..streams import uniforms
from . import _validate as valid
from ._blocks import in_blocks

__all__ = ["AliasTable", "GuideTable"]

#: A guide has this many cells for each value; fewer, down to 2, if they would pass LARGE_GUIDE.
CELLS_PER_VALUE = 32
LARGE_GUIDE = 2**16


class GuideTable:
    """Draw 0, 1, 2, ... by inversion, starting each search where a guide table points.

    From the same stream the draws are those of ``categorical(weights)``.
    SciPy equivalent: ``stats.sampling.DiscreteGuideTable(weights)``.

    Parameters
    ----------
    weights : sequence of float
        Non-negative numbers, not all 0. They need not sum to 1. A weight of 0 is never drawn.
        Probabilities are held to about 1e-16, the spacing of the uniforms.

    Examples
    --------
    >>> table = gen.GuideTable([7, 1, 8, 4])
    >>> table(size=5, rng=1)
    array([2, 3, 0, 3, 0])
    >>> table.ppf([0.35, 0.36])
    array([0, 1])
    """

    def __init__(self, weights: ArrayLike) -> None:
        cumulative = np.cumsum(valid.relative_weights("weights", weights))
        self._cdf = cumulative / cumulative[-1]
        self._guide = build_guide(self._cdf)

    def __call__(self, *, size: Size = None, rng: Rng = None) -> Draws:
        """Draw from the table, with one uniform for each draw."""

        def draw(rng: Stream, n: int) -> Counts:
            return guided_search(self._cdf, self._guide, uniforms(rng, n))

        return in_blocks(draw, size, rng, dtype=np.int64)

    def ppf(self, u: ArrayLike) -> Draws:
        """The least possible value whose CDF reaches ``u``, for ``u`` from 0 to 1."""
        u = valid.between("u", u, 0, 1)
        return guided_search(self._cdf, self._guide, u.ravel()).reshape(u.shape)[()]

    def __repr__(self) -> str:
        return f"<GuideTable of {len(self._cdf):,} values>"


def build_guide(cdf: Floats) -> Counts:
    """For j = 0, ..., g, the first position at which ``cdf`` is positive and at least j / g."""
    wanted = max(2 * len(cdf), min(CELLS_PER_VALUE * len(cdf), LARGE_GUIDE))
    cells = 1 << (wanted - 1).bit_length()  # a power of 2, so that u * cells is never rounded
    guide = np.searchsorted(cdf, np.arange(cells + 1) / cells).astype(np.int64, copy=False)
    guide[0] = np.searchsorted(cdf, 0, side="right")
    return guide


def guided_search(cdf: Floats, guide: Counts, u: Floats) -> Counts:
    """The first position at which ``cdf`` is at least ``u``."""
    cells = len(guide) - 1
    k = guide.take((u * cells).astype(np.int64))
    short = np.flatnonzero(u > cdf.take(k))
    k[short] += 1
    short = short[u[short] > cdf[k[short]]]
    k[short] = np.searchsorted(cdf, u[short])
    return k


class AliasTable:
    """Draw 0, 1, 2, ... by Walker's alias method: pick a column, then one of its two values.

    A draw is not a monotone function of its uniform; where that matters, use ``GuideTable``.
    SciPy equivalent: ``stats.sampling.DiscreteAliasUrn(weights)``.

    Parameters
    ----------
    weights : sequence of float
        Non-negative numbers, not all 0. They need not sum to 1. A weight of 0 is never drawn.
        Each part of a column has its probability to about 1e-16, the spacing of the uniforms.

    Attributes
    ----------
    keep : array of float
        The share of column j that belongs to the value j.
    alias : array of int
        The value that owns the rest of column j.

    Examples
    --------
    >>> table = gen.AliasTable([7, 1, 8, 4])
    >>> table(size=5, rng=1)
    array([2, 2, 0, 3, 2])
    >>> table.keep.round(2), table.alias
    (array([1. , 0.2, 0.6, 0.8]), array([0, 2, 0, 2]))
    """

    def __init__(self, weights: ArrayLike) -> None:
        w = valid.relative_weights("weights", weights)
        self.keep, self.alias = level_columns(w * len(w) / w.sum())
        self.keep.flags.writeable = self.alias.flags.writeable = False
        columns = np.arange(len(w))
        self._cut = columns + self.keep
        self._owners = np.column_stack([columns, self.alias]).ravel()

    def __call__(self, *, size: Size = None, rng: Rng = None) -> Draws:
        """Draw from the table, with one uniform for each draw."""
        return in_blocks(self._draw, size, rng, dtype=np.int64)

    def _draw(self, rng: Stream, n: int) -> Counts:
        v = uniforms(rng, n)
        v *= len(self._cut)
        column = v.astype(np.int64)
        upper = v >= self._cut.take(column)
        # Column j has its two owners at 2j and 2j + 1. Looking one up is faster than np.where.
        column *= 2
        column += upper
        return self._owners.take(column)

    def __repr__(self) -> str:
        return f"<AliasTable of {len(self._cut):,} values>"


def level_columns(heights: Floats) -> tuple[Floats, Counts]:
    """Top up each column of height below 1 from a taller one. The heights must average 1."""
    height, m = heights.tolist(), len(heights)
    keep, alias = [1.0] * m, list(range(m))
    short = np.flatnonzero(heights < 1).tolist()
    tall = np.flatnonzero(heights >= 1).tolist()
    while short and tall:  # whatever is left over has height 1, but for rounding
        j, donor = short.pop(), tall.pop()
        keep[j], alias[j] = height[j], donor
        height[donor] -= 1 - height[j]
        (short if height[donor] < 1 else tall).append(donor)
    return np.array(keep), np.array(alias, dtype=np.int64)
