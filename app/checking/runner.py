"""`check`: every column under every code."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from typing import TypeVar

from attrs import evolve

from colcheck.checking.jobs import Job
from colcheck.checking.outcome import Outcome, Share, Verdict
from colcheck.checking.planning import make_jobs
from colcheck.checking.results import Result, Results
from colcheck.checking.screens import doubts
from colcheck.checking.tasks import solve_jobs
from colcheck.core import SolveError
from colcheck.errors import CallersError, InputError, callers_own, described, together
from colcheck.model import Column, Project
from colcheck.provisions import Code
from colcheck.provisions.trace import Finding
from colcheck.reading.files import load
from colcheck.reading.text import PathLike
from colcheck.registry import contract_fault, installed
from colcheck.settings import option_errors

Item = TypeVar("Item")
Progress = Callable[[float], None]
Subject = Column | Project | Sequence[Column] | PathLike
CodeChoice = Iterable[str | type[Code]] | str | type[Code] | None
Chosen = dict[str, type[Code] | str]
"""By id, each code or why it cannot run."""


def check(
    subject: Subject,
    codes: CodeChoice = None,
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Results:
    """Check a column, a project, a list of columns or a file: under `codes`, else each one's own, else all installed.

    `executor` is any `concurrent.futures` executor. `progress` is called with the share done, from 0 to 1.
    """
    subject = checkable(subject)
    results, errors = check_columns(columns_of(subject), codes, executor, progress)
    return Results(results, subject, errors)


def checkable(subject: Subject) -> Column | Project:
    subject = resolved(subject)
    for column in columns_of(subject):
        if not column.sized:
            remedy = "Run `colcheck design FILE --write designed.toml`, and check that file"
            raise InputError(
                f"expected `size` or `area`; only `design` can do without. {remedy}", "bars", column.source
            )
    return subject


def check_columns(
    columns: Sequence[Column], codes: CodeChoice, executor: Executor | None = None, progress: Progress | None = None
) -> tuple[tuple[Result, ...], tuple[str, ...]]:
    return under_each_code(
        Project("", tuple(columns), {}),
        codes,
        lambda code, own, advance: check_jobs(make_jobs(code, own), executor, advance),
        lambda column, id, problem: Result(column, id, problem=problem),
        progress,
    )


def under_each_code(
    subject: Column | Project,
    codes: CodeChoice,
    work: Callable[[type[Code], Sequence[Column], Progress], Sequence[Item]],
    stand_in: Callable[[Column, str, str], Item],
    progress: Progress | None = None,
) -> tuple[tuple[Item, ...], tuple[str, ...]]:
    """One item for each column and code, and the plugins' errors. A code that breaks gets stand-ins."""
    columns = columns_of(subject)
    choices, errors = _codes_by_column(columns, codes)
    chosen = {id: code for own in choices for id, code in own.items()}
    by_code: dict[str, Iterator[Item]] = {}

    def advance(share: float) -> None:
        if progress:
            with callers_own():
                progress((len(by_code) + share) / len(chosen))

    for id, code in chosen.items():
        own = [column for column, choice in zip(columns, choices, strict=True) if id in choice]
        if not isinstance(code, str):
            try:
                by_code[id] = iter(work(code, own, advance))
                continue
            except CallersError as error:
                raise error.__cause__ or error from None
            except (InputError, MemoryError):
                raise
            except SolveError as error:
                code = f"the section could not be solved under {id}: {error}"
            except (Exception, SystemExit) as error:
                code = f'the plugin for "{id}" ({code.__module__}) failed: {described(error, code)}'
            errors.append(code)
        by_code[id] = iter([stand_in(column, id, code) for column in own])
    return tuple(next(by_code[id]) for choice in choices for id in choice), tuple(errors)


def resolved(subject: Subject) -> Column | Project:
    if isinstance(subject, str | os.PathLike):
        subject = load(subject)
    elif not isinstance(subject, Column | Project):
        digests = tuple(digest for column in subject for digest in column.digests)
        files = tuple(dict.fromkeys(file for column in subject for file in column._files))
        subject = Project("", tuple(subject), subject[0].spec if subject else {}, digests=digests, files=files)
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


def _codes_by_column(columns: Sequence[Column], codes: CodeChoice) -> tuple[list[Chosen], list[str]]:
    """Each column's codes, and the troubles of the plugins that were asked for."""
    asked = (codes,) if isinstance(codes, str | type) else tuple(codes or ())
    known: dict[tuple[object, ...], Chosen] = {}
    choices, errors = [], []
    for column in columns:
        own, options = asked or tuple(column.spec.get("codes", ())), column.spec.get("options", {})
        if (key := (own, repr(options))) not in known:
            known[key], troubles, wrong = _choose_codes(own, "" if asked else "codes")
            wrong += option_errors(options, [code for code in known[key].values() if not isinstance(code, str)])
            if wrong:
                raise together(wrong).within(column.source)
            errors += troubles
        choices.append(known[key])
    return choices, list(dict.fromkeys(errors))


def _choose_codes(asked: Sequence[str | type[Code]], key: str) -> tuple[Chosen, list[str], list[InputError]]:
    registry = installed()
    chosen: Chosen = {} if asked else dict(registry.codes)
    errors: list[str] = []
    unknown = []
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
            code = registry.require(item, key)
            chosen[code.id] = code
        except InputError as error:
            unknown.append(error)
    return chosen, errors, unknown


def check_jobs(
    jobs: Sequence[Job], executor: Executor | None = None, progress: Progress = lambda share: None
) -> list[Result]:
    shares = solve_jobs(jobs, executor, progress)
    doubted = doubts([job for job, (whole, rows) in shares.items() if whole.overload[rows].max() <= 1])
    for job, share in shares.items():
        if gaps := [*job.calc.trace.findings, *doubted.get(job, ())]:
            shares[job] = Share(_with_gaps(share.outcome(), gaps), slice(0, len(job.loads)))
    return [
        Result(job.column, job.code.id, job, shares[job])
        if job in shares
        else Result(job.column, job.code.id, job, problem=_why_unchecked(job))
        for job in jobs
    ]


def _with_gaps(outcome: Outcome, gaps: Sequence[Finding]) -> Outcome:
    """While something given is not checked, no load of the column may read as a pass."""
    uncovered = Verdict(gaps[0].cause, gaps[0].clause, gaps[0].message, is_gap=True)
    verdicts = [uncovered if verdict.status == "pass" else verdict for verdict in outcome.verdicts]
    return evolve(outcome, verdicts=verdicts, findings=[*gaps, *outcome.findings], gaps=gaps)


def _why_unchecked(job: Job) -> str:
    gaps = "; ".join(map(str, job.calc.trace.findings))
    return gaps or "the column has no loads, and no member of a load table gives it any"
