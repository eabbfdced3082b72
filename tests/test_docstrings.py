"""Run the examples in the library's docstrings. They may assume ``np``, ``stats`` and ``gen``."""

import doctest
import importlib
import pkgutil

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import stats

import variates
from variates import generators as gen

MODULES = [module.name for module in pkgutil.walk_packages(variates.__path__, "variates.")]
EXAMPLES = [
    example
    for name in MODULES
    for example in doctest.DocTestFinder().find(
        importlib.import_module(name), globs={"np": np, "stats": stats, "gen": gen}
    )
    if example.examples
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_docstring_example(example):
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    plt.close("all")
    assert result.failed == 0
