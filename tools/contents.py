"""What the book contains, read from ``_toc.yml``."""

from dataclasses import dataclass
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "_build"


@dataclass(frozen=True)
class Chapter:
    """A numbered chapter. Its name is that of its notebook, such as ``inverse-transform``."""

    number: int
    name: str

    @property
    def notebook(self) -> Path:
        return ROOT / "chapters" / f"{self.name}.ipynb"

    @property
    def exercises(self) -> Path:
        return ROOT / "chapters" / "exercises" / f"{self.name}.ipynb"


def chapters() -> list[Chapter]:
    """The numbered chapters, in reading order."""
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    files = [c["file"] for part in toc["parts"] if part.get("numbered") for c in part["chapters"]]
    return [Chapter(number, Path(file).name) for number, file in enumerate(files, start=1)]


def notebooks() -> list[Path]:
    """Every source notebook: chapters, exercises and appendices."""
    found = (ROOT / "chapters").rglob("*.ipynb")
    return sorted(path for path in found if ".ipynb_checkpoints" not in path.parts)
