"use strict";

/* Whatever is too wide for the screen scrolls by itself, and can be reached by keyboard. */
function markWideThings() {
  for (const formula of document.querySelectorAll(".bd-article span.math")) {
    const block = formula.closest("p, li, dd, summary, figcaption");
    const inner = formula.querySelector("mjx-math");
    if (block && inner) formula.classList.toggle("wide", inner.offsetWidth > block.clientWidth - 20);
  }
  const candidates = "span.wide, div.math, mjx-container, pre, .output, .pst-scrollable-table-container";
  for (const box of document.querySelectorAll(`.bd-article :is(${candidates})`)) {
    if (box.scrollWidth > box.clientWidth + 1) box.tabIndex = 0;
  }
}

/* The theme's menu has fold-outs with no name for a screen reader to say. */
for (const fold of document.querySelectorAll(".bd-docs-nav summary")) {
  fold.setAttribute("aria-label", `Pages under ${fold.closest("li").querySelector("a").textContent}`);
}

window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  markWideThings();
  window.addEventListener("resize", markWideThings);
  document.addEventListener("toggle", markWideThings, true);
  document.documentElement.dataset.laidOut = "true";
});
