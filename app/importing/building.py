"""What the imports of a whole building share: units, the link to the table, sway, and the groups of columns."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import tomli
from attrs import frozen

from colcheck.account import some
from colcheck.errors import InputError
from colcheck.importing.draft import Draft, Request
from colcheck.model import Spec
from colcheck.provisions.units import INCH
from colcheck.reading.blanks import BlanksError
from colcheck.reading.files import MOST_MEGABYTES, checked_spec
from colcheck.reading.linking import members_lacking
from colcheck.reading.projects import build_project
from colcheck.reading.quantities import unit_size
from colcheck.reading.tables import Table, TableMember, read_table

_MOST_IN_A_GROUP = 20_000
_QUARTER_INCH = INCH / 4


@frozen
class Units:
    """Those in which the file is written, and in which it shows its results."""

    system: str = "SI"
    of_size: str = "mm"
    of_length: str = "m"
    of_stress: str = "MPa"

    @classmethod
    def going_with(cls, force: str) -> "Units":
        size = unit_size(force, "force")
        if size in (unit_size("lb", "force"), unit_size("kip", "force")):
            return cls("US", "in", "ft", "ksi")
        is_gravitational = size in (unit_size("kgf", "force"), unit_size("tonf", "force"))
        return cls("MKS", "cm", "m", "kgf/cm2") if is_gravitational else cls()

    def size(self, mm: float) -> str:
        return written(mm, self.of_size, "length")

    def length(self, mm: float) -> str:
        """A model's joints are held to the millimetre, which would turn 10 ft into 10.001 ft."""
        nearest = round(mm / _QUARTER_INCH) * _QUARTER_INCH
        return written(nearest if self.system == "US" and abs(nearest - mm) <= 1 else mm, self.of_length, "length")

    def stress(self, MPa: float) -> str:
        return written(MPa, self.of_stress, "stress")


def written(value: float, unit: str, kind: str) -> str:
    return f"{float(f'{value / unit_size(unit, kind):.5g}'):.10g} {unit}"


def table_at(path: Path, request: Request, units: str | None, skip: Sequence[str] = ()) -> Table:
    return read_table(path, request.sheet, request.decimal, request.encoding, False, [*request.skip, *skip], units)


def link(draft: Draft, request: Request, path: Path, units: str | None, skip: Sequence[str] = ()) -> None:
    """The keys that find and read the table."""
    try:
        relative = Path(os.path.relpath(path.resolve(), request.output.resolve().parent))
    except ValueError:  # On another drive.
        relative = path.resolve()
    keys = {"table": relative.as_posix(), "sheet": request.sheet, "table_units": units, "skip": [*request.skip, *skip]}
    keys |= {"decimal": request.decimal, "encoding": request.encoding}
    draft.spec |= {key: value for key, value in keys.items() if value}


def require(draft: Draft, cases: Sequence[str]) -> None:
    if cases:
        draft.spec["require_cases"] = [*draft.spec.get("require_cases", ()), *cases]
        draft.comments["require_cases",] = "The run does not pass unless the table has these for every member."


def require_of_all(draft: Draft, members: Sequence[TableMember], cases: Sequence[str]) -> None:
    """An analysis gives every member every case, so a member that lacks one has lost rows."""
    lacking = {case: own for case, own in members_lacking(members, cases).items() if len(own) < len(members)}
    require(draft, list(lacking))
    if names := list(dict.fromkeys(name for own in lacking.values() for name in own)):
        draft.to_fill_in.append(
            f"The table has {some(lacking)} for some members, but not all of that for {some(names)}. The run cannot "
            "pass until the table is whole, or the cases are taken out of `require_cases`."
        )


def state_sway(draft: Draft, request: Request, hints: Iterable[str] = ()) -> bool:
    """Write and explain what the flags say of the storeys. True if the columns are to be checked as braced."""
    braced = bool(request.braced or request.second_order)
    draft.spec["member"] = {"braced": braced}
    if request.braced:
        draft.assumed.append("As --braced says, every storey is held against sway. Each column has k = 1.")
        return braced
    if request.second_order:
        draft.comments["member", "braced"] = "The storeys' sway is in the forces already, and is not added again."
        draft.assumed.append(
            "As --second-order says, the forces include the storeys' sway. So each column is checked between its ends, "
            "as braced with k = 1. The storeys' stability, and any limit on their sway, rest on the analysis."
        )
        draft.for_results.append("The forces are taken to include sway, so the storeys' stability is not checked.")
    elif request.braced is None:
        draft.assumed.append("The storeys are unbraced, which is the safe reading. If they are held, give --braced.")
    if request.second_order is None:
        draft.assumed.append(
            "The forces are first-order, which is the safe reading: a slender column's whole moment is magnified for "
            "sway. If they include the storeys' sway (P-delta), give --second-order."
        )
    draft.assumed += hints
    return braced


def state_sustained(draft: Draft) -> None:
    draft.assumed.append(
        "All the load is sustained, which is the safe reading for slender columns. For less, write `sustained` under "
        "[load_defaults]."
    )


def add_columns(draft: Draft, members: Iterable[tuple[str, Spec, str]]) -> None:
    """From each member's name, keys and comment. Those that are alike share one entry."""
    groups: defaultdict[str, list[tuple[str, Spec, str]]] = defaultdict(list)
    for member in members:
        groups[repr(member[1:])].append(member)
    numbers = Counter[str]()
    entries: list[dict[str, Any]] = draft.spec.setdefault("columns", [])
    for group in groups.values():
        _, keys, comment = group[0]
        for start in range(0, len(group), _MOST_IN_A_GROUP):
            names = [name for name, _, _ in group[start : start + _MOST_IN_A_GROUP]]
            numbers[keys["section"]] += len(names) > 1
            # A result has its column's name where only one member matches.
            name = f"{keys['section']}, group {numbers[keys['section']]}" if names[1:] else names[0]
            draft.comments["columns", len(entries)] = comment
            entries.append({"name": name, "section": keys["section"], "match": names, **keys})


def verify(draft: Draft, table: Table | None) -> None:
    """Read the text as `load` would, so that no file is written that does not open."""
    text = draft.text("")
    if len(text.encode()) > MOST_MEGABYTES * 1e6:
        raise InputError(f"the project would be larger than the limit of {MOST_MEGABYTES} MB")
    try:
        build_project(checked_spec(tomli.loads(text), "project"), "", (), table, ())
    except BlanksError:
        pass
    except InputError as error:
        problems = some(str(error).splitlines(), 5)
        raise InputError(f"this does not make a project that can be read: {problems}") from None
