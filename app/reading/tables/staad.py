"""STAAD.Pro's table of beam end forces."""

import re
from collections import defaultdict

import numpy as np

from colcheck.errors import InputError
from colcheck.provisions.loads import Loads
from colcheck.reading.tables.labels import Labels, filled_down
from colcheck.reading.tables.model import Table, TableMember
from colcheck.reading.tables.shears import read_shears
from colcheck.reading.tables.sheet import Sheet

_OTHER_FORCES = {"fy": "shear", "fz": "shear", "mx": "torsion", "momentx": "torsion"}


def recognises(keys: set[str]) -> bool:
    return {"beam", "lc", "node"} <= keys


def read(sheet: Sheet) -> Table:
    _refuse_summary(sheet)
    axial, strong, weak = (
        sheet.require("Fx", "axialforce"),
        sheet.require("Mz", "momentz"),
        sheet.require("My", "momenty"),
    )
    sheet.expect({axial: "force", strong: "moment", weak: "moment"})
    sheet.known |= {place: _OTHER_FORCES[own.key] for place, own in sheet.headings.items() if own.key in _OTHER_FORCES}
    node = sheet.require("node")
    beams, cases = (_filled_down(sheet, sheet.require(key)) for key in ("beam", "lc"))
    kept = sheet.skip_cases(cases)
    Fx, Mz, My = sheet.values(axial, "force"), sheet.values(strong, "moment"), sheet.values(weak, "moment")
    rows_of: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    for index, key in enumerate(zip(beams.take(kept).each(), cases.take(kept).each(), strict=True)):
        rows_of[key].append(index)

    nodes = sheet.labels(node, required=True).each()
    first_rows: dict[str, list[int]] = {}
    loads_of: defaultdict[str, list[int]] = defaultdict(list)
    for load, ((beam, case), rows) in enumerate(rows_of.items()):
        if len(rows) != 2:
            raise sheet.error(
                rows[-1], node, f'beam {beam}, case "{case}" needs a start row and an end row; it has {len(rows)}'
            )
        if [nodes[row] for row in rows] != [nodes[row] for row in first_rows.setdefault(beam, rows)]:
            raise sheet.error(rows[0], node, f"the nodes of beam {beam} change order; export the table unsorted")
        loads_of[beam].append(load)
    start, end = np.array(list(rows_of.values())).T
    ends = {"N_top": -Fx[end], "Mx_bottom": Mz[start], "Mx_top": -Mz[end], "My_bottom": My[start], "My_top": -My[end]}
    shears, about_shears = read_shears(sheet, axial, {"y": "Vy", "z": "Vx"})
    ends |= {field: np.fmax(sizes[start], sizes[end]) for field, sizes in shears.items()}
    loads = Loads.of(Fx[start], [case for _, case in rows_of], **ends)

    note = (
        f"STAAD.Pro beam end forces: N = Fx in {sheet.units[axial]}; Mx = Mz and My = My in {sheet.units[strong]}; "
        "the end node's row is negated, and the start node is the bottom; x is local z, and y is local -y."
    )
    warning = "The table gives end forces only, and does not mark unfactored cases: every case is checked as factored."
    members = tuple(
        TableMember((beam,), loads.take(np.array(own)), np.concatenate([start[own], end[own]]))
        for beam, own in loads_of.items()
    )
    return Table(members, (note, *about_shears), (warning,), ("+z", "-y"))


def _refuse_summary(sheet: Sheet) -> None:
    for place in sheet.body.places[:2]:
        for index, cell in sheet.body.filled(place):
            if isinstance(cell, str) and re.fullmatch(r"\s*(max|min)\s*[fm][xyz]\s*", cell, re.IGNORECASE):
                raise InputError(
                    "this is STAAD.Pro's Summary tab, which has only the extremes of each force; copy the All tab",
                    f"row {sheet.body.numbers[index]}",
                )


def _filled_down(sheet: Sheet, place: int) -> Labels[str]:
    labels = filled_down(sheet.labels(place))
    if not labels.names[0]:
        raise sheet.error(0, place, "the cell is empty")
    return labels
