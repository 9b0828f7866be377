"""The equilibrium of a row of sections under a growing load, solved for many such rows at once.

The unknowns are three rows, of the axial strains and of the curvatures about x and y, and then the load factor f:

    weights x (the sections' forces) + (springs - f geometric) x (each row of curvatures) = held + f load

A column with no weight is no section, and holds a rotation about each axis. The axial strains, and the columns that
are on their own, are eliminated section by section, so one dense matrix is left, of the coupled curvatures.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from attrs import frozen

from colcheck.core.arrays import Array, Index, Mask
from colcheck.core.response import Response

_MOST_ITERATIONS = 12
_MOST_AT_FIRST = 300
"""A first trial has no smaller step to fall back on, and a crack may have far to run."""
TOLERANCE = 1e-6
_BISECTIONS = 24
_NUDGE = 1e-6
_FIRST_LOAD = 1e-8
_BENDING = np.array([[3, 4], [4, 5]])


class Trial(NamedTuple):
    """Asks for the equilibrium on the plane through `guess` that is square to `normal`, no farther than `reach`.

    Newton's last correction may be the share `tolerance` of the strains. `weighed` asks for the stiffness's size.
    """

    guess: Array
    normal: Array
    reach: float
    tolerance: float = TOLERANCE
    weighed: bool = False


class Point(NamedTuple):
    """An equilibrium. `tangent` is the path's direction, with unit length in all but the load factor.

    `stiffness` is the least eigenvalue, which is positive where the point is stable, and infinite if only its sign was
    found. `used` is the greatest strain over its limit, for the concrete and for the steel, and `rate` its growth
    along the tangent.
    """

    x: Array
    tangent: Array
    stiffness: float
    used: list[float]
    rate: list[float]
    iterations: int

    @property
    def factor(self) -> float:
        return float(self.x[-1])


class _Linear(NamedTuple):
    """The answers to the residual and to more load. `pivots` are the eliminated ones, over their weights."""

    answers: Array
    matrix: Array
    pivots: Array


def by_load(x: Array) -> Array:
    """The normal that holds the load factor still."""
    normal = np.zeros_like(x)
    normal[-1] = 1
    return normal


@frozen(eq=False, slots=False)
class Equations:
    """The first index of each array but `weights` is the member's. `springs` and `geometric` have a matrix for each
    axis, with rows for the coupled columns alone. These come first, and only `springs` reaches beyond them."""

    response: Response
    weights: Array
    springs: Array
    geometric: Array
    held: Array
    load: Array
    stretch: Array

    @property
    def coupled(self) -> int:
        return int(self.geometric.shape[-1])

    def rows(self, x: Array) -> Array:
        """The three rows, each with a line for every x."""
        return x[:, :-1].reshape(len(x), 3, -1).swapaxes(0, 1)

    def solve(self, members: Index, trials: list[Trial]) -> list[Point | None]:
        """By Newton's method. None where it does not settle."""
        guess, normal, reach, tolerance, weighed = map(np.array, zip(*trials, strict=True))
        found: list[Point | None] = [None] * len(trials)
        rows, x = np.arange(len(trials)), guess
        for iteration in range(1, 1 + _MOST_AT_FIRST):
            linear = self._linearised(members, x)
            across, along = (linear.answers * normal).sum(axis=2)
            tangent = linear.answers[1] / along[:, None]
            change = linear.answers[0] - across[:, None] * tangent
            size, moved = np.abs(x[:, :-1]).max(axis=1), np.abs(change[:, :-1]).max(axis=1)
            # Full steps that have not settled by now are going round in a circle.
            if iteration <= _MOST_ITERATIONS:
                x = x + change
            else:
                x = self._downhill(members, x, change * (size / (size + 3 * moved))[:, None])
            load_size = np.abs(x[:, -1]) + self._held_size
            settled = np.maximum(moved / size, np.abs(change[:, -1]) / load_size) <= tolerance
            near = _lengths(x - guess) <= reach + 10 * tolerance * size
            going = near > settled
            if iteration >= _MOST_ITERATIONS:
                going &= reach == math.inf
            if going.all():
                continue
            if (done := (settled & near).nonzero()[0]).size:
                peaked = (tangent[:, -1] < 0).tolist()
                stiffness = [self._stiffness(linear, row, weighed[rows[row]], peaked[row]) for row in done]
                points = self._points(members[done], x[done], tangent[done], stiffness, iteration)
                for row, point in zip(rows[done].tolist(), points, strict=True):
                    found[row] = point
            if not going.any():
                break
            rows, members, x, guess, normal, reach, tolerance = (
                part[going] for part in (rows, members, x, guess, normal, reach, tolerance)
            )
        return found

    def first_guesses(self) -> Array:
        """For each member, the answer of the uncracked sections to a load too small to have any second-order effect."""
        x = np.zeros((len(self.load), self.load[0].size + 1))
        x[:, : len(self.weights)] = 1e-12
        return np.asarray(self._linearised(np.arange(len(x)), x).answers[1] * _FIRST_LOAD)

    def softest_mode(self, member: int, x: Array) -> Array:
        """The bending of least stiffness."""
        (matrix,), mode = self._linearised(np.array([member]), x[None]).matrix, np.zeros_like(x)
        _, vectors = np.linalg.eigh(matrix * (self._scale * self._scale[:, None]))
        self.rows(mode[None])[1:, 0, : self.coupled] = (self._scale * vectors[:, 0]).reshape(2, -1)
        return mode

    def forces(self, member: int, x: Array) -> Array:
        """Those that the coupled sections must carry, in the shape of `rows`."""
        n, bends, factor = self.coupled, self.rows(x)[1:], x[:, -1:]
        carried = factor * self.load[member, :, None, :n]
        carried[1:] += factor * (bends[..., :n] @ self.geometric[member]) - bends @ self.springs[member].swapaxes(1, 2)
        return np.asarray(carried[..., 1:] / self.weights[1:n])

    @cached_property
    def _held_size(self) -> float:
        return float(np.abs(self.held).max())

    @cached_property
    def _unweighted(self) -> Array:
        return np.asarray(self.weights == 0, dtype=float)

    @cached_property
    def _divisors(self) -> Array:
        return self.weights + self._unweighted

    @cached_property
    def _scale(self) -> Array:
        """It takes the stations' weights out of the eigenvalues."""
        return np.tile(self._divisors[: self.coupled] ** -0.5, 2)

    def _downhill(self, members: Index, x: Array, change: Array) -> Array:
        """Along `change`, but not past the least energy, where the residual stops doing work."""

        def falls(share: Array) -> Mask:
            residual = self._unbalanced(members, x + share * change)[0][0]
            return np.asarray((residual * change).sum(axis=1, keepdims=True) > 0)

        low, high = np.zeros((len(x), 1)), np.ones((len(x), 1))
        if (whole := falls(high) | ~falls(low)).all():
            return x + change
        for _ in range(_BISECTIONS):
            still = falls(middle := (low + high) / 2) | whole
            low, high = np.where(still, middle, low), np.where(still, high, middle)
        return np.asarray(x + high * change)

    def _unbalanced(self, members: Index, x: Array) -> tuple[Array, Array]:
        """The residual and its growth with the load, each in the shape of x; and the sections' stiffness."""
        count, n, rows, factor = len(x), self.coupled, self.rows(x), x[:, -1:, None]
        forces, stiffness = self.response.at(rows.reshape(3, -1), self.stretch[members].repeat(len(self.weights)))
        forces, stiffness = (part.reshape(len(part), count, -1) * self.weights for part in (forces, stiffness))
        stiffness[0] += self._unweighted
        bends = rows[1:].swapaxes(0, 1)[..., None]

        answers = np.empty((2, *x.shape))
        answers[0, :, -1], answers[1, :, -1] = 0, 1
        sides = answers[..., :-1].reshape(2, count, 3, -1)
        residual, growing = sides[0], sides[1]
        growing[:] = self.load[members]
        growing[:, 1:, :n] += (self.geometric[members] @ bends[:, :, :n])[..., 0]
        residual[:] = self.held + factor * growing - forces.swapaxes(0, 1)
        residual[:, 1:, :n] -= (self.springs[members] @ bends)[..., 0]
        return answers, stiffness

    def _linearised(self, members: Index, x: Array) -> _Linear:
        count, n, factor = len(x), self.coupled, x[:, -1:, None]
        springs, geometric = self.springs[members], self.geometric[members]
        answers, stiffness = self._unbalanced(members, x)
        sides = answers[..., :-1].reshape(2, count, 3, -1)
        axial, bending, pivots = sides[:, :, :1], sides[:, :, 1:], stiffness[0]
        shift = stiffness[1:3] / pivots
        flexural = stiffness[_BENDING] - shift[:, None] * stiffness[1:3]
        shift = shift.swapaxes(0, 1)
        bending -= shift * axial
        axial /= pivots[:, None]
        pivots = pivots / self._divisors
        if n < len(self.weights):
            least = _solve_alone(flexural[..., n:], bending[..., n:])
            pivots[:, n:] = np.minimum(pivots[:, n:], least / self.weights[n:])
            bending[..., :n] -= (springs[..., n:] @ bending[..., n:].transpose(1, 2, 3, 0)).transpose(3, 0, 1, 2)

        blocks = np.zeros((count, 2, n, 2, n))
        geometric *= factor[..., None]
        np.subtract(springs[..., :n], geometric, out=np.einsum("baiaj->baij", blocks))
        np.einsum("baici->acbi", blocks)[:] += flexural[..., :n]
        matrix = blocks.reshape(count, 2 * n, 2 * n)
        solved = np.linalg.solve(matrix, bending[..., :n].reshape(2, count, -1).transpose(1, 2, 0))
        bending[..., :n] = solved.transpose(2, 0, 1).reshape(2, count, 2, n)
        axial -= (shift * bending).sum(axis=2, keepdims=True)
        return _Linear(answers, matrix, pivots)

    def _stiffness(self, linear: _Linear, row: int, weighed: bool, peaked: bool) -> float:
        """Cholesky's method gives the sign at a tenth of an eigenvalue's cost. A peak is closed on without the size."""
        matrix, pivot = linear.matrix[row], float(linear.pivots[row].min())
        if not weighed:
            try:
                np.linalg.cholesky(matrix)
                if pivot > 0:
                    return math.inf
            except np.linalg.LinAlgError:
                pass
            if peaked:
                return -math.inf
        return min(pivot, float(np.linalg.eigvalsh(matrix * (self._scale * self._scale[:, None]))[0]))

    def _points(self, members: Index, x: Array, tangent: Array, stiffness: list[float], iterations: int) -> list[Point]:
        backward = (np.array(stiffness) > 0) & (tangent[:, -1] < 0)
        tangent = tangent / np.where(backward, -_lengths(tangent), _lengths(tangent))[:, None]
        planes = self.rows(np.concatenate([x, x + _NUDGE * tangent]))[..., int(self.weights[0] == 0) :]
        used = self.response.used(planes.reshape(3, -1)).reshape(2, 2, len(x), -1).max(axis=3)
        used[0] /= self.stretch[members]
        here, ahead = used.transpose(1, 2, 0)
        rate = (ahead - here) / _NUDGE
        return [
            Point(*own, iterations) for own in zip(x, tangent, stiffness, here.tolist(), rate.tolist(), strict=True)
        ]


def _solve_alone(flexural: Array, sides: Array) -> Array:
    """In place, each section's two equations. Returns the lesser pivot."""
    (xx, xy), (_, yy) = flexural
    about_x, about_y, ratio = sides[:, :, 0], sides[:, :, 1], xy / xx
    rest = yy - ratio * xy
    about_y[:] = (about_y - ratio * about_x) / rest
    about_x[:] = about_x / xx - ratio * about_y
    return np.asarray(np.minimum(xx, rest))


def _lengths(x: Array) -> Array:
    return np.asarray(np.sqrt(np.square(x[:, :-1]).sum(axis=1)))
