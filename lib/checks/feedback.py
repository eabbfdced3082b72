"""Checks for exercises: one line of praise, or a kind account of what is wrong."""

import inspect
import math
import numbers
import traceback
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._types import Sampler
from ..laws import as_law
from .report import Report
from .sealing import is_choice, open_number, plain_choice
from .univariate import check_sample

#: A right answer is marked wrong at most this often.
LEVEL = 1e-6
#: Fixed, so that a student and the grader see the same verdict.
_SEED = 20_260_101


class NotYet(AssertionError):
    """An exercise is not solved yet. A notebook shows the message and no traceback."""

    def _render_traceback_(self) -> list[str]:
        return f"Not yet. {self}".splitlines()


def verify_sampler(sampler: Sampler, dist: Any, *, size: int = 50_000) -> None:
    """Check that ``sampler(size=size, rng=rng)`` gives independent draws from ``dist``.

    Any correct method passes, however it uses ``rng``, a freshly seeded NumPy generator.

    Raises
    ------
    NotYet
        If the sampler is blank, raises, or gives the wrong shape or the wrong law.

    Examples
    --------
    >>> from variates import checks
    >>> checks.verify_sampler(lambda size, rng: rng.random(size) ** 0.5, stats.beta(2, 1))
    Correct: 50,000 draws from your sampler passed every test. Well done!
    """
    law = as_law(dist)
    verify_draws(sampler, lambda x: check_sample(x, law), size=size, event=())


def verify_draws(
    sampler: Sampler,
    judge: Callable[[Any], Report | Mapping[str, Report]],
    *,
    size: int = 20_000,
    event: int | Sequence[int] | None = None,
) -> None:
    """Check a sampler of vectors or matrices.

    Parameters
    ----------
    sampler : callable
        Called as ``sampler(size=size, rng=rng)``.
    judge : callable
        Takes the draws and returns a report, or a dict from plain-words labels to reports.
        Whatever their own levels, they are judged together at level 1e-6.
    size : int
        The number of draws.
    event : tuple of int, optional
        The shape of one draw. If it is left out, only the number of draws is checked.

    Raises
    ------
    NotYet
        If the sampler is blank, raises, or gives the wrong shape or the wrong law.

    Examples
    --------
    >>> from variates import checks
    >>> def pairs(size, rng):
    ...     return rng.standard_normal((size, 2))
    >>> def judge(x):
    ...     return {"the sum": checks.check_sample(x.sum(axis=1), stats.norm(0, 2**0.5))}
    >>> checks.verify_draws(pairs, judge, event=(2,))
    Correct: 20,000 draws from your sampler passed every test. Well done!
    """
    result = _call("sampler", sampler, size=size, rng=np.random.default_rng(_SEED))
    x = _as_numbers("sampler", result)
    if event is None:
        shape = (size, *x.shape[1:])
    else:
        shape = (size, *(int(length) for length in np.atleast_1d(np.asarray(event))))
    if x.shape != shape:
        raise NotYet(f"With size={size}, your sampler {_wrong_shape(x.shape, shape)}")
    if not np.isfinite(x).all():
        raise NotYet(
            "Some of your draws are NaN or infinite. Look for the log or square root of a "
            "negative number, log(0), or a division by zero."
        )
    try:
        verdict = judge(x)
    except (ValueError, IndexError) as error:
        raise NotYet(f"Your draws, of shape {x.shape}, could not be judged: {error}") from error
    reports = dict(verdict) if isinstance(verdict, Mapping) else {"": verdict}
    if not reports or not all(isinstance(report, Report) for report in reports.values()):
        raise TypeError(f"judge must return a Report or a dict of Reports; got {verdict!r}")
    lines = [
        f"- {f'{label} ({f.aspect})' if label else f.aspect.capitalize()}: {f.problem}"
        for label, report in reports.items()
        for f in report.at(LEVEL / len(reports)).failures
    ]
    if lines:
        raise NotYet("\n".join(["Your sampler runs, but its draws are not right:", *lines]))
    print(f"Correct: {size:,} draws from your sampler passed every test. Well done!")


def verify_function(
    f: Callable[[Any], Any],
    points: ArrayLike,
    expected: ArrayLike,
    *,
    rtol: float = 1e-6,
    hint: str = "",
) -> None:
    """Check that ``f(points)`` equals ``expected``, to a relative error of ``rtol``.

    A failure names the first point that is wrong, and adds ``hint``.

    Examples
    --------
    >>> from variates import checks
    >>> checks.verify_function(np.sqrt, [0, 0.25, 1], [0, 0.5, 1])
    Correct: your function gives the right values. Well done!
    """
    at, right = np.array(points), np.asarray(expected, dtype=float)
    values = _as_numbers("function", _call("function", f, at.copy()[()])).astype(float)
    if values.shape != right.shape:
        raise NotYet(f"Your function {_wrong_shape(values.shape, right.shape)} {hint}".strip())
    # No relative error fits an expected 0, so there it is relative to a typical value.
    sizes = np.abs(right[np.isfinite(right) & (right != 0)])
    near_zero = rtol * min(1.0, float(np.median(sizes)) if sizes.size else 1.0)
    close = np.isclose(values, right, rtol=rtol, atol=np.where(right == 0, near_zero, 0))
    if not close.all():
        index = tuple(int(i) for i in np.argwhere(~np.atleast_1d(close))[0])[: right.ndim]
        place = f"At {at[index].tolist()}" if at.shape == right.shape else f"In entry {list(index)}"
        raise NotYet(
            f"{place} your function gives {values[index]:.7g}, but it should give "
            f"{right[index]:.7g}. {hint}".strip()
        )
    print("Correct: your function gives the right values. Well done!")


def verify_number(answer: Any, sealed: str, *, hints: Mapping[float, str] | None = None) -> None:
    """Check a number against ``seal(value, digits)``.

    An answer is right if it is within half a unit of the value's last significant digit.
    ``hints`` maps likely wrong values to what a student who gives one should be told.

    Examples
    --------
    >>> from variates import checks
    >>> checks.verify_number(np.pi, checks.seal(3.14159), hints={6.28: "That is a full turn."})
    Correct. Well done!
    """
    value, digits = open_number(sealed)
    number = _as_number(answer)
    if _agrees(number, value, digits):
        print("Correct. Well done!")
        return
    for wrong, message in (hints or {}).items():
        if _agrees(number, wrong, digits):
            raise NotYet(f"{number:.{digits + 3}g} is not the answer. {message}")
    close = digits > 1 and _agrees(number, value, digits - 1)
    raise NotYet(
        f"{number:.{digits + 3}g} is {'close, but ' if close else ''}not the answer. Check your "
        f"working, and give at least {digits} significant digit{'s' if digits > 1 else ''}."
    )


def verify_choice(answer: Any, sealed: str, *, hints: Mapping[str, str] | None = None) -> None:
    """Check a choice against ``seal("b")``, whatever its case and spacing.

    ``hints`` maps wrong choices to what a student who makes one should be told.

    Examples
    --------
    >>> from variates import checks
    >>> checks.verify_choice(" B ", checks.seal("b"))
    Correct. Well done!
    """
    _refuse_blank(answer)
    if not isinstance(answer, str | numbers.Integral):
        raise NotYet(f"Give your choice as text in quotes; it is now of type {_kind(answer)}.")
    choice = str(answer)
    if not is_choice(choice, sealed):
        advice = {plain_choice(wrong): message for wrong, message in (hints or {}).items()}
        message = advice.get(plain_choice(choice), "Have another look at the choices.")
        raise NotYet(f'"{choice.strip()}" is not the answer. {message}')
    print("Correct. Well done!")


def verify_that(condition: Any, message: str) -> None:
    """Raise ``NotYet(message)`` unless ``condition`` holds (everywhere, if it is an array).

    Examples
    --------
    >>> from variates import checks
    >>> checks.verify_that(np.arange(3) >= 0, "Counts cannot be negative.")
    """
    if condition is ... or not np.all(condition):
        raise NotYet(message)


def _call(role: str, function: Any, *args: Any, **kwargs: Any) -> Any:
    """Run a student's function, and turn whatever goes wrong into advice."""
    blank = f"Your {role} is not written yet. Fill it in, run its cell, then run this check again."
    if function is None or function is ...:
        raise NotYet(blank)
    if not callable(function):
        raise NotYet(f"Your {role} should be a function, but it is of type {_kind(function)}.")
    try:
        # A NaN is explained afterwards, more helpfully than by NumPy's warning.
        with np.errstate(all="ignore"):
            result = function(*args, **kwargs)
    except NotImplementedError:
        raise NotYet(blank) from None
    except NotYet:
        raise
    except Exception as error:
        raise NotYet(_describe(role, function, error, kwargs)) from error
    if result is None or result is ...:
        raise NotYet(
            f"Your {role} returns nothing: it is not written yet, or it lacks a return statement."
        )
    return result


def _describe(role: str, function: Any, error: Exception, keywords: Mapping[str, Any]) -> str:
    text = f"Your {role} raised {_kind(error)}: {error}"
    frames = traceback.extract_tb(error.__traceback__)[1:]
    if not frames:
        call = ", ".join(f"{name}=..." for name in keywords) or "points"
        return f"{text}\nThe check calls it as {getattr(function, '__name__', role)}({call})."
    # The student's own last line, not one deep inside a library that they called.
    code = getattr(inspect.unwrap(function), "__code__", None)
    home = code.co_filename if code else frames[0].filename
    frame = ([f for f in frames if f.filename == home] or frames)[-1]
    return f"{text}\nIt happened in {frame.name}, at line {frame.lineno}: {frame.line}"


def _as_numbers(role: str, result: Any) -> NDArray[Any]:
    try:
        x = np.asarray(result)
        if x.dtype == object and all(isinstance(item, numbers.Real) for item in x.flat):
            x = x.astype(float)
    except ValueError:
        raise NotYet(f"Your {role} returned pieces of unequal length, not one array.") from None
    if x.dtype.kind == "b":
        return x.astype(np.int64)
    if x.dtype.kind not in "iuf":
        found = {"U": "text", "S": "text", "c": "complex numbers"}.get(
            x.dtype.kind, f"something else, of type {_kind(result)}"
        )
        raise NotYet(f"Your {role} should return an array of real numbers, but returned {found}.")
    return x


def _wrong_shape(found: tuple[int, ...], wanted: tuple[int, ...]) -> str:
    want, got = (f"an array of shape {s}" if s else "a single number" for s in (wanted, found))
    advice = " Rows and columns are swapped." if found == wanted[::-1] else ""
    return f"should return {want}, but it returned {got}.{advice}"


def _as_number(answer: Any) -> float:
    _refuse_blank(answer)
    if isinstance(answer, str):
        raise NotYet("Your answer is text. Give a number, with no quotes around it.")
    if isinstance(answer, tuple):
        raise NotYet("Your answer is a tuple. Give one number, with a decimal point and no comma.")
    try:
        number = float(np.asarray(answer).item())
    except (TypeError, ValueError, OverflowError):
        raise NotYet(f"Your answer should be one real number, not this {_kind(answer)}.") from None
    if not math.isfinite(number):
        raise NotYet(f"Your answer is {number}. Look for a division by zero or a log of 0 or less.")
    return number


def _refuse_blank(answer: Any) -> None:
    if answer is None or answer is ... or (isinstance(answer, str) and not answer.strip(". ")):
        raise NotYet(
            "Your answer is not written yet. Fill it in, run its cell, then run this check again."
        )


def _agrees(number: float, value: float, digits: int) -> bool:
    unit = 10.0 ** (Decimal(repr(float(value))).adjusted() - digits + 1) if value else 10.0**-digits
    # The extra thousandth covers the seal's own rounding, and a value exactly on a boundary.
    return abs(number - value) <= 0.501 * unit


def _kind(thing: Any) -> str:
    return type(thing).__name__
