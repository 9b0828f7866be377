"""CSV and its like."""

import csv
import re
from collections.abc import Iterator

from colcheck.errors import InputError
from colcheck.reading.grids.cells import Grid, Row
from colcheck.reading.numbers import readings
from colcheck.reading.text import decode

MOST_ROWS = 2_000_000
LONGEST_LINE = 20_000


def text_grids(data: bytes, encoding: str | None) -> Iterator[Grid]:
    text, note = decode(data, encoding)
    if text.count("\n") > MOST_ROWS + 100:
        raise InputError(f"the table has more rows than the limit of {MOST_ROWS}")
    for delimiter in "\t;,|":
        if delimiter in text[:100_000] or delimiter == ",":
            yield Grid(_rows(text, delimiter), delimiter=delimiter, note=note)


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = (_not_too_long(line[0]) for line in re.finditer(r"[^\n]*\n|[^\n]+", text))
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 0
    try:
        for number, cells in enumerate(reader, 1):
            if reader.line_num > line + 1 and any(_swallows_a_row(cell, delimiter) for cell in cells):
                raise InputError("a quote here runs on over the rows below; close it or remove it", f"row {number}")
            line = reader.line_num
            if cells and (cells[0].strip() or any(map(str.strip, cells))):
                yield Row(number, range(len(cells)), cells)
    except csv.Error as error:
        raise InputError(
            f"cannot be read as a table ({error}); look for a stray quote", f"row {reader.line_num}"
        ) from None


def _swallows_a_row(cell: str, delimiter: str) -> bool:
    """A remark may run over several lines, but those do not look like rows of numbers."""
    for line in cell.split("\n")[1:]:
        parts = line.split(delimiter)
        numbers = sum(bool(readings(part.strip().partition(" ")[0])) for part in parts)
        if len(parts) > 1 and numbers >= min(2, len(parts) - 1):
            return True
    return False


def _not_too_long(line: str) -> str:
    if len(line) > LONGEST_LINE:
        raise InputError(f"a line is longer than the limit of {LONGEST_LINE} characters")
    return line
