"""What stands under a header and is no load: its row of units, and the header again on a later page."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from operator import contains

from colcheck.errors import InputError
from colcheck.reading.grids import Cell, Grid, Row, Run, shown
from colcheck.reading.numbers import plain, readings
from colcheck.reading.quantities import is_ton, kind_of_unit, unit_size
from colcheck.reading.tables.headings import heading_of


class Header:
    """`units` and `repeats` are whole only once `rows_under` has run out."""

    def __init__(self, row: Row) -> None:
        self.headings = {place: own for place, cell in row.by_place().items() if (own := heading_of(cell)).text}
        self.units = {place: heading.unit for place, heading in self.headings.items()}
        self.repeats = 0
        self._own_rows, self._width = [row], max(self.headings) + 1

    def rows_under(self, grid: Grid) -> Iterator[Row | Run]:
        for position, row in enumerate(self._unpacked(chain(grid.rows, grid.rest))):
            if isinstance(row, Run):
                yield row
            elif isinstance(first := row.cells[0], str) and first.startswith("TABLE:"):
                raise InputError("a second table starts here; export one table to a file", f"row {row.number}")
            elif position == 0 and _is_units_row(row):
                self._take_units(row.number, row.by_place())
                self._own_rows.append(row)
            elif any(first == own.cells[0] and _same_cells(row, own) for own in self._own_rows):
                self.repeats += 1
            elif (mark := grid.delimiter) and any(map(shown, row.cells[self._width :])):
                problem = f"there are more cells than headings; a number or name with a `{mark}` in it needs quotes"
                raise InputError(problem, f"row {row.number}")
            else:
                yield row

    def _unpacked(self, rows: Iterator[Row | Run]) -> Iterator[Row | Run]:
        """A run stays whole unless one of its rows needs a closer look."""
        for row in rows:
            if isinstance(row, Run) and not self._is_all_loads(row.columns):
                yield from row.rows()
            else:
                yield row

    def _is_all_loads(self, columns: Sequence[Sequence[str]]) -> bool:
        may_repeat = any(
            len(own.cells) == len(columns) and all(map(contains, columns, own.cells)) for own in self._own_rows
        )
        beyond = any("".join(column).strip() for column in columns[self._width :])
        return not (may_repeat or beyond or "TABLE:" in "".join(columns[0]))

    def _take_units(self, number: int, cells: Mapping[int, Cell]) -> None:
        for place, cell in cells.items():
            if heading := self.headings.get(place):
                unit = _bare(cell)
                if kind_of_unit(heading.unit) and unit and not same_unit(heading.unit, unit):
                    where = f'row {number}, column "{heading.text}"'
                    raise InputError(f'the heading has "{heading.unit}" and this row "{unit}"', where)
                self.units[place] = unit or heading.unit


def same_unit(known: str, other: str) -> bool:
    kind = str(kind_of_unit(known))
    return kind_of_unit(other) == kind and unit_size(known, kind) == unit_size(other, kind)


def _same_cells(row: Row, other: Row) -> bool:
    return row.places == other.places and list(row.cells) == list(other.cells)


def _bare(cell: Cell) -> str:
    return plain(shown(cell)).strip("[]()- ")


def _is_units_row(row: Row) -> bool:
    cells = list(map(_bare, row.cells))
    forces = any(kind_of_unit(cell) in ("force", "moment") or is_ton(cell) for cell in cells)
    holds_values = any(readings(cell) or cell[:1].isdigit() or cell.startswith("#") for cell in cells)
    return not holds_values and (forces or not cells[0] or row.places[0] > 0)
