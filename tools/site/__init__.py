"""The Sphinx extension that ``_config.yml`` loads. Each module has one job and its own setup."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from . import buttons, explorers, latex, pages, typography


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _add_static_files)
    app.add_css_file("book.css", priority=900)
    app.add_js_file("book.js", loading_method="defer")
    for module in pages, buttons, explorers, latex, typography:
        module.setup(app)
    return {"parallel_read_safe": True}


def _add_static_files(app: Sphinx, config: Any) -> None:
    config.html_static_path.append(str(Path(__file__).parent / "static"))
