"""Analysis programs print 0.01 where an engineer means 0, and no rule may hang on the sign of such a moment."""

from typing import Any

import numpy as np

from colcheck.core import Array
from colcheck.provisions.calc import Calc
from colcheck.provisions.clauses import ASSUMPTION
from colcheck.provisions.expressions import interp
from colcheck.provisions.geometry import Bending
from colcheck.provisions.rules import rule
from colcheck.provisions.units import N_MM, Force, Length, Moment, Ratio


@rule("w", ASSUMPTION, units=N_MM)
def small_moment_weight(M: Moment, N: Force, b: Length, h: Length) -> Ratio:
    """How far a small moment counts as real; N is taken as at least 1 MPa over b h."""
    return interp(M / (max(N, 1 * b * h) * h), [0.002, 0.01], [0, 1])


def moment_weight(calc: Calc, M: Any, N: Any, shape: Bending) -> Array:
    """For the size of a moment: 0 if it is noise and 1 if it is real, with a ramp between so that nothing jumps."""
    weight = np.asarray(small_moment_weight(calc.where(False), M, N, shape.width, shape.depth))
    if (doubtful := (weight < 1) & (M > 0)).any():
        small_moment_weight(calc.where(doubtful), M, N, shape.width, shape.depth)
        calc.where(doubtful).assume(
            "A moment with an eccentricity below 0.002 h is taken as analysis noise: its size counts, but the rules "
            "read it as no moment. It counts in full from 0.01 h."
        )
    return weight
