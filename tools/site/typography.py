"""Small corrections to how mathematics is set."""

import re

from docutils import nodes
from sphinx.application import Sphinx
from sphinx_proof.nodes import proof_node


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _tie_formulas)
    app.connect("doctree-read", _open_proofs)


def _open_proofs(app: Sphinx, doctree: nodes.document) -> None:
    """Set "Proof." in italics, and take away the id that sphinx-proof gives to all proofs alike."""
    for proof in doctree.findall(proof_node):
        proof[0]["ids"] = []
        first = next(iter(proof.findall(nodes.Text)))
        rest = nodes.Text(first.removeprefix("Proof."))
        first.parent[0:1] = [nodes.emphasis("", "Proof."), rest]


def _tie_formulas(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Keep a formula with its punctuation, which a browser would send to the next line."""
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
