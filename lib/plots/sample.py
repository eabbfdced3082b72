"""A univariate sample against its law: the histogram and the QQ plot."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike
from scipy.special import betaincinv

from .._types import Floats
from ..laws import Law, as_law
from .style import SAMPLE, THEORY, panels

MOST_BINS = 60
MOST_POINTS = 600


class Panels(NamedTuple):
    """The two axes that :func:`compare` draws on."""

    histogram: Axes
    qq: Axes

    @property
    def figure(self) -> Any:
        """The figure that holds both, for ``savefig``."""
        return self.histogram.figure

    def _ipython_display_(self) -> None:
        """Print nothing in a notebook, which shows the figure anyway."""


def compare(x: ArrayLike, dist: Any, *, label: str = "x") -> Panels:
    """Draw the histogram and the QQ plot of ``x`` against ``dist``, side by side.

    Examples
    --------
    >>> from variates import plots
    >>> left, right = plots.compare(gen.exponential(size=1000, rng=1), stats.expon())
    """
    values, law = _sorted(x), as_law(dist)
    left, right = panels(2, width_ratios=(1.25, 1))
    return Panels(histogram(values, law, left, label=label), qq(values, law, right, label=label))


def histogram(x: ArrayLike, dist: Any, ax: Axes | None = None, *, label: str = "x") -> Axes:
    """Draw the sample as bars under the exact density, or beside the exact masses.

    Far outliers and heavy tails are left out of the picture, and the label of the axis says
    how many. Bars are scaled by the whole sample, so they stay true to the density.

    Parameters
    ----------
    x : array
        A one-dimensional sample of finite numbers.
    dist : SciPy distribution
        Continuous or discrete, frozen or new-style.
    ax : Axes, optional
        Where to draw. The default is a new figure.
    label : str, optional
        The variable's name, for the axis.

    Examples
    --------
    >>> from variates import plots
    >>> ax = plots.histogram(gen.poisson(3, size=1000, rng=1), stats.poisson(3))
    >>> ax.get_ylabel()
    'probability'
    """
    values, law = _sorted(x), as_law(dist)
    ax = panels() if ax is None else ax
    low, high = _window(values, law)
    shown = values[(values >= low) & (values <= high)]
    draw = _draw_masses if law.discrete else _draw_density
    draw(ax, shown, values.size, low, high, law)
    if hidden := values.size - shown.size:
        beyond = [f"down to {_short(values[0])}"] * bool(values[0] < low)
        beyond += [f"up to {_short(values[-1])}"] * bool(values[-1] > high)
        label += f" ({hidden:,} of {values.size:,} draws not shown,\n{' and '.join(beyond)})"
    ax.set_xlabel(label)
    # Where there is room, one line of legend sits in the space left above the bars.
    if ax.bbox.width / ax.figure.dpi > 2.2:
        ax.legend(loc="upper right", ncols=2, borderaxespad=0, columnspacing=1, handlelength=1.4)
    else:
        ax.legend(loc="best")
    return ax


def qq(x: ArrayLike, dist: Any, ax: Axes | None = None, *, label: str = "x") -> Axes:
    """Plot the sorted sample against the exact quantiles, with a pointwise 95% band.

    The band is exact: the i-th smallest of n uniforms is Beta(i, n + 1 - i). Being pointwise,
    it misses about one point in twenty of a right sample, and neighbours stray together.
    Of a large sample, 600 order statistics are drawn, the extremes among them. Heavy tails
    get axes that are linear in the middle and logarithmic far out.

    Parameters are those of :func:`histogram`.

    Examples
    --------
    >>> from variates import plots
    >>> plots.qq(gen.exponential(size=1000, rng=1), stats.expon()).get_ylabel()
    'sample quantile'
    """
    values, law = _sorted(x), as_law(dist)
    ax = panels() if ax is None else ax
    n, rank = values.size, _ranks(values.size)
    exact, seen = law.ppf((rank - 0.5) / n), values[rank - 1]
    lower, upper = (law.ppf(betaincinv(rank, n + 1 - rank, q)) for q in (0.025, 0.975))
    few_values = law.discrete and np.unique(exact).size <= MOST_BINS
    if few_values:
        ax.vlines(exact, lower, upper, color="0.85", linewidth=7, label="95% band")
        _whole_ticks(exact, ax.xaxis, ax.yaxis)
    else:
        ax.fill_between(exact, lower, upper, color="0.85", linewidth=0, label="95% band")
    ax.plot(exact[[0, -1]], exact[[0, -1]], color=THEORY, linewidth=0.9, zorder=3, label="exact")
    dot = 5 if few_values and np.unique(exact).size < 20 else 3.4
    ax.plot(exact, seen, "o", color=SAMPLE, markersize=dot, markeredgewidth=0, label="sample")
    first, third = law.ppf([0.25, 0.75])
    if 0 < 60 * (third - first) < np.ptp(exact) and abs(first) < 10 * (third - first):
        linear = 10.0 ** np.ceil(np.log10(third - first))
        ax.set_xscale("symlog", linthresh=linear)
        ax.set_yscale("symlog", linthresh=linear)
        for axis in ax.xaxis, ax.yaxis:
            axis.get_major_locator().set_params(numticks=6)  # type: ignore[call-arg]
    of = "" if label == "x" else f" of {label}"
    ax.set(xlabel=f"exact quantile{of}", ylabel="sample quantile")
    ax.legend(loc="upper center" if np.unique(exact).size < 4 else "upper left")
    return ax


def _sorted(x: ArrayLike) -> Floats:
    raw = np.asarray(x)
    if raw.dtype.kind not in "biuf" or raw.ndim != 1 or raw.size == 0:
        raise ValueError(
            "x must be a non-empty, one-dimensional sample of numbers; "
            f"got shape {raw.shape} and dtype {raw.dtype}"
        )
    if bad := np.count_nonzero(~np.isfinite(raw)):
        raise ValueError(f"x must be finite, but {bad:,} of its values are NaN or infinite")
    return np.sort(raw.astype(np.float64))


def _short(x: float) -> str:
    return f"{x:,.0f}" if 100 <= abs(x) < 1e9 else f"{x:.3g}"


def _ranks(n: int) -> Any:
    """Which order statistics to draw: an even spread, and more of them towards both ends."""
    if n <= MOST_POINTS:
        return np.arange(1, n + 1)
    ends = np.geomspace(1, n / 2, MOST_POINTS // 4)
    spread = np.concatenate([ends, np.linspace(1, n, MOST_POINTS // 2), n + 1 - ends])
    return np.unique(spread.round().astype(np.int64))


def _window(values: Floats, law: Law) -> tuple[float, float]:
    """The range to show: the bulk of both the sample and the law."""
    ends = []
    for least, first, third, most in (
        np.quantile(values, [0, 0.25, 0.75, 1], method="lower"),
        law.ppf([0.001, 0.25, 0.75, 0.999]),
    ):
        reach = 8 * (third - first)
        if law.discrete:
            reach = max(reach, MOST_BINS / 3)
        ends += [max(least, first - reach), min(most, third + reach)]
    low, high = float(min(ends)), float(max(ends))
    if not law.discrete:
        # Run to a nearby end of the support, so that the first and last bars are whole.
        slack = (high - low) / 20
        low = law.support[0] if 0 <= low - law.support[0] <= slack else low
        high = law.support[1] if 0 <= law.support[1] - high <= slack else high
        if high - low < MOST_BINS * 4 * np.spacing(max(abs(low), abs(high))):
            low, high = low - max(0.5, abs(low) / 1e6), high + max(0.5, abs(high) / 1e6)
    return low, high


def _bars(ax: Axes, edges: Floats, heights: Floats) -> None:
    style = {"color": SAMPLE, "alpha": 0.45, "edgecolor": "white", "linewidth": 0.4}
    ax.bar(edges[:-1], heights, np.diff(edges), align="edge", label="sample", **style)  # type: ignore[arg-type]


def _draw_density(ax: Axes, shown: Floats, n: int, low: float, high: float, law: Law) -> None:
    edges = np.linspace(low, high, int(np.clip(2 * n ** (1 / 3), 5, MOST_BINS)) + 1)
    heights = np.histogram(shown, edges)[0] / (n * np.diff(edges))
    _bars(ax, edges, heights)
    grid = np.linspace(low, high, 601)[1:-1]
    density = law.density(grid)
    ax.plot(grid, density, color=THEORY, label="exact density")
    # An unbounded density would flatten the bars, so it may leave the top of the picture.
    tallest = max(heights.max(), (np.diff(law.cdf(edges)) / np.diff(edges)).max())
    if tallest > 0:
        ax.set_ylim(0, 1.28 * max(tallest, min(np.nanmax(density), 1.5 * tallest)))
    ax.set_ylabel("density")


def _draw_masses(ax: Axes, shown: Floats, n: int, low: float, high: float, law: Law) -> None:
    atoms = np.union1d(shown, law.ppf(np.linspace(0.001, 0.999, 2 * MOST_BINS)))
    atoms = atoms[(atoms >= low) & (atoms <= high)]
    whole = bool((atoms == np.floor(atoms)).all())
    if whole and high - low < MOST_BINS:
        atoms = np.arange(np.ceil(low), high + 0.5)
    if atoms.size <= MOST_BINS:
        counts = np.searchsorted(shown, atoms, "right") - np.searchsorted(shown, atoms, "left")
        width = 0.8 * np.diff(atoms).min() if atoms.size > 1 else 0.8
        width = max(width, (high - low) / (3 * MOST_BINS))
        ax.bar(atoms, counts / n, width, color=SAMPLE, alpha=0.45, linewidth=0, label="sample")
        mass = law.density(atoms)
        ax.hlines(mass, atoms - width / 2, atoms + width / 2, color=THEORY, label="exact mass")
        _whole_ticks(atoms, ax.xaxis)
        ax.set_ylabel("probability")
    else:
        # Every bar spans equally many integers; otherwise the bars would ripple.
        step = np.ceil((high - low + 1) / MOST_BINS) if whole else (high - low) / (MOST_BINS - 1)
        start = np.floor(low) - 0.5 if whole else low - step / 2
        edges = start + step * np.arange(np.ceil((high - start) / step) + 1)
        _bars(ax, edges, np.histogram(shown, edges)[0] / (n * step))
        mass = np.diff(law.cdf(np.floor(edges) if whole else edges)) / step
        ax.plot(edges[:-1] + step / 2, mass, color=THEORY, label="exact mass")
        ax.set_ylabel("probability per unit")
    ax.set_ylim(0, 1.22 * ax.get_ylim()[1])


def _whole_ticks(values: Floats, *axes: Any) -> None:
    if (values == np.floor(values)).all():
        for axis in axes:
            axis.set_major_locator(MaxNLocator(nbins=7, integer=True, min_n_ticks=1))
