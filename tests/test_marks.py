"""A project's design in marks, the file that it writes, and its schedule."""

import csv
import io
import math
import zipfile

import pytest
import tomli
import tomli_w
from python_calamine import CalamineWorkbook
from support import strict_json

import colcheck
from colcheck.designing.marks import markings

CODE = "aci318-19"
BARS = {"nx": 2, "ny": 2, "edge": "60 mm"}
SQUARE = {"material": "M", "shape": "rectangle", "b": "400 mm", "h": "400 mm", "bars": BARS}
SIZED = SQUARE | {"bars": BARS | {"size": "25 mm"}, "ties": {"size": "10 mm", "spacing": "200 mm"}}
# Storey, line, N and Mx. The roof bends A more than its floor does, and D stops below the roof.
MEMBERS = [
    *(("Roof", "A", 300, 230), ("Ground", "A", 900, 40), ("Roof", "B", 300, 40), ("Ground", "B", 900, 40)),
    *(("Roof", "C", 350, 50), ("Ground", "C", 1000, 215), ("Ground", "D", 500, 30)),
]


def building(folder, members=MEMBERS, header="", **changes):
    rows = [f"{storey},{line},U,{N},{Mx}" for storey, line, N, Mx in members]
    (folder / "t.csv").write_text("\n".join(["storey,column,name,N [kN],Mx [kN*m]", *rows]), encoding="utf-8")
    spec = {
        "codes": [CODE],
        "table": "t.csv",
        "member": {"length": "2.5 m", "braced": True, "k": 0.7},
        "materials": {"M": {"concrete": {"fc": "30 MPa"}, "steel": {"fy": "420 MPa"}}},
        "sections": {"S": SQUARE},
        "columns": [{"name": "all", "section": "S", "match": ["*"]}],
    }
    (folder / "p.toml").write_text(header + tomli_w.dumps(spec | changes), encoding="utf-8")
    return folder / "p.toml"


def designed(subject, **request):
    return colcheck.design(subject, bars=["20 mm", "25 mm"], **request)


def areas(designs):
    return {item.result.column: item.chosen.area for item in designs if item.chosen}


def verdicts(run):
    return {own["column"]: (own["status"], own["mark"], own["utilisation"]) for own in strict_json(run.out)["results"]}


def assert_checks_alike(cli, *arguments, written="d.toml"):
    run = cli("design", *arguments, "--bars", "20,25", "--write", written, "--format", "json")
    again = cli("check", written, "--format", "json")
    assert verdicts(again) == {name: pytest.approx(own) for name, own in verdicts(run).items()}
    assert again.status == run.status
    return run


def sheets(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_each_member_alone_gets_what_a_single_column_would(tmp_path):
    project = colcheck.load(building(tmp_path))
    designs = designed(project, marks="each", more_steel_above=True)
    for place in (0, 5):
        single = designed(project.columns[place], alternatives=0)[0]
        assert (designs[place].chosen.bars, designs[place].chosen.ties) == (single.chosen.bars, single.chosen.ties)
        assert designs[place].required_area == pytest.approx(single.required_area, rel=1e-3)
    assert areas(designs)["Roof/A"] > areas(designs)["Ground/A"]
    assert designs["Ground/B", CODE].required_with_minimum == pytest.approx(0.01 * 400 * 400)


@pytest.mark.parametrize(("marks", "count"), [(None, 3), ("each", 4), (3, 3), (1, 2)])
def test_steel_never_grows_upward_and_marks_are_as_few_as_asked(tmp_path, marks, count):
    designs = designed(building(tmp_path), marks=marks)
    steel = areas(designs)
    assert designs.passed
    assert all(steel[f"Roof/{line}"] <= steel[f"Ground/{line}"] for line in "ABC")
    assert len({item.mark for item in designs}) == count
    assert ("1 mark cannot be reached" in str(designs)) == (marks == 1)
    cages = {(item.mark, item.result.column.split("/")[0], item.chosen.bars, item.chosen.ties) for item in designs}
    assert len(cages) == 2 * count - 1


def test_lines_that_differ_little_share_a_mark_at_a_stated_cost(tmp_path):
    members = [("L1", f"C{number}", 300, 40 + 190 * bool(number)) for number in range(25)]
    designs = designed(building(tmp_path, members))
    alone = [(item.alternatives or [item.chosen])[0] for item in designs]
    assert len({item.mark for item in designs}) < len({own.bars for own in alone})
    assert " % more." in " ".join(str(designs).split())


@pytest.mark.parametrize("marks", ["0", "-1", "few", "2.5"])
def test_a_wrong_number_of_marks_is_refused(cli, tmp_path, marks):
    run = cli("design", building(tmp_path), "--marks", marks)
    assert (run.status, '"each"' in run.err) == (2, True)


@pytest.mark.parametrize(
    ("loads", "storeys", "expected"),
    [
        ({"Ground": 900, "Roof": 300, "First": 600}, None, ["Roof", "First", "Ground"]),
        ({"Ground": 900, "Roof": 300}, [{"name": "Ground"}, {"name": "Roof"}], ["Roof", "Ground"]),
        ({"Top": 500, "Foot": 500}, None, ["Top", "Foot"]),
        ({"L1": 500, "L10": 500, "L2": 500}, None, ["L10", "L2", "L1"]),
        ({"L2": 900, "L1": 300}, None, ["L2", "L1"]),
        ({"B2": 900, "B1": 600}, None, ["B1", "B2"]),
        ({"Pit": 300, "Hall": 900}, [{"name": "Pit", "level": -1}, {"name": "Hall", "level": 0}], ["Hall", "Pit"]),
    ],
)
def test_the_order_of_the_storeys(tmp_path, loads, storeys, expected):
    members = [(storey, "A", N, 10) for storey, N in loads.items()]
    path = building(tmp_path, members, sections={"S": SIZED}, **({"storeys": storeys} if storeys else {}))
    stacks = markings(colcheck.check(path))[0].stacks
    assert list(stacks.storeys) == expected
    assert ", ".join(expected) in stacks.order


def test_a_lower_column_that_cannot_hold_the_steel_above_says_so(tmp_path):
    sections = {"S": SQUARE | {"b": "250 mm", "h": "250 mm"}, "Big": SQUARE | {"b": "750 mm", "h": "750 mm"}}
    columns = [{"name": "Ground/A", "section": "S"}, {"name": "Roof/A", "section": "Big"}]
    members = [("Roof", "A", 100, 5), ("Ground", "A", 200, 5)]
    designs = designed(building(tmp_path, members, sections=sections, columns=columns))
    # 1 % of the upper is 5625 mm2, and 8 % of the lower 5000.
    assert designs.passed
    assert "Roof/A has more steel than Ground/A" in designs["Ground/A", CODE].result.warnings[0]


def test_sizes_do_not_grow_upward(tmp_path):
    designs = designed(building(tmp_path, MEMBERS[:2]), size="square")
    assert len({item.chosen.column.spec["section"]["b"] for item in designs}) == 1


def test_the_columns_of_a_swaying_storey_grow_together(tmp_path):
    """ACI holds the sway magnifier to 1.4, so Pc = 2500 / 0.75 / (1 - 1 / 1.4) = 11,670 kN. With k L = 6 m and
    EI = 0.2 Ec Ig + Es Is, 1 % of steel gives 11,050 kN at 500 mm and 16,500 kN at 550 mm."""
    member, members = {"length": "4 m", "braced": False, "k": 1.5}, [("L1", line, 2500, 150) for line in "AB"]
    designs = designed(building(tmp_path, members, member=member, storeys=[{"name": "L1"}]), size="square")
    assert [item.chosen.column.spec["section"]["b"] for item in designs] == ["550 mm"] * 2


def test_one_member_with_no_design_leaves_the_others_designed_and_written(cli, tmp_path):
    path = building(tmp_path, [*MEMBERS[2:4], ("Roof", "E", 100, 1500), ("Ground", "E", 900, 40)])
    run = assert_checks_alike(cli, path)
    results = {own["column"]: own for own in strict_json(run.out)["results"]}
    assert (run.status, [name for name, own in results.items() if not own["design"]]) == (1, ["Roof/E"])
    assert results["Ground/E"]["design"] == results["Ground/B"]["design"]
    assert "NO DESIGN was found for Roof/E" in (tmp_path / "d.toml").read_text()


def test_the_written_file_keeps_its_link_comments_and_sway_sums(cli, tmp_path):
    member = {"length": "3.5 m", "braced": False, "k": 1.3}
    storeys = [{"name": "Roof", "columns": ["Roof/*"]}, {"name": "Ground"}]
    header = "# Imported\n#\n# To fill in:\n# - The load,\n#   in kN.\n#\n# Block 7\n"
    path = building(tmp_path, MEMBERS[2:], header, member=member, storeys=storeys, report={"job_no": "17"})
    path.write_text(path.read_text().replace("k = 1.3", "k = 1.3  # from the frame"))
    (tmp_path / "out").mkdir()
    assert assert_checks_alike(cli, path, written="out/d.toml").status == 0
    text = (tmp_path / "out" / "d.toml").read_text()
    spec = tomli.loads(text)
    assert (spec["table"], spec["report"], spec["member"]) == ("../t.csv", {"job_no": "17"}, member)
    assert ("# Block 7" in text, "# from the frame" in text, "kN" in text) == (True, True, False)
    assert len({repr(own) for own in spec["sections"].values()}) == len(spec["sections"])


def test_a_column_file_with_a_table_is_written_with_the_flags_for_it(cli, tmp_path):
    section = {key: value for key, value in SQUARE.items() if key not in ("material", "bars")}
    column = {"section": section, "bars": BARS, "concrete": {"fc": "30 MPa"}, "steel": {"fy": "420 MPa"}}
    (tmp_path / "c.toml").write_text(tomli_w.dumps(column | {"codes": [CODE]}))
    (tmp_path / "t.csv").write_text("column;name;N;Mx\nA;U;1,200;0,050\nB;U;0,900;0,040\nB;Odd;99,000;0,000\n")
    flags = ["--loads", "t.csv", "--table-units", "MN,m", "--decimal", "comma", "--skip", "Odd"]
    assert assert_checks_alike(cli, "c.toml", *flags).status == 0
    spec = tomli.loads((tmp_path / "d.toml").read_text())
    assert [spec[key] for key in ("table", "table_units", "decimal", "skip")] == ["t.csv", "MN,m", ",", ["Odd"]]
    run = cli("design", "c.toml", *flags, "--member", "B", "--write", "one.toml")
    assert "no longer follow the load table" in run.err
    assert [result.column for result in colcheck.check("one.toml")] == ["B"]


def test_members_that_were_not_picked_are_left_out_and_gaps_stay(cli, tmp_path):
    run = assert_checks_alike(cli, building(tmp_path), "--member", "*/B")
    assert (run.status, "leaves the rest out" in run.err) == (0, True)
    columns = [{"name": "some", "section": "S", "match": ["*/B", "Roof/Z"]}]
    assert_checks_alike(cli, building(tmp_path, MEMBERS[2:5], columns=columns))
    gaps = " ".join(colcheck.check("d.toml").gaps)
    assert ("Roof/C" in gaps, "Roof/Z" in gaps) == (True, True)


def test_the_schedule_has_storeys_down_marks_across_and_the_quantities(cli, tmp_path):
    members = [("Ground", "=A", 900, 40), ("Roof", "=A", 300, 40), ("Ground", "B", 900, 400), ("Ground", "C", 900, 40)]
    columns = [{"name": "all", "section": "S", "match": ["*"]}, {"name": "lost", "section": "S", "match": ["Z"]}]
    ties = {"size": "10 mm", "spacing": "200 mm", "legs": {"x": 3, "y": 2}}
    section = SQUARE | {"bars": BARS | {"size": "20 mm", "ny": 3}, "ties": ties}
    assert cli("check", building(tmp_path, members, sections={"S": section}, columns=columns), "-o", "s.xlsx").status
    book = sheets("s.xlsx")
    assert list(book) == ["Column schedule", "Governing forces", "Quantities", "Schedule", "Cases", "Notes"]
    first = book["Column schedule"]
    labelled = [row for row in first if row[1]]
    assert [row[0] for row in labelled if row[0]] == ["Storey", "Roof", "Ground", "(no storey)"]
    assert [row[2:4] for row in labelled[:2]] == [["MK1", "MK2"], ["=A", "B, C"]]
    said = [row[2:4] for row in labelled if row[1] == "Verdict"][1]
    assert said == ["Pass; shear NOT CHECKED", "FAILS in strength: Ground/B"]
    assert {row[3] for row in labelled if row[1] == "Cover"} == {"none checked", "40 mm to the ties"}
    assert any(row[0].startswith("NOT CHECKED") and '"Z"' in row[0] for row in first[:10])
    with zipfile.ZipFile("s.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())

    heading = next(row for row in book["Quantities"] if row[0] == "Storey")
    roof = dict(zip(heading, next(row for row in book["Quantities"] if row[0] == "Roof"), strict=True))
    # A hoop round bars 280 apart, and one cross-tie, on centre lines 15 mm from the bars' centres.
    bars, links = 6 * math.pi * 100 * 2500, (4 * 280 + 30 * math.pi + 310) * math.pi * 25 * 2500 / 200
    expected = {"Concrete [m³]": 0.4, "Bars 20 mm [kg]": 7850e-9 * bars, "Ties 10 mm [kg]": 7850e-9 * links}
    expected["Steel [kg/m³]"] = 7850e-9 * (bars + links) / 0.4
    assert {name: roof[name] for name in expected} == pytest.approx(expected)
    forces = next(row for row in book["Governing forces"] if row[2] == "Ground/B")
    assert forces[:6] == ["MK2", "Ground", "Ground/B", "U", 900, 400]


def test_marks_are_in_every_format_with_a_schedule_for_each_code(cli, tmp_path):
    path = building(tmp_path, MEMBERS[2:4], codes=[CODE, "bs8110"])
    rows = list(csv.reader(io.StringIO(cli("design", path, "--format", "csv").out)))
    assert [row[-1] for row in rows] == ["mark", *["MK1"] * 4]
    cli("design", path, "-o", "s.xlsx")
    book = sheets("s.xlsx")
    assert [name for name in book if "Column" in name] == [f"Column schedule {code}" for code in (CODE, "bs8110")]
    assert [row[-1] for row in book["Design"]] == ["Mark", *["MK1"] * 4]


def test_a_report_on_bars_with_no_size_designs_them_first(cli, tmp_path):
    path = building(tmp_path, MEMBERS[:2])
    assert "colcheck design" in cli("check", path).err
    run = cli("report", path, "--design", "-o", "r.md")
    text = (tmp_path / "r.md").read_text(encoding="utf-8")
    assert (run.status, "designed first" in run.err, "designed first" in text, "MK1" in text) == (0, True, True, True)
    assert "bars as designed" in text
