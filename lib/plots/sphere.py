"""Pictures of points on a circle, in a disc and on a sphere."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .._types import Floats
from .style import MUTED, SAMPLE, THEORY, panels

MOST_DOTS = 4_000


def circle(x: ArrayLike, ax: Axes | None = None, *, title: str = "") -> Axes:
    """Draw points of the plane, one to a row, with the unit circle."""
    points = _rows(x, 2)
    ax = panels() if ax is None else ax
    _outline(ax)
    _dots(ax, points)
    ax.set(xlabel="$x_1$", ylabel="$x_2$", aspect="equal", title=title)
    ax.locator_params(nbins=5)
    return ax


def projection(z: ArrayLike, ax: Axes | None = None) -> Axes:
    """Draw points of the plane, and the ray that carries each to the unit circle."""
    points = _rows(z, 2)
    directions = points / np.linalg.norm(points, axis=1, keepdims=True)
    ax = panels(height=3.6) if ax is None else ax
    _outline(ax)
    ax.plot(*np.stack([points.T, directions.T], axis=1), color=MUTED, linewidth=0.6)
    ax.plot(*points.T, "o", color=MUTED, fillstyle="none", markersize=4, label="normal point")
    ax.plot(*directions.T, "o", color=SAMPLE, markersize=4, label="its direction")
    reach = 1.1 * np.abs(points).max(initial=1)
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach))
    ax.set(xlabel="$x_1$", ylabel="$x_2$", aspect="equal")
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return ax


def globe(x: ArrayLike, ax: Axes | None = None, *, title: str = "") -> Axes:
    """Draw the points on the near side of a sphere, seen from 35 degrees above its equator.

    The viewer is over the positive first axis, and the third axis points to the north pole.
    """
    seen = _view(_rows(x, 3))
    ax = panels() if ax is None else ax
    turn = np.linspace(0, 2 * np.pi, 241)
    parallels = [(turn, np.full_like(turn, a)) for a in np.radians([-60, -30, 0, 30, 60])]
    meridians = [(np.full_like(turn, a), turn) for a in np.radians(np.arange(0, 180, 30))]
    for lon, lat in parallels + meridians:
        line = _view(np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
        line[line[:, 2] < 0] = np.nan
        ax.plot(line[:, 0], line[:, 1], color="0.8", linewidth=0.5, zorder=0)
    ax.plot(np.cos(turn), np.sin(turn), color=MUTED, linewidth=0.8)
    _dots(ax, seen[seen[:, 2] >= 0, :2])
    ax.set(aspect="equal", title=title)
    ax.set_axis_off()
    return ax


def equal_area_map(x: ArrayLike, ax: Axes | None = None) -> Axes:
    """Draw points of the sphere by longitude and height, a map that preserves area."""
    points = _rows(x, 3)
    ax = panels() if ax is None else ax
    _dots(ax, np.c_[np.degrees(np.arctan2(points[:, 1], points[:, 0])), points[:, 2]])
    ax.set(xlim=(-180, 180), ylim=(-1, 1), xticks=range(-180, 181, 90))
    ax.set(xlabel="longitude in degrees", ylabel="height $x_3$")
    return ax


def _rows(x: ArrayLike, dim: int) -> Floats:
    points = np.asarray(x, dtype=np.float64)
    if points.ndim != 2 or points.shape[1] != dim:
        raise ValueError(f"x must have one point of {dim} coordinates a row; got {points.shape}")
    return points[:MOST_DOTS]


def _view(points: Floats) -> Floats:
    """Coordinates to the right, upwards, and towards the viewer."""
    cos, sin = np.cos(np.radians(35)), np.sin(np.radians(35))
    axes: Floats = np.array([[0, 1, 0], [-sin, 0, cos], [cos, 0, sin]])
    return points @ axes.T


def _outline(ax: Axes) -> None:
    turn = np.linspace(0, 2 * np.pi, 241)
    ax.plot(np.cos(turn), np.sin(turn), color=THEORY, linewidth=0.8, zorder=0, label="unit circle")


def _dots(ax: Axes, points: Floats) -> None:
    area = 16 if len(points) <= 250 else 4
    x, y = points.T
    ax.scatter(x, y, s=area, color=SAMPLE, alpha=0.6, linewidths=0, rasterized=True)
