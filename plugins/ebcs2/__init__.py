"""EBCS-2:1995, the Ethiopian Building Code Standard for concrete."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from colcheck.plugins.ebcs2 import rules
from colcheck.provisions import (
    ASSUMPTION,
    METHODS,
    PARTLY,
    Array,
    Axis,
    Calc,
    Code,
    Combination,
    ConcreteLaw,
    Demand,
    DesignMoment,
    EndMoments,
    Length,
    Materials,
    Moment,
    Option,
    ParabolaRectangle,
    PiecewiseLinear,
    Ratio,
    StrainLimits,
    Stress,
    StressBlock,
    Ties,
    balanced_point,
    cylinder_strength,
    detailing,
    hookimpl,
    is_ring,
    least_side,
    steel_modulus,
)


class Ebcs2(Code):
    id = "ebcs2"
    title = "EBCS-2:1995"
    strength_clause = rules.EBCS("4.2.2", PARTLY, "Strain distribution at the ultimate limit state")
    options = (
        Option("class", "I", "Class of works; Class II has higher factors", ("I", "II"), aliases={"1": "I", "2": "II"}),
        Option("accidental", False, "The material factors of an accidental situation"),
        Option("concrete_law", "parabola", "The parabola-rectangle, or the block", ("parabola", "block")),
        Option("k2", "iterated", "The curvature factor as Md/Mbal, or 1.0", ("iterated", "one")),
        Option("sway_formula", "full", "Sway effective length from both ratios, or from their mean", ("full", "mean")),
    )
    biaxial_methods = (METHODS["ebcs2"],)
    permitted_methods = (METHODS["separate"],)
    reads = frozenset(
        {
            "sustained",
            "sway moments",
            "storey_load",
            "storey_buckling",
            "stability_index",
            "sway_magnifier",
            "aggregate",
        }
    )
    has_no_rule_for = (
        "phi: its partial factors are in the design strengths.",
        "An axial cap or a minimum eccentricity: the additional eccentricity is always added instead.",
    )
    leaves_out = (
        "Accidental combinations of actions.",
        "The substitute frame of 4.4.12: each column's own EI is summed.",
    )
    rule_modules = (rules.__name__,)
    sustained_share = rules.sustained_share

    def material_laws(self, calc: Calc) -> Materials:
        situation = (self.settings["class"] == "II", self.settings["accidental"])
        fck = cylinder_strength(calc, self.concrete, rules.cylinder_from_grade)
        fcd = rules.design_strength(calc, fck, rules.concrete_factor(calc, *situation))
        fyd = rules.design_yield(calc, self.steel.fy, rules.steel_factor(calc, *situation))
        Es = steel_modulus(calc, self.steel, rules.default_steel_modulus)
        bending = calc.given("eps_cu", "Concrete strain limit in bending", 0.0035, Ratio, rules.STRAIN_LIMITS)
        uniform = calc.given(
            "eps_c2", "Concrete strain limit in uniform compression", 0.002, Ratio, rules.STRAIN_LIMITS
        )
        steel = calc.given("eps_su", "Steel strain limit in tension", 0.01, Ratio, rules.STRAIN_LIMITS)
        concrete: ConcreteLaw = ParabolaRectangle(fcd, uniform)
        if self.settings["concrete_law"] == "block":
            calc.warn("The block is meant for sections partly in tension; here it is used for all.")
            concrete = StressBlock(fcd, calc.given("lambda_b", "Depth of the block over x", 0.8, Ratio, rules.BLOCK))
        law = PiecewiseLinear.elastic_plastic(fyd, Es)
        return Materials(concrete, law, StrainLimits(bending, uniform, steel), fck, fcd, fyd, Es)

    def check_scope(self, calc: Calc) -> None:
        calc.where(self.settings["accidental"]).warn(
            "The accidental material factors are only for accidental loads, and any actions are still combined with "
            "the normal load factors. This is no check of normal use."
        )
        calc.where(self.steel.fy > 600).warn("The steel is above 600 MPa; confirm that EBCS-2 covers this grade.")
        grade = 1.25 * self.materials.strength
        calc.at_least(rules.GRADES, "Concrete grade", grade, 15, Stress, "scope")
        if self.settings["class"] == "II":
            calc.at_most(rules.CLASS_OF_WORKS, "Concrete grade in Class II works", grade, 20, Stress, "scope")
        else:
            calc.at_most(rules.GRADES, "Concrete grade", grade, 60, Stress, "scope")

    def combinations(self) -> Iterable[Combination]:
        def imposed(factor: float) -> dict[str, Any]:
            return dict.fromkeys(("live", "roof", "snow"), (factor, 0))

        # The rule for several actions is in doubt, so all imposed loads count as one action at the full factor.
        yield Combination(rules.ONE_ACTION, dead=(1.3, 1.0), **imposed(1.6))
        yield Combination(rules.ONE_ACTION, dead=(1.3, 1.0), wind=1.6)
        yield Combination(rules.SEVERAL_ACTIONS, dead=(1.3, 1.0), **imposed(1.35), wind=1.35)
        yield Combination(rules.PRACTICE, dead=0.9, wind=1.3)
        yield Combination(rules.PRACTICE, dead=0.75 * 1.3, **imposed(0.75 * 1.6), earthquake=1.0)

    def elastic_modulus(self, calc: Calc) -> float:
        return float(rules.concrete_modulus(calc, self.materials.strength))

    def length_factor(self, calc: Calc, braced: bool, psi_top: float, psi_bottom: float) -> float:
        sway = rules.sway_factor if self.settings["sway_formula"] == "full" else rules.simple_sway_factor
        return float((rules.non_sway_factor if braced else sway)(calc, psi_top, psi_bottom))

    def base_restraint(self, calc: Calc, braced: bool, fixed: bool) -> float:
        return float(rules.fixed_base(calc)) if fixed else super().base_restraint(calc, braced, fixed)

    def design_moments(self, x: Axis, y: Axis) -> list[Demand]:
        return [Demand("design moments", self.about(x), self.about(y))]

    def about(self, axis: Axis) -> DesignMoment:
        calc, member_calc, ends = axis.calc, axis.member_calc, axis.ends()
        e_a = rules.additional_eccentricity(calc, axis.le)
        slenderness = rules.slenderness(member_calc, axis.le, axis.shape.radius)
        most = rules.greatest_slenderness
        member_calc.at_most(most.clause, "Slenderness", slenderness, most(member_calc), Ratio, "scope")
        if axis.member.braced:
            Q = axis.field("stability_index")
            calc.unless(np.isnan(Q)).at_most(
                rules.NON_SWAY, "Stability index of a braced storey", Q, 0.1, Ratio, "scope"
            )
        else:
            ends, stable = self.sway(axis, slenderness)
            calc = calc.where(stable)
            # The code gives e2 for non-sway columns; a sway column is checked for it too, as if braced.
            member_calc = calc.about(f"{axis.name}_braced")
            slenderness = rules.slenderness(member_calc, axis.braced_le, axis.shape.radius)
        limit = rules.non_sway_limit(member_calc, rules.moment_ratio(member_calc, ends.M1, ends.M2))
        slender = rules.slender(member_calc, slenderness, limit)
        moment = rules.end_moment(calc, ends.M2, axis.N, e_a)
        if slender.any():
            calc = calc.where(slender)
            M_0 = rules.first_order_moment(calc, rules.equivalent_moment(calc, ends.M1, ends.M2), axis.N, e_a)
            e_2 = self.second_order_eccentricity(axis, calc, slenderness, M_0)
            moment = np.where(slender, rules.total_moment(calc, M_0, axis.N, e_2, moment), moment)
        return DesignMoment(moment, ends)

    def sway(self, axis: Axis, slenderness: float) -> tuple[EndMoments, Any]:
        calc, Q, given = axis.calc, axis.field("stability_index"), ~np.isnan(axis.field("sway_magnifier"))
        limit = rules.sway_limit(calc, axis.N, self.materials.fcd, self.section.gross_area)
        slender = rules.slender(calc, slenderness, limit) | given
        axis.ignore_storey(calc.unless(slender))
        calc.where(axis.le < 1.15 * axis.member.length * (1 - 1e-9)).warn(
            f"k about {axis.name} is below 1.15, the least that 4.4.7 gives a sway column."
        )
        calc = calc.where(slender)
        by_sums = calc.where(np.isnan(Q) & ~given)
        Q = np.where(np.isnan(Q), rules.storey_ratio(by_sums, *axis.storey(by_sums, self.sway_buckling_load)), Q)
        computed = calc.unless(given)
        stable = computed.stable(rules.SWAY, "Storey load", Q, 1.0)
        computed = computed.where(stable)
        computed.at_most(rules.SWAY, "Storey load ratio for amplified sway moments", Q, 0.25, Ratio, "scope")
        delta_s = np.where(slender, axis.given_magnifier(calc, rules.sway_magnifier(computed, Q)), 1.0)
        stable = stable | given | ~slender
        return axis.amplified_ends(calc.where(stable), delta_s, rules.amplified_top, rules.amplified_bottom), stable

    def sway_buckling_load(self, axis: Axis) -> Array:
        calc, shape = axis.calc.about(f"{axis.name}_sway"), axis.shape
        EI = rules.sway_stiffness(calc, self.materials.fcd, shape.Ig, self.materials.Es, shape.Is, axis.sustained(calc))
        return np.asarray(rules.buckling_load(calc, EI, axis.le))

    def second_order_eccentricity(self, axis: Axis, calc: Calc, slenderness: float, M_0: Array) -> Array:
        k_1 = rules.slenderness_factor(calc, slenderness)
        full = rules.full_deflection(calc, k_1, axis.braced_le, axis.shape.effective_depth)
        _, M_bal = balanced_point(self.model, axis.name, self.materials.fyd / self.materials.Es)
        calc.solved("M_bal", "Moment resistance at the balanced point", M_bal, Moment)

        def settled(sheet: Calc, e_2max: Any) -> Any:
            if self.settings["k2"] == "one":
                k_2 = sheet.given("k_2", "Curvature factor, on the safe side", 1.0, Ratio, ASSUMPTION)
            else:
                k_2 = rules.curvature_factor(sheet, M_0, M_bal, axis.N, e_2max)
            return rules.second_order_eccentricity(sheet, k_2, e_2max)

        e_2, beta_d = settled(calc, full), axis.sustained(calc)
        creep = calc.where(beta_d > 0).about(f"{axis.name}_creep")
        crept = settled(creep, rules.crept_deflection(creep, full, beta_d))
        return np.asarray(rules.eccentricity_with_creep(calc.where(beta_d > 0), crept, e_2, axis.N, M_0))

    def check_bars(self, calc: Calc) -> None:
        calc.at_least(rules.least_size.clause, "Least side", least_side(self.section), rules.least_size(calc), Length)
        detailing.check_steel_ratio(calc, self.section, rules.least_steel, rules.most_steel)
        if detailing.has_real_bars(calc, self.section):
            detailing.check_bar_count(calc, self.section, rules.bar_count, is_ring(self.section))
            detailing.check_bar_size(calc, self.section, rules.bar_size)
            detailing.check_bar_gap(calc, self.section, self.concrete, rules.bar_gap)

    def check_ties(self, calc: Calc, ties: Ties) -> None:
        bars = self.section.diameters
        detailing.check_tie_size(calc, ties, rules.link_size, bars.max())
        detailing.check_tie_spacing(calc, ties, rules.link_spacing, bars.min(), least_side(self.section), ties.spiral)


@hookimpl
def colcheck_codes() -> list[type[Code]]:
    return [Ebcs2]
