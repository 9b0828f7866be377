"""The design of a project's columns together, in marks. Each member is checked with the cage that it gets."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache

import numpy as np
from attrs import evolve, frozen

from colcheck.checking.jobs import Job
from colcheck.checking.planning import make_jobs
from colcheck.checking.results import Result
from colcheck.checking.runner import check_jobs
from colcheck.designing.arrangements import NoTiesError, fault_of
from colcheck.designing.families import Cage, Entry, Family, entries_of
from colcheck.designing.grouping import Lift, plan
from colcheck.designing.marks import SAME_STEEL, steel_against, top_heavy
from colcheck.designing.quantities import length_of, tie_steel
from colcheck.designing.rebuilding import rebuilt, with_column
from colcheck.designing.required import least_steel_of, required_steel
from colcheck.designing.stacks import Stacks, stacks_of
from colcheck.designing.trials import needs_of
from colcheck.model import Column, Spec
from colcheck.provisions import Code
from colcheck.provisions.methods import SUPERPOSITION
from colcheck.reading.bar_sizes import BarSize

_MOST_ROUNDS = 30
_SAME_SUMS = 0.02
_USUAL_LENGTH = 3000.0
"""For weighing a column whose length is not known."""
_Cell = list[Entry]


@frozen
class Grouping:
    """`most` marks, or as many as are worth their steel. With `stacked`, steel never grows upward."""

    most: int | None = None
    by_itself: bool = False
    stacked: bool = True


def design_together(
    code: type[Code],
    columns: Sequence[Column],
    spec: Spec,
    sizes_for: Callable[[Job], Sequence[BarSize]],
    grouping: Grouping,
    progress: Callable[[float], None],
) -> list[tuple[Entry, Result]]:
    """Each member's search, and its check. One with an obstacle has the file's bars, or else the nearest there are."""
    jobs = make_jobs(code, columns)
    entries = _each_alone(jobs, sizes_for, lambda share: progress(0.5 * share))
    stacks = stacks_of(columns, [entry.family for entry in entries], spec)
    settled = make_jobs(code, _caged(entries, stacks, grouping))
    # A storey's buckling load depends on every column's steel, so start again from the sums as designed.
    if not all(map(_has_the_same_sums, jobs, settled)):
        jobs = list(map(with_column, settled, columns))
        entries = _each_alone(jobs, sizes_for, lambda share: progress(0.5 + 0.3 * share))
        settled = make_jobs(code, _caged(entries, stacks, grouping))
    for rounds_left in range(_MOST_ROUNDS, -1, -1):
        results = check_jobs(settled)
        faults = {
            place: fault
            for place, own in enumerate(entries)
            if not own.obstacle and (fault := fault_of(results[place]))
        }
        if not faults or not rounds_left:
            break
        _learn([(entries[place], settled[place], results[place], fault) for place, fault in faults.items()])
        settled = make_jobs(code, _caged(entries, stacks, grouping))
    for place, fault in faults.items():
        entries[place].obstacle = fault
    if grouping.stacked:
        _warn_of_top_heavy(entries, stacks, results)
    progress(1.0)
    return list(zip(entries, results, strict=True))


def _each_alone(
    jobs: Sequence[Job], sizes_for: Callable[[Job], Sequence[BarSize]], progress: Callable[[float], None]
) -> list[Entry]:
    entries = entries_of(jobs, sizes_for)
    for entry in entries:
        gaps = [*entry.job.calc.trace.findings, *entry.job.code.section_calc.trace.findings]
        if gaps or not len(entry.job.loads):
            entry.obstacle = str(gaps[0]) if gaps else check_jobs([entry.job])[0].reasons[0]
    done = 0
    for family in dict.fromkeys(entry.family for entry in entries):
        live = family.live
        own = [entry.job for entry in live]
        for entry, need, least in zip(live, needs_of(own), least_steel_of(own), strict=True):
            entry.required, entry.watched = need.area, need.watched
            if entry.required is None or entry.job.code.settings["method"] == SUPERPOSITION.id:
                requirement = required_steel(entry.job, entry.job.code.new_calc())
                entry.required, entry.obstacle = requirement.area, requirement.obstacle
            entry.least = None if entry.required is None else max(entry.required, least)
        family.design_each()
        progress((done := done + len(family.entries)) / len(entries))
    return entries


def _has_the_same_sums(job: Job, other: Job) -> bool:
    names = [name for name in job.loads.fields if name.startswith("storey_buckling")]
    return all(np.allclose(job.loads[name], other.loads[name], _SAME_SUMS, equal_nan=True) for name in names)


def _learn(failures: Sequence[tuple[Entry, Job, Result, str]]) -> None:
    """A member that failed never gets those bars again, and is screened anew under the load that failed it."""
    by_family = defaultdict(list)
    for entry, job, result, fault in failures:
        for place, cage in enumerate(entry.family.cages):
            entry.fits[place] &= cage.column.spec["bars"] != job.column.spec["bars"]
        entry.job = with_column(job, entry.job.column)
        entry.watched |= {int(result.exact_utilisations.argmax())}
        by_family[entry.family].append((entry, fault))
    for family, own in by_family.items():
        family.screen_again([entry for entry, _ in own])
        for entry, fault in own:
            family.cover([entry], 0.0)
            entry.obstacle = None if any(entry.fits) else fault


def _caged(entries: Sequence[Entry], stacks: Stacks, grouping: Grouping) -> list[Column]:
    """The columns with the cages of their marks."""
    lines = [line for own in stacks.lines.values() for line in _lines(entries, own)]
    _try_enough_bars(lines)
    stock = cache(Family.stock)

    def lift(storey: str, cell: _Cell) -> Lift:
        fits = np.logical_and.reduce([entry.fits for entry in cell])
        return Lift(storey, stock(cell[0].family), fits, _length(cell), max(entry.tie_steel for entry in cell))

    lifts = [[lift(*pair) for pair in line.items()] for line in lines]
    found = plan(lifts, grouping.most, grouping.by_itself, grouping.stacked)
    on_cage: defaultdict[Cage, list[_Cell]] = defaultdict(list)
    for group, bars in found.marks:
        for storey, place in zip(lines[group[0]], bars, strict=True):
            cell = [entry for own in group for entry in lines[own][storey]]
            on_cage[cell[0].family.cages[place]].append(cell)
    columns = {
        entry: rebuilt(entry.job.column, bars=cage.candidate.bars, ties=ties)
        for cage, cells in on_cage.items()
        for cell, ties in _tied(cage, cells, found.price)
        for entry in cell
    }
    for cells in stacks.lines.values():
        most = np.inf
        for entry in (entries[place] for own in reversed(cells.values()) for place in own):
            if entry in columns:
                most = columns[entry].cross_section.section.steel_area if grouping.stacked else most
            else:
                columns[entry] = _stand_in(entry, most)
    return [columns[entry] for entry in entries]


def _lines(entries: Sequence[Entry], cells: dict[str, list[int]]) -> list[dict[str, _Cell]]:
    """The members of one line that have a design. Any that can share no bars with its neighbour stands apart."""
    line: dict[str, _Cell] = {}
    apart = []
    for storey, places in cells.items():
        for entry in (entries[place] for place in places if not entries[place].obstacle):
            cell = [*line.get(storey, ()), entry]
            if cell[1:]:
                entry.family.cover(cell, 0.0)
            if (not storey and line.keys() - {""}) or not np.logical_and.reduce([own.fits for own in cell]).any():
                apart.append({storey: [entry]})
            else:
                line[storey] = cell
    return [line, *apart] if line else apart


def _try_enough_bars(lines: Sequence[dict[str, _Cell]]) -> None:
    """As far as would let all lines of the same sections share one mark."""
    alike = defaultdict(list)
    for line in lines:
        alike[tuple((storey, cell[0].family) for storey, cell in line.items())].append(line)
    for kind, own in alike.items():
        area = 0.0
        for storey, family in kind:
            area = family.cover([entry for line in own for entry in line[storey]], area)


def _tied(cage: Cage, cells: Sequence[_Cell], price: float) -> list[tuple[_Cell, Spec]]:
    """Ties for cells with the same bars. Cells share theirs where that takes less steel than `price`."""

    def tied(cell: _Cell) -> tuple[float, _Cell, Spec]:
        # Where there are none, the check of the members then names those that cannot have these bars.
        ties = cage.column.spec["ties"]
        with suppress(NoTiesError):
            ties = cell[0].family.ties_for(cell, cage)
        return tie_steel(rebuilt(cage.column, ties=ties).cross_section), cell, ties

    found: list[tuple[float, _Cell, Spec]] = []
    for steel, cell, ties in sorted(map(tied, cells), key=lambda own: -own[0]):
        if found and (found[-1][0] - steel) * _length(cell) < price:
            before, others, _ = found[-1]
            both = tied([*others, *cell])
            if both[0] >= before and (both[0] - before) * _length(others) + (both[0] - steel) * _length(cell) < price:
                found[-1] = both
                continue
        found.append((steel, cell, ties))
    return [(cell, ties) for _, cell, ties in found]


def _length(cell: _Cell) -> float:
    columns = (entry.job.column for entry in cell)
    return sum(length_of(column) or column.count * _USUAL_LENGTH for column in columns)


def _stand_in(entry: Entry, most: float) -> Column:
    """For a member with no design and no bars of its own: those nearest to its need, up to the area below it."""
    column, family = entry.job.column, entry.family
    if column.sized:
        return column
    unchecked = entry.required is None and not entry.watched
    need = 0.0 if unchecked else min(np.inf if entry.least is None else entry.least, most)
    offered = [own for own in family.offered if own.area <= most + SAME_STEEL] or family.offered
    lighter = sorted((own for own in offered if own.area < need), key=lambda own: -own.area)
    for candidate in (*(own for own in offered if own.area >= need), *lighter, *family.offered):
        if isinstance(cage := family.built(candidate), Cage):
            ties = cage.column.spec["ties"] if unchecked else _tied(cage, [[entry]], 0.0)[0][1]
            return rebuilt(column, bars=candidate.bars, ties=ties)
    return column


def _warn_of_top_heavy(entries: Sequence[Entry], stacks: Stacks, results: Sequence[Result]) -> None:
    for upper, lower in top_heavy(stacks, [result.subject for result in results]):
        if not (entries[upper].obstacle or entries[lower].obstacle):
            column = results[lower].subject
            warning = (
                f"{steel_against(results[upper].subject, column)}: no bars that pass in the lower column have as "
                "much. Enlarge it, or anchor the extra bars in the floor."
            )
            results[lower].subject = evolve(column, warnings=(*column.warnings, warning))
