"""Every sampler of the book."""

import importlib
from pathlib import Path
from typing import Any


def __getattr__(name: str) -> Any:
    for path in sorted((Path(__file__).parent / "methods").glob("[a-z]*.py")):
        text = path.read_text(encoding="utf-8")
        if f'"{name}"' in text.partition("__all__")[2].partition("]")[0]:
            return getattr(importlib.import_module(f".methods.{path.stem}", __package__), name)
    raise AttributeError(name)
