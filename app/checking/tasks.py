"""Sharing jobs out as tasks, each a group of whole columns on one cross-section."""

import pickle
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from typing import TypeVar

from attrs import evolve, frozen

from colcheck.checking.batches import Batch
from colcheck.checking.jobs import Job
from colcheck.checking.outcome import Outcome, Share
from colcheck.errors import callers_own, located
from colcheck.provisions import Code
from colcheck.settings import method_chain

Item = TypeVar("Item")
LOADS_PER_TASK = 25_000


@frozen(eq=False)
class _Parcel:
    """Dask takes a bare list apart and pickles each share with its own copy of the whole outcome."""

    shares: Sequence[Share]


def solve_jobs(
    jobs: Sequence[Job], executor: Executor | None = None, progress: Callable[[float], None] = lambda share: None
) -> dict[Job, Share]:
    """For each job that has loads."""
    by_code = defaultdict(list)
    for job in jobs:
        if len(job.loads):
            by_code[job.code].append(job)
    tasks = [task for own in by_code.values() for task in filled(own, lambda job: len(job.loads), LOADS_PER_TASK)]
    codes, runs = [task[0].code for task in tasks], [[(job.column.members, job.loads) for job in own] for own in tasks]
    with callers_own():
        # Packed here, since Dask would hash and send each of a column's small arrays by itself.
        sent = iter(executor.map(_attempt, codes, list(map(pickle.dumps, runs))) if executor else ())
    shares: dict[Job, Share] = {}
    for done, (task, code, own) in enumerate(zip(tasks, codes, runs, strict=True), 1):
        shares |= zip(task, _received(sent, code) if executor else Batch(code, own).shares(), strict=True)
        progress(done / len(tasks))
    return shares


def filled(items: Iterable[Item], size: Callable[[Item], int], most: float) -> Iterator[list[Item]]:
    """In order, in groups that each end with the item that brings them to `most`."""
    group, total = [], 0
    for item in items:
        group.append(item)
        if (total := total + size(item)) >= most:
            yield group
            group, total = [], 0
    if group:
        yield group


def _attempt(code: Code, runs: bytes) -> _Parcel | BaseException:
    """For another process. Methods hold functions and so stay behind, and a plugin's error goes back as a value."""
    try:
        return _Parcel(_with(Batch(code, pickle.loads(runs)).shares(), lambda whole: evolve(whole, methods=())))
    except (Exception, SystemExit) as error:
        return located(error)


def _received(sent: Iterator[_Parcel | BaseException], code: Code) -> list[Share]:
    with callers_own():
        parcel = next(sent)
    if isinstance(parcel, BaseException):
        raise parcel
    return _with(parcel.shares, lambda whole: evolve(whole, methods=method_chain(code)))


def _with(shares: Sequence[Share], change: Callable[[Outcome], Outcome]) -> list[Share]:
    changed = {whole: change(whole) for whole in {share.whole for share in shares}}
    return [Share(changed[whole], rows) for whole, rows in shares]
