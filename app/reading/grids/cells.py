"""Cells as a spreadsheet shows them."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import lru_cache, partial
from itertools import repeat
from typing import NamedTuple

from attrs import Factory, define, frozen

from colcheck.reading.quantities import kind_of_unit


@frozen
class Percent:
    """A number shown as a percentage: `share` is 0.9 for 90 %."""

    share: float

    def __str__(self) -> str:
        return f"{100 * self.share:.12g}%"


@frozen
class Fault:
    """A cell with no value to rely on."""

    problem: str

    def __str__(self) -> str:
        return "#"


class Labelled(float):
    """A number whose format shows a unit after it."""

    unit = ""


Cell = str | float | Percent | Fault
UNCALCULATED = Fault("the formula has never been calculated; open the workbook in Excel, recalculate it and save it")
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


class Row(NamedTuple):
    """`number` counts from 1, as the user sees it. `places` are the columns of the `cells`, from 0."""

    number: int
    places: Sequence[int]
    cells: Sequence[Cell]

    def by_place(self) -> dict[int, Cell]:
        return dict(zip(self.places, self.cells, strict=True))


class Run(NamedTuple):
    """Many rows of text that follow one another and fill the same columns, from the first."""

    numbers: range
    columns: Sequence[Sequence[str]]

    def rows(self) -> Iterator[Row]:
        return map(Row, self.numbers, repeat(range(len(self.columns))), zip(*self.columns, strict=True))


@define(eq=False)
class Grid:
    """One way to read a file: a sheet of a workbook, one of its printed tables, or text split at one delimiter.

    `merges` (column, first row, last row) and `hidden_rows` are whole only once `rows` has run out.
    """

    rows: Iterator[Row] = Factory(lambda: iter(()))
    sheet: str | None = None
    hidden: bool = False
    delimiter: str | None = None
    note: str | None = None
    merges: list[tuple[int, int, int]] = Factory(list)
    hidden_rows: set[int] = Factory(set)
    printed: bool = False
    rest: Iterator[Row | Run] = Factory(lambda: iter(()))
    """What follows `rows` in a long text."""


def row_of(number: int, cells: dict[int, Cell]) -> Row:
    return Row(number, _shared(tuple(cells)), list(cells.values()))


def shown(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else str(cell).removesuffix(".0")


def error_cell(text: str) -> Fault:
    return Fault(f"the cell shows the error {text}".strip())


def address(number: int, place: int) -> str:
    """Such as B7."""
    letters, rest = "", place + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{number}"


def number_format(id: int, pattern: str | None) -> Callable[[float], Cell]:
    """What a number becomes under one of Excel's formats. The built-in ones have an id and no pattern."""
    if pattern is None:
        dated = 14 <= id <= 22 or 27 <= id <= 36 or 45 <= id <= 47 or 50 <= id <= 58
        return _date if dated else Percent if id in (9, 10) else float
    active = re.sub(r'"[^"]*"|\[[^]]*]|[\\_*].|general|e[+-]', "", pattern.lower()).split(";")[0]
    if "%" in active:
        return Percent
    if re.search("[dmyhs]", active) and not re.search(r"#|^\W*0", active):
        return _date
    if re.search(r"[0#?],+(?![0#?,])", active):
        return _scaled
    label = "".join(map("".join, re.findall(r'"([^"]*)"|\\(.)', pattern.split(";")[0]))).strip()
    return partial(_labelled, label) if kind_of_unit(label) in ("force", "moment", "length") else float


def _labelled(unit: str, value: float) -> Cell:
    cell = Labelled(value)
    cell.unit = unit
    return cell


@lru_cache(maxsize=256)
def _shared(places: tuple[int, ...]) -> tuple[int, ...]:
    return places


def _date(days: float) -> Cell:
    if not (math.isfinite(days) and 0 <= days < 2_900_000):
        return Fault("the number has a date format, and cannot be shown")
    return str(datetime(1899, 12, 30) + timedelta(seconds=round(days * 86400))).removesuffix(" 00:00:00")


def _scaled(value: float) -> Cell:
    return Fault(f"the cell holds {value:g}, and its format shows that in thousands; use a plain number format")
