"""Turn the book's MyST into Markdown that any notebook viewer shows.

>>> from tools.handouts.numbering import Target
>>> book = Book({"thm-a": Target("chapters/sphere", "theorem", "10.2")})
>>> plain_markdown("By {prf:ref}`thm-a`.", "chapters/sphere", book)
'By Theorem 10.2.'
"""

import copy
import html
import posixpath
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from . import HandoutError
from .numbering import Target
from .syntax import PIECE, Box, box, figure


@dataclass(frozen=True)
class Book:
    """What an exported page can refer to.

    ``targets`` is ``numbering.targets()``. ``files`` maps the pages that travel with this one to
    their addresses. ``site`` is the published site, ending in "/", where the other pages are.
    """

    targets: Mapping[str, Target]
    files: Mapping[str, str] = field(default_factory=dict)
    site: str | None = None

    def link(self, text: str, here: str, page: str, anchor: str = "") -> str:
        """A link from one page to another, or the text alone if it could lead nowhere."""
        if page == here:
            return text
        if page in self.files:
            return f"[{text}]({self.files[page]})"
        if self.site:
            return f"[{text}]({self.site}{page}.html{'#' if anchor else ''}{anchor})"
        return text


def plain_markdown(source: str, page: str, book: Book) -> str:
    """One Markdown cell of a page, such as ``chapters/mixtures``, with no directives or roles."""
    directive = box(source)
    return _boxed(directive, page, book) if directive else _prose(source, page, book)


def plain_cells(cells: Iterable[NotebookNode], page: str, book: Book) -> list[NotebookNode]:
    """Copies of a page's cells in plain Markdown, with a caption and alt text below each figure."""
    plain = []
    for cell in copy.deepcopy(list(cells)):
        plain.append(cell)
        if cell.cell_type == "markdown":
            cell.source = plain_markdown(cell.source, page, book)
        drawn = figure(cell)
        cell.metadata.pop("mystnb", None)
        for output in cell.get("outputs", []):
            if drawn and "image/png" in output.get("data", {}):
                output.metadata.setdefault("image/png", {})["alt"] = drawn.alt
                output.data["text/plain"] = drawn.alt
        if drawn:
            number = _target(drawn.name, page, book).number
            caption = _prose(drawn.caption, page, book)
            # JupyterLab ignores an output's alt text, and running the cell discards it.
            alt = _folded("Description of the figure", html.escape(drawn.alt, quote=False))
            plain.append(new_markdown_cell(f"**Fig. {number}** {caption}\n\n{alt}"))
    return plain


def _boxed(directive: Box, page: str, book: Book) -> str:
    title, body = _prose(directive.title, page, book), _prose(directive.body, page, book)
    if directive.kind == "prf:proof":
        # A list, a table or a formula needs its lines to itself.
        before = "\n\n" if re.match(r"\$\$|```|[-*] |\||\d+\. ", body) else " "
        after = "\n\n" if body.endswith(("$$", "```", "|")) else " "
        return f"*Proof.*{before}{body}{after}$\\square$"
    if directive.kind == "dropdown":
        return f"**{title}**\n\n{_folded('Show the answer', body)}"
    if directive.numbered:
        target = _target(directive.options.get("label", ""), page, book)
        heading = f"**{target.kind.title()} {target.number}**" + (f" ({title})" if title else "")
    elif directive.kind == "admonition":
        heading = f"**{title}**"
    else:
        raise HandoutError(f"{page}: the directive {{{directive.kind}}} cannot be exported")
    return "\n".join(f"> {line}".rstrip() for line in f"{heading}\n\n{body}".splitlines())


def _folded(summary: str, body: str) -> str:
    return f"<details><summary>{summary}</summary>\n\n{body}\n\n</details>"


def _prose(source: str, page: str, book: Book) -> str:
    def rewrite(piece: re.Match[str]) -> str:
        if piece["directive"]:
            raise HandoutError(f"{page}: {piece[0].strip()!r} must be alone in its cell")
        if piece["role"]:
            return _reference(piece["role"], piece["target"], page, book)
        if piece["url"]:
            return _link(piece["text"], piece["url"], page, book)
        # Each formula goes on one line: Jupyter would take a quotation's ">" for part of it.
        if piece["display"]:
            label = piece["label"]
            tag = f" \\tag{{{_target(label, page, book).number}}}" if label else ""
            return f"$${_one_line(piece['display'])}{tag}$$"
        return f"${_one_line(piece['inline'])}$" if piece["inline"] else piece[0]

    return PIECE.sub(rewrite, source)


def _one_line(tex: str) -> str:
    return " ".join(re.sub(r"(?<!\\)%.*", "", line).strip() for line in tex.strip().splitlines())


def _reference(role: str, content: str, page: str, book: Book) -> str:
    if role not in ("prf:ref", "eq"):
        raise HandoutError(f"{page}: the role {{{role}}} cannot be exported")
    titled = re.fullmatch(r"(.+?) *<(.+)>", content)
    label = titled[2] if titled else content
    target = _target(label, page, book)
    if role == "eq":
        return book.link(f"({target.number})", page, target.page, f"equation-{label}")
    text = titled[1] if titled else f"{target.kind.title()} {target.number}"
    return book.link(text, page, target.page, label)


def _link(text: str, url: str, page: str, book: Book) -> str:
    text, parts = _prose(text, page, book), urlsplit(url)
    if parts.scheme:
        return f"[{text}]({url})"
    if not parts.path:
        return text
    path = posixpath.normpath(posixpath.join(posixpath.dirname(page), parts.path)).lstrip("/")
    return book.link(text, page, re.sub(r"\.(ipynb|md)$", "", path), parts.fragment)


def _target(label: str, page: str, book: Book) -> Target:
    if label not in book.targets:
        raise HandoutError(f"{page}: no chapter has the label '{label}'")
    return book.targets[label]
