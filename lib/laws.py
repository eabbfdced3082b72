"""One face for the distributions that ``checks`` and ``plots`` are given."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._types import Floats

_Function = Callable[[Any], Floats]


@dataclass(frozen=True)
class Law:
    """A univariate law. For a discrete one, ``density`` is the mass function."""

    discrete: bool
    support: tuple[float, float]
    density: _Function
    cdf: _Function
    sf: _Function
    ppf: _Function
    isf: _Function
    #: The object that the reader gave, for anything else that it can tell.
    source: Any


def as_law(dist: Any) -> Law:
    """Wrap a SciPy distribution, frozen or new-style, or any object with a frozen one's methods."""
    if isinstance(dist, Law):
        return dist
    new_style = hasattr(dist, "icdf")
    names = ("cdf", "ccdf", "icdf", "iccdf") if new_style else ("cdf", "sf", "ppf", "isf")
    if isinstance(dist, type) or not all(hasattr(dist, name) for name in (*names, "support")):
        raise ValueError(
            "dist must be a univariate SciPy distribution, such as stats.norm(0, 1) or "
            f"stats.Normal(), or one made by checks.from_density; got {dist!r}"
        )
    try:
        low, high = dist.support()
    except TypeError as error:
        raise ValueError(
            "dist must be given its parameters, as in stats.gamma(2.5) rather than stats.gamma"
        ) from error
    if np.ndim(low) or np.ndim(high):
        raise ValueError("dist must be a single law, but its parameters are arrays")
    if np.isnan(low) or np.isnan(high):
        raise ValueError("dist has invalid parameters: SciPy gives its support as NaN")
    cdf, sf, ppf, isf = (_on_floats(getattr(dist, name)) for name in names)
    # A new-style continuous law has a pmf too, and after stats.truncate that one never returns.
    kinds = {kind.__name__ for kind in type(dist).__mro__}
    discrete = hasattr(dist, "pmf") and not kinds & {"ContinuousDistribution", "Mixture"}
    density = _on_floats(dist.pmf if discrete else dist.pdf)
    return Law(discrete, (float(low), float(high)), density, cdf, sf, ppf, isf, dist)


def _on_floats(method: Callable[[Any], Any]) -> _Function:
    return lambda x: np.asarray(method(np.asarray(x, dtype=np.float64)), dtype=np.float64)
