"""The forces and the tangent stiffness of a section under any plane of strain.

A plane is the strain at the centroid and the curvatures about x and y. It is scaled so that its three parts, and the
forces and stiffness that go with them, are all near 1.
"""

import math

import numpy as np

from colcheck.core.arrays import Array
from colcheck.core.equilibrium import Model
from colcheck.core.laws import PiecewiseLinear, StressBlock
from colcheck.core.outline import CircleView, PolygonView

STRAIN = 1e-3
RUPTURE = 0.1
"""Where the steel has no limit of its own. Without one, a bar in tension would stretch for ever."""
_RESIDUE = 1e-7
"""The share of the initial stiffness that never goes, so that a section that has wholly yielded is not singular."""
_FILLET = 1e-3
_FULL = np.array([[0, 1, 2], [1, 3, 4], [2, 4, 5]])


class _Rounded:
    """The steel's law with each corner rounded over a thousandth of its strain, since Newton's method can circle round
    a corner. That moves no stress by more than 0.03 %."""

    def __init__(self, law: PiecewiseLinear) -> None:
        corners = np.array(law.strains)
        half = min(_FILLET * np.abs(corners[corners != 0]).min(), np.diff(corners).min() / 4)
        self._knots = (corners[:, None] + [-half, half]).ravel()
        self._starts = np.concatenate([self._knots[:1], self._knots])
        self._stresses, self._slopes = law.stress(self._starts), law._slope(self._starts)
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
        first, second = np.triu_indices(3)
        shares = section.areas / (self.modulus * section.gross_area)
        self._bar_forces = self.bar_shapes.T * shares / STRAIN
        self._bar_stiffness = (self.bar_shapes[:, first] * self.bar_shapes[:, second]).T * shares
        self._force_scale = (1 / (self.force * self.levers))[:, None]
        self._stiffness_scale = (STRAIN / (self.force * self.levers[first] * self.levers[second]))[:, None]
        self._residue = _RESIDUE * np.array([1, 0, 0, 1, xy / math.sqrt(xx * yy), 1])[:, None]
        self._bands = self._concrete.bands(np.zeros(1))

    def at(self, planes: Array, stretch: Array) -> tuple[Array, Array]:
        """Rows N, Mx and My; and the tangent, with the planes last."""
        strains = self.bar_shapes @ (planes * STRAIN)
        stress, slope = self._steel.at(strains)
        if self._model.deduct_displaced:
            strains /= stretch
            stress -= self._concrete.stress(strains)
            slope -= self._concrete._slope(strains) / stretch
        forces, stiffness = self._of_concrete(planes / stretch)
        forces = forces * self._force_scale + self._bar_forces @ stress + self._residue[_FULL, 0] @ planes
        stiffness = stiffness * self._stiffness_scale / stretch + self._bar_stiffness @ slope + self._residue
        return forces, stiffness[_FULL]

    def extremes(self, planes: Array) -> tuple[Array, Array, Array]:
        """The strain of the most and of the least compressed fibre, and the greatest tension strain of a bar."""
        view, curvature, _, _ = self._seen(planes)
        middle, tension = planes[0] * STRAIN, -STRAIN * (self.bar_shapes @ planes).min(axis=0)
        return middle + curvature * view.top, middle + curvature * view.bottom, tension

    def used(self, planes: Array, stretch: Array) -> Array:
        """Rows for the concrete and for the steel: the strain over its limit."""
        limits, (top, bottom, tension) = self._model.limits, self.extremes(planes)
        concrete = top / limits.concrete
        if limits.uniform is not None:
            pivot = top - (top - bottom) * (1 - limits.uniform / limits.concrete)
            concrete = np.maximum(concrete, pivot / limits.uniform)
        return np.array([concrete / stretch, tension / (limits.steel or RUPTURE)])

    def _seen(self, planes: Array) -> tuple[PolygonView | CircleView, Array, Array, Array]:
        # The trace of curvature gives a uniform strain a direction.
        about_x, about_y = planes[1] * (STRAIN / self.levers[1]) + 1e-40, planes[2] * (STRAIN / self.levers[2])
        curvature = np.hypot(about_x, about_y)
        ux, uy = about_y / curvature, about_x / curvature
        return self._model.section.outline.view(ux, uy), curvature, ux, uy

    def _of_concrete(self, planes: Array) -> tuple[Array, Array]:
        view, curvature, ux, uy = self._seen(planes)
        middle = planes[0] * STRAIN

        def level(strain: float | Array) -> Array:
            return np.asarray(np.minimum(np.maximum((strain - middle) / curvature, view.bottom), view.top))

        # Of stress and then of slope, times 1, v and w; and of slope times vv, vw and ww.
        sums = np.zeros((9, len(middle)))
        for band in self._bands:
            strips = view.strips(level(band.low), view.top if band.high == math.inf else level(band.high), band.points)
            v, area, w = strips
            terms = np.zeros((9 if callable(band.stress) else 3, *v.shape))
            if callable(band.stress):
                strain = np.minimum(np.maximum(middle + curvature * v, band.low), band.high * (1 - 1e-15))
                np.multiply(area, band.stress(strain), out=terms[0])
                np.multiply(area, self._concrete._slope(strain), out=terms[3])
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
    return float(model.concrete._slope(np.array([1e-12]))[0])
