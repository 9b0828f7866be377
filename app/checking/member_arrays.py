"""Many members as one, whose length is an array over the loads, so that a code's rules run once for them all."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from attrs import evolve, frozen

from colcheck.core import Array
from colcheck.model import Members
from colcheck.provisions import Calc, Code, Member
from colcheck.provisions.column import Footing, Joint
from colcheck.provisions.effective_length import effective_lengths
from colcheck.provisions.trace import NoteKind

_UNIT_LENGTH = 1.0


@frozen(eq=False)
class MemberArray(Member):
    """`each` member has so many loads as `counts` says."""

    each: Sequence[Member] = ()
    counts: Sequence[int] = ()

    @property
    def has_free_end(self) -> bool:
        return self.each[0].has_free_end


def takes_member_arrays(code: type[Code]) -> bool:
    """An overlay's own methods may be written for one member, so it does not inherit this."""
    return bool(vars(code).get("member_arrays"))


def kind_of(members: Members) -> Hashable:
    """Members of one kind can stand in one array."""
    x, y = members
    return (x.braced, y.braced, x.has_free_end, y.has_free_end) if x.length and y.length else members


def as_arrays(members: Sequence[Members], counts: Sequence[int]) -> Members:
    if all(own == members[0] for own in members):
        return members[0]
    x, y = (
        MemberArray(_per_load([own.length for own in each], counts), each[0].braced, each=each, counts=counts)
        for each in zip(*members, strict=True)
    )
    return x, y


def lengths_of(code: Code, calc: Calc, array: MemberArray, Ig: float) -> tuple[Array, Array]:
    """The effective lengths, as `effective_lengths` gives them. k is found once for each way of holding the ends."""
    places = defaultdict(list)
    for place, member in enumerate(array.each):
        places[_restraint(member)].append(place)
    factors = np.empty((2, len(array.each)))
    # Kept as whole lists, so that each member's notes stay in its own order.
    notes: defaultdict[tuple[tuple[NoteKind, str], ...], list[int]] = defaultdict(list)
    for own in places.values():
        member, sheet = array.each[own[0]], code.new_calc().about(calc.axis)
        member = member if _is_framed(member) else evolve(member, length=_UNIT_LENGTH)
        sheet.trace.notes_unconfirmed = calc.trace.notes_unconfirmed
        factors[:, own] = np.array(effective_lengths(code, sheet, member, Ig))[:, None] / member.length
        notes[tuple((note.kind, note.text) for note in sheet.trace.notes)] += own
        for finding in sheet.trace.findings:
            calc.find(finding.cause, finding.clause, finding.message, _loads_of(array, own))
    for said, own in notes.items():
        sheet = calc.where(_loads_of(array, own))
        for kind, text in said:
            sheet._note(kind, text)
    le, braced_le = _per_load(factors, array.counts) * array.length
    return le, braced_le


def _is_framed(member: Member) -> bool:
    """Whether its own stiffness, and so its length, bears on k."""
    return any(isinstance(end, Joint | Footing) for end in member.ends or ())


def _restraint(member: Member) -> Hashable:
    if member.ends and _is_framed(member):
        return member
    return member.k, member.ends, member.end_conditions, member.flexibility, member.k_method


def _loads_of(array: MemberArray, places: Sequence[int]) -> Any:
    chosen = np.zeros(len(array.each), dtype=bool)
    chosen[places] = True
    return True if chosen.all() else _per_load(chosen, array.counts)


def _per_load(values: Any, counts: Sequence[int]) -> Any:
    return np.repeat(values, counts, axis=-1)
