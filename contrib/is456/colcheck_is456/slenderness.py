"""IS 456: effective length, minimum moments and second-order moments."""

from math import sqrt
from typing import Any

import numpy as np

from colcheck.provisions import (
    ASSUMPTION,
    N_MM,
    STANDARD,
    UNVERIFIED,
    Axis,
    Calc,
    Demand,
    DesignMoment,
    Document,
    Force,
    Length,
    Moment,
    Ratio,
    balanced_point,
    formulas,
    least_side,
    one_axis_at_a_time,
    rule,
)

from .clauses import IS
from .materials import MaterialRules

BALANCED_LOAD = IS("39.7.1.1", STANDARD, "Balanced load")
slenderness = formulas.depth_slenderness.cite(IS("25.1.2", STANDARD))
is_slender = formulas.reaches_limit.cite(IS("25.1.2", STANDARD))
greatest_length = formulas.sixty_widths.cite(IS("25.3.1", STANDARD))
cantilever_length = formulas.cantilever_height.cite(IS("25.3.2", STANDARD))
minimum_moment = formulas.minimum_moment.cite(IS("25.4", STANDARD))
at_least_minimum = formulas.at_least_minimum.cite(IS("39.2", STANDARD))
initial_moment = formulas.equivalent_moment.cite(IS("39.7.1", STANDARD))
reduction = formulas.added_moment_reduction.cite(BALANCED_LOAD)


@rule("e_min", IS("25.4", STANDARD), units=N_MM)
def minimum_eccentricity(lu: Length, D: Length) -> Length:
    """Minimum eccentricity."""
    return max(lu / 500 + D / 30, 20)


@rule("s", ASSUMPTION)
def _sum_of_shares(beta_top: Ratio, beta_bottom: Ratio) -> Ratio:
    """Sum of the two betas."""
    return beta_top + beta_bottom


@rule("p", ASSUMPTION)
def _product_of_shares(beta_top: Ratio, beta_bottom: Ratio) -> Ratio:
    """Product of the two betas."""
    return beta_top * beta_bottom


@rule("k", ASSUMPTION)
def no_sway_factor(s: Ratio, p: Ratio) -> Ratio:
    """Wood's fit to Fig. 26; s and p are the sum and product of the two betas."""
    return (1 + 0.145 * s - 0.265 * p) / (2 - 0.364 * s - 0.247 * p)


@rule("k", ASSUMPTION)
def sway_factor(s: Ratio, p: Ratio) -> Ratio:
    """Wood's fit to Fig. 27, and at least 1.2; s and p are the sum and product of the two betas."""
    return max(sqrt((1 - 0.2 * s - 0.12 * p) / (1 - 0.8 * s + 0.6 * p)), 1.2)


@rule("beta", IS("E-1", STANDARD))
def joint_share(psi: Ratio) -> Ratio:
    """The columns' share of the stiffness at a joint."""
    return psi / (1 + psi)


@rule("M_a", IS("39.7.1", STANDARD))
def additional_moment(Pu: Force, D: Length, le: Length) -> Moment:
    """Additional moment."""
    return Pu * D / 2000 * (le / D) ** 2


@rule("M_t", IS("39.7.1", STANDARD))
def total_moment(Mi: Moment, K: Ratio, M_a: Moment, M2: Moment) -> Moment:
    """Total moment."""
    return max(Mi + K * M_a, M2)


@rule("M_d", Document("SP 16")("SP 16 Example 9", UNVERIFIED))
def total_with_minimum(Mi: Moment, M_min: Moment, K: Ratio, M_a: Moment, M2: Moment) -> Moment:
    """Total moment when the minimum applies about this axis; it is a floor on the initial moment."""
    return max(max(Mi, M_min) + K * M_a, M2)


class SlendernessRules(MaterialRules):
    cantilever_factor = (2.0, IS("Table 28", STANDARD, "Effective length"))

    def length_factor(self, calc: Calc, braced: bool, psi_top: float, psi_bottom: float) -> float:
        top, bottom = joint_share(calc.about("top"), psi_top), joint_share(calc.about("bottom"), psi_bottom)
        s, p = _sum_of_shares(calc, top, bottom), _product_of_shares(calc, top, bottom)
        return float((no_sway_factor if braced else sway_factor)(calc, s, p))

    def design_moments(self, x: Axis, y: Axis) -> list[Demand]:
        slender = [self.is_slender(x), self.is_slender(y)]
        x.calc.where(slender[0] != slender[1]).assume(
            "A column slender about one axis gets additional moments about both."
        )
        either = np.logical_or(*slender)
        about_x, about_y = self.about(x, either), self.about(y, either)
        apart = self.minimums_apart(x.calc, ~either)
        return one_axis_at_a_time(about_x, about_y, "minimum eccentricity", apart=apart)

    def is_slender(self, axis: Axis) -> Any:
        calc, width = axis.member_calc, least_side(self.section, overall=True)
        if axis.member.has_free_end:
            clause, most = cantilever_length.clause, cantilever_length(calc, width, axis.shape.depth)
        else:
            clause, most = greatest_length.clause, greatest_length(calc, width)
        calc.where(not axis.member.braced and axis.le < 1.2 * axis.member.length * (1 - 1e-9)).warn(
            f"k about {axis.name} is below 1.2, the least that E-1 advises for a sway column."
        )
        calc.at_most(clause, "Unsupported length", axis.member.length, most, Length, "scope")
        return is_slender(calc, slenderness(calc, axis.le, axis.shape.slender_depth), 12)

    def about(self, axis: Axis, slender: Any) -> tuple[DesignMoment, DesignMoment]:
        """The design moment without the minimum eccentricity, and with it."""
        calc, ends = axis.calc, axis.ends()
        floor = minimum_moment(calc, axis.N, minimum_eccentricity(calc, axis.member.length, axis.shape.depth))
        if_short = at_least_minimum(calc.unless(slender), ends.M2, floor)
        if not np.any(slender):
            return DesignMoment(ends.M2, ends), DesignMoment(if_short, ends, floor)
        calc = calc.where(slender)
        Pb, _ = balanced_point(self.model, axis.name, 0.002)
        calc.solved("Pb", "Load with a strain of 0.002 in the outermost bars", Pb, Force, BALANCED_LOAD)
        K = reduction(calc, self.squash_load(calc.about("")), axis.N, Pb)
        M_a = additional_moment(calc, axis.N, axis.shape.slender_depth, axis.le)
        Mi = initial_moment(calc, ends.M1, ends.M2) if axis.member.braced else ends.M2
        plain, raised = total_moment(calc, Mi, K, M_a, ends.M2), total_with_minimum(calc, Mi, floor, K, M_a, ends.M2)
        plain, raised = np.where(slender, plain, ends.M2), np.where(slender, raised, if_short)
        return DesignMoment(plain, ends), DesignMoment(raised, ends, floor)
