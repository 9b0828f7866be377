"""The one document model behind HTML, PDF and Markdown. Every string in it is plain text."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from attrs import frozen

from colcheck.provisions.trace import Step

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


@frozen
class Line:
    """One step. `numbers` are its inputs as printed, and `also` is its result in the reader's own units."""

    step: Step
    clause: str
    numbers: dict[str, str]
    result: str
    unit: str
    also: str
    remark: str

    @property
    def failed(self) -> bool:
        return self.step.is_check and not self.step.value


@frozen
class Calculation:
    lines: Sequence[Line]


Block = Heading | Paragraph | Banner | Bullets | Table | Figure | Calculation


@frozen
class Document:
    title: str
    running_header: str
    blocks: Sequence[Block]


def _is_number(cell: str) -> bool:
    return (
        cell in ("", "-", "unbounded")
        or cell.strip("+-% ").replace(".", "").replace("e", "").replace("-", "").isdigit()
    )
