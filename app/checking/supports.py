"""How a member is held, for its analysis: by its real ends, or as the member of its effective length."""

import math
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve

from colcheck.core import Span
from colcheck.provisions import ASSUMPTION, MECHANICS, Axis, Code, Inertia, Length, Moment, Ratio, Stress, rule
from colcheck.provisions.column import Footing
from colcheck.provisions.loads import ENDS
from colcheck.provisions.restraint import PINNED, stiffness_ratio


@rule("k_rel", ASSUMPTION)
def relative_flexibility(psi: Ratio, c_r: Ratio, k_min: Ratio) -> Ratio:
    """Relative flexibility of the end, where what restrains it gives c_r EI/l."""
    return max(psi / c_r, k_min)


@rule("K", ASSUMPTION)
def spring(E_0: Stress, Ig: Inertia, phi_ef: Ratio, lu: Length, k_rel: Ratio) -> Moment:
    """Stiffness of the end for each radian; the restraint creeps as the column does."""
    return E_0 * Ig / ((1 + phi_ef) * lu * k_rel)


@rule("l", MECHANICS)
def cantilever_length(le: Length) -> Length:
    """Length of the cantilever that stands for the member."""
    return le / 2


class Restraint(NamedTuple):
    """`beams` is their stiffness in EI/l, braced and unbraced. `modulus` is the concrete's initial one."""

    least_flexibility: float
    beams: tuple[float, float]
    modulus: float
    creep: Any


class Support(NamedTuple):
    """`springs` are (top, bottom), over the loads. A sway member with none is a cantilever on either end.

    `reach` is the share of the real member's moment diagram that lies on it.
    """

    length: float
    sways: bool = False
    springs: tuple[Any, Any] | None = (0.0, 0.0)
    reach: float = 1.0
    effective_length: float = 0.0
    has_free_end: bool = False

    @property
    def is_cantilever(self) -> bool:
        return self.springs is not None and not all(map(np.any, self.springs))

    def span(self, row: int, moments: tuple[float, float], mid: float | None, base: str) -> Span:
        if self.springs is not None:
            top, bottom = (float(end[row]) if np.ndim(end) else end for end in self.springs)
            return Span(self.length, moments, mid, self.sways, (top, bottom))
        order = 1 if base == "bottom" else -1
        far, near = moments[::order]
        # A moment of the other sign would belong to the cantilever on the other end.
        tip = near + (far - near) * self.reach
        ends = (tip if tip * near > 0 else 0.0, near)
        return Span(self.length, ends[::order], mid, True, (0, math.inf)[::order])


def support_of(code: Code, axis: Axis, restraint: Restraint | None) -> Support:
    own = _held(code, axis, restraint)
    return own._replace(effective_length=float(axis.le), has_free_end=axis.member.has_free_end)


def _held(code: Code, axis: Axis, restraint: Restraint | None) -> Support:
    calc, member = axis.calc, axis.member
    if not member.length:
        return Support(0.0)
    if restraint and member.k_method == "code" and (member.ends or member.flexibility):
        top, bottom = (_spring(code, axis, restraint, place) for place in (0, 1))
        if member.braced or np.any(top) or np.any(bottom):
            calc.given("l", "Length of the member", member.length, Length)
            return Support(member.length, not member.braced, (top, bottom))
        calc.find("scope", ASSUMPTION, f"nothing restrains either end about {axis.name}, and the column sways")
    if member.braced:
        calc.where(axis.le != member.length).assume(
            f"About {axis.name} the analysis is of a pin-ended member of the effective length, with the same moments."
        )
        return Support(calc.given("l", "Length of the pin-ended member", axis.le, Length))
    length, ends = float(cantilever_length(calc, axis.le)), member.ends or ()
    loose = [end in ("free", "pinned", PINNED) for end in ends] or [own == 4 for own in member.end_conditions or ()]
    if sum(loose) == 1:
        calc.where(length != member.length).assume(
            f"About {axis.name} the analysis is of a cantilever of half the effective length, with the same moments."
        )
        return Support(length, True, (0.0, math.inf) if loose[0] else (math.inf, 0.0))
    calc.assume(
        f"About {axis.name} the analysis is of a cantilever of half the effective length, on either end of the column."
    )
    return Support(length, True, None, min(length / member.length, 1))


def _spring(code: Code, axis: Axis, restraint: Restraint, place: int) -> Any:
    member, calc = axis.member, axis.calc.about(f"{axis.name}_{ENDS[place]}")
    if member.ends:
        end = member.ends[place]
        # Any other `k_method` leaves a footing's ratio as it is, on the column's 4 EI/l.
        unbent = evolve(member, k_method="theoretical")
        ratio = stiffness_ratio(code, axis.calc, unbent, axis.shape.Ig, end, ENDS[place])
        divisor = 4 if isinstance(end, Footing) else restraint.beams[not member.braced]
    else:
        ratio, divisor = (member.flexibility or ())[place], 1
    if ratio >= PINNED:
        return 0.0
    if not ratio and not restraint.least_flexibility:
        return math.inf
    flexibility = relative_flexibility(calc, ratio, divisor, restraint.least_flexibility)
    calc.assume("End restraints are springs. They share the second-order moments; the first-order ones stay as given.")
    modulus = axis.calc.about("").solved("E_0", "Initial slope of the concrete's law", restraint.modulus, Stress)
    return spring(calc, modulus, axis.shape.Ig, restraint.creep, member.length, flexibility)
