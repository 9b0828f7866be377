"""The sizes of a project's columns, which depend on the columns above them and on their storeys' sway.

No one column can stiffen a storey. So each is first sized as if its storey were stiff, and the weak then grow together.
"""

from collections.abc import Iterable, Sequence

from attrs import evolve

from colcheck.checking.jobs import Job
from colcheck.checking.planning import make_jobs
from colcheck.designing.required import strength_of
from colcheck.designing.sizing import Sizing, resized
from colcheck.designing.stacks import stacks_of
from colcheck.designing.together import sums_in
from colcheck.model import Column, Spec
from colcheck.provisions import Code

_STIFF = 1000
_MOST_ROUNDS = 30
_GROWTH = 0.05
"""Of a side in one round, where that is more than a step."""
_LIGHT = 0.01
"""For its storey's stiffness, a column that grows keeps its area of steel, down to this ratio."""


def in_a_stiff_storey(job: Job) -> Job:
    stiff = {name: _STIFF * job.loads[name] for name in sums_in(job) if job.column.storey}
    return evolve(job, loads=evolve(job.loads, fields={**job.loads.fields, **stiff}))


class ProjectSizes:
    """`found` has each column in its own least size. With `stacked`, none is smaller than the one above it."""

    def __init__(
        self, jobs: Sequence[Job], found: Sequence[Column | None], spec: Spec, sizing: Sizing, stacked: bool
    ) -> None:
        self._given, self._sizing = [job.column for job in jobs], sizing
        sections = [own and own.cross_section.section for own in found]
        self._sides = [(own.h if sizing.vary == "h" else own.b) if own else 0.0 for own in sections]
        self._areas = [own.steel_area if own else 0.0 for own in sections]
        self._swaying = {place for place, job in enumerate(jobs) if found[place] and job.column.storey and sums_in(job)}
        self._lines = list(stacks_of(self._given, [0] * len(jobs), spec).lines.values()) if stacked else []
        self._stack()

    def columns(self) -> list[Column]:
        pairs = zip(self._given, self._sides, strict=True)
        return [resized(own, self._sizing, side) if side else own for own, side in pairs]

    def stiffen(self, code: type[Code]) -> None:
        """Until every column of a swaying storey is strong and stable at the target ratio."""

        def is_weak(job: Job) -> bool:
            return bool(strength_of(job, _with_steel(job.column, self._sizing.ratio).cross_section.section).findings)

        for _ in range(_MOST_ROUNDS if self._swaying else 0):
            pairs = zip(self.columns(), self._areas, strict=True)
            jobs = make_jobs(code, [_with_steel(own, min(self._sizing.ratio, _LIGHT), area) for own, area in pairs])
            if not self.grow(place for place in self._swaying if is_weak(jobs[place])):
                break

    def grow(self, places: Iterable[int]) -> bool:
        """Those of them that are in swaying storeys. False if there are none."""
        step, weak = self._sizing.step, self._swaying.intersection(places)
        for place in weak:
            self._sides[place] += step * max(int(_GROWTH * self._sides[place] / step), 1)
        self._stack()
        return bool(weak)

    def _stack(self) -> None:
        for cells in self._lines:
            least = 0.0
            for places in (own for storey, own in cells.items() if storey):
                least = max(least, *(self._sides[place] for place in places))
                for place in places:
                    self._sides[place] = self._sides[place] and least


def _with_steel(column: Column, ratio: float, least: float = 0.0) -> Column:
    section = column.cross_section.section
    section = section.with_steel_area(max(ratio * section.gross_area, least))
    return evolve(column, cross_section=evolve(column.cross_section, section=section))
