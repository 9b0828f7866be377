"""A storey's sums of load and of sway buckling load, which are never lower than the truth.

Loads act together when they have one origin: a named load, a table's case, or a scenario of a combination. Where a
column has several loads of that origin, or none, it brings the worst that it could.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from colcheck.account import some
from colcheck.checking.demands import axis_of
from colcheck.checking.jobs import Job, Screen
from colcheck.checking.member_arrays import as_arrays, kind_of, takes_member_arrays
from colcheck.checking.reads import buckling_load_of
from colcheck.core import Array, Index
from colcheck.model import Members, Storey
from colcheck.provisions import Code, Loads
from colcheck.provisions.loads import AXES, origins_of
from colcheck.provisions.recipes import Scenario


@frozen(eq=False)
class _Share:
    """One member's part. `values` has the load, then each buckling load negated, so that greater is always worse."""

    values: Array
    rows: Index
    origins: Sequence[object]
    """Paired with `rows`, since a load may have several."""


def add_storey_sums(storey: Storey, everyone: Sequence[Job]) -> None:
    """Values in the file come first."""
    jobs = [job for job in everyone if len(job.loads)]
    if not jobs:
        return
    axes = [axis for i, axis in enumerate(AXES) if not all(job.column.members[i].braced for job in jobs)]
    leaning = [_share(loads, np.zeros((len(axes), len(loads)))) for loads in storey.leaning if len(loads)]
    plain = _shares(jobs, [job.loads for job in jobs], axes)
    shares = [_with_recipes(job, own) for job, own in zip(jobs, plain, strict=True)]
    counts = [job.column.count for job in jobs]
    sums, guessed = _sums(shares, counts, leaning, axes)

    if any(job.column._link.may_count_once for job in jobs):
        once = [1 if job.column._link.may_count_once else job.column.count for job in jobs]
        doubt = "`count` is given for several matched members; if each counts once, {load} gives {ratio}"
        for job, other in zip(jobs, _sums(shares, once, leaning, axes)[0], strict=True):
            job.screens.append(Screen(job.column.members, job.loads.filled(other), doubt))
    if any(job.unfactored for job in jobs):
        having = [job for job in jobs if job.unfactored]
        made = dict(zip(having, _shares(having, [job.unfactored for job in having], axes), strict=True))
        apart = [made.get(job, share) for job, share in zip(jobs, shares, strict=True)]
        for job, other in zip(jobs, _sums(apart, counts, leaning, axes)[0], strict=True):
            job.unfactored = job.unfactored.filled(other) if job.unfactored else job.unfactored

    unloaded = some(job.column.name for job in everyone if not len(job.loads))
    for job, own in zip(jobs, sums, strict=True):
        _fill(job, own)
        job.calc.assume(
            f'The sway sums of storey "{storey.name}" are over its {sum(counts)} columns, load by load. A column '
            "with several patterns, winds or envelope pairings under one load counts with the worst."
        )
        job.calc.where(guessed).warn(
            f'The columns of storey "{storey.name}" do not all have the same named loads. Under a load that it lacks, '
            "a column counts with its greatest."
        )
        job.calc.where(bool(unloaded)).warn(f'The sums of storey "{storey.name}" lack {unloaded}, with no loads.')


def _fill(job: Job, sums: dict[str, Array]) -> None:
    job.loads = job.loads.filled(sums)
    given, summed = job.loads["storey_load"], sums["storey_load"]
    if (given < summed * (1 - 1e-9)).any():
        raised = evolve(job.loads, fields={**job.loads.fields, "storey_load": np.maximum(given, summed)})
        if job.recipes and job.recipes.storey_load_estimated:
            job.loads = raised
        else:
            doubt = "`storey_load` is less than the storey's columns carry; with their sum, {load} gives {ratio}"
            job.screens.append(Screen(job.column.members, raised, doubt))


def _shares(jobs: Sequence[Job], loads: Sequence[Loads], axes: Sequence[str]) -> list[_Share]:
    alike = defaultdict(list)
    for place, job in enumerate(jobs):
        alike[job.code, kind_of(job.column.members) if takes_member_arrays(type(job.code)) else place].append(place)
    shares: dict[int, _Share] = {}
    for (code, _), places in alike.items():
        found = _buckling(code, [jobs[place].column.members for place in places], [loads[p] for p in places], axes)
        shares |= {place: _share(loads[place], own) for place, own in zip(places, found, strict=True)}
    return [shares[place] for place in range(len(jobs))]


def _buckling(code: Code, each: Sequence[Members], loads: Sequence[Loads], axes: Sequence[str]) -> list[Array]:
    """For each member, a row for each axis. One whose rules give a finding brings no buckling load."""
    counts = list(map(len, loads))
    members, joined, buckling = as_arrays(each, counts), Loads.joined(loads), np.zeros((len(axes), sum(counts)))
    for row, axis in enumerate(axes):
        if not members[axis == "y"].braced:
            own = buckling_load_of(code)(axis_of(code, calc := code.new_calc(), members, joined, axis))
            if calc.trace.findings and len(each) > 1:
                return [_buckling(code, [one], [part], axes)[0] for one, part in zip(each, loads, strict=True)]
            if own is not None and not calc.trace.findings:
                buckling[row] = own
    return np.split(buckling, np.cumsum(counts[:-1], dtype=np.intp), axis=1)


def _with_recipes(job: Job, share: _Share) -> _Share:
    if not job.recipes:
        return share
    given = job.column.loads
    rows, scenarios = job.recipes.scenarios()
    rows = np.concatenate([np.arange(len(given)), len(given) + rows])
    return _Share(share.values, rows, [*origins_of(given), *scenarios])


def _share(loads: Loads, buckling: Array) -> _Share:
    return _Share(np.vstack([loads.N, -buckling]), np.arange(len(loads)), origins_of(loads))


def _sums(
    shares: Sequence[_Share], counts: Sequence[int], leaning: Sequence[_Share], axes: Sequence[str]
) -> tuple[list[dict[str, Array]], bool]:
    """The sums for each share's loads, and whether some member lacked a load that another has."""
    everyone, numbers = [*shares, *leaning], dict[object, int]({None: 0})
    ids = [np.array([numbers.setdefault(origin, len(numbers)) for origin in share.origins]) for share in everyone]
    wider, narrower = _contained_scenarios(numbers)
    asked = np.unique(np.concatenate(ids[: len(shares)]))
    total, guessed, stand_ins = np.zeros((len(numbers), 1 + len(axes))), False, []
    for share, own, count in zip(everyone, ids, [*counts, *[1] * len(leaning)], strict=True):
        worst = np.full_like(total, -np.inf)
        np.maximum.at(worst, own, share.values.T[share.rows])
        np.maximum.at(worst, wider, worst[narrower])
        lacks = np.isinf(worst[:, 0])
        guessed |= bool(lacks[asked].any() or (asked[0] == 0 and len(everyone) > 1 and len(own) > 1))
        lacks[0] = True
        worst[lacks] = stand_in = share.values.max(axis=1)
        worst[lacks, 0] = stand_in[0] = max(stand_in[0], 0)
        stand_ins.append(stand_in)
        total += count * worst

    found = []
    for share, own, count, stand_in in zip(shares, ids, counts, stand_ins, strict=False):
        # A load with no name is still known to its own column.
        known = np.where(own[:, None] == 0, count * (share.values.T[share.rows] - stand_in), 0)
        sums = np.full(share.values.T.shape, -np.inf)
        np.maximum.at(sums, share.rows, total[own] + known)
        given = np.where(sums < 0, -sums, np.nan)  # A code may have no buckling load to sum.
        buckling = {f"storey_buckling_{axis}": given[:, i] for i, axis in enumerate(axes, 1)}
        found.append({"storey_load": np.maximum(sums[:, 0], 0), **buckling})
    return found, guessed


def _contained_scenarios(numbers: dict[object, int]) -> tuple[Index, Index]:
    """Pairs of a scenario and one that lacks some of its variable actions, which may be absent from any column."""
    families = defaultdict(list)
    for origin in numbers:
        if isinstance(origin, Scenario):
            families[origin.combination, origin.factors].append(origin)
    pairs = [(numbers[a], numbers[b]) for own in families.values() for a in own for b in own if b.present < a.present]
    wider, narrower = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    return wider, narrower
