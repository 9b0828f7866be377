"""Members that could share a cage, and the bars that have been tried on them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from attrs import Factory, define, evolve, frozen

from colcheck.checking.jobs import Job
from colcheck.checking.results import Result
from colcheck.checking.runner import check_jobs
from colcheck.checking.ties import worst_in_shear
from colcheck.designing.arrangements import NoTiesError, Obstacles, choose_ties, fault_of, on_bars
from colcheck.designing.candidates import Candidate, candidates, cost_of
from colcheck.designing.grouping import Stock
from colcheck.designing.marks import SAME_STEEL
from colcheck.designing.quantities import tie_steel
from colcheck.designing.rebuilding import plain_bars, plain_ties, rebuilt, with_column
from colcheck.designing.trials import tried_on
from colcheck.errors import InputError
from colcheck.model import Column, Spec
from colcheck.provisions import Loads, Ties
from colcheck.reading.bar_sizes import BarSize

_COUNTS = ("nx", "ny", "count")
_CHOSEN = ("size", "area", "total_area", "ratio", "spacing", "legs", *_COUNTS)
_AMPLE = 1.2
_NO_LOAD = Loads.of(0.0)


@define(eq=False)
class Entry:
    """One member in the search. `fits` says, for the cages of its family so far, whether it may pass with each."""

    job: Job
    family: "Family"
    counts: tuple[int, ...]
    """Of the bars in its file's pattern, which a cage must at least have."""
    required: float | None = None
    least: float | None = None
    watched: frozenset[int] = frozenset()
    fits: list[bool] = Factory(list)
    alone: Result | None = None
    """With the best cage for itself."""
    tie_steel: float = 0.0
    """What its shear calls for, where the code's limits alone are not enough."""
    obstacles: Obstacles = Factory(Obstacles)
    obstacle: str | None = None


@frozen(eq=False)
class Cage:
    """Bars that can be built, with the least ties that the code's limits allow."""

    candidate: Candidate
    column: Column


class Family:
    """Its members differ at most in the size and number of their bars and ties."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.cages: list[Cage] = []
        self._offered: dict[str, Candidate] = {}
        self._untried: Iterator[Candidate] | None = None
        self._built: dict[str, Cage | str] = {}
        self._ties: dict[tuple[Cage, frozenset[Entry]], Spec] = {}

    def offer(self, offered: Sequence[Candidate]) -> None:
        self._offered |= {repr(own.bars): own for own in offered}

    @cached_property
    def offered(self) -> list[Candidate]:
        return sorted(self._offered.values(), key=cost_of)

    @property
    def live(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.obstacle is None]

    def stock(self) -> Stock:
        bars = [cage.candidate for cage in self.cages]
        rows = [(own.area, own.number, own.size.diameter, cost_of(own)) for own in bars]
        ties = np.array([tie_steel(cage.column.cross_section) for cage in self.cages])
        area, number, diameter, cost = np.array(rows).reshape(-1, 4).T
        return Stock(area, number, diameter, cost, ties)

    def design_each(self) -> None:
        """Find each member's own best cage, or its obstacle."""
        while (waiting := [entry for entry in self.live if entry.alone is None]) and self._try_more():
            self._check([entry for entry in waiting if entry.fits[-1]], -1)
        for entry in waiting:
            entry.obstacle = entry.obstacles.text(self.offered)

    def cover(self, entries: Sequence[Entry], area: float) -> float:
        """Try bars until some with at least `area` fit all these members, and return the area that they may get."""
        place = 0
        while place < len(self.cages) or self._try_more():
            own = self.cages[place].candidate.area
            if own >= area - SAME_STEEL and all(entry.fits[place] for entry in entries):
                return own
            place += 1
        return max((cage.candidate.area for cage in self.cages), default=area)

    def nearest(self, entry: Entry, most: float) -> Cage | None:
        """The cheapest with the steel that it needs, or else the heaviest; if possible with no more than `most`."""
        need = min(np.inf if entry.least is None else entry.least, most) if entry.watched else 0.0
        everything = [own for own in self.offered if _has_the_pattern(entry, _counts(own.bars))]
        offered = [own for own in everything if own.area <= most + SAME_STEEL]
        lighter = sorted((own for own in offered if own.area < need), key=lambda own: -own.area)
        cages = map(self.built, (*(own for own in offered if own.area >= need), *lighter, *everything))
        return next((cage for cage in cages if isinstance(cage, Cage)), None)

    def design_again(self, entries: Sequence[Entry]) -> None:
        """For members that screening misjudged: each cage that they might have is checked in full."""
        for entry in entries:
            entry.alone = None
        for place, cage in enumerate(self.cages):
            for entry in self._weak([own for own in entries if own.fits[place]], cage):
                entry.fits[place] = False
            self._check([own for own in entries if own.fits[place] and not own.obstacle], place)
        self.design_each()

    def ties_for(self, entries: Sequence[Entry], cage: Cage) -> Spec:
        """The lightest that serve all these members. It raises NoTiesError."""
        if (key := (cage, frozenset(entries))) not in self._ties:
            self._ties[key] = self._choose_ties(entries, cage)
        return self._ties[key]

    def _choose_ties(self, entries: Sequence[Entry], cage: Cage) -> Spec:
        table = _ties_of(entries, max)
        job = with_column(entries[0].job, rebuilt(entries[0].job.column, bars=cage.candidate.bars, ties=table))
        by_member = defaultdict(list)
        for entry in entries:
            # Shear depends on no more of a member than this.
            by_member[tuple((own.length, own.has_free_end) for own in entry.job.column.members)].append(entry.job)
        alike = (
            evolve(job, column=own[0].column, loads=Loads.joined([other.loads for other in own]))
            for own in by_member.values()
        )
        return choose_ties(job, [(own.column.members, worst_in_shear(own)) for own in alike], table)

    def built(self, candidate: Candidate) -> Cage | str:
        """Or the limit that these bars break, whatever the loads."""
        if (key := repr(candidate.bars)) not in self._built:
            try:
                self._built[key] = self._build(candidate)
            except InputError as error:
                self._built[key] = f"geometry: {error.problem}"
            except NoTiesError as error:
                self._built[key] = str(error)
        return self._built[key]

    def _build(self, candidate: Candidate) -> Cage | str:
        job, table = self.entries[0].job, _ties_of(self.entries, min)
        if isinstance(trial := on_bars(job, candidate, table), str):
            return trial
        ties = choose_ties(trial, [(job.column.members, _NO_LOAD)], table)
        return Cage(candidate, rebuilt(job.column, bars=candidate.bars, ties=ties))

    def _try_more(self) -> bool:
        """Screen the next bars that can be built, if there are any."""
        self._untried = self._untried or iter(self.offered)
        for candidate in self._untried:
            counts = _counts(candidate.bars)
            asking = [entry for entry in self.live if _may_have(entry, candidate.area, counts)]
            if not asking:
                continue
            if isinstance(cage := self.built(candidate), str):
                for entry in asking:
                    entry.obstacles.add(cage, candidate)
                continue
            strong = set(asking) - set(self._weak([own for own in asking if not _is_ample(own, candidate)], cage))
            self.cages.append(cage)
            for entry in self.entries:
                entry.fits.append(entry in strong)
            return True
        return False

    def _weak(self, entries: Sequence[Entry], cage: Cage) -> Iterator[Entry]:
        """Those that fail under their watched loads. The rest may still fail the whole check."""
        asked = [(entry.job, entry.job.loads.take(np.array(sorted(entry.watched)))) for entry in entries]
        for entry, trial in zip(entries, tried_on(cage.column.cross_section, asked), strict=True):
            if trial.why or trial.exact.max() > 1:
                why = f"{trial.why.clause.number}: {trial.why.reason}" if trial.why else Obstacles.UNSAFE
                entry.obstacles.add(why, cage.candidate)
                yield entry

    def _check(self, entries: Sequence[Entry], place: int) -> None:
        """In full, with the cage's own ties; then, where shear or the file asks for more, with those."""
        cage = self.cages[place]
        least, ties = cage.column.cross_section.ties, {}
        first = _checked({own: cage.column.spec["ties"] for own in entries if _is_within(own, least)}, cage)
        for entry in (own for own in entries if own not in first or first[own].checks["shear"].reason):
            try:
                ties[entry] = self.ties_for([entry], cage)
            except NoTiesError as error:
                first.pop(entry, None)
                entry.fits[place] = False
                entry.obstacles.add(str(error), cage.candidate, of_ties=True)
                entry.obstacle = entry.obstacles.text(self.offered) if entry.obstacles.hopeless else None
        for entry, result in (first | _checked(ties, cage)).items():
            if fault := fault_of(result):
                entry.fits[place] = False
                entry.obstacles.add(fault, cage.candidate)
                entry.watched |= {int(result.exact_utilisations.argmax())}
            elif entry.alone is None:
                entry.alone, entry.tie_steel = result, tie_steel(result.subject.cross_section) * (entry in ties)


def entries_of(jobs: Sequence[Job], sizes_for: Callable[[Job], Sequence[BarSize]]) -> list[Entry]:
    """Each in its family."""
    families: defaultdict[object, Family] = defaultdict(Family)
    known: dict[object, tuple[Family, tuple[int, ...]]] = {}
    entries = []
    for job in jobs:
        column, drawn = job.column, job.column.cross_section
        if (key := (job.code, repr([column.spec.get(name) for name in ("section", "bars", "ties")]))) not in known:
            bars, offered = plain_bars(column), candidates(column, sizes_for(job))
            fixed = [sorted((k, v) for k, v in own.items() if k not in _CHOSEN) for own in (bars, plain_ties(column))]
            shape = ([name in bars for name in _COUNTS], sorted(column.spec["section"].items()), fixed)
            sizes = frozenset(own.size for own in offered)
            known[key] = (families[repr(shape), sizes, drawn.concrete, drawn.steel, drawn.units], _counts(bars))
            known[key][0].offer(offered)
        entries.append(Entry(job, *known[key]))
        entries[-1].family.entries.append(entries[-1])
    return entries


def _checked(ties: dict[Entry, Spec], cage: Cage) -> dict[Entry, Result]:
    bars = cage.candidate.bars
    jobs = [with_column(entry.job, rebuilt(entry.job.column, bars=bars, ties=own)) for entry, own in ties.items()]
    return dict(zip(ties, check_jobs(jobs), strict=True))


def _counts(bars: Spec) -> tuple[int, ...]:
    return tuple(int(bars.get(name, 0)) for name in _COUNTS)


def _may_have(entry: Entry, area: float, counts: tuple[int, ...]) -> bool:
    enough = entry.required is not None and area >= max(entry.required, (entry.least or 0) * (1 - 1e-9))
    return enough and _has_the_pattern(entry, counts)


def _has_the_pattern(entry: Entry, counts: tuple[int, ...]) -> bool:
    return all(own >= least for own, least in zip(counts, entry.counts, strict=True))


def _is_ample(entry: Entry, candidate: Candidate) -> bool:
    """So much more than a cage which passes that it needs no screening. A member that gets it is still checked."""
    return entry.alone is not None and candidate.area > _AMPLE * entry.alone.subject.cross_section.section.steel_area


def _is_within(entry: Entry, ties: Ties) -> bool:
    """Whether its file asks for no larger ties and no more legs."""
    own = entry.job.column.cross_section.ties
    legs = zip(own.legs or (2, 2), ties.legs or (2, 2), strict=True)
    return (own.diameter or 0) <= (ties.diameter or 0) and all(asked <= given for asked, given in legs)


def _ties_of(entries: Sequence[Entry], pick: Callable[..., Any]) -> Spec:
    """The largest or the least ties that these members' files ask for."""
    given = {entry.job.column.cross_section.ties: entry.job.column for entry in entries}
    table = plain_ties(given[pick(given, key=lambda own: own.diameter or 0)])
    if not any(own.legs for own in given):
        return table
    x, y = (pick((own.legs or (2, 2))[axis] for own in given) for axis in (0, 1))
    return table | {"legs": {"x": x, "y": y}}
