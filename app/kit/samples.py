"""The columns and loads on which conformance is checked. Their materials lie within every usual code's scope."""

from typing import Any

import numpy as np

from colcheck.provisions import Loads

_MATERIALS = {"concrete": {"fc": "28 MPa"}, "steel": {"fy": "420 MPa"}, "ties": {"size": "10 mm", "spacing": "200 mm"}}
_RECTANGLE = {
    "section": {"shape": "rectangle", "b": "400 mm", "h": "500 mm"},
    "bars": {"size": "25 mm", "nx": 3, "ny": 3, "edge": "65 mm"},
}
_L_OUTLINE = [[0, 0], [600, 0], [600, 250], [250, 250], [250, 500], [0, 500]]
_L_BARS = [[60, 60], [300, 60], [540, 60], [540, 190], [190, 190], [190, 440], [60, 440]]


def l_shape(mirror: int = 1) -> dict[str, Any]:
    return {
        **_MATERIALS,
        "section": {"shape": "polygon", "unit": "mm", "outline": [[mirror * x, y] for x, y in _L_OUTLINE]},
        "bars": {"size": "25 mm", "at": [[mirror * x, y] for x, y in _L_BARS]},
        "member": {"length": "5 m", "braced": True},
    }


SAMPLES: dict[str, dict[str, Any]] = {
    "short rectangle": {**_MATERIALS, **_RECTANGLE},
    "slender rectangle": {**_MATERIALS, **_RECTANGLE, "member": {"length": "7.5 m", "braced": True, "psi": [2, 1]}},
    "sway rectangle": {**_MATERIALS, **_RECTANGLE, "member": {"length": "4 m", "braced": False, "psi": [1, 0.5]}},
    "spiral circle": {
        **_MATERIALS,
        "section": {"shape": "circle", "diameter": "500 mm"},
        "bars": {"size": "25 mm", "count": 8, "cover": "40 mm"},
        "ties": {"kind": "spiral", "size": "10 mm", "spacing": "50 mm"},
        "member": {"length": "6 m", "braced": True},
    },
    "L shape": l_shape(),
}
ACTIONS = [
    {"kind": "dead", "N": "600 kN", "Mx": ["40 kN*m", "-20 kN*m"]},
    {"kind": "live", "N": "250 kN", "My": "15 kN*m"},
    {"kind": "wind", "N": "-60 kN", "Mx": ["30 kN*m", "-45 kN*m"]},
]


def sample_loads(mirror: int = 1) -> Loads:
    """Tension, no load, no moment, one moment, and both, in single and double curvature."""
    N = np.array([-300, 0, 1500, 1200, 900, 150, 1800, 700]) * 1e3
    Mx = np.array([[20, 0, 0, 120, 0, 90, 60, -110], [20, 0, 0, 60, 0, -90, 0, -40]]) * 1e6
    My = np.array([[10, 0, 0, 0, 70, 40, -35, 50], [-5, 0, 0, 0, -70, 40, -35, 20]]) * 1e6 * mirror
    return Loads.of(N, Mx_top=Mx[0], Mx_bottom=Mx[1], My_top=My[0], My_bottom=My[1], sustained=0.5)
