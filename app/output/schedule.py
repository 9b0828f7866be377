"""The column schedule as an office issues it: storeys down, marks across; then the governing forces."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from colcheck.account import counted, some
from colcheck.checking.results import Result, Results
from colcheck.designing.designs import Designs
from colcheck.designing.marks import Mark, Marking
from colcheck.display import typographic
from colcheck.model import account_of, full_name
from colcheck.output.designs import obstacles
from colcheck.output.marks import (
    LEGEND,
    NO_STOREY,
    bars_called,
    mark_notes,
    materials_text,
    size_text,
    steel_ratio,
    ties_called,
    verdict_of,
    without_design,
)
from colcheck.output.pages import BOX, COLOURS, HEADING, RATIO, Cell, Pages, Row, spans
from colcheck.output.summaries import cover_text, display_of, gathered
from colcheck.output.text import MOST_REMARKS, capped
from colcheck.provisions import Force, Moment
from colcheck.reading.names import distinct

_MOST_IN_ONE_BAND, _MOST_ACROSS, _FEWEST_ACROSS = 8, 6, 3
_WIDTH_OF_MARKS, _NARROWEST = 140, 23
_MOST_LINES_NAMED = 60
_LABELS = ("Size", "Concrete, steel", "Bars", "Ties", "Cover", "Steel ratio", "Utilisation", "In shear", "Verdict")
_CENTRED = {"align": "center"}
_RATIO = {"num_format": RATIO}
_HEAD = HEADING | BOX | _CENTRED


@frozen(eq=False)
class Issue:
    """What every sheet of one workbook shares."""

    book: Any
    results: Results
    markings: Sequence[Marking]
    designs: Designs | None
    paper: str

    def pages(self, name: str, title: str, widths: Sequence[float], markings: Sequence[Marking]) -> Pages:
        subject = self.results.subject
        given = subject.spec.get("report", {})
        job = "; ".join(given[key] for key in ("job_no", "job_number", "job") if key in given)
        project, codes = given.get("project") or subject.name, "; ".join(map(code_title, markings))
        fields = [
            [f"Project: {project}", f"Job number: {job}", f"Date: {given.get('date', '')}"],
            [
                f"Code: {codes}",
                *(f"{by.capitalize()} by: {given.get(f'{by}_by', '')}" for by in ("prepared", "checked")),
            ],
        ]
        heading = [Cell(title, {"bold": True, "font_size": 14, "font_color": HEADING["bg_color"]}, len(widths))]
        block = [[Cell(text, BOX, span) for text, span in zip(row, spans(widths, 3), strict=True)] for row in fields]
        return Pages(self.book, name, widths, self.paper, [heading, *block, []])


def code_title(marking: Marking) -> str:
    return next((result.applied.title for result in marking.results if result._job), marking.code)


def add_schedules(issue: Issue) -> None:
    """A sheet for each code."""
    codes = distinct([re.sub(r"[^\w.-]", "-", own.code).lower()[:11] for own in issue.markings])
    for marking, code in zip(issue.markings, codes, strict=True):
        _add_schedule(issue, marking, "Column schedule" + f" {code}" * (len(codes) > 1))


def _add_schedule(issue: Issue, marking: Marking, name: str) -> None:
    marks, missing = marking.marks, without_design(issue.designs)
    bands = 1 if len(marks) <= _MOST_IN_ONE_BAND else math.ceil(len(marks) / _MOST_ACROSS)
    across = math.ceil(len(marks) / bands)
    count = max(across, _FEWEST_ACROSS)
    widths = [11, 14, *[max(_WIDTH_OF_MARKS / count, _NARROWEST)] * count]
    pages = issue.pages(name, "Column schedule", widths, [marking])
    for text, status in _banners(issue, marking, missing):
        style = {"bg_color": COLOURS[status], **BOX} | ({} if status == "not-checked" else {"bold": True})
        pages.add([[Cell(text, style, 2 + count)]])
    for start in range(0, len(marks), across):
        band = marks[start : start + across]
        heading = [
            [],
            [Cell("Storey", _HEAD), Cell("Mark", _HEAD), *(Cell(mark.name, _HEAD) for mark in band)],
            _described("Column lines", [some(mark.lines, _MOST_LINES_NAMED) for mark in band]),
            _described("Number off", [max(map(_number_in, mark.cells.values())) for mark in band]),
        ]
        storeys = [own for own in marking.stacks.storeys if any(own in mark.cells for mark in band)]
        blocks = [_storey_rows(storey, band, missing, _blank(issue.results)) for storey in storeys]
        if start:
            pages.keep_together([*heading, *(row for block in blocks for row in block)])
        for block in blocks:
            pages.add(block, heading, block is blocks[0])
    for title, lines in _notes(issue, marking, missing).items():
        pages.add_notes(title, capped(lines, "And {} more, which the later sheets have."))


def _described(label: str, values: Sequence[str | int]) -> Row:
    return [Cell(None, BOX), Cell(label, BOX), *(Cell(value, BOX | _CENTRED) for value in values)]


def _number_in(cell: Sequence[Result]) -> int:
    return sum(result.subject.count for result in cell)


def _banners(issue: Issue, marking: Marking, missing: set[Result]) -> Iterator[tuple[str, str]]:
    results, own = issue.results, marking.results
    counts = {
        "with NO DESIGN": sum(result in missing for result in own),
        "FAILING": sum(result.status == "fail" and result not in missing for result in own),
        "NOT COVERED": sum(result.status == "not-covered" and result not in missing for result in own),
    }
    members = counted(len(own), "member")
    if troubles := ", ".join(f"{count} {words}" for words, count in counts.items() if count):
        status = "fail" if any(result.status == "fail" for result in own) else "not-covered"
        yield f"DOES NOT PASS. Of {members}: {troubles}. The reasons are under the schedule.", status
    elif results.gaps or results.errors:
        yield f"DOES NOT PASS, since not everything was checked. The {members} below had no failure.", "not-covered"
    else:
        yield f"PASS: {'all ' * (len(own) > 1)}{members}, in the checks that were made.", "pass"
    yield from ((f"NOT CHECKED: {gap[:1500]}.", "not-covered") for gap in results.gaps[:MOST_REMARKS])
    yield from ((f"Plugin error: {error}", "not-covered") for error in results.errors)
    if getattr(results.subject, "picked", None) is not None:
        yield "Only the members that were picked are here. The rest are NOT CHECKED.", "not-covered"
    if asked := results.subject.spec.get("leave_out"):
        yield f"Left out as the file asks, and NOT CHECKED: {some(asked, 30)}.", "not-covered"
    left = [*gathered(own, lambda result: result.not_checked)[:12], "Seismic detailing, fire and serviceability."]
    left += [f"In the load table: {force}." for force in account_of(results.subject).forces]
    yield typographic(f"Not checked: {' '.join(left)}").replace("`", ""), "not-checked"


def _blank(results: Results) -> str:
    """For a storey that a mark lacks, where a column may yet stand if some were not checked."""
    subject = results.subject
    is_partial = results.gaps or subject.spec.get("leave_out") or getattr(subject, "picked", None) is not None
    return "none checked" if is_partial else "no column"


def _storey_rows(storey: str, band: Sequence[Mark], missing: set[Result], blank: str) -> list[Row]:
    edges = [{"left": 1, "right": 1, "border_color": BOX["border_color"]} for _ in _LABELS]
    edges[0]["top"] = edges[-1]["bottom"] = 1
    rows = [
        [Cell(None if place else storey or NO_STOREY, edge | {"bold": True}), Cell(label, edge)]
        for place, (label, edge) in enumerate(zip(_LABELS, edges, strict=True))
    ]
    for mark in band:
        cells = [Cell(blank * (label == "Cover"), {"font_color": "#808080"}) for label in _LABELS]
        cells = _cells(mark.cells[storey], missing) if storey in mark.cells else cells
        for row, cell, edge in zip(rows, cells, edges, strict=True):
            row.append(cell._replace(style={**edge, **_CENTRED, **cell.style}))
    return list(rows)


def _cells(cell: Sequence[Result], missing: set[Result]) -> list[Cell]:
    """Under _LABELS."""
    column, verdict = cell[0].subject, verdict_of(cell, missing)
    plain = {"bg_color": COLOURS[verdict.status]}
    bold, ratio = plain | {"bold": True}, plain | _RATIO
    tried = "tried: " * (column.sized and missing.issuperset(cell))
    return [
        Cell(size_text(column), bold),
        Cell(typographic(materials_text(column)), plain),
        Cell(tried + bars_called(column), plain if tried else bold),
        Cell(ties_called(column), plain),
        Cell(cover_text(column) if column.sized else "-", plain),
        Cell(steel_ratio(column) or "-", plain | {"num_format": "0.00%"}),
        *(Cell("-" if own is None or not column.sized else own, ratio) for own in (verdict.strength, verdict.shear)),
        Cell(verdict.words, bold),
    ]


def _notes(issue: Issue, marking: Marking, missing: set[Result]) -> dict[str, list[str]]:
    own = marking.results
    return {
        "No design": obstacles([item for item in issue.designs or () if item.result.code == marking.code]),
        "Why it does not pass": gathered(own, lambda result: () if result in missing else result.reasons),
        "Warnings": gathered(own, lambda result: result.warnings),
        "Confirm in the standard": gathered(own, lambda result: result.unconfirmed),
        "Notes": [
            " ".join(mark_notes(marking, issue.designs)),
            "Utilisation is for axial force with bending. It and that in shear are the greatest of the members in the "
            "cell, each checked with the bars and ties shown.",
            LEGEND,
        ],
    }


def add_forces(issue: Issue) -> None:
    display, missing = display_of(issue.results[0]), without_design(issue.designs)
    forces = (("N", Force), ("Mx", Moment), ("My", Moment), ("Design Mx", Moment), ("Design My", Moment))
    titles = [
        *("Mark", "Storey", "Member", "Load that governs strength"),
        *(typographic(display.heading(*own)) for own in forces),
        *("Utilisation", "Load that governs shear", display.heading("V", Force), "In shear", "Verdict"),
    ]
    sizes = [display.unit(kind)[1] for _, kind in (*forces, ("V", Force))]
    widths = [6, 10, 15, 28, 8, 8, 8, 9, 9, 10, 28, 8, 8, 23]
    pages = issue.pages("Governing forces", "Governing forces", widths, issue.markings)
    for marking in issue.markings:
        named = [[], [Cell(code_title(marking), {"bold": True}, len(widths))]] * (len(issue.markings) > 1)
        heading, opens = [*named, [Cell(title, _HEAD) for title in titles]], True
        for mark in marking.marks:
            for storey, cell in mark.cells.items():
                worst = max(cell, key=lambda result: result.checks["strength"].utilisation or 0)
                for result in cell:
                    style = BOX | ({"bold": True} if result is worst else {})
                    names = [Cell(text, style) for text in (mark.name, storey, full_name(result.subject))]
                    pages.add([[*names, *_force_cells(result, sizes, style, missing)]], heading, opens)
                    opens = False
    notes = [
        "Forces are factored, and compression is positive. Mx and My are the larger end moments, as given. The design "
        "moments are those checked, with the code's minimum eccentricity and slenderness. V is the larger of the two "
        "shears, or on a circle their resultant.",
        "The member in bold governs the strength of its mark in that storey.",
    ]
    pages.add_notes("Notes", [*notes, *issue.results.notes])


def _force_cells(result: Result, sizes: Sequence[float], style: dict[str, Any], missing: set[Result]) -> list[Cell]:
    verdict = verdict_of([result], missing)
    said = Cell(verdict.words, style | {"bg_color": COLOURS[verdict.status]} | _CENTRED)
    if result._outcome is None or not result.subject.sized:
        return [*[Cell(None, style)] * 10, said]
    number, ratio = style | {"num_format": "0.0_)" if sizes[0] < 5e3 else "0.00_)"}, style | _CENTRED | _RATIO
    case, shear = result._worst_in("strength"), result._worst_in("shear")
    design = np.nan_to_num(result._deciding_forces(case.row)[1:], nan=np.inf)
    values = (*result._first_order_forces(case.row), *design, result._outcome.shear.force[shear.row])
    *forces, V = (Cell(float(value / size), number) for value, size in zip(values, sizes, strict=True))
    in_shear = [Cell(shear.name, style), V, Cell(verdict.shear, ratio)] if verdict.shear else [Cell(None, style)] * 3
    return [Cell(case.name, style), *forces, Cell(verdict.strength, ratio), *in_shear, said]
