"""Samplers that propose from an easy law and keep some of the proposals."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._types import Counts, Curve, Draws, Flags, Floats, Rng, Sampler, Size, Stream
from ..streams import uniforms
from . import _validate as valid
from ._blocks import call_sampler, in_blocks, shape_of, until_accepted
from ._sieve import ROUNDING, sieve
from .inversion import LARGEST_POISSON_MEAN, poisson_quantile

__all__ = ["half_normal", "rejection", "rejection_trace", "zero_truncated_poisson"]

LARGEST_TRACE_BYTES = 2**28

_ADVICE = (
    "density is 0 wherever propose draws, or bound is far too large. Acceptance rates down to "
    "about 1e-6 are served; choose a proposal that is closer to the target"
)


class Trace(NamedTuple):
    """A record of rejection sampling, with one entry in each array for each trial."""

    #: The proposals Y.
    proposals: Draws
    #: The uniforms U that judged them.
    uniforms: Floats
    #: Their chances of acceptance, f(Y) / (M g(Y)).
    chances: Floats
    #: The verdicts: whether U was at most the chance.
    accepted: Flags

    @property
    def draws(self) -> Draws:
        """The accepted proposals, in order."""
        return self.proposals[self.accepted]


def rejection(
    density: Curve,
    propose: Sampler,
    proposal_density: Curve,
    bound: float,
    *,
    size: Size = None,
    rng: Rng = None,
) -> Draws:
    """Draw from ``density`` by proposing Y from g and accepting it if ``U <= f(Y) / (M g(Y))``.

    Proposals may be numbers (float64 draws), counts (int64) or vectors (one to a row). SciPy has
    no equivalent that takes your own envelope.

    Parameters
    ----------
    density : callable
        The target's density or mass function f, up to a constant. It takes an array of
        proposals and returns one finite, non-negative number for each.
    propose : callable
        A sampler ``(size=, rng=)`` that can reach every point at which f is positive.
    proposal_density : callable
        The density or mass function g of ``propose``, up to a constant.
    bound : float
        A number M such that f <= M g everywhere, for f and g as you give them. It may be
        too low by a fraction 5e-5, so the least bound rounded to five significant digits will
        do. The draws then follow min(f, M g), which changes no probability by more than that
        fraction of itself.

    Raises
    ------
    ValueError
        If f exceeds M g at any proposal by more than that. Points that are never proposed
        cannot be checked. Also if a draw takes over 20 million proposals on average (a rate of
        1e-6 is safe; vectors of d > 20 numbers get 20 / d of that allowance), or if the sample
        would take more than 1e11. These limits are counts, the same on every machine, so a slow
        density takes longer to reach them.

    Examples
    --------
    >>> x = gen.rejection(lambda x: 6 * x * (1 - x), gen.uniform, lambda x: 1, 1.5, size=3, rng=1)
    >>> x.round(3)
    array([0.512, 0.95 , 0.144])
    """
    envelope = _checked(density, propose, proposal_density, bound)

    def attempt(rng: Stream, n: int) -> tuple[Draws, Flags]:
        trace = envelope(rng, n)
        return trace.proposals, trace.accepted

    return sieve(attempt, size, rng, _ADVICE)


def rejection_trace(
    density: Curve,
    propose: Sampler,
    proposal_density: Curve,
    bound: float,
    *,
    size: Size = None,
    rng: Rng = None,
) -> Trace:
    """Run :func:`rejection`, and return every trial up to the last acceptance.

    The arguments and limits are the same, and so are the draws for the same seed: ``size``
    counts acceptances, not trials. The record may take up to 256 MiB.

    Returns
    -------
    Trace
        Arrays ``proposals``, ``uniforms``, ``chances`` and ``accepted``, with one entry for
        each trial, and the accepted proposals as ``draws``.

    Examples
    --------
    >>> trace = gen.rejection_trace(lambda x: 2 * x, gen.uniform, lambda x: 1, 2, size=3, rng=1)
    >>> trace.proposals.round(2)
    array([0.51, 0.95, 0.14, 0.95])
    >>> trace.accepted
    array([ True,  True, False,  True])
    """
    envelope = _checked(density, propose, proposal_density, bound)
    batches: list[Trace] = []
    stored = 0

    def attempt(rng: Stream, n: int) -> tuple[Draws, Flags]:
        nonlocal stored
        batches.append(batch := envelope(rng, n))
        stored += sum(column.nbytes for column in batch)
        if stored > LARGEST_TRACE_BYTES:
            raise ValueError(
                f"the trace has outgrown {LARGEST_TRACE_BYTES >> 20} MiB, with "
                f"{sum(b.accepted.sum() for b in batches):,} of "
                f"{sum(b.accepted.size for b in batches):,} proposals accepted. Lower size or "
                "bound, and see that density is not 0 wherever propose draws"
            )
        return batch.proposals, batch.accepted

    sieve(attempt, size, rng, _ADVICE)
    whole = Trace._make(np.concatenate(column) for column in zip(*batches, strict=True))
    wanted = math.prod(shape_of(size))
    end = np.flatnonzero(whole.accepted)[wanted - 1] + 1 if wanted else 0
    return Trace._make(column[:end] for column in whole)


def trials(f: Curve, propose: Sampler, g: Curve, bound: float, rng: Stream, n: int) -> Trace:
    """Make n proposals, see that the envelope covers the target at each, and judge them."""
    y = _proposals(propose, n, rng)
    ratio = _ratio(f, g, y)
    worst = ratio.argmax()
    if ratio[worst] > bound * (1 + ROUNDING):
        raise ValueError(
            f"bound={bound:.8g} is too low: at x = {_point(y[worst])}, "
            f"density / proposal_density is {ratio[worst]:.8g}"
        )
    u, chance = uniforms(rng, n), ratio / bound
    return Trace(y, u, chance, u <= chance)


def _checked(f: Curve, propose: Sampler, g: Curve, bound: float) -> "partial[Trace]":
    valid.function("density", f)
    valid.function("proposal_density", g)
    return partial(trials, f, propose, g, valid.single("bound", valid.positive("bound", bound)))


def _proposals(propose: Sampler, n: int, rng: Stream) -> Draws:
    """A copy, as float64 or int64, since the sampler may reuse its array."""
    y = call_sampler("propose", propose, n, rng)
    if y.dtype == np.uint64:
        valid.require("a count from propose", y, y < 2**63, "at most 2^63 - 1")
    return y.astype(np.float64 if y.dtype.kind == "f" else np.int64)


def _ratio(f: Curve, g: Curve, y: Draws) -> Floats:
    """f(y) / g(y), taken as 0 wherever f(y) is 0."""
    target, proposal = heights("density", f, y), heights("proposal_density", g, y)
    with np.errstate(all="ignore"):  # fmax turns 0/0 into 0, and an infinity fails the bound
        ratio: Floats = np.fmax(target / proposal, 0)
    return ratio


def heights(name: str, density: Curve, x: Draws) -> Floats:
    """A reader's density at the points x: finite and never negative."""
    with np.errstate(over="ignore"):  # exp(-exp(x)) overflows on its way to the right value, 0
        # A copy, or a density that begins with x -= mean would move the proposals themselves.
        y = valid.evaluate(name, density, x.copy()).astype(np.float64, copy=False)
    if y.min() < 0 or y.max() == np.inf:
        i = np.argmax((y < 0) | (y == np.inf))
        raise ValueError(
            f"{name} must be finite and at least 0, but is {y[i]:.6g} at x = {_point(x[i])}. "
            "Outside its support it must return 0"
        )
    return y


def _point(x: Draws) -> str:
    return np.array2string(np.asarray(x), precision=6, threshold=8)


def half_normal(sd: ArrayLike = 1.0, *, size: Size = None, rng: Rng = None) -> Draws:
    """Draw the absolute value of a centred normal, by rejection from the exponential.

    A proposal Y is accepted with probability exp(-(Y - 1)^2 / 2), which is 76% of the time.
    SciPy equivalent: ``stats.halfnorm(scale=sd)``.

    Parameters
    ----------
    sd : float or array
        The standard deviation of the normal before it is folded, at least 0.

    Examples
    --------
    >>> gen.half_normal(size=3, rng=1).round(3)
    array([0.189, 0.051, 1.937])
    """

    def attempt(rng: Stream, n: int) -> tuple[Floats, Flags]:
        y = -np.log(uniforms(rng, n))
        return y, uniforms(rng, n) <= np.exp(-((y - 1) ** 2) / 2)

    def draw(rng: Stream, n: int, sd: Floats) -> Floats:
        return sd * until_accepted(attempt, rng, n)

    return in_blocks(draw, size, rng, sd=valid.non_negative("sd", sd))


def zero_truncated_poisson(mean: ArrayLike, *, size: Size = None, rng: Rng = None) -> Draws:
    """Draw a Poisson count given that it is not 0.

    From a mean of 1 up, Poisson counts are proposed and the zeros rejected. Below that, the
    proposal Y is 1 plus a Poisson count, accepted with probability 1 / Y. Either way at least
    63% are accepted. SciPy equivalent: the masses
    ``stats.poisson(mean).pmf(k) / (1 - exp(-mean))`` for k = 1, 2, ...

    Parameters
    ----------
    mean : float or array
        The Poisson mean *before* truncation, from 0 to 1e18. A mean of 0 gives the limit, 1.

    Examples
    --------
    >>> gen.zero_truncated_poisson([1e-9, 2, 100], rng=1)
    array([ 1,  5, 89])
    """

    def attempt(rng: Stream, n: int, mean: Floats) -> tuple[Counts, Flags]:
        shifted = mean < 1
        y = poisson_quantile(uniforms(rng, n), mean) + shifted
        return y, np.where(shifted, uniforms(rng, n) * y <= 1, y > 0)

    mean = valid.between("mean", mean, 0, LARGEST_POISSON_MEAN)
    draw = partial(until_accepted, attempt)
    return in_blocks(draw, size, rng, dtype=np.int64, mean=mean)
