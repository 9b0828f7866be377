"""A header copied from ETABS's grid, where a line break parts each name from its unit.

Pasted into a text file or a sheet it runs over many rows, each with one column's unit and the next column's name.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from colcheck.errors import InputError
from colcheck.reading.grids import Row, shown
from colcheck.reading.quantities import is_ton, kind_of_unit

_MOST_COLUMNS = 100


def with_header_joined(rows: Iterator[Row], most_rows: int) -> Iterator[Row]:
    """Takes at most `most_rows`, and leaves the rest."""
    held: list[Row] = []
    try:
        for row in islice(rows, most_rows):
            if held and not (len(held) < _MOST_COLUMNS and _goes_on(held[0], row)):
                yield from _joined(held)
                held = []
            held.append(row)
    except InputError:
        yield from _joined(held)
        raise
    yield from _joined(held)


def _left(row: Row) -> int:
    return next((place for place, cell in row.by_place().items() if shown(cell)), 0)


def _texts(row: Row, left: int) -> list[str]:
    """From the column `left` to the last that is filled."""
    filled = {place: text for place, cell in row.by_place().items() if (text := shown(cell))}
    return [filled.get(place, "") for place in range(left, min(max(filled, default=0), left + _MOST_COLUMNS) + 1)]


def _goes_on(first: Row, row: Row) -> bool:
    if _left(row) < (left := _left(first)):
        return False
    unit, *names = _texts(row, left) or [""]
    return bool(not unit or kind_of_unit(unit) or is_ton(unit)) and all(name[:1].isalpha() for name in names)


def _joined(rows: Sequence[Row]) -> Sequence[Row]:
    if len(rows) < 3:
        return rows
    left = _left(rows[0])
    headings, *steps = (_texts(row, left) for row in rows)
    if sum(bool(unit and names) for unit, *names in steps) < 2:
        return rows
    for unit, *names in steps:
        headings[-1] += f" [{unit}]" * bool(unit)
        headings += names
    cells = [""] * left + headings
    return [Row(rows[0].number, range(len(cells)), cells)]
