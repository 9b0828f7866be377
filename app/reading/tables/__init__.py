"""Load tables: the plain table, and the exports of analysis programs as they come."""

import re
from collections.abc import Callable, Sequence
from hashlib import sha256
from itertools import islice

from attrs import evolve, frozen

from colcheck.account import some
from colcheck.errors import InputError, nearest
from colcheck.reading.grids import Grid, Row, grids
from colcheck.reading.quantities import unit_size
from colcheck.reading.tables import csi, plain, staad
from colcheck.reading.tables.headings import heading_of
from colcheck.reading.tables.leftovers import closed
from colcheck.reading.tables.model import Reading, Table, TableMember
from colcheck.reading.tables.sheet import Sheet
from colcheck.reading.text import PathLike, read_bytes

__all__ = ["Table", "TableMember", "read_table"]

MOST_MEGABYTES = 300
MOST_TITLE_ROWS = 1000
_LAYOUTS = ((csi.recognises, csi.read), (staad.recognises, staad.read), (plain.recognises, plain.read))


@frozen(eq=False)
class _Found:
    """A grid whose rows have been read as far as a header."""

    grid: Grid
    above: list[Row]
    header: Row
    read: Callable[[Sheet], Table]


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
    try:
        data = read_bytes(path, MOST_MEGABYTES)
        candidates = grids(data, encoding)
        found, *others = _tables(candidates if sheet is None else _named(candidates, sheet))
        cells = Sheet(found.grid, found.header, reading)
        table = closed(found.read(cells), cells, found.above)
    except InputError as error:
        raise error.within(str(path)) from None
    notes, gaps = _about_sheets(found.grid, others, candidates, sheet is not None) if found.grid.sheet else ([], [])
    notes += filter(None, [found.grid.note])
    return evolve(table, notes=(*notes, *table.notes), gaps=(*gaps, *table.gaps), digest=sha256(data).hexdigest())


def _units(text: str) -> tuple[str, str]:
    force, length = [*map(str.strip, re.split("[,;]", text, maxsplit=1)), ""][:2]
    try:
        unit_size(force, "force"), unit_size(length, "length")
    except ValueError as error:
        raise InputError(f'expected a force and a length, such as "kN,m" ({error})', "table_units") from None
    return force, length


def _named(candidates: list[Grid], wanted: str) -> list[Grid]:
    named = [grid for grid in candidates if (grid.sheet or "").strip().casefold() == wanted.strip().casefold()]
    if not named:
        raise InputError(f'there is no sheet "{wanted}"{nearest(wanted, (g.sheet for g in candidates if g.sheet))}')
    return named


def _tables(candidates: list[Grid]) -> list[_Found]:
    """The table to read, then any others."""
    found = list(filter(None, map(_find_header, candidates)))
    if not found:
        raise InputError(
            "no table of loads was recognised. Expected a header such as `name, N [kN], Mx [kN*m], My [kN*m]`, "
            f"or column forces from ETABS, SAP2000 or STAAD.Pro (the limit is {MOST_TITLE_ROWS} rows above the header)"
        )
    if not found[0].grid.sheet:
        return [max(found, key=lambda table: len(table.header.cells))]
    seen = [table for table in found if not table.grid.hidden] or found
    chosen = seen if len(seen) == 1 else [t for t in seen if "element forces" in str(t.grid.sheet).casefold()]
    if len(chosen) != 1:
        raise InputError(f"several sheets hold loads; choose one with --sheet: {_quoted([t.grid for t in seen])}")
    return [chosen[0], *(table for table in found if table is not chosen[0])]


def _find_header(grid: Grid) -> _Found | None:
    above: list[Row] = []
    try:
        for row in islice(grid.rows, MOST_TITLE_ROWS):
            words = (cell for cell in row.cells if isinstance(cell, str) and 0 < len(cell) < 100)
            keys = {heading_of(word).key for word in words}
            for recognises, read in _LAYOUTS:
                if recognises(keys):
                    return _Found(grid, above, row, read)
            above.append(row)
    except InputError:
        if grid.sheet or grid.delimiter == ",":
            raise
    return None


def _about_sheets(read: Grid, others: list[_Found], sheets: list[Grid], chosen: bool) -> tuple[list[str], list[str]]:
    """Notes and gaps."""
    hidden, visible = ([table.grid for table in others if table.grid.hidden == state] for state in (True, False))
    rest = [grid for grid in sheets if grid not in (read, *hidden, *visible)]
    note = f'Sheet "{read.sheet}" was read.'
    note += f" Hidden, and left out: {_quoted(hidden)}." * bool(hidden)
    note += f" {'Not asked for' if chosen else 'No table of column loads was found in'}: {_quoted(rest)}." * bool(rest)
    gaps = [f"there are loads in {_quoted(visible)} too, which is not read; choose with --sheet"] * bool(visible)
    if read.hidden and not chosen:
        gaps.append(f'the only loads found are in the hidden sheet "{read.sheet}"; confirm it with --sheet')
    return [note], gaps


def _quoted(sheets: list[Grid]) -> str:
    return some(f'"{grid.sheet}"' for grid in sheets)
