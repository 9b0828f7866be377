"""The stiffness ratio psi at one end of a column."""

from typing import TYPE_CHECKING

from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import ASSUMPTION, MECHANICS, SECONDARY, Document
from colcheck.provisions.column import End, Footing, Joint, Member
from colcheck.provisions.expressions import interp
from colcheck.provisions.rules import rule
from colcheck.provisions.units import N_MM, Inertia, Length, Ratio, Stress, UnitWeight, Volume

if TYPE_CHECKING:
    from colcheck.provisions.code import Code

LECTURE = Document("Lecture notes on load contours and slender columns")
PINNED = 1e6
"""Stands for an infinite psi; every formula for k has settled long before."""

_FAR_END = {"fixed": 1.0, "pinned": 0.5, "free": 0.0}


@rule("psi", MECHANICS)
def joint_ratio(f_c: Ratio, K_columns: Volume, f_b: Ratio, K_beams: Volume) -> Ratio:
    """Stiffness of the columns over that of the beams."""
    return f_c * K_columns / (f_b * K_beams)


@rule("Ks", LECTURE("Lecture Table 14.1", SECONDARY), units=N_MM)
def subgrade_modulus(q: Stress) -> UnitWeight:
    """Subgrade modulus from the allowable bearing pressure."""
    return interp(q, [0.06, 0.1, 0.18, 0.24, 0.36, 0.48], [0.0136, 0.0272, 0.045, 0.0504, 0.0654, 0.0736])


@rule("psi", LECTURE("Lecture Fig. 14.36", SECONDARY))
def footing_ratio(Ec: Stress, Ic: Inertia, lc: Length, B: Length, L: Length, Ks: UnitWeight) -> Ratio:
    """Stiffness of the column over that of a footing on soil."""
    return 4 * Ec * Ic / lc / (B * L**3 / 12 * Ks)


def stiffness_ratio(code: "Code", calc: Calc, member: Member, Ig: float, end: End, place: str) -> float:
    if isinstance(end, Joint):
        psi = _at_joint(code, calc, Ig / member.length, end)
    elif isinstance(end, Footing):
        psi = _at_footing(code, calc, Ig, member.length, end)
        psi = code.footing_restraint(calc, psi) if member.k_method == "code" and psi != PINNED else psi
    elif end in ("fixed-base", "hinged-base"):
        psi = code.base_restraint(calc, member.braced, end == "fixed-base")
    elif isinstance(end, str):
        psi = 0.0 if end == "fixed" else PINNED
    else:
        psi = min(end, PINNED)
    title = f"Stiffness ratio at the {place}" + (f" ({end})" if isinstance(end, str) else "")
    return float(calc.given(f"psi_{place}", title, psi))


def _at_joint(code: "Code", calc: Calc, own: float, joint: Joint) -> float:
    on_columns, on_beams, clause = code.joint_stiffness or (1.0, 1.0, ASSUMPTION)
    columns = own + sum(column.inertia / column.length for column in joint.columns)
    beams = sum(_FAR_END[beam.far_end] * beam.inertia / beam.length for beam in joint.beams)
    if not beams:
        return PINNED
    calc.assume(
        "The members at a joint are of one concrete; a beam pinned at its far end counts half, a cantilever nothing."
    )
    return float(
        joint_ratio(
            calc,
            calc.given("f_c", "Factor on the columns' gross inertia", on_columns, Ratio, clause),
            calc.solved("K_columns", "Sum of I/l of the columns at the joint", columns, Volume),
            calc.given("f_b", "Factor on the beams' gross inertia", on_beams, Ratio, clause),
            calc.solved("K_beams", "Sum of I/l of the beams at the joint", beams, Volume),
        )
    )


def _at_footing(code: "Code", calc: Calc, Ig: float, length: float, footing: Footing) -> float:
    Ec = code.elastic_modulus(calc)
    if Ec is None:
        calc.assume("This code gives no concrete modulus, so the footing is taken as a pin.")
        return PINNED
    Ks = footing.subgrade_modulus or subgrade_modulus(calc, footing.bearing_capacity)
    return float(footing_ratio(calc, Ec, Ig, length, footing.width, footing.length, Ks))
