"""The plots are tested through the data that they draw."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import stats

from variates import plots
from variates.plots.inversion import trace_back


def area(ax):
    return sum(bar.get_height() * bar.get_width() for bar in ax.patches)


@pytest.mark.parametrize("dist", [stats.norm(), stats.Normal(), stats.truncate(stats.Normal(), -9)])
def test_histogram_has_unit_area_under_the_exact_density(dist):
    ax = plots.histogram(np.random.default_rng(1).normal(size=5000), dist)
    grid, density = ax.lines[0].get_data()
    assert area(ax) == pytest.approx(1)
    np.testing.assert_allclose(density, stats.norm.pdf(grid))


def test_heavy_tails_stay_true_to_the_density_and_say_what_is_left_out():
    x = np.random.default_rng(2).standard_cauchy(10**6)
    ax, quantiles = plots.compare(x, stats.cauchy())
    low, high = ax.patches[0].get_x(), ax.patches[-1].get_x() + ax.patches[-1].get_width()
    outside = np.count_nonzero((x < low) | (x > high + 1e-12))
    assert len(ax.patches) <= 60 and high - low < 40
    assert area(ax) == pytest.approx(1 - outside / x.size)
    assert f"{outside:,} of 1,000,000" in ax.get_xlabel()
    assert quantiles.get_yscale() == "symlog"


@pytest.mark.parametrize("x", [[1e-10, 2e-10, 3e-10, 4e-10, 5e-10, 10], [2.0], [1e300, 1, 1]])
def test_bins_do_not_explode(x):
    ax = plots.histogram(x, stats.expon())
    assert 5 <= len(ax.patches) <= 60 and 0 < area(ax) <= 1 + 1e-12


@pytest.mark.parametrize("dist", [stats.binom(5, 0.3), stats.Binomial(n=5, p=0.3)])
def test_discrete_bars_are_frequencies(dist):
    ax = plots.histogram([0, 1, 1, 3], dist)
    assert [bar.get_height() for bar in ax.patches] == [0.25, 0.5, 0, 0.25, 0, 0]
    marks = [segment[0, 1] for segment in ax.collections[0].get_segments()]
    np.testing.assert_allclose(marks, stats.binom.pmf(range(6), 5, 0.3))


def test_a_wide_discrete_law_is_grouped_in_whole_numbers():
    ax = plots.histogram(np.random.default_rng(3).poisson(604800, 5000), stats.poisson(604800))
    assert len(ax.patches) <= 61 and area(ax) == pytest.approx(1)
    assert ax.patches[0].get_width() % 1 == 0


def test_qq_points_and_band():
    ax = plots.qq([0.9, 0.2], stats.uniform())
    np.testing.assert_allclose(ax.lines[1].get_xydata(), [[0.25, 0.2], [0.75, 0.9]])
    band = ax.collections[0].get_paths()[0].vertices[:, 1]
    assert (band.min(), band.max()) == pytest.approx((1 - 0.975**0.5, 0.975**0.5))


def test_trace_back_lands_on_the_quantiles():
    ax = trace_back(stats.bernoulli(0.4), [0.6, 0.61])
    assert ax.lines[-1].get_xdata().tolist() == [0, 1]


@pytest.mark.parametrize(
    "x, dist, message",
    [
        ([], stats.norm(), "non-empty"),
        ([1, np.nan], stats.norm(), "NaN"),
        ([[1, 2]], stats.norm(), "one-dimensional"),
        ([1], "normal", "SciPy distribution"),
        ([1], stats.gamma, "parameters"),
    ],
)
def test_bad_input_is_named_and_leaves_no_figure(x, dist, message):
    with pytest.raises(ValueError, match=message):
        plots.compare(x, dist)
    assert not plt.get_fignums()
