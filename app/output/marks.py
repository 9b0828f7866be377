"""Marks in words, for the terminal, the workbook and the report."""

from collections.abc import Sequence
from typing import NamedTuple

from colcheck.account import counted, some
from colcheck.checking.results import Result
from colcheck.designing.designs import Designs
from colcheck.designing.marks import Marking, steel_against, top_heavy
from colcheck.designing.quantities import DENSITY, length_of, steel_in
from colcheck.display import DISPLAYS, ratio_text
from colcheck.model import Column, full_name, shown_in
from colcheck.output.summaries import Rows, outline_text
from colcheck.provisions import Stress
from colcheck.provisions.units import INCH
from colcheck.reading.callouts import ties_in_full
from colcheck.reading.naming import bars_text
from colcheck.reading.node import Node

NO_STOREY = "(no storey)"
LEGEND = (
    "In 12 bars (3 x 5), 3 stand on each face along x, which is the first side of the size, and 5 on each face along "
    "y; corners count in both. In 3 x 2 legs, 3 run along x and 2 along y."
)


class Measures(NamedTuple):
    """Each unit of the quantities, and its size in kg, mm or mm3."""

    mass: tuple[str, float]
    length: tuple[str, float]
    volume: tuple[str, float]


class CellVerdict(NamedTuple):
    """`status` is the worst of the members', or "not-checked" for a pass without shear."""

    status: str
    words: str
    strength: float | None
    shear: float | None


def measures_of(column: Column) -> Measures:
    if column.units == "US":
        return Measures(("lb", 0.45359237), ("ft", 12 * INCH), ("yd3", (36 * INCH) ** 3))
    return Measures(("kg", 1.0), ("m", 1e3), ("m3", 1e9))


def without_design(designs: Designs | None) -> set[Result]:
    return {item.result for item in designs or () if item.chosen is None}


def size_text(column: Column) -> str:
    return outline_text(column).removesuffix(" rectangle")


def bars_called(column: Column) -> str:
    bars = column.spec["bars"]
    faces = f" ({bars['nx']} x {bars['ny']})" if "nx" in bars and "ny" in bars else ""
    return bars_text(column) + faces if column.sized else "not chosen"


def ties_called(column: Column) -> str:
    ties, typed = column.cross_section.ties, ties_in_full(Node(column.spec.get("ties", {})), column.units)
    words = [typed.get("size"), "spiral" * ties.spiral, f"at {typed['spacing']}" if "spacing" in typed else ""]
    legs = f", {ties.legs[0]} x {ties.legs[1]} legs" if ties.legs and not ties.spiral else ""
    return " ".join(filter(None, words)) + legs if "size" in typed or "spacing" in typed else "not given"


def materials_text(column: Column) -> str:
    drawn, display = column.cross_section, DISPLAYS[shown_in(column)]
    concrete, steel = (column.spec[key].get("grade") for key in ("concrete", "steel"))
    name, strength = ("fc", drawn.concrete.fc) if drawn.concrete.fc else ("fcu", drawn.concrete.fcu or 0.0)
    shown = display.quantity if steel else display.number
    concrete = concrete or f"{name} {shown(strength, Stress)}"
    return f"{concrete}, {steel or 'fy ' + display.quantity(drawn.steel.fy, Stress)}"


def steel_ratio(column: Column) -> float | None:
    section = column.cross_section.section
    return section.steel_area / section.gross_area if column.sized else None


def verdict_of(cell: Sequence[Result], missing: set[Result]) -> CellVerdict:
    """Where only some members do not pass, it names them."""
    checks = [result.checks for result in cell]
    strength, shear = (
        max((ratio for own in checks if (ratio := own[name].utilisation) is not None), default=None)
        for name in ("strength", "shear")
    )
    failed = dict.fromkeys(name for own in checks for name, check in own.items() if check.status == "fail")
    troubles = {
        "NO DESIGN": [result for result in cell if result in missing],
        f"FAILS in {', '.join(failed)}": [own for own in cell if own.status == "fail" and own not in missing],
        "NOT COVERED": [own for own in cell if own.status == "not-covered" and own not in missing],
    }
    said = [
        words + f": {some((full_name(result.subject) for result in own), 4)}" * (len(own) < len(cell))
        for words, own in troubles.items()
        if own
    ]
    if said:
        status = "fail" if any(result.status == "fail" for result in cell) else "not-covered"
        return CellVerdict(status, "; ".join(said), strength, shear)
    if any(own["shear"].status == "not-checked" for own in checks):
        return CellVerdict("not-checked", "Pass; shear NOT CHECKED", strength, shear)
    return CellVerdict("pass", "Pass", strength, shear)


def mark_rows(marking: Marking, missing: set[Result]) -> Rows:
    rows = [["Mark", "Column lines", "Storey", "Size", "Bars", "Ties", "Steel", "Strength", "Shear", "Verdict"]]
    for mark in marking.marks:
        named = [mark.name, some(mark.lines, 8)]
        for storey, cell in mark.cells.items():
            column, verdict = cell[0].subject, verdict_of(cell, missing)
            share = f"{100 * ratio:.2f} %" if (ratio := steel_ratio(column)) else "-"
            drawn = (size_text(column), bars_called(column), ties_called(column), share)
            figures = map(ratio_text, (verdict.strength, verdict.shear))
            rows.append([*named, storey or NO_STOREY, *drawn, *figures, verdict.words])
            named = ["", ""]
    return rows if any(marking.stacks.storeys) else [row[:2] + row[3:] for row in rows]


def mark_notes(marking: Marking, designs: Designs | None) -> list[str]:
    """How many marks there are and at what cost, the order of the storeys, and any steel that grows upward."""
    columns, stacks = [result.subject for result in marking.results], marking.stacks
    members = f"{counted(len(columns), 'member')} on {counted(len(stacks.lines), 'column line')}"
    notes = [f"{counted(len(marking.marks), 'mark')} and {counted(marking.cages, 'cage')} for {members}."]
    if designs and (grouping := designs._grouping):
        notes += filter(None, [_cost(marking, designs), _cost_of_stacking(marking, designs) * grouping.stacked])
        if grouping.most and grouping.most < len(marking.marks):
            notes.append(
                f"{counted(grouping.most, 'mark')} cannot be reached. Lines share a mark only if they have the same "
                "sections in the same storeys, and one cage passes in them all."
            )
    notes += filter(None, [stacks.order])
    if any(stacks.storeys) and len(stacks.storeys) > 1 and all(len(own) == 1 for own in stacks.lines.values()):
        notes.append("No label is found in two storeys, so no column is known to stand above another.")
    pairs = [steel_against(columns[upper], columns[lower]) for upper, lower in top_heavy(stacks, columns)]
    more = [f"{len(pairs) - 10} more columns have more steel than the one below."] * (len(pairs) > 10)
    return [*notes, *(f"{pair}." for pair in pairs[:10]), *more]


def steel_cost(marking: Marking, designs: Designs) -> tuple[float, float] | None:
    """In kg: the bars and ties of the designed members, and what they would have each by itself."""
    own = [item for item in designs if item.result.code == marking.code and item.chosen]
    pairs = [(item.result.subject, item._alone or item.result.subject) for item in own]
    if not pairs or not all(length_of(column) for column, _ in pairs):
        return None
    marked, alone = (DENSITY * sum(steel_in(c) * length_of(c) for c in side) for side in zip(*pairs, strict=True))
    return marked, alone


def _cost(marking: Marking, designs: Designs) -> str:
    pairs = [(own.result.subject, own._alone) for own in designs if own.result.code == marking.code and own._alone]
    if not pairs:
        return ""
    alone = f"with each member designed by itself, in {counted(len({own.cross_section for _, own in pairs}), 'cage')}"
    if masses := steel_cost(marking, designs):
        unit, size = measures_of(pairs[0][0]).mass
        weights = f"weigh {masses[0] / size:,.0f} {unit}, against {masses[1] / size:,.0f} {unit}"
        return f"Bars and ties {weights} {alone}: {_change(*masses)}."
    areas = (sum(own.count * steel_in(own) for own in side) for side in zip(*pairs, strict=True))
    return f"Taking the members as equally long, there is {_change(*areas)} steel than {alone}."


def _cost_of_stacking(marking: Marking, designs: Designs) -> str:
    alone = {item.result: item._alone for item in designs if item.result.code == marking.code and item._alone}
    added = 0.0
    for cells in marking.stacks.lines.values():
        above = 0.0
        for result in (marking.results[place] for storey, own in cells.items() if storey for place in own):
            if column := alone.get(result):
                above = min(max(above, _bars_in(column)), _bars_in(result.subject))
                added += max(above - _bars_in(column), 0) * length_of(column)
    if added < 1e-9 or (share := added / sum(steel_in(own) * length_of(own) for own in alone.values())) < 0.01:
        return ""
    return f"About {100 * share:.0f} points of that are there so that no column has more steel than the one below."


def _bars_in(column: Column) -> float:
    return column.cross_section.section.steel_area


def _change(marked: float, alone: float) -> str:
    percent = round(100 * (marked / alone - 1), 1)
    return f"{abs(percent):.1f} % {'less' if percent < 0 else 'more'}"
