"""A worksheet laid out for printing: a title block on every page, wrapped text, and page breaks between blocks."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from colcheck.display import typographic
from colcheck.provisions.version import VERSION

COLOURS = {"pass": "#C6EFCE", "fail": "#FFC7CE", "not-covered": "#FFEB9C", "not-checked": "#E7E6E6"}
HEADING = {"bold": True, "bg_color": "#1F3A5F", "font_color": "white"}
RATIO = "[>1.001]0.000;[>1]0.000000;0.000"
"""A failing 1.0004 must not show as 1.000."""
FONT = {"font_name": "Arial", "font_size": 10}
"""Every system has it, or one of the same widths, so that the pages break alike."""
BOX = {"border": 1, "border_color": "#808080"}
_PAPERS = {"a4": (9, 842, 595), "letter": (1, 792, 612)}
"""Excel's number for each, and its landscape size in points."""
_SIDE, _TOP, _BOTTOM = 0.4, 0.4, 0.6
_FONT, _LINE, _TALLEST = 9, 11.8, 409


class Cell(NamedTuple):
    value: str | float | None
    style: Mapping[str, Any] = {}
    span: int = 1


Row = Sequence[Cell]


def set_up_printing(sheet: Any, paper: str) -> None:
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_paper(_PAPERS[paper][0])
    sheet.set_margins(_SIDE, _SIDE, _TOP, _BOTTOM)
    sheet.set_footer(f"&L&8colcheck {VERSION}&C&8&A&R&8Page &P of &N", {"margin": 0.3})


class Pages:
    """Rows are written in order, from the top. `widths` are in characters."""

    def __init__(self, book: Any, name: str, widths: Sequence[float], paper: str, title: Sequence[Row]) -> None:
        self._book, self._sheet, self._widths = book, book.add_worksheet(name), widths
        self._formats: dict[str, Any] = {}
        self._breaks: list[int] = []
        self._row, self._used = 0, 0.0
        for place, width in enumerate(widths):
            self._sheet.set_column(place, place, width)
        set_up_printing(self._sheet, paper)
        self._sheet.hide_gridlines(2)
        self._sheet.center_horizontally()
        _, wide, high = _PAPERS[paper]
        scale = min(100 * (wide - 144 * _SIDE) / sum(0.75 * (7 * width + 5) for width in widths), 100)
        self._room = (high - 72 * (_TOP + _BOTTOM)) * 96 / scale
        self._write(title)
        self._sheet.repeat_rows(0, len(title) - 1)
        self._title = self._used

    def add(self, rows: Sequence[Row], heading: Sequence[Row] = (), opens: bool = False) -> None:
        """These rows stay on one page. `heading` stands over them if they open a page, or with `opens`."""
        needed = sum(self._height(row) for row in (*(heading if opens else ()), *rows))
        if self._used > self._title and self._used + needed > self._room:
            self._turn()
            opens = True
        self._write([*heading, *rows] if opens else rows)

    def keep_together(self, rows: Sequence[Row]) -> None:
        """Start a page if these rows, which come next, would be whole there and not here."""
        needed = sum(map(self._height, rows))
        if self._title + needed <= self._room < self._used + needed:
            self._turn()

    def _turn(self) -> None:
        self._breaks.append(self._row)
        self._sheet.set_h_pagebreaks(self._breaks)
        self._used = self._title

    def add_notes(self, title: str, lines: Sequence[str]) -> None:
        count = len(self._widths)
        heading = [[], [Cell(title, {"bold": True, "bottom": 1}, count)]]
        rows = [[Cell(typographic(line).replace("`", ""), {"valign": "top"}, count)] for line in lines]
        self.keep_together([*heading, *rows[:6]])
        for place, row in enumerate(rows):
            self.add([row], heading, not place)

    def _write(self, rows: Sequence[Row]) -> None:
        for row in rows:
            self._sheet.set_row(self._row, height := self._height(row))
            # A row with no cell would not be saved with its height.
            row = row or [Cell(None)]
            for cell, place in zip(row, accumulate((own.span for own in row), initial=0), strict=False):
                self._put(cell, place)
            self._row, self._used = self._row + 1, self._used + height

    def _put(self, cell: Cell, place: int) -> None:
        if (key := repr(cell.style)) not in self._formats:
            plain = {"font_size": _FONT, "text_wrap": True, "valign": "vcenter"}
            self._formats[key] = self._book.add_format(plain | dict(cell.style))
        style, value = self._formats[key], cell.value
        if cell.span > 1:
            self._sheet.merge_range(self._row, place, self._row, place + cell.span - 1, "", style)
        # Always typed writes: the untyped one would turn a name that starts with = into a formula.
        if value is None or value == "":
            self._sheet.write_blank(self._row, place, None, style)
        elif isinstance(value, str) or not math.isfinite(value):
            self._sheet.write_string(self._row, place, value if isinstance(value, str) else "unbounded", style)
        else:
            self._sheet.write_number(self._row, place, value, style)

    def _height(self, row: Row) -> float:
        """Excel does not fit a row to merged cells, so the lines are counted here."""
        heights = [7.0]
        for cell, place in zip(row, accumulate((own.span for own in row), initial=0), strict=False):
            size = cell.style.get("font_size", _FONT) / _FONT
            room = int(sum(self._widths[place : place + cell.span]) * (1.13 if "bold" in cell.style else 1.2) / size)
            text = cell.value if isinstance(cell.value, str) else ""
            lines = len(textwrap.wrap(text, max(room, 1))) if len(text) > room else 1
            heights.append(lines * _LINE * size + 1)
        return min(max(heights), _TALLEST)


def spans(widths: Sequence[float], parts: int) -> list[int]:
    """Runs of columns that share the width about equally."""
    edges, found = list(accumulate(widths)), [0]
    for part in range(1, parts):
        choices = range(found[-1] + 1, len(widths) - (parts - part) + 1)
        found.append(min(choices, key=lambda own: abs(edges[own - 1] - edges[-1] * part / parts)))
    return [end - start for start, end in zip(found, [*found[1:], len(widths)], strict=True)]
