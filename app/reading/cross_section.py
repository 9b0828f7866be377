"""The section, its materials and its ties."""

from typing import Literal, cast

import numpy as np

from colcheck.core import Circle, GeometryError, Outline, Polygon
from colcheck.provisions.column import Concrete, CrossSection, Steel, Ties
from colcheck.reading.bar_sizes import bar_number, bar_size, is_soft_metric
from colcheck.reading.bars import read_bars
from colcheck.reading.node import Node
from colcheck.reading.quantities import unit_size

MOST_CORNERS = 1000
_SIDES = (75, 6000)
_CONCRETE, _STEEL = (7, 150), (150, 1100)


def read_cross_section(
    shape: Node, bars: Node, ties: Node, materials: Node, units: Literal["SI", "US"]
) -> CrossSection:
    _settle_number_ten(bars, ties, units)
    concrete, steel, links = _concrete(materials.child("concrete")), _steel(materials.child("steel")), _ties(ties)
    try:
        section = read_bars(bars, _outline(shape), links, shape.get("unit")).validate()
    except GeometryError as error:
        if error.part != "bars":
            raise shape.error(error.part, str(error)) from None
        origin = " (x and y are measured from the centre)" if "at" in bars and shape["shape"] != "polygon" else ""
        key = "at" if "at" in bars else "edge" if "edge" in bars and "outside" in str(error) else ""
        raise bars.error(key, f"{error}{origin}") from None
    return CrossSection(section, concrete, steel, links, units)


def _settle_number_ten(bars: Node, ties: Node, units: str) -> None:
    """A "#10" is 32 mm in the US series and 9.5 mm in the soft-metric one."""
    main, tie = bars.get("size", ""), ties.get("size", "")
    if bar_number(tie) == 10 and (is_soft_metric(main) or (units == "SI" and bar_number(main) is None)):
        # The spec itself changes, so that a design with other bars keeps these ties.
        cast(dict[str, str], ties.data)["size"] = "#3"
        ties.warnings.append(f'{ties.key("size")} = "{tie}" is read as the soft-metric bar of 9.5 mm (US #3).')
    elif bar_number(tie) == 10:
        ties.warnings.append(f'{ties.key("size")} = "{tie}" is the US bar of 32 mm; for the 9.5 mm bar write "#3".')
    if bar_number(main) == 10 and is_soft_metric(tie):
        bars.warnings.append(f'{bars.key("size")} = "{main}" is the US bar of 32 mm; for the 9.5 mm bar write "#3".')


def _outline(node: Node) -> Outline:
    shape = node["shape"]
    keys = {"rectangle": "b h", "circle": "diameter", "polygon": "unit outline holes"}
    node.refuse(" ".join(theirs for other, theirs in keys.items() if other != shape), f"for a {shape}")
    if shape == "rectangle":
        return Polygon.rectangle(node.measure("b", "length", _SIDES), node.measure("h", "length", _SIDES))
    if shape == "circle":
        return Circle(node.measure("diameter", "length", _SIDES))
    with node.blaming("unit"):
        scale = unit_size(node["unit"], "length")
    rings = [(np.array(ring) * scale).tolist() for ring in (node["outline"], *node.get("holes", ()))]
    if sum(map(len, rings)) > MOST_CORNERS:
        raise node.error("holes", f"the outline and holes have more points than the limit of {MOST_CORNERS}")
    if not 1e-3 < np.ptp(rings[0], axis=0).max() < 1e8:
        raise node.error("outline", "this is not a possible size; check the points and `unit`")
    polygon = Polygon(rings[0], rings[1:])
    if not (_SIDES[0] <= min(polygon.size) and max(polygon.size) <= 2 * _SIDES[1]):
        size = " by ".join(f"{side:g}" for side in polygon.size)
        node.warnings.append(f"{node.key('outline')} is {size} mm, which is suspicious; check its `unit`.")
    return polygon


def _concrete(node: Node) -> Concrete:
    if "fc" not in node and "fcu" not in node:
        raise node.error("", "expected `fc` (cylinder strength) or `fcu` (cube strength)")
    fc, fcu = node.optional("fc", "stress", _CONCRETE), node.optional("fcu", "stress", _CONCRETE)
    if fc and fcu and not 0.7 <= fc / fcu <= 1:
        node.warnings.append(f"{node.key('fc')} is {fc / fcu:.2f} of fcu, which is suspicious; about 0.8 is usual.")
    density = node.optional("density", "unit weight", (14e-6, 25.2e-6))
    return Concrete(fc, fcu, density, node.optional("aggregate", "length", (4, 80)))


def _steel(node: Node) -> Steel:
    return Steel(node.measure("fy", "stress", _STEEL), node.optional("Es", "stress", (170_000, 220_000)))


def _ties(node: Node) -> Ties:
    if "kind" not in node:
        node.assumptions.append("The column is tied, as no `ties.kind` is given.")
    with node.blaming("size"):
        diameter = bar_size(node["size"]).diameter if "size" in node else None
    spacing = node.optional("spacing", "length", (20, 1500))
    if diameter and spacing and spacing < diameter:
        raise node.error("spacing", "the spacing is less than the size of the ties")
    return Ties(node.get("kind") == "spiral", diameter, spacing, node.optional("fy", "stress", _STEEL))
