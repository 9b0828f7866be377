"""Finding the joints that lie on a beam, or under a slab, without trying them all."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from colcheck.importing.etabs.model import Point

CLOSE = 10.0
"""In mm. Things that are nearer than this touch."""
_CELL = 4000
_Cells = defaultdict[tuple[int, int], list[Point]]


def in_plan(point: Point) -> complex:
    return complex(point.x, point.y)


class Plan:
    def __init__(self, points: Iterable[Point]) -> None:
        self._levels: defaultdict[int, _Cells] = defaultdict(lambda: defaultdict(list))
        for point in points:
            self._levels[point.z][point.x // _CELL, point.y // _CELL].append(point)

    def around(self, corners: Sequence[Point], margin: float = CLOSE) -> Iterator[Point]:
        """The points at the level of the first corner that may lie within the corners' bounds."""
        cells = self._levels[corners[0].z]
        xs, ys = [corner.x for corner in corners], [corner.y for corner in corners]
        across = range(int((min(xs) - margin) // _CELL), int((max(xs) + margin) // _CELL) + 1)
        along = range(int((min(ys) - margin) // _CELL), int((max(ys) + margin) // _CELL) + 1)
        if len(across) * len(along) > len(cells):
            return (point for (i, j), own in cells.items() if i in across and j in along for point in own)
        return (point for i in across for j in along for point in cells.get((i, j), ()))

    def along(self, start: Point, end: Point) -> list[Point]:
        """Both ends of a line, and any points between them if it is level, in order."""
        if start.z != end.z:
            return [start, end]
        origin, span = in_plan(start), in_plan(end) - in_plan(start)
        length = abs(span)
        offsets = (((in_plan(point) - origin) * length / span, point) for point in self.around((start, end)))
        between = [(at.real, point) for at, point in offsets if abs(at.imag) < CLOSE < at.real < length - CLOSE]
        return [start, *(point for _, point in sorted(between)), end]


def depth_inside(point: Point, corners: Sequence[Point]) -> int:
    """1 inside the polygon, 0 on its edge and -1 outside."""
    inside = False
    for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
        span, offset = in_plan(end) - in_plan(start), in_plan(point) - in_plan(start)
        if span and abs(offset - span * min(max((offset / span).real, 0), 1)) < CLOSE:
            return 0
        if (start.y > point.y) != (end.y > point.y) and offset.real < offset.imag * span.real / span.imag:
            inside = not inside
    return 1 if inside else -1
