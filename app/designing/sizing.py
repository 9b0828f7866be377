"""The smallest section, in practical steps, that works with a target steel ratio."""

import math
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from colcheck.checking.jobs import Job
from colcheck.designing.rebuilding import plain_bars, rebuilt, with_column
from colcheck.designing.required import strength_of
from colcheck.errors import InputError
from colcheck.model import Column
from colcheck.provisions import N_MM, SECONDARY, Area, Calc, Force, Moment, Stress, cylinder_strength, is_circle, rule
from colcheck.provisions.restraint import LECTURE
from colcheck.provisions.units import INCH

SIZES = ("b", "h", "square", "round")
_SMALLEST, _LARGEST = 150.0, 5000.0


@rule("Ag_trial", LECTURE("Lecture example 14.5", SECONDARY), units=N_MM)
def trial_area(N: Force, Mx: Moment, My: Moment, fc: Stress, fy: Stress) -> Area:
    """Trial gross area from the loads."""
    return (abs(N) + 2 * (Mx + My) / 1000) / (0.43 * fc + 0.008 * fy)


@frozen
class Sizing:
    """`vary` is the side to find, the other staying as it is, or "square" or "round". `step` is in mm."""

    vary: str
    ratio: float
    step: float


def sized_jobs(job: Job, sizing: Sizing, calc: Calc, obstacles: list[str]) -> Iterator[Job]:
    """The sections that are strong enough at the target ratio, smallest first. `obstacles` gains why others are not."""
    _refuse_unsuitable(job, sizing)

    def strong_enough(steps: int) -> Job | None:
        try:
            trial = with_column(job, resized(job.column, sizing, steps * sizing.step))
        except InputError as error:
            obstacles.append(f"geometry: {error.problem}")
            return None
        section = trial.code.section
        findings = strength_of(trial, section.with_steel_area(sizing.ratio * section.gross_area)).findings
        obstacles.extend(map(str, findings[:1]))
        return None if findings else trial

    first, last = math.ceil(_SMALLEST / sizing.step - 1e-9), int(_LARGEST / sizing.step)
    if sizing.vary in ("b", "h"):
        # Far beyond four to one the member is a wall under every code.
        last = min(last, int(6 * (job.code.section.h if sizing.vary == "b" else job.code.section.b) / sizing.step))
    start = min(max(round(_trial_side(job, sizing, calc) / sizing.step), first), last)
    while start > first and strong_enough(start - 1):
        start -= 1
    # The trial size may itself be out of scope, as a wall, while a smaller one is not.
    for steps in (*range(start, last + 1), *range(first, start - 1)):
        if trial := strong_enough(steps):
            yield trial


def _refuse_unsuitable(job: Job, sizing: Sizing) -> None:
    spec = job.column.spec
    if spec["section"]["shape"] not in ("rectangle", "circle") or "at" in spec["bars"]:
        raise InputError(
            "a size can be found for a rectangle or a circle with a bar pattern", "section", job.column.source
        )
    if sizing.vary in ("b", "h") and spec["section"]["shape"] != "rectangle":
        raise InputError(f"a circle has no side {sizing.vary}; ask for the size `round`", "section", job.column.source)


def _trial_side(job: Job, sizing: Sizing, calc: Calc) -> float:
    loads, section = job.loads, job.code.section
    Mx, My = (np.maximum(np.abs(loads.total(axis, "top")), np.abs(loads.total(axis, "bottom"))) for axis in "xy")
    strengths = (cylinder_strength(calc, job.code.concrete), job.code.steel.fy)
    row = trial_area(calc.where(False), loads.N, Mx, My, *strengths).argmax()
    area = trial_area(calc, loads.N[row], Mx[row], My[row], *strengths)
    sides = {"b": area / section.h, "h": area / section.b, "square": area**0.5, "round": (4 * area / math.pi) ** 0.5}
    return float(sides[sizing.vary])


def resized(column: Column, sizing: Sizing, side: float) -> Column:
    drawn = column.cross_section
    length = f"{side / INCH:.10g} in" if column.units == "US" else f"{side:.10g} mm"
    given = plain_bars(column)
    bars = {key: value for key, value in given.items() if key not in ("size", "area", "total_area", "ratio")}
    if sizing.vary == "round":
        section = {"shape": "circle", "diameter": length}
        if "nx" in bars:
            bars["count"] = max(6, 2 * (bars.pop("nx") + bars.pop("ny")) - 4)
        bars = {key: value for key, value in bars.items() if not key.startswith("corner")}
        bars |= {"smeared": "ring"} if "smeared" in bars else {}
    elif sizing.vary == "square":
        section = {"shape": "rectangle", "b": length, "h": length}
        if is_circle(drawn.section) and "count" in bars and not drawn.ties.spiral:
            side_bars = max(math.ceil(bars.pop("count") / 4) + 1, 2)
            bars = {key: value for key, value in bars.items() if key != "layout"} | {"nx": side_bars, "ny": side_bars}
    else:
        section = {**column.spec["section"], sizing.vary: length}
    if "cover" in bars:
        bars |= {key: given[key] for key in ("size", "area") if key in given}
    return rebuilt(column, section=section, bars=bars)
