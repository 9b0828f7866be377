"""The forces that an ultimate strain plane sets up in a section."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from attrs import frozen

from colcheck.core.arrays import Array
from colcheck.core.laws import ConcreteLaw, PiecewiseLinear, StrainLimits
from colcheck.core.outline import CircleView, PolygonView
from colcheck.core.section import Section

# Planes are taken in chunks whose working arrays stay in the processor's cache.
_CHUNK_ELEMENTS = 40_000


@frozen(eq=False)
class State:
    """One strain plane in full. `angle` is 0 with the +y face compressed and 90 degrees with the +x face."""

    angle: float
    depth: float
    top: float
    """Distance from the centroid to the most compressed fibre, square to the neutral axis."""
    top_strain: float
    concrete_force: float
    concrete_area: float
    """The area under stress, bars included."""
    concrete_x: float
    concrete_y: float
    bar_depths: Array
    bar_strains: Array
    bar_stresses: Array
    displaced_stresses: Array
    bar_forces: Array
    bar_Mx: Array
    bar_My: Array
    concrete_Mx: float
    concrete_My: float
    N: float
    Mx: float
    My: float

    @property
    def mean_concrete_stress(self) -> float:
        """The concrete's force over its compressed area."""
        return self.concrete_force / self.concrete_area if self.concrete_area > 1e-6 else 0.0

    @property
    def steel(self) -> tuple[float, float, float]:
        """N, Mx and My of all the bars."""
        return float(self.bar_forces.sum()), float(self.bar_Mx.sum()), float(self.bar_My.sum())


class _Fields(NamedTuple):
    view: PolygonView | CircleView
    top_strain: Array
    curvature: Array
    bar_depths: Array
    bar_strains: Array
    tension_strain: Array


@frozen(eq=False, slots=False)
class Model:
    """A section with its materials. All its forces are nominal: no resistance factor or cap is applied."""

    section: Section
    concrete: ConcreteLaw
    steel: PiecewiseLinear
    limits: StrainLimits
    deduct_displaced: bool = True

    def forces(self, ux: Array, uy: Array, stage: Array) -> Array:
        """Rows N, Mx, My and the strain of the bar in most tension (tension positive), for each plane."""
        forces = np.empty((4, len(stage)))
        for start in range(0, len(stage), self._chunk):
            part = slice(start, start + self._chunk)
            fields = self._fields(ux[part], uy[part], stage[part])
            stress = self.steel.stress(fields.bar_strains)
            if self.deduct_displaced:
                stress -= self._displaced(fields)
            forces[:3, part] = self._bar_levers @ stress + self._concrete_forces(fields, ux[part], uy[part])
            forces[3, part] = fields.tension_strain
        return forces

    def state(self, angle: float, stage: float) -> State:
        """The forces, strains and stresses on one ultimate strain plane."""
        ux, uy = _direction(angle)
        fields = self._fields(ux, uy, np.clip([stage], *self.limits.stages))
        stress = self.steel.stress(fields.bar_strains)[:, 0]
        displaced = self._displaced(fields)[:, 0] * self.deduct_displaced
        N, Mx, My = map(float, self._concrete_forces(fields, ux, uy)[:, 0])
        edge = fields.view.top - (fields.top_strain - self.concrete.bands(fields.top_strain)[0].low) / fields.curvature
        bars = self._bar_levers * (stress - displaced)
        return State(
            angle,
            float(fields.top_strain[0] / fields.curvature[0]),
            float(fields.view.top[0]),
            float(fields.top_strain[0]),
            N,
            float(fields.view.strips(np.minimum(edge, fields.view.top), fields.view.top, 2).area.sum()),
            My / N if N > 0 else 0.0,
            Mx / N if N > 0 else 0.0,
            fields.bar_depths[:, 0],
            fields.bar_strains[:, 0],
            stress,
            displaced,
            bars[0],
            bars[1],
            bars[2],
            Mx,
            My,
            N + float(bars[0].sum()),
            Mx + float(bars[1].sum()),
            My + float(bars[2].sum()),
        )

    def at_neutral_axis(self, depth: float, angle: float = 0.0) -> State:
        """The forces with the neutral axis at `depth` from the most compressed fibre."""
        view = self.section.outline.view(*_direction(angle))
        return self.state(angle, depth / (float(view.top[0] - view.bottom[0]) + abs(depth)))

    def at_tension_strain(self, strain: float, angle: float = 0.0) -> State:
        """The forces with the concrete at its limit and the farthest bar at `strain` in tension."""
        return self.state(angle, float(self.stage_at_tension_strain(np.array([strain]), *_direction(angle))[0]))

    def stage_at_tension_strain(self, strain: Array, ux: Array, uy: Array) -> Array:
        """The stage at which the farthest bar has this strain."""
        fields = self._fields(ux, uy, np.full(len(ux), 0.5))
        depth = fields.bar_depths.max(axis=0) * self.limits.concrete / (self.limits.concrete + strain)
        return np.asarray(depth / (fields.view.top - fields.view.bottom + depth))

    @cached_property
    def tips(self) -> Array:
        """`forces` in pure tension and in pure compression."""
        return self.forces(np.zeros(2), np.ones(2), np.array(self.limits.stages))

    @cached_property
    def _chunk(self) -> int:
        return max(16, _CHUNK_ELEMENTS // max(len(self.section.areas), 3 * self.section.outline.edge_count))

    @cached_property
    def _bar_levers(self) -> Array:
        x, y = self.section.points.T
        return np.asarray(np.array([np.ones_like(x), y, x]) * self.section.areas)

    @cached_property
    def _displacing_radii(self) -> Array:
        # A trial bar in a search may be too fat for its cover. Kept clear of the face, it leaves the tips in place.
        return np.clip(0.9 * self.section.clearances, 0, self.section.diameters / 2)[:, None]

    def _fields(self, ux: Array, uy: Array, stage: Array) -> _Fields:
        view = self.section.outline.view(ux, uy)
        depths = view.top - self.section.points @ np.array([ux, uy])
        steel_depth = depths.max(axis=0)
        top_strain, curvature = self.limits.plane(stage, view.top - view.bottom, steel_depth)
        strains = depths * -curvature
        strains += top_strain
        return _Fields(view, top_strain, curvature, depths, strains, curvature * steel_depth - top_strain)

    def _displaced(self, fields: _Fields) -> Array:
        half_spread = self._displacing_radii * fields.curvature
        return self.concrete.displaced(fields.bar_strains, fields.top_strain, half_spread)

    def _concrete_forces(self, fields: _Fields, ux: Array, uy: Array) -> Array:
        view, top_strain, curvature = fields[:3]
        force, along, across = np.zeros((3, len(ux)))
        for band in self.concrete.bands(top_strain):
            low = view.top - (top_strain - band.low) / curvature
            high = view.top if band.high == math.inf else view.top - (top_strain - band.high) / curvature
            strips = view.strips(np.minimum(low, view.top), high, band.points)
            load = strips.area
            if callable(band.stress):
                strain = strips.v * curvature
                strain += top_strain - curvature * view.top
                load *= band.stress(strain)
            else:
                load *= band.stress
            force += load.sum(axis=0)
            along += np.einsum("ij,ij->j", load, strips.v)
            if strips.w is not None:
                across += np.einsum("ij,ij->j", load, strips.w) / 2
        return np.array([force, along * uy - across * ux, along * ux + across * uy])


def _direction(angle: float) -> tuple[Array, Array]:
    return np.array([math.sin(angle)]), np.array([math.cos(angle)])
