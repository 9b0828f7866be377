"""The steel and concrete in a column, over its length and with no laps, hooks or starters."""

import math
from functools import lru_cache

import numpy as np

from colcheck.model import Column
from colcheck.provisions.cage import cage_of
from colcheck.provisions.column import CrossSection
from colcheck.provisions.tie_layout import layout_of, links_of
from colcheck.reading.linking import DEEPEST_JOINT

DENSITY = 7850e-9
"""Of steel, in kg/mm3."""


def length_of(column: Column) -> float:
    """Of all `count` columns together; zero if neither the file nor the table gives one."""
    span, length = column._link.span, max(member.length for member in column.members)
    # An unsupported length may run on through the next members, which are counted themselves.
    return column.count * (span if span and length > span + DEEPEST_JOINT else max(span, length))


def steel_in(column: Column) -> float:
    """Bars and ties, as a mean area along the column."""
    return column.cross_section.section.steel_area + tie_steel(column.cross_section)


@lru_cache(maxsize=4096)
def tie_steel(cross_section: CrossSection) -> float:
    """The ties' volume over the column's length; zero if their size or spacing is not given."""
    ties = cross_section.ties
    if ties.diameter is None or ties.spacing is None or cross_section.section.smeared:
        return 0.0
    length = _one_set(cross_section, ties.diameter)
    length = math.hypot(length, ties.spacing) if ties.spiral else length
    return (ties.area or math.pi * ties.diameter**2 / 4) * length / ties.spacing


def _one_set(cross_section: CrossSection, diameter: float) -> float:
    """Along the centre lines of the closed ties and the cross-ties at one level."""
    cage = cage_of(cross_section.section)
    points, links = cage._points, links_of(cage)
    if cage.is_round:
        return math.pi * float((2 * np.abs(points) + cage.sizes).max() + diameter)
    closed = sum(
        np.abs(points[own] - np.roll(points[own], 1)).sum() + math.pi * (cage.sizes[own].mean() + diameter)
        for own in links.hulls
    )
    pairs = [pair for own in layout_of(cage, cross_section.ties.legs)._cross_ties for pair in own]
    return float(closed + sum(abs(points[a] - points[b]) + cage.sizes[a] + diameter for a, b in pairs))
