import io
import math
import re
from contextlib import suppress
from itertools import pairwise, product

import ezdxf
import numpy as np
import pytest
import tomli
from hypothesis import given, settings
from hypothesis import strategies as st

import colcheck
from colcheck.errors import InputError
from colcheck.importing import import_file

CORNERS = list(product((50, 350), (50, 550)))
BAR = math.pi * 10**2


def rectangle(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


class Sheet:
    """A drawing, made in millimetres and saved at `scale` units to each, from `origin`."""

    def __init__(self, folder, units=4, version="R2010", scale=1, origin=0):
        self.document = ezdxf.new(version)
        self.document.header["$INSUNITS"] = units
        self.folder, self.space, self._scale, self._origin = folder, self.document.modelspace(), scale, origin

    def _at(self, point):
        return tuple(self._origin + self._scale * value for value in point)

    def shape(self, points, layer="0"):
        return self.space.add_polyline2d(map(self._at, points), close=True, dxfattribs={"layer": layer})

    def lines(self, points, layer="0"):
        for start, end in pairwise(points):
            self.space.add_line(self._at(start), self._at(end), dxfattribs={"layer": layer})

    def circles(self, centres, diameter=20, layer="0"):
        for centre in centres:
            self.space.add_circle(self._at(centre), self._scale * diameter / 2, dxfattribs={"layer": layer})

    def column(self, diameter=20):
        self.shape(rectangle(0, 0, 400, 600), "CONC")
        self.circles(CORNERS, diameter, "BARS")
        return self

    def read(self, fmt="asc", **arguments):
        self.document.saveas(source := self.folder / "in.dxf", fmt=fmt)
        (path := self.folder / "out.toml").unlink(missing_ok=True)
        self.said = " ".join(import_file(source, path, **{"fc": "30 MPa", "fy": "B500"} | arguments).split())
        self.spec = tomli.loads(path.read_text("utf-8"))
        return None if "?" in str(self.spec) or "sections" in self.spec else colcheck.load(path).cross_section.section


@pytest.fixture
def sheet(tmp_path):
    return Sheet(tmp_path)


def assert_plain(section):
    assert (section.b, section.h, section.gross_area) == pytest.approx((400, 600, 240_000))
    assert np.abs(section.points) == pytest.approx(np.array([[150, 250]] * 4), abs=1e-3)
    assert section.steel_area == pytest.approx(4 * BAR)


def test_the_file_checks_once_its_blanks_and_examples_are_filled(cli, sheet):
    sheet.column(32).space.add_text("4H32", dxfattribs={"layer": "NOTES"})
    sheet.document.saveas("c.dxf")
    run = cli("import", "c.dxf", "-o", "c.toml")
    assert run.status == 0 and "To fill in" in run.out and "1 TEXT on layer NOTES" in run.out
    assert cli("check", "c.toml").status == 2
    path = sheet.folder / "c.toml"
    head, examples = path.read_text().replace('"?"', '"30 MPa"', 1).replace('"?"', '"420 MPa"').split("# [ties]")
    path.write_text(head + "[ties]" + re.sub("(?m)^# ", "", examples))
    assert re.search(r"aci318-19 +\w+ +pass 0\.\d", cli("check", "c.toml", "--code", "aci318-19").out)


@pytest.mark.parametrize(
    ("version", "fmt", "units", "scale", "origin", "words"),
    [
        ("R12", "asc", 0, 1, 0, "has no unit. It is taken as mm"),
        ("R2018", "bin", 6, 1e-3, 5e6, "unit is m, as it says"),
        ("R2000", "asc", 1, 1, 5e9, "its unit is in, which does not suit its sizes. It is taken as mm"),
        ("R2007", "asc", 4, 1e-3, 0, "It is taken as m,"),
    ],
)
def test_versions_units_and_far_origins(tmp_path, version, fmt, units, scale, origin, words):
    sheet = Sheet(tmp_path, units, version, scale, origin).column()
    assert_plain(sheet.read(fmt))
    assert words in sheet.said and sheet.spec["section"]["shape"] == "rectangle"


def test_a_doubtful_unit_is_asked_for(tmp_path):
    sheet = Sheet(tmp_path, units=0, scale=0.05).column()
    with pytest.raises(InputError, match="could be in or cm"):
        sheet.read()
    assert sheet.read(drawing_units="in").steel_area == pytest.approx(4 * 0.79 * 25.4**2)
    assert (sheet.spec["units"], sheet.spec["bars"]["size"], sheet.spec["section"]["b"]) == ("US", "#8", "20 in")
    for diameter in (20, 14):
        with pytest.raises(InputError, match="says that its unit is in"):
            Sheet(tmp_path, units=1, scale=0.1).column(diameter).read()


@pytest.mark.parametrize("is_also_drawn", [False, True])
def test_an_island_in_a_hatch_is_a_void_unless_it_is_round_text(sheet, is_also_drawn):
    hatch = sheet.column().space.add_hatch()
    hatch.set_pattern_fill("ANSI31")
    for corners, flags in (((0, 0, 400, 600), 1), ((100, 200, 300, 400), 16), ((100, 450, 300, 480), 8)):
        hatch.paths.add_polyline_path(rectangle(*corners), flags=flags)
    for centre in (*CORNERS, (200, 50)):
        hatch.paths.add_edge_path(flags=16).add_arc(centre, 10)
    if is_also_drawn:
        sheet.shape(rectangle(100, 200, 300, 400), "CONC")
    section = sheet.read()
    assert (section.gross_area, section.steel_area) == pytest.approx((400 * 600 - 200 * 200, 4 * BAR))


def test_loose_lines_with_gaps_copies_and_a_crossed_void(sheet):
    sheet.lines([(400, 600), (400, 0), (0, 0.05)])
    sheet.lines([(0, 0), (0, 600), (400, 600), (400, 0), (500, -100)])
    void = rectangle(100, 200, 300, 500)
    sheet.lines([*void, void[0], void[2]])
    sheet.lines([void[1], void[3], (0, 600)])
    sheet.circles(CORNERS)
    section = sheet.read()
    assert section.gross_area == pytest.approx(180_000, rel=1e-4)
    assert np.abs(section.points[:, 1]).max() == pytest.approx(550 - (240 * 300 - 60 * 350) / 180, abs=0.05)
    assert "5 LINE on layer 0" in sheet.said


def test_a_void_that_is_not_closed_is_named(sheet):
    sheet.column().lines(rectangle(100, 200, 300, 500), "VOID")
    sheet.read()
    assert "solid under 3 open lines on layer VOID" in sheet.said


def test_curves_stay_within_their_tolerance(sheet):
    sheet.space.add_lwpolyline([(0, 0, 0), (400, 0, 0), (400, 600, 1), (0, 600, 0), (0, 0, 0)], "xyb")
    sheet.space.add_ellipse((200, 200), (100, 0), 0.5)
    sheet.space.add_arc((200, 400), 80, 0, 180)
    sheet.lines([(120, 400), (280, 400)])
    sheet.space.add_spline().apply_construction_tool(ezdxf.math.rational_bspline_from_arc((200, 620), 60))
    sheet.circles(CORNERS)
    exact = 240_000 + math.pi * (200**2 / 2 - 100 * 50 - 80**2 / 2 - 60**2)
    assert sheet.read().gross_area == pytest.approx(exact, rel=1e-3)
    assert "with 3 holes" in sheet.said and "Curves are cut into chords" in sheet.said


def test_circles_make_a_circle_or_a_tube_and_a_spiral_makes_no_hole(sheet):
    sheet.circles([(0, 0)], 800)
    sheet.circles([(0, 0)], 720)
    sheet.circles([(0, 0)], 680)
    sheet.circles([(340 * math.cos(turn), 340 * math.sin(turn)) for turn in np.arange(8) * math.pi / 4])
    sheet.read()
    assert sheet.spec["section"] == {"shape": "circle", "diameter": "800 mm"}
    sheet.circles([(0, 0)], 500)
    sheet.read()
    assert sheet.spec["section"] == {"shape": "tube", "diameter": "800 mm", "t": "150 mm"}


def test_bars_as_donuts_fills_polygons_and_blocks(sheet):
    sheet.shape(rectangle(0, 0, 400, 600))
    sheet.space.add_lwpolyline([(45, 50, 1), (55, 50, 1)], "xyb", close=True, dxfattribs={"const_width": 10})
    sheet.space.add_hatch().paths.add_edge_path().add_arc((350, 50), 10)
    sheet.shape([(50 + 10 * math.cos(turn), 550 + 10 * math.sin(turn)) for turn in np.arange(12) * math.pi / 6])
    dot = sheet.document.blocks.new("DOT")
    dot.add_circle((1, 0), 0.5)
    dot.add_hatch().paths.add_edge_path().add_arc((1, 0), 0.5)
    sheet.document.blocks.new("OUTER").add_blockref("DOT", (0, 0), dxfattribs={"xscale": -10, "yscale": 10})
    flipped = {"xscale": 2, "yscale": 2, "extrusion": (0, 0, -1)}
    sheet.space.add_blockref("OUTER", (-330, 550), dxfattribs=flipped)
    assert_plain(sheet.read())
    assert "same place" not in sheet.said


def test_ties_a_finish_and_a_title_frame_are_no_concrete(sheet):
    sheet.column()
    for inset in (-2000, -15, 30, 40):
        sheet.shape(rectangle(inset, inset, 400 - inset, 600 - inset))
    sheet.shape(rectangle(15, 15, 385, 585), "S-COVER")
    sheet.shape(rectangle(0, 0, 400, 600))
    sheet.circles([(1500, 900)])
    assert_plain(sheet.read())
    assert "not as holes: 370 x 570 mm" in sheet.said and "close round it: 430 x 630 mm" in sheet.said


def test_the_tie_round_a_void_is_not_the_void_and_a_sleeve_is_no_bar(sheet):
    sheet.column().circles(rectangle(100, 150, 300, 450), layer="BARS")
    sheet.shape(rectangle(110, 160, 290, 440))
    sheet.shape(rectangle(150, 200, 250, 400))
    sheet.circles([(200, 80)], 50, "CONC")
    section = sheet.read()
    assert section.gross_area == pytest.approx(220_000 - math.pi * 25**2, rel=1e-3)
    assert section.steel_area == pytest.approx(8 * BAR)


def test_a_void_with_little_cover_stays_one_with_a_label_in_it(sheet):
    sheet.column().circles(rectangle(100, 150, 300, 450), layer="BARS")
    sheet.shape(rectangle(115, 165, 285, 435))
    sheet.shape(rectangle(190, 290, 210, 310))
    assert sheet.read().gross_area == pytest.approx(240_000 - 170 * 270)


@pytest.mark.parametrize(("version", "encoding"), [("R2000", "cp1251"), ("R2010", "utf-8"), ("R2010", "utf-16")])
def test_layer_names_in_any_encoding_and_padded_lines(tmp_path, version, encoding):
    sheet = Sheet(tmp_path, version=version).column()
    sheet.document.encoding = "cp1251"
    sheet.lines([(0, 0), (-9, 9)], "Оси")
    sheet.document.write(stream := io.StringIO())
    (tmp_path / "in.dxf").write_bytes(stream.getvalue().replace("\n", " \r\n").encode(encoding))
    assert "1 LINE on layer Оси" in import_file(tmp_path / "in.dxf", tmp_path / "out.toml")


def test_a_frame_does_not_stand_in_for_an_open_outline(sheet):
    sheet.lines(rectangle(0, 0, 400, 600))
    sheet.shape(rectangle(-1000, -1000, 2000, 2000))
    sheet.circles(CORNERS)
    with pytest.raises(InputError, match="no closed outline lies round the bars"):
        sheet.read()


def test_with_no_bars_a_frame_is_asked_about_and_with_no_outline_that_is_said(tmp_path):
    framed, unclosed = Sheet(tmp_path), Sheet(tmp_path, units=0)
    framed.shape(rectangle(0, 0, 400, 600))
    framed.shape(rectangle(-1000, -1000, 2000, 2000))
    unclosed.lines(rectangle(0, 0, 400, 600))
    unclosed.circles(CORNERS)
    for sheet, words in ((framed, "could be the concrete"), (unclosed, "no closed outline round them")):
        with pytest.raises(InputError, match=words):
            sheet.read()


def test_many_ducts_add_no_concrete(sheet):
    sheet.column().circles(product((70, 157, 243, 330), (120, 210, 300, 390, 480)), 70)
    assert sheet.read().gross_area == pytest.approx(240_000 - 20 * math.pi * 35**2, rel=2e-4)


def test_faulty_bars_never_add_steel(sheet):
    sheet.column().circles([(50, 50), (5, 300), (900, 300)], layer="BARS")
    sheet.circles([(340, 50)], 32, "BARS")
    assert_plain(sheet.read())
    for words in (
        "as another, at (50, 50)",
        "concrete, at (5, 300)",
        "another, at (340, 50)",
        "1 CIRCLE on layer BARS",
    ):
        assert words in sheet.said


def test_layers_that_are_hidden_or_not_chosen_are_counted(sheet):
    sheet.column().circles([(200, 50)], layer="OLD")
    sheet.circles([(200, 550)], layer="SPARE")
    sheet.document.layers.add("OLD").freeze()
    sheet.document.layers.add("SPARE").off()
    assert_plain(sheet.read())
    assert "invisible: 1 CIRCLE on layer OLD; 1 CIRCLE on layer SPARE" in sheet.said
    assert len(sheet.read(layers=["conc", "B*", "OLD"]).areas) == 5
    with pytest.raises(InputError, match='did you mean "BARS"'):
        sheet.read(layers=["BAR5"])
    sheet.read(layers=["CONC"])
    assert sheet.spec["bars"]["size"] == "?" and "not chosen: 4 CIRCLE on layer BARS" in sheet.said


def test_several_sections_make_a_project_unless_they_touch(sheet):
    sheet.column().shape(rectangle(-500, -500, 3000, 1500))
    sheet.circles([(1500, 300)], 500)
    sheet.circles([(1500 + x, 300 + y) for x, y in rectangle(-130, -130, 130, 130)], 25)
    sheet.read()
    sections = [own.cross_section.section for own in colcheck.load(sheet.folder / "out.toml").columns]
    assert [own.gross_area for own in sections] == pytest.approx([240_000, math.pi * 250**2])
    sheet.shape(rectangle(400, 0, 800, 300))
    sheet.circles(rectangle(450, 50, 750, 250))
    with pytest.raises(InputError, match="touch, overlap"):
        sheet.read()


def test_blocks_without_end_are_refused(sheet):
    sheet.column().document.blocks.new("A").add_blockref("A", (0, 0))
    insert = sheet.space.add_blockref("A", (0, 0))
    with pytest.raises(InputError, match="holds itself"):
        sheet.read()
    insert.grid((30_000, 30_000), (1, 1))
    with pytest.raises(InputError, match="limit of 100,000 entities"):
        sheet.read()


@pytest.fixture(scope="module")
def drawn():
    sheet = Sheet(None, version="R12").column()
    sheet.lines([*rectangle(100, 200, 300, 500), (100, 200)])
    sheet.document.write(stream := io.StringIO())
    return "0\nSECTION\n2\nENTITIES" + stream.getvalue().partition("ENTITIES")[2]


@pytest.mark.parametrize(("cut", "words"), [(0, "not a DXF drawing"), (700, "damaged"), (None, "DWG")])
def test_a_file_that_is_cut_short_or_no_dxf_is_refused(tmp_path, drawn, cut, words):
    (tmp_path / "in.dxf").write_text("AC1032" if cut is None else drawn[:cut])
    with pytest.raises(InputError, match=words):
        import_file(tmp_path / "in.dxf", tmp_path / "out.toml")


JUNK = ["", "0", "-1", "1e30", "1e-30", "nan", "inf", "x", "42", "200", "CIRCLE", "INSERT", "EOF", "0\n0"]


@settings(max_examples=2 * settings().max_examples)
@given(st.lists(st.tuples(st.integers(0, 10**6), st.sampled_from(JUNK)), max_size=3))
def test_a_damaged_drawing_gives_a_column_or_an_input_error(tmp_path_factory, drawn, edits):
    lines, folder = drawn.split("\n"), tmp_path_factory.mktemp("dxf")
    for place, junk in edits:
        lines[place % len(lines)] = junk
    (folder / "in.dxf").write_text("\n".join(lines))
    with suppress(InputError):
        import_file(folder / "in.dxf", folder / "out.toml", fc="30 MPa", fy="500 MPa", drawing_units="mm")
    if (folder / "out.toml").exists() and '"?"' not in (folder / "out.toml").read_text():
        assert colcheck.load(folder / "out.toml").cross_section.section.steel_area > 0


def test_a_drawing_is_charted_before_it_has_loads_or_strengths(cli, sheet):
    sheet.column().read(fc=None, fy=None)
    path = sheet.folder / "out.toml"
    assert cli("chart", "section", path, "-o", "c.svg").status == 0
    assert "b = 400 mm" in (sheet.folder / "c.svg").read_text("utf-8")
    assert cli("chart", "section", path, "--load", "U1", "-o", "c.svg").status == 2
    sheet.shape(rectangle(1000, 0, 1500, 500), "CONC")
    sheet.circles(product((1050, 1450), (50, 450)), 20, "BARS")
    sheet.read(fc=None)
    bars = [(row[0], abs(row[1]), abs(row[2])) for row in colcheck.chart("section", path).points if "bar" in row[0]]
    assert sorted(bars) == [("C1: bar", 150, 250)] * 4 + [("C2: bar", 200, 200)] * 4


@pytest.mark.parametrize(("layer", "diameter"), [("M-PIPE", 20), ("BARS", 50), ("0", 50)])
def test_a_conduit_is_a_hole_and_adds_no_steel(sheet, layer, diameter):
    sheet.column().circles([(200, 300)], diameter, layer)
    section = sheet.read()
    assert section.steel_area == pytest.approx(4 * BAR)
    assert 240_000 - section.gross_area == pytest.approx(math.pi * diameter**2 / 4, rel=2e-3)


def test_laps_and_leaders_dots_add_no_steel_and_other_layers_are_listed(sheet):
    sheet.column().circles([(x, y + 20) for x, y in CORNERS], 20, "Starters")
    sheet.circles([(200, 40)], 8, "S-ANNO-LEADER")
    assert_plain(sheet.read())
    assert "5 circles in the concrete, taken as laps or annotation" in sheet.said
    sheet.circles([(200, 300)], 16, "B2")
    assert sheet.read().steel_area == pytest.approx(4 * BAR + math.pi * 8**2)
    assert "B2 has 1 bar of 16 mm; BARS has 4 bars of 20 mm" in sheet.said
    assert_plain(sheet.read(layers="CONC, BARS"))


@pytest.mark.parametrize(
    ("text", "factor", "reads"),
    [("<>", 0.5, 200), ("250", 1, 250), ("<>", 0.1, None), ("40 cm", 1, None), ("3 @ 100", 0.5, None)],
)
def test_a_section_that_its_dimensions_show_to_be_enlarged_is_refused(sheet, text, factor, reads):
    space = sheet.column().space
    space.add_linear_dim((0, -99), (0, 0), (400, 50), text=text, override={"dimlfac": factor}).render()
    space.add_linear_dim((0, -99), (2000, 0), (2400, 0), text="123").render()
    if reads is None:
        assert_plain(sheet.read())
    else:
        with pytest.raises(InputError, match=f"reads {reads}, and is drawn 400 mm long"):
            sheet.read(layers=["CONC", "BARS"])
