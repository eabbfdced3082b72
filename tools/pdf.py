"""``make pdf``: the whole book through LaTeX, with the solutions at the back."""

import re
import shutil
import subprocess
import sys

import yaml

from .contents import BUILD, ROOT
from .exercises import solutions_wanted
from .site.latex import SOLUTIONS_PAGE

WORK = BUILD / "pdf"
PDF = BUILD / "generating-random-variates.pdf"

#: What LaTeX only mentions in its log, though the page is wrong.
FAULTS = re.compile(r"^(Missing character: .*|LaTeX Warning: .* undefined.*)$", re.MULTILINE)


def main() -> None:
    if missing := [tool for tool in ("xelatex", "latexmk") if not shutil.which(tool)]:
        sys.exit(f"The PDF needs {' and '.join(missing)}; docs/publishing.md says what to install.")
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    if solutions_wanted():
        toc["parts"][-1]["chapters"].append({"file": SOLUTIONS_PAGE})
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    (WORK / "toc.yml").write_text(yaml.safe_dump(toc), encoding="utf-8")

    build = ["jupyter-book", "build", str(ROOT), "--builder", "latex", "-W", "--keep-going", "-q"]
    if subprocess.run([*build, "--toc", WORK / "toc.yml", "--path-output", WORK]).returncode:
        sys.exit("Sphinx could not write the LaTeX source; its messages are above.")

    folder = WORK / "_build" / "latex"
    typeset = ["latexmk", "-xelatex", "-interaction=nonstopmode", "-halt-on-error", "book.tex"]
    run = subprocess.run(typeset, cwd=folder, capture_output=True, text=True, errors="replace")
    if run.returncode:
        sys.exit(f"{run.stdout[-2000:]}\nLaTeX failed; see {folder / 'book.log'}")
    log = (folder / "book.log").read_text(encoding="utf-8", errors="replace")
    if faults := sorted(set(FAULTS.findall(log))):
        sys.exit("\n".join(faults))
    shutil.copyfile(folder / "book.pdf", PDF)
    print(f"Wrote {PDF}")


if __name__ == "__main__":
    main()
