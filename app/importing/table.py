"""A project from a load table alone: every member with its length, and the sections to fill in."""

import re
from collections.abc import Callable
from typing import Any

from colcheck.account import counted, some
from colcheck.errors import InputError
from colcheck.importing.building import (
    Units,
    add_columns,
    link,
    require_of_all,
    state_sustained,
    state_sway,
    table_at,
    verify,
)
from colcheck.importing.draft import BLANK, Draft, Request
from colcheck.model import Spec
from colcheck.reading.cross_section import read_concrete, read_steel
from colcheck.reading.grades import is_grade
from colcheck.reading.linking import cases_in
from colcheck.reading.node import Node
from colcheck.reading.tables import Table, TableMember

MOST_COLUMNS = 50_000
_SECTION, _MATERIAL = "S1", "M1"
_EXAMPLES = {
    "SI": ("400 mm", "8H25", "40 mm", "T10 @ 200", '"30 MPa" and "500 MPa"'),
    "US": ("18 in", "8-#9", "1.5 in", "#3 @ 12 in", '"4 ksi" and "60 ksi"'),
}


def draft(request: Request) -> Draft:
    table = table_at(request.source, request, request.table_units)
    if not all(member.name for member in table.members):
        raise InputError("this table names no members; check it against a column file, with --loads")
    if len(table.members) > MOST_COLUMNS:
        raise InputError(f"the table has {len(table.members):,} members, and the limit is {MOST_COLUMNS:,}")
    units = _units(table, request)
    draft = Draft({"name": request.source.stem[:200], "units": units.system})
    link(draft, request, request.source, request.table_units)
    braced = state_sway(draft, request)
    if not braced:
        draft.spec["member"]["k"] = BLANK
        draft.comments["member", "k"] = "Or the restraints, as `top` and `bottom`. A column's `member` overrides it."
        draft.to_fill_in.append("`k` under [member]: a table does not say how the ends of unbraced columns are held.")
    state_sustained(draft)
    _add_section(draft, request)
    add_columns(draft, ((member.name, _keys(member, units), "") for member in table.members))
    if any(member.span for member in table.members):
        draft.assumed.append("A member's length is the one in the table, and nothing holds it between its ends.")
    if unmeasured := [member.name for member in table.members if not member.span]:
        draft.to_fill_in.append(f"The `length` of {some(unmeasured)}, which the table does not give.")
    if storeys := list(dict.fromkeys(member.storey for member in table.members if member.storey)):
        draft.spec["storeys"] = [{"name": name} for name in storeys]
        draft.assumed.append(
            "The order of the storeys is found from their forces and names. To state it, give each a `level`."
        )
    if table.axes:
        require_of_all(draft, table.members, cases_in(table))
    draft.to_fill_in += [f"In the table, {gap}." for gap in table.gaps]
    draft.not_carried.append("A table names no design code. Choose with `codes` or `--code`.")
    draft.summary = counted(len(table.members), "member") + f" on {counted(len(storeys), 'storey')}" * bool(storeys)
    verify(draft, table)
    return draft


def _units(table: Table, request: Request) -> Units:
    """Those that go with the table's unit of force."""
    stated = re.search(r"\b(kips?|lbf?|tonf|kgf)\b", " ".join([request.table_units or "", *table.notes]), re.IGNORECASE)
    return Units.going_with(stated[1]) if stated else Units()


def _keys(member: TableMember, units: Units) -> Spec:
    return {"section": _SECTION, "member": {"length": units.length(member.span) if member.span else BLANK}}


def _add_section(draft: Draft, request: Request) -> None:
    concrete, steel = _strength("fc", request.fc, read_concrete), _strength("fy", request.fy, read_steel)
    draft.spec["materials"] = {_MATERIAL: {"concrete": concrete, "steel": steel}}
    section = {"material": _MATERIAL, "shape": "rectangle", "b": BLANK, "h": BLANK}
    draft.spec["sections"] = {_SECTION: {**section, "bars": {"size": BLANK, "cover": BLANK}, "ties": {"size": BLANK}}}
    side, bars, cover, ties, strengths = _EXAMPLES["US" if draft.spec["units"] == "US" else "SI"]
    comments = {
        (): "Copy this for each other section, and name it in the [[columns]] that have it.",
        ("b",): f'Such as "{side}". h is the depth for Mx: along local axis 2 in ETABS.',
        ("bars",): f'Such as "{bars}" and "{cover}". For `design`, {{ nx = 3, ny = 3, cover = "{cover}" }} will do.',
        ("ties",): f'Such as "{ties}". For `design`, this line can be deleted.',
    }
    draft.comments |= {("sections", _SECTION, *key): text for key, text in comments.items()}
    draft.to_fill_in.insert(0, f"The size, bars and ties of [sections.{_SECTION}], which every member has for now.")
    if lacking := [key for key in ("fc", "fy") if not getattr(request, key)]:
        flags = " and ".join(f"--{key}" for key in lacking)
        draft.comments["materials", _MATERIAL] = f"Such as {strengths}."
        draft.to_fill_in.insert(1, f"{' and '.join(lacking)} under [materials.{_MATERIAL}], or import with {flags}.")


def _strength(key: str, given: str | None, read: Callable[[Node], Any]) -> Spec:
    if not given:
        return {key: BLANK}
    spec = {"grade" if is_grade(given) else key: given}
    try:
        read(Node(spec))
    except InputError as error:
        raise InputError(error.problem, key) from None
    return spec
