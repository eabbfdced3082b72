"""The loop for samplers of vectors and matrices, which want longer blocks than the others."""

import math
from collections.abc import Callable

import numpy as np

from .._types import Draws, Floats, Rng, Size, Stream
from ..streams import as_stream
from ._blocks import BLOCK, allocate, shape_of

#: A product with a d x d factor reads all of it, which only many rows at once can pay for.
FEWEST_ROWS = 256
#: A block of matrices takes dozens of NumPy calls, so it holds more numbers than usual.
MATRIX_BLOCK = 4 * BLOCK

Draw = Callable[[Stream, int], Floats]


def vectors(draw: Draw, size: Size, rng: Rng, d: int) -> Draws:
    """Fill an array of shape ``size + (d,)`` from calls to ``draw(rng, n)``."""
    return _fill(draw, size, rng, (d,), max(FEWEST_ROWS, BLOCK // d))


def matrices(draw: Draw, size: Size, rng: Rng, d: int) -> Draws:
    """Fill an array of shape ``size + (d, d)`` from calls to ``draw(rng, n)``."""
    return _fill(draw, size, rng, (d, d), max(1, MATRIX_BLOCK // d**2))


def refusing_overflow(draw: Draw, names: str) -> Draw:
    """``draw``, with any infinity or NaN turned into an error that blames ``names``."""

    def checked(rng: Stream, n: int) -> Floats:
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            block = draw(rng, n)
        if not np.isfinite(block).all():
            raise ValueError(
                f"a draw exceeds the largest float, 1.8e308, with these values of {names}"
            )
        return block

    return checked


def _fill(draw: Draw, size: Size, rng: Rng, event: tuple[int, ...], step: int) -> Draws:
    shape, stream = shape_of(size), as_stream(rng)
    out = allocate(shape + event)
    total = math.prod(shape)
    rows = out.reshape((total, *event))
    for start in range(0, total, step):
        rows[start : start + step] = draw(stream, min(step, total - start))
    return out
