"""Sheets of an OpenDocument spreadsheet, where one element may stand for a million rows or cells."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from colcheck.errors import InputError
from colcheck.reading.grids.cells import UNCALCULATED, Cell, Grid, Percent, Row, error_cell, row_of
from colcheck.reading.grids.delimited import MOST_ROWS

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MOST_COLUMNS = 16_384
_Run = tuple[range, Cell]
"""The columns that one cell fills."""


def ods_sheets(archive: ZipFile) -> Iterator[Grid]:
    hidden_styles, grid, number = set(), Grid(), 1
    rows: list[tuple[range, bool, list[_Run]]] = []
    with archive.open("content.xml") as part:
        for _, element in iterparse(part):
            if element.tag == f"{_TABLE}table-row":
                numbers = range(number, number := number + _count(element, "number-rows-repeated"))
                if runs := list(_runs(element, numbers[0], grid)):
                    rows.append((numbers, element.get(f"{_TABLE}visibility", "visible") != "visible", runs))
                element.clear()
            elif element.tag == f"{_TABLE}table":
                grid.sheet = element.get(f"{_TABLE}name", "")
                grid.hidden = element.get(f"{_TABLE}style-name", "") in hidden_styles
                grid.rows = _repeated(rows, grid)
                yield grid
                grid, number, rows = Grid(), 1, []
                element.clear()
            elif element.tag == f"{_STYLE}style" and any(own.get(f"{_TABLE}display") == "false" for own in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))


def _repeated(rows: list[tuple[range, bool, list[_Run]]], grid: Grid) -> Iterator[Row]:
    for numbers, hidden, runs in rows:
        if numbers[-1] > MOST_ROWS or runs[-1][0][-1] >= _MOST_COLUMNS:
            raise InputError(
                f'sheet "{grid.sheet}" is beyond the limit of {MOST_ROWS} rows and {_MOST_COLUMNS} columns'
            )
        row = row_of(0, {place: cell for places, cell in runs for place in places})
        grid.hidden_rows.update(numbers if hidden else ())
        yield from (row._replace(number=number) for number in numbers)


def _runs(row: Element, number: int, grid: Grid) -> Iterator[_Run]:
    place = 0
    for element in row:
        places = range(place, place := place + _count(element, "number-columns-repeated"))
        cell = _cell(element)
        if not isinstance(cell, str) or cell.strip():
            yield places, cell
            if (height := _count(element, "number-rows-spanned")) > 1:
                grid.merges.append((places[0], number, number + height - 1))


def _cell(element: Element) -> Cell:
    kind, value = element.get(f"{_OFFICE}value-type"), element.get(f"{_OFFICE}value")
    lines = element.findall(f"{_TEXT}p")
    text, is_formula = "\n".join(map(_text, lines)), f"{_TABLE}formula" in element.attrib
    if element.get(_CALC_TYPE) == "error" or (is_formula and text.startswith(("#", "Err:")) and kind != "string"):
        return error_cell(text)
    if kind in ("float", "currency", "percentage") and value is not None:
        return Percent(float(value)) if kind == "percentage" else float(value)
    text = text or element.get(f"{_OFFICE}string-value", "")
    return UNCALCULATED if is_formula and not (text or lines or kind == "string") else text


def _text(element: Element) -> str:
    own = " " if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break") else element.text or ""
    return own + "".join(_text(child) + (child.tail or "") for child in element)


def _count(element: Element, name: str) -> int:
    return max(int(element.get(_TABLE + name, 1)), 1)
