"""What an import from ETABS says that it assumed, and could not carry over."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from colcheck.account import counted, some
from colcheck.importing.draft import Draft, Request
from colcheck.importing.etabs.model import Line, Model
from colcheck.importing.etabs.records import NOTHING

_TO_FILL_IN = {
    "loose": "`k` of {}: nothing in the model was found to hold one end, or to stop the other from turning.",
    "no frame": (
        "`k` of {}: in one direction no beam or slab restrains any column of the storey, so the frame cannot stand "
        "unbraced. If walls or bracing hold it, import again with --braced."
    ),
}
_ASSUMED = {
    "unsized": (
        "ETABS was to design the bars of {}, so their sizes and ties there are placeholders. Only the pattern and "
        "cover are written: run `colcheck design`, or give the sizes."
    ),
    "thinned": "The model's pattern of bars does not fit {}, so it has fewer bars.",
    "continued": "These run on through a joint that nothing holds in one direction, and have that whole length: {}.",
    "several storeys": "These are drawn over several storeys, and have their whole length, whatever holds them: {}.",
    "leaning": "These are inclined, and have their true length: {}.",
    "free": "Nothing holds one end of these in one direction, so they are cantilevers and sway alone: {}.",
    "pinned": (
        "Nothing restrains either end of these in one direction, so there they are braced by the rest of their "
        "storey, with k = 1, and add only load to its sums: {}."
    ),
    "turned": (
        "These stand across the other columns. So that each storey's sums are of one direction, they are written "
        "with x along local axis 2: {}."
    ),
    "not turned": "These stand across the other columns and are not symmetric, so they sway alone: {}.",
    "skew": "These stand askew. In their storey's sums, each axis counts with the nearer direction: {}.",
}
_NOT_CARRIED = {
    "guessed": (
        "The places of the bars in {} are not in the model's text. A pattern with no size stands for them: run "
        "`colcheck design`, or list the bars with `at`."
    ),
    "no ties": "The model gives no ties for {}. Add their `size` and `spacing`.",
}
_AS_CONCRETE = ("DESIGN", "concrete")
_READ = ("SECTION", "ANG", "RELEASE")
_IN_THE_FORCES = (
    "MINNUMSTA", "MAXSTASPC", "RIGIDZONE", "LENGTHOFF", "OFFSET", "CARDINALPT", "TRANSFORMSTIFF", "MESH", "AUTOMESH",
    "FLOORMESH", "PROPMOD", "SPRINGPROP", "PIER",
)  # fmt: skip
"""Assignments that shape only the analysis."""


def say(draft: Draft, remarks: Mapping[str, Sequence[str]]) -> None:
    lists = ((_TO_FILL_IN, draft.to_fill_in), (_ASSUMED, draft.assumed), (_NOT_CARRIED, draft.not_carried))
    for sentences, lines in lists:
        lines += [sentence.format(some(remarks[key])) for key, sentence in sentences.items() if remarks.get(key)]


def sway_hints(model: Model, request: Request) -> Iterator[str]:
    if request.second_order is None and _has_p_delta(model):
        yield "The model has P-delta switched on. If the table comes from that analysis, --second-order is right."
    if request.second_order and not _has_p_delta(model):
        yield "The model has P-delta switched OFF. Make sure that the table's cases include it in some other way."
    if not request.second_order and (others := _other_supports(model)):
        yield (
            f"The model has {others}. Neither their stiffness nor their load is in the storeys' sums. If they hold "
            "every storey, --braced is right; if they only carry load, give `storey_load` under [load_defaults]."
        )


def say_how_restrained(draft: Draft, braced: bool) -> None:
    draft.assumed.append(
        "About each axis, a column's length is clear of the shallowest beam at its top in that direction, or else of "
        "the slab. It is never less than the span of its stations. Beams that meet it between its ends do not count."
    )
    if not braced:
        draft.assumed.append(
            "`top` and `bottom` are the model's 0.7 EI/l of the columns over 0.35 EI/l of the concrete beams, rounded "
            "up. Where there is no beam, a slab that bends counts as a strip three thicknesses wider than the column."
        )


def say_how_read(draft: Draft, model: Model, columns: Sequence[Line], by_cubes: bool) -> None:
    if model.says_ton:
        weights = [1e6 * model.unit_weight(name) for name in model.materials]
        usual = next((own for own in weights if 22.5 < own < 25.2 or 76 < own < 78.6), None)
        check = f"the model's unit weights bear that out ({usual:.1f} kN/m3)" if usual else "CONFIRM that it is"
        draft.assumed.append(f'"TON" is the metric tonne; {check}.')
    draft.assumed.append(
        "The model's cover is to the centres of the bars, as in version 9, and is written as `edge`."
        if model.is_old
        else "The model's cover is clear, to the ties."
    )
    if redesigned := [own.name for own in columns if own.section != own.assigned.text("SECTION")]:
        draft.assumed.append(f"These have their design section, which is not the one analysed: {some(redesigned)}.")
    if by_cubes:
        draft.assumed.append("The concrete's strength is that of cubes, as ETABS takes it under this code.")
    if not model.records.is_whole:
        draft.not_carried.append("The model's text lacks its last line, END OF MODEL FILE, so it may be cut short.")
    draft.not_carried += [*_preferences(model), *_overwrites(model, columns), *_other_members(model)]


def _has_p_delta(model: Model) -> bool:
    return model.records.settings("PDELTA").word("METHOD") not in ("", "none")


def _walls(model: Model) -> int:
    return sum(area.is_wall and area.assigned.text("SECTION") in model.shells for area in model.areas)


def _other_supports(model: Model) -> str:
    counts = {"wall panel": _walls(model), "brace": sum(line.kind == "BRACE" for line in model.lines)}
    return " and ".join(counted(count, noun) for noun, count in counts.items() if count)


def _preferences(model: Model) -> Iterator[str]:
    preferences = model.records.settings("CONCRETEPREFERENCE")
    factors = [f"{key} {value}" for key, value in preferences.values.items() if "PHI" in key or "GAMMA" in key]
    if factors:
        yield f"The code's own factors on resistance are used, and not the model's ({some(factors)})."
    if not math.isclose(limit := preferences.number("UFLIMIT", 1), 1):
        yield f"The model's limit on utilisation is {limit:g}; here a column passes up to 1."
    if (method := model.records.settings("RLLF").text("METHOD")).casefold() not in ("", "none"):
        yield f"ETABS reduces live load in design ({method}); here the table's forces are taken as they are."
    category = f" (the model's design category is {preferences.text('SDC')})" * ("SDC" in preferences)
    yield f"Seismic detailing, capacity shear, strong columns and joints are not checked{category}."


def _overwrites(model: Model, columns: Sequence[Line]) -> Iterator[str]:
    frames, others = defaultdict(list), defaultdict(list)
    for column in columns:
        own = model.overwrites.get((column.label, column.storey), NOTHING).values
        frames[own.get("TYPE", "")].append(column.name)
        assigned = {
            key: value
            for key, value in column.assigned.values.items()
            if key not in _READ and not key.startswith(_IN_THE_FORCES) and value != column.material
        }
        for key, value in (*own.items(), *assigned.items()):
            if key != "TYPE" and (key, value.casefold()) not in (("SECTION", column.section.casefold()), _AS_CONCRETE):
                others[key].append(f"{column.name} ({value})")
    if types := ", ".join(f"{kind} for {counted(len(own), 'column')}" for kind, own in frames.items() if kind):
        yield f"The type of frame is not followed: {types}."
    for key, names in list(others.items())[:30]:
        yield f"The model's {key} is not followed, for {some(names, 6)}. A length or k goes in `member`."


def _other_members(model: Model) -> Iterator[str]:
    braces = [own.name for own in model.lines if own.kind == "BRACE" and model.kind_of(own.material) == "concrete"]
    if braces:
        yield f"These are concrete, but are braces in the model, and are not checked: {some(braces)}."
    if _walls(model):
        yield "Walls are not checked."
