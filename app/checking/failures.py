"""How each load fails: the worst of its arrangements, with creep and before it."""

from collections.abc import Hashable, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
from attrs import evolve

from colcheck.checking.arrangements import Arrangement, Setup
from colcheck.core import MemberState, SolveError, analyse_members
from colcheck.provisions import MECHANICS, Calc, Clause, Length, Moment, Ratio
from colcheck.provisions.loads import AXES, ENDS

MODES = {
    "instability": "instability: the load is at its peak",
    "crushing": "crushing: the concrete is at its strain limit",
    "rupture": "rupture: a bar is at its strain limit",
}
LOST = "the analysis lost the member's path of equilibrium, and gives no resistance"
_MOST_KEPT = 2000
_AT_ONCE = 256


class Failure(NamedTuple):
    """`worst` fails at `load_factor`, in the state `last`. `at_load` is each arrangement under the given load."""

    load_factor: float
    mode: str
    worst: Arrangement
    last: MemberState
    at_load: dict[Arrangement, MemberState]


_kept: dict[Hashable, Failure | SolveError] = {}
"""A report and a design ask for the same members many times."""


def failures(setup: Setup) -> list[Failure | SolveError | None]:
    """None for a load with no arrangement."""
    model = setup.model
    laws = (model.section, model.concrete, model.steel, model.limits, model.deduct_displaced, setup.also_before_creep)
    found = {own: _kept.get((laws, own)) for own in setup.by_load if own}
    new = [own for own, failure in found.items() if failure is None]
    for start in range(0, len(new), _AT_ONCE):
        found |= zip(new[start : start + _AT_ONCE], _isolated(setup, new[start : start + _AT_ONCE]), strict=True)
    if len(_kept) > _MOST_KEPT:
        _kept.clear()
    _kept.update({(laws, own): failure for own in new[:_MOST_KEPT] if (failure := found[own]) is not None})
    return [found.get(own) for own in setup.by_load]


def _isolated(setup: Setup, loads: Sequence[tuple[Arrangement, ...]]) -> Sequence[Failure | SolveError]:
    """A path that is lost must not take the other loads with it."""
    try:
        return _solved(setup, loads)
    except SolveError as error:
        return [error] if len(loads) == 1 else [own for load in loads for own in _isolated(setup, [load])]


def _solved(setup: Setup, loads: Sequence[tuple[Arrangement, ...]]) -> list[Failure]:
    """Only the first arrangement is sure to be followed to its end. The rest stop once they have passed it."""
    model, both = setup.model, setup.also_before_creep
    firsts = analyse_members(model, [own[0].member for own in loads])
    others = [[*own[1:], *(_before_creep(one) for one in own if both and one.member.creep)] for own in loads]
    ceilings = [first.load_factor for first, own in zip(firsts, others, strict=True) for _ in own]
    paths = iter(analyse_members(model, [one.member for one in chain(*others)], ceilings=ceilings))
    found = []
    for own, rest, first in zip(loads, others, firsts, strict=True):
        tried = dict(zip([own[0], *rest], [first, *islice(paths, len(rest))], strict=True))
        # Of two that the solver cannot tell apart, as on a square, the first is reported.
        least = min(path.load_factor for path in tried.values())
        worst = next(one for one, path in tried.items() if path.mode and path.load_factor <= least * (1 + 3e-5))
        states = {one: path.at_load for one, path in tried.items() if path.at_load and least >= 1}
        found.append(Failure(least, str(tried[worst].mode), worst, tried[worst].states[-1], states))
    return found


def _before_creep(crept: Arrangement) -> Arrangement:
    """The load may come on the first day, and a stretched law flatters a stocky column by letting its bars yield."""
    return Arrangement(", ".join(filter(None, [crept.label, "before creep"])), evolve(crept.member, creep=0.0))


def record_failures(calc: Calc, found: Sequence[Failure | None], clause: Clause) -> None:
    """The member that governs each load, and its load factor."""
    if not calc.tracing or not (known := [own for own in found if own]):
        return
    calc, every = calc.where(np.array([own is not None for own in found])), [own or known[0] for own in found]
    members = [own.worst.member for own in every]
    for axis in AXES:
        sheet, spans = calc.about(axis), [getattr(member, axis) for member in members]
        for place, end in enumerate(ENDS):
            moments = np.array([span.moments[place] for span in spans])
            sheet.where(moments != 0).solved(
                f"M0_{end}", f"First-order moment at the {end}, with N e_i if it is an eccentricity", moments, Moment
            )
        mids, bows = np.array([[span.mid, span.bow] for span in spans], dtype=float).T
        sheet.unless(np.isnan(mids)).solved("M0_mid", "First-order moment at mid-height, as analysed", mids, Moment)
        title = "Lean over that length; 2 e_i l / le under a code" if spans[0].sways else "Bow at mid-height"
        sheet.where(bows != 0).solved("a", title, bows, Length, MECHANICS)
    factors = np.array([own.load_factor for own in every])
    said = [f"Load factor at {MODES[own.mode]}" + f" ({own.worst.label})" * bool(own.worst.label) for own in every]
    for title in dict.fromkeys(said):
        calc.where(np.array(said) == title).solved("f_u", title, factors, Ratio, clause)
