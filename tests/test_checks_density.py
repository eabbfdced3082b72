"""``from_density`` gives the right law, or says what to supply."""

import numpy as np
import pytest
from scipy import stats

from variates import checks

LINE = (-np.inf, np.inf)
LEVELS = np.linspace(0.001, 0.9, 200)


@pytest.mark.parametrize(
    ("density", "support", "points", "exact"),
    [
        (lambda x: 1, (2, 3), (), stats.uniform(2)),
        (lambda x: 2 - 2 * x, (0, 1), (), stats.beta(1, 2)),
        (lambda x: 1 / (1 + x * x), LINE, (), stats.cauchy()),
        (lambda x: x**-1.5, (1, np.inf), (), stats.pareto(0.5)),
        (lambda x: x**5 * np.exp(-x), (0, np.inf), (), stats.gamma(6)),
        (lambda x: np.exp(x) / (1 + np.exp(x)) ** 2, LINE, (), stats.logistic()),
        (lambda x: (x * (1 - x)) ** -0.9, (0, 1), (), stats.beta(0.1, 0.1)),
        (lambda x: (x > 0.3) & (x < 1.7), (-5, 5), (), stats.uniform(0.3, 1.4)),
        (lambda x: np.exp(-(x**2) / 2), (10, 11), (), stats.truncnorm(10, 11)),
        (lambda x: np.exp(-((x / 1e-30) ** 2) / 2), LINE, (), stats.norm(0, 1e-30)),
        (lambda x: np.exp(-((x - 1e6) ** 2) / 2), LINE, (), stats.norm(1e6)),
        (lambda x: np.exp(-((x - 1e9) ** 2) / 2), LINE, [1e9], stats.norm(1e9)),
        (stats.dgamma(0.5, 1).pdf, LINE, [1], stats.dgamma(0.5, 1)),
    ],
)
def test_the_law_is_right(density, support, points, exact):
    dist, x = checks.from_density(density, support, points=points), exact.ppf(LEVELS)
    assert dist.support() == support
    assert dist.cdf(x) == pytest.approx(exact.cdf(x), abs=1e-7)
    assert dist.sf(x) == pytest.approx(exact.sf(x), abs=1e-7)
    assert dist.pdf(x) == pytest.approx(exact.pdf(x), rel=1e-6)
    assert exact.cdf(dist.ppf(LEVELS)) == pytest.approx(LEVELS, abs=1e-5)
    assert exact.cdf(dist.isf(1 - LEVELS)) == pytest.approx(LEVELS, abs=1e-5)


@pytest.mark.parametrize("place", [-731.3, 5000, 8.7e6])
def test_a_narrow_peak_is_found_on_top_of_other_mass(place):
    peak, rest = stats.norm(place, 1e-5 * abs(place)), stats.cauchy()
    dist = checks.from_density(lambda x: peak.pdf(x) + rest.pdf(x), LINE)
    assert dist.cdf(place) == pytest.approx((0.5 + rest.cdf(place)) / 2)


def test_far_tails_keep_their_digits():
    dist = checks.from_density(lambda x: np.exp(-x * x / 2), LINE)
    assert dist.sf(20) == pytest.approx(stats.norm.sf(20), rel=1e-8, abs=0)
    assert dist.isf(1e-50) == pytest.approx(stats.norm.isf(1e-50))


def test_moments_are_right_or_not_finite():
    quartic = checks.from_density(lambda x: np.exp(-(x**4)), LINE)
    assert quartic.stats("mvsk") == pytest.approx((0, 0.337989, 0, 2.188440 - 3), abs=1e-6)
    assert np.isnan(checks.from_density(lambda x: 1 / (1 + x * x), LINE).mean())
    pareto = checks.from_density(lambda x: x**-3.0, (1, np.inf))
    assert (pareto.mean(), pareto.var()) == pytest.approx((2, np.inf))


def test_it_serves_as_a_law_to_check_against():
    dist = checks.from_density(lambda x: x * np.exp(-x), (0, np.inf))
    x = np.random.default_rng(1).gamma(2, size=20_000)
    assert checks.check_sample(x, dist, 1e-6)
    assert not checks.check_sample(1.05 * x, dist)


@pytest.mark.parametrize(
    ("density", "support", "message"),
    [
        (lambda x: 1 / x, (1, np.inf), "too slowly"),
        (lambda x: 1 / x, (0, 1), "infinite mass"),
        (np.sin, (0, 6), "negative"),
        (np.sqrt, (-1, 1), "NaN"),
        (lambda x: np.sqrt(1 - x * x), (-2, 2), "NaN"),
        (lambda x: np.exp(-((x - 1e9) ** 2)), LINE, "points="),
        (lambda x: np.abs(x - 1) ** -0.9, (0, 3), "points="),
        (lambda x: 1 if x > 0 else 0, (0, 1), "array"),
        (np.exp, (1, 0), "support"),
        (3, (0, 1), "function"),
    ],
)
def test_what_cannot_be_done_is_refused(density, support, message):
    with pytest.raises(ValueError, match=message):
        checks.from_density(density, support)
