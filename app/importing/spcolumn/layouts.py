"""spColumn's regular patterns of bars."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from colcheck.errors import InputError
from colcheck.importing.drawn_section import Bar, listed
from colcheck.importing.spcolumn.cti import Cti, chosen, written
from colcheck.reading.bar_sizes import BarSize
from colcheck.reading.bars import MOST_BARS


class Layout(NamedTuple):
    """`remarks` say what is unconfirmed about the places of the bars, or what a design run searches."""

    bars: dict[str, Any]
    tie: BarSize
    remarks: list[str]


class _Face(NamedTuple):
    """`cover` is clear to the bars."""

    bars: int
    size: BarSize
    cover: float

    @property
    def edge(self) -> float:
        return self.cover + self.size.diameter / 2


def layout_of(cti: Cti, kind: str, sizes: Sequence[BarSize]) -> Layout:
    heading = f"{cti.run} Reinforcement"
    row, by_face = cti.line(heading, 12), kind == "sides different"
    places = [0, 1, 2, 3] if by_face else [0, 1] if cti.is_design else [0]
    counts = [chosen(row[place], range(MOST_BARS + 1), heading, "a number of bars") for place in places]
    used = [chosen(row[4 + place], sizes, heading, "a bar size") for place in places]
    placed = [place for place, count in zip(places, counts, strict=True) if count] or [0]
    small, large, divide = cti.line("Ties", 3)
    tie = chosen(large if max(row[4 + place] for place in placed) > divide else small, sizes, "Ties", "the tie size")
    to_bars = cti.run_option(24, (tie.diameter, 0.0))
    faces = [_Face(counts[place], used[place], row[8 + place] + to_bars) for place in places]
    if not by_face:
        bars, remarks = _equal(cti, kind, faces[0], tie)
    elif cti.option(9, (False, True)):
        raise InputError("a circle has no sides that could differ", "[User Options]")
    elif cti.is_design:
        # A design's numbers are of two opposite faces together.
        bars = {"nx": max(math.ceil(counts[0] / 2), 2), "ny": math.ceil(counts[2] / 2) + 2}
        bars, remarks = bars | _size_and_cover(cti, max(faces[::2], key=lambda face: face.cover), tie), []
        if faces[0].cover != faces[2].cover:
            remarks.append("The covers of the faces differ, and the greater is taken for all.")
    else:
        bars, remarks = _by_face(cti, faces, tie)
    if cti.is_design:
        first, last = (sizes.index(pick(used, key=lambda size: size.area)) for pick in (min, max))
        names = ",".join(size.name or written(size.diameter, cti.units.length) for size in sizes[first : last + 1])
        remarks.append(
            f"This is a design run, from {sum(counts[::2])} to {sum(counts[1::2])} bars. The file has the fewest, with "
            f'no size. For spColumn\'s sizes, run `colcheck design` with --bars "{names}"; it may add bars.'
        )
    return Layout(bars, tie, remarks)


def _size_and_cover(cti: Cti, face: _Face, tie: BarSize) -> dict[str, Any]:
    unit, size = cti.units.length, face.size
    cover = {"cover": written(face.cover - tie.diameter, unit)}
    if cti.is_design:
        return cover
    if size.name:
        return {"size": size.name} | cover
    return {"area": written(size.area, f"{unit}2"), "edge": written(face.edge, unit)}


def _equal(cti: Cti, kind: str, face: _Face, tie: BarSize) -> tuple[dict[str, Any], list[str]]:
    count, rest = face.bars, _size_and_cover(cti, face, tie)
    is_circle, on_ring = cti.option(9, (False, True)), cti.option(10, (False, True))
    if (on_ring and (is_circle or kind == "equal sides")) or (is_circle and kind == "equal spacing"):
        turned = ["The ring's first bar is on +y. Where spColumn puts it is unconfirmed; compare the two drawings."]
        return {"count": count, "layout": "ring"} | rest, turned
    if kind == "equal spacing":
        spaced = ["Equal spacing is taken as a bar in each corner and the rest as evenly as can be; compare the two."]
        return {"count": count, "layout": "perimeter"} | rest, spaced
    if cti.is_design:
        count = max(4 * math.ceil(count / 4), 4)
    if count % 4 or not count:
        raise InputError(f"{count} bars cannot stand equally on four sides", f"[{cti.run} Reinforcement]")
    if not is_circle:
        return {"nx": count // 4 + 1, "ny": count // 4 + 1} | rest, []
    reach = (cti.line(f"{cti.run} Section Dimensions", 2, 6)[0] / 2 - face.edge) / math.sqrt(2)
    side = np.linspace(-reach, reach, count // 4 + 1)[:-1] + 1j * reach
    bars = listed([_bar(point * 1j**turn, face.size) for turn in range(4) for point in side], cti.units.length)
    if cti.is_design:
        bars = {"unit": bars["unit"], "at": [bar[:2] for bar in bars["at"]]}
    return bars, ["The bars stand on a square in the circle, with the cover at its corners; compare with spColumn's."]


def _by_face(cti: Cti, faces: Sequence[_Face], tie: BarSize) -> tuple[dict[str, Any], list[str]]:
    """The top and bottom rows hold the corners."""
    top, bottom, left, right = faces
    if min(top.bars, bottom.bars) < 2:
        raise InputError("the top and the bottom need two bars each, for the corners", "[Investigation Reinforcement]")
    alike = len({face.size for face in faces if face.bars}) == len({face.cover for face in faces}) == 1
    if alike and (top.bars, left.bars) == (bottom.bars, right.bars):
        return {"nx": top.bars, "ny": left.bars + 2} | _size_and_cover(cti, top, tie), []
    x, y = (side / 2 for side in cti.line("Investigation Section Dimensions", 2))
    bars = []
    for face, level in ((top, y - top.edge), (bottom, bottom.edge - y)):
        half = face.size.diameter / 2
        across = np.linspace(left.cover + half - x, x - right.cover - half, face.bars)
        bars += [_bar(complex(u, level), face.size) for u in across]
    for face, line in ((left, left.edge - x), (right, x - right.edge)):
        down = np.linspace(y - top.edge, bottom.edge - y, face.bars + 2)[1:-1]
        bars += [_bar(complex(line, v), face.size) for v in down]
    return listed(bars, cti.units.length), ["The side bars stand at equal centres between the top and bottom rows."]


def _bar(centre: complex, size: BarSize) -> Bar:
    return Bar(centre, size.diameter, size.name or size.area)
