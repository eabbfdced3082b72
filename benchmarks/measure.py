"""Time and weigh one row of the speed benchmark."""

import cProfile
import pstats
import sys
import time
import timeit
import tracemalloc
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .jobs import Row

#: CPU time leaves out other programs' turns, but on Windows it ticks too slowly to be of use.
CLOCK = time.perf_counter if sys.platform == "win32" else time.process_time
#: Seconds. A quicker call is repeated within each timing until it has taken about this long.
SHORTEST_TIMING = 0.01
SMALL_CALL = 10

Job = Callable[[], object]


@dataclass(frozen=True)
class Result:
    """What was measured. A pair is (ours, the peer's); times are in seconds."""

    row: Row
    #: The peer's time over ours: lower quartile, median and upper quartile of the rounds.
    ratio: tuple[float, float, float]
    seconds: tuple[float, float]
    set_up: tuple[float, float]
    small_call: tuple[float, float]
    peak_bytes: tuple[int, int]
    #: The smaller of two sample sizes, and how our time and memory grow at ten times that size.
    scaled_from: int
    time_growth: float
    memory_growth: float
    #: Where our time goes, if the row misses its target: functions and their shares.
    profile: Sequence[tuple[str, float]] = ()

    @property
    def missed(self) -> bool:
        """Whether the median ratio is below the row's target."""
        return self.row.target is not None and self.ratio[1] < self.row.target


def in_turn(first: Job, second: Job, rounds: int) -> NDArray[np.float64]:
    """Seconds for a call of each job, in a row for each round. They take turns to go first."""
    timers = [timeit.Timer(job, timer=CLOCK) for job in (first, second)]
    calls = [max(1, int(SHORTEST_TIMING / max(timer.timeit(1), 1e-6))) for timer in timers]
    seconds = np.empty((rounds, 2))
    for i in range(rounds):
        for j in (0, 1) if i % 2 else (1, 0):
            seconds[i, j] = timers[j].timeit(calls[j]) / calls[j]
    return seconds


def peak_bytes(job: Job) -> int:
    """The most memory that Python and NumPy held at once during the job, its output included."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def profile(job: Job, calls: int) -> list[tuple[str, float]]:
    """The six functions with the largest shares of the job's time, not counting their callees."""
    with cProfile.Profile() as profiler:
        for _ in range(calls):
            job()
    own = {
        name if file == "~" else f"{Path(file).stem}.{name}:{line}": times[2]
        for (file, line, name), times in vars(pstats.Stats(profiler))["stats"].items()
    }
    largest = sorted(own, key=own.__getitem__, reverse=True)[:6]
    return [(name, own[name] / sum(own.values())) for name in largest]


def measure(row: Row) -> Result:
    """Run everything that the tables report about one row."""
    rng = np.random.default_rng(1)
    ours, peer = row.ours.start(rng), row.peer.start(rng)
    full = partial(ours, row.draws), partial(peer, row.draws)
    seconds = in_turn(*full, rounds=21 if row.target else 7)
    low, median, high = np.quantile(seconds[:, 1] / seconds[:, 0], [0.25, 0.5, 0.75])

    # Going up to ten million draws for every row would take too long.
    n = row.draws if row.target else row.draws // 10
    fewer, more = partial(ours, n), partial(ours, 10 * n)
    growth = in_turn(fewer, more, rounds=3)

    result = Result(
        row,
        ratio=(low, median, high),
        seconds=_medians(seconds),
        set_up=_medians(in_turn(partial(row.ours.start, rng), partial(row.peer.start, rng), 3)),
        small_call=_medians(in_turn(partial(ours, SMALL_CALL), partial(peer, SMALL_CALL), 5)),
        peak_bytes=(peak_bytes(full[0]), peak_bytes(full[1])),
        scaled_from=n,
        time_growth=float(np.median(growth[:, 1] / growth[:, 0])),
        memory_growth=peak_bytes(more) / peak_bytes(fewer),
    )
    if result.missed:
        return replace(result, profile=profile(full[0], 1 + int(0.3 / result.seconds[0])))
    return result


def _medians(seconds: NDArray[np.float64]) -> tuple[float, float]:
    ours, peer = np.median(seconds, axis=0)
    return float(ours), float(peer)
