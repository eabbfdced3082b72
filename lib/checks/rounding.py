"""How finely a sample's numbers are stored, and so what rounding alone can explain."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Floats


@dataclass(frozen=True)
class Precision:
    """The floating-point type that a sample was rounded to."""

    dtype: type[np.floating[Any]] = np.float64

    @property
    def eps(self) -> float:
        """The gap between 1 and the next number."""
        return float(np.finfo(self.dtype).eps)

    @property
    def grain(self) -> float:
        """The chance that one value may have, if it was made from a single uniform.

        R's uniforms have 32 bits and MINSTD's 31, and a rejection step costs a bit or two.
        """
        return max(2.0**-29, 2 * self.eps)

    def step(self, x: Any) -> Floats:
        """A bound on the gap between numbers near ``x``, where underflow counts as a gap."""
        return np.asarray(np.maximum(self.eps * np.abs(x), float(np.finfo(self.dtype).tiny)))

    def dither(self, x: Floats) -> Floats:
        """Noise that spreads each value over the numbers that round to it, hiding the lattice."""
        stored = x.astype(self.dtype)
        down, up = (np.nextafter(stored, self.dtype(end)) - x for end in (-np.inf, np.inf))
        return np.asarray(np.nan_to_num(down + (up - down) * tie_breaker(1).random(x.shape)) / 2)


def as_sample(x: ArrayLike, name: str) -> tuple[Floats, Precision]:
    """Return ``x`` in double precision, and the precision that it really has."""
    try:
        given = np.asarray(x)
        if given.dtype.kind not in "biufO":
            raise TypeError(f"its type is {given.dtype}")
        values = given.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be an array of real numbers, but {error}") from error
    if values.size == 0:
        raise ValueError(f"{name} must hold at least one draw")
    if given.dtype in (np.float16, np.float32):
        return values, Precision(given.dtype.type)
    # Single-precision draws are still that coarse after they have been put in a list. Round
    # numbers fit in single precision too, but are no sign of it.
    with np.errstate(all="ignore"):
        single = np.array_equal(values.astype(np.float32), values, equal_nan=True) and np.any(
            (values % 1 > 0) & (np.frexp(values)[0] * 2**20 % 1 > 0)
        )
    return values, Precision(np.float32 if single else np.float64)


def tie_breaker(purpose: int) -> np.random.Generator:
    """Noise for breaking ties. It is the same on every call, so a verdict is too."""
    return np.random.default_rng([0x5EED_7135, 0xC0FF_EE11, purpose])
