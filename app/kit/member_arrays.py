"""A code that takes many members at once must give each what it gets alone."""

from typing import Any

import numpy as np

from colcheck.checking.member_arrays import takes_member_arrays
from colcheck.checking.results import Result
from colcheck.checking.runner import check
from colcheck.errors import PluginError
from colcheck.kit.samples import SAMPLES, sample_loads
from colcheck.kit.trials import Faults
from colcheck.provisions import Code
from colcheck.reading.files import column

_JOINT = {"beams": [{"b": "300 mm", "h": "500 mm", "length": "6 m"}]}
_MEMBERS: list[dict[str, Any]] = [
    *({"length": f"{metres} m", "braced": True} for metres in (2, 6.5, 10.5, 26)),
    {"braced": True, "x": {"length": "9 m", "psi": [1, 2]}, "y": {"length": "3 m", "k": 0.8}},
    *({"length": f"{metres} m", "braced": True, "top": _JOINT, "bottom": "fixed"} for metres in (4, 9)),
    *({"length": f"{metres} m", "k": k} for metres, k in ((1.5, 1.2), (4, 1.5), (3, 0.9))),
    *({"length": f"{metres} m", "top": "free", "bottom": "fixed"} for metres in (1, 3)),
]


def member_arrays(code: type[Code]) -> Faults:
    if not takes_member_arrays(code):
        return
    for name in ("short rectangle", "spiral circle"):
        columns = [column(**SAMPLES[name] | {"member": member}, loads=sample_loads()) for member in _MEMBERS]
        if (together := check(columns, code)).errors:
            raise PluginError(together.errors[0])
        for member, own, result in zip(_MEMBERS, columns, together, strict=True):
            alone = check(own, code)[0]
            same = np.allclose(_figures(result), _figures(alone), equal_nan=True)
            if not same or _words(result) != _words(alone):
                yield f"among other members, the {name} with {member} does not get what it gets alone"


def _words(result: Result) -> list[Any]:
    verdicts = [(case.status, case.clause) for case in result.cases]
    return [verdicts, *map(set, (result.reasons, result.warnings, result.assumptions, result.not_checked))]


def _figures(result: Result) -> Any:
    return [result.utilisations, result.exact_utilisations, *result.design_actions]
