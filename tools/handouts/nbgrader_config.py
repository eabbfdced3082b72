"""nbgrader's settings for this course. Run nbgrader in the folder that holds this file.

nbgrader does all the marking. The two classes only undo what editors do to a notebook.
"""

import copy
import json
from pathlib import Path
from typing import Any

import nbformat
from nbconvert import NotebookExporter
from nbformat import NotebookNode
from nbgrader import preprocessors, utils
from sqlalchemy import URL

COURSE = Path(__file__).resolve().parent


class Reader(NotebookExporter):
    """Reads notebooks with a byte-order mark, in UTF-16, or with Windows line ends."""

    def from_file(self, file_stream: Any, resources: Any = None, **kw: Any) -> Any:
        try:
            content = json.loads(file_stream.buffer.read())
            notebook = nbformat.v4.to_notebook(content)
        except (ValueError, AttributeError, KeyError, TypeError) as error:
            raise ValueError(
                f"{file_stream.name} is not a notebook in UTF-8 or UTF-16. Ask for the .ipynb "
                f"file as Jupyter saved it. ({str(error)[:200]})"
            ) from None
        notebook.nbformat_minor = nbformat.v4.nbformat_minor
        taken = set()
        for cell in notebook.cells:
            cell.source = cell.source.replace("\r\n", "\n")
            # Colab keeps a cell's id in its metadata.
            cell.id = cell.get("id") or cell.metadata.get("id")
            if not cell.id or cell.id in taken:
                cell.id = nbformat.v4.new_raw_cell().id
            taken.add(cell.id)
        return self.from_notebook_node(notebook, resources, **kw)  # type: ignore[no-untyped-call]


class MatchRelease(preprocessors.NbGraderPreprocessor):  # type: ignore[misc]
    """Leaves one cell for each that was released, after cells were copied or deleted."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        names = resources["nbgrader"]
        path = COURSE / "release" / names["assignment"] / f"{names['notebook']}.ipynb"
        released = [c for c in nbformat.read(path, 4).cells if "nbgrader" in c.metadata]
        matches = [self._match(original, nb.cells) for original in released]
        for cell in nb.cells:
            cell.metadata.pop("nbgrader", None)
        following = len(nb.cells)
        for original, cell in reversed(list(zip(released, matches, strict=True))):
            if cell is not None:
                cell.metadata.nbgrader = original.metadata.nbgrader
                following = next(k for k, other in enumerate(nb.cells) if other is cell)
            elif utils.is_grade(original):
                self.log.warning("Putting back the missing cell '%s'", original.id)
                cell = copy.deepcopy(original)
                if utils.is_solution(original):
                    cell.source = "This cell was deleted. Look for the answer in the cells nearby."
                nb.cells.insert(following, cell)
        return nb, resources

    def _match(self, original: NotebookNode, cells: list[NotebookNode]) -> NotebookNode | None:
        name = original.metadata.nbgrader.grade_id

        def copy_of_it(cell: NotebookNode) -> bool:
            return bool(name == cell.metadata.get("nbgrader", {}).get("grade_id", cell.id))

        def merit(cell: NotebookNode) -> tuple[bool, bool]:
            answered = utils.is_solution(original) and cell.source != original.source
            return answered, cell.id == original.id

        return max(filter(copy_of_it, reversed(cells)), key=merit, default=None)


c = get_config()  # type: ignore[name-defined]  # noqa: F821

c.CourseDirectory.course_id = "variates"
c.CourseDirectory.root = str(COURSE)
c.CourseDirectory.db_url = str(URL.create("sqlite", database=str(COURSE / "gradebook.db")))

c.ClearSolutions.code_stub = {"python": "# YOUR CODE HERE"}
c.ClearSolutions.text_stub = "YOUR ANSWER HERE (double-click to edit)"

c.Autograde.exporter_class = Reader
c.Autograde.sanitize_preprocessors = [
    preprocessors.ClearOutput,
    MatchRelease,
    preprocessors.OverwriteKernelspec,
    preprocessors.OverwriteCells,
    preprocessors.CheckCellMetadata,
]

# Seconds for one cell. The first may have to install the library.
c.Execute.timeout = 120

# Left to itself, nbgrader gives nothing for a right answer that also prints a warning.
c.IgnorePattern.enabled = True
c.IgnorePattern.pattern = r"[\s\S]"
