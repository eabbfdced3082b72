"""Every chapter's exercises: their make-up, and each check tried three ways."""

import ast
from functools import cache

import matplotlib.pyplot as plt
import pytest

from tools import exercises
from tools.contents import chapters
from variates.checks import NotYet


def named(chapter, *more):
    """A test id that ``-k`` finds by the chapter's name, with hyphens or with underscores."""
    spellings = dict.fromkeys([chapter.name, chapter.name.replace("-", "_")])
    return ":".join([*spellings, *more])


def self_checking():
    for chapter in chapters():
        try:
            sheet = exercises.load(chapter)
        except (FileNotFoundError, exercises.ExerciseError):
            continue  # The test of its make-up reports this.
        for exercise in sheet.exercises:
            if exercise.code:
                yield pytest.param(chapter, exercise, id=named(chapter, exercise.id))


def run(cells, names):
    for cell in cells:
        if cell.cell_type == "code":
            exec(cell.source, names)


@cache
def given(chapter):
    """For each exercise, the names that a student who has answered nothing has by then."""
    sheet, names, before = exercises.load(chapter), {"__name__": "__main__"}, {}
    run(sheet.preamble, names)
    for exercise in sheet.exercises:
        run(exercise.given, names)
        before[exercise.id] = dict(names)
    plt.close("all")
    return before


def answered(chapter, exercise, answer):
    names = dict(given(chapter)[exercise.id])
    exec(answer, names)
    return names


@pytest.mark.parametrize("chapter", chapters(), ids=named)
def test_make_up(chapter):
    found = exercises.load(chapter).exercises
    assert len(found) >= 6
    assert {exercise.kind for exercise in found} == set(exercises.KINDS)
    assert sum(exercise.code is not None for exercise in found) >= 3
    assert len({exercise.title for exercise in found}) == len(found)


@pytest.mark.parametrize(("chapter", "exercise"), list(self_checking()))
class TestCheck:
    def test_solution_passes(self, chapter, exercise, capsys):
        exec(exercise.code.check, answered(chapter, exercise, exercise.code.solved))
        printed = capsys.readouterr()
        assert "Correct" in printed.out, "a student who is right should be told so"
        assert not printed.err, "nbgrader gives no marks to a check that writes to stderr"

    def test_blank_runs_and_fails_kindly(self, chapter, exercise):
        names = answered(chapter, exercise, exercise.code.blank)
        with pytest.raises(NotYet):
            exec(exercise.code.visible_check, names)

    def test_wrong_answer_fails(self, chapter, exercise):
        names = answered(chapter, exercise, exercise.code.wrong)
        with pytest.raises(NotYet) as failure:
            exec(exercise.code.visible_check, names)
        assert "not written yet" not in str(failure.value)
        assert not isinstance(failure.value.__cause__, NameError), "it fails only by a slip"

    def test_check_ends_with_no_value(self, chapter, exercise):
        """nbgrader would take a number that the cell displays for the mark."""
        last = ast.parse(exercise.code.check).body[-1]
        assert not isinstance(last, ast.Expr) or ast.unparse(last).startswith("checks.verify_")
