"""The formulas that ACI 318-05 has and ACI 318-71 does not."""

from math import sqrt

from colcheck.provisions import KIP_IN, LB_IN, N_MM, Area, Flag, Force, Length, Moment, Ratio, Stress, formula


@formula("fc_min", units=LB_IN)
def least_concrete() -> Stress:
    """Least concrete strength."""
    return 2500


@formula("fc_min", units=N_MM)
def least_concrete_metric() -> Stress:
    """Least concrete strength."""
    return 17


@formula("fy_max", units=N_MM)
def grade_700() -> Stress:
    """Greatest yield strength."""
    return 700


@formula("eps_ty")
def yield_strain(fy: Stress, Es: Stress) -> Ratio:
    """Tension strain up to which a section is compression-controlled."""
    return fy / Es


@formula("eps_tc")
def tension_controlled_strain(eps_ty: Ratio) -> Ratio:
    """Tension strain from which a section is tension-controlled."""
    return 0.005


@formula("phi_c")
def compression_phi(spiral: Flag) -> Ratio:
    """Strength reduction factor, compression-controlled."""
    return 0.7 if spiral else 0.65


@formula("phi_c")
def appendix_phi(spiral: Flag) -> Ratio:
    """Strength reduction factor, compression-controlled."""
    return 0.75 if spiral else 0.7


@formula("phi")
def phi(phi_c: Ratio, eps_t: Ratio, eps_ty: Ratio, eps_tc: Ratio) -> Ratio:
    """Strength reduction factor."""
    return min(max(phi_c + (0.9 - phi_c) * (eps_t - eps_ty) / (eps_tc - eps_ty), phi_c), 0.9)


@formula("P_max")
def axial_cap(spiral: Flag, phi_c: Ratio, Po: Force) -> Force:
    """Greatest design axial strength."""
    return (0.85 if spiral else 0.8) * phi_c * Po


@formula("eps_t_min")
def least_tension_strain() -> Ratio:
    """Least tension strain at low axial load."""
    return 0.004


@formula("lambda_lim")
def braced_limit(r_m: Ratio) -> Ratio:
    """Slenderness limit, non-sway."""
    return min(34 - 12 * r_m, 40)


@formula("M_min", units=KIP_IN)
def minimum_moment(Pu: Force, h: Length) -> Moment:
    """Minimum moment of a slender column."""
    return Pu * (0.6 + 0.03 * h)


@formula("M_min", units=N_MM)
def minimum_moment_metric(Pu: Force, h: Length) -> Moment:
    """Minimum moment of a slender column."""
    return Pu * (15 + 0.03 * h)


@formula("load_ratio")
def buckling_ratio(Pu: Force, Pc: Force) -> Ratio:
    """Load over the reduced buckling load."""
    return Pu / (0.75 * Pc)


@formula("delta")
def magnifier(Cm: Ratio, Pu: Force, Pc: Force) -> Ratio:
    """Moment magnifier."""
    return max(Cm / (1 - Pu / (0.75 * Pc)), 1)


@formula("delta_s")
def magnifier_from_index(Q: Ratio) -> Ratio:
    """Sway magnifier, from the stability index."""
    return max(1 / (1 - Q), 1)


@formula("delta_s")
def magnifier_from_sums(sum_P: Force, sum_Pc: Force) -> Ratio:
    """Sway magnifier, from the storey's sums."""
    return max(1 / (1 - sum_P / (0.75 * sum_Pc)), 1)


@formula("along_length")
def peaks_between_ends(lu: Length, r: Length, Pu: Force, fc: Stress, Ag: Area) -> Flag:
    """The greatest moment may lie between the ends."""
    return lu / r * sqrt(Pu / (fc * Ag)) > 35


@formula("Q_gravity")
def gravity_index(Q: Ratio, beta_d: Ratio) -> Ratio:
    """Stability index with the stiffness reduced for sustained load; 0.6 is a magnifier of 2.5."""
    return Q * (1 + beta_d)
