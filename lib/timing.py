"""A stopwatch for the chapters' sections on cost."""

import timeit
from collections.abc import Callable


def best_time(job: Callable[[], object], repeats: int = 3) -> float:
    """Seconds that ``job()`` takes: the least of several runs, since noise only adds time.

    Examples
    --------
    >>> from variates.timing import best_time
    >>> best_time(lambda: gen.exponential(size=1000)) > 0
    True
    """
    if repeats < 1:
        raise ValueError(f"repeats must be at least 1; got {repeats}")
    return min(timeit.repeat(job, number=1, repeat=repeats))
