"""Load an explorer's script on the page that has its figure, ``fig-explorer-NAME``."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

PREFIX = "fig-explorer-"


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _add_scripts)


def _add_scripts(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    figures = doctree.findall(nodes.figure) if doctree else []
    names = [i.removeprefix(PREFIX) for f in figures for i in f["ids"] if i.startswith(PREFIX)]
    if names:
        app.add_css_file("explorers/explorers.css")
        for script in ["core", *names]:
            app.add_js_file(f"explorers/{script}.js")
