"""Sections drawn in Section Designer, where they are one piece of concrete with bars in it."""

import cmath
import math
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from colcheck.importing.etabs.model import Model
from colcheck.importing.etabs.records import Record, Thing
from colcheck.model import Spec
from colcheck.reading.node import Node
from colcheck.reading.quantities import unit_size
from colcheck.reading.shapes import read_outline

_LEAST_COVER, _USUAL_BAR = 15.0, 20.0
_MOST_CORNERS, _MOST_BARS = 500, 400
_SQUARE_SHAPES = {"rectangular": "rectangle", "concrete rectangular": "rectangle", "angle": "L"}
_QUARTER_TURNED = {"b": "D", "h": "B", "tw": "TF", "tf": "TW"}


class NotImportedError(Exception):
    """Why a section, or its bars, must be filled in by hand."""


class _Drawing:
    def __init__(self, records: list[Record]) -> None:
        self.head = Thing(records[0])
        self.shapes: dict[str, Thing] = {}
        self.lines: list[Thing] = []
        """Each line about a shape by itself, since corners and edges repeat their keys."""
        for record in records:
            if record.word(1).upper() != "SHAPE":
                self.head.add(record, 1)
                continue
            self.shapes.setdefault(record.word(2), Thing(record)).add(record, 3)
            self.lines.append(Thing(record))
            self.lines[-1].add(record, 3)
        self.bars = [shape for shape in self.shapes.values() if shape.word("SHAPETYPE") == "rebar"]
        self.solids = [shape for shape in self.shapes.values() if not shape.word("SHAPETYPE").endswith("rebar")]
        # ANGLE is that of local axis 2, which is the section's y.
        self.turn = cmath.rect(1, math.radians(90 - self.head.number("ANGLE", 90)))

    def numbers(self, *keys: str) -> list[float]:
        return [line.number(key) for line in self.lines for key in keys if key in line]


class Designer:
    def __init__(self, model: Model, bar_named: Callable[[str], str]) -> None:
        self._model, self._bar_named = model, bar_named
        self._records = defaultdict(list)
        for record in model.records["SDSECTION"]:
            self._records[record.word(0)].append(record)

    def outline(self, name: str) -> tuple[Spec, str, str]:
        """With the materials of its concrete and of its bars."""
        if name not in self._records:
            raise NotImportedError("the model does not give its shape")
        drawing, model = _Drawing(self._records[name]), self._model
        if len(drawing.solids) != 1:
            raise NotImportedError(f"it is drawn in Section Designer in {len(drawing.solids)} parts")
        solid = drawing.solids[0]
        kind = solid.word("SHAPETYPE")
        shape: Spec
        if model.kind_of(solid.text("MATERIAL")) != "concrete":
            raise NotImportedError("it is drawn in Section Designer in a material that is not concrete")
        if any(key.startswith("RAD") and any(drawing.numbers(key)) for key in solid.values):
            raise NotImportedError("it is drawn in Section Designer with curves")
        turn = drawing.turn * cmath.rect(1, math.radians(solid.number("ROT")))
        is_upright, is_across = abs(turn.imag) < 1e-6, abs(turn.real) < 1e-6
        if (kind in _SQUARE_SHAPES and not (is_upright or is_across)) or (kind == "polygon" and solid.number("ROT")):
            raise NotImportedError("it is drawn in Section Designer with a turn")
        if kind in _SQUARE_SHAPES:
            # With no orientation an L is checked in every mirror image, so only a quarter turn matters.
            keys = {"b": "B", "h": "D", "tw": "TW", "tf": "TF"} if is_upright else _QUARTER_TURNED
            sizes = {key: self._size(solid, own) for key, own in keys.items() if own in solid}
            shape = {"shape": _SQUARE_SHAPES[kind], **sizes}
        elif kind.endswith("circle"):
            shape = {"shape": "circle", "diameter": self._size(solid, "D")}
        elif kind == "polygon":
            corners = [complex(own.number("X"), own.number("Y")) for own in drawing.lines if "POLYCORNER" in own]
            if len(corners) != solid.number("NUMCORNERPTS") or not 3 <= len(corners) <= _MOST_CORNERS:
                raise NotImportedError(f"its polygon has {len(corners)} corners")
            outline = [self._placed(corner, drawing) for corner in corners]
            shape = {"shape": "polygon", "unit": model.units.of_size, "outline": outline}
        else:
            raise NotImportedError(f'it is drawn in Section Designer as "{solid.text("SHAPETYPE")}"')
        return shape, solid.text("MATERIAL"), solid.text("REBARMATERIAL")

    def bars(self, name: str, shape: Spec) -> tuple[dict[str, Any], str]:
        """The model gives the bars along an edge only by their greatest spacing, so those are a pattern at best."""
        drawing, model = _Drawing(self._records[name]), self._model
        spacings = [own * model.length for own in drawing.numbers("TYPSPACING", "EDGESPACING", "EDGEBARSPACING")]
        covers = [own * model.length for own in drawing.numbers("TYPCOVER", "EDGECOVER", "EDGEBARCOVER")]
        ties, solid = {"kind": "tied"}, drawing.solids[0]
        if spacings and covers:
            if max(covers) < _LEAST_COVER or max(spacings) < _USUAL_BAR:
                raise NotImportedError("its bars in Section Designer have next to no cover or spacing")
            edge = max(covers) + _USUAL_BAR / 2
            bars = _pattern(shape, max(spacings), edge) | {"edge": model.units.size(edge)}
            return {"bars": bars, "ties": ties}, "guessed"
        is_listed = len(drawing.bars) + 1 == len(drawing.shapes) and drawing.head.word("DESIGNCHECK") == "check"
        if not (is_listed and shape["shape"] != "L" and 0 < len(drawing.bars) <= 5000):
            raise NotImportedError("its bars in Section Designer are neither along its edges nor placed one by one")
        origin = 0 if shape["shape"] == "polygon" else complex(solid.number("XC"), solid.number("YC"))
        at = [
            [
                *self._placed(complex(bar.number("XC"), bar.number("YC")) - origin, drawing),
                self._bar_named(bar.text("BARSIZE")),
            ]
            for bar in drawing.bars
        ]
        return {"bars": {"unit": model.units.of_size, "at": at}, "ties": ties}, "no ties"

    def _size(self, solid: Thing, key: str) -> str:
        return self._model.units.size(solid.number(key) * self._model.length)

    def _placed(self, point: complex, drawing: _Drawing) -> list[float]:
        point *= drawing.turn * self._model.length / unit_size(self._model.units.of_size, "length")
        if abs(point) > 1e8:
            raise NotImportedError("it is drawn too far from the origin")
        return [round(point.real, 3) + 0.0, round(point.imag, 3) + 0.0]


def _pattern(shape: Spec, spacing: float, edge: float) -> dict[str, Any]:
    def gaps(length: float) -> int:
        return min(max(math.ceil((length - 2 * edge) / spacing), 1), _MOST_BARS)

    outline = read_outline(Node(shape))
    if shape["shape"] == "rectangle":
        return {"nx": gaps(outline.size[0]) + 1, "ny": gaps(outline.size[1]) + 1}
    if shape["shape"] == "circle":
        return {"count": max(gaps(outline.perimeter - 2 * (math.pi - 1) * edge), 6)}
    corners = outline.rings[0].tolist()
    count = sum(gaps(math.dist(*ends)) for ends in pairwise([*corners, corners[0]]))
    return {"count": min(count, _MOST_BARS), "layout": "perimeter"}
