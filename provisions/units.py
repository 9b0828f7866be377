"""Dimensions of the quantities in rules, and the consistent unit systems in which steps are printed."""

from typing import Annotated, get_args

from attrs import frozen

INCH = 25.4
POUND = 4.4482216152605


@frozen
class Dimension:
    force: int
    length: int


Ratio = Annotated[float, Dimension(0, 0)]
Flag = Annotated[bool, Dimension(0, 0)]
Length = Annotated[float, Dimension(0, 1)]
Area = Annotated[float, Dimension(0, 2)]
Inertia = Annotated[float, Dimension(0, 4)]
Curvature = Annotated[float, Dimension(0, -1)]
Force = Annotated[float, Dimension(1, 0)]
Moment = Annotated[float, Dimension(1, 1)]
Stiffness = Annotated[float, Dimension(1, 2)]
Stress = Annotated[float, Dimension(1, -2)]
UnitWeight = Annotated[float, Dimension(1, -3)]
Volume = Annotated[float, Dimension(0, 3)]
for _kind, _meaning in (
    (Ratio, "a pure number"),
    (Flag, "true or false"),
    (Length, "a length in mm"),
    (Area, "an area in mm2"),
    (Inertia, "a second moment of area in mm4"),
    (Curvature, "a curvature in 1/mm"),
    (Force, "a force in N"),
    (Moment, "a moment in N mm"),
    (Stiffness, "a flexural stiffness in N mm2"),
    (Stress, "a stress in MPa"),
    (UnitWeight, "a weight per volume in N/mm3"),
):
    _kind.__doc__ = f"Annotates an argument or the result of a rule as {_meaning}."


def dimension_of(kind: object) -> Dimension:
    """The dimension behind an annotation such as `Force`."""
    for extra in get_args(kind):
        if isinstance(extra, Dimension):
            return extra
    raise TypeError("annotate each argument and the result with Ratio, Flag, Length, Force, Stress or the like")


@frozen
class UnitSystem:
    """Consistent units, so that substituted numbers multiply out with no conversion factor."""

    force: str
    length: str
    stress: str
    newtons: float
    millimetres: float

    def size(self, dimension: Dimension) -> float:
        """One unit of this dimension, in N and mm."""
        return float(self.newtons**dimension.force * self.millimetres**dimension.length)

    def label(self, dimension: Dimension) -> str:
        """The name of this dimension's unit."""
        if dimension == Dimension(1, -2):
            return self.stress
        power = abs(dimension.length)
        length = self.length + (str(power) if power > 1 else "") if power else ""
        if dimension.length < 0:
            return f"{self.force if dimension.force else 1}/{length}"
        return "*".join(filter(None, [self.force * dimension.force, length]))


N_MM = UnitSystem("N", "mm", "MPa", 1.0, 1.0)
KIP_IN = UnitSystem("kip", "in", "ksi", 1000 * POUND, INCH)
LB_IN = UnitSystem("lb", "in", "psi", POUND, INCH)
