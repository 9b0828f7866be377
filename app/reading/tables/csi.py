"""Force tables of ETABS and SAP2000."""

import re
from collections import Counter, defaultdict
from itertools import product

import numpy as np

from colcheck.core import Array
from colcheck.provisions.loads import Loads
from colcheck.reading.tables.model import Table, TableMember
from colcheck.reading.tables.sheet import Sheet
from colcheck.reading.tables.stations import Stations

_CASE_KEYS = ("outputcase", "combo", "loadcasecombo", "loadcase", "load")
_CASE_TYPES = ("lin", "non", "static", "modal", "resp", "time", "buck", "staged")
"""How the types of unfactored cases begin. A type that is not known is checked."""
_ENVELOPE = ("max", "min")


def recognises(keys: set[str]) -> bool:
    columns = bool(keys & {"column", "frame"}) or ("uniquename" in keys and not keys & {"beam", "brace"})
    return columns and len(keys & {"p", "m2", "m3"}) >= 2 and "station" in keys and bool(keys.intersection(_CASE_KEYS))


def read(sheet: Sheet, all_cases: bool) -> Table:
    places = {key: sheet.require(key.capitalize()) for key in ("p", "m3", "m2", "station")}
    N = -sheet.values(places["p"], "force")
    Mx, My = (sheet.values(places[key], "moment") for key in ("m3", "m2"))
    members, described = _members(sheet)
    cases, bounds = _cases(sheet)
    groups: dict[tuple[int, str, str], int] = {}
    group_of = np.array([groups.setdefault(key, len(groups)) for key in zip(members, cases, bounds, strict=True)])
    stations = Stations(group_of, sheet.values(places["station"], None))

    fields = dict(zip(("N_top", "N_bottom"), stations.axial(N), strict=True))
    for name, moments in (("Mx", Mx), ("My", My)):
        fields |= zip((f"{name}_top", f"{name}_bottom", f"{name}_mid"), stations.moments(moments), strict=True)
    types = dict(zip(cases, (kind.casefold() for kind in sheet.texts(sheet.find("casetype"))), strict=True))
    unfactored = [case for case, kind in types.items() if kind.startswith(_CASE_TYPES)]
    left_out = set(unfactored) if len(unfactored) < len(types) and not all_cases else set()

    ordinary: defaultdict[int, list[int]] = defaultdict(list)
    envelopes: defaultdict[int, defaultdict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for (member, case, bound), group in groups.items():
        if case not in left_out:
            (envelopes[member][case] if bound else ordinary[member]).append(group)
    everything = Loads([case for _, case, _ in groups], fields)
    extremes = np.array([stations.extremes(values) for values in (N, Mx, My)])
    found = []
    for member, (names, storey) in enumerate(described):
        parts = [everything.take(np.array(ordinary[member], dtype=np.intp))]
        parts += [
            _pairings(case, extremes[..., rows], "spec" in types[case]) for case, rows in envelopes[member].items()
        ]
        found.append(TableMember(names, Loads.joined(parts), storey))

    program = "SAP2000" if sheet.find("frame") is not None else "ETABS"
    force, moment = (sheet.units[places[key]] for key in ("p", "m3"))
    notes = [
        f"{program} forces: N = -P in {force}; Mx = M3 and My = M2 in {moment}; y is local axis 2 and x local axis 3. "
        "The first station is the bottom; equal signs at both ends are single curvature."
    ]
    kept = np.array([group for rows in ordinary.values() for group in rows], dtype=np.intp)
    if not (np.isnan(fields["Mx_mid"][kept]) & np.isnan(fields["My_mid"][kept])).all():
        notes.append("Where a moment diagram is not a straight line, its peak is taken over the whole length.")
    warnings = []
    if left_out:
        notes.append(f"Left out as unfactored (--all-cases checks them): {_some(unfactored)}.")
    elif unfactored:
        warnings.append(f"These are load cases, not combinations, and are checked as if factored: {_some(unfactored)}.")
    if any(envelopes.values()):
        warnings.append(
            "Max and Min rows are envelopes of each force apart, so all eight pairings of their extremes are checked, "
            "in single curvature. That is conservative."
        )
    lone = [
        case for own in envelopes.values() for case, rows in own.items() if len(rows) == 1 and "spec" not in types[case]
    ]
    if lone:
        warnings.append(f"Only one of Max and Min is in the table, and the other is not checked: {_some(lone)}.")
    if stations.single.any():
        warnings.append("Some members have forces at one station only; their other end is not known.")
    return Table(tuple(found), tuple(notes), tuple(warnings))


def _members(sheet: Sheet) -> tuple[list[int], list[tuple[tuple[str, ...], str | None]]]:
    """Each row's member, and each member's names and storey."""
    storeys = sheet.texts(sheet.find("story", "storey"))
    labels = sheet.texts(sheet.require("column", "frame", "uniquename"), required=True)
    keys: dict[tuple[str, str, str], int] = {}
    unique_names = sheet.texts(place := sheet.find("uniquename"))
    rows = zip(storeys, labels, sheet.texts(place, required=any(unique_names)), strict=True)
    members = [keys.setdefault(key, len(keys)) for key in rows]
    sharing = Counter((storey, label) for storey, label, _ in keys)
    described = []
    for storey, label, unique in keys:
        name = f"{storey}/{label}" if storey else label
        names = (f"{name} ({unique})" if sharing[storey, label] > 1 else name, name, unique, label)
        described.append((tuple(dict.fromkeys(filter(None, names))), storey or None))
    return members, described


def _cases(sheet: Sheet) -> tuple[list[str], list[str]]:
    """Each row's case, and "max" or "min" if it is an envelope."""
    cases = sheet.texts(sheet.require(*_CASE_KEYS), required=True)
    steps = list(
        zip(cases, sheet.texts(sheet.find("steptype")), sheet.texts(sheet.find("stepnumber", "stepnum")), strict=True)
    )
    named = {}
    for case, step, number in set(steps):
        suffix = re.fullmatch(r"(.+)[ -](max|min)", case, re.IGNORECASE)
        if step.casefold() in _ENVELOPE:
            named[case, step, number] = (case, step.casefold())
        elif suffix and not step:
            named[case, step, number] = (suffix[1], suffix[2].casefold())
        else:
            detail = f"step {number}" if number else step
            named[case, step, number] = (f"{case} ({detail})" if detail else case, "")
    return [named[step][0] for step in steps], [named[step][1] for step in steps]


def _pairings(case: str, extremes: Array, reversible: bool) -> Loads:
    """`extremes` is (force, least or most, row). A response spectrum gives sizes only, which act both ways."""
    least, most = extremes[:, 0].min(axis=1), extremes[:, 1].max(axis=1)
    if reversible:
        least, most = np.minimum(least, -most), np.maximum(most, -least)
    pairings = list(product(_ENVELOPE, repeat=3))
    N, Mx, My = np.where(np.array(pairings) == "max", most, least).T
    return Loads.of(N, [f"{case} [N {n}, Mx {x}, My {y}]" for n, x, y in pairings], Mx=Mx, My=My)


def _some(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:12]) + (f" and {len(distinct) - 12} more" if distinct[12:] else "")
