"""Marks: column lines that have the same section and cage in every storey.

They follow from the columns alone, so a design and the check of its written file have the same.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from weakref import WeakKeyDictionary

from attrs import frozen

from colcheck.checking.results import Result, Results
from colcheck.designing.stacks import Stacks, stacks_of
from colcheck.display import DISPLAYS
from colcheck.model import Column, Project, full_name, shown_in
from colcheck.provisions import Area

SAME_STEEL = 1e-6
"""In mm2."""


@frozen(eq=False)
class Mark:
    """`cells` has the results in each of its storeys, from the top down."""

    name: str
    lines: tuple[str, ...]
    cells: dict[str, list[Result]]


@frozen(eq=False)
class Marking:
    """The marks of a project under one code."""

    code: str
    results: Sequence[Result]
    stacks: Stacks
    marks: tuple[Mark, ...]

    @property
    def cages(self) -> int:
        return len({result.subject.cross_section for result in self.results})


_known: WeakKeyDictionary[Results, list[Marking]] = WeakKeyDictionary()


def markings(results: Results) -> list[Marking]:
    """One for each code; none for a column by itself."""
    if isinstance(project := results.subject, Project) and results not in _known:
        by_code = defaultdict(list)
        for result in results:
            by_code[result.code].append(result)
        _known[results] = [_marking(code, own, project) for code, own in by_code.items()]
    return _known.get(results, [])


def mark_names(results: Results) -> dict[Result, str]:
    marks = (mark for marking in markings(results) for mark in marking.marks)
    return {result: mark.name for mark in marks for cell in mark.cells.values() for result in cell}


def _marking(code: str, results: Sequence[Result], project: Project) -> Marking:
    columns, numbers = [result.subject for result in results], dict[object, int]()
    cages = [numbers.setdefault(column.cross_section, len(numbers)) for column in columns]
    stacks = stacks_of(columns, cages, project.spec)
    alike = defaultdict(list)
    for line, cells in stacks.lines.items():
        alike[tuple((storey, cages[own[0]]) for storey, own in cells.items())].append(line)

    def heaviest_first(lines: list[str]) -> tuple[float, ...]:
        sections = [columns[own[0]].cross_section.section for own in stacks.lines[lines[0]].values()]
        return -len(sections), -round(sections[-1].gross_area), *(-round(own.steel_area) for own in sections[::-1])

    marks = []
    for number, lines in enumerate(sorted(alike.values(), key=heaviest_first), 1):
        held = {
            storey: [results[place] for line in lines for place in stacks.lines[line][storey]]
            for storey in stacks.lines[lines[0]]
        }
        marks.append(Mark(f"MK{number}", tuple(lines), held))
    return Marking(code, results, stacks, tuple(marks))


def top_heavy(stacks: Stacks, columns: Sequence[Column]) -> Iterator[tuple[int, int]]:
    """The places of each column that has more steel than the one below it, and of that one."""
    for cells in stacks.lines.values():
        for above, below in pairwise(own for storey, own in cells.items() if storey):
            upper, lower = (columns[own[0]].cross_section.section.steel_area for own in (above, below))
            if upper > lower + SAME_STEEL and columns[above[0]].sized and columns[below[0]].sized:
                yield from ((above[0], place) for place in below)


def steel_against(above: Column, below: Column) -> str:
    display = DISPLAYS[shown_in(below)]
    upper, lower = (display.quantity(own.cross_section.section.steel_area, Area) for own in (above, below))
    return f"{full_name(above)} has more steel than {full_name(below)} below it, {upper} against {lower}"
