"""The lists of bars that spColumn's sizes are indexes into."""

import math
from collections.abc import Sequence

from colcheck.errors import InputError
from colcheck.importing.spcolumn.cti import Cti, chosen, written
from colcheck.reading.bar_sizes import BarSize, bar_size

EUROPEAN = "prEN 10080"
# The soft-metric #10 goes by its US name, since "#10" alone is the bar of 32 mm.
_SOFT_METRIC = "#3,#13,#16,#19,#22,#25,#29,#32,#36,#43,#57"
_SETS = {
    "user-defined": "",
    "ASTM A615": "#3,#4,#5,#6,#7,#8,#9,#10,#11,#14,#18",
    "CSA G30.18": "10M,15M,20M,25M,30M,35M,45M,55M",
    EUROPEAN: ",".join(f"{size} mm" for size in (6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40)),
    "ASTM A615M": _SOFT_METRIC,
}


def set_name(cti: Cti) -> str:
    return chosen(cti.line("BarGroupType", 1)[0], list(_SETS), "BarGroupType", "the bar set")


def bar_set(cti: Cti) -> list[BarSize]:
    """In the file's units. A bar has no name where none would give its area."""
    name, units = set_name(cti), cti.units
    if _SETS[name]:
        # In a metric column file, ties of "#6" and "#8" are 6 and 8 mm.
        names = _SOFT_METRIC if (name, units.name) == ("ASTM A615", "SI") else _SETS[name]
        return [_named(own, units.millimetres) for own in names.split(",")]
    rows = cti.entries("User Defined Bars", 4)
    if not rows or min(min(row[1:3]) for row in rows) <= 0:
        raise InputError("expected bars, each with a diameter and an area above zero", "[User Defined Bars]")
    standard = standard_sizes(cti)
    return [_own(diameter, area, cti, standard) for _, diameter, area, _ in rows]


def standard_sizes(cti: Cti) -> list[BarSize]:
    names = _SETS["ASTM A615"] if cti.units.name == "US" else f"{_SETS[EUROPEAN]},{_SETS['CSA G30.18']},{_SOFT_METRIC}"
    return [_named(name, cti.units.millimetres) for name in names.split(",")]


def with_area(area: float, sizes: Sequence[BarSize]) -> BarSize:
    named = (size for size in sizes if size.name and math.isclose(size.area, area, rel_tol=1e-3))
    return next(named, BarSize("", math.sqrt(4 * area / math.pi), area))


def _named(name: str, millimetres: float) -> BarSize:
    size = bar_size(name)
    return BarSize(name, size.diameter / millimetres, size.area / millimetres**2)


def _own(diameter: float, area: float, cti: Cti, standard: Sequence[BarSize]) -> BarSize:
    plain = BarSize(written(diameter, cti.units.length), diameter, math.pi * diameter**2 / 4)
    alike = [size for size in standard if math.isclose(size.diameter, diameter, rel_tol=2e-3)]
    return BarSize(with_area(area, [*alike, plain]).name, diameter, area)
