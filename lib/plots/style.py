"""The look of the book's figures."""

from typing import Any

import matplotlib.pyplot as plt
import seaborn as sns

# From the Okabe-Ito palette, whose colours stay apart for colour-blind readers.
SAMPLE = "#0072B2"
THEORY = "#D55E00"
ACCENT = "#009E73"
MUTED = "#6B6B6B"
COLOURS = (SAMPLE, THEORY, ACCENT, "#CC79A7", "#E69F00", "#56B4E9", MUTED)

#: Inches. At 100 pixels to the inch this is the width of the site's text column.
WIDTH = 7.2


def use_style() -> None:
    """Make the book's style Matplotlib's default.

    Figures keep a white background, so that their axes can be read on a dark page.
    """
    sns.set_theme(
        context="paper",
        style="ticks",
        palette=list(COLOURS),
        font="DejaVu Sans",
        font_scale=1.05,
        rc={
            "figure.figsize": (5.4, 3.2),
            "figure.dpi": 100,
            "figure.facecolor": "white",
            "figure.constrained_layout.use": True,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "legend.frameon": False,
            "legend.fontsize": 8.5,
            "lines.linewidth": 1.8,
        },
    )


def panels(columns: int = 1, rows: int = 1, *, height: float | None = None, **options: Any) -> Any:
    """Start a figure of the book's width and return its axes, as ``plt.subplots`` does.

    Parameters
    ----------
    columns, rows : int
        The grid of panels.
    height : float, optional
        Of the whole figure, in inches.
    **options
        Passed to ``plt.subplots``, such as ``sharey=True``.

    Examples
    --------
    >>> from variates import plots
    >>> left, right = plots.panels(2)
    """
    if height is None:
        height = 2.5 * rows + (0.7 if columns == 1 else 0.4)
    width = 5.4 if columns == 1 else WIDTH
    return plt.subplots(rows, columns, figsize=(width, height), layout="constrained", **options)[1]
