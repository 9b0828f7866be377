"""The force table, held against what the model says of its units, cases and combinations."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from statistics import median

from attrs import Factory, define

from colcheck.account import some
from colcheck.errors import InputError
from colcheck.importing.building import link, require, require_of_all, table_at
from colcheck.importing.draft import Draft, Request
from colcheck.importing.etabs.model import Model
from colcheck.reading.linking import cases_in
from colcheck.reading.names import Names, has_wildcard
from colcheck.reading.tables import Table

_PARTS = ("LOAD", "SPEC", "COMBO", "LOADCASE", "LOADCOMBO")
_HEADINGS = ("p", "t", "v2", "v3", "m2", "m3", "story", "column", "load", "loc")
_OWN_WEIGHT = (0.45, 2.2)
"""The range of a column's factored weight over its weight. The commonest wrong unit, a kip for a tonne, gives 2.2."""
_LEAST_DEAD_FACTOR = 0.85


@define
class _Combination:
    parts: dict[str, float] = Factory(dict)
    for_concrete: bool = False


def read_forces(model: Model, request: Request, path: Path, draft: Draft) -> Table:
    """It also writes the link to the table."""
    units = request.table_units
    try:
        table = table_at(path, request, units)
    except InputError as error:
        if units or "unit" not in error.problem:
            raise
        table = table_at(path, request, units := model.table_units)
    if table.axes is None or not any(member.storey for member in table.members):
        raise InputError("this is not one of ETABS's tables of column forces, by storey and label", source=str(path))
    combinations, spectra = _combinations(model), _spectra(model)
    cases = cases_in(table)
    within = {part for case in cases if case in combinations for part in _parts_of(case, combinations)}
    skip = [case for case in cases if case in within and case not in combinations]
    skip = [case for case in skip if case.casefold() not in _HEADINGS and not has_wildcard(case)]
    if skip:
        table, cases = table_at(path, request, units, skip), [case for case in cases if case not in skip]
        draft.assumed.append(
            f"These load cases are in `skip`, as the model has them as parts of the table's combinations: {some(skip)}."
        )
    link(draft, request, path, units, skip)
    either_way = {case for case in cases if spectra & {case, *_parts_of(case, combinations)}}
    _refuse_one_sign(table, either_way, path)
    _remark_on_cases(draft, cases, combinations, request)
    others = {column.name for column in model.columns if model.is_surely_not_concrete(column)}
    concrete = [member for member in table.members if member.name not in others]
    require_of_all(draft, concrete, list(dict.fromkeys(_stem(case, combinations) for case in cases)))
    return table


def design_combinations(model: Model) -> list[str]:
    return [name for name, own in _combinations(model).items() if own.for_concrete]


def confirm_units(model: Model, table: Table, weights: Mapping[str, float], draft: Draft) -> None:
    """A table with no units may have been printed in others than the model. `weights` are for each mm of a column."""
    ratios = []
    for member in table.members:
        gains = member.loads["N_bottom"] - member.loads["N_top"]
        if weights.get(member.name) and member.span and (gains > 0).any():
            ratios.append(median(gains[gains > 0]) / (weights[member.name] * member.span))
    taken = f"The table has no units, so it is read in the model's ({model.table_units})"
    if not ratios:
        draft.assumed.append(f"{taken}. Nothing in it confirms them; for others, give --table-units.")
    elif _OWN_WEIGHT[0] < (ratio := float(median(ratios))) < _OWN_WEIGHT[1]:
        grows = f"The axial force then grows down a column by {ratio:.2f} times its weight."
        doubt = " That is less than a factor on dead load: CONFIRM that the sections have not grown since the analysis."
        draft.assumed.append(f"{taken}. {grows}{doubt * (ratio < _LEAST_DEAD_FACTOR)}")
    else:
        raise InputError(
            f"the table has no units, and in the model's ({model.table_units}) the axial force grows down a column by "
            f'{ratio:.3g} times its weight; say which they are, as in --table-units "kN,m"'
        )


def _combinations(model: Model) -> dict[str, _Combination]:
    found: defaultdict[str, _Combination] = defaultdict(_Combination)
    for record in model.records["COMBO"]:
        own, pairs = found[record.word(0)], list(record.pairs(1))
        keys = dict(pairs)
        own.parts |= {keys[key]: record.value(keys.get("SF", "1")) for key in _PARTS if key in keys}
        own.for_concrete |= any(key == "DESIGN" and value.casefold() == "concrete" for key, value in pairs)
    return dict(found)


def _spectra(model: Model) -> set[str]:
    typed = model.records.named("LOADCASE")
    return {*model.records.named("RSCASE"), *(name for name, case in typed.items() if "spectrum" in case.word("TYPE"))}


def _parts_of(name: str, combinations: Mapping[str, _Combination]) -> set[str]:
    """At any depth."""
    found, waiting = set[str](), [name]
    while waiting:
        if own := combinations.get(waiting.pop()):
            waiting += (new := {part for part, factor in own.parts.items() if factor} - found)
            found |= new
    return found


def _refuse_one_sign(table: Table, either_way: set[str], path: Path) -> None:
    """The other sign cannot be had from the table, since the part of the spectrum is not known."""
    plain = {name for member in table.members for name in member.loads.names}
    lone = next((own for own in table.warnings if own.startswith("Only one of Max and Min")), "")
    listed = lone.partition(": ")[2].removesuffix(".").split(", ")
    if names := sorted(either_way.intersection([*plain, *listed])):
        raise InputError(
            f"the table gives only one sign of {some(names)}, which the model makes from a response spectrum; export "
            "both Max and Min, or leave them out with --skip",
            source=str(path),
        )


def _remark_on_cases(
    draft: Draft, cases: list[str], combinations: Mapping[str, _Combination], request: Request
) -> None:
    for_concrete = [name for name, own in combinations.items() if own.for_concrete]
    stems = [_stem(case, combinations) for case in cases]
    covered = {*stems, *(part for stem in stems for part in _parts_of(stem, combinations))}
    skipped = {for_concrete[place] for place in Names([name] for name in for_concrete).find(*request.skip)}
    if lacking := [name for name in for_concrete if name not in covered | skipped]:
        require(draft, lacking)
        draft.to_fill_in.append(
            f"The model designs its concrete for combinations that the table lacks: {some(lacking)}. The run cannot "
            "pass until each is exported too, or is taken out of `require_cases`."
        )
    if unknown := [case for case, stem in zip(cases, stems, strict=True) if stem not in combinations]:
        draft.assumed.append(
            f"These are not among the model's combinations, and are checked as if factored: {some(unknown)}."
        )
    others = [case for case in cases if case in combinations and not combinations[case].for_concrete]
    if for_concrete:
        others = [case for case in others if not _parts_of(case, combinations).intersection(for_concrete)]
        what = "are not among the model's combinations for concrete design"
    else:
        others = [case for case in others if _is_service(case, combinations)]
        what = "have no factor above 1, and may be for service"
    if others:
        draft.assumed.append(f"These {what}, yet are checked as if factored: {some(others)}. `skip` leaves any out.")


def _stem(case: str, combinations: Mapping[str, _Combination]) -> str:
    """Design forces number a combination's permutations."""
    stem = re.sub(r"-\d+$", "", case)
    return stem if case not in combinations and stem in combinations else case


def _is_service(name: str, combinations: Mapping[str, _Combination]) -> bool:
    within: Iterable[str] = (own for own in (name, *_parts_of(name, combinations)) if own in combinations)
    return all(abs(factor) <= 1 for own in within for factor in combinations[own].parts.values())
