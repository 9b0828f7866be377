"""The Forces table of Autodesk Robot, whose first cell holds the bar, the node or point, and the case."""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from attrs import evolve

from colcheck.core import Array
from colcheck.errors import InputError
from colcheck.reading.quantities import kind_of_unit, unit_size
from colcheck.reading.tables.cases import COMBINATION, LINEAR, Bound, Case
from colcheck.reading.tables.diagrams import Diagrams, Named, all_in_tension, table_of
from colcheck.reading.tables.labels import Labels, together
from colcheck.reading.tables.leftovers import unit_of
from colcheck.reading.tables.model import Table
from colcheck.reading.tables.shears import read_shears
from colcheck.reading.tables.sheet import Sheet

_KEY = re.compile(
    r"(?:bar|member|barre|barra|pręt|stab)(?:(node|noeud|nœud|nó|nudo|nodo|węzeł|knoten)|point|punto|ponto|punkt)"
    r"\w{0,2}?(?:case|cas|caso|przypadek|lastfall|fall)(?:mode|component)?"
)
_CELL = re.compile(r"([^/]+?)\s*/\s*((?:\+/-|[^/])+?)\s*/\s*(.+)", re.DOTALL)
_DISTANCE = re.compile(r"(?:.*x\s*=\s*)?(\d{1,9}(?:[.,]\d{1,15})?)(?:\s*\([-+]\))?", re.IGNORECASE)
_END = re.compile(r"\w+\s*\(\s*\d+\s*\)|origin|end", re.IGNORECASE)
_LIMIT_STATE = r"(?:ULS|SLS|ACC|ALS|ELU|ELS|SGN|SGU)(?::[A-Z]+)?"
_COMBINED = re.compile(rf"\([CK]\)|^{_LIMIT_STATE}\s*(?:[-+]|/\s*\d+)$")
_ENVELOPE = re.compile(rf"({_LIMIT_STATE}|\d+(?: \([CK]\))?)\s*([-+])")
_SPECTRUM = re.compile(r"\b(?:CQC|SRSS|2SM)\b", re.IGNORECASE)
_OTHER_FORCES = {"fy": "shear", "fz": "shear", "mx": "torsion"}
_PROPERTY = re.compile(r"(h|v|vp|a|i|w)[xyz]")


class _Key(NamedTuple):
    bar: str
    point: str
    case: str


def recognises(keys: set[str]) -> bool:
    return any(map(_KEY.fullmatch, keys)) and bool(keys & {"fx", "my", "mz"})


def read(sheet: Sheet) -> Table:
    place = sheet.require(*(own.key for own in sheet.headings.values() if _KEY.fullmatch(own.key)))
    # A plane frame has none of the forces out of its plane.
    is_plane = not any(own.key in ("mz", "fy", "mx") for own in sheet.headings.values())
    axial, strong, weak = sheet.require("FX"), sheet.require("MY"), None if is_plane else sheet.require("MZ")
    sheet.expect({axial: "force"} | {own: "moment" for own in (strong, weak) if own is not None})
    _mark_other_columns(sheet)
    _refuse_envelope_tab(sheet)
    keys = _keys(sheet, place)
    keys = keys.take(sheet.skip_cases(keys.renamed(lambda key: key.case), lambda case: (case, case.split()[0])))
    N, Mx = sheet.values(axial, "force"), sheet.values(strong, "moment")
    My = np.zeros(len(sheet)) if weak is None else sheet.values(weak, "moment")
    stations, lengths = _stations(sheet, place, keys)
    shears, about_shears = read_shears(sheet, axial, {"z": "Vy", "y": "Vx"})
    note = (
        f"Robot forces: N = FX in {sheet.units[axial]}; Mx = MY and My = MZ in {sheet.units[strong]}; y is local axis "
        "z and x local -y. The bar's origin is the bottom; equal signs at both ends are single curvature."
    )
    cases = keys.renamed(lambda key: key.case).renamed(_case)
    diagrams = Diagrams(_members(sheet, keys), cases, stations, (N, Mx, My), shears, lengths)
    table = table_of(diagrams, sheet.reading.all_cases, [note, *about_shears], ("-y", "+z"))
    warnings = [
        "Robot's table is read with the signs in Autodesk's help, and no real export has been tried. "
        "Compare one load with Robot's diagrams.",
        *["The table has no MZ, FY or MX, as for a plane frame, so My is taken as zero."] * is_plane,
        *["The table has forces at the bars' ends only; for a bar with load along it, show points too."]
        * _by_node(sheet, place),
        *all_in_tension(table, "Robot gives compression as positive"),
    ]
    return evolve(table, warnings=(*warnings, *table.warnings))


def _mark_other_columns(sheet: Sheet) -> None:
    for place, heading in sheet.headings.items():
        if heading.key in _OTHER_FORCES:
            sheet.known[place] = _OTHER_FORCES[heading.key]
        elif _PROPERTY.fullmatch(heading.key) and re.fullmatch(r"(mm|cm|m|in|ft)[234]?", sheet.units[place]):
            sheet.known[place] = "property"


def _refuse_envelope_tab(sheet: Sheet) -> None:
    for place in sheet.forces:
        if any(str(cell).rstrip().endswith((">>", "<<")) for cell in sheet.body.variety(place, numbers=False)):
            raise InputError("this is Robot's Envelope tab, which has only each force's extremes; copy the Values tab")


def _keys(sheet: Sheet, place: int) -> Labels[_Key]:
    cells, keys = sheet.labels(place, required=True), []
    for text in cells.names:
        if not (found := _CELL.fullmatch(" ".join(text[:200].split()))) or re.match(r"0\d/|\d\d?/\d\d/\d{4}$", text):
            remedy = "; if Excel has made it a date, read Robot's own CSV file" * bool(re.match(r"\d+[-/.]\d", text))
            problem = f'expected a bar, a node or point, and a case, as in "12/ 5/ 101 (C)", not "{text[:40]}"{remedy}'
            raise sheet.error(cells.first_row(text), place, problem)
        keys.append(_Key(*found.groups()))
    return Labels(cells.codes, keys)


def _case(name: str) -> tuple[Case, Bound]:
    """A bare number is a load case. A code combination's envelopes are ULS+ and ULS-, and its parts ULS/1 and on."""
    kind = COMBINATION if _COMBINED.search(name) else LINEAR if name.rstrip("+- ").isdigit() else ""
    if _SPECTRUM.search(name):
        return (Case(name, kind=kind), Bound.MOMENT_SIZE) if kind else (Case(name, kind=LINEAR), Bound.SIZE)
    if envelope := _ENVELOPE.fullmatch(name):
        return Case(envelope[1], kind=kind), Bound.MAX if envelope[2] == "+" else Bound.MIN
    return Case(name, kind=kind), Bound.NONE


def _members(sheet: Sheet, keys: Labels[_Key]) -> Labels[Named]:
    """Many bars may share a `Name`, so it only serves to pick them."""
    bars = keys.renamed(lambda key: key.bar)
    places = (sheet.find("story", "storey"), sheet.find("name"))
    storeys, names = (sheet.labels(place).take(bars.first_rows()).each() for place in places)
    described = []
    for bar, storey, name in zip(bars.names, storeys, names, strict=True):
        aliases = (f"{storey}/{bar}" if storey else bar, name, bar) if storey or name else (bar,)
        described.append(Named(tuple(filter(None, aliases)), storey or None))
    return Labels(bars.codes, described)


def _by_node(sheet: Sheet, place: int) -> bool:
    found = _KEY.fullmatch(sheet.headings[place].key)
    return bool(found and found[1])


def _stations(sheet: Sheet, place: int, keys: Labels[_Key]) -> tuple[Array, Array]:
    """Each row's place along its bar, and the bar's length where the table has it."""
    lengths = np.zeros(len(sheet))
    if (column := sheet.find("length")) is not None:
        sheet.expect({column: "length"})
        if kind_of_unit(unit_of(sheet, column)) == "length":
            lengths = np.nan_to_num(sheet.values(column, "length", optional=True))
    unit = "".join(re.findall(r"\((\w+)\)", sheet.headings[place].text)[:1])
    size = unit_size(unit, "length") if kind_of_unit(unit) == "length" else 0.0
    points = together(keys.renamed(lambda key: key.bar), keys.renamed(lambda key: key.point))
    of_bar: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for code, (bar, point) in enumerate(points.names):
        of_bar[bar][point] = code
    first_rows, by_node = points.first_rows(), _by_node(sheet, place)
    stations, spans = np.zeros((2, len(points.names)))
    for bar, own in of_bar.items():
        codes = list(own.values())
        try:
            stations[codes], spans[codes] = _along(list(own), by_node, size, float(lengths[first_rows[codes]].max()))
        except ValueError as error:
            raise sheet.error(first_rows[codes[0]], place, f"bar {bar} {error}") from None
    return stations[points.codes], spans[points.codes]


def _along(points: list[str], by_node: bool, size: float, length: float) -> tuple[list[float], float]:
    """Where each of a bar's points is, and its length. `size` is that of the points' unit, or zero for none."""
    ends = [point for point in points if by_node or _END.fullmatch(point)]
    if len(ends) > 2:
        raise ValueError(f"has {len(ends)} nodes, whose order is not known; export it with points along the bar")
    ends.sort(key=lambda point: point.casefold().startswith("end") - point.casefold().startswith("origin"))
    at = {}
    for point in (point for point in points if point not in ends):
        if not (found := _DISTANCE.fullmatch(point)):
            raise ValueError(f'has the point "{point[:40]}"; expected a distance, as in "x=1,50", or "origin (1)"')
        at[point] = float(found[1].replace(",", ".")) * (size or 1)
    furthest = max(at.values(), default=0.0)
    # Without its length, a bar's end is taken one more division on. If it is not, the diagram only looks less straight.
    beyond = length if size and length >= furthest > 0 else furthest + min(filter(None, at.values()), default=1.0)
    last = len(ends) == 2 or bool(ends and ends[0].casefold().startswith("end"))
    at |= dict.fromkeys(ends, 0.0) | ({ends[-1]: beyond} if last else {})
    reach = furthest if size and not last and not min(at.values()) else 0.0
    return [at[point] for point in points], max(length, reach)
