"""Sheets of an .xlsx or .xlsm workbook, streamed."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from xml.etree.ElementTree import Element, iterparse

from colcheck.reading.grids.cells import UNCALCULATED, Cell, Grid, Row, error_cell, number_format, row_of
from colcheck.reading.grids.package import Package, local_name

_TRUE = ("1", "true")
_DIGITS = "0123456789"


def xlsx_sheets(package: Package) -> Iterator[Grid]:
    root = package.xml(package.main)
    calculation = next((element.attrib for element in root.iterfind("{*}calcPr")), {})
    book = _Book(package, calculation.get("fullCalcOnLoad") in _TRUE)
    manual = "The workbook is set to calculate manually; its formulas are read with the values last saved."
    for sheet in root.iterfind("{*}sheets/{*}sheet"):
        given = {local_name(key): value for key, value in sheet.items()}
        if path := package.worksheet(given["id"]):
            grid = Grid(sheet=given["name"], hidden=given.get("state", "visible") != "visible")
            grid.rows, grid.note = book.rows(path, grid), manual if calculation.get("calcMode") == "manual" else None
            yield grid


class _Book:
    """A program that writes formulas and cannot calculate saves 0 for each, and marks the book `pending`."""

    def __init__(self, package: Package, pending: bool) -> None:
        self._package, self._pending = package, pending

    def rows(self, path: str, grid: Grid) -> Iterator[Row]:
        number = 0
        with self._package.open(path) as part:
            for _, element in iterparse(part):
                if (tag := element.tag)[-1] in "cv":  # Most are cells and their values, read with their row.
                    continue
                if local_name(tag) == "row":
                    number = int(float(element.get("r", number + 1)))
                    if cells := self._cells(element):
                        if element.get("hidden") in _TRUE:
                            grid.hidden_rows.add(number)
                        yield row_of(number, cells)
                    element.clear()
                elif local_name(tag) == "mergeCell":
                    first, _, last = element.attrib["ref"].partition(":")
                    top, bottom = (int(re.sub(r"\D", "", corner) or 0) for corner in (first, last or first))
                    grid.merges.append((_place(first.rstrip(_DIGITS)), top, bottom))

    def _cells(self, row: Element) -> dict[int, Cell]:
        space = row.tag[: -len("row")]
        value_tag, formula_tag, cells, place = f"{space}v", f"{space}f", {}, -1
        for element in row:
            reference = element.get("r")
            place = _place(reference.rstrip(_DIGITS)) if reference else place + 1
            if len(element):
                cell = self._cell(element, element.findtext(value_tag), element.find(formula_tag) is not None)
                if not isinstance(cell, str) or cell.strip():
                    cells[place] = cell
        return cells

    def _cell(self, element: Element, saved: str | None, is_formula: bool) -> Cell:
        kind = element.get("t", "n")
        if kind == "inlineStr":
            return "".join(map(_text, element.iterfind("{*}is")))
        if is_formula and (not saved or self._pending):
            is_empty_text = kind == "str" and saved == "" and not self._pending
            if not is_empty_text and (not saved or (kind == "n" and float(saved) == 0)):
                return UNCALCULATED
        if kind == "e":
            return error_cell(saved or "")
        if not saved or saved.isspace():
            return ""
        if kind == "n":
            return self._formats.get(element.get("s", "0"), float)(float(saved))
        if kind == "b":
            return "TRUE" if saved in _TRUE else "FALSE"
        return self._strings[int(saved)] if kind == "s" else _unescaped(saved)

    @cached_property
    def _strings(self) -> list[str]:
        strings = []
        if path := self._package.part("sharedStrings"):
            with self._package.open(path) as part:
                for _, element in iterparse(part):
                    if local_name(element.tag) == "si":
                        strings.append(_text(element))
                        element.clear()
        return strings

    @cached_property
    def _formats(self) -> dict[str, Callable[[float], Cell]]:
        if not (path := self._package.part("styles")):
            return {}
        root = self._package.xml(path)
        patterns = {own.get("numFmtId"): own.get("formatCode") for own in root.iterfind("{*}numFmts/{*}numFmt")}
        ids = (style.get("numFmtId", "0") for style in root.iterfind("{*}cellXfs/{*}xf"))
        return {str(index): number_format(int(id), patterns.get(id)) for index, id in enumerate(ids)}


def _text(string: Element) -> str:
    """Plain or in formatted runs, without its phonetic guide."""
    parts = (*string.iterfind("{*}t"), *string.iterfind("{*}r/{*}t"))
    return _unescaped("".join(part.text or "" for part in parts))


def _unescaped(text: str) -> str:
    return re.sub("_x(00[0-9A-Fa-f]{2})_", lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


@lru_cache(maxsize=16384)
def _place(letters: str) -> int:
    if not re.fullmatch(r"\$?[A-Za-z]{1,3}\$?", letters):
        raise ValueError(f'"{letters[:20]}" is not a column')
    digits = (ord(letter) - ord("A") + 1 for letter in reversed(letters.strip("$").upper()))
    return int(sum(digit * 26**power for power, digit in enumerate(digits))) - 1
