"""``python -m tools.handouts --out FOLDER CHAPTER ...``, which ``make assignment`` runs."""

import argparse
import os
import signal
import sys
from pathlib import Path

from ..execute import NotebookError
from ..exercises import ExerciseError
from . import HandoutError
from .assignment import COURSE, SOLUTIONS, STUDENTS, assignment_name, write_assignment
from .selection import select


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m tools.handouts",
        description="Write a zip for students, a solved copy and an nbgrader course.",
    )
    parser.add_argument(
        "chapters", nargs="*", metavar="CHAPTER", help="a name or a number (default: $CHAPTERS)"
    )
    parser.add_argument("--out", metavar="FOLDER", help="where to write (default: $OUT)")
    arguments = parser.parse_intermixed_args()
    folder = os.environ.get("OUT", "") if arguments.out is None else arguments.out
    # Being told to stop then tidies up, as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        chapters = select(" ".join(arguments.chapters) or os.environ.get("CHAPTERS", ""))
        if not folder.strip():
            raise HandoutError("Say where to write: OUT=folder with make, or --out folder.")
        out = Path(os.path.expanduser(folder))
        write_assignment(chapters, out)
    except (HandoutError, ExerciseError, NotebookError) as error:
        sys.exit(str(error))
    except (OSError, ValueError) as error:
        sys.exit(f"Nothing was written: {error}")
    except KeyboardInterrupt:
        sys.exit("Stopped. Nothing was written.")
    print(
        f"Wrote the assignment {assignment_name(chapters)}.\n"
        f"  For the students:  {out / STUDENTS}\n"
        f"  Your solved copy:  {out / SOLUTIONS}\n"
        f"  To grade, see:     {out / COURSE / 'README.txt'}"
    )


if __name__ == "__main__":
    main()
