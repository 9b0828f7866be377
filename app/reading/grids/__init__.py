"""Rows of cells, from delimited text or a workbook. Only cells that hold something are kept."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from colcheck.errors import InputError
from colcheck.reading.grids.cells import Cell, Fault, Grid, Labelled, Percent, Row, Run, address, shown
from colcheck.reading.grids.delimited import MOST_ROWS, delimited_grids
from colcheck.reading.grids.printed import is_printed, printed_grids
from colcheck.reading.text import decode

__all__ = ["Cell", "Fault", "Grid", "Labelled", "Percent", "Row", "Run", "address", "grids", "shown"]

MOST_CELLS = 50_000_000
_MOST_UNPACKED = 1_000_000_000


def grids(data: bytes, encoding: str | None) -> list[Grid]:
    if not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _text_grids(*decode(data, encoding))
    with _damage_reported("this is not a workbook that can be opened"):
        sheets = list(_sheets(data))
    for sheet in sheets:
        sheet.rows = _guarded(sheet.rows, str(sheet.sheet))
    return sheets


def _text_grids(text: str, note: str | None) -> list[Grid]:
    if text.count("\n") > MOST_ROWS + 100:
        raise InputError(f"the table has more rows than the limit of {MOST_ROWS}")
    return list((printed_grids if is_printed(text) else delimited_grids)(text, note))


def _sheets(data: bytes) -> Iterator[Grid]:
    if not data.startswith(b"PK"):
        from colcheck.reading.grids.xls import xls_sheets

        return xls_sheets(data)
    from colcheck.reading.grids import ods, package, xlsb, xlsx

    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED:
        raise InputError(f"the workbook unpacks to more than the limit of {_MOST_UNPACKED // 10**6} MB")
    if "content.xml" in archive.namelist():
        return ods.ods_sheets(archive)
    book = package.Package(archive)
    return xlsb.xlsb_sheets(book) if book.main.endswith(".bin") else xlsx.xlsx_sheets(book)


def _guarded(rows: Iterator[Row], sheet: str) -> Iterator[Row]:
    count = 0
    with _damage_reported(f'sheet "{sheet}" cannot be read'):
        for row in rows:
            if (count := count + len(row.cells)) > MOST_CELLS:
                raise InputError(f'sheet "{sheet}" has more cells than the limit of {MOST_CELLS}')
            yield row


@contextmanager
def _damage_reported(what: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged file fails in many ways, in the archive, XML and record readers.
        raise InputError(f"{what} ({str(error) or type(error).__name__}); save it again as .xlsx") from None
