"""A code's check of loads that are raised in proportion."""

import numpy as np
from attrs import evolve

from colcheck.checking.batches import Batch
from colcheck.checking.failures import Failure
from colcheck.checking.outcome import Outcome
from colcheck.core import Array, Index, LoadedMember, Model, Span, analyse_members
from colcheck.core.arrays import find_roots
from colcheck.model import Members
from colcheck.provisions import Code, Loads
from colcheck.provisions.loads import STOREY_LOADING, without
from colcheck.settings import with_settings

_SHORT_OF_THE_PEAK = 0.9995
_TOLERANCE = 1e-4


def outcome_at(code: Code, members: Members, loads: Loads, factors: Array | float = 1.0) -> Outcome:
    grows = ("N", "M", "V", "storey_load", "stability_index")
    raised = {key: own * factors if key.startswith(grows) else own for key, own in loads.fields.items()}
    return Batch(code, [(members, Loads(loads.names, raised))], detailing=False).solve(())[0]


def section_limits(code: Code, members: Members, loads: Loads, of_member: Array) -> Array:
    """The factor at which the design route's check of the critical section fails; NaN if the member fails first."""
    limits = np.full(len(loads), np.nan)
    if code.analysis_option is None:
        return limits
    route = with_settings(code, dict([code.analysis_option]))
    loads, high = without(loads, STOREY_LOADING), _SHORT_OF_THE_PEAK * of_member
    at_high = outcome_at(route, members, loads, high).exact
    if (rows := np.flatnonzero(np.isfinite(at_high) & (at_high > 1))).size:

        def excess(factors: Array, open_rows: Index) -> Array:
            return outcome_at(route, members, loads.take(rows[open_rows]), factors).exact - 1

        # Moments grow faster than the load, so the proportional guess is on the safe side.
        low = high[rows] / at_high[rows]
        ends = (excess(low, np.arange(len(rows))), at_high[rows] - 1)
        limits[rows] = find_roots(excess, (low, high[rows]), ends, _TOLERANCE, _TOLERANCE * low.min())
    return limits


def stopped_at(model: Model, failure: Failure, factor: float) -> Failure:
    (path,) = analyse_members(model, [times(failure.worst.member, factor)], ceilings=[1.0])
    last = evolve(path.at_load or path.states[-1], load_factor=factor)
    return failure._replace(load_factor=factor, mode="crushing", last=last)


def times(member: LoadedMember, factor: float) -> LoadedMember:
    def span(own: Span) -> Span:
        return evolve(own, moments=np.multiply(own.moments, factor).tolist(), mid=own.mid and own.mid * factor)

    return evolve(member, N=np.multiply(member.N, factor).tolist(), x=span(member.x), y=span(member.y))
