"""The forces and the tangent stiffness of a section under any plane of strain.

A plane is the strain at the centroid and the curvatures about x and y. It is scaled so that its three parts, and the
forces and stiffness that go with them, are all near 1.
"""

import math

import numpy as np

from colcheck.core.arrays import Array
from colcheck.core.equilibrium import Model
from colcheck.core.laws import PiecewiseLinear, Sargin, StressBlock
from colcheck.core.outline import Circle

STRAIN = 1e-3
RUPTURE = 0.1
"""Where the steel has no limit of its own. Without one, a bar in tension would stretch for ever."""
_RESIDUE = 1e-7
"""The share of the initial stiffness that never goes, so that a section that has wholly yielded is not singular."""
_FILLET = 1e-3
_FIRST, _SECOND = np.triu_indices(3)


class _Rounded:
    """The steel's law with each corner rounded over a thousandth of its strain, since Newton's method can circle round
    a corner. That moves no stress by more than 0.03 %."""

    def __init__(self, law: PiecewiseLinear) -> None:
        corners = np.array(law.strains)
        half = min(_FILLET * np.abs(corners[corners != 0]).min(), np.diff(corners).min() / 4)
        self._knots = (corners[:, None] + [-half, half]).ravel()
        self._starts = np.concatenate([self._knots[:1], self._knots])
        self._stresses, self._slopes = law._with_slope(self._starts)
        self._bends = np.concatenate([[0], np.diff(self._slopes[1:]) / np.diff(self._knots), [0]])

    def at(self, strain: Array) -> tuple[Array, Array]:
        piece = self._knots.searchsorted(strain)
        beyond, first = strain - self._starts[piece], self._slopes[piece]
        slope = first + self._bends[piece] * beyond
        return self._stresses[piece] + beyond * (first + slope) / 2, slope


class Response:
    """Planes are the columns of an array. `stretch` is 1 + creep, for each."""

    def __init__(self, model: Model) -> None:
        if isinstance(model.concrete, StressBlock):
            raise ValueError("a stress block holds only at the ultimate strain, so a member needs another law")
        self._model, self._concrete, self._steel = model, model.concrete, _Rounded(model.steel)
        section = model.section
        (xx, xy), (_, yy) = section.outline.inertia / section.gross_area
        self.levers = np.array([1, math.sqrt(yy), math.sqrt(xx)])
        self.modulus = initial_modulus(model)
        self.force = self.modulus * STRAIN * section.gross_area
        self.bar_shapes = np.column_stack([np.ones_like(section.areas), section.points[:, ::-1]]) / self.levers
        shares = section.areas / (self.modulus * section.gross_area)
        self._bar_forces = self.bar_shapes.T * shares / STRAIN
        self._bar_stiffness = (self.bar_shapes[:, _FIRST] * self.bar_shapes[:, _SECOND]).T * shares
        self._force_scale = (1 / (self.force * self.levers))[:, None]
        self._stiffness_scale = (STRAIN / (self.force * self.levers[_FIRST] * self.levers[_SECOND]))[:, None]
        skew = xy / math.sqrt(xx * yy)
        self._residue = _RESIDUE * np.array([[1, 0, 0], [0, 1, skew], [0, skew, 1]])
        self._residue_rows = self._residue[_FIRST, _SECOND, None]
        self._to_strains = (STRAIN / self.levers)[:, None]
        self._bar_strains = self.bar_shapes * STRAIN
        self._last_strain = model.limits.concrete
        if isinstance(model.concrete, Sargin):
            self._last_strain = min(self._last_strain, model.concrete.last_strain)
        self._bands = self._concrete.bands(np.zeros(1))
        self._edges = np.array([*(band.low for band in self._bands), math.inf])[:, None]

    def at(self, planes: Array, stretch: Array) -> tuple[Array, Array]:
        """Rows N, Mx and My; and the six rows of the tangent's upper triangle."""
        strains = self._bar_strains @ planes
        stress, slope = self._steel.at(strains)
        if self._model.deduct_displaced:
            lost_stress, lost_slope = self._concrete._with_slope(strains / stretch)
            stress -= lost_stress
            slope -= lost_slope / stretch
        forces, stiffness = self._of_concrete(planes / stretch)
        return (
            forces * self._force_scale + self._bar_forces @ stress + self._residue @ planes,
            stiffness * self._stiffness_scale / stretch + self._bar_stiffness @ slope + self._residue_rows,
        )

    def extremes(self, planes: Array) -> tuple[Array, Array, Array]:
        """The strain of the most and of the least compressed fibre, and the greatest tension strain of a bar."""
        outline, tension = self._model.section.outline, -(self._bar_strains @ planes).min(axis=0)
        strains = planes * self._to_strains
        if isinstance(outline, Circle):
            spread = np.hypot(strains[1], strains[2]) * (outline.diameter / 2)
            return strains[0] + spread, strains[0] - spread, tension
        corners = outline.starts @ strains[:0:-1]
        return strains[0] + corners.max(axis=0), strains[0] + corners.min(axis=0), tension

    def used(self, planes: Array) -> Array:
        """Rows for the concrete, before any stretch, and for the steel: the strain over its limit."""
        limits, (top, bottom, tension) = self._model.limits, self.extremes(planes)
        concrete = top / self._last_strain
        if limits.uniform is not None:
            pivot = top - (top - bottom) * (1 - limits.uniform / limits.concrete)
            concrete = np.maximum(concrete, pivot / limits.uniform)
        return np.array([concrete, tension / (limits.steel or RUPTURE)])

    def _of_concrete(self, planes: Array) -> tuple[Array, Array]:
        middle, about_x, about_y = planes * self._to_strains
        # The trace of curvature gives a uniform strain a direction.
        about_x += 1e-40
        curvature = np.hypot(about_x, about_y)
        ux, uy = about_y / curvature, about_x / curvature
        view = self._model.section.outline.view(ux, uy)
        levels = np.minimum(np.maximum((self._edges - middle) / curvature, view.bottom), view.top)

        # Of stress and then of slope, times 1, v and w; and of slope times vv, vw and ww.
        sums = np.zeros((9, len(middle)))
        for band, low, high in zip(self._bands, levels, levels[1:], strict=False):
            v, area, w = strips = view.strips(low, high, band.points)
            terms = np.zeros((9 if callable(band.stress) else 3, *v.shape))
            if callable(band.stress):
                stress, slope = self._concrete._with_slope(middle + curvature * v)
                np.multiply(area, stress, out=terms[0])
                np.multiply(area, slope, out=terms[3])
                np.multiply(terms[3], view.mean_square(strips), out=terms[8])
            else:
                np.multiply(area, band.stress, out=terms[0])
            np.multiply(terms[:4:3], v, out=terms[1:5:3])
            if w is not None:
                np.multiply(terms[:4:3], w / 2, out=terms[2:6:3])
            if callable(band.stress):
                np.multiply(terms[4:6], v, out=terms[6:8])
            sums[: len(terms)] += terms.sum(axis=1)
        N, Sv, Sw, E, Ev, Ew, Evv, Evw, Eww = sums
        vy, wy, vx, wx = Evv * uy - Evw * ux, Evw * uy - Eww * ux, Evv * ux + Evw * uy, Evw * ux + Eww * uy
        firsts = (Ev * uy - Ew * ux, Ev * ux + Ew * uy)
        seconds = (vy * uy - wy * ux, vy * ux + wy * uy, vx * ux + wx * uy)
        return np.array([N, Sv * uy - Sw * ux, Sv * ux + Sw * uy]), np.array([E, *firsts, *seconds])


def initial_modulus(model: Model) -> float:
    assert not isinstance(model.concrete, StressBlock)
    return float(model.concrete._with_slope(np.array([1e-12]))[1][0])
