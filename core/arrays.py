"""Array types, and the two numerical helpers that every layer shares."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Index = NDArray[np.intp]


class SolveError(ArithmeticError):
    """Equilibrium was not found. No number is ever returned in its place."""


def as_rows(*values: ArrayLike) -> list[Array]:
    """Broadcast the values to one-dimensional float arrays of one length."""
    rows = np.broadcast_arrays(*(np.atleast_1d(np.asarray(value, dtype=float)) for value in values))
    if not all(np.isfinite(row).all() for row in rows):
        raise ValueError("loads must be finite numbers")
    return [row.ravel() for row in rows]


@cache
def gauss_rule(points: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on [0, 1]."""
    order = np.arange(1, points)
    nodes, vectors = np.linalg.eigh(np.diag(order / np.sqrt(4.0 * order**2 - 1), -1))
    return (nodes + 1) / 2, vectors[0] ** 2


def find_roots(
    residual: Callable[[Array, Index], Array],
    bracket: tuple[Array, Array],
    at_bracket: tuple[Array, Array],
    tolerance: float,
    width: float = 1e-15,
) -> Array:
    """One root in each bracket, by Chandrupatla's blend of bisection and inverse quadratic steps.

    `residual(x, rows)` is called for the unfinished rows only. A row ends when its residual is within `tolerance` or
    its bracket is narrower than `width`; a jump ends the second way, so callers verify what they get.
    """
    (a, b), (fa, fb) = bracket, at_bracket
    roots = np.where(np.abs(fa) < np.abs(fb), a, b)
    rows = np.flatnonzero(np.minimum(np.abs(fa), np.abs(fb)) > tolerance)
    a, b, fa, fb = a[rows], b[rows], fa[rows], fb[rows]
    with np.errstate(all="ignore"):
        share = np.clip(np.nan_to_num(fa / (fa - fb), nan=0.5), 0.05, 0.95)
    for _ in range(200):
        if not rows.size:
            break
        x = a + share * (b - a)
        fx = residual(x, rows)
        same_side = (fx > 0) == (fa > 0)
        c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
        b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
        a, fa = x, fx
        roots[rows] = np.where(np.abs(fa) < np.abs(fb), a, b)
        span = np.abs(b - a)
        with np.errstate(all="ignore"):
            xi, rise = (a - b) / (c - b), (fa - fb) / (fc - fb)
            quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            margin = np.minimum(0.5 * width / span, 0.5)
            share = np.where((rise**2 < xi) & ((1 - rise) ** 2 < 1 - xi), quadratic, 0.5)
        share = np.minimum(np.maximum(share, margin), 1 - margin)
        open_rows = (np.abs(fa) > tolerance) & (span > width + 4e-16 * np.abs(a))
        if not open_rows.all():
            rows = rows[open_rows]
            a, b, fa, fb, share = (part[open_rows] for part in (a, b, fa, fb, share))
    return roots
