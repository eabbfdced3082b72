"""Hand Sphinx each notebook with current outputs, arranged as a page of the book."""

from pathlib import Path

import nbformat
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import ExtensionError

from ..execute import NotebookError, execute_all, executed


def setup(app: Sphinx) -> None:
    app.connect("env-get-outdated", lambda app, env, *_: sorted(env.found_docs))
    app.connect("env-before-read-docs", _run_notebooks)
    app.connect("source-read", _supply_page)


def _run_notebooks(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    paths = [Path(env.doc2path(name)) for name in docnames]
    try:
        execute_all([path for path in paths if path.suffix == ".ipynb"])
    except NotebookError as error:
        raise ExtensionError(str(error)) from None


def _supply_page(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    if path.suffix == ".ipynb":
        source[0] = nbformat.writes(executed(path))
