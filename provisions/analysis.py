"""What a code prescribes for the nonlinear second-order analysis of a member."""

from typing import Any

from attrs import frozen

from colcheck.core import ConcreteLaw, PiecewiseLinear, StrainLimits
from colcheck.provisions.clauses import Clause


@frozen(eq=False)
class AnalysisBasis:
    """Design laws, so that the load reached is the design resistance. Numbers may be arrays over the loads.

    `creep` stretches every strain of the concrete by 1 + creep. `imperfections` are the eccentricities about x and
    about y, each tried alone and in either sense: constant along a braced member, or with `bowed` a half sine; and on
    an unbraced one a lean of that much in half the effective length.

    With `least_flexibility`, end restraints become springs, no stiffer than EI/l over it. Without, the member is taken
    at its effective length. `steel` is the section's own law when absent.
    """

    clause: Clause
    concrete: ConcreteLaw
    limits: StrainLimits
    creep: Any
    imperfections: tuple[Any, Any]
    bowed: bool = False
    least_flexibility: float | None = None
    steel: PiecewiseLinear | None = None
