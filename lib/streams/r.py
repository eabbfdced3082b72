"""R's default stream, for matching numbers that were published from R."""

from collections.abc import Callable
from functools import partial
from statistics import NormalDist

import numpy as np

from .._types import Counts, Draws, Floats, Size
from ._requests import LARGEST_UNIFORM, fill, integer
from .lcg import LCG

#: What R returns when the generator's output is 0.
INSTEAD_OF_ZERO = 0.5 * 2.328306437080797e-10
#: R samples from a larger population by discarding repeats, unless it wants over half of it.
LARGEST_URN = 10**7
#: The largest population that R accepts.
LARGEST_POPULATION = 4_500_000_000_000_000

# The central rational function of Wichura's algorithm AS 241, highest power first.
_NUMERATOR = (
    2509.0809287301226727,
    33430.575583588128105,
    67265.770927008700853,
    45921.953931549871457,
    13731.693765509461125,
    1971.5909503065514427,
    133.14166789178437745,
    3.387132872796366608,
)
_DENOMINATOR = (
    5226.495278852854561,
    28729.085735721942674,
    39307.89580009271061,
    21213.794301586595867,
    5394.1960214247511077,
    687.1870074920579083,
    42.313330701600911252,
    1.0,
)


class RStream:
    """The numbers that R gives after ``set.seed(seed)``, with the defaults of R 3.6 and later.

    ``random``, ``standard_normal``, ``permutation`` and ``sample`` equal R's ``runif``,
    ``rnorm``, ``sample(n)`` and ``sample(n, size, replace)``, called in any order.

    Nothing else is matched: not ``sample`` with ``prob``, nor ``rexp``, ``rgamma``, ``rbinom``,
    ``rpois`` and the rest. As ``rng=`` it feeds R's uniforms and normals to this book's
    algorithms, which gives the right law but in general not the draws of R's own sampler.

    Parameters
    ----------
    seed : int
        An integer of R's: at most 2^31 - 1 in absolute value.

    Examples
    --------
    >>> from variates.streams import RStream
    >>> RStream(777).random(3).round(7)
    array([0.6878574, 0.4921926, 0.3451156])
    >>> RStream(2025).permutation(14)
    array([13, 12,  4, 10,  1,  7,  6,  3,  2,  5, 11,  9, 14,  8])
    """

    def __init__(self, seed: int) -> None:
        seed = integer("seed", seed, 1 - 2**31, 2**31 - 1)
        words = LCG(69069, 1, 2**32, seed % 2**32).states(50 + 625)[-624:]
        self._twister = np.random.MT19937(0)
        self._twister.state = {
            "bit_generator": "MT19937",
            "state": {"key": words.astype(np.uint32), "pos": 624},
        }

    def random(self, size: Size = None) -> Draws:
        """Return ``runif(size)``: multiples of 2^-32, never 0. Arrays are filled row by row."""
        return fill(size, self._uniforms)

    def standard_normal(self, size: Size = None) -> Draws:
        """Return ``rnorm(size)``, which joins two uniforms into a finer one and inverts it."""
        return fill(size, self._normals)

    def permutation(self, n: int) -> Counts:
        """Return ``sample(n)``: the numbers 1 to ``n`` in random order."""
        n = integer("n", n, 0, 2**31 - 1)
        return self.sample(n, n)

    def sample(self, n: int, size: int, replace: bool = False) -> Counts:
        """Return ``sample(n, size, replace)``: ``size`` of the numbers 1 to ``n``.

        Examples
        --------
        >>> from variates.streams import RStream
        >>> RStream(1).sample(6, 8, replace=True)
        array([1, 4, 1, 2, 5, 3, 6, 2])
        """
        if not isinstance(replace, bool | np.bool_):
            raise ValueError(f"replace must be True or False; got {replace!r}")
        n = integer("n", n, 0, LARGEST_POPULATION)
        size = integer("size", size, 0, None if replace and n else n)
        pick: Callable[[], int]
        if replace:
            pick = partial(self._index, n)
        elif n > LARGEST_URN and size <= n / 2:
            pick = self._new_index_below(n)
        else:
            pick = self._urn(n)
        return fill(size, lambda k: np.array([pick() + 1 for _ in range(k)]), np.int64)

    def _uniforms(self, n: int) -> Floats:
        u: Floats = np.maximum(self._twister.random_raw(n) * 2.0**-32, INSTEAD_OF_ZERO)
        return u

    def _normals(self, n: int) -> Floats:
        coarse, fine = self._uniforms(2 * n).reshape(n, 2).T
        u = (np.floor(2**27 * coarse) + fine) / 2**27
        return _normal_quantile(np.minimum(u, LARGEST_UNIFORM))

    def _index(self, n: int) -> int:
        """One of 0 to ``n - 1`` by R's rejection, which takes 16 bits from each uniform."""
        bits = (n - 1).bit_length()
        while True:  # each round ends it with probability above 1/2
            word = 0
            for _ in range(bits // 16 + 1):
                word = word << 16 | int(self._twister.random_raw()) >> 16
            if (index := word % (1 << bits)) < n:
                return index

    def _new_index_below(self, n: int) -> Callable[[], int]:
        seen: set[int] = set()

        def pick() -> int:
            while (index := self._index(n)) in seen:
                pass
            seen.add(index)
            return index

        return pick

    def _urn(self, n: int) -> Callable[[], int]:
        moved: dict[int, int] = {}  # a place that is not listed still holds its own number

        def pick() -> int:
            nonlocal n
            place = self._index(n)
            n -= 1
            taken, moved[place] = moved.get(place, place), moved.get(n, n)
            return taken

        return pick


def _normal_quantile(u: Floats) -> Floats:
    """R's ``qnorm``, which is AS 241. SciPy's ``ndtri`` differs from it in the last digits.

    The standard library has AS 241 too, one number at a time, and serves for the tails. The
    centre is done here, where it is fast and no compiler can fuse the roundings.
    """
    q = u - 0.5
    r = 0.180625 - q * q
    z: Floats = q * np.polyval(_NUMERATOR, r) / np.polyval(_DENOMINATOR, r)
    tails = np.abs(q) > 0.425
    z[tails] = list(map(NormalDist().inv_cdf, u[tails].tolist()))
    return z
