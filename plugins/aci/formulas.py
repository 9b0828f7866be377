"""The formulas of ACI 318. Each edition cites its own clause for those it has."""

from math import pi, sqrt

from colcheck.provisions import (
    KIP_IN,
    LB_IN,
    N_MM,
    Area,
    Flag,
    Force,
    Inertia,
    Length,
    Moment,
    Ratio,
    Stiffness,
    Stress,
    UnitWeight,
    formula,
)

# Materials


@formula("Es", units=KIP_IN)
def steel_modulus() -> Stress:
    """Steel modulus."""
    return 29000


@formula("Ec", units=LB_IN)
def concrete_modulus(fc: Stress) -> Stress:
    """Modulus of normal-weight concrete."""
    return 57000 * sqrt(fc)


@formula("Ec", units=N_MM)
def concrete_modulus_metric(fc: Stress) -> Stress:
    """Modulus of normal-weight concrete."""
    return 4700 * sqrt(fc)


@formula("Ec", units=LB_IN)
def weighted_modulus(w: UnitWeight, fc: Stress) -> Stress:
    """Concrete modulus; 1728 w is the unit weight in lb/ft3."""
    return 33 * (1728 * w) ** 1.5 * sqrt(fc)


@formula("Ec", units=N_MM)
def weighted_modulus_metric(w: UnitWeight, fc: Stress) -> Stress:
    """Concrete modulus; the bracket is the density in kg/m3."""
    return 0.043 * (w * 10**9 / 9.80665) ** 1.5 * sqrt(fc)


@formula("eps_cu")
def ultimate_strain() -> Ratio:
    """Strain at the extreme compression fibre."""
    return 0.003


@formula("fcd")
def block_stress(fc: Stress) -> Stress:
    """Stress of the rectangular block."""
    return 0.85 * fc


@formula("beta_1", units=LB_IN)
def block_depth(fc: Stress) -> Ratio:
    """Depth of the block over that of the neutral axis."""
    return min(max(0.85 - 0.05 * (fc - 4000) / 1000, 0.65), 0.85)


@formula("beta_1", units=N_MM)
def block_depth_metric(fc: Stress) -> Ratio:
    """Depth of the block over that of the neutral axis."""
    return min(max(0.85 - 0.05 * (fc - 28) / 7, 0.65), 0.85)


@formula("fy_max", units=KIP_IN)
def grade_80() -> Stress:
    """Greatest yield strength."""
    return 80


@formula("fy_max", units=N_MM)
def grade_550() -> Stress:
    """Greatest yield strength."""
    return 550


@formula("fy_max", units=KIP_IN)
def grade_100() -> Stress:
    """Greatest yield strength."""
    return 100


@formula("Po")
def squash_load(fc: Stress, Ag: Area, Ast: Area, fy: Stress) -> Force:
    """Nominal axial strength at zero eccentricity."""
    return 0.85 * fc * (Ag - Ast) + fy * Ast


@formula("A_share")
def effective_share(Ast: Area, Ag: Area) -> Ratio:
    """Reduced effective area over the gross: that of which the steel is 1 %, and at least half."""
    return min(max(Ast / (0.01 * Ag), 0.5), 1)


@formula("fcd")
def stress_on_reduced_area(A_share: Ratio, fcd: Stress) -> Stress:
    """Stress of the block, for the reduced effective area."""
    return A_share * fcd


@formula("rho")
def effective_steel_ratio(Ast: Area, A_share: Ratio, Ag: Area) -> Ratio:
    """Steel ratio on the reduced effective area."""
    return Ast / (A_share * Ag)


@formula("P_low")
def low_axial_load(fc: Stress, Ag: Area) -> Force:
    """Axial load below which a member counts as lightly compressed."""
    return 0.1 * fc * Ag


# Slenderness


@formula("r")
def rectangle_radius(h: Length) -> Length:
    """Radius of gyration."""
    return 0.3 * h


@formula("r")
def section_radius(Ig: Inertia, Ag: Area) -> Length:
    """Radius of gyration."""
    return sqrt(Ig / Ag)


@formula("lambda_max")
def greatest_slenderness() -> Ratio:
    """Slenderness above which a second-order analysis is needed."""
    return 100


@formula("lambda_lim")
def sway_limit() -> Ratio:
    """Slenderness limit, unbraced."""
    return 22


@formula("EI")
def stiffness_with_steel(Ec: Stress, Ig: Inertia, Es: Stress, Ise: Inertia, beta_d: Ratio) -> Stiffness:
    """Flexural stiffness."""
    return (0.2 * Ec * Ig + Es * Ise) / (1 + beta_d)


@formula("EI")
def stiffness_gross(Ec: Stress, Ig: Inertia, beta_d: Ratio) -> Stiffness:
    """Flexural stiffness."""
    return 0.4 * Ec * Ig / (1 + beta_d)


@formula("Cm")
def moment_gradient(r_m: Ratio) -> Ratio:
    """Factor for the shape of the moment diagram."""
    return max(0.6 + 0.4 * r_m, 0.4)


@formula("Mc")
def magnified_moment(delta: Ratio, M2: Moment) -> Moment:
    """Magnified moment."""
    return delta * M2


# Detailing


@formula("rho_min")
def least_steel() -> Ratio:
    """Least steel ratio."""
    return 0.01


@formula("rho_max")
def most_steel() -> Ratio:
    """Greatest steel ratio."""
    return 0.08


@formula("gap_min", units=KIP_IN)
def bar_gap(db: Length, aggregate: Length) -> Length:
    """Least clear distance between bars."""
    return max(1.5 * db, 1.5, 4 / 3 * aggregate)


@formula("gap_min", units=N_MM)
def bar_gap_metric(db: Length, aggregate: Length) -> Length:
    """Least clear distance between bars."""
    return max(1.5 * db, 40, 4 / 3 * aggregate)


@formula("dt_min", units=KIP_IN)
def tie_size(db: Length) -> Length:
    """Least tie: #3 for bars up to #10, else #4."""
    return 0.375 if db <= 1.3 else 0.5


@formula("dt_min", units=N_MM)
def tie_size_metric(db: Length) -> Length:
    """Least tie: No. 10 for bars up to No. 32, else No. 13."""
    return 9.5 if db <= 33 else 12.7


@formula("s_max")
def tie_spacing(db: Length, dt: Length, b: Length) -> Length:
    """Greatest tie spacing."""
    return min(16 * db, 48 * dt, b)


@formula("dt_min", units=KIP_IN)
def spiral_size() -> Length:
    """Least spiral bar."""
    return 0.375


@formula("dt_min", units=N_MM)
def spiral_size_metric() -> Length:
    """Least spiral bar."""
    return 9.5


@formula("s_min", units=KIP_IN)
def least_pitch(dt: Length, aggregate: Length) -> Length:
    """Least pitch of the spiral."""
    return dt + max(1, 4 / 3 * aggregate)


@formula("s_min", units=N_MM)
def least_pitch_metric(dt: Length, aggregate: Length) -> Length:
    """Least pitch of the spiral."""
    return dt + max(25, 4 / 3 * aggregate)


@formula("s_max", units=KIP_IN)
def most_pitch(dt: Length) -> Length:
    """Greatest pitch of the spiral."""
    return dt + 3


@formula("s_max", units=N_MM)
def most_pitch_metric(dt: Length) -> Length:
    """Greatest pitch of the spiral."""
    return dt + 75


@formula("rho_s")
def spiral_ratio(dt: Length, Dc: Length, s: Length) -> Ratio:
    """Volume of the spiral over that of the core."""
    return pi * dt**2 * (Dc - dt) / (Dc**2 * s)


@formula("rho_s_min")
def least_spiral_ratio(Ag: Area, Dc: Length, fc: Stress, fyt: Stress, fyt_max: Stress) -> Ratio:
    """Least spiral ratio."""
    return 0.45 * (Ag / (pi * Dc**2 / 4) - 1) * fc / min(fyt, fyt_max)


@formula("n_min")
def bar_count(spiral: Flag, triangular: Flag) -> Ratio:
    """Least number of bars."""
    return 6 if spiral else 3 if triangular else 4
