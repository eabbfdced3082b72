"""Time every sampler beside NumPy's and SciPy's: ``python -m benchmarks.speed [WORD ...]``."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

if __name__ == "__main__":  # the libraries read these once, when NumPy is first imported
    for library in "OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM":
        os.environ[f"{library}_THREADS"] = "1"

from tqdm import tqdm

from .jobs import all_rows
from .measure import measure
from .speed_tables import tables

RESULTS = Path(__file__).parent / "results"


def main(arguments: Sequence[str] | None = None) -> None:
    """Print the tables and, after a run of every row, publish them."""
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.speed",
        description="Time every sampler beside NumPy's and SciPy's. A full run rewrites the "
        "tables in benchmarks/results; a run of some rows only prints them.",
    )
    parser.add_argument(
        "words", nargs="*", metavar="WORD", help="run the jobs with this in their name"
    )
    parser.add_argument("--targets", action="store_true", help="run only jobs that have a target")
    options = parser.parse_args(arguments)

    rows = [row for row in all_rows() if row.target or not options.targets]
    for word in options.words:
        if not any(word.lower() in row.job.lower() for row in rows):
            names = ", ".join(sorted({row.ours.name for row in rows}, key=str.lower))
            parser.error(f"no job has {word!r} in its name. The samplers are: {names}")
    if options.words:
        rows = [row for row in rows if any(w.lower() in row.job.lower() for w in options.words)]

    texts = tables([measure(row) for row in tqdm(rows, unit="row", leave=False, disable=None)])
    if not options.words and not options.targets:
        RESULTS.mkdir(exist_ok=True)
        for stem, text in texts.items():
            (RESULTS / f"{stem}.md").write_text(text, encoding="utf-8", newline="\n")
    encoding = sys.stdout.encoding or "utf-8"
    for stem, text in texts.items():
        print(f"## {stem}\n\n{text}".encode(encoding, "replace").decode(encoding))


if __name__ == "__main__":
    main()
