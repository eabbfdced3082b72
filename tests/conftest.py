import os

import pytest
from hypothesis import settings

os.environ.setdefault("MPLBACKEND", "Agg")
pytest.register_assert_rewrite("contract", "exact")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
