"""The jobs for some columns under one code."""

from collections import defaultdict
from collections.abc import Sequence

from colcheck.checking.jobs import Job, job_of
from colcheck.checking.lone_sway import note_lone_columns
from colcheck.checking.reads import reads
from colcheck.checking.storeys import add_storey_sums
from colcheck.errors import InputError
from colcheck.model import Column, Storey
from colcheck.provisions import Code
from colcheck.settings import settings_for


def make_jobs(code_type: type[Code], columns: Sequence[Column]) -> list[Job]:
    """Columns with one cross-section and the same options share one instance of the code."""
    instances: dict[tuple[object, ...], Code] = {}

    def applied(column: Column) -> Code:
        options = column.spec.get("options", {})
        key = (column.cross_section, repr(options))
        if key not in instances:
            if not (column.cross_section.concrete.fc or column.cross_section.concrete.fcu):
                problem = "this key is missing; a code needs it, since [analysis] is only for `analyse` with no code"
                raise InputError(problem, "concrete", column.source)
            try:
                settings = settings_for(code_type, options)
            except InputError as error:
                raise error.within(column.source) from None
            instances[key] = code_type(column.cross_section, settings)
        return instances[key]

    jobs, given = dict[Column, Job](), set(columns)
    for storey, everyone in _swaying_storeys(columns).items():
        if not any(reads(applied(column), name) for column in everyone for name in ("storey_buckling", "storey_load")):
            asked = everyone if storey.leaning else [column for column in everyone if column in given]
            jobs |= {column: job_of(applied(column), column) for column in asked}
            note_lone_columns(storey, [jobs[column] for column in asked])
            continue
        actions = [column.actions for column in everyone if column.actions]
        jobs |= {column: job_of(applied(column), column, actions) for column in everyone}
        add_storey_sums(storey, [jobs[column] for column in everyone])
    return [jobs.get(column) or job_of(applied(column), column) for column in columns]


def sways(columns: Sequence[Column]) -> bool:
    return not all(member.braced for column in columns for member in column.members)


def _swaying_storeys(columns: Sequence[Column]) -> dict[Storey, list[Column]]:
    """With all their columns. One that is given here, perhaps redesigned, stands in for the storey's own."""
    given, by_name = defaultdict(list), dict[str, Storey]()
    for column in dict.fromkeys(columns):
        if column.storey:
            whole = column._storey if column._storey and column._storey.name == column.storey else None
            given[whole or by_name.setdefault(column.storey, Storey(column.storey))].append(column)
    found = {}
    for storey, own in given.items():
        names = {column.name for column in own}
        everyone = [*own, *(column for column in storey.columns if column.name not in names)]
        if sways(everyone):
            found[storey] = everyone
    return found
