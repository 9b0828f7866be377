"""The report's blocks on marks and on the design of the steel."""

from collections.abc import Iterator

from colcheck.checking.results import Results
from colcheck.checking.runner import columns_of
from colcheck.designing.designs import Designs
from colcheck.designing.marks import markings
from colcheck.output import designs as tables
from colcheck.output.marks import LEGEND, mark_notes, mark_rows, without_design
from colcheck.output.text import MOST_REMARKS
from colcheck.reporting.document import Banner, Block, Bullets, Heading, NewPage, Note, Paragraph, Table, with_units
from colcheck.reporting.words import in_words

DESIGNED_FIRST = "The file gives bars with no size, so the steel was designed first. This report is on that design."


def designed_first(designs: Designs | None) -> Iterator[Block]:
    if designs:
        unsized = any(not column.sized for column in columns_of(designs.results.subject))
        yield Paragraph(DESIGNED_FIRST if unsized else "This report is on the steel as designed, and not as given.")
        for line in tables.obstacles(designs)[:MOST_REMARKS]:
            yield Banner("fail", f"NO DESIGN, so its bars are only those last tried: {in_words(line)}.")


def mark_blocks(results: Results, designs: Designs | None, level: int = 1) -> Iterator[Block]:
    found = [marking for marking in markings(results) if len(marking.results) > 1]
    for marking in found:
        yield Heading(level, "Marks" + f" under {marking.code}" * bool(found[1:]))
        yield Table(mark_rows(marking, without_design(designs)))
        yield Note("", in_words(" ".join([*mark_notes(marking, designs), LEGEND])))


def design_blocks(designs: Designs, is_reported: bool) -> Iterator[Block]:
    """`is_reported` says that the calculations are for this design."""
    several = len({item.result.column for item in designs}) > 1
    yield from [NewPage()] * several
    yield Heading(1, "Design of the steel")
    which = "as designed" if is_reported else "as given"
    yield Paragraph(f"{tables.REQUIRED_MEANS} The calculations above are for the bars {which}.")
    yield with_units(tables.design_rows(designs, several))
    if stopped := tables.obstacles(designs):
        yield Bullets([in_words(line) for line in stopped])
    if not several and len(alternatives := tables.alternative_rows(designs)) > 1:
        yield Heading(2, "Alternatives")
        yield with_units(alternatives)
    if not is_reported:
        yield from mark_blocks(designs.results, designs, 2)
