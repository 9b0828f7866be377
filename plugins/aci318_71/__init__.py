"""ACI 318-71. It has an inch-pound edition only, so its empirical formulas stay in those units in an SI file."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from attrs import evolve

from colcheck.plugins.aci import formulas as aci
from colcheck.plugins.aci.family import AREA_OPTION, EI_OPTION, RADIUS_OPTION, Aci318
from colcheck.provisions import (
    ASSUMPTION,
    KIP_IN,
    MECHANICS,
    METHODS,
    MINIMUM_ECCENTRICITY,
    PARTLY,
    SECONDARY,
    UNVERIFIED,
    Array,
    Axis,
    Calc,
    Code,
    Combination,
    Demand,
    DesignMoment,
    Document,
    EndMoments,
    Flag,
    Force,
    Length,
    Method,
    Moment,
    Ratio,
    ResistanceFactor,
    Stress,
    detailing,
    formulas,
    hookimpl,
    is_circle,
    is_ring,
    one_axis_at_a_time,
    rule,
)

ACI = Document("ACI 318-71")
GRAVITY = ACI("9.3.1", PARTLY, "Dead and live load")
WIND = ACI("9.3.2", UNVERIFIED, "Combinations with wind")
EARTHQUAKE = ACI("9.3.3", UNVERIFIED, "Combinations with earthquake")
UNBRACED_CM = ACI("10.11.5", UNVERIFIED, "Cm of an unbraced column")
_RISING_PHI = ACI("9.2.1.2(c)", PARTLY)
_STOREY = ACI("10.11.5.1", PARTLY)


@rule("phi_c", ACI("9.2.1.2", UNVERIFIED))
def compression_phi(spiral: Flag) -> Ratio:
    """Capacity reduction factor in compression."""
    return 0.75 if spiral else 0.7


low_axial_load = aci.low_axial_load.cite(_RISING_PHI)


@rule("usual", _RISING_PHI, units=KIP_IN)
def usual_section(fy: Stress, symmetric: Flag, gamma: Ratio) -> Flag:
    """phi may rise from 0.10 f'c Ag whatever the balanced load; gamma is (h - d' - ds)/h."""
    return fy <= 60 and symmetric and gamma >= 0.7


@rule("P_low", ACI("9.2.1.2(d)", UNVERIFIED))
def low_load_of_other_sections(P_low: Force, phi_c: Ratio, Pb: Force) -> Force:
    """Load below which phi rises; kept above zero so that phi has no jump."""
    return max(min(P_low, phi_c * Pb), P_low / 1000)


@rule("phi", _RISING_PHI)
def phi_at_load(phi_c: Ratio, Pu: Force, P_low: Force) -> Ratio:
    """Capacity reduction factor at the factored load."""
    return max(0.9 - (0.9 - phi_c) * Pu / P_low, phi_c)


@rule("phi", _RISING_PHI)
def phi_at_strength(phi_c: Ratio, Pn: Force, P_low: Force) -> Ratio:
    """Capacity reduction factor: the line in Pu, solved for Pu = phi Pn."""
    return max(0.9 / (1 + (0.9 - phi_c) * max(Pn, 0) / P_low), phi_c)


@rule("e_min", ACI("10.3.6", SECONDARY), units=KIP_IN)
def minimum_eccentricity(h: Length, spiral: Flag) -> Length:
    """Minimum eccentricity."""
    return max(1, (0.05 if spiral else 0.1) * h)


minimum_moment = formulas.minimum_moment.cite(ACI("10.3.6", SECONDARY))
at_least_minimum = formulas.at_least_minimum.cite(ACI("10.11.6", PARTLY))


@rule("lambda_lim", ACI("10.11.4", SECONDARY))
def braced_limit(r_m: Ratio) -> Ratio:
    """Slenderness limit, braced."""
    return 34 - 12 * r_m


@rule("beta_d", ACI("Notation", SECONDARY))
def sustained_share(N_sus: Force, N: Force, M_sus: Moment, M: Moment) -> Ratio:
    """Dead-load share of the moment; of the axial force where there is no moment."""
    return min(M_sus / M, 1) if M > 0 else min(max(N_sus / N, 0), 1) if N > 0 else 1


@rule("load_ratio", MECHANICS)
def buckling_ratio(Pu: Force, phi: Ratio, Pc: Force) -> Ratio:
    """Load over the reduced buckling load."""
    return Pu / (phi * Pc)


@rule("delta", ACI("10.11.5", PARTLY))
def magnifier(Cm: Ratio, Pu: Force, phi: Ratio, Pc: Force) -> Ratio:
    """Moment magnifier."""
    return max(Cm / (1 - Pu / (phi * Pc)), 1)


@rule("delta_s", _STOREY)
def storey_magnifier(sum_P: Force, phi_c: Ratio, sum_Pc: Force) -> Ratio:
    """Magnifier of the storey."""
    return max(1 / (1 - sum_P / (phi_c * sum_Pc)), 1)


@rule("delta", _STOREY)
def greater_magnifier(delta_s: Ratio, delta: Ratio) -> Ratio:
    """The storey's magnifier or the braced column's, whichever is greater."""
    return max(delta_s, delta)


@rule("fy_max", ACI("10.9.2", UNVERIFIED), units=KIP_IN)
def greatest_spiral_yield() -> Stress:
    """Greatest yield strength of a spiral."""
    return 60


def not_for_circles(method: Method) -> Method:
    def exclusions(code: Code, actions: Any) -> Iterator[tuple[Any, str]]:
        yield is_circle(code.section), "it is not needed: a circle bends about one axis"
        yield from method.exclusions(code, actions)

    return evolve(method, exclusions=exclusions)


class Aci31871(Aci318):
    id = "aci318-71"
    title = "ACI 318-71"
    strength_clause = ACI("10.3.1", PARTLY, "Strength under axial load and bending")
    options = (EI_OPTION, RADIUS_OPTION, AREA_OPTION, MINIMUM_ECCENTRICITY)
    biaxial_methods = (not_for_circles(METHODS["reciprocal"]), not_for_circles(METHODS["linear"]))
    reads = frozenset(
        {"sustained", "storey_load", "storey_buckling", "stability_index", "sway_magnifier"}
        | {"density", "aggregate", "ties.fy"}
    )
    has_no_rule_for = (
        "An axial cap: the minimum eccentricity does that job.",
        "A biaxial formula: the reciprocal load and straight-line contour are the practice of its time.",
        "Splitting sway from gravity moments: an unbraced column's whole moment is magnified.",
    )
    leaves_out = (
        "Earth and fluid pressure (9.3.4, 9.3.5).",
        "The precast minimum eccentricity.",
        "The limit of 0.75 of the balanced steel ratio at low axial load (10.3.2).",
    )
    joint_stiffness = (1.0, 0.5, ASSUMPTION)
    sustained_share = sustained_share

    default_steel_modulus = aci.steel_modulus.cite(ACI("8.3.2", PARTLY))
    concrete_modulus = aci.concrete_modulus.cite(ACI("8.3.1", UNVERIFIED))
    weighted_modulus = aci.weighted_modulus.cite(ACI("8.3.1", SECONDARY))
    ultimate_strain = aci.ultimate_strain.cite(ACI("10.2.3", SECONDARY))
    block_stress = aci.block_stress.cite(ACI("10.2.7", PARTLY))
    block_depth = aci.block_depth.cite(ACI("10.2.7", UNVERIFIED))
    greatest_yield = aci.grade_80.cite(ACI("9.4", UNVERIFIED))

    chart_clause = sway_length_clause = ACI("10.11.3", SECONDARY, "Effective length")
    rectangle_radius = aci.rectangle_radius.cite(ACI("10.11.2", PARTLY))
    section_radius = aci.section_radius.cite(ACI("10.11.2", UNVERIFIED))
    slenderness = formulas.radius_slenderness.cite(ACI("10.11.4", SECONDARY))
    greatest_slenderness = aci.greatest_slenderness.cite(ACI("10.11.4", SECONDARY))
    moment_ratio = formulas.end_moment_ratio.cite(ACI("10.11.6", PARTLY))
    braced_limit = braced_limit
    braced_slender = sway_slender = formulas.reaches_limit.cite(ACI("10.11.4", SECONDARY))
    sway_limit = aci.sway_limit.cite(ACI("10.11.4", SECONDARY))
    stiffness_with_steel = aci.stiffness_with_steel.cite(ACI("10.11.5", PARTLY))
    stiffness_gross = aci.stiffness_gross.cite(ACI("10.11.5", PARTLY))
    critical_load = formulas.euler_load.cite(ACI("10.11.5", PARTLY))
    moment_gradient = aci.moment_gradient.cite(ACI("10.11.5", PARTLY))
    magnifier = magnifier
    magnified_moment = aci.magnified_moment.cite(ACI("10.11.5", PARTLY))

    least_steel = aci.least_steel.cite(ACI("10.9.1", SECONDARY))
    effective_share = aci.effective_share.cite(ACI("10.8.4", UNVERIFIED))
    most_steel = aci.most_steel.cite(ACI("10.9.1", SECONDARY))
    bar_count = formulas.four_or_six_bars.cite(ACI("10.9.1", UNVERIFIED))
    bar_gap = aci.bar_gap.cite(ACI("7.4", UNVERIFIED))
    tie_size = aci.tie_size.cite(ACI("7.12.3", UNVERIFIED))
    tie_spacing = aci.tie_spacing.cite(ACI("7.12.3", UNVERIFIED))
    spiral_size = aci.spiral_size.cite(ACI("7.12.2", UNVERIFIED))
    least_pitch = aci.least_pitch.cite(ACI("7.12.2", UNVERIFIED))
    most_pitch = aci.most_pitch.cite(ACI("7.12.2", UNVERIFIED))
    spiral_ratio = aci.spiral_ratio.cite(MECHANICS)
    least_spiral_ratio = aci.least_spiral_ratio.cite(ACI("10.9.2", UNVERIFIED))
    greatest_spiral_yield = greatest_spiral_yield

    def combinations(self) -> Iterable[Combination]:
        def live(factor: float) -> dict[str, Any]:
            return dict.fromkeys(("live", "roof", "snow"), (factor, 0))

        yield Combination(GRAVITY, dead=1.4, **live(1.7))
        yield Combination(WIND, dead=0.75 * 1.4, **live(0.75 * 1.7), wind=0.75 * 1.7)
        yield Combination(WIND, dead=0.9, wind=1.3)
        yield Combination(EARTHQUAKE, dead=0.75 * 1.4, **live(0.75 * 1.7), earthquake=0.75 * 1.7 * 1.1)
        yield Combination(EARTHQUAKE, dead=0.9, earthquake=1.3 * 1.1)

    def resistance_factor(self, calc: Calc) -> ResistanceFactor:
        self.phi_c = compression_phi(calc, self.ties.spiral)
        self.P_low = low_axial_load(calc, self.materials.strength, self.section.gross_area)
        gamma = min(2 * shape.effective_depth / shape.depth - 1 for shape in self.shapes.values())
        if not usual_section(calc, self.steel.fy, self.section.doubly_symmetric, gamma):
            strain = self.steel.fy / self.materials.Es
            angles = np.arange(4) * np.pi / 2
            Pb = min(self.model.at_tension_strain(strain, angle).N for angle in angles)
            calc.solved("Pb", "Least nominal balanced load about either axis", Pb, Force, ACI("10.3.3", SECONDARY))
            self.P_low = low_load_of_other_sections(calc, self.P_low, self.phi_c, Pb)
        return ResistanceFactor(lambda sheet, Pn, strain: phi_at_strength(sheet, self.phi_c, Pn, self.P_low))

    def design_moments(self, x: Axis, y: Axis) -> list[Demand]:
        about_x, about_y = self.about(x), self.about(y)
        slender = [
            self.is_magnified(evolve(a, calc=a.calc.where(False)), own[0].ends)
            for a, own in ((x, about_x), (y, about_y))
        ]
        apart = self.minimums_apart(x.calc, ~(slender[0] | slender[1]))
        return one_axis_at_a_time(about_x, about_y, "minimum moment", apart=apart)

    def is_magnified(self, axis: Axis, ends: EndMoments) -> Any:
        given = ~np.isnan(axis.field("sway_magnifier"))
        return self.is_slender(axis, ends) | (given & (not axis.member.braced))

    def about(self, axis: Axis) -> tuple[DesignMoment, DesignMoment]:
        calc, ends = axis.calc, axis.ends()
        floor = minimum_moment(calc, axis.N, minimum_eccentricity(calc, axis.shape.depth, self.ties.spiral))
        plain, raised = ends.M2, at_least_minimum(calc, ends.M2, floor)
        slender = self.is_magnified(axis, ends)
        axis.ignore_storey(calc.unless(slender | axis.member.braced))
        if np.any(slender):
            calc = calc.where(slender)
            delta, stable = self.column_magnifier(axis, calc, ends)
            if not axis.member.braced:
                delta_s, storey_stable = self.storey_magnifier(axis, calc)
                stable = stable & storey_stable
                delta = greater_magnifier(calc.where(stable), delta_s, delta)
            delta, calc = np.where(slender, delta, 1.0), calc.where(stable)
            raised = self.magnified_moment(calc, delta, raised)
            plain = self.magnified_moment(calc.where(floor > plain).about(f"{axis.name}_actual"), delta, plain)
        return DesignMoment(plain, ends), DesignMoment(raised, ends, floor)

    def column_magnifier(self, axis: Axis, calc: Calc, ends: EndMoments) -> tuple[Array, Any]:
        Pc = self.buckling_load(axis, calc, axis.braced_le, axis.sustained(calc))
        phi = phi_at_load(calc, self.phi_c, axis.N, self.P_low)
        stable = calc.stable(magnifier.clause, "Load", buckling_ratio(calc, axis.N, phi, Pc), 1.0)
        if axis.member.braced:
            Cm = self.moment_gradient(calc, self.moment_ratio(calc.where(False), ends.M1, ends.M2))
        else:
            Cm = calc.given("Cm", "Cm of an unbraced column", 1.0, Ratio, UNBRACED_CM)
        return magnifier(calc.where(stable), Cm, axis.N, phi, Pc), stable

    def storey_magnifier(self, axis: Axis, calc: Calc) -> tuple[Array, Any]:
        computed = np.isnan(axis.field("sway_magnifier"))
        sheet = calc.where(computed)
        load, buckling = axis.storey(sheet, self.sway_buckling_load)
        ratio = buckling_ratio(sheet.about(f"{axis.name}_sway"), load, self.phi_c, buckling)
        stable = sheet.stable(_STOREY, "Storey load", ratio, 1.0)
        delta_s = storey_magnifier(sheet.where(stable), load, self.phi_c, buckling)
        return axis.given_magnifier(calc, delta_s), stable | ~computed

    def sway_buckling_load(self, axis: Axis) -> Array:
        calc = axis.calc.about(f"{axis.name}_sway")
        return self.buckling_load(axis, calc, axis.le, axis.sustained(calc))

    def magnifier_terms(self, axis: Axis) -> tuple[Array, Callable[[Array, float], Array]]:
        calc = axis.calc
        Pc, phi = (
            self.buckling_load(axis, calc, axis.braced_le, axis.sustained(calc)),
            phi_at_load(calc, self.phi_c, axis.N, self.P_low),
        )
        return phi * Pc, lambda share, ends: magnifier(calc, self.uniform_moment_factor(calc, ends), share, 1.0, 1.0)

    def check_bar_count(self, calc: Calc) -> None:
        detailing.check_bar_count(calc, self.section, self.bar_count, self.ties.spiral or is_ring(self.section))


@hookimpl
def colcheck_codes() -> list[type[Code]]:
    return [Aci31871]
