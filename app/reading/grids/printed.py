"""SAP2000's printed tables: text in columns of fixed width, many tables to a file. Each table is one grid."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple

from colcheck.errors import InputError
from colcheck.reading.grids.cells import Cell, Fault, Grid, Row
from colcheck.reading.grids.delimited import lines_of
from colcheck.reading.numbers import readings

MOST_TABLES, MOST_COLUMNS = 1000, 200
_TITLE = re.compile(r"^[ \f]{0,40}Table(?: \d+)?: +(\S[^\t\n]{0,200})$", re.MULTILINE | re.IGNORECASE)
_NAME = re.compile(r"(.+?)(?:, *Part (\d{1,3}) of (\d{1,3}))?(?:[ ,(]+cont(?:inued|'d|\.)?\)?)? *", re.IGNORECASE)
_HEADER = re.compile(r"\s*\n {2,}\w+ {2,}\w+(?: +\w+)+ *\n")
_OUT_OF_LINE = Fault("the line does not follow the table's columns; print the table again, or export it to Excel")


class _Page(NamedTuple):
    """The text between one title and the next, and the number of the line where it starts."""

    start: int
    stop: int
    number: int


def is_printed(text: str) -> bool:
    """A title, with a header under it whose names stand apart by spaces alone."""
    return any(_HEADER.match(text, title.end(), title.end() + 2000) for title in _TITLE.finditer(text, 0, 100_000))


def printed_grids(text: str, note: str | None) -> Iterator[Grid]:
    tables: dict[str, defaultdict[int, list[_Page]]] = {}
    counts: dict[str, int] = {}
    titles, number, counted_to = list(_TITLE.finditer(text)), 1, 0
    for title, following in zip_longest(titles, titles[1:]):
        number, counted_to = number + text.count("\n", counted_to, title.end()), title.end()
        parts = _NAME.fullmatch(title[1])
        assert parts
        page = _Page(title.end(), following.start() if following else len(text), number)
        tables.setdefault(parts[1], defaultdict(list))[int(parts[2] or 1)].append(page)
        counts[parts[1]] = max(counts.get(parts[1], 1), int(parts[3] or 1), int(parts[2] or 1))
    if len(tables) > MOST_TABLES:
        raise InputError(f"the file has more printed tables than the limit of {MOST_TABLES}")
    for name, pages in tables.items():
        title_row = Row(min(own[0].number for own in pages.values()), range(1), [f"TABLE: {name}"])
        rows = _joined(text, name, pages, counts[name]) if "forces" in name.casefold() else iter(())
        yield Grid(chain([title_row], rows), sheet=name, note=note, printed=True)


def _joined(text: str, name: str, pages: dict[int, list[_Page]], count: int) -> Iterator[Row]:
    """A wide table is printed in parts. Each has all the rows, and repeats the columns that name a row."""
    if odd := set(range(1, count + 1)).symmetric_difference(pages):
        raise InputError(f'"{name}" is printed in {count} parts, and part {min(odd)} is missing')
    places: list[list[int]] = []
    for rows in zip_longest(*(_rows(text, pages[part]) for part in sorted(pages))):
        first = next(filter(None, rows))
        if None in rows:
            raise InputError(f'the parts of "{name}" do not have the same number of rows', f"row {first.number}")
        if not places:
            headings: dict[Cell, int] = {}
            places = [[headings.setdefault(cell, len(headings)) for cell in row.cells] for row in rows]
        cells: dict[int, Cell] = {}
        for own, row in zip(places, rows, strict=True):
            for place, cell in zip(own, row.cells, strict=True):
                if cells.setdefault(place, cell) != cell and _OUT_OF_LINE not in (cell, cells[place]):
                    raise InputError(f"this does not go on from row {first.number}, in part 1", f"row {row.number}")
        yield Row(first.number, range(len(cells)), list(cells.values()))


def _rows(text: str, pages: Sequence[_Page]) -> Iterator[Row]:
    """The header, the units and the rows of one part, without what each page repeats."""
    edges: list[int] = []
    heads: list[list[str]] = []
    for number, line in chain.from_iterable(enumerate(lines_of(text, *page[:2]), page.number) for page in pages):
        line = line.replace("\f", "").rstrip()
        words = line.split()
        if not line.strip("-=_ ") or words in heads:
            continue
        edges = edges or [word.end() for word in re.finditer(r"\S+", line)]
        if len(edges) > MOST_COLUMNS:
            raise InputError(f"the table has more columns than the limit of {MOST_COLUMNS}", f"row {number}")
        cells = _in_columns(line, edges)
        if cells is None:
            if _is_page_heading(line, words, edges):
                continue
            cells = words if len(words) == len(edges) else [_OUT_OF_LINE] * len(edges)
        if len(heads) < 2:
            heads.append([] if heads and any(map(readings, words)) else words)
        yield Row(number, range(len(edges)), cells)


def _in_columns(line: str, edges: Sequence[int]) -> Sequence[Cell] | None:
    """Each cell ends under the end of its heading. It may be empty, or have spaces in it."""
    cells = [line[start:stop] for start, stop in zip([0, *edges], edges, strict=False)]
    is_cut = any(line[edge : edge + 1].strip() for edge in edges)
    if is_cut or len(line) not in edges or any(cell[-1:] == " " and cell.strip() for cell in cells):
        return None
    return [cell.strip() for cell in cells]


def _is_page_heading(line: str, words: Sequence[str], edges: Sequence[int]) -> bool:
    """Such as the program's name, the date and "Page 2 of 7". A row has a station and forces."""
    starts_a_row = line[: edges[0]].startswith(" ") and line[edges[0] - 1 : edges[0] + 1].strip() == words[0][-1]
    return not starts_a_row and sum(bool(readings(word)) for word in words) < 4
