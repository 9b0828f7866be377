"""Design moments against arithmetic done here from each code's formulas, on support.BASE."""

from math import pi, sqrt

import pytest
from pytest import approx
from support import CODES, checked, load, step

AS = 8 * pi * 25**2 / 4
IS_X, IS_Y = 0.75 * AS * 190**2, 0.75 * AS * 140**2
IG_X, IG_Y = 400 * 500**3 / 12, 500 * 400**3 / 12
EC = 4700 * sqrt(28)


def only_x(length, **keys):
    return {"x": {"length": f"{length} m", "braced": True, **keys}}


def moments(result):
    return result.cases[0].design.Mx / 1e6, result.cases[0].design.My / 1e6


@pytest.mark.parametrize(("ei", "EI"), [("with-steel", 0.2 * EC * IG_X + 2e5 * IS_X), ("gross", 0.4 * EC * IG_X)])
def test_aci_non_sway_magnifier(ei, EI):
    result = checked("aci318-05", load(1500, (120, 60), sustained=0.5), member=only_x(8), options={"ei": ei})
    assert moments(result)[0] == approx(120 * 0.8 / (1 - 1500e3 / (0.75 * pi**2 * EI / 1.5 / 8000**2)))


def test_aci_minimum_moment_is_magnified_about_one_axis_at_a_time():
    result = checked("aci318-05", load(2000, sustained=0), member={"length": "6 m", "braced": True})
    Pc = pi**2 * (0.2 * EC * IG_Y + 2e5 * IS_Y) / 6000**2
    assert moments(result) == approx((0, 2000 * (15 + 12) / 1e3 / (1 - 2000e3 / (0.75 * Pc))))


def test_the_floor_on_cm_went_in_2019_and_the_sign_of_the_ratio_turned():
    old, new = (checked(code, load(1500, (100, -90)), member=only_x(9)) for code in ("aci318-05", "aci318-19"))
    assert (step(old, "Cm_x"), step(old, "r_m_x")) == approx((0.4, -0.9))
    assert (step(new, "Cm_x"), step(new, "r_m_x")) == approx((0.24, 0.9))


def test_aci318_19_limits_second_order_moments_to_1_4():
    old, new = (checked(code, load(1300, 60), member=only_x(9)) for code in ("aci318-05", "aci318-19"))
    assert moments(new)[0] > 1.4 * 60
    assert (old.status, new.status, new.clause) == ("pass", "fail", "6.2.5.3")


SWAY = only_x(4, braced=False, k=1.5)


@pytest.mark.parametrize(
    ("code", "storey", "delta"),
    [
        ("aci318-05", {"storey_load": "9000 kN", "storey_buckling": "60000 kN"}, 1 / (1 - 9 / 45)),
        ("aci318-05", {"stability_index": 0.1}, 1 / 0.9),
        ("aci318-19", {"sway_magnifier": 1.3}, 1.3),
        ("aci318-19", {}, 1 / (1 - 1e6 / (0.75 * pi**2 * (0.2 * EC * IG_X + 2e5 * IS_X) / 6000**2))),
    ],
)
def test_aci_magnifies_the_sway_part_alone(code, storey, delta):
    result = checked(code, load(1000, (40, -20), Mx_sway=(60, -70), sustained=0.5, **storey), member=SWAY)
    assert moments(result)[0] == approx(max(40 + 60 * delta, 20 + 70 * delta))


def test_aci318_71_magnifies_the_whole_moment_by_the_storeys_ratio():
    storey = {"storey_load": "9000 kN", "storey_buckling": "40000 kN"}
    result = checked("aci318-71", load(1000, (40, -20), Mx_sway=(60, -70), **storey), member=SWAY)
    assert moments(result)[0] == approx(100 / (1 - 9 / (0.7 * 40)))


@pytest.mark.parametrize(
    ("code", "storey", "status", "clause"),
    [
        ("aci318-05", {"storey_load": "9000 kN", "storey_buckling": "11000 kN"}, "fail", "10.13.4.3"),
        ("aci318-05", {"storey_load": "9000 kN", "storey_buckling": "30000 kN"}, "fail", "10.13.6"),
        ("aci318-05", {"stability_index": 0.4}, "not-covered", "10.13.4.2"),
        ("aci318-71", {"storey_load": "9000 kN", "storey_buckling": "12000 kN"}, "fail", "10.11.5.1"),
        ("ebcs2", {"stability_index": 0.3}, "not-covered", "4.4.11"),
    ],
)
def test_storeys_that_sway_too_much(code, storey, status, clause):
    result = checked(code, load(1500, 10, **storey), member=SWAY)
    assert (result.status, result.clause) == (status, clause)


def test_aci318_05_checks_a_slender_sway_column_along_its_length():
    result = checked(
        "aci318-05", load(2400, 100, sustained=0, sway_magnifier=1.1), member=only_x(8.5, braced=False, k=1.2)
    )
    assert 35 / sqrt(2400e3 / (28 * 2e5)) < 8500 / 150
    assert moments(result)[0] == approx(110 / (1 - 2400e3 / (0.75 * pi**2 * (0.2 * EC * IG_X + 2e5 * IS_X) / 8500**2)))


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("aci318-71", (0, 80)),
        ("aci318-05", (0, 0)),
        ("ebcs2", (40, 40)),
        ("bs8110", (0, 40)),
        ("cp110", (0, 40)),
        ("en1992", (0, 40)),
    ],
)
def test_minimum_eccentricity_of_a_short_column(code, expected):
    assert moments(checked(code, load(2000), options={"method": "exact"})) == approx(expected)


@pytest.mark.parametrize("sustained", [0, 1])
def test_ebcs2_second_order_eccentricity_is_what_the_iteration_gives(sustained):
    result = checked("ebcs2", load(1200, (100, 50), sustained=sustained), member=only_x(8))
    first = moment = 1200e3 * 8000 / 300 + 0.6 * 100e6 + 0.4 * 50e6
    for _ in range(100):
        moment = first + 1200e3 * 8000**2 / 10 * min(moment / step(result, "M_bal_x"), 1) * 5e-3 / 440 * (1 + sustained)
    assert moments(result) == approx((moment / 1e6, 24))


def test_ebcs2_amplifies_sway_moments():
    result = checked("ebcs2", load(1500, (40, -20), Mx_sway=(60, -70), stability_index=0.2), member=SWAY)
    assert moments(result)[0] == approx(40 + 60 / 0.8 + 1500 * 0.02)


def test_bs8110_takes_the_smaller_side_under_one_moment_and_the_depth_under_two():
    K = ((Nuz := 0.45 * 35 * (2e5 - AS) + 0.87 * 420 * AS) - 2000e3) / (Nuz - 0.25 * 35 * 400 * 440)
    one, two = (checked("bs8110", load(2000, (200, 100), My), member=only_x(8)) for My in (0, 50))
    assert moments(one)[0] == approx(160 + 2000 * K * 0.5 * 20**2 / 2000)
    assert moments(two)[0] == approx(160 + 2000 * K * 0.5 * 16**2 / 2000)


def test_bs8110_adds_half_the_additional_moment_to_the_size_of_the_smaller_end():
    result = checked("bs8110", load(1000, (200, -190), 30), member=only_x(8))
    assert moments(result)[0] == approx(190 + 1000 * 0.5 * 16**2 / 2000 / 2)


def test_cp110_puts_its_additional_moment_on_top_of_the_minimum():
    result = checked("cp110", load(800, 5), member=only_x(7))
    assert step(result, "M_d_x") / 1e6 == approx(800 * 0.025 + 800 * 0.5 / 1750 * 17.5**2 * (1 - 0.0035 * 17.5))


def test_en1992_nominal_curvature_and_nominal_stiffness():
    fcd, fyd, N, length = 28 / 1.5, 420 / 1.15, 2000e3, 8000
    slenderness, n, omega, phi = length * sqrt(12) / 500, N / 2e5 / fcd, AS * fyd / 2e5 / fcd, 2.5 * 0.6
    M0 = 0.6 * 100e6 + 0.4 * 50e6 + N * (2 / sqrt(8) / 200) * length / 2
    K_phi = 1 + (0.35 + 28 / 200 - slenderness / 150) * phi
    curvature = (1 + omega - n) / (0.6 + omega) * K_phi * fyd / 2e5 / (0.45 * (250 + sqrt(IS_X / AS)))
    EI = sqrt(28 / 20) * (n * slenderness / 170) / (1 + phi) * 22000 * 3.6**0.3 / 1.2 * IG_X + 2e5 * IS_X
    expected = {
        "curvature": M0 + N * curvature * length**2 / 10,
        "stiffness": M0 * (1 + pi**2 / 8 / (pi**2 * EI / length**2 / N - 1)),
    }
    for method, moment in expected.items():
        result = checked(
            "en1992",
            load(2000, (100, 50), sustained=0.6),
            member=only_x(8),
            options={"creep": 2.5, "second_order": method},
        )
        assert step(result, "M_d_x") == approx(moment)


def test_en1992_creep_from_annex_b():
    h0, alpha = 2 * 2e5 / 1800, 35 / 36
    expected = (1 + alpha**0.7 * 0.5 / (0.1 * h0 ** (1 / 3))) * alpha**0.2 * 16.8 / 6 / (0.1 + 28**0.2)
    assert step(checked("en1992", member=only_x(8)), "phi_0") == approx(expected)


@pytest.mark.parametrize(
    ("fck", "peak", "ultimate", "exponent"), [(55, 2.2, 3.1, 1.75), (70, 2.4, 2.7, 1.45), (90, 2.6, 2.6, 1.4)]
)
def test_en1992_high_strength_laws_match_the_printed_table(fck, peak, ultimate, exponent):
    result = checked("en1992", concrete={"fc": f"{fck} MPa"})
    found = (1e3 * step(result, "eps_c2"), 1e3 * step(result, "eps_cu"), step(result, "n_c"))
    assert found == approx((peak, ultimate, exponent), abs=0.05)


def test_is456_adds_its_moment_to_the_minimum():
    result = checked("is456", load(800, 5, 30), member=only_x(7))
    assert step(result, "M_d_x") / 1e6 == approx(800 * (14 + 500 / 30) / 1e3 + 800 * 0.5 / 2000 * 14**2)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("ends", [(150, 0), (0, 150), (150, 150), (150, -150), (0, -150)])
def test_a_zero_or_opposite_end_never_wipes_out_the_other(code, ends):
    assert abs(moments(checked(code, load(1000, ends), member=only_x(6)))[0]) >= 150


BEAMS = {
    "beams": [{"b": "300 mm", "h": "600 mm", "length": "6 m"}] * 2,
    "columns": [{"b": "400 mm", "h": "500 mm", "length": "4 m"}],
}
JOINT = (2 * IG_X / 4000) / (2 * 300 * 600**3 / 12 / 6000)


@pytest.mark.parametrize(
    ("code", "restraint", "k"),
    [
        # The alignment charts' tabulated values.
        ("aci318-05", {"psi": [1, 1]}, 0.774),
        ("aci318-05", {"psi": [1, 1], "braced": False}, 1.317),
        ("bs8110", {"psi": [10, 10], "braced": False, "k_method": "alignment-chart"}, 3.010),
        ("aci318-05", {"psi": [1, 3], "k_method": "aci-formula"}, 0.9),
        ("aci318-05", {"psi": [1, 2], "k_method": "aci-formula", "braced": False}, 18.5 / 20 * sqrt(2.5)),
        ("aci318-05", {"psi": [3, 3], "k_method": "aci-formula", "braced": False}, 1.8),
        ("aci318-05", {"top": 1, "bottom": "pinned", "k_method": "aci-formula", "braced": False}, 2.3),
        ("aci318-05", {"top": "fixed", "bottom": "fixed"}, 0.65),
        ("aci318-05", {"top": "fixed", "bottom": "pinned", "k_method": "theoretical"}, 0.7),
        ("ebcs2", {"top": "free", "bottom": "fixed", "braced": False, "k_method": "practical"}, 2.1),
        ("bs8110", {"end_conditions": [2, 1]}, 0.8),
        ("bs8110", {"end_conditions": [4, 1], "braced": False}, 2.2),
        ("bs8110", {"top": BEAMS, "bottom": "fixed-base"}, 0.7 + 0.05 * (JOINT + 1)),
        ("cp110", {"psi": [2, 1], "braced": False}, 1.45),
        ("ebcs2", {"psi": [2, 1]}, 1.9 / 2.3),
        ("ebcs2", {"psi": [2, 1], "braced": False}, sqrt(22.7 / 10.5)),
        ("en1992", {"flexibility": [0.3, 0.1]}, 0.5 * sqrt(1.4 * (1 + 0.1 / 0.55))),
        ("en1992", {"flexibility": [1, 1], "braced": False}, sqrt(6)),
        ("is456", {"psi": [1, 1]}, (1.145 - 0.265 / 4) / (1.636 - 0.247 / 4)),
        ("aci318-05", {"k": 0.8, "braced": False}, 1),
        ("aci318-05", {"end_conditions": [1, 1]}, 1),
    ],
)
def test_effective_length(code, restraint, k):
    assert step(checked(code, member=only_x(4, **restraint)), "le_x") / 4000 == approx(k, abs=1e-3)


def test_psi_from_cracked_members_and_from_a_footing_on_soil():
    footing = {"footing": {"b": "2 m", "h": "3 m", "bearing_capacity": "180 kPa"}}
    result = checked("aci318-05", member=only_x(4, top=BEAMS, bottom=footing))
    assert step(result, "psi_top_x") == approx(2 * JOINT)
    assert step(result, "psi_bottom_x") == approx(4 * EC * IG_X / 4000 / (2000 * 3000**3 / 12 * 0.045))


def test_a_code_with_no_rule_in_q_takes_it_as_the_ratio_of_the_sums():
    result = checked("aci318-71", load(800, 60, stability_index={"x": 0.35}), member=only_x(4, braced=False, k=1.5))
    assert moments(result)[0] == approx(60 / (1 - 0.35 / 0.7))
    assert any("only where it is above" in text for text in result.assumptions)
