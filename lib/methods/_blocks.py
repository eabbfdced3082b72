"""The loops that all samplers share: shapes, broadcasting, blocks and retries."""

import functools
import math
import operator
import os
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .._types import Counts, Draws, Flags, Floats, Rng, Sampler, Size, Stream
from ..streams import as_stream

#: Numbers per block. Temporaries of this length stay in the processor's cache.
BLOCK = 16_384

#: A method that accepts a tenth of its proposals loses 1,000 in a row with probability 10^-45.
MOST_ROUNDS = 1_000


def shape_of(size: Size, **parameters: NDArray[Any]) -> tuple[int, ...]:
    """The shape of the sample: ``size``, or that of the broadcast parameters if it is None."""
    arrays = {name: p.shape for name, p in parameters.items() if p.ndim}
    if size is not None:
        try:
            lengths = tuple(size) if np.iterable(size) else (size,)
            shape = tuple(operator.index(n) for n in lengths)
        except TypeError:
            raise ValueError(
                f"size must be None, an integer or a tuple of integers; got {size!r}"
            ) from None
        if any(n < 0 for n in shape):
            raise ValueError(f"size must be at least 0; got {size!r}")
        if not arrays:
            return shape
    described = ", ".join(f"{name} of shape {s}" for name, s in arrays.items())
    try:
        common = np.broadcast_shapes(*arrays.values())
    except ValueError:
        raise ValueError(f"{described} must broadcast together") from None
    if size is None:
        return common
    if len(common) > len(shape) or any(
        have not in (1, want) for have, want in zip(common[::-1], shape[::-1], strict=False)
    ):
        raise ValueError(f"size {shape} must be a shape to which {described} can broadcast")
    return shape


@functools.cache
def _memory() -> int:
    """Bytes of physical memory. Windows does not say, but there the allocation itself fails."""
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):
        return 2**40


def allocate(shape: tuple[int, ...], dtype: DTypeLike = np.float64, name: str = "size") -> Draws:
    """An empty array, or a quick refusal that blames ``name`` if it cannot fit in memory."""
    needed = math.prod(max(n, 1) for n in shape) * np.dtype(dtype).itemsize
    try:
        if needed > _memory():
            raise MemoryError
        return np.empty(shape, dtype)
    except MemoryError:
        raise ValueError(
            f"{name} is too large: an array of shape {shape} needs {needed // 2**30:,} GiB, more "
            f"memory than is available (at most {_memory() // 2**30:,} GiB). Draw in batches"
        ) from None


def in_blocks(
    draw: Callable[..., NDArray[Any]],
    size: Size,
    rng: Rng,
    /,
    *,
    event: tuple[int, ...] = (),
    dtype: DTypeLike = np.float64,
    **parameters: NDArray[Any],
) -> Draws:
    """Fill an array of shape ``size + event`` from calls to ``draw(rng, n, **parameters)``.

    ``draw`` returns ``n`` draws. It gets a single-valued parameter as a 0-d array, and any
    other as the ``n`` values that belong to the block. A draw that overflows becomes a
    ValueError here, so that no sampler returns an infinity or a NaN.
    """
    shape = shape_of(size, **parameters)
    stream = as_stream(rng)
    out = allocate(shape + event, dtype)
    total = math.prod(shape)
    rows = out.reshape((total, *event))
    spread = {name: np.broadcast_to(p, shape) for name, p in parameters.items() if p.ndim}
    step = max(1, BLOCK // max(1, math.prod(event)))
    with np.errstate(over="ignore"):  # reported below, with the parameters' names
        for start in range(0, total, step):
            stop = min(start + step, total)
            here = parameters | {name: _slice(p, start, stop) for name, p in spread.items()}
            block = draw(stream, stop - start, **here)
            if block.dtype.kind == "f" and not np.isfinite(block).all():
                raise ValueError(
                    "a draw exceeds the largest float, 1.8e308, with these values of "
                    + (" and ".join(parameters) or "the parameters")
                )
            rows[start:stop] = block
    return out if out.ndim else out[()]


def _slice(p: NDArray[Any], start: int, stop: int) -> NDArray[Any]:
    """Elements ``start:stop`` in row order, without ever copying the whole broadcast array."""
    return p.reshape(-1)[start:stop] if p.flags.c_contiguous else p.flat[start:stop]


def pick(parameter: NDArray[Any], which: NDArray[Any]) -> NDArray[Any]:
    """The values of a block's parameter for some of its draws; a single value serves them all."""
    return parameter[which] if np.ndim(parameter) else parameter


def until_accepted(
    attempt: Callable[..., tuple[NDArray[Any], Flags]],
    rng: Stream,
    n: int,
    /,
    **parameters: NDArray[Any],
) -> Draws:
    """Make ``n`` draws by rejection, trying again in just the places that were rejected.

    ``attempt(rng, k, **parameters)`` returns ``k`` proposals and whether each is accepted.
    It is meant for the library's own envelopes, which accept at least a tenth of the time.
    """
    out, accepted = attempt(rng, n, **parameters)
    waiting = np.flatnonzero(~accepted)
    for _ in range(MOST_ROUNDS):
        if waiting.size == 0:
            return out
        here = {name: pick(p, waiting) for name, p in parameters.items()}
        out[waiting], accepted = attempt(rng, waiting.size, **here)
        waiting = waiting[~accepted]
    raise ValueError(
        f"rng does not behave like a uniform stream: {MOST_ROUNDS:,} proposals in a row were "
        "rejected"
    )


def as_counts(x: Floats, name: str) -> Counts:
    """Whole floats as int64, or an error that blames the parameter ``name`` if one is too big."""
    if x.size and not x.max() < 2.0**63:
        raise ValueError(f"{name} gave a count beyond 2^63 - 1, the largest that int64 holds")
    return x.astype(np.int64)


def call_sampler(name: str, sampler: Sampler, n: int, rng: Stream) -> Draws:
    """``n`` finite draws, scalar or vector, from a sampler that the reader supplied."""
    advice = f"{name} must be a function that takes size= and rng=, such as partial(gen.normal)"
    if not callable(sampler):
        raise ValueError(f"{advice}; got {sampler!r}")
    try:
        x = np.asarray(sampler(size=n, rng=rng))
    except TypeError as error:
        raise ValueError(f"{advice}, but calling it failed: {error}") from error
    if x.shape[:1] != (n,):
        raise ValueError(f"{name} must return {n} draws for size={n}; got shape {x.shape}")
    if x.dtype.kind not in "biuf" or not np.isfinite(x).all():
        raise ValueError(f"{name} must return finite real numbers")
    return x
