"""Checks for vectors and matrices."""

from typing import Any

import numpy as np
from scipy import stats

from .report import Report
from .univariate import check_sample


def check_multivariate_normal(x: Any, mean: Any, cov: Any, alpha: float = 1e-3) -> Report:
    """Test whether the rows of ``x`` are independent draws from N(mean, cov)."""
    w, v = np.linalg.eigh(cov)
    keep = w > 1e-12 * w.max()
    z = (np.asarray(x) - mean) @ v[:, keep] / np.sqrt(w[keep])
    return check_sample(z, stats.norm(), alpha)


def check_sphere(x: Any, alpha: float = 1e-3) -> Report:
    """Test whether the rows of ``x`` are uniform on the sphere."""
    a = (np.shape(x)[1] - 1) / 2
    return check_sample(np.asarray(x)[:, -1], stats.beta(a, a, -1, 2), alpha)


def check_wishart(w: Any, df: float, scale: Any, alpha: float = 1e-3) -> Report:
    """Test whether ``w`` holds Wishart matrices."""
    trace = np.einsum("ij,nji->n", np.linalg.inv(scale), w)
    return check_sample(trace, stats.chi2(df * len(scale)), alpha)
