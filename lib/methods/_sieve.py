"""The rejection loop for a reader's own envelope, whose acceptance rate is unknown."""

import math
from collections.abc import Callable

import numpy as np

from .._types import Draws, Flags, Rng, Size, Stream
from ..streams import as_stream
from ._blocks import BLOCK, allocate, shape_of

#: An envelope may be exceeded by this fraction: the most that rounding to five digits can take off.
ROUNDING = 5e-5
#: Even a single draw tests the envelope at this many points.
LEAST_BATCH = 256
#: Trials allowed for each draw. A rate of 10^-6 loses this many in a row with probability e^-20.
MOST_TRIALS_EACH = 20_000_000
#: Vectors longer than this are allowed fewer trials in proportion, so that a refusal stays quick.
LONG_VECTOR = 20
#: Trials allowed for a whole sample: about an hour's work.
MOST_TRIALS = 10**11


def sieve(
    attempt: Callable[[Stream, int], tuple[Draws, Flags]], size: Size, rng: Rng, advice: str
) -> Draws:
    """Run batches of trials, and return the accepted proposals in the order of their making.

    ``attempt(rng, k)`` returns ``k`` proposals, scalar or vector, and whether each is accepted.
    ``advice`` ends the error that is raised if too few are.
    """
    shape, stream = shape_of(size), as_stream(rng)
    total, filled, tried = math.prod(shape), 0, 0
    y, accepted = attempt(stream, LEAST_BATCH)
    event = y.shape[1:]
    rows = allocate(shape + event, y.dtype).reshape((total, *event))
    length = max(1, math.prod(event))
    largest_batch = max(1, BLOCK // length)
    most_trials_each = MOST_TRIALS_EACH * min(1, LONG_VECTOR / length)
    while True:
        kept = y.compress(accepted, axis=0)[: total - filled]
        if kept.dtype.kind == "f":  # a sampler may give whole numbers first and fractions later
            rows = rows.astype(np.float64, copy=False)
        rows[filled : filled + len(kept)] = kept
        filled, tried = filled + len(kept), tried + len(y)
        if filled == total:
            out = rows.reshape(shape + event)
            return out if out.ndim else out[()]
        trials_each = tried / (filled + 1)
        to_come = (total - filled) * trials_each
        if trials_each > most_trials_each:
            raise ValueError(f"{filled or 'none'} of {tried:,} proposals were accepted: {advice}")
        if filled >= 10 and to_come > MOST_TRIALS:
            raise ValueError(
                f"size is too large at this acceptance rate, {filled:,} in {tried:,}: it would "
                f"take about {to_come:.0e} proposals, and the limit is {MOST_TRIALS:.0e}"
            )
        y, accepted = attempt(stream, min(int(1.1 * to_come) + LEAST_BATCH, largest_batch))
