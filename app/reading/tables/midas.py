"""The Beam Force table of MIDAS Gen and Civil."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from attrs import evolve

from colcheck.account import some
from colcheck.core import Array
from colcheck.reading.tables.cases import ENVELOPE, Bound, Case
from colcheck.reading.tables.diagrams import Diagrams, Named, all_in_tension, short_of_an_end, table_of
from colcheck.reading.tables.labels import Labels, together
from colcheck.reading.tables.model import Table
from colcheck.reading.tables.shears import read_shears
from colcheck.reading.tables.sheet import Sheet

_ELEMENT_KEYS = ("Elem", "element")
_BOUNDS = ENVELOPE | {"all": Bound.SIZE}
_BOUNDED = re.compile(r"(.+?)\s*\((?:(cb[a-z]*|mv|sm|cs|th):)?(max|min|all)\)", re.IGNORECASE)
_END = re.compile(r"(?:part\s*)?([ij])\s*(?:\[\s*\d+\s*\])?")
_PART_NAMES = {0.0: "I", 0.25: "1/4", 0.5: "2/4", 0.75: "3/4", 1.0: "J"}
_MONTHS = {"jan": "1", "feb": "2", "mar": "3", "apr": "4"}


def recognises(keys: set[str]) -> bool:
    named = {"load", "part"} <= keys and bool(keys & {"elem", "element"})
    return named and len(keys & {"axial", "momenty", "momentz"}) >= 2


def read(sheet: Sheet) -> Table:
    axial, strong, weak, load = map(sheet.require, ("Axial", "Moment-y", "Moment-z", "Load"))
    sheet.expect({axial: "force", strong: "moment", weak: "moment"})
    sheet.known |= {place: "label" for place, own in sheet.headings.items() if own.key == "index"}
    sheet.skip_cases(sheet.labels(load, required=True), lambda name: (name, _bounded(name)[0]))
    sheet.skip_cases(sheet.labels(sheet.find("stage")))
    forces = (-sheet.values(axial, "force"), sheet.values(strong, "moment"), sheet.values(weak, "moment"))
    members = sheet.labels(sheet.require(*_ELEMENT_KEYS), required=True).renamed(lambda name: Named((name,)))
    parts = sheet.measured(sheet.require("Part"), _share_of_length, "I, 1/4, 2/4, 3/4 or J")
    cases = _cases(sheet, load, parts)
    shears, about_shears = read_shears(sheet, axial, {"z": "Vy", "y": "Vx"})
    notes = [
        f"MIDAS beam forces: N = -Axial in {sheet.units[axial]}; Mx = Moment-y and My = Moment-z in "
        f"{sheet.units[strong]}; y is local axis z and x local axis y. End I is the bottom; equal signs at both ends "
        "are single curvature.",
        *about_shears,
    ]
    diagrams = Diagrams(members, cases, parts, forces, shears, np.zeros(len(sheet)))
    table = table_of(diagrams, sheet.reading.all_cases, notes, ("+y", "+z"))
    warnings = (
        "MIDAS's signs are taken from real exports, not from its manual: tension is positive, and the moments are "
        "internal forces. Which face a positive moment compresses is not confirmed.",
        "Each element is checked as a whole column. Where a column is made of several, give its whole length.",
        *_about_concurrent(cases),
        *short_of_an_end(diagrams),
        *all_in_tension(table, "MIDAS gives compression as negative"),
    )
    return evolve(table, warnings=(*warnings, *table.warnings), faces_known=False)


def _cases(sheet: Sheet, load: int, parts: Array) -> Labels[tuple[Case, Bound]]:
    columns = [sheet.labels(place) for place in (load, *map(sheet.find, ("stage", "step", "component")))]
    sections = Labels((4 * parts).astype(np.intp), list(_PART_NAMES.values())).take(np.arange(len(parts)))
    return together(*columns, sections).renamed(lambda own: _case(*own))


def _case(load: str, stage: str, step: str, component: str, part: str) -> tuple[Case, Bound]:
    name, limit = _bounded(load)
    if not limit and step.casefold() in _BOUNDS:
        limit, step = step.casefold(), ""
    when = ", ".join(filter(None, [stage, step]))
    if name.upper().endswith("(RS)"):
        return Case(name, when), Bound.SIZE
    if component:
        # The row is one section's own state, which the same row at another section does not share.
        return Case(name, when, state=f"{limit} {component} at {part}".strip()), Bound.NONE
    return Case(name, when), _BOUNDS.get(limit, Bound.NONE)


def _bounded(load: str) -> tuple[str, str]:
    """The name, and "max", "min" or "all" for an envelope."""
    found = _BOUNDED.fullmatch(load)
    return (found[1] + f"({found[2]})" * bool(found[2]), found[3].casefold()) if found else (load, "")


def _share_of_length(part: str) -> float | None:
    text = part.casefold()
    if end := _END.fullmatch(text):
        return float(end[1] == "j")
    if re.fullmatch(r"0[.,](25|50?|75)", text):
        return float(text.replace(",", "."))
    # Excel takes 1/4 for a date: the 4th of January, or the 1st of April.
    words = [_MONTHS.get(word[:3], word.lstrip("0")) for word in re.findall(r"\d+|[a-z]+", text.removeprefix("part"))]
    numbers = sorted(word for word in words if not re.fullmatch(r"\d{2}|\d{4}", word))
    is_quarter = len(words) <= 3 and len(numbers) == 2 and numbers[0] in ("1", "2", "3") and numbers[1] == "4"
    return int(numbers[0]) / 4 if is_quarter else 0.5 if text == "1/2" else None


def _about_concurrent(cases: Labels[tuple[Case, Bound]]) -> Iterator[str]:
    limits: defaultdict[str, set[str]] = defaultdict(set)
    for case, _ in cases.names:
        if case.state:
            limits[case.name].add(case.state.partition(" ")[0])
    if limits:
        yield (
            "Each row with a Component holds forces that act together at one section. It is checked as a load of its "
            "own, with its moments over the whole length. States that the table does not list are not checked."
        )
    if lone := some(name for name, own in limits.items() if own & set(_BOUNDS) and not set(ENVELOPE) <= own):
        yield f"The table does not have both (max) and (min), and what it lacks is not checked: {lone}."
