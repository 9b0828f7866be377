"""The lines and curves that a drawing's model space shows, with its blocks put in their places."""

import io
import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import ezdxf
import ezdxf.path
from attrs import Factory, define, frozen
from ezdxf.math import Matrix44

from colcheck.errors import InputError, nearest
from colcheck.importing.dxf.dimensions import Dimension, dimension_of
from colcheck.reading.text import decode, read_bytes

MOST_MEGABYTES, MOST_ENTITIES, MOST_POINTS, MOST_NESTING = 50, 100_000, 500_000, 16
HIDDEN, NOT_CHOSEN, UNUSED = "Frozen, off or invisible", "On layers that were not chosen", "Not used"
ISLAND = "HATCH island"
_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE")
_FARTHEST = 1e12


@frozen(eq=False)
class Entity:
    layer: str
    kind: str


@frozen(eq=False)
class Piece:
    """`width` is that of a wide polyline, as a share of the polyline's own size."""

    path: ezdxf.path.Path
    entity: Entity
    width: float = 0.0


@define
class Drawing:
    """`shown` has every entity that may be used, and `left_out` counts the rest by reason, layer and kind."""

    unit_code: int
    pieces: list[Piece] = Factory(list)
    shown: list[Entity] = Factory(list)
    dimensions: list[Dimension] = Factory(list)
    left_out: Counter[tuple[str, str, str]] = Factory(Counter)


def read_drawing(path: Path, layers: Sequence[str]) -> Drawing:
    data = read_bytes(path, MOST_MEGABYTES)
    # No layer's name can hold a comma.
    layers = [name.strip() for typed in layers for name in typed.split(",")]
    if data[:4] == b"AC10":
        raise InputError("this is a DWG file; save it as DXF")
    with _damage_refused():
        document = _opened(path, data)
        walk = _Walk(document, layers, Drawing(int(document.header.get("$INSUNITS", 0))))
        walk.over(document.modelspace(), Matrix44(), "0", ())
        for layout in document.layouts:
            for entity in layout if not layout.is_modelspace else ():
                if entity.dxftype() != "VIEWPORT":
                    walk.drawing.left_out[("In paper space", *_layer_and_kind(entity))] += 1
    for pattern in layers:
        if not any(_matches(name, pattern) for name in walk.layers):
            hint = nearest(pattern, sorted(walk.layers))
            raise InputError(f'nothing is drawn on a layer "{pattern}"{hint}', "layers")
    return walk.drawing


@contextmanager
def _damage_refused() -> Iterator[None]:
    """ezdxf meets a damaged file with errors of every kind. Its log, on objects and styles, stays off the screen."""
    handler, logger = logging.NullHandler(), logging.getLogger("ezdxf")
    logger.addHandler(handler)
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        said = " ".join(str(error).split())[:120].rstrip(".") or "it ends early"
        raise InputError(f"the drawing is damaged ({said}); save it again as DXF") from None
    finally:
        logger.removeHandler(handler)


def _opened(path: Path, data: bytes) -> Any:
    """By the strict reader, since the one that recovers would drop what it cannot mend, and that may be a hole."""
    files = ezdxf.filemanagement
    if data.startswith(b"AutoCAD Binary DXF"):
        return files.readfile(path)
    is_unicode = b"\0" in data[:200] or not data[:3].isascii()
    text = decode(data, None if is_unicode else "latin-1")[0]
    text = "\n".join(line.rstrip(" \t") for line in text.split("\n"))
    if "SECTION\n" not in text:
        raise InputError("this is not a DXF drawing; save it as DXF from the drawing program")
    if not is_unicode:
        text = text.encode("latin-1").decode(files.dxf_stream_info(io.StringIO(text)).encoding, "replace")
    return files.read(io.StringIO(text))


def _layer_and_kind(entity: Any) -> tuple[str, str]:
    """Bytes that are not in the drawing's code page become question marks."""
    name = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
    texts = (ezdxf.lldxf.encoding.decode_dxf_unicode(name), entity.dxftype())
    layer, kind = (str(text).encode(errors="replace").decode() for text in texts)
    return layer, kind


def _matches(layer: str, pattern: str) -> bool:
    return layer.casefold() == pattern.casefold() or fnmatchcase(layer.casefold(), pattern.casefold())


@define
class _Walk:
    document: Any
    chosen: Sequence[str]
    drawing: Drawing
    layers: set[str] = Factory(set)
    entities: int = 0
    points: int = 0

    def over(self, entities: Iterable[Any], matrix: Matrix44, inherited: str, blocks: tuple[str, ...]) -> None:
        for entity in entities:
            self._count(1, 0)
            layer, kind = _layer_and_kind(entity)
            layer = inherited if layer == "0" else layer
            self.layers.add(layer)
            is_chosen = any(_matches(layer, pattern) for pattern in self.chosen)
            is_hidden = self._is_hidden(entity, layer)
            if kind == "DIMENSION" and not is_hidden:
                self.drawing.dimensions += filter(None, [dimension_of(entity, matrix, layer)])
            if is_hidden:
                self.drawing.left_out[HIDDEN, layer, kind] += 1
            elif kind == "INSERT" and (block := entity.block()) is not None and len(block):
                self._insert(entity, block, matrix, layer, blocks)
            elif self.chosen and not is_chosen:
                self.drawing.left_out[NOT_CHOSEN, layer, kind] += 1
            else:
                self._add(entity, Entity(layer, kind), matrix)

    def _is_hidden(self, entity: Any, layer: str) -> bool:
        """A layer that is asked for by name counts as shown. A block on a layer that is off shows its other layers."""
        if entity.dxf.is_supported("invisible") and entity.dxf.invisible:
            return True
        if not self.document.layers.has_entry(layer) or layer.casefold() in map(str.casefold, self.chosen):
            return False
        state = self.document.layers.get(layer)
        return bool(state.is_frozen() or (state.is_off() and entity.dxftype() != "INSERT"))

    def _insert(self, insert: Any, block: Any, matrix: Matrix44, layer: str, blocks: tuple[str, ...]) -> None:
        if block.name in blocks or len(blocks) >= MOST_NESTING:
            raise InputError(f'block "{block.name}" holds itself, or lies deeper than the limit of {MOST_NESTING}')
        self._count(max(insert.dxf.row_count, 1) * max(insert.dxf.column_count, 1) - 1, 0)
        for own in insert.multi_insert() if insert.mcount > 1 else [insert]:
            self.over(block, own.matrix44() @ matrix, layer, (*blocks, block.name))

    def _add(self, entity: Any, own: Entity, matrix: Matrix44) -> None:
        self.drawing.shown.append(own)
        is_mesh = own.kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
        if own.kind in _CURVES and not is_mesh:
            paths = [ezdxf.path.make_path(entity)]
        else:
            paths = list(ezdxf.path.from_hatch(entity)) if own.kind == "HATCH" and entity.dxf.solid_fill else []
        self._place(paths, entity, own, matrix)
        if own.kind == "HATCH":
            self._place(_islands(entity), entity, Entity(own.layer, ISLAND), matrix)

    def _place(self, paths: Sequence[ezdxf.path.Path], entity: Any, own: Entity, matrix: Matrix44) -> None:
        for path in filter(len, paths):
            self._count(0, len(path))
            placed = path.transform(matrix)
            if not all(abs(value) < _FARTHEST for point in placed.control_vertices() for value in point.xyz):
                raise InputError(f"a {own.kind} on layer {own.layer} has coordinates that are not possible")
            self.drawing.pieces.append(Piece(placed, own, _width(entity, path)))

    def _count(self, entities: int, points: int) -> None:
        self.entities, self.points = self.entities + entities, self.points + points
        if self.entities > MOST_ENTITIES or self.points > MOST_POINTS:
            raise InputError(
                f"the drawing has more than the limit of {MOST_ENTITIES:,} entities or {MOST_POINTS:,} points; "
                "copy the section into a drawing of its own"
            )


def _islands(hatch: Any) -> list[ezdxf.path.Path]:
    """One may be all that shows a void."""
    others = ezdxf.lldxf.const.BOUNDARY_PATH_EXTERNAL | ezdxf.lldxf.const.BOUNDARY_PATH_TEXTBOX
    islands = [boundary for boundary in hatch.paths if not boundary.path_type_flags & others and len(hatch.paths) > 1]
    paths = (ezdxf.path.from_hatch_boundary_path(own, hatch.ocs(), hatch.dxf.elevation.z) for own in islands)
    return [own for path in paths for own in path.sub_paths()]


def _width(entity: Any, path: ezdxf.path.Path) -> float:
    if entity.dxftype() == "LWPOLYLINE":
        width = entity.dxf.const_width or min(min(point) for point in entity.get_points("se"))
    elif entity.dxftype() == "POLYLINE":
        width = min(vertex.dxf.get("start_width", entity.dxf.default_start_width) for vertex in entity.vertices)
    else:
        return 0.0
    size = max(path.start.distance(command.end) for command in path) if width > 0 else 0
    return float(width / size) if size else 0.0
