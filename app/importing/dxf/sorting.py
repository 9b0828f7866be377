"""Which loops are the concrete's face, which are holes, which are bars, and which are only lines."""

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np
from attrs import Factory, define

from colcheck.core import Array, Index
from colcheck.errors import InputError
from colcheck.importing.drawn_section import place
from colcheck.importing.dxf.drawing import ISLAND
from colcheck.importing.dxf.loops import Loop
from colcheck.provisions.faces import Points

# In millimetres.
BAR_DIAMETERS = (4.0, 60.0)
THICKEST_TIE, _DEEPEST_COVER, _THINNEST_WALL, _SMALLEST_SIDE = 17.0, 200.0, 60.0, 75.0
MOST_SHAPES, MOST_SECTIONS = 2000, 200
_DEEPEST_CAGE = 120.0
_TIE_LAYER, _PIPE_LAYER, _NO_BAR_LAYER = (
    re.compile(rf"(?<![a-z])(?:{words})s?(?![a-z])", re.IGNORECASE)
    for words in (
        "tie|link|stirrup|hoop|spiral|cover",
        "pipe|conduit|duct|sleeve|drain|void|hole|opening",
        "starter|dowel|lap|defpoint|dim|dimension|leader|anno|annotation|text|note|grid",
    )
)


@define(eq=False)
class Found:
    """One section. `lines` are closed, lie in it and are no holes; `around` lie close round it.

    `passed_over` are circles of a bar's size in it, on layers that are named for something else.
    """

    outline: Loop
    bars: list[Loop]
    holes: list[Loop] = Factory(list)
    lines: list[Loop] = Factory(list)
    around: list[Loop] = Factory(list)
    passed_over: list[Loop] = Factory(list)

    def depth(self, points: Points) -> Array:
        """How far each point is inside the concrete."""
        return np.asarray(np.min([self.outline.depth(points), *(-hole.depth(points) for hole in self.holes)], axis=0))


def described(loop: Loop, scale: float = 1.0, unit: str = "") -> str:
    width, height = (side * scale for side in loop.sides)
    size = f"{loop.round.diameter * scale:.5g}" if loop.round and loop.round.is_true else f"{width:.5g} x {height:.5g}"
    return f"{size} {unit}".strip() + f" at {place(sum(loop.box) / 2)} on layer {loop.layer}"


def circles_of(bars: Sequence[Loop]) -> tuple[Points, Array]:
    circles = [bar.round for bar in bars if bar.round]
    return np.array([own.centre for own in circles], dtype=complex), np.array([own.diameter / 2 for own in circles])


def find_sections(loops: Sequence[Loop], scale: float, layers_chosen: bool) -> list[Found]:
    """`scale` is the drawing's unit in millimetres."""
    low, high = (size / scale for size in BAR_DIAMETERS)
    circles = {loop for loop in loops if loop.round and low <= loop.round.diameter <= high}
    round_bars = {loop for loop in circles if loop.entities[0].kind == ISLAND}
    loops, circles = [loop for loop in loops if loop not in round_bars], circles - round_bars
    pipes, passed_over = _named_otherwise(circles)
    circles -= pipes | passed_over
    drawn = [loop for loop in loops if loop.entities[0].kind != "HATCH" and loop not in passed_over]
    bars = [loop for loop in drawn if loop in circles]
    centres, radii = circles_of(bars)
    for fill in (loop for loop in loops if loop.entities[0].kind == "HATCH" and loop in circles):
        bars += [fill] if not (np.abs(centres - circles_of([fill])[0]) < radii).any() else []
    shapes = _distinct([loop for loop in drawn if loop not in circles and max(loop.sides) > low])
    if len(shapes) > MOST_SHAPES:
        raise InputError(f"there are more closed shapes than the limit of {MOST_SHAPES:,}; choose layers with --layer")
    sorter = _Sorter(shapes, bars, scale)
    found = sorter.with_bars(layers_chosen) or sorter.without_bars(layers_chosen)
    if len(found) > MOST_SECTIONS:
        raise InputError(f"there are {len(found)} sections, and the limit is {MOST_SECTIONS}")
    for one, other in combinations(found, 2):
        if set(one.bars) & set(other.bars) or _meet(one.outline, other.outline, 1 / scale):
            raise InputError(
                f"two outlines with bars touch, overlap or lie one in the other: {described(one.outline)}, and "
                f"{described(other.outline)}. Join them into one, or choose layers with --layer"
            )
    for section in found:
        sorter.sort_inside(section)
        _make_holes_of_sleeves(section, scale)
        section.passed_over = [own for own in passed_over if _holds(section.outline, own)]
    return found


def _named_otherwise(circles: set[Loop]) -> tuple[set[Loop], set[Loop]]:
    """Those on layers for pipes, and for laps or annotation. The names count only where other circles make a cage."""
    pipes, others = ({own for own in circles if names.search(own.layer)} for names in (_PIPE_LAYER, _NO_BAR_LAYER))
    return (pipes, others - pipes) if len(circles - pipes - others) >= 3 else (set(), set())


def _distinct(shapes: Sequence[Loop]) -> list[Loop]:
    """Smallest first, and each once."""
    kept: list[Loop] = []
    for shape in sorted(shapes, key=lambda own: own.area):
        near = 1e-4 * max(shape.sides)
        alike = (own for own in kept[-50:] if abs(own.box[0] - shape.box[0]) + abs(own.box[1] - shape.box[1]) < near)
        if not any(np.abs(own.depth(shape.points)).max() < 10 * near for own in alike):
            kept.append(shape)
    return kept


def _in_box(shape: Loop, points: Points, margin: float) -> Index:
    low, high = points - shape.box[0], shape.box[1] - points
    return np.flatnonzero(np.min([low.real, low.imag, high.real, high.imag], axis=0) >= -margin)


def _meet(one: Loop, other: Loop, near: float) -> bool:
    pairs = ((a, b.points[_in_box(a, b.points, near)]) for a, b in ((one, other), (other, one)))
    return any((shape.depth(points) > -near).any() for shape, points in pairs)


def _holds(outer: Loop, inner: Loop) -> bool:
    in_box = len(_in_box(outer, np.array(inner.box), 0)) == 2
    return inner.area < outer.area and in_box and bool((outer.depth(inner.points) > 0).all())


class _Sorter:
    def __init__(self, shapes: list[Loop], bars: list[Loop], scale: float) -> None:
        self._shapes, self._bars, self._scale = shapes, bars, scale
        centres, radii = circles_of(bars)
        self._held: dict[Loop, dict[int, float]] = {}
        """By shape, the bars whose centres are in it, with their clear cover in millimetres."""
        self._hugged: dict[Loop, int] = {}
        """By shape, how many bars it runs through or close round, as a tie does."""
        self._touched: dict[Loop, int] = {}
        for shape in shapes:
            near = _in_box(shape, centres, BAR_DIAMETERS[1] / scale)
            depth, radius = shape.depth(centres[near]) * scale, radii[near] * scale
            self._held[shape] = dict(zip(near[depth > 0].tolist(), (depth - radius)[depth > 0].tolist(), strict=True))
            self._hugged[shape] = int(((depth > -0.9 * radius) & (depth < radius + THICKEST_TIE)).sum())
            self._touched[shape] = int((np.abs(depth) < radius + THICKEST_TIE).sum())

    def _is_tie(self, shape: Loop) -> bool:
        """A stray bar or two on the concrete's face do not make a tie of it."""
        is_named = bool(self._held[shape] and _TIE_LAYER.search(shape.layer))
        return is_named or self._hugged[shape] >= max(min(len(self._held[shape]) / 2, 4), 2)

    def with_bars(self, layers_chosen: bool) -> list[Found]:
        """Each bar belongs to the smallest shape that gives it cover, so a frame or a finish never adds concrete."""
        large = [shape for shape in self._shapes if min(shape.sides) * self._scale >= _SMALLEST_SIDE]
        holding = [shape for shape in large if self._held[shape]]
        faces, owned = [], set[int]()
        # With little cover the face itself is as close as a tie, so the outermost such line is tried next.
        for shape in [*(own for own in holding if not self._is_tie(own)), *filter(self._is_tie, holding[::-1])]:
            own = [cover for bar, cover in self._held[shape].items() if bar not in owned]
            least = 2 * BAR_DIAMETERS[0] if self._is_tie(shape) else -np.inf
            if len(own) >= 3 and min(own) <= _DEEPEST_COVER and np.median(own) >= least:
                faces.append(shape)
                owned |= set(self._held[shape])
        if not faces and holding:
            fullest = max(holding, key=lambda shape: len(self._held[shape]))
            if layers_chosen and not self._is_tie(fullest):
                faces = [fullest]
            elif len(self._held[fullest]) >= 3:
                raise InputError(
                    f"no closed outline lies round the bars with a cover of {2 * BAR_DIAMETERS[0]:g} to "
                    f"{_DEEPEST_COVER:g} mm; the nearest is {described(fullest)}. Close the concrete's outline, or "
                    "choose its layer and the bars' with --layer"
                )
        faces.sort(key=lambda shape: (-round(shape.box[0].imag / (2 * shape.sides[1])), shape.box[0].real))
        return [Found(shape, [self._bars[bar] for bar in self._held[shape]]) for shape in faces]

    def without_bars(self, layers_chosen: bool) -> list[Found]:
        large = [shape for shape in self._shapes if min(shape.sides) * self._scale >= _SMALLEST_SIDE]
        if not large and len(self._bars) >= 3:
            raise InputError("there are bars, and no closed outline round them; close its gaps, and explode any region")
        if not large:
            return []
        outer, others = large[-1], large[:-1]
        may_be_frame = not layers_chosen and any(self._may_be_framed(own, outer) for own in others)
        if may_be_frame or not all(_holds(outer, own) for own in others):
            some = "; ".join(described(own) for own in large[::-1][:4])
            raise InputError(
                f"with no bars to go by, any of {len(large)} shapes could be the concrete ({some}). Choose with --layer"
            )
        return [Found(outer, self._bars_in(outer))]

    def _may_be_framed(self, inner: Loop, outer: Loop) -> bool:
        is_dwarfed = inner.area < outer.area / 10 and min(inner.sides) * self._scale >= 2 * _SMALLEST_SIDE
        return is_dwarfed or (inner.layer != outer.layer and not self._is_cover_line(outer, inner))

    def _bars_in(self, shape: Loop) -> list[Loop]:
        return [self._bars[bar] for bar in self._held[shape]]

    def _is_cover_line(self, outline: Loop, inner: Loop) -> bool:
        """It follows the face all the way round, closer than any wall is thick."""
        gaps = outline.depth(inner.points) * self._scale, -inner.depth(outline.points) * self._scale
        return bool(gaps[0].max() <= _THINNEST_WALL and gaps[1].max() <= 2 * _THINNEST_WALL)

    def sort_inside(self, found: Found) -> None:
        outline = found.outline
        inside = [own for own in self._shapes if own is not outline and _meet(outline, own, -1 / self._scale)]
        for shape in inside[::-1]:
            if shape.area > outline.area:
                is_close = shape.depth(outline.points).max() * self._scale < _DEEPEST_COVER
                found.around += [shape] if is_close else []
            elif not any(_holds(hole, shape) for hole in found.holes):
                (found.holes if self._is_hole(shape, found, inside) else found.lines).append(shape)

    def _is_hole(self, shape: Loop, found: Found, inside: Sequence[Loop]) -> bool:
        """In doubt it is, since that takes concrete away."""
        if not _holds(found.outline, shape) or self._is_tie(shape):
            return False
        if self._is_cover_line(found.outline, shape) and not self._touched[shape] and not found.bars:
            return False
        if self._touched[shape] < 2:
            return True
        # Bars stand against it from outside: a cross-tie in outline, or the tie round a void.
        is_round_a_void = any(_holds(shape, own) and self._is_cover_line(shape, own) for own in inside)
        return shape.thickness * self._scale > THICKEST_TIE and not is_round_a_void


def _sleeves(found: Found, scale: float) -> list[Loop]:
    """The odd circles out: on the concrete's layer while most bars are not, or deep inside and the largest of all."""
    on_layer = [bar for bar in found.bars if bar.layer == found.outline.layer]
    centres, radii = circles_of(found.bars)
    in_cage = found.depth(centres) * scale <= _DEEPEST_CAGE
    is_large = radii > 1.05 * radii[in_cage].max(initial=0)
    large = [bar for bar, own in zip(found.bars, is_large, strict=True) if own] if is_large.sum() < 4 else []
    return list(dict.fromkeys(bar for own in (on_layer, large) if 2 * len(own) < len(found.bars) for bar in own))


def _make_holes_of_sleeves(found: Found, scale: float) -> None:
    for sleeve in _sleeves(found, scale):
        others = [bar for bar in found.bars if bar is not sleeve]
        (centres, radii), (centre, radius) = circles_of(others), circles_of([sleeve])
        if (np.abs(centres - centre) > radii + radius).all() and found.depth(centre) > radius:
            found.bars = others
            found.holes.append(sleeve)
