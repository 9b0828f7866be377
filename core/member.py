"""The second-order analysis of a prismatic member, with nonlinear materials."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np
from attrs import frozen

from colcheck.core.arrays import Array
from colcheck.core.equations import Equations, Point
from colcheck.core.equilibrium import Model
from colcheck.core.paths import Mode, Walk, at_factor, begin, to_failure, walked
from colcheck.core.response import STRAIN, Response
from colcheck.core.spans import STATIONS, LoadedMember, deflections, equations_of, first_order

_TOGETHER = 32
_STRIDE = 0.25
_ROUGH = 0.03
"""The first point only gives the path its direction."""


@frozen(eq=False)
class MemberState:
    """One equilibrium. Arrays run over the `stations`, from the bottom (0) to the top (1).

    `forces` and `first_order` have rows N, Mx and My. `deflections` has a row for bending about x and one for y,
    without the bow, and positive where it adds to a positive moment. `strains` has the most compressed fibre's, and
    the greatest tension strain of a bar.
    """

    load_factor: float
    stations: Array
    forces: Array
    first_order: Array
    deflections: Array
    strains: Array


@frozen(eq=False)
class MemberPath:
    """`load_factor` is the load at failure over the given one. `mode` is "instability" at a peak or where the path
    branches, and "crushing" or "rupture" at the concrete's or the steel's strain limit.

    `states` run from no load to failure. `at_load` is the state under the given load, if the member reaches it.
    """

    load_factor: float
    mode: Mode | None
    states: tuple[MemberState, ...]
    at_load: MemberState | None


def analyse_members(
    model: Model, members: Sequence[LoadedMember], stride: float = _STRIDE, ceilings: Sequence[float] | None = None
) -> list[MemberPath]:
    """Raise each member's whole load in proportion until it fails. SolveError if a path is lost.

    A step takes at most the share `stride` of a strain limit, so a smaller one gives more states. A member that passes
    its load factor in `ceilings` is followed no farther, and has no mode.
    """
    if not 0 < stride <= 1:
        raise ValueError("the stride must be above 0 and at most 1")
    ceilings = [math.inf] * len(members) if ceilings is None else ceilings
    if len(ceilings) != len(members) or not all(ceiling > 0 for ceiling in ceilings):
        raise ValueError("expected a positive ceiling for each member")
    response, found = Response(model), dict[int, MemberPath]()
    alike = defaultdict(list)
    for place, member in enumerate(members):
        alike[member._is_redundant].append(place)
    for places in alike.values():
        for start in range(0, len(places), _TOGETHER):
            own = places[start : start + _TOGETHER]
            equations, scales = equations_of(response, [members[place] for place in own])
            walks = [
                _walk(equations, row, guess, members[place], scale, stride, ceilings[place])
                for row, (place, guess, scale) in enumerate(zip(own, equations.first_guesses(), scales, strict=True))
            ]
            found |= zip(own, walked(equations, walks), strict=True)
    return [found[place] for place in range(len(members))]


def _walk(
    equations: Equations, row: int, guess: Array, member: LoadedMember, scale: float, stride: float, ceiling: float
) -> Walk[MemberPath]:
    """The equations have the load divided by `scale`."""
    start = yield from begin(guess, _ROUGH)
    softest_mode, pulled = partial(equations.softest_mode, row), max(member.N) <= 0
    points, mode, _ = yield from to_failure(start, stride, ceiling * scale, softest_mode, pulled)
    reaches = points[-1].factor >= scale
    given = [(yield from at_factor(points, scale))] if reaches else []
    states = _states(equations, row, member, scale, [*points, *given])
    return MemberPath(points[-1].factor / scale, mode, tuple(states[: len(points)]), states[-1] if reaches else None)


def _states(
    equations: Equations, row: int, member: LoadedMember, scale: float, points: Sequence[Point]
) -> list[MemberState]:
    response, count = equations.response, len(STATIONS)
    x = np.array([point.x for point in points])
    rows = equations.rows(x)
    planes = rows[..., 1 : equations.coupled].reshape(3, -1)
    forces = equations.forces(row, x).swapaxes(0, 1) * (response.force * response.levers[:, None])
    top, _, tension = response.extremes(planes)
    strains = np.array([top, tension]).reshape(2, -1, count).swapaxes(0, 1)
    curvatures = (planes[1:] * STRAIN / response.levers[1:, None]).reshape(2, -1, count)
    moved = np.stack(
        [
            deflections(span, curvatures[axis], rows[1 + axis, :, 0] * STRAIN / response.levers[1 + axis])
            for axis, span in enumerate((member.x, member.y))
        ],
        axis=1,
    )
    given = first_order(member)
    return [
        MemberState(factor, STATIONS, own, factor * given, shape, strain)
        for factor, own, shape, strain in zip((x[:, -1] / scale).tolist(), forces, moved, strains, strict=True)
    ]
