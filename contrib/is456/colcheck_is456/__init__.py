"""IS 456:2000. Here fck is the cube strength."""

from collections.abc import Iterable
from math import sqrt
from typing import Any

import numpy as np

from colcheck.provisions import (
    ASSUMPTION,
    MINIMUM_ECCENTRICITY,
    N_MM,
    PARTLY,
    SECONDARY,
    STANDARD,
    UNVERIFIED,
    Area,
    Array,
    Axis,
    Calc,
    Code,
    Combination,
    Demand,
    DesignMoment,
    Document,
    Flag,
    Force,
    Length,
    Loads,
    Materials,
    Moment,
    Option,
    ParabolaRectangle,
    PiecewiseLinear,
    Ratio,
    StrainLimits,
    Stress,
    Ties,
    balanced_point,
    contour_method,
    cube_strength,
    detailing,
    formulas,
    hookimpl,
    interp,
    is_circle,
    is_ring,
    least_side,
    one_axis_at_a_time,
    rule,
    steel_modulus,
)  # fmt: skip

IS = Document("IS 456:2000")
COMBINATIONS = IS("36.4.1", STANDARD, "Load combinations")
STRAIN_LIMITS = IS("39.1", STANDARD, "Strain limits")
STEEL_CURVE = IS("38.1", SECONDARY, "Stress-strain curve of the steel")
BALANCED_LOAD = IS("39.7.1.1", STANDARD, "Balanced load")
BARS = IS("26.5.3.1", STANDARD, "Longitudinal steel")
OVERSIZED = IS("26.5.3.1(b)", STANDARD, "Least steel in an oversized column")

# Fig. 23A: stress over fyd, and the inelastic strain at it.
COLD_WORKED = ((0.8, 0), (0.85, 0.0001), (0.9, 0.0003), (0.95, 0.0007), (0.975, 0.001), (1, 0.002))

default_steel_modulus = formulas.metric_steel_modulus.cite(IS("5.6.3", STANDARD))
slenderness = formulas.depth_slenderness.cite(IS("25.1.2", STANDARD))
is_slender = formulas.reaches_limit.cite(IS("25.1.2", STANDARD))
greatest_length = formulas.sixty_widths.cite(IS("25.3.1", STANDARD))
cantilever_length = formulas.cantilever_height.cite(IS("25.3.2", STANDARD))
minimum_moment = formulas.minimum_moment.cite(IS("25.4", STANDARD))
at_least_minimum = formulas.at_least_minimum.cite(IS("39.2", STANDARD))
initial_moment = formulas.equivalent_moment.cite(IS("39.7.1", STANDARD))
reduction = formulas.added_moment_reduction.cite(BALANCED_LOAD)
bar_count = formulas.four_or_six_bars.cite(BARS)
bar_size = formulas.twelve_millimetre_bars.cite(BARS)
bar_gap = formulas.bar_or_aggregate_gap.cite(IS("26.3.2", SECONDARY))
tie_size = formulas.quarter_bar_tie.cite(IS("26.5.3.2(c)", STANDARD))


@rule("Ec", IS("6.2.3.1", PARTLY), units=N_MM)
def concrete_modulus(fck: Stress) -> Stress:
    """Concrete modulus."""
    return 5000 * sqrt(fck)


@rule("fcd", IS("38.1", STANDARD))
def peak_stress(fck: Stress) -> Stress:
    """Design concrete stress."""
    return 0.67 * fck / 1.5


@rule("fyd", IS("36.4.2", STANDARD))
def design_yield(fy: Stress) -> Stress:
    """Design yield strength."""
    return fy / 1.15


@rule("e_min", IS("25.4", STANDARD), units=N_MM)
def minimum_eccentricity(lu: Length, D: Length) -> Length:
    """Minimum eccentricity."""
    return max(lu / 500 + D / 30, 20)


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


@rule("Puz", IS("39.6", STANDARD))
def squash_load(fck: Stress, Ag: Area, Asc: Area, fy: Stress) -> Force:
    """Design resistance to axial load alone."""
    return 0.45 * fck * (Ag - Asc) + 0.75 * fy * Asc


@rule("alpha_n", IS("39.6", STANDARD))
def contour_exponent(Pu: Force, Puz: Force) -> Ratio:
    """Contour exponent."""
    return interp(Pu / Puz, [0.2, 0.8], [1, 2])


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


@rule("rho_min", BARS)
def least_steel() -> Ratio:
    """Least steel ratio."""
    return 0.008


@rule("As_min", OVERSIZED)
def steel_for_the_load(Pu: Force, fck: Stress, fy: Stress, Ag: Area) -> Area:
    """0.8 % of the area that carries the load by 39.3, and at least a pedestal's 0.15 %."""
    return max(0.008 * min(Pu / (0.4 * fck * 0.992 + 0.67 * fy * 0.008), Ag), 0.0015 * Ag)


@rule("rho_max", BARS)
def most_steel() -> Ratio:
    """Greatest steel ratio."""
    return 0.06


@rule("c_min", IS("26.4.2.1", STANDARD), units=N_MM)
def least_cover(db: Length, b: Length) -> Length:
    """Least cover to the main bars."""
    return 25 if b <= 200 and db <= 12 else max(40, db)


@rule("s_max", IS("26.5.3.2(c)", STANDARD), units=N_MM)
def tie_pitch(b: Length, db_min: Length) -> Length:
    """Greatest pitch of ties."""
    return min(b, 16 * db_min, 300)


@rule("s_max", IS("26.5.3.2(d)", STANDARD), units=N_MM)
def most_helix_pitch(Dc: Length) -> Length:
    """Greatest pitch of a helix."""
    return min(75, Dc / 6)


@rule("s_min", IS("26.5.3.2(d)", STANDARD), units=N_MM)
def least_helix_pitch(dt: Length) -> Length:
    """Least pitch of a helix."""
    return max(25, 3 * dt)


@rule("cold_worked", STEEL_CURVE, units=N_MM)
def is_cold_worked(fy: Stress) -> Flag:
    """Bars above Fe 250 follow the rounded curve of Fig. 23A."""
    return fy > 250


def exponent(code: Code, calc: Calc, N: Array, Mux: Array, Muy: Array) -> Any:
    return contour_exponent(calc, N, code.squash_load(calc))


class Is456(Code):
    id = "is456"
    title = "IS 456:2000"
    version = "0.1.0"
    contract = 1
    strength_clause = IS("39.5", STANDARD, "Axial load with bending")
    biaxial_methods = (contour_method("is456", "IS 456 contour", IS("39.6", STANDARD), exponent),)
    options = (
        MINIMUM_ECCENTRICITY,
        Option("reduced_area", False, "Take the least steel on the area of concrete that the load needs"),
        Option("helix_pitch", False, "Hold a helix to the pitch that its extra strength needs, though none is counted"),
    )
    cantilever_factor = (2.0, IS("Table 28", STANDARD, "Effective length"))
    reads = frozenset({"aggregate"})
    has_no_rule_for = (
        "phi: its partial factors are in the design strengths.",
        "An axial cap: the minimum eccentricity limits the load.",
        "EI, creep or a storey magnifier: slender columns get an additional moment.",
    )
    leaves_out = (
        "The shortcut of 39.3, and the 5 % more strength of a helix (39.4).",
        "Pedestals, and a storey's mean slenderness.",
    )

    def material_laws(self, calc: Calc) -> Materials:
        fck, fy = cube_strength(calc, self.concrete), self.steel.fy
        calc.where(not 20 <= fck <= 55).warn("IS 456 asks for M20 at least, and its rules may not hold above M55.")
        calc.where(fy > 550).warn("The steel is above Fe 550; confirm that IS 456 covers this grade.")
        fcd, fyd, Es = (
            peak_stress(calc, fck),
            design_yield(calc, fy),
            steel_modulus(calc, self.steel, default_steel_modulus),
        )
        steel = PiecewiseLinear.elastic_plastic(fyd, Es)
        if is_cold_worked(calc, fy):
            points = sorted(
                (sign * (share * fyd / Es + inelastic), sign * share * fyd)
                for share, inelastic in COLD_WORKED
                for sign in (1, -1)
            )
            steel = PiecewiseLinear(*zip(*points, strict=True))
        bending = calc.given("eps_cu", "Concrete strain limit in bending", 0.0035, Ratio, STRAIN_LIMITS)
        uniform = calc.given("eps_c2", "Concrete strain limit in uniform compression", 0.002, Ratio, STRAIN_LIMITS)
        return Materials(ParabolaRectangle(fcd, uniform), steel, StrainLimits(bending, uniform), fck, fcd, fyd, Es)

    def combinations(self) -> Iterable[Combination]:
        yield Combination(COMBINATIONS, dead=1.5, live=(1.5, 0), roof=(1.5, 0), snow=(1.5, 0))
        for kind in ("wind", "earthquake"):
            yield Combination(COMBINATIONS, dead=(1.5, 0.9), **{kind: 1.5})
            yield Combination(COMBINATIONS, dead=1.2, live=(1.2, 0), roof=(1.2, 0), snow=(1.2, 0), **{kind: 1.2})

    def elastic_modulus(self, calc: Calc) -> float:
        return float(concrete_modulus(calc, self.materials.strength))

    def squash_load(self, calc: Calc) -> float:
        return float(
            squash_load(calc, self.materials.strength, self.section.gross_area, self.section.steel_area, self.steel.fy)
        )

    def length_factor(self, calc: Calc, braced: bool, psi_top: float, psi_bottom: float) -> float:
        top, bottom = joint_share(calc.about("top"), psi_top), joint_share(calc.about("bottom"), psi_bottom)
        return float((no_sway_factor if braced else sway_factor)(calc, top + bottom, top * bottom))

    def design_moments(self, x: Axis, y: Axis) -> list[Demand]:
        slender = [self.is_slender(x), self.is_slender(y)]
        x.calc.where(slender[0] != slender[1]).assume(
            "A column slender about one axis gets additional moments about both."
        )
        about_x, about_y = self.about(x, any(slender)), self.about(y, any(slender))
        apart = self.minimums_apart(x.calc, not any(slender))
        return one_axis_at_a_time(about_x, about_y, "minimum eccentricity", apart=apart)

    def is_slender(self, axis: Axis) -> bool:
        calc, width = axis.member_calc, least_side(self.section)
        if axis.member.has_free_end:
            clause, most = cantilever_length.clause, cantilever_length(calc, width, axis.shape.depth)
        else:
            clause, most = greatest_length.clause, greatest_length(calc, width)
        calc.where(not axis.member.braced and axis.le < 1.2 * axis.member.length * (1 - 1e-9)).warn(
            f"k about {axis.name} is below 1.2, the least that E-1 advises for a sway column."
        )
        calc.at_most(clause, "Unsupported length", axis.member.length, most, Length, "scope")
        return bool(is_slender(calc, slenderness(calc, axis.le, axis.shape.slender_depth), 12))

    def about(self, axis: Axis, slender: bool) -> tuple[DesignMoment, DesignMoment]:
        """The design moment without the minimum eccentricity, and with it."""
        calc, ends = axis.calc, axis.ends()
        floor = minimum_moment(calc, axis.N, minimum_eccentricity(calc, axis.member.length, axis.shape.depth))
        if not slender:
            return DesignMoment(ends.M2, ends), DesignMoment(at_least_minimum(calc, ends.M2, floor), ends, floor)
        Pb, _ = balanced_point(self.model, axis.name, 0.002)
        calc.solved("Pb", "Load with a strain of 0.002 in the outermost bars", Pb, Force, BALANCED_LOAD)
        K = reduction(calc, self.squash_load(calc.about("")), axis.N, Pb)
        M_a = additional_moment(calc, axis.N, axis.shape.slender_depth, axis.le)
        Mi = initial_moment(calc, ends.M1, ends.M2) if axis.member.braced else ends.M2
        plain, raised = total_moment(calc, Mi, K, M_a, ends.M2), total_with_minimum(calc, Mi, floor, K, M_a, ends.M2)
        return DesignMoment(plain, ends), DesignMoment(raised, ends, floor)

    def check_bars(self, calc: Calc) -> None:
        section = self.section
        advice = f"An oversized column may use a reduced effective area ({OVERSIZED.number}): set `reduced_area = true`"
        is_light = section.steel_area < least_steel(calc.where(False)) * section.gross_area
        least = None if self.settings["reduced_area"] else least_steel
        detailing.check_steel_ratio(calc.advising(advice) if is_light else calc, section, least, most_steel)
        if not detailing.has_real_bars(calc, section):
            return
        detailing.check_bar_count(calc, section, bar_count, self.ties.spiral or is_ring(section))
        detailing.check_bar_size(calc, section, bar_size)
        detailing.check_bar_gap(calc, section, self.concrete, bar_gap)
        cover = least_cover(calc, section.diameters.max(), least_side(section))
        calc.at_least(least_cover.clause, "Cover to the main bars", section.covers.min(), cover, Length)
        if section.outline.is_rectangle or is_circle(section):
            bars = section.points @ [1, 1j]
            around = bars[np.argsort(np.angle(bars - bars.mean()))]
            calc.at_most(
                BARS, "Bar spacing round the perimeter", np.abs(around - np.roll(around, 1)).max(), 300, Length
            )
        else:
            calc.not_checked("Bar spacing round the perimeter of a polygon.")

    def check_under_load(self, calc: Calc, loads: Loads) -> None:
        if self.settings["reduced_area"]:
            least = steel_for_the_load(calc, loads.N, self.materials.strength, self.steel.fy, self.section.gross_area)
            calc.at_least(OVERSIZED, "Steel area", self.section.steel_area, least, Area)

    def check_ties(self, calc: Calc, ties: Ties) -> None:
        detailing.check_tie_size(calc, ties, tie_size, self.section.diameters.max())
        if not (ties.spiral and self.settings["helix_pitch"]):
            calc.where(ties.spiral).assume("A helix adds no strength here, so it is held to the rules for ties.")
            detailing.check_tie_spacing(calc, ties, tie_pitch, least_side(self.section), self.section.diameters.min())
        elif ties.diameter and ties.spacing:
            core = detailing.spiral_core(calc, self.section, most_helix_pitch.clause, ties.diameter)
            detailing.check_tie_spacing(calc, ties, most_helix_pitch, core)
            calc.at_least(
                least_helix_pitch.clause, "Pitch", ties.spacing, least_helix_pitch(calc, ties.diameter), Length
            )
        else:
            calc.not_checked("Pitch of the helix: give `ties.size` and `ties.spacing`.")


@hookimpl
def colcheck_codes() -> list[type[Code]]:
    return [Is456]
