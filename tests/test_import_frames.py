"""Lengths, restraints and sway, from the frame of an ETABS model; and a project from a load table alone.

Stiffnesses are I/l in 1e6 mm3. About x the columns have 0.977 (L2) and 0.781 (L1), and the beams 0.900. About y they
have 0.352, 0.281 and 0.456. psi is twice the columns' over the beams'.
"""

from contextlib import suppress

import pytest
from etabs_models import MEMBERS, NEW, Imported, forces, without
from hypothesis import given
from hypothesis import strategies as st

import colcheck
from colcheck import InputError

NO_BEAMS = without(NEW, 'LINEASSIGN  "B')
SLABS = 'AREA "F1" FLOOR 4 "1" "2" "3" "4" 0 0 0 0\n' + "".join(
    f'AREAASSIGN "F1" "L{n}" SECTION "S200"\n' for n in "12"
)
IN_TWO = """
  POINT "5" 2 0
  LINE "B5" BEAM "1" "5" 0
  LINE "B6" BEAM "5" "2" 0
  LINEASSIGN "B5" "L2" SECTION "BX"
"""


def ends(length, top, bottom):
    return {"length": length, "top": top, "bottom": bottom}


def test_the_frame_gives_lengths_and_restraints(tmp_path):
    imported = Imported(tmp_path)
    assert imported.spec["member"] == {"braced": False}
    assert imported.member("L2/C1", "x") == ends("2.6 m", 2.5, 4)  # 2.17 and 3.91
    assert imported.member("L2/C1", "y") == ends("2.75 m", 2, 3)  # 1.54 and 2.78
    assert imported.member("L1/C1", "x") == ends("3.4 m", 4, "fixed-base")
    assert all(flag in imported.said for flag in ("--braced", "--second-order"))


@pytest.mark.parametrize("flag", ["braced", "second_order"])
def test_either_flag_leaves_only_the_length_between_the_ends(tmp_path, flag):
    imported = Imported(tmp_path, **{flag: True})
    assert imported.spec["member"] == {"braced": True}
    assert imported.member("L1/C1", "y") == {"length": "3.55 m"}
    assert ("P-delta switched OFF" in imported.said) == (flag == "second_order")


def test_a_length_is_not_less_than_the_span_of_the_stations(tmp_path):
    assert Imported(tmp_path, table=forces().replace(",2.5,", ",3.2,")).member("L2/C1", "x")["length"] == "3.2 m"


@pytest.mark.parametrize(
    ("more", "top"),
    [
        (IN_TWO + 'LINEASSIGN "B6" "L2" SECTION "BX"', 2.5),
        ('POINT "5" -3 0\nLINE "B5" BEAM "5" "2" 0\nLINEASSIGN "B5" "L2" SECTION "BX"', 2.5),
        ('LINEASSIGN "B1" "L2" SECTION "BX" RELEASE "M3J"', 5),
        ('LINEASSIGN "B1" "L2" SECTION "BX" RELEASE "M2I M3I"', "pinned"),
        ('LINEASSIGN "B1" "L2" SECTION "BX" PROPMODI33 0.035', 25),
        ('LINEASSIGN "B1" "L2" SECTION "HEB"', "pinned"),
        ('LINEASSIGN "B1" "L2" SECTION "BX"\nLINEASSIGN "C1" "L2" RELEASE "M3J"', "pinned"),
        (IN_TWO, "free"),
    ],
    ids=["in pieces", "overhang", "far hinge", "near hinge", "softened", "steel", "column's hinge", "cantilever"],
)
def test_what_a_beam_restrains(tmp_path, more, top):
    assert Imported(tmp_path, without(NEW, '"B1"  "L2"') + more).member("L2/C1", "x")["top"] == top


def test_a_column_runs_on_where_nothing_holds_it(tmp_path):
    imported = Imported(tmp_path, without(NEW, '"B1"  "L1"'))
    for name in ("L2/C1", "L1/C1"):
        assert imported.member(name, "x") == ends("6.6 m", 1, "fixed-base")  # 2 x 0.434 / 0.900
    assert imported.member("L1/C1", "y")["length"] == "3.55 m"


def test_columns_over_two_storeys_off_level_and_inclined(tmp_path):
    model = without(NEW, '"C1"  "L1"', '"C2"  "L1"').replace('COLUMN  "1"  "1"  1', 'COLUMN "1" "1" 2')
    model += 'POINT "6" 3 0\nPOINT "7" 6 0 1\nLINE "C5" COLUMN "6" "2" 1\nLINE "C6" COLUMN "7" "2" 0\n'
    model += 'LINEASSIGN "C5" "L1" SECTION "COL"\nLINEASSIGN "C6" "L2" SECTION "COL"\n'
    imported = Imported(tmp_path, model, None, braced=True)
    assert imported.member("L2/C1", "x") == {"length": "6.6 m"}
    assert imported.member("L1/C5", "y") == {"length": "4.55 m"}
    assert imported.member("L2/C6", "y")["length"] == "0.55 m"


def test_a_free_standing_column_sways_alone_even_in_a_braced_building(tmp_path):
    imported = Imported(tmp_path, without(NEW, '"B1"  "L2"', '"B4"  "L2"'), braced=True)
    assert imported.member("L2/C1", "x") == {"braced": False, **ends("3.2 m", "free", 4)}
    columns = {column.name: column for column in colcheck.load(imported.path).columns}
    assert [(own.name, own.storey) for own in columns["L2/C1"]._storey.columns] == [("L2/C1", "L2")]
    assert len(columns["L2/C3"]._storey.leaning) == 3


def test_a_pinned_column_leans_on_its_storey_unless_all_do(tmp_path):
    pins = [f'LINEASSIGN "C{n}" "L2" RELEASE "PINNED"\n' for n in "1234"]
    assert Imported(tmp_path, NEW + pins[0]).member("L2/C1", "x") == {"length": "2.6 m", "braced": True}
    imported = Imported(tmp_path, NEW + "".join(pins))
    assert imported.member("L2/C1", "x") == {"length": "2.6 m", "k": "?"}
    assert not imported.check().passed


def test_a_flat_slab_holds_and_restrains_as_a_strip(tmp_path):
    # 0.7 x 0.977 over 0.25 x (900 x 200^3 / 12) / 6000 is 27.3.
    assert Imported(tmp_path, NO_BEAMS + SLABS).member("L2/C1", "x") == ends("3 m", 30, 50)
    membrane = Imported(tmp_path, NO_BEAMS.replace("ShellThin", "Membrane") + SLABS)
    assert membrane.member("L2/C1", "x")["k"] == "?"
    assert "import again with --braced" in membrane.said


def test_a_column_across_the_others_is_turned_with_its_forces(tmp_path):
    imported = Imported(tmp_path, NEW + 'LINEASSIGN "C2" "L2" ANG 90')
    section = imported.section("L2/C2")
    assert (section["b"], section["bars"]["nx"], section["ties"]["legs"]) == ("500 mm", 4, {"x": 3, "y": 4})
    assert imported.member("L2/C2", "x") == ends("2.6 m", 0.8, 3)  # 0.78 and 2.52
    loads = next(own for own in colcheck.load(imported.path).columns if own.name == "L2/C2").loads
    assert (abs(loads["Mx_top"][0]), abs(loads["My_top"][0])) == (10e6, 20e6)
    braced = Imported(tmp_path, NEW + 'LINEASSIGN "C2" "L2" ANG 90', braced=True)
    assert (braced.section("L2/C2")["b"], braced.member("L2/C2", "x")) == ("300 mm", {"length": "2.75 m"})


def test_a_storey_with_no_columns_keeps_its_place(tmp_path):
    imported = Imported(tmp_path, NEW.replace('  STORY "L2"', 'STORY "Roof" HEIGHT 2\nSTORY "L2"'))
    storeys = [(own["name"], own["level"], own.get("columns")) for own in imported.spec["storeys"]]
    assert storeys == [("Roof", 3, []), ("L2", 2, None), ("L1", 1, None)]


def test_a_table_alone_is_refused_until_it_is_filled_in(tmp_path, cli):
    (tmp_path / "forces.csv").write_text(forces().replace(",", ";").replace(".", ","))
    assert cli("import", "forces.csv", "-o", "open.toml").status == 0
    run = cli("check", "open.toml")
    assert run.status == 2
    assert all(key in run.err for key in ('fill in each "?"', "member.k", "concrete.fc", "sections.S1.b"))

    flags = ["--braced", "--fc", "C30/37", "--fy", "500 MPa", "--decimal", "comma"]
    assert cli("import", "forces.csv", "-o", "p.toml", *flags).status == 0
    text = (tmp_path / "p.toml").read_text(encoding="utf-8")
    for value in ("300 mm", "500 mm", "8H20", "40 mm", "T10 @ 200"):
        assert cli("check", "p.toml").status == 2
        (tmp_path / "p.toml").write_text(text := text.replace('= "?"', f'= "{value}"', 1), encoding="utf-8")
    results = colcheck.check(tmp_path / "p.toml", "en1992")
    assert results.passed
    found = [(own.name, own.storey, own.members[0].length) for own in results.subject.columns]
    assert found == [(name, name[:2], 2500) for name in MEMBERS]


def test_a_table_alone_needs_members_and_real_strengths(tmp_path):
    (table := tmp_path / "t.csv").write_text("name,N [kN],Mx [kN*m]\nU,100,5\n")
    with pytest.raises(InputError, match="names no members"):
        colcheck.import_file(table, tmp_path / "p.toml")
    table.write_text("column,name,N [kip],Mx [kip*ft]\nA,U,100,5\n")
    with pytest.raises(InputError, match="fc: "):
        colcheck.import_file(table, tmp_path / "p.toml", fc="30")
    assert "The `length` of A" in colcheck.import_file(table, tmp_path / "p.toml")
    assert 'units = "US"' in (tmp_path / "p.toml").read_text(encoding="utf-8")


@given(st.lists(st.tuples(st.integers(0, 10**6), st.sampled_from(["", "*", "?", "l1", '"', "1e99", "\n"])), max_size=3))
def test_a_damaged_table_gives_a_file_that_cannot_pass_or_an_input_error(tmp_path_factory, edits):
    cells = forces().split(",")
    for place, junk in edits:
        cells[place % len(cells)] = junk
    folder = tmp_path_factory.mktemp("table")
    (folder / "t.csv").write_text(",".join(cells))
    with suppress(InputError):
        colcheck.import_file(folder / "t.csv", folder / "p.toml", braced=True)
    if (folder / "p.toml").exists():
        with pytest.raises(InputError, match="fill in each"):
            colcheck.load(folder / "p.toml")
