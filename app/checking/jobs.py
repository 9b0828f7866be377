"""A column under one code, ready to check: its settings, and its loads with combinations and storey sums."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from attrs import Factory, define

from colcheck.checking.demands import axis_of
from colcheck.checking.settings import settings_for
from colcheck.errors import InputError
from colcheck.model import Column, Project
from colcheck.provisions import Calc, Code, Loads
from colcheck.provisions.combinations import Recipe, recipes
from colcheck.provisions.loads import AXES


@define(eq=False)
class Job:
    """`loads` are the column's own, then one for each recipe. `calc` holds what making them had to say."""

    column: Column
    code: Code
    loads: Loads
    calc: Calc
    recipes: list[Recipe] = Factory(list)


def make_jobs(code_type: type[Code], columns: Sequence[Column], project: Project | None = None) -> list[Job]:
    """Columns with one cross-section and the same options share one instance of the code."""
    instances: dict[tuple[object, ...], Code] = {}
    jobs = []
    for column in columns:
        options = column.spec.get("options", {})
        key = (column.cross_section, repr(options))
        if key not in instances:
            try:
                settings = settings_for(code_type, options)
            except InputError as error:
                raise error.within(column.source) from None
            instances[key] = code_type(column.cross_section, settings)
        jobs.append(_job(instances[key], column))
    storeys = defaultdict(list)
    for job in jobs:
        if job.column.storey and len(job.loads):
            storeys[job.column.storey].append(job)
    for name, members in storeys.items():
        strays = [loads for _, storey, loads in (project.unmatched if project else ()) if storey == name]
        _add_storey_sums(name, members, strays)
    return jobs


def _job(code: Code, column: Column) -> Job:
    calc, loads = code.new_calc(), column.loads
    found = recipes(code, calc, column.actions)
    if found:
        combined = Loads.from_rows([recipe.name for recipe in found], [recipe.forces(code, calc) for recipe in found])
        if repeated := set(loads.names).intersection(combined.names):
            raise InputError(f'duplicate load name "{min(repeated)}": a combination has it too', "loads", column.source)
        loads = Loads.joined([loads, combined])
    return Job(column, code, loads.filled(column.load_defaults), calc, found)


def _add_storey_sums(storey: str, jobs: list[Job], strays: list[Loads]) -> None:
    """Sum the loads and sway buckling loads of a storey's columns, load by load. Values in the file come first."""
    swaying = [axis for i, axis in enumerate(AXES) if not all(job.column.members[i].braced for job in jobs)]
    if not swaying or "storey_buckling" not in jobs[0].code.reads:
        return
    names: dict[str, int] = {}
    places = [np.array([names.setdefault(name, len(names)) for name in job.loads.names]) for job in jobs]
    sums = {field: np.zeros(len(names)) for field in ("storey_load", *(f"storey_buckling_{axis}" for axis in swaying))}
    for job, own in zip(jobs, places, strict=True):
        sums["storey_load"][own] += job.loads.N * job.column.count
        for axis in swaying:
            if not job.column.members[axis == "y"].braced:
                calc = job.code.new_calc()
                buckling = job.code.sway_buckling_load(axis_of(job.code, calc, job.column.members, job.loads, axis))
                if buckling is not None and not calc.trace.findings:
                    sums[f"storey_buckling_{axis}"][own] += buckling * job.column.count
    # A member that no column describes still leans on the others.
    for loads in strays:
        for name, N in zip(loads.names, loads.N, strict=True):
            if name in names:
                sums["storey_load"][names[name]] += N
    sums = {field: np.maximum(values, 0.0 if field == "storey_load" else 1e-6) for field, values in sums.items()}
    count = sum(job.column.count for job in jobs)
    incomplete = any(len(own) < len(names) for own in places)
    for job, own in zip(jobs, places, strict=True):
        job.loads = job.loads.filled({field: values[own] for field, values in sums.items()})
        job.calc.assume(f'The sway sums of storey "{storey}" are over its {count} columns, load by load.')
        job.calc.where(incomplete).warn(
            f'The columns of storey "{storey}" do not all have the same loads, so its sums lack some.'
        )
