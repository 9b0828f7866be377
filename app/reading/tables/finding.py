"""Finding the table among a file's sheets, and accounting for the others."""

from collections.abc import Callable, Sequence
from itertools import chain, islice

from attrs import frozen

from colcheck.account import some
from colcheck.errors import InputError, nearest
from colcheck.reading.grids import Grid, Row, shown
from colcheck.reading.quantities import kind_of_unit
from colcheck.reading.tables import csi, midas, plain, robot, staad
from colcheck.reading.tables.headings import heading_of
from colcheck.reading.tables.leftovers import looks_like_a_load
from colcheck.reading.tables.model import Table
from colcheck.reading.tables.pasted import with_header_joined
from colcheck.reading.tables.sheet import Sheet

MOST_TITLE_ROWS = 1000
_LAYOUTS = (
    (csi.recognises, csi.read),
    (csi.recognises_piers, csi.read_piers),
    (staad.recognises, staad.read),
    (midas.recognises, midas.read),
    (robot.recognises, robot.read),
    (plain.recognises, plain.read),
)
_NOT_RECOGNISED = (
    "no table of loads was recognised. Expected a header such as `name, N [kN], Mx [kN*m], My [kN*m]`, or one of: "
    "ETABS's column or pier forces, SAP2000's Element Forces - Frames, STAAD.Pro's beam end forces, MIDAS's beam "
    f"forces, Robot's forces by Bar/Node/Case (the limit is {MOST_TITLE_ROWS} rows above the header)"
)
_OTHER_MEMBERS = {"beam", "brace", "pier", "spandrel", "joint", "node", "link", "area", "shell"}


@frozen(eq=False)
class Start:
    """A grid whose rows have been read as far as a header, which is the last of `rows` if there is a `read`."""

    grid: Grid
    rows: list[Row]
    read: Callable[[Sheet], Table] | None = None


def find_table(grids: list[Grid], sheet: str | None) -> tuple[Start, list[Start]]:
    """The table to read, and the other sheets that were looked at."""
    starts = [_start_of(grid) for grid in (grids if sheet is None else _named(grids, sheet))]
    found = [start for start in starts if start.read]
    if not found:
        printed = [start for start in starts if start.grid.printed]
        raise InputError(_NOT_RECOGNISED + f". The file has the tables {_quoted(printed)}" * bool(printed))
    if not found[0].grid.sheet:
        return max(found, key=lambda start: len(start.rows[-1].cells)), []
    seen = [start for start in found if not start.grid.hidden] or found
    seen = [start for start in seen if start.read is not csi.read_piers] or seen
    chosen = seen if len(seen) == 1 else [own for own in seen if "element forces" in str(own.grid.sheet).casefold()]
    if len(chosen) != 1:
        raise InputError(f"several sheets hold loads; choose one with --sheet: {_quoted(seen)}")
    return chosen[0], [start for start in starts if start is not chosen[0]]


def about_sheets(table: Sheet, others: Sequence[Start], asked_for: bool) -> tuple[list[str], list[str]]:
    """Notes and gaps."""
    read = table.grid
    if not read.sheet:
        return [], []
    piers = [start for start in others if start.read is csi.read_piers and not start.grid.hidden]
    others = [start for start in others if start not in piers]
    loaded = [start for start in others if start.read or _may_hold_loads(start, table)]
    hidden, visible = ([start for start in loaded if start.grid.hidden == state] for state in (True, False))
    rest = [start for start in others if start not in loaded]
    note = f'{"Table" if read.printed else "Sheet"} "{read.sheet}" was read.'
    note += f" Hidden, and left out: {_quoted(hidden)}." * bool(hidden)
    note += f" The piers in {_quoted(piers)} are not checked; choose them with --sheet." * bool(piers)
    note += f" No table of column loads was found in: {_quoted(rest)}." * bool(rest)
    gaps = [f"there seem to be loads in {_quoted(visible)} too, which is not read; choose with --sheet"] * bool(visible)
    if read.hidden and not asked_for:
        gaps.append(f'the only loads found are in the hidden sheet "{read.sheet}"; confirm it with --sheet')
    return [note], gaps


def _named(grids: list[Grid], wanted: str) -> list[Grid]:
    named = [grid for grid in grids if (grid.sheet or "").strip().casefold() == wanted.strip().casefold()]
    if not named:
        raise InputError(f'there is no sheet "{wanted}"{nearest(wanted, (g.sheet for g in grids if g.sheet))}')
    return named


def _start_of(grid: Grid) -> Start:
    rows: list[Row] = []
    grid.rows = chain(with_header_joined(grid.rows, MOST_TITLE_ROWS), grid.rows)
    try:
        for row in islice(grid.rows, MOST_TITLE_ROWS):
            rows.append(row)
            keys = {heading_of(word).key for word in _words(row)}
            for recognises, read in _LAYOUTS:
                if recognises(keys):
                    return Start(grid, rows, read)
    except InputError:
        if grid.sheet or grid.delimiter == ",":
            raise
    return Start(grid, rows)


def _may_hold_loads(start: Start, table: Sheet) -> bool:
    """It goes on from the table with no header, or has forces and moments under headings that are not known."""
    if not start.rows or shown(start.rows[0].cells[0]).startswith("TABLE:"):
        return False
    for row in start.rows:
        headings = list(map(heading_of, _words(row)))
        if _OTHER_MEMBERS.intersection(heading.key for heading in headings):
            return False
        if {"force", "moment"} <= {kind_of_unit(heading.unit or heading.text) for heading in headings}:
            return True
    return looks_like_a_load(table, start.rows[0])


def _words(row: Row) -> list[str]:
    return [cell for cell in row.cells if isinstance(cell, str) and 0 < len(cell) < 100]


def _quoted(starts: Sequence[Start]) -> str:
    return some(f'"{start.grid.sheet}"' for start in starts)
