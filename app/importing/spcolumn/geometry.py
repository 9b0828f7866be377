"""The outline, the bars and the ties."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from colcheck.account import counted
from colcheck.errors import InputError
from colcheck.importing.draft import Draft
from colcheck.importing.drawn_section import Bar, listed, outline_of, pair, possible_bars, unusable
from colcheck.importing.spcolumn.bar_sets import EUROPEAN, bar_set, set_name, standard_sizes, with_area
from colcheck.importing.spcolumn.cti import Cti, Row, written
from colcheck.importing.spcolumn.layouts import Layout, layout_of
from colcheck.reading.bar_sizes import BarSize
from colcheck.reading.cross_section import read_geometry
from colcheck.reading.node import Node
from colcheck.reading.shapes import MOST_CORNERS

_IRREGULAR = "irregular"


def add_geometry(cti: Cti, draft: Draft) -> None:
    shape = cti.option(9, ("rectangle", "circle", _IRREGULAR))
    kind = cti.run_option(15, ("equal sides", "equal spacing", "sides different", _IRREGULAR))
    if cti.is_design and _IRREGULAR in (shape, kind):
        raise InputError("a design run needs a regular section and pattern of bars", "[User Options]")
    draft.spec["section"] = section = _polygon(cti) if shape == _IRREGULAR else _regular(cti, shape, draft)
    outline = outline_of(section)
    ties = {"kind": cti.option(12, ("tied", "spiral", "tied"))}
    if _IRREGULAR in (shape, kind):
        draft.spec["bars"] = listed(possible_bars(_bars_as_listed(cti), outline, draft), cti.units.length)
        draft.not_carried.append("The size of the ties, which an irregular pattern does not use. Give it under [ties].")
    else:
        sizes = bar_set(cti)
        layout = layout_of(cti, kind, sizes)
        ties["size"] = layout.tie.name or written(layout.tie.diameter, cti.units.length)
        draft.spec["bars"] = _pattern(cti, layout, ties, draft)
        draft.comments["ties",] = "spColumn has no spacing of ties. Give `spacing` to have the ties checked."
    draft.spec["ties"] = ties
    other = "Investigation" if cti.is_design else "Design"
    if any(char in cti.title(f"{other} Reinforcement") for char in "123456789"):
        draft.not_carried.append(f"Inactive in this {cti.run.lower()} run: the section and bars for {other.lower()}.")


def _regular(cti: Cti, shape: str, draft: Draft) -> dict[str, Any]:
    row, unit = cti.line(f"{cti.run} Section Dimensions", 6 if cti.is_design else 2), cti.units.length
    keys = ("b", "h") if shape == "rectangle" else ("diameter",)
    first, last = row[: len(keys)], row[2 : 2 + len(keys)]
    if any(end > start for start, end in zip(first, last, strict=False)):
        sizes = (" x ".join(f"{side:g}" for side in own) for own in (first, last))
        draft.assumed.append(
            "The design searches sections from {} to {} {}. ".format(*sizes, unit)
            + "The file has the first; `colcheck design --size` finds another."
        )
    return {"shape": shape} | {key: written(side, unit) for key, side in zip(keys, first, strict=True)}


def _polygon(cti: Cti) -> dict[str, Any]:
    outlines, holes = (list(map(_corners, cti.polygons(f"{part} Points"))) for part in ("External", "Internal"))
    if len(outlines) != 1:
        raise InputError(f"there are {len(outlines)} outlines, and a column has one", "[External Points]")
    if sum(map(len, outlines + holes)) > MOST_CORNERS:
        raise InputError(f"there are more points than the limit of {MOST_CORNERS:,}", "[External Points]")
    return {"shape": "polygon", "unit": cti.units.length, "outline": outlines[0]} | ({"holes": holes} if holes else {})


def _corners(points: Sequence[Row]) -> list[list[float]]:
    corners = [pair(complex(*point), 4) for point in points]
    return corners[:-1] if corners[1:] and corners[0] == corners[-1] else corners


def _bars_as_listed(cti: Cti) -> list[Bar]:
    rows, standard = cti.entries("Reinforcement Bars", 3), standard_sizes(cti)
    if not rows or min(row[0] for row in rows) <= 0:
        raise InputError("expected bars, each with an area above zero", "[Reinforcement Bars]")
    sizes: dict[float, BarSize] = {area: with_area(area, standard) for area in {row[0] for row in rows}}
    return [Bar(complex(x, y), sizes[area].diameter, sizes[area].name or area) for area, x, y in rows]


def _pattern(cti: Cti, layout: Layout, ties: dict[str, str], draft: Draft) -> dict[str, Any]:
    """Some versions list a pattern's bars too. That settles where they stand, unless the list is left over."""
    doubts = list(layout.remarks)
    if set_name(cti) == EUROPEAN:
        doubts.append(
            f"The order of spColumn's {EUROPEAN} sizes is unconfirmed, and taken as "
            f"{', '.join(size.name[:-3] for size in bar_set(cti))} mm. Compare the bars and ties with spColumn's."
        )
    if not cti.is_design and cti.count("Reinforcement Bars"):
        try:
            section, _ = read_geometry(Node(draft.spec["section"]), Node(layout.bars, "bars"), Node(ties), "US")
        except InputError as error:
            raise unusable(error) from None
        rows, scale = np.array(cti.entries("Reinforcement Bars", 3)), cti.units.millimetres
        points, areas = rows[:, 1:] * scale, rows[:, 0] * scale**2
        if len(rows) == len(section.areas) and math.isclose(areas.sum(), section.steel_area, rel_tol=5e-3):
            if max(np.hypot(*(points - own).T).min() for own in section.points) < 0.1:
                return layout.bars
            if abs(section.outline.clearance(points).min() - section.clearances.min()) < 0.5 and layout.remarks:
                return listed(_bars_as_listed(cti), cti.units.length)
        draft.not_carried.append(
            f"Inactive: {counted(len(rows), 'bar')} in [Reinforcement Bars], which differ from the pattern in use."
        )
    draft.assumed += doubts
    return layout.bars
