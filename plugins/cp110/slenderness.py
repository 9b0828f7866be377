"""CP 110: effective length, minimum moments and second-order moments."""

from typing import Any

import numpy as np

from colcheck.plugins.british import slenderness as shared
from colcheck.plugins.cp110.clauses import CP
from colcheck.plugins.cp110.materials import MaterialRules
from colcheck.provisions import (
    ASSUMPTION,
    DOUBTFUL,
    PARTLY,
    UNVERIFIED,
    Array,
    Axis,
    DesignMoment,
    EndMoments,
    Flag,
    Force,
    Length,
    Moment,
    Ratio,
    balanced_point,
    formulas,
    rule,
)

_MINIMUM = CP("3.5.5", DOUBTFUL)
_INITIAL = CP("3.5.7.1", UNVERIFIED)
BALANCED_LOAD = CP("3.5.7.4", UNVERIFIED, "Balanced load")
initial_moment = formulas.equivalent_moment.cite(_INITIAL)
reduction = formulas.added_moment_reduction.cite(CP("3.5.7.4", UNVERIFIED))


@rule("e_min", _MINIMUM)
def minimum_eccentricity(h: Length) -> Length:
    """Minimum eccentricity, with no upper limit."""
    return 0.05 * h


@rule("lambda_lim", CP("3.5.1.2", PARTLY))
def slenderness_limit(braced: Flag) -> Ratio:
    """Slenderness limit, braced or not."""
    return 12


@rule("M_add", CP("3.5.7", PARTLY))
def additional_moment(K: Ratio, N: Force, h: Length, le: Length, b: Length) -> Moment:
    """Additional moment; under one moment, b is the smaller side and le the greater effective height."""
    return K * N * h / 1750 * (le / b) ** 2 * (1 - 0.0035 * le / b)


@rule("M_t", _INITIAL)
def total_moment(Mi: Moment, M_add: Moment, M2: Moment) -> Moment:
    """Total moment."""
    return max(Mi + M_add, M2)


@rule("M_d", CP("3.5.7", DOUBTFUL))
def total_with_minimum(Mi: Moment, M_min: Moment, M_add: Moment, M2: Moment) -> Moment:
    """Total moment when the minimum applies about this axis; it is a floor on the initial moment."""
    return max(max(Mi, M_min) + M_add, M2)


class SlendernessRules(MaterialRules):
    biaxial_clause = CP("3.5.7.3", UNVERIFIED, "Slender column bent about both axes")
    braced_factor = formulas.braced_closed_form.cite(CP("3.5.1.4", DOUBTFUL))
    sway_factor = formulas.british_sway_form.cite(CP("3.5.1.4", DOUBTFUL))
    base_ratio = shared.base_ratio.cite(CP("3.5.1.4", DOUBTFUL))
    greatest_height = formulas.sixty_widths.cite(CP("3.5.1.5", UNVERIFIED))
    cantilever_height = formulas.cantilever_height.cite(CP("3.5.1.5", UNVERIFIED))
    slenderness = formulas.depth_slenderness.cite(CP("3.5.1.2", PARTLY))
    slenderness_limit = slenderness_limit
    slender = formulas.reaches_limit.cite(CP("3.5.1.2", PARTLY))
    minimum_eccentricity = minimum_eccentricity
    minimum_moment = formulas.minimum_moment.cite(_MINIMUM)
    at_least_minimum = formulas.at_least_minimum.cite(_MINIMUM)

    def reductions(self, x: Axis, y: Axis) -> tuple[Array, Array]:
        Nuz = self.squash_load(x.calc.about("").under(shared.ADDITIONAL))

        def about(axis: Axis) -> Array:
            calc, (Nbal, _) = axis.calc.under(shared.ADDITIONAL), balanced_point(self.model, axis.name, 0.002)
            calc.solved("Nbal", "Load with a strain of 0.002 in the outermost bars", Nbal, Force, BALANCED_LOAD)
            return np.asarray(reduction(calc, Nuz, axis.N, Nbal))

        return about(x), about(y)

    def second_order(
        self, axis: Axis, other: Axis, ends: EndMoments, floor: Array, K: Array, alone: Any
    ) -> tuple[DesignMoment, DesignMoment]:
        calc, depth = axis.calc.under(shared.ADDITIONAL), axis.shape.slender_depth
        le = np.where(alone, np.maximum(axis.le, other.le), axis.le)
        b = np.where(alone, min(depth, axis.shape.width), depth)
        calc.find("scope", ASSUMPTION, "le/b is above 190, where the additional moment starts to fall", le / b > 190)
        M_add = additional_moment(calc, K, axis.N, depth, le, b)
        Mi = initial_moment(calc, ends.M1, ends.M2) if axis.member.braced else ends.M2
        plain, raised = total_moment(calc, Mi, M_add, ends.M2), total_with_minimum(calc, Mi, floor, M_add, ends.M2)
        return DesignMoment(plain, ends), DesignMoment(raised, ends, floor)
