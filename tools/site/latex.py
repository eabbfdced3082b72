"""What turns the site's pages into a printed book: parts, appendices, and solutions at the back."""

import nbformat
import yaml
from docutils import nodes
from nbformat.v4 import new_markdown_cell
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx_proof.nodes import proof_node

from ..contents import ROOT, chapters
from ..exercises import solution_cells

#: Only the PDF's table of contents lists this page.
SOLUTIONS_PAGE = "chapters/appendix/solutions"

PREFACE = r"\chapter*{Welcome}\addcontentsline{toc}{chapter}{Welcome}\markboth{Welcome}{Welcome}"


def setup(app: Sphinx) -> None:
    app.connect("source-read", _gather_solutions, priority=600)
    app.connect("doctree-resolved", _arrange_book)
    app.connect("doctree-resolved", _restyle_boxes)


def _gather_solutions(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname != SOLUTIONS_PAGE:
        return
    notebook = nbformat.reads(source[0], as_version=4)
    for chapter in chapters():
        if f"chapters/exercises/{chapter.name}" in app.env.found_docs:
            notebook.cells.append(new_markdown_cell(f"## Chapter {chapter.number}"))
            notebook.cells += solution_cells(chapter)
    source[0] = nbformat.writes(notebook)


def _tex(code: str) -> nodes.raw:
    return nodes.raw("", code + "\n", format="latex")


def _arrange_book(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.format != "latex":
        return
    pages = {page["docname"]: page for page in doctree.findall(addnodes.start_of_file)}
    for part in yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))["parts"]:
        if first := pages.get(part["chapters"][0]["file"]):
            title = part["caption"].split(". ", 1)[-1]
            opening = rf"\part{{{title}}}" if part.get("numbered") else r"\appendix"
            first.insert(0, _tex(r"\setcounter{secnumdepth}{1}" + opening))

    # The welcome page becomes a preface. Its sections would otherwise be chapters.
    welcome = next(iter(doctree.findall(nodes.section)))
    welcome.insert(1, _tex(PREFACE))
    for section in [child for child in welcome if isinstance(child, nodes.section)]:
        heading = _tex(rf"\section*{{{section[0].astext()}}}")
        place = welcome.index(section)
        welcome[place : place + 1] = [heading, *section.children[1:]]


def _restyle_boxes(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """A proof runs as text, and a quick question, which cannot fold on paper, gets a box."""
    if app.builder.format != "latex":
        return
    for proof in list(doctree.findall(proof_node)):
        body = list(proof.children[0].children)
        end = _tex(r"\nobreak\hspace*{\fill}$\square$")
        if isinstance(body[-1], nodes.paragraph):
            body[-1].append(end)
        else:
            body += [_tex(r"\par\nobreak\vspace{-2\baselineskip}"), end]
        proof.parent.replace(proof, body)
    for fold in list(doctree.findall(nodes.container)):
        if fold.get("design_component") == "dropdown":
            # The question goes in the body, since the title of a box cannot wrap.
            start, *rest = fold.children[0].children
            words = start.astext().removeprefix("Quick question: ")
            question = nodes.strong("", words[:1].upper() + words[1:], *rest)
            parts = nodes.title("", "Quick question"), nodes.paragraph("", "", question)
            fold.parent.replace(fold, nodes.admonition("", *parts, *fold.children[1:]))
