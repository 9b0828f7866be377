"""The first-order moment diagrams to analyse for a load, where its figures leave the real one open."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from colcheck.checking.supports import Support
from colcheck.provisions import Loads
from colcheck.provisions.loads import AXES, ENDS


class Diagram(NamedTuple):
    """About one axis. `ends` are (top, bottom), and `mid` is at mid-height."""

    support: Support
    ends: tuple[float, float]
    mid: float | None = None


def as_given(supports: Sequence[Support], load: Loads) -> Iterator[tuple[str, list[Diagram]]]:
    """Load between the ends is uniform."""
    yield "", [_given(support, load, axis) for support, axis in zip(supports, AXES, strict=True)]


def on_the_safe_side(supports: Sequence[Support], load: Loads) -> Iterator[tuple[str, list[Diagram]]]:
    """A peak between the ends may stand anywhere, and a moment that causes no sway cannot cancel one that does."""
    ((_, given),) = as_given(supports, load)
    readings = (_readings(own, load, axis) for own, axis in zip(given, AXES, strict=True))
    for (x_label, x), (y_label, y) in product(*readings):
        yield ", ".join(dict.fromkeys(filter(None, [x_label, y_label]))), [x, y]


def _given(support: Support, load: Loads, axis: str) -> Diagram:
    top, bottom = (float(load.total(axis, end)[0]) for end in ENDS)
    return Diagram(support, (top, bottom), None if math.isnan(mid := float(load[f"M{axis}_mid"][0])) else mid)


def _readings(given: Diagram, load: Loads, axis: str) -> Iterator[tuple[str, Diagram]]:
    """The likelier first."""
    support = given.support
    if given.mid is not None:
        least, most = min(*given.ends, given.mid), max(*given.ends, given.mid)
        larger, other = (most, least) if most >= -least else (least, most)
        # A constant moment does not sway a member that is held at both ends, so it goes on the equivalent cantilever.
        if support.sways and not support.is_cantilever:
            support = Support(support.effective_length / 2, True, (0.0, math.inf))
        yield "", Diagram(support, (larger, larger))
        yield from [("the peak of the other sign", Diagram(support, (other, other)))] * (other * larger < 0)
        return
    yield "", given
    sways = [float(load[f"M{axis}_sway_{end}"][0]) for end in ENDS]
    top, bottom = (sway if sway * (total - sway) < 0 else total for sway, total in zip(sways, given.ends, strict=True))
    if support.sways and not support.has_free_end and (top, bottom) != given.ends:
        yield "the sway moments unrelieved", Diagram(support, (top, bottom))
