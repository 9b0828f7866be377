"""Following a path of equilibrium to its end.

A walk is a generator: it yields trials and is sent their points. So its logic is that of one member, while the
arithmetic of many is done together.
"""

import math
from collections.abc import Callable, Generator, Sequence
from itertools import pairwise
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from colcheck.core.arrays import Array, SolveError
from colcheck.core.equations import TOLERANCE, Equations, Point, Trial, by_load

Mode = Literal["crushing", "instability", "rupture"]
Answer = TypeVar("Answer")
Walk = Generator[Trial, Point | None, Answer]

_LOAD_TOLERANCE = 1e-5
_STRAIN_TOLERANCE = 1e-5
_MOST_STEPS = 2000
_MOST_HALVINGS = 200
_PROBE = 0.02
_CORNER = 0.2
_HOP = 1e-4
_LIMITS: tuple[Mode, Mode] = ("crushing", "rupture")


class Path(NamedTuple):
    """`mode` is None where the walk was stopped at its ceiling. `beyond` is the unstable point next to the last."""

    points: list[Point]
    mode: Mode | None
    beyond: Point | None = None


def walked(equations: Equations, walks: Sequence[Walk[Answer]]) -> list[Answer]:
    """One walk for each member of the equations."""
    answers: dict[int, Any] = {}
    replies: dict[int, Point | None] = dict.fromkeys(range(len(walks)))
    while replies:
        trials = {}
        for member, reply in replies.items():
            try:
                trials[member] = walks[member].send(reply)
            except StopIteration as end:
                answers[member] = end.value
        try:
            with np.errstate(all="ignore"):
                points = equations.solve(np.array(list(trials)), list(trials.values())) if trials else []
        except np.linalg.LinAlgError as error:
            raise SolveError(f"the member's equations are singular ({error})") from None
        replies = dict(zip(trials, points, strict=True))
    return [answers[member] for member in range(len(walks))]


def begin(guess: Array, tolerance: float = TOLERANCE) -> Walk[Point]:
    """The equilibrium under the first, tiny load."""
    if (found := (yield Trial(guess, by_load(guess), math.inf, tolerance))) is None or found.stiffness <= 0:
        raise SolveError("the member has no stable equilibrium under even the least load")
    return found


def climb(
    start: Point, stride: float, ceiling: float = math.inf, past_peak: bool = False, pulled: bool = False
) -> Walk[Path]:
    """From a stable point to the first loss of stability or strain limit.

    `stride` is the greatest share of a strain limit that one step may take. A member that is `pulled` cannot buckle.
    """
    points, good = [start], start
    bad: Point | None = None
    most, weight, hop = math.inf, 1.0, _HOP
    for _ in range(_MOST_STEPS):
        if max(good.used) >= 1 - _STRAIN_TOLERANCE:
            return Path(points, _LIMITS[good.used[1] > good.used[0]])
        if good.factor >= ceiling:
            return Path(points, None)
        normal, rise = _control(good.tangent), good.tangent[-1]
        step = min(most, _greatest_step(good, stride), (1.1 * ceiling - good.factor) / rise if rise > 0 else math.inf)
        if bad is not None:
            gap, apart = float(normal @ (bad.x - good.x) / (normal @ good.tangent)), _length(bad.x - good.x)
            if not past_peak and bad.stiffness <= 0 and rise * apart <= _LOAD_TOLERANCE * good.factor:
                return Path(points, "instability", bad)
            if gap > 0.01 * apart:
                step = min(step, gap * _share_to_try(good, bad, gap, weight, past_peak))
            else:
                # The path has turned aside, and a long step from here could land on another.
                bad, most = None, apart / 16
                step = min(step, most)
        branches = bad is not None and bad.stiffness <= 0 <= bad.tangent[-1] and not past_peak
        found = yield Trial(good.x + step * good.tangent, normal, 3 * step, TOLERANCE, branches)
        if found is None or (found.stiffness > 0 and found.factor < good.factor * (1 - 1e-7) and not past_peak):
            if (most := step / 4) >= 1e-10 * _length(good.x):
                continue
            most = step = hop * _length(good.x)
            if (found := (yield from _round_corner(good, step, pulled))) is None:
                break
            if max(found.used) > 1 + _STRAIN_TOLERANCE:
                if found.factor <= good.factor * (1 + _LOAD_TOLERANCE):
                    return Path(points, _LIMITS[found.used[1] > found.used[0]])
                hop /= 4
        if max(found.used) > 1 + _STRAIN_TOLERANCE or (found.stiffness <= 0 and not past_peak):
            bad, weight = found, weight / 2 if bad is not None and weight <= 1 else 1
        else:
            points.append(good := found)
            most = max(most, step * (3 if found.iterations <= 4 else 1.5))
            weight = weight * 2 if bad is not None and weight >= 1 else 1
    raise SolveError("the member's path of equilibrium was lost")


def to_failure(
    start: Point, stride: float, ceiling: float, softest_mode: Callable[[Array], Array], pulled: bool
) -> Walk[Path]:
    """Where bars yield, a straight member may lose stability and at once regain it, a little bent. It is followed
    there, since otherwise a slight bow would make it stronger."""
    points = [start]
    while True:
        path = yield from climb(points.pop(), stride, ceiling, pulled=pulled)
        points += path.points
        if path.beyond is None:
            return path._replace(points=points)
        last = points[-1]
        mode = path.beyond.tangent if path.beyond.tangent[-1] < 0 else softest_mode(path.beyond.x)
        mode = np.append(mode[:-1], 0) * (_PROBE / np.abs(mode[:-1]).max()) * (-1 if mode @ last.tangent < 0 else 1)
        found = yield Trial(last.x + mode, _control(mode), 10 * _length(mode))
        if found is None or found.stiffness <= 0 or found.factor <= last.factor or max(found.used) > 1:
            return path._replace(points=points)
        points.append(found)


def at_factor(points: Sequence[Point], factor: float) -> Walk[Point]:
    """The equilibrium at a load factor that is not above the last point's."""
    if factor <= points[0].factor:
        least = yield from begin(points[0].x)
        return least._replace(x=least.x * (factor / least.factor))
    low, high = next(pair for pair in pairwise(points) if pair[1].factor >= factor)
    step = math.inf
    for _ in range(_MOST_HALVINGS):
        chord = high.x - low.x
        found = yield Trial(low.x + chord * (factor - low.factor) / chord[-1], by_load(chord), 3 * _length(chord))
        if found is not None and found.stiffness > 0:
            return found
        step = min(step, _length(chord) / 2)
        middle = yield Trial(low.x + step * low.tangent, _control(low.tangent), 3 * step)
        if middle is None or middle.stiffness <= 0:
            step /= 4
        elif abs(middle.factor - factor) <= 1e-7 * factor:
            return middle
        else:
            low, high = (low, middle) if middle.factor >= factor else (middle, high)
            step *= 2
    raise SolveError("the member's equilibrium under the given load was not found")


def _round_corner(point: Point, step: float, pulled: bool) -> Walk[Point | None]:
    """Where a bar yields or turns elastic again, the strains that measure a step may turn back. The load does not.

    In tension, yielded sections may flow far at one load. In compression, a point that far off is on another path.
    """
    guess = point.x + step * point.tangent
    guess[-1] = max(guess[-1], point.factor * (1 + _LOAD_TOLERANCE / 10))
    found = yield Trial(guess, by_load(guess), math.inf)
    if found is None or min(found.stiffness, point.stiffness) <= 0:
        return None
    return found if pulled or _length(found.x - point.x) <= 0.1 * _length(point.x) else None


def _length(x: Array) -> float:
    return math.sqrt(x[:-1] @ x[:-1])


def _control(direction: Array) -> Array:
    """Steps are measured on the strains that grow fastest. At a peak the others may turn back."""
    normal = direction * direction * direction
    normal[-1] = 0
    return np.asarray(normal / _length(normal))


def _greatest_step(point: Point, stride: float) -> float:
    """It lands on a strain limit that lies ahead. The steel's is far off, so its strain may double instead."""
    (concrete, steel), rates = point.used, point.rate
    rooms = min(stride, 1 - concrete), min(4 * stride * max(steel, 0.02), 1 - steel)
    return min((room / rate for room, rate in zip(rooms, rates, strict=True) if rate > 0), default=1.0)


def _share_to_try(good: Point, bad: Point, gap: float, weight: float, past_peak: bool) -> float:
    """Of the way to the bad point. `weight` leans away from an end that keeps being replaced."""
    share = 1.0
    if (over := max(bad.used) - 1) > _STRAIN_TOLERANCE:
        share = (under := 1 - max(good.used)) / (under + over)
    if bad.stiffness > 0 or past_peak:
        return share
    if bad.tangent[-1] < 0:
        before, after = good.tangent[-1], -bad.tangent[-1]
        # Tangents to a parabola meet half-way. Where they do not, a bar has yielded near where they meet.
        corner = ((bad.factor - good.factor) / gap + after) / (before + after)
        if 0 < corner < 1 and abs(corner - 0.5) > _CORNER:
            before, after = corner, 1 - corner
    else:
        before, after = good.stiffness, -bad.stiffness
    lean = 0.5 if math.isinf(before + after) else weight * before / (weight * before + after)
    return float(min(share, max(lean, 0.02), 0.98))
