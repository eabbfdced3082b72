"""Are any draws impossible?"""

import numpy as np
from numpy.typing import ArrayLike

from .._types import Flags, Floats
from . import wording
from .cells import Cells
from .report import Finding


def impossible(test: str, bad: ArrayLike, problem: str) -> Finding:
    """A finding that fails, at every level, if any draw is flagged as ``problem``."""
    count = int(np.count_nonzero(bad))
    return Finding("support", test, float(count == 0), 0, f"{wording.draws(count)} {problem}")


def not_finite(bad: ArrayLike) -> Finding:
    """The finding on NaN and infinity."""
    cause = "Look for log(0), 0/0, an overflow, or the root or log of a negative number."
    return impossible("no NaN or infinity", bad, f"NaN or infinite. {cause}")


def screen(x: Floats, cells: Cells) -> tuple[Floats, list[Finding]]:
    """Return the possible draws, with rounding undone, and the findings on the others."""
    finite = np.isfinite(x)
    given = x[finite]
    judge = _on_atoms if cells.law.discrete else _in_range
    x, bad = judge(given, cells)
    example = ""
    if bad.any():
        example = f"{given[bad][0]:.6g}"
        if not judge(np.array([float(example)]), cells)[1][0]:  # Rounding hid the fault.
            example = repr(float(given[bad][0]))
    problem = (
        f"impossible under the law, such as {example}. Look for a wrong sign or shift, "
        "an off-by-one error, or a missing bound."
    )
    return x[~bad], [not_finite(~finite), impossible("only possible values", bad, problem)]


def _on_atoms(given: Floats, cells: Cells) -> tuple[Floats, Flags]:
    reference, law = cells.reference, cells.law
    x = given - reference.shift
    slack = 4 * cells.precision.step(np.abs(given) + abs(reference.shift))
    if reference.atoms is not None:
        nearest = reference.atoms[np.searchsorted(np.convolve(reference.atoms, [0.5] * 2)[1:-1], x)]
    else:
        nearest = np.round(x) if reference.whole else x
    seen = np.unique(nearest)
    empty = seen[(seen < law.support[0]) | (seen > law.support[1]) | ~(law.density(seen) > 0)]
    return nearest, (np.abs(x - nearest) > np.minimum(slack, 0.01)) | np.isin(nearest, empty)


def _in_range(x: Floats, cells: Cells) -> tuple[Floats, Flags]:
    law, step = cells.law, cells.precision.step
    low, high = law.support
    if (direction := cells.reference.direction) is not None:
        # NumPy and SciPy return angles between -pi and pi, wherever the law is centred.
        x = x - 2 * np.pi * np.round((x - direction) / (2 * np.pi))
    bad = (x < low - 4 * step(low)) | (x > high + 4 * step(high))
    # A density can be slow, so it is called only on draws near an edge where it vanishes.
    inner = (cells.edges > low) & (cells.edges < high) & (np.abs(cells.edges) < 1e100)
    hollow = inner & (cells.below > 1e-6) & (cells.above > 1e-6)
    hollow[hollow] = law.density(cells.edges[hollow]) == 0
    if hollow.any():
        near = (np.append(hollow, False) | np.append(False, hollow))[cells.edges.searchsorted(x)]
        slack = 4 * step(x[near])
        bad[near] |= (law.density(x[near] - slack) == 0) & (law.density(x[near] + slack) == 0)
    return np.clip(x, low, high), bad
