"""The member analysis as a user meets it: `analyse`, the general method, and the rules held against it."""

import csv
import io
import math

import numpy as np
import pytest
from reference_members import LAST_STRAIN, REFERENCES, SARGIN_PEAK
from support import BASE, CODES, EXAMPLES, blocks, checked, load, project, spec, step, strict_json, write

import colcheck
from colcheck import provisions as p
from colcheck.analysing.study import DEPTHS
from colcheck.checking import failures
from colcheck.core import SolveError
from colcheck.kit import conformance
from colcheck.plugins.bs8110 import Bs8110
from colcheck.provisions.expressions import replay

PINNED = {"braced": True, "k": 1}
CANTILEVER = {"top": "free", "bottom": "fixed"}
# The base column is 400 x 500 with Is = 106.3e6 about x and 57.73e6 about y; the bars displace concrete.
ELASTIC = {"analysis": {"concrete": {"law": "linear", "Ec": "30000 MPa", "eps_cu": 0.5}}, "concrete": None}
EI = {"x": 30e3 * 400 * 500**3 / 12 + 170e3 * 106.3e6, "y": 30e3 * 500 * 400**3 / 12 + 170e3 * 57.73e6}
SARGIN = {"law": "sargin", "fc": "38 MPa", "Ec": "33000 MPa", "eps_c1": 0.0022, "eps_cu": 0.0035}


def analysed(code, *loads, **changes):
    (found,) = colcheck.analyse(colcheck.column(**spec(**changes, loads=list(loads))), code)
    return found


def metres(length, **more):
    return {"length": f"{length} m", **more}


def square(length, creep, N, e, both_planes=False, **options):
    """300 x 300 with four bars of 20, under a constant eccentricity."""
    member = metres(length, **PINNED)
    return {
        "section": {"shape": "rectangle", "b": "300 mm", "h": "300 mm"},
        "concrete": {"fc": "30 MPa"},
        "steel": {"fy": "500 MPa"},
        "bars": {"size": "20 mm", "nx": 2, "ny": 2, "edge": "50 mm"},
        "member": member if both_planes else {"x": member, "y": metres(0.5, **PINNED)},
        "loads": [load(N, N * e / 1e3, sustained=1)],
        "options": {"en1992": {"second_order": "general", "creep": creep, "imperfection": "l0/400", **options}},
    }


def column_of(keys):
    return colcheck.column(**spec(**keys))


def file_of(column):
    """A reference column under 1000 kN, as a user would describe it."""
    shape = {"shape": "rectangle", "b": f"{column.b} mm", "h": f"{column.h} mm"}
    law = {"law": "sargin", "Ec": f"{column.Ec} MPa", "eps_c1": SARGIN_PEAK}
    law = law if column.Ec else {"law": "parabola", "n": 2, "eps_c2": 0.002}
    return {
        "section": shape if column.b else {"shape": "circle", "diameter": f"{column.h} mm"},
        "concrete": None,
        "ties": None,
        "steel": {"fy": f"{column.fy} MPa"},
        "bars": {
            "size": f"{round(math.sqrt(4 * column.bars[0][2] / math.pi))} mm",
            "unit": "mm",
            "at": [[x, y] for x, y, _ in column.bars],
        },
        "member": metres(column.length / 1e3, **CANTILEVER if column.cantilever else PINNED),
        "loads": [load(1000, column.ey, column.ex)],
        "analysis": {
            "concrete": law | {"fc": f"{column.fc} MPa", "eps_cu": LAST_STRAIN},
            "creep": column.creep,
            "bow": {"x": f"{column.bow} mm"},
        },
    }


@pytest.mark.parametrize("name", REFERENCES)
def test_the_reference_columns_from_a_file(name, cli, tmp_path):
    run = cli("analyse", write(tmp_path, **file_of(REFERENCES[name])), "--format", "json")
    (case,) = strict_json(run.out)["results"][0]["cases"]
    assert (run.status, case["mode"]) == (0, REFERENCES[name].mode)
    assert 1000 * case["load_factor"] == pytest.approx(REFERENCES[name].kN, rel=0.005)
    assert case["at_failure"]["N"] == pytest.approx(1e3 * REFERENCES[name].kN, rel=0.005)


# With both ends on springs of flexibility k, the roots of tan(u/2) = -k u (braced) and tan(u/2) = 1/(k u) (unbraced),
# where u = pi / factor. The springs are set by the concrete alone, so k is greater by EI over the concrete's.
def factor_on_springs(flexibility, braced):
    k = flexibility * EI["y"] / (30e3 * 500 * 400**3 / 12)
    u = np.linspace(*((math.pi, 2 * math.pi) if braced else (0, math.pi)), 200_001)[1:-1]
    return math.pi / u[np.abs(np.tan(u / 2) + (k * u if braced else -1 / (k * u))).argmin()]


@pytest.mark.parametrize(
    ("ends", "factor"),
    [
        (PINNED, 1),
        ({"braced": True, "k": 0.8}, 0.8),
        (CANTILEVER, 2),
        ({"braced": False, "k": 1.5}, 1.5),
        ({"braced": True, "top": "pinned", "bottom": "fixed"}, math.pi / 4.4934),
        ({"braced": True, "top": "fixed", "bottom": "fixed"}, 0.5),
        ({"braced": False, "top": "fixed", "bottom": "fixed"}, 1),
        ({"braced": True, "flexibility": [0.4, 0.4]}, factor_on_springs(0.4, True)),
        ({"braced": False, "flexibility": [0.4, 0.4]}, factor_on_springs(0.4, False)),
    ],
)
def test_each_way_of_giving_the_ends_has_eulers_load_about_the_weak_axis(ends, factor):
    found = analysed(None, load(1000), member=metres(24, **ends), **ELASTIC)
    assert found.governing.mode == "instability"
    assert 1e6 * found.load_factor == pytest.approx(math.pi**2 * EI["y"] / (24e3 * factor) ** 2, rel=0.005)


def test_the_state_under_the_given_load_has_the_secant_formulas_moment():
    found = analysed(None, load(1000, 20), member=metres(20, **PINNED), **ELASTIC)
    secant = 1 / math.cos(10e3 * math.sqrt(1e6 / EI["x"]))
    assert found.governing.path.at_load.forces[1].max() == pytest.approx(20e6 * secant, rel=0.002)


# Recomputed with a separate program: 400 layers, 100 segments, one plane.
@pytest.mark.parametrize(
    ("length", "creep", "e", "kN"),
    [(4, 0, 30, 1396), (4, 2, 30, 1136), (6, 0, 30, 1027), (6, 2, 30, 793), (6, 2, 150, 362), (9, 2, 30, 418)],
)
def test_the_general_method_under_a_constant_moment(length, creep, e, kN):
    found = colcheck.analyse(column_of(square(length, creep, 500, e)), "en1992")[0]
    assert (500 * found.load_factor, found.clause) == (pytest.approx(kN, rel=0.005), "5.8.6")


@pytest.mark.parametrize(("share", "status"), [(0.99, "pass"), (1.01, "fail")])
def test_check_passes_up_to_the_members_resistance(share, status):
    result = colcheck.check(column_of(square(6, 2, 793 * share, 30, both_planes=True)), "en1992")[0]
    assert (result.status, result.checks["stability"].status, result.clause) == (status, status, "5.8.6")
    assert (result.utilisation, result.exact_utilisation) == pytest.approx((share, share), rel=0.005)


@pytest.mark.parametrize(("creep", "base_moment"), [(0, 1098), (1, 1142), (2, 1172)])
def test_the_total_moment_of_a_cantilever(creep, base_moment):
    """Recomputed, for 400 kN m at the top and 880 at the base, of which the lean of 40 mm brings 40."""
    keys = {
        "section": {"shape": "rectangle", "b": "700 mm", "h": "700 mm"},
        "concrete": {"fc": "40 MPa"},
        "steel": {"fy": "450 MPa"},
        "bars": {"size": "24 mm", "nx": 10, "ny": 2, "edge": "50 mm"},
        "member": {"x": metres(12, **CANTILEVER, k_method="theoretical"), "y": metres(0.5, **PINNED)},
        "options": {"en1992": {"second_order": "general", "creep": creep}},
    }
    result = checked("en1992", load(1000, (400, 840), sustained=1), **keys)
    assert result.cases[0].design.Mx == pytest.approx(base_moment * 1e6, rel=0.005)


def test_the_general_method_traces_its_inputs():
    result = colcheck.check(column_of(square(6, 2, 700, 30)), "en1992")[0]
    found = [step(result, symbol) for symbol in ("Ecd", "eps_c1", "k_c", "phi_ef", "e_i_x", "f_u")]
    assert found == pytest.approx([27364, 0.002162, 3.106, 2, 15, 793 / 700], rel=0.002)
    for own in (own for own in result.steps if own.expression and not own.is_check):
        assert replay(own.expression, own.inputs) == pytest.approx(own.value, rel=1e-8, abs=1e-9)


def test_a_stub_has_the_sections_own_check_with_its_minimum_eccentricity():
    general, plain = (
        checked("en1992", load(3500), member=metres(0.3, **PINNED), options={"second_order": rule})
        for rule in ("general", "curvature")
    )
    assert general.exact_utilisation == pytest.approx(plain.exact_utilisation, rel=0.005)
    assert max(map(abs, general.cases[0].design[1:])) == pytest.approx(3500e3 * 20)


def test_a_moment_about_the_strong_axis_does_not_hide_buckling_about_the_weak():
    """Uncracked and crept, EI about y is under 4.5 + 1 MN m2, so Euler's load over 10 m is under 550 kN."""
    wall = {"section": {"shape": "rectangle", "b": "200 mm", "h": "700 mm"}, "bars": BASE["bars"] | {"nx": 2}}
    options = {"second_order": "general", "creep": 2}
    result = checked("en1992", load(1000, 60, sustained=1), member=metres(10, **PINNED), options=options, **wall)
    assert (result.status, result.checks["stability"].status) == ("fail", "fail")


def test_tension_and_no_load_are_checked_without_an_analysis():
    loads = (load(-400, 60), load(0, 100), load(0), load(900, 50))
    general, plain = (
        checked("en1992", *loads, member=metres(7, **PINNED), options={"second_order": rule})
        for rule in ("general", "curvature")
    )
    assert general.exact_utilisations[:3] == pytest.approx(plain.exact_utilisations[:3])


@pytest.mark.parametrize("seed", range(3))
def test_more_length_creep_or_moment_never_helps_and_mirroring_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    length, creep, (top, bottom, side) = rng.uniform(2, 10), rng.uniform(0, 2), rng.uniform(-150, 150, 3).tolist()

    def factor(length=length, creep=creep, times=1.0, mirror=1):
        own = load(1000, (times * top * mirror, times * bottom * mirror), times * side, sustained=1)
        return analysed("en1992", own, member=metres(length, **PINNED), options={"creep": creep}).load_factor

    assert max(factor(length=1.2 * length), factor(creep=creep + 1), factor(times=1.2)) <= factor() * (1 + 1e-4)
    assert factor(mirror=-1) == pytest.approx(factor(), rel=1e-4)


def test_design_by_the_general_method_finds_the_steel_that_just_carries_the_load():
    design = colcheck.design(column_of(square(6, 2, 793, 30)), "en1992", bars=["20 mm", "25 mm"])[0]
    assert design.required_area == pytest.approx(4 * math.pi * 100, rel=0.01)
    assert (design.result.status, design.result.clause) == ("pass", "5.8.6")


def test_the_report_cites_the_general_method_and_draws_the_member():
    text = repr(blocks(column_of(square(6, 2, 700, 30)), "en1992"))
    assert all(part in text for part in ("5.8.6(3)", "3.1.5(1)", "The member, from no load to instability"))


def test_a_lost_path_is_never_a_number_or_a_pass(monkeypatch, cli, tmp_path):
    def lost(*_, **__):
        raise SolveError("lost")

    monkeypatch.setattr(failures, "analyse_members", lost)
    monkeypatch.setattr(failures, "_kept", {})
    path = write(tmp_path, codes=["en1992"], **square(6, 2, 100, 30))
    assert (colcheck.check(path)[0].status, colcheck.analyse(path)[0].load_factor) == ("not-covered", None)
    assert [row.ratio for row in colcheck.compare_methods(path)[0].slenderness] == [None]
    run = cli("analyse", path)
    assert (run.status, "lost the member's path" in run.out) == (1, True)


@pytest.mark.parametrize("code", [code for code in CODES if code != "en1992"])
def test_without_a_recipe_a_stub_has_the_codes_own_resistance(code):
    loads = (load(1500, 150, 60), load(300, 200), load(-200, 40))
    found = analysed(code, *loads, member=metres(0.01, **PINNED), options={"analysis_creep": 0})
    section = checked(code, *loads, options={"section_only": True})
    assert [1 / case.load_factor for case in found.cases] == pytest.approx(section.exact_utilisations, rel=0.002)
    assert found.clause is None
    assert any("never a verdict" in line for line in found.assumptions)


def test_a_comparison_keeps_the_axial_cap():
    cap = 0.8 * 0.65 * (0.85 * 28 * (200_000 - 3927) + 420 * 3927)
    found = analysed("aci318-05", load(1000), member=metres(1, **PINNED))
    assert (1e6 * found.load_factor, found.governing.remark) == (
        pytest.approx(cap, rel=1e-4),
        "reduced to the code's axial cap",
    )


def test_only_a_codes_own_recipe_gives_a_verdict(cli, tmp_path):
    path = write(tmp_path, **square(6, 2, 1500, 30))
    by_recipe, compared = (cli("analyse", path, "--code", code) for code in ("en1992", "bs8110"))
    assert (by_recipe.status, "FAILS" in by_recipe.out) == (1, True)
    assert (compared.status, "FAILS" in compared.out, "never a verdict" in compared.out) == (0, False, True)


def test_methods_marks_the_rule_that_allows_more_than_the_analysis():
    """By hand, nominal curvature with c = 10 allows 1000 kN and nominal stiffness 695, in steps of 5 kN."""
    column = column_of(square(6, 2, 700, 30, second_order="curvature", c=10))
    rows = {row.id: row for row in colcheck.compare_methods(column, "en1992")[0].slenderness}
    assert {id: 700 / row.ratio for id, row in rows.items()} == pytest.approx(
        {"analysis": 793, "curvature": 1002, "stiffness": 697}, abs=4
    )
    assert [(row.own, row.unsafe) for row in rows.values()] == [(False, False), (True, True), (False, False)]
    assert rows["curvature"].difference == pytest.approx(26.3, abs=0.6)


def test_methods_has_the_slenderness_rows_in_every_format(cli, tmp_path):
    path = write(tmp_path, codes=["en1992"], **square(6, 2, 700, 30, second_order="curvature", c=10))
    assert "UNSAFE side; used by `check`" in cli("methods", path).out
    rows = strict_json(cli("methods", path, "--format", "json").out)["comparisons"][0]["slenderness"]
    assert [row["unsafe"] for row in rows] == [False, True, False]
    assert "slenderness: curvature" in cli("methods", path, "--format", "csv").out


def test_the_slenderness_chart_passes_through_the_recomputed_values():
    drawn = colcheck.chart("slenderness", column_of(square(6, 2, 700, 30, c=10)), ["en1992", "aci318-05"])
    at = {series: dict(zip(x, y, strict=True)) for series, x, y in first_of_each(drawn)}
    assert (at["analysis, en1992 5.8.6"][20], at["en1992, curvature"][20]) == pytest.approx((793, 1002), abs=4)
    assert (np.diff(list(at["analysis, en1992 5.8.6"].values())) < 0).all()
    # Beyond a slenderness of 100, which is 30 depths, ACI has no rule to draw.
    assert not at["aci318-05"].get(DEPTHS[-1], math.nan) > 0


def first_of_each(drawn):
    lines = drawn.figure.axes[0].get_lines()
    return [(line.get_label(), line.get_xdata(), line.get_ydata()) for line in lines]


def test_an_elastic_sections_moment_over_curvature_is_its_stiffness():
    law = {"analysis": {"concrete": {"law": "linear", "Ec": "30000 MPa", "eps_cu": 0.001}}}
    drawn = colcheck.chart("moment-curvature", column_of(ELASTIC | law), axis="y")
    _, per_km, kNm = first_of_each(drawn)[0]
    assert kNm[-1] * 1e6 / (per_km[-1] * 1e-6) == pytest.approx(EI["y"], rel=0.002)


@pytest.mark.parametrize(("suffix", "start"), [("svg", b"<"), ("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_analyse_draws_its_pictures(suffix, start, cli, tmp_path):
    run = cli("analyse", EXAMPLES / "column.toml", "--code", "en1992", "--load", "U1", "-o", f"member.{suffix}")
    assert (run.status, (tmp_path / f"member.{suffix}").read_bytes().startswith(start)) == (0, True)


def test_a_project_is_analysed_member_by_member_and_names_stay_text(cli, tmp_path):
    table = "storey,column,name,N [kN],Mx [kN*m]\nL1,A,=1+1,1000,50\nL1,B,U,1500,300\n"
    columns = [{"name": name, "match": [name], "member": metres(5, **PINNED)} for name in "AB"]
    rows = list(csv.DictReader(io.StringIO(cli("analyse", project(tmp_path, columns, table), "--format", "csv").out)))
    alone = analysed("aci318-05", load(1500, 300), member=metres(5, **PINNED))
    assert [row["load"] for row in rows] == ["'=1+1", "U"]
    assert float(rows[1]["load_factor"]) == pytest.approx(alone.load_factor)


@pytest.mark.parametrize(
    ("analysis", "said"),
    [
        ({}, "concrete"),
        ({"concrete": SARGIN | {"law": "hognestad"}}, "sargin"),
        ({"concrete": SARGIN | {"eps_c1": 2.2}}, "at most 0.5"),
        ({"concrete": SARGIN | {"eps_cu": 0.002}}, "the strain at the peak"),
        ({"concrete": SARGIN | {"eps_cu": 0.01}}, "falls to zero stress"),
        ({"concrete": SARGIN | {"Ec": "10000 MPa"}}, "must be above 1"),
        ({"concrete": SARGIN | {"n": 2}}, "not used"),
        ({"concrete": {key: value for key, value in SARGIN.items() if key != "Ec"}}, "Ec"),
        ({"concrete": SARGIN, "creep": -1}, "creep"),
        ({"concrete": SARGIN, "bow": "10 mm"}, "about that axis"),
    ],
)
def test_a_bad_analysis_table_is_named(analysis, said, cli, tmp_path):
    run = cli("analyse", write(tmp_path, analysis=analysis))
    assert (run.status, "analysis" in run.err, said in run.err) == (2, True, True), run.err


def test_what_the_analysis_does_not_use_is_said():
    keys = {"analysis": {"concrete": SARGIN}, "member": metres(5, **PINNED)}
    (warning,) = analysed(None, load(1000, 50, sustained=0.5), **keys).warnings
    assert "[concrete], `sustained`" in warning
    assert "analysis (it is for `colcheck analyse`)" in checked("bs8110", **keys).unused
    assert "No member is given" in analysed("en1992", load(1000, 50)).warnings[0]


def test_a_file_with_only_the_laws_of_analysis_cannot_pass_a_check(cli, tmp_path):
    run = cli("check", write(tmp_path, **ELASTIC))
    assert (run.status, "a code needs it" in run.err) == (2, True)


def with_recipe(**changes):
    class Own(Bs8110):
        id = "own"

        def analysis_basis(self, x, y):
            laws, clause = self.materials, p.Document("Manual")("9.1", p.UNVERIFIED)
            recipe = {"concrete": p.ParabolaRectangle(laws.fcd, 0.002), "creep": 2 * x.sustained(x.calc)}
            recipe |= {"limits": laws.limits, "imperfections": (x.le / 300, y.le / 300)}
            return p.AnalysisBasis(clause, **recipe | changes)

    return Own


def test_an_outside_plugin_can_give_a_recipe():
    found = analysed(with_recipe(), load(1000, 50, sustained=0.5), member=metres(6, **PINNED))
    moments = {own.symbol: own.base_value for own in found.governing.steps}
    assert found.clause == "9.1"
    assert 1e6 * 20 in (moments["M0_top_x"] - 50e6, moments.get("M0_top_y"))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"creep": 0.0}, "creep is 0"),
        ({"imperfections": (0.0, 0.0)}, "each imperfection"),
        ({"concrete": p.ParabolaRectangle(26, 0.002)}, "every safety factor"),
    ],
)
def test_the_kit_finds_an_unsound_recipe(changes, fault, monkeypatch):
    from colcheck.kit import analysis, checks

    monkeypatch.setattr(checks, "CHECKS", {"recipe": analysis.recipe})
    assert conformance(with_recipe()) == {"recipe": None}
    assert fault in conformance(with_recipe(**changes))["recipe"]


GENERAL = {"second_order": "general", "creep": 2}
FRAMED = metres(5, braced=False, psi=[1, 1])


@pytest.mark.parametrize("ends", [PINNED, CANTILEVER, {"braced": False, "k": 1.6}, {"braced": False, "psi": [1, 1]}])
@pytest.mark.parametrize("peak", [-2, 10, 100])
def test_with_load_between_the_ends_the_largest_moment_acts_all_along(ends, peak):
    """The peak may stand anywhere, as below a crane's bracket."""
    about_y = metres(0.5, **PINNED)
    own = {"x": metres(4, **ends), "y": about_y}
    between = checked("en1992", load(1500, (0, 100), Mx_mid=peak), member=own, options=GENERAL)
    held = {"braced": False, "k": step(between, "le_x") / 4000} if "psi" in ends else ends
    constant = checked("en1992", load(1500, 100), member={"x": metres(4, **held), "y": about_y}, options=GENERAL)
    assert between.exact_utilisation == pytest.approx(constant.exact_utilisation, rel=1e-3)


def test_the_laws_of_analysis_take_a_uniform_load_between_the_ends():
    """Timoshenko's beam-column: M = M0 2 (sec u - 1) / u^2."""
    found = analysed(None, load(1000, Mx_mid=20), member=metres(20, **PINNED), **ELASTIC)
    u = 10e3 * math.sqrt(1e6 / EI["x"])
    assert found.governing.path.at_load.forces[1].max() == pytest.approx(40e6 * (1 / math.cos(u) - 1) / u**2, rel=0.002)
    assert "on a parabola" in found.warnings[0]


def test_a_moment_that_causes_no_sway_does_not_cancel_one_that_does():
    cancelled, alone = (
        checked("en1992", load(1500, (held, -held), Mx_sway=(-150, 150)), member=FRAMED, options=GENERAL)
        for held in (150, 0)
    )
    assert cancelled.exact_utilisation == pytest.approx(alone.exact_utilisation, rel=1e-3)


@pytest.mark.parametrize(("code", "options"), [("en1992", GENERAL), ("en1992", {}), ("bs8110", {}), ("cp110", {})])
@pytest.mark.parametrize("storey", ["sway_magnifier", "stability_index", "storey_buckling"])
def test_a_storeys_data_that_would_overload_the_column_stops_a_code_with_no_rule_for_it(code, options, storey):
    """The section resists about 400 kN m: 20 + 1.2 x 80 is within that, and 20 + 8 x 80 is not."""

    def status(magnifier):
        index = 1 - 1 / magnifier
        sums = {"storey_load": "9000 kN", "storey_buckling": f"{9000 / index} kN"}
        given = {"sway_magnifier": {storey: magnifier}, "stability_index": {storey: index}, "storey_buckling": sums}
        own = load(1000, (20, -20), Mx_sway=(80, -80), **given[storey])
        return checked(code, own, member=metres(3, braced=False, k=1.3), options=options).status

    assert (status(1.2), status(8)) == ("pass", "not-covered")


@pytest.mark.parametrize(("leaning", "status"), [(100, "pass"), (90_000, "not-covered")])
def test_members_that_lean_on_a_storey_count_under_a_code_with_no_storey_sums(leaning, status, tmp_path):
    table = f"storey,column,name,N [kN],Mx [kN*m]\nL1,A,U,1000,50\nL1,B,U,{leaning},0\n"
    keys = {"member": metres(3, braced=False, k=1.3), "storeys": [{"name": "L1"}], "leave_out": ["B"]}
    (result,) = colcheck.check(project(tmp_path, [{"name": "A", "match": ["A"]}], table, **keys), "en1992")
    assert result.status == status
    assert any("Sway of the storey as a whole" in line for line in result.not_checked)


@pytest.mark.parametrize("length", [0.3, 2, 9])
@pytest.mark.parametrize(("share", "status"), [(0.998, "pass"), (1.002, "fail")])
def test_analyse_and_check_agree_on_the_load_that_fails(length, share, status):
    """On the two short ones the minimum eccentricity decides."""
    keys = {"member": metres(length, **PINNED), "options": GENERAL}
    case = analysed("en1992", load(1000), **keys).governing
    assert checked("en1992", load(1000 * case.load_factor * share), **keys).checks["strength"].status == status
    assert case.path.states[-1].load_factor == pytest.approx(case.load_factor, rel=1e-3)


def test_a_bow_against_the_moment_and_an_unused_table_get_warnings():
    keys = {"analysis": {"concrete": SARGIN, "bow": {"x": "10 mm"}}, "member": metres(5, **PINNED)}
    assert ["against the moment" in "".join(analysed(None, load(900, M), **keys).warnings) for M in (20, -20)] == [0, 1]
    assert "[analysis] is not used under a code." in analysed("bs8110", load(900, 20), **keys).warnings
