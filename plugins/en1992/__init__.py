"""EN 1992-1-1:2004, with the combinations of EN 1990."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from attrs import evolve, frozen

from colcheck.plugins.en1992 import annexes, rules
from colcheck.provisions import (
    ASSUMPTION,
    METHODS,
    MINIMUM_ECCENTRICITY,
    Area,
    Array,
    Axis,
    Calc,
    Code,
    Combination,
    ConcreteLaw,
    Demand,
    DesignMoment,
    Force,
    Loads,
    Materials,
    Member,
    Option,
    ParabolaRectangle,
    PiecewiseLinear,
    Ratio,
    Rule,
    StrainLimits,
    Stress,
    StressBlock,
    Ties,
    corner_count,
    cylinder_strength,
    detailing,
    hookimpl,
    is_circle,
    is_symmetric_rectangle,
    least_side,
    one_axis_at_a_time,
    steel_modulus,
)

# EN 1990 Table A1.1: psi_0 and psi_2 of imposed load, by category.
_CATEGORIES = {"A": (0.7, 0.3), "B": (0.7, 0.3), "C": (0.7, 0.6), "D": (0.7, 0.6), "E": (1.0, 0.8)}
_Pair = tuple[DesignMoment, DesignMoment]
_ANNEX_SPELLINGS = {"gb": "uk", "et": "ethiopia", "ethiopian": "ethiopia", "en": "recommended"}


@frozen(eq=False)
class _Raised(DesignMoment):
    imperfect: Any = 0.0
    """Its size with the imperfection, before the minimum."""


class En1992(Code):
    id = "en1992"
    title = "EN 1992-1-1:2004"
    strength_clause = rules.EN("6.1", "Bending with axial force")
    options = (
        Option("annex", "recommended", "National values", tuple(annexes.ANNEXES), aliases=_ANNEX_SPELLINGS),
        Option("second_order", "curvature", "Nominal curvature, or nominal stiffness", ("curvature", "stiffness")),
        Option("concrete_law", "parabola", "The laws of 3.1.7", ("parabola", "bilinear", "block")),
        Option(
            "c", None, "Curvature distribution factor; when absent 10, or 8 under a constant moment", within=(8, 10)
        ),
        Option("imperfection", "inclination", "From theta_i, or l0/400 when braced", ("inclination", "l0/400")),
        Option("creep", None, "Final creep coefficient; from Annex B when absent", within=(0, 10)),
        Option("humidity", 50.0, "Relative humidity in percent, for Annex B", within=(20, 100)),
        Option("age", 28.0, "Age at loading in days, for Annex B", within=(1, 36500)),
        Option("category", "B", "Category of imposed load, for psi_0 and psi_2", tuple(_CATEGORIES)),
        Option("combination", "6.10", "Expression 6.10, or the pair 6.10a and 6.10b", ("6.10", "6.10ab")),
        Option("accidental", False, "The material factors of an accidental situation"),
        MINIMUM_ECCENTRICITY,
    )
    permitted_methods = (METHODS["en1992"],)
    reads = frozenset({"sustained", "aggregate", "flexibility"})
    has_no_rule_for = (
        "phi: its partial factors are in the design strengths.",
        "An axial cap: the strain limit in uniform compression and the minimum eccentricity limit the load.",
        "A storey magnifier among its member methods: an unbraced column is checked with its own effective length.",
    )
    leaves_out = (
        "The general method (5.8.6), the 10 % rule, the simplified stiffness (5.26), and global second-order effects.",
        "The rising branch of the steel law, and aggregates other than quartzite.",
        "Separate checks about each axis (5.8.9(3)): the biaxial check is always made.",
        "Closer links beside beams and at laps, snow above 1000 m, and accidental combinations of actions.",
    )
    rule_modules = (rules.__name__, annexes.__name__)
    joint_stiffness = (1.0, 1.0, ASSUMPTION)
    sustained_share = rules.sustained_share

    def replacements(self) -> Mapping[Rule, Rule]:
        return {**annexes.ANNEXES[self.settings["annex"]], **self.replaces}

    def material_laws(self, calc: Calc) -> Materials:
        fck, accidental = cylinder_strength(calc, self.concrete, rules.cylinder_from_class), self.settings["accidental"]
        fcd = rules.design_strength(calc, rules.long_term_factor(calc), fck, rules.concrete_factor(calc, accidental))
        fyd = rules.design_yield(calc, self.steel.fy, rules.steel_factor(calc, accidental))
        Es = steel_modulus(calc, self.steel, rules.default_steel_modulus)
        # Above C90 the column is not covered; the laws of C90 then give its figures.
        concrete, limits = self.concrete_law(calc, min(fck, 90), fcd)
        rules.pivot_depth(calc, limits.uniform, limits.concrete)
        narrowed = None
        if isinstance(concrete, StressBlock) and is_symmetric_rectangle(self.section):
            calc.assume("The block is whole under one moment, and loses a tenth as a second one narrows the zone.")
            narrowed = evolve(concrete, strength=rules.block_stress(calc.about("skew"), min(fck, 90), fcd, True))
        return Materials(concrete, PiecewiseLinear.elastic_plastic(fyd, Es), limits, fck, fcd, fyd, Es, narrowed)

    def concrete_law(self, calc: Calc, fck: float, fcd: float) -> tuple[ConcreteLaw, StrainLimits]:
        ultimate = rules.ultimate_strain(calc, fck)
        if self.settings["concrete_law"] == "parabola":
            peak = rules.parabola_strain(calc, fck, ultimate)
            return ParabolaRectangle(fcd, peak, rules.parabola_exponent(calc, fck)), StrainLimits(ultimate, peak)
        knee = rules.bilinear_strain(calc, fck)
        if self.settings["concrete_law"] == "bilinear":
            return PiecewiseLinear((0, knee), (0, fcd)), StrainLimits(ultimate, knee)
        narrowing = not is_symmetric_rectangle(self.section)
        block = StressBlock(rules.block_stress(calc, fck, fcd, narrowing), rules.block_depth(calc, fck))
        return block, StrainLimits(ultimate, knee)

    def check_scope(self, calc: Calc) -> None:
        calc.at_least(rules.CLASSES, "Concrete strength", self.materials.strength, 12, Stress, "scope")
        calc.at_most(rules.CLASSES, "Concrete strength", self.materials.strength, 90, Stress, "scope")
        calc.at_least(rules.STEEL_GRADES, "Yield strength", self.steel.fy, 400, Stress, "scope")
        calc.at_most(rules.STEEL_GRADES, "Yield strength", self.steel.fy, 600, Stress, "scope")
        detailing.check_not_a_wall(calc, self.section, rules.side_ratio, 4)
        calc.where(self.settings["accidental"]).warn(
            "The accidental material factors are only for accidental loads, and any actions are still combined with "
            "the fundamental load factors. This is no check of normal use."
        )

    def combinations(self) -> Iterable[Combination]:
        calc, (live_0, live_2) = self.new_calc(), _CATEGORIES[self.settings["category"]]
        roof_0, wind_0 = rules.roof_combination_factor(calc), rules.wind_combination_factor(calc)
        psi_0 = {"live": live_0, "roof": roof_0, "snow": 0.5, "wind": wind_0}
        paired = self.settings["combination"] == "6.10ab"
        dead = 1.35 * (rules.permanent_reduction(calc) if paired else 1)

        def with_and_without_wind(leading: str | None, permanent: float) -> Iterable[Combination]:
            factors: dict[str, Any] = {kind: (1.5 * (1 if kind == leading else psi), 0) for kind, psi in psi_0.items()}
            wind = factors.pop("wind")[0]
            if leading != "wind":
                yield Combination(rules.FUNDAMENTAL, leading, dead=(permanent, 1.0), **factors)
            yield Combination(rules.FUNDAMENTAL, leading, dead=(permanent, 1.0), **factors, wind=wind)

        yield Combination(rules.FUNDAMENTAL, dead=(1.35, 1.0))
        if paired:
            yield from with_and_without_wind(None, 1.35)
        for leading in psi_0:
            yield from with_and_without_wind(leading, dead)
        yield Combination(rules.SEISMIC, dead=1.0, live=(live_2, 0), earthquake=1.0)

    def lasting_factor(self, kind: str, factor: float, share: float | None) -> float:
        """The quasi-permanent combination, which is unfactored."""
        psi_2 = {"dead": 1.0, "live": _CATEGORIES[self.settings["category"]][1]}.get(kind, 0.0)
        return psi_2 if share is None else share * float(np.sign(factor))

    def elastic_modulus(self, calc: Calc) -> float:
        return float(rules.concrete_modulus(calc, self.materials.strength))

    def length_factor(self, calc: Calc, braced: bool, psi_top: float, psi_bottom: float) -> float:
        top, bottom = rules.flexibility(calc.about("top"), psi_top), rules.flexibility(calc.about("bottom"), psi_bottom)
        return float((rules.braced_factor if braced else rules.unbraced_factor)(calc, top, bottom))

    def footing_restraint(self, calc: Calc, psi: float) -> float:
        return float(rules.footing_ratio(calc, psi))

    def own_length_factor(self, calc: Calc, member: Member) -> float | None:
        if not member.flexibility:
            return None
        calc.where(min(member.flexibility) < 0.1).assume("A flexibility below 0.1 is raised to that advised minimum.")
        factor = rules.braced_factor if member.braced else rules.unbraced_factor
        return float(factor(calc, *(max(end, 0.1) for end in member.flexibility)))

    def design_moments(self, x: Axis, y: Axis) -> list[Demand]:
        about_x, about_y = pairs = self.about(x), self.about(y)
        short = np.all([plain.size == plain.ends.M2 for plain, _ in pairs], axis=0)
        apart = self.minimums_apart(x.calc, short)
        demands = one_axis_at_a_time(about_x, about_y, "imperfection or minimum eccentricity", ~apart.when)
        # The imperfection is an addition, so it always acts with the other moment; only the minimum may stand apart.
        tilted_x, tilted_y = ((p, DesignMoment(getattr(r, "imperfect", r.size), p.ends)) for p, r in pairs)
        least_x, least_y = ((p, evolve(r, size=np.maximum(p.size, r.floor))) for p, r in pairs)
        demands += one_axis_at_a_time(tilted_x, tilted_y, "imperfection", apart.when)
        demands += one_axis_at_a_time(least_x, least_y, "minimum eccentricity", apart.when, apart)[1:]
        if is_circle(self.section):
            demands.append(self.along_resultant(x, tilted_x, y, tilted_y))
        return demands

    def along_resultant(self, x: Axis, about_x: _Pair, y: Axis, about_y: _Pair) -> Demand:
        """A circle has no axes of its own, so the worst imperfection lies in the plane of its moment."""
        weight = np.maximum(about_x[0].ends.weight, about_y[0].ends.weight)
        both = (about_x[0].size > 0) & (about_y[0].size > 0) & (weight > 0)
        Mx, My = (
            evolve(
                own[0],
                size=rules.along_resultant(axis.calc.where(both), own[0].size, own[1].size, other[0].size, weight),
            )
            for axis, own, other in ((x, about_x, about_y), (y, about_y, about_x))
        )
        return Demand("imperfection along the resultant", Mx, My, both)

    def about(self, axis: Axis) -> tuple[DesignMoment, DesignMoment]:
        """The design moment without the imperfection and minimum eccentricity, and with them."""
        ends = axis.ends()
        plain, imperfect = self.with_second_order(axis, ends.M1, ends.M2) if axis.member.length else (ends.M2, ends.M2)
        floor = rules.minimum_moment(axis.calc, axis.N, rules.minimum_eccentricity(axis.calc, axis.shape.depth))
        raised = rules.at_least_minimum(axis.calc, imperfect, floor)
        return DesignMoment(plain, ends), _Raised(raised, ends, floor, imperfect)

    def with_second_order(self, axis: Axis, M1: Array, M2: Array) -> tuple[Array, Array]:
        calc, braced, N = axis.calc.where(axis.N > 0), axis.member.braced, axis.N
        if braced and self.settings["imperfection"] == "l0/400":
            e_i = rules.simple_imperfection(calc, axis.le)
        else:
            e_i = rules.imperfection(calc, rules.inclination(calc, axis.member.length), axis.le)
        M_01, M_02 = rules.smaller_with_imperfection(calc, M1, N, e_i), rules.larger_with_imperfection(calc, M2, N, e_i)
        M_0 = rules.equivalent_moment(calc, M_01, M_02) if braced else M_02
        slenderness, Ac, laws = (
            rules.slenderness(calc, axis.le, axis.shape.radius),
            self.section.gross_area,
            self.materials,
        )
        phi_0 = self.creep_coefficient(calc.about(""))
        phi_ef = rules.effective_creep(calc, phi_0, axis.sustained(calc))
        if phi_0 <= 2:
            phi_ef = rules.creep_that_counts(calc, phi_ef, phi_0, slenderness, M2, N, axis.shape.depth)
        n = rules.relative_force(calc.about(""), N, Ac, laws.fcd)
        omega = rules.mechanical_ratio(calc.about(""), self.section.steel_area, laws.fyd, Ac, laws.fcd)
        limit = rules.slenderness_limit(calc, phi_ef, omega, rules.moment_ratio(calc, braced, M2, M_01, M_02), n)
        slender = rules.slender(calc, slenderness, limit) & (N > 0)
        if not slender.any():
            return M2, M_02

        calc, symmetric = calc.where(slender), self.section.symmetry[axis.name == "y"]
        if by_curvature := self.settings["second_order"] == "curvature" and symmetric:
            total, effect = rules.moment_with_deflection, self.deflection(axis, calc, slenderness, phi_ef, n, omega)
        else:
            calc.unless(symmetric).assume("Nominal curvature needs a symmetric section, so nominal stiffness is used.")
            total, effect = rules.magnified_moment, self.buckling_load(axis, calc, slenderness, phi_ef, n)
            calc = calc.where(calc.stable(total.clause, "Load", N, effect, Force))
        raised = total(calc, M_0, N, effect, M_02)
        perfect = calc.about(f"{axis.name}_perfect")
        plain = total(perfect, rules.equivalent_moment(perfect, M1, M2) if braced else M2, N, effect, M2)
        if by_curvature and braced:
            near_end, double = rules.moment_near_smaller_end, M_01 < 0
            raised = np.where(double, near_end(calc.where(double), raised, M_01, N, effect), raised)
            plain = np.where(double, near_end(perfect.where(double), plain, M_01, N, effect), plain)
        return np.where(slender, plain, M2), np.where(slender, raised, M_02)

    def creep_coefficient(self, calc: Calc) -> float:
        if self.settings["creep"] is not None:
            return float(
                calc.given("phi_0", "Final creep coefficient, as given", self.settings["creep"], Ratio, ASSUMPTION)
            )
        fck = self.materials.strength
        h_0 = rules.notional_size(calc, self.section.gross_area, self.section.outline.perimeter)
        phi_RH = rules.humidity_factor(calc, self.settings["humidity"], h_0, rules.strength_effect(calc, fck))
        return float(rules.creep_coefficient(calc, phi_RH, fck, self.settings["age"]))

    def deflection(self, axis: Axis, calc: Calc, slenderness: float, phi_ef: Array, n: Array, omega: float) -> Any:
        ends = evolve(axis, calc=calc.where(False)).ends()
        c = self.settings["c"] or rules.curvature_distribution(calc, ends.least, ends.M2, ends.weight)
        laws = self.materials
        K_r, K_phi = (
            rules.axial_correction(calc, omega, n),
            rules.creep_correction(calc, laws.strength, slenderness, phi_ef),
        )
        d = rules.effective_depth(calc, axis.shape.depth, axis.shape.Is, self.section.steel_area)
        return rules.deflection(calc, rules.curvature(calc, K_r, K_phi, laws.fyd, laws.Es, d), axis.le, c)

    def buckling_load(self, axis: Axis, calc: Calc, slenderness: float, phi_ef: Array, n: Array) -> Any:
        clause, rho = rules.nominal_stiffness.clause, self.section.steel_area / self.section.gross_area
        calc.at_least(clause, "Steel ratio for the nominal stiffness", rho, 0.002, Ratio, "scope")
        K_c = rules.cracking_factor(calc, self.materials.strength, n, slenderness, phi_ef)
        Ecm = self.elastic_modulus(calc.about(""))
        EI = rules.nominal_stiffness(calc, K_c, Ecm, axis.shape.Ig, self.materials.Es, axis.shape.Is)
        return rules.buckling_load(calc, EI, axis.le)

    def check_bars(self, calc: Calc) -> None:
        detailing.check_steel_ratio(calc, self.section, None, rules.most_steel)
        if detailing.has_real_bars(calc, self.section):
            detailing.check_bar_count(calc, self.section, rules.bar_count, corner_count(self.section))
            detailing.check_bar_size(calc, self.section, rules.bar_size)
            detailing.check_bar_gap(calc, self.section, self.concrete, rules.bar_gap)

    def check_under_load(self, calc: Calc, loads: Loads) -> None:
        least = rules.least_steel(calc, loads.N, self.materials.fyd, self.section.gross_area)
        calc.at_least(rules.least_steel.clause, "Steel area", self.section.steel_area, least, Area)

    def check_ties(self, calc: Calc, ties: Ties) -> None:
        calc.where(ties.spiral).assume("A spiral counts as links, and adds no strength.")
        bars = self.section.diameters
        detailing.check_tie_size(calc, ties, rules.link_size, bars.max())
        detailing.check_tie_spacing(calc, ties, rules.link_spacing, bars.min(), least_side(self.section))


@hookimpl
def colcheck_codes() -> list[type[Code]]:
    return [En1992]
