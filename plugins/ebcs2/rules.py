"""The rules of EBCS-2:1995, in the order of the standard."""

from math import sqrt

from colcheck.provisions import (
    DOUBTFUL,
    N_MM,
    PARTLY,
    SECONDARY,
    UNVERIFIED,
    Area,
    Document,
    Flag,
    Force,
    Inertia,
    Length,
    Moment,
    Ratio,
    Stiffness,
    Stress,
    formulas,
    rule,
)

EBCS = Document("EBCS-2:1995")
CLASS_OF_WORKS = EBCS("1.2", SECONDARY, "Class of works")
GRADES = EBCS("2.2", SECONDARY, "Grades of concrete")
ONE_ACTION = EBCS("3.6", PARTLY, "Combination with one variable action")
SEVERAL_ACTIONS = EBCS("3.6", DOUBTFUL, "Combination with several variable actions")
PRACTICE = Document("EBCS-1 and EBCS-8, as met in practice")("EBCS-1, EBCS-8", DOUBTFUL, "Wind and earthquake")
STRAIN_LIMITS = EBCS("4.2.1.1", SECONDARY, "Strain limits")
BLOCK = EBCS("4.2.3", PARTLY, "Rectangular block")
NON_SWAY = EBCS("4.4.4.2", UNVERIFIED, "Non-sway criterion")
_SLENDERNESS = EBCS("4.4.6", UNVERIFIED)
_LENGTH = EBCS("4.4.7", UNVERIFIED)
_SECOND_ORDER = EBCS("4.4.10.3", UNVERIFIED)
SWAY = EBCS("4.4.11", PARTLY)
_CREEP = EBCS("4.4.13", DOUBTFUL)
_LINKS = EBCS("7.2.4.3", UNVERIFIED)

default_steel_modulus = formulas.metric_steel_modulus.cite(EBCS("2.9.4", SECONDARY))
design_yield = formulas.design_yield.cite(EBCS("3.5.4", SECONDARY))
slenderness = formulas.radius_slenderness.cite(EBCS("4.4.5", UNVERIFIED))
moment_ratio = formulas.end_moment_ratio.cite(_SLENDERNESS)
slender = formulas.above_limit.cite(_SLENDERNESS)
equivalent_moment = formulas.equivalent_moment.cite(EBCS("4.4.10.2", UNVERIFIED))
amplified_top, amplified_bottom = formulas.amplified_top.cite(SWAY), formulas.amplified_bottom.cite(SWAY)
buckling_load = formulas.euler_load.cite(EBCS("4.4.12", PARTLY))
sustained_share = formulas.sustained_greater_share.cite(_CREEP)
bar_gap = formulas.gap_of_at_least_twenty.cite(EBCS("7.1.4.3", SECONDARY))
bar_count = formulas.four_or_six_bars.cite(EBCS("7.2.4.2", UNVERIFIED))
bar_size = formulas.twelve_millimetre_bars.cite(EBCS("7.2.4.2", UNVERIFIED))
link_size = formulas.quarter_bar_tie.cite(_LINKS)


@rule("fck", EBCS("2.3", SECONDARY))
def cylinder_from_grade(grade: Stress) -> Stress:
    """Cylinder strength from the grade, which is a cube strength."""
    return grade / 1.25


@rule("Ecm", EBCS("2.5.2", SECONDARY), units=N_MM)
def concrete_modulus(fck: Stress) -> Stress:
    """Concrete modulus."""
    return 9500 * (fck + 8) ** (1 / 3)


@rule("gamma_c", EBCS("3.5.3.1", SECONDARY))
def concrete_factor(class_II: Flag, accidental: Flag) -> Ratio:
    """Partial factor for concrete."""
    return (1.45 if accidental else 1.65) if class_II else 1.3 if accidental else 1.5


@rule("gamma_s", EBCS("3.5.3.1", SECONDARY))
def steel_factor(class_II: Flag, accidental: Flag) -> Ratio:
    """Partial factor for steel."""
    return (1.1 if accidental else 1.2) if class_II else 1 if accidental else 1.15


@rule("fcd", EBCS("3.5.4", SECONDARY))
def design_strength(fck: Stress, gamma_c: Ratio) -> Stress:
    """Design concrete strength."""
    return 0.85 * fck / gamma_c


@rule("e_a", EBCS("4.4.3", UNVERIFIED), units=N_MM)
def additional_eccentricity(le: Length) -> Length:
    """Additional eccentricity, added about both axes."""
    return max(le / 300, 20)


@rule("lambda_max", _SLENDERNESS)
def greatest_slenderness() -> Ratio:
    """Greatest slenderness."""
    return 140


@rule("lambda_lim", _SLENDERNESS)
def non_sway_limit(r_m: Ratio) -> Ratio:
    """Slenderness limit, non-sway."""
    return 50 - 25 * r_m


@rule("lambda_lim", _SLENDERNESS)
def sway_limit(N: Force, fcd: Stress, Ac: Area) -> Ratio:
    """Slenderness limit, sway."""
    return max(25, 15 / sqrt(N / (fcd * Ac))) if N > 0 else 25


@rule("k", _LENGTH)
def non_sway_factor(a_1: Ratio, a_2: Ratio) -> Ratio:
    """Effective length factor, non-sway."""
    return max(((a_1 + a_2) / 2 + 0.4) / ((a_1 + a_2) / 2 + 0.8), 0.7)


@rule("k", _LENGTH)
def sway_factor(a_1: Ratio, a_2: Ratio) -> Ratio:
    """Effective length factor, sway."""
    return max(sqrt((7.5 + 4 * (a_1 + a_2) + 1.6 * a_1 * a_2) / (7.5 + a_1 + a_2)), 1.15)


@rule("k", _LENGTH)
def simple_sway_factor(a_1: Ratio, a_2: Ratio) -> Ratio:
    """Effective length factor, sway, from the mean stiffness ratio."""
    return max(sqrt(1 + 0.8 * (a_1 + a_2) / 2), 1.15)


@rule("psi", _LENGTH)
def fixed_base() -> Ratio:
    """Stiffness ratio at a moment-resisting base."""
    return 1


@rule("M_d", EBCS("4.4.10.2", DOUBTFUL))
def end_moment(M2: Moment, N: Force, e_a: Length) -> Moment:
    """Design moment at the end section."""
    return M2 + N * e_a


@rule("M_0", EBCS("4.4.10.2", PARTLY))
def first_order_moment(M_e: Moment, N: Force, e_a: Length) -> Moment:
    """First-order moment between the ends."""
    return M_e + N * e_a


@rule("M_d", EBCS("4.4.10.2", PARTLY))
def total_moment(M_0: Moment, N: Force, e_2: Length, M_end: Moment) -> Moment:
    """Design moment: between the ends, or at the end section."""
    return max(M_0 + N * e_2, M_end)


@rule("k_1", _SECOND_ORDER)
def slenderness_factor(slenderness: Ratio) -> Ratio:
    """Factor for moderate slenderness."""
    return min(max(slenderness / 20 - 0.75, 0), 1)


@rule("e_2max", _SECOND_ORDER)
def full_deflection(k_1: Ratio, le: Length, d: Length) -> Length:
    """Second-order eccentricity at the balanced curvature 0.005/d."""
    return k_1 * le**2 / 10 * 0.005 / d


@rule("e_2max", _CREEP)
def crept_deflection(e_2max: Length, beta_d: Ratio) -> Length:
    """The same with creep."""
    return e_2max * (1 + beta_d)


@rule("k_2", _SECOND_ORDER)
def curvature_factor(M_0: Moment, M_bal: Moment, N: Force, e_2max: Length) -> Ratio:
    """Md/Mbal, at the value on which the code's iteration settles."""
    return M_0 / (M_bal - N * e_2max) if M_0 + N * e_2max < M_bal else 1


@rule("e_2", _SECOND_ORDER)
def second_order_eccentricity(k_2: Ratio, e_2max: Length) -> Length:
    """Second-order eccentricity."""
    return k_2 * e_2max


@rule("e_2", _CREEP)
def eccentricity_with_creep(e_2creep: Length, e_2: Length, N: Force, M_0: Moment) -> Length:
    """Creep counts only where it adds more than a tenth of the first-order moment."""
    return e_2creep if N * (e_2creep - e_2) > 0.1 * M_0 else e_2


@rule("Q", SWAY)
def storey_ratio(sum_P: Force, sum_Pc: Force) -> Ratio:
    """Storey load over its buckling load."""
    return sum_P / sum_Pc


@rule("delta_s", SWAY)
def sway_magnifier(Q: Ratio) -> Ratio:
    """Sway magnifier."""
    return 1 / (1 - Q)


@rule("EI", EBCS("4.4.12", DOUBTFUL))
def sway_stiffness(fcd: Stress, Ic: Inertia, Es: Stress, Is: Inertia, beta_d: Ratio) -> Stiffness:
    """Effective stiffness, with Ec = 1100 fcd, and creep."""
    return max(0.2 * 1100 * fcd * Ic + Es * Is, 0.4 * 1100 * fcd * Ic) / (1 + beta_d)


@rule("b_min", EBCS("7.2.4.1", UNVERIFIED), units=N_MM)
def least_size() -> Length:
    """Least side."""
    return 150


@rule("rho_min", EBCS("7.2.4.2", PARTLY))
def least_steel() -> Ratio:
    """Least steel ratio."""
    return 0.008


@rule("rho_max", EBCS("7.2.4.2", PARTLY))
def most_steel() -> Ratio:
    """Greatest steel ratio."""
    return 0.08


@rule("s_max", _LINKS, units=N_MM)
def link_spacing(db_min: Length, b: Length, spiral: Flag) -> Length:
    """Greatest link spacing, or pitch of a spiral."""
    return min(12 * db_min, b, 100 if spiral else 300)
