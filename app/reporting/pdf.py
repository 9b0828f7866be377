"""The document as a PDF, set by Typst. Users' text reaches Typst only as string literals, never as markup."""

import re
import tempfile
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

import matplotlib as mpl
import typst

from colcheck.output.fonts import ethiopic_fonts
from colcheck.output.text import printable
from colcheck.reporting.document import (
    Banner,
    Block,
    Bullets,
    Calculation,
    Document,
    Figure,
    Heading,
    Line,
    Paragraph,
    Table,
)
from colcheck.reporting.maths import typeset

_PAPERS = {"a4": "a4", "letter": "us-letter"}
_OPERATORS = {"−": "-", "·": "thin", "×": "times", ",": "comma", ":": "colon", "≤": "<=", "≥": ">="}
_LONGEST_WORD = 24


def string(text: str) -> str:
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


class TypstMaths:
    def letter(self, text: str) -> str:
        return text if len(text) == 1 else f"italic({string(text)})"

    def word(self, text: str) -> str:
        return f"upright({string(text)})"

    def number(self, text: str) -> str:
        return text

    def operator(self, sign: str) -> str:
        return _OPERATORS.get(sign, sign)

    def row(self, *parts: str) -> str:
        return " ".join(parts)

    def subscript(self, base: str, below: str) -> str:
        return f"attach({base}, br: {below})"

    def power(self, base: str, exponent: str) -> str:
        return f"attach({base}, tr: {exponent})"

    def fraction(self, above: str, below: str) -> str:
        return f"frac(display({above}), display({below}))" if "frac(" in above + below else f"frac({above}, {below})"

    def root(self, inside: str, tall: bool) -> str:
        return f"sqrt({inside})"

    def fenced(self, inside: str, fence: str, tall: bool) -> str:
        return f"abs({inside})" if fence == "|" else f"lr(({inside}))"

    def stack(self, rows: Sequence[Sequence[str]], fence: str) -> str:
        cells = "; ".join(", ".join(f"display({cell})" for cell in row) for row in rows)
        delimiters = '#("{", none)' if fence == "{" else '"("'
        return f"mat(delim: {delimiters}, align: #left, column-gap: #0.9em, row-gap: #0.35em, {cells})"


def pdf(document: Document, paper: str) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        opening = (
            f"#show: report.with({string(document.title)}, {string(document.running_header)}, {string(_PAPERS[paper])})"
        )
        body = [_block(block, folder / f"figure{number}.svg") for number, block in enumerate(document.blocks)]
        style = files("colcheck.reporting").joinpath("report.typ").read_text(encoding="utf-8")
        (folder / "main.typ").write_text("\n\n".join([style, opening, *body]), encoding="utf-8")
        fonts = [Path(mpl.get_data_path()) / "fonts" / "ttf", *(font.parent for font in ethiopic_fonts())]
        compiled: bytes = typst.compile(str(folder / "main.typ"), root=name, font_paths=list(map(str, fonts)))
        return compiled


def _block(block: Block, image: Path) -> str:
    match block:
        case Heading(level, text):
            return f"#heading(level: {level}, {string(text)})"
        case Paragraph(text):
            return f"#par({_wrappable(text)})"
        case Banner(status, text):
            return f"#banner({string(status)}, {_wrappable(text)})"
        case Bullets(items):
            return f"#list({', '.join(map(_wrappable, items))})"
        case Table(rows, labelled=True):
            return f"#labelled({', '.join(_wrappable(cell) for row in rows for cell in row)})"
        case Table(rows):
            numeric = "".join(f"{str(flag).lower()}, " for flag in block.numeric)
            cells = ", ".join(_wrappable(cell) for row in rows for cell in row)
            return f"#grid-of(({numeric}), {str(block.total).lower()}, {cells})"
        case Figure(chart, caption):
            image.write_bytes(chart.image("svg"))
            return f"#picture({string(image.name)}, {chart.figure.get_figwidth()}in, {string(caption)})"
        case Calculation(lines):
            return "\n".join(map(_line, lines))


def _line(line: Line) -> str:
    lines, governs = typeset(line, TypstMaths())
    title = f"#{string(line.step.title)}" + (f"\\; ${governs}$ governs" if governs else "")
    title += f" #emph({string(line.remark)})" if line.remark else ""
    maths = ", ".join(f"$display({own.markup})$" for own in lines)
    return f"#step({string(line.clause)}, {str(line.failed).lower()}, [{title}], {maths})"


def _wrappable(text: str) -> str:
    """A very long word is cut into boxes, between which a line may break."""
    parts = re.split(f"(\\S{{{_LONGEST_WORD + 1},}})", text)
    if len(parts) == 1:
        return string(text)
    pieces = [
        " + ".join(f"box({string(part[at : at + 8])})" for at in range(0, len(part), 8))
        if number % 2
        else f"[#{string(part)}]"
        for number, part in enumerate(parts)
    ]
    return " + ".join(pieces)
