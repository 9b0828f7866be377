"""Sheets of an Excel 97-2003 workbook."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from colcheck.reading.grids.cells import ERROR_CODES, Cell, Grid, Row, error_cell, number_format, row_of


def xls_sheets(data: bytes) -> Iterator[Grid]:
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        ignore_workbook_corruption=True,
    )
    for index, name in enumerate(book.sheet_names()):
        sheet = book.sheet_by_index(index)
        grid = Grid(iter(list(_rows(book, sheet))), name, hidden=sheet.visibility != 0)
        grid.merges = [(left, top + 1, bottom) for top, bottom, left, _ in sheet.merged_cells]
        grid.hidden_rows = {number + 1 for number, row in sheet.rowinfo_map.items() if row.hidden}
        # xlrd keeps the blanks before a row's last cell, so only one sheet is held at a time.
        book.unload_sheet(index)
        yield grid


def _rows(book: Any, sheet: Any) -> Iterator[Row]:
    patterns = {id: own.format_str for id, own in book.format_map.items()}
    formats = [number_format(style.format_key, patterns.get(style.format_key)) for style in book.xf_list]
    for index in range(sheet.nrows):
        cells: dict[int, Cell] = {}
        for place, (kind, value) in enumerate(zip(sheet.row_types(index), sheet.row_values(index), strict=True)):
            if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                cells[place] = formats[sheet.cell_xf_index(index, place)](float(value))
            elif kind == xlrd.XL_CELL_ERROR:
                cells[place] = error_cell(ERROR_CODES.get(value, ""))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                cells[place] = "TRUE" if value else "FALSE"
            elif value.strip():
                cells[place] = value
        if cells:
            yield row_of(index + 1, cells)
