"""What any code must give at the edges of its rules."""

from itertools import product

import numpy as np

from colcheck.kit.samples import SAMPLES
from colcheck.kit.trials import AREA, FC, RECTANGLE, Faults, run
from colcheck.provisions import Code, Loads

NOISE = 0.01e6


def noise(code: type[Code]) -> Faults:
    signs = np.array([[0, 0, 0, 0], *product((1, -1), repeat=4)]).T
    ends = dict(zip(("Mx_top", "Mx_bottom", "My_top", "My_bottom"), NOISE * signs, strict=True))
    for (name, spec), N, real in product(SAMPLES.items(), (0.08, 0.2), (None, "Mx", "My")):
        moments = ends | ({f"{real}_top": 80e6, f"{real}_bottom": -40e6} if real else {})
        result = run(code, spec, Loads.of(N * FC * AREA, None, **moments))
        if not np.allclose(result.utilisations, result.utilisations[0], rtol=0.01):
            yield f"{name}: end moments of 0.01 kN m in place of 0 move the utilisation by more than 1 %"
    slender = SAMPLES["slender rectangle"]
    for kind in ("dead", "live"):
        quiet, noisy = (
            [{"kind": own, "N": "500 kN", "My": f"{size * (own == kind)} N*mm"} for own in ("dead", "live")]
            for size in (0, NOISE)
        )
        before, after = (run(code, slender, Loads.of([]), actions=actions).utilisations for actions in (quiet, noisy))
        if not np.allclose(before, after, rtol=0.01):
            yield f"a {kind} moment of 0.01 kN m in place of 0 moves the utilisation by more than 1 %"


def absent_actions(code: type[Code]) -> Faults:
    dead = {"kind": "dead", "N": "300 kN"}
    for kind in ("live", "roof", "snow"):
        left, right = ({"kind": kind, "N": "50 kN", "Mx": f"{M} kN*m"} for M in (120, -120))
        alone, both = (run(code, RECTANGLE, Loads.of([]), actions=own) for own in ([dead, left], [dead, left, right]))
        if both.exact_utilisations.max(initial=0) < alone.exact_utilisations.max(initial=0) * (1 - 1e-6):
            yield f"a second {kind} action, which could be absent, relieves the column"


def buckled_storey(code: type[Code]) -> Faults:
    storeys = ({"stability_index": 1.2}, {"storey_load": 9e6, "storey_buckling": 8e6})
    for length, storey in product(("1.5 m", "4 m"), storeys):
        member = {"length": length, "braced": False, "k": 1.2}
        if run(code, RECTANGLE, Loads.of(1e6, None, Mx=20e6, **storey), member=member).status != "fail":
            yield f"a column {length} long does not fail when its storey has buckled ({', '.join(storey)})"


def shortcuts(code: type[Code]) -> Faults:
    only = {"section_only": True}
    resistance = run(code, RECTANGLE, options=only).applied.resistance
    N, skew = np.array(list(product(np.linspace(0.05, 0.8, 6) * resistance.axial_limits[1], (0, 0.3, 0.8, 2)))).T
    N, Mx, My = resistance.moment_at(N, 1, skew).design
    for overload in (1.01, 1.3):
        result = run(code, RECTANGLE, Loads.of(overload * N, Mx=overload * Mx, My=overload * My), options=only)
        if any(case.status == "pass" for case in result.cases):
            yield f"a load at {overload:g} times the exact resistance passes"
        if overload > 1.1 and result.utilisations.min() <= 1:
            yield f"its default method accepts a load at {overload:g} times the exact resistance"
