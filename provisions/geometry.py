"""What the codes' rules need to know about a section's shape and bar pattern."""

import math
from functools import lru_cache

import numpy as np
from attrs import frozen

from colcheck.core import Circle, Model, Section
from colcheck.provisions.cage import cage_of
from colcheck.provisions.faces import SHARP, as_points, turns_of


@frozen
class Bending:
    """The section, for bending about one axis. `Is` is the bars' second moment of area, `radius` that of gyration."""

    depth: float
    width: float
    effective_depth: float
    Ig: float
    Is: float
    radius: float
    slender_depth: float
    """The depth for rules in le/h: a polygon gets no more than a rectangle of its radius of gyration."""
    skew: bool
    """x and y are not principal axes, so the column buckles about its weakest axis, and that is used for both."""


def bending(section: Section, axis: str) -> Bending:
    along = 1 if axis == "x" else 0
    outline, inertia = section.outline, section.outline.inertia
    depth, width = outline.size[along], outline.size[1 - along]
    Ig, Is = float(inertia[along, along]), float(section.steel_inertia[along, along])
    skew = bool(abs(inertia[0, 1]) > 1e-4 * math.sqrt(inertia[0, 0] * inertia[1, 1]))
    if skew:
        Ig, Is = (float(np.linalg.eigvalsh(tensor)[0]) for tensor in (inertia, section.steel_inertia))
    radius = math.sqrt(Ig / section.gross_area)
    view = outline.view(np.array([1.0 - along]), np.array([float(along)]))
    bars = section.points[:, along]
    effective = float(min(view.top[0] - bars.min(), bars.max() - view.bottom[0]))
    plain = outline.is_rectangle or is_circle(section)
    return Bending(
        depth, width, effective, Ig, max(Is, 0), radius, depth if plain else min(depth, 12**0.5 * radius), skew
    )


def is_circle(section: Section) -> bool:
    """Whether the outline is a circle."""
    return isinstance(section.outline, Circle)


def is_symmetric_rectangle(section: Section) -> bool:
    """Whether it is a rectangle with bars symmetric about both axes."""
    return section.outline.is_rectangle and section.doubly_symmetric


def is_plain_and_symmetric(section: Section) -> bool:
    return (section.outline.is_rectangle or is_circle(section)) and section.doubly_symmetric


def least_side(section: Section, overall: bool = False) -> float:
    """The thickness of the thinnest limb or wall; with `overall`, the least size over every direction."""
    if section.outline.is_rectangle or (overall and is_circle(section)):
        return min(section.b, section.h)
    if is_circle(section):
        return cage_of(section).thickness
    angles = np.linspace(0, math.pi, 360, endpoint=False)
    view = section.outline.view(np.sin(angles), np.cos(angles))
    return min(float((view.top - view.bottom).min()), math.inf if overall else cage_of(section).thickness)


def corner_count(section: Section) -> int:
    """The outline's outer corners; the slight bends of a polygon that stands for a curve do not count."""
    return int((turns_of(as_points(section.outline.rings[0])) > SHARP).sum())


def is_ring(section: Section) -> bool:
    """Whether the bars stand evenly on a circle. Four bars in a rectangle's corners do not count."""
    return cage_of(section).is_round


def face_shares(section: Section) -> tuple[float, float, float]:
    """Shares of the steel at the corners, along the faces parallel to x, and along those parallel to y."""
    reach = np.abs(section.points)
    on_side, on_end = (reach >= reach.max(axis=0) - 1e-5 * section.h).T
    corners, ends, sides = (
        float(section.areas[bars].sum() / section.steel_area)
        for bars in (on_side & on_end, on_end & ~on_side, on_side & ~on_end)
    )
    if section.smeared and min(ends, sides) == 0:
        return 0.0, (corners + ends) * (ends > 0), (corners + sides) * (sides > 0)
    return corners, ends, sides


def balanced_point(model: Model, axis: str, tension_strain: float) -> tuple[float, float]:
    """The greater axial force and the lesser moment, of the two directions, with the farthest bar at this strain."""
    return _balanced_point(model, axis, tension_strain)


@lru_cache(maxsize=64)
def _balanced_point(model: Model, axis: str, tension_strain: float) -> tuple[float, float]:
    first = 0.0 if axis == "x" else math.pi / 2
    states = [model.at_tension_strain(tension_strain, angle) for angle in (first, first + math.pi)]
    return max(state.N for state in states), min(abs(state.Mx if axis == "x" else state.My) for state in states)
