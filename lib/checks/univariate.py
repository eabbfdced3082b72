"""Does this sample follow that law?"""

from typing import Any

import numpy as np
from scipy import stats

from ..laws import as_law
from .report import Finding, Report, scaled


def check_sample(x: Any, dist: Any, alpha: float = 1e-3) -> Report:
    """Test whether ``x`` is a sample of independent draws from ``dist``."""
    law, x = as_law(dist), np.ravel(x).astype(float)
    u = law.cdf(x)
    if law.discrete:
        u = u - np.random.default_rng(987654321).random(x.size) * law.density(x)
    inside = ((x >= law.support[0]) & (x <= law.support[1])).all()
    lag = stats.pearsonr(u[1:], u[:-1]).pvalue
    findings = [
        Finding("support", "range", float(inside), 0, "Some draws are impossible."),
        Finding("shape", "KS", stats.kstest(u, "uniform").pvalue, 1, "The shape is wrong."),
        Finding("order", "lag 1", lag, 1, "Draws are correlated."),
    ]
    return Report(x.size, alpha, tuple(scaled(findings, 1)))
