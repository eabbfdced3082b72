"""Pictures for the chapter on conditional sampling."""

import itertools

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .style import ACCENT, MUTED, SAMPLE, THEORY, panels

MOST_DOTS = 2_000
_CORNERS = np.array([[0, 0], [1, 0], [0.5, np.sqrt(3) / 2]])


def wedge(x: ArrayLike, y: ArrayLike, ax: Axes, *, title: str = "") -> Axes:
    """Draw pairs in the unit square, with the edge of the region where y < x."""
    _dots(ax, np.column_stack([x, y]))
    ax.plot([0, 1], [0, 1], color=THEORY, label="$y = x$")
    ax.set(xlim=(0, 1), ylim=(0, 1), xlabel="$x$", ylabel="$y$", aspect="equal", title=title)
    ax.legend(loc="upper left")
    return ax


def trials_on_a_line(u: ArrayLike, p: float, i: int) -> Axes:
    """Draw uniforms on a line, marking p, the i-th smallest, and those between the two."""
    values = np.sort(np.asarray(u, dtype=np.float64))
    b = values[i - 1]
    between = (values > min(b, p)) & (values < max(b, p))
    ax: Axes = panels(height=1.7)
    ax.axvspan(min(b, p), max(b, p), color="0.88", linewidth=0, label="still to count")
    ax.axvline(p, color=THEORY, label="$p$")
    for which, colour in (~between, MUTED), (between, SAMPLE):
        ax.plot(values[which], np.zeros(which.sum()), "|", color=colour, ms=16, mew=1.2)
    ax.plot([b], [0], "D", color=ACCENT, label=f"$B$, of rank {i}")
    ax.set(xlim=(0, 1), yticks=[], xlabel="uniforms of the trials")
    ax.spines["left"].set_visible(False)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    return ax


def order_shares(orders: ArrayLike, ax: Axes, *, title: str = "") -> Axes:
    """Draw how often each order of 0, ..., m - 1 appears among the rows, for m up to 4."""
    rows = np.asarray(orders)
    if rows.ndim != 2 or not 1 <= rows.shape[1] <= 4:
        raise ValueError(f"orders must have rows of 1 to 4 items; got shape {rows.shape}")
    possible = list(itertools.permutations(range(rows.shape[1])))
    shares = [(rows == order).all(axis=1).mean() for order in possible]
    names = ["".join(map(str, order)) for order in possible]
    ax.bar(names, shares, color=SAMPLE, alpha=0.45, linewidth=0, label="this method")
    ax.axhline(1 / len(possible), color=THEORY, label="fair")
    ax.set(ylim=(0, 1.4 / len(possible)), xlabel="order", ylabel="probability", title=title)
    ax.legend(loc="upper center", ncols=2)
    return ax


def simplex(x: ArrayLike, ax: Axes, *, title: str = "") -> Axes:
    """Draw rows of three proportions in a triangle, each corner standing for one of them."""
    _dots(ax, np.asarray(x) @ _CORNERS)
    ax.plot(*_CORNERS[[0, 1, 2, 0]].T, color=MUTED, linewidth=0.8)
    for j, (across, up) in enumerate(_CORNERS, start=1):
        ax.text(across, up + (0.07 if up else -0.07), f"$x_{j} = 1$", ha="center", va="center")
    ax.set(xlim=(-0.15, 1.15), ylim=(-0.13, 1), aspect="equal", title=title)
    ax.set_axis_off()
    return ax


def _dots(ax: Axes, points: ArrayLike) -> None:
    x, y = np.asarray(points)[:MOST_DOTS].T
    ax.scatter(x, y, s=4, color=SAMPLE, alpha=0.6, linewidths=0, rasterized=True)
