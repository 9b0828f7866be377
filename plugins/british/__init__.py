"""What CP 110 and BS 8110 share: uncited formulas, and the additional-moment procedure that applies them."""

from abc import abstractmethod
from collections.abc import Iterable
from math import sqrt
from typing import Any, ClassVar

import numpy as np

from colcheck.provisions import (
    N_MM,
    Array,
    Axis,
    Calc,
    Clause,
    Code,
    Combination,
    Demand,
    DesignMoment,
    EndMoments,
    Flag,
    Length,
    Option,
    Ratio,
    Rule,
    Stress,
    Ties,
    detailing,
    formula,
    is_circle,
    is_ring,
    least_side,
    one_axis_at_a_time,
)

OPTIONS = (
    Option("exceptional", False, "The lower material factors for excessive load or local damage"),
    Option("cast_horizontally", False, "Raises the greatest steel ratio from 6 % to 8 %"),
)
LEAVES_OUT = (
    "Earthquake actions, and the notional horizontal load.",
    "Fire resistance, and the higher steel ratio at laps.",
)


@formula("gamma_c")
def concrete_factor(exceptional: Flag) -> Ratio:
    """Partial factor for concrete."""
    return 1.3 if exceptional else 1.5


@formula("fcd")
def peak_stress(fcu: Stress, gamma_c: Ratio) -> Stress:
    """Design concrete stress."""
    return 0.67 * fcu / gamma_c


@formula("eps_0", units=N_MM)
def peak_strain(fcu: Stress, gamma_c: Ratio) -> Ratio:
    """Strain at the top of the parabola."""
    return 0.00024 * sqrt(fcu / gamma_c)


@formula("eps_cu")
def ultimate_strain() -> Ratio:
    """Strain at the extreme compression fibre."""
    return 0.0035


@formula("psi")
def base_ratio(fixed: Flag) -> Ratio:
    """Stiffness ratio at a base."""
    return 1 if fixed else 10


@formula("s_max")
def link_spacing(db_min: Length) -> Length:
    """Greatest link spacing."""
    return 12 * db_min


@formula("rho_max")
def steel_cast_vertically() -> Ratio:
    """Greatest steel ratio, cast vertically."""
    return 0.06


@formula("rho_max")
def steel_cast_horizontally() -> Ratio:
    """Greatest steel ratio, cast horizontally."""
    return 0.08


class British(Code):
    combination_clause: ClassVar[Clause]
    least_dead_with_wind: ClassVar[float]
    side_ratio: ClassVar[Rule]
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
    least_steel: ClassVar[Rule]
    most_steel: ClassVar[Rule]
    most_steel_cast_horizontally: ClassVar[Rule]
    bar_count: ClassVar[Rule]
    bar_size: ClassVar[Rule]
    link_size: ClassVar[Rule]
    link_spacing: ClassVar[Rule]

    def combinations(self) -> Iterable[Combination]:
        clause = self.combination_clause
        yield Combination(clause, dead=(1.4, 1.0), live=(1.6, 0), roof=(1.6, 0), snow=(1.6, 0))
        yield Combination(clause, dead=(1.4, self.least_dead_with_wind), wind=1.4)
        yield Combination(clause, dead=1.2, live=(1.2, 0), roof=(1.2, 0), snow=(1.2, 0), wind=1.2)

    def check_scope(self, calc: Calc) -> None:
        detailing.check_not_a_wall(calc, self.section, self.side_ratio, 4)

    def length_factor(self, calc: Calc, braced: bool, psi_top: float, psi_bottom: float) -> float:
        return float((self.braced_factor if braced else self.sway_factor)(calc, psi_top, psi_bottom))

    def base_restraint(self, calc: Calc, braced: bool, fixed: bool) -> float:
        return float(self.base_ratio(calc, fixed))

    def design_moments(self, x: Axis, y: Axis) -> list[Demand]:
        axes = (x, y)
        ends = [axis.ends() for axis in axes]
        floors = [self.floor(axis) for axis in axes]
        slender = [self.is_slender(axis) for axis in axes]
        if not any(slender):
            about_x, about_y = (self.first_order(a.calc, e, f) for a, e, f in zip(axes, ends, floors, strict=True))
            return one_axis_at_a_time(about_x, about_y, "minimum eccentricity")

        alone = [(ends[i].M2 > 0) & (ends[1 - i].M2 == 0) & self.may_bend_alone(axes[i]) for i in range(2)]
        K = self.reductions(x, y)
        totals = [self.second_order(axes[i], axes[1 - i], ends[i], floors[i], K[i], alone[i]) for i in range(2)]
        idle = [self.first_order(axes[i].calc.where(False), ends[i], floors[i]) for i in range(2)]
        return [
            *one_axis_at_a_time(totals[0], totals[1], "minimum eccentricity", ~alone[0] & ~alone[1]),
            *one_axis_at_a_time(totals[0], idle[1], "minimum eccentricity", alone[0]),
            *one_axis_at_a_time(idle[0], totals[1], "minimum eccentricity", alone[1]),
            # A column bent about one axis can still buckle about the other.
            Demand("slenderness about y alone", DesignMoment(0 * x.N, ends[0]), totals[1][1], alone[0] & slender[1]),
            Demand("slenderness about x alone", totals[0][1], DesignMoment(0 * y.N, ends[1]), alone[1] & slender[0]),
        ]

    def floor(self, axis: Axis) -> Array:
        return np.asarray(
            self.minimum_moment(axis.calc, axis.N, self.minimum_eccentricity(axis.calc, axis.shape.depth))
        )

    def first_order(self, calc: Calc, ends: EndMoments, floor: Array) -> tuple[DesignMoment, DesignMoment]:
        return DesignMoment(ends.M2, ends), DesignMoment(self.at_least_minimum(calc, ends.M2, floor), ends, floor)

    def is_slender(self, axis: Axis) -> bool:
        calc, width = axis.member_calc, least_side(self.section)
        if axis.member.has_free_end:
            most, height = (
                self.cantilever_height,
                self.cantilever_height(calc, width, max(self.section.b, self.section.h)),
            )
        else:
            most, height = self.greatest_height, self.greatest_height(calc, width)
        calc.at_most(most.clause, "Clear height", axis.member.length, height, Length, "scope")
        slenderness = self.slenderness(calc, axis.le, axis.shape.slender_depth)
        return bool(self.slender(calc, slenderness, self.slenderness_limit(calc, axis.member.braced)))

    def may_bend_alone(self, axis: Axis) -> bool:
        """Whether a slender column with a moment about this axis only may be checked about it only."""
        plain = self.section.outline.is_rectangle or is_circle(self.section)
        return plain and axis.shape.depth < 3 * axis.shape.width

    @abstractmethod
    def reductions(self, x: Axis, y: Axis) -> tuple[Array, Array]:
        """K about each axis."""

    @abstractmethod
    def second_order(
        self, axis: Axis, other: Axis, ends: EndMoments, floor: Array, K: Array, alone: Any
    ) -> tuple[DesignMoment, DesignMoment]:
        """The total moment without the minimum eccentricity, and with it. `alone` marks uniaxial loads."""

    def check_bars(self, calc: Calc) -> None:
        most = self.most_steel_cast_horizontally if self.settings["cast_horizontally"] else self.most_steel
        detailing.check_steel_ratio(calc, self.section, self.least_steel, most)
        if detailing.has_real_bars(calc, self.section):
            detailing.check_bar_count(calc, self.section, self.bar_count, is_ring(self.section))
            detailing.check_bar_size(calc, self.section, self.bar_size)
            self.check_bar_gap(calc)

    @abstractmethod
    def check_bar_gap(self, calc: Calc) -> None: ...

    def check_ties(self, calc: Calc, ties: Ties) -> None:
        calc.where(ties.spiral).assume("A spiral counts as links, and adds no strength.")
        detailing.check_tie_size(calc, ties, self.link_size, self.section.diameters.max())
        detailing.check_tie_spacing(calc, ties, self.link_spacing, self.section.diameters.min())
