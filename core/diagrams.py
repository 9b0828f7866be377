"""Curves and surfaces of a resistance, from the same solver as the checks."""

import math

import numpy as np
from attrs import frozen

from colcheck.core.arrays import Array, Index, find_roots
from colcheck.core.resistance import Resistance, Solution


@frozen
class ControlPoint:
    """A named point of an interaction diagram, nominal and design."""

    name: str
    nominal: tuple[float, float]
    design: tuple[float, float]


@frozen(eq=False)
class Diagram:
    """Rows N and M in the plane of one moment, from pure tension to pure compression. `design` is capped."""

    nominal: Array
    design: Array
    control_points: tuple[ControlPoint, ...]


def diagram(resistance: Resistance, Mx: float, My: float, yield_strain: float, points: int = 91) -> Diagram:
    """The interaction curve for moments parallel to (Mx, My). It passes through every control point."""

    def solve(slopes: Array) -> Solution:
        return resistance.in_plane(slopes, Mx, My)

    strains = {"fs = 0": 0.0, "fs = 0.5 fy": yield_strain / 2, "balanced": yield_strain}
    if resistance.kinks:
        strains["tension-controlled"] = max(resistance.kinks)
    names = [*strains, "axial cap"]

    def excess(solution: Solution) -> Array:
        """One row for each named point; it rises through zero there."""
        over_cap = solution.design[0] / resistance.cap - 1
        return np.array([*(np.arctan(100 * (goal - solution.tension_strain)) for goal in strains.values()), over_cap])

    sweep = np.linspace(-math.pi / 2, math.pi / 2, points)
    excesses = excess(solve(sweep))
    crossing = (excesses[:, :-1] < 0) & (excesses[:, 1:] >= 0)
    present = np.flatnonzero(crossing.any(axis=1))
    below = crossing.argmax(axis=1)[present]

    def residual(slope: Array, rows: Index) -> Array:
        return excess(solve(slope))[present[rows], np.arange(len(rows))]

    at_bracket = (excesses[present, below], excesses[present, below + 1])
    roots = find_roots(residual, (sweep[below], sweep[below + 1]), at_bracket, 1e-7, 1e-9)
    named = {"pure tension": -math.pi / 2, "pure bending": 0.0, "pure compression": math.pi / 2}
    named |= {names[index]: float(root) for index, root in zip(present, roots, strict=True)}

    slopes = np.unique([*sweep, *named.values()])
    solution = solve(slopes)
    nominal = np.array([solution.nominal[0], np.hypot(*solution.nominal[1:])])
    design = nominal * solution.factor
    marks = []
    for name, slope in sorted(named.items(), key=lambda item: -item[1]):
        at = int(np.searchsorted(slopes, slope))
        (N, M), (design_N, design_M) = nominal[:, at].tolist(), design[:, at].tolist()
        marks.append(ControlPoint(name, (N, M), (design_N, design_M)))
    return Diagram(nominal, design / np.maximum(design[0] / resistance.cap, 1), tuple(marks))


def contour(resistance: Resistance, N: float, points: int = 97) -> Array:
    """Rows Mx and My round the design surface at axial force N; no columns where N is beyond it."""
    tension, compression = resistance.axial_limits
    if tension < N < compression:
        angles = np.linspace(0, 2 * math.pi, points)
        section = resistance.model.section
        return resistance.moment_at(N, section.h * np.cos(angles), section.b * np.sin(angles)).design[1:]
    tension, compression = resistance.design_tips
    if tension < N < min(compression, resistance.cap):
        return resistance.meridians_at(N, points).design[1:]
    return np.empty((2, 0))


def surface(resistance: Resistance, meridians: int = 37, points: int = 33) -> Array:
    """The capped design surface, shaped (3, meridians, points) with N, Mx and My first."""
    angles, slopes = np.meshgrid(
        np.linspace(0, 2 * math.pi, meridians), np.linspace(-math.pi / 2, math.pi / 2, points), indexing="ij"
    )
    section = resistance.model.section
    design = resistance.in_plane(slopes, section.h * np.cos(angles), section.b * np.sin(angles)).design
    return np.asarray(design / np.maximum(design[0] / resistance.cap, 1)).reshape(3, meridians, points)
