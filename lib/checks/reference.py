"""The law to check against, mended where SciPy's own functions would mislead or never return."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special, stats

from .._types import Floats
from ..laws import Law, as_law


@dataclass(frozen=True)
class Reference:
    """A law, with what is known of its atoms if it is discrete.

    A discrete law's ``loc`` is kept apart as ``shift``, because SciPy gives 4.1 no mass under
    ``poisson(3, loc=0.1)``: 4.1 - 0.1 is not quite 4.
    """

    law: Law
    shift: float = 0.0
    #: Every atom, for a law that was given as a table.
    atoms: Floats | None = None
    #: Whether the atoms are whole numbers.
    whole: bool = False
    #: The middle of the one turn that the cdf covers, for a law of angles.
    direction: float | None = None


def as_reference(dist: Any) -> Reference:
    """Prepare any ``dist`` that ``as_law`` takes."""
    law = as_law(dist)
    family = getattr(law.source, "dist", law.source)
    if not isinstance(family, stats.rv_discrete | stats.rv_continuous):
        has_formula = getattr(family, "_overrides", lambda name: True)
        if law.discrete and np.isfinite(law.support[0]) and not has_formula("_cdf_formula"):
            return Reference(_summed(law), whole=True)
        probe = law.ppf([0.01, 0.3, 0.5, 0.7, 0.99]) if law.discrete else np.array([0.5])
        return Reference(law, whole=bool((probe == np.floor(probe)).all()))
    names = [*(family.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = dict(zip(names, getattr(law.source, "args", ()), strict=False))
    given |= getattr(law.source, "kwds", {})
    shift = float(given.pop("loc", 0.0))
    if not law.discrete:
        halves = {type(stats.gamma): 1, type(stats.chi2): 2}.get(type(family))
        if halves and given[names[0]] > _HUGE:
            law = _huge_gamma(law, given[names[0]] / halves, shift, given.get("scale", 1) * halves)
        circular = family.name == "vonmises" and given.get("scale", 1) == 1
        return Reference(law, direction=shift if circular else None)
    if shift:
        law = as_law(family(**given))
    if hasattr(family, "xk"):
        atoms = np.asarray(family.xk, dtype=np.float64)
        return Reference(_tabulated(law, atoms, np.asarray(family.pk, float), 0.0), shift, atoms)
    if type(family) is type(stats.poisson) and given["mu"] > _HUGE:
        law = _huge_poisson(law, float(given["mu"]))
    elif type(family)._cdf is stats.rv_discrete._cdf and np.isfinite(law.support[0]):
        law = _summed(law)
    elif type(family)._ppf is stats.rv_discrete._ppf and np.isinf(law.support[0]):
        law = _bisected(law)
    return Reference(law, shift, whole=True)


# Past this shape SciPy's incomplete gamma function is far too small beyond 4.5 standard
# deviations, while the cube root of a gamma variable is normal to five digits or more.
_HUGE = 1e6


def _gamma_score(shape: Any, x: Any) -> Any:
    """Wilson and Hilferty's normal score of ``x`` under Gamma(shape)."""
    with np.errstate(divide="ignore"):
        root = np.expm1(np.log1p(np.maximum((x - shape) / shape, -1)) / 3)
    return 3 * np.sqrt(shape) * (root + 1 / (9 * shape))


def _huge_gamma(law: Law, shape: float, loc: float, scale: float) -> Law:
    def score(x: Any) -> Any:
        return _gamma_score(shape, (np.asarray(x) - loc) / scale)

    return replace(law, cdf=lambda x: special.ndtr(score(x)), sf=lambda x: special.ndtr(-score(x)))


def _huge_poisson(law: Law, mean: float) -> Law:
    def score(k: Any) -> Any:
        return -_gamma_score(np.maximum(np.floor(k) + 1, 1e-9), mean)

    def mass(k: Any) -> Any:
        return stats.norm.pdf(-_gamma_score(np.maximum(k, 0) + 0.5, mean)) / np.sqrt(mean)

    return replace(
        law,
        density=mass,
        cdf=lambda k: special.ndtr(score(k)),
        sf=lambda k: special.ndtr(-score(k)),
        ppf=lambda u: np.floor(mean + np.sqrt(mean) * special.ndtri(u)),
        isf=lambda u: np.floor(mean - np.sqrt(mean) * special.ndtri(u)),
    )


def _summed(law: Law) -> Law:
    """Sum the masses once. SciPy would do so for each point, however far out, as for ``zipf``."""
    low, high = law.support
    for length in (2**6, 2**10, 2**14, 2**20):
        atoms = np.arange(low, min(low + length, high + 1))
        masses = law.density(atoms)
        if 1 - masses.sum() < 1e-13:
            break
    rest = 0.0 if atoms[-1] == high else max(1 - masses.sum(), 1e-16)
    return replace(_tabulated(law, atoms, masses, rest), density=law.density)


def _bisected(law: Law) -> Law:
    """Find quantiles among the whole numbers. SciPy's search can break down below 0."""

    def least(reached: Callable[[Floats], Any], shape: tuple[int, ...]) -> Floats:
        reach = 1.0
        while reach < 2**52 and (reached(np.full(1, -reach)) | ~reached(np.full(1, reach))).any():
            reach *= 2
        low, high = np.full(shape, -reach), np.full(shape, reach)
        while (high - low > 1).any():
            middle = (low + high) / 2
            done = reached(middle)
            low, high = np.where(done, low, middle), np.where(done, middle, high)
        return high

    return replace(
        law,
        ppf=lambda u: least(lambda k: law.cdf(k) >= u, np.shape(u)),
        isf=lambda u: least(lambda k: law.sf(k) <= u, np.shape(u)),
    )


def _tabulated(law: Law, atoms: Floats, masses: Floats, rest: float) -> Law:
    """Look everything up in a table. Past its end, ``cdf`` and ``sf`` are upper bounds."""
    below = np.concatenate([[0], np.cumsum(masses)])
    above = np.concatenate([np.cumsum(masses[::-1])[::-1], [0]]) + rest

    def index(sorted_values: Floats, x: Any) -> Any:
        return np.minimum(np.searchsorted(sorted_values, x), atoms.size - 1)

    return replace(
        law,
        density=lambda x: np.where(atoms[index(atoms, x)] == x, masses[index(atoms, x)], 0),
        cdf=lambda x: np.where(x > atoms[-1], 1, below[np.searchsorted(atoms, x, "right")]),
        sf=lambda x: above[np.searchsorted(atoms, x, "right")],
        ppf=lambda u: atoms[index(below[1:], u)],
        isf=lambda u: atoms[index(-above[1:], -np.asarray(u))],
    )
