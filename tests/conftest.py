import sys

import matplotlib
import pytest
from hypothesis import settings

# Not through MPLBACKEND, which the notebooks' kernels would inherit.
matplotlib.use("Agg")
pytest.register_assert_rewrite("contract", "exact")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
