"""Concrete outlines, and integration over them without a mesh.

A direction (ux, uy) points at the most compressed fibre. `v` runs along it and `w` across it, so stress depends on
`v` alone and Green's theorem turns each area integral into a sum over the edges.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from attrs import frozen

from colcheck.core.arrays import Array, Mask, gauss_rule

Points = Sequence[Sequence[float]]


class GeometryError(ValueError):
    """A shape that cannot exist. `part` is "outline", "holes" or "bars"."""

    def __init__(self, part: str, problem: str) -> None:
        super().__init__(problem)
        self.part = part


class Strips(NamedTuple):
    """Quadrature strips across a band, one column per strain plane."""

    v: Array
    area: Array
    w: Array | None
    """Twice the offset of each strip's centroid; None where the strips are centred."""


class PolygonView:
    def __init__(self, polygon: "Polygon", ux: Array, uy: Array) -> None:
        shape = (4, polygon.edge_count, len(ux))
        self._v, self._w, self._v_next, w_next = (polygon._projections @ np.array([ux, uy])).reshape(shape)
        rise = self._v_next - self._v
        # An edge along the axis adds nothing, so any finite slope will do for it.
        self._slope = (w_next - self._w) / (rise + (rise == 0))
        self.top: Array = self._v.max(axis=0)
        self.bottom: Array = self._v.min(axis=0)

    def strips(self, low: Array, high: Array, points: int) -> Strips:
        start = np.minimum(np.maximum(self._v, low), high)
        rise = np.minimum(np.maximum(self._v_next, low), high) - start
        nodes, weights = gauss_rule(points)
        along = nodes[:, None, None] * rise
        w = along * self._slope
        w += self._w + (start - self._v) * self._slope
        along += start
        area = weights[:, None, None] * rise
        area *= w
        shape = (-1, len(self.top))
        return Strips(along.reshape(shape), area.reshape(shape), w.reshape(shape))

    def mean_square(self, strips: Strips) -> Array:
        """Of w over each strip."""
        assert strips.w is not None
        return strips.w * strips.w / 3


class CircleView:
    def __init__(self, radius: float, count: int, hole: float = 0.0) -> None:
        self._radius, self._hole = radius, hole
        self.top: Array = np.full(count, radius)
        self.bottom: Array = -self.top

    def strips(self, low: Array, high: Array, points: int) -> Strips:
        solid = _disc_strips(self._radius, low, high, points)
        if not self._hole:
            return solid
        void = _disc_strips(self._hole, low, high, points)
        # A band that misses the hole has no area there, but its stress must still be one that the band knows.
        return Strips(np.vstack([solid.v, np.clip(void.v, low, high)]), np.vstack([solid.area, -void.area]), None)

    def mean_square(self, strips: Strips) -> Array:
        """Of w over each strip."""
        radii = [self._radius, *[self._hole] * bool(self._hole)]
        return np.asarray((np.repeat(radii, len(strips.v) // len(radii))[:, None] ** 2 - strips.v**2) / 3)


def _disc_strips(radius: float, low: Array, high: Array, points: int) -> Strips:
    # In the polar angle the integrand is smooth, and a dozen points reach rounding error.
    first, last = (np.arccos(np.clip(v / radius, -1, 1)) for v in (high, low))
    nodes, weights = gauss_rule(points + 10)
    cosine = np.cos(first + nodes[:, None] * (last - first))
    return Strips(radius * cosine, (1 - cosine * cosine) * weights[:, None] * (2 * radius**2 * (last - first)), None)


@frozen(slots=False)
class Circle:
    """A true circle, centred on the origin. `hole` is the inside diameter of a tube."""

    diameter: float
    hole: float = 0.0
    centroid = (0.0, 0.0)
    is_rectangle = False
    edge_count = 4

    def __attrs_post_init__(self) -> None:
        if not 0 < self.diameter < math.inf:
            raise GeometryError("outline", "the diameter must be positive")
        if not 0 <= self.hole < self.diameter:
            raise GeometryError("holes", "the hole must be smaller than the circle")

    @property
    def area(self) -> float:
        """Of the concrete."""
        return math.pi * (self.diameter**2 - self.hole**2) / 4

    @property
    def perimeter(self) -> float:
        """The circumference, with that of any hole."""
        return math.pi * (self.diameter + self.hole)

    @property
    def size(self) -> tuple[float, float]:
        """Overall, along x and along y."""
        return self.diameter, self.diameter

    @property
    def inertia(self) -> Array:
        """The tensor of second moments of area."""
        return np.eye(2) * math.pi * (self.diameter**4 - self.hole**4) / 64

    @property
    def rings(self) -> list[Array]:
        """For drawing only."""
        angles = np.linspace(0, 2 * math.pi, 120, endpoint=False)
        ring = np.column_stack([np.cos(angles), np.sin(angles)]) / 2
        return [self.diameter * ring, *[self.hole * ring[::-1]] * bool(self.hole)]

    def view(self, ux: Array, uy: Array) -> CircleView:
        """The outline as seen from each of these directions."""
        return CircleView(self.diameter / 2, len(ux), self.hole / 2)

    def clearance(self, points: Array) -> Array:
        """The distance of each point inside the nearer face."""
        radii = np.hypot(*points.T)
        return np.asarray(np.minimum(self.diameter / 2 - radii, radii - self.hole / 2 if self.hole else np.inf))

    def mirrors(self, flip: tuple[int, int]) -> bool:
        """Whether it is its own image when x and y are multiplied by these signs."""
        return True


class Polygon:
    """An outline with any holes. It is stored about its centroid; `centroid` is that point as the caller drew it."""

    def __init__(self, outline: Points, holes: Sequence[Points] = ()) -> None:
        rings = [_ring(outline, "outline"), *(_ring(hole, "holes")[::-1] for hole in holes)]
        _refuse_bad_holes(rings)
        self._measure(rings)

    def _measure(self, rings: list[Array]) -> None:
        origin = rings[0].mean(axis=0)
        starts, ends = _edges([ring - origin for ring in rings])
        twice = _cross(starts, ends)
        self.area = float(twice.sum() / 2)
        centroid = origin + twice @ (starts + ends) / (6 * self.area)
        self.centroid = (float(centroid[0]), float(centroid[1]))
        self.rings: list[Array] = [ring - centroid for ring in rings]
        self.starts, self._ends = _edges(self.rings)
        firsts = np.cumsum([0, *map(len, rings)])
        self.following = np.concatenate([np.arange(1, len(r) + 1) % len(r) + firsts[i] for i, r in enumerate(rings)])
        self.edge_count = len(self.starts)
        width, height = np.ptp(self.starts, axis=0)
        self.size = (float(width), float(height))
        self.is_rectangle = math.isclose(self.area, width * height, rel_tol=1e-9)
        self.perimeter = float(np.hypot(*(self._ends - self.starts).T).sum())

    @classmethod
    def rectangle(cls, b: float, h: float) -> "Polygon":
        """b along x and h along y, centred on the origin."""
        if not (0 < b < math.inf and 0 < h < math.inf):
            raise GeometryError("outline", "both sides must be positive")
        # It cannot cross itself, so the costly checks of the general constructor are skipped.
        rectangle = cls.__new__(cls)
        rectangle._measure([np.array([(-b, -h), (b, -h), (b, h), (-b, h)]) / 2])
        return rectangle

    @cached_property
    def inertia(self) -> Array:
        """The integrals of [[xx, xy], [xy, yy]] over the area."""
        twice = _cross(self.starts, self._ends)
        return np.asarray(sum((p.T * twice) @ p for p in (self.starts, self._ends, self.starts + self._ends)) / 24)

    @cached_property
    def _projections(self) -> Array:
        """Times a direction, it gives v and w at the edges' starts, and then at their ends."""
        return np.vstack([part for points in (self.starts, self._ends) for part in (points, points[:, ::-1] * (-1, 1))])

    def view(self, ux: Array, uy: Array) -> PolygonView:
        """The outline as seen from each of these directions."""
        return PolygonView(self, ux, uy)

    def clearance(self, points: Array) -> Array:
        """Distance from each point to the nearest face; negative outside the concrete."""
        edge = self._ends - self.starts
        offset = points[:, None] - self.starts
        along = np.clip((offset * edge).sum(axis=2) / (edge * edge).sum(axis=1), 0, 1)
        distance = np.linalg.norm(offset - along[..., None] * edge, axis=2).min(axis=1)
        return np.asarray(np.where(_inside(points, self.starts, self._ends), distance, -distance))

    def mirrors(self, flip: tuple[int, int]) -> bool:
        """Whether it is its own image when x and y are multiplied by these signs."""
        marks = np.vstack([self.starts, (self.starts + self._ends) / 2])
        return self.is_rectangle or same_points(marks, marks * flip, 1e-5 * max(self.size))


Outline = Polygon | Circle


def same_points(first: Array, second: Array, tolerance: float) -> bool:
    """Whether each of the first is near one of the second. Sorting settles most cases without trying every pair."""
    one, other = (points[np.lexsort((points / tolerance).round().T)] for points in (first, second))
    return bool(np.abs(one - other).max() <= tolerance) or all(
        np.abs(first.T[:, rows, None] - second.T[:, None]).max(axis=0).min(axis=1).max() <= tolerance
        for rows in blocks(len(first))
    )


def blocks(count: int) -> list[slice]:
    """Thousands of points are set against each other a few at a time, so that memory stays small."""
    return [slice(start, start + 128) for start in range(0, count, 128)]


def _cross(a: Array, b: Array) -> Array:
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def _edges(rings: Sequence[Array]) -> tuple[Array, Array]:
    return np.concatenate(rings), np.concatenate([part for ring in rings for part in (ring[1:], ring[:1])])


def _ring(points: Points, part: str) -> Array:
    """The corners, anticlockwise, without repeated points or points in the middle of a straight edge."""
    ring = np.array(points, dtype=float)
    if ring.ndim != 2 or ring.shape[1] != 2 or not np.isfinite(ring).all():
        raise GeometryError(part, "expected points [x, y] with finite coordinates")
    ring = ring[(ring != np.roll(ring, 1, axis=0)).any(axis=1)]
    before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
    straight = np.abs(_cross(before, after)) <= 1e-12 * np.hypot(*before.T) * np.hypot(*after.T)
    doubles_back = (straight & ((before * after).sum(axis=1) < 0)).any()
    ring = ring[~straight]
    if len(ring) < 3:
        raise GeometryError(part, "expected at least three corners that enclose an area")
    starts, ends = _edges([ring - ring[0]])
    apart = np.abs(np.subtract.outer(np.arange(len(ring)), np.arange(len(ring))))
    meeting = _touching((starts, ends), (starts, ends)) & (apart > 1) & (apart < len(ring) - 1)
    if doubles_back or meeting.any():
        raise GeometryError(part, "the edges cross or touch each other; list the corners in order round the shape")
    return np.asarray(ring if _cross(starts, ends).sum() > 0 else ring[::-1])


def _touching(first: tuple[Array, Array], second: tuple[Array, Array]) -> Mask:
    a, b, (c, d) = first[0][:, None], first[1][:, None], second
    straddle = (_cross(b - a, c - a) * _cross(b - a, d - a) <= 0) & (_cross(d - c, a - c) * _cross(d - c, b - c) <= 0)
    boxes_meet = (np.maximum(a, b) >= np.minimum(c, d)) & (np.maximum(c, d) >= np.minimum(a, b))
    return np.asarray(straddle & boxes_meet.all(axis=2))


def _inside(points: Array, starts: Array, ends: Array) -> Mask:
    y = points[:, 1:]
    spans = (starts[:, 1] > y) != (ends[:, 1] > y)
    on_left = (_cross(ends - starts, points[:, None] - starts) > 0) == (ends[:, 1] > starts[:, 1])
    return np.asarray((spans & on_left).sum(axis=1) % 2 == 1)


def _refuse_bad_holes(rings: list[Array]) -> None:
    edges = [_edges([ring]) for ring in rings]
    for number in range(1, len(rings)):
        if _touching(edges[number], edges[0]).any() or not _inside(rings[number], *edges[0]).all():
            raise GeometryError("holes", f"hole {number} is not wholly inside the outline")
        for other in range(1, number):
            nested = _inside(rings[number], *edges[other]).any() or _inside(rings[other], *edges[number]).any()
            if nested or _touching(edges[number], edges[other]).any():
                raise GeometryError("holes", f"holes {other} and {number} overlap")
