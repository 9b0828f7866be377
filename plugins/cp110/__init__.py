"""CP 110-1:1972."""

from typing import Any

import numpy as np

from colcheck.plugins import british
from colcheck.provisions import (
    ASSUMPTION,
    DOUBTFUL,
    METHODS,
    N_MM,
    PARTLY,
    UNVERIFIED,
    Area,
    Array,
    Axis,
    Calc,
    Code,
    ConcreteLaw,
    DesignMoment,
    Document,
    EndMoments,
    Flag,
    Force,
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
    balanced_point,
    cube_strength,
    formulas,
    hookimpl,
    interp,
    rule,
    steel_modulus,
)

CP = Document("CP 110-1:1972")
_FACTORS = CP("2.3.3.2", PARTLY)
_CONCRETE, _STEEL = CP("Fig 1", UNVERIFIED), CP("Fig 2", UNVERIFIED)
_MINIMUM = CP("3.5.5", DOUBTFUL)
_INITIAL = CP("3.5.7.1", UNVERIFIED)
BALANCED_LOAD = CP("3.5.7.4", UNVERIFIED, "Balanced load")

concrete_factor = british.concrete_factor.cite(_FACTORS)
peak_stress = british.peak_stress.cite(_CONCRETE)
peak_strain = british.peak_strain.cite(_CONCRETE)
ultimate_strain = british.ultimate_strain.cite(CP("3.5.5.1", UNVERIFIED))
design_yield = formulas.design_yield.cite(_STEEL)
default_steel_modulus = formulas.metric_steel_modulus.cite(_STEEL)
initial_moment = formulas.equivalent_moment.cite(_INITIAL)
exceptional_squash_load = british.exceptional_squash_load.cite(CP("3.5.6", UNVERIFIED))
reduction = formulas.added_moment_reduction.cite(CP("3.5.7.4", UNVERIFIED))


@rule("gamma_s", _FACTORS)
def steel_factor(exceptional: Flag) -> Ratio:
    """Partial factor for steel."""
    return 1 if exceptional else 1.15


@rule("fcd", CP("3.5.5.1", DOUBTFUL))
def block_stress(fcu: Stress, gamma_c: Ratio) -> Stress:
    """Stress of the simplified block, over the whole compression depth."""
    return 0.6 * fcu / gamma_c


@rule("fyc", _STEEL, units=N_MM)
def compression_yield(fy: Stress, gamma_s: Ratio) -> Stress:
    """Design steel strength in compression, reached at a strain of 0.002."""
    return fy / (gamma_s + fy / 2000)


@rule("eps_e", _STEEL)
def elastic_strain(fyd: Stress, Es: Stress) -> Ratio:
    """Strain at which the steel leaves the elastic line."""
    return 0.8 * fyd / Es


@rule("eps_y", _STEEL)
def yield_strain(fyd: Stress, Es: Stress) -> Ratio:
    """Strain at which the steel yields in tension."""
    return 0.002 + fyd / Es


@rule("Ec", CP("Table 1", UNVERIFIED), units=N_MM)
def concrete_modulus(fcu: Stress) -> Stress:
    """Concrete modulus."""
    return interp(fcu, [20, 25, 30, 40, 50, 60], [25000, 26000, 28000, 31000, 34000, 36000])


@rule("N_25", CP("3.5.3", DOUBTFUL))
def nominal_axial_resistance(fcu: Stress, Ag: Area, Asc: Area, fy: Stress) -> Force:
    """For information: the shortcut for a short braced column under axial load."""
    return 0.4 * fcu * (Ag - Asc) + 0.67 * fy * Asc


@rule("e_min", _MINIMUM)
def minimum_eccentricity(h: Length) -> Length:
    """Minimum eccentricity, with no upper limit."""
    return 0.05 * h


@rule("lambda_lim", CP("3.5.1.2", PARTLY))
def slenderness_limit(braced: Flag) -> Ratio:
    """Slenderness limit, braced or not."""
    return 12


@rule("Nuz", CP("3.5.6", UNVERIFIED))
def squash_load(fcu: Stress, Ag: Area, Asc: Area, fy: Stress) -> Force:
    """Design resistance to axial load alone."""
    return 0.45 * fcu * (Ag - Asc) + 0.75 * fy * Asc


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


@rule("rho_min", CP("3.11.4.1", DOUBTFUL))
def least_steel() -> Ratio:
    """Least steel ratio."""
    return 0.01


@rule("dt_min", CP("3.11.4.3", UNVERIFIED))
def link_size(db_max: Length) -> Length:
    """Least link diameter."""
    return db_max / 4


class Cp110(british.British):
    id = "cp110"
    title = "CP 110-1:1972"
    strength_clause = CP("3.5.5.1", UNVERIFIED, "Analysis of sections")
    options = (
        Option("concrete_law", "parabola", "The curve of Fig 1, or the simplified block", ("parabola", "block")),
        *british.OPTIONS,
    )
    biaxial_methods = (METHODS["cp110"],)
    has_no_rule_for = (
        "phi: its partial factors are in the design strengths.",
        "An axial cap: the minimum eccentricity limits the load. Equation 25 is printed for information.",
        "EI, a buckling load or a storey magnifier: slender columns get an additional moment.",
    )
    leaves_out = (
        *british.LEAVES_OUT,
        "The lower minimum steel of lightly loaded columns, which is in doubt.",
        "Table 15, which gives only ranges of effective height: give k or psi.",
        "The design formulas of 3.5.4 and 3.5.5.3, and the clear distance between bars.",
    )

    combination_clause = CP("2.3.3.1", UNVERIFIED, "Load combinations")
    least_dead_with_wind = 0.9
    biaxial_clause = CP("3.5.7.3", UNVERIFIED, "Slender column bent about both axes")
    side_ratio = formulas.side_ratio.cite(CP("3.5.1", UNVERIFIED))
    braced_factor = formulas.braced_closed_form.cite(CP("3.5.1.4", DOUBTFUL))
    sway_factor = formulas.british_sway_form.cite(CP("3.5.1.4", DOUBTFUL))
    base_ratio = british.base_ratio.cite(CP("3.5.1.4", DOUBTFUL))
    greatest_height = formulas.sixty_widths.cite(CP("3.5.1.5", UNVERIFIED))
    cantilever_height = formulas.cantilever_height.cite(CP("3.5.1.5", UNVERIFIED))
    slenderness = formulas.depth_slenderness.cite(CP("3.5.1.2", PARTLY))
    slenderness_limit = slenderness_limit
    slender = formulas.reaches_limit.cite(CP("3.5.1.2", PARTLY))
    minimum_eccentricity = minimum_eccentricity
    minimum_moment = formulas.minimum_moment.cite(_MINIMUM)
    at_least_minimum = formulas.at_least_minimum.cite(_MINIMUM)
    least_steel = least_steel
    most_steel = british.steel_cast_vertically.cite(CP("3.11.5", UNVERIFIED))
    most_steel_cast_horizontally = british.steel_cast_horizontally.cite(CP("3.11.5", UNVERIFIED))
    bar_count = formulas.four_or_six_bars.cite(CP("3.11.4.1", UNVERIFIED))
    bar_size = formulas.twelve_millimetre_bars.cite(CP("3.11.4.1", UNVERIFIED))
    link_size = link_size
    link_spacing = british.link_spacing.cite(CP("3.11.4.3", UNVERIFIED))

    def material_laws(self, calc: Calc) -> Materials:
        fcu, fy = cube_strength(calc, self.concrete), self.steel.fy
        gamma_c, gamma_s = (factor(calc, self.settings["exceptional"]) for factor in (concrete_factor, steel_factor))
        concrete: ConcreteLaw
        if self.settings["concrete_law"] == "block":
            concrete = StressBlock(block_stress(calc, fcu, gamma_c), 1.0)
        else:
            concrete = ParabolaRectangle(peak_stress(calc, fcu, gamma_c), peak_strain(calc, fcu, gamma_c))
        fyd, fyc = design_yield(calc, fy, gamma_s), compression_yield(calc, fy, gamma_s)
        Es = steel_modulus(calc, self.steel, default_steel_modulus)
        elastic = elastic_strain(calc, fyd, Es)
        calc.where(fy > 460.5).warn("CP 110 lists no bar above 460 MPa; its steel curve is extended to this grade.")
        calc.at_most(_STEEL, "Elastic strain of the steel", elastic, 0.002, Ratio, "scope")
        # Out of scope the curve would double back; it is kept rising so that a figure can still be given.
        knee = min(elastic, 0.999 * min(0.002, fyc / Es))
        steel = PiecewiseLinear(
            (-yield_strain(calc, fyd, Es), -elastic, knee, 0.002), (-fyd, -Es * elastic, Es * knee, fyc)
        )
        self.axial_terms = (fcu, self.section.gross_area, self.section.steel_area, fy)
        nominal_axial_resistance(calc, *self.axial_terms)
        return Materials(concrete, steel, StrainLimits(ultimate_strain(calc)), fcu, concrete.strength, fyd, Es)

    def elastic_modulus(self, calc: Calc) -> float:
        return float(concrete_modulus(calc, self.materials.strength))

    def squash_load(self, calc: Calc) -> float:
        if self.settings["exceptional"]:
            fcu, Ag, Asc, fy = self.axial_terms
            silent = calc.where(False)
            fcd = peak_stress(silent, fcu, concrete_factor(silent, True))
            fyc = compression_yield(silent, fy, steel_factor(silent, True))
            return float(exceptional_squash_load(calc, fcd, Ag, Asc, fyc))
        return float(squash_load(calc, *self.axial_terms))

    def reductions(self, x: Axis, y: Axis) -> tuple[Array, Array]:
        Nuz = self.squash_load(x.calc.about("").under(british.ADDITIONAL))

        def about(axis: Axis) -> Array:
            calc, (Nbal, _) = axis.calc.under(british.ADDITIONAL), balanced_point(self.model, axis.name, 0.002)
            calc.solved("Nbal", "Load with a strain of 0.002 in the outermost bars", Nbal, Force, BALANCED_LOAD)
            return np.asarray(reduction(calc, Nuz, axis.N, Nbal))

        return about(x), about(y)

    def second_order(
        self, axis: Axis, other: Axis, ends: EndMoments, floor: Array, K: Array, alone: Any
    ) -> tuple[DesignMoment, DesignMoment]:
        calc, depth = axis.calc.under(british.ADDITIONAL), axis.shape.slender_depth
        le, b = np.where(alone, max(axis.le, other.le), axis.le), np.where(alone, min(depth, axis.shape.width), depth)
        calc.find("scope", ASSUMPTION, "le/b is above 190, where the additional moment starts to fall", le / b > 190)
        M_add = additional_moment(calc, K, axis.N, depth, le, b)
        Mi = initial_moment(calc, ends.M1, ends.M2) if axis.member.braced else ends.M2
        plain, raised = total_moment(calc, Mi, M_add, ends.M2), total_with_minimum(calc, Mi, floor, M_add, ends.M2)
        return DesignMoment(plain, ends), DesignMoment(raised, ends, floor)

    def check_bar_gap(self, calc: Calc) -> None:
        calc.not_checked("Clear distance between bars: this plugin has no rule for it.")


@hookimpl
def colcheck_codes() -> list[type[Code]]:
    return [Cp110]
