"""Keep inline formulas with their punctuation, which a browser would send to the next line."""

import re

from docutils import nodes
from sphinx.application import Sphinx


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _tie_formulas)


def _tie_formulas(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.format != "html":
        return
    for formula in list(doctree.findall(nodes.math)):
        parent = formula.parent
        place = parent.index(formula)
        after = parent[place + 1] if place + 1 < len(parent) else None
        if isinstance(after, nodes.Text) and (marks := re.match(r"[.,;:?!)]+", after)):
            parent[place + 1] = nodes.Text(after[marks.end() :])
            parent[place] = nodes.inline(
                "", "", formula, nodes.Text(marks[0]), classes=["unbroken"]
            )
