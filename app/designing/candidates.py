"""The bar patterns and sizes that a design may choose from, in order of cost."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from colcheck.designing.rebuilding import plain_bars
from colcheck.model import Column, Spec
from colcheck.provisions.cage import cage_of
from colcheck.reading.bar_sizes import BarSize, bar_size, named_like

COST_OF_A_BAR = 0.04
"""In ranking, each bar counts as this share more steel, so that many thin bars do not win by a hair."""
_CLOSEST_CENTRES = 45.0
_MOST_ON_A_FACE, _MOST_ROUND = 60, 200
_KEPT = ("edge", "cover", "unit", "corner", "bundle", "corner_bundle", "layout")


class Candidate(NamedTuple):
    bars: Spec
    size: BarSize
    number: int
    area: float


def candidates(column: Column, sizes: Sequence[BarSize]) -> list[Candidate]:
    """The file's pattern, then the same with more bars. Its larger corner bars stay as they are."""
    bars = plain_bars(column)
    sizes = [named_like(size, bars.get("size", "")) for size in sizes]
    found = list(_listed(column, bars, sizes) if "at" in bars else _patterned(column, bars, sizes))
    return sorted(found, key=cost_of)


def cost_of(candidate: Candidate) -> float:
    return candidate.area * (1 + COST_OF_A_BAR * candidate.number)


def _listed(column: Column, bars: Spec, sizes: Sequence[BarSize]) -> Iterator[Candidate]:
    section = column.cross_section.section
    cage = cage_of(section)
    in_corner = (cage.roles == "corner")[cage.place_of]
    kept = in_corner & (section.diameters > section.diameters.min())
    # With `bundle`, a row of `at` is a place and not a bar.
    by_row = kept if len(kept) == len(bars["at"]) else np.bincount(cage.place_of, kept) > 0
    rows = [
        [*row[:2], *(row[2:] or [bars.get("size")]) * bool(keep)] for row, keep in zip(bars["at"], by_row, strict=True)
    ]
    for size in sizes:
        if not kept.any() or size.diameter <= section.diameters[kept].min():
            table = {"size": size.name, **{key: bars[key] for key in _KEPT if key in bars}, "at": rows}
            yield Candidate(table, size, len(kept), float(np.where(kept, section.areas, size.area).sum()))


def _patterned(column: Column, bars: Spec, sizes: Sequence[BarSize]) -> Iterator[Candidate]:
    cage, kept = cage_of(column.cross_section.section), {key: bars[key] for key in _KEPT if key in bars}
    corner = bar_size(bars["corner"]) if "corner" in bars else None
    each = bars.get("bundle", 1)
    # Face bars are at least half as thick as the corner bars, unless the set has none that is.
    nearest = max((own for own in sizes if corner and own.area <= corner.area), key=lambda own: own.area, default=None)
    corners = 0 if cage.is_round else int((cage.roles == "corner").sum())
    in_corners = corners * bars.get("corner_bundle", each)
    for places, pattern in _patterns(column, bars):
        others = max(places - corners, 0) * each
        for size in sizes if others or not corner else [corner]:
            if not corner or corner.area / 4 <= size.area <= corner.area or size is nearest:
                area = in_corners * (corner or size).area + others * size.area
                yield Candidate({"size": size.name, **pattern, **kept}, size, in_corners + others, area)


def _patterns(column: Column, bars: Spec) -> Iterator[tuple[int, dict[str, Any]]]:
    section = column.cross_section.section
    width, height = (float(side) for side in np.ptp(section.points, axis=0))
    if "count" in bars or bars.get("smeared") == "ring":
        first = int(bars.get("count", 6))
        way = math.pi * max(width, height) if cage_of(section).is_round else section.outline.perimeter
        for count in range(first, max(first, min(int(way / _CLOSEST_CENTRES), _MOST_ROUND)) + 1):
            if count == first or count % 2 == 0:
                yield count, {"count": count}
        return
    start = (int(bars.get("nx", 2)), int(bars.get("ny", 2)))
    most_x, most_y = (
        max(own, min(int(side / _CLOSEST_CENTRES) + 1, _MOST_ON_A_FACE))
        for own, side in zip(start, (width, height), strict=True)
    )
    layouts = {(start[0] + extra, start[1] + extra) for extra in range(_MOST_ON_A_FACE)}
    # Bars on two faces stay so, with only as many on the others as their spacing asks for.
    if start[1] == 2 and (start[0] > 2 or bars.get("smeared") == "strips"):
        layouts |= {(nx, _fewest(height, column)) for nx in range(start[0], _MOST_ON_A_FACE + 1)}
    if start[0] == 2 < start[1]:
        layouts |= {(_fewest(width, column), ny) for ny in range(start[1], _MOST_ON_A_FACE + 1)}
    nx, ny = start
    for _ in range(2 * _MOST_ON_A_FACE):
        nx, ny = (nx + 1, ny) if width / (nx - 1) >= height / (ny - 1) else (nx, ny + 1)
        layouts.add((nx, ny))
    for nx, ny in sorted(layouts):
        if nx <= most_x and ny <= most_y:
            yield 2 * (nx + ny) - 4, {"nx": nx, "ny": ny}


def widest_bar_spacing(column: Column) -> float:
    """Between centres. Most codes set no limit for columns, and detailers keep to this one."""
    return 304.8 if column.units == "US" else 300.0


def _fewest(side: float, column: Column) -> int:
    return max(math.ceil(side / widest_bar_spacing(column) - 1e-9) + 1, 2)
