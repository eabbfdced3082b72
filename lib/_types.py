"""Type names shared by the whole library."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray


class Stream(Protocol):
    """A source of uniforms: anything with ``random(size)``."""

    def random(self, size: Any, /) -> Any:
        """Return ``size`` numbers in [0, 1)."""


Floats: TypeAlias = NDArray[np.float64]
Counts: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

#: An array of shape ``size + event shape``; a NumPy scalar when that shape is empty.
Draws: TypeAlias = NDArray[Any]
Size: TypeAlias = int | Sequence[int] | None
Rng: TypeAlias = (
    Stream | int | Sequence[int] | np.random.SeedSequence | np.random.BitGenerator | None
)

#: Any callable ``(size=, rng=)``.
Sampler: TypeAlias = Callable[..., Any]
#: A function that takes an array of points and returns an array of the same shape.
Curve: TypeAlias = Callable[[Any], Any]
