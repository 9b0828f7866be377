"""Bounds on a load's utilisation from one strain plane, so that a load which cannot govern need not be solved."""

import numpy as np

from colcheck.core.arrays import Array
from colcheck.core.resistance import Resistance
from colcheck.core.search import fineness_for, wrap

_UNEVENNESS = 0.004
"""The surface is not quite convex."""
_STEEPEST_FACTOR = 4.0
"""The change of a resistance factor's logarithm, for each radian that a ray turns."""
_FARTHEST = 0.05
"""In radians. A plane that misses its ray by more tells nothing."""


def can_be_bounded(resistance: Resistance) -> bool:
    """With its tips off the axis, a surface is far from convex in the search's coordinates."""
    return type(resistance).along_ray is Resistance.along_ray and resistance._is_centred


def ray_bounds(resistance: Resistance, loads: Array) -> tuple[Array, Array]:
    """Below and above `along_ray`'s utilisation, for rows N, Mx and My.

    The search's first plane gives a point of the surface beside the ray. A convex surface round a ball of radius r
    slopes by at most R/r where its own radius is R, and twice that is allowed for.
    """
    search = resistance._rays
    with np.errstate(invalid="ignore"):
        level, longitude, _ = search.coordinates(loads)
    forces = search.planes.forces(*search.start(level, longitude))
    at_level, at_longitude, weight = search.coordinates(forces)
    miss = np.abs(at_level - level) + np.abs(wrap(at_longitude - longitude)) * weight
    _, _, everywhere = search.planes.grid(fineness_for(len(level)))
    radius, ball = _radius(resistance, forces), _radius(resistance, everywhere).min()
    with np.errstate(all="ignore"):
        estimate = _radius(resistance, loads) / (radius * resistance.factor_at(forces[0], forces[3]))
        slope = 2 * radius / ball + _STEEPEST_FACTOR * bool(resistance.factor)
        spread = np.exp(_UNEVENNESS + slope * miss)
        known, capped = (miss < _FARTHEST) & (estimate >= 0) & (estimate < np.inf), loads[0] / resistance.cap
        low, high = np.where(known, estimate / spread, 0), np.where(known, estimate * spread, np.inf)
    return np.maximum(low, capped), np.maximum(high, capped)


def _radius(resistance: Resistance, forces: Array) -> Array:
    return np.asarray(np.sqrt(forces[0] ** 2 + resistance._planes.polar(forces[1], forces[2])[0] ** 2))
