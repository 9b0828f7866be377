"""A member's supports and loads, and its equations.

The curvature is a polynomial through its values at the stations. Along the member, s runs from the bottom (0) to the
top (1), and the slope is the bottom's less the integral of the curvature. The equations make the potential energy
stationary: that of the sections and springs, less the first-order moments' work and N/2 times the slope squared.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from attrs import field, frozen
from numpy.polynomial import Polynomial, legendre

from colcheck.core.arrays import Array
from colcheck.core.equations import Equations
from colcheck.core.response import STRAIN, Response

_COUNT = 31
_RIGID = 1e6
"""A fixed end's stiffness, over the member's EI/l."""
_ARCSINE = (0, 1, 0, 1 / 6, 0, 3 / 40, 0, 5 / 112, 0, 35 / 1152)


def _stations(count: int) -> tuple[Array, Array, Array]:
    """Stations, their weights, and the matrix that integrates from the bottom to each.

    Lobatto's points are sparse at mid-height, where the greatest moment may fall between two. The first terms of the
    arcsine's series spread them more evenly.
    """
    last, spread = np.eye(count)[-1], Polynomial(_ARCSINE) / sum(_ARCSINE)
    inner = legendre.legroots(legendre.legder(last)).real
    nodes = np.concatenate([[-1], (inner - inner[::-1]) / 2, [1]])
    basis = np.linalg.inv(legendre.legvander(nodes, count - 1))
    integral = legendre.legval(nodes, legendre.legint(basis, lbnd=-1)).T / 2 * spread.deriv()(nodes)
    return np.concatenate([[0], (spread(nodes[1:-1]) + 1) / 2, [1]]), integral[-1], integral


STATIONS, _WEIGHTS, _INTEGRAL = _stations(_COUNT)
STATIONS.flags.writeable = False


def _ends(value: "float | Sequence[float]") -> tuple[float, float]:
    top, bottom = value if isinstance(value, Iterable) else (value, value)
    return float(top), float(bottom)


@frozen
class Span:
    """A member, for bending about one axis. Pairs are (top, bottom), and one number stands for both.

    `moments` are first-order and internal, and `mid` is the one at mid-height under a uniform load between the ends.
    `springs` resist the ends' rotation, in N mm for each radian: 0 is a pin and `math.inf` is fixed. They take their
    share of the second-order moments, and leave the first-order ones as given. If it `sways`, the top is free to move.
    `bow` is a half sine, or if it sways a straight lean, that adds to a positive moment (at the stiffer end, or
    of two alike at the bottom).
    """

    length: float
    moments: tuple[float, float] = field(default=(0.0, 0.0), converter=_ends)
    mid: float | None = None
    sways: bool = False
    springs: tuple[float, float] = field(default=(0.0, 0.0), converter=_ends)
    bow: float = 0.0

    def __attrs_post_init__(self) -> None:
        if not all(map(math.isfinite, (self.length, *self.moments, self.mid or 0, self.bow))):
            raise ValueError("a span's length, moments and bow must be finite numbers")
        if not all(value >= 0 for value in (self.length, *self.springs)):
            raise ValueError("a span's length and springs cannot be negative")
        if self.sways and not any(self.springs):
            raise ValueError("a span that sways, with a pin at each end, is a mechanism")


@frozen
class LoadedMember:
    """`N` is the compression at (top, bottom). `creep` stretches every strain of the concrete's law by 1 + creep."""

    N: tuple[float, float] = field(converter=_ends)
    x: Span
    y: Span
    creep: float = 0.0

    def __attrs_post_init__(self) -> None:
        if not (all(map(math.isfinite, self.N)) and 0 <= self.creep < math.inf):
            raise ValueError("N must be finite, and creep from zero up")
        if not first_order(self).any():
            raise ValueError("a member with no load cannot fail")

    @property
    def _is_redundant(self) -> bool:
        return any(span.length and sum(map(bool, span.springs)) > span.sways for span in (self.x, self.y))


def first_order(member: LoadedMember) -> Array:
    """Rows N, Mx and My over the stations."""
    tops, bottoms = np.array([member.N, member.x.moments, member.y.moments]).T[..., None]
    forces: Array = bottoms + (tops - bottoms) * STATIONS
    for row, span in enumerate((member.x, member.y), 1):
        if span.mid is not None:
            forces[row] += (span.mid - sum(span.moments) / 2) * 4 * STATIONS * (1 - STATIONS)
    return forces


def deflections(span: Span, curvatures: Array, turn: Array) -> Array:
    """For each row of curvatures. `turn` is the bottom's rotation over the length."""
    moved = -(curvatures @ (_INTEGRAL @ _INTEGRAL).T)
    moved += (turn[:, None] if span.sways else -moved[:, -1:]) * STATIONS
    return np.asarray(moved * span.length**2 * (_lean(span) if span.sways else 1))


def _lean(span: Span) -> float:
    """The sense of the sway that adds to a positive moment at the stiffer end."""
    return 1.0 if span.springs[0] > span.springs[1] else -1.0


def equations_of(response: Response, members: Sequence[LoadedMember]) -> tuple[Equations, list[float]]:
    """With what each member's load was divided by. Redundant members carry a second row of sections, under the
    first-order forces alone: their springs resist only the rotation beyond that of those."""
    copies = 1 + members[0]._is_redundant
    weights = np.concatenate([[0], *[_WEIGHTS] * copies])
    springs = np.zeros((len(members), 2, 1 + _COUNT, len(weights)))
    geometric = np.zeros((len(members), 2, 1 + _COUNT, 1 + _COUNT))
    load, scales = np.zeros((len(members), 3, len(weights))), []
    for row, member in enumerate(members):
        forces = first_order(member) / (response.force * response.levers[:, None])
        scales.append(float(np.abs(forces).max()))
        forces /= scales[-1]
        load[row, :, 1:] = np.hstack([forces * _WEIGHTS] * copies)
        for axis, span in enumerate((member.x, member.y)):
            parts = _of_span(response, span, response.levers[1 + axis], forces[0], forces[1 + axis], copies)
            springs[row, axis], geometric[row, axis] = parts[:2]
            load[row, 1 + axis, : 1 + _COUNT] += parts[2]
    stretch = np.array([1.0 + member.creep for member in members])
    return Equations(response, weights, springs, geometric, np.zeros((3, 1)), load, stretch), scales


def _of_span(
    response: Response, span: Span, radius: float, N: Array, M: Array, copies: int
) -> tuple[Array, Array, Array]:
    """Springs, geometric stiffness and load, on the bottom's rotation and the curvatures. The springs also have
    columns for the first-order curvatures."""
    real = 1 + _COUNT
    slopes, springs = np.zeros((_COUNT, real)), np.zeros((real, 1 + _COUNT * copies))
    slopes[:, 1:] = -_INTEGRAL
    sways = span.sways and span.length > 0
    if sways:
        slopes[:, 0] = 1
    else:
        slopes -= _WEIGHTS @ slopes
        springs[0, 0] = 1
    pressed = slopes.T * (_WEIGHTS * N)
    bow = np.full(_COUNT, _lean(span)) if span.sways else math.pi * np.cos(math.pi * STATIONS)
    load = pressed @ bow * (span.bow / radius if span.length else 0)
    if span.length and any(span.springs):
        own = response.force * radius**2 / (STRAIN * span.length)
        k_top, k_bottom = stiffnesses = np.minimum(np.array(span.springs) / own, _RIGID)
        ends = slopes[[-1, 0]]
        first = ends[:, 1:]
        if sways:
            # The first-order sway is that which needs the least moments, besides the springs', on the joints.
            load += (k_top * M[-1] - k_bottom * M[0]) / (stiffnesses @ stiffnesses) * stiffnesses @ ends
            first = first - first[0] * k_top**2 / (stiffnesses @ stiffnesses)
        springs += (ends.T * stiffnesses) @ (np.hstack([ends, -first]) if copies > 1 else ends)
    return springs, pressed @ slopes * (STRAIN * (span.length / radius) ** 2), load
