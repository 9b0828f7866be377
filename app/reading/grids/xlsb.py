"""Sheets of a binary .xlsb workbook, streamed. The record numbers and layouts are those of [MS-XLSB]."""

from collections.abc import Callable, Iterator
from functools import cached_property
from io import BufferedReader
from struct import pack, unpack, unpack_from
from typing import IO, Any, cast

from colcheck.reading.grids.cells import ERROR_CODES, Cell, Grid, Row, error_cell, number_format, row_of
from colcheck.reading.grids.package import Package

_ROW, _SHARED_STRING, _FORMAT, _STYLE, _SHEET, _MERGE, _CELL_STYLES = 0, 19, 44, 47, 156, 176, 617
_BLANK, _PACKED, _STRING_INDEX, _RICH_TEXT = 1, 2, 7, 62
_ERRORS, _FLAGS, _NUMBERS, _TEXTS = (3, 11), (4, 10), (5, 9), (6, 8)
"""Each as a constant, and as a formula's saved value."""
_WITHOUT_COLUMN = range(12, 19)
"""Records 1 to 7 again, for the cell after the last."""


def xlsb_sheets(package: Package) -> Iterator[Grid]:
    book = _Book(package)
    for kind, record in _records(package, package.main):
        if kind == _SHEET:
            link = _string(record, 8)
            if link and (path := package.worksheet(link)):
                grid = Grid(sheet=_string(record, 12 + 2 * len(link)), hidden=record[0] != 0)
                grid.rows = book.rows(path, grid)
                yield grid


class _Book:
    def __init__(self, package: Package) -> None:
        self._package = package

    def rows(self, path: str, grid: Grid) -> Iterator[Row]:
        number, place, cells = 0, -1, dict[int, Cell]()
        for kind, record in _records(self._package, path):
            if kind in _WITHOUT_COLUMN:
                kind, record = kind - 11, pack("<I", place + 1) + record
            if kind == _ROW:
                if cells:
                    yield row_of(number, cells)
                number, place, cells = _integer(record) + 1, -1, {}
                if record[11] & 0x10:
                    grid.hidden_rows.add(number)
            elif kind < _WITHOUT_COLUMN[0] or kind == _RICH_TEXT:
                place, cell = _integer(record), self._cell(kind, record)
                if not isinstance(cell, str) or cell.strip():
                    cells[place] = cell
            elif kind == _MERGE:
                top, bottom, left = unpack_from("<3I", record)
                grid.merges.append((left, top + 1, bottom + 1))
        if cells:
            yield row_of(number, cells)

    def _cell(self, kind: int, record: bytes) -> Cell:
        if kind == _PACKED or kind in _NUMBERS:
            value = _unpacked(record) if kind == _PACKED else unpack_from("<d", record, 8)[0]
            return self._formats.get(_integer(record, 4) & 0xFFFFFF, float)(value)
        if kind in _ERRORS:
            return error_cell(ERROR_CODES.get(record[8], ""))
        if kind in _FLAGS:
            return "TRUE" if record[8] else "FALSE"
        if kind == _STRING_INDEX:
            return self._strings[_integer(record, 8)]
        return "" if kind == _BLANK else _string(record, 8 if kind in _TEXTS else 9)

    @cached_property
    def _strings(self) -> list[str]:
        records = _records(self._package, self._package.part("sharedStrings"))
        return [_string(record, 1) for kind, record in records if kind == _SHARED_STRING]

    @cached_property
    def _formats(self) -> dict[int, Callable[[float], Cell]]:
        patterns, ids = {}, list[int]()
        for kind, record in _records(self._package, self._package.part("styles")):
            if kind == _FORMAT:
                patterns[unpack_from("<H", record)[0]] = _string(record, 2)
            elif kind == _CELL_STYLES:
                ids.clear()  # Those so far were named styles.
            elif kind == _STYLE:
                ids.append(unpack_from("<H", record, 2)[0])
        return {index: number_format(id, patterns.get(id)) for index, id in enumerate(ids)}


def _records(package: Package, path: str | None) -> Iterator[tuple[int, bytes]]:
    if path:
        with BufferedReader(cast(Any, package.open(path))) as part:
            while part.peek(1):
                kind, size = _varint(part, 2), _varint(part, 4)
                if len(record := part.read(size)) < size:
                    raise ValueError("it is cut short")
                yield kind, record


def _varint(part: IO[bytes], most_bytes: int) -> int:
    value = 0
    for shift in range(0, 7 * most_bytes, 7):
        byte = part.read(1)[0]
        value |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return value


def _integer(record: bytes, start: int = 0) -> int:
    return int(unpack_from("<I", record, start)[0])


def _string(record: bytes, start: int) -> str:
    length = _integer(record, start)
    return "" if length == 0xFFFFFFFF else record[start + 4 : start + 4 + 2 * length].decode("utf-16-le", "replace")


def _unpacked(record: bytes) -> float:
    """Thirty bits of an integer or of a double's top; the lowest bit says that it is in hundredths."""
    bits = unpack_from("<i", record, 8)[0]
    value = bits >> 2 if bits & 2 else unpack("<d", pack("<ii", 0, bits & ~3))[0]
    return float(value / 100 if bits & 1 else value)
