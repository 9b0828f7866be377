"""Bresler's reciprocal load."""

import numpy as np

from colcheck.core import Array
from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import MECHANICS, SECONDARY
from colcheck.provisions.code import Code
from colcheck.provisions.methods.base import CULLISON, Actions, Exclusions, Method, record_plane, rectangles_and_circles
from colcheck.provisions.rules import rule
from colcheck.provisions.units import Force, Ratio

_CLAUSE = CULLISON("Cullison Eq. 6.1", SECONDARY)


@rule("P_d", MECHANICS)
def factored_strength(phi: Ratio, Pn: Force) -> Force:
    """Design axial strength at this eccentricity alone."""
    return phi * Pn


@rule("P_d", _CLAUSE)
def reciprocal_strength(P_dx: Force, P_dy: Force, P_do: Force) -> Force:
    """Design axial strength under both eccentricities."""
    return 1 / (1 / P_dx + 1 / P_dy - 1 / P_do)


@rule("ratio", _CLAUSE)
def load_ratio(N: Force, P_d: Force) -> Ratio:
    """Axial force over the design strength."""
    return N / P_d


def _exclusions(code: Code, actions: Actions) -> Exclusions:
    yield from rectangles_and_circles(code, actions)
    yield 0.1 * code.model.tips[0, 1] > actions.N, "the axial force is below 0.1 Po"


def _ratio(code: Code, calc: Calc, actions: Actions) -> Array:
    strengths = []
    for axis, moments in (("x", (actions.Mx, 0)), ("y", (0, actions.My))):
        sheet, point = calc.about(axis), code.resistance.along_ray(actions.N, *moments).surface
        if calc.tracing:
            record_plane(code, sheet, code.resistance, point)
        sheet.solved("Pn", f"Axial strength with the moment about {axis} alone", point.nominal[0], Force)
        strengths.append(factored_strength(sheet.where(bool(code.factor)), point.factor, point.nominal[0]))
    calc.where(bool(code.factor)).solved("Po", "Nominal strength in uniform compression", code.model.tips[0, 1], Force)
    squash = calc.solved("P_do", "Design strength in uniform compression", code.resistance.design_tips[1], Force)
    return np.asarray(load_ratio(calc, actions.N, reciprocal_strength(calc, *strengths, squash)))


RECIPROCAL = Method(
    "reciprocal",
    "Bresler's reciprocal load",
    _CLAUSE,
    "Doubly symmetric rectangles and circles, with N from 0.1 of the nominal squash load up",
    _exclusions,
    _ratio,
)
