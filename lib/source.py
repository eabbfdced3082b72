"""Listings of library code for the notebooks, read from the code that runs."""

import ast
import inspect
import textwrap
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, repr=False)
class Listing:
    """Source code that a notebook shows highlighted and a terminal shows plain."""

    code: str

    def __repr__(self) -> str:
        return self.code

    def _repr_markdown_(self) -> str:
        return f"```python\n{self.code}\n```"


def listing(*objects: Any) -> Listing:
    """Show the source of functions, methods or classes, without their docstrings.

    Examples
    --------
    >>> from variates.source import listing
    >>> listing(gen.bernoulli).code.startswith("def bernoulli(")
    True
    """
    return Listing("\n\n\n".join(_without_docstrings(obj) for obj in objects))


def _without_docstrings(obj: Any) -> str:
    source = textwrap.dedent(inspect.getsource(obj))
    lines = source.splitlines()
    dropped: set[int] = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and ast.get_docstring(node):
            first, end = node.body[0].lineno - 1, node.body[0].end_lineno or 0
            blank_after = end < len(lines) and not lines[end].strip()
            dropped.update(range(first, end + blank_after))
    return "\n".join(line for i, line in enumerate(lines) if i not in dropped)
