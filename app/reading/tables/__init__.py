"""Load tables: the plain table, and the exports of analysis programs as they come."""

from collections.abc import Callable, Iterator
from hashlib import sha256
from itertools import islice
from typing import Any

from attrs import evolve

from colcheck.errors import InputError, nearest
from colcheck.reading.tables import csi, plain, staad
from colcheck.reading.tables.grids import MOST_COLUMNS, Grid, grids
from colcheck.reading.tables.model import Table, TableMember
from colcheck.reading.tables.sheet import Heading, Sheet
from colcheck.reading.text import PathLike, read_bytes

__all__ = ["Table", "TableMember", "read_table"]

MOST_MEGABYTES = 300
_LAYOUTS = ((csi.recognises, csi.read), (staad.recognises, staad.read), (plain.recognises, plain.read))
_Reader = Callable[[Sheet, bool], Table]
_Rows = Iterator[tuple[int, list[Any]]]


def read_table(path: PathLike, sheet: str | None, decimal: str | None, encoding: str | None, all_cases: bool) -> Table:
    try:
        data = read_bytes(path, MOST_MEGABYTES)
        grid, rows, header, read = _find_table(list(grids(data, encoding)), sheet)
        table = read(Sheet(header, *_body(rows, header), grid.delimiter, decimal), all_cases)
    except InputError as error:
        raise error.within(str(path)) from None
    where = f'Sheet "{grid.sheet}" was read.' if grid.sheet else grid.note
    return evolve(table, notes=(*filter(None, [where]), *table.notes), digest=sha256(data).hexdigest())


def _find_table(candidates: list[Grid], wanted: str | None) -> tuple[Grid, _Rows, list[Any], _Reader]:
    if wanted is not None:
        names = [grid.sheet for grid in candidates if grid.sheet]
        candidates = [grid for grid in candidates if (grid.sheet or "").casefold() == wanted.casefold()]
        if not candidates:
            raise InputError(f'there is no sheet "{wanted}"{nearest(wanted, names)}')
    found = [(grid, *start) for grid in candidates if (start := _header(grid))]
    if not found:
        raise InputError(
            "no table of loads was recognised. Expected a header such as `name, N [kN], Mx [kN*m], My [kN*m]`, "
            "or column forces from ETABS, SAP2000 or STAAD.Pro"
        )
    if len(found) > 1 and found[0][0].sheet:
        element_forces = [table for table in found if "element forces" in str(table[0].sheet).casefold()]
        if len(element_forces) != 1:
            sheets = ", ".join(f'"{table[0].sheet}"' for table in found)
            raise InputError(f"several sheets hold loads; choose one with --sheet: {sheets}")
        return element_forces[0]
    return max(found, key=lambda table: len(table[2]))


def _header(grid: Grid) -> tuple[_Rows, list[Any], _Reader] | None:
    rows = enumerate(grid.rows, 1)
    try:
        for _, row in islice(rows, 100):
            keys = {Heading.of(cell).key for cell in row[:MOST_COLUMNS] if 0 < len(str(cell)) < 100}
            for recognises, read in _LAYOUTS:
                if recognises(keys):
                    return rows, row[:MOST_COLUMNS], read
    except InputError:
        if grid.sheet or grid.delimiter == ",":
            raise
    return None


def _body(rows: _Rows, header: list[Any]) -> tuple[list[list[Any]], list[int]]:
    body, numbers = [], []
    for number, row in rows:
        first = str(row[0]) if row else ""
        if first.startswith("TABLE:"):
            raise InputError("a second table starts here; export one table to a file", f"row {number}")
        if (first.strip() or any(str(cell).strip() for cell in row)) and row != header:
            body.append(row)
            numbers.append(number)
    return body, numbers
