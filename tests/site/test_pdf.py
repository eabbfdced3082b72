import re
import subprocess

from tools import exercises
from tools.contents import chapters
from tools.handouts.numbering import targets
from tools.pdf import PDF


def test_the_pdf_has_the_sites_numbers_and_the_solutions_at_the_back():
    run = subprocess.run(["pdftotext", PDF, "-"], capture_output=True, text=True, check=True)
    text = " ".join(run.stdout.split())
    body, _, back = text.rpartition("Try each exercise before you look")
    assert not re.search(r"BEGIN (SOLUTION|HIDDEN)|:::|\?\?|<Figure|<Explorer", text)
    assert "Run the next cell" not in text and "def judge_" not in text
    for target in targets().values():
        if target.kind != "equation" and "exercises" not in target.page:
            assert f"{target.kind.title().replace('Figure', 'Fig.')} {target.number}" in body
    for chapter in chapters():
        for exercise in exercises.load(chapter).exercises:
            assert f"Exercise {exercise.number}:" in body and f"Exercise {exercise.number}:" in back
