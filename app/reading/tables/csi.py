"""Force tables of ETABS and SAP2000."""

import re
from collections import Counter
from math import isclose

import numpy as np
from attrs import evolve

from colcheck.core import Array, Index
from colcheck.errors import InputError
from colcheck.reading.quantities import UNITS, unit_size
from colcheck.reading.tables.cases import ENVELOPE, Bound, Case
from colcheck.reading.tables.diagrams import Diagrams, Named, table_of
from colcheck.reading.tables.headings import key_of
from colcheck.reading.tables.labels import Labels, together
from colcheck.reading.tables.model import Table
from colcheck.reading.tables.shears import read_shears
from colcheck.reading.tables.sheet import Sheet

_CASE_KEYS = ("outputcase", "combo", "loadcasecombo", "loadcase", "load")
_STATION_KEYS = ("station", "loc")
_LABEL_KEYS = ("element", "elemstation", "location", "frameelem", "objectlabel", "label")
_MODE_SHAPES = re.compile(r"(lin)?(modal|modeigen|modritz|buck)(?!.*hist)")
_PIER_KEYS = ("pier", "pierlabel", "piername")
_PIER_END_KEYS = ("location", "loc", "station")
_PIER_ENDS = {"bottom": 0.0, "bot": 0.0, "top": 1.0}
_AXES = ("+3", "+2")


def recognises(keys: set[str]) -> bool:
    columns = bool(keys & {"column", "frame"}) or ("uniquename" in keys and not keys & {"beam", "brace"})
    placed = bool(keys.intersection(_STATION_KEYS)) and bool(keys.intersection(_CASE_KEYS))
    return columns and placed and len(keys & {"p", "m2", "m3"}) >= 2


def recognises_piers(keys: set[str]) -> bool:
    named = all(keys.intersection(own) for own in (_PIER_KEYS, _PIER_END_KEYS, _CASE_KEYS))
    return named and len(keys & {"p", "m2", "m3"}) >= 2


def read(sheet: Sheet) -> Table:
    P, M3, M2, station = (sheet.require(*keys) for keys in (["P"], ["M3"], ["M2"], _STATION_KEYS))
    sheet.expect({P: "force", M3: "moment", M2: "moment", station: "length"})
    storeys, forces = _storeys_and_forces(sheet, P, M3, M2)
    members = _members(sheet, storeys, sheet.require("column", "frame", "uniquename"))
    cases, stations = _cases(sheet), _distances(sheet, station, P, M3)
    shears, about_shears = read_shears(sheet, P, {"2": "Vy", "3": "Vx"})
    program = "SAP2000" if sheet.find("frame") is not None else "ETABS"
    note = (
        f"{program} forces: {_mapping(sheet, P, M3)} "
        "The first station is the bottom; equal signs at both ends are single curvature."
    )
    diagrams = Diagrams(members, cases, stations, forces, shears)
    return table_of(diagrams, sheet.reading.all_cases, [note, *about_shears], _AXES)


def read_piers(sheet: Sheet) -> Table:
    P, M3, M2, end = (sheet.require(*keys) for keys in (["P"], ["M3"], ["M2"], _PIER_END_KEYS))
    sheet.expect({P: "force", M3: "moment", M2: "moment"})
    storeys, forces = _storeys_and_forces(sheet, P, M3, M2)
    members = _members(sheet, storeys, sheet.require(*_PIER_KEYS))
    stations = sheet.measured(end, lambda text: _PIER_ENDS.get(text.casefold()), "Top or Bottom")
    shears, about_shears = read_shears(sheet, P, {"2": "Vy", "3": "Vx"})
    note = f"ETABS pier forces: {_mapping(sheet, P, M3)} Equal signs at both ends are single curvature."
    diagrams = Diagrams(members, _cases(sheet), stations, forces, shears, np.zeros(len(sheet)))
    table = table_of(diagrams, sheet.reading.all_cases, [note, *about_shears], _AXES)
    warning = (
        "Each pier is checked as a column, with h along its local axis 2, which is a plane wall's length. "
        "The codes' rules for walls are not applied. The table has no heights, and no forces between top and bottom."
    )
    return evolve(table, warnings=(warning, *table.warnings))


def _mapping(sheet: Sheet, P: int, M3: int) -> str:
    force, moment = sheet.units[P], sheet.units[M3]
    return f"N = -P in {force}; Mx = M3 and My = M2 in {moment}; y is local axis 2 and x local axis 3."


def _storeys_and_forces(sheet: Sheet, P: int, M3: int, M2: int) -> tuple[Labels[str], tuple[Array, Array, Array]]:
    """Of the rows that are loads."""
    sheet.known |= {place: "label" for place, heading in sheet.headings.items() if heading.key in _LABEL_KEYS}
    storeys = sheet.storeys().take(_keep_loads(sheet))
    return storeys, (-sheet.values(P, "force"), sheet.values(M3, "moment"), sheet.values(M2, "moment"))


def _keep_loads(sheet: Sheet) -> Index:
    """Leave out skipped cases and mode shapes, and return the rows that stay."""
    kept = np.flatnonzero(sheet.skip_cases(sheet.labels(sheet.require(*_CASE_KEYS), required=True)))
    typed = together(_kinds(sheet), sheet.labels(sheet.find("steptype")))
    is_mode = typed.where(lambda own: _MODE_SHAPES.match(own[0]) or (not own[0] and own[1].casefold() == "mode"))
    sheet.leave_out(is_mode, "mode shapes")
    if not len(sheet):
        raise InputError("the table holds only mode shapes, which are not loads")
    return kept[~is_mode]


def _kinds(sheet: Sheet) -> Labels[str]:
    return sheet.labels(sheet.find("casetype")).renamed(key_of)


def _distances(sheet: Sheet, station: int, force: int, moment: int) -> Array:
    if sheet.units[station].casefold() not in ("", "text", "unitless"):
        return sheet.values(station, "length")
    # With no unit of their own, stations have the length in the unit of moment.
    known = sheet.units[force] and sheet.units[moment]
    size = unit_size(sheet.units[moment], "moment") / unit_size(sheet.units[force], "force") if known else 0
    unit = next((name for name, own in UNITS["length"].items() if isclose(own, size)), "m")
    sheet.notes.append(f"The stations have no unit, and are taken to be in {unit}.")
    sheet.units[station] = unit
    return sheet.values(station, "length")


def _members(sheet: Sheet, storeys: Labels[str], label_place: int) -> Labels[Named]:
    labels, unique_names = sheet.labels(label_place, required=True), sheet.labels(place := sheet.find("uniquename"))
    if "" in unique_names.names and any(unique_names.names):
        sheet.labels(place, required=True)
    members = together(storeys, labels, unique_names)
    sharing = Counter((storey, label) for storey, label, _ in members.names)
    described = []
    for storey, label, unique in members.names:
        name = f"{storey}/{label}" if storey else label
        names = (f"{name} ({unique})" if sharing[storey, label] > 1 else name, name, unique, label)
        described.append(Named(tuple(dict.fromkeys(filter(None, names))), storey or None))
    return Labels(members.codes, described)


def _cases(sheet: Sheet) -> Labels[tuple[Case, Bound]]:
    places = (sheet.require(*_CASE_KEYS), sheet.find("steptype"), sheet.find("stepnumber", "stepnum"))
    return together(*map(sheet.labels, places), _kinds(sheet)).renamed(lambda own: _case(*own))


def _case(name: str, step: str, number: str, kind: str) -> tuple[Case, Bound]:
    if step.casefold() in ENVELOPE:
        return Case(name, "", kind), ENVELOPE[step.casefold()]
    if not step and (suffix := re.fullmatch(r"(.+)[ -](max|min)", name, re.IGNORECASE)):
        return Case(suffix[1], "", kind), ENVELOPE[suffix[2].casefold()]
    return Case(name, f"step {number}" if number else step, kind), Bound.NONE
