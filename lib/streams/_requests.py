"""What the book's own streams share: whole-number arguments, and the meaning of ``size``."""

import numbers
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .._types import Draws, Size

#: The largest float below 1.
LARGEST_UNIFORM = 1 - 2.0**-53

_BLOCK = 65_536


def integer(name: str, value: Any, low: int, high: int | None = None) -> int:
    """``value`` as a Python integer from ``low`` to ``high``, on which arithmetic is exact."""
    # Past 2^53 a float may already have lost the digits that its writer meant.
    whole = isinstance(value, float | np.floating) and value.is_integer()
    if not (isinstance(value, numbers.Integral) or (whole and abs(float(value)) <= 2**53)):
        raise ValueError(f"{name} must be an integer; got {value!r}")
    number = int(value)
    if number < low or (high is not None and number > high):
        limit = f"at least {low}" if high is None else f"between {low} and {high}"
        raise ValueError(f"{name} must be {limit}; got {number}")
    return number


def fill(size: Size, take: Callable[[int], NDArray[Any]], dtype: DTypeLike = np.float64) -> Draws:
    """An array of shape ``size`` from calls to ``take(n)``, or one number if ``size`` is None."""
    try:
        out = np.empty(() if size is None else size, dtype)
    except (TypeError, ValueError, MemoryError) as error:
        raise ValueError(
            "size must be None, a non-negative integer or a tuple of them, and fit in memory; "
            f"got {size!r}"
        ) from error
    flat = out.reshape(-1)
    for start in range(0, flat.size, _BLOCK):
        block = flat[start : start + _BLOCK]
        block[:] = take(block.size)
    result: Draws = out if out.ndim else out.item()
    return result
