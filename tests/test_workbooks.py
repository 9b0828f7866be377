"""Workbooks are read as a spreadsheet shows them, in every format."""

import contextlib
import tracemalloc
import zipfile

import pytest
import xlsxwriter
from books import WRITERS, Broken, Share, page
from hypothesis import given, settings
from hypothesis import strategies as st
from support import write

import colcheck
from colcheck.reading.tables import read_table

HEAD = ["name", "N [kN]", "Mx [kN*m]"]
FINE, OVERLOAD = ["U1", 1000, 20.5], ["U2", 9000, 20]


@pytest.fixture(params=WRITERS)
def book(request, tmp_path):
    def loaded(*pages, **options):
        WRITERS[request.param](path := tmp_path / f"loads.{request.param}", *pages)
        return colcheck.load(write(tmp_path, codes=["aci318-19"]), path, **options)

    return loaded


def test_values_and_percentages(book):
    head = [*HEAD, "sustained_x [%]", "sustained_y"]
    loads = book(page([head, [*FINE, Share(0.9), Share(0.6)], [101, -5, 0, 45, 0.25]])).columns[0].loads
    assert list(loads.names) == ["U1", "101"]
    assert [loads[field].tolist() for field in ("N_top", "Mx_top")] == [[1000e3, -5e3], [20.5e6, 0]]
    assert [*loads["sustained_x"], *loads["sustained_y"]] == pytest.approx([0.9, 0.45, 0.6, 0.25])


@pytest.mark.parametrize(
    ("row", "cell"), [([Broken()] * 3, "A3"), (["U2", 5, Broken()], "C3"), ([Broken(), 5, 5], "A3")]
)
def test_an_error_is_refused_by_its_cell(book, row, cell):
    with pytest.raises(colcheck.InputError, match=f"cell {cell}: .*#REF!"):
        book(page([HEAD, FINE, row]))


def test_an_error_in_the_first_row_is_not_taken_for_units(book):
    with pytest.raises(colcheck.InputError, match=r"cell B2: .*#REF!"):
        book(page([HEAD, [None, Broken(), Broken()], FINE]))


def test_a_merged_cell_stands_in_every_row_that_it_covers(book):
    rows = [["column", *HEAD], ["A", *FINE], [None, *OVERLOAD], ["B", *FINE]]
    project = book(page(rows, merged=[(0, 1, 2)]))
    assert [(column.name, len(column.loads)) for column in project.columns] == [("A", 2), ("B", 1)]


def test_hidden_rows_are_checked_and_named(book):
    results = colcheck.check(book(page([HEAD, FINE, OVERLOAD], hidden_rows=[2])))
    assert (results[0].status, results[0].governing) == ("fail", "U2")
    assert "Hidden rows are read like the others: 1 row, from row 3." in results.notes


def test_a_hidden_sheet_is_read_only_when_asked_for(book):
    stale, current = page([HEAD, FINE], "Element Forces", hidden=True), page([HEAD, OVERLOAD], "Rev B")
    assert book(stale, current).columns[0].loads.names == ["U2"]
    alone = (stale, page([["Axial", "Bending"], [9000, 20]], "Rev B"))
    assert "hidden sheet" in colcheck.check(book(*alone))[0].reasons[0]
    assert colcheck.check(book(*alone, sheet="element forces")).passed


def test_a_second_visible_table_stops_the_pass(book):
    pages = (page([HEAD, FINE], "Element Forces - Columns"), page([HEAD, OVERLOAD], "Rev B"))
    result = colcheck.check(book(*pages))[0]
    assert (result.status, '"Rev B"' in result.reasons[0]) == ("not-covered", True)


@pytest.mark.parametrize(
    ("rows", "passes"),
    [
        ([["Combo", "Axial [kN]", "Mx [kN*m]"], OVERLOAD], False),
        ([OVERLOAD], False),
        ([["TABLE:  Joint Reactions"], ["Case", "FZ [kN]", "MX [kN-m]"], OVERLOAD], True),
        ([["Floor", "Dead [kN]"], [1, 900]], True),
    ],
)
def test_a_sheet_that_is_not_recognised_passes_only_if_it_has_no_loads(book, rows, passes):
    assert colcheck.check(book(page([HEAD, FINE]), page(rows, "More"))).passed == passes


def test_numbers_beside_the_table_stop_the_pass_but_remarks_do_not(book):
    assert colcheck.check(book(page([HEAD, [*FINE, None, "see sheet 2"], [None] * 5 + ["by AB"]]))).passed
    assert "E2" in colcheck.check(book(page([HEAD, [*FINE, None, 900]])))[0].reasons[0]


def test_memory_follows_the_cells_that_hold_something(book):
    rows = {0: HEAD, 1: FINE, 60_000: [None] * 250 + ["far"]}
    book(page([HEAD, FINE]))
    tracemalloc.start()
    try:
        assert len(book(page(rows)).columns[0].loads) == 1
        # The rectangle that they span is 15 million cells: 120 MB of pointers alone.
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


def with_cell(tmp_path, put):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, HEAD)
        sheet.write_row(1, 0, FINE)
        put(workbook, sheet)
    return tmp_path / "a.xlsx"


def first_load(path):
    return read_table(path, None, None, None, False).members[0].loads.N[0]


def test_a_formula_counts_only_with_a_saved_value(tmp_path):
    assert first_load(with_cell(tmp_path, lambda _, sheet: sheet.write_formula("B2", "=1.4*500", None, 700))) == 700e3
    for saved in (0, ""):
        with pytest.raises(colcheck.InputError, match=r"cell B2: .*never been calculated"):
            first_load(with_cell(tmp_path, lambda _, sheet, v=saved: sheet.write_formula("B2", "=1.4*500", None, v)))


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(copy := path.with_name("b.xlsx"), "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return copy


def test_a_formula_that_excel_calculated_as_zero_is_zero(tmp_path):
    path = with_cell(tmp_path, lambda _, sheet: sheet.write_formula("B2", "=5-5"))
    assert first_load(rewritten(path, b' fullCalcOnLoad="1"', b"")) == 0


def test_the_strict_format_is_read(tmp_path):
    spaces = (b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main")
    assert first_load(rewritten(with_cell(tmp_path, lambda *_: None), *spaces)) == 1000e3


@pytest.mark.parametrize(
    ("pattern", "problem"),
    [
        ("#,##0.00;[Red](#,##0.00)", None),
        ('0.0 "kN"', None),
        ('0.0 "kip"', 'shows "kip"'),
        ("0.00E+00", None),
        ('0"%"', None),
        ("d-mmm", "expected a number"),
        ("0%", "expected a number"),
        ("#,##0,", "in thousands"),
    ],
)
def test_a_format_that_changes_what_a_force_means_is_refused(tmp_path, pattern, problem):
    path = with_cell(tmp_path, lambda book, sheet: sheet.write("B2", 1200, book.add_format({"num_format": pattern})))
    with pytest.raises(colcheck.InputError, match=problem) if problem else contextlib.nullcontext():
        assert first_load(path) == 1200e3


@settings(max_examples=200)
@given(st.sampled_from(list(WRITERS)), st.lists(st.tuples(st.integers(0, 10**6), st.binary(max_size=3)), max_size=3))
def test_a_damaged_workbook_gives_loads_or_an_input_error(tmp_path_factory, form, edits):
    WRITERS[form](path := tmp_path_factory.getbasetemp() / f"damaged.{form}", page([HEAD, FINE, OVERLOAD]))

    def damaged(data):
        for place, added in edits:
            data = data[: place % len(data)] + added + data[place % len(data) + len(added) :]
        return data

    if form == "xls":
        path.write_bytes(damaged(path.read_bytes()))
    else:
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in parts.items():
                archive.writestr(name, damaged(data) if name.endswith(("1.xml", "0.bin", "content.xml")) else data)
    with contextlib.suppress(colcheck.InputError):
        assert len(read_table(path, None, None, None, False).members[0].loads) in (1, 2)
