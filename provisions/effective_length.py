"""The effective length factor k, by every route."""

import math
from functools import lru_cache
from math import sqrt
from typing import TYPE_CHECKING

from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import ASSUMPTION, MECHANICS, SECONDARY, UNVERIFIED, Clause
from colcheck.provisions.column import Member
from colcheck.provisions.formulas import braced_closed_form
from colcheck.provisions.loads import ENDS
from colcheck.provisions.restraint import LECTURE, PINNED, stiffness_ratio
from colcheck.provisions.rules import rule
from colcheck.provisions.units import Flag, Length, Ratio

if TYPE_CHECKING:
    from colcheck.provisions.code import Code

_CLOSED_FORMS = LECTURE("Lecture, ACI equations", SECONDARY)
_IDEAL = LECTURE("Lecture Fig. 14.32", SECONDARY)
_IDEAL_UNSEEN = LECTURE("Ideal ends, usual values", UNVERIFIED)
# (braced, number of fixed ends): theoretical k, practical k, source.
_IDEAL_ENDS = {
    (True, 2): (0.5, 0.65, _IDEAL),
    (True, 1): (0.7, 0.8, _IDEAL),
    (True, 0): (1.0, 1.0, _IDEAL),
    (False, 2): (1.0, 1.2, _IDEAL),
    (False, 1): (2.0, 2.0, _IDEAL_UNSEEN),
}
_CANTILEVER = (2.0, 2.1, _IDEAL_UNSEEN)


aci_braced = braced_closed_form.cite(_CLOSED_FORMS)


@rule("psi_m", _CLOSED_FORMS)
def mean_ratio(psi_A: Ratio, psi_B: Ratio) -> Ratio:
    """Mean stiffness ratio."""
    return (psi_A + psi_B) / 2


@rule("k", _CLOSED_FORMS)
def aci_sway(psi_m: Ratio) -> Ratio:
    """Effective length factor, unbraced and restrained at both ends."""
    return (20 - psi_m) / 20 * sqrt(1 + psi_m) if psi_m < 2 else 0.9 * sqrt(1 + psi_m)


@rule("k", _CLOSED_FORMS)
def aci_sway_hinged(psi: Ratio) -> Ratio:
    """Effective length factor, unbraced and hinged at one end."""
    return 2 + 0.3 * psi


@rule("psi", LECTURE("Lecture, supports", SECONDARY))
def base_ratio(fixed: Flag, braced: Flag) -> Ratio:
    """Stiffness ratio at a base."""
    return (0.5 if braced else 1) if fixed else 10 if braced else 20


@rule("k", ASSUMPTION)
def not_below_practical(k_code: Ratio, k_practical: Ratio) -> Ratio:
    """No end is perfectly fixed, so k is not taken below the practical value."""
    return max(k_code, k_practical)


@rule("k", MECHANICS)
def sway_floor(k: Ratio) -> Ratio:
    """An unbraced column's effective length is never less than its length."""
    return max(k, 1)


@rule("le", MECHANICS)
def effective_length(k: Ratio, lu: Length) -> Length:
    """Effective length."""
    return k * lu


def textbook_base(calc: Calc, braced: bool, fixed: bool) -> float:
    return float(base_ratio(calc, fixed, braced))


def alignment_chart(calc: Calc, braced: bool, psi_A: float, psi_B: float, clause: Clause = MECHANICS) -> float:
    """k from the equation behind the alignment charts, put on record."""
    title = f"Effective length factor, from the {'braced' if braced else 'sway'} alignment-chart equation"
    return float(calc.solved("k", title, _solve_chart(braced, psi_A, psi_B), Ratio, clause))


def effective_lengths(code: "Code", calc: Calc, member: Member, Ig: float) -> tuple[float, float]:
    """The effective length, and the same with sway prevented."""
    if not member.length:
        return 0.0, 0.0
    braced_k = 1.0
    if member.k is not None:
        k = calc.given("k", "Effective length factor, as given", member.k, Ratio, ASSUMPTION)
    elif member.ends:
        top, bottom = (stiffness_ratio(code, calc, member, Ig, *pair) for pair in zip(member.ends, ENDS, strict=True))
        k = _from_ends(code, calc, member, member.braced, top, bottom)
        if not member.braced:
            braced_k = _from_ends(code, calc.about(f"{calc.axis}_braced"), member, True, top, bottom)
    else:
        k = code.own_length_factor(calc, member) or _without_restraints(calc, member)
    if not member.braced and k < 1:
        calc.warn(f"k = {k:g} about {calc.axis} is too small for an unbraced column, and 1.0 is used.")
        k = sway_floor.formula.cite(code.sway_length_clause)(calc, k)
    le = float(effective_length(calc, k, member.length))
    if member.braced:
        return le, le
    return le, float(effective_length(calc.about(f"{calc.axis}_braced"), braced_k, member.length))


def _without_restraints(calc: Calc, member: Member) -> float:
    if member.braced:
        calc.assume("A braced column with no k, and no end restraints that this code can use, has k = 1.0.")
    else:
        calc.find("scope", ASSUMPTION, f"this code cannot find k about {calc.axis} from the ends given; give k or psi")
    return 1.0


def _from_ends(code: "Code", calc: Calc, member: Member, braced: bool, top: float, bottom: float) -> float:
    ends, method = member.ends or (), member.k_method
    if method == "alignment-chart":
        return alignment_chart(calc, braced, top, bottom)
    if method == "aci-formula":
        if braced:
            return float(aci_braced(calc, top, bottom))
        hinged = max(top, bottom) >= PINNED
        return float(
            aci_sway_hinged(calc, min(top, bottom)) if hinged else aci_sway(calc, mean_ratio(calc, top, bottom))
        )
    if not all(end in ("fixed", "pinned", "free") for end in ends):
        return code.length_factor(calc, braced, top, bottom)
    cantilever = member.has_free_end and not braced
    theoretical, practical, source = _CANTILEVER if cantilever else _IDEAL_ENDS[braced, ends.count("fixed")]
    if cantilever and method == "code" and code.cantilever_factor and "fixed" in ends:
        k, clause = code.cantilever_factor
        return float(calc.given("k", "Effective length factor of a cantilever", k, Ratio, clause))
    if method == "theoretical":
        return float(calc.given("k", "Theoretical k of the ideal ends", theoretical, Ratio, source))
    calc.given("k_practical", "Practical k of the ideal ends", practical, Ratio, source)
    if method == "practical":
        return practical
    return float(not_below_practical(calc, code.length_factor(calc, braced, top, bottom), practical))


@lru_cache(maxsize=1024)
def _solve_chart(braced: bool, psi_A: float, psi_B: float) -> float:
    """By bisection on plain numbers, since a building has thousands of these and arrays would only slow each."""
    a, b = max(psi_A, 1e-9), max(psi_B, 1e-9)
    low, width = math.pi * braced, math.pi
    while (width := width / 2) > 1e-14:
        u = low + width
        if braced:
            excess = a * b / 4 * u**2 + (a + b) / 2 * (1 - u / math.tan(u)) + 2 * math.tan(u / 2) / u - 1
        else:
            excess = (a * b * u**2 - 36) / (6 * (a + b)) - u / math.tan(u)
        low = u if excess < 0 else low
    return math.pi / (low + width)
