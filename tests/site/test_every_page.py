import functools
import io
import json
import re
from urllib.parse import unquote, urlsplit

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from PIL import Image

from tools.contents import BUILD

HTML = BUILD / "html"
PAGES = sorted(p.relative_to(HTML).as_posix() for p in (HTML / "chapters").rglob("*.html"))
# The front page is only a redirection.
GENERATED = sorted(p.name for p in HTML.glob("*.html") if p.name != "index.html")
WCAG = {
    "preload": False,
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"],
    "resultTypes": ["violations"],
}

UNTYPESET = """() => {
  const article = document.querySelector("main").cloneNode(true);
  const bad = article.querySelectorAll("mjx-merror, [mathcolor=red], .math:not(:has(mjx-math))");
  article.querySelectorAll("pre, code, .math, script, style").forEach((node) => node.remove());
  const raw = article.textContent.match(/.{0,30}(\\$|\\\\[a-z]{2}|:::|\\{(prf|eq)).{0,30}/g) || [];
  return [...bad].map((node) => node.textContent).concat(raw);
}"""


@functools.cache
def soup(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@functools.cache
def anchors(path):
    return set(re.findall(r'\bid="([^"]+)"', path.read_text(encoding="utf-8")))


def serious_faults(page):
    violations = Axe().run(page, options=WCAG).response["violations"]
    return [
        (v["id"], len(v["nodes"]), v["nodes"][0]["html"][:200], v["nodes"][0]["failureSummary"])
        for v in violations
        if v["impact"] in ("serious", "critical")
    ]


def test_the_whole_book_is_here():
    assert len(PAGES) > 30
    assert {"genindex.html", "search.html"} <= set(GENERATED)


@pytest.mark.parametrize("screen, scheme", [("desktop", "light"), ("phone", "dark")])
@pytest.mark.parametrize("name", PAGES + GENERATED)
def test_page(visit, name, screen, scheme):
    page = visit(f"html/{name}", screen, scheme)
    assert page.get_attribute("html", "data-theme") == scheme
    page.evaluate("document.querySelectorAll('article details').forEach((d) => (d.open = true))")
    page.evaluate("markWideThings()")
    assert page.evaluate(UNTYPESET) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
    faults = serious_faults(page)
    assert not faults, json.dumps(faults, indent=1)


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for link in soup(HTML / name).select("a[href]"):
        url = urlsplit(link["href"])
        if not url.scheme:
            target = ((HTML / name).parent / unquote(url.path)) if url.path else HTML / name
            assert target.is_file(), link["href"]
            assert not url.fragment or unquote(url.fragment) in anchors(target.resolve()), link


@pytest.mark.parametrize("name", PAGES)
def test_figures_have_captions_alt_text_and_their_own_background(name):
    for image in soup(HTML / name).select("article img"):
        assert len(image["alt"].split()) >= 8 and "$" not in image["alt"], image["alt"]
        assert image.find_parent("figure").select_one(".caption-text").text.strip()
        pixels = np.array(Image.open((HTML / name).parent / image["src"]).convert("RGBA"))
        assert (pixels[..., 3] == 255).all() and (pixels[0, 0] == 255).all()
        assert pixels.shape[1] <= 1700, "its lettering would be too small in the column"


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_figure_keeps_its_contrast(visit, scheme):
    page = visit("html/chapters/inverse-transform.html", scheme=scheme)
    shot = Image.open(io.BytesIO(page.locator("figure img").first.screenshot())).convert("L")
    assert np.median(shot) > 220 and np.quantile(shot, 0.002) < 100
