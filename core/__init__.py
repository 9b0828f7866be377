"""The equilibrium kernel. Units are N, mm and MPa; compression is positive; it names no design code."""

from colcheck.core.arrays import Array, Index, Mask, SolveError, find_roots
from colcheck.core.diagrams import ControlPoint, Diagram, contour, diagram, surface
from colcheck.core.equilibrium import Model, State
from colcheck.core.laws import ConcreteLaw, ParabolaRectangle, PiecewiseLinear, StrainLimits, StressBlock
from colcheck.core.outline import Circle, GeometryError, Outline, Polygon
from colcheck.core.resistance import RayCheck, Resistance, Solution
from colcheck.core.section import Section

__all__ = [
    "Array",
    "Circle",
    "ConcreteLaw",
    "ControlPoint",
    "Diagram",
    "GeometryError",
    "Index",
    "Mask",
    "Model",
    "Outline",
    "ParabolaRectangle",
    "PiecewiseLinear",
    "Polygon",
    "RayCheck",
    "Resistance",
    "Section",
    "Solution",
    "SolveError",
    "State",
    "StrainLimits",
    "StressBlock",
    "contour",
    "diagram",
    "find_roots",
    "surface",
]
