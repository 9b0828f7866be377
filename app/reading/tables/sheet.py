"""A table under its header: finding columns by name, and reading them as text or as numbers with units.

The sheet notes which columns were read and which rows were left out, for the account.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, compress, islice
from typing import TypeVar

import numpy as np

from colcheck.account import some
from colcheck.core import Array, Mask
from colcheck.errors import InputError
from colcheck.reading.grids import Cell, Fault, Grid, Labelled, Percent, Row, address, shown
from colcheck.reading.names import Names
from colcheck.reading.numbers import plain, readings
from colcheck.reading.quantities import is_ton, kind_of_unit, quantity, unit_size
from colcheck.reading.tables.body import Body, plain_numbers
from colcheck.reading.tables.header import Header, same_unit
from colcheck.reading.tables.headings import key_of
from colcheck.reading.tables.labels import Labels, filled_down, labelled
from colcheck.reading.tables.model import Reading

Key = TypeVar("Key")


class Sheet:
    def __init__(self, grid: Grid, header: Row, reading: Reading) -> None:
        self.grid, self.reading = grid, reading
        head = Header(header)
        self.headings, self.units = head.headings, head.units
        self.read: set[int] = set()
        self.forces: set[int] = set()
        self.known: dict[int, str] = {}
        """Columns that the layout knows as a "label", "shear", "torsion", or a section's "property"."""
        self.left_out: list[tuple[int, str]] = []
        self.lacks_units = False
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.gaps: list[str] = []
        self.skips_used: set[str] = set()
        self.skipped_columns = self.skipped({place: (h.text, h.key) for place, h in self.headings.items()})
        self.body = Body(head.rows_under(grid), grid.merges)
        self.left_out += [(head.repeats, "repeated headings")] * bool(head.repeats)
        self.kept = np.arange(len(self.body.numbers))
        """The rows of the body that are not left out."""
        if not grid.delimiter or len(self.headings) < len(header.cells):
            self._leave_out_remarks()
        if not len(self):
            raise InputError("the table has a header but no rows of loads")

    def __len__(self) -> int:
        return len(self.kept)

    def number(self, index: int) -> int:
        return self.body.numbers[int(self.kept[index])]

    def find(self, *keys: str) -> int | None:
        """The column with the first of these keys that any has."""
        for key in keys:
            places = [
                place
                for place, heading in self.headings.items()
                if heading.key == key_of(key) and place not in self.skipped_columns
            ]
            if len(places) > 1:
                raise InputError("two columns have this heading", f'column "{self.headings[places[1]].text}"')
            if places:
                return places[0]
        return None

    def require(self, *keys: str) -> int:
        place = self.find(*keys)
        if any(self.headings[own].key == key_of(keys[0]) for own in self.skipped_columns):
            raise InputError(f'this leaves out the column "{keys[0]}", which is needed', "skip")
        if place is None:
            raise InputError(f'the table has no column "{keys[0]}"')
        return place

    def error(self, index: int, place: int, problem: str) -> InputError:
        cell = f", cell {address(self.number(index), place)}" if self.grid.sheet and not self.grid.printed else ""
        return InputError(problem, f'row {self.number(index)}, column "{self.headings[place].text}"{cell}')

    def leave_out(self, rows: Mask, reason: str) -> None:
        if rows.any():
            self.left_out.append((int(rows.sum()), reason))
            self.kept = self.kept[~rows]

    def skip_cases(self, cases: Labels[str], names: Callable[[str], Sequence[str]] = lambda case: (case,)) -> Mask:
        """Leave out the rows of the cases that the user named, by any of their `names`, and return which rows stay."""
        skipped = self.skipped({case: names(case) for case in cases.names}) if self.reading.skip else []
        rows = cases.where(set(skipped).__contains__)
        self.leave_out(rows, f"asked ({some(skipped)})")
        if not len(self):
            raise InputError("every load of the table is left out", "skip")
        return ~rows

    def expect(self, kinds: Mapping[int, str]) -> None:
        """Say which columns hold the forces, moments and lengths. Those with no unit get the user's."""
        self.forces |= {place for place, kind in kinds.items() if kind != "length"}
        if self.reading.units:
            force, length = self.reading.units
            given = {"force": force, "moment": f"{force}*{length}", "length": length}
            for place, kind in kinds.items():
                bare = any(readings(with_unit(cell)) for cell in self.body.variety(place))
                if is_ton(self.units[place]) or (bare and not self.units[place]):
                    self.units[place], self.lacks_units = given[kind], True
                elif kind == kind_of_unit(own := self.units[place]) == "force" and not same_unit(own, force):
                    raise InputError(f'the table has "{own}", and --table-units "{force}"', "table_units")

    def labels(self, place: int | None, required: bool = False) -> Labels[str]:
        if place is None:
            return Labels(np.zeros(len(self), dtype=np.intp), [""])
        self._take(place)
        cells = chain.from_iterable(self._parts(place))
        labels = (labelled(cells) if self.grid.delimiter else labelled(map(shown, cells))).renamed(shown)
        if required and "" in labels.names:
            raise self.error(labels.first_row(""), place, "the cell is empty")
        return labels

    def measured(self, place: int, measure: Callable[[str], float | None], expected: str) -> Array:
        """A number for each of a column's labels."""
        labels = self.labels(place, required=True)
        values = list(map(measure, labels.names))
        if None in values:
            text = labels.names[values.index(None)]
            raise self.error(labels.first_row(text), place, f'expected {expected}, not "{text[:40]}"')
        return np.array(values)[labels.codes]

    def storeys(self) -> Labels[str]:
        """A merged cell that was saved as text is empty in every row but its first."""
        given = self.labels(self.find("storey", "story"))
        storeys = filled_down(given)
        if not np.array_equal(storeys.where(bool), given.where(bool)):
            self.notes.append("An empty storey cell is taken to repeat the one above.")
        return storeys

    def values(self, place: int, kind: str | None, optional: bool = False) -> Array:
        """The column in N and mm. An empty cell is an error, or NaN if `optional`; it is never zero."""
        self._take(place)
        if kind and not self.units[place]:
            return self._with_own_units(place, kind, optional)
        try:
            size = unit_size(self.units[place], kind) if kind else 0.01 if self.units[place] == "%" else 1.0
        except ValueError as error:
            hint = ', or give the table\'s units with --table-units "tonf,m"' * is_ton(self.units[place])
            raise InputError(f"{error}{hint}", f'header, column "{self.headings[place].text}"') from None
        values, start = np.empty(len(self)), 0
        for cells in self._parts(place):
            numbers = plain_numbers(cells, lambda: self._mark)
            if numbers is None:
                each = enumerate(cells, start)
                numbers = np.array([self._number(index, place, cell, optional, kind) for index, cell in each])
            values[start : (start := start + len(cells))] = numbers
        if (np.abs(values) > 1e20 / size).any():
            raise self.error(int(np.nanargmax(np.abs(values))), place, "the number is far too large")
        return values * size

    def _take(self, place: int) -> None:
        self.read.add(place)
        if not self.grid.delimiter:
            for index, cell in enumerate(chain.from_iterable(self._parts(place))):
                if isinstance(cell, Fault):
                    raise self.error(index, place, cell.problem)

    def _parts(self, place: int) -> Iterator[Sequence[Cell]]:
        """The cells of the rows that are kept, a batch at a time."""
        is_kept, start = np.zeros(len(self.body.numbers), dtype=bool), 0
        is_kept[self.kept] = True
        for cells in self.body.parts(place):
            own = is_kept[start : (start := start + len(cells))]
            if own.any():
                yield cells if own.all() else list(compress(cells, own.tolist()))

    def skipped(self, things: Mapping[Key, Sequence[str]]) -> list[Key]:
        """Those that the user asked to leave out, by any of their names."""
        index, keys = Names(things.values()), list(things)
        self.skips_used |= {pattern for pattern in self.reading.skip if index.find(pattern)}
        return [keys[place] for place in index.find(*self.reading.skip)]

    def _number(self, index: int, place: int, cell: Cell, optional: bool, kind: str | None) -> float:
        if isinstance(cell, Labelled) and kind and not same_unit(self.units[place], cell.unit):
            raise self.error(index, place, f'the cell shows "{cell.unit}", and its column is in "{self.units[place]}"')
        if isinstance(cell, float) and math.isfinite(cell):
            return cell
        is_share, in_percent = optional and not kind, self.units[place] == "%"
        if isinstance(cell, Percent) and is_share and math.isfinite(cell.share):
            return cell.share * (100 if in_percent else 1)
        text = plain(str(cell))
        if not text:
            if optional:
                return math.nan
            raise self.error(index, place, f"the cell is empty; {self._remedy_for_empty(index)}")
        percent = 0.01 if is_share and text.endswith("%") and not in_percent else 1.0
        values = readings(text.removesuffix("%") if is_share else text)
        if self._mark in values or (self._mark is None and len(set(values.values())) == 1):
            return values[self._mark or next(iter(values))] * percent
        if len(values) == 2:
            problem = f'"{text}" could be {values["."]:g} or {values[","]:g}; give --decimal point or --decimal comma'
        elif values:
            problem = f'"{text}" does not have the decimal mark "{self._mark}" that the rest of the table has'
        else:
            problem = f'expected a number, not "{text[:40]}"'
        raise self.error(index, place, problem)

    def _remedy_for_empty(self, index: int) -> str:
        columns = (chain.from_iterable(self._parts(place)) for place in self.forces)
        if any(shown(next(islice(cells, index, None))) for cells in columns):
            return "write 0 if there is no force"
        return "this row has no forces at all, so fill them in, or delete it if it is a remark"

    def _with_own_units(self, place: int, kind: str, optional: bool) -> Array:
        values = np.full(len(self), np.nan)
        for index, cell in enumerate(map(with_unit, chain.from_iterable(self._parts(place)))):
            try:
                if cell or not optional:
                    values[index] = quantity(cell, kind)
            except ValueError as error:
                remedy = "put the unit in the heading or in a row under it, or give --table-units FORCE,LENGTH"
                raise self.error(index, place, f"{error}; {remedy}") from None
        return values

    @cached_property
    def _mark(self) -> str | None:
        """The table's decimal mark, from the first number that can be read only one way."""
        if self.reading.decimal:
            return self.reading.decimal
        for place in sorted(self.headings, key=lambda place: place not in self.forces):
            if kind_of_unit(self.units[place]) or "sustained" in self.headings[place].key:
                for cell in self.body.variety(place):
                    if isinstance(cell, str) and ("." in cell or "," in cell) and len(marks := readings(cell)) == 1:
                        return next(iter(marks))
        # A spreadsheet separates cells with commas only where the comma is not its decimal mark.
        return "." if self.grid.delimiter == "," else None

    def _leave_out_remarks(self) -> None:
        """Rows with nothing under any heading. A number among them is found with the columns that were not read."""
        in_table = np.zeros(len(self), dtype=bool)
        for place in self.headings:
            in_table[[index for index, _ in self.body.filled(place)]] = True
        self.leave_out(~in_table, "remarks beside the table")


def with_unit(cell: Cell) -> str:
    return f"{cell} {cell.unit}" if isinstance(cell, Labelled) else shown(cell)
