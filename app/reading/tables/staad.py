"""STAAD.Pro's table of beam end forces."""

from collections import defaultdict

import numpy as np

from colcheck.provisions.loads import Loads
from colcheck.reading.tables.model import Table, TableMember
from colcheck.reading.tables.sheet import Sheet


def recognises(keys: set[str]) -> bool:
    return {"beam", "lc", "node"} <= keys


def read(sheet: Sheet, all_cases: bool) -> Table:
    axial, strong, weak = (
        sheet.require("Fx", "axialforce"),
        sheet.require("Mz", "momentz"),
        sheet.require("My", "momenty"),
    )
    Fx, Mz, My = sheet.values(axial, "force"), sheet.values(strong, "moment"), sheet.values(weak, "moment")
    node = sheet.require("node")
    beams, cases = (_filled_down(sheet, sheet.require(key)) for key in ("beam", "lc"))
    rows_of: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    for index, key in enumerate(zip(beams, cases, strict=True)):
        rows_of[key].append(index)

    nodes = sheet.texts(node, required=True)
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
    loads = Loads.of(Fx[start], [case for _, case in rows_of], **ends)

    note = (
        f"STAAD.Pro beam end forces: N = Fx in {sheet.units[axial]}; Mx = Mz and My = My in {sheet.units[strong]}; "
        "the end node's row is negated, and the start node is the bottom; x is local z, and y is local -y."
    )
    warning = "The table gives end forces only, and does not mark unfactored cases: every case is checked as factored."
    members = tuple(TableMember((beam,), loads.take(np.array(rows))) for beam, rows in loads_of.items())
    return Table(members, (note,), (warning,))


def _filled_down(sheet: Sheet, place: int) -> list[str]:
    texts = sheet.texts(place)
    if not texts[0]:
        raise sheet.error(0, place, "the cell is empty")
    for index in range(1, len(texts)):
        texts[index] = texts[index] or texts[index - 1]
    return texts
