"""The load cases of an analysis program's table, and what a user must be told of them."""

from collections.abc import Iterator, Sequence
from enum import IntFlag
from typing import NamedTuple

from colcheck.account import some

LINEAR, COMBINATION = "linear", "combination"
_LINEAR = ("lin", "static", "resp")
_NONLINEAR = ("non", "time", "staged")


class Bound(IntFlag):
    """What rows are, where they are not the forces of one state along the whole member."""

    NONE = 0
    MAX = 1
    MIN = 2
    SIZE = 4
    """Each force is the greatest of either sign."""
    MOMENT_SIZE = 8
    """The moments hold a part that has no sign."""


ENVELOPE = {"max": Bound.MAX, "min": Bound.MIN}


class Case(NamedTuple):
    """A load case or combination at one step. `kind` is its type in the table, and one not known is a combination."""

    name: str
    step: str = ""
    kind: str = ""
    state: str = ""
    """For forces that act together at one section of an envelope: which they are."""

    def __str__(self) -> str:
        return self.name + f" ({self.step})" * bool(self.step) + f" [{self.state}]" * bool(self.state)

    @property
    def origin(self) -> object:
        return (self.name, self.step) if self.step else self.name

    @property
    def is_linear(self) -> bool:
        return self.kind.startswith(_LINEAR)

    @property
    def is_combination(self) -> bool:
        return not self.kind.startswith(_LINEAR + _NONLINEAR)


def unfactored_among(cases: Sequence[Case]) -> list[Case]:
    """The linear cases, where there are combinations to stand for them."""
    return [case for case in cases if case.is_linear] if any(case.is_combination for case in cases) else []


def about_cases(cases: Sequence[Case], envelopes: Sequence[tuple[Case, int]]) -> Iterator[str]:
    """`envelopes` have the bounds that some member has under a case."""
    if uncombined := some(case.name for case in cases if not case.is_combination):
        yield f"These are load cases, not combinations, and are checked as if factored: {uncombined}."
    if untyped := some(case.name for case in cases if not case.kind):
        yield (
            f"The table does not say which cases are combinations, so all are checked as if factored: {untyped}. "
            "Unfactored cases are not added together."
        )
    if any(bounds & (Bound.MAX | Bound.MIN) for _, bounds in envelopes):
        yield (
            "Max and Min rows are envelopes of each force apart, so all eight pairings of their extremes are checked, "
            "in single curvature. That is conservative."
        )
    if lone := some(case.name for case, bounds in envelopes if bounds in ENVELOPE.values() and "spec" not in case.kind):
        yield f"Only one of Max and Min is in the table, and the other is not checked: {lone}."
    if sizes := some(case.name for case, bounds in envelopes if lacks_signs(bounds)):
        yield (
            f"These give only the size of each force, so each is taken both ways, in single curvature: {sizes}. "
            "That is conservative; for an envelope, export its max and min instead."
        )
    if quadratic := some(case.name for case, bounds in envelopes if bounds & Bound.MOMENT_SIZE):
        yield (
            f"These hold a response spectrum, which has no signs, so their moments are taken both ways, in single "
            f"curvature: {quadratic}. The axial force is as given; the table must have the spectrum with each sign."
        )


def lacks_signs(bounds: int) -> bool:
    """Sizes, without both the limits that would give their signs."""
    return bool(bounds & Bound.SIZE) and not (bounds & Bound.MAX and bounds & Bound.MIN)
