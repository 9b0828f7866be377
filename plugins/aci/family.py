"""The procedure common to all editions. An edition fills in the rules, each with its own clause."""

from abc import abstractmethod
from typing import Any, ClassVar

from colcheck.plugins.aci import formulas as aci
from colcheck.provisions import (
    ASSUMPTION,
    KIP_IN,
    MECHANICS,
    N_MM,
    Array,
    Axis,
    Calc,
    Clause,
    Code,
    Demand,
    DesignMoment,
    EndMoments,
    Inertia,
    Length,
    Materials,
    Option,
    PiecewiseLinear,
    Ratio,
    Rule,
    StrainLimits,
    Stress,
    StressBlock,
    Ties,
    UnitSystem,
    alignment_chart,
    cylinder_strength,
    detailing,
    least_side,
    one_axis_at_a_time,
    steel_modulus,
)

stress_on_reduced_area = aci.stress_on_reduced_area.cite(ASSUMPTION)
effective_steel_ratio = aci.effective_steel_ratio.cite(MECHANICS)

EI_OPTION = Option("ei", "with-steel", "EI from 0.2 Ec Ig + Es Is, or from 0.4 Ec Ig", ("with-steel", "gross"))
RADIUS_OPTION = Option("radius", "code", "A rectangle's r as 0.3 h, or from the section", ("code", "section"))
AREA_OPTION = Option("reduced_area", False, "Below 1 % of steel, rely on only the concrete that the steel is 1 % of")


class Aci318(Code):
    effective_share: ClassVar[Rule] = aci.effective_share.cite(ASSUMPTION)
    concrete_share = 1.0
    default_steel_modulus: ClassVar[Rule]
    concrete_modulus: ClassVar[Rule]
    weighted_modulus: ClassVar[Rule]
    ultimate_strain: ClassVar[Rule]
    block_stress: ClassVar[Rule]
    block_depth: ClassVar[Rule]
    greatest_yield: ClassVar[Rule]

    chart_clause: ClassVar[Clause]
    rectangle_radius: ClassVar[Rule]
    section_radius: ClassVar[Rule]
    slenderness: ClassVar[Rule]
    greatest_slenderness: ClassVar[Rule | None]
    moment_ratio: ClassVar[Rule]
    braced_limit: ClassVar[Rule]
    braced_slender: ClassVar[Rule]
    sway_limit: ClassVar[Rule]
    sway_slender: ClassVar[Rule]
    stiffness_with_steel: ClassVar[Rule]
    stiffness_gross: ClassVar[Rule]
    critical_load: ClassVar[Rule]
    moment_gradient: ClassVar[Rule]
    magnifier: ClassVar[Rule]
    magnified_moment: ClassVar[Rule]

    least_steel: ClassVar[Rule]
    most_steel: ClassVar[Rule]
    bar_count: ClassVar[Rule]
    bar_gap: ClassVar[Rule]
    tie_size: ClassVar[Rule]
    tie_spacing: ClassVar[Rule]
    spiral_size: ClassVar[Rule]
    least_pitch: ClassVar[Rule]
    most_pitch: ClassVar[Rule]
    spiral_ratio: ClassVar[Rule]
    least_spiral_ratio: ClassVar[Rule]
    greatest_spiral_yield: ClassVar[Rule]

    @property
    def step_units(self) -> UnitSystem:
        return KIP_IN if self.cross_section.units == "US" else N_MM

    def material_laws(self, calc: Calc) -> Materials:
        fc, fy = cylinder_strength(calc, self.concrete), self.steel.fy
        Es = steel_modulus(calc, self.steel, self.default_steel_modulus)
        stress = self.block_stress(calc, fc)
        if self.settings.get("reduced_area") and self.section.steel_area < 0.01 * self.section.gross_area:
            self.concrete_share = self.effective_share(calc, self.section.steel_area, self.section.gross_area)
            calc.assume("The reduced effective area is spread over the whole section, as a lower concrete stress.")
            stress = stress_on_reduced_area(calc, self.concrete_share, stress)
        block = StressBlock(stress, self.block_depth(calc, fc))
        limits = StrainLimits(self.ultimate_strain(calc))
        return Materials(block, PiecewiseLinear.elastic_plastic(fy, Es), limits, fc, block.strength, fy, Es)

    def check_scope(self, calc: Calc) -> None:
        calc.at_most(
            self.greatest_yield.clause, "Yield strength", self.steel.fy, self.greatest_yield(calc), Stress, "scope"
        )

    def elastic_modulus(self, calc: Calc) -> float:
        if self.concrete.density is not None:
            return float(self.weighted_modulus(calc, self.concrete.density, self.materials.strength))
        calc.assume("With no `density`, the concrete is of normal weight.")
        return float(self.concrete_modulus(calc, self.materials.strength))

    def length_factor(self, calc: Calc, braced: bool, psi_top: float, psi_bottom: float) -> float:
        return alignment_chart(
            calc, braced, psi_top, psi_bottom, self.chart_clause if braced else self.sway_length_clause
        )

    def design_moments(self, x: Axis, y: Axis) -> list[Demand]:
        return one_axis_at_a_time(self.about(x), self.about(y), "minimum moment")

    @abstractmethod
    def about(self, axis: Axis) -> tuple[DesignMoment, DesignMoment]:
        """The design moment without the minimum moment, and with it."""

    def radius(self, axis: Axis, calc: Calc) -> float:
        if self.section.outline.is_rectangle and self.settings["radius"] == "code":
            return float(self.rectangle_radius(calc, axis.shape.depth))
        return float(self.section_radius(calc, axis.shape.Ig, self.section.gross_area))

    def is_slender(self, axis: Axis, ends: EndMoments) -> Any:
        calc = axis.member_calc
        slenderness = self.slenderness(calc, axis.le, self.radius(axis, calc))
        if self.greatest_slenderness:
            most = self.greatest_slenderness
            calc.at_most(most.clause, "Slenderness for the moment magnifier", slenderness, most(calc), Ratio, "scope")
        if axis.member.braced:
            limit = self.braced_limit(calc, self.moment_ratio(calc, ends.M1, ends.M2))
            return self.braced_slender(calc, slenderness, limit)
        return self.sway_slender(calc, slenderness, self.sway_limit(calc))

    def buckling_load(self, axis: Axis, calc: Calc, le: float, beta_d: Any) -> Array:
        Ec = self.elastic_modulus(calc.about(""))
        Ig = calc.solved("Ig", "Gross moment of inertia", axis.shape.Ig, Inertia)
        if self.settings["ei"] == "gross":
            EI = self.stiffness_gross(calc, Ec, Ig, beta_d)
        else:
            Is = calc.solved("Ise", "Moment of inertia of the bars", axis.shape.Is, Inertia)
            EI = self.stiffness_with_steel(calc, Ec, Ig, self.materials.Es, Is, beta_d)
        return self.critical_load(calc, EI, le)  # type: ignore[no-any-return]

    def uniform_moment_factor(self, calc: Calc, end_ratio: float) -> float:
        return float(self.moment_gradient(calc, self.moment_ratio(calc, end_ratio, 1.0)))

    def check_bars(self, calc: Calc) -> None:
        self.check_steel_area(calc)
        if detailing.has_real_bars(calc, self.section):
            self.check_bar_count(calc)
            detailing.check_bar_gap(calc, self.section, self.concrete, self.bar_gap)

    def check_steel_area(self, calc: Calc) -> None:
        As, Ag, clause = self.section.steel_area, self.section.gross_area, self.effective_share.clause
        if self.concrete_share < 1:
            rho = effective_steel_ratio(calc, As, self.concrete_share, Ag)
            calc.at_least(clause, "Steel ratio on the reduced area", rho, self.least_steel(calc))
            return
        if self.effective_share(calc.where(False), As, Ag) < 1 and 2 * As / Ag >= self.least_steel(calc.where(False)):
            calc = calc.advising(
                f"An oversized column may use a reduced effective area ({clause.number}): set `reduced_area = true`"
            )
        detailing.check_steel_ratio(calc, self.section, self.least_steel, self.most_steel)

    def check_bar_count(self, calc: Calc) -> None:
        triangular = len(self.section.outline.rings[0]) == 3
        detailing.check_bar_count(calc, self.section, self.bar_count, self.ties.spiral, triangular)

    def check_ties(self, calc: Calc, ties: Ties) -> None:
        if ties.spiral:
            self.check_spiral(calc, ties)
            return
        bars = self.section.diameters
        detailing.check_tie_size(calc, ties, self.tie_size, bars.max())
        # With no tie size, the least that the code allows gives the closest spacing.
        size = ties.diameter or self.tie_size(calc.where(False), bars.max())
        detailing.check_tie_spacing(calc, ties, self.tie_spacing, bars.min(), size, least_side(self.section))

    def check_spiral(self, calc: Calc, ties: Ties) -> None:
        detailing.check_tie_size(calc, ties, self.spiral_size)
        if ties.diameter is None or ties.spacing is None:
            calc.not_checked(
                "Pitch and ratio of the spiral, on which its phi depends: give `ties.size` and `ties.spacing`."
            )
            return
        detailing.check_tie_spacing(calc, ties, self.most_pitch, ties.diameter)
        least = self.least_pitch(calc, ties.diameter, self.concrete.aggregate or 0.0)
        calc.at_least(self.least_pitch.clause, "Pitch of the spiral", ties.spacing, least, Length)
        if ties.fy is None:
            calc.assume("With no `ties.fy`, the spiral has the yield strength of the bars.")
        clause = self.least_spiral_ratio.clause
        core = detailing.spiral_core(calc, self.section, clause, ties.diameter)
        strengths = (self.materials.strength, ties.fy or self.steel.fy, self.greatest_spiral_yield(calc))
        needed = self.least_spiral_ratio(calc, self.section.gross_area, core, *strengths)
        calc.at_least(clause, "Spiral ratio", self.spiral_ratio(calc, ties.diameter, core, ties.spacing), needed)
