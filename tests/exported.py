"""Compare an exported chapter with the page that Sphinx built from the same source."""

import re

import nbformat
from bs4 import BeautifulSoup

KINDS = "Definition|Lemma|Theorem|Proposition|Corollary|Algorithm"


def prose(notebook):
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def assert_same_as_site(site, name):
    """Boxes, equations, figures and references have the same numbers, in the same order."""
    html = (site / "chapters" / f"{name}.html").read_text(encoding="utf-8")
    page = BeautifulSoup(html, "html.parser").select_one("article.bd-article")
    notebook = nbformat.read(site / "downloads" / f"{name}.ipynb", 4)
    text = prose(notebook)

    def shown(selector):
        return [element.get_text().strip(" #") for element in page.select(selector)]

    heading = rf"(?m)^> \*\*((?:{KINDS}) [\d.]+)\*\*"
    assert re.findall(heading, text) == shown(".proof > .admonition-title .caption-number")
    assert [f"({n})" for n in re.findall(r"\\tag\{([\d.]+)\}", text)] == shown(".eqno")
    assert re.findall(r"(?m)^\*\*(Fig\. [\d.]+)\*\*", text) == shown("figcaption .caption-number")
    rest = re.sub(heading, "", text)
    for reference in shown("a.reference.internal"):
        if re.fullmatch(rf"({KINDS}) [\d.]+|\([\d.]+\)", reference):
            assert reference in rest
            rest = rest.partition(reference)[2]
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pictures = [output for output in outputs if "image/png" in output.get("data", {})]
    alts = [image["alt"] for image in page.select("figure img")]
    assert [picture.metadata["image/png"]["alt"] for picture in pictures] == alts
    assert not re.search(r":::|\{(prf:\w+|eq|dropdown|admonition)\}[` \n]", text)
