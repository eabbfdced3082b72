import os
import subprocess
import sys
import zipfile

import pytest

from tools.contents import ROOT


@pytest.fixture(scope="session", autouse=True)
def inline_figures():
    """The kernels here must draw as a reader's do, not with the other tests' backend."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MPLBACKEND", raising=False)
        yield


@pytest.fixture(scope="session")
def assignment(tmp_path_factory):
    """What ``make assignment`` writes for one real chapter, moved as an instructor might."""
    place = tmp_path_factory.mktemp("assignment")
    variables = {"CHAPTERS": "Inverse-Transform, 3", "OUT": str(place / "été 1" / "Übung")}
    command = [sys.executable, "-m", "tools.handouts"]
    subprocess.run(command, cwd=ROOT, env=os.environ | variables, check=True)
    return (place / "été 1" / "Übung").rename(place / "l'année (2) 100%25")


@pytest.fixture
def unpacked(assignment, tmp_path):
    """The students' folder, alone in an empty one."""
    with zipfile.ZipFile(assignment / "students.zip") as archive:
        archive.extractall(tmp_path / "José Núñez")
    (folder,) = (tmp_path / "José Núñez").iterdir()
    return folder
