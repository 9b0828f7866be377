"""The equilibrium of a row of sections under a growing load, solved for many such rows at once.

The unknowns are a few rotations, then each section's plane of strain, then the load factor f:

    weights x (the sections' forces) + (springs - f geometric) x (rotations and planes) = held + f load
"""

from typing import NamedTuple

import numpy as np
from attrs import frozen

from colcheck.core.arrays import Array, Index
from colcheck.core.response import Response

_MOST_ITERATIONS = 12
_MOST_AT_FIRST = 300
"""A first trial has no smaller step to fall back on, and a crack may have far to run."""
_TOLERANCE = 1e-6
_NUDGE = 1e-6
_FIRST_LOAD = 1e-8


class Trial(NamedTuple):
    """Asks for the equilibrium on the plane through `guess` that is square to `normal`, no farther than `reach`."""

    guess: Array
    normal: Array
    reach: float


class Point(NamedTuple):
    """An equilibrium. `tangent` is the path's direction, with unit length in all but the load factor.

    `stiffness` is the least eigenvalue, which is positive where the point is stable. `used` is the greatest strain over
    its limit, for the concrete and for the steel, and `rate` its growth along the tangent.
    """

    x: Array
    tangent: Array
    stiffness: float
    used: Array
    rate: Array
    iterations: int

    @property
    def factor(self) -> float:
        return float(self.x[-1])


def by_load(x: Array) -> Array:
    """The normal that holds the load factor still."""
    normal = np.zeros_like(x)
    normal[-1] = 1
    return normal


@frozen(eq=False)
class Equations:
    """The first index of each array is the member's. The sections beyond the first `real` unknowns are each alone."""

    response: Response
    rotations: int
    weights: Array
    real: int
    springs: Array
    geometric: Array
    held: Array
    load: Array
    stretch: Array

    def planes(self, x: Array) -> Array:
        """Of every section of every member, as the columns of an array."""
        return x[..., self.rotations : -1].reshape(-1, 3).T

    def solve(self, members: Index, trials: list[Trial]) -> list[Point | None]:
        """By Newton's method. None where it does not settle."""
        guess, normal, reach = (np.array(part) for part in zip(*trials, strict=True))
        found: list[Point | None] = [None] * len(trials)
        rows, x = np.arange(len(trials)), guess.copy()
        for iteration in range(1, 1 + (_MOST_AT_FIRST if np.isinf(reach).any() else _MOST_ITERATIONS)):
            matrix, sides = self._linearised(members[rows], x, normal[rows])
            change, tangent = np.linalg.solve(matrix, sides).transpose(2, 0, 1)
            size, moved = np.abs(x[:, :-1]).max(axis=1), np.abs(change[:, :-1]).max(axis=1)
            # Full steps that have not settled by now are going round in a circle.
            x = x + (change if iteration <= _MOST_ITERATIONS else change * (size / (size + 3 * moved))[:, None])
            load_size = np.abs(x[:, -1]) + np.abs(self.held[members[rows]]).max(axis=1)
            settled = (moved <= _TOLERANCE * size) & (np.abs(change[:, -1]) <= _TOLERANCE * load_size)
            near = np.linalg.norm(x[:, :-1] - guess[rows, :-1], axis=1) <= reach[rows] + 10 * _TOLERANCE * size
            if (done := settled & near).any():
                points = self._points(members[rows[done]], x[done], tangent[done], matrix[done], iteration)
                for row, point in zip(rows[done], points, strict=True):
                    found[row] = point
            if not (going := near & ~settled).all():
                rows, x = rows[going], x[going]
                if not rows.size:
                    break
        return found

    def first_guesses(self) -> Array:
        """For each member, the answer of the uncracked sections to a load too small to have any second-order effect."""
        x = np.zeros((len(self.load), self.load.shape[1] + 1))
        x[:, self.rotations : -1 : 3] = 1e-12
        matrix, sides = self._linearised(np.arange(len(x)), x, np.broadcast_to(by_load(x[0]), x.shape))
        return np.asarray(np.linalg.solve(matrix, sides)[..., 1] * _FIRST_LOAD)

    def softest_mode(self, member: int, x: Array) -> Array:
        """The direction of least stiffness."""
        matrix, _ = self._linearised(np.array([member]), x[None], x[None])
        scale, mode = self._scale[: self.real], np.zeros_like(x)
        _, vectors = np.linalg.eigh(matrix[0, : self.real, : self.real] * (scale * scale[:, None]))
        mode[: self.real] = scale * vectors[:, 0]
        return mode

    @property
    def _scale(self) -> Array:
        """It takes the stations' weights out of the eigenvalues."""
        return np.concatenate([np.ones(self.rotations), np.repeat(self.weights, 3) ** -0.5])

    def _linearised(self, members: Index, x: Array, normal: Array) -> tuple[Array, Array]:
        """The tangent matrix, bordered by the constraint; and the right sides for Newton's step and for the tangent."""
        count, size = x.shape
        sections, unknowns, factor = len(self.weights), x[:, :-1, None], x[:, -1:]
        forces, stiffness = self.response.at(self.planes(x), np.repeat(self.stretch[members], sections))
        matrix, sides = np.empty((count, size, size)), np.zeros((count, size, 2))
        springs, geometric = self.springs[members], self.geometric[members]
        growing = (geometric @ unknowns)[..., 0] + self.load[members]
        sides[:, :-1, 0] = self.held[members] + factor * growing - (springs @ unknowns)[..., 0]
        sides[:, self.rotations : -1, 0] -= (forces.T.reshape(count, -1, 3) * self.weights[:, None]).reshape(count, -1)
        sides[:, -1, 1] = 1
        geometric *= factor[..., None]
        np.subtract(springs, geometric, out=matrix[:, :-1, :-1])
        blocks = matrix[:, self.rotations : -1, self.rotations : -1].reshape(count, sections, 3, sections, 3)
        diagonal = np.einsum("bsisj->ijbs", blocks)
        diagonal += stiffness.reshape(3, 3, count, sections) * self.weights
        matrix[:, :-1, -1], matrix[:, -1] = -growing, normal
        return matrix, sides

    def _points(self, members: Index, x: Array, tangent: Array, matrix: Array, iterations: int) -> list[Point]:
        count, real, scale = len(x), self.real, self._scale
        scaled = matrix[:, :-1, :-1] * (scale * scale[:, None])
        stiffness = np.linalg.eigvalsh(scaled[:, :real, :real])[:, 0]
        if apart := (len(scale) - real) // 3:
            blocks = np.einsum("bsisj->bsij", scaled[:, real:, real:].reshape(count, apart, 3, apart, 3))
            stiffness = np.minimum(stiffness, np.linalg.eigvalsh(blocks).min(axis=(1, 2)))
        backward = (stiffness > 0) & (tangent[:, -1] < 0)
        tangent = tangent / (np.linalg.norm(tangent[:, :-1], axis=1) * (1 - 2 * backward))[:, None]
        stretch = np.tile(np.repeat(self.stretch[members], len(self.weights)), 2)
        used = self.response.used(self.planes(np.array([x, x + _NUDGE * tangent])), stretch)
        here, ahead = used.reshape(2, 2, count, -1).max(axis=3).transpose(1, 2, 0)
        rate = (ahead - here) / _NUDGE
        return [Point(*own, iterations) for own in zip(x, tangent, stiffness.tolist(), here, rate, strict=True)]
