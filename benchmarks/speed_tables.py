"""The speed benchmark's results as Markdown, narrow enough for a page of the book."""

import os
import platform
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import scipy

from .measure import Result

TIE = "\N{NO-BREAK SPACE}"


def tables(results: Sequence[Result]) -> dict[str, str]:
    """The text of each file of results, by the file's stem."""
    targets = [r for r in results if r.row.target]
    distinct = {(r.row.job, r.row.draws): r for r in reversed(results)}
    each_job = [r for r in results if distinct[r.row.job, r.row.draws] is r]
    return {
        "speed-machine": _machine(),
        "speed-targets": _table(
            ["Job", "Peer", "Ours", "Ratio", "Target"],
            ([*_comparison(r), _verdict(r)] for r in targets),
        ),
        "speed-profiles": "\n".join(_profile(r) for r in targets if r.missed)
        or "No target was missed in this run.\n",
        "speed-others": _table(
            ["Job", "Peer", "Ours", "Ratio"], (_comparison(r) for r in results if not r.row.target)
        ),
        "speed-set-up": _table(
            ["Job", "Peer", "Our set-up", "Peer's set-up"],
            (_set_up(r) for r in results if r.row.ours.has_set_up),
        ),
        "speed-costs": _table(
            ["Job", "Small call", "Peer's", "Peak MB", "Peer's"],
            (_costs(r) for r in results),
            words=1,
        ),
        "speed-scaling": _table(
            ["Job", "From", "To", "Time", "Memory"], (_scaling(r) for r in each_job), words=1
        ),
    }


def _table(head: list[str], rows: Iterable[list[str]], words: int = 2) -> str:
    """A pipe table whose first ``words`` columns are text and whose others are numbers."""
    rule = [":--"] * words + ["--:"] * (len(head) - words)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [head, rule, *rows])


def _figure(x: float) -> str:
    """Three significant digits at most, and never an exponent."""
    return f"{x:,.{0 if x >= 99.95 else 1 if x >= 9.995 else 2}f}"


def _duration(seconds: float) -> str:
    unit, scale = ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{_figure(seconds * scale)}{TIE}{unit}"


def _job(r: Result) -> str:
    job = r.row.job if r.row.draws == 10**6 else f"{r.row.job}, n = {r.row.draws:,}"
    return job.replace(" = ", f"{TIE}={TIE}")


def _comparison(r: Result) -> list[str]:
    low, median, high = map(_figure, r.ratio)
    spread = f"({low}{TIE}to{TIE}{high})"
    return [_job(r), r.row.peer.name, _duration(r.seconds[0]), f"**{median}** {spread}"]


def _verdict(r: Result) -> str:
    return f"{r.row.target:g}, {'**missed**' if r.missed else 'met'}"


def _set_up(r: Result) -> list[str]:
    peer = _duration(r.set_up[1]) if r.row.peer.has_set_up else "in each call"
    return [r.row.job, r.row.peer.name, _duration(r.set_up[0]), peer]


def _costs(r: Result) -> list[str]:
    return [_job(r), *map(_duration, r.small_call), *(_figure(b / 1e6) for b in r.peak_bytes)]


def _scaling(r: Result) -> list[str]:
    sizes = f"{r.scaled_from:,}", f"{10 * r.scaled_from:,}"
    return [r.row.job, *sizes, f"{r.time_growth:.1f}×", f"{r.memory_growth:.1f}×"]


def _profile(r: Result) -> str:
    title = f"**{_job(r)}** against {r.row.peer.name}: {_figure(r.ratio[1])}, for a target of"
    rows = ([f"`{name}`", f"{share:.0%}"] for name, share in r.profile)
    return f"{title} {r.row.target:g}.\n\n" + _table(["Function", "Share of our time"], rows, 1)


def _machine() -> str:
    processor = platform.processor() or "unknown"
    if (info := Path("/proc/cpuinfo")).exists():
        lines = info.read_text(encoding="utf-8").splitlines()
        names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
        processor = names[0] if names else processor
    build = np.show_config(mode="dicts")
    blas = build["Build Dependencies"]["blas"]
    facts = {
        "Processor": f"{processor}, {os.cpu_count()} logical cores, one thread used",
        "Vector instructions": ", ".join(build["SIMD Extensions"].get("found", [])) or "baseline",
        "System": f"{platform.system()} on {platform.machine()}",
        "Versions": f"Python {platform.python_version()}, NumPy {np.__version__}, "
        f"SciPy {scipy.__version__}",
        "Linear algebra": f"{blas['name']} {blas.get('version', '')}",
    }
    return _table(["Measured on", "Details"], map(list, facts.items()))
