"""The rules that hold for every sampler. A test module lists its samplers in a subclass::

class TestContract(Contract):
    cases = [Case(partial(gen.poisson, 3.0), dtype=np.int64)]
"""

import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pytest

from variates.streams import MINSTD, RStream

LARGEST_UNIFORM = 1 - 2.0**-53


@dataclass
class Case:
    sampler: Callable
    event: tuple = ()
    dtype: type = np.float64

    @property
    def name(self):
        inner = getattr(self.sampler, "func", self.sampler)
        return getattr(inner, "__name__", type(inner).__name__)


class OnlyUniforms:
    """A student's stream: ``random(size)`` and nothing else. It starts with ``first``."""

    def __init__(self, seed, first=()):
        self._rng, self._first = np.random.default_rng(seed), list(first)

    def random(self, size):
        u = self._rng.random(size)
        given, self._first = self._first[:size], self._first[size:]
        u[: len(given)] = given
        return u


class Contract:
    cases = []

    def pytest_generate_tests(self, metafunc):
        metafunc.parametrize("case", self.cases, ids=lambda case: case.name)

    def test_shapes(self, case):
        for size, shape in [(None, ()), (0, (0,)), (1, (1,)), ((2, 3), (2, 3)), ((2, 0), (2, 0))]:
            x = case.sampler(size=size, rng=1)
            assert (x.shape, x.dtype) == (shape + case.event, case.dtype)

    def test_a_seed_repeats_and_a_stream_moves_on(self, case):
        stream = np.random.default_rng(2)
        first = case.sampler(size=201, rng=stream)
        assert not np.array_equal(first, case.sampler(size=201, rng=stream))
        np.testing.assert_array_equal(first, case.sampler(size=201, rng=2))

    @pytest.mark.parametrize("first", [[0.0], [LARGEST_UNIFORM], [0.0, LARGEST_UNIFORM, 0.5]])
    def test_extreme_uniforms_give_finite_draws(self, case, first):
        x = case.sampler(size=20, rng=OnlyUniforms(3, first * 60))
        assert x.shape == (20, *case.event) and np.isfinite(x).all()

    @pytest.mark.parametrize("kind", [MINSTD, RStream])
    def test_an_lcg_or_the_stream_of_r_can_drive_it(self, case, kind):
        stream = kind(2025)
        x = case.sampler(size=201, rng=stream)
        assert (x.shape, x.dtype) == ((201, *case.event), case.dtype) and np.isfinite(x).all()
        assert not np.array_equal(x, case.sampler(size=201, rng=stream))
        np.testing.assert_array_equal(x, case.sampler(size=201, rng=kind(2025)))

    @pytest.mark.parametrize("size", [-1, 2.5, "3", 10**13])
    def test_bad_sizes_are_refused(self, case, size):
        with pytest.raises(ValueError, match="size"):
            case.sampler(size=size, rng=1)

    def test_a_bad_rng_is_refused(self, case):
        with pytest.raises(ValueError, match="rng"):
            case.sampler(size=2, rng="seed")

    def test_memory_is_at_most_four_times_the_output(self, case):
        tracemalloc.start()
        try:
            x = case.sampler(size=500_000 // int(np.prod(case.event)), rng=4)
            peak = tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()
        assert peak <= 4 * x.nbytes
