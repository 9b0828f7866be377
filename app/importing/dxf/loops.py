"""Closed shapes, from closed entities and from loose lines and arcs. Points are complex numbers x + iy."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from attrs import frozen
from ezdxf.math import Vec3
from ezdxf.path import Command, Path

from colcheck.core import Array
from colcheck.core.outline import blocks
from colcheck.importing.dxf.drawing import ISLAND, Entity, Piece
from colcheck.provisions.faces import Points

_GAP, _ROUND = 1e-3, 1e-3
"""As shares of a size: the gap that still joins two ends, and how far a circle may be out of round."""
_FEWEST_SIDES = 10
"""A regular polygon with so many sides may be a bar, as programs that have no circles export it."""


class Round(NamedTuple):
    centre: complex
    diameter: float
    is_true: bool


@frozen(eq=False, slots=False)
class Loop:
    path: Path
    entities: tuple[Entity, ...]
    width: float = 0.0

    @property
    def layer(self) -> str:
        return self.entities[0].layer

    @cached_property
    def points(self) -> Points:
        """Close enough to tell what lies in what."""
        return self.flattened(_extent(self.path) / 2000)

    def flattened(self, tolerance: float) -> Points:
        """Without the repeated first point."""
        points = _plan(self.path.flattening(tolerance, 2))
        return np.asarray(points[np.abs(points - np.roll(points, 1)) > 1e-6 * _extent(self.path)])

    @cached_property
    def box(self) -> tuple[complex, complex]:
        x, y = self.points.real, self.points.imag
        return complex(x.min(), y.min()), complex(x.max(), y.max())

    @property
    def sides(self) -> tuple[float, float]:
        size = self.box[1] - self.box[0]
        return size.real, size.imag

    @cached_property
    def area(self) -> float:
        return area_of(self.points)

    @property
    def thickness(self) -> float:
        """Of a long thin shape; half the side of a square."""
        return float(2 * self.area / np.abs(self.points - np.roll(self.points, 1)).sum())

    @cached_property
    def round(self) -> Round | None:
        """The circle through its corners, if it is one. A wide ring is a donut, and has its outer size."""
        is_true = all(own.type != Command.LINE_TO for own in self.path if not own.end.isclose(self.path.start))
        is_true = is_true and self.path.has_curves
        ends = _plan(command.end for command in self.path)
        if len(ends) < (3 if is_true else _FEWEST_SIDES) or not math.isclose(*self.sides, rel_tol=0.06):
            return None
        own = ends - ends[0]
        rows = np.column_stack([2 * own.real, 2 * own.imag, np.full(len(own), self.sides[0])])
        centre = ends[0] + complex(*np.linalg.lstsq(rows, np.abs(own) ** 2, rcond=None)[0][:2])
        radius, middles = float(np.abs(ends - centre).mean()), (self.points + np.roll(self.points, 1)) / 2
        sunk = 1 - np.abs(middles - centre).min() / radius
        if np.abs(np.abs(self.points - centre) - radius).max() > _ROUND * radius or sunk > 0.05:
            return None
        ring = self.width if self.width >= 0.5 else 0.0
        return Round(complex(centre), 2 * radius * (1 + ring), bool(is_true and sunk < 0.01))

    def depth(self, points: Points) -> Array:
        """How far each point is inside; negative outside."""
        if self.round and self.round.is_true:
            return np.asarray(self.round.diameter / 2 - np.abs(points - self.round.centre))
        start, edge = self.points, np.roll(self.points, -1) - self.points
        found = [np.empty(0)]
        for rows in blocks(len(points)):
            offset = points[rows, None] - start
            along = np.clip((offset / edge).real, 0, 1)
            winding = np.angle((offset - edge) * offset.conj()).sum(axis=1)
            found.append(np.abs(offset - along * edge).min(axis=1) * np.where(np.abs(winding) > math.pi, 1, -1))
        return np.concatenate(found)


def area_of(points: Points) -> float:
    own = points - points[0]
    return float(abs((own.conj() * np.roll(own, -1)).imag.sum()) / 2)


def _plan(vertices: Iterable[Vec3]) -> Points:
    return np.array([complex(vertex.x, vertex.y) for vertex in vertices])


def _extent(path: Path) -> float:
    start = path.start
    return max(math.hypot(point.x - start.x, point.y - start.y) for point in path.control_vertices())


def ends_of(piece: Piece) -> tuple[complex, complex]:
    start, end = piece.path.start, piece.path.end
    return complex(start.x, start.y), complex(end.x, end.y)


def find_loops(pieces: Sequence[Piece]) -> tuple[list[Loop], list[Piece]]:
    """The loops, and the pieces that are in none. Loose pieces are joined within each layer, and then across them."""
    loops, by_layer = [], defaultdict(list)
    for piece in pieces:
        (start, end), extent = ends_of(piece), _extent(piece.path)
        if extent <= 1e-11 * max(abs(start), 1):
            continue
        if abs(end - start) <= _GAP * extent:
            loops.append(Loop(piece.path, (piece.entity,), piece.width))
        elif piece.entity.kind not in ("HATCH", ISLAND):
            by_layer[piece.entity.layer].append(piece)
    loose: list[Piece] = []
    for own in [*by_layer.values(), loose]:
        network = _Network(own)
        loops += network.loops()
        left = [piece for piece in own if piece not in network.used]
        loose[:] = left if own is loose else [*loose, *left]
    return [loop for loop in loops if len(loop.points) > 2 and loop.area > 1e-9 * max(loop.sides) ** 2], loose


class _Way(NamedTuple):
    """A piece, as it leaves one node for another."""

    to: int
    heading: float
    piece: Piece
    forward: bool


class _Network:
    """Pieces that meet at their ends. Each loop runs round the outside of what is left, so a cross in a void or a
    line from the void to the face does no harm."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.used: set[Piece] = set()
        self._places: list[complex] = []
        self._cells: defaultdict[tuple[int, int], list[tuple[int, float]]] = defaultdict(list)
        self._ways: defaultdict[int, dict[Piece, _Way]] = defaultdict(dict)
        sizes = [_extent(piece.path) for piece in pieces]
        self._cell, seen = _GAP * float(np.percentile(sizes or [1], 90)), set()
        for piece, size in zip(pieces, sizes, strict=True):
            points = _plan(piece.path.flattening(size / 200, 2))
            first, last = (self._node(point, min(20 * _GAP * size, self._cell)) for point in ends_of(piece))
            copy = (frozenset((first, last)), *np.round([points.mean().real / size, points.mean().imag / size], 3))
            if first != last and copy not in seen:
                seen.add(copy)
                self._ways[first][piece] = _Way(last, cmath.phase(points[1] - points[0]), piece, True)
                self._ways[last][piece] = _Way(first, cmath.phase(points[-2] - points[-1]), piece, False)

    def _node(self, point: complex, gap: float) -> int:
        x, y = int(point.real // self._cell), int(point.imag // self._cell)
        for cell in product((x, x - 1, x + 1), (y, y - 1, y + 1)):
            for node, own_gap in self._cells.get(cell, ())[:50]:
                if abs(self._places[node] - point) <= min(gap, own_gap):
                    return node
        self._cells[x, y].append((len(self._places), gap))
        self._places.append(point)
        return len(self._places) - 1

    def loops(self) -> Iterator[Loop]:
        self._prune(list(self._ways))
        for start in sorted(self._ways, key=lambda node: (self._places[node].real, self._places[node].imag)):
            while self._ways[start]:
                walked = list(self._round_the_outside(start))
                yield from self._closed_parts(walked)
                for node, way in walked:
                    self._ways[node].pop(way.piece, None)
                    self._ways[way.to].pop(way.piece, None)
                self._prune([node for node, _ in walked])

    def _prune(self, nodes: list[int]) -> None:
        while nodes:
            if len(ways := self._ways[nodes.pop()]) == 1:
                way = ways.popitem()[1]
                del self._ways[way.to][way.piece]
                nodes.append(way.to)

    def _round_the_outside(self, node: int) -> Iterator[tuple[int, _Way]]:
        """From the leftmost node, always by the turn that is most to the right."""
        back, came_by, taken = math.pi, None, set()
        while True:
            ways = [way for way in self._ways[node].values() if way.piece is not came_by]
            way = min(ways, key=lambda own: (own.heading - back) % math.tau)
            if (way.piece, way.forward) in taken:
                return
            taken.add((way.piece, way.forward))
            yield node, way
            node, back, came_by = way.to, self._ways[way.to][way.piece].heading, way.piece

    def _closed_parts(self, walked: Sequence[tuple[int, _Way]]) -> Iterator[Loop]:
        """A walk that passes a node twice has a loop between the two times."""
        trail: list[_Way] = []
        reached = {walked[0][0]: 0}
        for _, way in walked:
            trail.append(way)
            if way.to not in reached:
                reached[way.to] = len(trail)
                continue
            trail, ring = trail[: reached[way.to]], trail[reached[way.to] :]
            for own in ring[:-1]:
                del reached[own.to]
            if len({own.piece for own in ring}) > 1:
                self.used |= {own.piece for own in ring}
                yield Loop(_joined(ring), tuple(own.piece.entity for own in ring))


def _joined(ring: Sequence[_Way]) -> Path:
    """Each piece starts where the last one ended, so a small gap adds no corner."""
    paths = [way.piece.path if way.forward else way.piece.path.reversed() for way in ring]
    whole = Path(paths[-1].end)
    for command in (command for path in paths for command in path):
        whole.append_path_element(command)
    return whole
