"""Eight columns with peak loads from OpenSeesPy 3.7.1: force-based fibre elements, extrapolated from 16 and 32 of them.

The laws have no unloading branch and no tension, and the concrete that the bars displace is deducted.
"""

import math
from typing import NamedTuple

from colcheck.core import (
    Circle,
    LoadedMember,
    Model,
    ParabolaRectangle,
    PiecewiseLinear,
    Polygon,
    Sargin,
    Section,
    Span,
    StrainLimits,
    analyse_members,
)

LAST_STRAIN = 0.0035
SARGIN_PEAK = 0.0022
ES = 200_000


class Reference(NamedTuple):
    """Eccentricities are first-order, at (top, bottom). Without `b` it is a circle, and without `Ec` a parabola."""

    kN: float
    mode: str
    b: float | None
    h: float
    bars: list[tuple[float, float, float]]
    length: float
    ey: tuple[float, float]
    ex: tuple[float, float] = (0, 0)
    cantilever: bool = False
    fc: float = 30
    Ec: float | None = None
    fy: float = 500
    creep: float = 0
    bow: float = 0


WIDE = (400, 300, [(x, y, 314.16) for x in (-150, 0, 150) for y in (-100, 100)])
DEEP = (300, 500, [(x, y, 490.87) for x in (-95, 0, 95) for y in (-195, 0, 195) if x or y])
ROUND = (None, 400, [(150 * math.sin(i * math.pi / 4), 150 * math.cos(i * math.pi / 4), 314.16) for i in range(8)])

REFERENCES = {
    "R1": Reference(1842.5, "crushing", *WIDE, 3000, (90, 90)),
    "R2": Reference(2732.9, "instability", *WIDE, 6000, (30, 30), fc=38, Ec=33000),
    "R3": Reference(435.8, "instability", *WIDE, 12000, (90, 90)),
    "R4": Reference(945.7, "instability", *WIDE, 3000, (0, 150), cantilever=True),
    "R5": Reference(784.2, "instability", *WIDE, 7500, (60, 30), fc=20, Ec=27500, fy=434.78, creep=1.5, bow=18.75),
    "R6": Reference(1858.6, "crushing", *DEEP, 4500, (150, 150), (60, 60)),
    "R7": Reference(1938.4, "instability", *DEEP, 9000, (200, -50), (60, -30), fc=38, Ec=33000),
    "R8": Reference(1258.2, "instability", *ROUND, 8000, (80, 80)),
}


def model_of(column):
    outline = Polygon.rectangle(column.b, column.h) if column.b else Circle(column.h)
    if column.Ec:
        law = Sargin(column.fc, SARGIN_PEAK, 1.05 * column.Ec * SARGIN_PEAK / column.fc, LAST_STRAIN)
    else:
        law = ParabolaRectangle(column.fc, 0.002)
    steel = PiecewiseLinear.elastic_plastic(column.fy, ES)
    return Model(Section(outline, column.bars), law, steel, StrainLimits(LAST_STRAIN))


def member_of(column, N=1e6):
    supports = {"sways": True, "springs": (0, math.inf)} if column.cantilever else {}
    x = Span(column.length, [N * e for e in column.ey], bow=column.bow, **supports)
    return LoadedMember(N, x, Span(column.length, [N * e for e in column.ex], **supports), column.creep)


def peak(column):
    """In kN, with the mode."""
    (path,) = analyse_members(model_of(column), [member_of(column)])
    return 1000 * path.load_factor, path.mode
