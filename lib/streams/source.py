"""The two primitives from which every sampler is built: uniforms and standard normals."""

import math
from typing import Any, cast

import numpy as np
from scipy.special import ndtri

from .._types import Floats, Rng, Stream

#: What an exact 0 becomes. It mirrors 1 - 2^-53, the largest uniform that a float can hold.
SMALLEST_UNIFORM = 2.0**-53


def as_stream(rng: Rng = None) -> Stream:
    """Turn the ``rng=`` argument of a sampler into a stream.

    An object with ``random(size)`` is used as it is, so successive calls continue its
    sequence. Anything else is a seed for :func:`numpy.random.default_rng`.

    Examples
    --------
    >>> from variates.streams import as_stream
    >>> stream = as_stream(777)
    >>> as_stream(stream) is stream
    True
    """
    if isinstance(rng, type):
        raise ValueError(f"rng is the class {rng.__name__}; pass an instance of it")
    if callable(getattr(rng, "random", None)):
        return cast(Stream, rng)
    try:
        return np.random.default_rng(cast(Any, rng))
    except (TypeError, ValueError) as error:
        raise ValueError(
            "rng must be None, a non-negative integer seed, a NumPy generator or an object "
            f"with a random(size) method; got {rng!r}"
        ) from error


def uniforms(rng: Stream, shape: int | tuple[int, ...]) -> Floats:
    """Return a new array of the stream's next uniforms, strictly between 0 and 1.

    An exact 0 is replaced by 2^-53. Every other value is passed on untouched.
    """
    if type(rng) is np.random.Generator:
        u = rng.random(shape)
    else:
        u = _ask(rng, "random", shape)
        outside = ~((u >= 0) & (u < 1))
        if outside.any():
            raise ValueError(f"rng.random must give numbers in [0, 1); got {u[outside][0]}")
    if u.size and u.min() == 0:
        u[u == 0] = SMALLEST_UNIFORM
    return u


def normals(rng: Stream, shape: int | tuple[int, ...]) -> Floats:
    """Return a new array of the stream's standard normals, by inversion if it has none."""
    if type(rng) is np.random.Generator:
        return rng.standard_normal(shape)
    if not hasattr(rng, "standard_normal"):
        return cast(Floats, ndtri(uniforms(rng, shape)))
    z = _ask(rng, "standard_normal", shape)
    if not np.isfinite(z).all():
        raise ValueError("rng.standard_normal must give finite numbers")
    return z


def _ask(rng: Stream, method: str, shape: int | tuple[int, ...]) -> Floats:
    """Call a reader's stream with a plain count, the one request that any of them understands."""
    n = math.prod(shape) if isinstance(shape, tuple) else int(shape)
    try:
        # A copy, because samplers work in place and the stream may own the array.
        values = np.array(getattr(rng, method)(n), dtype=np.float64)
    except TypeError as error:
        raise ValueError(f"rng.{method}({n}) must return {n} numbers, but: {error}") from error
    if values.size != n:
        raise ValueError(f"rng.{method}({n}) must return {n} numbers; got {values.size}")
    return values.reshape(shape)
