"""Joining a column to a member of a load table, and holding the table's word against the column's description."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from attrs import evolve

from colcheck.account import Account, greatest, some
from colcheck.errors import InputError
from colcheck.model import Column, Link, Spec
from colcheck.provisions.loads import AXES, Loads, origins_of
from colcheck.provisions.units import INCH
from colcheck.reading.members import FROM_STATIONS, STATIONS
from colcheck.reading.names import Names
from colcheck.reading.orientation import either_way, stated_axes, turned
from colcheck.reading.tables import Table, TableMember

JOINT_SHARE, DEEPEST_JOINT = 0.25, 1000.0
"""Stations may run to the joints' centres, so they may exceed the unsupported length by the lesser of these."""


def linked(column: Column, member: TableMember, table: Table, name: str) -> Column:
    """The column under the member's loads, beside any of its own."""
    column = evolve(column, name=name, warnings=column.warnings + table.warnings)
    column, (loads, unfactored) = _oriented(column, table, (member.loads, member.unfactored))
    if repeated := set(column.loads.names).intersection(loads.names):
        raise InputError(f'duplicate load name "{min(repeated)}": column "{name}" has it here and in the table')
    column, gaps = _against_span(_with_length(column, member.span), member.span)
    place = (member.storey or "", member.names[-1] if member.names else "", int(member.rows[:1].sum()))
    link = Link(member.name, member.span, unfactored, (*table.gaps, *gaps), False, *place)
    return evolve(column, loads=Loads.joined([column.loads, loads]) if len(column.loads) else loads, link=link)


def with_gap(column: Column, gap: str) -> Column:
    return evolve(column, link=evolve(column._link, gaps=(*column._link.gaps, gap)))


def without_table(column: Column) -> Column:
    unused = ("`orientation` is not used: it is for the forces of a load table, and this column has none.",)
    column = _with_length(column, 0.0)
    return evolve(column, warnings=column.warnings + unused) if "orientation" in column.spec else column


def _with_length(column: Column, span: float) -> Column:
    """With `length = "stations"` filled in."""
    if all(member.length != FROM_STATIONS for member in column.members):
        return column
    if not span:
        raise InputError(
            f'column "{column.name}" has no stations in a load table to take its length from', "member.length"
        )
    x, y = (evolve(member, length=span) if member.length == FROM_STATIONS else member for member in column.members)
    return evolve(
        column,
        members=(x, y),
        spec={**column.spec, "member": _filled_in(column.spec["member"], f"{span:.10g} mm")},
        assumptions=(*column.assumptions, "The unsupported length is the span of the member's stations."),
    )


def length_text(length: float, units: str) -> str:
    return f"{length / 12 / INCH:.4g} ft" if units == "US" else f"{length / 1000:.4g} m"


def cases_in(table: Table) -> list[str]:
    """Those that are checked, without their steps."""
    return list(dict.fromkeys(case for member in table.members for case in _cases_of(member)))


def _cases_of(member: TableMember) -> tuple[str, ...]:
    origins = dict.fromkeys(origins_of(member.loads))
    return tuple(dict.fromkeys(str(origin[0] if isinstance(origin, tuple) else origin) for origin in origins))


def members_lacking(members: Sequence[TableMember], cases: Sequence[str]) -> dict[str, list[str]]:
    """For each of the cases that any lack, their names. ETABS's design forces number a case's permutations: "U1-2"."""
    alike, found = defaultdict(list), defaultdict[str, list[str]](list)
    for member in members:
        alike[_cases_of(member)].append(member.name)
    for own, names in alike.items():
        index = Names((case, re.sub(r"-\d+$", "", case)) for case in own)
        for case in (case for case in cases if not index.find(case)):
            found[case] += names
    return dict(found)


def lacking_cases(checked: Sequence[TableMember], required: Sequence[str]) -> list[str]:
    """A gap for each set of members that lacks any."""
    cases = defaultdict(list)
    for case, names in members_lacking(checked, list(dict.fromkeys(required))).items() if required else ():
        cases[f" for {some(names, 6)}" * (len(names) < len(checked))].append(case)
    return [
        f"`require_cases` names {some(own)}, which the load table does not give to check{where}"
        for where, own in cases.items()
    ]


def account_for(
    table: Table | None,
    checked: Sequence[TableMember],
    unchecked: Sequence[TableMember] = (),
    gaps: Iterable[str] = (),
    left_out: Sequence[TableMember] = (),
) -> Account:
    """The table's other members are those that the user did not pick."""
    if table is None:
        return Account(gaps=tuple(gaps))
    parts = (checked, unchecked, left_out, table.members)
    rows, lost, asked, everything = (sum(len(own.rows) for own in part) for part in parts)
    others = ((asked, f"asked ({some(member.name for member in left_out)})"),) * bool(asked)
    others += ((everything - rows - lost - asked, "members not picked"),) * (everything > rows + lost + asked)
    forces = greatest(force for member in checked for force in member.forces)
    return Account(rows, lost, table.left_out + others, forces, tuple(gaps))


def _oriented(column: Column, table: Table, parts: Sequence[Loads]) -> tuple[Column, Sequence[Loads]]:
    section, given = column.cross_section.section, column.spec.get("orientation")
    if table.axes is None:
        unused = ("`orientation` is not used: a plain table is in the section's own axes.",)
        return evolve(column, warnings=column.warnings + unused * bool(given)), parts
    if given:
        axes = stated_axes(given, table.axes)
        stated = f"As `orientation` states, the section's x is local axis {axes[0]} and its y is {axes[1]}."
        column = evolve(column, assumptions=(*column.assumptions, stated))
        parts = [turned(part, table.axes, axes) for part in parts]
    if section.doubly_symmetric or (given and table.faces_known):
        return column, parts
    x, y = (axis[1:] for axis in table.axes)
    warning = (
        "The section is unsymmetric and its orientation in the model is not stated, so each load is also checked "
        f"with its moments reversed; y is taken along local axis {y}, either way. State it, as in "
        f'orientation = {{ x = "{"-" if x > y else "+"}{x}", y = "+{y}" }}.'
    )
    if not table.faces_known:
        warning = (
            "The section is unsymmetric, and it is not confirmed which face this program's positive moments compress, "
            "so each load is also checked with its moments reversed."
        )
    return evolve(column, warnings=(*column.warnings, warning)), [either_way(part, section) for part in parts]


def _against_span(column: Column, span: float) -> tuple[Column, list[str]]:
    lengths = {axis: member.length for axis, member in zip(AXES, column.members, strict=True) if member.length}
    short = [axis for axis, own in lengths.items() if span - own > min(JOINT_SHARE * own, DEEPEST_JOINT) + 1e-6]
    if not short:
        return column, []
    spanned, given = (length_text(value, column.units) for value in (span, max(lengths[axis] for axis in short)))
    if len(short) < len(lengths):
        held = f"The member spans {spanned}, and `length` about {short[0]} is {given}: it must be held in between."
        return evolve(column, warnings=(*column.warnings, held)), []
    remedy = 'correct it, or write length = "stations"'
    return column, [f"the member spans {spanned} in the load table, but `length` is {given}; {remedy}"]


def _filled_in(table: Spec, length: str) -> dict[str, Any]:
    own = {key: _filled_in(value, length) if key in AXES else value for key, value in table.items()}
    return own | ({"length": length} if own.get("length") == STATIONS else {})
