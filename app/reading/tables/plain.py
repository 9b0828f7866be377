"""The plain table: one row for each load, with the names and signs of the column file."""

from collections import defaultdict

import numpy as np

from colcheck.core import Array
from colcheck.errors import InputError, nearest
from colcheck.provisions.loads import FORCES, OPTIONAL, PER_AXIS, Loads, allowed_range, fields_of
from colcheck.reading.loads import kind_of_field
from colcheck.reading.quantities import kind_of_unit
from colcheck.reading.tables.model import Table, TableMember
from colcheck.reading.tables.sheet import Sheet

_NAMES = ("N", "Mx", "My", "Mx_sway", "My_sway", *PER_AXIS, *FORCES, *OPTIONAL)
_BY_KEY = {name.replace("_", "").casefold(): name for name in _NAMES}
_BY_KEY |= {key.replace("bottom", "bot"): name for key, name in _BY_KEY.items()}
_BY_KEY |= dict.fromkeys(("p", "pu", "nu", "ned"), "N") | {"mux": "Mx", "muy": "My"}
_LOAD_KEYS = ("name", "load", "loadname", "case", "loadcase", "combo", "combination", "loadcombination")
_TEXT_COLUMNS = {"load": _LOAD_KEYS, "member": ("column", "member"), "storey": ("storey", "story")}


def recognises(keys: set[str]) -> bool:
    names = {_BY_KEY[key] for key in keys if key in _BY_KEY}
    return bool(names & {"N", "N_top"}) and (len(names) > 1 or bool(keys.intersection(_LOAD_KEYS)) or len(keys) == 1)


def read(sheet: Sheet, all_cases: bool) -> Table:
    places = {key: sheet.find(*keys) for key, keys in _TEXT_COLUMNS.items()}
    fields, used = _fields(sheet)
    ignored = [
        heading
        for place, heading in enumerate(sheet.headings)
        if heading.text and place not in {*used, *places.values()}
    ]
    for heading in ignored:
        moment = kind_of_unit(sheet.units[sheet.headings.index(heading)]) == "moment"
        if (moment and heading.key not in ("t", "tu", "torsion")) or heading.key.startswith(("mx", "my")):
            raise InputError(f"this moment would be left out{nearest(heading.key, _NAMES)}", f'column "{heading.text}"')
    names = sheet.texts(places["load"])
    names = [name or f"row {number}" for name, number in zip(names, sheet.row_numbers, strict=True)]
    try:
        loads = Loads.of(fields.pop("N_top"), names, **fields)
    except ValueError as error:
        raise InputError(str(error), "header") from None

    rows_of: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    members = sheet.texts(places["member"], required=True)
    for index, key in enumerate(zip(sheet.texts(places["storey"]), members, strict=True)):
        rows_of[key].append(index)
    found = []
    for (storey, member), rows in rows_of.items():
        own = loads if len(rows_of) == 1 else loads.take(np.array(rows))
        _refuse_repeats(sheet, own, rows, places["load"] or 0)
        aliases = (f"{storey}/{member}", member) if storey and member else (member or storey,)
        found.append(TableMember(tuple(filter(None, aliases)), own, storey or None))

    read_as = ", ".join(
        f"{sheet.headings[p].text}" + (f" in {u}" if (u := sheet.units[p]) and u not in sheet.headings[p].text else "")
        for p in used
    )
    notes = [f"Plain table: {read_as}. Compression is positive; equal signs at both ends are single curvature."]
    notes += [f"It has no M{axis}, which is taken as zero." for axis in "xy" if f"M{axis}_top" not in fields]
    notes += [f"Columns not read: {', '.join(heading.text for heading in ignored)}."] if ignored else []
    tension = ("Every load in the table is tension. In a plain table compression is positive; check the signs.",)
    return Table(tuple(found), tuple(notes), tension * bool((loads.N < 0).all()))


def _fields(sheet: Sheet) -> tuple[dict[str, Array], list[int]]:
    fields: dict[str, Array] = {}
    used = []
    for place, heading in enumerate(sheet.headings):
        if heading.key not in _BY_KEY:
            continue
        targets = fields_of(_BY_KEY[heading.key])
        if any(target in fields for target in targets):
            raise InputError("another column already gives this value", f'column "{heading.text}"')
        is_force = targets[0] in FORCES or "_sway_" in targets[0]
        values = sheet.values(place, kind_of_field(targets[0]), optional=not is_force)
        low, high = allowed_range(targets[0])
        outside = np.flatnonzero((values < low) | (values > high))
        if outside.size:
            raise sheet.error(outside[0], place, f"expected a value from {round(low):g} to {high:g}")
        fields |= dict.fromkeys(targets, values)
        used.append(place)
    if "N_bottom" not in fields:
        raise InputError("N needs both ends, and only N_top is given", "header")
    return fields, used


def _refuse_repeats(sheet: Sheet, loads: Loads, rows: list[int], place: int) -> None:
    if len(set(loads.names)) < len(loads):
        first: dict[str, int] = {}
        for name, row in zip(loads.names, rows, strict=True):
            if first.setdefault(name, row) != row:
                raise sheet.error(
                    row, place, f'duplicate load name "{name}": row {sheet.row_numbers[first[name]]} has it too'
                )
