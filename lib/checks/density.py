"""A law from a density."""

from typing import Any

import numpy as np
from scipy import stats


def from_density(density: Any, support: Any, *, points: Any = ()) -> Any:
    """Make a distribution from an unnormalised density."""
    low, high = support
    edges = np.sinh(np.linspace(np.arcsinh(max(low, -1e6)), np.arcsinh(min(high, 1e6)), 200_001))
    heights = density((edges[1:] + edges[:-1]) / 2)
    return stats.rv_histogram((heights, edges), density=True)()
