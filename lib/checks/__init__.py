"""Put a sample on trial.

``check_sample`` and its multivariate kin return a ``Report``; ``from_density`` makes a law to
check against; the ``verify_`` functions give feedback on exercises. Nothing here imports a
sampler, so a fault cannot vouch for itself.
"""

from .density import from_density
from .feedback import (
    NotYet,
    verify_choice,
    verify_draws,
    verify_function,
    verify_number,
    verify_sampler,
    verify_that,
)
from .multivariate import check_multivariate_normal, check_sphere, check_wishart
from .report import Finding, Report
from .sealing import seal
from .univariate import check_sample

__all__ = [
    "Finding",
    "NotYet",
    "Report",
    "check_multivariate_normal",
    "check_sample",
    "check_sphere",
    "check_wishart",
    "from_density",
    "seal",
    "verify_choice",
    "verify_draws",
    "verify_function",
    "verify_number",
    "verify_sampler",
    "verify_that",
]
