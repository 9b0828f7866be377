"""The members to analyse for each load: one for each way in which the imperfection and the supports could lie."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve

from colcheck.checking.moment_diagrams import Diagram, on_the_safe_side
from colcheck.checking.supports import Restraint, Support, support_of
from colcheck.core import Array, LoadedMember, Model, Section, Span
from colcheck.core.response import initial_modulus
from colcheck.provisions import AnalysisBasis, Axis, Code, Loads, is_circle
from colcheck.provisions.loads import AXES, ENDS

HEADING = "Member analysis"
_CRACKED_BEAMS = (2.0, 2.0)
Diagrams = Callable[[Sequence[Support], Loads], Iterator[tuple[str, list[Diagram]]]]


class Arrangement(NamedTuple):
    label: str
    member: LoadedMember


class Setup(NamedTuple):
    """A load with no force has no arrangement."""

    model: Model
    by_load: list[tuple[Arrangement, ...]]
    also_before_creep: bool = True


def setup_of(code: Code, axes: Sequence[Axis], basis: AnalysisBasis) -> Setup:
    steel = basis.steel or code.materials.steel
    model = Model(code.section, basis.concrete, steel, basis.limits, code.model.deduct_displaced)
    least = basis.least_flexibility
    restraint = None if least is None else Restraint(least, _CRACKED_BEAMS, initial_modulus(model), basis.creep)
    supports = [support_of(code, axis, restraint) for axis in axes]
    loads = axes[0].loads
    sizes = np.array([np.broadcast_to(size, len(loads)) for size in basis.imperfections])
    halves = [axis.le / 2 for axis in axes]
    for axis in axes:
        axis.calc.unless(np.isnan(loads[f"M{axis.name}_mid"])).assume(
            "Load acts between the ends, so the analysis takes the largest moment over the whole length."
        )

    def arranged(row: int) -> Iterator[Arrangement]:
        for label, perfect in perfect_members(code.section, supports, loads, basis.creep, row, on_the_safe_side):
            for name, direction in _directions(code.section, perfect, sizes[:, row]):
                amounts = (sizes[:, row] * direction).tolist()
                x, y = (
                    _imperfect(span, perfect.N, amount, half, basis.bowed)
                    for span, amount, half in zip((perfect.x, perfect.y), amounts, halves, strict=True)
                )
                yield Arrangement(", ".join(filter(None, [name, label])), evolve(perfect, x=x, y=y))

    return Setup(model, [tuple(arranged(row)) for row in range(len(loads))])


def perfect_members(
    section: Section, supports: Sequence[Support], loads: Loads, creep: Any, row: int, diagrams_of: Diagrams
) -> Iterator[Arrangement]:
    load = loads.take(slice(row, row + 1))
    N = (float(load["N_top"][0]), float(load["N_bottom"][0]))
    for reading, diagrams in diagrams_of(supports, load):
        if not any([*N, *(moment for own in diagrams for moment in (*own.ends, own.mid))]):
            continue
        either = any(own.support.springs is None for own in diagrams)
        for base in _bases(section, N, diagrams) if either else ["bottom"]:
            x, y = (own.support.span(row, own.ends, own.mid, base) for own in diagrams)
            member = LoadedMember(N, x, y, float(creep[row] if np.ndim(creep) else creep))
            yield Arrangement(", ".join(filter(None, [f"cantilever on the {base}" * either, reading])), member)


def _bases(section: Section, N: tuple[float, float], diagrams: Sequence[Diagram]) -> Sequence[str]:
    """The ends on which a cantilever could be the worse."""
    top, bottom = np.abs([own.ends for own in diagrams]).T
    if all(own.ends[0] == own.ends[1] for own in diagrams) or (section.doubly_symmetric and all(bottom >= top)):
        return ["bottom"]
    return ["top"] if section.doubly_symmetric and all(top >= bottom) and N[0] >= N[1] else ENDS


def _directions(section: Section, member: LoadedMember, sizes: Array) -> Iterator[tuple[str, tuple[float, float]]]:
    """Each with its parts about x and about y. The likeliest to govern comes first, which spares the others' peaks."""
    spans = (member.x, member.y)
    if not sizes.any():
        yield "", (0.0, 0.0)
        return
    largest = [max((*span.moments, span.mid or 0.0), key=abs) for span in spans]
    if is_circle(section) and all(largest):
        yield "imperfection along the resultant", (largest[0] / math.hypot(*largest), largest[1] / math.hypot(*largest))
    for axis in np.argsort(-sizes / (section.h, section.b), kind="stable")[: np.count_nonzero(sizes)].tolist():
        span, sign = spans[axis], -1.0 if largest[axis] < 0 else 1.0
        is_one_way = min(sign * moment for moment in (*span.moments, span.mid or 0.0)) >= 0
        is_plain = is_one_way and section.symmetry[axis] and not (span.sways and all(span.springs) and largest[axis])
        for sense in (sign,) if is_plain else (sign, -sign):
            name = f"imperfection about {AXES[axis]}" + " the other way" * (sense != sign and not span.sways)
            yield name, (0.0, sense) if axis else (sense, 0.0)
    (xx, xy), (_, yy) = inertia = section.outline.inertia
    if abs(xy) > 1e-4 * math.sqrt(xx * yy):
        along_x, along_y = np.linalg.eigh(inertia)[1][:, 0].tolist()
        yield "imperfection about the weakest axis", (along_y, along_x)
        yield "imperfection about the weakest axis, the other way", (-along_y, -along_x)


def _imperfect(span: Span, N: tuple[float, float], amount: float, half_length: float, bowed: bool) -> Span:
    if span.sways or bowed or not amount:
        return evolve(span, bow=amount * span.length / half_length if span.sways else amount)
    top, bottom = (moment + max(force, 0) * amount for moment, force in zip(span.moments, N, strict=True))
    mid = None if span.mid is None else span.mid + (top + bottom - sum(span.moments)) / 2
    return evolve(span, moments=(top, bottom), mid=mid)
