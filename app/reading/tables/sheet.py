"""The cells under a header row: finding columns by name, and reading them as text or as numbers with units."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from attrs import frozen

from colcheck.core import Array
from colcheck.errors import InputError
from colcheck.reading.numbers import plain, readings
from colcheck.reading.quantities import kind_of_unit, quantity, unit_size


@frozen
class Heading:
    text: str
    key: str
    unit: str

    @classmethod
    def of(cls, cell: Any) -> "Heading":
        """From "Mx top [kN*m]", "Mx_top (kNm)", "Mx top, kNm" or "Mz kip-ft"."""
        name = text = " ".join(plain(str(cell)).split())
        unit = ""
        if bracketed := re.fullmatch(r"(.+?)\s*[\[(](.*)[\])]", text):
            name, unit = bracketed[1], bracketed[2]
            if unit.casefold() in ("top", "bottom"):
                name, unit = text, ""
        else:
            splits = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r"[\s_,/]+", text)]
            name, unit = next((split for split in splits if split[0] and kind_of_unit(split[1])), (text, ""))
        return cls(text, re.sub(r"[\W_]", "", name.casefold()), unit)


class Sheet:
    def __init__(
        self,
        header: Sequence[Any],
        rows: list[list[Any]],
        numbers: list[int],
        delimiter: str | None,
        decimal: str | None,
    ) -> None:
        self.headings = [Heading.of(cell) for cell in header]
        self.units = [heading.unit for heading in self.headings]
        self.rows, self.row_numbers = rows, numbers
        self._delimiter, self._decimal = delimiter, decimal
        if rows and self._is_units_row(rows[0]):
            self._take_units(rows.pop(0), numbers.pop(0))
        if not rows:
            raise InputError("the table has a header but no rows of loads")
        width = max(place for place, heading in enumerate(self.headings) if heading.text) + 1
        for index, row in enumerate(rows):
            if len(row) < len(header):
                row += [""] * (len(header) - len(row))
            elif delimiter and len(row) > width and any(cell.strip() for cell in row[width:]):
                problem = (
                    f"there are more cells than headings; a number or name with a `{delimiter}` in it needs quotes"
                )
                raise InputError(problem, f"row {numbers[index]}")

    def find(self, *keys: str) -> int | None:
        """The column with the first of these keys that any has."""
        for key in keys:
            places = [place for place, heading in enumerate(self.headings) if heading.key == key.casefold()]
            if len(places) > 1:
                raise InputError("two columns have this heading", f'column "{self.headings[places[1]].text}"')
            if places:
                return places[0]
        return None

    def require(self, *keys: str) -> int:
        place = self.find(*keys)
        if place is None:
            raise InputError(f'the table has no column "{keys[0]}"')
        return place

    def error(self, index: int, place: int, problem: str) -> InputError:
        return InputError(problem, f'row {self.row_numbers[index]}, column "{self.headings[place].text}"')

    def texts(self, place: int | None, required: bool = False) -> list[str]:
        if place is None:
            return [""] * len(self.rows)
        cells = [row[place] for row in self.rows]
        texts = [cell.strip() if isinstance(cell, str) else str(cell).removesuffix(".0") for cell in cells]
        if required and "" in texts:
            raise self.error(texts.index(""), place, "the cell is empty")
        return texts

    def values(self, place: int, kind: str | None, optional: bool = False) -> Array:
        """The column in N and mm. An empty cell is an error, or NaN if `optional`; it is never zero."""
        cells = [row[place] for row in self.rows]
        if kind and not self.units[place]:
            return self._with_own_units(place, cells, kind, optional)
        try:
            size = unit_size(self.units[place], kind) if kind else 0.01 if self.units[place] == "%" else 1.0
        except ValueError as error:
            raise InputError(str(error), f'header, column "{self.headings[place].text}"') from None
        values = self._plain_numbers(cells)
        if values is None:
            values = np.array([self._number(index, place, cell, optional) for index, cell in enumerate(cells)])
        if (np.abs(values) > 1e20 / size).any():
            raise self.error(int(np.nanargmax(np.abs(values))), place, "the number is far too large")
        return values * size

    def _plain_numbers(self, cells: list[Any]) -> Array | None:
        try:
            values = np.array(cells, dtype=float)
        except (ValueError, TypeError):
            return None
        kinds = set(map(type, cells))
        unmistakable = kinds <= {int, float} or (kinds == {str} and self._mark == "." and "_" not in "".join(cells))
        return values if unmistakable and np.isfinite(values).all() else None

    def _number(self, index: int, place: int, cell: Any, optional: bool) -> float:
        if type(cell) in (int, float) and math.isfinite(cell):
            return float(cell)
        text = plain(str(cell))
        if not text:
            if optional:
                return math.nan
            raise self.error(index, place, "the cell is empty; write 0 if there is no force")
        percent = 0.01 if optional and text.endswith("%") and self.units[place] != "%" else 1.0
        values = readings(text.removesuffix("%") if optional else text)
        if self._mark in values or (self._mark is None and len(set(values.values())) == 1):
            return values[self._mark or next(iter(values))] * percent
        if len(values) == 2:
            problem = f'"{text}" could be {values["."]:g} or {values[","]:g}; give --decimal point or --decimal comma'
        elif values:
            problem = f'"{text}" does not have the decimal mark "{self._mark}" that the rest of the table has'
        else:
            problem = f'expected a number, not "{text[:40]}"'
        raise self.error(index, place, problem)

    def _with_own_units(self, place: int, cells: list[Any], kind: str, optional: bool) -> Array:
        values = np.full(len(cells), np.nan)
        for index, cell in enumerate(cells):
            try:
                if str(cell).strip() or not optional:
                    values[index] = quantity(str(cell), kind)
            except ValueError as error:
                raise self.error(index, place, f"{error}; put the unit in the heading or in a row under it") from None
        return values

    @cached_property
    def _mark(self) -> str | None:
        """The table's decimal mark, from the first number that can be read only one way."""
        if self._decimal:
            return self._decimal
        places = [
            p for p, heading in enumerate(self.headings) if kind_of_unit(self.units[p]) or "sustained" in heading.key
        ]
        for row in self.rows:
            for place in places:
                cell = row[place]
                if isinstance(cell, str) and ("." in cell or "," in cell) and len(marks := readings(cell)) == 1:
                    return next(iter(marks))
        # A spreadsheet separates cells with commas only where the comma is not its decimal mark.
        return "." if self._delimiter == "," else None

    def _is_units_row(self, row: list[Any]) -> bool:
        cells = [plain(str(cell)).strip("[]()- ") for cell in row]
        forces = any(kind_of_unit(cell) in ("force", "moment") for cell in cells)
        return (
            not any(readings(cell) for cell in cells)
            and (forces or not cells[0])
            and not any(c[:1].isdigit() for c in cells)
        )

    def _take_units(self, row: list[Any], number: int) -> None:
        for place, cell in enumerate(row[: len(self.units)]):
            unit, heading = plain(str(cell)).strip("[]()- "), self.headings[place]
            kind = kind_of_unit(heading.unit)
            if (
                kind
                and unit
                and not (kind_of_unit(unit) == kind and unit_size(unit, kind) == unit_size(heading.unit, kind))
            ):
                raise InputError(
                    f'the heading has "{heading.unit}" and this row "{unit}"', f'row {number}, column "{heading.text}"'
                )
            self.units[place] = unit or heading.unit
