"""`analyse`: every column's member, under each code or on laws that the file gives."""

from collections.abc import Iterator, Sequence

from attrs import field, frozen

from colcheck.analysing.given import job_without_code
from colcheck.analysing.members import AnalysedLoad, Analysis, analysis_of
from colcheck.checking.jobs import Job
from colcheck.checking.planning import make_jobs
from colcheck.checking.runner import CodeChoice, Progress, Subject, checkable, columns_of, under_each_code
from colcheck.errors import unknown_load
from colcheck.model import Column, Project, gaps_in, notes_in
from colcheck.presenting import printer


@frozen(eq=False)
class Analyses:
    """A sequence of `Analysis`, by column and then by code. `gaps` are what the input gave and no column took."""

    _items: tuple[Analysis, ...]
    subject: Column | Project = field(repr=False)
    errors: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Analysis]:
        return iter(self._items)

    def __getitem__(self, key: int | str) -> Analysis:
        """By place, or the first under the code with this id."""
        return {own.code: own for own in self._items[::-1]}[key] if isinstance(key, str) else self._items[key]

    def __str__(self) -> str:
        return str(printer("analyses_text")(self))

    @property
    def notes(self) -> tuple[str, ...]:
        return notes_in(self.subject)

    @property
    def gaps(self) -> list[str]:
        return gaps_in(self.subject)


def analyse(subject: Subject, codes: CodeChoice = None, *, progress: Progress | None = None) -> Analyses:
    """Raise each load in proportion until the member fails: under `codes`, else on the laws of the file's [analysis]
    table, else under the codes that `check` would take."""
    subject = checkable(subject)
    columns, codes = columns_of(subject), codes if codes is None or isinstance(codes, str | type) else tuple(codes)
    given = [] if codes else [column for column in columns if "analysis" in column.spec]
    found = _each(list(map(job_without_code, given)), progress)
    rest = Project("", tuple(column for column in columns if codes or "analysis" not in column.spec), {})
    under_codes, errors = under_each_code(
        rest,
        codes,
        lambda code, own, advance: _each(make_jobs(code, own), advance),
        lambda column, id, problem: Analysis(column, id, problems=(problem,)),
        progress,
    )
    return Analyses((*found, *under_codes), subject, errors)


def _each(jobs: Sequence[Job], progress: Progress | None) -> list[Analysis]:
    found = []
    for done, job in enumerate(jobs, 1):
        found.append(analysis_of(job))
        if progress:
            progress(done / len(jobs))
    return found


def chosen_cases(analyses: Analyses, load: str | None) -> list[tuple[Analysis, AnalysedLoad]]:
    """Of each analysis that has it, the load of this name, or else the governing one."""
    found = [
        (own, case) for own in analyses for case in own.cases if (case.name == load if load else case is own.governing)
    ]
    if load and not found:
        names = sorted({case.name for own in analyses for case in own.cases})
        raise unknown_load(load, names)
    return [(own, case) for own, case in found if case.load_factor]
