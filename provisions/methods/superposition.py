"""Superposition: the steel of two uniaxial designs, added. It designs a section but cannot check one."""

import numpy as np
from attrs import evolve

from colcheck.core import Array
from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import SECONDARY
from colcheck.provisions.code import Code
from colcheck.provisions.methods.base import SECTIONS_LECTURE, Actions, Exclusions, Method, rectangles_and_circles
from colcheck.provisions.rules import rule
from colcheck.provisions.units import Area

_CLAUSE = SECTIONS_LECTURE("Lecture, superposition", SECONDARY)


@rule("As_req", _CLAUSE)
def superposed_area(As_x: Area, As_y: Area) -> Area:
    """Steel for the moment about x alone, plus that for the moment about y alone."""
    return As_x + As_y


def _design_only(code: Code, actions: Actions) -> Exclusions:
    yield True, "it designs steel and gives no ratio"


def _about_x(code: Code, calc: Calc, actions: Actions) -> Array:
    return code.resistance.along_ray(actions.N, actions.Mx, np.zeros_like(actions.My)).utilisation


def _about_y(code: Code, calc: Calc, actions: Actions) -> Array:
    return code.resistance.along_ray(actions.N, np.zeros_like(actions.Mx), actions.My).utilisation


SUPERPOSITION = Method(
    "superposition",
    "Sum of two uniaxial designs",
    _CLAUSE,
    "Design only; doubly symmetric rectangles and circles",
    _design_only,
    _about_x,
)
UNIAXIAL_DESIGNS = tuple(
    evolve(SUPERPOSITION, exclusions=rectangles_and_circles, ratio=f) for f in (_about_x, _about_y)
)
