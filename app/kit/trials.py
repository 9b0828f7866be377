"""Running a code on the kit's samples."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from colcheck.checking.demands import design_points
from colcheck.checking.results import Result
from colcheck.checking.runner import check
from colcheck.core import Array
from colcheck.errors import PluginError
from colcheck.kit.samples import SAMPLES, sample_loads
from colcheck.provisions import Code, Loads
from colcheck.reading.files import column

Faults = Iterator[str]
RECTANGLE = SAMPLES["short rectangle"]
FC, FY, SIDES, AREA = 28.0, 420.0, {"x": 500.0, "y": 400.0}, 200_000.0
"""The rectangle's strengths, its depth for bending about each axis, and its gross area."""


def run(code: type[Code], spec: dict[str, Any], loads: Loads | None = None, **more: Any) -> Result:
    results = check(column(**{**spec, **more}, loads=sample_loads() if loads is None else loads), code)
    if results.errors:
        raise PluginError(results.errors[0])
    return results[0]


def greatest_moments(result: Result, axis: str) -> Array:
    """For each load, the greatest design moment about this axis; infinite past buckling."""
    code, loads = result.applied, result.loads
    points = design_points(code, code.new_calc(), result.subject.members, loads)
    found = np.full(len(loads), -np.inf)
    asked = points.by_code
    np.maximum.at(found, points.load[asked], np.abs(points.forces[1 + (axis == "y"), asked]))
    return np.asarray(np.abs(found))


def member_about(axis: str, depths: float, **keys: Any) -> dict[str, Any]:
    """So many depths long about this axis, and stocky about the other."""
    own = {"length": f"{depths * SIDES[axis]} mm", "braced": True, **keys}
    return {axis: own, "y" if axis == "x" else "x": {"length": "1500 mm", "braced": True}}
