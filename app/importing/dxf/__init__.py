"""A column file from a section in a DXF drawing, or a project file from several."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import evolve

from colcheck.account import counted, some
from colcheck.errors import InputError
from colcheck.importing.draft import BLANK, Draft, Request
from colcheck.importing.drawn_section import place, prove
from colcheck.importing.dxf.dimensions import require_full_size
from colcheck.importing.dxf.drawing import UNUSED, Drawing, Piece, read_drawing
from colcheck.importing.dxf.loops import Loop, ends_of, find_loops
from colcheck.importing.dxf.section import Drafter, stand_in_bar
from colcheck.importing.dxf.sorting import Found
from colcheck.importing.dxf.units import sections_and_unit
from colcheck.reading.blanks import with_stand_in_strengths
from colcheck.reading.cross_section import read_concrete, read_steel
from colcheck.reading.grades import is_grade
from colcheck.reading.node import Node

_SAMPLES = {
    "SI": ("30 MPa", "500 MPa", "10 mm @ 200 mm", "3 m", "1000 kN", "100 kN*m", "50 kN*m"),
    "US": ("4 ksi", "60 ksi", "#4 @ 12 in", "12 ft", "200 kip", "80 kip*ft", "40 kip*ft"),
}
_EXAMPLES = """\
[{ties}]
size = "{2}"

[member]
length = "{3}"
braced = false
k = 1.5

[[{loads}]]{whose}
name = "U1"
N = "{4}"
Mx = ["{5}", "{6}"]  # top, bottom
My = "{6}"
"""
_IN_COLUMN = {"ties": "ties", "loads": "loads", "whose": ""}
_IN_PROJECT = {"ties": "sections.S1.ties", "loads": "columns.loads", "whose": "  # under its own [[columns]]"}


def draft(request: Request) -> Draft:
    drawing, made = read_drawing(request.source, request.layers), Draft()
    loops, loose = find_loops(drawing.pieces)
    if not loops:
        seen = " ".join(_left_out(drawing, [])) or "The model space is empty."
        raise InputError(f"there is no closed outline; close its gaps, and explode any region. {seen}")
    found, unit = sections_and_unit(loops, drawing.unit_code, request.drawing_units, bool(request.layers), made)
    for own in found:
        require_full_size(own.outline.box, drawing.dimensions, unit.scale)
    units = "US" if unit.is_us else "SI"
    materials = _materials(request, units, made)
    made.spec = {"name": request.source.stem[:200], "units": units}
    sections = [Drafter(own, unit, made).tables() for own in found]
    if len(sections) == 1:
        ((section, bars, made.summary),) = sections
        made.spec |= {"section": section, **materials, "bars": bars}
    else:
        _add_project(sections, found, materials, made)
    made.examples = _EXAMPLES.format(*_SAMPLES[units], **(_IN_COLUMN if len(sections) == 1 else _IN_PROJECT))
    made.to_fill_in.append("The loads, the ties and the member, which a drawing lacks. The file ends with examples.")
    made.comments["bars", "size"] = "" if found[0].bars else 'Such as size = "8H25" and cover = "40 mm".'
    _remark_on_open_lines(found, loose, made)
    made.not_carried += _left_out(drawing, [loop for own in found for loop in (own.outline, *own.holes, *own.bars)])
    filled = with_stand_in_strengths(made.spec)
    prove(evolve(made, spec=filled if found[0].bars else filled | {"bars": stand_in_bar(filled["section"], unit)}))
    return made


def _materials(request: Request, units: str, made: Draft) -> dict[str, Any]:
    tables = {}
    parts = (("concrete", "fc", request.fc, read_concrete), ("steel", "fy", request.fy, read_steel))
    for (name, key, given, read), sample in zip(parts, _SAMPLES[units], strict=False):
        tables[name] = {key: BLANK} if given is None else {"grade" if is_grade(given) else key: given}
        if given is None:
            made.to_fill_in.append(f'The {name}\'s {key}, such as "{sample}"; or import again with --{key}.')
            continue
        try:
            read(Node(tables[name]))
        except InputError as error:
            raise InputError(error.problem, key) from None
    return tables


def _add_project(
    sections: Sequence[tuple[dict[str, Any], dict[str, Any], str]], found: Sequence[Found], materials: Any, made: Draft
) -> None:
    made.spec |= {"materials": {"M1": materials}, "sections": {}, "columns": []}
    for number, ((section, bars, summary), own) in enumerate(zip(sections, found, strict=True), 1):
        made.spec["sections"][name := f"S{number}"] = section | {"material": "M1", "bars": bars}
        made.spec["columns"].append({"name": f"C{number}", "section": name})
        made.comments["sections", name] = f"At {place(sum(own.outline.box) / 2)} in the drawing: {summary}."
    made.summary = f"a project of {len(sections)} sections, with a column of each"


def _remark_on_open_lines(found: Sequence[Found], loose: Sequence[Piece], made: Draft) -> None:
    """They may be a hole with a gap in it, or part the column from a wall that shares its lines."""
    ends = np.array([ends_of(piece) for piece in loose], dtype=complex).reshape(-1, 2)
    inside = np.zeros(len(loose), dtype=bool)
    for own in found:
        near = np.flatnonzero(np.abs(ends[:, 0] - own.outline.box[0]) <= 2 * max(own.outline.sides))
        (start, end), margin = ends[near].T, 1e-3 * min(own.outline.sides)
        ends_within = np.minimum(own.depth(start), own.depth(end)) > -margin
        inside[near] |= ends_within & (own.depth((start + end) / 2) > margin)
    if layers := [piece.entity.layer for piece, own in zip(loose, inside, strict=True) if own]:
        made.assumed.append(
            f"The concrete is taken as solid under {counted(len(layers), 'open line')} on layer {some(layers)}. "
            "If a hole or a face is among them, draw it closed and import again."
        )


def _left_out(drawing: Drawing, used: Sequence[Loop]) -> list[str]:
    taken = {entity for loop in used for entity in loop.entities}
    counts = drawing.left_out + Counter((UNUSED, own.layer, own.kind) for own in drawing.shown if own not in taken)
    grouped: defaultdict[str, defaultdict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for (reason, layer, kind), count in sorted(counts.items()):
        grouped[reason][layer].append(f"{count:,} {kind}")
    sentences = []
    for reason, layers in grouped.items():
        by_layer = (f"{', '.join(kinds)} on layer {layer}" for layer, kinds in layers.items())
        sentences.append(f"{reason}: {'; '.join(by_layer)}.")
    return sentences
