"""The document as one HTML file that needs no script and no network."""

import re
from collections.abc import Sequence
from functools import cache
from html import escape
from importlib.resources import files

from jinja2 import Environment, Template
from markupsafe import Markup

from colcheck.reporting.document import Block, Document, Figure, Line
from colcheck.reporting.maths import typeset

_WIDEST = 72
"""A line of mathematics wider than this many characters is set smaller, to fit a printed page."""


class MathMl:
    """Tall brackets are drawn as borders: glyphs stretch only where a maths font is installed."""

    def letter(self, text: str) -> str:
        return f"<mi>{escape(text)}</mi>"

    def word(self, text: str) -> str:
        return f"<mtext>{escape(text).replace(' ', '&#160;')}</mtext>"

    def number(self, text: str) -> str:
        return f"<mn>{text}</mn>"

    def operator(self, sign: str) -> str:
        spacing = {"·": ' lspace="0.08em" rspace="0.08em"', "-": ' form="prefix"'}.get(sign, ' form="infix"')
        return f"<mo{spacing}>{escape(sign.replace('-', '−'))}</mo>"

    def row(self, *parts: str) -> str:
        return f"<mrow>{''.join(parts)}</mrow>"

    def subscript(self, base: str, below: str) -> str:
        return f"<msub>{base}{below}</msub>"

    def power(self, base: str, exponent: str) -> str:
        return f"<msup>{base}{exponent}</msup>"

    def fraction(self, above: str, below: str) -> str:
        return f"<mfrac>{above}{below}</mfrac>"

    def root(self, inside: str, tall: bool) -> str:
        return self.power(self.fenced(inside, "(", True), self.number("0.5")) if tall else f"<msqrt>{inside}</msqrt>"

    def fenced(self, inside: str, fence: str, tall: bool) -> str:
        if tall or fence == "|":
            return f'<mrow class="{"bars" if fence == "|" else "brackets"}">{inside}</mrow>'
        return f'<mrow><mo stretchy="false">(</mo>{inside}<mo stretchy="false">)</mo></mrow>'

    def stack(self, rows: Sequence[Sequence[str]], fence: str) -> str:
        table = "".join(f"<mtr>{''.join(f'<mtd>{cell}</mtd>' for cell in row)}</mtr>" for row in rows)
        return f'<mrow class="{"cases" if fence == "{" else "brackets"}"><mtable>{table}</mtable></mrow>'


def page(document: Document, paper: str) -> str:
    return _template().render(document=document, blocks=document.blocks, paper=paper)


def fragment(blocks: Sequence[Block]) -> str:
    """For a notebook: the same markup and style, without the page round it."""
    return _template().render(document=None, blocks=blocks)


def _working(line: Line) -> dict[str, object]:
    lines, governs = typeset(line, MathMl())
    sizes = [f' style="font-size:{_WIDEST / own.width:.0%}"' if own.width > _WIDEST else "" for own in lines]
    maths = [
        Markup(f'<math displaystyle="true"{size}>{own.markup}</math>') for own, size in zip(lines, sizes, strict=True)
    ]
    return {"lines": maths, "governs": Markup(f"<math>{governs}</math>") if governs else None}


def _inline_svg(figure: Figure, number: int) -> Markup:
    svg = figure.chart.image("svg", salt=f"figure {number}").decode()
    svg = re.sub(r"<style.*?</style>|<metadata>.*?</metadata>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    return Markup(re.sub(r' xmlns(:xlink)?="[^"]*"', "", svg).replace("<svg", '<svg role="img"', 1))


@cache
def _template() -> Template:
    environment = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True)
    folder = files("colcheck.reporting")
    style = Markup(folder.joinpath("report.css").read_text(encoding="utf-8"))
    environment.globals |= {
        "style": style,
        "working": _working,
        "inline_svg": _inline_svg,
        "kind": lambda b: type(b).__name__,
    }
    return environment.from_string(folder.joinpath("report.html.jinja").read_text(encoding="utf-8"))
