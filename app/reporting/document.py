"""The one document model behind HTML, PDF and Markdown. Every string in it is plain text."""

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from attrs import frozen

from colcheck.display import typographic
from colcheck.output.sources import side_of
from colcheck.provisions import Clause
from colcheck.reporting.working import Working

if TYPE_CHECKING:
    from colcheck.charts.canvas import Chart

UNCHECKED_MARK = "†"


@frozen
class Heading:
    level: int
    text: str


@frozen
class Paragraph:
    text: str


@frozen
class Banner:
    status: str
    text: str


@frozen
class Bullets:
    items: Sequence[str]


@frozen
class Table:
    """The first row is the header, unless `labelled`: then each row is a label and its value."""

    rows: Sequence[Sequence[str]]
    labelled: bool = False
    total: bool = False

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds numbers, which are set flush right."""
        columns = (
            list(zip(*self.rows[1:], strict=True)) if self.rows[1:] and not self.labelled else [()] * len(self.rows[0])
        )
        return [
            any(cells) and "Clause" not in title and all(map(_is_number, cells))
            for title, cells in zip(self.rows[0], columns, strict=True)
        ]


@frozen
class Figure:
    chart: "Chart"
    caption: str


@frozen(eq=False)
class Line:
    """One step. A test has in `parts`, by name, the steps for the values that it compares."""

    working: Working
    parts: Mapping[str, Working]

    @property
    def side(self) -> str:
        return side_of(self.working.step)

    @property
    def failed(self) -> bool:
        return self.working.step.is_check and not self.working.step.value


@frozen
class Row:
    """The lines for x and for y; those that serve both are on the `left`. Several stand together only if `plain`."""

    left: Sequence[Line]
    right: Sequence[Line]
    plain: bool

    @property
    def lines(self) -> list[Line]:
        return [*self.left, *self.right]


@frozen
class Calculation:
    """With `full`, titles keep their explanations."""

    title: str
    rows: Sequence[Row]
    full: bool


@frozen
class Fields:
    """A title block: labels and values, three to a row."""

    pairs: Sequence[tuple[str, str]]


@frozen
class Beside:
    figure: Figure
    tables: Sequence[Table]


@frozen
class Note:
    """Small print, which may open with a label."""

    label: str
    text: str


@frozen
class NewPage:
    pass


Block = Heading | Paragraph | Banner | Bullets | Table | Figure | Calculation | Fields | Beside | Note | NewPage


@frozen
class Document:
    title: str
    running_header: str
    blocks: Sequence[Block]


def marked(clause: Clause) -> str:
    return clause.number + UNCHECKED_MARK * clause.needs_checking


def verdict_in(cell: str) -> str:
    """The status by which a table's cell is shaded, if it holds one."""
    if of_a_mark := re.match(r"(Pass$)|(FAILS in |NO DESIGN)|NOT COVERED", cell):
        return "pass" if of_a_mark[1] else "fail" if of_a_mark[2] else "not-covered"
    found = re.fullmatch(r"(pass|fail|FAIL|not.covered)( [\d.e+]+| unbounded|: .*| \(exact fails\))?", cell)
    return found[1].lower().replace(" ", "-") if found else ""


def _is_number(cell: str) -> bool:
    return all(re.fullmatch(r"|unbounded|[-+\d.e %]+", part.strip()) for part in cell.split("/"))


def with_units(rows: Sequence[Sequence[str]]) -> Table:
    """With units in the first row and column set typographically. Those cells are never a user's text."""
    return Table(
        [
            [
                typographic(cell) if cell.endswith("]") and 0 in (i, j) and " [" in cell else cell
                for j, cell in enumerate(row)
            ]
            for i, row in enumerate(rows)
        ]
    )
