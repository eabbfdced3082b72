"""Write an assignment: the students' zip, the solved copy and the nbgrader course."""

import os
import shutil
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from ..contents import Chapter
from ..execute import execute_all
from . import HandoutError
from .bundle import reading, student_zip
from .course import write_course
from .notebooks import Exporter, encoded, file_names

STUDENTS, SOLUTIONS, COURSE = PARTS = ("students.zip", "solutions", "course")


def assignment_name(chapters: Sequence[Chapter]) -> str:
    """The name in nbgrader, and of the folder in the zip."""
    if len(chapters) <= 2:
        return "_".join(chapter.name for chapter in chapters)
    return "_".join(["chapters", *(str(chapter.number) for chapter in chapters)])


def write_assignment(chapters: Sequence[Chapter], out: Path) -> None:
    """Write all three parts into ``out``, or none. Nothing that is there is touched."""
    _check_folder(out)
    execute_all([path for chapter in chapters for path in (chapter.notebook, chapter.exercises)])
    name, exporter = assignment_name(chapters), Exporter()
    students, teacher = exporter.bundling(chapters), exporter.bundling(chapters, "solutions")
    with tempfile.TemporaryDirectory() as scratch:
        draft = Path(scratch)
        released = write_course(draft / COURSE, name, chapters, students)
        (draft / STUDENTS).write_bytes(student_zip(name, chapters, students, released))
        solved = {file_names(c, "solutions")[1]: encoded(teacher.solved(c)) for c in chapters}
        (draft / SOLUTIONS).mkdir()
        for file, content in (reading(chapters, teacher) | solved).items():
            (draft / SOLUTIONS / file).write_bytes(content)
        deliver(draft, out)


def deliver(draft: Path, out: Path) -> None:
    """Copy the parts, creating each afresh. If that fails, take away what was created."""
    with ExitStack() as undo:
        for folder in [*reversed(out.parents), out]:
            if not folder.is_dir():
                folder.mkdir()
                undo.callback(_remove_if_empty, folder)
        for part in PARTS:
            if (draft / part).is_dir():
                (out / part).mkdir()
                undo.callback(shutil.rmtree, out / part, ignore_errors=True)
                shutil.copytree(draft / part, out / part, dirs_exist_ok=True)
            else:
                (out / part).touch(exist_ok=False)
                undo.callback((out / part).unlink)
                shutil.copyfile(draft / part, out / part)
        undo.pop_all()


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _check_folder(out: Path) -> None:
    if taken := [part for part in PARTS if os.path.lexists(out / part)]:
        raise HandoutError(
            f"{out} already has {', '.join(taken)}. Nothing is ever overwritten, "
            "so choose another folder."
        )
    nearest = next(path for path in [out, *out.absolute().parents] if os.path.lexists(path))
    if not nearest.is_dir():
        raise HandoutError(f"{nearest} is not a folder. Choose another place.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise HandoutError(f"You may not write in {nearest}. Choose another place.")
    # nbgrader reads its own path as a glob pattern and as a URL.
    if odd := sorted(set(str(out.resolve())) & set("[?")):
        raise HandoutError(
            f"nbgrader cannot work in {out.resolve()}, because of the '{odd[0]}' in its path. "
            "Choose another folder."
        )
