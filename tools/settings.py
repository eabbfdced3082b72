"""Where the book is published. One setting decides: ``repository.url`` in ``_config.yml``."""

import os
import re
from typing import Any

import yaml

from .contents import ROOT

_GITHUB = re.compile(r"https://github\.com/([\w-]+)/([\w.-]+?)(?:\.git)?/?", re.ASCII)


def _configured(section: str, key: str) -> str:
    config: Any = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8-sig"))
    return str((config.get(section) or {}).get(key) or "").strip()


def project() -> tuple[str, str] | None:
    """The repository's owner and name. The variable BOOK_REPOSITORY overrides the setting."""
    address = os.environ.get("BOOK_REPOSITORY", "").strip() or _configured("repository", "url")
    if not address:
        return None
    match = _GITHUB.fullmatch(address)
    if not match:
        raise ValueError(
            "the repository's address must have the form https://github.com/OWNER/NAME, since "
            f"Colab and Pages work from GitHub; got {address!r}"
        )
    return match[1], match[2]


def repository() -> str | None:
    """The repository's address, if the book has one."""
    found = project()
    return "https://github.com/{}/{}".format(*found) if found else None


def site_url() -> str | None:
    """The published site's address, ending in "/": ``html.baseurl``, or else GitHub Pages'."""
    if custom := _configured("html", "baseurl"):
        return custom.rstrip("/") + "/"
    if not (found := project()):
        return None
    host = f"{found[0].lower()}.github.io"
    return f"https://{host}/" if found[1].lower() == host else f"https://{host}/{found[1]}/"
