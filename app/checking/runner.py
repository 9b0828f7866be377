"""`check`: every column under every code."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import BrokenExecutor, Executor
from typing import TypeVar

from attrs import evolve

from colcheck.checking.batches import Batch, solve_all
from colcheck.checking.jobs import Job, make_jobs
from colcheck.checking.outcome import Outcome, Verdict
from colcheck.checking.results import Result, Results
from colcheck.checking.settings import validate_options
from colcheck.core import SolveError
from colcheck.errors import InputError
from colcheck.model import Column, Members, Project
from colcheck.provisions import Code, Loads
from colcheck.reading.files import load
from colcheck.reading.text import PathLike
from colcheck.registry import contract_fault, installed

Item = TypeVar("Item")
Progress = Callable[[float], None]
Subject = Column | Project | Sequence[Column] | PathLike
CodeChoice = Iterable[str | type[Code]] | str | type[Code] | None


def check(
    subject: Subject,
    codes: CodeChoice = None,
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Results:
    """Check a column, a project, a list of columns or a file: under `codes`, else its own, else all installed.

    `executor` is any `concurrent.futures` executor. `progress` is called with the share done, from 0 to 1.
    """
    subject = resolved(subject)
    for column in columns_of(subject):
        if not column.sized:
            raise InputError("expected `size` or `area`; only `design` can do without", "bars", column.source)
    results, errors = under_each_code(
        subject,
        codes,
        lambda code, advance: check_jobs(jobs_for(code, subject), executor, advance),
        lambda column, id, problem: Result(column, id, problem=problem),
        progress,
    )
    return Results(results, subject, errors)


def under_each_code(
    subject: Column | Project,
    codes: CodeChoice,
    work: Callable[[type[Code], Progress], Sequence[Item]],
    stand_in: Callable[[Column, str, str], Item],
    progress: Progress | None = None,
) -> tuple[tuple[Item, ...], tuple[str, ...]]:
    """One item for each column and code, and the plugins' errors. A code that breaks gets stand-ins."""
    chosen, errors = choose_codes(subject, codes)
    by_code: list[Sequence[Item]] = []

    def advance(share: float) -> None:
        if progress:
            progress((len(by_code) + share) / len(chosen))

    for id, code in chosen.items():
        if not isinstance(code, str):
            try:
                by_code.append(work(code, advance))
                continue
            except (InputError, BrokenExecutor, MemoryError):
                raise
            except SolveError as error:
                code = f"the section could not be solved under {id}: {error}"
            except (Exception, SystemExit) as error:
                code = f'the plugin for "{id}" ({code.__module__}) failed: {type(error).__name__}: {error}'
            errors.append(code)
        by_code.append([stand_in(column, id, code) for column in columns_of(subject)])
    return tuple(item for row in zip(*by_code, strict=True) for item in row), tuple(errors)


def resolved(subject: Subject) -> Column | Project:
    if isinstance(subject, str | os.PathLike):
        subject = load(subject)
    elif not isinstance(subject, Column | Project):
        digests = tuple(digest for column in subject for digest in column.digests)
        subject = Project("", tuple(subject), subject[0].spec if subject else {}, digests=digests)
    if not any(len(column.loads) or column.actions for column in columns_of(subject)) and not (
        isinstance(subject, Project) and (subject.notes or subject.unmatched)
    ):
        raise InputError(
            "there is nothing to check; give [[loads]], [[actions]] or a load table", "loads", subject.source
        )
    return subject


def columns_of(subject: Column | Project) -> Sequence[Column]:
    if isinstance(subject, Column):
        return [subject]
    return [column for column in subject.columns if subject.picked is None or column.name in subject.picked]


def jobs_for(code: type[Code], subject: Column | Project) -> list[Job]:
    if isinstance(subject, Column):
        return make_jobs(code, [subject])
    jobs = make_jobs(code, subject.columns, subject)
    return [job for job in jobs if subject.picked is None or job.column.name in subject.picked]


def choose_codes(subject: Column | Project, codes: CodeChoice) -> tuple[dict[str, type[Code] | str], list[str]]:
    """By id, each code or why it cannot run; and the troubles of the plugins that were asked for."""
    registry = installed()
    asked = [codes] if isinstance(codes, str | type) else list(codes or subject.spec.get("codes", ()))
    chosen: dict[str, type[Code] | str] = {} if asked else dict(registry.codes)
    errors: list[str] = []
    for item in asked:
        if not isinstance(item, str):
            if fault := contract_fault(item):
                raise TypeError(fault)
            chosen[item.id] = item
            continue
        errors += (problems := registry.problems_with(item))
        if problems and not registry.find(item):
            chosen[item] = f'the code "{item}" is not available: {"; ".join(problems)}'
            continue
        try:
            code = registry.require(item)
        except InputError as error:
            raise InputError(error.problem, "" if codes else "codes", subject.source) from None
        chosen[code.id] = code
    try:
        for options in {repr(o := column.spec.get("options", {})): o for column in columns_of(subject)}.values():
            validate_options(options, [code for code in chosen.values() if not isinstance(code, str)])
    except InputError as error:
        raise error.within(subject.source) from None
    return chosen, list(dict.fromkeys(errors))


def check_jobs(
    jobs: Sequence[Job], executor: Executor | None = None, progress: Progress = lambda share: None
) -> list[Result]:
    groups: defaultdict[Code, defaultdict[Members, list[Job]]] = defaultdict(lambda: defaultdict(list))
    for job in jobs:
        if len(job.loads):
            groups[job.code][job.column.members].append(job)
    batches = [
        Batch(code, [(members, Loads.joined([job.loads for job in own])) for members, own in runs.items()])
        for code, runs in groups.items()
    ]
    outcomes: dict[Job, Outcome] = {}
    for runs, solved in zip(groups.values(), solve_all(batches, executor, progress), strict=True):
        for own, outcome in zip(runs.values(), solved, strict=True):
            start = 0
            for job in own:
                rows = slice(start, start := start + len(job.loads))
                outcomes[job] = _with_gaps(job, outcome.part(rows) if len(own) > 1 else outcome)
    return [Result(job.column, job.code.id, job, outcomes.get(job), _why_unchecked(job)) for job in jobs]


def _with_gaps(job: Job, outcome: Outcome) -> Outcome:
    """While some action is in no combination, no load of the column may read as a pass."""
    gaps = job.calc.trace.findings
    if not gaps:
        return outcome
    uncovered = Verdict(gaps[0].cause, gaps[0].clause, gaps[0].message)
    verdicts = [uncovered if verdict.status == "pass" else verdict for verdict in outcome.verdicts]
    return evolve(outcome, verdicts=verdicts, findings=[*gaps, *outcome.findings])


def _why_unchecked(job: Job) -> str:
    gaps = "; ".join(map(str, job.calc.trace.findings))
    return gaps or "the column has no loads, and no member of a load table gives it any"
