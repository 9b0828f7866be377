"""One section of a drawing, as the tables of a column file."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from colcheck.account import counted, some
from colcheck.core import Outline
from colcheck.errors import InputError
from colcheck.importing.draft import BLANK, Draft
from colcheck.importing.drawn_section import Bar, listed, outline_of, pair, place, possible_bars
from colcheck.importing.dxf.loops import Loop, area_of
from colcheck.importing.dxf.sorting import THICKEST_TIE, Found, circles_of, described
from colcheck.importing.dxf.units import Unit, size_of
from colcheck.provisions.faces import Points
from colcheck.provisions.units import INCH
from colcheck.reading.shapes import MOST_CORNERS

_MOST_IN_A_RING, _MOST_HOLES = 500, 20
_MOST_GAIN = 1e-3
"""The share of concrete that the chords of curves may add."""
Table = dict[str, Any]


class Drafter:
    """Lengths are written in millimetres or in inches, about a point of the section's own."""

    def __init__(self, found: Found, unit: Unit, draft: Draft) -> None:
        self._found, self._unit, self._draft = found, unit, draft
        self._name, self._decimals = ("in", 5) if unit.is_us else ("mm", 3)
        self._scale = unit.scale / (INCH if unit.is_us else 1)
        circle = found.outline.round
        self._origin = circle.centre if circle and circle.is_true else sum(found.outline.box) / 2

    def tables(self) -> tuple[Table, Table, str]:
        """[section], [bars], and the two in words."""
        section = self._named_shape() or self._polygon()
        try:
            outline = outline_of(section)
        except InputError as error:
            raise InputError(f"{error.problem}; the outline is {self._described(self._found.outline)}") from None
        self._remark_on_shapes()
        bars, steel = self._bars(outline)
        holes = f" with {counted(len(section['holes']), 'hole')}" if "holes" in section else ""
        sides = outline.size[: 1 if "diameter" in section else 2]
        size = f"{' x '.join(f'{side:.6g}' for side in sides)} {self._name}"
        return section, bars, f"a {section['shape']} of {size}{holes}, and {steel}"

    def _described(self, loop: Loop) -> str:
        return described(loop, self._scale, self._name)

    def _length(self, value: float) -> str:
        return f"{round(value * self._scale, self._decimals - 1):.10g} {self._name}"

    def _named_shape(self) -> Table | None:
        outline, holes = self._found.outline, self._found.holes
        circles = [loop.round for loop in (outline, *holes) if loop.round and loop.round.is_true]
        if len(circles) == 1 + len(holes) <= 2 and abs(circles[-1].centre - self._origin) < 1e-4 * circles[0].diameter:
            wall = {"t": self._length((circles[0].diameter - circles[1].diameter) / 2)} if holes else {}
            return {"shape": "tube" if holes else "circle", "diameter": self._length(circles[0].diameter)} | wall
        if not holes and math.isclose(outline.area, math.prod(outline.sides), rel_tol=1e-5):
            return {"shape": "rectangle", "b": self._length(outline.sides[0]), "h": self._length(outline.sides[1])}
        return None

    def _polygon(self) -> Table:
        loops = [self._found.outline, *self._found.holes]
        if len(loops) > 1 + _MOST_HOLES:
            raise InputError(f"there are {len(loops) - 1} holes, and the limit is {_MOST_HOLES}; see --layer")
        rings = [(ring - self._origin) * self._scale for ring in self._rings(loops)]
        outline, *holes = ([pair(point, self._decimals) for point in ring] for ring in rings)
        return {"shape": "polygon", "unit": self._name, "outline": outline} | ({"holes": holes} if holes else {})

    def _rings(self, loops: Sequence[Loop]) -> list[Points]:
        side = min(loops[0].sides)
        true_area = _net_area([loop.flattened(side * 1e-6) for loop in loops])
        for share in (2000, 4000, 8000, 16_000, 32_000, 1000, 500, 250):
            rings = [_chords(loop, side / share) for loop in loops]
            change = _net_area(rings) / true_area - 1 if true_area > 0 else 0.0
            fits = max(map(len, rings)) <= _MOST_IN_A_RING and sum(map(len, rings)) <= MOST_CORNERS
            if fits and change <= _MOST_GAIN:
                if any(loop.path.has_curves for loop in loops):
                    self._draft.assumed.append(
                        f"Curves are cut into chords within {side / share * self._scale:.2g} {self._name} of them, "
                        f"which changes the concrete's area by {round(100 * change, 3) + 0:+.3f} %."
                    )
                return rings
        raise InputError(
            f"the outline and holes need more points than the limits of {_MOST_IN_A_RING} each and {MOST_CORNERS:,} in "
            f"all; simplify {self._described(loops[0])}"
        )

    def _remark_on_shapes(self) -> None:
        found, assumed = self._found, self._draft.assumed
        assumed.append(f"The concrete is the shape of {self._described(found.outline)}. x and y are from its middle.")
        readings = {
            "Taken as holes: {}. If one is only a line, leave its layer out with --layer.": found.holes,
            "Taken as ties or other lines, and not as holes: {}.": found.lines,
            "Left out, though close round it: {}. If that is the face, take the inner line away.": found.around,
        }
        assumed += [text.format(some(map(self._described, loops), 6)) for text, loops in readings.items() if loops]
        if layers := sorted(own.layer for own in found.passed_over):
            self._draft.not_carried.append(
                f"{counted(len(layers), 'circle')} in the concrete, taken as laps or annotation by the name of layer "
                f"{some(layers)}. If they are main bars, move them to another layer."
            )
        heights = [point.z for point in found.outline.path.control_vertices()]
        if np.ptp(heights) > 1e-3 * max(found.outline.sides):
            assumed.append("The outline does not lie flat in the xy plane, and is taken as it is seen from above.")

    def _bars(self, outline: Outline) -> tuple[Table, str]:
        if not self._found.bars:
            self._draft.to_fill_in.append("The bars, as no circles of a bar's size lie in the outline: see [bars].")
            return {"size": BLANK, "cover": BLANK}, "no bars"
        centres, radii = circles_of(self._found.bars)
        sizes = {radius: size_of(2 * radius * self._unit.scale, self._unit)[0] for radius in set(radii.tolist())}
        millimetres = self._unit.scale / self._scale
        drawn = [
            Bar((centre - self._origin) * self._scale, sizes[own].diameter / millimetres, sizes[own].name, loop.layer)
            for centre, own, loop in zip(centres.tolist(), radii.tolist(), self._found.bars, strict=True)
        ]
        bars = possible_bars(drawn, outline, self._draft, lambda point: place(point / self._scale + self._origin))
        layers = sorted({bar.layer for bar in bars})
        self._draft.assumed.append(
            f"The bars are the circles on layer {some(layers)}, as large as they are drawn. No text is read, so "
            "compare them with the drawing's call-up."
        )
        if layers[1:]:
            each = (f"{layer} has {_in_words([bar for bar in bars if bar.layer == layer])}" for layer in layers[:12])
            self._draft.assumed.append(
                f"Every one counts as a main bar: {'; '.join(each)}. If some are laps, pipes or marks, leave their "
                "layer out with --layer."
            )
        depths = self._found.outline.depth(np.array([bar.centre for bar in bars]) / self._scale + self._origin)
        cover = min(depths * self._scale - [bar.diameter / 2 for bar in bars])
        if cover * millimetres < THICKEST_TIE:
            self._draft.assumed.append(
                f"The cover to the bars is only {cover:.3g} {self._name}. If the outline is a tie, the concrete's face "
                "is not closed, or is on a layer that was left out."
            )
        return listed(bars, self._name), _in_words(bars)


def _in_words(bars: Sequence[Bar]) -> str:
    counts = Counter(bar.size for bar in sorted(bars, key=lambda bar: -bar.diameter))
    return some((f"{counted(count, 'bar')} of {size}" for size, count in counts.items()), 6)


def stand_in_bar(section: Table, unit: Unit) -> Table:
    """A speck of steel just inside the longest face, so that a file with no bars yet can be read."""
    outline = outline_of(section)
    ring = (outline.rings[0] + outline.centroid) @ [1, 1j]
    edges = np.roll(ring, -1) - ring
    longest = np.abs(edges).argmax()
    inside = ring[longest] + edges[longest] * (0.5 + 0.1j / abs(edges[longest]))
    return {"unit": "in" if unit.is_us else "mm", "at": [[*pair(inside, 6), 1e-3]]}


def _chords(loop: Loop, tolerance: float) -> Points:
    """A circle keeps its area, or many round holes would add concrete between them."""
    points, circle = loop.flattened(tolerance), loop.round
    if not (circle and circle.is_true):
        return points
    growth = math.sqrt(area_of(loop.flattened(tolerance / 1000)) / area_of(points))
    return circle.centre + (points - circle.centre) * growth


def _net_area(rings: Sequence[Points]) -> float:
    return area_of(rings[0]) - sum(map(area_of, rings[1:]))
