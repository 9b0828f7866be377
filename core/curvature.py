"""The moment of a section against its curvature, at a given axial force."""

import math

import numpy as np
from attrs import evolve, frozen

from colcheck.core.arrays import Array, SolveError
from colcheck.core.equations import Equations, Point, by_load
from colcheck.core.equilibrium import Model
from colcheck.core.paths import Mode, Walk, at_factor, begin, climb, walked
from colcheck.core.response import STRAIN, Response

_STRIDE = 0.015


@frozen(eq=False)
class MomentCurvature:
    """From no moment to the strain limit that `mode` names. `moment` and `curvature` are in the direction asked for.

    `planes` has rows of the strain at the centroid, and of the curvatures about x and y.
    """

    moment: Array
    curvature: Array
    planes: Array
    mode: Mode | None


def moment_curvature(model: Model, N: float, angle: float = 0.0, creep: float = 0.0) -> MomentCurvature:
    """The moment keeps its direction, and the neutral axis turns as it must. `angle` is 0 for Mx and pi/2 for My.

    SolveError if the section cannot carry N.
    """
    if not (math.isfinite(N) and math.isfinite(angle) and 0 <= creep < math.inf):
        raise ValueError("N and the angle must be finite, and creep from zero up")
    response, none = Response(model), np.zeros((1, 2, 1, 1))
    axial, direction = np.array([[N / response.force], [0], [0]]), np.array([0, math.cos(angle), math.sin(angle)])
    pressed = Equations(response, np.ones(1), none, none, 0 * axial, np.sign(axial)[None], np.array([1.0 + creep]))
    bent = evolve(pressed, held=axial, load=(direction * response.levers[1:].mean() / response.levers)[None, :, None])
    if abs(axial[0, 0]) > 1e-6:
        (held,) = walked(pressed, [_under_force(pressed.first_guesses()[0], abs(axial[0, 0]))])
        (start,) = walked(bent, [begin(held.x * (1 - by_load(held.x)) + 1e-8 * by_load(held.x))])
    else:
        bent = evolve(bent, held=0 * axial)
        (start,) = walked(bent, [begin(bent.first_guesses()[0])])
    (path,) = walked(bent, [climb(start, _STRIDE, past_peak=True)])
    x = np.array([point.x for point in path.points]).T
    planes = x[:3] * STRAIN / response.levers[:, None]
    return MomentCurvature(x[3] * response.force * response.levers[1:].mean(), direction @ planes, planes, path.mode)


def _under_force(guess: Array, size: float) -> Walk[Point]:
    path = yield from climb((yield from begin(guess)), 0.25, size)
    if path.points[-1].factor < size:
        raise SolveError("the section cannot carry this axial force, even with no moment")
    return (yield from at_factor(path.points, size))
