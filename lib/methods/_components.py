"""Support for samplers that combine a list of the reader's own samplers."""

import math
import reprlib
from collections.abc import Callable, Iterable

import numpy as np

from .._types import Draws, Rng, Sampler, Size, Stream
from ..streams import as_stream
from ._blocks import BLOCK, allocate, call_sampler, shape_of

#: Draws in the first block, which is made before the size of one draw is known.
FIRST_BLOCK = 1_024


class Components:
    """A checked list of samplers whose draws all have one shape."""

    def __init__(self, samplers: Iterable[Sampler]) -> None:
        unordered = isinstance(samplers, str | bytes | set | frozenset | dict)
        self._samplers = list(samplers) if np.iterable(samplers) and not unordered else []
        if not self._samplers or not all(map(callable, self._samplers)):
            raise ValueError(
                "components must be a non-empty list of functions that take size= and rng=, "
                f"such as [partial(gen.normal, mean=4)]; got {reprlib.repr(samplers)}"
            )
        self._event: tuple[int, ...] | None = None
        self._empty: dict[int, Draws] = {}

    def __len__(self) -> int:
        return len(self._samplers)

    def draw(self, j: int, n: int, rng: Stream) -> Draws:
        """``n`` draws from component ``j``, as int64 or float64."""
        if n == 0 and j in self._empty:
            return self._empty[j]
        name = f"components[{j}]"
        # Even for n = 0 we look at one draw, so that the result's type never depends on luck.
        x = call_sampler(name, self._samplers[j], max(int(n), 1), rng)
        if self._event not in (None, x.shape[1:]):
            raise ValueError(
                "components must all give draws of the same shape, but a draw from "
                f"{name} has shape {x.shape[1:]} and an earlier one had shape {self._event}"
            )
        if x.dtype == np.uint64 and (x >= 2**63).any():
            raise ValueError(f"{name} gave a count beyond 2^63 - 1, the largest that int64 holds")
        x = x.astype(np.float64 if x.dtype.kind == "f" else np.int64)  # a copy: it may reuse x
        self._event, self._empty[j] = x.shape[1:], x[:0].copy()
        return x[:n]


def in_learnt_blocks(draw: Callable[[Stream, int], Draws], size: Size, rng: Rng) -> Draws:
    """Like ``in_blocks``, but the shape and type of a draw are learnt from the first block."""
    shape, stream = shape_of(size), as_stream(rng)
    total = math.prod(shape)
    first = draw(stream, min(total, FIRST_BLOCK))
    event = first.shape[1:]
    rows = allocate(shape + event, first.dtype).reshape((total, *event))
    rows[: len(first)] = first
    step = max(1, 2 * BLOCK // max(1, math.prod(event)))
    for start in range(len(first), total, step):
        block = draw(stream, min(step, total - start))
        if block.dtype.kind == "f":  # a sampler may give whole numbers first and fractions later
            rows = rows.astype(np.float64, copy=False)
        rows[start : start + step] = block
    out = rows.reshape(shape + event)
    return out if out.ndim else out[()]
