"""A drawing's dimensions, as the proof that its sections are drawn at full size."""

import cmath
import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ezdxf.math import Matrix44

from colcheck.errors import InputError
from colcheck.importing.drawn_section import place
from colcheck.provisions.units import INCH

_ROTATED, _ALIGNED, _DIAMETER, _RADIUS = 0, 1, 3, 4
_TYPED = re.compile(r"(?:%%c|[ØøR⌀])?\s*(\d{1,9}(?:[.,]\d{1,9})?)\s*(?:mm|cm|m|in|\")?", re.IGNORECASE)
_TOLERANCE = 0.01


class Dimension(NamedTuple):
    """`length` is as drawn, and `reads` is the figure on it, in a unit of its own."""

    ends: tuple[complex, complex]
    length: float
    reads: float
    layer: str


def dimension_of(entity: Any, matrix: Matrix44, layer: str) -> Dimension | None:
    """None for an angle, an ordinate, or one whose text is no plain number."""
    kind, dxf = entity.dimtype, entity.dxf
    if kind not in (_ROTATED, _ALIGNED, _DIAMETER, _RADIUS):
        return None
    points = (dxf.defpoint2, dxf.defpoint3) if kind in (_ROTATED, _ALIGNED) else (dxf.defpoint, dxf.defpoint4)
    start, end = (complex(point.x, point.y) for point in points)
    along = cmath.rect(1, -math.radians(dxf.angle or 0))
    measured = abs(((end - start) * along).real if kind == _ROTATED else end - start)
    if typed := _TYPED.fullmatch(dxf.text.strip()):
        reads = float(typed[1].replace(",", "."))
    elif (not dxf.text or "<>" in dxf.text) and entity.doc.dimstyles.has_entry(dxf.dimstyle):
        # A negative factor is for paper space alone.
        factor = entity.override().get("dimlfac", 1)
        reads = measured * (factor if factor > 0 else 1)
    else:
        return None
    first, last = (complex(point.x, point.y) for point in matrix.transform_vertices(points))
    length = measured and measured * abs(last - first) / abs(end - start)
    return Dimension((first, last), length, reads, layer) if 0 < reads < math.inf and 0 < length < math.inf else None


def require_full_size(box: tuple[complex, complex], dimensions: Sequence[Dimension], scale: float) -> None:
    """Details are often drawn enlarged, with dimensions that still read true. `scale` is the unit in millimetres."""
    middle, size = sum(box) / 2, box[1] - box[0]
    for own in dimensions:
        offsets = [end - middle for end in own.ends]
        is_on_it = all(abs(at.real) < 0.75 * size.real and abs(at.imag) < 0.75 * size.imag for at in offsets)
        if is_on_it and own.length > 0.4 * min(size.real, size.imag) and not _is_unit(own.length * scale / own.reads):
            raise InputError(
                f"the dimension at {place(sum(own.ends) / 2)} on layer {own.layer} reads {own.reads:.5g}, and is drawn "
                f"{own.length * scale:.5g} mm long. Scale the section to full size, or mend or delete the dimension"
            )


def _is_unit(millimetres: float) -> bool:
    """Any power of ten will do, since the bars' sizes settle that."""
    powers = (math.log10(millimetres / unit) for unit in (1, INCH, 12 * INCH))
    return any(abs(power - round(power)) < math.log10(1 + _TOLERANCE) for power in powers)
