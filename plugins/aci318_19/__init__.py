"""ACI 318-19 and 318M-19: what differs from ACI 318-05, then the new numbers of the clauses that do not."""

import numpy as np

from colcheck.plugins.aci import formulas as aci
from colcheck.plugins.aci318_05 import SHARED_OPTIONS
from colcheck.plugins.aci318_05 import Aci31805 as Base
from colcheck.provisions import (
    N_MM,
    PARTLY,
    SECONDARY,
    Array,
    Axis,
    Calc,
    Code,
    Document,
    Flag,
    Length,
    Moment,
    Option,
    Ratio,
    Rule,
    Stress,
    Ties,
    formula,
    formulas,
    hookimpl,
    rule,
)

ACI = Document("ACI 318-19")
ALONG_LENGTH = ACI("6.6.4.6.4", SECONDARY, "Second-order effects along a sway column")


def moved(unchanged: Rule, number: str) -> Rule:
    return unchanged.formula.cite(ACI(number, SECONDARY))


@rule("phi_c", ACI("Table 21.2.2", SECONDARY))
def compression_phi(spiral: Flag) -> Ratio:
    """Strength reduction factor, compression-controlled."""
    return 0.75 if spiral else 0.65


@rule("eps_tc", ACI("Table 21.2.2", SECONDARY))
def tension_controlled_strain(eps_ty: Ratio) -> Ratio:
    """Tension strain from which a section is tension-controlled."""
    return eps_ty + 0.003


@formula("beta_1", units=N_MM)
def block_depth_metric(fc: Stress) -> Ratio:
    """Depth of the block over that of the neutral axis."""
    return 0.65 if fc >= 55 else min(0.85 - 0.05 * (fc - 28) / 7, 0.85)


@formula("fy_max", units=N_MM)
def grade_690() -> Stress:
    """Greatest yield strength."""
    return 690


greatest_yield_in_cap = aci.grade_80.or_metric(aci.grade_550).cite(ACI("22.4.2.1", SECONDARY))


@rule("r_m", ACI("6.2.5.1", SECONDARY))
def moment_ratio(M1: Moment, M2: Moment) -> Ratio:
    """M1/M2 in this edition's sign: negative in single curvature, and -1 with no end moments."""
    return -M1 / M2 if M2 > 0 else -1


@rule("lambda_lim", ACI("6.2.5.1(b)", SECONDARY))
def braced_limit(r_m: Ratio) -> Ratio:
    """Slenderness limit, non-sway."""
    return min(34 + 12 * r_m, 40)


@rule("Cm", ACI("6.6.4.5.3", SECONDARY))
def moment_gradient(r_m: Ratio) -> Ratio:
    """Factor for the shape of the moment diagram."""
    return 0.6 - 0.4 * r_m


@rule("M_max", ACI("6.2.5.3", SECONDARY))
def greatest_second_order_moment(M2: Moment, M_min: Moment) -> Moment:
    """Greatest moment with second-order effects; the minimum moment counts as first-order."""
    return 1.4 * max(M2, M_min)


@rule("s_min", ACI("25.7.2.1", SECONDARY))
def least_tie_spacing(dt: Length, aggregate: Length) -> Length:
    """Least tie spacing."""
    return dt + 4 / 3 * aggregate


class Aci31819(Base):
    id = "aci318-19"
    title = "ACI 318-19"
    options = (
        *SHARED_OPTIONS,
        Option("limit_at_minimum", True, "Apply the limit of 1.4 (6.2.5.3) to the magnified minimum moment too"),
    )
    leaves_out = (
        "Fluid, earth, rain and temperature loads.",
        "The third EI formula (6.6.4.4.4c).",
        "The lower limits on yield strength in frames that resist earthquake.",
    )

    # Changed
    wind_factors = (0.5, 1.0)
    compression_phi = compression_phi
    tension_controlled_strain = tension_controlled_strain
    block_depth = aci.block_depth.or_metric(block_depth_metric).cite(ACI("Table 22.2.2.4.3", SECONDARY))
    greatest_yield = greatest_spiral_yield = aci.grade_100.or_metric(grade_690).cite(
        ACI("Table 20.2.2.4(a)", SECONDARY)
    )
    moment_ratio, braced_limit, moment_gradient = moment_ratio, braced_limit, moment_gradient
    sway_slender = formulas.above_limit.cite(ACI("6.2.5.1(a)", SECONDARY))

    def yield_in_compression(self, calc: Calc) -> float:
        return min(self.steel.fy, float(greatest_yield_in_cap(calc)))

    def limit_second_order(self, calc: Calc, Mc: Array, M2: Array, floor: Array) -> None:
        most = greatest_second_order_moment
        calc.at_most(
            most.clause, "Moment with second-order effects", np.asarray(Mc), most(calc, M2, floor), Moment, "limit"
        )

    def check_ties(self, calc: Calc, ties: Ties) -> None:
        super().check_ties(calc, ties)
        if ties.diameter and ties.spacing and self.concrete.aggregate and not ties.spiral:
            least = least_tie_spacing(calc, ties.diameter, self.concrete.aggregate)
            calc.at_least(least_tie_spacing.clause, "Tie spacing", ties.spacing, least, Length)

    def needs_check_along_length(self, axis: Axis, calc: Calc) -> bool:
        return bool(calc.given("along_length", "A sway column is checked along its length", True, Flag, ALONG_LENGTH))

    # Dropped
    appendix_phi = low_axial_load = least_tension_strain = None
    greatest_slenderness = peaks_between_ends = gravity_index = None

    # Renumbered
    strength_clause = ACI("22.4", SECONDARY, "Strength under axial load and bending")
    compression_clause = ACI("22.4.2.1", SECONDARY)
    combination_clause = ACI("Table 5.3.1", SECONDARY, "Load combinations")
    chart_clause = sway_length_clause = ACI("6.6.4.4.3", SECONDARY, "Effective length")
    non_sway_clause = ACI("6.6.4.3", SECONDARY, "Stability index of a non-sway storey")
    joint_stiffness = (0.7, 0.35, ACI("Table 6.6.3.1.1(a)", SECONDARY, "Member stiffness in the frame"))
    concrete_modulus = Base.concrete_modulus.formula.cite(ACI("19.2.2.1(b)", PARTLY))
    weighted_modulus = Base.weighted_modulus.formula.cite(ACI("19.2.2.1(a)", SECONDARY))
    yield_strain = Base.yield_strain.formula.cite(ACI("21.2.2.1", SECONDARY))
    default_steel_modulus = moved(Base.default_steel_modulus, "20.2.2.2")
    least_concrete = moved(Base.least_concrete, "Table 19.2.1.1")
    ultimate_strain = moved(Base.ultimate_strain, "22.2.2.1")
    block_stress = moved(Base.block_stress, "22.2.2.4.1")
    phi = moved(Base.phi, "Table 21.2.2")
    nominal_squash = moved(Base.nominal_squash, "22.4.2.2")
    greatest_axial = moved(Base.greatest_axial, "22.4.2.1")
    sustained_share = moved(Base.sustained_share, "6.6.4.4.4")
    rectangle_radius = moved(Base.rectangle_radius, "6.2.5.2")
    section_radius = moved(Base.section_radius, "6.2.5.2")
    braced_slender = moved(Base.braced_slender, "6.2.5.1(b)")
    sway_limit = moved(Base.sway_limit, "6.2.5.1(a)")
    stiffness_with_steel = moved(Base.stiffness_with_steel, "6.6.4.4.4")
    stiffness_gross = moved(Base.stiffness_gross, "6.6.4.4.4")
    critical_load = moved(Base.critical_load, "6.6.4.4.2")
    magnifier = moved(Base.magnifier, "6.6.4.5.2")
    magnified_moment = moved(Base.magnified_moment, "6.6.4.5.1")
    minimum_moment = moved(Base.minimum_moment, "6.6.4.5.4")
    amplified_top = moved(Base.amplified_top, "6.6.4.6.1")
    amplified_bottom = moved(Base.amplified_bottom, "6.6.4.6.1")
    magnifier_from_index = moved(Base.magnifier_from_index, "6.6.4.6.2(a)")
    magnifier_from_sums = moved(Base.magnifier_from_sums, "6.6.4.6.2(b)")
    least_steel = moved(Base.least_steel, "10.6.1.1")
    effective_share = moved(Base.effective_share, "10.3.1.2")
    most_steel = moved(Base.most_steel, "10.6.1.1")
    bar_count = moved(Base.bar_count, "10.7.3.1")
    bar_gap = moved(Base.bar_gap, "25.2.3")
    tie_size = moved(Base.tie_size, "25.7.2.2")
    tie_spacing = moved(Base.tie_spacing, "25.7.2.1")
    spiral_size = moved(Base.spiral_size, "25.7.3.2")
    least_pitch = moved(Base.least_pitch, "25.7.3.1")
    most_pitch = moved(Base.most_pitch, "25.7.3.1")
    least_spiral_ratio = moved(Base.least_spiral_ratio, "25.7.3.3")


@hookimpl
def colcheck_codes() -> list[type[Code]]:
    return [Aci31819]
