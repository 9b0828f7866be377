"""What meets at each joint of the frame: columns, beams, walls, slabs and supports."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from attrs import Factory, define, frozen

from colcheck.importing.etabs.model import Area, Line, Model, Point
from colcheck.importing.etabs.plan import Plan, depth_inside, in_plan
from colcheck.importing.etabs.records import NOTHING, Thing

IN_LINE = math.cos(math.radians(30))
CRACKED_BEAM = 0.35
_LONGEST_SLAB = 15_000
_MOST_PIECES = 500


@frozen
class Slab:
    """`stiffness` is EI for each millimetre of width, as cracked; a membrane has none."""

    thickness: float
    stiffness: float


@frozen(eq=False)
class Piece:
    """A beam from one joint to the next. `direction` is a unit vector in plan."""

    line: Line
    far: Point
    direction: complex
    length: float
    hinged: bool
    hinged_far: bool


@frozen
class Arm:
    """A span that holds a joint along `direction`. `stiffness` is its cracked EI/l, and `depth` is below the floor."""

    direction: complex
    stiffness: float = 0.0
    depth: float = 0.0


@define
class Joint:
    columns: list[Line] = Factory(list)
    pieces: list[Piece] = Factory(list)
    ties: list[Arm] = Factory(list)
    """Walls and braces."""
    slab: Slab | None = None
    support: Thing = NOTHING

    def restrains(self, *freedoms: str) -> bool:
        return set(freedoms) <= set(self.support.text("RESTRAINT").upper().split())

    @property
    def is_carried(self) -> bool:
        return bool(self.columns or self.ties or self.restrains("UZ") or "SPRINGPROP" in self.support)


class Joints:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._joints: defaultdict[Point, Joint] = defaultdict(Joint)
        self.arms, self._beam = cache(self._arms), cache(self._beam_section)
        lines = [line for line in model.lines if line.section.casefold() not in ("", "none")]
        for point, support in model.supports.items():
            self[point].support = support
        plan = Plan({*model.supports, *(end for line in lines for end in line.ends)})
        for line in lines:
            if line.kind == "COLUMN":
                for end in line.ends:
                    self[end].columns.append(line)
            elif direction := _direction(*line.ends):
                self._add_beam(line, direction, plan.along(*line.ends))
        self._heads = Plan(point for point, joint in self._joints.items() if joint.columns)
        is_level = {area: len({corner.z for corner in area.corners}) == 1 for area in model.areas}
        for area in model.areas:
            is_solid = area.assigned.text("SECTION") in model.shells
            if is_level[area] and (is_solid or is_diaphragm(area.assigned)):
                self._add_slab(area)
            elif is_solid and area.is_wall:
                self._add_wall(area, plan)
            elif is_solid:
                self._add_slope(area, plan)
        for area in (area for area in model.areas if is_level[area] and area.assigned.word("OPENING") == "yes"):
            for point in self._heads.around(area.corners):
                if depth_inside(point, area.corners) > 0:
                    self[point].slab = None

    def __getitem__(self, point: Point) -> Joint:
        return self._joints[point]

    def _add_beam(self, line: Line, direction: complex, points: list[Point]) -> None:
        if line.kind != "BEAM":
            for end in line.ends:
                self[end].ties.append(Arm(direction))
            return
        for start, end in pairwise(points):
            first = start == points[0] and "M3I" in line.released
            last = end == points[-1] and "M3J" in line.released
            self[start].pieces.append(Piece(line, end, direction, math.dist(start, end), first, last))
            self[end].pieces.append(Piece(line, start, -direction, math.dist(start, end), last, first))

    def _add_wall(self, area: Area, plan: Plan) -> None:
        for start, end in pairwise([*area.corners, area.corners[0]]):
            if start.z == end.z and (direction := _direction(start, end)):
                for point in plan.along(start, end):
                    self[point].ties.append(Arm(direction))

    def _add_slope(self, area: Area, plan: Plan) -> None:
        """A ramp or a pitched roof holds its corners and its level edges, and restrains nothing."""
        for start, end in pairwise([*area.corners, area.corners[0]]):
            for point in plan.along(start, end) if start != end else ():
                self[point].slab = self[point].slab or Slab(0, 0)

    def _add_slab(self, area: Area) -> None:
        model = self._model
        shell = model.shells.get(area.assigned.text("SECTION"), NOTHING)
        thickness = max(shell.number("SLABTHICKNESS", shell.number("TB")), 0) * model.length
        bends = (shell.word("MODELINGTYPE") or shell.word("TYPE")).startswith(("shell", "plate"))
        cracked = max(min(0.25, shell.number("M11MOD", 1), shell.number("M22MOD", 1)), 0)
        slab = Slab(thickness, bends * cracked * self.modulus(shell.text("MATERIAL")) * thickness**3 / 12)
        for point in self._heads.around(area.corners):
            other = self[point].slab
            if (not other or not other.thickness or slab.stiffness < other.stiffness) and depth_inside(
                point, area.corners
            ) >= 0:
                self[point].slab = slab

    def modulus(self, material: str) -> float:
        return max(self._model.materials.get(material, NOTHING).number("E"), 0) * self._model.stress

    def _beam_section(self, name: str, material: str) -> tuple[float, float]:
        """Its depth, and its gross EI where that is known: of a concrete rectangle, or of the web of a T or an L."""
        model = self._model
        section = model.sections.get(name, NOTHING)
        depth, width = (max(section.number(key), 0) * model.length for key in ("D", "TW" if "TW" in section else "B"))
        is_concrete = model.kind_of(material) == "concrete"
        return depth, is_concrete * self.modulus(material) * width * depth**3 / 12

    def _arms(self, point: Point) -> list[Arm]:
        return [*self[point].ties, *(arm for piece in self[point].pieces for arm in self._span(piece))]

    def _span(self, first: Piece) -> Iterator[Arm]:
        """A beam that is drawn in pieces runs on to whatever carries it. A cantilever holds nothing."""
        pieces = [first]
        while not (joint := self[pieces[-1].far]).is_carried and len(pieces) < _MOST_PIECES:
            onward = [own for own in joint.pieces if (own.direction / first.direction).real > IN_LINE]
            if not onward:
                break
            pieces.append(max(onward, key=lambda own: (own.direction / first.direction).real))
        if not joint.is_carried and len(joint.pieces) < 2:
            return
        last = pieces[-1]
        is_built_in = (joint.columns or joint.restrains("RX", "RY")) and not last.hinged_far
        share = 0.0 if first.hinged or not joint.is_carried else 1.0 if is_built_in else 0.5
        share *= not any(own.hinged for own in pieces) and not any(own.hinged_far for own in pieces[:-1])
        EI = min(self._cracked(own.line) for own in pieces)
        depth = self._beam(first.line.section, first.line.material)[0]
        yield Arm(first.direction, share * EI / sum(own.length for own in pieces), depth)

    def _cracked(self, line: Line) -> float:
        modifier = self._model.sections.get(line.section, NOTHING).number("I3MOD", 1)
        modifier *= line.assigned.number("PROPMODI33", 1)
        is_upright = abs(math.cos(math.radians(line.assigned.number("ANG")))) > 0.99
        return is_upright * self._beam(line.section, line.material)[1] * max(min(CRACKED_BEAM, modifier), 0)

    def slab_spans(self, point: Point, direction: complex) -> list[float]:
        """To the next column on each side that has one."""
        offsets = [(in_plan(own) - in_plan(point)) / direction for own in self._heads.around([point], _LONGEST_SLAB)]
        sides = ([abs(own) for own in offsets if side * own.real > IN_LINE * abs(own) > 500] for side in (1, -1))
        return [min(side) for side in sides if side]


def is_diaphragm(assigned: Thing) -> bool:
    return assigned.word("DIAPH") not in ("", "disconnected", "none")


def _direction(start: Point, end: Point) -> complex:
    span = in_plan(end) - in_plan(start)
    return span / abs(span) if span else 0j
