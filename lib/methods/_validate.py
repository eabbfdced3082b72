"""Checks on parameters. Each returns the clean value or raises a ValueError that names it."""

import reprlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._types import Counts, Curve, Floats


def require(name: str, value: ArrayLike, ok: ArrayLike, limit: str) -> None:
    """Raise "``name`` must be ``limit``" with the first value for which ``ok`` is false."""
    ok = np.asarray(ok)
    if not (ok.all() if ok.ndim else ok):
        values, ok = np.broadcast_arrays(value, ok)
        raise ValueError(f"{name} must be {limit}; got {values[~ok].flat[0]}")


def real(name: str, value: ArrayLike) -> Floats:
    """Real numbers as a float64 array. Infinities pass; NaN, text and complex numbers do not."""
    try:
        raw = np.asarray(value)
        if raw.dtype.kind not in "biufO" or value is None or np.ma.is_masked(value):
            raise TypeError(raw.dtype)
        if raw.dtype.kind == "O" and any(isinstance(item, str | bytes) for item in raw.flat):
            raise TypeError("text")
        x = raw.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(
            f"{name} must be a real number or a regular array of them; got {reprlib.repr(value)}"
        ) from error
    require(name, x, x == x, "a number")
    return x


def finite(name: str, value: ArrayLike) -> Floats:
    """Finite real numbers."""
    x = real(name, value)
    require(name, x, np.isfinite(x), "finite")
    return x


def positive(name: str, value: ArrayLike) -> Floats:
    """Finite numbers above 0."""
    x = finite(name, value)
    require(name, x, x > 0, "greater than 0")
    return x


def non_negative(name: str, value: ArrayLike) -> Floats:
    """Finite numbers of 0 or more."""
    x = finite(name, value)
    require(name, x, x >= 0, "at least 0")
    return x


def between(name: str, value: ArrayLike, low: float, high: float) -> Floats:
    """Numbers in the closed interval [low, high]."""
    x = real(name, value)
    require(name, x, (x >= low) & (x <= high), f"between {low:g} and {high:g}")
    return x


def whole(name: str, value: ArrayLike, minimum: int | None = None) -> Counts:
    """Whole numbers as an int64 array. 3.0 passes and 3.5 does not."""
    x = finite(name, value)
    raw = np.asarray(value)
    require(name, x, x == np.floor(x), "a whole number")
    # Large integers are compared as they are, since their float64 images are rounded.
    exact = raw if raw.dtype.kind in "iuO" else x
    require(name, raw, (exact >= -(2**63)) & (exact < 2**63), "between -2^63 and 2^63 - 1")
    if minimum is not None:
        require(name, raw, exact >= minimum, f"at least {minimum}")
    return raw.astype(np.int64)


def single(name: str, value: NDArray[Any]) -> Any:
    """The one Python number in an already checked parameter that may not be an array."""
    if value.ndim:
        raise ValueError(f"{name} must be a single number; got an array of shape {value.shape}")
    return value.item()


def vector(name: str, value: ArrayLike) -> Floats:
    """A non-empty, one-dimensional array of finite numbers."""
    x = finite(name, value)
    if x.ndim != 1 or x.size == 0:
        raise ValueError(f"{name} must be a non-empty list of numbers; got shape {x.shape}")
    return x


def relative_weights(name: str, value: ArrayLike) -> Floats:
    """Non-negative weights, not all 0, scaled by a power of 2 so that the largest is in [1, 2).

    The scaling is exact, and keeps their sum from overflowing or underflowing.
    """
    w = vector(name, value)
    require(name, w, w >= 0, "at least 0")
    if not w.any():
        raise ValueError(f"{name} must not all be 0")
    return np.asarray(np.ldexp(w, 1 - np.frexp(w.max())[1]))


def probabilities(name: str, value: ArrayLike) -> Floats:
    """Probabilities that sum to 1 within the rounding of their own dtype, renormalised."""
    p = vector(name, value)
    require(name, p, (p >= 0) & (p <= 1), "between 0 and 1")
    dtype = np.asarray(value).dtype
    eps = float(np.finfo(dtype if dtype.kind == "f" and dtype.itemsize < 8 else np.float64).eps)
    total = float(p.sum())
    if abs(total - 1) > 4 * eps * np.sqrt(p.size):
        raise ValueError(f"{name} must sum to 1; the sum is {total!r}")
    return p / total


def items(name: str, value: Any) -> NDArray[Any]:
    """A collection to pick from, as an array whose first axis runs over its items.

    Items of mixed kinds, such as ``[1, "two"]``, stay as they are instead of becoming text.
    """
    if isinstance(value, str | bytes | set | frozenset | dict) or not np.iterable(value):
        raise ValueError(f"{name} must be an ordered list or array; got {reprlib.repr(value)}")
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; drop or fill them first")
    if hasattr(value, "__array__"):
        return np.asarray(value)
    listed = list(value)
    try:
        array = np.asarray(listed)
    except ValueError:  # rows of different lengths
        return np.fromiter(listed, dtype=object, count=len(listed))
    if array.dtype.kind == "f" and listed and all(isinstance(item, int) for item in listed):
        return np.asarray(listed, dtype=object)  # no integer dtype holds them all
    if array.dtype.kind in "US":
        kept = np.asarray(listed, dtype=object)
        if not all(isinstance(item, str | bytes) for item in kept.flat):
            return kept
    return array


def function(name: str, value: Curve) -> None:
    """Refuse an argument that cannot be called."""
    if not callable(value):
        raise ValueError(f"{name} must be a function; got {reprlib.repr(value)}")


def evaluate(name: str, f: Curve, x: NDArray[Any]) -> NDArray[Any]:
    """A reader's function at the ``len(x)`` points ``x``: one real value each, never NaN.

    A constant function may return a single number.
    """
    try:
        y = np.asarray(f(x))
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"{name} failed on an array of points: {error}. It must take arrays, so use "
            "np.exp for math.exp and np.where for if"
        ) from error
    if y.dtype.kind not in "biuf" or y.shape not in ((), (len(x),)):
        raise ValueError(
            f"{name} must return one real number for each of {len(x)} points; "
            f"got shape {y.shape} and dtype {y.dtype}"
        )
    y = np.broadcast_to(y, (len(x),))
    undefined = np.isnan(y)
    if undefined.any():
        raise ValueError(f"{name} must not return NaN, but did at {x[undefined][0]}")
    return y
