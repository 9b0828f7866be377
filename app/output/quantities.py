"""The sheet of quantities: concrete, bars and ties, by storey and by size."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from colcheck.account import some
from colcheck.checking.results import Result
from colcheck.designing.marks import Marking
from colcheck.designing.quantities import DENSITY, length_of, tie_steel
from colcheck.display import significant
from colcheck.model import Column, full_name
from colcheck.output.marks import NO_STOREY, measures_of, without_design
from colcheck.output.pages import BOX, HEADING, Cell, Row
from colcheck.output.schedule import Issue, code_title
from colcheck.reading.bar_sizes import bar_size
from colcheck.reading.callouts import ties_in_full
from colcheck.reading.naming import bar_groups
from colcheck.reading.node import Node

_Size = tuple[str, float, str]
"""Bars or ties, the diameter, and its name."""
_Takeoff = defaultdict[_Size | str, float]
"""In kg, mm and mm3."""
_WIDTH = 130


def add_quantities(issue: Issue) -> None:
    missing = without_design(issue.designs)
    takeoffs = [_by_storey(marking, missing) for marking in issue.markings]
    sizes = sorted({key for own in takeoffs for key in own[-1][1] if isinstance(key, tuple)})
    units = measures_of(issue.results[0].subject)
    (mass, kilograms), volume = units.mass, units.volume[0].replace("3", "³")
    columns: list[tuple[str, _Size | str, float, str]] = [
        ("Columns", "count", 1, "#,##0"),
        (f"Length [{units.length[0]}]", "length", units.length[1], "#,##0.0"),
        (f"Concrete [{volume}]", "concrete", units.volume[1], "#,##0.00"),
    ]
    for kind in ("Bars", "Ties"):
        columns += [(f"{kind} {own[2]} [{mass}]", own, kilograms, "#,##0") for own in sizes if own[0] == kind]
        columns.append((f"All {kind.lower()} [{mass}]", kind, kilograms, "#,##0"))
    columns.append((f"All steel [{mass}]", "steel", kilograms, "#,##0"))
    columns.append((f"Steel [{mass}/{volume}]", "density", kilograms / units.volume[1], "#,##0"))

    def row(name: str, own: _Takeoff, style: dict[str, object]) -> Row:
        own["density"] = own["steel"] / own["reinforced"] if own["reinforced"] else 0.0
        figures = (Cell(own[key] / size or None, style | {"num_format": f"{form}_)"}) for _, key, size, form in columns)
        return [Cell(name, style), *figures]

    widths = [14, *[max(_WIDTH / len(columns), 10)] * len(columns)]
    pages = issue.pages("Quantities", "Quantities", widths, issue.markings)
    titles = [Cell("Storey", HEADING | BOX), *(Cell(own[0], HEADING | BOX | {"align": "center"}) for own in columns)]
    for marking, storeys in zip(issue.markings, takeoffs, strict=True):
        heading = [*[[], [Cell(code_title(marking), {"bold": True}, len(widths))]] * (len(takeoffs) > 1), titles]
        for place, (name, own) in enumerate(storeys):
            pages.add([row(name, own, BOX | ({"bold": True} if own is storeys[-1][1] else {}))], heading, not place)
    density = f"{significant(DENSITY * units.volume[1] / kilograms)} {mass}/{volume}"
    pages.add_notes("What is counted", [*_left_out(issue.results, missing), *_basis(density)])


def _by_storey(marking: Marking, missing: set[Result]) -> list[tuple[str, _Takeoff]]:
    """From the top down, and then the total."""
    storeys: dict[str, _Takeoff] = {name: defaultdict(float) for name in marking.stacks.storeys}
    total: _Takeoff = defaultdict(float)
    for storey, cell in (pair for mark in marking.marks for pair in mark.cells.items()):
        area, steel = cell[0].subject.cross_section.section.gross_area, _steel_areas(cell[0].subject)
        for result in cell:
            length = length_of(result.subject)
            amounts: list[tuple[_Size | str, float]] = [("count", result.subject.count), ("length", length)]
            amounts.append(("concrete", area * length))
            if result not in missing:
                amounts.append(("reinforced", area * length))
                amounts += [(key, DENSITY * own * length) for size, own in steel for key in (size, size[0], "steel")]
            for key, amount in amounts:
                storeys[storey][key] += amount
                total[key] += amount
    return [*((name or NO_STOREY, own) for name, own in storeys.items()), ("Total", total)]


def _steel_areas(column: Column) -> list[tuple[_Size, float]]:
    drawn, section = column.cross_section, column.cross_section.section
    found: list[tuple[_Size, float]] = [(("Bars", np.inf, "smeared"), section.steel_area)]
    if not section.smeared:
        found = [
            (_size("Bars", diameter, name), float(section.areas[section.diameters == diameter].sum()))
            for _, diameter, name in bar_groups(column)
        ]
    if steel := tie_steel(drawn):
        name = ties_in_full(Node(column.spec["ties"]), column.units)["size"]
        found.append((_size("Ties", drawn.ties.diameter or 0.0, name), steel))
    return found


def _size(kind: str, diameter: float, name: str) -> _Size:
    return kind, round(diameter, 1), bar_size(name).name if name else f"{diameter:.3g} mm"


def _left_out(results: Sequence[Result], missing: set[Result]) -> list[str]:
    present = [result.subject for result in results if result not in missing]
    groups = {
        "the steel of members with no design": [result.subject for result in results if result in missing],
        "members with no length in the file or the table": [r.subject for r in results if not length_of(r.subject)],
        "ties whose size or spacing is not given": [own for own in present if not tie_steel(own.cross_section)],
    }
    return [f"NOT COUNTED: {what} ({some(map(full_name, own))})." for what, own in groups.items() if own]


def _basis(density: str) -> list[str]:
    return [
        "Each member is measured over its length in the file, or its span in the load table if that is longer or more "
        "than 1 m shorter. This is usually the clear height, and the depth of the floors is then left out.",
        "Concrete is the gross section. Bars are straight. Ties are measured on their centre lines, with their "
        f"cross-ties, at one spacing over the whole length. Steel weighs {density}.",
        "Not counted: laps, starters, anchorages, hooks, closer ties at laps and joints, and waste. These figures are "
        "for comparing designs and for estimates, and are not a bending schedule.",
    ]
