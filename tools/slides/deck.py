"""Pick from a chapter what belongs on a screen: statements, algorithms, traps and figures."""

import base64
import re
from collections.abc import Iterator
from pathlib import Path

from nbformat import NotebookNode

from ..contents import Chapter
from ..execute import executed
from ..handouts.markup import Book, plain_markdown
from ..handouts.syntax import Box, box, figure


def write_deck(chapter: Chapter, book: Book, folder: Path) -> str:
    """Write the deck's Markdown and its pictures into ``folder``, and return its title."""
    page, cells = f"chapters/{chapter.name}", executed(chapter.notebook).cells
    title = f"{chapter.number}. {cells[0].source.splitlines()[0].removeprefix('# ')}"
    deck = [f"---\norphan: true\n---\n# {title}\n\nGenerating Random Variates"]
    deck += [f"## {head}\n\n{body}" for head, body in _slides(cells, page, book, folder)]
    (folder / f"{chapter.name}.md").write_text("\n\n".join(deck) + "\n", encoding="utf-8")
    return title


def _slides(
    cells: list[NotebookNode], page: str, book: Book, folder: Path
) -> Iterator[tuple[str, str]]:
    def plain(text: str) -> str:
        return plain_markdown(text, page, book)

    heading = ""
    if outcomes := _bullets(cells[0].source):
        yield "What you will be able to do", plain(outcomes)
    for cell in cells:
        if drawn := figure(cell):
            png = next(
                o.data["image/png"] for o in cell.outputs if "image/png" in o.get("data", {})
            )
            (folder / f"{drawn.name}.png").write_bytes(base64.b64decode(png))
            picture = f":::{{image}} {drawn.name}.png\n:alt: {drawn.alt}\n:::"
            number = book.targets[drawn.name].number
            yield heading, f"{picture}\n\n**Fig. {number}** {plain(drawn.caption)}"
        elif cell.cell_type != "markdown":
            continue
        elif directive := box(cell.source):
            if directive.numbered or directive.kind == "admonition":
                yield plain(_name(directive, book)), plain(directive.body)
        else:
            heading = [heading, *re.findall(r"(?m)^###? (.+)", cell.source)][-1]
            if summary := _bullets(cell.source.partition("## Summary")[2]):
                yield "Summary", plain(summary)


def _name(directive: Box, book: Book) -> str:
    if not directive.numbered:
        return directive.title
    target = book.targets[directive.options["label"]]
    return f"{target.kind.title()} {target.number}: {directive.title}".removesuffix(": ")


def _bullets(text: str) -> str:
    return "\n".join(re.findall(r"(?m)^- .*(?:\n  .*)*", text))
