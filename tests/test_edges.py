"""The codes' rules at their edges. The inputs in faults/rules were once misjudged; their values are worked apart."""

from itertools import product

import numpy as np
import pytest
import tomli
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import CODES, ROOT, SECTION_ONLY, checked, load, spec, step, strict_json
from test_properties import columns

import colcheck
from colcheck import Loads
from colcheck.checking.demands import design_points
from colcheck.reading.bar_sizes import bar_size


def fault(name, code=None, **changes):
    given = tomli.loads((ROOT / "tests" / "faults" / "rules" / f"{name}.toml").read_text(encoding="utf-8"))
    results = colcheck.check(colcheck.column(**given | changes), code)
    assert not results.errors
    return results[0]


def points(result):
    """Every pair of design moments of the governing load, in kN m."""
    code = result.applied
    found = design_points(code, code.new_calc(), result.subject.members, result.loads)
    own = found.forces[1:, found.load == result.governing_case.row]
    return {tuple(pair) for pair in (own.T / 1e6).round(3).tolist()}


@pytest.mark.parametrize(
    ("name", "code", "status", "utilisation"),
    [
        ("aci-roof-pattern", "aci318-05", "fail", 1.413),
        ("aci-roof-pattern", "aci318-19", "fail", 1.413),
        ("aci-cantilever", "aci318-05", "fail", 1.185),
        ("aci-cantilever", "aci318-19", "fail", 1.267),
        ("aci71-tiny-moment", None, "fail", 1.327),
        ("bs-zero-moment", None, "fail", 1.229),
        ("bs-shortcut", None, "fail", 0.986),
        ("aci71-circle", "aci318-71", "pass", 0.916),
        ("en-uk-roof", None, "fail", 1.054),
        ("en-cube-45", None, "fail", 1.004),
        ("en-circle", None, "fail", 1.004),
        ("en-constant-moment", None, "fail", 1.024),
        ("en-block", None, "pass", 0.987),
        ("en-footing", None, "pass", 0.904),
    ],
)
def test_verdicts(name, code, status, utilisation):
    result = fault(name, code)
    assert (result.status, result.utilisation) == (status, approx(utilisation, abs=1.5e-3))


@pytest.mark.parametrize(
    ("name", "status", "symbol", "value"),
    [
        ("bs-exceptional", "fail", "K", approx(0.178, abs=1e-3)),
        ("aci71-one-way", "pass", "u", approx(0.89, abs=5e-3)),
        ("en-double-curvature", "fail", "M_d_x", approx(256e6, abs=0.5e6)),
        ("en-footing", "pass", "k_x", approx(2.49, abs=5e-3)),
        ("is-cantilever", "pass", "k_x", 2),
        ("is-helix", "pass", "s_max", 300),
        ("ebcs2-tiny-moments", "fail", "lambda_lim_x", 25),
    ],
)
def test_steps(name, status, symbol, value):
    assert (fault(name).status, step(fault(name), symbol)) == (status, value)


@pytest.mark.parametrize(
    ("name", "code", "where", "words"),
    [
        ("ebcs2-tiny-moments", None, "assumptions", "analysis noise"),
        ("ebcs2-storey", None, "reasons", "Storey load about x reaches the buckling limit under Q = 1.5"),
        ("ebcs2-storey", None, "warnings", "storey's data about x is ignored"),
        ("bs-shortcut", None, "reasons", "strain compatibility fails (0.986 against 1.239) under U"),
        ("metric-no10", "aci318-19", "warnings", "9.5 mm"),
        ("metric-no10", "aci318-19", "reasons", "25.7.3.3: Spiral ratio"),
        ("aci19-gravity-sway", "aci318-19", "warnings", "sway magnifier about x is above 1.4"),
        ("wind-level", "aci318-19", "warnings", "expects wind at strength level"),
        ("wind-level", "aci318-05", "assumptions", "expects wind at service level"),
        ("aci-oversized", "aci318-05", "reasons", "reduced effective area (10.8.4)"),
        ("aci-oversized", "aci318-19", "reasons", "reduced effective area (10.3.1.2)"),
        ("aci-oversized", "aci318-71", "reasons", "reduced effective area (10.8.4)"),
        ("aci05-10.3.5", "aci318-05", "reasons", "more. It is doubtful"),
        ("aci19-limit-1.4", "aci318-19", "reasons", "doubtful that the limit is meant for it"),
        ("en-accidental", None, "warnings", "only for accidental loads"),
        ("bs-exceptional", "cp110", "warnings", "only for excessive load"),
        ("is-sway-k", None, "warnings", "below 1.2"),
        ("is-sway-k", "ebcs2", "warnings", "below 1.15"),
        ("bs-grades", None, "warnings", "above 500 MPa"),
        ("bs-grades", None, "warnings", "above 60 MPa"),
        ("bs-uniaxial-clause", None, "unconfirmed", "Clause 3.8.4.1 (unverified) decides the verdict."),
        ("bs-zero-moment", None, "unconfirmed", "rest on 3.8.3.2 (doubtful)"),
    ],
)
def test_what_is_said(name, code, where, words):
    assert words in " ".join(getattr(fault(name, code), where))


@pytest.mark.parametrize(
    ("name", "code", "options", "status"),
    [
        ("aci-oversized", "aci318-19", {"reduced_area": True}, "pass"),
        ("aci05-10.3.5", "aci318-05", {"low_load_strain": False}, "pass"),
        ("aci19-limit-1.4", "aci318-19", {"limit_at_minimum": False}, "pass"),
        ("aci71-one-way", None, {"minimum_eccentricity": "together"}, "fail"),
        ("bs-shortcut", None, {"method": "bs8110"}, "pass"),
        ("is-helix", None, {"helix_pitch": True}, "fail"),
    ],
)
def test_an_option_turns_the_verdict(name, code, options, status):
    assert fault(name, code).status != fault(name, code, options=options).status == status


def clauses(result):
    return {own.clause.number for own in result.steps}


def test_the_clauses_that_decide_are_cited():
    assert {"Table 3.21", "Table 3.24"} <= clauses(fault("bs-1985-tables"))
    assert {"Table 3.19", "Table 3.22"} <= clauses(fault("bs-1985-tables", options={}))
    assert "3.8.4.5" not in {*clauses(fault("bs-uniaxial-clause")), fault("bs-uniaxial-clause").clause}
    assert "10.13.1" in clauses(checked("aci318-05", member={"length": "4 m", "k": 0.8}))
    assert "6.6.4.6.4" in clauses(fault("aci-cantilever", "aci318-19"))
    deep = {"section": {"shape": "rectangle", "b": "200 mm", "h": "600 mm"}, "bars": spec()["bars"] | {"nx": 2}}
    for clause, length, changes in (("3.8.3.3", 8, {}), ("3.8.3.4", 10.1, {}), ("3.8.3.5", 4, deep)):
        result = checked("bs8110", load(500, 80), member={"length": f"{length} m", "braced": True}, **changes)
        assert clauses(result) & {"3.8.3.3", "3.8.3.4", "3.8.3.5", "3.8.3.6"} == {clause, "3.8.3.6"}


@pytest.mark.parametrize("code", CODES)
@given(
    columns(), st.floats(8, 25), st.booleans(), st.floats(1.5, 9), st.sampled_from([None, "Mx", "My"]), st.floats(-1, 1)
)
def test_noise_changes_nothing(code, given, depths, braced, stress, real, ratio):
    signs = np.array([[0, 0, 0, 0], *product((1, -1), repeat=4)]).T
    ends = dict(zip(("Mx_top", "Mx_bottom", "My_top", "My_bottom"), 0.01e6 * signs, strict=True))
    ends |= {f"{real}_top": 90e6, f"{real}_bottom": 90e6 * ratio} if real else {}
    member = {"length": f"{400 * depths} mm", "braced": braced, "k": 1 if braced else 1.3}
    result = colcheck.check(colcheck.column(**given, member=member, loads=Loads.of(stress * 1.5e5, **ends)), code)[0]
    assert result.utilisations == approx([result.utilisations[0]] * 17, rel=0.01)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("length", [2, 6.5])
def test_nothing_jumps_as_a_second_moment_grows(code, length):
    My = np.linspace(0, 60e6, 601)
    column = spec(
        member={"length": f"{length} m", "braced": True}, loads=Loads.of(1200e3, Mx=90e6, My_top=My, My_bottom=-My)
    )
    ratios = colcheck.check(colcheck.column(**column), code)[0].exact_utilisations
    steps = np.abs(np.diff(ratios)) / ratios[1:]
    # The one step that a code itself has is from slender to short.
    assert np.sort(steps)[-2] < 0.03


@pytest.mark.parametrize(
    ("Mx", "My", "expected"),
    [
        (150, 0, {(150, 0), (0, 40)}),
        (150, 10, {(150, 10), (20, 40)}),
        (150, 30, {(150, 30), (40, 40)}),
        (30, 10, {(30, 10), (40, 10), (15, 40)}),
        (0, 0, {(0, 0), (40, 0), (0, 40)}),
    ],
)
@pytest.mark.parametrize("code", ["bs8110", "en1992"])
def test_each_minimum_is_checked_without_making_one_moment_biaxial(code, Mx, My, expected):
    assert points(checked(code, load(2000, Mx, My))) == expected


def test_an_imperfection_stays_with_the_other_moment():
    result = checked("en1992", load(2000, 150), member={"length": "1 m", "braced": True})
    assert points(result) >= {(155, 0), (150, 5), (0, 40)}


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("kind", ["live", "roof", "snow", "wind"])
def test_an_action_that_relieves_may_be_absent(code, kind):
    actions = [{"kind": "dead", **load(300, 60)}, {"kind": "snow", **load(10, 70)}, {"kind": "live", **load(10, 70)}]
    relief = {"kind": kind, **load(50, -40)} | ({"reversible": False} if kind == "wind" else {})
    without, with_relief = (checked(code, actions=own, loads=None) for own in (actions, [*actions, relief]))
    assert with_relief.exact_utilisation >= without.exact_utilisation * (1 - 1e-9)


@pytest.mark.parametrize(
    ("ends", "key", "sways"),
    [
        ({"k": 1.9}, {}, False),
        ({"k": 1.9}, {"sway": True}, True),
        ({"k": 2.0}, {}, True),
        ({"k": 2.0}, {"sway": False}, False),
        ({"top": "pinned", "bottom": "fixed"}, {}, True),
        ({"top": "fixed", "bottom": "pinned"}, {}, False),
    ],
)
def test_a_gravity_moment_is_a_sway_moment_if_it_causes_sway(ends, key, sways):
    loads = checked(
        "aci318-19", actions=[{"kind": "dead", **load(300, 50), **key}], loads=None, member={"length": "3 m", **ends}
    ).loads
    assert (loads["Mx_sway_top"][0], loads["Mx_top"][0]) == approx((70e6 * sways, 70e6 * (not sways)))


def test_a_cantilever_has_no_moment_that_is_safe_from_sway():
    member = {"length": "3 m", "top": "free", "bottom": "fixed"}
    result = checked("aci318-05", load(900, 50, Mx_sway=10, sway_magnifier=1.3), member=member)
    assert result.cases[0].design.Mx == approx(1.3 * 60e6)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("member", [None, {"length": "1 m", "k": 1.2}, {"length": "1 m", "braced": True}])
@pytest.mark.parametrize(
    "storey",
    [{"stability_index": 1}, {"storey_load": "9 MN", "storey_buckling": "9 MN"}, {"storey_buckling": "400 kN"}],
)
def test_a_buckled_storey_fails_under_every_code(code, member, storey):
    result = checked(code, load(500, 20, **storey), member=member)
    assert (result.status, result.utilisation) == ("fail", np.inf)


def test_half_of_a_storeys_data_is_named_as_ignored():
    result = checked("aci318-05", load(900, 20, storey_load="9 MN"), member={"length": "4 m", "k": 1.5})
    assert "the one that is given is ignored" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("code", "kind", "level", "name"),
    [
        ("aci318-19", "wind", "service", "0.9D + 1.6W"),
        ("aci318-19", "wind", "strength", "0.9D + 1W"),
        ("aci318-05", "wind", "strength", "0.9D + 1W"),
        ("aci318-05", "earthquake", "service", "0.9D + 1.4E"),
        ("bs8110", "wind", "strength", "1D + 0.875W"),
    ],
)
def test_a_stated_level_is_brought_to_the_codes(code, kind, level, name):
    actions = [{"kind": "dead", **load(300)}, {"kind": kind, **load(0, 50), "level": level}]
    assert name in checked(code, actions=actions).loads.names


def test_a_reduced_area_lowers_the_strength_too():
    light = {"bars": spec()["bars"] | {"size": "16 mm"}, "options": {"reduced_area": True}}
    As = 8 * np.pi * 64
    assert checked("aci318-19", **light).applied.cap == approx(0.52 * (0.85 * 28 * As / 2000 * (2e5 - As) + 420 * As))
    assert checked("aci318-19", load(100), **light | {"bars": spec()["bars"] | {"size": "12 mm"}}).clause == "10.3.1.2"
    thin = {"bars": spec()["bars"] | {"size": "12 mm"}, "ties": None}
    assert "26.5.3.1(b)" in checked("is456", load(500), **thin).reasons[0]
    statuses = [checked("is456", load(N), **thin, options={"reduced_area": True}).status for N in (1800, 1850)]
    assert 1800e3 < 8 * np.pi * 36 / 0.008 * (0.4 * 35 * 0.992 + 0.67 * 420 * 0.008) < 1850e3
    assert statuses == ["pass", "fail"]


def test_the_block_loses_its_tenth_only_in_skew_bending():
    def ratio(My):
        return checked("en1992", load(2500, 150, My), options=SECTION_ONLY | {"concrete_law": "block"})

    whole, skew = ratio(0).applied.resistance, ratio(100)
    assert (whole.model.concrete.strength, whole.narrowed.model.concrete.strength) == approx((28 / 1.5, 0.9 * 28 / 1.5))
    assert skew.utilisation == approx(whole.narrowed.along_ray(2500e3, 150e6, 100e6).utilisation[0])
    assert ratio(0.01).utilisation == approx(ratio(0).utilisation, rel=1e-3)
    assert step(ratio(8), "u_ray") == approx(ratio(8).utilisation)


@pytest.mark.parametrize("code", ["aci318-71", "ebcs2", "bs8110", "cp110", "is456"])
def test_no_default_method_passes_a_load_over_its_exact_resistance(code):
    rng = np.random.default_rng(1)
    loads = Loads.of(rng.uniform(0, 3500e3, 600), Mx=rng.uniform(0, 300e6, 600), My=rng.uniform(0, 250e6, 600))
    cases = colcheck.check(colcheck.column(**spec(loads=loads)), code)[0].cases
    assert [c.status == "pass" for c in cases] == [max(c.utilisation, c.exact_utilisation) <= 1 for c in cases]


def test_an_overruled_case_gives_both_figures_and_a_cautious_shortcut_its_remedy():
    case = strict_json(colcheck.Results((r := fault("bs-shortcut"),), r.subject).to_json())["results"][0]["cases"][0]
    assert (case["status"], case["warning"], "0.986 against 1.239" in case["reason"]) == ("fail", "", True)
    cautious = checked("cp110", load(300, 190, 110))
    assert cautious.exact_utilisation < 1 < cautious.utilisation
    assert 'method = "exact"' in cautious.warnings[0]


@pytest.mark.parametrize(
    ("name", "diameter"), [("10M", 11.3), ("15M", 16), ("20M", 19.5), ("25M", 25.2), ("55M", 56.4)]
)
def test_canadian_bars_have_their_nominal_diameters(name, diameter):
    assert bar_size(name).diameter == diameter


@pytest.mark.parametrize(
    ("bars", "units", "diameter"), [("#25", "US", 9.525), ("25 mm", "SI", 9.525), ("#11", "SI", 32.258)]
)
def test_a_number_ten_tie(bars, units, diameter):
    column = colcheck.column(**spec(units=units, bars=spec()["bars"] | {"size": bars}, ties={"size": "#10"}))
    assert (column.cross_section.ties.diameter, len(column.warnings)) == (approx(diameter), 1)
