"""Piers, pasted and printed tables, MIDAS and Robot. The layouts are the programs'; the numbers are invented."""

import contextlib

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from support import write

import colcheck
from colcheck.reading.tables import read_table

FIELDS = ("N_bottom", "N_top", "Mx_bottom", "Mx_top", "My_bottom", "My_top", "Vy", "Vx")
THE_LOAD = [900, 880, -60, 90, 10, 22, 50, 4]
"""On a member 3 m long, in kN and kN m. Every layout below holds it."""

PIERS = """TABLE:  Pier Forces
Story,Pier,Output Case,Case Type,Location,P,V2,V3,T,M2,M3
,,,,,kN,kN,kN,kN-m,kN-m,kN-m
L1,P1,U,Combination,Top,-880,-50,-4,1,22,90
L1,P1,U,Combination,Bottom,-900,-50,-4,1,10,-60
"""
OLD_PIERS = """Story;Pier;Load;Loc;P;V2;V3;T;M2;M3
L1;P1;U;Top;-880;-50;-4;1;22;90
L1;P1;U;Bottom;-900;-50;-4;1;10;-60
"""
FORCES_PASTED = "P\nkN\tV2\nkN\tV3\nkN\tT\nkN-m\tM2\nkN-m\tM3\nkN-m"
PASTED_PIERS = (
    f"Story\n\tPier\n\tOutput Case\n\tStep Type\n\tLocation\n\t{FORCES_PASTED}\n"
    "L1\tP1\tU\t\tTop\t-880\t-50\t-4\t1\t22\t90\nL1\tP1\tU\t\tBottom\t-900\t-50\t-4\t1\t10\t-60\n"
)
PASTED_ROWS = "L1\tC1\tU\t0\t-900\t-50\t-4\t1\t10\t-60\t7\nL1\tC1\tU\t3\t-880\t-50\t-4\t1\t22\t90\t7\n"
PASTED_COLUMNS = f"Story\n\tColumn\n\tOutput Case\n\tStation\nm\t{FORCES_PASTED}\tElement\n\n{PASTED_ROWS}"
MIDAS_FORCES = "Axial (kN),Shear-y (kN),Shear-z (kN),Torsion (kN·m),Moment-y (kN·m),Moment-z (kN·m)\n"
MIDAS_HEAD = f"Elem,Load,Part,{MIDAS_FORCES}"
MIDAS = f"{MIDAS_HEAD}5,U,I[1],-900,-4,-50,1,-60,10\n5,U,J[2],-880,-4,-50,1,90,22\n"
ROBOT_HEAD = "Bar/Node/Case;FX (kN);FY (kN);FZ (kN);MX (kNm);MY (kNm);MZ (kNm)\n"
ROBOT_ENDS = ("900,00;-4,00;50,00;1,00;-60,00;10,00", "880,00;-4,00;50,00;1,00;90,00;22,00")
ROBOT = f"{ROBOT_HEAD} 5/ 9/ 7 (C);{ROBOT_ENDS[0]}\n 5/ 2/ 7 (C);{ROBOT_ENDS[1]}\n"
ROBOT_POINTS = ROBOT_HEAD.replace("Bar/Node", "Member/Point (m)")

FRAMES = [
    ["Frame", "Station", "OutputCase", "StepType", "P", "V2", "V3", "T", "M2", "M3"],
    ["", "m", "", "", "KN", "KN", "KN", "KN-m", "KN-m", "KN-m"],
    ["5", "0.00000", "1.2D + L", "", "-900.000", "-50.000", "-4.000", "1.0000", "10.0000", "-60.0000"],
    ["5", "3.00000", "1.2D + L", "", "-880.000", "-50.000", "-4.000", "1.0000", "22.0000", "9.000E+01"],
]
BANNER = "SAP2000 v16.1.1    5/1/14 0:28:11    Page 2 of 7\n\n"


def printed(rows, title="Element Forces - Frames", columns=range(10)):
    lines = ("".join(f"{row[place]:>12}" for place in columns) for row in rows)
    return f"Table:  {title}\n\n" + "\n".join(lines) + "\n\n"


REACTIONS = printed([["Joint", "OutputCase", "F3", "M1"], ["", "", "KN", "KN-m"], "1U95"], "Joint Reactions", range(4))
PAGES = printed(FRAMES[:3]) + "\f" + BANNER + printed([*FRAMES[:2], FRAMES[3]])
PART_1 = printed(FRAMES, "Element Forces - Frames, Part 1 of 2", range(7))


def part_2(rows=FRAMES):
    return printed(rows, "Element Forces - Frames, Part 2 of 2", (0, 1, 2, 7, 8, 9))


LAYOUTS = {
    "piers": (PIERS, "L1/P1", "L1", 0),
    "version 9's piers": (OLD_PIERS, "L1/P1", "L1", 0),
    "pasted piers": (PASTED_PIERS, "L1/P1", "L1", 0),
    "pasted columns": (PASTED_COLUMNS, "L1/C1", "L1", 3000),
    "pasted, with breaks before units only": (PASTED_COLUMNS.replace("\n\t", "\t"), "L1/C1", "L1", 3000),
    "printed": (BANNER + REACTIONS + printed(FRAMES) + REACTIONS, "5", None, 3000),
    "printed on two pages": (PAGES, "5", None, 3000),
    "printed with no title on its second page": (PAGES.replace(BANNER + "Table:  E", BANNER + "E"), "5", None, 3000),
    "printed in parts": (PART_1 + part_2(), "5", None, 3000),
    "MIDAS": (MIDAS, "5", None, 0),
    "Robot": (ROBOT, "5", None, 0),
    "Robot's members": (ROBOT.replace("Bar/", "Member/"), "5", None, 0),
    "Robot's distances": (f"{ROBOT_POINTS}5/ 3,00/ 7;{ROBOT_ENDS[1]}\n5/ 0,0/ 7;{ROBOT_ENDS[0]}\n", "5", None, 3000),
    "Robot with a bar's properties": (
        f"{ROBOT_POINTS[:-1]};Length (m);VY (cm);Name;Story\n5/ end (2)/ ULS/4;{ROBOT_ENDS[1]};3,00;20,0;P1;L1\n"
        f"5/ origin (9)/ ULS/4;{ROBOT_ENDS[0]};3,00;20,0;P1;L1\n"
        "5/ +/- MY x=1,00/ ULS/4;890,00;-4,00;50,00;1,00;-10,00;14,00;3,00;20,0;P1;L1\n",
        "L1/5",
        "L1",
        3000,
    ),
}


@pytest.fixture
def read(tmp_path):
    def table(content, encoding="utf-8", sheet=None, skip=(), units=None):
        if isinstance(path := content, str):
            (path := tmp_path / "loads.txt").write_bytes(content.replace("\n", "\r\n").encode(encoding))
        return read_table(path, sheet, None, None, False, skip, units)

    return table


def forces(loads, *fields):
    return np.array([loads[field] / (1e6 if field[0] == "M" else 1e3) for field in fields]).round(6).T.tolist()


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path, {"strings_to_numbers": True}) as book:
        for name, (content, delimiter) in sheets.items():
            sheet = book.add_worksheet(name)
            for number, line in enumerate(content.split("\n"), 1):
                sheet.write_row(number, 1, line.split(delimiter))
    return path


@pytest.mark.parametrize(("content", "name", "storey", "span"), LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_same_load(read, content, name, storey, span):
    table = read(content, "utf-16", units="kN,m" if content is OLD_PIERS else None)
    (member,) = table.members
    assert (member.name, member.storey, member.span) == (name, storey, span)
    assert forces(member.loads, *FIELDS) == [THE_LOAD]
    assert np.isnan(member.loads["Mx_mid"]).all()
    assert [(force.name.split()[0], force.size) for force in member.forces] == [("torsion", 1)]
    assert not table.gaps


def test_a_title_that_starts_with_table_is_not_a_printed_one(read):
    assert read("Table 1: Forces\nJob  12  Block  A\nname,N [kN]\nU,5\n").members[0].loads.names == ["U"]


def test_a_header_pasted_into_a_sheet_is_joined(read, tmp_path):
    table = read(workbook(tmp_path / "a.xlsx", Pasted=(PASTED_COLUMNS, "\t")))
    assert forces(table.members[0].loads, *FIELDS) == [THE_LOAD]


def test_columns_come_before_piers_which_are_named(read, tmp_path):
    book = workbook(tmp_path / "a.xlsx", Walls=(PIERS, ","), Columns=(PASTED_COLUMNS, "\t"))
    table = read(book)
    assert (table.members[0].name, table.gaps) == ("L1/C1", ())
    assert 'The piers in "Walls" are not checked' in table.notes[0]
    assert "rules for walls are not applied" in read(book, sheet="Walls").warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PIERS.replace("Bottom", "Middle"), 'row 5, column "Location": expected Top or Bottom'),
        (PASTED_PIERS.replace("-900", ""), r'row 14, column "P \[kN\]": the cell is empty'),
        (PART_1, "printed in 2 parts, and part 2 is missing"),
        (PART_1 + part_2(FRAMES[:3]), "row 6: the parts .* do not have the same number of rows"),
        (PART_1 + part_2([*FRAMES[:2], FRAMES[3], FRAMES[2]]), "row 12: this does not go on from row 5"),
        (printed(FRAMES)[:-40], "row 6.*does not follow the table's columns"),
        (printed(FRAMES)[:-105], "row 6.*the cell is empty"),
        (printed(FRAMES) + printed(FRAMES).replace("  KN-m", "Kip-in"), "row 11.*the cell is empty"),
        (REACTIONS + printed([["M"] * 201], columns=range(201)), "more columns than the limit of 200"),
        (REACTIONS + "".join(f"Table:  {name}\n" for name in range(1000)), "more printed tables than the limit"),
        (REACTIONS, 'no table of loads was recognised.*MIDAS.*Robot.*has the tables "Joint Reactions"'),
        (MIDAS.replace("J[2]", "K"), 'row 3, column "Part": expected I, 1/4, 2/4, 3/4 or J, not "K"'),
        (MIDAS.replace("Moment-z", "Note"), 'no column "Moment-z"'),
        (ROBOT.replace("MZ (kNm)", "Note"), 'no column "MZ"'),
        (ROBOT.replace(" 5/ 2/ 7 (C)", "05/02/2007"), "row 3.*Excel has made it a date"),
        (ROBOT.replace("900,00", "900,00>>"), "Envelope tab"),
        (f"{ROBOT}5/ 3/ 7 (C);{ROBOT_ENDS[0]}\n", "row 2.*bar 5 has 3 nodes"),
        (f"{ROBOT_POINTS}5/ near/ 7;{ROBOT_ENDS[0]}\n", 'bar 5 has the point "near"'),
    ],
    ids=lambda value: value[-30:],
)
def test_what_cannot_be_read_is_refused(read, content, message):
    with pytest.raises(colcheck.InputError, match=message):
        read(content)


@pytest.mark.parametrize("content", [MIDAS, ROBOT], ids=["MIDAS", "Robot"])
def test_an_unknown_moment_is_a_gap(read, content):
    mark = ";" if content is ROBOT else ","
    head, *rows = content.splitlines()
    table = read("\n".join([f"{head}{mark}W-Moment (kNm)", *(f"{row}{mark}8" for row in rows)]))
    assert 'column "W-Moment (kNm)" looks like a moment' in table.gaps[0]


@pytest.mark.parametrize("quarter", ["1/4", "4-Jan", "01-Apr", "2026-01-04", "01/04/2026", "0.25"])
def test_midas_parts_stand_along_the_element_however_excel_shows_them(read, quarter):
    def mid(moment):
        return read(f"{MIDAS}5,U,{quarter},-895,-4,-50,1,{moment},13\n").members[0].loads["Mx_mid"][0]

    assert np.isnan(mid(-22.5))
    assert mid(-140) == -140e6


def midas_rows(load, *rows, between=""):
    return "".join(f"5,{load},{part},{between}{N},0,0,0,{My},{Mz}\n" for part, N, My, Mz in rows)


def test_midas_envelopes_are_paired_and_all_alone_acts_both_ways(read):
    most = midas_rows("E(max)", ("I[1]", -300, 40, 5), ("J[2]", -280, 70, 9))
    least = midas_rows("E(min)", ("I[1]", -900, -80, 2), ("J[2]", -880, -20, 1))
    either = midas_rows("E(all)", ("I[1]", -900, -80, 5), ("J[2]", -880, 70, 9))
    signed, unsigned = ((280, 900), (-80, 70), (1, 9)), ((-900, 900), (-80, 80), (-9, 9))
    for rows, (N, Mx, My) in ((most + least, signed), (most + least + either, signed), (either, unsigned)):
        loads = read(MIDAS_HEAD + rows).members[0].loads
        assert sorted(forces(loads, "N_top", "Mx_top", "My_bottom")) == [[n, x, y] for n in N for x in Mx for y in My]
    assert "Only one of Max and Min" in " ".join(read(MIDAS_HEAD + most).warnings)
    assert read(MIDAS + most + least, skip=["E"]).left_out == ((4, "asked (E(max), E(min))"),)


def test_midas_concurrent_rows_are_each_a_load_in_single_curvature(read):
    rows = midas_rows("E(max)", ("I[1]", -300, 40, 5), ("J[2]", -280, -70, 9), between="Axial,")
    rows += midas_rows("E(max)", ("I[1]", -700, 95, -3), ("J[2]", -650, 60, 2), between="Moment-y,")
    table = read(f"Elem,Load,Part,Component,{MIDAS_FORCES}{rows}")
    loads = table.members[0].loads
    assert loads.names[1:3] == ["E [max Axial at J]", "E [max Moment-y at I]"]
    expected = [[300, 40, 40, 5], [280, -70, -70, 9], [700, 95, 95, -3], [650, 60, 60, 2]]
    assert forces(loads, "N_top", "Mx_top", "Mx_bottom", "My_top") == expected
    assert "does not have both (max) and (min)" in " ".join(table.warnings)
    assert "one station only" not in " ".join(table.warnings)


def test_midas_stages_are_loads_of_their_own(read):
    content = f"Elem,Load,Stage,Step,Part,{MIDAS_FORCES}"
    for stage, N in (("CS1,001(last)", -100), ("CS2,001(first)", -200), ("CS2,002(last)", -300)):
        content += midas_rows(f"Summation,{stage}", ("I[1]", N, 1, 2), ("J[2]", N, 3, 4))
    loads = read(content).members[0].loads
    assert loads.names[1:] == ["Summation (CS2, 001(first))", "Summation (CS2, 002(last))"]
    assert forces(loads, "N_top") == [[100], [200], [300]]
    assert read(content, skip=["CS2"]).left_out == ((4, "asked (CS2)"),)


def test_a_missing_end_and_reversed_signs_are_named(read):
    assert "lacks the forces at one end or both of: 5." in " ".join(read(MIDAS.replace("J[2]", "2/4")).warnings)
    for content in (MIDAS.replace(",-9", ",9").replace(",-8", ",8"), ROBOT.replace(";9", ";-9").replace(";8", ";-8")):
        assert "Every load in the table is tension" in " ".join(read(content).warnings)


def test_robot_cases_combinations_envelopes_and_spectra(read):
    cases = ("1", "7 (C)", "ULS+", "ULS-", "8 (C) (CQC)")
    content = ROBOT_HEAD + "".join(f"5/ {n}/ {case};{own}\n" for case in cases for n, own in enumerate(ROBOT_ENDS, 1))
    table = read(content)
    member = table.members[0]
    assert (member.unfactored.names, table.left_out) == (["1"], ((2, "unfactored cases (1)"),))
    assert [name.partition(" [")[0] for name in member.loads.names] == ["7 (C)", *["ULS"] * 8, *["8 (C) (CQC)"] * 8]
    spectrum = forces(member.loads, "N_top", "Mx_top", "My_bottom")[9:]
    assert sorted(spectrum) == [[n, x, y] for n in (880, 900) for x in (-90, 90) for y in (-22, 22)]
    assert "7 (C)" not in read(content, skip=["7"]).members[0].loads.names


def test_a_robot_plane_frame_has_one_moment(read):
    table = read("Bar/Node/Case;FX (kN);FZ (kN);MY (kNm)\n5/ 1/ 7;900;50;-60\n5/ 2/ 7;880;50;90\n")
    assert forces(table.members[0].loads, "Mx_top", "My_top") == [[90, 0]]
    assert "plane frame" in " ".join(table.warnings)


def test_signs_on_an_unsymmetric_section(tmp_path):
    def moments(content):
        (tmp_path / "loads.csv").write_text(content, encoding="utf-8")
        section = {"shape": "L", "b": "600 mm", "h": "600 mm", "t": "250 mm"}
        bars, orientation = {"size": "8H25", "cover": "30 mm"}, {"x": "+y", "y": "+z"}
        column = write(tmp_path, section=section, bars=bars, orientation=orientation)
        return sorted(forces(colcheck.load(column, tmp_path / "loads.csv").columns[0].loads, "Mx_top", "My_top"))

    # Autodesk's help: positive MY stretches the face toward -z, and positive MZ the face toward +y.
    assert moments(ROBOT) == [[90, -22]]
    assert moments(MIDAS) == [[-90, -22], [-90, 22], [90, -22], [90, 22]]


@pytest.mark.parametrize(("content", "said"), [(MIDAS, "not from its manual"), (ROBOT, "no real export")])
def test_what_is_not_confirmed_goes_with_the_result(cli, tmp_path, content, said):
    (tmp_path / "loads.csv").write_text(content, encoding="utf-8")
    for format in ("text", "json"):
        run = cli("check", write(tmp_path), "--loads", "loads.csv", "--code", "en1992", "--format", format)
        assert said in " ".join(run.out.split())


LONG = ["column,name,N [kN],Mx [kN*m]", *(f"C{row % 7},U{row},{row}.5,2" for row in range(2, 2600))]


def test_a_long_table_is_read_like_a_short_one(read):
    table = read("\n".join([*LONG[:2100], LONG[0], "", *LONG[2100:]]))
    assert table.left_out == ((1, "repeated headings"),)
    for member in table.members:
        rows = [row for row in range(2, 2600) if f"C{row % 7}" == member.name]
        assert member.loads.names == [f"U{row}" for row in rows]
        assert forces(member.loads, "N_top") == [[row + 0.5] for row in rows]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("C1,V,,2", "the cell is empty"),
        ("C1,V,1_0,2", "expected a number"),
        ("C1,V,1,2,3", "more cells than headings"),
        ("TABLE: more,,,", "a second table"),
        ('C1,"V,1,2\nC1,W,1,2"', "a quote here runs on"),
    ],
)
def test_a_fault_far_down_is_found_in_its_row(read, line, message):
    with pytest.raises(colcheck.InputError, match=f"row 2301.*{message}"):
        read("\n".join([*LONG[:2300], line, *LONG[2300:]]))


@settings(max_examples=200)
@given(
    st.sampled_from([layout[0] for layout in LAYOUTS.values()]),
    st.lists(st.tuples(st.integers(0, 900), st.integers(0, 14), st.text(',;\t\n\f"/(-.e019 ', max_size=4)), max_size=3),
)
def test_a_damaged_export_gives_finite_loads_or_an_input_error(tmp_path_factory, content, edits):
    for place, removed, added in edits:
        place %= len(content)
        content = content[:place] + added + content[place + removed :]
    (path := tmp_path_factory.getbasetemp() / "damaged.txt").write_text(content, encoding="utf-8")
    with contextlib.suppress(colcheck.InputError):
        table = read_table(path, None, None, None, False, (), "kN,m")
        assert all(np.isfinite([*member.loads.N, member.span]).all() for member in table.members)
        assert not any("went into no load" in gap for gap in table.gaps)


@pytest.mark.parametrize("units", ["kip-in", "Kip in", "kip*in", "Kip, in, F"])
def test_units_may_be_typed_as_the_programs_show_them(tmp_path, units):
    (path := tmp_path / "piers.csv").write_text(OLD_PIERS)
    fields = read_table(path, None, None, None, False, units=units).members[0].loads.fields
    assert (fields["N_top"][0], fields["Mx_top"][0]) == pytest.approx((880 * 4448.222, 90 * 4448.222 * 25.4))


def test_an_error_in_garbled_text_points_to_the_encoding(tmp_path):
    (path := tmp_path / "midas.csv").write_bytes(MIDAS.encode("gbk"))
    assert read_table(path, None, None, "gbk", False).members[0].loads.fields["Mx_top"][0] == 90e6
    path.write_bytes(MIDAS.replace("·", "¡¤").encode("cp1252"))
    with pytest.raises(colcheck.InputError, match="give --encoding"):
        read_table(path, None, None, None, False)


@pytest.mark.parametrize("rows", [6, 8])
def test_a_member_with_fewer_cases_than_the_others_is_named(tmp_path, rows):
    lines = [f"L1,{label},{case},{at},-900,0,5" for label in ("C1", "C2") for case in ("U1", "U2") for at in (0, 3)]
    (tmp_path / "t.csv").write_text("\n".join(["Story,Column,Output Case,Station,P,M2,M3", *lines[:rows]]))
    project = colcheck.load(write(tmp_path), tmp_path / "t.csv", table_units="kN,m")
    assert any("rows may be missing: L1/C2." in own for own in project.columns[0].warnings) == (rows == 6)
