import csv
from xml.etree import ElementTree

import numpy as np
import pytest
from support import EXAMPLES, checked, load, write

import colcheck

COLUMN = EXAMPLES / "column_us.toml"
SIGNATURES = {"svg": b"<?xml", "png": b"\x89PNG", "pdf": b"%PDF"}


def series(chart, name):
    return np.array([row[1:3] for row in chart.points if row[0] == name]).T


@pytest.mark.parametrize(
    ("kind", "form"),
    [
        ("interaction", "svg"),
        ("contour", "png"),
        ("surface", "pdf"),
        ("section", "svg"),
        ("cullison", "pdf"),
        ("kn-rn", "png"),
        ("nu-mu", "svg"),
        ("beta-n", "pdf"),
        ("study", "png"),
    ],
)
def test_every_chart_is_drawn_with_its_points(cli, tmp_path, monkeypatch, kind, form):
    monkeypatch.setattr("colcheck.designing.study.study.__defaults__", (("corner",), (0.1,)))
    column = [COLUMN] if kind in ("interaction", "contour", "surface", "section", "cullison") else []
    assert cli("chart", kind, *column, "-o", f"chart.{form}", "--csv", "points.csv").status == 0
    assert (tmp_path / f"chart.{form}").read_bytes().startswith(SIGNATURES[form])
    assert len(list(csv.reader((tmp_path / "points.csv").read_text(encoding="utf-8-sig").splitlines()))) > 30


def test_the_interaction_curve_is_the_surface_that_checks_use(tmp_path):
    M, N = series(colcheck.chart("interaction", write(tmp_path), "aci318-19", axis="y"), "design")
    assert checked("aci318-19").applied.resistance.along_ray(N * 1e3, 0, M * 1e6).utilisation == pytest.approx(
        1, abs=1e-6
    )


def test_the_handbooks_first_example_reads_off_the_kn_rn_chart():
    # Kn 0.625 and Rn 0.219 need a steel ratio of 0.041.
    chart = colcheck.chart("kn-rn", pattern="R", gamma=0.75)
    moments = [np.interp(0.625, *series(chart, f"ρ = {ratio}")[::-1]) for ratio in (0.04, 0.05)]
    assert np.interp(0.21875, moments, (0.04, 0.05)) == pytest.approx(0.0411, abs=2e-4)
    assert series(chart, "Kmax")[1, 0] == pytest.approx(0.8 * (0.85 * 0.99 + 0.15))


def test_the_papers_first_example_reads_off_the_ebcs_charts():
    mu, nu = series(colcheck.chart("nu-mu"), "ω = 0.4")
    assert np.interp(0.4, nu, mu) == pytest.approx(0.2779, rel=0.015)
    assert np.interp(0.4, *series(colcheck.chart("beta-n"), "ω = 0.4")) == pytest.approx(0.560, abs=0.003)


def test_the_loads_path_on_cullisons_chart_ends_at_the_magnified_moment():
    chart = colcheck.chart("cullison", COLUMN, "aci318-71", axis="y")
    assert [row[1:3] for row in chart.points if row[0].startswith("path")][-2] == pytest.approx(
        (775 * 1.093 / 12, 400), rel=1e-3
    )


def test_names_stay_text_in_a_chart(tmp_path):
    name = r"$\frac{$ <a> & ምሰሶ"
    chart = colcheck.chart("contour", write(tmp_path, name=name, loads=[load(900, 50, name=name)]), "ebcs2", load=name)
    for form in SIGNATURES:
        chart.save(tmp_path / f"chart.{form}")
    assert name in "".join(ElementTree.parse(tmp_path / "chart.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["interaction"], "needs a column file"),
        (["kn-rn", "--pattern", "Q"], "unknown pattern"),
        (["nu-mu", "--gamma", "0.7"], "does not use this option"),
        (["cullison", COLUMN, "--code", "bs8110"], "moment magnifier"),
        (["contour", COLUMN, "--load", "U2"], 'did you mean "U1"'),
    ],
)
def test_bad_requests(cli, arguments, cause):
    run = cli("chart", *arguments, "-o", "chart.svg")
    assert (run.status, cause in run.err) == (2, True)
