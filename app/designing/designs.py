"""`design`: the steel that each column needs under each code, and real bars to give it."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import overload

from attrs import evolve, field, frozen

from colcheck.checking.catalogues import catalogue
from colcheck.checking.jobs import Job
from colcheck.checking.planning import make_jobs
from colcheck.checking.results import Result, Results
from colcheck.checking.runner import (
    CodeChoice,
    Subject,
    check_jobs,
    columns_of,
    resolved,
    under_each_code,
)
from colcheck.designing.arrangements import Arrangement, arrangement_of, choose_bars
from colcheck.designing.families import Entry
from colcheck.designing.marks import mark_names
from colcheck.designing.project_sizes import ProjectSizes, in_a_stiff_storey
from colcheck.designing.required import least_steel_of, record_required, required_steel
from colcheck.designing.sizing import SIZES, Sizing, sized_jobs
from colcheck.designing.together import Grouping, design_together
from colcheck.errors import InputError, nearest
from colcheck.model import Column, Project, Spec
from colcheck.presenting import printer
from colcheck.provisions import Code
from colcheck.provisions.trace import Finding, Step
from colcheck.reading.bar_sizes import BarSize, bar_number, bar_size, is_soft_metric
from colcheck.reading.quantities import quantity
from colcheck.reading.text import PathLike

_SWAY_ROUNDS = 6


@frozen(eq=False)
class Design:
    """`required_area` is the least steel for strength in the file's pattern, before minimum-steel limits;
    `required_with_minimum` is the same within them.

    `result` is the check of the chosen bars. Where nothing fits, `chosen` is None and `obstacle` names the limit.
    """

    required_area: float | None
    chosen: Arrangement | None
    alternatives: tuple[Arrangement, ...]
    obstacle: str | None
    result: Result
    steps: tuple[Step, ...] = ()
    required_with_minimum: float | None = None
    mark: str | None = None
    """In a project, the name shared by the column lines that have the same section and cage in every storey."""
    _alone: Column | None = field(default=None, repr=False)
    """With the cage that it would have by itself."""


@frozen(eq=False)
class Designs(Sequence[Design]):
    """One `Design` for each column and code. `results` are their checks, in the same order."""

    _designs: tuple[Design, ...]
    results: Results
    _grouping: Grouping | None = field(default=None, repr=False)

    @property
    def passed(self) -> bool:
        """Whether every column has a design, and everything given was checked."""
        return self.results.passed

    def __len__(self) -> int:
        return len(self._designs)

    def __iter__(self) -> Iterator[Design]:
        return iter(self._designs)

    @overload
    def __getitem__(self, key: int | str | tuple[str, str]) -> Design: ...
    @overload
    def __getitem__(self, key: slice) -> Sequence[Design]: ...
    def __getitem__(self, key: int | slice | str | tuple[str, str]) -> Design | Sequence[Design]:
        return self._designs[self.results.index(self.results[key]) if isinstance(key, str | tuple) else key]

    def write(self, path: PathLike) -> None:
        """Save the chosen design as a column file, or as a project file that keeps its link to the load table."""
        printer("designs_file")(self, path)

    def __repr__(self) -> str:
        return str(printer("designs_text")(self))


@frozen
class _Request:
    bars: Sequence[BarSize]
    sizing: Sizing | None
    wanted: int

    def sizes_for(self, job: Job) -> Sequence[BarSize]:
        return self.bars or catalogue(job.code, job.column)[0]


def design(
    subject: Subject,
    codes: CodeChoice = None,
    *,
    bars: Iterable[str] | None = None,
    size: str | None = None,
    ratio: float = 0.02,
    step: str | None = None,
    alternatives: int = 3,
    progress: Callable[[float], None] | None = None,
    marks: int | str | None = None,
    more_steel_above: bool = False,
) -> Designs:
    """Design the steel of a column or a project under each code.

    `bars` takes the place of the code's own bar sizes. `size` ("b", "h", "square" or "round") also finds the
    smallest section, in steps of `step`, that works with the steel `ratio`.

    A project's column lines are grouped into a few marks: at most `marks`, or "each" for every line by itself. No
    column has more steel than the one below it, unless `more_steel_above`. A list of columns is grouped only if
    `marks` is given.
    """
    grouping = _grouping(marks, more_steel_above)
    is_list = not isinstance(subject, Column | Project | str | os.PathLike)
    subject = resolved(subject)
    columns = columns_of(subject)
    together = len(columns) > 1 and (marks is not None or not is_list)
    request = _request(columns[0].units, bars, size, ratio, step, alternatives)
    designs, errors = under_each_code(
        subject,
        codes,
        lambda code, own, advance: (
            _in_marks(code, own, subject.spec, request, grouping, advance)
            if together
            else _under(code, own, request, advance)
        ),
        lambda column, id, problem: Design(None, None, (), problem, Result(column, id, problem=problem)),
        progress,
    )
    results = Results(tuple(item.result for item in designs), subject, errors)
    names = mark_names(results)
    marked = tuple(evolve(item, mark=names.get(item.result)) for item in designs)
    return Designs(marked, results, grouping if together else None)


def _grouping(marks: int | str | None, more_steel_above: bool) -> Grouping:
    text = str(marks).strip().lower()
    number = int(text) if text.isdecimal() and len(text) < 10 else 0
    if marks is not None and text != "each" and not number:
        raise InputError(f'expected a number from 1 up, or "each", not "{marks}"', "marks")
    return Grouping(number or None, text == "each", not more_steel_above)


def _request(
    units: str, bars: Iterable[str] | None, size: str | None, ratio: float, step: str | None, alternatives: int
) -> _Request:
    key = "bars"
    try:
        names = [bars] if isinstance(bars, str) else list(bars or ())
        if any(map(is_soft_metric, names)):
            names = ["#3" if bar_number(name) == 10 else name for name in names]
        sizes = list(dict.fromkeys(bar_size(name) for name in names))
        key = "step"
        length = quantity(step or ("2 in" if units == "US" else "50 mm"), "length")
    except ValueError as error:
        raise InputError(str(error), key) from None
    if not 5 <= length <= 500:
        raise InputError("expected a step from 5 mm to 500 mm", "step")
    if not 0 < ratio <= 0.1:
        raise InputError(f"expected a steel ratio above 0 and up to 0.1, such as 0.02, not {ratio:g}", "ratio")
    if size is not None and size not in SIZES:
        raise InputError(f'unknown value "{size}"{nearest(size, SIZES)}', "size")
    return _Request(sizes, Sizing(size, ratio, length) if size else None, 1 + max(alternatives, 0))


def _in_marks(
    code: type[Code],
    columns: Sequence[Column],
    spec: Spec,
    request: _Request,
    grouping: Grouping,
    progress: Callable[[float], None],
) -> list[Design]:
    sized: list[Design] = []
    if request.sizing:
        sized, searched = _in_sizes(code, columns, spec, request, grouping, progress)
    else:
        searched = design_together(code, columns, spec, request.sizes_for, grouping, progress)
    designs = []
    for place, (entry, result) in enumerate(searched):
        obstacle = entry.obstacle or (sized[place].obstacle if sized else None)
        if obstacle or entry.alone is None or entry.required is None:
            stopped = (
                _without_a_design(result._job, str(obstacle)) if result.status == "pass" and result._job else result
            )
            designs.append(Design(entry.required, None, (), obstacle, stopped, (), entry.least))
            continue
        record_required(calc := entry.job.code.new_calc(tracing=True).under("Design"), entry.required)
        steps = (*(own for own in (sized[place].steps if sized else ()) if own.symbol != "As_req"), *calc.trace.steps())
        alone = entry.alone.subject
        differs = request.wanted > 1 and alone.cross_section != result.subject.cross_section
        others = (arrangement_of(entry.alone),) if differs else ()
        designs.append(
            Design(entry.required, arrangement_of(result), others, None, result, steps, entry.least, alone=alone)
        )
    return designs


def _in_sizes(
    code: type[Code],
    columns: Sequence[Column],
    spec: Spec,
    request: _Request,
    grouping: Grouping,
    progress: Callable[[float], None],
) -> tuple[list[Design], list[tuple[Entry, Result]]]:
    """Each column's own least size, and then all of them designed together."""
    assert request.sizing
    jobs, sized = make_jobs(code, columns), []
    for job in jobs:
        sized.append(_design(in_a_stiff_storey(job), evolve(request, wanted=1)))
        progress(0.8 * len(sized) / len(jobs))
    found = [item.chosen.column if item.chosen else None for item in sized]
    sizes = ProjectSizes(jobs, found, spec, request.sizing, grouping.stacked)
    sizes.stiffen(code)
    for _ in range(_SWAY_ROUNDS):
        searched = design_together(code, sizes.columns(), spec, request.sizes_for, grouping, lambda share: None)
        if not sizes.grow(place for place, (entry, _) in enumerate(searched) if entry.obstacle):
            break
    progress(1.0)
    return sized, searched


def _under(
    code: type[Code], columns: Sequence[Column], request: _Request, progress: Callable[[float], None]
) -> list[Design]:
    jobs, designs = make_jobs(code, columns), []
    for job in jobs:
        designs.append(_design(job, request))
        progress(len(designs) / len(jobs))
    if not any(column.storey for column in columns):
        return designs
    # A storey's buckling load depends on every column's steel, so go round until all pass with the sums as designed.
    for rounds_left in range(_SWAY_ROUNDS, -1, -1):
        designed = [item.chosen.column if item.chosen else own for item, own in zip(designs, columns, strict=True)]
        settled = make_jobs(code, designed)
        results = check_jobs(settled)
        stale = [place for place, item in enumerate(designs) if item.chosen and results[place].status != "pass"]
        if not stale or not rounds_left:
            break
        for place in stale:
            designs[place] = _design(evolve(settled[place], column=jobs[place].column, code=jobs[place].code), request)
    return [_rechecked(item, result) for item, result in zip(designs, results, strict=True)]


def _rechecked(item: Design, result: Result) -> Design:
    if item.chosen is None:
        return item
    if result.status != "pass":
        return evolve(item, chosen=None, alternatives=(), obstacle=result.reasons[0], result=result)
    return evolve(item, chosen=evolve(item.chosen, result=result), result=result)


def _design(job: Job, request: _Request) -> Design:
    gaps = [*job.calc.trace.findings, *(() if request.sizing else job.code.section_calc.trace.findings)]
    if not len(job.loads) or gaps:
        result = check_jobs([job])[0]
        return Design(None, None, (), str(gaps[0]) if gaps else result.reasons[0], result)
    calc = job.code.new_calc(tracing=True).under("Design")
    obstacles: list[str] = []
    area, least, last = None, None, job
    for last in islice(sized_jobs(job, request.sizing, calc, obstacles), 12) if request.sizing else [job]:
        own = job.code.new_calc(tracing=True).under("Design")
        requirement = required_steel(last, own)
        area = requirement.area
        if area is None:
            least = None
            obstacles.append(str(requirement.obstacle))
            continue
        least, sizes = max(area, *least_steel_of([last])), request.sizes_for(last)
        found, obstacle = choose_bars(last, area, sizes, request.wanted)
        if found:
            steps = (*calc.trace.steps(), *own.trace.steps())
            return Design(area, found[0], tuple(found[1:]), None, found[0].result, steps, least)
        obstacles.append(str(obstacle))
    return Design(area, None, (), obstacles[-1], _without_a_design(last, obstacles[-1]), (), least)


def _without_a_design(job: Job, obstacle: str) -> Result:
    """The file's own section, checked; it cannot read as a pass, since it is not the design that was asked for."""
    calc = job.code.new_calc()
    calc.trace.notes += job.calc.trace.notes
    calc.trace.findings.append(Finding("detailing", job.code.strength_clause, f"no design was found: {obstacle}", True))
    return check_jobs([evolve(job, calc=calc)])[0]
