"""A code that takes a storey's data must give at least the elastic sway magnifier. Others need not take any."""

import numpy as np

from colcheck.checking.reads import reads
from colcheck.kit.trials import AREA, FC, RECTANGLE, SIDES, Faults, greatest_moments, member_about, run
from colcheck.provisions import Code, Loads

_INDICES = np.array([0.08, 0.2, 0.3, 0.45, 0.6, 0.72, 0.8, 0.9, 0.98])
_STOREY_LOAD = 2e7


def storey_data(code: type[Code]) -> Faults:
    applied, N = run(code, RECTANGLE).applied, np.full(len(_INDICES), 0.12 * FC * AREA)
    by_sums = type(applied).sway_buckling_load is not Code.sway_buckling_load or reads(applied, "storey_buckling")
    for axis, depth in SIDES.items():
        ways = {
            "`axis.storey`": (
                by_sums,
                {"storey_load": _STOREY_LOAD, f"storey_buckling_{axis}": _STOREY_LOAD / _INDICES},
            ),
            "`stability_index`": (reads(applied, "stability_index"), {f"stability_index_{axis}": _INDICES}),
            "`axis.given_magnifier`": (
                by_sums or reads(applied, "sway_magnifier"),
                {f"sway_magnifier_{axis}": 1 / (1 - _INDICES)},
            ),
        }
        M, member = 0.1 * depth * N, member_about(axis, 7, braced=False, k=1.5)
        moments = {f"M{axis}_sway_top": M, f"M{axis}_sway_bottom": -M}
        for name, (is_taken, fields) in ways.items():
            if not is_taken:
                continue
            result = run(code, RECTANGLE, Loads.of(N, None, sustained=0, **moments, **fields), member=member)
            passes = np.array([case.status == "pass" for case in result.cases])
            short = passes & (greatest_moments(result, axis) < M / (1 - _INDICES) * (1 - 1e-6))
            if short.any():
                yield (
                    f"with its storey at {_INDICES[short][0]:g} of the buckling load, a column passes with less than "
                    f"the elastic sway moment about {axis}; check the use of {name}, and of `calc.stable`"
                )
