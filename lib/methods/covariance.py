"""Covariance matrices: whether one is valid, and its factors Q with Q^T Q = Sigma.

Every judgement is made on the correlation matrix, so none depends on the units of the data.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import lapack

from .._types import Floats
from . import _validate as valid

__all__ = ["covariance_factor"]

METHODS = ("auto", "cholesky", "eigen", "svd")

#: A fault this small in a float64 correlation matrix is taken for rounding.
TOLERANCE = 1e-8
#: Standard deviations within this ratio lose little when they are decomposed together.
SIMILAR_UNITS = 4.0
#: Rounding can leave a small Cholesky pivot where 0 belongs, but not one of this many sds.
SAFE_PIVOT = 1e-3
EPS = 2.0**-52


def covariance_factor(cov: ArrayLike, method: str = "auto") -> Floats:
    """Return a square matrix Q with ``Q.T @ Q == cov``, so that ``Z @ Q`` has covariance ``cov``.

    SciPy equivalents: ``linalg.cholesky(cov)`` and ``linalg.sqrtm(cov)``.

    Parameters
    ----------
    cov : (d, d) array
        Symmetric and positive semi-definite. As a correlation matrix it may miss either by
        1e-8, or by the rounding of its dtype if that is coarser than float64.
    method : {"auto", "cholesky", "eigen", "svd"}
        "cholesky" gives the upper triangular factor, as R does (NumPy's is its transpose), and
        refuses a singular correlation matrix. "eigen" and "svd" both give the symmetric root,
        which does not depend on the choice of eigenvectors. "auto" is "cholesky" where that
        works and "eigen" elsewhere.

    Examples
    --------
    >>> gen.covariance_factor([[1, 1.6], [1.6, 4]])
    array([[1. , 1.6],
           [0. , 1.2]])
    >>> gen.covariance_factor([[5, 4], [4, 5]], "eigen")
    array([[2., 1.],
           [1., 2.]])
    """
    return factor("cov", cov, method)


def factor(name: str, value: ArrayLike, method: str = "auto") -> Floats:
    """:func:`covariance_factor` for a parameter called ``name``."""
    if not isinstance(method, str) or method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(map(repr, METHODS))}; got {method!r}")
    if method in ("auto", "cholesky") and (upper := _plainly_definite(value)) is not None:
        return upper
    sd, corr, tolerance = _standardise(name, value)
    upper = _cholesky_root(name, corr, tolerance)
    if upper is not None and method in ("auto", "cholesky"):
        return upper * sd
    if method == "cholesky":
        raise ValueError(
            f'{name} is singular, and method="cholesky" needs a positive definite matrix; '
            'use method="auto"'
        )
    root = svd_root if method == "svd" else eigen_root
    if sd.max() < SIMILAR_UNITS * sd.min():
        relative = sd / sd.max()
        q: Floats = root(corr * np.outer(relative, relative)) * sd.max()
    else:
        q = _turn_symmetric(root(corr) * sd)
    if upper is None:  # a repeated variable gets the very same column, not a rounded copy
        _, first, which = np.unique(
            np.vstack([corr, sd]), axis=1, return_index=True, return_inverse=True
        )
        q = q[:, first[which.ravel()]]
    return q


def definite_factor(name: str, value: ArrayLike) -> Floats:
    """The Cholesky factor of a matrix that must have an inverse."""
    sd, corr, tolerance = _standardise(name, value)
    upper = _cholesky_root(name, corr, tolerance)
    if upper is None or not sd.all():
        raise ValueError(f"{name} must be positive definite, but it is singular")
    return upper * sd


def correlation_factor(name: str, value: ArrayLike) -> Floats:
    """A factor of a matrix that must have ones on its diagonal. Its columns have length 1."""
    matrix, tolerance = _square(name, value)
    diagonal = matrix.diagonal()
    valid.require(f"the diagonal of {name}", diagonal, np.abs(diagonal - 1) <= tolerance, "all 1")
    q = factor(name, value)
    return np.asarray(q / np.linalg.norm(q, axis=0))


def eigen_root(cov: Floats) -> Floats:
    """The symmetric square root, from the eigendecomposition."""
    values, vectors = np.linalg.eigh(cov)
    values[values < _noise(values)] = 0
    return np.asarray((vectors * np.sqrt(values)) @ vectors.T)


def svd_root(cov: Floats) -> Floats:
    """The symmetric square root, from the singular value decomposition."""
    left, values, right = np.linalg.svd(cov)
    # Opposed vectors mark an eigenvalue that rounding has pushed below 0.
    opposed = (left.T * right).sum(axis=1) < 0
    values[opposed | (values < _noise(values))] = 0
    return np.asarray((right.T * np.sqrt(values)) @ right)


def _noise(eigenvalues: Floats) -> float:
    """The size below which a computed eigenvalue cannot be told from 0."""
    return float(8 * EPS * np.sqrt(eigenvalues.size) * eigenvalues.max())


def _turn_symmetric(q: Floats) -> Floats:
    """Rotate a factor into the symmetric root: U S V^T becomes V S V^T.

    A rotation keeps every column's relative accuracy, where decomposing the covariance itself
    would lose a variable in small units to the rounding of one in large units.
    """
    order = np.argsort(-np.abs(q).max(axis=0), kind="stable")  # LAPACK likes large columns first
    left, _, right = np.linalg.svd(q[:, order])
    return np.asarray((left @ right[:, np.argsort(order)]).T @ q)


def _plainly_definite(cov: ArrayLike) -> Floats | None:
    """The Cholesky factor of a float64 array that needs no closer look; otherwise None.

    In an exactly symmetric matrix any fault, even a NaN, spoils a pivot. So in the usual case
    the factorisation is its own validation.
    """
    if type(cov) is not np.ndarray or cov.dtype != np.float64 or cov.ndim != 2 or cov.size == 0:
        return None
    if len(cov) != len(cov.T) or cov.tobytes() != cov.T.tobytes():
        return None
    lower, failed = lapack.dpotrf(cov.T, lower=True)
    if failed or not (lower.diagonal() > SAFE_PIVOT * np.sqrt(np.abs(cov.diagonal()))).all():
        return None
    return np.asarray(lower.T)


def _square(name: str, value: ArrayLike) -> tuple[Floats, float]:
    """A finite square matrix, and the size of fault that its dtype's rounding can explain."""
    matrix = valid.finite(name, value)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.size == 0:
        raise ValueError(f"{name} must be a non-empty square matrix; got shape {matrix.shape}")
    dtype = np.asarray(value).dtype
    if dtype.kind == "f" and dtype.itemsize < 8:
        return matrix, 4 * float(np.finfo(dtype).eps) * len(matrix) ** 0.5
    return matrix, TOLERANCE


def _standardise(name: str, value: ArrayLike) -> tuple[Floats, Floats, float]:
    """The standard deviations, the correlation matrix and the tolerance of a symmetric matrix."""
    cov, tolerance = _square(name, value)
    variance = cov.diagonal()
    if variance.min() > 0:
        sd = unit = np.sqrt(variance)
    else:
        valid.require(f"the diagonal of {name}", variance, variance >= 0, "at least 0")
        constant = variance == 0
        if cov[constant].any() or cov[:, constant].any():
            raise ValueError(
                f"{name} must be positive semi-definite, but a variable with variance 0 has a "
                "covariance that is not 0"
            )
        sd = np.sqrt(variance)
        unit = sd + constant
    with np.errstate(over="ignore"):  # an infinite correlation is refused next
        corr = cov / unit / unit[:, None]
    if np.abs(corr).max() > 1 + tolerance:
        i, j = np.unravel_index(np.abs(corr).argmax(), corr.shape)
        raise ValueError(
            f"{name} must be positive semi-definite, but {name}[{i}, {j}] implies a correlation "
            f"of {corr[i, j]:.9g}"
        )
    gap = corr - corr.T
    if gap.max() > tolerance:
        i, j = np.unravel_index(gap.argmax(), gap.shape)
        raise ValueError(
            f"{name} must be symmetric, but {name}[{i}, {j}] is {cov[i, j]} and "
            f"{name}[{j}, {i}] is {cov[j, i]}"
        )
    corr -= gap / 2
    corr.flat[:: len(corr) + 1] = 1
    return sd, corr, tolerance


def _cholesky_root(name: str, corr: Floats, tolerance: float) -> Floats | None:
    """The upper Cholesky factor, None if ``corr`` is singular, or an error if it is indefinite."""
    upper: Floats
    upper, failed = lapack.dpotrf(corr)
    if not failed and upper.diagonal().min() > SAFE_PIVOT:
        return upper
    values = np.asarray(np.linalg.eigvalsh(corr), dtype=np.float64)
    if values[0] < -tolerance:
        raise ValueError(
            f"{name} must be positive semi-definite, but as a correlation matrix it has the "
            f"eigenvalue {values[0]:.3g}"
        )
    return None if failed or values[0] < _noise(values) else upper
