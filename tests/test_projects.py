import csv
import io
import zipfile
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from math import pi, sqrt

import pytest
from python_calamine import CalamineWorkbook
from support import CODES, EXAMPLES, checked, load, project, step, strict_json

import colcheck


def test_columns_solved_together_equal_each_alone(tmp_path):
    members = {"A": {"length": "7 m", "braced": True}, "B": {"length": "3 m", "braced": True}}
    columns = [{"name": name, "member": members.get(name, members["A"])} for name in "ABC"]
    results = colcheck.check(project(tmp_path, columns), CODES)
    for name, forces in {"A": (1000, 50), "B": (1500, 300), "C": (700, 10)}.items():
        for code in CODES:
            alone = checked(code, load(*forces), member=members.get(name, members["A"]))
            assert results[name, code].utilisation == pytest.approx(alone.utilisation, rel=1e-6)


def test_a_storeys_sums_come_from_its_columns(tmp_path):
    sway = {"length": "4 m", "x": {"braced": False, "k": 1.5}, "y": {"braced": True, "k": 0.5}}
    path = project(tmp_path, [{"name": "A", "count": 3}, {"name": "B"}], member=sway, storeys=[{"name": "L1"}])
    Pc = pi**2 * (0.2 * 4700 * sqrt(28) * 400 * 500**3 / 12 + 2e5 * 6 * pi * 25**2 / 4 * 190**2) / 6000**2
    # C has no column, but its load still leans on the storey.
    expected = 1 / (1 - (3 * 1000 + 1500 + 700) * 1e3 / (0.75 * 4 * Pc))
    assert step(colcheck.check(path)["B", "aci318-05"], "delta_s_x") == pytest.approx(expected)
    picked = colcheck.check(colcheck.load(path, members=["B"]))
    assert [step(result, "delta_s_x") for result in picked] == [pytest.approx(expected)]


@pytest.mark.parametrize("form", ["text", "json", "csv"])
def test_strays_on_either_side_are_reported_and_never_dropped(cli, tmp_path, form):
    run = cli("check", project(tmp_path, [{"name": "A"}, {"name": "Unloaded"}]), "--format", form)
    assert run.status == 1
    assert all(word in run.out for word in ("L1/B", "L1/C", "Unloaded", "no loads"))


def test_the_summary_puts_the_worst_first(cli, tmp_path):
    out = cli("check", project(tmp_path, [{"name": "all", "match": ["*"]}])).out
    assert out.index("L1/B") < out.index("L1/A") < out.index("L1/C")


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ([{"name": "A", "section": "T"}], "columns.1..section: unknown section"),
        ([{"name": "A"}, {"name": "rest", "match": ["*"]}], "already belongs to column"),
        ([{"name": "Z"}, {"name": "Z"}], "duplicate column name"),
        ([{"name": "A", "member": {"lenght": "3 m"}}], 'did you mean "length"'),
    ],
)
def test_bad_projects(tmp_path, columns, message):
    with pytest.raises(colcheck.InputError, match=message):
        colcheck.load(project(tmp_path, columns))


def test_the_trace_of_any_one_row(cli, tmp_path):
    table = "column,name,N [kN],Mx [kN*m]\n" + "".join(f"A,U{n},{1000 + n},50\n" for n in range(1200))
    path = project(tmp_path, [{"name": "A"}], table)
    assert "N_d = 1.777e6 N" in cli("check", path, "--trace", "U777").out
    cases = strict_json(cli("check", path, "--trace", "U777", "--format", "json").out)["results"][0]["cases"]
    assert [case["name"] for case in cases if case["steps"]] == ["U777"]
    assert "steps are left out" in cli("check", path, "--format", "json").err
    assert cli("check", path, "--trace", "U7777").status == 2


def test_a_users_text_never_becomes_a_formula(cli, tmp_path):
    path = project(
        tmp_path, [{"name": "=A1", "match": ["A"]}], "column,name,N [kN]\nA,=1+1,5\nA,-1.4X,5\nA,@SUM(1),5\n"
    )
    rows = list(csv.DictReader(io.StringIO(cli("check", path, "--format", "csv").out)))
    assert [(row["column"], row["load"]) for row in rows] == [
        ("'=A1", "'=1+1"),
        ("'=A1", "'-1.4X"),
        ("'=A1", "'@SUM(1)"),
    ]
    for command in ("design", "check"):
        assert cli(command, path, "-o", "out.xlsx").status == 0
        with zipfile.ZipFile("out.xlsx") as book:
            assert not any(b"<f>" in book.read(name) for name in book.namelist())
    cases = CalamineWorkbook.from_path("out.xlsx").get_sheet_by_name("Cases").to_python()
    assert cases[1][:4] == ["=A1", "aci318-05", "=1+1", "pass"]
    assert cases[1][4] == pytest.approx(float(rows[0]["utilisation"]))


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_any_executor_gives_the_same_results(pool, monkeypatch):
    monkeypatch.setattr("colcheck.checking.tasks.LOADS_PER_TASK", 5)
    shares = []
    with pool(2) as executor:
        shared = colcheck.check(EXAMPLES / "project.toml", executor=executor, progress=shares.append)
    alone = colcheck.check(EXAMPLES / "project.toml")
    assert [result.utilisation for result in shared] == [result.utilisation for result in alone]
    assert shares == sorted(shares)
    assert shares[-1] == 1
