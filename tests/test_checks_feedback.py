"""What a student is told."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from variates import checks
from variates.checks import NotYet, seal


def unwritten(*args, **kwargs):
    raise NotImplementedError


def misspelt(size, rng):
    return rng.randum(size)


@pytest.mark.parametrize(
    "sampler",
    [
        lambda size, rng: -np.log(rng.random(size)),
        lambda size, rng: [rng.exponential() for _ in range(size)],
        lambda size, rng: (rng.normal(size=(2, size)) ** 2).sum(axis=0) / 2,
    ],
)
def test_any_right_method_gets_one_line(sampler, capsys):
    assert checks.verify_sampler(sampler, stats.expon(), size=5000) is None
    assert capsys.readouterr().out.count("\n") == 1


@pytest.mark.parametrize(
    ("sampler", "message"),
    [
        (..., "not written yet"),
        (unwritten, "not written yet"),
        (lambda size, rng: None, "not written yet"),
        (np.ones(3), "should be a function"),
        (misspelt, r"(?s)AttributeError.*misspelt, at line \d+: return rng.randum\(size\)"),
        (lambda n: n, r"size=\.\.\., rng=\.\.\."),
        (lambda size, rng: rng.random(), "a single number"),
        (lambda size, rng: rng.random((size, 1)), r"shape \(5000, 1\)"),
        (lambda size, rng: ["1"] * size, "text"),
        (lambda size, rng: [[1], [1, 2]], "unequal length"),
        (lambda size, rng: np.log(rng.normal(size=size)), "NaN"),
        (lambda size, rng: rng.exponential(2, size), "rate taken for a scale"),
    ],
)
def test_a_wrong_sampler_is_told_why(sampler, message, capsys):
    with pytest.raises(NotYet, match=message) as caught:
        checks.verify_sampler(sampler, stats.expon(), size=5000)
    assert isinstance(caught.value, AssertionError)
    assert "\n".join(caught.value._render_traceback_()) == f"Not yet. {caught.value}"
    assert not capsys.readouterr().out


def test_reports_are_judged_together_at_one_in_a_million():
    def pairs(size, rng):
        return rng.random((size, 2))

    def report(pvalue):
        return checks.Report(1, 0.05, (checks.Finding("shape", "", pvalue, 1, "Off."),))

    checks.verify_draws(pairs, lambda x: report(2e-6), event=(2,))
    checks.verify_draws(pairs, lambda x: {"a": report(7e-7), "b": report(1)})
    with pytest.raises(NotYet, match=r"the sum \(shape\): Off"):
        checks.verify_draws(pairs, lambda x: {"the sum": report(4e-7), "b": report(1)})
    with pytest.raises(NotYet, match="swapped"):
        checks.verify_draws(lambda size, rng: pairs(size, rng).T, report, event=(2,))
    with pytest.raises(TypeError, match="Report"):
        checks.verify_draws(pairs, lambda x: False)


def test_functions():
    checks.verify_function(np.sin, [np.pi / 2, np.pi], [1, 0])
    checks.verify_function(np.sqrt, 4, 2)
    with pytest.raises(NotYet, match="At 4 .* gives 16, but it should give 2. Root!"):
        checks.verify_function(np.square, [1, 4], [1, 2], hint="Root!")
    for wrong in (unwritten, lambda x: x * np.nan, lambda x: 1.0, lambda x: [1, 0]):
        with pytest.raises(NotYet):
            checks.verify_function(wrong, [0, 1], [1, 1e-30])


@given(st.floats(1e-30, 1e30), st.sampled_from([-1, 1]), st.integers(1, 8), st.integers(0, 5))
def test_a_number_right_to_enough_digits_passes(size, sign, digits, extra):
    value = sign * size
    sealed = seal(value, digits + 1)
    checks.verify_number(float(f"{value:.{digits + extra}e}"), sealed)
    with pytest.raises(NotYet):
        checks.verify_number(value * (1 + 2 * 10.0**-digits), sealed)


def test_numbers_on_a_boundary_and_in_other_types():
    for answer in (0.312, 0.313, Fraction(5, 16), np.float32(0.3125), np.array([0.3125])):
        checks.verify_number(answer, seal(0.3125))
    checks.verify_number(1e-17, seal(0))
    with pytest.raises(ValueError, match="sealed"):
        checks.verify_number(1, "1")


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (..., "not written yet"),
        (None, "not written yet"),
        ("0.667", "text"),
        ((0, 667), "comma"),
        ([1, 2], "one real number"),
        (np.nan, "nan"),
        (0.67, "close"),
        (1 / 3, "The complement"),
    ],
)
def test_a_wrong_number_is_told_why(answer, message):
    with pytest.raises(NotYet, match=message):
        checks.verify_number(answer, seal(2 / 3), hints={0.3333: "The complement."})


def test_choices():
    for answer in ("b", " B ", "(b)"):
        checks.verify_choice(answer, seal("b"))
    for answer, message in (("A", "Not a"), ("c", "another look"), (..., "not written")):
        with pytest.raises(NotYet, match=message):
            checks.verify_choice(answer, seal("b"), hints={"a": "Not a."})


def test_conditions(capsys):
    checks.verify_that(np.array([True, True]), "Unseen.")
    assert not capsys.readouterr().out
    for condition in (False, None, ..., np.array([True, False])):
        with pytest.raises(NotYet, match="Seen"):
            checks.verify_that(condition, "Seen.")
