"""Trials of strength that many members share, and the steel that each of them needs."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import define, evolve

from colcheck.checking.batches import Batch
from colcheck.checking.jobs import Job
from colcheck.checking.outcome import Verdict
from colcheck.core import Array, Index, Mask
from colcheck.designing.rebuilding import code_on
from colcheck.designing.required import NEGLIGIBLE
from colcheck.model import Members
from colcheck.provisions import Code, Loads
from colcheck.provisions.column import CrossSection

_LADDER = (71, 122, 200, 283, 447)
"""Rungs of about 0.5, 1.5, 4, 8 and 20 % of steel."""
_FINEST = 1e-4
_WATCHED = 4


class Trial(NamedTuple):
    """Over one member's loads. `ratio` is the one that decides, and `why` the verdict on the first that fails."""

    ratio: Array
    exact: Array
    failed: Mask
    why: Verdict | None


def tried_on(cross_section: CrossSection, asked: Sequence[tuple[Job, Loads]]) -> list[Trial]:
    """Strength and stability of this section as each job's member, under the loads beside it."""
    groups: defaultdict[Code, defaultdict[Members, list[int]]] = defaultdict(lambda: defaultdict(list))
    for place, (job, _) in enumerate(asked):
        groups[code_on(job.code, cross_section)][job.column.members].append(place)
    found = {}
    for code, runs in groups.items():
        joined = [(members, Loads.joined([asked[place][1] for place in own])) for members, own in runs.items()]
        for own, outcome in zip(runs.values(), Batch(code, joined, detailing=False).solve(), strict=True):
            failed = np.array([verdict.cause != "none" for verdict in outcome.verdicts])[outcome.verdict]
            ratio = np.maximum(outcome.utilisation, outcome.exact) if outcome.exact_decides else outcome.utilisation
            start = 0
            for place in own:
                rows = slice(start, start := start + len(asked[place][1]))
                why = outcome.verdicts[outcome.verdict[rows][failed[rows].argmax()]] if failed[rows].any() else None
                found[place] = Trial(ratio[rows], outcome.exact[rows], failed[rows], why)
    return [found[place] for place in range(len(asked))]


@define(eq=False)
class Need:
    """One member's search for its least steel, between rungs that fail and pass.

    `watched` are the few loads that came nearest to governing, by which a cage can be screened.
    """

    job: Job
    rows: Index
    """The loads that failed on the low rung. Only they can decide."""
    low: float | None = None
    high: float | None = None
    below: Array | None = None
    above: Array | None = None
    watched: frozenset[int] = frozenset()

    @property
    def area(self) -> float | None:
        """None where no steel will do."""
        if self.high is None:
            return None
        return self._estimate() * self.job.code.section.gross_area if self.high else 0.0

    def next_rung(self) -> float | None:
        # Upward from the bottom, because a change of method or of slenderness class can make more steel worse.
        if self.high is None:
            return next((rung for rung in _LADDER if rung > (self.low or 0)), None)
        if self.low is None:
            return 0 if self.high else None
        middle, wide = (self.low + self.high) / 2, self.high - self.low > 1
        if self._jumps():
            narrow = _ratio(self.high) < (1 + _FINEST) * _ratio(self.low)
            return math.floor(middle) if wide else None if narrow else middle
        return min(max(math.floor(_rung(self._estimate())), self.low + 1), self.high - 1) if wide else None

    def take(self, rung: float, trial: Trial) -> None:
        missing = 1 - 1 / np.maximum(trial.ratio, 0.1)
        if rung:
            worst = np.argsort(-missing, kind="stable")[: 1 if self.high else _WATCHED]
            self.watched |= set(self.rows[worst].tolist())
        if not trial.failed.any():
            self.high, self.above = rung, missing
            return
        # A limit other than strength has no ratio here to interpolate on.
        self.low, self.below = rung, np.where(missing > 0, missing, np.nan)[trial.failed]
        if self.above is not None:
            self.rows, self.above = self.rows[trial.failed], self.above[trial.failed]
        elif rung:
            self.rows = self.rows[trial.failed]

    def _jumps(self) -> bool:
        """Resistance grows no faster than the steel, so a steeper fall is a change of rule."""
        assert self.low is not None and self.high and self.below is not None and self.above is not None
        return not (self.below - self.above <= 2 * (_ratio(self.high) / _ratio(self.low) - 1)).all()

    def _estimate(self) -> float:
        assert self.low is not None and self.high and self.below is not None and self.above is not None
        share = 1.0 if self._jumps() else float((self.below / (self.below - self.above)).max())
        return _ratio(self.low) + share * (_ratio(self.high) - _ratio(self.low))


def needs_of(jobs: Sequence[Job]) -> list[Need]:
    """Trials stand on fixed rungs, 2 % apart at 1 % of steel, so that members of one section share them."""
    needs = [Need(job, np.arange(len(job.loads))) for job in jobs]
    waiting = needs
    while waiting:
        asked = defaultdict(list)
        for need in waiting:
            if (rung := need.next_rung()) is not None:
                asked[need.job.code, rung].append(need)
        for (code, rung), own in asked.items():
            section = code.section.with_steel_area(_ratio(rung) * code.section.gross_area)
            loads = [(need.job, need.job.loads.take(need.rows)) for need in own]
            for need, trial in zip(own, tried_on(evolve(code.cross_section, section=section), loads), strict=True):
                need.take(rung, trial)
        waiting = [need for own in asked.values() for need in own]
    return needs


def _ratio(rung: float) -> float:
    return NEGLIGIBLE + 1e-6 * rung**2


def _rung(ratio: float) -> float:
    return math.sqrt(max(ratio - NEGLIGIBLE, 0) / 1e-6)
