"""Rows of cells, from delimited text or a workbook."""

import csv
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from attrs import frozen

from colcheck.errors import InputError
from colcheck.reading.text import decode

MOST_ROWS = 2_000_000
MOST_COLUMNS = 200
_MOST_UNPACKED = 1_000_000_000
_MOST_CELLS = 50_000_000
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@frozen(eq=False)
class Grid:
    """One way to read a file: a sheet of a workbook, or text split at one delimiter."""

    rows: Iterator[list[Any]]
    sheet: str | None = None
    delimiter: str | None = None
    note: str | None = None


def grids(data: bytes, encoding: str | None) -> Iterator[Grid]:
    if data.startswith(_WORKBOOK_MARKS):
        yield from _sheets(data)
        return
    text, note = decode(data, encoding)
    if text.count("\n") > MOST_ROWS + 100:
        raise InputError(f"the table has more rows than the limit of {MOST_ROWS}")
    for delimiter in "\t;,|":
        if delimiter in text[:100_000] or delimiter == ",":
            yield Grid(_delimited(text, delimiter), None, delimiter, note)


def _delimited(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = (_not_too_long(line[0]) for line in re.finditer(r"[^\n]*\n|[^\n]+", text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:
        raise InputError(
            f"cannot be read as a table ({error}); look for a stray quote", f"row {reader.line_num}"
        ) from None


def _not_too_long(line: str) -> str:
    if len(line) > 100 * MOST_COLUMNS:
        raise InputError(f"a line is longer than the limit of {100 * MOST_COLUMNS} characters")
    return line


def _sheets(data: bytes) -> Iterator[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    def rows(name: str) -> Iterator[list[Any]]:
        try:
            yield from workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        except CalamineError as error:
            raise InputError(f'sheet "{name}" cannot be read: {error}') from None

    try:
        if data.startswith(b"PK"):
            _refuse_oversized(zipfile.ZipFile(io.BytesIO(data)))
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except InputError:
        raise
    except Exception as error:  # Damaged archives fail in many ways, in two libraries.
        raise InputError(f"this is not a workbook that can be opened: {error}") from None
    for name in workbook.sheet_names:
        yield Grid(rows(name), name)


def _refuse_oversized(archive: zipfile.ZipFile) -> None:
    """The reader holds a sheet as a full rectangle, so one far-off cell could take all the memory there is."""
    if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED:
        raise InputError(f"the workbook unpacks to more than the limit of {_MOST_UNPACKED // 10**6} MB")
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            width = height = 0
            with archive.open(name) as sheet:
                while block := sheet.read(1 << 22):
                    cells = re.findall(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^>/]*>', block)
                    columns = map(_column_number, {letters for letters, _ in cells})
                    width, height = max([width, *columns]), max(height, int(cells[-1][1]) if cells else 0)
            if width * height > _MOST_CELLS:
                raise InputError(f"a sheet's cells span more than the limit of {_MOST_CELLS}; clear any far-off cells")


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))
