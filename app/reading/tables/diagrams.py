"""From a table of internal forces along members to each member's loads, whichever program made it."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from colcheck.account import some
from colcheck.core import Array, Index
from colcheck.provisions.loads import ENDS, Loads
from colcheck.reading.loads import NO_LOADS
from colcheck.reading.names import distinct
from colcheck.reading.tables.cases import ENVELOPE, Bound, Case, about_cases, lacks_signs, unfactored_among
from colcheck.reading.tables.labels import Labels, labelled, numbered, sorted_into
from colcheck.reading.tables.model import Table, TableMember
from colcheck.reading.tables.stations import Stations

_PAIRINGS = list(product(ENVELOPE, repeat=3))
_WAYS = 1 + len(_PAIRINGS)
"""A case gives one load as it is, or one for each pairing."""


class Named(NamedTuple):
    names: tuple[str, ...]
    storey: str | None = None


@frozen(eq=False)
class Diagrams:
    """An entry for each row. `forces` are N, Mx and My in colcheck's signs, and `shears` are sizes."""

    members: Labels[Named]
    cases: Labels[tuple[Case, Bound]]
    stations: Array
    forces: Sequence[Array]
    shears: Mapping[str, Array]
    lengths: Array | None = None
    """Of each row's member, where the stations are not distances; zero if it is not known."""


def table_of(diagrams: Diagrams, all_cases: bool, notes: Sequence[str], axes: tuple[str, str]) -> Table:
    """One load for each member and case; eight for an envelope."""
    members, bounded = diagrams.members, diagrams.cases
    group_of, first_rows = numbered(members.codes * len(bounded.names) + bounded.codes)
    stations = Stations(group_of, diagrams.stations)
    # A group is one diagram: the rows of a member, a case and a bound.
    cases = labelled(case for case, _ in bounded.names)
    member, case = members.codes[first_rows], cases.codes[bounded.codes[first_rows]]
    bound = np.array([own for _, own in bounded.names], dtype=np.intp)[bounded.codes[first_rows]]
    unfactored = [] if all_cases else unfactored_among(cases.names)
    is_aside = Labels(case, cases.names).where(set(unfactored).__contains__)

    fields = _fields(diagrams, stations)
    ordinary = np.flatnonzero(bound == 0)
    envelopes, bounds, paired = _envelopes(diagrams, stations, member, Labels(case, cases.names), bound)
    groups = np.concatenate([ordinary, np.repeat(envelopes, len(_PAIRINGS))])
    ways = np.concatenate([np.zeros_like(ordinary), np.tile(np.arange(1, _WAYS), len(envelopes))])
    order, shares = sorted_into(2 * member[groups] + is_aside[groups], 2 * len(members.names))
    blank = np.full(len(groups) - len(ordinary), np.nan)
    for name, own in fields.items():
        fields[name] = np.concatenate([own[ordinary], paired.pop(name, blank)])[order]
    loads = _named(fields, cases.names, case[groups][order], ways[order])

    rows, row_shares = sorted_into(2 * members.codes + is_aside[group_of], 2 * len(members.names))
    spans = np.zeros(len(members.names))
    np.maximum.at(spans, member, stations.spans if diagrams.lengths is None else diagrams.lengths[first_rows])
    found = tuple(
        TableMember(own.names, _share(loads, checked), rows[own_rows], own.storey, span, _share(loads, aside))
        for own, checked, aside, own_rows, span in zip(
            members.names, shares[::2], shares[1::2], row_shares[::2], spans.tolist(), strict=True
        )
    )

    if (~np.isnan(fields["Mx_mid"]) | ~np.isnan(fields["My_mid"]))[~is_aside[groups][order]].any():
        notes = [*notes, "Where a moment diagram is not a straight line, its peak is taken over the whole length."]
    is_checked = ~is_aside[envelopes]
    kinds = dict.fromkeys(zip(case[envelopes][is_checked].tolist(), bounds[is_checked].tolist(), strict=True))
    checked = [own for own in cases.names if not (unfactored and own.is_linear)]
    warnings = list(about_cases(checked, [(cases.names[code], own) for code, own in kinds]))
    if (stations.single & Labels(case, cases.names).where(lambda own: not own.state)).any():
        warnings.append("Some members have forces at one station only; their other end is not known.")
    warnings += _lacking_cases(members.names, member[~is_aside], Labels(case[~is_aside], cases.names))
    left_out = ((int(is_aside[group_of].sum()), f"unfactored cases ({some(map(str, unfactored))})"),) * bool(unfactored)
    return Table(found, tuple(notes), tuple(warnings), axes, left_out)


def _lacking_cases(members: Sequence[Named], member: Index, case: Labels[Case]) -> list[str]:
    """An analysis gives every member every case."""
    names = labelled(own.name for own in case.names)
    pairs = np.unique(member * len(names.names) + names.codes[case.codes])
    counts = np.bincount(pairs // len(names.names), minlength=len(members))
    short = some((members[place].names[0] for place in np.flatnonzero(counts < counts.max()).tolist()), 6)
    return [f"Some members have fewer load cases than others, so rows may be missing: {short}."] * bool(short)


def all_in_tension(table: Table, convention: str) -> tuple[str, ...]:
    """A warning, for a table whose signs may have been changed since it was exported."""
    forces = np.concatenate([member.loads.N for member in table.members])
    return (f"Every load in the table is tension. {convention}; check the signs.",) * bool((forces < 0).all())


def short_of_an_end(diagrams: Diagrams) -> tuple[str, ...]:
    """A warning, where the stations are shares of the length."""
    members, at = diagrams.members, diagrams.stations
    bottom, top = (np.bincount(members.codes, at == end) > 0 for end in (0, 1))
    short = some(own.names[0] for own, whole in zip(members.names, bottom & top, strict=True) if not whole)
    return (f"The table lacks the forces at one end or both of: {short}.",) * bool(short)


def _fields(diagrams: Diagrams, stations: Stations) -> dict[str, Array]:
    """For each group, as one load."""
    N, Mx, My = diagrams.forces
    fields = dict(zip(("N_top", "N_bottom"), stations.axial(N), strict=True))
    fields |= {field: stations.greatest(sizes) for field, sizes in diagrams.shears.items()}
    for name, moments in (("Mx", Mx), ("My", My)):
        fields |= zip((f"{name}_top", f"{name}_bottom", f"{name}_mid"), stations.moments(moments), strict=True)
    return fields


def _envelopes(
    diagrams: Diagrams, stations: Stations, member: Index, case: Labels[Case], bound: Index
) -> tuple[Index, Index, dict[str, Array]]:
    """Each envelope's first group, all its bounds, and the fields of its pairings, one envelope after another."""
    groups = np.flatnonzero(bound)
    if not len(groups):
        return groups, groups, {}
    envelope_of, first = numbered(member[groups] * len(case.names) + case.codes[groups])
    order = np.argsort(envelope_of, kind="stable")
    ordered, starts = groups[order], np.flatnonzero(np.diff(envelope_of[order], prepend=-1))
    bounds = np.bitwise_or.reduceat(bound[ordered], starts)
    # A response spectrum gives sizes only, which act both ways.
    sizes = case.where(lambda own: "spec" in own.kind)[groups[first]] | labelled(bounds.tolist()).where(lacks_signs)
    fields = {
        field: np.repeat(np.fmax.reduceat(stations.greatest(values)[ordered], starts), len(_PAIRINGS))
        for field, values in diagrams.shears.items()
    }
    for name, values, limits in zip(("N", "Mx", "My"), diagrams.forces, np.array(_PAIRINGS).T, strict=True):
        least, most = stations.extremes(values)
        least, most = np.minimum.reduceat(least[ordered], starts), np.maximum.reduceat(most[ordered], starts)
        both = sizes | ((bounds & Bound.MOMENT_SIZE > 0) & (name != "N"))
        least, most = np.where(both, np.minimum(least, -most), least), np.where(both, np.maximum(most, -least), most)
        paired = np.where(limits == "max", most[:, None], least[:, None]).ravel()
        fields |= {f"{name}_{end}": paired for end in ENDS}
    return groups[first], bounds, fields


def _named(fields: dict[str, Array], cases: Sequence[Case], case: Index, ways: Index) -> Loads:
    """Loads of one name share it, however many members have them."""
    codes, first = numbered(case * _WAYS + ways)
    suffixes = ["", *(f" [N {n}, Mx {x}, My {y}]" for n, x, y in _PAIRINGS)]
    names = [f"{cases[own]}{suffixes[way]}" for own, way in zip(case[first], ways[first], strict=True)]
    return Loads(Labels(codes, names).each(), fields, Labels(case, [own.origin for own in cases]).each())


def _share(loads: Loads, share: slice) -> Loads:
    if share.start == share.stop:
        return NO_LOADS
    own = loads.take(share)
    return evolve(own, names=distinct(own.names))
