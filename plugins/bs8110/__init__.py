"""BS 8110-1: the editions of 1985 and 1997, and 1997 as amended in 2005."""

from typing import Any

import numpy as np

from colcheck.plugins import british
from colcheck.provisions import (
    DOUBTFUL,
    METHODS,
    N_MM,
    PARTLY,
    SECONDARY,
    UNVERIFIED,
    Area,
    Array,
    Axis,
    Calc,
    Clause,
    Code,
    ConcreteLaw,
    DesignMoment,
    Document,
    EndMoments,
    Flag,
    Force,
    Length,
    Materials,
    Member,
    Moment,
    Option,
    ParabolaRectangle,
    PiecewiseLinear,
    Ratio,
    StrainLimits,
    Stress,
    StressBlock,
    balanced_point,
    cube_strength,
    detailing,
    formulas,
    hookimpl,
    is_symmetric_rectangle,
    rule,
    steel_modulus,
)

BS = Document("BS 8110-1")
PART_2 = Document("BS 8110-2")
_FACTORS = BS("2.4.4.1", PARTLY)
_ADDITIONAL = BS("3.8.3.1", SECONDARY)
BRACED_TABLE = BS("Table 3.19", SECONDARY, "Effective height of a braced column")
UNBRACED_TABLE = BS("Table 3.20", SECONDARY, "Effective height of an unbraced column")
TABLES_OF_1985 = {
    True: BS("Table 3.21", SECONDARY, BRACED_TABLE.title),
    False: BS("Table 3.22", SECONDARY, UNBRACED_TABLE.title),
}
ONE_MOMENT = BS("3.8.3.3", UNVERIFIED, "Slender column bent about one axis")
LONG_ABOUT_MAJOR_AXIS = BS("3.8.3.4", UNVERIFIED, "le/h above 20 under a major-axis moment")
DEEP_SECTION = BS("3.8.3.5", UNVERIFIED, "h/b of 3 or more under a major-axis moment")
BALANCED_LOAD = BS("3.8.1.1", PARTLY, "Balanced load")
_END_CONDITIONS = {
    True: {(1, 1): 0.75, (1, 2): 0.8, (1, 3): 0.9, (2, 2): 0.85, (2, 3): 0.95, (3, 3): 1.0},
    False: {(1, 1): 1.2, (1, 2): 1.3, (1, 3): 1.6, (2, 2): 1.5, (2, 3): 1.8, (1, 4): 2.2},
}

concrete_factor = british.concrete_factor.cite(_FACTORS)
peak_stress = british.peak_stress.cite(BS("3.4.4.1", SECONDARY))
peak_strain = british.peak_strain.cite(BS("2.5.3", PARTLY))
ultimate_strain = british.ultimate_strain.cite(BS("3.4.4.1", UNVERIFIED))
design_yield = formulas.design_yield.cite(BS("Fig 2.2", PARTLY))
default_steel_modulus = formulas.metric_steel_modulus.cite(BS("Fig 2.2", PARTLY))
initial_moment = formulas.equivalent_moment.cite(BS("3.8.3.2", SECONDARY))
reduction = formulas.added_moment_reduction.cite(_ADDITIONAL)
exceptional_squash_load = british.exceptional_squash_load.cite(_ADDITIONAL)
bar_gap = formulas.bar_or_aggregate_gap.cite(BS("3.12.11.1", UNVERIFIED))


@rule("gamma_s", _FACTORS)
def steel_factor(exceptional: Flag, edition_1997: Flag) -> Ratio:
    """Partial factor for steel."""
    return 1 if exceptional else 1.05 if edition_1997 else 1.15


@rule("lambda_b", BS("3.4.4.1", SECONDARY))
def block_depth() -> Ratio:
    """Depth of the block over that of the neutral axis."""
    return 0.9


@rule("Ec", PART_2("Part 2, 7.2", PARTLY), units=N_MM)
def concrete_modulus(fcu: Stress) -> Stress:
    """Concrete modulus."""
    return 20000 + 200 * fcu


@rule("N_38", BS("3.8.4.3", SECONDARY))
def nominal_axial_resistance(fcu: Stress, Ag: Area, Asc: Area, fy: Stress, edition_1997: Flag) -> Force:
    """For information: the shortcut for a short braced column with no significant moment."""
    return 0.4 * fcu * (Ag - Asc) + (0.8 if edition_1997 else 0.75) * fy * Asc


@rule("N_39", BS("3.8.4.4", SECONDARY))
def balanced_beams_resistance(fcu: Stress, Ag: Area, Asc: Area, fy: Stress, edition_1997: Flag) -> Force:
    """For information: the shortcut for a short braced column under nearly symmetric beams."""
    return 0.35 * fcu * (Ag - Asc) + (0.7 if edition_1997 else 0.67) * fy * Asc


@rule("e_min", BS("3.8.2.4", SECONDARY), units=N_MM)
def minimum_eccentricity(h: Length) -> Length:
    """Minimum eccentricity."""
    return min(0.05 * h, 20)


@rule("lambda_lim", BS("3.8.1.3", SECONDARY))
def slenderness_limit(braced: Flag) -> Ratio:
    """Slenderness limit."""
    return 15 if braced else 10


@rule("Nuz", _ADDITIONAL)
def squash_load(fcu: Stress, Ag: Area, Asc: Area, fy: Stress, edition_1997: Flag) -> Force:
    """Design resistance to axial load alone."""
    return 0.45 * fcu * (Ag - Asc) + (0.95 if edition_1997 else 0.87) * fy * Asc


@rule("Nbal", BALANCED_LOAD)
def balanced_load(fcu: Stress, b: Length, d_x: Length, h: Length, d_y: Length) -> Force:
    """Balanced load; the greater of the two axes, so that one K is safe for both."""
    return 0.25 * fcu * max(b * d_x, h * d_y)


@rule("beta_a", BS("3.8.3.1", PARTLY))
def deflection_factor(le: Length, b: Length) -> Ratio:
    """Deflection factor; b is the smaller side under one moment, and the depth in this plane under two."""
    return (le / b) ** 2 / 2000


@rule("M_add", _ADDITIONAL)
def additional_moment(N: Force, beta_a: Ratio, K: Ratio, h: Length) -> Moment:
    """Additional moment."""
    return N * beta_a * K * h


@rule("M_t", BS("3.8.3.2", DOUBTFUL))
def braced_total(M2: Moment, M_e: Moment, M1: Moment, M_add: Moment) -> Moment:
    """Total moment, braced; M1 counts by its size, which is the safe reading of Fig 3.20."""
    return max(M2, M_e + M_add, abs(M1) + M_add / 2)


@rule("M_t", BS("3.8.3.7", SECONDARY))
def unbraced_total(M2: Moment, M_add: Moment) -> Moment:
    """Total moment, unbraced."""
    return M2 + M_add


@rule("rho_min", BS("3.12.5.3", SECONDARY))
def least_steel() -> Ratio:
    """Least steel ratio."""
    return 0.004


class Bs8110(british.British):
    id = "bs8110"
    title = "BS 8110-1"
    strength_clause = BS("3.8.4.1", UNVERIFIED, "Analysis of sections")
    options = (
        Option("edition", "2005", "2005 is the 1997 text as amended; 1997 has 1.05 on steel", ("1985", "1997", "2005")),
        Option("concrete_law", "block", "The simplified block, or the curve of Fig 2.1", ("block", "parabola")),
        *british.OPTIONS,
    )
    biaxial_methods = (METHODS["bs8110"],)
    reads = frozenset({"aggregate", "end_conditions"})
    has_no_rule_for = (
        "phi: its partial factors are in the design strengths.",
        "An axial cap: the minimum eccentricity limits the load. Equations 38 and 39 are printed for information.",
        "EI, a buckling load or a storey magnifier: slender columns get an additional moment.",
    )
    leaves_out = (
        *british.LEAVES_OUT,
        "The storey-average deflection (3.8.3.8), and moments passed to adjoining members.",
    )

    combination_clause = BS("Table 2.1", PARTLY, "Load combinations")
    least_dead_with_wind = 1.0
    biaxial_clause = BS("3.8.3.6", PARTLY, "Slender column bent about both axes")
    side_ratio = formulas.side_ratio.cite(BS("3.8.1", PARTLY))
    braced_factor = formulas.braced_closed_form.cite(PART_2("Part 2, 2.5", PARTLY))
    sway_factor = formulas.british_sway_form.cite(PART_2("Part 2, 2.5", PARTLY))
    base_ratio = british.base_ratio.cite(PART_2("Part 2, 2.5", UNVERIFIED))
    greatest_height = formulas.sixty_widths.cite(BS("3.8.1.7", SECONDARY))
    cantilever_height = formulas.cantilever_height.cite(BS("3.8.1.8", PARTLY))
    slenderness = formulas.depth_slenderness.cite(BS("3.8.1.3", SECONDARY))
    slenderness_limit = slenderness_limit
    slender = formulas.reaches_limit.cite(BS("3.8.1.3", SECONDARY))
    minimum_eccentricity = minimum_eccentricity
    minimum_moment = formulas.minimum_moment.cite(BS("3.8.2.4", SECONDARY))
    at_least_minimum = formulas.at_least_minimum.cite(BS("3.8.2.4", SECONDARY))
    least_steel = least_steel
    most_steel = british.steel_cast_vertically.cite(BS("3.12.6.2", SECONDARY))
    most_steel_cast_horizontally = british.steel_cast_horizontally.cite(BS("3.12.6.2", PARTLY))
    bar_count = formulas.four_or_six_bars.cite(BS("3.12.5.3", PARTLY))
    bar_size = formulas.twelve_millimetre_bars.cite(BS("3.12.5.3", PARTLY))
    link_size = formulas.quarter_bar_tie.cite(BS("3.12.7.1", SECONDARY))
    link_spacing = british.link_spacing.cite(BS("3.12.7.1", SECONDARY))

    def material_laws(self, calc: Calc) -> Materials:
        fcu, fy = cube_strength(calc, self.concrete), self.steel.fy
        exceptional, edition_1997 = self.settings["exceptional"], self.settings["edition"] == "1997"
        calc.where(edition_1997 and fy >= 499).warn(
            "No edition of BS 8110 pairs fy = 500 MPa with a steel factor of 1.05."
        )
        calc.where(fy > 500).warn("BS 8110 lists no bar above 500 MPa; its steel curve is extended to this grade.")
        self.cantilever_factor = (_END_CONDITIONS[False][1, 4], self.height_table(braced=False))
        gamma_c = concrete_factor(calc, exceptional)
        fcd, fyd = (
            peak_stress(calc, fcu, gamma_c),
            design_yield(calc, fy, steel_factor(calc, exceptional, edition_1997)),
        )
        Es = steel_modulus(calc, self.steel, default_steel_modulus)
        concrete: ConcreteLaw
        if self.settings["concrete_law"] == "block":
            concrete = StressBlock(fcd, block_depth(calc))
        else:
            concrete = ParabolaRectangle(fcd, peak_strain(calc, fcu, gamma_c))
        limits = StrainLimits(ultimate_strain(calc))
        self.axial_terms = (fcu, self.section.gross_area, self.section.steel_area, fy, edition_1997)
        nominal_axial_resistance(calc, *self.axial_terms)
        balanced_beams_resistance(calc, *self.axial_terms)
        return Materials(concrete, PiecewiseLinear.elastic_plastic(fyd, Es), limits, fcu, fcd, fyd, Es)

    def elastic_modulus(self, calc: Calc) -> float:
        return float(concrete_modulus(calc, self.materials.strength))

    def squash_load(self, calc: Calc) -> float:
        if self.settings["exceptional"]:
            areas = (self.section.gross_area, self.section.steel_area)
            return float(exceptional_squash_load(calc, self.materials.fcd, *areas, self.materials.fyd))
        return float(squash_load(calc, *self.axial_terms))

    def height_table(self, braced: bool) -> Clause:
        if self.settings["edition"] == "1985":
            return TABLES_OF_1985[braced]
        return BRACED_TABLE if braced else UNBRACED_TABLE

    def own_length_factor(self, calc: Calc, member: Member) -> float | None:
        if not member.end_conditions:
            return None
        top, bottom = member.end_conditions
        table = self.height_table(member.braced)
        beta = _END_CONDITIONS[member.braced].get((min(top, bottom), max(top, bottom)))
        if beta is None:
            calc.find("scope", table, f"the table has no entry for end conditions {top} and {bottom}")
            return 1.0
        return float(
            calc.given("k", f"Effective height factor for end conditions {top} and {bottom}", beta, Ratio, table)
        )

    def may_bend_alone(self, axis: Axis) -> bool:
        shape, calc = axis.shape, axis.calc.under(british.ADDITIONAL)
        too_long = shape.depth > shape.width and axis.le > 20 * shape.depth
        clause = DEEP_SECTION if shape.depth >= 3 * shape.width else LONG_ABOUT_MAJOR_AXIS if too_long else ONE_MOMENT
        allowed = super().may_bend_alone(axis) and not too_long
        return bool(calc.given("alone", "The rule for one moment applies as well", allowed, Flag, clause))

    def reductions(self, x: Axis, y: Axis) -> tuple[Array, Array]:
        calc, section = x.calc.about("").under(british.ADDITIONAL), self.section
        if is_symmetric_rectangle(section):
            depths = (section.b, x.shape.effective_depth, section.h, y.shape.effective_depth)
            Nbal = balanced_load(calc, self.materials.strength, *depths)
        else:
            Nbal = max(balanced_point(self.model, axis, self.materials.fyd / self.materials.Es)[0] for axis in "xy")
            calc.solved("Nbal", "Balanced load; the greater of the two axes", Nbal, Force, BALANCED_LOAD)
        K = reduction(calc, self.squash_load(calc), x.N, Nbal)
        return K, K

    def second_order(
        self, axis: Axis, other: Axis, ends: EndMoments, floor: Array, K: Array, alone: Any
    ) -> tuple[DesignMoment, DesignMoment]:
        calc, depth = axis.calc.under(british.ADDITIONAL), axis.shape.slender_depth
        beta_a = deflection_factor(calc, axis.le, np.where(alone, min(depth, axis.shape.width), depth))
        M_add = additional_moment(calc, axis.N, beta_a, K, depth)
        if axis.member.braced:
            total = braced_total(calc, ends.M2, initial_moment(calc, ends.M1, ends.M2), ends.M1, M_add)
        else:
            calc.not_checked("The storey's average deflection (3.8.3.8): this column's own is used.")
            total = unbraced_total(calc, ends.M2, M_add)
        return DesignMoment(total, ends), DesignMoment(self.at_least_minimum(calc, total, floor), ends, floor)

    def check_bar_gap(self, calc: Calc) -> None:
        detailing.check_bar_gap(calc, self.section, self.concrete, bar_gap)


@hookimpl
def colcheck_codes() -> list[type[Code]]:
    return [Bs8110]
