"""The drawing's unit: as the user says, as the drawing says if that is plausible, or as its bars show."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve

from colcheck.errors import InputError
from colcheck.importing.draft import Draft
from colcheck.importing.dxf.loops import Loop
from colcheck.importing.dxf.sorting import BAR_DIAMETERS, Found, circles_of, described, find_sections
from colcheck.provisions.units import INCH
from colcheck.reading.bar_sizes import BarSize, bar_size
from colcheck.reading.quantities import unit_size

_BY_CODE = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_SIDES = (100.0, 60_000.0)
_THINNEST_LIKELY_BAR = 9.0
_ALSO_IN_CENTIMETRES = (1.3, 1.4)
"""Bars of 13 and 14 mm in a drawing in centimetres would pass for #10 and #11."""
_NO_BARS, _LIKELY, _STANDARD = range(3)
_METRIC = (6, 8, 10, 12, 13, 14, 16, 18, 19, 20, 22, 24, 25, 26, 28, 29, 30, 32, 35, 36, 40, 50)
_US = [bar_size(f"#{number}") for number in (3, 4, 5, 6, 7, 8, 9, 10, 11, 14, 18)]
_CANADIAN = [bar_size(f"{number}M") for number in (10, 20, 25, 30, 35, 45, 55)]


class Unit(NamedTuple):
    """`scale` is its size in millimetres."""

    name: str
    scale: float

    @property
    def is_us(self) -> bool:
        return any(math.isclose(self.scale, unit_size(name, "length")) for name in ("in", "ft"))


class _Reading(NamedTuple):
    """The drawing in one unit. `likeness` says how well its circles then pass for bars."""

    found: list[Found] | InputError
    unit: Unit
    likeness: int


def size_of(diameter: float, unit: Unit) -> tuple[BarSize, bool]:
    """The bar of this diameter in millimetres, and whether it is a standard one."""
    for size in _US if unit.is_us else _CANADIAN:
        if math.isclose(diameter, size.diameter, rel_tol=0.025 if unit.is_us else 1e-3):
            return size, True
    if unit.is_us:
        return evolve(bar_size(name := f"{diameter / INCH:.3f} in"), name=name), False
    return bar_size(f"{round(diameter, 1):g} mm"), round(diameter, 1) in _METRIC


def sections_and_unit(
    loops: Sequence[Loop], code: int, given: str | None, layers_chosen: bool, draft: Draft
) -> tuple[list[Found], Unit]:
    if given is not None:
        try:
            unit = Unit(given.strip(), unit_size(given, "length"))
        except ValueError as error:
            raise InputError(str(error), "drawing_units") from None
        found = find_sections(loops, unit.scale, layers_chosen)
        if not _has_possible_size(found, unit):
            raise InputError(f"in {unit.name}, no shape has the size of a column; {_largest(loops)}", "drawing_units")
        return found, unit
    stated = _BY_CODE.get(code)
    readings: dict[str, _Reading] = {}
    for name in sorted(_BY_CODE.values(), key=lambda own: own != stated):
        reading = _reading(loops, Unit(name, unit_size(name, "length")), layers_chosen)
        if reading and (reading.likeness or name == stated or not isinstance(reading.found, InputError)):
            readings[name] = reading
            if (name, reading.likeness) == (stated, _STANDARD):
                break
    likeness = max((own.likeness for own in readings.values()), default=0)
    best = [name for name, own in readings.items() if own.likeness == likeness]
    fault = f"says that its unit is {stated}, which does not suit its sizes" if stated else "has no unit"
    if stated in best:
        draft.assumed.append(f"The drawing's unit is {stated}, as it says; --drawing-units gives another.")
        best = [stated]
    elif len(best) == 1 and likeness == _STANDARD and not (stated in readings and readings[stated].likeness):
        draft.assumed.append(f"The drawing {fault}. It is taken as {best[0]}, which alone gives standard bars.")
    else:
        could = f"it could be {' or '.join(best)}" if likeness else _largest(loops)
        raise InputError(f"the drawing {fault}; {could}. Say which with --drawing-units")
    chosen = readings[best[0]]
    if isinstance(chosen.found, InputError):
        raise chosen.found
    return chosen.found, chosen.unit


def _reading(loops: Sequence[Loop], unit: Unit, layers_chosen: bool) -> _Reading | None:
    """A fault in the drawing is kept for later, since it matters only if this is the unit."""
    try:
        found = find_sections(loops, unit.scale, layers_chosen)
    except InputError as error:
        return _Reading(error, unit, _likeness(loops, unit))
    bars = [bar for own in found for bar in own.bars]
    return _Reading(found, unit, _likeness(bars, unit)) if _has_possible_size(found, unit) else None


def _largest(loops: Sequence[Loop]) -> str:
    return f"the largest closed shape is {described(max(loops, key=lambda loop: loop.area))}"


def _has_possible_size(found: Sequence[Found], unit: Unit) -> bool:
    sides = [side * unit.scale for own in found for side in own.outline.sides]
    return bool(sides) and _SIDES[0] <= max(sides) <= _SIDES[1]


def _likeness(loops: Sequence[Loop], unit: Unit) -> int:
    diameters = np.sort(2 * unit.scale * circles_of(loops)[1])
    diameters = diameters[(diameters >= BAR_DIAMETERS[0]) & (diameters <= BAR_DIAMETERS[1])]
    if len(diameters) < 3 or (middling := float(diameters[len(diameters) // 2])) < _THINNEST_LIKELY_BAR:
        return _NO_BARS
    if unit.name == "in" and round(middling / INCH, 3) in _ALSO_IN_CENTIMETRES:
        return _LIKELY
    return _STANDARD if size_of(middling, unit)[1] else _LIKELY
