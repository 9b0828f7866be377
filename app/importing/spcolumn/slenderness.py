"""The member: its length, its bracing, k or the framing at its ends, and its storey's sums."""

import math
from collections.abc import Sequence
from typing import Any

from colcheck.errors import InputError
from colcheck.importing.draft import Draft
from colcheck.importing.spcolumn.cti import Cti, Row, chosen, written
from colcheck.importing.spcolumn.loads import Load
from colcheck.importing.spcolumn.materials import steel_ratios
from colcheck.model import Column
from colcheck.provisions import Code
from colcheck.provisions.effective_length import effective_lengths
from colcheck.provisions.geometry import bending
from colcheck.reading.quantities import unit_size

_COLUMN, _OTHERS, _BEAMS = (f"Slenderness: {part}" for part in ("Column", "Column Above And Below", "Beams"))
_CRACKED = [0.35, 0.7]
_LOOSEST_K = 20
"""Above it, spColumn's sway k is what its chart gives for two ends with no restraint."""
Table = dict[str, Any]


def is_slender(cti: Cti) -> bool:
    return cti.option(6, (False, True))


def axes_of(cti: Cti) -> dict[str, Row]:
    rows = dict(zip("xy", cti.lines(_COLUMN, 2, 5, 12), strict=True))
    return {axis: rows[axis] for axis in cti.option(4, ("x", "y", "xy"))}


def has_heights(cti: Cti, axes: str) -> bool:
    """Of data that is not in use, and so may hold anything."""
    lines = zip("xy", cti.parts.get(_COLUMN, ()), strict=False)
    return any(text.partition(",")[0].strip("0. -") for axis, (_, text) in lines if axis in axes)


def frame_readings(cti: Cti, braced: bool | None) -> list[dict[str, bool]]:
    """Which axes are braced. Version 10's flag is 1 for that; version 4.1's manual says the opposite."""
    flags = {axis: chosen(row[3], (False, True), _COLUMN, "the frame flag") for axis, row in axes_of(cti).items()}
    if braced is not None:
        return [dict.fromkeys(flags, braced)]
    return [flags] if cti.version >= 10 else [flags, {axis: not flag for axis, flag in flags.items()}]


def member_table(cti: Cti, braced: dict[str, bool], column: Column, draft: Draft) -> Table:
    member: Table = {}
    for axis, row in axes_of(cti).items():
        own: Table = {"length": written(row[0], cti.units.span), "braced": braced[axis]}
        if chosen(row[4], (False, True), _COLUMN, "the flag for k"):
            own["k"] = k = round(row[1 if braced[axis] else 2], 5)
            if not (0.1 if braced[axis] else 1) <= k <= _LOOSEST_K:
                problem = f"k = {k:g} about {axis} is not possible in a {frame_name(braced[axis])}"
                raise InputError(problem, f"[{_COLUMN}]")
            if any(beam[0] == 0 and beam[1] > 0 for beam in cti.lines(_BEAMS, 8, 7)[4 * (axis == "y") :][:4]):
                draft.not_carried.append(f"Inactive: the framing about {axis}, as k is given.")
        else:
            own |= {end: _end(cti, axis, end, braced[axis], column, draft) for end in ("top", "bottom")}
            if row[8:9] not in ([], [0]):
                draft.not_carried.append(f"End condition {row[8]:g} about {axis}. The framing gives k instead.")
        if not braced[axis] and row[7:8] == [1]:
            draft.not_carried.append("The choice to ignore magnification along a sway column; the code decides that.")
        if not braced[axis] and own.get("k", 0) >= 2:
            draft.assumed.append(
                f"The column is part of a frame about {axis}, so only wind and earthquake make it sway. For a "
                'cantilever, write top = "free" and bottom = "fixed" in place of k.'
            )
        member[axis] = own
    return member["x"] if len(member) == 2 and member["x"] == member["y"] else member


def frame_name(braced: bool) -> str:
    return "non-sway frame" if braced else "sway frame"


def remark_on_member(cti: Cti, draft: Draft) -> None:
    if other := "".join(sorted({"x", "y"} - set(axes_of(cti)))):
        left = f"; the file's slenderness data about {other} is inactive" * has_heights(cti, other)
        draft.assumed.append(f"With no [member.{other}], the column is short about {other}, as in the run{left}.")
    if _has_own_factors(cti) and (phi := cti.line("Phi_Delta", 1)[0]) != 0.75:
        draft.not_carried.append(f"The stiffness reduction factor of {phi:g}; the code's own applies.")


def _has_own_factors(cti: Cti) -> bool:
    return bool(cti.line("SldOptFact", 1, absent=[0])[0])


def _end(cti: Cti, axis: str, end: str, braced: bool, column: Column, draft: Draft) -> str | Table:
    first = 4 * (axis == "y") + 2 * (end == "bottom")
    rows = cti.lines(_BEAMS, 8, 7)[first : first + 2]
    kinds = [chosen(row[0], ("beam", "none", "rigid"), _BEAMS, "a beam's flag") for row in rows]
    if "rigid" in kinds:
        return "fixed"
    on_beams, on_columns = cti.line("Cracked I", 2) if _has_own_factors(cti) else _CRACKED
    if min(on_beams, on_columns) <= 0:
        raise InputError("expected factors above zero", "[Cracked I]")
    cracking = on_beams / on_columns / (_CRACKED[0] / _CRACKED[1])
    beams = [
        _framing(cti, span, inertia or b * h**3 / 12, (b, h), cracking * _modular_ratio(cti, Ec), draft)
        for kind, (_, span, b, h, inertia, _, Ec) in zip(kinds, rows, strict=True)
        if kind == "beam" and (span or b or h or inertia)
    ]
    columns = _other_column(cti, axis, end, column, draft)
    if not beams and not braced and not columns and end == "top":
        draft.assumed.append(f"Nothing holds the top about {axis}, so it is a cantilever, and every moment sways it.")
        return "free"
    if not beams:
        return "pinned"
    draft.assumed.append("At its joints this column counts with its clear height, which is on the safe side.")
    return {"beams": beams} | ({"columns": columns} if columns else {})


def _other_column(cti: Cti, axis: str, end: str, column: Column, draft: Draft) -> list[Table]:
    flag, height, width, depth, _, Ec = cti.lines(_OTHERS, 2, 6)[end == "bottom"]
    if cti.version >= 10:
        kind = chosen(flag, ("none", "circle", "rectangle", "same"), _OTHERS, "a column's flag")
    elif (flag == 1 and 0 < cti.version < 8) or not height or not (width or flag == 3):
        kind = "none"
    else:
        # Where the flag's meaning is unknown, a column with a size is there, since that gives the greater k.
        kind = "same" if flag == 3 else "rectangle" if depth else "circle"
    if kind == "none":
        return []
    b, h = (width, depth) if axis == "x" else (depth, width)
    own = bending(column.cross_section.section, axis).Ig / cti.units.millimetres**4
    inertia = {"same": own, "circle": math.pi * width**4 / 64, "rectangle": b * h**3 / 12}[kind]
    return [_framing(cti, height, inertia, (b, h), _modular_ratio(cti, Ec), draft)]


def _modular_ratio(cti: Cti, Ec: float) -> float:
    own = cti.line("Material Properties", 7, 20)[1]
    return Ec / own if min(Ec, own) > 0 else 1.0


def _framing(cti: Cti, span: float, inertia: float, sides: tuple[float, float], factor: float, draft: Draft) -> Table:
    (b, h), unit, length = sides, cti.units.length, {"length": written(span, cti.units.span)}
    if not math.isclose(factor, 1, rel_tol=1e-4):
        draft.assumed.append("A framing member's `inertia` is scaled for its Ec and the file's cracking factors.")
    if math.isclose(inertia * factor, b * h**3 / 12, rel_tol=1e-4):
        return {"b": written(b, unit), "h": written(h, unit)} | length
    return {"inertia": written(inertia * factor, f"{unit}4")} | length


def storey_sums(cti: Cti, column: Column, code: Code, loads: Sequence[Load], draft: Draft) -> list[Table]:
    """For each load, the sums that spColumn's two ratios stand for. None are needed where the ratios are equal."""
    rows = {axis: row for axis, row in axes_of(cti).items() if not column.members[axis == "y"].braced}
    ratios = {axis: (row[5], row[6]) if row[6:] else (1.0, 1.0) for axis, row in rows.items()}
    if any(min(pair) <= 0 for pair in ratios.values()):
        raise InputError("in a sway frame, the ratios of the storey's sums must be above zero", f"[{_COLUMN}]")
    if all(of_Pc == of_Pu for of_Pc, of_Pu in ratios.values()):
        return [{} for _ in loads]
    section, force = column.cross_section.section, cti.units.force
    if cti.is_design:
        section = section.with_steel_area(max(steel_ratios(cti)[0], 1e-3) * section.gross_area)
    moduli = cti.line("Material Properties", 7, 20)
    Ec, Es = (moduli[place] * unit_size(cti.units.stress, "stress") for place in (1, 6))
    # A load has one storey load for both axes, so the other axis keeps its ratio through its buckling load.
    on_N, buckling = max(of_Pu for _, of_Pu in ratios.values()), {}
    for axis, (of_Pc, of_Pu) in ratios.items():
        shape = bending(section, axis)
        le = effective_lengths(code, code.new_calc(), column.members[axis == "y"], shape.Ig)[0]
        Pc = math.pi**2 * (0.2 * Ec * shape.Ig + Es * shape.Is) / le**2 / unit_size(force, "force")
        buckling[axis] = written(of_Pc * Pc * on_N / of_Pu, force)
        scaled = f", times {on_N:g}/{of_Pu:g} for this axis's own ratio of loads" * (on_N != of_Pu)
        draft.assumed.append(
            f"About {axis}, `storey_buckling` is {of_Pc:g} times this column's Pc of {Pc:.5g} {force}{scaled}. Pc is "
            f"from 0.2 Ec Ig + Es Is{' with the least steel' * cti.is_design}, and does not follow a change of section."
        )
    draft.assumed.append(f"`storey_load` is {on_N:g} times N.")
    return [
        {"storey_load": written(on_N * load.N, force), "storey_buckling": buckling} if load.N > 0 else {}
        for load in loads
    ]
