"""Pictures for the chapter on the inverse transform."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..laws import as_law
from .style import MUTED, SAMPLE, THEORY, panels


def trace_back(dist: Any, u: Sequence[float], ax: Axes | None = None) -> Axes:
    """Draw a CDF, and the path from each height in ``u`` across to it and down to its quantile."""
    law = as_law(dist)
    ax = panels() if ax is None else ax
    x = law.ppf(u)
    low, high = law.ppf([0.001, 0.995])
    if law.discrete:
        low, high = low - 1, high + 2
        atoms = np.arange(low, high + 1)
        heights = law.cdf(atoms)
        ax.hlines(heights[:-1], atoms[:-1], atoms[1:], color=THEORY, label="CDF")
        ax.vlines(atoms[1:], heights[:-1], heights[1:], color=THEORY, linestyle=":", linewidth=1)
        ax.plot(atoms[1:-2], heights[1:-2], "o", color=THEORY, markersize=4)
    else:
        grid = np.linspace(low, high, 600)
        ax.plot(grid, law.cdf(grid), color=THEORY, label="CDF")
    ax.hlines(u, low, x, color=MUTED, linewidth=0.6)
    ax.vlines(x, 0, u, color=MUTED, linewidth=0.6)
    ax.plot(np.full(len(u), low), u, ">", color=MUTED, clip_on=False, label="heights $u$")
    ax.plot(x, np.zeros(len(u)), "o", color=SAMPLE, clip_on=False, zorder=3, label="$F^{-1}(u)$")
    ax.set(xlim=(low, high), ylim=(0, 1.04), xlabel="$x$", ylabel="$F(x)$")
    ax.legend(loc="lower right")
    return ax
