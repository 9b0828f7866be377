"""An ETABS model's units, storeys, materials and members, in N and mm."""

import math
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from attrs import frozen

from colcheck.errors import InputError
from colcheck.importing.building import Units
from colcheck.importing.etabs.records import NOTHING, Record, Records, Thing
from colcheck.reading.quantities import unit_size

MOST_COLUMNS, MOST_STOREYS, MOST_CORNERS = 50_000, 1000, 2000
FARTHEST = 1e10
_NOT_CONCRETE = ("steel", "masonry")


class Point(NamedTuple):
    """In whole millimetres, so that the ends of members that meet are equal."""

    x: int
    y: int
    z: int


@frozen(eq=False)
class Line:
    """A column, beam or brace on one storey. A column's first end is its bottom."""

    label: str
    storey: str
    kind: str
    ends: tuple[Point, Point]
    storeys: int
    assigned: Thing
    section: str
    """The one that ETABS designs, where that is not the one that it analyses."""
    material: str
    released: frozenset[str]
    """Such as "M3I", for bending about local axis 3 at the first end."""

    @property
    def name(self) -> str:
        """As a table has it, with no spaces at the ends of its cells."""
        return f"{self.storey.strip()}/{self.label.strip()}"

    @property
    def length(self) -> float:
        return math.dist(*self.ends)


@frozen(eq=False)
class Area:
    corners: list[Point]
    assigned: Thing
    is_wall: bool


class Model:
    def __init__(self, text: str) -> None:
        self.records = records = Records(text)
        if not records["UNITS"] or not records["STORY"]:
            raise InputError("this is not an ETABS model's text: it has no UNITS or no STORY lines")
        self.version = records["PROGRAM"][0].words[-1][:20] if records["PROGRAM"] else "of no stated version"
        self.is_old = bool(re.match(r"[6-9]\b", self.version))
        self._read_units(records["UNITS"][0])
        self._read_storeys(records.named("STORY"))
        self.materials, self.sections = records.named("MATERIAL"), records.named("FRAMESECTION")
        self.reinforcement, self.shells = records.named("CONCRETESECTION"), records.named("SHELLPROP")
        self.overwrites = records.placed("CONCRETEDATA")
        self._plan = {record.word(0): record for record in records["POINT"]}
        self._points: dict[tuple[str, int], Point] = {}
        self.lines = list(self._lines())
        self.columns = sorted(
            (line for line in self.lines if line.kind == "COLUMN"),
            key=lambda line: (self._places[line.storey], len(line.label), line.label),
        )
        if len(self.columns) > MOST_COLUMNS:
            raise InputError(f"the model has {len(self.columns):,} columns, and the limit is {MOST_COLUMNS:,}")
        self.areas = list(self._areas())
        self.supports = {
            self._point(label, self._place(storey, thing.record), thing.record): thing
            for (label, storey), thing in records.placed("POINTASSIGN").items()
            if label in self._plan and any(key in thing for key in ("RESTRAINT", "SPRINGPROP", "DIAPH"))
        }

    def _read_units(self, record: Record) -> None:
        force, length = record.word(0).casefold(), record.word(1).casefold()
        self.says_ton = force == "ton"
        force = {"ton": "tonf", "kn": "kN", "n": "N"}.get(force, force)
        try:
            self.force, self.length = unit_size(force, "force"), unit_size(length, "length")
        except ValueError as error:
            raise record.error(str(error)) from None
        self.table_units, self.units = f"{force},{length}", Units.going_with(force)
        self.stress = self.force / self.length**2

    def _read_storeys(self, storeys: dict[str, Thing]) -> None:
        if len(storeys) > MOST_STOREYS:
            raise InputError(f"the model has {len(storeys):,} storeys, and the limit is {MOST_STOREYS:,}")
        *above, base = storeys.values()
        for storey in above:
            if storey.number("HEIGHT") <= 0:
                several = "; a model with several towers cannot be imported" * ("ELEV" in storey)
                raise storey.record.error(f"expected a storey with a HEIGHT{several}")
        if "HEIGHT" in base:
            raise base.record.error("the storeys end with no base; the file may be cut short")
        heights = [storey.number("HEIGHT") * self.length for storey in reversed(above)]
        self._levels = list(accumulate(heights, initial=0.0))[::-1]
        self.storeys = list(storeys)
        """From the top down, with the base."""
        self._places = {name: place for place, name in enumerate(storeys)}

    def _place(self, storey: str, record: Record) -> int:
        if storey not in self._places:
            raise record.error(f'there is no storey "{storey}"')
        return self._places[storey]

    def _point(self, label: str, place: int, user: Record) -> Point:
        """A point's third number is how far it lies below its storey's level."""
        if (label, place) not in self._points:
            if label not in self._plan:
                raise user.error(f'there is no point "{label}"')
            if not 0 <= place < len(self._levels):
                raise user.error("this reaches beyond the model's storeys")
            record = self._plan[label]
            x, y = (record.value(record.word(at)) * self.length for at in (1, 2))
            below = record.value(record.words[3]) * self.length if record.words[3:] else 0.0
            own = (x, y, self._levels[place] - below)
            if max(map(abs, own)) > FARTHEST:
                raise record.error("this point is too far from the origin")
            self._points[label, place] = Point(*map(round, own))
        return self._points[label, place]

    def _lines(self) -> Iterator[Line]:
        drawn = {record.word(0): record for record in self.records["LINE"]}
        for (label, storey), thing in self.records.placed("LINEASSIGN").items():
            if label not in drawn:
                raise thing.record.error(f'there is no line "{label}"')
            record, place = drawn[label], self._place(storey, thing.record)
            kind, down = record.word(1).upper(), int(record.value(record.word(4)))
            ends = (self._point(record.word(2), place + down, record), self._point(record.word(3), place, record))
            released = thing.text("RELEASE").upper().replace("PINNED", "M2I M2J M3I M3J")
            if kind == "COLUMN" and ends[0].z > ends[1].z:
                ends, released = ends[::-1], released.translate(str.maketrans("IJ", "JI"))
            section = self.overwrites.get((label, storey), NOTHING).text("SECTION")
            section = section if kind == "COLUMN" and section in self.sections else thing.text("SECTION")
            overwritten = (value for key, value in thing.values.items() if "MAT" in key and value in self.materials)
            material = next(overwritten, self.sections.get(section, NOTHING).text("MATERIAL"))
            if ends[0] != ends[1]:
                yield Line(label, storey, kind, ends, down, thing, section, material, frozenset(released.split()))
            elif kind == "COLUMN":
                raise record.error(f'column "{storey}/{label}" has no length')

    def _areas(self) -> Iterator[Area]:
        drawn = {record.word(0): record for record in self.records["AREA"]}
        for (label, storey), thing in self.records.placed("AREAASSIGN").items():
            if label not in drawn:
                raise thing.record.error(f'there is no area "{label}"')
            record, place = drawn[label], self._place(storey, thing.record)
            count = int(record.value(record.word(2)))
            if not 0 < count <= MOST_CORNERS:
                raise record.error(f"an area has from 1 to {MOST_CORNERS} corners")
            downs = [int(record.value(word)) for word in record.words[3 + count : 3 + 2 * count]]
            downs += [0] * (count - len(downs))
            corners = [self._point(record.word(3 + at), place + own, record) for at, own in enumerate(downs)]
            yield Area(corners, thing, record.word(1).upper() == "PANEL")

    def kind_of(self, material: str) -> str:
        """Such as "concrete" or "steel"."""
        thing = self.materials.get(material, NOTHING)
        return thing.word("DESIGNTYPE") or thing.word("TYPE")

    def is_surely_not_concrete(self, line: Line) -> bool:
        """A line with no section carries nothing, and steel that is encased is a concrete column too."""
        section = self.sections.get(line.section, NOTHING)
        if line.section.casefold() == "none" and section is NOTHING:
            return True
        if re.search("concrete|encase|^sd section", section.word("SHAPE")):
            return False
        if not line.material:
            return "steel" in map(str.casefold, section.values.values())
        return self.kind_of(line.material) in _NOT_CONCRETE

    def unit_weight(self, material: str) -> float:
        thing = self.materials.get(material, NOTHING)
        return thing.number("WEIGHTPERVOLUME", thing.number("W")) * self.force / self.length**3
