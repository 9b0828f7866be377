"""The rules of EN 1992-1-1:2004 with their recommended values, in the order of the standard."""

from math import pi, sqrt

from colcheck.provisions import (
    ASSUMPTION,
    N_MM,
    PARTLY,
    SECONDARY,
    STANDARD,
    UNVERIFIED,
    Area,
    Clause,
    Curvature,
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
    interp,
    rule,
)

_EUROCODE_2 = Document("EN 1992-1-1:2004")
BASIS = Document("EN 1990")
CONCRETE_CENTRE = Document("The Concrete Centre, design guidance for Eurocode 2")


def EN(number: str, title: str = "") -> Clause:
    return _EUROCODE_2(number, STANDARD, title)


FUNDAMENTAL = BASIS("EN 1990 6.4.3.2", SECONDARY, "Fundamental combinations")
SEISMIC = BASIS("EN 1990 (6.12b)", PARTLY, "Seismic combination")
CLASSES = EN("Table 3.1", "Strength classes of concrete")
STEEL_GRADES = EN("3.2.2", "Range of yield strength")

side_ratio = formulas.side_ratio.cite(EN("5.3.1(7)"))
design_yield = formulas.design_yield.cite(EN("3.2.7(2)"))
default_steel_modulus = formulas.metric_steel_modulus.cite(EN("3.2.7(4)"))
slenderness = formulas.radius_slenderness.cite(EN("5.8.3.2(1)"))
slender = formulas.reaches_limit.cite(EN("5.8.3.1"))
# 5.8.4(2) has only the ratio of the moments; the axial share is added, on the safe side.
sustained_share = formulas.sustained_greater_share.cite(ASSUMPTION)
buckling_load = formulas.euler_load.cite(EN("5.8.7.3"))
equivalent_moment = formulas.equivalent_moment.cite(EN("5.8.8.2"))
minimum_moment = formulas.minimum_moment.cite(EN("6.1(4)"))
at_least_minimum = formulas.at_least_minimum.cite(EN("6.1(4)"))
bar_gap = formulas.gap_of_at_least_twenty.cite(EN("8.2(2)"))
link_size = formulas.quarter_bar_tie.cite(EN("9.5.3(1)"))


@rule("xi", BASIS("EN 1990 Table A1.2(B)", UNVERIFIED))
def permanent_reduction() -> Ratio:
    """Reduction of permanent actions in expression 6.10b."""
    return 0.85


@rule("psi_0", BASIS("EN 1990 Table A1.1", UNVERIFIED))
def wind_combination_factor() -> Ratio:
    """Combination factor for wind."""
    return 0.6


@rule("psi_0", BASIS("EN 1990 Table A1.1", UNVERIFIED))
def roof_combination_factor() -> Ratio:
    """Combination factor for imposed load on a roof."""
    return 0


@rule("gamma_c", EN("2.4.2.4"))
def concrete_factor(accidental: Flag) -> Ratio:
    """Partial factor for concrete."""
    return 1.2 if accidental else 1.5


@rule("gamma_s", EN("2.4.2.4"))
def steel_factor(accidental: Flag) -> Ratio:
    """Partial factor for steel."""
    return 1 if accidental else 1.15


@rule("fck", CLASSES, units=N_MM)
def cylinder_from_class(fcu: Stress) -> Stress:
    """Cylinder strength from the cube strength, by the strength classes; 35 is taken as C28/35."""
    return interp(
        fcu,
        [0, 25, 30, 35, 37, 45, 50, 60, 67, 75, 105, 210],
        [0, 20, 25, 28, 30, 35, 40, 50, 55, 60, 90, 180],
    )


@rule("Ecm", EN("Table 3.1"), units=N_MM)
def concrete_modulus(fck: Stress) -> Stress:
    """Concrete modulus."""
    return 22000 * ((fck + 8) / 10) ** 0.3


@rule("eps_cu", EN("Table 3.1"), units=N_MM)
def ultimate_strain(fck: Stress) -> Ratio:
    """Ultimate strain."""
    return 0.0035 if fck <= 50 else (2.6 + 35 * ((90 - fck) / 100) ** 4) / 1000


@rule("eps_c2", EN("Table 3.1"), units=N_MM)
def parabola_strain(fck: Stress, eps_cu: Ratio) -> Ratio:
    """Strain at the top of the parabola, and the limit in uniform compression."""
    return 0.002 if fck <= 50 else min((2 + 0.085 * (fck - 50) ** 0.53) / 1000, eps_cu)


@rule("eps_c3", EN("Table 3.1"), units=N_MM)
def bilinear_strain(fck: Stress) -> Ratio:
    """Strain at the knee of the bilinear law, and the limit in uniform compression."""
    return (1.75 + 0.55 * max(fck - 50, 0) / 40) / 1000


@rule("n_c", EN("Table 3.1"), units=N_MM)
def parabola_exponent(fck: Stress) -> Ratio:
    """Exponent of the parabola."""
    return 2 if fck <= 50 else 1.4 + 23.4 * ((90 - fck) / 100) ** 4


@rule("alpha_cc", EN("3.1.6(1)"))
def long_term_factor() -> Ratio:
    """Factor for long-term effects on strength."""
    return 1


@rule("fcd", EN("3.1.6(1)"))
def design_strength(alpha_cc: Ratio, fck: Stress, gamma_c: Ratio) -> Stress:
    """Design concrete strength."""
    return alpha_cc * fck / gamma_c


@rule("lambda_b", EN("3.1.7(3)"), units=N_MM)
def block_depth(fck: Stress) -> Ratio:
    """Depth of the block over that of the neutral axis."""
    return 0.8 - max(fck - 50, 0) / 400


@rule("f_block", EN("3.1.7(3)"), units=N_MM)
def block_stress(fck: Stress, fcd: Stress, narrowing: Flag) -> Stress:
    """Stress of the block, less a tenth where the zone narrows toward its most compressed fibre."""
    return (1 - max(fck - 50, 0) / 200) * fcd * (0.9 if narrowing else 1)


@rule("theta_i", EN("5.2(5)"), units=N_MM)
def inclination(lu: Length) -> Ratio:
    """Inclination of an isolated member."""
    return min(max(2 / sqrt(lu / 1000), 2 / 3), 1) / 200


@rule("e_i", EN("5.2(7)"))
def imperfection(theta_i: Ratio, le: Length) -> Length:
    """Eccentricity for imperfections."""
    return theta_i * le / 2


@rule("e_i", EN("5.2(7)"))
def simple_imperfection(le: Length) -> Length:
    """Eccentricity for imperfections, simplified."""
    return le / 400


@rule("M_02", EN("5.8.8.2"))
def larger_with_imperfection(M2: Moment, N: Force, e_i: Length) -> Moment:
    """Larger end moment with the imperfection."""
    return M2 + N * e_i


@rule("M_01", EN("5.8.8.2"))
def smaller_with_imperfection(M1: Moment, N: Force, e_i: Length) -> Moment:
    """Smaller end moment with the imperfection."""
    return M1 + N * e_i


@rule("n", EN("5.8.3.1"))
def relative_force(N: Force, Ac: Area, fcd: Stress) -> Ratio:
    """Relative axial force."""
    return N / (Ac * fcd)


@rule("omega", EN("5.8.3.1"))
def mechanical_ratio(As: Area, fyd: Stress, Ac: Area, fcd: Stress) -> Ratio:
    """Mechanical reinforcement ratio."""
    return As * fyd / (Ac * fcd)


@rule("r_m", EN("5.8.3.1(1)"))
def moment_ratio(braced: Flag, M2: Moment, M_01: Moment, M_02: Moment) -> Ratio:
    """Moment ratio; 1 when unbraced, or when most of the moment comes from the imperfection."""
    return M_01 / M_02 if braced and M2 > M_02 / 2 else 1


@rule("lambda_lim", EN("5.8.3.1"))
def slenderness_limit(phi_ef: Ratio, omega: Ratio, r_m: Ratio, n: Ratio) -> Ratio:
    """Slenderness limit."""
    return 20 / (1 + 0.2 * phi_ef) * sqrt(1 + 2 * omega) * (1.7 - r_m) / sqrt(n)


@rule("k_rel", ASSUMPTION)
def flexibility(psi: Ratio) -> Ratio:
    """Relative flexibility, each beam giving 2EI/l, and not below the advised minimum."""
    return max(psi / 2, 0.1)


@rule("psi", EN("5.8.3.2(3)"))
def footing_ratio(psi: Ratio) -> Ratio:
    """The stiffness ratio whose half is the footing's own flexibility, EI/l over its stiffness."""
    return psi / 2


@rule("k", EN("(5.15)"))
def braced_factor(k_1: Ratio, k_2: Ratio) -> Ratio:
    """Effective length factor, braced."""
    return 0.5 * sqrt((1 + k_1 / (0.45 + k_1)) * (1 + k_2 / (0.45 + k_2)))


@rule("k", EN("(5.16)"))
def unbraced_factor(k_1: Ratio, k_2: Ratio) -> Ratio:
    """Effective length factor, unbraced."""
    return max(sqrt(1 + 10 * k_1 * k_2 / (k_1 + k_2)), (1 + k_1 / (1 + k_1)) * (1 + k_2 / (1 + k_2)))


@rule("phi_ef", EN("5.8.4(2)"))
def effective_creep(phi_0: Ratio, beta_d: Ratio) -> Ratio:
    """Effective creep ratio."""
    return phi_0 * beta_d


@rule("phi_ef", EN("5.8.4(4)"))
def creep_that_counts(phi_ef: Ratio, phi_0: Ratio, slenderness: Ratio, M_0: Moment, N: Force, h: Length) -> Ratio:
    """Creep may be ignored where it is low and the eccentricity large."""
    return 0 if phi_0 <= 2 and slenderness <= 75 and N * h <= M_0 else phi_ef


@rule("K_c", EN("5.8.7.2"), units=N_MM)
def cracking_factor(fck: Stress, n: Ratio, slenderness: Ratio, phi_ef: Ratio) -> Ratio:
    """Factor for cracking and creep."""
    return sqrt(fck / 20) * min(n * slenderness / 170, 0.2) / (1 + phi_ef)


@rule("EI", EN("5.8.7.2"))
def nominal_stiffness(K_c: Ratio, Ecm: Stress, Ic: Inertia, Es: Stress, Is: Inertia) -> Stiffness:
    """Nominal stiffness, with Ecd = Ecm/1.2."""
    return K_c * Ecm / 1.2 * Ic + Es * Is


@rule("M_Ed", EN("5.8.7.3"))
def magnified_moment(M_0: Moment, N: Force, N_B: Force, M_02: Moment) -> Moment:
    """Design moment by nominal stiffness, with c0 = 8."""
    return max(M_0 * (1 + pi**2 / 8 / (N_B / N - 1)), M_02)


@rule("c", EN("5.8.8.2(4)"))
def curvature_distribution(M_least: Moment, M2: Moment, w: Ratio) -> Ratio:
    """Factor for the shape of the curvature: 8 under a constant real moment, rising to 10 as that varies by a fifth."""
    return 10 - 2 * w * interp(M_least / M2, [0.8, 1], [0, 1]) if M2 > 0 else 10


@rule("e_2", EN("5.8.8.2"))
def deflection(kappa: Curvature, le: Length, c: Ratio) -> Length:
    """Deflection."""
    return kappa * le**2 / c


@rule("M_Ed", EN("5.8.8.2"))
def moment_with_deflection(M_0: Moment, N: Force, e_2: Length, M_02: Moment) -> Moment:
    """Design moment by nominal curvature."""
    return max(M_0 + N * e_2, M_02)


@rule("M_Ed", CONCRETE_CENTRE("Concrete Centre practice", SECONDARY))
def moment_near_smaller_end(M_Ed: Moment, M_01: Moment, N: Force, e_2: Length) -> Moment:
    """Design moment, at least the smaller end moment with half the second-order moment."""
    return max(M_Ed, abs(M_01) + 0.5 * N * e_2)


@rule("M_d", EN("5.8.9(2)"))
def along_resultant(M: Moment, M_raised: Moment, M_other: Moment, w: Ratio) -> Moment:
    """Design moment on a circle, with its share of an imperfection that lies along the resultant."""
    return M + w * (M_raised - M) * M / sqrt(M**2 + M_other**2) if M > 0 else 0


@rule("d", EN("5.8.8.3"))
def effective_depth(h: Length, Is: Inertia, As: Area) -> Length:
    """Effective depth, from the radius of gyration of all the bars."""
    return h / 2 + sqrt(Is / As)


@rule("K_r", EN("5.8.8.3"))
def axial_correction(omega: Ratio, n: Ratio) -> Ratio:
    """Correction for axial load."""
    return min(max((1 + omega - n) / (1 + omega - 0.4), 0), 1)


@rule("K_phi", EN("5.8.8.3"), units=N_MM)
def creep_correction(fck: Stress, slenderness: Ratio, phi_ef: Ratio) -> Ratio:
    """Correction for creep."""
    return max(1 + (0.35 + fck / 200 - slenderness / 150) * phi_ef, 1)


@rule("kappa", EN("5.8.8.3(1)"))
def curvature(K_r: Ratio, K_phi: Ratio, fyd: Stress, Es: Stress, d: Length) -> Curvature:
    """Curvature 1/r."""
    return K_r * K_phi * (fyd / Es) / (0.45 * d)


@rule("e_min", EN("6.1(4)"), units=N_MM)
def minimum_eccentricity(h: Length) -> Length:
    """Minimum eccentricity."""
    return max(h / 30, 20)


@rule("z_pivot", _EUROCODE_2("6.1(6)", PARTLY))
def pivot_depth(eps_c: Ratio, eps_cu: Ratio) -> Ratio:
    """Depth, over h, at which a fully compressed section has the limiting strain of uniform compression."""
    return 1 - eps_c / eps_cu


@rule("db_min", EN("9.5.2(1)"), units=N_MM)
def bar_size() -> Length:
    """Least bar diameter."""
    return 8


@rule("As_min", EN("9.5.2(2)"))
def least_steel(N: Force, fyd: Stress, Ac: Area) -> Area:
    """Least steel."""
    return max(0.1 * N / fyd, 0.002 * Ac)


@rule("rho_max", EN("9.5.2(3)"))
def most_steel() -> Ratio:
    """Greatest steel ratio away from laps."""
    return 0.04


@rule("n_min", EN("9.5.2(4)"))
def bar_count(corners: Ratio) -> Ratio:
    """Least number of bars: one for each corner, and four in a circle."""
    return corners if corners > 0 else 4


@rule("s_max", EN("9.5.3(3)"), units=N_MM)
def link_spacing(db_min: Length, b: Length) -> Length:
    """Greatest link spacing."""
    return min(20 * db_min, b, 400)


@rule("h_0", EN("Annex B"))
def notional_size(Ac: Area, u: Length) -> Length:
    """Notional size."""
    return 2 * Ac / u


@rule("alpha", EN("Annex B"), units=N_MM)
def strength_effect(fck: Stress) -> Ratio:
    """35/fcm, and 1 up to fcm = 35 MPa."""
    return min(35 / (fck + 8), 1)


@rule("phi_RH", EN("Annex B"), units=N_MM)
def humidity_factor(RH: Ratio, h_0: Length, alpha: Ratio) -> Ratio:
    """Effect of humidity on creep."""
    return (1 + alpha**0.7 * (1 - RH / 100) / (0.1 * h_0 ** (1 / 3))) * alpha**0.2


@rule("phi_0", EN("Annex B"), units=N_MM)
def creep_coefficient(phi_RH: Ratio, fck: Stress, t_0: Ratio) -> Ratio:
    """Final creep coefficient."""
    return phi_RH * 16.8 / sqrt(fck + 8) / (0.1 + t_0**0.2)
