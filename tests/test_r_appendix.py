"""The R rows of the appendix: what R printed (see data/r_laws.R) against the page's own laws."""

from pathlib import Path

import nbformat
import numpy as np
import pytest
from exact import ALPHA
from scipy import stats

TESTS = Path(__file__).parent
PAGE = nbformat.read(TESTS.parent / "chapters" / "appendix" / "r-numpy-scipy.ipynb", as_version=4)
CODE = [cell for cell in PAGE.cells if cell.cell_type == "code"]

VERSION, HEADER, *LINES = (TESTS / "data" / "r_laws.txt").read_text("utf-8").splitlines()
DRAWS, RANKS = int(HEADER.split(";")[0]), np.array(HEADER.split(";")[1].split(), dtype=int)
RECORDED = {
    (call, summary): np.array(values.split(), dtype=float)
    for call, summary, values in (line.split(";") for line in LINES)
}


@pytest.fixture(scope="module")
def laws():
    """The law that the page gives to each summary of each R call."""
    found, names = {}, {}

    def collect(law, *, r, **python_calls):
        views = law if isinstance(law, dict) else {"x": (None, law)}
        found.update({(r, name): dist for name, (_, dist) in views.items()})

    for cell in CODE:
        exec(cell.source, names)
        names["side_by_side"] = collect
    return found


def fits(values, law):
    """Exact for any law: the r-th smallest draw is at most x when r or more of the draws are."""
    at_most = stats.binom.sf(RANKS - 1, DRAWS, law.cdf(values))
    below = law.cdf(values - 1 if hasattr(law, "pmf") else values)
    at_least = stats.binom.cdf(RANKS - 1, DRAWS, below)
    return 2 * RANKS.size * np.minimum(at_most, at_least).min() > ALPHA


def test_the_recorded_calls_and_version_are_those_on_the_page(laws):
    assert laws.keys() == RECORDED.keys()
    assert len({call for call, _ in laws}) == 19
    assert f"R {VERSION.split()[3]} with {DRAWS:,} draws" in PAGE.cells[-1].source


@pytest.mark.parametrize("row", RECORDED, ids=" ".join)
def test_what_r_drew_follows_the_law(laws, row):
    assert fits(RECORDED[row], laws[row])


@pytest.mark.parametrize(
    "call, misreading",
    [
        ("rexp(n, rate = 2)", stats.expon(scale=2)),
        ("rgeom(n, 0.25)", stats.geom(0.25)),
        ("rhyper(n, 7, 13, 8)", stats.binom(8, 7 / 20)),
        ("rt(n, 5)", stats.t(6)),
    ],
)
def test_a_misread_call_would_be_caught(call, misreading):
    assert not fits(RECORDED[call, "x"], misreading)


def test_every_python_row_passed():
    tables = [out.data["text/markdown"] for cell in CODE for out in cell.outputs if "data" in out]
    assert [table.count("| passed |") for table in tables] == [3] * 19
