"""The Colab, Binder and report buttons, which exist only when the book has a repository."""

from typing import Any
from urllib.parse import urlencode

from sphinx.application import Sphinx

from .. import settings
from ..contents import chapters

#: The Pages workflow pushes the exported notebooks here, for Colab and Binder open only those
#: that are in a repository.
BRANCH = "notebooks"


def setup(app: Sphinx) -> None:
    # The theme fills in its own buttons at priority 501.
    app.connect("html-page-context", _add_buttons, priority=600)


def _add_buttons(app: Sphinx, page: str, template: str, context: Any, doctree: Any) -> None:
    project = settings.project()
    if not project or doctree is None or "header_buttons" not in context:
        return
    slug = "/".join(project)
    report = urlencode({"title": f"Error on the page {page}"})
    address = f"https://github.com/{slug}/issues/new?{report}"
    added = [_link(address, "Report an error", "fas fa-bug") | {"text": ""}]
    if notebook := _exported_name(page):
        colab = f"https://colab.research.google.com/github/{slug}/blob/{BRANCH}/{notebook}"
        binder = f"https://mybinder.org/v2/gh/{slug}/{BRANCH}?labpath={notebook}"
        group = {
            "type": "group",
            "tooltip": "Run this notebook",
            "icon": "fas fa-rocket",
            "label": "launch-buttons",
            "buttons": [
                _link(colab, "Open in Colab", "fas fa-play"),
                _link(binder, "Open in Binder", "fas fa-play"),
            ],
        }
        added.insert(0, group)
    context["header_buttons"][:0] = added


def _link(url: str, text: str, icon: str) -> dict[str, Any]:
    label = text.lower().replace(" ", "-")
    return {"type": "link", "url": url, "text": text, "tooltip": text, "icon": icon, "label": label}


def _exported_name(page: str) -> str | None:
    for chapter in chapters():
        if page == f"chapters/{chapter.name}":
            return f"{chapter.name}.ipynb"
        if page == f"chapters/exercises/{chapter.name}":
            return f"{chapter.name}-exercises.ipynb"
    return None
