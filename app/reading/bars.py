"""The [bars] table: a pattern, a list of places, or smeared steel."""

import math

import numpy as np

from colcheck.core import Array, Circle, Outline, Section
from colcheck.provisions.column import Ties
from colcheck.reading.bar_sizes import BarSize, bar_size
from colcheck.reading.node import Node
from colcheck.reading.quantities import unit_size

FIBRES_PER_FACE = 50
_STAND_IN = BarSize("", 12.0, 113.1)


def is_sized(node: Node) -> bool:
    listed = "at" in node and all(len(bar) == 3 for bar in node["at"])
    return listed or any(key in node for key in ("size", "area", "total_area", "ratio"))


def read_bars(node: Node, outline: Outline, ties: Ties, outline_unit: str | None) -> Section:
    layout = node.one_of("nx", "count", "at", "smeared", required="ny" not in node)
    if layout != "at":
        node.refuse("unit", "without `at`")
    if layout not in ("nx", None):
        node.refuse("ny", f"with `{layout}`")
    if layout == "smeared":
        return _smeared(node, outline)
    node.refuse("total_area ratio", "without `smeared`")
    size = _size(node)
    if layout == "at":
        return _listed(node, outline, size, outline_unit)
    edge = _edge(node, size, ties)
    if layout == "count":
        places = _ring(node, outline, edge, np.arange(node["count"]) / node["count"])
    else:
        x, y = _corner(node, outline, edge)
        nx, ny = int(node["nx"]), int(node["ny"])
        rows = enumerate(np.linspace(y, -y, ny))
        places = np.array([(u, v) for row, v in rows for u in np.linspace(-x, x, nx if row in (0, ny - 1) else 2)])
    return _placed(outline, places, np.full(len(places), size.area), size.diameter)


def _size(node: Node) -> BarSize:
    given = node.one_of("size", "area", required=False)
    if given == "area":
        area = node.measure("area", "area", (10, 20_000))
        return BarSize("", math.sqrt(4 * area / math.pi), area)
    with node.blaming("size"):
        size = bar_size(node["size"]) if given else _STAND_IN
    if not 4 <= size.diameter <= 80:
        node.warnings.append(f'{node.key("size")} = "{node["size"]}" is a suspicious bar size; check its unit.')
    return size


def _edge(node: Node, size: BarSize, ties: Ties) -> float:
    if node.one_of("edge", "cover") == "edge":
        return node.measure("edge", "length", (10, 500))
    tie = ties.diameter or (10.0 if size.diameter <= 33 else 13.0)
    if ties.diameter is None:
        node.assumptions.append(f"With no `ties.size`, the cover is to ties of {tie:g} mm.")
    return node.measure("cover", "length", (5, 300)) + tie + size.diameter / 2


def _corner(node: Node, outline: Outline, edge: float) -> tuple[float, float]:
    if not outline.is_rectangle:
        raise node.error("", "bars on faces need a rectangle; give `count` for a ring, or `at`")
    b, h = outline.size
    return _inside(node, b / 2 - edge), _inside(node, h / 2 - edge)


def _ring(node: Node, outline: Outline, edge: float, turns: Array) -> Array:
    radius = _inside(node, (outline.diameter if isinstance(outline, Circle) else min(outline.size)) / 2 - edge)
    return np.asarray(radius * np.column_stack([np.sin(2 * math.pi * turns), np.cos(2 * math.pi * turns)]).round(15))


def _inside(node: Node, reach: float) -> float:
    if reach <= 0:
        key = "edge" if "edge" in node else "cover"
        raise node.error(key, "this reaches the middle of the section or lies outside it, leaving no room for the bars")
    return reach


def _placed(outline: Outline, places: Array, areas: Array, diameters: Array | float, smeared: bool = False) -> Section:
    return Section(outline, np.column_stack([places + outline.centroid, areas]), diameters, smeared=smeared)


def _listed(node: Node, outline: Outline, size: BarSize, outline_unit: str | None) -> Section:
    node.refuse("edge cover", "with `at`")
    with node.blaming("unit"):
        scale = unit_size(node.get("unit", outline_unit) or "", "length")
    lengths = {len(bar) for bar in node["at"]}
    if lengths == {3}:
        node.refuse("size area", "when every bar of `at` has its own area")
    elif lengths == {2, 3} and size is _STAND_IN:
        raise node.error("at", "give every bar an area, or give a `size` for those without")
    if any(len(bar) == 3 and not bar[2] * scale**2 > 1e-6 for bar in node["at"]):
        raise node.error("at", "every bar needs a positive area")
    bars = [(bar[0] * scale, bar[1] * scale, bar[2] * scale**2 if bar[2:] else size.area) for bar in node["at"]]
    sizes = [math.sqrt(4 * bar[2] / math.pi) * scale if bar[2:] else size.diameter for bar in node["at"]]
    return Section(outline, bars, sizes)


def _smeared(node: Node, outline: Outline) -> Section:
    node.refuse("size area cover", "with `smeared`; give `edge`, and `total_area` or `ratio`")
    edge = node.measure("edge", "length")
    given = node.one_of("total_area", "ratio", required=False)
    total = node.measure("total_area", "area") if given == "total_area" else node.get("ratio", 0.01) * outline.area
    along = (np.arange(FIBRES_PER_FACE) + 0.5) / FIBRES_PER_FACE
    if node["smeared"] == "ring":
        places = _ring(node, outline, edge, np.concatenate([along + quarter for quarter in range(4)]) / 4)
        lengths = np.full(len(places), np.linalg.norm(places[1] - places[0]))
    else:
        x, y = _corner(node, outline, edge)
        faces = [np.column_stack([(2 * along - 1) * x, np.full_like(along, side * y)]) for side in (1, -1)]
        if node["smeared"] == "tube":
            faces += [np.column_stack([np.full_like(along, side * x), (2 * along - 1) * y]) for side in (1, -1)]
        places = np.vstack(faces)
        lengths = np.repeat([x, x, y, y][: len(faces)], FIBRES_PER_FACE) * 2 / FIBRES_PER_FACE
    return _placed(outline, places, np.full(len(places), total / len(places)), lengths, smeared=True)
