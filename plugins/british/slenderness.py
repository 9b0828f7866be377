"""What CP 110 and BS 8110 share: effective length, minimum moments and second-order moments."""

from abc import abstractmethod
from typing import Any, ClassVar

import numpy as np
from attrs import evolve

from colcheck.plugins.british.materials import MaterialRules
from colcheck.provisions import (
    ASSUMPTION,
    Array,
    Axis,
    Calc,
    Clause,
    Demand,
    DesignMoment,
    EndMoments,
    Flag,
    Length,
    Moment,
    Ratio,
    Rule,
    formula,
    is_circle,
    least_side,
    one_axis_at_a_time,
    rule,
)

ADDITIONAL = "Additional moments"


@rule("s", ASSUMPTION)
def one_moment_share(w: Ratio, w_other: Ratio) -> Ratio:
    """How far the column is bent about this axis only."""
    return w * (1 - w_other)


@rule("M_d", ASSUMPTION)
def faded_moment(M_one: Moment, M_two: Moment, s: Ratio) -> Moment:
    """Design moment, between that of the rule for one moment and that for two."""
    return s * M_one + (1 - s) * M_two


@formula("psi")
def base_ratio(fixed: Flag) -> Ratio:
    """Stiffness ratio at a base."""
    return 1 if fixed else 10


class SlendernessRules(MaterialRules):
    biaxial_clause: ClassVar[Clause] = ASSUMPTION
    braced_factor: ClassVar[Rule]
    sway_factor: ClassVar[Rule]
    base_ratio: ClassVar[Rule]
    greatest_height: ClassVar[Rule]
    cantilever_height: ClassVar[Rule]
    slenderness: ClassVar[Rule]
    slenderness_limit: ClassVar[Rule]
    slender: ClassVar[Rule]
    minimum_eccentricity: ClassVar[Rule]
    minimum_moment: ClassVar[Rule]
    at_least_minimum: ClassVar[Rule]

    def length_factor(self, calc: Calc, braced: bool, psi_top: float, psi_bottom: float) -> float:
        return float((self.braced_factor if braced else self.sway_factor)(calc, psi_top, psi_bottom))

    def base_restraint(self, calc: Calc, braced: bool, fixed: bool) -> float:
        return float(self.base_ratio(calc, fixed))

    def design_moments(self, x: Axis, y: Axis) -> list[Demand]:
        axes = (x, y)
        ends = [axis.ends() for axis in axes]
        floors = [self.floor(axis) for axis in axes]
        slender = np.logical_or(self.is_slender(x), self.is_slender(y))
        demands = []
        if not slender.all():
            short = [axis.calc.unless(slender) for axis in axes]
            about_x, about_y = map(self.first_order, short, ends, floors)
            apart = self.minimums_apart(short[0], True)
            demands += one_axis_at_a_time(about_x, about_y, "minimum eccentricity", ~slender, apart)
        if slender.any():
            demands += self.slender_moments([evolve(a, calc=a.calc.where(slender)) for a in axes], ends, floors)
        return demands

    def slender_moments(self, axes: list[Axis], ends: list[EndMoments], floors: list[Array]) -> list[Demand]:
        """For the loads that the axes' sheets are kept for."""
        x, y = axes
        # Any real column has some moment about both axes, so the additional moments always act together.
        K, why = self.reductions(x, y), x.calc.about("").under(ADDITIONAL)
        why.given("biaxial", "The additional moments act about both axes together", True, Flag, self.biaxial_clause)
        totals = [self.second_order(axes[i], axes[1 - i], ends[i], floors[i], K[i], False) for i in range(2)]
        demands = one_axis_at_a_time(totals[0], totals[1], "minimum eccentricity", why.when)
        for own, other in ((0, 1), (1, 0)):
            share = one_moment_share(why.where(False), ends[own].weight, ends[other].weight)
            calc = axes[own].calc.where(share > 0)
            if np.any(calc.when):
                calc = calc.where(self.may_bend_alone(evolve(axes[own], calc=calc)))
            if np.any(calc.when):
                axis = evolve(axes[own], calc=calc)
                pair = [DesignMoment(ends[other].M2, ends[other])] * 2
                pair[own] = self.bent_alone(axis, axes[other], totals[own][1], ends[other], K[own])
                demands.append(Demand(f"bending about {axis.name} alone", pair[0], pair[1], calc.when))
        return demands

    def bent_alone(self, axis: Axis, other: Axis, biaxial: DesignMoment, others: EndMoments, K: Array) -> DesignMoment:
        """The code's rule for one moment, which can add more than that for two. It fades as the second one grows."""
        _, alone = self.second_order(axis, other, biaxial.ends, biaxial.floor, K, True)
        weights = (biaxial.ends.weight, others.weight)
        share = one_moment_share(axis.calc.where(False), *weights)
        calc = axis.calc.under(ADDITIONAL).where(share < 1)
        return evolve(alone, size=faded_moment(calc, alone.size, biaxial.size, one_moment_share(calc, *weights)))

    def floor(self, axis: Axis) -> Array:
        return np.asarray(
            self.minimum_moment(axis.calc, axis.N, self.minimum_eccentricity(axis.calc, axis.shape.depth))
        )

    def first_order(self, calc: Calc, ends: EndMoments, floor: Array) -> tuple[DesignMoment, DesignMoment]:
        return DesignMoment(ends.M2, ends), DesignMoment(self.at_least_minimum(calc, ends.M2, floor), ends, floor)

    def is_slender(self, axis: Axis) -> Any:
        calc, width = axis.member_calc, least_side(self.section, overall=True)
        if axis.member.has_free_end:
            most, height = (
                self.cantilever_height,
                self.cantilever_height(calc, width, max(self.section.b, self.section.h)),
            )
        else:
            most, height = self.greatest_height, self.greatest_height(calc, width)
        calc.at_most(most.clause, "Clear height", axis.member.length, height, Length, "scope")
        slenderness = self.slenderness(calc, axis.le, axis.shape.slender_depth)
        return self.slender(calc, slenderness, self.slenderness_limit(calc, axis.member.braced))

    def may_bend_alone(self, axis: Axis) -> Any:
        """Whether a slender column with a moment about this axis only has a rule of its own."""
        plain = self.section.outline.is_rectangle or is_circle(self.section)
        return plain and axis.shape.depth < 3 * axis.shape.width

    @abstractmethod
    def reductions(self, x: Axis, y: Axis) -> tuple[Array, Array]:
        """K about each axis."""

    @abstractmethod
    def second_order(
        self, axis: Axis, other: Axis, ends: EndMoments, floor: Array, K: Array, alone: Any
    ) -> tuple[DesignMoment, DesignMoment]:
        """The total moment without the minimum eccentricity, and with it. `alone` asks for the rule for one moment."""
