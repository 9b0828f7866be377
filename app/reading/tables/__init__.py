"""Load tables: the plain table, and the exports of analysis programs as they come."""

import re
from collections.abc import Sequence
from hashlib import sha256

from attrs import evolve

from colcheck.errors import InputError
from colcheck.reading.grids import Grid, grids
from colcheck.reading.quantities import unit_size
from colcheck.reading.tables.finding import about_sheets, find_table
from colcheck.reading.tables.leftovers import closed
from colcheck.reading.tables.model import Reading, Table, TableMember
from colcheck.reading.tables.sheet import Sheet
from colcheck.reading.text import PathLike, read_bytes

__all__ = ["Table", "TableMember", "read_table"]

MOST_MEGABYTES = 300
_ENCODING = "The file's code page was guessed; if its text is garbled here, give --encoding, such as gbk or cp949"


def read_table(
    path: PathLike,
    sheet: str | None,
    decimal: str | None,
    encoding: str | None,
    all_cases: bool,
    skip: Sequence[str] = (),
    units: str | None = None,
) -> Table:
    reading = Reading(decimal, all_cases, skip, _units(units) if units else None)
    is_guessed = False
    try:
        digest, found = _opened(path, encoding)
        start, others = find_table(found, sheet)
        del found  # Each way to split a text holds the whole of it.
        assert start.read
        is_guessed = bool(start.grid.note and (start.grid.delimiter or start.grid.printed))
        cells = Sheet(start.grid, start.rows[-1], reading)
        table = closed(start.read(cells), cells, start.rows[:-1])
    except InputError as error:
        if is_guessed and not (error.key + error.problem).isascii():
            error = InputError(f"{error.problem}. {_ENCODING}", error.key, error.source)
        raise error.within(str(path)) from None
    notes, gaps = about_sheets(cells, others, sheet is not None)
    notes += filter(None, [start.grid.note])
    return evolve(table, notes=(*notes, *table.notes), gaps=(*gaps, *table.gaps), digest=digest)


def _opened(path: PathLike, encoding: str | None) -> tuple[str, list[Grid]]:
    data = read_bytes(path, MOST_MEGABYTES)
    return sha256(data).hexdigest(), grids(data, encoding)


def _units(text: str) -> tuple[str, str]:
    """Also as the programs show them: "kN-m" in ETABS 9, and "KN, m, C" in SAP2000."""
    text = re.sub(r"[,;]\s*[CF]$", "", text.strip())
    parts = re.split("[,;]" if re.search("[,;]", text) else r"[-*·\s]+", text, maxsplit=1)
    force, length = [*map(str.strip, parts), ""][:2]
    try:
        unit_size(force, "force"), unit_size(length, "length")
    except ValueError as error:
        raise InputError(f'expected a force and a length, such as "kN,m" ({error})', "table_units") from None
    return force, length
