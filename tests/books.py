"""Small workbooks in each format that is read. A cell is text, a number, None, or one of the classes below."""

import zipfile
from struct import pack
from typing import NamedTuple
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt


class Share(NamedTuple):
    """Shown as a percentage."""

    value: float


class Broken(NamedTuple):
    """#REF!"""


class Page(NamedTuple):
    """`rows` by index from 0. `merged` is (column, first row, last row)."""

    name: str
    rows: dict
    hidden: bool = False
    hidden_rows: tuple = ()
    merged: tuple = ()


def page(rows, name="Loads", **more):
    return Page(name, rows if isinstance(rows, dict) else dict(enumerate(rows)), **more)


def cells_of(sheet):
    return [(r, c, cell) for r, row in sheet.rows.items() for c, cell in enumerate(row) if cell is not None]


def xlsx(path, *pages):
    with xlsxwriter.Workbook(path) as book:
        percent = book.add_format({"num_format": "0.0%"})
        for own in pages:
            sheet = book.add_worksheet(own.name)
            sheet.hide() if own.hidden else sheet.activate()
            for column, first, last in own.merged:
                sheet.merge_range(first, column, last, column, "")
            for row in own.hidden_rows:
                sheet.set_row(row, options={"hidden": True})
            for r, c, cell in cells_of(own):
                if isinstance(cell, Broken):
                    sheet.write_formula(r, c, "=#REF!", None, "#REF!")
                else:
                    sheet.write(r, c, *((cell.value, percent) if isinstance(cell, Share) else (cell,)))


def xls(path, *pages):
    book, percent = xlwt.Workbook(), xlwt.easyxf(num_format_str="0%")
    for own in pages:
        sheet = book.add_sheet(own.name, cell_overwrite_ok=True)
        sheet.visibility = int(own.hidden)
        for column, first, last in own.merged:
            sheet.merge(first, last, column, column)
        for row in own.hidden_rows:
            sheet.row(row).hidden = True
        for r, c, cell in cells_of(own):
            if isinstance(cell, Broken):
                sheet.row(r).set_cell_error(c, "#REF!")
            else:
                sheet.write(r, c, *((cell.value, percent) if isinstance(cell, Share) else (cell,)))
    book.save(str(path))


def ods(path, *pages):
    def cell_xml(cell, height):
        span = f' table:number-rows-spanned="{height}"'
        if cell is None:
            return "<table:table-cell/>"
        if isinstance(cell, Broken):
            return '<table:table-cell table:formula="of:=#REF!"><text:p>#REF!</text:p></table:table-cell>'
        if isinstance(cell, str):
            return (
                f'<table:table-cell office:value-type="string"{span}><text:p>{escape(cell)}</text:p></table:table-cell>'
            )
        kind, value = ("percentage", cell.value) if isinstance(cell, Share) else ("float", cell)
        return f'<table:table-cell office:value-type="{kind}" office:value="{value}"{span}/>'

    body = ""
    for own in pages:
        heights, last = {(first, column): end - first + 1 for column, first, end in own.merged}, -1
        body += f'<table:table table:name="{own.name}" table:style-name="{"off" if own.hidden else "on"}">'
        for r, row in own.rows.items():
            if r > last + 1:
                body += f'<table:table-row table:number-rows-repeated="{r - last - 1}"/>'
            body += f'<table:table-row table:visibility="{"collapse" if r in own.hidden_rows else "visible"}">'
            body += "".join(cell_xml(cell, heights.get((r, c), 1)) for c, cell in enumerate(row)) + "</table:table-row>"
            last = r
        body += "</table:table>"
    names = ("office", "table", "text", "style")
    spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names)
    style = '<style:style style:name="off"><style:table-properties table:display="false"/></style:style>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{style}</office:automatic-styles>"
            f"<office:body><office:spreadsheet>{body}</office:spreadsheet></office:body></office:document-content>",
        )


def xlsb(path, *pages):
    def record(kind, data=b""):
        return b"".join(bytes([n] if n < 128 else [n & 127 | 128, n >> 7]) for n in (kind, len(data))) + data

    def text(value):
        return pack("<I", len(value)) + value.encode("utf-16-le")

    def cell_record(c, cell):
        if isinstance(cell, Broken):
            return record(3, pack("<IIB", c, 0, 23))
        if isinstance(cell, str):
            return record(6, pack("<II", c, 0) + text(cell))
        if isinstance(cell, int):
            return record(2, pack("<IIi", c, 0, cell << 2 | 2))
        return record(5, pack("<IId", c, *((1, cell.value) if isinstance(cell, Share) else (0, cell))))

    def links(*targets):
        listed = (f'<Relationship Id="r{i}" Type="x/{kind}" Target="{to}"/>' for i, (kind, to) in enumerate(targets))
        return f"<Relationships>{''.join(listed)}</Relationships>"

    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", links(("officeDocument", "xl/workbook.bin")))
        archive.writestr("xl/_rels/workbook.bin.rels", links(*(("worksheet", f"{i}.bin") for i in range(len(pages)))))
        sheets = (record(156, pack("<II", p.hidden, i) + text(f"r{i}") + text(p.name)) for i, p in enumerate(pages))
        archive.writestr("xl/workbook.bin", b"".join(sheets))
        archive.writestr("xl/styles.bin", record(617) + record(47, pack("<HH", 0, 0)) + record(47, pack("<HH", 0, 9)))
        for i, own in enumerate(pages):
            data = b""
            for r, row in own.rows.items():
                data += record(0, pack("<IIHBBB", r, 0, 300, 0, 16 * (r in own.hidden_rows), 0))
                data += b"".join(cell_record(c, cell) for c, cell in enumerate(row) if cell is not None)
            data += b"".join(record(176, pack("<4I", top, bottom, c, c)) for c, top, bottom in own.merged)
            archive.writestr(f"xl/{i}.bin", data)


WRITERS = {"xlsx": xlsx, "xls": xls, "ods": ods, "xlsb": xlsb}
