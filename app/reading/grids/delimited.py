"""CSV and its like."""

import csv
import io
from collections.abc import Iterator
from itertools import chain, islice

from colcheck.errors import InputError
from colcheck.reading.grids.cells import Grid, Row, Run
from colcheck.reading.numbers import readings

MOST_ROWS = 2_000_000
LONGEST_LINE = 20_000
_SINGLE_ROWS = 1100
"""Enough for the titles and the header. The rest come in runs."""
_RUN = 500
_CHARACTERS_AT_ONCE = 50_000


def delimited_grids(text: str, note: str | None) -> Iterator[Grid]:
    for delimiter in "\t;,|":
        if delimiter in text[:100_000] or delimiter == ",":
            runs = _runs(text, delimiter)
            yield Grid(_first_rows(runs), delimiter=delimiter, note=note, rest=runs)


def lines_of(text: str, start: int = 0, stop: int | None = None) -> Iterator[str]:
    return chain.from_iterable(_some_lines(text, start, len(text) if stop is None else stop))


def _some_lines(text: str, start: int, stop: int) -> Iterator[list[str]]:
    while start < stop:
        end = text.find("\n", start + _CHARACTERS_AT_ONCE, stop) + 1 or stop
        lines = io.StringIO(text[start : min(end, start + _CHARACTERS_AT_ONCE + LONGEST_LINE + 1)]).readlines()
        if max(map(len, lines)) > LONGEST_LINE:
            yield lines[: [len(line) > LONGEST_LINE for line in lines].index(True)]
            raise InputError(f"a line is longer than the limit of {LONGEST_LINE} characters")
        yield lines
        start = end


def _first_rows(runs: Iterator[Row | Run]) -> Iterator[Row]:
    count = 0
    for run in runs:
        for row in run.rows() if isinstance(run, Run) else [run]:
            count += 1
            yield row
        if count >= _SINGLE_ROWS:
            return


def _runs(text: str, delimiter: str) -> Iterator[Row | Run]:
    reader, first = csv.reader(lines_of(text), delimiter=delimiter, skipinitialspace=True), 1
    while True:
        rows: list[list[str]] = []
        line, fault = reader.line_num, None
        try:
            rows.extend(islice(reader, _RUN))
        except csv.Error as error:
            fault = InputError(f"cannot be read as a table ({error}); look for a stray quote", f"row {reader.line_num}")
        except InputError as error:
            fault = error
        # A fault waits its turn, so that the first in the file is the one reported.
        alike = reader.line_num - line == len(rows) and len(set(map(len, rows))) == 1
        cells, width = (list(chain.from_iterable(rows)), len(rows[0])) if alike else ([], 0)
        columns = [cells[place::width] for place in range(width)]
        if any(all(map(str.strip, column)) for column in columns):
            yield Run(range(first, first + len(rows)), columns)
        else:
            yield from _one_by_one(rows, first, delimiter)
        if fault:
            raise fault
        if not rows:
            return
        first += len(rows)


def _one_by_one(rows: list[list[str]], first: int, delimiter: str) -> Iterator[Row]:
    for number, cells in enumerate(rows, first):
        whole = "".join(cells)
        if "\n" in whole and any(_swallows_a_row(cell, delimiter) for cell in cells):
            raise InputError("a quote here runs on over the rows below; close it or remove it", f"row {number}")
        if whole.strip():
            yield Row(number, range(len(cells)), cells)


def _swallows_a_row(cell: str, delimiter: str) -> bool:
    """A remark may run over several lines, but those do not look like rows of numbers."""
    for line in cell.split("\n")[1:]:
        parts = line.split(delimiter)
        numbers = sum(bool(readings(part.strip().partition(" ")[0])) for part in parts)
        if len(parts) > 1 and numbers >= min(2, len(parts) - 1):
            return True
    return False
