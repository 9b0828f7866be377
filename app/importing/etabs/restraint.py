"""Each column's unsupported length and end restraints, about each of its local axes."""

import cmath
import math
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from attrs import frozen

from colcheck.importing.etabs.joints import IN_LINE, Arm, Joints, is_diaphragm
from colcheck.importing.etabs.model import Line, Model, Point
from colcheck.importing.etabs.plan import in_plan

CRACKED_COLUMN = 0.7
_STEPS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 70, 100)
"""Stiffness ratios are rounded up to these, so that more columns are alike. Beyond the last is a pin."""
_BOTTOM, _TOP = 0, 1
_MOST_IN_A_RUN = 200

End = float | str


class Size(NamedTuple):
    """A section's overall depth along local axis 2 and width along 3, and its inertias about 3 and about 2."""

    depth: float
    width: float
    I3: float
    I2: float
    area: float


@frozen
class Run:
    """A column between the places where it is held in one direction. `pieces` is how many members that takes."""

    length: float
    top: End
    bottom: End
    pieces: int

    @property
    def is_pinned(self) -> bool:
        return self.top in ("pinned", "free") and self.bottom in ("pinned", "free")

    @property
    def has_free_end(self) -> bool:
        return "free" in (self.top, self.bottom)


def lean(column: Line) -> complex:
    """Its top's offset in plan, over its length. ETABS takes a column as upright below one in a thousand."""
    offset = (in_plan(column.ends[1]) - in_plan(column.ends[0])) / column.length
    return offset if abs(offset) > 1e-3 else 0j


def axis_2(column: Line) -> complex:
    """In plan. With no angle it is along X, or in the vertical plane through a column that leans."""
    start = lean(column) or 1
    return start / abs(start) * cmath.rect(1, math.radians(column.assigned.number("ANG")))


class Restraints:
    def __init__(self, model: Model, sizes: Mapping[str, Size], with_stiffness: bool) -> None:
        """Without stiffness, the ends of a column that is held at both are given as pins."""
        self._joints, self._sizes, self._with_stiffness = Joints(model), sizes, with_stiffness
        self._axis_2, self._rigidity = cache(axis_2), cache(self._rigidity_along)

    def runs(self, column: Line) -> tuple[Run, Run]:
        """For bending about local axis 3, which moves it along 2, and about local axis 2."""
        direction = self._axis_2(column)
        return self._run(column, direction), self._run(column, direction * 1j)

    def _run(self, column: Line, direction: complex) -> Run:
        below, above = (self._onward(column, direction, end) for end in (_BOTTOM, _TOP))
        pieces = [*below[::-1], column, *above]
        length = sum(piece.length for piece in pieces)
        foot, head = pieces[0].ends[_BOTTOM], pieces[-1].ends[_TOP]
        # A column stands on something, though it be a link or a beam that runs the other way.
        stands = foot.z <= 0 or self._joints[foot].pieces or self._is_held(foot, direction)
        is_held = self._is_held(head, direction)
        bottom: End = "pinned" if stands or not is_held else "free"
        top: End = "pinned" if is_held else "free"
        if self._with_stiffness or "free" in (top, bottom):
            bottom = bottom if bottom == "free" else self._end(pieces[0], _BOTTOM, direction, length)
            top = top if top == "free" else self._end(pieces[-1], _TOP, direction, length)
        clear = max(length - self._depth_of_floor(head, direction), length / 2)
        return Run(clear, top, bottom, len(pieces))

    def _onward(self, column: Line, direction: complex, end: int) -> list[Line]:
        """The columns that continue this one, up or down, through joints where nothing holds it."""
        found: list[Line] = []
        while len(found) < _MOST_IN_A_RUN and not self._is_held(point := column.ends[end], direction):
            following = [other for other in self._joints[point].columns if other.ends[1 - end] == point]
            if not following:
                break
            found.append(column := max(following, key=lambda own: own.length))
        return found

    def _is_held(self, point: Point, direction: complex) -> bool:
        joint = self._joints[point]
        if joint.slab or "SPRINGPROP" in joint.support or joint.restrains("UX", "UY"):
            return True
        if is_diaphragm(joint.support) and joint.pieces:
            return True
        directions = [arm.direction for arm in self._joints.arms(point)]
        directions += [axis for freedom, axis in (("UX", 1), ("UY", 1j)) if joint.restrains(freedom)]
        if any(abs((own / direction).real) > IN_LINE for own in directions):
            return True
        return any(abs((own / directions[0]).real) <= IN_LINE for own in directions)

    def _depth_of_floor(self, point: Point, direction: complex) -> float:
        """The shallowest beam in that direction, or else the slab."""
        depths = [arm.depth for arm in self._arms_along(point, direction) if arm.depth]
        slab = self._joints[point].slab
        return min(depths, default=slab.thickness if slab else 0.0)

    def _end(self, column: Line, end: int, direction: complex, length: float) -> End:
        point = column.ends[end]
        joint = self._joints[point]
        if self._is_hinged(column, end, direction):
            return "pinned"
        if joint.restrains(*(own for own, part in (("RY", direction.real), ("RX", direction.imag)) if abs(part) > 0.1)):
            return "fixed-base"
        beams = sum(arm.stiffness * (arm.direction / direction).real ** 2 for arm in self._joints.arms(point))
        size = self._sizes.get(column.section)
        if size and joint.slab and joint.slab.stiffness and not self._has_beam(point, direction):
            along_2 = (self._axis_2(column) / direction).real ** 2 > 0.5
            strip = (size.width if along_2 else size.depth) + 3 * joint.slab.thickness
            beams += sum(joint.slab.stiffness * strip / span for span in self._joints.slab_spans(point, direction))
        columns = self._rigidity(column, direction) / length
        for other in joint.columns:
            if other is not column and not self._is_hinged(other, other.ends.index(point), direction):
                # One whose section is not known is taken to be like this one.
                columns += (self._rigidity(other, direction) or self._rigidity(column, direction)) / other.length
        if not beams or not columns:
            return "pinned"
        return next((step for step in _STEPS if step >= CRACKED_COLUMN * columns / beams * (1 - 1e-9)), "pinned")

    def _has_beam(self, point: Point, direction: complex) -> bool:
        return any(arm.stiffness for arm in self._arms_along(point, direction))

    def _arms_along(self, point: Point, direction: complex) -> list[Arm]:
        return [arm for arm in self._joints.arms(point) if abs((arm.direction / direction).real) > IN_LINE]

    def _is_hinged(self, column: Line, end: int, direction: complex) -> bool:
        if not column.released:
            return False
        along_2 = (self._axis_2(column) / direction).real ** 2
        shares = (("M3", along_2), ("M2", 1 - along_2))
        return any(share > 0.1 and moment + "IJ"[end] in column.released for moment, share in shares)

    def _rigidity_along(self, column: Line, direction: complex) -> float:
        if column.section not in self._sizes:
            return 0.0
        size, along_2 = self._sizes[column.section], (self._axis_2(column) / direction).real ** 2
        return self._joints.modulus(column.material) * (size.I3 * along_2 + size.I2 * (1 - along_2))
