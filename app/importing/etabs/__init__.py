"""A project from the text of an ETABS model (.e2k or .$et) and its table of column forces."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from colcheck.account import counted, some
from colcheck.errors import InputError
from colcheck.importing.building import add_columns, require, state_sustained, state_sway, verify
from colcheck.importing.code_names import code_for
from colcheck.importing.draft import Draft, Request
from colcheck.importing.etabs import remarks
from colcheck.importing.etabs.forces import confirm_units, design_combinations, read_forces
from colcheck.importing.etabs.members import Members
from colcheck.importing.etabs.model import Line, Model
from colcheck.importing.etabs.sections import Sections
from colcheck.reading.names import Names
from colcheck.reading.tables import Table
from colcheck.reading.text import decode, read_bytes

MOST_MEGABYTES = 200
_BY_CUBES = re.compile(r"(?i)bs ?8110|is ?456|indian|hong kong|singapore|chinese")


def draft(request: Request) -> Draft:
    text, note = decode(read_bytes(request.source, MOST_MEGABYTES), request.encoding)
    model = Model(text)
    others = [column for column in model.columns if model.is_surely_not_concrete(column)]
    columns = [column for column in model.columns if not model.is_surely_not_concrete(column)]
    if not columns:
        raise InputError("the model has no concrete columns")
    draft = Draft({"name": request.source.stem[:200], "units": model.units.system}, assumed=[note] if note else [])
    code = model.records.settings("CONCRETEPREFERENCE").text("CODE")
    if not code:
        draft.not_carried.append("The model names no design code. Choose with `codes` or `--code`.")
    elif codes := code_for(code, draft):
        draft.spec["codes"] = codes
    table = _table(model, request, draft)
    if others:
        _leave_out(draft, others, table, request)

    braced = state_sway(draft, request, remarks.sway_hints(model, request))
    remarks.say_how_restrained(draft, braced)
    state_sustained(draft)
    sections = Sections(model, by_cubes := bool(_BY_CUBES.search(code)))
    members = Members(model, columns, sections, braced)
    draft.spec |= {"materials": sections.materials, "sections": sections.specs}
    spans = _spans(model, columns, table, draft)
    lacking = "The load table lacks this, so the run cannot pass." * bool(table)
    keys = {column: members.keys(column, spans.get(column, 0)) for column in columns}
    add_columns(draft, ((own.name, keys[own], "" if own in spans else lacking) for own in columns))
    _add_storeys(draft, model)

    if table and "table_units" in draft.spec and not request.table_units:
        confirm_units(model, table, _weights(model, columns, sections), draft)
    _say_of_sections(draft, sections, {column: own["section"] for column, own in keys.items()})
    remarks.say(draft, {**sections.remarks, **members.remarks})
    remarks.say_how_read(draft, model, columns, by_cubes)
    counts = (len(columns), "concrete column"), (len(draft.spec["sections"]), "section")
    storeys = counted(len({column.storey for column in columns}), "storey")
    draft.summary = f"ETABS {model.version}, {' with '.join(counted(*own) for own in counts)} on {storeys}"
    verify(draft, table)
    return draft


def _table(model: Model, request: Request, draft: Draft) -> Table | None:
    if request.loads:
        return read_forces(model, request, request.loads, draft)
    for name in ("sheet", "decimal", "skip"):
        if getattr(request, name):
            raise InputError("this is for a load table, and none is given", name)
    if request.table_units or model.is_old:
        draft.spec["table_units"] = request.table_units or model.table_units
    require(draft, design_combinations(model))
    units = f" A table with no units is read in {draft.spec.get('table_units')}." * ("table_units" in draft.spec)
    draft.to_fill_in.append(f'The loads: export the column forces, and give --loads or write table = "FILE".{units}')
    return None


def _leave_out(draft: Draft, others: Sequence[Line], table: Table | None, request: Request) -> None:
    names = [column.name for column in others]
    draft.spec["leave_out"] = names
    draft.comments["leave_out",] = "Not concrete, and so not checked. Their loads still count in their storeys' sums."
    draft.not_carried.append(f"These columns are not concrete, so they are in `leave_out`: {some(names)}.")
    known = Names(member.names for member in table.members) if table else None
    if known and not (request.braced or request.second_order) and (lacking := [n for n in names if not known.find(n)]):
        draft.not_carried.append(f"The table lacks {some(lacking, 6)}, so the storeys' sums lack their load.")


def _spans(model: Model, columns: Sequence[Line], table: Table | None, draft: Draft) -> dict[Line, float]:
    """Of the columns that the table has. It also says where the two differ."""
    if table is None:
        return {}
    index = Names(member.names for member in table.members)
    places = {column: index.find(column.name) for column in model.columns}
    spans = {own: max(table.members[place].span for place in places[own]) for own in columns if places[own]}
    if not spans:
        raise InputError(
            f"the table has none of the model's concrete columns; it has {some((m.name for m in table.members), 3)}, "
            f"and the model has {some((own.name for own in columns), 3)}"
        )
    if longer := [own for own, span in spans.items() if span > 1.05 * own.length + 100]:
        if len(longer) > len(spans) / 2:
            raise InputError(
                f"{some((own.name for own in longer), 3)} are longer in the table than in the model; check that the "
                "table is of this model, and its units (--table-units)"
            )
        draft.assumed.append(
            f"These are longer in the table than in the model, and have the table's length: "
            f"{some(own.name for own in longer)}. Check that the table is of this model."
        )
    described = {place for own in places.values() for place in own}
    if strays := [member.name for place, member in enumerate(table.members) if place not in described]:
        draft.to_fill_in.append(
            f"The model lacks {counted(len(strays), 'member')} of the table: {some(strays)}. The run cannot pass until "
            "each has a column, or is in `leave_out`."
        )
    if lacking := [column.name for column in columns if column not in spans]:
        draft.to_fill_in.append(
            f"The table lacks {counted(len(lacking), 'column')} of the model: {some(lacking)}. The run cannot pass "
            "until each is exported too, or is in `leave_out`."
        )
    draft.to_fill_in += [f"In the table, {gap}." for gap in table.gaps]
    return spans


def _weights(model: Model, columns: Sequence[Line], sections: Sections) -> dict[str, float]:
    sized = ((column, sections.sizes.get(column.section)) for column in columns)
    return {column.name: size.area * model.unit_weight(column.material) for column, size in sized if size}


def _add_storeys(draft: Draft, model: Model) -> None:
    used = {column.storey for column in model.columns}
    names = [name for name in model.storeys if name in used or name != model.storeys[-1]]
    draft.spec["storeys"] = [
        {"name": name.strip(), "level": len(names) - place} | ({} if name in used else {"columns": []})
        for place, name in enumerate(names)
    ]
    draft.comments["storeys", 0] = "From the top down."


def _say_of_sections(draft: Draft, sections: Sections, used: Mapping[Line, str]) -> None:
    users = defaultdict(list)
    for column, name in used.items():
        users[name].append(column.name)
    draft.spec["sections"] = {name: spec for name, spec in sections.specs.items() if name in users}
    for name, problem in sections.problems.items():
        draft.comments["sections", name] = f"To fill in: {problem}."
        draft.to_fill_in.append(
            f'Section "{name}": {problem}. Until it is filled in, the run cannot pass, and these are not checked: '
            f"{some(users[name], 6)}."
        )
